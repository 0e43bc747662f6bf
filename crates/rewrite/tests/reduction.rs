//! Each rule of reduction. Types are written as in core, and lint checks each proof.

use expect_test::{Expect, expect};
use tyfam_core::Certificate;
use tyfam_rewrite::{Cause, Rewriter};
use tyfam_types::{FamilySort, Level};

/// The normal form of `ty`, which may mention `a` and `b`, and why it is stuck.
fn reduce(declarations: &str, ty: &str) -> String {
    let setting = include_str!("setting.fc");
    let text = format!("{setting} {declarations} extern it : forall (a : Type) (b : Type). {ty}");
    let Certificate { mut store, program, .. } = tyfam_core::read(&text).unwrap();
    let (vars, ty) = store.open_foralls(program.vars[program.externals[0]].ty, Level::TOP);
    let mut rewriter = Rewriter::new(5000, false);
    for axiom in store.axioms().filter(|&it| store[store[it].family].sort == FamilySort::Open) {
        rewriter.add_axiom(&store, axiom);
    }
    rewriter.refuel();
    let normal = rewriter.normalise(&mut store, ty);
    if rewriter.exhausted().is_some() {
        return format!("stopped by {:?}", rewriter.limit());
    }
    let vars: Vec<_> = vars.into_iter().map(|(_, var)| var).collect();
    let proofs = [(normal.co, ty, normal.ty)];
    tyfam_lint::lint_coercions(&mut store, &[Certificate::UNIT], &vars, &[], &proofs).unwrap();
    let cause = match rewriter.why_stuck(&mut store, ty).map(|stuck| stuck.cause) {
        None => return store.display(normal.ty),
        Some(Cause::NoEquation { .. }) => "no equation".to_owned(),
        Some(Cause::Variable(var)) => format!("waits for {}", store.display(var)),
        Some(Cause::NotApart { .. }) => "not apart".to_owned(),
        Some(cause) => format!("{cause:?}"),
    };
    format!("{}: {cause}", store.display(normal.ty))
}

#[track_caller]
fn check(ty: &str, expected: Expect) {
    expected.assert_eq(&reduce("", ty));
}

#[test]
fn top_applies_an_open_axiom() {
    check("F[List a]", expect!["a"]);
    check("Maybe F[F[List Int]]", expect!["Maybe Bool"]);
    check("F[Bool]", expect!["F Bool: no equation"]);
    check("F[a]", expect!["F a: waits for a"]);
}

#[test]
fn an_argument_is_reduced_only_as_far_as_a_pattern_needs() {
    check("First[Int, Loop[Int]]", expect!["Int"]);
    check("First[Loop[Int], Int]", expect!["stopped by Fuel"]);
}

#[test]
fn a_closed_equation_needs_the_earlier_ones_apart() {
    check("Same[Int, Bool]", expect!["Int"]);
    check("Same[a, a]", expect!["Bool"]);
    check("Same[a, b]", expect!["Same a b: not apart"]);
}

#[test]
fn an_infinite_unifier_is_not_apart() {
    check("Same[a, List a]", expect!["Same a [a]: not apart"]);
}

#[test]
fn a_repeated_variable_compares_normal_forms() {
    check("Same[F[Int], Bool]", expect!["Bool"]);
    check("Same[G[a], G[a]]", expect!["Bool"]);
}

#[test]
fn a_compatible_equation_need_not_be_apart() {
    check("Either[a, Bool]", expect!["Bool"]);
}

#[test]
fn an_equation_applies_only_at_its_binders_kinds() {
    check("Kinded[Q Any[Type -> Natural]]", expect!["Int"]);
    check("Kinded[P Any[Type -> Symbol]]", expect!["Kinded (P Any): no equation"]);
}

#[test]
fn built_in_families_compute() {
    check("Plus[2, Power[2, 70]]", expect!["1180591620717411303426"]);
    check("Plus[0, Any[Natural]]", expect!["Any: no equation"]);
    check("Power[2, 4194304]", expect!["Power 2 4194304: TooLarge"]);
}

#[test]
fn towers_of_calls_do_not_multiply() {
    let deep = format!("{}Int{}", "List (".repeat(30), ")".repeat(30));
    check(&format!("Same[Clean[{deep}], {deep}]"), expect!["Bool"]);
}

#[test]
fn a_long_closed_family_keeps_its_order() {
    let rows: String = (0..40).map(|n| format!("axiom Row#{n} : T[{n}, Int] = {n} ")).collect();
    let table = format!(
        "family T/2 : Natural -> Type -> Natural closed {rows}
           axiom Rest (n : Natural) (t : Type) : T[n, t] = 99"
    );
    let calls = ["T[Plus[30, 1], F[List Int]]", "T[31, Bool]", "T[31, a]", "T[50, a]"];
    expect!["31; 99; T 31 a: not apart; 99"]
        .assert_eq(&calls.map(|call| reduce(&table, call)).join("; "));
}
