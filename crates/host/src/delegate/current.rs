//! Whether an interface that GHC wrote is up to date with its source, and with all that is below.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use md5::{Digest, Md5};
use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_engine::{HomeId, NodeId};
use tyfam_ghc_interface::{Fingerprint, Interface, Usage};
use tyfam_release::Home;
use tyfam_source::suffix;

use super::members::{Member, Members};
use crate::external::{interface_under, modified};
use crate::options::Input;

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
    members: &'a Members<'a>,
    outputs: &'a Outputs,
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
    pub(super) fn new(members: &'a Members<'a>, outputs: &'a Outputs) -> Self {
        Inspector { members, outputs, opened: FxHashMap::default(), declared: Vec::new() }
    }

    fn path(&self, member: &Member<'_>) -> Option<PathBuf> {
        interface_under(&self.outputs.get(&member.node.home)?.folder, member.text)
    }

    fn open(&mut self, path: PathBuf) -> Option<Rc<Interface>> {
        let read = |path: &PathBuf| Some(Interface::open(std::fs::read(path).ok()?).ok()?.into());
        self.opened.entry(path).or_insert_with_key(read).clone()
    }

    /// The file of a module's interface, if it can be read and calls the module as this run does.
    pub(super) fn usable(&mut self, member: &Member<'_>) -> Option<PathBuf> {
        let path = self.path(member)?;
        let interface = self.open(path.clone())?;
        (member.toolchain.names.module(interface.module().unit, interface.module().name)
            == member.node.identity)
            .then_some(path)
    }

    /// Those of `modules` that are up to date, with all that they import. Each comes after its imports.
    pub(super) fn current(&mut self, modules: &[NodeId]) -> FxHashSet<NodeId> {
        let mut current = FxHashSet::default();
        for &id in modules {
            let member = &self.members[id];
            let are_imports_current = member.node.needs().all(|need| current.contains(&need));
            if are_imports_current && self.holds(member) == Some(true) {
                current.insert(id);
            }
        }
        current
    }

    fn holds(&mut self, member: &Member<'_>) -> Option<bool> {
        let output = self.outputs.get(&member.node.home)?;
        let path = self.path(member)?;
        let interface = self.open(path.clone())?;
        let source_hash = match (&member.output, member.input()) {
            (Some(generated), _) => hash_file(generated)?,
            (None, Input::Bytes { .. }) if !output.is_ours && member.text.reading.is_made_up => {
                interface.header().source_hash
            }
            (None, input) => hash(&self.members.buffers.bytes(input).ok()?),
        };
        if source_hash != interface.header().source_hash
            || output.configured > output.finished.max(modified(&path))
        {
            return Some(false);
        }
        let usages = interface.usages().ok()?;
        Some(usages.iter().all(|it| self.is_unchanged(it, &interface, member) == Some(true)))
    }

    fn is_unchanged(
        &mut self,
        usage: &Usage,
        user: &Interface,
        member: &Member<'_>,
    ) -> Option<bool> {
        let (unit, name, then, is_whole) = match *usage {
            Usage::File { ref path, hash, .. } => {
                let path = self.members.planned.homes[member.node.home].settings.folder.join(path);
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
        let release = member.toolchain.release();
        let own = self.members.graph.of_module(release, member.toolchain.names.module(unit, name));
        let path = match own {
            Some(other) => self.path(self.members.get(other)?)?,
            None if release.home(unit, name) == Some(Home::Primitives) => return Some(true),
            None => member.toolchain.interface_file(unit, name)?,
        };
        let used = self.open(path.clone())?;
        let now = if is_whole { used.header().interface_hash } else { used.header().abi_hash };
        // GHC leaves an interface as it is if a change below does not touch what it uses.
        Some(now == then || self.outputs.get(&member.node.home)?.finished >= Some(modified(&path)?))
    }
}
