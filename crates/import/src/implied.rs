//! Instances that GHC supplies by a rule and whose one method is a value of its libraries. Each is made
//! when a constraint asks.
//!
//! - `DataToTag (T as)` holds if `T` is declared by `data` and all its constructors are in scope.
//! - `?name :: ExceptionContext` is the empty context where nothing binds it.

use rustc_hash::FxHashSet;
use tyfam_interface::{Body, ModuleName, Name};
use tyfam_release::{Known, TuplePart};
use tyfam_solve::Demand;
use tyfam_types::{
    BuiltinClass, Class, DataCon, Instance, Level, Store, Ty, TyCon, TyConSort, TyVar,
};

use crate::imports::Session;
use crate::search::Reach;
use crate::shapes;

/// What has been made, and what the rules must know of the module.
#[derive(Debug, Default)]
pub struct Implied {
    /// The class and the head of each instance, under its variables.
    heads: FxHashSet<(Class, Ty)>,
    /// The module being checked, all of whose constructors are in scope.
    pub module: Option<ModuleName>,
    /// Its own `type data` types, which have no values.
    pub type_data: FxHashSet<TyCon>,
    /// The instances that have no dictionaries yet, each with the value of its method.
    pub made: Vec<(Instance, Known)>,
}

/// A type that has constructors, or could have: `forall vars. ty`.
struct Algebraic {
    vars: Vec<TyVar>,
    ty: Ty,
}

impl Algebraic {
    /// It with `value` in the place of one of its variables.
    fn specialised(&self, store: &mut Store, fixed: TyVar, value: Ty) -> Algebraic {
        let mut vars = Vec::new();
        let mut values = Vec::new();
        for &var in &self.vars {
            if var == fixed {
                values.push(value);
                continue;
            }
            let kind = shapes::replace(store, store[var].kind, &self.vars[..values.len()], &values);
            let fresh = store.fresh_var(store[var].name, kind, Level::TOP);
            vars.push(fresh);
            values.push(store.var(fresh));
        }
        Algebraic { vars, ty: shapes::replace(store, self.ty, &self.vars, &values) }
    }
}

impl Session {
    /// Makes the instances that could prove `class args`, and have not been made.
    pub(crate) fn implied_instances(
        &mut self,
        store: &mut Store,
        class: Class,
        args: &[Option<Ty>],
    ) -> Vec<Instance> {
        let &[Some(first), Some(subject)] = args else { return Vec::new() };
        if store[class].builtin == Some(BuiltinClass::ImplicitParameter) {
            return Vec::from_iter(self.exception_context(store, class, subject));
        }
        if !self.is_known(store[class].tycon, Known::DataToTag) {
            return Vec::new();
        }
        let types = self.with_visible_constructors(store, subject);
        types.into_iter().filter_map(|it| self.data_to_tag(store, class, it, first)).collect()
    }

    fn is_known(&self, tycon: TyCon, known: Known) -> bool {
        let name = self.entities.tycon_names.get(&tycon);
        name.is_some_and(|&name| self.entities.modules.names().as_known(name) == Some(known))
    }

    fn make(
        &mut self,
        store: &mut Store,
        class: Class,
        vars: &[TyVar],
        args: [Ty; 2],
        method: Known,
    ) -> Option<Instance> {
        let [_, subject] = args;
        if !self.implied.heads.insert((class, store.abstract_over(vars, subject))) {
            return None;
        }
        let declaration = shapes::instance(store, (class, self.unit), vars, &[], &args);
        let instance = store.declare_instance(declaration);
        self.implied.made.push((instance, method));
        Some(instance)
    }

    fn exception_context(&mut self, store: &mut Store, class: Class, ty: Ty) -> Option<Instance> {
        let (tycon, _) = store.as_con_app(ty)?;
        if !self.is_known(tycon, Known::ExceptionContext) {
            return None;
        }
        let name = store.symbol("name");
        let var = store.fresh_var(name, Store::SYMBOL, Level::TOP);
        let args = [store.var(var), store.con(tycon)];
        self.make(store, class, &[var], args, Known::EmptyExceptionContext)
    }

    /// The instance for `data`. If its levity is a parameter, the instance for the `asked` one.
    fn data_to_tag(
        &mut self,
        store: &mut Store,
        class: Class,
        mut data: Algebraic,
        asked: Ty,
    ) -> Option<Instance> {
        let kind = store.kind_of(data.ty)?;
        let (_, representation) = store.as_app(kind)?;
        let (_, mut levity) =
            store.as_app(representation).filter(|&(it, _)| it == Store::BOXED_REP)?;
        if let Some(var) = shapes::as_var(store, levity) {
            let (constant, _) = store.as_con_app(asked)?;
            levity = store.con(constant);
            data = data.specialised(store, var, levity);
        }
        // The operation must know whether its argument is lifted.
        store.as_con_app(levity)?;
        self.make(store, class, &data.vars, [levity, data.ty], Known::DataToTagOperation)
    }

    /// The `data` declarations that `ty` could be of, and whose constructors are all in scope.
    fn with_visible_constructors(&mut self, store: &mut Store, ty: Ty) -> Vec<Algebraic> {
        let Some((tycon, args)) = store.as_con_app(ty) else { return Vec::new() };
        match store[tycon].sort {
            _ if store.as_function(ty).is_some() => Vec::new(),
            TyConSort::Data if self.has_visible_constructors(store, tycon) => {
                let kind = store[tycon].kind;
                let (parameters, _) = shapes::open_parameters(store, kind, Level::TOP, usize::MAX);
                let vars: Vec<_> = parameters.into_iter().map(|(_, var)| var).collect();
                let args = shapes::vars(store, &vars);
                vec![Algebraic { ty: store.con_apps(tycon, &args), vars }]
            }
            TyConSort::DataFamily => self.visible_data_instances(store, tycon, &args),
            _ => Vec::new(),
        }
    }

    fn has_visible_constructors(&mut self, store: &Store, tycon: TyCon) -> bool {
        let name = self.entities.name_of(store, tycon);
        let names = self.entities.modules.names();
        let Some(name) = name.filter(|&name| Some(names.module_of(name)) != self.implied.module)
        else {
            return !self.implied.type_data.contains(&tycon);
        };
        if let Some((tuple, _)) = names.as_tuple(name) {
            return self.are_in_scope(&[names.tuple(tuple, TuplePart::Constructor(0))]);
        }
        if names.is_primitive(name) {
            return false;
        }
        match self.entities.modules.declaration(name).as_deref().map(|it| &it.body) {
            Some(Body::Data(data)) => self.are_in_scope(&data.constructors),
            _ => false,
        }
    }

    fn are_in_scope(&self, constructors: &[Name]) -> bool {
        constructors.iter().all(|name| self.constructors_in_scope.contains(name))
    }

    fn visible_data_instances(
        &mut self,
        store: &mut Store,
        family: TyCon,
        args: &[Ty],
    ) -> Vec<Algebraic> {
        let mut found = Vec::new();
        let wanted = (Demand::Matching, Reach::Opened);
        for instance in self.data_instances(store, family, args, wanted).to_vec() {
            if !instance.is_newtype && self.are_in_scope(&instance.constructors) {
                let (vars, ty) = shapes::open(store, instance.head, Level::TOP);
                found.push(Algebraic { vars, ty });
            }
        }
        for con in store[family].constructors.clone() {
            let name = self.entities.tycon_names.get(&store[con].promoted);
            let is_imported =
                name.is_some_and(|name| self.entities.constructors.contains_key(name));
            if !is_imported && !store[con].is_newtype {
                found.push(result_of(store, con));
            }
        }
        found
    }
}

/// What a constructor builds, under its universals.
fn result_of(store: &mut Store, con: DataCon) -> Algebraic {
    let (mut vars, _, body) = shapes::open_sigma(store, store[con].ty, Level::TOP);
    vars.truncate(store[con].universals as usize);
    let (_, ty) = shapes::split_parameters(store, body, store[con].fields as usize);
    Algebraic { vars, ty }
}
