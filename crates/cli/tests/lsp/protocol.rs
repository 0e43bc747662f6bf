//! Starting, ending, and bad input.

use serde_json::{Value, json};

use crate::client::{Client, position};
use crate::support::Folder;

const FILES: [(&str, &str); 1] = [("M.hs", "module M where\nx = 'a'\n")];

fn code(response: &Value) -> i64 {
    response["error"]["code"].as_i64().unwrap_or_else(|| panic!("{response}"))
}

#[test]
fn it_ends_when_it_is_told_to_or_its_client_goes() {
    let mut client = Client::spawn(Folder::with(&FILES));
    assert_eq!(code(&client.request("shutdown", Value::Null)), -32002);
    client.request("initialize", json!({ "capabilities": {} }));
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(code(&client.ask("hover", "M.hs", 0, 0)), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));

    let mut client = Client::start(&FILES, json!({}));
    client.send("Content-Length: 50\r\n\r\n{");
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn bad_input_gets_an_error_and_the_server_goes_on() {
    let mut client = Client::start(&FILES, json!({}));
    client.open("M.hs");
    for (body, expected) in [
        ("{oops", -32700),
        (&"[".repeat(100_000), -32700),
        ("[1]", -32600),
        (r#"{"id": 9, "method": 1}"#, -32600),
    ] {
        client.send_body(body);
        assert_eq!(code(&client.response()), expected);
    }
    for headers in ["Content-Length: many\r\n\r\n", "Content-Length: 99999999999999\r\n\r\n{}"] {
        client.send(headers);
        assert_eq!(code(&client.response()), -32700);
    }
    client.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    client.notify("no/such/thing", json!({}));
    assert_eq!(code(&client.request("no/such/thing", json!({}))), -32601);
    assert_eq!(code(&client.request("textDocument/hover", json!({}))), -32602);
    assert_eq!(client.ask("hover", "Absent.hs", 0, 0).get("result"), Some(&Value::Null));
    assert_eq!(client.ask("hover", "M.hs", u32::MAX, 0).get("result"), Some(&Value::Null));
    assert_eq!(client.ask("hover", "M.hs", 1, u32::MAX).get("result"), Some(&Value::Null));
    client.change(
        "M.hs",
        json!({ "range": { "start": position(70, 0), "end": position(60, 9) }, "text": "y = z" }),
    );
    client.await_codes("M.hs", &["not-in-scope"]);
}

#[test]
fn a_buffer_needs_no_file() {
    let mut client = Client::start(&[], json!({}));
    for uri in ["untitled:Untitled-1".to_owned(), client.uri("absent/New.hs")] {
        let item =
            json!({ "uri": uri, "languageId": "haskell", "version": 1, "text": "main = absent" });
        client.notify("textDocument/didOpen", json!({ "textDocument": item }));
        client.await_codes(&uri.replace(&client.uri(""), ""), &["not-in-scope"]);
    }
}

#[test]
fn no_answer_is_about_text_that_has_been_replaced() {
    let mut client = Client::start(&FILES, json!({}));
    client.open("M.hs");
    for (value, ty) in [("True", "Bool"), ("()", "()"), ("'b'", "Char")] {
        client.replace("M.hs", "module M where\nx = absent\n");
        client.replace("M.hs", &format!("module M where\nx = {value}\n"));
        let shown = client.ask("hover", "M.hs", 1, 0);
        assert!(shown.to_string().contains(&format!("x :: {ty}")), "{shown}");
    }
}

const BROKEN: [(&str, &str); 3] = [
    ("[c++]/p.cabal", "name: p\nlibrary\n  exposed-modules: A B\n  build-depends: base\n"),
    ("[c++]/A.hs", "module A where\nimport B\ny = x\n"),
    ("[c++]/B.hs", "module B where\nx :: Int\nx = True\n"),
];

fn initialize(files: &[(&str, &str)], params: impl FnOnce(&Client) -> Value) -> Client {
    let mut client = Client::spawn(Folder::with(files));
    let params = params(&client);
    assert!(client.request("initialize", params).get("result").is_some());
    client.notify("initialized", json!({}));
    client
}

#[cfg(unix)]
#[test]
fn files_are_named_as_the_client_names_its_folder() {
    let mut client = initialize(&BROKEN, |client| {
        std::os::unix::fs::symlink(client.folder.path("[c++]"), client.folder.path("[link]"))
            .unwrap();
        json!({ "capabilities": {}, "rootUri": client.uri("[link]") })
    });
    client.open("[link]/A.hs");
    client.await_codes("[link]/B.hs", &["type-mismatch"]);
    assert_eq!(
        client.ask("definition", "[link]/A.hs", 2, 4)["result"]["uri"],
        client.uri("[link]/B.hs")
    );
    // Under another spelling, the errors move there.
    let item = json!({ "uri": client.uri("%5blink%5d/B.hs"), "languageId": "haskell", "version": 0, "text": BROKEN[2].1 });
    client.notify("textDocument/didOpen", json!({ "textDocument": item }));
    client.await_codes("%5blink%5d/B.hs", &["type-mismatch"]);
    assert!(client.shown["[link]/B.hs"].is_empty());
}

#[test]
fn a_client_gets_only_what_it_takes() {
    let unknown = json!({ "textDocument": { "hover": { "contentFormat": ["asciidoc", "plaintext"] } }, "workspace": { "applyEdit": true, "symbol": 7 } });
    let mut client =
        Client::start(&[("M.hs", "module M where\ndata T = T\nx = T\ny :: T\ny = 'a'\n")], unknown);
    assert_eq!(client.ask("documentSymbol", "M.hs", 0, 0)["result"][0]["kind"], 5);
    client.open("M.hs");
    assert_eq!(client.ask("hover", "M.hs", 2, 0)["result"]["contents"]["value"], "x :: T\n");
    assert!(client.await_codes("M.hs", &["type-mismatch"])[0].get("relatedInformation").is_none());
    let command = client.ask("codeAction", "M.hs", 2, 0)["result"][0].take();
    assert!(command.get("edit").is_none() && client.told.is_empty());
    client.request("workspace/executeCommand", command);
    assert!(client.told[0]["params"]["edit"].to_string().contains("x :: T"));
}

#[test]
fn half_a_surrogate_pair_keeps_the_texts_in_step() {
    let mut client = Client::start(&FILES, json!({}));
    client.open("M.hs");
    let change = json!({ "range": { "start": position(1, 0), "end": position(1, 0) }, "text": "{- HALF -}y = z\n" });
    let params = json!({ "textDocument": { "uri": client.uri("M.hs"), "version": 1 }, "contentChanges": [change] });
    let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params });
    client.send_body(&message.to_string().replace("HALF -}", r"\ud83d -}\n"));
    assert_eq!(client.await_codes("M.hs", &["not-in-scope"])[0]["range"]["start"], position(2, 4));
}

#[cfg(unix)]
#[test]
fn it_ends_with_its_parent() {
    let mut parent = std::process::Command::new("sleep").arg("60").spawn().unwrap();
    let mut client =
        initialize(&FILES, |_| json!({ "capabilities": {}, "processId": parent.id() }));
    let input = client.server.stdin.take();
    let _ = (parent.kill(), parent.wait());
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
    drop(input);
}

#[test]
fn settings_come_from_the_client_and_work_is_reported() {
    let cabal = "name: p\nlibrary\n  exposed-modules: M\n  build-depends: base\n\
                 executable e\n  main-is: E.hs\n  build-depends: base\n";
    let capabilities =
        json!({ "workspace": { "configuration": true }, "window": { "workDoneProgress": true } });
    let mut client =
        Client::start(&[FILES[0], ("p.cabal", cabal), ("E.hs", "main = absent\n")], capabilities);
    client.settings = json!({ "allTargets": true, "ghc": 7 });
    client.open("M.hs");
    client.await_codes("E.hs", &["not-in-scope"]);
    while !client.told.iter().any(|told| told["params"]["value"]["kind"] == "end") {
        client.receive();
    }
    assert!(client.told.iter().any(|told| told["params"]["value"]["kind"] == "begin"));
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "tyfam": { "allTargets": false } } }),
    );
    client.await_codes("E.hs", &[]);
}

#[test]
fn folders_come_and_go() {
    let files = [
        ("one/A.hs", "module A where\nfoundA = ()\n"),
        ("two/B.hs", "module B where\nfoundB = ()\n"),
    ];
    let folder = |client: &Client, name: &str| json!([{ "uri": client.uri(name), "name": name }]);
    let mut client = initialize(
        &files,
        |client| json!({ "capabilities": {}, "workspaceFolders": folder(client, "one") }),
    );
    for (added, removed, expected) in
        [("two", "none", &["foundA", "foundB"][..]), ("none", "one", &["foundB"])]
    {
        let event = json!({ "added": folder(&client, added), "removed": folder(&client, removed) });
        client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
        let found = client.request("workspace/symbol", json!({ "query": "found" }));
        assert_eq!(crate::editor::each(&found["result"], "name"), expected);
    }
}

#[test]
fn what_appears_later_is_noticed() {
    let mut client = Client::start(
        &[
            ("package.yaml", "name: p\ndependencies: [base]\nlibrary:\n  source-dirs: src\n"),
            (
                "src/A.hs",
                "{-# LANGUAGE CPP #-}\nmodule A where\n#include \"config.h\"\na :: T\na = absent\n",
            ),
        ],
        json!({}),
    );
    client.open("src/A.hs");
    client.ask("references", "src/A.hs", 0, 0);
    client.folder.write("src/config.h", "#define T Int\n");
    client.await_codes("src/A.hs", &["not-in-scope"]);
    std::fs::create_dir(client.folder.path("src/New")).unwrap();
    client.replace("src/A.hs", "module A where\n");
    client.await_codes("src/A.hs", &[]);
    client.ask("references", "src/A.hs", 0, 0);
    client.folder.write("src/New/B.hs", "module New.B where\nb = absent\n");
    client.await_codes("src/New/B.hs", &["not-in-scope"]);
}
