//! Diagnostics, hover, navigation, completion and code actions.

use serde_json::{Value, json};

use crate::client::{Client, capable, position};

const BASE: &str = "module Base where
data Tag a where
  Number :: Tag Int
type family Elem c
type instance Elem [e] = e
first :: [e] -> Elem [e]
first = head
size :: Tag a -> a -> Int
size Number n = n
stuck :: c -> Elem c -> Elem c
stuck _ e = e
";
const TOP: &str = "module Top where\nimport Base\nimport qualified Data.List as L\nuse :: Bool\nuse = first [True]\ntwice fire = [fire, fire]\n";

/// Two packages, of which `Top`'s depends on `Base`'s. Both files are open.
fn project() -> Client {
    let package = |name, rest| {
        format!(
            "name: {name}\nlibrary\n  default-extensions: GADTs, TypeFamilies\n  build-depends: base{rest}\n"
        )
    };
    let (low, high) = (
        package("low", "\n  exposed-modules: Base"),
        package("high", ", low\n  exposed-modules: Top"),
    );
    let files = [
        ("cabal.project", "packages: low high"),
        ("low/low.cabal", &low),
        ("low/Base.hs", BASE),
        ("high/high.cabal", &high),
        ("high/Top.hs", TOP),
    ];
    let mut client = Client::start(&files, capable());
    client.open("low/Base.hs");
    client
}

fn hover(client: &mut Client, name: &str, line: u32, character: u32) -> String {
    let response = client.ask("hover", name, line, character);
    response["result"]["contents"]["value"]
        .as_str()
        .unwrap_or_else(|| panic!("{response}"))
        .to_owned()
}

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|it| it[key].as_str().unwrap()).collect()
}

#[test]
fn an_unsaved_edit_reaches_the_modules_above_and_closing_undoes_it() {
    let mut client = project();
    client.await_codes("low/Base.hs", &[]);
    client.replace(
        "low/Base.hs",
        &BASE.replace("[e] -> Elem [e]\nfirst = head", "[e] -> Int\nfirst = length"),
    );
    let shown = client.await_codes("high/Top.hs", &["type-mismatch"]);
    assert_eq!(shown[0]["range"]["start"], position(4, 6));
    assert!(
        each(&shown[0]["relatedInformation"], "message")
            .iter()
            .any(|it| it.contains("signature of `use`"))
    );
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("low/Base.hs") } }),
    );
    client.await_codes("high/Top.hs", &[]);
}

#[test]
fn changes_on_disk_are_picked_up() {
    let mut client = project();
    client.await_codes("low/Base.hs", &[]);
    client.folder.write("high/Top.hs", format!("{TOP}wrong = absent\n"));
    client.await_codes("high/Top.hs", &["not-in-scope"]);
    client.folder.write("low/low.cabal", "name: low\nlibrary\n  exposed-modules: Base Gone\n");
    client.await_codes("low/low.cabal", &["cabal"]);
}

#[test]
fn hover_shows_instantiations_kinds_normal_forms_and_equalities() {
    let mut client = project();
    client.open("high/Top.hs");
    for (name, line, character, pieces) in [
        ("high/Top.hs", 4, 7, &["first :: [Bool] ->", "[e] -> Elem [e]", "From `Base`"][..]),
        ("low/Base.hs", 7, 9, &["Tag :: Type -> Type"]),
        ("low/Base.hs", 5, 20, &["Reduces to\n```haskell\ne\n"]),
        ("low/Base.hs", 8, 16, &["n :: ", "Equalities in scope", "a ~ Int"]),
        ("low/Base.hs", 10, 12, &["e :: Elem c", "Stuck: "]),
    ] {
        let shown = hover(&mut client, name, line, character);
        assert!(pieces.iter().all(|it| shown.contains(it)), "{shown}");
    }
}

#[test]
fn a_half_typed_declaration_costs_only_itself() {
    let mut client = project();
    client.open("high/Top.hs");
    client.await_codes("high/Top.hs", &[]);
    for half in ["more x = case x of { (", "data Half = Half Int |", "instance Show (Tag a where"] {
        client.replace("low/Base.hs", &format!("{BASE}{half}\n"));
        assert!(hover(&mut client, "low/Base.hs", 6, 9).contains("head :: "), "{half}");
        assert!(hover(&mut client, "high/Top.hs", 4, 7).contains("first :: [Bool] ->"), "{half}");
        client.await_codes("low/Base.hs", &["syntax"]);
    }
}

#[test]
fn a_half_typed_type_leaves_an_importer_only_its_own_errors() {
    let mut client = project();
    client.replace("low/Base.hs", &format!("{BASE}data Half = Half Int |\n"));
    client
        .folder
        .write("high/Top.hs", format!("{TOP}half :: Half\nhalf = Half 1\nwrong = not 'a'\n"));
    client.await_codes("high/Top.hs", &["type-mismatch"]);
}

#[test]
fn definitions_and_references_cross_packages() {
    let mut client = project();
    let places = |client: &Client, all: &Value| {
        let place = |it: &Value| {
            format!(
                "{}:{}",
                it["uri"].as_str().unwrap().replace(&client.uri(""), ""),
                it["range"]["start"]["line"]
            )
        };
        all.as_array()
            .map_or_else(|| vec![place(all)], |all| all.iter().map(place).collect())
            .join(" ")
    };
    let found = client.ask("references", "low/Base.hs", 6, 0);
    assert_eq!(places(&client, &found["result"]), "high/Top.hs:4 low/Base.hs:5 low/Base.hs:6");
    client.open("high/Top.hs");
    for (line, character, expected) in
        [(4, 7, "low/Base.hs:6"), (1, 8, "low/Base.hs:0"), (5, 15, "high/Top.hs:5")]
    {
        let found = client.ask("definition", "high/Top.hs", line, character);
        assert_eq!(places(&client, &found["result"]), expected);
    }
    assert_eq!(
        client.ask("references", "high/Top.hs", 5, 15)["result"].as_array().unwrap().len(),
        3
    );
}

#[test]
fn symbols_nest_and_cover_their_signatures() {
    let outline = project().ask("documentSymbol", "low/Base.hs", 0, 0)["result"].take();
    assert_eq!(each(&outline, "name"), ["Tag", "Elem", "first", "size", "stuck"]);
    assert_eq!(each(&outline[0]["children"], "name"), ["Number"]);
    assert_eq!(outline[2]["range"], json!({ "start": position(5, 0), "end": position(6, 12) }));
}

#[test]
fn completion_offers_what_is_in_scope_with_types() {
    let mut client = project();
    client.open("high/Top.hs");
    let offered = client.ask("completion", "high/Top.hs", 5, 17)["result"].take();
    assert_eq!(each(&offered["items"], "label")[..2], ["fire", "first"]);
    assert_eq!(offered["items"][1]["detail"], "[e] -> Elem [e]");
    client.replace("high/Top.hs", &format!("{TOP}more = (L.sortO\n"));
    assert_eq!(
        each(&client.ask("completion", "high/Top.hs", 6, 15)["result"]["items"], "label"),
        ["sortOn"]
    );
}

#[test]
fn each_action_s_edit_leaves_no_error() {
    let mut client = project();
    client.open("high/Top.hs");
    client.replace("high/Top.hs", &TOP.replace("first", "frist"));
    client.await_codes("high/Top.hs", &["not-in-scope"]);
    for (line, title) in
        [(4, "did you mean `first`?"), (5, "add the signature `twice :: a -> [a]`")]
    {
        let offered = client.ask("codeAction", "high/Top.hs", line, 0)["result"].take();
        assert_eq!(each(&offered, "title")[0], title);
        let edit = &offered[0]["edit"]["changes"][client.uri("high/Top.hs")][0];
        client.change("high/Top.hs", json!({ "range": edit["range"], "text": edit["newText"] }));
    }
    client.await_codes("high/Top.hs", &[]);
    assert!(!client.ask("codeAction", "high/Top.hs", 6, 0).to_string().contains("signature"));
}

#[test]
fn positions_are_in_the_client_s_encoding() {
    for (offered, character) in
        [(json!(null), 11), (json!(["utf-8"]), 13), (json!(["utf-32", "utf-8"]), 10)]
    {
        let files = [("M.hs", "module M where\nx = (\"𝔸\", y)\n")];
        let mut client =
            Client::start(&files, json!({ "general": { "positionEncodings": offered } }));
        client.open("M.hs");
        let range = client.await_codes("M.hs", &["not-in-scope"])[0]["range"].take();
        assert_eq!(range["start"], position(1, character));
        client.change("M.hs", json!({ "range": range, "text": "()" }));
        client.await_codes("M.hs", &[]);
    }
}

#[cfg(unix)]
#[test]
fn no_code_of_the_project_runs() {
    let mut client = Client::start(&[("M.hs", "{-# OPTIONS_GHC -F -pgmF filter #-}\n")], json!({}));
    client.folder.install("filter", "");
    client.open("M.hs");
    client.await_codes("M.hs", &["unsupported-feature"]);
    assert_eq!(client.folder.started(), "");
}
