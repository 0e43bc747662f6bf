//! The rules for declarations and dictionaries.

use crate::refuses;

#[test]
fn axioms() {
    let family = "family G/1 : Type -> Type axiom One";
    refuses(&format!("{family} : G[Int] = «Int¦Maybe»"), "has kind");
    refuses(&format!("{family} (a : Type) : G[«List a¦F[a]»] = a"), "matches on a call");
    refuses(&format!("{family} (a : Type) : G[«a¦Int»] = a"), "does not determine");
    let general = format!("{family} (a : Type) : G[List a] = a axiom Two");
    refuses(&format!("{general} : G[List Int] = «Int¦Bool»"), "overlap and disagree");
    refuses(&format!("{general} (b : Type) : G[«Maybe b¦b»] = b"), "overlap and disagree");
}

#[test]
fn axioms_that_only_an_infinite_type_could_match_overlap() {
    let case = "family G/2 : Type -> Type -> Type
        axiom One (a : Type) : G[a, a] = Int
        axiom Two (b : Type) : G[«Int¦b», List b] = Bool";
    refuses(case, "overlap and disagree");
}

#[test]
fn constructors() {
    refuses("data T : «Type¦Maybe»", "has kind");
    refuses("data T : Type con K 0 0 0 «1¦2» : Int -> T", "the wrong shape");
    refuses("data T : Type con K 0 0 0 0 : «T¦Int»", "not the constructor's own type");
    refuses(
        "data T : Type con K «0 1¦1 0» 0 1 : forall (a : Type). a -> T",
        "exactly its universals",
    );
}

#[test]
fn newtypes() {
    let shape = "a newtype's constructor has the wrong shape";
    refuses("«newtype¦data» T : Type con unwrap K 0 0 0 1 : Int -> T", shape);
    refuses("newtype T : Type con «¦unwrap» K 0 1 0 1 : forall (a : Type). a -> T", shape);
    let case = "datafamily D : Type -> Type
        con unwrap K 0 0 0 1 : Int -> D Int
        con unwrap L 0 0 0 1 : Bool -> D «Bool¦Int»";
    refuses(case, "a second constructor");
}

#[test]
fn roles() {
    let case = |role, field| {
        format!(
            "data T : Type -> Type roles {role} con K 1 0 0 1 : forall (a : Type). {field} -> T a"
        )
    };
    refuses(&case("«R¦P»", "a"), "is too weak");
    refuses(&case("«N¦R»", "F[a]"), "is too weak");
    refuses(&case("R", "«Maybe¦Set» a"), "is too weak");
    refuses("datafamily D : Type -> Type roles «N¦R»", "a weak role");
    refuses("class C : Type -> Constraint roles «N¦R» of 1 method m : F[^0]", "is too weak");
}

#[test]
fn classes() {
    refuses("class C : Type -> Constraint of «1¦2»", "lacks a parameter");
    refuses("class C : Type -> Constraint of 1 super «Eq¦Maybe» ^0", "has kind");
    refuses("class C : Constraint of 0 «¦builtin CallStack» super Eq Int", "a built-in class");
}

#[test]
fn dictionaries() {
    let (eq, ord) = ("dictionary EqInt super {}", "dictionary OrdInt super");
    refuses(&format!("{eq} method fail («Int¦Bool» -> Bool)"), "but found");
    refuses(&format!("{eq} «method fail (Int -> Bool)¦»"), "a method is missing");
    refuses(&format!("{eq} stock {{EqInt[«¦Int»]{{}}}}"), "number of type arguments");
    refuses(&format!("{ord} {{«EqInt[]{{}}¦»}}"), "a superclass is missing");
    refuses(&format!("{ord} {{«EqInt¦OrdInt»[]{{}}}}"), "but found");
    let list = "dictionary EqList @(v : Type)";
    refuses(&format!("{list} {{g : «Eq¦Ord» v}} super {{}} stock {{}}"), "but found");
    refuses(&format!("{list} «{{g : Eq v}}¦» super {{}} stock {{}}"), "number of givens");
}
