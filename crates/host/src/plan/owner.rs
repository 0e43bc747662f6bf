//! Which component a file is checked in, where its project's lists do not settle that.

use std::path::Path;

use rustc_hash::FxHashSet;
use tyfam_diagnostics::FileId;
use tyfam_engine::{HomeId, Reading};
use tyfam_packages::Catalog;
use tyfam_project::{Claim, Layout, Platform, Project, Surroundings, real_path};
use tyfam_source::{Files, Source, prepare, read_bytes};

use super::home::{Home, Site};
use super::homes::Homes;
use super::macros::Macros;
use crate::options::Input;

/// Why a file is in its home.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Membership {
    /// The component lists it.
    Listed,
    /// Several components have it in a source folder, and this one imports it.
    Imported,
    /// The component has it in a source folder.
    InSourceFolder,
    /// It is a cabal script.
    Script,
    /// `--package` lends it the component's settings.
    Lent,
    /// No component claims it.
    Loose,
}

/// The project that `manifest` describes, with nothing installed. It tells whether a file concerns the
/// project, without a search for GHC or any message.
pub(super) fn outline(manifest: &Path) -> Project {
    let platform = &Platform::default();
    let catalog = &Catalog::default();
    let files = &mut Files::default();
    let surroundings = Surroundings { platform, catalog, is_complete: false, build: None };
    let layout = Layout::read(manifest, platform, files);
    layout.map(|layout| Project::resolve(&layout, surroundings, files)).unwrap_or_default()
}

impl Homes {
    /// The home of the file at `path`, if a component of `site` claims it.
    pub(super) fn owner(&self, site: &Site, path: &Path) -> Option<(HomeId, Membership)> {
        let (claim, claimants) = site.project.claimants(path)?;
        let mut homes = claimants.iter().map(|&id| site.home(id));
        let first = homes.clone().next()?;
        if claim == Claim::Listed {
            return Some((first, Membership::Listed));
        }
        if claimants.len() > 1 {
            let real = real_path(path);
            if let Some(home) = homes.find(|&home| self.reaches(&self[home], &real)) {
                return Some((home, Membership::Imported));
            }
        }
        Some((first, Membership::InSourceFolder))
    }

    /// Whether a module that `home` lists imports the file with this real path, directly or not.
    fn reaches(&self, home: &Home, real: &Path) -> bool {
        let mut open = home.modules(&mut Files::default());
        let mut seen = FxHashSet::default();
        while let Some(target) = open.pop() {
            let Input::Path(path) = target.input else { continue };
            if real_path(&path) == real {
                return true;
            }
            let imports = self.reading(home, &path).map(|it| it.imports(FileId(0)));
            for import in imports.into_iter().flatten() {
                if home.component().is_some_and(|it| it.listed(&import.module).is_none())
                    && seen.insert(import.module.clone())
                {
                    open.extend(home.file(&import.module));
                }
            }
        }
        false
    }

    fn reading(&self, home: &Home, path: &Path) -> Option<Reading> {
        let text = tyfam_source::text(read_bytes(path).ok()?, FileId(0)).ok()?;
        let macros = Macros { homes: self, home, questions: None };
        Some(prepare(Source::new(path.to_owned(), text), FileId(0), &home.settings, &macros).into())
    }
}
