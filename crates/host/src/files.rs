//! The files of the modules, each with an id.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::FileId;
use tyfam_digest::Digest;
use tyfam_engine::{HomeId, ShelfId};
use tyfam_project::real_path;
use tyfam_source::Sources;

use crate::interests::RealFolders;
use crate::options::Input;
use crate::plan::{Home, LOOSE};

/// A file, as one home reads it.
#[derive(Debug)]
pub(crate) struct ModuleFile {
    pub(crate) input: Input,
    pub(crate) home: HomeId,
    /// Where its results are kept.
    pub(crate) shelf: Option<ShelfId>,
}

/// The files that one plan has met so far.
#[derive(Debug, Default)]
pub(crate) struct FileTable {
    /// The ids, which outlast the plan, and the texts of the project files.
    pub(crate) sources: Sources,
    files: FxHashMap<FileId, Arc<ModuleFile>>,
    by_real_path: FxHashMap<(HomeId, PathBuf), FileId>,
    folders: RealFolders,
    /// The shelf of each component.
    shelves: FxHashMap<HomeId, ShelfId>,
}

/// Whether a file was in the table before.
#[derive(Clone, Copy)]
pub(crate) enum Added {
    New(FileId),
    Known(FileId),
}

impl FileTable {
    pub(crate) fn new(sources: Sources) -> FileTable {
        FileTable { sources, ..FileTable::default() }
    }

    /// Adds a file, unless `home` has it under this or another name.
    pub(crate) fn add(&mut self, input: Input, home: &Home) -> Added {
        // A component's modules are many, and are in few folders.
        let real = match home.id {
            LOOSE => real_path(input.path()),
            _ => self.folders.resolve(input.path()),
        };
        let key = (home.id, real);
        if let Some(&file) = self.by_real_path.get(&key) {
            return Added::Known(file);
        }
        let release = home.settings.release();
        let shelf = match (home.component(), &input) {
            (Some(component), _) => {
                let name =
                    || ShelfId(Digest::of((real_path(&component.folder), &home.unit, release)));
                Some(*self.shelves.entry(home.id).or_insert_with(name))
            }
            (None, Input::Path(_)) => Some(ShelfId(Digest::of((&key, release)))),
            (None, Input::Bytes { .. }) => None,
        };
        let mut file = self.sources.id(input.path(), &home.unit);
        // Two projects may each have a package of one name, and share a file.
        if self.files.contains_key(&file) {
            file = self.sources.id(input.path(), &format!("{} {:?}", home.unit, home.id));
        }
        self.by_real_path.insert(key, file);
        self.files.insert(file, Arc::new(ModuleFile { input, home: home.id, shelf }));
        Added::New(file)
    }

    pub(crate) fn get(&self, file: FileId) -> Arc<ModuleFile> {
        self.files[&file].clone()
    }
}
