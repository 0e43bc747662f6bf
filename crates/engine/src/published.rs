//! The interface of one of the project's modules, and its fingerprint.

use std::sync::{Arc, LazyLock, Mutex};

use serde::{Deserialize, Serialize};
use tyfam_digest::Digest;
use tyfam_interface::{Interface, Sight};
use tyfam_packed::Flat;

use crate::machine::lock;

/// Stands for the instances that bear on a module's importers though they name nothing of their modules.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct InstanceDigests {
    /// Of the module's own.
    pub(crate) own: u128,
    /// The sums of `own` over the two sets of its sight. GHC's interfaces have none.
    pub(crate) sums: Option<[u128; 2]>,
}

/// All of a module's offer that is known without opening its interface.
#[derive(Debug)]
pub(crate) struct Summary {
    pub(crate) sight: Sight,
    /// The digest of all that the interface says, apart from positions. `None` if no result is remembered.
    pub(crate) fingerprint: Option<Digest>,
    pub(crate) instances: InstanceDigests,
}

type Open = Box<dyn FnOnce() -> Arc<Interface> + Send>;

/// What a module offers to its importers.
#[derive(Debug)]
pub(crate) struct Published {
    interface: LazyLock<Arc<Interface>, Open>,
    pub(crate) summary: Summary,
    /// The bytes that the fingerprint was made of, until they are taken to be kept.
    flat: Mutex<Option<Flat>>,
}

impl Published {
    /// `open` is called only if an importer is checked.
    pub(crate) fn new(
        summary: Summary,
        flat: Option<Flat>,
        open: impl FnOnce() -> Arc<Interface> + Send + 'static,
    ) -> Arc<Published> {
        let open: Open = Box::new(open);
        Arc::new(Published { interface: LazyLock::new(open), summary, flat: flat.into() })
    }

    /// An interface that GHC wrote. Any change to it may be one to an instance.
    pub(crate) fn by_ghc(interface: Arc<Interface>, fingerprint: Digest) -> Arc<Published> {
        let Digest(own) = fingerprint;
        let summary = Summary {
            sight: interface.sight().clone(),
            fingerprint: Some(fingerprint),
            instances: InstanceDigests { own, sums: None },
        };
        Published::new(summary, None, || interface)
    }

    pub(crate) fn interface(&self) -> &Arc<Interface> {
        &self.interface
    }

    /// The interface as bytes. There are some once, if it is new and results are kept.
    pub(crate) fn take_flat(&self) -> Option<Flat> {
        lock(&self.flat).take()
    }
}
