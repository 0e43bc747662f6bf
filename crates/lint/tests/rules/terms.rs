//! The rules for terms and for kinds.

use crate::refuses;

const MISMATCH: &str = "but found";

#[test]
fn variables_and_constants() {
    refuses("def x : Int = «one¦True»", MISMATCH);
    refuses("def x : Int = (\\(y : Int) -> y) «one¦y»", "`y` is not in scope");
    refuses("def x : Int -> Int = \\(«y¦one» : Int) -> one", "bound twice");
    refuses("def x : Integer = «#¦%»\"1\"", MISMATCH);
    refuses("def x : Char = «'¦»\"c\"", MISMATCH);
    refuses("def x : Int -> Bool = eq @[«Int¦Bool»] {EqInt[]{}}", MISMATCH);
}

#[test]
fn applications() {
    refuses("def x : Int = id @[Int] «one¦True»", MISMATCH);
    refuses("def x : Int = id «@[Int]¦» one", "is applied to an argument");
    refuses("def x : Int = id @[Int«¦, Int»] one", "too many type arguments");
    refuses("def x : Int -> Int = id @[«Int¦Maybe»]", "has kind");
    refuses("def x : Int = one «¦{EqInt[]{}}»", "takes no evidence");
}

#[test]
fn fields() {
    refuses("def x : Maybe Int -> Int = #(Just «0¦1») @[Int]", "no such field");
    refuses("def x : Maybe Int -> «Int¦Bool» = #(Just 0) @[Int]", MISMATCH);
    refuses("def x : Maybe Int -> Int -> Maybe «Int¦Bool» = #(Just 0 =) @[Int]", MISMATCH);
    refuses(
        "def x : Some -> Int = «fail (Some -> Int)¦#(Hidden 0) @[Int]»",
        "an existential or a context",
    );
}

#[test]
fn abstractions() {
    refuses("def x : Int -> Int = \\(y : «Int¦Bool») -> one", MISMATCH);
    refuses("def x : Int -> Int = \\(y : «Int¦Maybe») -> one", "has kind");
    refuses("def x : forall (a : Type). Int = \\@(v : «Type¦Natural») -> one", MISMATCH);
    refuses("def x : Eq Int => Int = \\{g : «Eq¦Maybe» Int} -> one", "has kind");
    let twice = "forall (a : Type) (b : Type). Int = \\@(v : Type) @(«w¦v» : Type) -> one";
    refuses(&format!("def x : {twice}"), "a type variable is bound twice");
    let twice = "Eq Int => Eq Int => Int = \\{g : Eq Int} {«h¦g» : Eq Int} -> one";
    refuses(&format!("def x : {twice}"), "an evidence variable is bound twice");
}

#[test]
fn bindings_and_alternatives() {
    refuses("def x : Int = let y : «Int¦Bool» = one; in one", MISMATCH);
    refuses("def x : Int = try [let y : Int = y; in y, «one¦y»]", "not in scope");
    refuses("def x : Int = try [one, fail «Int¦Bool»]", MISMATCH);
    refuses("def x : Int = try [«one¦»]", "nothing is tried");
    refuses("def x : Int = fail «Int¦3»", "has kind");
}

#[test]
fn casts() {
    refuses("def x : F[List Int] = «one¦True» |> (sym FList[Int])", MISMATCH);
    refuses("def x : F[List Int] = one «|> (sym FList[Int])¦»", MISMATCH);
}

#[test]
fn matches() {
    let just = "def x : Int = case Just @[Int] one of";
    refuses(&format!("{just} Just[«Int¦Bool»] (y : «Int¦Bool») -> one"), MISMATCH);
    refuses(&format!("{just} Just[Int] (y : «Int¦Bool») -> one"), MISMATCH);
    refuses(&format!("{just} Just[Int] «(y : Int)¦» -> one"), "wrong number of things");
    let some = "case fail Some of Hidden[] @(v : Type) (y : v)";
    refuses(&format!("def x : Int = {some} -> «one¦y»"), "not in scope");
    refuses(
        "def x : Int = case fail (Is Bool) of IsInt[Bool] {g : (~) Type Bool «Int¦Char»} -> one",
        MISMATCH,
    );
}

#[test]
fn a_shared_coercion_is_checked_in_each_scope() {
    let inside = "case fail (Is Bool) of IsInt[Bool] {g : (~) Type Bool Int} -> True |> $1";
    let case = format!("coercion $1 = given g\ndef x : Int = try [{inside}, «one¦True |> $1»]");
    refuses(&case, "an evidence variable is not in scope");
}

#[test]
fn kinds() {
    refuses("extern x : Maybe «Int¦3»", "has kind");
    refuses("extern x : «Maybe¦Bool» Int", "is applied to");
    refuses("extern x : F[«Int¦Maybe»]", "has kind");
    refuses("extern x : «Eq¦Maybe» Int => Int", "has kind");
    refuses("extern x : forall (a : Type). «a¦Maybe»", "is under a binder");
    refuses("extern x : forall (a : Type). «a¦^1»", "not in scope");
    refuses("data P : F[List «Type¦Natural»] -> Type\nextern x : P Int", "has kind");
}
