//! Renaming.

use serde_json::json;

use crate::editor::Editor;

const HEAD: &str =
    "{-# LANGUAGE OverloadedRecordDot, PatternSynonyms, RecordWildCards #-}\nmodule M where\n";

#[track_caller]
fn rename(editor: &mut Editor, name: &str, place: &str, new: &str) -> Result<(), String> {
    let response = editor.request("rename", name, place, json!({ "newName": new }));
    if let Some(why) = response["error"]["message"].as_str() {
        return Err(why.to_owned());
    }
    editor.apply(&response["result"]);
    Ok(())
}

#[test]
fn a_rename_reaches_lists_other_modules_and_tests() {
    let cabal = "name: p\nlibrary\n  exposed-modules: A B\n  build-depends: base\n\
                 test-suite t\n  type: exitcode-stdio-1.0\n  hs-source-dirs: t\n  main-is: T.hs\n  build-depends: base, p\n";
    let files = [
        ("p.cabal", cabal),
        (
            "A.hs",
            "module A (old, T (C)) where\n-- old stays\nold :: Int\nold = 1\n{-# INLINE old #-}\ndata T = C\n",
        ),
        (
            "B.hs",
            "module B (module A, b) where\nimport A (old)\nimport qualified A as Q\nb = (old, Q.old, \\old -> old)\n",
        ),
        ("t/T.hs", "import B (old)\nmain = print old\n"),
    ];
    let mut editor = Editor::start(&files);
    assert_eq!(rename(&mut editor, "B.hs", "Q.o¦ld", "new"), Ok(()));
    for (name, text) in &files[1..] {
        let expected = text
            .replace("old", "new")
            .replace("-- new", "-- old")
            .replace("\\new -> new", "\\old -> old");
        assert_eq!(editor.text(name), expected);
    }
    editor.assert_accepted("");
}

#[test]
fn puns_wildcards_and_layout_follow() {
    let mut editor = Editor::with_package(&[("M.hs", "")]);
    let record = "data R = R { x :: Int, y :: Int }\n";
    for (before, new, after) in [
        ("f R {x} = R {x, y = ¦x}", "z", "f R {x = z} = R {x = z, y = z}"),
        ("f R {..} = R {y = ¦x, ..}", "z", "f R {x = z, ..} = R {y = z, x = z, ..}"),
        (
            "f ¦a = do print a\n         print a -- twice",
            "long",
            "f long = do print long\n            print long -- twice",
        ),
        ("f :: ¦a -> a\nf = id", "b", "f :: b -> b\nf = id"),
        (
            "a ¦+++ b = a\ninfixl 5 +++\ng = (+++) 1 2",
            "(<+>)",
            "a <+> b = a\ninfixl 5 <+>\ng = (<+>) 1 2",
        ),
        ("pattern P {¦it} = Just it\ng = it", "that", "pattern P {that} = Just that\ng = that"),
    ] {
        editor.set("M.hs", &format!("{HEAD}{record}{before}\n").replace('¦', ""));
        assert_eq!(rename(&mut editor, "M.hs", before, new), Ok(()), "{before}");
        assert_eq!(editor.text("M.hs"), format!("{HEAD}{record}{after}\n"));
        editor.assert_accepted("");
    }
    let uses = "f R {x} = x\ng R {..} = x\nh R {..} = y\ni x y = R {..}\nj :: R -> Int\nj r = r.x + x r {x = 1}\n";
    editor.set("M.hs", &format!("{HEAD}{record}{uses}"));
    assert_eq!(rename(&mut editor, "M.hs", "{ ¦x ::", "z"), Ok(()));
    let uses = "f R {z = x} = x\ng R {z = x, ..} = x\nh R {..} = y\ni x y = R {z = x, ..}\nj :: R -> Int\nj r = r.z + z r {z = 1}\n";
    assert_eq!(editor.text("M.hs"), format!("{HEAD}{}{uses}", record.replace('x', "z")));
    editor.assert_accepted("");
}

#[test]
fn a_clash_or_a_capture_is_refused_with_its_reason() {
    let user = "module User where\nimport M\nmine = 1\nuse = mine\n";
    let mut editor = Editor::with_package(&[("M.hs", ""), ("User.hs", user)]);
    for (text, new, why) in [
        ("¦f = 1\ng = 2", "g", "`g` would clash with another name at M.hs:4"),
        ("¦f = 1\ng = f", "map", "`map` would clash"),
        ("¦f = 1", "mine", "`mine` would clash with another name at User.hs:4"),
        ("f ¦x = \\y -> x + y", "y", "the `x` at M.hs:3 would be captured by another `y`"),
        ("f ¦x = negate x", "negate", "the renamed `x` would capture the `negate` at M.hs:3"),
        ("¦f = 1\ng y = f", "y", "the `f` at M.hs:4 would be captured"),
        ("data R = R { r :: Int }\nf ¦x = R {..}", "r", "would capture"),
        ("f :: ¦a -> b -> a\nf = const", "b", "capture"),
        ("¦f = 1", "F", "must be a word that starts with a small letter"),
        ("¦f = 1", "case", "is no keyword"),
        ("f = ¦negate 1", "minus", "outside the project"),
    ] {
        editor.set("M.hs", &format!("{HEAD}{text}\n").replace('¦', ""));
        let refusal = rename(&mut editor, "M.hs", text, new).unwrap_err();
        assert!(refusal.contains(why), "{text}: {refusal}");
    }
    assert!(editor.request("prepareRename", "M.hs", "¦negate", json!({})).get("error").is_some());
    assert_eq!(editor.ask("prepareRename", "M.hs", "¦f =")["end"]["character"], 1);
}
