//! Reducing a type's root, its head, or all of it.

use smallvec::SmallVec;
use tyfam_types::{Coercion, Flags, Level, Store, Ty, Type, deep};

use crate::arguments::Arguments;
use crate::{Reduction, Rewriter, Rule};

impl Rewriter {
    /// Reduces until the root is a constructor, an application or a binder, or is stuck.
    #[inline]
    pub fn expose(&mut self, store: &mut Store, ty: Ty) -> Reduction {
        let ty = store.resolve(ty);
        if self.root_may_reduce(store, ty) {
            self.expose_slowly(store, ty)
        } else {
            Reduction::none(ty)
        }
    }

    #[inline]
    fn root_may_reduce(&self, store: &Store, ty: Ty) -> bool {
        match store.get(ty) {
            Type::Call(..) => true,
            Type::Var(_) | Type::Meta(_) => self.variable_rules > 0 && self.rules.contains_key(&ty),
            _ => false,
        }
    }

    fn expose_slowly(&mut self, store: &mut Store, ty: Ty) -> Reduction {
        if let Some(entry) = self.heads.get(ty, self.clock)
            && entry.is_final(store, self.clock)
        {
            self.used_local |= entry.is_local;
            return entry.result;
        }
        if !self.descend(ty) {
            return Reduction::none(ty);
        }
        let outer = std::mem::replace(&mut self.used_local, !self.folds.is_empty());
        let result = deep(|| self.run(store, ty));
        self.heads.set(store, ty, result, self.used_local, self.clock);
        self.used_local |= outer;
        self.ascend();
        result
    }

    /// Takes steps at the root. A tail call is one more turn of the loop.
    fn run(&mut self, store: &mut Store, ty: Ty) -> Reduction {
        let mut done = Reduction::none(ty);
        // Brent's method: a cycle comes back to a type that was noted at a power of two.
        let mut noted = None;
        let mut turns = 0u64;
        while self.root_may_reduce(store, done.ty) {
            if noted == Some(done.ty) {
                self.give_up(done.ty);
            }
            turns += 1;
            noted = if turns.is_power_of_two() { Some(done.ty) } else { noted };
            let remembered = self.heads.get(done.ty, self.clock).filter(|entry| {
                entry.result.ty != done.ty
                    && (self.folds.is_empty() || entry.is_final(store, self.clock))
            });
            let (next, is_stuck) = match (remembered, store.get(done.ty)) {
                _ if !self.spend(1, done.ty) => break,
                (Some(entry), _) => {
                    self.used_local |= entry.is_local;
                    (entry.result, entry.is_final(store, self.clock))
                }
                (None, Type::Call(family, args)) => {
                    let mut args = Arguments::new(&store[args]);
                    let step = self.step(store, family, &mut args);
                    let forced = args.call(store, family, done.ty);
                    (step.map_or(forced, |step| forced.then(store, step)), step.is_none())
                }
                (None, _) => match self.local(done.ty) {
                    Some(step) => (step, false),
                    None => break,
                },
            };
            done = done.then(store, next);
            done.ty = store.resolve(done.ty);
            if is_stuck {
                break;
            }
        }
        done
    }

    /// Subst (§4.4) and LocalS (§5): applies the local rule for exactly this type.
    pub(crate) fn local(&mut self, ty: Ty) -> Option<Reduction> {
        let rule = *self.rules.get(&ty)?;
        self.used_local = true;
        self.trace.record(Rule::Subst, ty, rule.ty);
        self.spend_step(ty).then_some(rule)
    }

    /// Reduces until the head of the application is settled or stuck.
    pub fn whnf(&mut self, store: &mut Store, ty: Ty) -> Reduction {
        let root = self.expose(store, ty);
        let Type::App(function, argument) = store.get(root.ty) else { return root };
        if !self.descend(ty) {
            return root;
        }
        let head = deep(|| self.whnf(store, function));
        self.ascend();
        let whole = rebuild_app(store, root.ty, head, Reduction::none(argument));
        root.then(store, whole)
    }

    /// Like [`Store::kind_of`], but it reduces a function's kind to find the arrow.
    pub fn kind_of(&mut self, store: &mut Store, ty: Ty) -> Option<Ty> {
        store.kind_of(ty).or_else(|| {
            let Type::App(function, argument) = store.view(ty) else { return None };
            let kind = deep(|| self.kind_of(store, function))?;
            let kind = self.whnf(store, kind).ty;
            store.result_kind(kind, &[argument])
        })
    }

    /// Reduces everything that can be. The result is zonked.
    pub fn normalise(&mut self, store: &mut Store, ty: Ty) -> Reduction {
        let ty = store.zonk(ty);
        self.known_normal(store, ty).unwrap_or_else(|| deep(|| self.normalise_path(store, ty)))
    }

    /// The normal form of a zonked type, if it takes no work.
    #[inline]
    fn known_normal(&mut self, store: &Store, ty: Ty) -> Option<Reduction> {
        let reducible = match self.variable_rules {
            0 => Flags::CALL,
            _ => Flags::CALL | Flags::VAR | Flags::META,
        };
        if !store.flags(ty).intersects(reducible) && self.folds.is_empty() {
            return Some(Reduction::none(ty));
        }
        let entry = self.normal_forms.get(ty, self.clock).filter(|entry| {
            entry.is_final(store, self.clock)
                || !store.flags(entry.result.ty).intersects(reducible | Flags::META)
        })?;
        self.used_local |= entry.is_local;
        Some(entry.result)
    }

    /// Follows last arguments by a loop, since lists and numerals are long in that direction.
    fn normalise_path(&mut self, store: &mut Store, mut ty: Ty) -> Reduction {
        let mut path = SmallVec::<[_; 4]>::new();
        let mut result = loop {
            if !self.descend(ty) {
                break Reduction::none(ty);
            }
            let outer = std::mem::replace(&mut self.used_local, !self.folds.is_empty());
            let root = self.expose(store, ty);
            let Type::App(function, argument) = store.get(root.ty) else {
                path.push((ty, outer, root, None));
                break self.normalise_parts(store, root.ty);
            };
            path.push((ty, outer, root, Some(self.normalise(store, function))));
            ty = store.zonk(argument);
            if let Some(known) = self.known_normal(store, ty) {
                break known;
            }
        };
        while let Some((ty, outer, root, function)) = path.pop() {
            let parts = function.map_or(result, |it| rebuild_app(store, root.ty, it, result));
            result = root.then(store, parts);
            if let Some(&fold) = self.folds.get(&result.ty) {
                self.trace.record(Rule::Subst, result.ty, fold.ty);
                result = result.then(store, fold);
            }
            self.normal_forms.set(store, ty, result, self.used_local, self.clock);
            self.used_local |= outer;
            self.ascend();
        }
        result
    }

    /// Normalises inside a type that is not an application.
    fn normalise_parts(&mut self, store: &mut Store, ty: Ty) -> Reduction {
        match store.get(ty) {
            Type::Call(family, args) => {
                let mut args = Arguments::new(&store[args]);
                self.normalise_arguments(store, &mut args);
                args.call(store, family, ty)
            }
            Type::Qualified(pred, body) => {
                let pred = self.normalise(store, pred);
                let body = self.normalise(store, body);
                let co = store.qualified_co(pred.co, body.co);
                Reduction { ty: store.intern(Type::Qualified(pred.ty, body.ty)), co }
            }
            Type::Forall(visibility, kind, body) => {
                let name = store.binder_name(ty).unwrap_or_else(|| store.symbol("a"));
                let kind = self.normalise(store, kind);
                let var = store.fresh_var(name, kind.ty, Level::TOP);
                let var_ty = store.var(var);
                let body = store.instantiate(body, &[var_ty]);
                let body = self.normalise(store, body);
                match store.forall(&[var], |_| visibility, body.ty) {
                    same if same == ty => Reduction::none(ty),
                    ty => {
                        let co =
                            store.intern_co(Coercion::Forall(visibility, var, kind.co, body.co));
                        Reduction { ty, co }
                    }
                }
            }
            _ => Reduction::none(ty),
        }
    }

    pub(crate) fn normalise_arguments(&mut self, store: &mut Store, args: &mut Arguments) {
        for position in 0..args.types.len() {
            let normal = self.normalise(store, args.types[position]);
            args.advance(store, position, normal);
        }
    }
}

/// The reduction of the application `old`, from those of its parts.
#[inline]
pub(crate) fn rebuild_app(
    store: &mut Store,
    old: Ty,
    function: Reduction,
    argument: Reduction,
) -> Reduction {
    if store.get(old) == Type::App(function.ty, argument.ty) {
        return Reduction::none(old);
    }
    Reduction {
        ty: store.app(function.ty, argument.ty),
        co: store.app_co(function.co, argument.co),
    }
}
