//! The engine's answers to misuse, and its less obvious promises.

use tyfam_entail::{Engine, Error, Head, Options, Proof, Type, Verdict};

/// `Int`, `List`, the family `F`, and a variable.
fn setting() -> (Engine, Type, Head, Head, Type) {
    let mut engine = Engine::new(Options::default());
    let int = engine.constructor("Int", 0);
    let list = engine.constructor("List", 1);
    let int = engine.apply(int, &[]).unwrap();
    let family = engine.family("F", 1);
    let a = engine.variable("a");
    (engine, int, list, family, a)
}

fn message<T: std::fmt::Debug>(outcome: Result<T, Error>) -> String {
    outcome.unwrap_err().to_string()
}

#[test]
fn misuse_is_an_error_value() {
    let (mut engine, int, list, family, a) = setting();
    let d = engine.unknown("d");
    assert_eq!(message(engine.apply(list, &[])), "`List` has arity 1, but is applied to 0");
    assert_eq!(message(engine.axiom(family, &[a, a], a)), "`F` has arity 1, but is applied to 2");
    assert_eq!(
        message(engine.axiom(list, &[a], a)),
        "`List` is a constructor, so it has no axioms"
    );
    assert_eq!(
        message(engine.axiom(family, &[int], a)),
        "`a` is not bound by the axiom's left side"
    );
    assert!(matches!(engine.axiom(family, &[d], int), Err(Error::Unknown(name)) if name == "?d"));
    assert!(matches!(engine.assume(d, int), Err(Error::Unknown(_))));
    assert!(matches!(engine.pop(), Err(Error::NoScope)));
    let (_, foreign, foreign_list, ..) = setting();
    assert!(matches!(engine.apply(list, &[foreign]), Err(Error::Foreign)));
    assert!(matches!(engine.apply(foreign_list, &[int]), Err(Error::Foreign)));
    assert!(matches!(engine.solve(&[(foreign, int)]), Err(Error::Foreign)));
}

#[test]
fn a_refused_axiom_leaves_no_trace() {
    let (mut engine, int, _, family, a) = setting();
    engine.axiom(family, &[int], int).unwrap();
    let call = engine.apply(family, &[a]).unwrap();
    let bool = engine.constructor("Bool", 0);
    let bool = engine.apply(bool, &[]).unwrap();
    assert_eq!(
        message(engine.axiom(family, &[a], bool)),
        "this axiom overlaps the one for `F Int`"
    );
    assert_eq!(engine.solve(&[(call, bool)]).unwrap().verdict, Verdict::Stuck);
    let known = engine.apply(family, &[int]).unwrap();
    let proof = engine.normalise(known).unwrap();
    assert_eq!(proof.rhs, int);
    engine.lint(&proof).unwrap();
}

#[test]
fn a_later_axiom_applies_in_earlier_assumptions() {
    let (mut engine, int, list, family, a) = setting();
    let list_a = engine.apply(list, &[a]).unwrap();
    let call = engine.apply(family, &[list_a]).unwrap();
    engine.assume(call, int).unwrap();
    assert_eq!(engine.solve(&[(a, int)]).unwrap().verdict, Verdict::Stuck);
    engine.axiom(family, &[list_a], a).unwrap();
    assert_eq!(engine.solve(&[(a, int)]).unwrap().verdict, Verdict::Proved);
}

#[test]
fn a_proof_holds_only_for_its_equation_and_under_its_assumptions() {
    let (mut engine, int, _, _, a) = setting();
    engine.push();
    engine.assume(a, int).unwrap();
    let proof = engine.solve(&[(int, a)]).unwrap().evidence[0].unwrap();
    assert_eq!(engine.display_proof(&proof).unwrap(), "sym (given g1)");
    engine.lint(&proof).unwrap();
    assert!(matches!(engine.lint(&Proof { lhs: a, ..proof }), Err(Error::Lint(_))));
    engine.pop().unwrap();
    assert!(matches!(engine.lint(&proof), Err(Error::Lint(_))));
}

#[test]
fn an_unknown_under_its_own_family_gets_only_its_outer_shape() {
    let (mut engine, _, list, family, _) = setting();
    let d = engine.unknown("d");
    let call = engine.apply(family, &[d]).unwrap();
    let rhs = engine.apply(list, &[call]).unwrap();
    let answer = engine.solve(&[(d, rhs)]).unwrap();
    let shape = engine.apply(list, &answer.new_unknowns).unwrap();
    assert_eq!((answer.verdict, answer.substitution), (Verdict::Stuck, vec![(d, shape)]));
}

#[test]
fn a_dump_of_a_shared_type_is_small() {
    let (mut engine, _, _, _, a) = setting();
    let pair = engine.constructor("Pair", 2);
    let huge = (0..80).fold(a, |ty, _| engine.apply(pair, &[ty, ty]).unwrap());
    assert!(engine.dump(&[(huge, huge)]).unwrap().len() < 10_000);
}
