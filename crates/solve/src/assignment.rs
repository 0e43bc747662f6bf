//! Solving a unification variable, and whether it may take a value.

use smallvec::SmallVec;
use tyfam_rewrite::Rule;
use tyfam_types::{Args, Flags, Meta, MetaSort, Store, Ty, Type, deep};

use crate::unify::{Mode, Unification};
use crate::{Constraints, Reason, Wanted};

/// Kinds of rigid variables are searched only in types with fewer parts than this. A larger type
/// without unification variables is judged by the level that it caches.
const SMALL: usize = 24;

impl Unification<'_> {
    /// Solves a side that is a unification variable, or says why the two stay apart.
    pub(super) fn solve_variable(&mut self, lhs: Ty, rhs: Ty) -> Result<(), Reason> {
        let store = &*self.store;
        let rank = |meta: Meta| (store[meta].level, store[meta].sort == MetaSort::Monotype, meta);
        match (store.get(lhs), store.get(rhs)) {
            (Type::Meta(a), Type::Meta(b)) => {
                let [first, second] =
                    if rank(a) > rank(b) { [(a, rhs), (b, lhs)] } else { [(b, lhs), (a, rhs)] };
                self.assign(first.0, first.1).or_else(|reason| match reason {
                    Reason::Kinds(..) => Err(reason),
                    _ => self.assign(second.0, second.1).map_err(|_| reason),
                })
            }
            (Type::Meta(meta), _) => self.assign(meta, rhs),
            (_, Type::Meta(meta)) => self.assign(meta, lhs),
            (Type::Var(_) | Type::Call(..), _) if store.contains_rigidly(rhs, lhs) => {
                Err(Reason::Occurs)
            }
            (_, Type::Var(_) | Type::Call(..)) if store.contains_rigidly(lhs, rhs) => {
                Err(Reason::Occurs)
            }
            (Type::Call(..), _) => Err(Reason::Stuck(lhs)),
            (_, Type::Call(..)) => Err(Reason::Stuck(rhs)),
            (Type::Var(_), _) | (_, Type::Var(_)) => Err(Reason::Rigid),
            _ => Err(Reason::Mismatch),
        }
    }

    /// Unify (§7.2): `meta := value`, with every skolem replaced by the call that it names.
    fn assign(&mut self, meta: Meta, value: Ty) -> Result<(), Reason> {
        let value = if self.mode == Mode::Full { self.store.expand_skolems(value) } else { value };
        let is_outer = |level| self.store[meta].level < level;
        match (self.mode, self.known.barrier) {
            (Mode::Eager, _)
                if is_outer(self.level) || self.store.flags(value).intersects(Flags::CALL) =>
            {
                return Err(Reason::Unexamined);
            }
            (Mode::Full, Some((level, given))) if is_outer(level) => {
                return Err(Reason::Untouchable { meta, given });
            }
            _ => {}
        }
        let mut deeper = check(self.store, meta, value)?;
        let bindings = self.store.binding_count();
        self.unify_kinds(meta, value)?;
        if self.store.binding_count() != bindings {
            // Solving the kinds may have solved either side.
            let value = self.store.zonk(value);
            let own = self.store.intern(Type::Meta(meta));
            if self.store.zonk(own) == value {
                return Ok(());
            } else if self.store[meta].value.is_some() {
                return Err(Reason::Unexamined);
            }
            deeper = check(self.store, meta, value)?;
        }
        for other in deeper {
            self.store[other].level = self.store[meta].level;
        }
        if self.mode == Mode::Full {
            self.known.rewriter.trace.record(
                Rule::Unify,
                self.store.intern(Type::Meta(meta)),
                value,
            );
            self.known.solved.push(meta);
        }
        self.store.bind(meta, value);
        Ok(())
    }

    /// Kinds need no evidence, so the coercion is dropped. A part that is only stuck stays wanted.
    fn unify_kinds(&mut self, meta: Meta, value: Ty) -> Result<(), Reason> {
        let expected = self.store[meta].kind;
        let Some(actual) = self.known.rewriter.kind_of(self.store, value) else { return Ok(()) };
        if expected == actual {
            return Ok(());
        }
        let mut left = Constraints::default();
        let mut kinds =
            Unification::new(self.store, self.known, self.mode, self.level, self.parent, &mut left);
        deep(|| kinds.unify(expected, actual));
        let may_wait =
            |wanted: &Wanted| self.mode == Mode::Full && matches!(wanted.reason, Reason::Stuck(_));
        match left.simple.iter().find(|wanted| !may_wait(wanted)) {
            Some(wanted) if wanted.reason.is_insoluble() || wanted.reason == Reason::Rigid => {
                Err(Reason::Kinds(expected, actual))
            }
            Some(wanted) => Err(wanted.reason.clone()),
            None => {
                self.residual.append(left);
                Ok(())
            }
        }
    }
}

/// Checks `meta := value`, for a zonked value. It gives the deeper variables in the value, which
/// must move out to the level of `meta`.
fn check(store: &mut Store, meta: Meta, value: Ty) -> Result<SmallVec<[Meta; 4]>, Reason> {
    let level = store[meta].level;
    if store.flags(value).intersects(Flags::POLY) {
        return Err(Reason::Polytype);
    }
    if store[meta].sort == MetaSort::Variable {
        match store.get(value) {
            Type::Var(_) => {}
            Type::Meta(other) if store[other].sort == MetaSort::Variable => {}
            Type::Call(..) => return Err(Reason::Stuck(value)),
            _ => return Err(Reason::Rigid),
        }
    }
    let mut deeper = SmallVec::new();
    if !store.flags(value).intersects(Flags::META | Flags::VAR) {
        return Ok(deeper);
    }
    // Most values are a variable whose kind has none.
    let is_closed = |kind| !store.flags(kind).intersects(Flags::META | Flags::VAR);
    match store.get(value) {
        Type::Var(var) if store[var].level <= level && is_closed(store[var].kind) => {
            return Ok(deeper);
        }
        Type::Meta(other)
            if other != meta && store[other].value.is_none() && is_closed(store[other].kind) =>
        {
            if store[other].level > level {
                deeper.push(other);
            }
            return Ok(deeper);
        }
        _ => {}
    }
    let mut roots = Args::from_slice(&[value]);
    let mut seen_kinds = Args::new();
    let mut occurs = false;
    let mut escape = None;
    let mut visited = 0;
    while !roots.is_empty() && !occurs {
        let mut kinds = Args::new();
        store.walk(&roots, |ty| {
            visited += 1;
            let kind = match store.get(ty) {
                Type::Meta(other) => {
                    occurs |= other == meta;
                    if store[other].level > level {
                        deeper.push(other);
                    }
                    store[other].kind
                }
                Type::Var(var) => {
                    escape = escape.or((store[var].level > level).then_some(var));
                    store[var].kind
                }
                _ => {
                    let flags = store.flags(ty);
                    return flags.intersects(Flags::META)
                        || store.rigid_level(ty) > level
                        || (visited < SMALL && flags.intersects(Flags::VAR));
                }
            };
            if store.flags(kind).intersects(Flags::META | Flags::VAR) && !seen_kinds.contains(&kind)
            {
                seen_kinds.push(kind);
                kinds.push(kind);
            }
            false
        });
        roots = kinds;
    }
    if occurs {
        let own = store.intern(Type::Meta(meta));
        return Err(match call_holding(store, value, own) {
            Some(call) if !store.contains_rigidly(value, own) => Reason::Stuck(call),
            _ => Reason::Occurs,
        });
    }
    escape.map_or(Ok(deeper), |var| Err(Reason::Escape(var)))
}

/// The first outermost call in `ty` that holds `part`.
fn call_holding(store: &Store, ty: Ty, part: Ty) -> Option<Ty> {
    let mut found = None;
    store.walk(&[ty], |ty| {
        let is_call = matches!(store.get(ty), Type::Call(..));
        found = found.or((is_call && store.contains(ty, part)).then_some(ty));
        !is_call && store.flags(ty).intersects(Flags::CALL)
    });
    found
}
