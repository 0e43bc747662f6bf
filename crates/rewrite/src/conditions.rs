//! The conditions under which axioms terminate.

use rustc_hash::FxHashMap;
use tyfam_types::{Args, Axiom, BuiltinFamily, FamilySort, Flags, Store, Ty, Type, deep};

use crate::{Clause, Violation, injectivity};

/// Which axioms are allowed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conditions {
    /// [`Conditions::Relaxed`], but equations may overlap where they agree, and
    /// UndecidableInstances lifts the rest.
    #[default]
    Ghc,
    /// The paper's Definition 2, under which entailment is decidable.
    Strong,
    /// The paper's Definition 5, under which reduction terminates.
    Relaxed,
    /// Left-linear and decreasing, unless UndecidableInstances is on.
    Normal,
    /// Anything consistent. Only fuel ends a reduction.
    None,
}

/// Checks one equation by itself. `undecidable` is whether UndecidableInstances is on.
pub fn check_axiom(
    store: &mut Store,
    axiom: Axiom,
    conditions: Conditions,
    undecidable: bool,
) -> Result<(), Violation> {
    check_termination(store, axiom, conditions, undecidable)?;
    injectivity::check(store, axiom, undecidable)
}

fn check_termination(
    store: &mut Store,
    axiom: Axiom,
    conditions: Conditions,
    undecidable: bool,
) -> Result<(), Violation> {
    let refuse = |clause, subterm| Err(Violation { clause, subterm });
    let patterns = Args::from_slice(&store[store[axiom].patterns]);
    let rhs = store[axiom].rhs;
    if let Some(&call) = calls(store, &patterns).first() {
        return refuse(Clause::CallInPattern, call);
    }
    if let Some(&side) =
        patterns.iter().chain([&rhs]).find(|&&ty| store.flags(ty).intersects(Flags::POLY))
    {
        return refuse(Clause::Polytype, side);
    }
    let is_lifted = undecidable && matches!(conditions, Conditions::Ghc | Conditions::Normal);
    let has_calls = store.flags(rhs).intersects(Flags::CALL);
    if is_lifted
        || conditions == Conditions::None
        || (!has_calls && conditions != Conditions::Normal)
    {
        return Ok(());
    }
    let mut sizes =
        Sizes { store, as_ghc: conditions == Conditions::Ghc, known: FxHashMap::default() };
    let left = sizes.of_all(&patterns);
    if conditions == Conditions::Normal {
        let hidden = store.hidden_arguments(store[store[axiom].family].kind, patterns.len());
        let written: Args = patterns
            .iter()
            .zip(hidden)
            .filter(|&(_, is_hidden)| !is_hidden)
            .map(|(pattern, _)| *pattern)
            .collect();
        let uses = sizes.of_all(&written).uses;
        if let Some(var) = uses.iter().filter(|(_, uses)| **uses > 1).map(|(var, _)| *var).min() {
            return refuse(Clause::NotLinear, var);
        }
    }
    for call in reducible_calls(store, &[rhs]) {
        let args = store.children(call);
        let right = sizes.of_all(&args);
        let is_strict = conditions != Conditions::Normal;
        if conditions == Conditions::Strong && call != rhs {
            return refuse(Clause::CallUnderConstructor, call);
        } else if is_strict && !reducible_calls(store, &args).is_empty() {
            return refuse(Clause::NestedCall, call);
        } else if is_strict && right.uses.iter().any(|(var, n)| left.uses.get(var) < Some(n)) {
            return refuse(Clause::MoreOccurrences, call);
        } else if right.symbols >= left.symbols {
            return refuse(Clause::NotSmaller, call);
        }
    }
    Ok(())
}

/// How a local assumption stands under [`Conditions::Normal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assumption {
    /// It could be an axiom.
    Normal,
    /// It could, but for calls in its left side's arguments. A later assumption may reduce them.
    SemiNormal,
    /// Neither way round does it make calls smaller.
    NotDecreasing,
}

/// Classifies a rewrite rule that came from a given, trying it both ways round.
pub fn classify_assumption(store: &Store, lhs: Ty, rhs: Ty) -> Assumption {
    let mut sizes = Sizes { store, as_ghc: false, known: FxHashMap::default() };
    let mut best = Assumption::NotDecreasing;
    for (lhs, rhs) in [(lhs, rhs), (rhs, lhs)] {
        let args = store.children(lhs);
        let limit = match store.get(lhs) {
            Type::Call(..) => sizes.of_all(&args).symbols,
            Type::Var(_) if !store.free_variables(&[rhs]).contains(&lhs) => {
                return Assumption::Normal;
            }
            _ => continue,
        };
        if calls(store, &[rhs]).iter().all(|&call| sizes.of(call).symbols < limit) {
            if calls(store, &args).is_empty() {
                return Assumption::Normal;
            }
            best = Assumption::SemiNormal;
        }
    }
    best
}

/// The calls in some types, outermost first.
fn calls(store: &Store, roots: &[Ty]) -> Vec<Ty> {
    let mut found = Vec::new();
    store.walk(roots, |ty| {
        if matches!(store.get(ty), Type::Call(..)) {
            found.push(ty);
        }
        store.flags(ty).intersects(Flags::CALL)
    });
    found
}

/// Whether a type is a call that no equation will ever reduce, so that it is as good as a constant.
fn is_inert(store: &Store, ty: Ty) -> bool {
    let Type::Call(family, _) = store.get(ty) else { return false };
    family == Store::ANY || store[family].sort == FamilySort::Builtin(BuiltinFamily::TypeError)
}

fn reducible_calls(store: &Store, roots: &[Ty]) -> Vec<Ty> {
    let mut found = Vec::new();
    store.walk(roots, |ty| {
        let may_reduce = store.flags(ty).intersects(Flags::CALL) && !is_inert(store, ty);
        if may_reduce && matches!(store.get(ty), Type::Call(..)) {
            found.push(ty);
        }
        may_reduce
    });
    found
}

/// The constructors and variables of a type as a tree.
#[derive(Clone, Default)]
struct Size {
    symbols: u64,
    uses: FxHashMap<Ty, u64>,
}

struct Sizes<'a> {
    /// GHC counts hidden arguments, and spells `Type` and `Constraint` with three constructors.
    as_ghc: bool,
    store: &'a Store,
    known: FxHashMap<Ty, Size>,
}

impl Sizes<'_> {
    fn of_all(&mut self, types: &[Ty]) -> Size {
        let mut total = Size::default();
        for &ty in types {
            let size = self.of(ty);
            total.symbols = total.symbols.saturating_add(size.symbols);
            for (var, uses) in size.uses {
                let sum = total.uses.entry(var).or_default();
                *sum = sum.saturating_add(uses);
            }
        }
        total
    }

    fn of(&mut self, ty: Ty) -> Size {
        if let Some(size) = self.known.get(&ty) {
            return size.clone();
        }
        let store = self.store;
        let (head, mut parts) = store.spine(ty);
        match store.get(head) {
            Type::Call(..) if is_inert(store, head) => {
                return Size { symbols: 1, ..Size::default() };
            }
            Type::Con(_) if self.as_ghc && (ty == Store::TYPE || ty == Store::CONSTRAINT) => {
                return Size { symbols: 3, ..Size::default() };
            }
            Type::Con(tycon) if !self.as_ghc => {
                let mut hidden = store.hidden_arguments(store[tycon].kind, parts.len()).into_iter();
                parts.retain(|_| hidden.next() == Some(false));
            }
            _ => parts.extend(store.children(head)),
        }
        let mut size = deep(|| self.of_all(&parts));
        if !matches!(store.get(head), Type::Call(..)) {
            size.symbols = size.symbols.saturating_add(1);
        }
        if matches!(store.get(head), Type::Bound(_) | Type::Var(_)) {
            let uses = size.uses.entry(head).or_default();
            *uses = uses.saturating_add(1);
        }
        self.known.insert(ty, size.clone());
        size
    }
}
