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
    refuses(
        "class C : Constraint of 0 «¦builtin CallStack» super Eq Int",
        "a built-in class has a superclass",
    );
}

#[test]
fn dictionaries() {
    let eq = "dictionary EqInt super {}";
    let ord = "dictionary OrdInt super";
    refuses(&format!("{eq} method fail («Int¦Bool» -> Bool)"), "but found");
    refuses(&format!("{eq} «method fail (Int -> Bool)¦»"), "a method is missing");
    refuses(&format!("{eq} stock {{EqInt[«¦Int»]{{}}}}"), "number of type arguments");
    refuses(&format!("{ord} {{«EqInt[]{{}}¦»}}"), "a superclass is missing");
    refuses(&format!("{ord} {{«EqInt¦OrdInt»[]{{}}}}"), "but found");
    let list = "dictionary EqList @(v : Type)";
    refuses(&format!("{list} {{g : «Eq¦Ord» v}} super {{}} stock {{}}"), "but found");
    refuses(&format!("{list} «{{g : Eq v}}¦» super {{}} stock {{}}"), "number of givens");
}

#[test]
fn a_variable_under_a_call_is_not_determined() {
    let call = "family K/1 : Type -> Type closed axiom KAll (t : Type) : K[t] = Type";
    let binders = "(k : Type) (t : K[k])";
    let axiom = format!("{call} family G/1 : Type -> Type axiom One {binders} : G[t] = «t¦k»");
    refuses(&axiom, "does not determine");
    let instance = format!("con unwrap N 2 0 0 1 : forall {binders}. k -> D («k -> ¦»t)");
    refuses(&format!("{call} datafamily D : Type -> Type {instance}"), "does not determine");
    let result = "data T : Type -> Type con K 1 0 0 1 : forall (t : Type). t -> T «t¦F[t]»";
    refuses(result, "does not determine");
}

#[test]
fn an_equation_has_no_polytype() {
    refuses("family G/0 : Constraint axiom One : G[] = «¦G[] =>» Eq Int", "the polytype");
}

#[test]
fn kinds_are_converted_only_at_the_kinds_of_the_binders() {
    let case = "family K/0 : Type closed axiom KIs : K[] = Type
        data P : (Type -> Symbol) -> Type
        data X : Type -> Symbol
        family G/1 : Type -> Type
          axiom One (f : (K[] -> «Symbol¦Natural») -> Type) (t : K[] -> «Symbol¦Natural») : G[f t] = Type
        data T : G[P X] -> Type
        extern x : T Int";
    refuses(case, "has kind");
}

#[test]
fn instances() {
    refuses("instance I : [] => Eq[«Bool¦Maybe»]", "has kind");
    refuses("instance I : [«Eq¦Maybe» Int] => Eq[Bool]", "has kind");
    refuses("instance I : [] => Eq[Bool«¦, Bool»]", "wrong number of arguments");
    refuses("instance I : [] => «Eq[Bool]¦(~)[Type, Int, Bool]»", "an equality has an instance");
    let binder = "def x : forall (a : Type). Int = \\@(v : Type) -> one";
    refuses(&format!("instance I : [] => Eq[«Bool¦v»] {binder}"), "must be closed");
}

#[test]
fn promoted_kinds() {
    let gadt = "data T : Type -> Type
        con K 1 1 1 1 : forall (u : Type) (a : Type). (~) Type u (List a) => a -> T u
        kind forall (a : Type).";
    let complaint = "does not follow from the type";
    refuses(&format!("{gadt} a -> T («List¦Maybe» a)"), complaint);
    refuses(&format!("{gadt} «a¦Int» -> T (List a)"), complaint);
    refuses(&format!("{gadt} «a ->¦» T (List a)"), complaint);
}

#[test]
fn the_kind_of_an_existential_is_nominal() {
    let case = "data T : Type -> Type roles «N¦P» con K 1 1 0 0 : forall (k : Type) (t : k). T k";
    refuses(case, "is too weak");
}

#[test]
fn a_newtype_has_the_kind_of_its_field() {
    let case = "data Word : %TYPE '%WordRep
        newtype T : «%TYPE '%WordRep¦Type»
        con unwrap K 0 0 0 1 : %FUN '%Many '%WordRep «'%WordRep¦('%BoxedRep '%Lifted)» Word T";
    refuses(case, "has kind");
}

#[test]
fn a_long_family_is_checked_like_a_short_one() {
    let table: String = (0..20).map(|n| format!("axiom At#{n} : G[{n}, Int] = Int\n")).collect();
    let family = "family G/2 : Natural -> Type -> Type";
    let last = "axiom Last (n : Natural) : G[n, «Bool¦Int»] = Bool";
    refuses(&format!("{family} {table} {last}"), "overlap and disagree");
    let last = "axiom Last (n : Natural) (a : Type) : G[n, a] = Bool";
    let cast = "def x : G[17, «Bool¦F[Int]»] = True |> (sym Last[17, «Bool¦F[Int]»])";
    refuses(&format!("{family} closed {table} {last} {cast}"), "an earlier one might match");
}
