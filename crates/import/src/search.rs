//! Finding the imported instances that could apply, and copying only those.
//!
//! An instance that is not an orphan names something of its own module in its head. So it is enough
//! to look in the modules whose types are in the store, and in those with orphans.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use tyfam_diagnostics::Span;
use tyfam_interface::{
    self as interface, InstanceBody, InstanceId, Interface, ModuleName, Name, Owners,
};
use tyfam_solve::Demand;
use tyfam_types::{Axiom, Family, Instance, InstanceDecl, Overlap, Store, Ty, Type, Unit};

use crate::entities::Entities;

/// What an argument starts with, as far as an instance's key can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Head {
    Named(Name),
    /// Something that no key names, so only a key that says nothing fits it.
    Unnamed,
    /// Every key fits it.
    Any,
}

type Heads = SmallVec<[Head; 4]>;

/// Which modules to look in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

impl Head {
    fn fits(self, key: Name) -> bool {
        self == Head::Any || self == Head::Named(key)
    }
}

/// The instances of one class or family that have not been copied.
#[derive(Debug, Default)]
struct Waiting {
    /// How many of the opened modules have been looked in.
    scanned: usize,
    is_everywhere: bool,
    /// The modules that have one.
    sources: Vec<Arc<Interface>>,
    is_source: FxHashSet<ModuleName>,
    instances: Vec<Candidate>,
    /// The questions that `instances` has no answer to.
    answered: FxHashSet<Heads>,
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
}

/// One module's view of the instances below it.
#[derive(Debug, Default)]
pub(crate) struct Search {
    pub(crate) with_family_instances: Vec<ModuleName>,
    /// The interface of each of the opened modules, as far as they have been needed.
    opened: Vec<Option<(Owners, Arc<Interface>)>>,
    waiting: FxHashMap<Name, Waiting>,
}

impl Search {
    /// Takes the instances of `owner` that could apply to `args`.
    pub(crate) fn take(
        &mut self,
        (entities, store): (&mut Entities, &Store),
        owner: Name,
        args: impl Iterator<Item = Option<Ty>>,
        (demand, reach): (Demand, Reach),
    ) -> Vec<(Arc<Interface>, InstanceId)> {
        let heads: Heads = args
            .map(|arg| arg.map_or(Head::Any, |arg| head(entities, store, arg, demand)))
            .collect();
        let unseen = &entities.opened[self.opened.len()..];
        let interfaces = unseen.iter().map(|&module| entities.modules.interface(module));
        self.opened.extend(interfaces.map(|it| it.map(|it| (it.instance_owners(), it))));
        let waiting = self.waiting.entry(owner).or_default();
        let scanned = std::mem::replace(&mut waiting.scanned, self.opened.len());
        self.opened[scanned..]
            .iter()
            .flatten()
            .filter(|(owners, _)| owners.may_include(owner))
            .for_each(|(_, interface)| waiting.scan(owner, interface));
        if reach == Reach::Everywhere && !std::mem::replace(&mut waiting.is_everywhere, true) {
            let all =
                self.with_family_instances.iter().filter_map(|&it| entities.modules.interface(it));
            all.for_each(|interface| waiting.scan(owner, &interface));
        }
        if waiting.instances.is_empty() || waiting.answered.contains(&heads) {
            return Vec::new();
        }
        let sources = &waiting.sources;
        let fits_at = |(at, key): (u32, Name)| heads.get(at as usize).is_none_or(|it| it.fits(key));
        let fits = |it: &mut Candidate| {
            it.last.is_none_or(fits_at)
                && (0..)
                    .zip(&sources[it.source as usize].instance_key(it.id).heads)
                    .all(|(at, key)| key.is_none_or(|key| fits_at((at, key))))
        };
        let found = waiting.instances.extract_if(.., fits);
        let found = found.map(|it| (sources[it.source as usize].clone(), it.id)).collect();
        waiting.answered.insert(heads);
        found
    }
}

fn head(entities: &mut Entities, store: &Store, ty: Ty, demand: Demand) -> Head {
    let root = store.head(ty);
    match store.full_head(ty) {
        // `Type` is not apart from `Constraint`.
        _ if [Store::TYPE, Store::CONSTRAINT, Store::TYPE_OF, Store::CONSTRAINT_OF]
            .contains(&root) =>
        {
            Head::Any
        }
        Some(tycon) => entities.name_of(store, tycon).map_or(Head::Unnamed, Head::Named),
        None if demand == Demand::Unifying && !matches!(store.get(root), Type::Lit(_)) => Head::Any,
        None => Head::Unnamed,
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
