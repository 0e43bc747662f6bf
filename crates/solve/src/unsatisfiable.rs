//! A given `Unsatisfiable message` proves whatever is still wanted under it.
//!
//! Its superclass `forall c. c` is the evidence. Nothing uses that superclass until the caller asks, since
//! a wanted that it proved early would no longer determine its variables.

use tyfam_types::{Ev, Evidence, Store, Ty, deep};

use crate::{Constraints, Wanted};

/// Proves and removes each wanted that is under a given `Unsatisfiable` and that `may_prove` allows.
/// A wanted between kinds has no place for evidence, so the caller must not allow it.
pub fn use_unsatisfiable(
    store: &mut Store,
    constraints: &mut Constraints,
    may_prove: &dyn Fn(&Wanted) -> bool,
) {
    if store.unsatisfiable().is_some() {
        prove_under(store, constraints, None, may_prove);
    }
}

/// `outer` is the evidence of an `Unsatisfiable` that is given around `constraints`.
fn prove_under(
    store: &mut Store,
    constraints: &mut Constraints,
    outer: Option<Ev>,
    may_prove: &dyn Fn(&Wanted) -> bool,
) {
    if let Some(given) = outer {
        for wanted in constraints.simple.extract_if(.., |wanted| may_prove(wanted)) {
            prove(store, given, &wanted);
        }
    }
    constraints.implications.retain_mut(|implication| {
        let mut givens = implication.givens.iter();
        let own = givens.find(|given| store.as_unsatisfiable(given.predicate).is_some());
        let given = outer.or(own.map(|given| given.evidence));
        deep(|| prove_under(store, &mut implication.wanted, given, may_prove));
        !implication.wanted.is_empty()
    });
}

fn prove(store: &mut Store, given: Ev, wanted: &Wanted) {
    let predicate = wanted.predicate(store);
    let evidence = anything(store, given, predicate);
    wanted.fill(store, evidence);
}

fn anything(store: &mut Store, given: Ev, predicate: Ty) -> Ev {
    let superclass = store.intern_ev(Evidence::Super(given, 0));
    let arguments = store.ty_list(&[predicate]);
    store.intern_ev(Evidence::TyApp(superclass, arguments))
}
