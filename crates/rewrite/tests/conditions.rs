//! Each condition on axioms.

use expect_test::{Expect, expect};
use tyfam_core::Certificate;
use tyfam_rewrite::{Conditions, Rewriter, check_axiom};

/// What each choice of conditions says of the last of some equations of `H`.
#[track_caller]
fn check(equations: &str, expected: Expect) {
    let text = format!("{} family H/1 : Type -> Type {equations}", include_str!("setting.fc"));
    let mut store = tyfam_core::read(&text).map(|it: Certificate| it.store).unwrap();
    let mut rewriter = Rewriter::new(1000, false);
    let mut axioms = store.axioms().collect::<Vec<_>>();
    let last = axioms.pop().unwrap();
    axioms.into_iter().for_each(|axiom| rewriter.add_axiom(&store, axiom));
    let all = [Conditions::Strong, Conditions::Relaxed, Conditions::Ghc, Conditions::Normal];
    let verdicts = all.map(|conditions| match check_axiom(&mut store, last, conditions, false) {
        Err(violation) => format!("{conditions:?}: {:?}", violation.clause),
        Ok(()) if rewriter.axioms().conflict(&mut store, last, conditions).is_some() => {
            format!("{conditions:?}: overlaps")
        }
        Ok(()) => format!("{conditions:?}: allowed"),
    });
    expected.assert_eq(&verdicts.join("\n"));
}

#[test]
fn call_in_pattern() {
    check(
        "axiom A : H[G[Int]] = Int",
        expect![[r#"
        Strong: CallInPattern
        Relaxed: CallInPattern
        Ghc: CallInPattern
        Normal: CallInPattern"#]],
    );
}

#[test]
fn call_under_constructor() {
    check(
        "axiom A (a : Type) : H[List a] = List H[a]",
        expect![[r#"
        Strong: CallUnderConstructor
        Relaxed: allowed
        Ghc: allowed
        Normal: allowed"#]],
    );
}

#[test]
fn nested_call() {
    check(
        "axiom A (a : Type) : H[List (List a)] = H[H[a]]",
        expect![[r#"
        Strong: NestedCall
        Relaxed: NestedCall
        Ghc: NestedCall
        Normal: allowed"#]],
    );
}

#[test]
fn not_smaller() {
    check(
        "axiom A (a : Type) : H[List a] = H[Maybe a]",
        expect![[r#"
        Strong: NotSmaller
        Relaxed: NotSmaller
        Ghc: NotSmaller
        Normal: NotSmaller"#]],
    );
}

#[test]
fn more_occurrences() {
    check(
        "axiom A (a : Type) : H[List (List (List a))] = Same[a, a]",
        expect![[r#"
        Strong: MoreOccurrences
        Relaxed: MoreOccurrences
        Ghc: MoreOccurrences
        Normal: allowed"#]],
    );
}

#[test]
fn not_linear() {
    check(
        "axiom A (a : Type) : H[a -> a] = a",
        expect![[r#"
        Strong: allowed
        Relaxed: allowed
        Ghc: allowed
        Normal: NotLinear"#]],
    );
}

#[test]
fn overlap_that_agrees() {
    check(
        "axiom A (a : Type) : H[List a] = a axiom B : H[List Int] = Int",
        expect![[r#"
        Strong: overlaps
        Relaxed: overlaps
        Ghc: allowed
        Normal: overlaps"#]],
    );
}

#[test]
fn overlap_that_disagrees() {
    check(
        "axiom A (a : Type) : H[List a] = a axiom B : H[List Int] = Bool",
        expect![[r#"
        Strong: overlaps
        Relaxed: overlaps
        Ghc: overlaps
        Normal: overlaps"#]],
    );
}
