//! Questions about the constraints that the solver has left.

use tyfam_import::shapes;
use tyfam_solve::{Constraints, Wanted};
use tyfam_types::{Role, Store, Ty, TyVar, deep};

use crate::predicates;

/// Every wanted, however deeply it is nested.
pub fn all(root: &Constraints) -> Vec<&Wanted> {
    let mut found = Vec::new();
    let mut stack = vec![root];
    while let Some(constraints) = stack.pop() {
        found.extend(&constraints.simple);
        stack.extend(constraints.implications.iter().map(|implication| &implication.wanted));
    }
    found
}

/// Whether one of them can never hold.
pub fn is_insoluble(constraints: &Constraints) -> bool {
    all(constraints).iter().any(|wanted| wanted.reason.is_insoluble())
}

/// The types that they mention.
pub fn types(constraints: &Constraints) -> Vec<Ty> {
    all(constraints).into_iter().flat_map(Wanted::types).collect()
}

/// The wanted predicates that make sense outside their implications. Unless `past_equalities`,
/// those under a given equality stay in, since it might be needed to solve them.
pub fn floating(store: &mut Store, constraints: &Constraints, past_equalities: bool) -> Vec<Ty> {
    let mut found = Vec::new();
    float(store, constraints, past_equalities, &mut Vec::new(), &mut found);
    found
}

fn float(
    store: &mut Store,
    constraints: &Constraints,
    past_equalities: bool,
    bound: &mut Vec<TyVar>,
    found: &mut Vec<Ty>,
) {
    for wanted in &constraints.simple {
        let pred = wanted.predicate(store);
        if bound.is_empty()
            || !shapes::rigid_vars(store, &[pred]).iter().any(|var| bound.contains(var))
        {
            found.push(pred);
        }
    }
    for implication in &constraints.implications {
        let givens: Vec<Ty> = implication.givens.iter().map(|given| given.predicate).collect();
        if past_equalities || !may_equate(store, &givens, &implication.skolems) {
            bound.extend(&implication.skolems);
            deep(|| float(store, &implication.wanted, past_equalities, bound, found));
            bound.truncate(bound.len() - implication.skolems.len());
        }
    }
}

/// Whether givens could say something of a variable other than the implication's own.
fn may_equate(store: &mut Store, givens: &[Ty], own: &[TyVar]) -> bool {
    let preds = predicates::with_superclasses(store, givens);
    let is_own = |ty| shapes::as_var(store, ty).is_some_and(|var| own.contains(&var));
    preds.into_iter().any(|pred| {
        let equates = match store.as_equality(pred) {
            Some((role, lhs, rhs)) => role == Role::Nominal && !is_own(lhs) && !is_own(rhs),
            None => store.as_class(pred).is_none() && !shapes::is_polymorphic(store, pred),
        };
        equates && !store.free_variables(&[pred]).into_iter().all(is_own)
    })
}
