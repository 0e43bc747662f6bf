//! Abbreviations, and how representations are printed.

use tyfam_types::{Printer, Store, Ty};

fn promoted(store: &mut Store, parent: Ty, name: &str) -> Ty {
    let con = store.primitive_constructor(parent, name).unwrap();
    store.con(store[con].promoted)
}

#[test]
fn the_constants_are_the_constructors_that_they_name() {
    let mut store = Store::new();
    for (parent, name, constant) in [
        (Store::RUNTIME_REP, "VecRep", Store::VEC_REP),
        (Store::RUNTIME_REP, "TupleRep", Store::TUPLE_REP),
        (Store::RUNTIME_REP, "SumRep", Store::SUM_REP),
        (Store::RUNTIME_REP, "BoxedRep", Store::BOXED_REP),
        (Store::LEVITY, "Lifted", Store::LIFTED),
        (Store::LEVITY, "Unlifted", Store::UNLIFTED),
        (Store::MULTIPLICITY, "One", Store::ONE),
        (Store::MULTIPLICITY, "Many", Store::MANY),
    ] {
        assert_eq!(promoted(&mut store, parent, name), constant);
    }
}

#[test]
fn the_lifted_unrestricted_cases_are_abbreviated() {
    let mut store = Store::new();
    assert_eq!(store.type_of(Store::LIFTED_REP), Store::TYPE);
    assert_eq!(store.app(Store::CONSTRAINT_OF, Store::LIFTED_REP), Store::CONSTRAINT);
    assert_eq!(store.arrow(Store::MANY, [Store::LIFTED_REP; 2]), Store::ARROW);
    for ty in [Store::TYPE, Store::CONSTRAINT, Store::ARROW] {
        let (function, argument) = store.as_app(ty).unwrap();
        assert_eq!(store.app(function, argument), ty);
    }
}

#[test]
fn printing() {
    let mut store = Store::new();
    let linear = store.function_between(Store::ONE, Store::CHAR, Store::CHAR).unwrap();
    assert_eq!(store.display(linear), "Char %1 -> Char");
    let unlifted = store.type_of(Store::UNLIFTED_REP);
    assert_eq!(store.display(unlifted), "UnliftedType");
    let pair = store.unboxed_tuple_constructor(2);
    assert_eq!(store.display(store[pair].ty), "forall a a1. a -> a1 -> (# a, a1 #)");
    let kind = store[store[pair].parent].kind;
    assert_eq!(
        Printer::new(&store).show_kinds(true).print(kind),
        "forall {r :: RuntimeRep} {r1 :: RuntimeRep}. \
         TYPE r -> TYPE r1 -> TYPE ('TupleRep '[r, r1])"
    );
    let sum = store.unboxed_sum_tycon(2);
    let second = store[store[sum].constructors[1]].ty;
    assert_eq!(store.display(second), "forall a a1. a1 -> (# a | a1 #)");
}
