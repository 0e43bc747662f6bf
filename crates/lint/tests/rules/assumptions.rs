//! Circular evidence, and what lint takes on trust.

use tyfam_core::Certificate;

use crate::refuses;

/// `Alike s t` implies `s ~ t`.
const ALIKE: &str = "data Int : Type
    data Bool : Type
    class Alike : Type -> Type -> Constraint of 2 super (~) Type ^1 ^0
    class Plain : Constraint of 0\n";

fn assumed(items: &str) -> Vec<&'static str> {
    let text = format!("fc 1 \"M\" {ALIKE}{items}");
    let Certificate { mut store, program, .. } = tyfam_core::read(&text).unwrap();
    let assumptions = tyfam_lint::assumptions(&mut store, &program, &[Certificate::UNIT]).unwrap();
    assumptions.into_iter().map(|it| it.sort()).collect()
}

#[test]
fn what_is_defined_elsewhere() {
    assert_eq!(assumed("instance I : [] => Plain[] extern x : Int"), ["instance", "extern"]);
    assert_eq!(assumed("instance I : [] => Plain[] dictionary I super {} stock {}"), ["stock"]);
    assert!(assumed("instance I : [] => Plain[] dictionary I super {}").is_empty());
}

#[test]
fn a_superclass_from_the_dictionary_itself() {
    let given = "instance I : [Alike Int Bool] => Alike[Int, Bool]
        dictionary I {g : Alike Int Bool} super {super 0 g}";
    assert_eq!(assumed(given), ["loopy-superclass"]);
    let through_another = "class Sub : Constraint of 0 super Alike Int Bool
        instance I : [] => Sub[]
        instance J : [Sub] => Alike[Int, Bool]
        dictionary I super {J[]{I[]{}}}
        dictionary J {g : Sub} super {super 0 (super 0 g)}";
    assert_eq!(assumed(through_another), ["loopy-superclass"; 2]);
    let honest = "class Sub : Constraint of 0 super Alike Int Int
        instance I : [] => Sub[]
        instance J : [] => Alike[Int, Int]
        dictionary I super {J[]{}}
        dictionary J super {proof ((~) Type Int Int) <Int>}";
    assert!(assumed(honest).is_empty());
}

#[test]
fn a_class_that_implies_its_own_negation() {
    let class = |premise| format!("class C : Constraint of 0 super {premise} => Alike Int Bool");
    assert_eq!(assumed(&class("C")), ["conditional-superclass"]);
    assert!(assumed(&class("Plain")).is_empty());
    assert!(assumed(&class("(~) Type Int Bool")).is_empty());
}

#[test]
fn recursive_evidence_is_listed_only_if_it_implies_an_equality() {
    let case = |class: &str, head: &str, superclasses: &str| {
        format!(
            "instance I : [{class}] => {head}
             dictionary I {{e : {class}}} super {{{superclasses}}}
             def x : Char = (\\{{need : {class}}} -> '\"c\") {{fix {{g : {class}}}. I[]{{g}}}}"
        )
    };
    assert!(assumed(&case("Plain", "Plain[]", "")).is_empty());
    let honest = "proof ((~) Type Int Int) <Int>";
    assert_eq!(assumed(&case("Alike Int Int", "Alike[Int, Int]", honest)), ["recursive-evidence"]);
}

#[test]
fn recursive_evidence_does_not_open_itself() {
    let case = |premise: &str| {
        let pred = "Alike Int Bool";
        format!(
            "class Alike : Type -> Type -> Constraint of 2 super (~) Type ^1 ^0
             instance I : [(~) Type Int Bool] => Alike[Int, Bool]
             def x : «(~) Type Int Bool¦Eq Int» => Int = \\{{e : «(~) Type Int Bool¦Eq Int»}} ->
               (\\{{need : {pred}}} -> one) {{fix {{g : {pred}}}. I[]{{«e¦{premise}»}}}}"
        )
    };
    let own = "draws on its own";
    refuses(&case("super 0 g"), own);
    refuses(&case("proof ((~) Type Int Bool) (given (super 0 g))"), own);
    refuses(&case("(\\{h : Alike Int Bool}. super 0 h) {g}"), own);
    let by_kinds = "kinds (proof ((~~) Int Bool Any[Int] Any[Int]) <Any[Int]>)";
    refuses(&case(&format!("proof ((~) Type Int Bool) ({by_kinds})")), "has kind");
}

#[test]
fn a_quantified_predicate_as_an_argument_is_listed_only_if_it_yields_an_equality() {
    let held = |pred| format!("data P : Constraint -> Type data D : P ({pred}) -> Type");
    assert_eq!(assumed(&held("Plain => Alike Int Bool")), ["impredicative-predicate"]);
    assert_eq!(assumed(&held("forall (c : Constraint). c")), ["impredicative-predicate"]);
    assert!(assumed(&held("Alike Int Bool => Plain")).is_empty());
    assert!(assumed(&held("Alike Int Bool")).is_empty());
}
