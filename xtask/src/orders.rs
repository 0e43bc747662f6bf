//! Imports the types of an interface in random orders. What each one means must not depend on that.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;
use std::sync::Arc;

use fastrand::Rng;
use tyfam_import::{Entities, Saturated, TypeEntity};
use tyfam_interface::{Interface, Modules, Name, Namespace};
use tyfam_types::{FamilySort, Store, Ty, TyConSort, Type, deep};

/// Hashes types by their spelling, so that those of two stores can be compared.
struct Speller<'a> {
    store: &'a Store,
    known: HashMap<Ty, u64>,
}

impl Speller<'_> {
    fn hash(&mut self, ty: Ty) -> u64 {
        if let Some(&known) = self.known.get(&ty) {
            return known;
        }
        let store = self.store;
        let mut state = DefaultHasher::new();
        discriminant(&store.get(ty)).hash(&mut state);
        match store.get(ty) {
            Type::Bound(index) => index.hash(&mut state),
            Type::Call(family, _) => store[store[family].name].hash(&mut state),
            Type::Con(_) | Type::Lit(_) | Type::Var(_) => {
                store.display(ty).to_string().hash(&mut state)
            }
            _ => {}
        }
        for child in store.children(ty) {
            deep(|| self.hash(child)).hash(&mut state);
        }
        self.known.insert(ty, state.finish());
        state.finish()
    }
}

/// An entity's kind, and its superclasses, its equations or what it stands for.
fn parts(store: &Store, entities: &Entities, entity: TypeEntity) -> Vec<Ty> {
    match entity {
        TypeEntity::Con(tycon) => match store[tycon].sort {
            TyConSort::Class(class) => {
                [&[store[tycon].kind], &store[class].superclasses[..]].concat()
            }
            _ => vec![store[tycon].kind],
        },
        TypeEntity::Synonym(stand_in) => match entities.stand_ins.get(stand_in) {
            Some(Saturated::Synonym { rhs: Some(rhs), .. }) => vec![store[stand_in].kind, rhs],
            _ => Vec::new(),
        },
        TypeEntity::Family(family, _) => {
            let mut all = vec![store[family].kind];
            if let FamilySort::Closed(axioms) = &store[family].sort {
                for &axiom in axioms {
                    all.extend(store[store[axiom].patterns].iter().chain([&store[axiom].rhs]));
                }
            }
            all
        }
        TypeEntity::Inferring(_) => Vec::new(),
    }
}

/// What each name means in a new store, into which they are imported in this order.
fn meanings(modules: &Arc<dyn Modules>, order: &[Name]) -> HashMap<Name, Vec<u64>> {
    let mut store = Store::new();
    let mut entities = Entities::new(modules.clone());
    let imported = Vec::from_iter(order.iter().map(|&name| entities.type_entity(&mut store, name)));
    let mut speller = Speller { store: &store, known: HashMap::new() };
    let meaning = |entity: Option<TypeEntity>| {
        let parts = entity.map_or(Vec::new(), |entity| parts(&store, &entities, entity));
        parts.into_iter().map(|part| speller.hash(part)).collect()
    };
    order.iter().copied().zip(imported.into_iter().map(meaning)).collect()
}

/// The types of `interface` that come out differently in one of `count` orders, one line for each.
pub(crate) fn faults(
    modules: Arc<dyn Modules>,
    interface: &Interface,
    count: usize,
    rng: &mut Rng,
) -> Vec<String> {
    let names = modules.names();
    let mut order = interface.defined().to_vec();
    order.retain(|&name| names.namespace(name) == Namespace::Type);
    let expected = meanings(&modules, &order);
    let mut faults = Vec::new();
    for _ in 0..count {
        rng.shuffle(&mut order);
        let found = meanings(&modules, &order);
        for name in order.iter().filter(|name| found[name] != expected[name]) {
            let module = names.module_spelling(interface.module());
            faults.push(format!(
                "{module}: {}: it depends on the order of imports",
                names.spelling(*name)
            ));
        }
    }
    faults.sort();
    faults.dedup();
    faults
}
