//! Answering a request about a file.

use lsp_server::{ErrorCode, Request};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, GotoDefinition, HoverRequest, References,
    Request as _,
};
use lsp_types::{
    ClientCapabilities, CodeActionParams, CodeActionProviderCapability, CompletionOptions,
    DocumentSymbol, DocumentSymbolParams, HoverProviderCapability, Location, MarkupKind, OneOf,
    Position, ReferenceParams, ServerCapabilities, TextDocumentPositionParams,
    TextDocumentSyncCapability, TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use serde_json::{Value, from_value, json};
use tyfam_diagnostics::Span;
use tyfam_driver::{Interrupt, Reach};

use crate::places::Places;
use crate::positions::Encoding;
use crate::project::Project;
use crate::question::Question;
use crate::{actions, completion, hover, navigation, symbols};

/// Why a request has no answer.
pub(crate) struct Refusal(pub(crate) ErrorCode, pub(crate) String);

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        Refusal(ErrorCode::InvalidParams, error.to_string())
    }
}

impl Refusal {
    pub(crate) fn stale() -> Refusal {
        Refusal(ErrorCode::ContentModified, "the text has changed since".to_owned())
    }
}

pub(crate) type Answer = Result<Value, Refusal>;

pub(crate) fn capabilities(encoding: Encoding) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(lsp_types::TextDocumentSyncSaveOptions::Supported(true)),
        ..TextDocumentSyncOptions::default()
    };
    let completion = CompletionOptions {
        trigger_characters: Some(vec![".".to_owned()]),
        ..CompletionOptions::default()
    };
    ServerCapabilities {
        position_encoding: Some(encoding.kind()),
        text_document_sync: Some(TextDocumentSyncCapability::Options(sync)),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        completion_provider: Some(completion),
        code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
        ..ServerCapabilities::default()
    }
}

/// What one request is answered with.
pub(crate) struct Desk<'a> {
    pub(crate) project: &'a mut Project,
    pub(crate) places: Places<'a>,
    pub(crate) client: &'a ClientCapabilities,
    pub(crate) interrupt: &'a Interrupt,
}

fn offset(question: &Question<'_>, position: Position) -> Result<u32, Refusal> {
    let offset = question.places.encoding.offset(question.source, position);
    offset.ok_or_else(|| {
        Refusal(ErrorCode::InvalidParams, "the position is past the end of the file".to_owned())
    })
}

/// For a client that takes no tree of symbols.
fn flatten(symbols: Vec<DocumentSymbol>, uri: &Uri, container: Option<&str>) -> Vec<Value> {
    let each = symbols.into_iter().flat_map(|it| {
        let location = Location::new(uri.clone(), it.range);
        let own = json!({ "name": it.name, "kind": it.kind, "location": location, "containerName": container });
        [own].into_iter().chain(flatten(it.children.unwrap_or_default(), uri, Some(&it.name)))
    });
    each.collect()
}

impl Desk<'_> {
    pub(crate) fn answer(mut self, Request { method, params, .. }: Request) -> Answer {
        let client = self.client.text_document.as_ref();
        match &*method {
            HoverRequest::METHOD => {
                let formats = client.and_then(|it| it.hover.as_ref()?.content_format.as_ref());
                let kind =
                    formats.and_then(|it| it.first().cloned()).unwrap_or(MarkupKind::Markdown);
                self.at(from_value(params)?, Reach::Imports, |it, at| {
                    json!(hover::hover(it, at, kind))
                })
            }
            GotoDefinition::METHOD => self.at(from_value(params)?, Reach::Imports, |it, at| {
                json!(navigation::definition(it, at))
            }),
            Completion::METHOD => self.at(from_value(params)?, Reach::Imports, |it, at| {
                json!(completion::complete(it, at))
            }),
            References::METHOD => {
                let ReferenceParams { text_document_position: place, context, .. } =
                    from_value(params)?;
                self.at(place, Reach::Projects, |it, at| {
                    json!(navigation::references(it, at, context.include_declaration))
                })
            }
            DocumentSymbolRequest::METHOD => {
                let uri = from_value::<DocumentSymbolParams>(params)?.text_document.uri;
                let takes_tree = client.and_then(|it| {
                    it.document_symbol.as_ref()?.hierarchical_document_symbol_support
                });
                self.about(&uri, Reach::Imports, |it| {
                    let outline = symbols::outline(it);
                    Ok(if takes_tree == Some(true) {
                        json!(outline)
                    } else {
                        json!(outline.map(|it| flatten(it, &uri, None)))
                    })
                })
            }
            CodeActionRequest::METHOD => {
                let CodeActionParams { text_document, range, context, .. } = from_value(params)?;
                if context.only.is_some_and(|kinds| {
                    kinds.iter().all(|it| !["", "quickfix"].contains(&it.as_str()))
                }) {
                    return Ok(json!([]));
                }
                self.about(&text_document.uri, Reach::Imports, |it| {
                    let end = offset(it, range.end).unwrap_or(it.source.text.len() as u32);
                    let selected = Span::new(it.file, offset(it, range.start)?, end);
                    Ok(json!(actions::actions(it, selected)))
                })
            }
            _ => Err(Refusal(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }
    }

    fn at(
        &mut self,
        place: TextDocumentPositionParams,
        reach: Reach,
        answer: impl FnOnce(&mut Question<'_>, u32) -> Value,
    ) -> Answer {
        self.about(&place.text_document.uri, reach, |question| {
            let offset = offset(question, place.position)?;
            Ok(answer(question, offset))
        })
    }

    fn about(
        &mut self,
        uri: &Uri,
        reach: Reach,
        answer: impl FnOnce(&mut Question<'_>) -> Answer,
    ) -> Answer {
        let closed = || {
            Refusal(
                ErrorCode::InvalidParams,
                format!("{} is not an open Haskell file", uri.as_str()),
            )
        };
        let document = self.places.documents.get(uri).ok_or_else(closed)?;
        let run = match reach {
            Reach::Imports => self.project.check_one(document, self.interrupt),
            Reach::Projects => self.project.check_all(self.places, self.interrupt),
        };
        let question = run.ok_or_else(Refusal::stale)?.question(&document.path, self.places);
        question.map_or(Ok(Value::Null), |mut it| answer(&mut it))
    }
}
