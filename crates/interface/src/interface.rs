//! An interface, and where its parts come from.

use std::fmt::Debug;
use std::hash::BuildHasher;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};
use tyfam_release::Release;

use crate::{
    Declaration, Exports, Instance, InstanceBody, InstanceId, InstanceKey, ModuleName, Name, Names,
    Sight,
};

/// Why a part of an interface cannot be decoded: one message that names the file, and what to do.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Damage(pub String);

/// An interface file that was written by a GHC of another series than the one in use.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OtherRelease {
    /// The file.
    pub path: PathBuf,
    /// The version of the GHC that wrote it, such as `9.10.3`.
    pub found: String,
    /// The release in use.
    pub expected: Release,
}

/// The modules below one that matter to it even if it names nothing of theirs.
///
/// Any other instance mentions a name of its own module in its head, and so is found by that name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dependencies {
    /// Those with an orphan instance, the module itself included if it has one.
    pub orphans: Vec<ModuleName>,
    /// Those with an instance of a family, the module itself included if it has one.
    pub with_family_instances: Vec<ModuleName>,
    /// Always empty: every pair of instances is compared, whichever modules declare them.
    pub with_unsealed_instances: Vec<ModuleName>,
}

/// The instances of families among those of one module.
#[doc(hidden)]
pub type FamilyKeys = Vec<(InstanceId, InstanceKey)>;

/// Decodes the parts of an interface. Each is asked for about once.
pub trait Contents: Debug + Send + Sync + RefUnwindSafe + UnwindSafe {
    /// What the module exports.
    fn exports(&self) -> Result<Exports, Damage>;
    /// What is below it.
    fn dependencies(&self) -> Result<Dependencies, Damage>;
    /// Every entity that it defines, exported or not.
    fn defined(&self) -> Result<Vec<Name>, Damage>;
    /// One of those.
    fn declaration(&self, name: Name) -> Result<Option<Declaration>, Damage>;
    /// The key of each of its instances, in the order of their ids.
    fn instance_keys(&self) -> Result<Vec<InstanceKey>, Damage>;
    /// One of its instances.
    fn instance(&self, id: InstanceId) -> Result<Instance, Damage>;
    /// The keys of the instances that are of families, for a caller that needs no others.
    #[doc(hidden)]
    fn family_keys(&self) -> Result<FamilyKeys, Damage> {
        let mut keys = Vec::new();
        for (id, key) in (0..).map(InstanceId).zip(self.instance_keys()?) {
            if !matches!(self.instance(id)?.body, InstanceBody::Class(_)) {
                keys.push((id, key));
            }
        }
        Ok(keys)
    }
    /// The versions, if no part can be decoded because another release of GHC wrote them.
    #[doc(hidden)]
    fn other_release(&self) -> Option<OtherRelease> {
        None
    }
}

/// All that an interface holds, decoded.
#[derive(Clone, Debug, Default)]
pub struct Parts {
    /// What the module exports.
    pub exports: Arc<Exports>,
    /// What is below it.
    pub dependencies: Dependencies,
    /// Every entity that it defines.
    pub declarations: Vec<(Name, Declaration)>,
    /// Its instances.
    pub instances: Vec<(InstanceKey, Instance)>,
}

/// A Bloom filter of classes and families. A search goes through many modules, and few have an
/// instance of any one class.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Owners(u128);

impl Owners {
    fn bit(owner: Name) -> u128 {
        1 << (FxBuildHasher.hash_one(owner) % 128)
    }

    /// False only if this is not among them.
    #[inline]
    pub fn may_include(self, owner: Name) -> bool {
        self.0 & Owners::bit(owner) != 0
    }
}

/// The instances of one module, by their class or family.
#[derive(Debug, Default)]
struct InstanceTable {
    entries: Vec<(InstanceKey, OnceLock<Option<Instance>>)>,
    /// The class or family of each, sorted.
    by_owner: Vec<(Name, InstanceId)>,
    owners: Owners,
}

impl InstanceTable {
    fn new(entries: Vec<(InstanceKey, OnceLock<Option<Instance>>)>) -> InstanceTable {
        let mut by_owner =
            Vec::from_iter(entries.iter().zip(0..).map(|(it, id)| (it.0.of, InstanceId(id))));
        by_owner.sort_unstable();
        let owners = Owners(by_owner.iter().fold(0, |bits, it| bits | Owners::bit(it.0)));
        InstanceTable { entries, by_owner, owners }
    }
}

/// What a module offers to those that import it.
///
/// A part that cannot be decoded reads as empty, and [`Interface::damage`] then says why. No verdict
/// that used the interface may stand after that.
#[derive(Debug)]
pub struct Interface {
    module: ModuleName,
    /// `None` once, or because, every part is decoded.
    contents: Option<Box<dyn Contents>>,
    exports: OnceLock<Arc<Exports>>,
    dependencies: OnceLock<Dependencies>,
    /// The same as `dependencies`. Either is made from the other when it is asked for.
    sight: OnceLock<Sight>,
    defined: OnceLock<Vec<Name>>,
    declarations: Mutex<FxHashMap<Name, Arc<Declaration>>>,
    instances: OnceLock<InstanceTable>,
    family_keys: OnceLock<FamilyKeys>,
    damage: OnceLock<Damage>,
}

impl Interface {
    /// An interface that decodes each part of `contents` when it is first needed.
    pub fn lazy(module: ModuleName, contents: Box<dyn Contents>) -> Interface {
        let contents = Some(contents);
        Interface {
            module,
            contents,
            exports: Default::default(),
            dependencies: Default::default(),
            sight: Default::default(),
            defined: Default::default(),
            declarations: Default::default(),
            instances: Default::default(),
            family_keys: Default::default(),
            damage: Default::default(),
        }
    }

    /// An interface whose parts are all at hand.
    pub fn complete(module: ModuleName, parts: Parts) -> Interface {
        let defined: Vec<Name> = parts.declarations.iter().map(|&(name, _)| name).collect();
        let declarations = parts.declarations.into_iter().map(|(name, it)| (name, Arc::new(it)));
        let instances = parts.instances.into_iter().map(|(key, it)| (key, Some(it).into()));
        Interface {
            module,
            contents: None,
            exports: parts.exports.into(),
            dependencies: parts.dependencies.into(),
            sight: OnceLock::new(),
            defined: defined.into(),
            declarations: Mutex::new(declarations.collect()),
            instances: InstanceTable::new(instances.collect()).into(),
            family_keys: OnceLock::new(),
            damage: OnceLock::new(),
        }
    }

    /// The same interface, with this in place of its dependencies.
    #[doc(hidden)]
    #[must_use]
    pub fn with_sight(self, sight: Sight) -> Interface {
        Interface { dependencies: OnceLock::new(), sight: sight.into(), ..self }
    }

    fn decode<T>(&self, part: impl FnOnce(&dyn Contents) -> Result<T, Damage>) -> Option<T> {
        part(self.contents.as_deref()?).map_err(|damage| self.damage.set(damage)).ok()
    }

    /// The module.
    pub fn module(&self) -> ModuleName {
        self.module
    }

    /// What it exports.
    pub fn exports(&self) -> &Arc<Exports> {
        self.exports.get_or_init(|| self.decode(|it| it.exports()).unwrap_or_default().into())
    }

    /// What is below it.
    pub fn dependencies(&self) -> &Dependencies {
        self.dependencies.get_or_init(|| match self.sight.get() {
            Some(sight) => Dependencies {
                orphans: sight.orphans.iter().collect(),
                with_family_instances: sight.with_family_instances.iter().collect(),
                with_unsealed_instances: Vec::new(),
            },
            None => self.decode(|it| it.dependencies()).unwrap_or_default(),
        })
    }

    /// What is below it, as sets.
    #[doc(hidden)]
    pub fn sight(&self) -> &Sight {
        self.sight.get_or_init(|| {
            let Dependencies { orphans, with_family_instances, .. } = self.dependencies();
            Sight {
                orphans: orphans.iter().copied().collect(),
                with_family_instances: with_family_instances.iter().copied().collect(),
            }
        })
    }

    /// Every entity that it defines, exported or not.
    pub fn defined(&self) -> &[Name] {
        self.defined.get_or_init(|| self.decode(|it| it.defined()).unwrap_or_default())
    }

    /// The declaration of an entity that it defines.
    pub fn declaration(&self, name: Name) -> Option<Arc<Declaration>> {
        let table = || self.declarations.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = table().get(&name) {
            return Some(known.clone());
        }
        let declaration = Arc::new(self.decode(|it| it.declaration(name))??);
        Some(table().entry(name).or_insert(declaration).clone())
    }

    fn instance_table(&self) -> &InstanceTable {
        self.instances.get_or_init(|| {
            let keys = self.decode(|it| it.instance_keys()).unwrap_or_default();
            InstanceTable::new(keys.into_iter().map(|key| (key, OnceLock::new())).collect())
        })
    }

    /// The keys of all its instances.
    pub fn instance_keys(&self) -> impl Iterator<Item = (InstanceId, &InstanceKey)> {
        (0..).map(InstanceId).zip(self.instance_table().entries.iter().map(|(key, _)| key))
    }

    /// The keys of its instances of families.
    #[doc(hidden)]
    pub fn family_keys(&self) -> &FamilyKeys {
        self.family_keys.get_or_init(|| {
            if self.contents.is_some() {
                return self.decode(|it| it.family_keys()).unwrap_or_default();
            }
            let is_of_class =
                |id| self.instance(id).is_some_and(|it| matches!(it.body, InstanceBody::Class(_)));
            let keys = self.instance_keys().filter(|&(id, _)| !is_of_class(id));
            keys.map(|(id, key)| (id, key.clone())).collect()
        })
    }

    /// The key of an instance that it has.
    #[doc(hidden)]
    pub fn instance_key(&self, id: InstanceId) -> &InstanceKey {
        &self.instance_table().entries[id.0 as usize].0
    }

    /// The keys of its instances of one class or family.
    pub fn instances_of(&self, owner: Name) -> impl Iterator<Item = (InstanceId, &InstanceKey)> {
        let table = self.instance_table();
        let rest = &table.by_owner[table.by_owner.partition_point(|&(other, _)| other < owner)..];
        let ids = rest.iter().take_while(move |&&(other, _)| other == owner);
        ids.map(|&(_, id)| (id, &table.entries[id.0 as usize].0))
    }

    /// The classes and families that it may have instances of.
    #[doc(hidden)]
    pub fn instance_owners(&self) -> Owners {
        self.instance_table().owners
    }

    /// One of its instances.
    pub fn instance(&self, id: InstanceId) -> Option<&Instance> {
        let (_, instance) = self.instance_table().entries.get(id.0 as usize)?;
        instance.get_or_init(|| self.decode(|it| it.instance(id))).as_ref()
    }

    /// The first part that could not be decoded.
    pub fn damage(&self) -> Option<&Damage> {
        self.damage.get()
    }

    /// The versions, if its [damage](Self::damage) is that another release of GHC wrote it.
    #[doc(hidden)]
    pub fn other_release(&self) -> Option<OtherRelease> {
        self.damage()?;
        self.contents.as_ref()?.other_release()
    }
}

/// The interfaces that one module can reach: those that it imports, and those that they mention.
pub trait Modules: Debug + Send + Sync + RefUnwindSafe + UnwindSafe {
    /// The names of the run.
    fn names(&self) -> &Names;

    /// A module's interface. If there is none, the implementor sees to it that the user is told.
    fn interface(&self, module: ModuleName) -> Option<Arc<Interface>>;

    /// Likewise, for a caller whose result depends on it only for the keys of its instances, and the patterns
    /// of those of families. An implementor that keeps results counts those for every module in sight.
    #[doc(hidden)]
    fn peek(&self, module: ModuleName) -> Option<Arc<Interface>> {
        self.interface(module)
    }

    /// Whether importers may know a module from a boot file, and so differ in what they see of it.
    #[doc(hidden)]
    fn may_have_boot_file(&self, _module: ModuleName) -> bool {
        true
    }

    /// Called between declarations. An implementor whose check has been cancelled unwinds here.
    #[doc(hidden)]
    fn checkpoint(&self) {}

    /// The declaration of an entity, from the module that defines it.
    fn declaration(&self, name: Name) -> Option<Arc<Declaration>> {
        self.interface(self.names().module_of(name))?.declaration(name)
    }
}
