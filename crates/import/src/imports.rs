//! One module's imports, which inference and the solver both draw on.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_interface::{ModuleName, Name, Sight};
use tyfam_solve::{Demand, Supply};
use tyfam_types::{Axiom, Class, DataCon, Family, Instance, Store, Ty, TyCon, TyConSort, Unit};

use crate::directory::Directory;
use crate::entities::Entities;
use crate::fields::Fields;
use crate::implied::Implied;
use crate::search::{DataInstance, Reach, Search};
use crate::with_dict::WithDict;

/// What one module has imported so far. The lock is never contended: it lets the solver hold this
/// while inference does too.
#[derive(Debug)]
pub struct Imports(Mutex<Session>);

/// The contents of [`Imports`].
#[derive(Debug)]
pub struct Session {
    /// The declarations.
    pub entities: Entities,
    /// Where each instance is written, if its source is part of the run.
    pub instance_spans: FxHashMap<Instance, Span>,
    /// The record fields in scope.
    pub fields: Fields,
    /// The classes whose dictionaries may be made from a method.
    pub with_dict: WithDict,
    /// The other instances that follow a rule.
    pub implied: Implied,
    search: Search,
    /// The module of each instance that has been copied.
    instance_modules: Vec<(Instance, ModuleName)>,
    data_instances: FxHashMap<TyCon, Vec<DataInstance>>,
    pub(crate) constructors_in_scope: FxHashSet<Name>,
    /// The unit that instances and equations are put in.
    pub(crate) unit: Unit,
}

impl Imports {
    /// The imports of a module that has `below` it and these constructors in scope.
    pub fn new(
        entities: Entities,
        below: &Sight,
        constructors_in_scope: FxHashSet<Name>,
        unit: Unit,
    ) -> Imports {
        let search = Search::new(below.clone());
        Imports(Mutex::new(Session {
            entities,
            instance_spans: Default::default(),
            fields: Default::default(),
            with_dict: Default::default(),
            implied: Implied::default(),
            search,
            instance_modules: Vec::new(),
            data_instances: Default::default(),
            constructors_in_scope,
            unit,
        }))
    }

    /// Its contents, which must be let go before the solver runs.
    pub fn lock(&self) -> MutexGuard<'_, Session> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Session {
    /// Spares the search for instances the work that others have done with this directory.
    pub fn share(&mut self, directory: Arc<Directory>) {
        self.search.directory = directory;
    }

    /// The module that an instance is imported from.
    pub fn module_of(&self, instance: Instance) -> Option<ModuleName> {
        let position = self.instance_modules.binary_search_by_key(&instance, |&(copy, _)| copy);
        position.ok().map(|position| self.instance_modules[position].1)
    }

    /// More equations of an open family, or `None` if the family is not imported.
    pub fn axioms(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &[Ty],
        wanted: (Demand, Reach),
    ) -> Option<Vec<Axiom>> {
        let name = *self.entities.family_names.get(&family)?;
        let found = self.search.take(
            (&mut self.entities, store),
            name,
            args.iter().copied().map(Some),
            wanted,
        );
        let copy = |(interface, id): &(Arc<tyfam_interface::Interface>, _)| {
            self.entities.family_instance(store, family, interface.instance(*id)?, self.unit)
        };
        Some(found.iter().filter_map(copy).collect())
    }

    /// Imported instances of a data family, among them all that could apply to `args`.
    pub fn data_instances(
        &mut self,
        store: &mut Store,
        family: TyCon,
        args: &[Ty],
        wanted: (Demand, Reach),
    ) -> &[DataInstance] {
        let Some(&name) = self.entities.tycon_names.get(&family) else { return &[] };
        let found = self.search.take(
            (&mut self.entities, store),
            name,
            args.iter().copied().map(Some),
            wanted,
        );
        let all = self.data_instances.entry(family).or_default();
        all.extend(found.iter().filter_map(|(interface, id)| {
            self.entities.data_instance(store, interface.instance(*id)?)
        }));
        all
    }

    /// The imported constructors, in scope or not, that might unwrap `ty`.
    pub fn newtype_names(&mut self, store: &mut Store, tycon: TyCon, ty: Ty) -> Vec<Name> {
        match store[tycon].sort {
            TyConSort::Newtype => self.entities.constructor_names(store, tycon),
            TyConSort::DataFamily => {
                let args = store.spine(ty).1;
                let instances =
                    self.data_instances(store, tycon, &args, (Demand::Matching, Reach::Opened));
                instances
                    .iter()
                    .filter(|it| it.is_newtype)
                    .flat_map(|it| &it.constructors)
                    .copied()
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Supply for Imports {
    fn axioms(
        &self,
        store: &mut Store,
        family: Family,
        args: &[Ty],
        demand: Demand,
    ) -> Option<Vec<Axiom>> {
        // An injective family's equations are also looked up by their results.
        let is_everywhere = demand == Demand::Unifying && store[family].injective.contains(&true);
        let reach = if is_everywhere { Reach::Everywhere } else { Reach::Opened };
        self.lock().axioms(store, family, args, (demand, reach))
    }

    fn instances(
        &self,
        store: &mut Store,
        class: Class,
        args: &[Option<Ty>],
        demand: Demand,
    ) -> Vec<Instance> {
        let session = &mut *self.lock();
        let mut all = session.implied_instances(store, class, args);
        let Session {
            entities,
            search,
            instance_spans,
            instance_modules,
            fields,
            with_dict,
            unit,
            ..
        } = session;
        let Some(&name) = entities.tycon_names.get(&store[class].tycon) else { return all };
        let found =
            search.take((entities, store), name, args.iter().copied(), (demand, Reach::Opened));
        let copies = found.iter().filter_map(|(interface, id)| {
            let written = interface.instance(*id)?;
            let instance = entities.class_instance(store, written, *unit)?;
            instance_spans.extend(written.span.map(|span| (instance, span)));
            instance_modules.push((instance, interface.module()));
            Some(instance)
        });
        all.extend(copies);
        if fields.serve(name) {
            all.extend(fields.take(
                (entities, store),
                (class, *unit),
                args.get(1).copied().flatten(),
            ));
        }
        if let (true, [Some(pred), _]) = (with_dict.class == Some(name), args) {
            all.extend(with_dict.take((entities, store), (class, *unit), *pred));
        }
        all
    }

    fn newtypes(&self, store: &mut Store, tycon: TyCon, ty: Ty) -> Vec<DataCon> {
        let mut session = self.lock();
        let mut names = session.newtype_names(store, tycon, ty);
        names.retain(|name| session.constructors_in_scope.contains(name));
        names
            .into_iter()
            .filter_map(|name| Some(session.entities.constructor(store, name)?.declared.con))
            .collect()
    }
}
