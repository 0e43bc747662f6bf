//! A client that keeps its buffers, and speaks of places by the text that is there.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::client::{Client, capable, position};

/// Marks the cursor.
const CURSOR: char = '¦';

pub(crate) struct Editor {
    pub(crate) client: Client,
    /// The text of each open file.
    buffers: BTreeMap<String, String>,
}

pub(crate) fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array()
        .unwrap_or_else(|| panic!("{list}"))
        .iter()
        .map(|it| it[key].as_str().unwrap())
        .collect()
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, character] =
        ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + character
}

impl Editor {
    pub(crate) fn start(files: &[(&str, &str)]) -> Editor {
        Editor { client: Client::start(files, capable()), buffers: BTreeMap::new() }
    }

    /// One with a package of these modules, whose names are those of their files.
    pub(crate) fn with_package(modules: &[(&str, &str)]) -> Editor {
        let names = Vec::from_iter(modules.iter().map(|(name, _)| name.trim_end_matches(".hs")));
        let cabal = format!(
            "name: p\nlibrary\n  default-language: GHC2021\n  build-depends: base\n  exposed-modules: {}\n",
            names.join(" ")
        );
        Editor::start(&[modules, &[("p.cabal", &cabal)]].concat())
    }

    pub(crate) fn text(&self, name: &str) -> String {
        let saved = || std::fs::read_to_string(self.client.folder.path(name)).unwrap();
        self.buffers.get(name).cloned().unwrap_or_else(saved)
    }

    pub(crate) fn set(&mut self, name: &str, text: &str) {
        if self.buffers.insert(name.to_owned(), text.to_owned()).is_none() {
            self.client.open(name);
        }
        self.client.replace(name, text);
    }

    /// The response to a request at the `¦` of `place`, which is some text of the file.
    #[track_caller]
    pub(crate) fn request(&mut self, method: &str, name: &str, place: &str, more: Value) -> Value {
        let text = self.text(name);
        if !self.buffers.contains_key(name) {
            self.set(name, &text);
        }
        let start =
            text.find(&place.replace(CURSOR, "")).unwrap_or_else(|| panic!("no {place} in {text}"));
        let before = &text[..start + place.find(CURSOR).unwrap_or(0)];
        let at = position(
            before.matches('\n').count() as u32,
            before.rsplit('\n').next().unwrap().len() as u32,
        );
        let mut params = json!({ "textDocument": { "uri": self.client.uri(name) }, "position": at, "positions": [at], "range": { "start": at, "end": at } });
        more.as_object().into_iter().flatten().for_each(|(key, value)| params[key] = value.clone());
        self.client.request(&format!("textDocument/{method}"), params)
    }

    #[track_caller]
    pub(crate) fn ask(&mut self, method: &str, name: &str, place: &str) -> Value {
        let mut response = self.request(method, name, place, Value::Null);
        assert!(response.get("error").is_none(), "{response}");
        response["result"].take()
    }

    /// Gives a file a text with a `¦`, and asks there.
    #[track_caller]
    pub(crate) fn type_and_ask(&mut self, method: &str, name: &str, text: &str) -> Value {
        self.set(name, &text.replace(CURSOR, ""));
        self.ask(method, name, text)
    }

    fn name(&self, uri: &str) -> String {
        uri.replace(&self.client.uri(""), "")
    }

    /// `File.hs:3 text`, for a location.
    pub(crate) fn show(&self, location: &Value) -> String {
        let name = self.name(location["uri"].as_str().unwrap_or_else(|| panic!("{location}")));
        let text = self.text(&name);
        let [start, end] = ["start", "end"].map(|key| offset(&text, &location["range"][key]));
        format!(
            "{name}:{} {}",
            location["range"]["start"]["line"].as_u64().unwrap() + 1,
            &text[start..end]
        )
    }

    pub(crate) fn show_all(&self, locations: &Value) -> Vec<String> {
        locations.as_array().unwrap().iter().map(|location| self.show(location)).collect()
    }

    pub(crate) fn apply_to(&mut self, name: &str, edits: &[Value]) {
        let mut text = self.text(name);
        let bytes = |edit: &Value| {
            offset(&text, &edit["range"]["start"])..offset(&text, &edit["range"]["end"])
        };
        let mut edits = Vec::from_iter(
            edits.iter().map(|edit| (bytes(edit), edit["newText"].as_str().unwrap())),
        );
        edits.sort_by_key(|(range, _)| range.start);
        edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new));
        if name.ends_with(".hs") {
            self.set(name, &text);
        } else {
            self.client.folder.write(name, text);
        }
    }

    pub(crate) fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap_or_else(|| panic!("{edit}")) {
            self.apply_to(&self.name(uri), edits.as_array().unwrap());
        }
    }

    /// Carries out the action with this title.
    #[track_caller]
    pub(crate) fn act(&mut self, name: &str, place: &str, title: &str) {
        let offered = self.ask("codeAction", name, place);
        let position = each(&offered, "title").iter().position(|&own| own == title);
        self.apply(
            &offered[position
                .unwrap_or_else(|| panic!("no {title} in {:#?}", each(&offered, "title")))]["edit"],
        );
    }

    /// Saves every buffer, and holds that `check` accepts the project.
    #[track_caller]
    pub(crate) fn assert_accepted(&self, flags: &str) {
        self.buffers.iter().for_each(|(name, text)| self.client.folder.write(name, text));
        self.client.folder.expect(format!("check . --all-targets {flags}").trim(), 0, &[]);
    }
}
