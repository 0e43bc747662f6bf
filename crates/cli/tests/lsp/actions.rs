//! Code actions, and formatting.

use serde_json::{Value, json};

use crate::editor::Editor;

const TYPES: &str = "{-# LANGUAGE GADTs, RankNTypes #-}
module Types where
data Light = Red | Amber Int | Green
data Pair = Pair { left :: Int, right :: Int }
data Strict = Strict { one :: !Int, two :: Int }
data Tag a where { Number :: Tag Int; Truth :: Tag Bool; Other :: Tag a }
class Named a where { name :: a -> String; (<+>) :: a -> a -> a; short :: a -> String; short = name }
class Hoist t where hoist :: Int -> (forall x. f x -> g x) -> f () -> t f -> t g
helper :: Int
helper = 1
";

/// Holds that the action at the `¦` of `before` gives `after`, which `check` accepts.
#[track_caller]
fn assert_gives(editor: &mut Editor, before: &str, title: &str, after: &str) {
    editor.set("M.hs", &before.replace('¦', ""));
    editor.act("M.hs", before, title);
    assert_eq!(editor.text("M.hs"), after);
    editor.assert_accepted("");
}

fn editor() -> Editor {
    Editor::with_package(&[("Types.hs", TYPES), ("M.hs", "")])
}

#[track_caller]
fn assert_each(cases: &[(&str, &str, &str)]) {
    let mut editor = editor();
    for (before, title, after) in cases {
        let [before, after] =
            [before, after].map(|body| format!("module M where\nimport Types\n{body}\n"));
        assert_gives(&mut editor, &before, title, &after);
    }
}

#[test]
fn what_is_missing_is_added_even_where_its_warning_is_off() {
    assert_each(&[
        (
            "¦f Red = 1 -- stop",
            "add the missing cases",
            "f Red = 1 -- stop\nf (Amber _) = undefined\nf Green = undefined",
        ),
        (
            "f x = ¦case x of Red -> 1",
            "add the missing cases",
            "f x = case x of Red -> 1\n                Amber _ -> undefined\n                Green -> undefined",
        ),
        (
            "f :: Maybe a -> b\nf x = ¦case x of",
            "add the missing cases",
            "f :: Maybe a -> b\nf x = case x of\n  Nothing -> undefined\n  Just _ -> undefined",
        ),
        (
            "f x = ¦case x of { 'a' -> 1 }",
            "add the missing cases",
            "f x = case x of { 'a' -> 1; _ -> undefined }",
        ),
        (
            "¦instance Named Light",
            "add the missing methods",
            "instance Named Light where\n  name = undefined\n  (<+>) = undefined",
        ),
        (
            "data Box f = Box (f ())\n¦instance Hoist Box",
            "add the missing methods",
            "data Box f = Box (f ())\ninstance Hoist Box where\n  hoist _ _ = undefined",
        ),
        (
            "p = ¦Pair { left = 1 }",
            "add the missing fields",
            "p = Pair { left = 1, right = undefined }",
        ),
        (
            "p = ¦Strict { two = 1 }",
            "add the missing fields",
            "p = Strict { one = undefined, two = 1 }",
        ),
    ]);
}

#[test]
fn a_variable_is_split_into_its_cases() {
    assert_each(&[
        (
            "f :: Light -> Int\nf ¦x = 1",
            "split `x` into its cases",
            "f :: Light -> Int\nf Red = 1\nf (Amber x1) = 1\nf Green = 1",
        ),
        (
            "f :: [a] -> IO Int\nf ¦xs = do print 1\n          pure (length xs)",
            "split `xs` into its cases",
            "f :: [a] -> IO Int\nf xs@[] = do print 1\n             pure (length xs)\n\
             f xs@(xs1 : xs2) = do print 1\n                      pure (length xs)",
        ),
        (
            "f :: Tag Int -> Int\nf t = case t of\n  ¦_ -> 1",
            "split `_` into its cases",
            "f :: Tag Int -> Int\nf t = case t of\n  Number -> 1\n  Other -> 1",
        ),
    ]);
}

#[test]
fn what_is_unused_is_removed() {
    let mut editor = editor();
    for (before, title, after) in [
        (
            "module M (f) where\nf = 1\n\n-- | Old.\ng :: Int -> Int\n¦g 0 = 0\ng n = g n\n{-# INLINE g #-}\n\n-- The end.\n",
            "remove `g`",
            "module M (f) where\nf = 1\n\n-- The end.\n",
        ),
        ("module M where\nf = 1\n  where\n    ¦g = 2\n", "remove `g`", "module M where\nf = 1\n"),
        (
            "module M where\nf = let ¦g = 2\n        h = 3\n    in h\n",
            "remove `g`",
            "module M where\nf = let h = 3\n    in h\n",
        ),
        (
            "module M where\n¦import Data.List\nimport Data.Char (ord, chr) -- codes\nf = ord\n",
            "remove all unused imports",
            "module M where\nimport Data.Char (ord) -- codes\nf = ord\n",
        ),
    ] {
        assert_gives(&mut editor, before, title, after);
    }
}

#[test]
fn an_export_is_added_and_removed_in_the_list_s_style() {
    let mut editor = editor();
    let rest = " where\nf = 1\ng = 2\ndata T = T\n";
    for (before, place, title, after) in [
        (" (f)", "¦g =", "export `g`", " (f, g)"),
        ("\n  ( f -- one\n  )", "data ¦T", "export `T (..)`", "\n  ( f -- one\n  , T (..)\n  )"),
        (" (\n  f,\n  )", "¦g =", "export `g`", " (\n  f,\n  g,\n  )"),
        ("\n  ( f\n  , g\n  )", "¦f =", "stop exporting `f`", "\n  ( g\n  )"),
        ("\n  ( f -- one\n  , g\n  )", "¦g =", "stop exporting `g`", "\n  ( f -- one\n  )"),
        ("", "¦g =", "stop exporting `g`", " (f, T (..))"),
    ] {
        let before = format!("module M{before}{}", rest.replace(&place.replace('¦', ""), place));
        assert_gives(&mut editor, &before, title, &format!("module M{after}{rest}"));
    }
}

#[test]
fn a_name_is_imported_with_its_package() {
    let cabal = |name: &str, module: &str| {
        format!(
            "name: {name}\nlibrary\n  exposed-modules: {module}\n  build-depends:\n    , base\n"
        )
    };
    let mut editor = Editor::start(&[
        ("cabal.project", "packages: a b"),
        ("a/a.cabal", &cabal("a", "A")),
        ("a/A.hs", "module A where\nanswer :: Int\nanswer = 42\n"),
        ("b/b.cabal", &cabal("b", "B")),
        ("b/B.hs", "module B where\n\n-- | Sorted.\nb = sortOn negate [answer]\n"),
        ("b/New.hs", "module New where\n"),
    ]);
    editor.act("b/B.hs", "¦sortOn", "add `import Data.List (sortOn)`");
    editor.ask("references", "b/B.hs", "¦b =");
    editor.act("b/B.hs", "¦answer", "add `import A (answer)`, and `a` to `build-depends`");
    editor.act("b/New.hs", "¦module", "add `New` to `other-modules` in b.cabal");
    assert_eq!(editor.text("b/b.cabal"), cabal("b", "B") + "    , a\n  other-modules: New\n");
    editor.assert_accepted("");
}

#[cfg(unix)]
#[test]
fn only_a_formatter_that_the_user_names_is_run() {
    let mut editor = Editor::start(&[("M.hs", "module M where\nx  =  1\ny = 2\n")]);
    editor.client.folder.install("ormolu", "tr -s ' '");
    assert_eq!(editor.ask("formatting", "M.hs", ""), Value::Null);
    assert_eq!(editor.client.folder.started(), "");
    let settings = |name: &str| json!({ "settings": { "tyfam": { "formatter": name } } });
    editor.client.notify("workspace/didChangeConfiguration", settings("ormolu"));
    let edits = editor.ask("formatting", "M.hs", "");
    editor.apply_to("M.hs", edits.as_array().unwrap());
    assert_eq!(editor.text("M.hs"), "module M where\nx = 1\ny = 2\n");
    assert_eq!(editor.client.folder.started(), "ormolu --stdin-input-file\n");
    editor.client.notify("workspace/didChangeConfiguration", settings("fourmolu"));
    assert!(
        editor.request("formatting", "M.hs", "", Value::Null)["error"]
            .to_string()
            .contains("cannot be started")
    );
}
