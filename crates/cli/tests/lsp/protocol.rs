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
    assert_eq!(code(&client.ask("hover", "Closed.hs", 0, 0)), -32602);
    assert_eq!(code(&client.ask("hover", "M.hs", u32::MAX, 0)), -32602);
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
