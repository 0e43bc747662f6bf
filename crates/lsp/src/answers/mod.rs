//! The answers to an editor's questions, in the protocol's terms.

// Each module uses only those above it.
mod kinds;

mod reading;
mod tokens;
mod writing;

use std::path::PathBuf;

use lsp_types::Range;
use serde_json::{Value, json};
use tyfam_diagnostics::{Diagnostic, Severity, Span};
use tyfam_hir::DefId;
use tyfam_ide::Document;

pub(crate) use self::reading::search;
pub(crate) use self::tokens::legend;
pub(crate) use self::writing::{APPLY_EDIT, resolve};
use crate::dependencies::Dependencies;
use crate::places::{File, Places};
use crate::questions::{AtPlace, Question};
use crate::refusal::{Answer, Refusal};

/// The last completions, whose documentation the client asks for one by one.
#[derive(Default)]
pub(crate) struct Offered {
    /// Tells them from earlier ones.
    pub(crate) serial: u64,
    /// The real path of their file.
    pub(crate) path: PathBuf,
    pub(crate) entities: Vec<Option<DefId>>,
}

/// What one request about a file is answered with.
pub(crate) struct RequestContext<'a> {
    pub(crate) places: &'a Places<'a>,
    pub(crate) file: &'a File<'a>,
    pub(crate) path: PathBuf,
    /// The last diagnostics of the file.
    pub(crate) diagnostics: &'a [Diagnostic],
    pub(crate) dependencies: &'a mut Dependencies,
    pub(crate) offered: &'a mut Offered,
}

impl RequestContext<'_> {
    fn answer_at(&mut self, offset: u32, asked: &AtPlace, document: &mut Document<'_>) -> Answer {
        let places = self.places;
        Ok(match asked {
            AtPlace::Hover => reading::hover(document, offset, places),
            AtPlace::Definition => {
                let place = document.definition(offset);
                json!(place.and_then(|place| reading::location(
                    place,
                    document,
                    places,
                    self.dependencies
                )))
            }
            AtPlace::TypeDefinition => {
                let found = document.type_definitions(offset).into_iter();
                found
                    .filter_map(|place| {
                        reading::location(place, document, places, self.dependencies)
                    })
                    .collect()
            }
            AtPlace::Implementations => places.locations(document.implementations(offset)),
            AtPlace::References { with_declaration } => document
                .references(offset, *with_declaration)
                .map_or(Value::Null, |spans| places.locations(spans)),
            AtPlace::Highlights => reading::highlights(document, offset, self.file),
            AtPlace::Completion => {
                let Some(found) = document.completions(offset) else { return Ok(Value::Null) };
                let entities = found.items.iter().map(|item| item.entity).collect();
                *self.offered =
                    Offered { serial: self.offered.serial + 1, path: self.path.clone(), entities };
                writing::completions(found, self.offered.serial, places, self.file)
            }
            AtPlace::SignatureHelp => writing::signature_help(document, offset, places),
            AtPlace::Callable => {
                let found = document
                    .callable_at(offset)
                    .and_then(|found| reading::callable(&found, places));
                json!(found.map(|item| [item]))
            }
            AtPlace::IncomingCalls => {
                reading::calls(document.incoming_calls(offset), "from", places)
            }
            AtPlace::OutgoingCalls => reading::calls(document.outgoing_calls(offset), "to", places),
            AtPlace::Renamable => {
                json!(self.file.ruler.range(document.renamable(offset).map_err(Refusal::failure)?))
            }
            AtPlace::Rename(new) => json!(
                places.workspace_edit(&document.rename(offset, new).map_err(Refusal::failure)?)
            ),
        })
    }

    pub(crate) fn answer(&mut self, question: &Question, document: &mut Document<'_>) -> Answer {
        let places = self.places;
        let ruler = self.file.ruler;
        let file = document.file;
        let span =
            |range: &Range| Span::new(file, ruler.offset(range.start), ruler.offset(range.end));
        let shown =
            |text: Result<String, String>| text.map(Value::String).map_err(Refusal::failure);
        Ok(match question {
            Question::At(position, asked) => {
                return self.answer_at(ruler.offset(*position), asked, document);
            }
            Question::Symbols => reading::outline(document, places, self.file),
            Question::Folds => reading::folds(document, places, self.file),
            Question::Selections(positions) => positions
                .iter()
                .map(|&position| reading::selection(document, ruler.offset(position), self.file))
                .collect(),
            Question::Tokens(range) => {
                tokens::tokens(document, range.as_ref().map(span), places.client, self.file)
            }
            Question::Hints(range) => {
                let errors =
                    self.diagnostics.iter().filter(|found| found.severity == Severity::Error);
                let hints =
                    document.hints(span(range), &Vec::from_iter(errors.map(|error| error.span)));
                writing::hints(hints, places, self.file)
            }
            Question::Actions(range, only) => {
                writing::actions(document, span(range), only.as_deref(), self.diagnostics, places)
            }
            Question::Core => return shown(places.snapshot.core(file)),
            Question::Expansion => return shown(places.snapshot.expansion(file)),
            Question::Reduce(ty) => return shown(places.snapshot.reduce(file, ty)),
            // Neither needs a module.
            Question::Search(_) | Question::Format => Value::Null,
        })
    }
}
