//! Running one splice: its questions, their answers, and what it gives.

use tyfam_digest::Digest;

use crate::scene::{Refusal, Scene};
use crate::stand_ins::ModuleFile;
use crate::value::Value;

/// Why a runner can go no further with a splice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Breakdown {
    /// The splice has run for this many seconds, which is the limit.
    TooSlow(u64),
    /// Its tree has more than this many MiB, which is the limit.
    TooLarge(u64),
    /// The process has ended.
    Ended,
    /// The check was cancelled.
    Cancelled,
    /// GHC cannot be started or spoken to, for this reason.
    Unavailable(String),
}

/// The runner in a live GHC, or a recording of one. After a breakdown, the next call starts afresh.
pub trait Runner {
    /// Has GHC compile these modules, in place of any earlier ones. Those that fail are left out.
    fn load(&mut self, modules: &[ModuleFile]) -> Result<(), Breakdown>;

    /// Starts a job, which is the name of a loaded value.
    fn start(&mut self, job: &str) -> Result<(), Breakdown>;

    /// The job's next line, or `None` once it has ended.
    fn receive(&mut self) -> Result<Option<String>, Breakdown>;

    /// Replies to that line.
    fn reply(&mut self, line: &str) -> Result<(), Breakdown>;

    /// The end of what GHC and the splices have printed since the last load.
    fn log(&mut self) -> String;
}

/// A question that a splice asked, and the digest of the answer that it got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exchange {
    /// The question, as the runner wrote it.
    pub question: String,
    /// The digest.
    pub answer: Digest,
}

impl Exchange {
    /// Whether the splice would get the same answer in `scene`.
    pub fn holds(&self, scene: &Scene<'_>) -> bool {
        Value::read(&self.question).is_some_and(|question| {
            scene.answer_digest(&question, &scene.answer(&question)) == self.answer
        })
    }
}

/// What a splice gave, and what that depended on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expansion {
    /// Its tree.
    pub tree: Value,
    /// The declarations that it added to the top level.
    pub added: Value,
    /// What it warned of.
    pub warnings: Vec<String>,
    /// Its questions, each once.
    pub exchanges: Vec<Exchange>,
    /// The files that it declared that it reads.
    pub files: Vec<String>,
    /// Whether it did `IO`, or shared state with other splices.
    pub is_impure: bool,
    /// Whether it left something to run at the module's end.
    pub has_finalizers: bool,
}

/// What came of running a splice.
#[derive(Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It gave a tree.
    Expanded(Box<Expansion>),
    /// It failed, with these messages.
    Failed(Vec<String>),
    /// It asked for this, which only GHC knows.
    Unanswerable(String),
    /// GHC could not compile it with stand-ins, and said this.
    NotCompiled(String),
    /// It was stopped before it did `IO`.
    Postponed,
    /// The runner broke down.
    Broken(Breakdown),
}

/// How to run a splice.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// Its job, which has been loaded.
    pub job: &'a str,
    /// What the numbers of its fresh names follow.
    pub seed: u64,
    /// False if it is run ahead of its turn, so that it must have no effects.
    pub may_do_io: bool,
}

/// The reply that ends a splice, and one that only lets it go on.
const STOP: &str = "Stop";
const GO_ON: &str = "(Right First)";

/// The messages among a splice's reports that are errors, or those that are warnings.
fn messages(reports: &Value, are_errors: bool) -> Vec<String> {
    let wanted = reports.items().iter().filter_map(|report| match report.fields() {
        [is_error, message] if (is_error.tag() == "True") == are_errors => {
            Some(message.text().to_owned())
        }
        _ => None,
    });
    wanted.collect()
}

struct Conversation<'a> {
    scene: &'a Scene<'a>,
    request: Request<'a>,
    expansion: Expansion,
    /// The first that is known stands.
    outcome: Option<Outcome>,
}

/// Runs a splice, and answers its questions from `scene`.
pub fn run(runner: &mut dyn Runner, scene: &Scene<'_>, request: Request<'_>) -> Outcome {
    let expansion = Expansion {
        tree: Value::first(),
        added: Value::first(),
        warnings: Vec::new(),
        exchanges: Vec::new(),
        files: Vec::new(),
        is_impure: false,
        has_finalizers: false,
    };
    let mut conversation = Conversation { scene, request, expansion, outcome: None };
    let mut converse = || {
        runner.start(request.job)?;
        while let Some(line) = runner.receive()? {
            runner.reply(&conversation.follow(line))?;
        }
        Ok(())
    };
    match converse() {
        Ok(()) => conversation.outcome.unwrap_or_else(|| Outcome::NotCompiled(runner.log())),
        Err(breakdown) => Outcome::Broken(breakdown),
    }
}

impl Conversation<'_> {
    fn end(&mut self, outcome: Outcome) -> String {
        self.outcome.get_or_insert(outcome);
        STOP.to_owned()
    }

    /// Takes in one line, and gives the reply.
    fn follow(&mut self, line: String) -> String {
        let Some(message) = Value::read(&line) else {
            return self
                .end(Outcome::Failed(vec!["its tree is malformed, or nests too deep".to_owned()]));
        };
        match message.view() {
            ("Seed", []) => return self.request.seed.to_string(),
            ("QuotedText", []) => {
                let span =
                    self.scene.splice.and_then(|splice| splice.quoted_text).unwrap_or_default();
                let text = &self.scene.source.text[span.start as usize..span.end as usize];
                return Value::node("Right", [text.into()]).to_string();
            }
            ("Io", []) if !self.request.may_do_io => return self.end(Outcome::Postponed),
            ("Io", []) => self.expansion.is_impure = true,
            ("Finalizer", []) => self.expansion.has_finalizers = true,
            ("DependentFile", [path]) => self.expansion.files.push(path.text().to_owned()),
            ("Unevaluated", [why]) => {
                return self.end(Outcome::Failed(vec![why.text().to_owned()]));
            }
            ("Failed", [reports]) => return self.end(Outcome::Failed(messages(reports, true))),
            ("Done", [_, _, reports]) if !messages(reports, true).is_empty() => {
                return self.end(Outcome::Failed(messages(reports, true)));
            }
            ("Done", [tree, added, reports]) => {
                let warnings = messages(reports, false);
                let expansion = Expansion {
                    tree: tree.clone(),
                    added: added.clone(),
                    warnings,
                    ..self.expansion.clone()
                };
                return self.end(Outcome::Expanded(expansion.into()));
            }
            _ => return self.ask(&message, line),
        }
        GO_ON.to_owned()
    }

    fn ask(&mut self, question: &Value, line: String) -> String {
        let answer = self.scene.answer(question);
        let exchange =
            Exchange { question: line, answer: self.scene.answer_digest(question, &answer) };
        if !self.expansion.exchanges.contains(&exchange) {
            self.expansion.exchanges.push(exchange);
        }
        match answer {
            Ok(value) => Value::node("Right", [value]).to_string(),
            Err(Refusal::Wrong(why)) => Value::node("Left", [Value::Text(why)]).to_string(),
            Err(Refusal::Unknown(what)) => self.end(Outcome::Unanswerable(what)),
        }
    }
}
