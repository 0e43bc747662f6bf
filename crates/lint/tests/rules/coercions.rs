//! The rules for coercions and for evidence.

use crate::{refuses, refuses_evidence};

const NOTHING: &str = "(%%)";
const MISMATCH: &str = "but found";
const WEAK: &str = "too weak a role";

/// A case about a coercion for `predicate`, in which `g` proves `given`.
#[track_caller]
fn under(given: &str, predicate: &str, coercion: &str, complaint: &str) {
    refuses_evidence(given, predicate, &format!("proof ({predicate}) ({coercion})"), complaint);
}

#[track_caller]
fn nominal(sides: &str, coercion: &str, complaint: &str) {
    under(NOTHING, &format!("(~) Type {sides}"), coercion, complaint);
}

#[track_caller]
fn representational(sides: &str, coercion: &str, complaint: &str) {
    under(NOTHING, &format!("Coercible Type {sides}"), coercion, complaint);
}

#[test]
fn equivalence() {
    nominal("Int Int", "<«Int¦Bool»>", MISMATCH);
    nominal("Int Int", "right <«Maybe¦Int» Int>", "is applied to");
    nominal("Int F[List Int]", "«sym¦» FList[Int]", MISMATCH);
    let sides = "F[List Int] F[List «Int¦Bool»]";
    nominal(sides, "FList[Int] ; sym FList[«Int¦Bool»]", MISMATCH);
}

#[test]
fn congruence() {
    nominal("(Maybe F[List Int]) (Maybe Int)", "<«Maybe¦List»> FList[Int]", MISMATCH);
    nominal("F[List Int] Int", "right (<«Maybe¦KnownNat»> FList[Int])", "has kind");
    nominal("F[F[List Int]] F[Int]", "F[FList[«Int¦Bool»]]", MISMATCH);
    nominal("F[F[List Int]] F[Int]", "F[FList[Int]«¦, <Int>»]", "not saturated");
    let sides = "(Eq F[List Int] => Int) (Eq Int => Int)";
    nominal(sides, "<«Eq¦Maybe»> FList[Int] => <Int>", "has kind");
}

#[test]
fn binders() {
    let sides = "(forall (a : Type). F[List a]) (forall (a : Type). a)";
    nominal(sides, "forall (v : Type) <«Type¦Natural»>. FList[v]", "the wrong kind");
    nominal(sides, "(forall (v : Type) <Type>. FList[v])«¦ ; FList[v]»", "not in scope");
    let wraps = "Coercible (Type -> Type) Wrap Maybe";
    under(NOTHING, wraps, "eta @(v : Type). unwrap Wrapped[«v¦Int»]", "do not both end in");
}

#[test]
fn decomposition() {
    let ints = "(~) Type Int Bool";
    let bools = "(~) (Type -> Type) Maybe List";
    under("(~) Type (Maybe Int) (List Bool)", ints, "«right¦left» (given g)", MISMATCH);
    under("(~) Type (Maybe Int) (List Bool)", bools, "«left¦right» (given g)", MISMATCH);
    let calls = "(~) Type «(Set Int) (Set Bool)¦F[Int] F[Bool]»";
    under(calls, ints, "right (given g)", "not both applications");
    let newtypes = "Coercible Type «(Maybe Int) (Maybe Bool)¦(Wrap Int) (Wrap Bool)»";
    under(newtypes, "Coercible Type Int Bool", "right (given g)", "do not decompose");
    under(
        "Coercible Type «(Set Int) (Set Bool)¦(Maybe Int) (Maybe Bool)»",
        ints,
        "right (given g)",
        WEAK,
    );
    let tags = "Coercible Type «(Maybe Int) (Maybe Bool)¦(Tag Int) (Tag Bool)»";
    under(tags, "Coercible Type Int Bool", "right (given g)", WEAK);
}

#[test]
fn axioms() {
    nominal("F[List Int] «Int¦Bool»", "FList[Int]", MISMATCH);
    nominal("F[List Int] Int", "FList[Int«¦, Int»]", "number of type arguments");
    nominal("F[List Int] Int", "FList[«Int¦Maybe»]", "has kind");
}

#[test]
fn a_closed_equation_needs_the_earlier_ones_apart() {
    let early = "an earlier one might match";
    nominal("Same[Int, «Bool¦Int»] Int", "No[Int, «Bool¦Int»]", early);
    nominal("Same[Int, «Bool¦F[Bool]»] Int", "No[Int, «Bool¦F[Bool]»]", early);
    // A family that loops can be equal to a list of itself.
    let sides = "«Int¦F[Int]», List F[Int]";
    nominal(&format!("Same[{sides}] Int"), &format!("No[{sides}]"), early);
}

#[test]
fn literals() {
    under(NOTHING, "(~) Natural Plus[2, 3] «5¦6»", "builtin Plus[2, 3]", MISMATCH);
    let call = "Plus[2, «3¦Plus[1, 2]»]";
    under(NOTHING, &format!("(~) Natural {call} 5"), &format!("builtin {call}"), "no built-in");
}

#[test]
fn a_representation_is_not_an_identity() {
    under(NOTHING, "«Coercible¦(~)» Type Age Int", "unwrap Aged[]", WEAK);
    under("«(~)¦Coercible» Type Int Bool", "(~) Type Int Bool", "given g", WEAK);
    representational("Age Int", "unwrap «Aged[]¦Just[Int]»", "not a newtype");
    representational(
        "«(List Age) (List Int)¦F[Age] F[Int]»",
        "«<List> (¦F[»unwrap Aged[]«)¦]»",
        WEAK,
    );
    representational("(«Maybe¦Set» Age) («Maybe¦Set» Int)", "<«Maybe¦Set»> (unwrap Aged[])", WEAK);
    let sides = "(«Tag¦Maybe» Int) («Tag¦Maybe» Bool)";
    representational(sides, "<«Tag¦Maybe»> (phantom [Int, Bool])", WEAK);
    refuses("def x : Age = one |> («sym (unwrap Aged[])¦phantom [Int, Age]»)", WEAK);
}

#[test]
fn assumptions() {
    let ints = "(~) Type Int Bool";
    under("«(~) Type Int Bool¦Eq Int»", ints, "given g", "is not an equality");
    under("(~) Type Int «Bool¦Char»", ints, "given g", MISMATCH);
    let mixed = "(~~) Type Natural Int 3";
    let kinds = "(~) Type Type Natural";
    under(&format!("«{mixed}¦{ints}»"), kinds, "kinds g", "not a heterogeneous");
    under(mixed, kinds, "kind «(given g)¦<Int>»", MISMATCH);
    refuses_evidence(
        ints,
        "«(~) Type Int Int¦Eq Int»",
        "proof («(~) Type Int Int¦Eq Int») <Int>",
        "not an equality",
    );
}

#[test]
fn dictionaries() {
    let check = refuses_evidence;
    check("Eq «Bool¦Int»", "Eq Bool", "g", MISMATCH);
    check("Eq Bool", "Eq (List Bool)", "EqList[Bool]{«g¦EqInt[]{}»}", MISMATCH);
    check("Eq Bool", "Eq (List Bool)", "EqList[Bool]{«g¦»}", "number of premises");
    check("Ord Bool", "Eq Bool", "super «0¦1» g", "no such superclass");
    check(
        NOTHING,
        "KnownNat «3¦Plus[1, 2]»",
        "builtin (KnownNat «3¦Plus[1, 2]») {}",
        "no built-in",
    );
    check("Eq F[List Bool]", "Eq Bool", "g |> («<Eq>¦<Ord>» FList[Bool])", MISMATCH);
    refuses(
        "extern needs : Eq Int => Int\ninstance Bad : [] => «Eq[Char]¦(~)[Type, Int, Bool]»\n\
        def x : Int = (\\{h : «Eq Char¦(~) Type Int Bool»} -> one) {Bad[]{}}",
        "an equality has an instance",
    );
}

#[test]
fn quantified_evidence() {
    let check = refuses_evidence;
    let rule = "forall (a : Type). Eq a => Eq (List a)";
    check(NOTHING, rule, "forall (v : Type). \\{h : «Eq¦Ord» v}. EqList[v]{h}", MISMATCH);
    check(rule, "Eq (List Int)", "g @[Int«¦, Int»] {EqInt[]{}}", "too many type arguments");
    check(rule, "Eq (List Int)", "g @[Int] {EqInt[]{}} «¦{g}»", "takes no evidence");
    check("Eq Int => Eq Int", "Eq Int", "(\\{h : Eq Int}. h) {«EqInt[]{}¦h»}", "not in scope");
}

#[test]
fn only_an_instance_may_rest_on_itself() {
    refuses_evidence(NOTHING, "Eq Int", "fix {h : Eq Int}. «EqInt[]{}¦h»", "recursive evidence");
}
