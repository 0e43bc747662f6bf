//! The interfaces of the project's modules as they are published, and what each module sees of them.

use std::panic::{RefUnwindSafe, UnwindSafe, resume_unwind};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use tyfam_digest::Digest;
use tyfam_interface::{Damage, Interface, ModuleName, Modules, Names};

use crate::graph::{Node, NodeId, Provider};
use crate::indexes::{Indexes, Shared};
use crate::machine::{Cancellation, lock};
use crate::modules::ModuleSet;
use crate::outcome::Obstacle;
use crate::published::Published;

/// What a module whose check is under way has to offer so far.
#[derive(Debug, Default)]
struct Slot {
    /// A module whose types cannot be checked never gets one.
    published: OnceLock<Arc<Published>>,
    /// What stands in for that from when the module's names are resolved until its check ends.
    untyped: Mutex<Option<Arc<Interface>>>,
}

/// Where the interfaces of the project's modules are found.
#[derive(Debug)]
enum Interfaces {
    /// These modules are being checked, and all others below them are up to date.
    Arriving(FxHashMap<NodeId, Slot>),
    /// Each module has the last one that it had.
    Last,
}

/// The project as the modules of one round of checks see it.
#[derive(Debug)]
pub(crate) struct World {
    pub(crate) modules: ModuleSet,
    interfaces: Interfaces,
    indexes: Arc<Indexes>,
}

impl World {
    /// For a round that checks `members`.
    pub(crate) fn new(modules: ModuleSet, members: &[NodeId], indexes: Arc<Indexes>) -> World {
        let slots = members.iter().map(|&id| (id, Slot::default())).collect();
        World { modules, interfaces: Interfaces::Arriving(slots), indexes }
    }

    /// For questions that cannot wait until every import is up to date.
    pub(crate) fn of_last_interfaces(modules: ModuleSet) -> World {
        World { modules, interfaces: Interfaces::Last, indexes: Arc::default() }
    }

    pub(crate) fn node(&self, id: NodeId) -> &Node {
        &self.modules.graph()[id]
    }

    fn slot(&self, id: NodeId) -> Option<&Slot> {
        match &self.interfaces {
            Interfaces::Arriving(slots) => slots.get(&id),
            Interfaces::Last => None,
        }
    }

    pub(crate) fn publish(&self, id: NodeId, published: Arc<Published>) {
        if let Some(slot) = self.slot(id) {
            self.indexes.outdate(self.node(id).identity);
            slot.published.get_or_init(|| published);
        }
    }

    pub(crate) fn published(&self, id: NodeId) -> Option<&Arc<Published>> {
        match (self.slot(id), &self.interfaces) {
            (Some(slot), _) => slot.published.get(),
            (None, Interfaces::Arriving(_)) => self.modules.published(id),
            (None, Interfaces::Last) => self.modules.state(id).last_interface.as_ref(),
        }
    }

    pub(crate) fn set_untyped(&self, id: NodeId, interface: Option<Interface>) {
        if let Some(slot) = self.slot(id) {
            *lock(&slot.untyped) = interface.map(Arc::new);
        }
    }

    /// The published interface of a file, or else the untyped one.
    pub(crate) fn interface(&self, id: NodeId) -> Option<Arc<Interface>> {
        let published = || Some(self.published(id)?.interface().clone());
        let untyped = || lock(&self.slot(id)?.untyped).clone();
        // A check may end between the first two looks.
        published().or_else(untyped).or_else(published)
    }

    /// Who provides a module to `viewer`. Nobody provides a module to itself.
    pub(crate) fn provider(&self, viewer: NodeId, module: ModuleName) -> Option<Provider> {
        let graph = self.modules.graph();
        match graph.of_module(graph[viewer].release(), module) {
            Some(real) => graph.seen_from(viewer, real).map(Provider::Source),
            None => Some(Provider::Installed(module)),
        }
    }

    /// The fingerprint of the interface that `viewer` gets from a provider.
    pub(crate) fn fingerprint(&self, viewer: NodeId, provider: Provider) -> Option<Digest> {
        match provider {
            Provider::Source(id) => self.published(id)?.summary.fingerprint,
            Provider::Installed(module) => self.node(viewer).library.fingerprint(module),
        }
    }
}

/// What a cancelled check unwinds with.
pub(crate) struct Cancelled;

/// The interfaces that one module can reach. It notes those that are asked for, since the module's
/// verdict depends on no others.
#[derive(Debug)]
pub(crate) struct View {
    world: Arc<World>,
    names: Arc<Names>,
    viewer: NodeId,
    used: Mutex<FxHashMap<ModuleName, Option<Arc<Interface>>>>,
    cancellation: Mutex<Cancellation>,
}

// All that a view shares is either immutable or set once, so a panic leaves nothing half done.
impl UnwindSafe for View {}
impl RefUnwindSafe for View {}

impl View {
    pub(crate) fn new(world: Arc<World>, viewer: NodeId) -> Arc<View> {
        let names = world.node(viewer).names().clone();
        Arc::new(View {
            world,
            names,
            viewer,
            used: Mutex::default(),
            cancellation: Mutex::default(),
        })
    }

    /// Sets what stops the module's check between two declarations.
    pub(crate) fn obey(&self, cancellation: Cancellation) {
        *lock(&self.cancellation) = cancellation;
    }

    /// The interface that an import means.
    pub(crate) fn import(&self, provider: Provider) -> Option<Arc<Interface>> {
        match provider {
            Provider::Source(id) => {
                let interface = self.world.interface(id)?;
                self.interface(interface.module());
                Some(interface)
            }
            Provider::Installed(module) => self.interface(module),
        }
    }

    /// Replaces the untyped interfaces that it has seen, once all below it are published.
    pub(crate) fn catch_up(&self) {
        for (&module, seen) in lock(&self.used).iter_mut() {
            if let Some(Provider::Source(id)) = self.world.provider(self.viewer, module) {
                *seen = self.world.published(id).map(|published| published.interface().clone());
            }
        }
    }

    pub(crate) fn indexes(&self) -> Shared {
        self.world.indexes.of(&self.world.node(self.viewer).library)
    }

    /// The modules that were asked for.
    pub(crate) fn used(&self) -> Vec<ModuleName> {
        lock(&self.used).keys().copied().collect()
    }

    /// What is wrong with the interfaces that were asked for.
    pub(crate) fn damage(&self) -> Vec<Obstacle> {
        let obstacle = |interface: &Arc<Interface>| {
            let Damage(message) = interface.damage()?.clone();
            Some(Obstacle {
                message,
                other_ghc: interface.other_release().map(|other| other.found),
            })
        };
        lock(&self.used).values().flatten().filter_map(obstacle).collect()
    }
}

impl Modules for View {
    fn names(&self) -> &Names {
        &self.names
    }

    fn interface(&self, module: ModuleName) -> Option<Arc<Interface>> {
        lock(&self.used).entry(module).or_insert_with(|| self.peek(module)).clone()
    }

    fn peek(&self, module: ModuleName) -> Option<Arc<Interface>> {
        match self.world.provider(self.viewer, module)? {
            Provider::Source(id) => self.world.interface(id),
            Provider::Installed(module) => self.world.node(self.viewer).library.interface(module),
        }
    }

    fn may_have_boot_file(&self, module: ModuleName) -> bool {
        let graph = self.world.modules.graph();
        graph.of_module(self.names.release(), module).is_some_and(|id| graph[id].boot.is_some())
    }

    fn checkpoint(&self) {
        let is_cancelled = lock(&self.cancellation).is_raised();
        if is_cancelled {
            resume_unwind(Box::new(Cancelled));
        }
    }
}
