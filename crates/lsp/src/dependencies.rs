//! The files of installed modules, written where an editor can open them.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use tyfam_host::Cache;
use tyfam_ide::{DependencyFile, DependencyFiles};
use tyfam_project::real_path;

/// What the cache calls a package's sources, and its files of declarations.
const KINDS: [&str; 2] = ["source", "declarations"];

pub(crate) struct Dependencies {
    pub(crate) files: DependencyFiles,
    cache: Option<PathBuf>,
    /// Stands in for a cache that cannot be written.
    temporary: Option<tempfile::TempDir>,
}

/// Makes `path` a read-only file with this text, in one step.
fn write(path: &Path, text: &str) -> Option<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Some(());
    }
    let folder = path.parent()?;
    fs::create_dir_all(folder).ok()?;
    let mut file = tempfile::NamedTempFile::new_in(folder).ok()?;
    file.write_all(text.as_bytes()).ok()?;
    let mut permissions = file.as_file().metadata().ok()?.permissions();
    permissions.set_readonly(true);
    file.as_file().set_permissions(permissions).ok()?;
    file.persist(path).ok().map(drop)
}

impl Dependencies {
    pub(crate) fn new(cache: &Cache) -> Dependencies {
        Dependencies {
            files: DependencyFiles::default(),
            cache: cache.folder().map(Path::to_owned),
            temporary: None,
        }
    }

    /// Writes a file, and returns where.
    pub(crate) fn save(&mut self, file: &DependencyFile) -> Option<PathBuf> {
        // The names come from a package database, and must lead nowhere else.
        let step =
            |name: &str| name.replace(|c: char| !c.is_alphanumeric() && !"-._'".contains(c), "_");
        let mut path = PathBuf::from(format!(
            "{}-{}",
            KINDS[usize::from(!file.is_source)],
            step(&file.package)
        ));
        path.extend(file.module.split('.').map(step));
        path.set_extension("hs");
        let under =
            |folder: &Path| write(&folder.join(&path), &file.text).map(|()| folder.join(&path));
        self.cache.as_deref().and_then(under).or_else(|| {
            if self.temporary.is_none() {
                self.temporary = tempfile::tempdir().ok();
            }
            under(self.temporary.as_ref()?.path())
        })
    }

    /// Whether a real path is of such a file. It is not checked: it is no part of the project.
    pub(crate) fn has(&self, real: &Path) -> bool {
        let is_package = |folder: &&Path| {
            let name = folder.file_name().and_then(|name| name.to_str());
            name.and_then(|name| name.split_once('-'))
                .is_some_and(|(kind, _)| KINDS.contains(&kind))
        };
        let own =
            || self.cache.as_deref().into_iter().chain(self.temporary.as_ref().map(|it| it.path()));
        real.ancestors()
            .filter(is_package)
            .any(|folder| own().any(|own| folder.parent() == Some(&real_path(own))))
    }
}
