//! The interface of one of the project's modules, and its fingerprint.

use std::sync::{Arc, LazyLock, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use tyfam_digest::{Digest, Digester};
use tyfam_interface::{Dependencies, Interface, ModuleName, Names};
use tyfam_packed::Flat;
use tyfam_release::Release;

use crate::machine::lock;

/// The digest of each module's name, which unlike its id is the same in every process.
#[derive(Debug, Default)]
pub(crate) struct NameDigests(Mutex<FxHashMap<(Release, ModuleName), Digest>>);

impl NameDigests {
    /// The digests of a set of modules, sorted.
    fn of(&self, names: &Names, modules: &[ModuleName]) -> Vec<u128> {
        let mut known = lock(&self.0);
        let mut digest = |module: ModuleName| {
            let make = || Digest::of((names.unit(module), names.module_spelling(module)));
            let Digest(bits) = *known.entry((names.release(), module)).or_insert_with(make);
            bits
        };
        let mut digests = Vec::from_iter(modules.iter().map(|&module| digest(module)));
        drop(known);
        digests.sort_unstable();
        digests
    }
}

/// The three lists of `dependencies`.
pub(crate) fn lists(dependencies: &Dependencies) -> [&[ModuleName]; 3] {
    let Dependencies { orphans, with_family_instances, with_unsealed_instances } = dependencies;
    [orphans, with_family_instances, with_unsealed_instances]
}

type Open = Box<dyn FnOnce() -> Arc<Interface> + Send>;

/// What a module offers to its importers.
#[derive(Debug)]
pub(crate) struct Published {
    interface: LazyLock<Arc<Interface>, Open>,
    fingerprint: OnceLock<Digest>,
    /// The bytes that the fingerprint was made of, until they are taken to be kept.
    flat: Mutex<Option<Flat>>,
}

impl Published {
    /// The interface of a module that has just been checked.
    pub(crate) fn new(interface: Interface) -> Arc<Published> {
        let interface = Arc::new(interface);
        Published::with(Box::new(|| interface), OnceLock::new())
    }

    /// One whose fingerprint is known, so that it is opened only if an importer is checked.
    pub(crate) fn known(
        fingerprint: Digest,
        open: impl FnOnce() -> Arc<Interface> + Send + 'static,
    ) -> Arc<Published> {
        Published::with(Box::new(open), fingerprint.into())
    }

    fn with(open: Open, fingerprint: OnceLock<Digest>) -> Arc<Published> {
        Arc::new(Published { interface: LazyLock::new(open), fingerprint, flat: Mutex::default() })
    }

    pub(crate) fn interface(&self) -> &Arc<Interface> {
        &self.interface
    }

    /// The digest of all that the interface says, apart from positions.
    pub(crate) fn fingerprint(&self, names: &Names, digests: &NameDigests) -> Digest {
        *self.fingerprint.get_or_init(|| {
            let flat = Flat::of(names, &self.interface);
            let mut digester = Digester::default();
            digester.add(&flat.bytes);
            for modules in lists(self.interface.dependencies()) {
                digester.add(digests.of(names, modules));
            }
            *lock(&self.flat) = Some(flat);
            digester.digest()
        })
    }

    /// The interface as bytes. There are some once, after its fingerprint has been computed.
    pub(crate) fn take_flat(&self) -> Option<Flat> {
        lock(&self.flat).take()
    }
}
