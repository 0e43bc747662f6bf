//! A built-in family or class has its fixed shape.

use crate::refuses;

#[test]
fn families() {
    let fixed = "its fixed kind";
    refuses("family B/2 : Natural -> «Natural¦Symbol» -> Natural builtin Multiply", fixed);
    refuses("family B/«1¦0» : Natural -> Natural builtin Log2", fixed);
    refuses("family B/2 : forall (b : Type). Int -> «b¦Int» builtin TypeError", fixed);
    let ordering = "data O : Type con L 0 0 0 0 : O con E 0 0 0 0 : O con G 0 0 0";
    let family = "family B/2 : Char -> Char -> O builtin CmpChar";
    refuses(&format!("{ordering} «0 :¦1 : Int ->» O {family}"), fixed);
    let maybe = "data M : Type -> Type con N 1 0 0 0 : forall (a : Type). M a
        con J 1 0 0 1 : forall (a : Type). a -> M a";
    refuses(
        &format!("{maybe} family B/1 : Symbol -> M ((,) Char «Symbol¦Char») builtin UnconsSymbol"),
        fixed,
    );
}

#[test]
fn classes() {
    let method = "a method that its rule cannot supply";
    refuses("class C : «Symbol¦Type» -> Constraint of 1 builtin KnownSymbol", "its fixed kind");
    refuses("class C : Char -> Constraint roles «N¦P» of 1 builtin KnownChar", "a weak role");
    refuses("class C : Constraint of 0 builtin CallStack «¦method m : Int»", method);
    let known = "class C : Natural -> Constraint of 1 builtin KnownNat method m : S ^0";
    let singleton = "data S : Natural -> Type con K 1 0 «0¦1» 1 :
        forall (n : Natural). «¦(~) Type Int Bool =>» Natural -> S n";
    refuses(&format!("{known} {singleton}"), method);
    let typeable = "data TypeRep : forall (k : Type). k -> Type
        class C : forall (k : Type). k -> Constraint of 2 builtin Typeable";
    refuses(&format!("{typeable} method m : «TypeRep ^1 ^0¦Int»"), method);
}
