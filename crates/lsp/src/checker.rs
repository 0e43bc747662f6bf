//! The thread that owns the engine. It checks the file that was last edited, and then the project.

use std::collections::{BTreeMap, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tyfam_diagnostics::FileId;
use tyfam_engine::{Ending, Findings, Goal, Snapshot};
use tyfam_host::{Change, Input, Interrupt, Options, Reach, Watcher, Workspace};

use crate::inputs::Inputs;
use crate::mailbox::{Contents, Delivery, Mailbox, Order, Revision};

/// Results are written to the cache once nothing has happened for this long.
const IDLE: Duration = Duration::from_secs(2);
const FOREVER: Duration = Duration::from_secs(3600);

/// What a check was of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The open file with this real path, and all that it imports.
    File(PathBuf),
    Project,
    /// The project with all its components, apart from the lasting engine. Its findings are not shown.
    AllTargets,
}

/// The project after a check.
#[derive(Default)]
pub(crate) struct Checked {
    pub(crate) revision: Revision,
    pub(crate) snapshot: Snapshot,
    /// The module of each open file that has one, by its real path.
    pub(crate) files: BTreeMap<PathBuf, FileId>,
    /// Whether the project of an open file has components that the snapshot lacks.
    pub(crate) is_partial: bool,
}

/// What the checking thread says.
pub(crate) enum Report {
    /// It has work again.
    Started,
    Checked(Box<Update>),
}

/// What a check has found.
pub(crate) struct Update {
    pub(crate) checked: Checked,
    pub(crate) scope: Scope,
    pub(crate) findings: Findings,
    /// Whether no more work is waiting.
    pub(crate) is_last: bool,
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
    are_all_targets_due: bool,
    is_unsaved: bool,
    /// Whether it has said that it has started, and has not checked the project since.
    is_busy: bool,
    /// The open files that have no contents but those on disk.
    visited: Vec<PathBuf>,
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
            are_all_targets_due: false,
            is_unsaved: false,
            is_busy: false,
            visited: Vec::new(),
        }
    }

    /// Works until it is told to stop. `report` gets each check that came to its end.
    pub(crate) fn run(mut self, report: impl Fn(Report)) {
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
            if !std::mem::replace(&mut self.is_busy, true) {
                report(Report::Started);
            }
            let found = catch_unwind(AssertUnwindSafe(|| self.check(&scope, revision, &interrupt)));
            let Some((checked, findings)) = found.unwrap_or_else(|_| Some(self.recover(revision)))
            else {
                continue;
            };
            match scope {
                Scope::File(_) => _ = self.urgent.pop_front(),
                Scope::Project => self.is_project_due = false,
                Scope::AllTargets => self.are_all_targets_due = false,
            }
            let is_whole = scope == Scope::Project;
            self.is_busy = self.next_scope().is_some();
            report(Report::Checked(
                Update { checked, scope, findings, is_last: !self.is_busy }.into(),
            ));
            // A change in a folder that was not watched yet may have gone unseen.
            if is_whole && self.watcher.follow(&self.workspace.take_unwatched()) {
                self.mailbox.send(Order::Disk(Change::Unknown));
            }
        }
    }

    fn next_scope(&self) -> Option<Scope> {
        match self.urgent.front() {
            Some(file) => Some(Scope::File(file.clone())),
            None if self.is_project_due => Some(Scope::Project),
            None => self.are_all_targets_due.then_some(Scope::AllTargets),
        }
    }

    fn follow(&mut self, order: Order) {
        match order {
            Order::Folders(folders) => {
                self.inputs.folders = folders;
                self.outdate_plan();
            }
            Order::TakeInFolders => {
                self.inputs.takes_in_folders = true;
                self.outdate_plan();
            }
            Order::TakeInAllTargets => self.are_all_targets_due = true,
            Order::Options(options) => {
                std::mem::replace(&mut self.workspace, Workspace::lasting(*options))
                    .close_and_free();
                self.outdate_plan();
            }
            Order::Buffer(path, contents) => self.set_contents(path, contents),
            Order::Disk(change) => {
                self.workspace.notice(&change);
                self.is_project_due = true;
            }
            Order::Attend(path) if self.inputs.open.contains(&path) => self.attend(path),
            Order::Attend(_) | Order::Stop => {}
        }
    }

    fn outdate_plan(&mut self) {
        self.coverage = Coverage::Outdated;
        self.is_project_due |= self.inputs.takes_in_folders || !self.inputs.open.is_empty();
    }

    fn set_contents(&mut self, path: PathBuf, contents: Contents) {
        let is_open = !matches!(contents, Contents::Closed);
        let was_open = self.inputs.open.contains(&path);
        if is_open != was_open && !self.inputs.is_covered(&path, &self.workspace) {
            self.coverage = Coverage::Outdated;
        }
        self.visited.retain(|other| *other != path);
        match contents {
            Contents::Unsaved(text) => self.workspace.set_buffer(&path, Some(text)),
            Contents::Saved => self.visited.push(path.clone()),
            Contents::Closed => self.workspace.set_buffer(&path, None),
        }
        self.workspace.set_visited(self.visited.clone());
        if is_open {
            self.inputs.open.insert(path.clone());
            self.attend(path);
        } else {
            self.inputs.open.remove(&path);
            self.urgent.retain(|other| *other != path);
        }
        self.is_project_due = true;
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
    fn check(
        &mut self,
        scope: &Scope,
        revision: Revision,
        interrupt: &Interrupt,
    ) -> Option<(Checked, Findings)> {
        self.plan(scope, interrupt);
        let files = match scope {
            Scope::File(path) => Some(self.workspace.files_at(path)),
            Scope::Project => None,
            Scope::AllTargets => {
                return Some((self.check_all_targets(revision, interrupt)?, Findings::default()));
            }
        };
        let goal = files.as_deref().map_or(Goal::Project, Goal::FirstLook);
        let ending = self.workspace.check(goal, Some(interrupt));
        let engine = self.workspace.engine_mut();
        engine.take_answers();
        if ending == Ending::Cancelled {
            return None;
        }
        let mut findings = engine.findings(goal);
        let checked = self.checked(&self.workspace, revision);
        findings.settle(|file| checked.snapshot.source(file));
        Some((checked, findings))
    }

    /// The other engine starts from this one's results, and is gone once its snapshot is taken.
    fn check_all_targets(&self, revision: Revision, interrupt: &Interrupt) -> Option<Checked> {
        self.workspace.engine().save();
        let mut other = self.workspace.with_all_targets();
        let ending = other.check(Goal::Project, Some(interrupt));
        let checked = self.checked(&other, revision);
        other.close_and_free();
        (ending == Ending::Finished).then_some(checked)
    }

    /// After a panic outside any one module's check, the next change starts from the disk.
    fn recover(&mut self, revision: Revision) -> (Checked, Findings) {
        self.workspace.notice(&Change::Unknown);
        let checked = catch_unwind(AssertUnwindSafe(|| self.checked(&self.workspace, revision)));
        let findings = Findings { bugs: vec!["it panicked".to_owned()], ..Findings::default() };
        (checked.unwrap_or_else(|_| Checked { revision, ..Checked::default() }), findings)
    }

    fn checked(&self, workspace: &Workspace, revision: Revision) -> Checked {
        let module = |path: &Path| Some((path.to_owned(), *workspace.files_at(path).first()?));
        let files = BTreeMap::from_iter(self.inputs.open.iter().filter_map(|path| module(path)));
        let is_partial = files.values().any(|&file| workspace.leaves_out_component_beside(file));
        Checked { revision, snapshot: workspace.engine().snapshot(), files, is_partial }
    }
}
