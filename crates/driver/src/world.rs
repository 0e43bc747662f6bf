//! The interfaces of a run's modules as they are published, and what each module sees of them.

use std::hash::BuildHasher;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxBuildHasher, FxHashMap};
use tyfam_interface::{Damage, Interface, ModuleName, Modules, Names};
use tyfam_packages::Stamp;
use tyfam_release::Release;

use crate::graph::{Graph, Provider};
use crate::toolchain::{Toolchain, lock};

/// The interface of one of the run's own modules.
#[derive(Debug)]
pub(crate) struct Published {
    pub(crate) interface: Arc<Interface>,
    fingerprint: OnceLock<u64>,
}

impl Published {
    pub(crate) fn new(interface: Interface) -> Arc<Published> {
        Arc::new(Published { interface: interface.into(), fingerprint: OnceLock::new() })
    }

    /// One that GHC wrote. Its file's stamp stands for its contents, so that they need no decoding.
    pub(crate) fn read(names: &Arc<Names>, module: ModuleName, path: &Path) -> Arc<Published> {
        let fingerprint = FxBuildHasher.hash_one((path, Stamp::of(path))).into();
        Arc::new(Published {
            interface: tyfam_installed::open(names, module, path).into(),
            fingerprint,
        })
    }

    pub(crate) fn fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| FxBuildHasher.hash_one(self.interface.fingerprint()))
    }
}

/// The files of one module.
#[derive(Debug)]
struct Files {
    real: usize,
    /// Its boot file, and for each file of the graph whether the real one is below it.
    boot: Option<(usize, Vec<bool>)>,
}

#[derive(Debug)]
pub(crate) struct World {
    modules: FxHashMap<(Release, ModuleName), Files>,
    /// That of each file.
    releases: Vec<Release>,
    /// By place in the graph. A module that could not be checked never gets one.
    published: Vec<OnceLock<Arc<Published>>>,
    /// Likewise, what stands in for it from when the module's names are resolved until its turn ends.
    untyped: Vec<Mutex<Option<Arc<Interface>>>>,
}

impl World {
    pub(crate) fn new(graph: &Graph) -> World {
        let above = |real: usize| {
            let mut is_above = vec![false; graph.nodes.len()];
            for &index in &graph.order {
                is_above[index] = graph.nodes[index].needs().any(|it| it == real || is_above[it]);
            }
            is_above
        };
        let real = graph.nodes.iter().enumerate().filter(|it| !it.1.is_boot);
        let modules = real.map(|(real, node)| {
            let boot = node.boot.map(|boot| (boot, above(real)));
            ((node.toolchain.release(), node.identity), Files { real, boot })
        });
        let published = graph.nodes.iter().map(|_| OnceLock::new()).collect();
        let untyped = graph.nodes.iter().map(|_| Mutex::default()).collect();
        let releases = graph.nodes.iter().map(|node| node.toolchain.release()).collect();
        World { modules: modules.collect(), releases, published, untyped }
    }

    pub(crate) fn publish(&self, index: usize, published: Arc<Published>) {
        self.published[index].get_or_init(|| published);
    }

    pub(crate) fn published(&self, index: usize) -> Option<&Arc<Published>> {
        self.published[index].get()
    }

    pub(crate) fn set_untyped(&self, index: usize, interface: Option<Interface>) {
        *lock(&self.untyped[index]) = interface.map(Arc::new);
    }

    /// The published interface of a file, or else the untyped one.
    pub(crate) fn interface(&self, index: usize) -> Option<Arc<Interface>> {
        let published = || Some(self.published(index)?.interface.clone());
        // A turn may end between the first two looks.
        published().or_else(|| lock(&self.untyped[index]).clone()).or_else(published)
    }

    /// The file that the one at `viewer` sees of one of the run's modules: the real one if that is
    /// below it, or else the boot file. So a module sees its own boot file.
    fn file_seen_from(&self, viewer: usize, module: ModuleName) -> Option<usize> {
        let index = match self.modules.get(&(self.releases[viewer], module))? {
            Files { boot: Some((boot, is_above)), .. } if !is_above[viewer] => *boot,
            Files { real, .. } => *real,
        };
        (index != viewer).then_some(index)
    }

    /// The interface that the file at `viewer` sees of one of the run's modules.
    pub(crate) fn seen_from(&self, viewer: usize, module: ModuleName) -> Option<&Arc<Published>> {
        self.published(self.file_seen_from(viewer, module)?)
    }

    fn has(&self, viewer: usize, module: ModuleName) -> bool {
        self.modules.contains_key(&(self.releases[viewer], module))
    }
}

/// The interfaces that one module can reach. It notes those that are asked for, since the module's
/// verdict depends on no others.
#[derive(Debug)]
pub(crate) struct View {
    world: Arc<World>,
    toolchain: Arc<Toolchain>,
    viewer: usize,
    used: Mutex<FxHashMap<ModuleName, Option<Arc<Interface>>>>,
}

impl View {
    pub(crate) fn new(world: Arc<World>, toolchain: Arc<Toolchain>, viewer: usize) -> View {
        View { world, toolchain, viewer, used: Mutex::default() }
    }

    /// The interface that an import means.
    pub(crate) fn import(&self, provider: Provider) -> Option<Arc<Interface>> {
        match provider {
            Provider::Source(index) => {
                let interface = self.world.interface(index)?;
                self.interface(interface.module());
                Some(interface)
            }
            Provider::Installed(module) => self.interface(module),
        }
    }

    /// Replaces the untyped interfaces that it has seen, once all below it are published.
    pub(crate) fn catch_up(&self) {
        for (&module, seen) in
            lock(&self.used).iter_mut().filter(|it| self.world.has(self.viewer, *it.0))
        {
            *seen = self.world.seen_from(self.viewer, module).map(|it| it.interface.clone());
        }
    }

    /// The run's own modules among those that were asked for.
    pub(crate) fn used_sources(&self) -> Vec<ModuleName> {
        lock(&self.used).keys().copied().filter(|&it| self.world.has(self.viewer, it)).collect()
    }

    /// What is wrong with the interfaces that were asked for.
    pub(crate) fn damage(&self) -> Vec<Damage> {
        lock(&self.used).values().filter_map(|it| it.as_ref()?.damage().cloned()).collect()
    }
}

impl Modules for View {
    fn names(&self) -> &Names {
        &self.toolchain.names
    }

    fn interface(&self, module: ModuleName) -> Option<Arc<Interface>> {
        let find = || match self.world.has(self.viewer, module) {
            true => self.world.interface(self.world.file_seen_from(self.viewer, module)?),
            false => self.toolchain.interface(module),
        };
        lock(&self.used).entry(module).or_insert_with(find).clone()
    }
}
