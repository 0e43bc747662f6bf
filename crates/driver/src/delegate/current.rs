//! Whether an interface that GHC wrote is up to date with its source, and with all that is below.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use md5::{Digest, Md5};
use rustc_hash::FxHashMap;
use tyfam_ghc_interface::{Fingerprint, Interface, Usage};
use tyfam_interface::ModuleName;
use tyfam_release::{Home, Release};
use tyfam_source::suffix;

use crate::external::modified;
use crate::graph::{Graph, Node, Reader};
use crate::options::Input;
use crate::plan::HomeId;

/// Where one build put the interfaces of one home.
#[derive(Clone, Debug)]
pub(super) struct Output {
    pub(super) folder: PathBuf,
    /// When that build last ran to its end. GHC found every interface up to date then.
    pub(super) finished: Option<SystemTime>,
    /// When the files that give its options were last edited.
    pub(super) configured: Option<SystemTime>,
    /// Whether it had the same text as this run for the modules that Cabal writes.
    pub(super) is_ours: bool,
}

pub(super) type Outputs = FxHashMap<HomeId, Output>;

/// Examines the interfaces of one build.
pub(super) struct Inspector<'a> {
    graph: &'a Graph,
    reader: &'a Reader<'a>,
    outputs: &'a Outputs,
    by_identity: FxHashMap<(Release, ModuleName), usize>,
    opened: FxHashMap<PathBuf, Option<Rc<Interface>>>,
    /// The files that splices have declared that they read.
    pub(super) declared: Vec<PathBuf>,
}

fn hash(bytes: &[u8]) -> Fingerprint {
    Fingerprint(u128::from_be_bytes(Md5::digest(bytes).into()))
}

fn hash_file(path: &Path) -> Option<Fingerprint> {
    path.is_file().then(|| std::fs::read(path).ok().map(|it| hash(&it)))?
}

impl<'a> Inspector<'a> {
    pub(super) fn new(graph: &'a Graph, reader: &'a Reader<'a>, outputs: &'a Outputs) -> Self {
        let real = graph.nodes.iter().enumerate().filter(|it| !it.1.is_boot);
        let by_identity =
            real.map(|(index, node)| ((node.toolchain.release(), node.identity), index)).collect();
        Inspector {
            graph,
            reader,
            outputs,
            by_identity,
            opened: FxHashMap::default(),
            declared: Vec::new(),
        }
    }

    pub(super) fn path(&self, node: &Node) -> Option<PathBuf> {
        node.interface_under(&self.outputs.get(&node.home)?.folder)
    }

    fn open(&mut self, path: PathBuf) -> Option<Rc<Interface>> {
        let read = |path: &PathBuf| Some(Interface::open(std::fs::read(path).ok()?).ok()?.into());
        self.opened.entry(path).or_insert_with_key(read).clone()
    }

    /// The file of a module's interface, if it can be read and calls the module as this run does.
    pub(super) fn usable(&mut self, node: &Node) -> Option<PathBuf> {
        let path = self.path(node)?;
        let interface = self.open(path.clone())?;
        (node.toolchain.names.module(interface.module().unit, interface.module().name)
            == node.identity)
            .then_some(path)
    }

    /// For each file of the graph, whether it and all below it are up to date. Only those for which
    /// `is_wanted` holds are looked at.
    pub(super) fn currency(&mut self, is_wanted: &[bool]) -> Vec<bool> {
        let mut is_current = vec![false; is_wanted.len()];
        for &index in self.graph.order.iter().filter(|&&it| is_wanted[it]) {
            let node = &self.graph.nodes[index];
            is_current[index] =
                node.needs().all(|it| is_current[it]) && self.holds(node) == Some(true);
        }
        is_current
    }

    fn holds(&mut self, node: &Node) -> Option<bool> {
        let (output, path) = (self.outputs.get(&node.home)?, self.path(node)?);
        let interface = self.open(path.clone())?;
        let source_hash = match (&node.text.output, &node.input) {
            (Some(generated), _) => hash_file(generated)?,
            (None, Input::Bytes { .. }) if !output.is_ours && node.is_made_up => {
                interface.header().source_hash
            }
            (None, input) => hash(&self.reader.bytes(input).ok()?),
        };
        if source_hash != interface.header().source_hash
            || output.configured > output.finished.max(modified(&path))
        {
            return Some(false);
        }
        let usages = interface.usages().ok()?;
        Some(usages.iter().all(|it| self.is_unchanged(it, &interface, node) == Some(true)))
    }

    fn is_unchanged(&mut self, usage: &Usage, user: &Interface, node: &Node) -> Option<bool> {
        let (unit, name, then, is_whole) = match *usage {
            Usage::File { ref path, hash, .. } => {
                let path = self.reader.homes[node.home].settings.folder.join(path);
                return Some(match &*suffix(&path) {
                    // A library is large, and changes only with the interfaces of its unit.
                    "so" | "dylib" | "dll" | "a" => true,
                    "o" | "dyn_o" => hash_file(&path) == Some(hash),
                    _ => {
                        self.declared.push(path.clone());
                        hash_file(&path) == Some(hash)
                    }
                });
            }
            Usage::PackageModule { module, abi_hash, .. } => {
                (user.module_of(module).unit, user.module_of(module).name, abi_hash, false)
            }
            Usage::HomeModule { name, unit, abi_hash, .. } => {
                (user.text(unit), user.text(name), abi_hash, false)
            }
            Usage::HomeInterface { name, unit, interface_hash } => {
                (user.text(unit), user.text(name), interface_hash, true)
            }
            Usage::MergedRequirement { .. } => return None,
        };
        let release = node.toolchain.release();
        let own = self
            .by_identity
            .get(&(release, node.toolchain.names.module(unit, name)))
            .map(|&it| &self.graph.nodes[it]);
        let path = match own {
            Some(other) => self.path(other)?,
            None if release.home(unit, name) == Some(Home::Primitives) => return Some(true),
            None => node.toolchain.interface_file(unit, name)?,
        };
        let used = self.open(path.clone())?;
        let now = if is_whole { used.header().interface_hash } else { used.header().abi_hash };
        // GHC leaves an interface as it is if a change below does not touch what it uses.
        Some(now == then || self.outputs.get(&node.home)?.finished >= Some(modified(&path)?))
    }
}
