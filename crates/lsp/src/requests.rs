//! Answering a request about a file.

use lsp_server::{ErrorCode, Request};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, GotoDefinition, HoverRequest, References,
    Request as _,
};
use lsp_types::{
    ClientCapabilities, CodeActionParams, CodeActionProviderCapability, CompletionOptions,
    DocumentSymbolParams, HoverProviderCapability, MarkupKind, OneOf, Position, Range,
    ReferenceParams, ServerCapabilities, TextDocumentPositionParams, TextDocumentSyncCapability,
    TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use serde_json::{Value, from_value, json};
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_ide::{Document, Markup};

use crate::answers;
use crate::places::Places;
use crate::positions::Encoding;

/// Why a request has no answer.
pub(crate) struct Refusal {
    pub(crate) code: ErrorCode,
    pub(crate) why: String,
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        Refusal::new(ErrorCode::InvalidParams, error)
    }
}

impl Refusal {
    pub(crate) fn new(code: ErrorCode, why: impl ToString) -> Refusal {
        Refusal { code, why: why.to_string() }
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

/// What a request asks about a file.
#[derive(Clone, Copy)]
pub(crate) enum Question {
    Hover(Position),
    Definition(Position),
    Completion(Position),
    References {
        position: Position,
        with_declaration: bool,
    },
    Symbols,
    /// `None` if the client wants only kinds of action that the server does not have.
    Actions(Option<Range>),
}

/// What one request is answered with.
pub(crate) struct RequestContext<'a> {
    pub(crate) uri: &'a Uri,
    pub(crate) places: Places<'a>,
    pub(crate) client: &'a ClientCapabilities,
    /// The last diagnostics of the file.
    pub(crate) diagnostics: &'a [Diagnostic],
}

impl Question {
    /// What a request asks, and of which file.
    pub(crate) fn of(Request { method, params, .. }: Request) -> Result<(Uri, Question), Refusal> {
        let at = |place: TextDocumentPositionParams, question: fn(Position) -> Question| {
            (place.text_document.uri, question(place.position))
        };
        Ok(match &*method {
            HoverRequest::METHOD => at(from_value(params)?, Question::Hover),
            GotoDefinition::METHOD => at(from_value(params)?, Question::Definition),
            Completion::METHOD => at(from_value(params)?, Question::Completion),
            References::METHOD => {
                let ReferenceParams { text_document_position: place, context, .. } =
                    from_value(params)?;
                let with_declaration = context.include_declaration;
                let question = Question::References { position: place.position, with_declaration };
                (place.text_document.uri, question)
            }
            DocumentSymbolRequest::METHOD => {
                (from_value::<DocumentSymbolParams>(params)?.text_document.uri, Question::Symbols)
            }
            CodeActionRequest::METHOD => {
                let CodeActionParams { text_document, range, context, .. } = from_value(params)?;
                let takes_fixes = context.only.is_none_or(|kinds| {
                    kinds.iter().any(|kind| ["", "quickfix"].contains(&kind.as_str()))
                });
                (text_document.uri, Question::Actions(takes_fixes.then_some(range)))
            }
            _ => {
                let why = format!("there is no method `{method}`");
                return Err(Refusal::new(ErrorCode::MethodNotFound, why));
            }
        })
    }

    /// Whether its answer is about every module, and not just the file and its imports.
    pub(crate) fn needs_project(self) -> bool {
        matches!(self, Question::References { .. })
    }
}

impl RequestContext<'_> {
    pub(crate) fn answer(&self, question: Question, document: &mut Document<'_>) -> Answer {
        let places = self.places;
        let client = self.client.text_document.as_ref();
        let source = document.source;
        let offset = |position: Position| {
            let why = "the position is past the end of the file";
            places
                .encoding
                .offset(source, position)
                .ok_or(Refusal::new(ErrorCode::InvalidParams, why))
        };
        Ok(match question {
            Question::Hover(position) => {
                let formats =
                    client.and_then(|client| client.hover.as_ref()?.content_format.as_ref());
                let kind =
                    formats.and_then(|all| all.first().cloned()).unwrap_or(MarkupKind::Markdown);
                let markup =
                    if kind == MarkupKind::PlainText { Markup::Plain } else { Markup::Markdown };
                let hover = document.hover(offset(position)?, markup);
                json!(hover.map(|hover| answers::hover(hover, kind, places)))
            }
            Question::Definition(position) => {
                json!(document.definition(offset(position)?).and_then(|span| places.location(span)))
            }
            Question::Completion(position) => {
                let found = document.completions(offset(position)?);
                json!(found.and_then(|found| answers::completions(found, places)))
            }
            Question::References { position, with_declaration } => {
                let spans = document.references(offset(position)?, with_declaration);
                json!(spans.map(|spans| answers::locations(spans, places)))
            }
            Question::Symbols => {
                let tree = document.outline().map(|outline| answers::symbols(outline, places));
                let symbols = client.and_then(|client| client.document_symbol.as_ref());
                match symbols.and_then(|symbols| symbols.hierarchical_document_symbol_support) {
                    Some(true) => json!(tree),
                    _ => json!(tree.map(|tree| answers::flatten(tree, self.uri, None))),
                }
            }
            Question::Actions(None) => json!([]),
            Question::Actions(Some(range)) => {
                let end = offset(range.end).unwrap_or(source.text.len() as u32);
                let selected = Span::new(document.file, offset(range.start)?, end);
                let actions = document.actions(selected, self.diagnostics).into_iter();
                json!(Vec::from_iter(actions.filter_map(|action| answers::action(action, places))))
            }
        })
    }
}
