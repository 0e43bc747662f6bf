//! The checker's view of the open files and all around them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use tyfam_driver::{Analysis, Input, Inspection, Interrupt, Options, Reach, Report, Workspace};

use crate::documents::Document;
use crate::places::Places;
use crate::question::Question;

/// A folder with more entries than this under it is someone's home, and not a project without a package.
const MAX_ENTRIES: usize = 2000;

/// A run that nothing has outdated.
pub(crate) struct Run {
    pub(crate) report: Report,
    analysis: Analysis,
    /// Whether it has all the modules around the open files.
    is_whole: bool,
    /// The module that was last asked about, by its path.
    inspected: Option<(PathBuf, Option<Inspection>)>,
}

pub(crate) struct Project {
    workspace: Workspace,
    /// The client's folders, by their real paths.
    pub(crate) folders: Vec<PathBuf>,
    /// Those with an open file that is in no package.
    loose_folders: BTreeSet<PathBuf>,
    run: Option<Run>,
}

fn is_small(folder: &Path) -> bool {
    let (mut open, mut count) = (vec![folder.to_owned()], 0);
    while let Some(folder) = open.pop() {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            count += 1;
            if count > MAX_ENTRIES {
                return false;
            }
            let is_skipped = entry
                .file_name()
                .to_str()
                .is_none_or(|it| it.starts_with('.') || it == "dist-newstyle");
            open.extend(Some(entry.path()).filter(|it| !is_skipped && it.is_dir()));
        }
    }
    true
}

impl Project {
    pub(crate) fn new(options: Options) -> Project {
        Project {
            workspace: Workspace::new(options),
            folders: Vec::new(),
            loose_folders: BTreeSet::new(),
            run: None,
        }
    }

    /// Says that something has changed.
    pub(crate) fn outdate(&mut self) {
        self.run = None;
    }

    /// Gives a file unsaved contents, or takes them away.
    pub(crate) fn set_buffer(&mut self, path: &Path, text: Option<&str>) {
        self.workspace.set_buffer(path, text);
        self.outdate();
    }

    /// Checks a file and those below it, unless that is done or is interrupted.
    pub(crate) fn check_one(
        &mut self,
        document: &Document,
        interrupt: &Interrupt,
    ) -> Option<&mut Run> {
        if self.run.as_ref().is_none_or(|it| it.analysis.find(&document.path).is_none()) {
            self.run = None;
            let (report, analysis) = self.workspace.analyse(
                &[Input::Path(document.path.clone())],
                Reach::Imports,
                interrupt,
            )?;
            let is_loose = analysis.find(&document.path).is_some_and(|it| analysis.is_loose(it));
            // The folder's own walk finds a package in it, and leaves out what the package does not list.
            let has_package = |it: &PathBuf| {
                !tyfam_project::package_files(it).is_empty()
                    || tyfam_project::project_file(it).is_some()
            };
            let folders = self
                .folders
                .iter()
                .filter(|it| is_loose && document.path.starts_with(it) && document.path.is_file());
            let new: Vec<_> = folders
                .filter(|it| !self.loose_folders.contains(*it) && !has_package(it) && is_small(it))
                .cloned()
                .collect();
            self.loose_folders.extend(new);
            self.run = Some(Run { report, analysis, is_whole: false, inspected: None });
        }
        self.run.as_mut()
    }

    /// Checks the open files and their projects, unless that is done or is interrupted.
    pub(crate) fn check_all(
        &mut self,
        places: Places<'_>,
        interrupt: &Interrupt,
    ) -> Option<&mut Run> {
        if self.run.as_ref().is_none_or(|it| !it.is_whole) {
            self.loose_folders.retain(|folder| {
                places.documents.iter().any(|it| it.path.starts_with(folder) && it.path.is_file())
            });
            let mut open: Vec<&PathBuf> = places.documents.iter().map(|it| &it.path).collect();
            open.sort();
            let inputs =
                Vec::from_iter(self.loose_folders.iter().chain(open).cloned().map(Input::Path));
            let (report, analysis) = self.workspace.analyse(&inputs, Reach::Projects, interrupt)?;
            let inspected = self.run.take().and_then(|it| it.inspected);
            self.run = Some(Run { report, analysis, is_whole: true, inspected });
        }
        self.run.as_mut()
    }
}

impl Run {
    /// `None` if the file is not among its modules.
    pub(crate) fn question<'a>(
        &'a mut self,
        path: &Path,
        places: Places<'a>,
    ) -> Option<Question<'a>> {
        let (report, analysis) = (&self.report, &self.analysis);
        let file = analysis.find(path)?;
        self.inspected
            .take_if(|it| it.0 != path || it.1.as_ref().is_none_or(|it| it.module.file != file));
        let (_, inspection) =
            self.inspected.get_or_insert_with(|| (path.to_owned(), analysis.inspect(file)));
        Some(Question {
            report,
            analysis,
            file,
            source: analysis.source(file)?,
            inspection: inspection.as_mut(),
            places,
        })
    }
}
