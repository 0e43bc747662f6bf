//! The rules for unlifted types, multiplicities and implicit parameters.

use tyfam_core::Certificate;

use crate::{refuses, versions};

const PRIMITIVES: &str = "data Word : %TYPE '%WordRep\n";
const LIFTED: &str = "('%BoxedRep '%Lifted)";

/// As `refuses`, and the right version is printed as version 2 and reads back.
#[track_caller]
fn refuses_and_prints(case: &str, complaint: &str) {
    let case = format!("{PRIMITIVES}{}", case.replace("LIFTED", LIFTED));
    refuses(&case, complaint);
    let print = |text: &str| {
        let Certificate { mut store, program, .. } = tyfam_core::read(text).unwrap();
        tyfam_lint::lint(&mut store, &program, &[Certificate::UNIT]).unwrap();
        tyfam_core::print(&store, &program, &[Certificate::UNIT])
    };
    let printed = print(&[include_str!("setting.fc"), &versions(&case)[0]].concat());
    assert!(print(&printed).starts_with("fc 2 "), "{printed}");
}

#[test]
fn literals() {
    refuses_and_prints("def x : «Word¦Int» = #[«Word¦Int»]\"1\"", "not a primitive type");
}

#[test]
fn functions_take_representations_from_kinds() {
    let case = "def x : %FUN '%Many '%WordRep LIFTED Word Int = \\(w : «Word¦Int») -> one";
    refuses_and_prints(case, "but found");
    let case = "def x : %FUN '%Many LIFTED «LIFTED¦'%WordRep» Int Int = \\(w : Int) -> w";
    refuses_and_prints(case, "has kind");
    let linear = "%FUN '%One LIFTED LIFTED";
    refuses_and_prints(
        &format!("def x : {linear} Int Int = \\«[{linear}]¦»(w : Int) -> w"),
        "but found",
    );
    refuses_and_prints("def x : Int -> Int = \\[«(->)¦(,)»](w : Int) -> w", "is not `FUN`");
}

#[test]
fn only_a_result_may_have_an_unknown_representation() {
    let case = "def x : forall (r : %RuntimeRep) (a : %TYPE r). %FUN '%Many LIFTED r Int a =
        \\@(s : %RuntimeRep) @(b : %TYPE s) (n : Int) -> «¦let y : b = y; in» fail b";
    refuses_and_prints(case, "no fixed representation");
    let case = "extern x : forall (r : %RuntimeRep) (a : %TYPE r). «Eq Int =>¦» a";
    refuses_and_prints(case, "is not in scope");
}

#[test]
fn unboxed_tuples_and_sums() {
    let at = "['%WordRep, LIFTED, Word, Int]";
    let case = format!(
        "def x : Int = case %Tuple2 @{at} #[Word]\"1\" one of %Tuple2{at} (w : Word) (n : Int) -> «n¦w»"
    );
    refuses_and_prints(&case, "but found");
    let case =
        format!("def x : Int = case «%Sum2_2¦%Sum2_1» @{at} one of %Sum2_2{at} (n : Int) -> n");
    refuses_and_prints(&case, "but found");
}

#[test]
fn an_abbreviation_decomposes() {
    let case = "def x : forall (r : %RuntimeRep). (~) Type (%TYPE r) Type => Int =
        \\@(s : %RuntimeRep) {g : (~) Type (%TYPE s) Type} ->
          (\\{need : (~) %RuntimeRep s LIFTED} -> one)
            {proof ((~) %RuntimeRep s LIFTED) («right¦left» (given g))}";
    refuses_and_prints(case, "but found");
    let case = "family G/1 : Type -> Type
        axiom One (r : %RuntimeRep) : G[%TYPE r] = Int
        axiom Two : G[«Int¦Type»] = Bool";
    refuses_and_prints(case, "overlap and disagree");
}

#[test]
fn implicit_parameters() {
    let class = "class IP : Symbol -> Type -> Constraint of 2 builtin ImplicitParameter
        method ip : ^0
        data CallStack : Type\n";
    let case = "def x : Int = let {g : IP \"x\" Int} = «one¦True»; in ip @[\"x\", Int] {g}";
    refuses_and_prints(&format!("{class}{case}"), "but found");
    let case = "def x : Int = let {g : «IP \"x\" Int¦(~) Type Int Bool»} = one; in one";
    refuses_and_prints(&format!("{class}{case}"), "one method and no superclass");
    let case = "def x : CallStack = ip @[\"x\", CallStack]
        {builtin (IP \"x\" «CallStack¦Int») {}}";
    refuses_and_prints(&format!("{class}{case}"), "no built-in rule");
}
