//! Rigid variables, unification variables and evidence variables.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::{Args, EvVar, Flags, Level, Meta, Store, Symbol, Ty, TyVar, Type, Visibility};

/// A rigid type variable.
#[derive(Clone, Debug)]
pub struct TyVarDecl {
    /// Its name, which need not be unique.
    pub name: Symbol,
    /// Its kind.
    pub kind: Ty,
    /// The level of the implication that binds it. Types cache it, so it never changes.
    pub level: Level,
}

/// A unification variable.
#[derive(Clone, Debug)]
pub struct MetaDecl {
    /// The name of the variable that it instantiates, for messages.
    pub name: Option<Symbol>,
    /// Its kind.
    pub kind: Ty,
    /// Its value may mention only rigid variables of at most this level.
    pub level: Level,
    /// What it may stand for.
    pub sort: MetaSort,
    /// Its value, which [`Store::bind`] sets.
    pub value: Option<Ty>,
}

/// What a unification variable may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MetaSort {
    /// Any type without `forall` or a context.
    Monotype,
    /// Only a rigid variable, or another of this sort.
    Variable,
}

/// The evidence of a given.
#[derive(Clone, Debug)]
pub struct EvVarDecl {
    /// The predicate that it proves.
    pub pred: Ty,
}

impl Store {
    /// A new rigid variable.
    pub fn fresh_var(&mut self, name: Symbol, kind: Ty, level: Level) -> TyVar {
        self.ty_vars.push(TyVarDecl { name, kind, level });
        TyVar(self.ty_vars.len() as u32 - 1)
    }

    /// A new rigid variable that only names `definition`, as the Skolem rule makes them. Evidence
    /// that mentions it is well typed once [`Store::expand_skolems`] has replaced it.
    pub fn fresh_skolem(&mut self, name: Symbol, definition: Ty) -> TyVar {
        let definition = self.expand_skolems(definition);
        let kind = self.kind_of(definition).unwrap_or(Store::TYPE);
        let var = self.fresh_var(name, kind, self.rigid_level(definition));
        self.skolems.insert(var, definition);
        var
    }

    /// What a variable made by [`Store::fresh_skolem`] names.
    pub fn skolem_definition(&self, var: TyVar) -> Option<Ty> {
        self.skolems.get(&var).copied()
    }

    /// Zonks, and replaces each variable made by [`Store::fresh_skolem`] by what it names.
    pub fn expand_skolems(&mut self, ty: Ty) -> Ty {
        let ty = self.zonk(ty);
        if self.skolems.is_empty() {
            return ty;
        }
        let expanded = self.map(ty, &mut |store, ty, _| match store.get(ty) {
            _ if !store.flags(ty).intersects(Flags::VAR) => Some(ty),
            Type::Var(var) => Some(store.skolem_definition(var).unwrap_or(ty)),
            _ => None,
        });
        self.zonk(expanded)
    }

    /// A new variable for each binder of a telescope, as types.
    pub fn open_binders(&mut self, binders: &[(Symbol, Ty)], level: Level) -> Vec<Ty> {
        let mut vars = Vec::with_capacity(binders.len());
        for &(name, kind) in binders {
            let kind = self.instantiate(kind, &vars);
            let var = self.fresh_var(name, kind, level);
            vars.push(self.var(var));
        }
        vars
    }

    /// A new variable for each leading `forall` of a type, and the body in terms of them.
    pub fn open_foralls(&mut self, mut ty: Ty, level: Level) -> (Vec<(Visibility, TyVar)>, Ty) {
        let (mut vars, mut args) = (Vec::new(), Vec::new());
        while let Type::Forall(visibility, kind, body) = self.get(ty) {
            let name = self.binder_name(ty).unwrap_or_else(|| self.symbol("a"));
            let kind = self.instantiate(kind, &args);
            let var = self.fresh_var(name, kind, level);
            vars.push((visibility, var));
            args.push(self.var(var));
            ty = body;
        }
        (vars, self.instantiate(ty, &args))
    }

    /// How many unification variables have been made.
    pub fn meta_count(&self) -> usize {
        self.metas.len()
    }

    /// How many times [`Store::bind`] has been called.
    pub fn binding_count(&self) -> u32 {
        self.memo.bindings
    }

    /// A new unification variable.
    pub fn declare_meta(&mut self, declaration: MetaDecl) -> Meta {
        self.metas.push(declaration);
        Meta(self.metas.len() as u32 - 1)
    }

    /// A new nameless unification variable for any monotype, as a type.
    pub fn fresh_meta(&mut self, kind: Ty, level: Level) -> Ty {
        let sort = MetaSort::Monotype;
        let meta = self.declare_meta(MetaDecl { name: None, kind, level, sort, value: None });
        self.intern(Type::Meta(meta))
    }

    /// A new evidence variable.
    pub fn fresh_ev_var(&mut self, pred: Ty) -> EvVar {
        self.ev_vars.push(EvVarDecl { pred });
        EvVar(self.ev_vars.len() as u32 - 1)
    }

    /// Gives a unification variable its value. The caller has checked occurrences, levels and kinds.
    pub fn bind(&mut self, meta: Meta, value: Ty) {
        self[meta].value = Some(value);
        self.memo.bindings += 1;
    }

    /// Follows solved unification variables at the root of a type.
    #[inline]
    pub fn resolve(&self, mut ty: Ty) -> Ty {
        while let Type::Meta(meta) = self.get(ty)
            && let Some(value) = self[meta].value
        {
            ty = value;
        }
        ty
    }

    /// Calls `visit` once on each distinct part of `roots`, outermost and leftmost first. It goes
    /// inside a part only if `visit` returns `true`.
    pub fn walk(&self, roots: &[Ty], mut visit: impl FnMut(Ty) -> bool) {
        let mut stack: Args = roots.iter().rev().copied().collect();
        // A scan is quicker than a table for the usual few.
        let (mut few, mut many) = (SmallVec::<[Ty; 16]>::new(), FxHashSet::default());
        while let Some(ty) = stack.pop() {
            let ty = self.resolve(ty);
            if few.contains(&ty) {
                continue;
            } else if few.len() < few.inline_size() {
                few.push(ty);
            } else if !many.insert(ty) {
                continue;
            }
            if visit(ty) {
                stack.extend(self.children(ty).into_iter().rev());
            }
        }
    }

    /// Whether `part` occurs in `ty`. Both are zonked, and `part` is a variable or a call.
    pub fn contains(&self, ty: Ty, part: Ty) -> bool {
        self.occurs(ty, part, true)
    }

    /// Whether `part` occurs in `ty` outside every call, where no reduction can remove it.
    pub fn contains_rigidly(&self, ty: Ty, part: Ty) -> bool {
        self.occurs(ty, part, false)
    }

    fn occurs(&self, ty: Ty, part: Ty, under_calls: bool) -> bool {
        let mut found = false;
        self.walk(&[ty], |ty| {
            found |= ty == part;
            !found
                && self.flags(ty).intersects(self.flags(part))
                && (under_calls || !matches!(self.get(ty), Type::Call(..)))
        });
        found
    }

    /// The rigid and unsolved variables of `roots`, left to right, each after those of its kind.
    pub fn free_variables(&self, roots: &[Ty]) -> Vec<Ty> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut stack: Vec<(Ty, bool)> = roots.iter().rev().map(|&ty| (ty, false)).collect();
        while let Some((ty, kind_is_done)) = stack.pop() {
            if kind_is_done {
                found.push(ty);
                continue;
            }
            let ty = self.resolve(ty);
            if !self.flags(ty).intersects(Flags::META | Flags::VAR) || !seen.insert(ty) {
                continue;
            }
            match self.get(ty) {
                Type::Var(var) => stack.extend([(ty, true), (self[var].kind, false)]),
                Type::Meta(meta) => stack.extend([(ty, true), (self[meta].kind, false)]),
                _ => stack.extend(self.children(ty).iter().rev().map(|&child| (child, false))),
            }
        }
        found
    }
}
