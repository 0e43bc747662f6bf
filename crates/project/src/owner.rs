//! Which components a file could belong to.

use std::path::{Path, PathBuf};

use tyfam_source::tidy;

use crate::component::{Component, module_at};
use crate::root::{folder_of, real_path};

/// How a file belongs to a component, the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Claim {
    /// The component lists it, as a module or in `main-is`.
    Listed,
    /// It is under one of the component's source folders.
    InSourceFolder,
}

/// A file, under the names that links give it.
pub(crate) struct Located<'a> {
    given: &'a Path,
    real: PathBuf,
    /// Its real path, but for a link in its last step.
    beside: PathBuf,
}

impl Located<'_> {
    pub(crate) fn new(given: &Path) -> Located<'_> {
        let beside = real_path(folder_of(given)).join(given.file_name().unwrap_or_default());
        let real = if given.is_symlink() { real_path(given) } else { beside.clone() };
        Located { given, real, beside }
    }
}

impl Component {
    pub(crate) fn claim(&self, file: &Located<'_>) -> Option<Claim> {
        let relatives = self.relative(&file.beside).chain(self.relative(&file.real));
        let direct = relatives.filter_map(|relative| self.claim_relative(relative)).min();
        if direct != Some(Claim::Listed) && self.lists_a_link_to(file) {
            return Some(Claim::Listed);
        }
        direct
    }

    fn claim_relative(&self, relative: &Path) -> Option<Claim> {
        let main = self.main_file.as_ref().map(|it| tidy(Path::new(&it.text)).with_extension(""));
        if main == Some(relative.with_extension("")) {
            return Some(Claim::Listed);
        }
        let module = module_at(relative)?;
        if self.listed(&module).is_some() {
            Some(Claim::Listed)
        } else {
            (module != "Setup" && module != "Main").then_some(Claim::InSourceFolder)
        }
    }

    /// Whether a listed file of the same name is this one, by way of a link or of `..`.
    fn lists_a_link_to(&self, file: &Located<'_>) -> bool {
        let stem = file.given.file_stem().and_then(|it| it.to_str());
        let names = self.modules.iter().map(|it| it.name.text.as_str());
        let namesakes = names.filter(|name| name.rsplit('.').next() == stem);
        let main = self
            .main_file
            .iter()
            .filter(|it| Path::new(&it.text).file_stem() == file.given.file_stem());
        let paths = namesakes.filter_map(|name| self.module_file(name));
        paths.chain(main.filter_map(|_| self.main_path())).any(|path| real_path(&path) == file.real)
    }
}
