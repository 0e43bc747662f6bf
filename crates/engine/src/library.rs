//! The installed modules that a module can be checked against.

use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use tyfam_digest::Digest;
use tyfam_interface::{Interface, ModuleName, Names};
use tyfam_release::Release;

use crate::machine::lock;

/// The packages of one installation. What it says of a module never changes.
pub trait Library: Debug + Send + Sync {
    /// Its names. All of a host's libraries of one release must share them, for as long as the host lives.
    fn names(&self) -> &Arc<Names>;

    /// The interface of one of its modules.
    fn interface(&self, module: ModuleName) -> Option<Arc<Interface>>;

    /// What stands for that interface in a kept result. It tells one module from another, and differs
    /// whenever the interface does, in any process of this build.
    fn fingerprint(&self, module: ModuleName) -> Option<Digest>;

    /// Whether an idle thread should decode interfaces before they are needed.
    fn is_slow(&self) -> bool {
        false
    }
}

/// GHC's own packages, as they are packed into the program.
#[derive(Debug)]
pub struct BundledLibrary {
    names: Arc<Names>,
    opened: Mutex<FxHashMap<ModuleName, Option<Arc<Interface>>>>,
}

impl BundledLibrary {
    /// That of a release.
    pub fn new(release: Release) -> BundledLibrary {
        BundledLibrary { names: Arc::new(Names::new(release)), opened: Mutex::default() }
    }
}

impl Library for BundledLibrary {
    fn names(&self) -> &Arc<Names> {
        &self.names
    }

    fn interface(&self, module: ModuleName) -> Option<Arc<Interface>> {
        let open = || tyfam_bundled::interface(&self.names, module).map(Arc::new);
        lock(&self.opened).entry(module).or_insert_with(open).clone()
    }

    fn fingerprint(&self, module: ModuleName) -> Option<Digest> {
        self.interface(module)?;
        Some(Digest::of((self.names.unit(module), self.names.module_spelling(module))))
    }
}
