//! Completion, signature help, inlay hints and holes.

use serde_json::{Value, json};

use crate::client::position;
use crate::editor::{Editor, each};

const PEOPLE: &str = "module People where
data Person = Person { name :: String, age :: Int, home :: Place }
data Place = Place { town :: String }
-- | One year on.
birthday :: Person -> Person
birthday p = p { age = age p + 1 }
";
const HEAD: &str = "{-# LANGUAGE OverloadedRecordDot #-}\nmodule M where\nimport People\nimport qualified Data.List as L\n";

fn editor() -> Editor {
    Editor::with_package(&[("People.hs", PEOPLE), ("M.hs", HEAD)])
}

#[test]
fn completion_knows_what_is_due() {
    let mut editor = editor();
    for (text, expected) in [
        ("import Data.May¦", &["Data.Maybe"][..]),
        ("import qualified Peo¦", &["People"]),
        ("import Data.Maybe (isJust, is¦", &["isNothing"]),
        ("import Data.Maybe (Maybe (¦))", &["Just", "Nothing"]),
        ("{-# INLINA¦", &["INLINABLE"]),
        ("f = L.sortO¦", &["sortOn"]),
        ("f :: Pers¦", &["Person"]),
        ("f :: Maybe (Pla¦ -> Int", &["Place"]),
        ("f = Person { name = \"\", ¦ }", &["age", "home"]),
        ("f = Person { h¦", &["home"]),
        ("f :: Person -> Person\nf p = p { ¦", &["name", "age", "home"]),
        ("f :: Person -> String\nf p = p.¦", &["name", "age", "home"]),
        ("f :: Person -> String\nf p = p.home.t¦", &["town"]),
        ("f quantity p = p { age = quan¦\n\ng :: Int -> Int\ng x = x", &["quantity"]),
        ("f offset = negate of¦", &["offset", "of"]),
        ("data Box quantity = Box (Maybe quan¦", &["quantity"]),
        ("f quantity = negate (2 * quan¦", &["quantity"]),
        (
            "f = do\n  zzFirst <- getLine\n  print (zz¦\n  zzLater <- getLine\n  pure ()",
            &["zzFirst"],
        ),
    ] {
        let offered = editor.type_and_ask("completion", "M.hs", &format!("{HEAD}{text}\n"));
        assert_eq!(each(&offered["items"], "label"), expected, "{text}");
    }
    let offered = editor.type_and_ask(
        "completion",
        "M.hs",
        "{-# LANGUAGE GADTs, LambdaC¦ #-}\nmodule M where\n",
    );
    assert_eq!(each(&offered["items"], "label"), ["LambdaCase"]);
    let exporting = "module M (\n  zzF¦\n  zzOther,\n) where\nzzFirst = 1\nzzOther = 2\n";
    let offered = editor.type_and_ask("completion", "M.hs", exporting);
    assert_eq!(each(&offered["items"], "label"), ["zzFirst"]);
    for text in ["-- bir¦", "f = \"bir¦\"", "{- bir¦ -}"] {
        assert_eq!(
            editor.type_and_ask("completion", "M.hs", &format!("{HEAD}{text}\n")),
            Value::Null
        );
    }
}

#[test]
fn what_has_the_expected_type_comes_first() {
    let mut editor = editor();
    let start = "f :: Bool -> Person -> Char -> Person\nf itA itB itC = ";
    for (rest, first) in
        [("birthday it¦", "itB"), ("birthday (it¦", "itB"), ("if ¦", "itA"), ("birthday ¦", "itB")]
    {
        let offered = editor.type_and_ask("completion", "M.hs", &format!("{HEAD}{start}{rest}\n"));
        assert_eq!(offered["items"][0]["label"], first, "{rest}");
    }
}

#[test]
fn a_name_that_is_not_imported_brings_its_import() {
    for (typed, label, import) in [
        ("f = fromMay¦ 'a' Nothing", "fromMaybe", "import Data.Maybe (fromMaybe)\n"),
        ("f = Char.toUp¦ 'a'", "toUpper", "import qualified Data.Char as Char\n"),
        ("import Data.Maybe (isJust)\nf = isNoth¦ (Just 'a')", "isNothing", "(isJust, isNothing)"),
    ] {
        let mut editor = editor();
        let item = editor.type_and_ask("completion", "M.hs", &format!("{HEAD}{typed}\n"))["items"]
            [0]
        .take();
        assert_eq!(item["label"], label);
        editor.apply_to(
            "M.hs",
            &[&item["additionalTextEdits"].as_array().unwrap()[..], &[item["textEdit"].clone()]]
                .concat(),
        );
        assert!(editor.text("M.hs").contains(import), "{}", editor.text("M.hs"));
        editor.assert_accepted("");
    }
}

#[test]
fn a_completion_is_resolved_to_its_documentation() {
    let mut editor = editor();
    let item = editor.type_and_ask("completion", "M.hs", &format!("{HEAD}f = birth¦\n"))["items"]
        [0]
    .take();
    assert_eq!(item["detail"], "Person -> Person");
    let resolved = editor.client.request("completionItem/resolve", item);
    assert_eq!(resolved["result"]["documentation"]["value"], "One year on.\n");
}

#[test]
fn signature_help_follows_the_arguments() {
    let mut editor = editor();
    for (text, label, active) in [
        ("f = zipWith ¦", "zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]", 0),
        ("f = zipWith (+) [1] ¦", "zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]", 2),
        ("f = print (Person \"a\" ¦", "Person :: String -> Int -> Place -> Person", 1),
        ("f = take 1 (¦", "take :: Int -> [a] -> [a]", 1),
        ("f :: (Int -> Bool) -> Bool\nf test = test 1¦", "test :: Int -> Bool", 0),
    ] {
        let help = editor.type_and_ask("signatureHelp", "M.hs", &format!("{HEAD}{text}\n"));
        assert_eq!(help["signatures"][0]["label"], label, "{text}");
        assert_eq!(help["activeParameter"], active, "{text}");
    }
}

#[test]
fn what_has_no_signature_gets_a_hint() {
    let mut editor = editor();
    editor.set("M.hs", &format!("{HEAD}older p = birthday p\nmain :: IO ()\nmain = do\n  line <- getLine\n  let count = length line\n  print count\n"));
    let range = json!({ "range": { "start": position(0, 0), "end": position(99, 0) } });
    let hints = editor.request("inlayHint", "M.hs", "", range)["result"].take();
    assert_eq!(each(&hints, "label"), ["older :: Person -> Person", ":: String", ":: Int"]);
    assert_eq!(hints[2]["position"], position(8, 11));
}

#[test]
fn a_hole_shows_what_is_bound_and_is_filled() {
    let mut editor = editor();
    editor.set("M.hs", &format!("{HEAD}f :: Person -> Int -> Person\nf who years = birthday _\n"));
    let shown = editor.client.await_codes("M.hs", &["hole"])[0]["message"].take();
    for piece in ["has type `Person`", "`years :: Int` is in scope", "`who` fits"] {
        assert!(shown.as_str().unwrap().contains(piece), "{shown}");
    }
    editor.act("M.hs", "birthday ¦_", "`who` fits");
    editor.assert_accepted("");
}
