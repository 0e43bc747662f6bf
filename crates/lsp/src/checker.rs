//! The thread that owns the engine. It checks the file that was last edited, and then the project.

use std::collections::{BTreeMap, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tyfam_diagnostics::FileId;
use tyfam_engine::{Ending, Findings, Goal, Snapshot};
use tyfam_host::{Change, Input, Interrupt, Options, Reach, Watcher, Workspace};

use crate::inputs::Inputs;
use crate::mailbox::{Delivery, Mailbox, Order, Revision};

/// Results are written to the cache once nothing has happened for this long.
const IDLE: Duration = Duration::from_secs(2);
const FOREVER: Duration = Duration::from_secs(3600);

/// What a check was of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The open file with this real path, and all that it imports.
    File(PathBuf),
    Project,
}

/// The project after a check.
#[derive(Default)]
pub(crate) struct Checked {
    pub(crate) revision: Revision,
    pub(crate) snapshot: Snapshot,
    /// The module of each open file that has one, by its real path.
    pub(crate) files: BTreeMap<PathBuf, FileId>,
}

/// What a check has found.
pub(crate) struct Update {
    pub(crate) checked: Checked,
    pub(crate) scope: Scope,
    pub(crate) findings: Findings,
}

/// How much of the project around the open files has been planned.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Coverage {
    /// An open file may be missing.
    Outdated,
    /// Each open file is there, with what it imports.
    Files,
    Projects,
}

pub(crate) struct Checker {
    workspace: Workspace,
    watcher: Watcher,
    mailbox: Mailbox,
    inputs: Inputs,
    coverage: Coverage,
    /// The files whose new text has had no diagnostics yet, the most urgent first.
    urgent: VecDeque<PathBuf>,
    is_project_due: bool,
    is_unsaved: bool,
}

impl Checker {
    pub(crate) fn new(options: Options, mailbox: Mailbox) -> Checker {
        let for_watcher = mailbox.clone();
        Checker {
            workspace: Workspace::lasting(options),
            watcher: Watcher::new(move |change| for_watcher.send(Order::Disk(change))),
            mailbox,
            inputs: Inputs::default(),
            coverage: Coverage::Outdated,
            urgent: VecDeque::new(),
            is_project_due: false,
            is_unsaved: false,
        }
    }

    /// Works until it is told to stop. `report` gets each check that came to its end.
    pub(crate) fn run(mut self, report: impl Fn(Update)) {
        loop {
            let patience = match self.next_scope() {
                Some(_) => Duration::ZERO,
                None if self.is_unsaved => IDLE,
                None => FOREVER,
            };
            let Delivery { orders, revision, interrupt } = self.mailbox.receive(patience);
            for order in orders {
                if let Order::Stop = order {
                    return self.workspace.close();
                }
                self.follow(order);
            }
            let Some(scope) = self.next_scope() else {
                self.workspace.engine().save();
                self.is_unsaved = false;
                continue;
            };
            self.is_unsaved = true;
            let found = catch_unwind(AssertUnwindSafe(|| self.check(&scope, &interrupt)));
            let Some(findings) = found.unwrap_or_else(|_| Some(self.recover())) else { continue };
            match scope {
                Scope::File(_) => _ = self.urgent.pop_front(),
                Scope::Project => self.is_project_due = false,
            }
            let is_whole = scope == Scope::Project;
            report(Update { checked: self.checked(revision), scope, findings });
            // A change in a folder that was not watched yet may have gone unseen.
            if is_whole && self.watcher.follow(&self.workspace.take_unwatched()) {
                self.mailbox.send(Order::Disk(Change::Unknown));
            }
        }
    }

    fn next_scope(&self) -> Option<Scope> {
        let file = self.urgent.front().cloned().map(Scope::File);
        file.or(self.is_project_due.then_some(Scope::Project))
    }

    fn follow(&mut self, order: Order) {
        match order {
            Order::Folders(folders) => self.inputs.folders = folders,
            Order::Buffer(path, text) => {
                let is_open = text.is_some();
                let was_open = self.inputs.open.contains(&path);
                if is_open != was_open && !self.inputs.is_covered(&path, &self.workspace) {
                    self.coverage = Coverage::Outdated;
                }
                self.workspace.set_buffer(&path, text);
                if is_open {
                    self.inputs.open.insert(path.clone());
                    self.attend(path);
                } else {
                    self.inputs.open.remove(&path);
                    self.urgent.retain(|other| *other != path);
                }
                self.is_project_due = true;
            }
            Order::Disk(change) => {
                self.workspace.notice(&change);
                self.is_project_due = true;
            }
            Order::Attend(path) if self.inputs.open.contains(&path) => self.attend(path),
            Order::Attend(_) | Order::Stop => {}
        }
    }

    fn attend(&mut self, path: PathBuf) {
        self.urgent.retain(|other| *other != path);
        self.urgent.push_front(path);
    }

    /// Plans as much as `scope` needs. The first file gets its answer before the rest of its project is
    /// read. Later ones do not, since leaving modules out of the graph would drop their results.
    fn plan(&mut self, scope: &Scope, interrupt: &Interrupt) {
        if self.coverage == Coverage::Outdated {
            let is_first = self.workspace.engine().modules().graph().order().is_empty();
            let inputs = self.inputs.with_loose_folders(&self.workspace);
            self.workspace
                .set_inputs(inputs, if is_first { Reach::Imports } else { Reach::Projects });
            self.coverage = Coverage::Files;
        }
        self.workspace.update(Some(interrupt));
        if *scope == Scope::Project && self.coverage == Coverage::Files {
            let inputs = self.inputs.with_loose_folders(&self.workspace);
            if !self.workspace.has_inputs(inputs.iter().map(Input::path), Reach::Projects) {
                self.workspace.set_inputs(inputs, Reach::Projects);
            }
            self.coverage = Coverage::Projects;
        }
    }

    /// `None` if it was interrupted.
    fn check(&mut self, scope: &Scope, interrupt: &Interrupt) -> Option<Findings> {
        self.plan(scope, interrupt);
        let files = match scope {
            Scope::File(path) => Some(self.workspace.files_at(path)),
            Scope::Project => None,
        };
        let goal = files.as_deref().map_or(Goal::Project, Goal::Files);
        let ending = self.workspace.check(goal, Some(interrupt));
        let engine = self.workspace.engine_mut();
        engine.take_answers();
        if ending == Ending::Cancelled {
            return None;
        }
        let snapshot = engine.snapshot();
        let mut findings = engine.findings(goal);
        findings.settle(|file| snapshot.source(file));
        Some(findings)
    }

    /// After a panic outside any one module's check, the next change starts from the disk.
    fn recover(&mut self) -> Findings {
        self.workspace.notice(&Change::Unknown);
        Findings { bugs: vec!["it panicked".to_owned()], ..Findings::default() }
    }

    fn checked(&self, revision: Revision) -> Checked {
        let module = |path: &Path| Some((path.to_owned(), *self.workspace.files_at(path).first()?));
        let files = self.inputs.open.iter().filter_map(|path| module(path)).collect();
        Checked { revision, snapshot: self.workspace.engine().snapshot(), files }
    }
}
