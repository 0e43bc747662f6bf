//! What the host knows under one plan. All of it is forgotten when the project is planned again.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::FileId;
use tyfam_engine::{HomeId, Reading, lock};
use tyfam_source::Sources;

use crate::files::{Added, FileTable, ModuleFile};
use crate::interests::Interests;
use crate::options::Input;
use crate::plan::{Home, Homes};
use crate::read::{Buffers, Reader};
use crate::toolchain::Toolchain;

pub(crate) struct Planned {
    pub(crate) homes: Homes,
    pub(crate) files: Mutex<FileTable>,
    /// `None` if there will be no other check.
    pub(crate) interests: Option<Mutex<Interests>>,
    /// What each home's modules are checked against.
    pub(crate) toolchains: Mutex<FxHashMap<HomeId, Arc<Toolchain>>>,
    /// The unit of each home's modules.
    pub(crate) units: Mutex<FxHashMap<HomeId, String>>,
    /// What GHC would compile in place of each file that a preprocessor made Haskell of.
    outputs: Mutex<FxHashMap<FileId, PathBuf>>,
}

impl Planned {
    pub(crate) fn new(homes: Homes, sources: Sources, is_lasting: bool) -> Planned {
        Planned {
            homes,
            files: FileTable::new(sources).into(),
            interests: is_lasting.then(Mutex::default),
            toolchains: Mutex::default(),
            units: Mutex::default(),
            outputs: Mutex::default(),
        }
    }

    /// The id of a module's file.
    pub(crate) fn add(&self, input: Input, home: HomeId) -> FileId {
        let added = lock(&self.files).add(input, &self.homes[home]);
        if let (Added::New(file), Some(interests)) = (added, &self.interests)
            && let Input::Path(path) = &self.file(file).input
        {
            lock(interests).add_module(path, file);
        }
        let (Added::New(file) | Added::Known(file)) = added;
        file
    }

    pub(crate) fn file(&self, file: FileId) -> Arc<ModuleFile> {
        lock(&self.files).get(file)
    }

    pub(crate) fn home_of(&self, file: FileId) -> &Home {
        &self.homes[self.file(file).home]
    }

    /// What a home's modules are checked against. The graph must have one of them.
    pub(crate) fn toolchain(&self, home: HomeId) -> Arc<Toolchain> {
        lock(&self.toolchains)[&home].clone()
    }

    /// The unit of a home's modules. The graph must have one of them.
    pub(crate) fn unit(&self, home: HomeId) -> String {
        lock(&self.units)[&home].clone()
    }

    pub(crate) fn output(&self, file: FileId) -> Option<PathBuf> {
        lock(&self.outputs).get(&file).cloned()
    }

    /// Notes that a change to any of `paths` calls for a new plan.
    pub(crate) fn consult(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        if let Some(interests) = &self.interests {
            let mut interests = lock(interests);
            paths.into_iter().for_each(|path| interests.add_to_plan(path.as_ref()));
        }
    }

    pub(crate) fn read(&self, file: FileId, buffers: &Buffers) -> Reading {
        let module = self.file(file);
        let home = &self.homes[module.home];
        let mut reader =
            Reader { homes: &self.homes, home, file, questions: Default::default(), output: None };
        let mut reading = reader.read(&module.input, buffers);
        reading.is_made_up = home.is_made_up(&module.input);
        if let Some(interests) = &self.interests {
            for header in &reader.questions.get_mut().headers {
                lock(interests).add_header(header, file);
            }
        }
        match reader.output {
            Some(output) => lock(&self.outputs).insert(file, output),
            None => lock(&self.outputs).remove(&file),
        };
        reading
    }
}
