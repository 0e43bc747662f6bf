//! The modules that have arrived, and the pairs among their instances.

use std::sync::{Arc, Mutex, MutexGuard};

use rustc_hash::FxHashMap;
use tyfam_interface::{Body, InstanceId, Interface, ModuleName, ModuleNames, Modules, Name};

use crate::family::{self, Entry, Family, Located, Version};
use crate::key::{self, Reader};
use crate::outline::Outline;

/// Every family instance that a run has met. All its modules must share their `Names`.
#[derive(Debug, Default)]
pub struct Index(Mutex<Tables>);

/// What the check of one module asks.
pub struct Question<'a> {
    /// Where interfaces are found. They are only [peeked](Modules::peek) at.
    pub modules: &'a dyn Modules,
    /// Every module with a family instance that it imports, directly or not.
    pub sight: &'a ModuleNames,
    /// Its own instances.
    pub own: &'a [Outline],
    /// Accepts its own data types and classes.
    pub is_own_constructor: &'a dyn Fn(Name) -> bool,
}

/// The instances that could conflict. Those that are imported are in the order of their modules' names.
#[derive(Debug, Default)]
pub struct Rivals {
    /// Pairs from two different modules.
    pub imported: Vec<[Located; 2]>,
    /// Those of each of the module's own.
    pub of_own: Vec<Vec<Located>>,
    /// The modules whose instances could not all be read. No verdict may ignore that.
    pub damaged: Vec<ModuleName>,
}

#[derive(Debug)]
struct Arrived {
    version: Arc<Version>,
    /// Its instances' rivals in the modules that came before it.
    pairs: Vec<(InstanceId, Entry)>,
}

#[derive(Debug, Default)]
struct Tables {
    modules: FxHashMap<ModuleName, Arrived>,
    families: FxHashMap<Name, Family>,
    /// The modules whose interfaces are known to be the ones that have arrived.
    current: ModuleNames,
    /// Those that have pairs.
    paired: ModuleNames,
    damaged: ModuleNames,
}

/// Whether two instances of what is declared so can conflict by their right sides. Anything but a plain
/// family is taken to be injective, which misses no pair.
fn may_be_injective(body: &Body) -> bool {
    match body {
        Body::Family(family) => family.injective.contains(&true),
        Body::Data(_) => false,
        _ => true,
    }
}

impl Index {
    /// Finds the pairs that one module can see, after bringing the modules in its sight up to date.
    pub fn rivals(&self, question: &Question<'_>) -> Rivals {
        let &Question { modules, sight, own, is_own_constructor } = question;
        let rank = |it: &Located| (modules.names().module_order(it.module), it.id);
        let in_sight = |entry: &Entry| entry.located().filter(|it| sight.contains(it.module));
        let reader = Reader { modules, is_own_constructor: &|_| false };
        let mut rivals = Rivals::default();

        let mut tables = self.lock_with(reader, sight);
        for module in tables.paired.among(sight) {
            for (id, earlier) in &tables.modules[&module].pairs {
                let Some(earlier) = in_sight(earlier) else { continue };
                let mut pair = [earlier, Located { module, id: *id }];
                pair.sort_by_key(rank);
                rivals.imported.push(pair);
            }
        }
        for outline in own {
            let found =
                tables.rivals_of_own(reader, Reader { modules, is_own_constructor }, outline);
            let mut found = Vec::from_iter(found.iter().filter_map(in_sight));
            found.sort_by_key(rank);
            found.dedup();
            rivals.of_own.push(found);
        }
        rivals.damaged = tables.damaged.among(sight).collect();
        drop(tables);

        rivals.imported.sort_by_key(|pair| pair.each_ref().map(rank));
        rivals.imported.dedup();
        rivals
    }

    /// Says that a module's interface is about to be replaced.
    pub fn outdate(&self, module: ModuleName) {
        self.lock().current.remove(module);
    }

    /// Says that any may have been.
    pub fn outdate_all(&self) {
        self.lock().current = ModuleNames::default();
    }

    /// The tables, once all of `sight` has arrived.
    fn lock_with(&self, reader: Reader<'_>, sight: &ModuleNames) -> MutexGuard<'_, Tables> {
        // Reading an interface is the slow part, and needs no lock.
        let unread = Vec::from_iter(sight.without(&self.lock().current));
        for interface in unread.into_iter().filter_map(|module| reader.modules.peek(module)) {
            interface.family_keys();
        }

        let mut tables = self.lock();
        for module in Vec::from_iter(sight.without(&tables.current)) {
            match reader.modules.peek(module) {
                Some(interface) => {
                    tables.admit(reader, &interface);
                    tables.current.insert(module);
                }
                None => tables.withdraw(module),
            }
        }
        tables
    }

    /// A panic may have left a module half admitted, so the index then starts again.
    fn lock(&self) -> MutexGuard<'_, Tables> {
        self.0.lock().unwrap_or_else(|poisoned| {
            let mut tables = poisoned.into_inner();
            *tables = Tables::default();
            self.0.clear_poison();
            tables
        })
    }
}

impl Tables {
    fn withdraw(&mut self, module: ModuleName) {
        self.modules.remove(&module);
        self.paired.remove(module);
        self.damaged.remove(module);
    }

    /// Makes this the version of its module, unless it already is.
    fn admit(&mut self, reader: Reader<'_>, interface: &Arc<Interface>) {
        let module = interface.module();
        let is_same = |arrived: &Arrived| {
            let Version(known) = &*arrived.version;
            Arc::ptr_eq(known, interface)
        };
        if self.modules.get(&module).is_some_and(is_same) {
            return;
        }
        self.withdraw(module);
        let version = Arc::new(Version(interface.clone()));
        let mut injective = FxHashMap::default();
        let mut pairs = Vec::new();
        let mut arrivals = Vec::new();
        for &(id, ref key) in interface.family_keys() {
            let find = || reader.declared(key.of, may_be_injective).unwrap_or(true);
            let is_injective = *injective.entry(key.of).or_insert_with(find);
            let heads = key::shallow(key);
            let patterns = || family::patterns(reader, interface.instance(id));
            let result = is_injective.then(|| family::result(reader, interface.instance(id)));
            let family = self.families.entry(key.of).or_default();
            let rivals = family.rivals(reader, &heads, patterns, result.as_deref());
            pairs.extend(rivals.into_iter().map(|rival| (id, rival)));
            arrivals.push((key.of, id, heads, result));
        }
        // They go in last, since the module's own check has compared them with each other.
        for (family, id, heads, result) in arrivals {
            let entry = Entry { version: Arc::downgrade(&version), id };
            self.families.entry(family).or_default().insert(entry, &heads, result.as_deref());
        }
        if !pairs.is_empty() {
            self.paired.insert(module);
        }
        if interface.damage().is_some() {
            self.damaged.insert(module);
        }
        self.modules.insert(module, Arrived { version, pairs });
    }

    fn rivals_of_own(
        &mut self,
        reader: Reader<'_>,
        own: Reader<'_>,
        outline: &Outline,
    ) -> Vec<Entry> {
        let Some(family) = self.families.get_mut(&outline.key.of) else { return Vec::new() };
        let patterns = || own.deep(&outline.types, &outline.patterns);
        let result = outline.result.map(|result| own.deep(&outline.types, &[result]));
        family.rivals(reader, &key::shallow(&outline.key), patterns, result.as_deref())
    }
}
