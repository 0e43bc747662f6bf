//! The files of a graph, each once, and the search for a module outside any package.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use tyfam_bundled::Library;
use tyfam_project::{module_file, real_path};
use tyfam_source::Settings;

use super::node::Node;
use super::read::Wanted;
use crate::options::Input;
use crate::plan::{HomeId, Target};

#[derive(Default)]
pub(super) struct Targets {
    /// By place in the graph.
    pub(super) all: Vec<Target>,
    by_real_path: FxHashMap<(HomeId, PathBuf), usize>,
    real_folders: FxHashMap<PathBuf, PathBuf>,
    /// Each place where a loose module has been looked for, and what was there.
    probed: FxHashMap<(HomeId, PathBuf, String), Option<usize>>,
    /// The loose roots by module name, or `None` where two share one.
    named: FxHashMap<String, Option<usize>>,
}

/// The folder that `A/B/C.hs` is under, if it holds `A.B.C`, or else the file's own folder.
pub(super) fn implied_root(path: &Path, module: &str) -> PathBuf {
    let folder = path.parent().unwrap_or(Path::new(""));
    let nesting: PathBuf = module.rsplit_once('.').map_or("", |(it, _)| it).split('.').collect();
    let strip = |folder: &Path| {
        let root = folder.ancestors().nth(nesting.components().count());
        if folder.ends_with(&nesting) { root.map(Path::to_owned) } else { None }
    };
    let real = || Path::new(".").join(folder).canonicalize().ok();
    strip(folder).or_else(|| strip(&real()?)).unwrap_or_else(|| folder.to_owned())
}

impl Targets {
    pub(super) fn add(&mut self, target: Target) -> usize {
        let key = (target.home, self.real_path(&target));
        *self.by_real_path.entry(key).or_insert_with(|| {
            self.all.push(target);
            self.all.len() - 1
        })
    }

    /// A component's own modules are many, and are in few folders.
    fn real_path(&mut self, target: &Target) -> PathBuf {
        let path = target.input.path();
        match (path.parent().zip(path.file_name()), target.home) {
            (None, _) | (_, HomeId::LOOSE) => real_path(path),
            (Some((folder, name)), _) => self
                .real_folders
                .entry(folder.to_owned())
                .or_insert_with(|| real_path(folder))
                .join(name),
        }
    }

    pub(super) fn name_roots(&mut self, roots: &[Node]) {
        for (index, node) in roots.iter().enumerate() {
            if let (HomeId::LOOSE, Some(header), false) =
                (node.home, &node.text.header, node.is_boot)
            {
                let entry = self.named.entry(header.name.clone());
                entry.and_modify(|shared| *shared = None).or_insert(Some(index));
            }
        }
    }

    /// The source that an import outside any package means.
    pub(super) fn among_files(
        &mut self,
        wanted: &Wanted,
        settings: &Settings,
        root: &PathBuf,
    ) -> Option<usize> {
        let Wanted { module, package, .. } = wanted;
        let is_bundled =
            Library::of(settings.release()).locate(module, package.as_deref()).is_some();
        if package.is_some() && is_bundled {
            return None;
        }
        let on_path = settings
            .import_folders
            .iter()
            .chain([root])
            .find_map(|it| self.probe(HomeId::LOOSE, it, module));
        if is_bundled { on_path } else { on_path.or_else(|| *self.named.get(module)?) }
    }

    pub(super) fn probe(&mut self, home: HomeId, folder: &Path, module: &str) -> Option<usize> {
        let key = (home, folder.to_owned(), module.to_owned());
        if let Some(&found) = self.probed.get(&key) {
            return found;
        }
        let path = module_file(folder, module, &["hs", "lhs", "hsc", "x", "y"]);
        let found = path.map(|it| self.add(Target { input: Input::Path(it), home, role: None }));
        self.probed.insert(key, found);
        found
    }
}
