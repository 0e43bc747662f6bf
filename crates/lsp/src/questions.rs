//! What a request asks. Only the fields that matter are read, so an unknown value elsewhere does no harm.

use lsp_server::ErrorCode;
use lsp_types::{Position, Range};
use serde_json::Value;

use crate::refusal::Refusal;

/// What a request asks about a place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum AtPlace {
    Hover,
    Definition,
    TypeDefinition,
    Implementations,
    References { with_declaration: bool },
    Highlights,
    Completion,
    SignatureHelp,
    Callable,
    IncomingCalls,
    OutgoingCalls,
    Renamable,
    Rename(String),
}

/// What a request asks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    At(Position, AtPlace),
    Symbols,
    /// The only one that is about no file.
    Search(String),
    Folds,
    Selections(Vec<Position>),
    Tokens(Option<Range>),
    Hints(Range),
    /// With the kinds that are wanted, unless all are.
    Actions(Range, Option<Vec<String>>),
    Format,
    Core,
    Expansion,
    Reduce(String),
}

pub(crate) fn text<'a>(value: &'a Value, what: &str) -> Result<&'a str, Refusal> {
    value.as_str().ok_or_else(|| Refusal::lacking(what))
}

/// A number that is out of range counts as the nearest that is not.
fn position(value: &Value) -> Result<Position, Refusal> {
    let number = |key: &str| value[key].as_f64().map(|number| number as u32);
    let both = number("line").zip(number("character"));
    both.map(|(line, character)| Position::new(line, character))
        .ok_or_else(|| Refusal::lacking("a position"))
}

pub(crate) fn range(value: &Value) -> Result<Range, Refusal> {
    let start = position(&value["start"])?;
    let end = position(&value["end"])?;
    Ok(Range::new(start.min(end), start.max(end)))
}

impl AtPlace {
    fn of(method: &str, params: &Value) -> Result<Option<AtPlace>, Refusal> {
        Ok(Some(match method {
            "textDocument/hover" => AtPlace::Hover,
            "textDocument/definition" | "textDocument/declaration" => AtPlace::Definition,
            "textDocument/typeDefinition" => AtPlace::TypeDefinition,
            "textDocument/implementation" => AtPlace::Implementations,
            "textDocument/references" => AtPlace::References {
                with_declaration: params["context"]["includeDeclaration"] != false,
            },
            "textDocument/documentHighlight" => AtPlace::Highlights,
            "textDocument/completion" => AtPlace::Completion,
            "textDocument/signatureHelp" => AtPlace::SignatureHelp,
            "textDocument/prepareCallHierarchy" => AtPlace::Callable,
            "callHierarchy/incomingCalls" => AtPlace::IncomingCalls,
            "callHierarchy/outgoingCalls" => AtPlace::OutgoingCalls,
            "textDocument/prepareRename" => AtPlace::Renamable,
            "textDocument/rename" => {
                AtPlace::Rename(text(&params["newName"], "a new name")?.to_owned())
            }
            _ => return Ok(None),
        }))
    }
}

impl Question {
    fn without_place(method: &str, params: &Value) -> Result<Question, Refusal> {
        Ok(match method {
            "textDocument/documentSymbol" => Question::Symbols,
            "workspace/symbol" => Question::Search(text(&params["query"], "a query")?.to_owned()),
            "textDocument/foldingRange" => Question::Folds,
            "textDocument/selectionRange" => {
                let positions =
                    params["positions"].as_array().ok_or_else(|| Refusal::lacking("positions"))?;
                Question::Selections(positions.iter().map(position).collect::<Result<_, _>>()?)
            }
            "textDocument/semanticTokens/full" => Question::Tokens(None),
            "textDocument/semanticTokens/range" => Question::Tokens(Some(range(&params["range"])?)),
            "textDocument/inlayHint" => Question::Hints(range(&params["range"])?),
            "textDocument/codeAction" => {
                let only = params["context"]["only"].as_array().filter(|kinds| !kinds.is_empty());
                let kinds = only.map(|kinds| {
                    kinds.iter().filter_map(Value::as_str).map(str::to_owned).collect()
                });
                Question::Actions(range(&params["range"])?, kinds)
            }
            "textDocument/formatting" => Question::Format,
            "tyfam/core" => Question::Core,
            "tyfam/expand" => Question::Expansion,
            "tyfam/reduce" => Question::Reduce(text(&params["type"], "a type")?.to_owned()),
            _ => {
                return Err(Refusal::new(
                    ErrorCode::MethodNotFound,
                    format!("there is no method `{method}`"),
                ));
            }
        })
    }

    /// What a request asks, and the URI of the file, if it is about one.
    pub(crate) fn of<'a>(
        method: &str,
        params: &'a Value,
    ) -> Result<(Question, Option<&'a str>), Refusal> {
        let (document, place) = match method.starts_with("callHierarchy/") {
            true => (&params["item"], &params["item"]["selectionRange"]["start"]),
            false => (&params["textDocument"], &params["position"]),
        };
        let question = match AtPlace::of(method, params)? {
            Some(asked) => Question::At(position(place)?, asked),
            None => Question::without_place(method, params)?,
        };
        match question {
            Question::Search(_) => Ok((question, None)),
            _ => Ok((question, Some(text(&document["uri"], "a document")?))),
        }
    }

    /// Whether its answer is about every module, and not just the file and its imports.
    pub(crate) fn needs_project(&self) -> bool {
        use AtPlace::*;
        matches!(
            self,
            Question::Search(_)
                | Question::At(_, References { .. } | Implementations | IncomingCalls | Rename(_))
        )
    }

    /// Whether its answer depends on what the file's check has found.
    pub(crate) fn needs_diagnostics(&self) -> bool {
        matches!(
            self,
            Question::Actions(..) | Question::Hints(_) | Question::Core | Question::Expansion
        )
    }
}
