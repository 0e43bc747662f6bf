//! Results that outlive the engine, in the host's cache.
//!
//! Only an accepted module is kept, so a second run costs what is broken or changed. A shelf holds many
//! modules, since a file for each would cost more to write than a small module costs to check.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{Code, FileId};
use tyfam_digest::Digest;
use tyfam_interface::{ModuleName, Names};

use crate::graph::NodeId;
use crate::host::{Host, ShelfId};
use crate::machine::lock;
use crate::memo;
use crate::outcome::{Extent, Memo, ModuleResult, Outcome};
use crate::publish::sight_below;
use crate::published::{Published, Summary};
use crate::record::{Record, Row, StoredHeader, StoredInterface, StoredWarning};
use crate::text::Header;
use crate::world::World;

/// How many results are kept of one module. With two, going back to the previous branch costs nothing.
const VERSIONS: usize = 2;

/// A module's unit and name.
type Spelling = (String, String);
/// A module's name, and whether it is the boot file.
type Owner = (String, bool);

/// The kept results of some modules.
#[derive(Default)]
struct Shelf {
    /// Every module that a record mentions. It only grows, so rows stay valid.
    table: Vec<Spelling>,
    /// The ids of a first part of the table, and their rows.
    interned: Vec<ModuleName>,
    rows: FxHashMap<ModuleName, Row>,
    /// The records of each module, the newest last.
    records: BTreeMap<Owner, Vec<Arc<Record>>>,
    by_key: FxHashMap<u128, Vec<Arc<Record>>>,
    is_unsaved: bool,
}

impl Shelf {
    fn decode(bytes: &[u8]) -> Option<Shelf> {
        let (table, records): (_, Vec<(bool, Record)>) = postcard::from_bytes(bytes).ok()?;
        let mut shelf = Shelf { table, ..Shelf::default() };
        for (is_boot, record) in records {
            shelf.insert(is_boot, record);
        }
        Some(shelf)
    }

    fn encode(&self) -> Option<Vec<u8>> {
        let records = self.records.iter().flat_map(|((_, is_boot), versions)| {
            versions.iter().map(move |record| (is_boot, &**record))
        });
        postcard::to_stdvec(&(&self.table, Vec::from_iter(records))).ok()
    }

    fn insert(&mut self, is_boot: bool, record: Record) {
        let record = Arc::new(record);
        let versions = self.records.entry((record.header.name.clone(), is_boot)).or_default();
        let twin =
            versions.iter().position(|old| old.key == record.key && old.basis == record.basis);
        let oldest = (versions.len() == VERSIONS).then_some(0);
        if let Some(dropped) = twin.or(oldest).map(|position| versions.remove(position)) {
            let mut same_key = self.by_key.remove(&dropped.key).unwrap_or_default();
            same_key.retain(|other| !Arc::ptr_eq(other, &dropped));
            if !same_key.is_empty() {
                self.by_key.insert(dropped.key, same_key);
            }
        }
        versions.push(record.clone());
        self.by_key.entry(record.key).or_default().push(record);
    }

    fn intern(&mut self, names: &Names) {
        for (unit, name) in &self.table[self.interned.len()..] {
            self.interned.push(names.module(unit, name));
        }
    }

    fn modules(&self, rows: &[Row]) -> Option<Vec<ModuleName>> {
        rows.iter().map(|&Row(row)| self.interned.get(row as usize).copied()).collect()
    }

    /// The rows of some modules, which are added to the table if they are new.
    fn rows(&mut self, names: &Names, modules: &[ModuleName]) -> Vec<Row> {
        self.intern(names);
        let unindexed = self.interned.iter().zip(0..).skip(self.rows.len());
        self.rows.extend(unindexed.map(|(&module, row)| (module, Row(row))));
        let mut row = |module: ModuleName| {
            *self.rows.entry(module).or_insert_with(|| {
                self.table.push((names.unit(module).into(), names.module_spelling(module).into()));
                self.interned.push(module);
                Row(self.table.len() as u32 - 1)
            })
        };
        modules.iter().map(|&module| row(module)).collect()
    }
}

/// A record, with its rows as modules.
struct Candidate {
    record: Arc<Record>,
    used: Vec<ModuleName>,
}

/// The shelves that have been loaded so far.
#[derive(Default)]
pub(crate) struct Shelves {
    loaded: Mutex<FxHashMap<ShelfId, Arc<OnceLock<Mutex<Shelf>>>>>,
    /// The codes of restored warnings. A code's text must last for ever, so each is allocated once.
    codes: Mutex<FxHashSet<&'static str>>,
}

impl Shelves {
    /// Does `work` on the shelf of a file, if it has one. Only the users of one shelf wait while it loads.
    fn with<T>(
        &self,
        host: &dyn Host,
        file: FileId,
        work: impl FnOnce(&mut Shelf) -> Option<T>,
    ) -> Option<T> {
        let id = host.shelf(file)?;
        let cell = lock(&self.loaded).entry(id).or_default().clone();
        let load = || host.load(id).and_then(|bytes| Shelf::decode(&bytes)).unwrap_or_default();
        work(&mut lock(cell.get_or_init(|| load().into())))
    }

    /// The header of the text with this key, if a result of that text is kept.
    pub(crate) fn header(&self, host: &dyn Host, file: FileId, key: Digest) -> Option<Header> {
        let record = self.with(host, file, |shelf| shelf.by_key.get(&key.0)?.first().cloned())?;
        Some(record.header.restore(file))
    }

    /// Whether a result of the text with this key is kept, against whatever imports.
    pub(crate) fn has(&self, host: &dyn Host, file: FileId, key: Digest) -> bool {
        self.with(host, file, |shelf| shelf.by_key.contains_key(&key.0).then_some(())).is_some()
    }

    /// The kept result that a check of the module would give again. Its imports must have been published.
    pub(crate) fn recall(
        &self,
        host: &dyn Host,
        world: &World,
        id: NodeId,
    ) -> Option<ModuleResult> {
        let node = world.node(id);
        let key = world.modules.text(id).key?;
        let candidates = self.with(host, node.file, |shelf| {
            let records = shelf.by_key.get(&key.0)?.clone();
            shelf.intern(node.names());
            let candidate = |record: Arc<Record>| {
                Some(Candidate { used: shelf.modules(&record.used)?, record })
            };
            Some(Vec::from_iter(records.into_iter().rev().filter_map(candidate)))
        })?;
        let holds = |candidate: &Candidate| {
            memo::basis(world, id, &candidate.used) == Digest(candidate.record.basis)
        };
        let Candidate { record, used } = candidates.into_iter().find(holds)?;

        let file = node.file;
        let warnings = record.warnings.iter().map(|kept| kept.restore(self.code(&kept.code), file));
        let outcome = Outcome {
            extent: Extent::Linted,
            diagnostics: warnings.collect(),
            ..Outcome::default()
        };
        let memo = Memo {
            key,
            used,
            basis: Digest(record.basis),
            quoted: Vec::new(),
            declared: Vec::new(),
        };
        let names = node.names().clone();
        let identity = node.identity;
        let sight = record.sight(identity, sight_below(world, id)?);
        let summary = Summary {
            sight: sight.clone(),
            fingerprint: Some(Digest(record.fingerprint)),
            instances: record.instances,
        };
        let published = Published::new(summary, None, move || {
            let interface = record.interface.restore(file).open(&names, identity, sight);
            Arc::new(interface.expect("the host has found the shelf intact"))
        });
        Some(ModuleResult { outcome, published: Some(published), memo: Some(memo) })
    }

    fn code(&self, text: &str) -> Code {
        let mut codes = lock(&self.codes);
        let code = codes.get(text).copied().unwrap_or_else(|| text.to_owned().leak());
        codes.insert(code);
        Code(code)
    }

    /// Adds the result of a check that has just ended, if it is one to keep.
    pub(crate) fn keep(
        &self,
        host: &dyn Host,
        world: &World,
        id: NodeId,
        result: &ModuleResult,
    ) -> Option<()> {
        let node = world.node(id);
        let outcome = &result.outcome;
        let memo = result.memo.as_ref()?;
        let published = result.published.as_ref()?;
        // A module with splices is checked again with its kept expansions, which tells whether they hold.
        let runs_code = world.modules.text(id).runs_code().is_some();
        if runs_code || !outcome.is_accepted() || outcome.spans().any(|span| span.file != node.file)
        {
            return None;
        }
        let Summary { sight, fingerprint, instances } = &published.summary;
        let Digest(fingerprint) = (*fingerprint)?;
        let interface = StoredInterface::of(published.take_flat()?, node.file)?;
        let header = StoredHeader::of(world.modules.text(id).header.as_ref()?);
        self.with(host, node.file, |shelf| {
            let record = Record {
                key: memo.key.0,
                used: shelf.rows(node.names(), &memo.used),
                basis: memo.basis.0,
                header,
                fingerprint,
                interface,
                instances: *instances,
                has_orphans: sight.orphans.contains(node.identity),
                has_family_instances: sight.with_family_instances.contains(node.identity),
                warnings: outcome.diagnostics.iter().map(StoredWarning::of).collect(),
            };
            debug_assert_eq!(
                sight_below(world, id).map(|below| record.sight(node.identity, below)).as_ref(),
                Some(sight)
            );
            shelf.insert(node.is_boot, record);
            shelf.is_unsaved = true;
            Some(())
        })
    }

    /// Gives the host each shelf that has changed.
    pub(crate) fn save(&self, host: &dyn Host) {
        for (&id, cell) in lock(&self.loaded).iter() {
            let Some(mut shelf) = cell.get().map(lock) else { continue };
            if std::mem::take(&mut shelf.is_unsaved)
                && let Some(bytes) = shelf.encode()
            {
                host.store(id, &bytes);
            }
        }
    }
}
