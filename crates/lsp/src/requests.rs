//! The requests that have not been answered, and when each can be.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, RequestId};
use serde_json::{Value, json};
use tyfam_ide::Document;

use crate::answers::{self, Offered, RequestContext};
use crate::formatter;
use crate::mailbox::{Order, Revision};
use crate::outbox::Outbox;
use crate::project::Project;
use crate::questions::{AtPlace, Question};
use crate::refusal::{Answer, BUG, Refusal};
use crate::results::Readiness;

/// How long a request waits for a changed import to be checked. After that it is answered from the
/// import's last interface.
const GRACE: Duration = Duration::from_millis(250);

/// What a request waits for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Awaited {
    /// A check. After this time, a provisional answer is good enough.
    Check(Instant),
    /// A check of all components, which was asked for at this revision.
    AllTargets(Revision),
    Formatter,
}

pub(crate) struct Waiting {
    pub(crate) id: RequestId,
    /// The real path of its file, if it is about one.
    pub(crate) path: Option<PathBuf>,
    question: Question,
    awaited: Awaited,
}

/// What a formatter is to do for a request.
pub(crate) struct Formatting {
    pub(crate) id: RequestId,
    pub(crate) program: PathBuf,
    pub(crate) path: PathBuf,
    pub(crate) text: String,
}

/// What has come of accepting a request.
pub(crate) enum Accepted {
    /// There is nothing to say.
    Answered,
    Waiting,
    /// It waits for this.
    Formatting(Formatting),
}

#[derive(Default)]
pub(crate) struct Requests {
    waiting: Vec<Waiting>,
    offered: Offered,
}

fn without_panic<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    let panicked = |_| Err(Refusal::new(ErrorCode::InternalError, format!("{BUG}: it panicked")));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(panicked)
}

impl Waiting {
    fn readiness(&self, project: &Project) -> Readiness {
        let document = self.path.as_ref().and_then(|path| project.documents.at(path));
        match self.awaited {
            Awaited::Check(_) => {
                project.results.readiness(&self.question, document, project.revision)
            }
            Awaited::AllTargets(asked) => {
                let checked = project
                    .results
                    .all_targets
                    .as_ref()
                    .filter(|checked| checked.revision >= asked);
                if checked.is_some() { Readiness::Final } else { Readiness::None }
            }
            Awaited::Formatter => Readiness::None,
        }
    }

    /// When it will be answered, even if nothing else happens.
    fn deadline(&self, project: &Project) -> Option<Instant> {
        match (self.awaited, self.readiness(project)) {
            (Awaited::Check(deadline), Readiness::Provisional) => Some(deadline),
            _ => None,
        }
    }
}

impl Requests {
    pub(crate) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    pub(crate) fn deadline(&self, project: &Project) -> Option<Instant> {
        self.waiting.iter().filter_map(|waiting| waiting.deadline(project)).min()
    }

    /// Forgets the last completions, whose entities mean nothing to a new engine.
    pub(crate) fn forget_offers(&mut self) {
        self.offered.entities.clear();
    }

    pub(crate) fn accept(
        &mut self,
        id: RequestId,
        method: &str,
        params: &Value,
        project: &mut Project,
    ) -> Result<Accepted, Refusal> {
        let (question, uri) = Question::of(method, params)?;
        let path = uri.map(|uri| project.visit(uri));
        match path {
            Some(None) => return Ok(Accepted::Answered),
            Some(Some(_)) => {}
            None => project.take_in_folders(),
        }
        let awaited = if question == Question::Format {
            Awaited::Formatter
        } else {
            Awaited::Check(Instant::now() + GRACE)
        };
        let waiting = Waiting { id, path: path.flatten(), question, awaited };
        let mut accepted = Accepted::Waiting;
        if let Some(document) = waiting.path.as_ref().and_then(|path| project.documents.at(path)) {
            let path = document.path.clone();
            // A file whose text is new is first in line anyway.
            let is_in_line = project.results.checked.revision < document.revision;
            if awaited == Awaited::Formatter {
                let Some(program) = project.settings.formatter.clone() else {
                    return Ok(Accepted::Answered);
                };
                let text = document
                    .text()
                    .map(str::to_owned)
                    .or_else(|| std::fs::read_to_string(&path).ok());
                let text =
                    text.ok_or_else(|| Refusal::failure("the file cannot be read".to_owned()))?;
                accepted = Accepted::Formatting(Formatting {
                    id: waiting.id.clone(),
                    program,
                    path,
                    text,
                });
            } else if waiting.readiness(project) != Readiness::Final
                && !is_in_line
                && !waiting.question.needs_project()
            {
                match project.runs_code() {
                    true => project.mailbox.send(Order::Attend(path)),
                    false => project.mailbox.send_urgently(Order::Attend(path)),
                }
            }
        }
        self.waiting.push(waiting);
        Ok(accepted)
    }

    /// Answers a request for formatting, unless it has been cancelled or outdated.
    pub(crate) fn finish_formatting(
        &mut self,
        Formatting { id, text, .. }: &Formatting,
        result: Result<String, String>,
        project: &Project,
        outbox: &mut Outbox<'_>,
    ) -> io::Result<()> {
        if self.waiting.extract_if(.., |waiting| waiting.id == *id).next().is_none() {
            return Ok(());
        }
        let edits = result
            .map(|formatted| json!(formatter::edits(text, &formatted, project.client.encoding)));
        outbox.respond(id, edits.map_err(Refusal::failure))
    }

    /// Adds its documentation to one of the last completions.
    pub(crate) fn resolve(&self, mut item: Value, project: &Project) -> Answer {
        let rank = item["data"][1].as_u64().filter(|_| item["data"][0] == self.offered.serial);
        let entity = rank.and_then(|rank| *self.offered.entities.get(rank as usize)?);
        let checked = &project.results.checked;
        without_panic(|| {
            if let Some((entity, &file)) = entity.zip(checked.files.get(&self.offered.path)) {
                Document::with(&checked.snapshot, file, |document| {
                    answers::resolve(&mut item, entity, document, &project.client)
                });
            }
            Ok(item)
        })
    }

    /// `None` if it turns out to need all components, and the snapshot lacks some or is outdated.
    fn answer(
        &mut self,
        waiting: &Waiting,
        path: &Path,
        project: &mut Project,
    ) -> Result<Option<Value>, Refusal> {
        let has_all_targets = matches!(waiting.awaited, Awaited::AllTargets(_));
        let results = &project.results;
        let checked =
            results.all_targets.as_ref().filter(|_| has_all_targets).unwrap_or(&results.checked);
        if has_all_targets && checked.revision != project.revision {
            return Ok(None);
        }
        let is_partial = checked.is_partial && !has_all_targets;
        let Some(&file) = checked.files.get(path) else { return Ok(Some(Value::Null)) };
        let snapshot = checked.snapshot.clone();
        let diagnostics = match project.documents.at(path) {
            Some(document) if waiting.question.needs_diagnostics() => {
                results.diagnostics(document).to_vec()
            }
            _ => Vec::new(),
        };
        let (places, dependencies) = project.split(&snapshot);
        let Some(own) = places.file(file) else { return Ok(Some(Value::Null)) };
        let offered = &mut self.offered;
        let path = path.to_owned();
        let mut context = RequestContext {
            places: &places,
            file: &own,
            path,
            diagnostics: &diagnostics,
            dependencies,
            offered,
        };
        let answer = Document::with(&snapshot, file, |document| match &waiting.question {
            Question::At(position, AtPlace::Rename(_))
                if is_partial && document.is_global(own.ruler.offset(*position)) =>
            {
                Ok(None)
            }
            question => context.answer(question, document).map(Some),
        });
        answer.unwrap_or(Ok(Some(Value::Null)))
    }

    pub(crate) fn answer_ready(
        &mut self,
        project: &mut Project,
        outbox: &mut Outbox<'_>,
    ) -> io::Result<()> {
        for waiting in std::mem::take(&mut self.waiting) {
            let is_due =
                waiting.deadline(project).is_some_and(|deadline| deadline <= Instant::now());
            if !is_due && waiting.readiness(project) != Readiness::Final {
                self.waiting.push(waiting);
                continue;
            }
            let answer = without_panic(|| match (&waiting.question, &waiting.path) {
                (Question::Search(query), _) => Ok(Some(answers::search(
                    query,
                    &project.places(&project.results.checked.snapshot),
                ))),
                (_, Some(path)) => self.answer(&waiting, path, project),
                (_, None) => Ok(Some(Value::Null)),
            });
            match answer.transpose() {
                Some(answer) => outbox.respond(&waiting.id, answer)?,
                None => {
                    project.mailbox.send(Order::TakeInAllTargets);
                    self.waiting.push(Waiting {
                        awaited: Awaited::AllTargets(project.revision),
                        ..waiting
                    });
                }
            }
        }
        project.results.all_targets = None;
        Ok(())
    }

    /// Gives an error to each waiting request that `is_meant` holds of.
    pub(crate) fn refuse(
        &mut self,
        is_meant: impl Fn(&Waiting) -> bool,
        code: ErrorCode,
        why: &str,
        outbox: &mut Outbox<'_>,
    ) -> io::Result<()> {
        let mut refused = self.waiting.extract_if(.., |waiting| is_meant(waiting));
        refused.try_for_each(|waiting| outbox.respond(&waiting.id, Err(Refusal::new(code, why))))
    }
}
