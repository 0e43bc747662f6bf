//! Each form of the text: what it reads as, and what is refused.

use expect_test::{Expect, expect};
use tyfam_core::{Certificate, print, read};

/// How some items print once read, or why and where they do not read.
#[track_caller]
fn check(items: &str, expected: Expect) {
    let reprint =
        |text: &str| read(text).map(|it| print(&it.store, &it.program, &[Certificate::UNIT]));
    let text = format!("fc 2 \"M\" {items}");
    match reprint(&text) {
        Ok(printed) => {
            assert_eq!(reprint(&printed).as_ref(), Ok(&printed));
            expected.assert_eq(&printed.replace("\n\n", "\n"));
        }
        Err(error) => expected.assert_eq(&format!("{} at `{}`", error.message, &text[error.place])),
    }
}

#[test]
fn declarations_may_come_in_any_order() {
    check(
        "family F/1 : T -> Type closed axiom A : F['K] = T data T : Type con K 0 0 0 0 : T",
        expect![[r#"
            fc 1 "M"
            data T : Type
              con K 0 0 0 0 : T
                kind T
            family F/1 : T -> Type closed
              axiom F#1 : F['K] = T
        "#]],
    );
}

#[test]
fn classes_and_dictionaries() {
    check(
        "class C : Type -> Constraint of 1 method m : ^0 instance I : [] => C[Char] dictionary I super {} method fail Char",
        expect![[r#"
            fc 1 "M"
            class C : Type -> Constraint of 1
              method m : ^0
            instance C#1 : [] => C[Char]
            dictionary C#1
              super {}
              method fail Char
        "#]],
    );
}

#[test]
fn binders_keep_their_visibility() {
    check(
        "extern x : forall {k : Type} !(a : k) (b : k). (~) k a b => Char",
        expect![[r#"
        fc 1 "M"
        extern x : forall {k : Type} !(a : k) (b : k). (~) k a b => Char
    "#]],
    );
}

#[test]
fn coercions_keep_their_grouping() {
    check(
        "def x : Char = x |> (sym (<Char> ; (<Char> ; right (<List> <Char>))))",
        expect![[r#"
        fc 1 "M"
        def x : Char =
          x |> (sym (<Char> ; (<Char> ; right (<List> <Char>))))
    "#]],
    );
}

#[test]
fn strings_escape_by_number() {
    check(
        "def x : List Char = \"a\\34;\\10;\\98;\"",
        expect![[r#"
        fc 1 "M"
        def x : List Char =
          "a\34;\10;b"
    "#]],
    );
}

#[test]
fn a_name_of_version_1_is_not_a_primitive() {
    check(
        "data RuntimeRep : Type con One 0 0 0 0 : RuntimeRep",
        expect![[r#"
        fc 1 "M"
        data RuntimeRep : Type
          con One 0 0 0 0 : RuntimeRep
    "#]],
    );
}

#[test]
fn a_primitive_of_version_2_raises_the_version() {
    check(
        "extern x : %Sum2 '%IntRep '%IntRep",
        expect![[r#"
        fc 2 "M"
        extern x : %Sum2 '%IntRep '%IntRep
    "#]],
    );
    check(
        "data T : %TYPE ('%BoxedRep '%Lifted)",
        expect![[r#"
        fc 1 "M"
        data T : Type
    "#]],
    );
}

#[test]
fn names_are_declared_once() {
    check("data T : Type data T : Type", expect!["this name is taken at `T`"]);
    check("data %TYPE : Type", expect!["this name is taken at `%TYPE`"]);
    check("extern x : Missing", expect!["this name is not declared at `Missing`"]);
}

#[test]
fn a_call_is_saturated() {
    check(
        "family F/1 : Type -> Type extern x : F[]",
        expect!["this call has the wrong number of arguments at `]`"],
    );
}

#[test]
fn an_abbreviation_comes_before_its_uses() {
    check("extern x : $1 type $1 = Char", expect!["this has not been defined at `1`"]);
}

#[test]
fn a_shared_type_is_printed_once() {
    let doubled = |n: u32| format!("type ${} = (,) ${n} ${n} ", n + 1);
    let types: String = (0..60).map(doubled).collect();
    let it = read(&format!("fc 1 \"M\" type $0 = Char {types} extern x : $60")).unwrap();
    assert!(print(&it.store, &it.program, &[Certificate::UNIT]).len() < 4000);
}
