//! Copying what belongs to a type or a class: constructors, methods and associated families.

use std::sync::Arc;

use tyfam_interface::{Body, Declaration, Name};
use tyfam_types::{DataCon, Level, Method, Store, Ty, TyCon, TyConSort};

use crate::constructors::{Declared, Layout, Signature, Template};
use crate::entities::{Entities, notation};
use crate::stand_ins::TypeEntity;
use crate::{primitives, shapes};

/// An imported data constructor.
#[derive(Clone, Debug)]
pub struct ImportedConstructor {
    /// It in the store.
    pub declared: Declared,
    /// It in its interface. A tuple's has none.
    pub declaration: Option<Arc<Declaration>>,
}

/// What an imported class declares.
#[derive(Clone, Debug, Default)]
pub struct ClassMembers {
    /// Each method, with its closed type and that of its default.
    pub methods: Vec<(Name, Ty, Option<Ty>)>,
    /// Each associated family, with the class parameter that each of its arguments is, and its
    /// default under a binder for each argument.
    pub families: Vec<(Name, Vec<Option<usize>>, Option<Ty>)>,
}

impl Entities {
    /// An imported data constructor.
    pub fn constructor(&mut self, store: &mut Store, name: Name) -> Option<&ImportedConstructor> {
        if let std::collections::hash_map::Entry::Vacant(slot) = self.constructors.entry(name) {
            slot.insert(None);
            let constructor = self.copy_constructor(store, name)?;
            let con = constructor.declared.con;
            self.has_unlifted |= primitives::is_unlifted(store, con);
            self.tycon_names.insert(store[con].promoted, name);
            self.constructors.insert(name, Some(constructor));
        }
        self.constructors[&name].as_ref()
    }

    /// The names of an imported data type's constructors, in order.
    pub fn constructor_names(&mut self, store: &Store, tycon: TyCon) -> Vec<Name> {
        let name = self
            .name_of(store, tycon)
            .filter(|&name| Some(self.modules.names().module_of(name)) != self.booted);
        let declaration = name.and_then(|name| self.modules.declaration(name));
        match declaration.as_deref().map(|it| &it.body) {
            Some(Body::Data(data)) => data.constructors.clone(),
            _ => Vec::new(),
        }
    }

    /// Gives an imported data type all its constructors, in order, and returns their names.
    pub fn constructors_of(&mut self, store: &mut Store, tycon: TyCon) -> Vec<Name> {
        let names = self.constructor_names(store, tycon);
        let all = names.iter().map(|&name| Some(self.constructor(store, name)?.declared.con));
        if let Some(all) = all.collect::<Option<Vec<DataCon>>>()
            && !all.is_empty()
        {
            store[tycon].constructors = all;
        }
        names
    }

    fn copy_constructor(&mut self, store: &mut Store, name: Name) -> Option<ImportedConstructor> {
        let primitive = |store: &Store, con: DataCon, declaration| {
            let hidden = store
                .hidden_arguments(store[store[con].parent].kind, store[con].universals as usize);
            let specified = (0..hidden.len()).filter(|&at| !hidden[at]).collect();
            Some(ImportedConstructor {
                declared: Declared { con, required: Vec::new(), specified },
                declaration,
            })
        };
        if let Some(con) = primitives::constructor(store, self.modules.names(), name) {
            return primitive(store, con, None);
        }
        let declaration = self.declaration(name)?;
        let Body::Constructor(written) = &declaration.body else {
            return None;
        };
        let TypeEntity::Con(tycon) = self.type_entity(store, declaration.entity.parent?)? else {
            return None;
        };
        let symbol = store.symbol(&declaration.entity.label);
        if store[tycon].sort != TyConSort::DataFamily
            && let Some(&con) =
                store[tycon].constructors.iter().find(|&&con| store[con].name == symbol)
        {
            return primitive(store, con, Some(declaration));
        }
        let mut reader = self.reader(store, &declaration.types);
        let (own, visibilities, body) = reader.open(written.signature)?;
        let (vars, head) = match written.instance {
            Some(head) => {
                let head = reader.ty(head)?;
                shapes::open(store, head, Level::TOP)
            }
            None => {
                let (parameters, _) =
                    shapes::open_parameters(store, store[tycon].kind, Level::TOP, usize::MAX);
                let vars: Vec<_> = parameters.into_iter().map(|(_, var)| var).collect();
                let args = shapes::vars(store, &vars);
                (vars, store.con_apps(tycon, &args))
            }
        };
        let template = Template { tycon, vars, head, is_newtype: written.is_newtype };
        let (context, body) = shapes::split_context(store, body);
        let (required, context) = context.split_at_checked(written.required as usize)?;
        let (fields, result) = shapes::split_parameters(store, body, written.fields.len());
        let layout = Layout::refined(store, &template, &own, result, Level::TOP)?;
        let multiplicities = shapes::multiplicities(store, body, fields.len());
        let signature = Signature {
            vars: &own,
            visibilities: &visibilities,
            required,
            context,
            fields: &fields,
            multiplicities: &multiplicities,
            result,
        };
        let declared = layout.declare(
            store,
            &template,
            (symbol, notation(declaration.entity.fixity)),
            signature,
        );
        Some(ImportedConstructor { declared, declaration: Some(declaration) })
    }

    /// Gives an imported class its methods, and returns all that it declares.
    pub fn class_members(&mut self, store: &mut Store, name: Name) -> Option<ClassMembers> {
        let TypeEntity::Con(tycon) = self.type_entity(store, name)? else { return None };
        let declaration = self.modules.declaration(name)?;
        let Body::Class(written) = &declaration.body else {
            return None;
        };
        let TyConSort::Class(class) = store[tycon].sort else {
            return None;
        };
        let modules = self.modules.clone();
        let mut reader = self.reader(store, &declaration.types);
        let (vars, visibilities) = reader.binders(&written.parameters)?;
        let args = shapes::vars(reader.store, &vars);
        let own = reader.store.con_apps(tycon, &args);
        let own = reader.store.abstract_over(&vars, own);
        let binders = reader.store.telescope(&vars);
        // A method's type is under the class's binders already.
        let overloaded = |store: &mut Store, ty| {
            let body = store.qualified(&[own], ty);
            binders.iter().zip(&visibilities).rfold(body, |body, (&(name, kind), &visibility)| {
                let forall = store.intern(tyfam_types::Type::Forall(
                    shapes::in_terms(visibility),
                    kind,
                    body,
                ));
                store.name_binder(forall, name);
                forall
            })
        };
        let mut members = ClassMembers::default();
        let mut methods = Vec::new();
        for method in &written.methods {
            let ty = reader.under(&vars, method.ty)?;
            let closed = overloaded(reader.store, ty);
            let default = match method.default {
                Some(default) if default != method.ty => {
                    reader.under(&vars, default).map(|it| overloaded(reader.store, it))
                }
                default => default.map(|_| closed),
            };
            members.methods.push((method.name, closed, default));
            let name = reader.store.symbol(modules.names().spelling(method.name));
            methods.push(Method { name, ty });
        }
        for family in &written.families {
            let default = family.default.as_ref().and_then(|(vars, rhs)| {
                let vars = reader.vars(vars)?;
                reader.under(&vars, *rhs)
            });
            let position =
                |at: &Option<u32>| at.map(|at| at as usize).filter(|&at| at < vars.len());
            members.families.push((
                family.name,
                family.class_positions.iter().map(position).collect(),
                default,
            ));
        }
        store[class].methods = methods;
        Some(members)
    }
}
