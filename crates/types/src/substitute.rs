//! Substitution, abstraction and zonking. Each visits a node once, and skips clean subtrees.

use rustc_hash::FxHashMap;

use crate::{Args, Flags, Meta, Store, Symbol, Ty, TyList, TyVar, Type, Visibility, deep};

trait Leaf: FnMut(&mut Store, Ty, u32) -> Option<Ty> {}

impl<F: FnMut(&mut Store, Ty, u32) -> Option<Ty>> Leaf for F {}

impl Store {
    /// Rebuilds a type from the top. `leaf` sees each node with the number of binders above it,
    /// and either replaces it or returns `None` to have its children visited.
    pub fn map(&mut self, ty: Ty, mut leaf: impl FnMut(&mut Store, Ty, u32) -> Option<Ty>) -> Ty {
        self.memo.traversals += 1;
        self.map_at(ty, 0, self.memo.traversals, &mut leaf)
    }

    #[inline(always)]
    fn map_at(&mut self, ty: Ty, depth: u32, traversal: u32, leaf: &mut impl Leaf) -> Ty {
        match leaf(self, ty, depth) {
            Some(image) => image,
            None if self.is_small(ty) => self.map_parts(ty, depth, traversal, leaf),
            None => self.map_large(ty, depth, traversal, leaf),
        }
    }

    #[inline(never)]
    fn map_parts(&mut self, ty: Ty, depth: u32, traversal: u32, leaf: &mut impl Leaf) -> Ty {
        // Nearly every node is an application.
        if let Type::App(a, b) = self.get(ty) {
            let x = self.map_at(a, depth, traversal, leaf);
            let y = self.map_at(b, depth, traversal, leaf);
            return if (x, y) == (a, b) { ty } else { self.app(x, y) };
        }
        self.rebuild(ty, |store, child, under| store.map_at(child, depth + under, traversal, leaf))
    }

    #[inline(never)]
    fn map_large(&mut self, ty: Ty, depth: u32, traversal: u32, leaf: &mut impl Leaf) -> Ty {
        if let Some(&(t, d, image)) = self.memo.mapped.get(&ty)
            && (t, d) == (traversal, depth)
        {
            return image;
        }
        let image = deep(|| self.map_parts(ty, depth, traversal, leaf));
        self.memo.mapped.insert(ty, (traversal, depth, image));
        image
    }

    /// Replaces a node's children. `child` is also told how many binders the node puts above one.
    #[inline]
    #[doc(hidden)]
    pub fn rebuild(&mut self, ty: Ty, mut child: impl FnMut(&mut Store, Ty, u32) -> Ty) -> Ty {
        match self.get(ty) {
            Type::App(a, b) => {
                let x = child(self, a, 0);
                let y = child(self, b, 0);
                if (x, y) == (a, b) { ty } else { self.app(x, y) }
            }
            Type::Qualified(a, b) => {
                let node = Type::Qualified(child(self, a, 0), child(self, b, 0));
                self.intern(node)
            }
            Type::Forall(visibility, kind, body) => {
                let node = Type::Forall(visibility, child(self, kind, 0), child(self, body, 1));
                let image = self.intern(node);
                if let Some(name) = self.binder_name(ty) {
                    self.name_binder(image, name);
                }
                image
            }
            Type::Call(family, args) => {
                let mut args = Args::from_slice(&self[args]);
                let mut is_same = true;
                for arg in &mut args {
                    let old = std::mem::replace(arg, child(self, *arg, 0));
                    is_same &= old == *arg;
                }
                if is_same { ty } else { self.call(family, &args) }
            }
            _ => ty,
        }
    }

    /// Replaces the variables of the innermost `args.len()` missing binders, the last argument for
    /// index 0. The arguments have no loose bound variables.
    #[inline]
    pub fn instantiate(&mut self, ty: Ty, args: &[Ty]) -> Ty {
        if self.loose(ty) == 0 || args.is_empty() { ty } else { self.replace_bound(ty, args) }
    }

    fn replace_bound(&mut self, ty: Ty, args: &[Ty]) -> Ty {
        let count = args.len() as u32;
        self.map(
            ty,
            #[inline(always)]
            |store, ty, depth| {
                if store.loose(ty) <= depth {
                    return Some(ty);
                }
                let Type::Bound(index) = store.get(ty) else { return None };
                Some(match args.len().checked_sub((index - depth) as usize + 1) {
                    Some(position) => args[position],
                    None => store.intern(Type::Bound(index - count)),
                })
            },
        )
    }

    /// [`Store::instantiate`] for each of a sequence.
    pub fn instantiate_all(&mut self, types: TyList, args: &[Ty]) -> Args {
        let mut types = Args::from_slice(&self[types]);
        for ty in &mut types {
            *ty = self.instantiate(*ty, args);
        }
        types
    }

    /// Replaces rigid variables, looking through solved unification variables.
    pub fn substitute(&mut self, ty: Ty, image: impl Fn(TyVar) -> Option<Ty>) -> Ty {
        let ty = self.zonk(ty);
        self.map(ty, |store, ty, _| match store.get(ty) {
            _ if !store.flags(ty).intersects(Flags::VAR) => Some(ty),
            Type::Var(var) => Some(image(var).unwrap_or(ty)),
            _ => None,
        })
    }

    /// The inverse of [`Store::instantiate`]: zonks, and turns `vars` into loose bound variables.
    pub fn abstract_over(&mut self, vars: &[TyVar], ty: Ty) -> Ty {
        self.abstract_prefix(&Positions::new(vars), vars.len(), ty)
    }

    /// The names of `vars`, and their kinds, each abstracted over the variables before it.
    pub fn telescope(&mut self, vars: &[TyVar]) -> Vec<(Symbol, Ty)> {
        let positions = Positions::new(vars);
        (vars.iter().enumerate())
            .map(|(i, &var)| (self[var].name, self.abstract_prefix(&positions, i, self[var].kind)))
            .collect()
    }

    fn abstract_prefix(&mut self, positions: &Positions<'_>, count: usize, ty: Ty) -> Ty {
        let ty = self.zonk(ty);
        if count == 0 || !self.flags(ty).intersects(Flags::VAR) {
            return ty;
        }
        self.map(
            ty,
            #[inline(always)]
            |store, ty, depth| match store.get(ty) {
                _ if !store.flags(ty).intersects(Flags::VAR) => Some(ty),
                Type::Var(var) => Some(match positions.of(var) {
                    Some(i) if i < count => {
                        store.intern(Type::Bound(depth + (count - 1 - i) as u32))
                    }
                    _ => ty,
                }),
                _ => None,
            },
        )
    }

    /// `forall vars. body`, where `visibility` is asked for each position.
    pub fn forall(
        &mut self,
        vars: &[TyVar],
        visibility: impl Fn(usize) -> Visibility,
        body: Ty,
    ) -> Ty {
        if vars.is_empty() {
            return body;
        }
        let positions = Positions::new(vars);
        let mut ty = self.abstract_prefix(&positions, vars.len(), body);
        for (i, &var) in vars.iter().enumerate().rev() {
            let name = self[var].name;
            let kind = self.abstract_prefix(&positions, i, self[var].kind);
            ty = self.intern(Type::Forall(visibility(i), kind, ty));
            self.name_binder(ty, name);
        }
        ty
    }

    /// Suggests a name for a `forall`'s variable, unless it has one.
    pub fn name_binder(&mut self, forall: Ty, name: Symbol) {
        self.binder_names.entry(forall).or_insert(name);
    }

    /// Lets each `forall` that is built from now on suggest its variable's name afresh.
    #[doc(hidden)]
    pub fn forget_binder_names(&mut self) {
        self.binder_names = FxHashMap::default();
    }

    /// The name that a `forall`'s variable had when it was first built. It is only a hint.
    pub fn binder_name(&self, forall: Ty) -> Option<Symbol> {
        self.binder_names.get(&forall).copied()
    }

    /// Replaces every solved unification variable by its value.
    #[inline]
    pub fn zonk(&mut self, ty: Ty) -> Ty {
        if self.flags(ty).intersects(Flags::META) { self.zonk_node(ty) } else { ty }
    }

    fn zonk_node(&mut self, ty: Ty) -> Ty {
        if let Type::Meta(meta) = self.get(ty) {
            return self[meta].value.map_or(ty, |value| self.zonk_value(meta, value));
        }
        if self.is_small(ty) {
            return self.rebuild(ty, |store, child, _| store.zonk(child));
        }
        // An earlier result is still equal to the type, and closer to its final form.
        let start = match self.memo.zonked.get(&ty) {
            Some(&(then, image))
                if then == self.memo.bindings || !self.flags(image).intersects(Flags::META) =>
            {
                return image;
            }
            Some(&(_, image)) => image,
            None => ty,
        };
        let image = deep(|| self.rebuild(start, |store, child, _| store.zonk(child)));
        self.memo.zonked.insert(ty, (self.memo.bindings, image));
        image
    }

    /// Small types can share through variables, so each value is zonked once, in place.
    fn zonk_value(&mut self, meta: Meta, value: Ty) -> Ty {
        if !self.flags(value).intersects(Flags::META)
            || self.memo.zonked_values.get(meta.index()) == self.memo.bindings
        {
            return value;
        }
        let value = deep(|| self.zonk_node(value));
        self[meta].value = Some(value);
        *self.memo.zonked_values.slot(meta.index()) = self.memo.bindings;
        value
    }
}

/// Where each of some variables stands. A scan is quicker than a table for the usual few.
enum Positions<'a> {
    Few(&'a [TyVar]),
    Many(FxHashMap<TyVar, usize>),
}

impl<'a> Positions<'a> {
    fn new(vars: &'a [TyVar]) -> Self {
        match vars.len() {
            ..16 => Positions::Few(vars),
            _ => Positions::Many(vars.iter().copied().zip(0..).collect()),
        }
    }

    fn of(&self, var: TyVar) -> Option<usize> {
        match self {
            Positions::Few(vars) => vars.iter().position(|&other| other == var),
            Positions::Many(table) => table.get(&var).copied(),
        }
    }
}
