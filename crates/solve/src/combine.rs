//! FunSwapS, SubstS and SkolemS (§7.2): what stuck equalities say when taken together.
//!
//! The three are Swap, Subst and Skolem on wanteds, so completion does them, in a scope that is
//! popped at once. A unification variable's normal form there is a value that the wanteds force.
//! Only the values leave the scope: every wanted is then proved without the others.

use tyfam_complete::Standing;
use tyfam_rewrite::Phase;
use tyfam_types::{Co, Flags, Level, Store, Ty, Type};

use crate::Origin;
use crate::equalities::Equalities;

/// What follows from some equalities.
#[derive(Debug, Default)]
pub(crate) struct Consequences {
    /// Touchable variables, each with its value.
    pub(crate) solutions: Vec<(Ty, Ty)>,
    /// The position of an equality that contradicts the others.
    pub(crate) contradiction: Option<usize>,
}

/// The touchable unification variables of some types.
pub(crate) fn touchable_metas(store: &Store, roots: &[Ty], touchable: Level) -> Vec<Ty> {
    let mut metas = Vec::new();
    store.walk(roots, |ty| {
        if matches!(store.get(ty), Type::Meta(meta) if store[meta].level >= touchable) {
            metas.push(ty);
        }
        store.flags(ty).intersects(Flags::META)
    });
    metas
}

pub(crate) fn combine(
    store: &mut Store,
    known: &mut Equalities,
    equalities: &[(Ty, Ty)],
    metas: &[Ty],
    depth: u32,
) -> Consequences {
    let is_contradiction = |(_, standing): &(_, Standing)| *standing == Standing::Contradiction;
    let was_consistent = !known.completion.aside().any(|entry| is_contradiction(&entry));
    known.rewriter.trace.phase = Phase::Combining;
    let mark = known.rewriter.trace.mark();
    known.completion.push();
    known.completion.prefer_metas(known.touchable());
    for (position, &(lhs, rhs)) in equalities.iter().enumerate() {
        // No evidence leaves the scope, so none is needed in it.
        known.assume(store, lhs, rhs, Co::refl(lhs), Origin(position as u32));
    }
    let mut found = Consequences::default();
    loop {
        for &meta in metas {
            let value = known.rewriter.normalise(store, meta).ty;
            let value = store.expand_skolems(value);
            if !store.contains(value, meta) && known.rewriter.exhausted().is_none() {
                found.solutions.push((meta, value));
            }
        }
        if was_consistent
            && let Some((equation, _)) = known.completion.added().find(is_contradiction)
        {
            // It may be a given that the wanteds disturbed, whose origin is no position.
            found.contradiction = Some((equation.origin.0 as usize).min(equalities.len() - 1));
        }
        if !found.solutions.is_empty()
            || found.contradiction.is_some()
            || !known.unroll(store, depth)
        {
            break;
        }
    }
    known.completion.pop(store, &mut known.rewriter);
    known.rewriter.trace.phase = Phase::Solving;
    if found.solutions.is_empty() && found.contradiction.is_none() {
        known.rewriter.trace.rewind(mark);
    }
    found
}

/// For `meta ~ C[F[meta]]`, the shape `C[new]` that `meta` must have.
pub(crate) fn outer_shape(store: &mut Store, meta: Ty, value: Ty) -> Option<Ty> {
    let Type::Meta(var) = store.get(meta) else {
        return None;
    };
    let Type::App(..) = store.get(value) else {
        return None;
    };
    if !store.contains(value, meta) || store.contains_rigidly(value, meta) {
        return None;
    }
    let mut calls = Vec::new();
    store.walk(&[value], |ty| {
        let is_call = matches!(store.get(ty), Type::Call(..));
        if is_call && store.loose(ty) == 0 && store.contains(ty, meta) {
            calls.push(ty);
        }
        !is_call
    });
    let level = store[var].level;
    let fresh = |call| store.kind_of(call).map(|kind| (call, store.fresh_meta(kind, level)));
    let names: Vec<(Ty, Ty)> = calls.into_iter().map(fresh).collect::<Option<_>>()?;
    Some(store.map(value, |_, ty, _| names.iter().find(|name| name.0 == ty).map(|name| name.1)))
}
