//! Finding the imported instances that could apply, and copying only those.
//!
//! An instance that is not an orphan names something of its own module in its head. So it is enough
//! to look in the modules whose types are in the store, and to ask the [`Directory`] about orphans.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_interface::{
    self as interface, InstanceBody, InstanceId, Interface, ModuleName, Name, Owners, Sight,
};
use tyfam_solve::Demand;
use tyfam_types::{Axiom, Family, Instance, InstanceDecl, Overlap, Store, Ty, Unit};

use crate::directory::Directory;
use crate::entities::Entities;
use crate::heads::{Head, Heads, fit};

/// Which modules to look in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    /// Those that can have an instance that matches a type of the store.
    Opened,
    /// Every module below with a family instance, for those that only unify with one.
    Everywhere,
}

/// The constructors that one `data instance` declares.
#[derive(Clone, Debug)]
pub struct DataInstance {
    /// Where it is written, if its source is part of the run.
    pub span: Option<Span>,
    /// Its head, under a `forall` for each of its variables.
    pub head: Ty,
    /// Its constructors.
    pub constructors: Vec<Name>,
    /// Whether it is a `newtype instance`.
    pub is_newtype: bool,
}

#[derive(Clone, Copy, Debug)]
struct Candidate {
    /// The position of its module among the sources.
    source: u32,
    id: InstanceId,
    /// The last entry of its key, with its position. It rules out most, without a look at the rest.
    last: Option<(u32, Name)>,
}

/// The instances of one class or family that have not been copied.
#[derive(Debug, Default)]
struct Waiting {
    /// How many of the opened modules have been looked in.
    scanned: usize,
    /// The modules that have one.
    sources: Vec<Arc<Interface>>,
    is_source: FxHashSet<ModuleName>,
    instances: Vec<Candidate>,
    /// The questions that `instances` has no answer to.
    answered: FxHashSet<(Heads, Reach)>,
}

impl Waiting {
    fn scan(&mut self, owner: Name, interface: &Arc<Interface>) {
        let mut found = interface.instances_of(owner).peekable();
        if found.peek().is_some() && self.is_source.insert(interface.module()) {
            let source = self.sources.len() as u32;
            self.sources.push(interface.clone());
            self.instances.extend(found.map(|(id, key)| {
                let named = (0..).zip(&key.heads).filter_map(|(at, &head)| Some((at, head?)));
                Candidate { source, id, last: named.last() }
            }));
            self.answered.clear();
        }
    }

    /// Scans a module that the directory names, if it does have an instance that fits. So what is copied
    /// never depends on what else the directory holds.
    fn scan_listed(
        &mut self,
        entities: &Entities,
        module: ModuleName,
        owner: Name,
        heads: &[Head],
    ) {
        if self.is_source.contains(&module) || entities.booted == Some(module) {
            return;
        }
        let has_one = |interface: Arc<Interface>| {
            interface.instances_of(owner).any(|(_, key)| fit(heads, key))
        };
        if entities.modules.peek(module).is_some_and(has_one)
            && let Some(interface) = entities.modules.interface(module)
        {
            self.scan(owner, &interface);
        }
    }

    /// Removes the instances that fit.
    fn take(&mut self, heads: &[Head]) -> Vec<(Arc<Interface>, InstanceId)> {
        let sources = &self.sources;
        let fits_at = |(at, key): (u32, Name)| heads.get(at as usize).is_none_or(|it| it.fits(key));
        let fits = |it: &mut Candidate| {
            it.last.is_none_or(fits_at)
                && fit(heads, sources[it.source as usize].instance_key(it.id))
        };
        let found = self.instances.extract_if(.., fits);
        found.map(|it| (sources[it.source as usize].clone(), it.id)).collect()
    }
}

/// One module's view of the instances below it.
#[derive(Debug, Default)]
pub(crate) struct Search {
    sight: Sight,
    pub(crate) directory: Arc<Directory>,
    /// Whether the directory has been brought up to date with the orphans, and with the family instances.
    has_orphans: bool,
    has_families: bool,
    /// The interface of each of the opened modules, as far as they have been needed.
    opened: Vec<Option<(Owners, Arc<Interface>)>>,
    waiting: FxHashMap<Name, Waiting>,
}

impl Search {
    pub(crate) fn new(sight: Sight) -> Search {
        Search { sight, ..Search::default() }
    }

    /// Takes the instances of `owner` that could apply to `args`.
    pub(crate) fn take(
        &mut self,
        (entities, store): (&mut Entities, &Store),
        owner: Name,
        args: impl Iterator<Item = Option<Ty>>,
        (demand, reach): (Demand, Reach),
    ) -> Vec<(Arc<Interface>, InstanceId)> {
        let heads: Heads = args
            .map(|arg| arg.map_or(Head::Any, |arg| Head::of(entities, store, arg, demand)))
            .collect();
        self.prepare(entities, reach);
        let waiting = self.waiting.entry(owner).or_default();
        let scanned = std::mem::replace(&mut waiting.scanned, self.opened.len());
        self.opened[scanned..]
            .iter()
            .flatten()
            .filter(|(owners, _)| owners.may_include(owner))
            .for_each(|(_, interface)| waiting.scan(owner, interface));
        let question = (heads, reach);
        if waiting.answered.contains(&question) {
            return Vec::new();
        }

        let (heads, _) = &question;
        let mut listed = self.directory.candidates(&self.sight.orphans, owner, heads);
        if reach == Reach::Everywhere {
            listed.extend(self.directory.candidates(
                &self.sight.with_family_instances,
                owner,
                heads,
            ));
        }
        for module in listed {
            waiting.scan_listed(entities, module, owner, heads);
        }
        let mut found = waiting.take(heads);
        let names = entities.modules.names();
        found.sort_by_key(|(interface, id)| (names.module_order(interface.module()), *id));
        waiting.answered.insert(question);
        found
    }

    /// Brings the directory and the opened modules up to date.
    fn prepare(&mut self, entities: &mut Entities, reach: Reach) {
        let mut unlisted = Vec::new();
        if !std::mem::replace(&mut self.has_orphans, true) {
            unlisted = self.directory.cover(&*entities.modules, &self.sight.orphans);
        }
        if reach == Reach::Everywhere && !std::mem::replace(&mut self.has_families, true) {
            unlisted.extend(
                self.directory.cover(&*entities.modules, &self.sight.with_family_instances),
            );
        }
        unlisted.into_iter().for_each(|module| entities.open(module));
        let unseen = &entities.opened[self.opened.len()..];
        let interfaces = unseen.iter().map(|&module| entities.modules.interface(module));
        self.opened.extend(interfaces.map(|it| it.map(|it| (it.instance_owners(), it))));
    }
}

impl Entities {
    /// Adds a class instance to the store.
    pub fn class_instance(
        &mut self,
        store: &mut Store,
        instance: &interface::Instance,
        unit: Unit,
    ) -> Option<Instance> {
        let InstanceBody::Class(written) = &instance.body else { return None };
        let mut reader = self.reader(store, &instance.types);
        let vars = reader.vars(&written.vars)?;
        let context =
            written.context.iter().map(|&it| reader.under(&vars, it)).collect::<Option<_>>()?;
        let head = reader.under(&vars, written.head)?;
        let (class, args) = store
            .as_class(head)
            .filter(|(class, args)| store[*class].arity as usize == args.len())?;
        let overlap = match written.overlap {
            interface::Overlap::None => Overlap::None,
            interface::Overlap::Overlappable => Overlap::Overlappable,
            interface::Overlap::Overlapping => Overlap::Overlapping,
            interface::Overlap::Overlaps => Overlap::Overlaps,
            interface::Overlap::Incoherent => Overlap::Incoherent,
        };
        let binders = store.telescope(&vars);
        let head = store.ty_list(&args);
        Some(store.declare_instance(InstanceDecl { unit, class, binders, context, head, overlap }))
    }

    /// Adds an equation of an open family to the store.
    pub fn family_instance(
        &mut self,
        store: &mut Store,
        family: Family,
        instance: &interface::Instance,
        unit: Unit,
    ) -> Option<Axiom> {
        let InstanceBody::Type(equation) = &instance.body else { return None };
        self.reader(store, &instance.types).axiom(family, equation, unit)
    }

    /// Copies the head of a data instance.
    pub fn data_instance(
        &mut self,
        store: &mut Store,
        instance: &interface::Instance,
    ) -> Option<DataInstance> {
        let InstanceBody::Data(written) = &instance.body else { return None };
        let head = self.reader(store, &instance.types).ty(written.head)?;
        Some(DataInstance {
            span: instance.span,
            head,
            constructors: written.constructors.clone(),
            is_newtype: written.is_newtype,
        })
    }
}
