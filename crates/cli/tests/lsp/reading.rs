//! Documentation, navigation and the structure of a file.

use serde_json::{Value, json};

use crate::editor::{Editor, each};

const SHAPES: &str = "-- | Plane /figures/.
module Shapes where

-- | A figure, such as a 'Circle'.
data Shape = Circle { radius :: Double } | Square Double

class Sized a where
  -- | How much it @holds@.
  size :: a -> Double

instance Sized Shape where
  size = area

-- | The area.
--
-- >>> area (Square 2)
-- 4.0
area :: Shape -> Double
area (Circle r) = pi * square r
area (Square s) = square s

square :: Double -> Double
square x = x * x
";
const USE: &str = "module Use where
import Data.Maybe (fromMaybe)
import Shapes

instance Sized Bool where
  size _ = 1

total :: Maybe Shape -> Double
total given = size shape + area shape
  where
    shape = fromMaybe (Square 1) given
";

fn editor() -> Editor {
    Editor::with_package(&[("Shapes.hs", SHAPES), ("Use.hs", USE)])
}

#[track_caller]
fn assert_has(text: &Value, pieces: &[&str]) {
    let text = text.as_str().unwrap_or_else(|| panic!("{text}"));
    assert!(pieces.iter().all(|piece| text.contains(piece)), "{text}");
}

#[test]
fn hover_gives_documentation_declarations_and_origins() {
    let mut editor = editor();
    for (place, pieces) in [
        (
            "ar¦ea shape",
            &["area :: Shape -> Double", "The area.", "```haskell\n>>> area", "From `Shapes`"][..],
        ),
        (
            "Maybe Sh¦ape",
            &["data Shape = Circle { radius :: Double } | Square Double", "such as a `Circle`"],
        ),
        ("instance Si¦zed", &["class Sized a where\n  size :: a -> Double"]),
        (
            "si¦ze shape",
            &["Declared as\n```haskell\nsize :: Sized a => a -> Double", "How much it `holds`."],
        ),
        (
            "May¦be Shape",
            &["data Maybe a\n  = Nothing\n  | Just a", "in `base", "through `Prelude`"],
        ),
        ("import Sha¦pes", &["module Shapes", "Plane *figures*."]),
    ] {
        assert_has(&editor.ask("hover", "Use.hs", place)["contents"]["value"], pieces);
    }
}

#[test]
fn a_half_typed_module_keeps_its_names_and_types() {
    let mut editor = editor();
    for (half, pieces) in [
        ("more :: Shape -> Double\nmore figure = negate (2 * area fig¦ure + ", ["figure :: Shape"]),
        ("more (Circle r) = do\n  let twice = [2 * ¦r, \n  if twice", ["r :: Double"]),
        ("more figure = figure `ma¦x", ["max :: "]),
        ("data More = More (Maybe Sh¦ape", ["data Shape"]),
        ("instance Sh¦ow (Maybe", ["class Show"]),
        ("instance Sho Shape\nmore = ar¦ea", ["area :: Shape -> Double"]),
    ] {
        let shown = editor.type_and_ask("hover", "Use.hs", &format!("{USE}{half}"));
        assert_has(&shown["contents"]["value"], &pieces);
    }
    for import in ["import Data.Li", "import Data.List (so", "import"] {
        editor.set("Use.hs", &USE.replace("import Shapes", &format!("import Shapes\n{import}")));
        assert_has(
            &editor.ask("hover", "Use.hs", "¦shape = ")["contents"]["value"],
            &["shape :: Shape"],
        );
    }
}

#[test]
fn a_definition_in_a_dependency_is_in_a_read_only_file() {
    let mut editor = editor();
    for (place, line) in [
        ("= from¦Maybe", "fromMaybe :: a -> Maybe a -> a"),
        (":: May¦be", "data Maybe a"),
        ("¦+ area", "  (+) :: a -> a -> a"),
    ] {
        let found = editor.ask("definition", "Use.hs", place);
        let uri = found["uri"].as_str().unwrap();
        let path = uri.replace("file://", "").replace("%20%C3%A9", " é");
        assert!(std::fs::metadata(&path).unwrap().permissions().readonly());
        let text = std::fs::read_to_string(&path).unwrap();
        assert_eq!(
            text.lines().nth(found["range"]["start"]["line"].as_u64().unwrap() as usize),
            Some(line)
        );
        let item = json!({ "uri": uri, "languageId": "haskell", "version": 0, "text": text });
        editor.client.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }
    editor.ask("references", "Use.hs", "¦total");
    assert!(editor.client.shown.values().all(Vec::is_empty), "{:#?}", editor.client.shown);
}

#[test]
fn types_instances_references_and_highlights_are_found() {
    let mut editor = editor();
    for (method, place, expected) in [
        ("typeDefinition", "total gi¦ven", &["Shapes.hs:5 Shape"][..]),
        ("implementation", "instance Si¦zed", &["Shapes.hs:11 Sized Shape", "Use.hs:5 Sized Bool"]),
        ("implementation", "si¦ze shape", &["Shapes.hs:12 size", "Use.hs:6 size"]),
        (
            "references",
            "(Squ¦are 1)",
            &["Shapes.hs:5 Square", "Shapes.hs:20 Square", "Use.hs:11 Square"],
        ),
    ] {
        let found = editor.ask(method, "Use.hs", place);
        assert_eq!(editor.show_all(&found), expected);
    }
    let highlights = editor.ask("documentHighlight", "Use.hs", "size sh¦ape");
    let kinds = Vec::from_iter(highlights.as_array().unwrap().iter().map(|it| it["kind"].clone()));
    assert_eq!(kinds, [2, 2, 3]);
}

#[test]
fn symbols_are_searched_for_before_any_file_is_open() {
    let mut editor = editor();
    let found =
        editor.client.request("workspace/symbol", json!({ "query": "sq" }))["result"].take();
    assert_eq!(each(&found, "name"), ["Square", "square"]);
    assert_eq!(editor.show(&found[1]["location"]), "Shapes.hs:23 square");
}

#[test]
fn calls_are_followed_both_ways() {
    let mut editor = editor();
    let item = editor.ask("prepareCallHierarchy", "Use.hs", "ar¦ea shape")[0].take();
    let mut follow = |direction: &str, role: &str| {
        let calls = editor
            .client
            .request(&format!("callHierarchy/{direction}Calls"), json!({ "item": item }));
        let call = |it: &Value| {
            format!(
                "{} {}",
                it[role]["name"].as_str().unwrap(),
                it["fromRanges"].as_array().unwrap().len()
            )
        };
        let mut all = Vec::from_iter(calls["result"].as_array().unwrap().iter().map(call));
        all.sort();
        all
    };
    assert_eq!(follow("incoming", "from"), ["size 1", "total 1"]);
    assert_eq!(follow("outgoing", "to"), ["Circle 1", "Square 1", "square 2"]);
}

#[test]
fn names_are_coloured_and_blocks_fold_and_select() {
    let mut editor = editor();
    editor.set(
        "Use.hs",
        "module Use where\nimport qualified Shapes as S\nf :: a -> S.Shape\nf x = S.Square 1\n",
    );
    let data = editor.ask("semanticTokens/full", "Use.hs", "")["data"].take();
    let types =
        Vec::from_iter(data.as_array().unwrap().chunks(5).map(|token| token[3].as_u64().unwrap()));
    assert_eq!(types, [0, 0, 0, 5, 3, 0, 1, 5, 8, 0, 4]);

    let folds = editor.ask("foldingRange", "Shapes.hs", "");
    let lines = |fold: &Value| ["startLine", "endLine"].map(|key| fold[key].as_u64().unwrap() + 1);
    assert_eq!(
        Vec::from_iter(folds.as_array().unwrap().iter().map(lines)),
        [[7, 9], [11, 12], [14, 17], [19, 20]]
    );

    let selection = editor.ask("selectionRange", "Shapes.hs", "pi * squ¦are r")[0].take();
    let chain = std::iter::successors(Some(&selection), |it| it.get("parent")).take(3);
    let shown = chain.map(|it| {
        editor.show(&json!({ "uri": editor.client.uri("Shapes.hs"), "range": it["range"] }))
    });
    assert_eq!(
        Vec::from_iter(shown),
        ["Shapes.hs:19 square", "Shapes.hs:19 square r", "Shapes.hs:19 pi * square r"]
    );
}

#[test]
fn a_module_shows_its_core_and_reduces_a_type() {
    let text = "{-# LANGUAGE TypeFamilies #-}\nmodule M where\ntype family F a where F Int = Bool\nx = 'a'\n";
    let mut editor = Editor::start(&[("M.hs", text)]);
    let document = json!({ "uri": editor.client.uri("M.hs") });
    let mut ask = |method: &str, ty: &str| {
        editor.client.request(method, json!({ "textDocument": document, "type": ty }))
    };
    assert_has(&ask("tyfam/core", "")["result"], &["def x : Char"]);
    assert_has(&ask("tyfam/expand", "")["result"], &["x = 'a'"]);
    assert_eq!(ask("tyfam/reduce", "[F Int]")["result"], "[Bool]");
    assert_has(&ask("tyfam/reduce", "G")["error"]["message"], &["`G` is not in scope"]);
}

#[test]
fn a_splice_that_has_not_run_costs_only_what_it_makes() {
    let text = "{-# LANGUAGE TemplateHaskell #-}\nmodule M where\ndata P = P { _age :: Int }\npure []\n\
                instance Show Made\nolder :: P -> Int\nolder person = _age person + made\n";
    let mut editor = Editor::start(&[("M.hs", text)]);
    assert_has(&editor.ask("hover", "M.hs", "_age per¦son")["contents"]["value"], &["person :: P"]);
    let found = editor.ask("definition", "M.hs", "= _a¦ge");
    assert_eq!(editor.show(&found), "M.hs:3 _age");
}
