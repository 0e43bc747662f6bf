//! Imports everything that an interface declares, and has lint check that it is well kinded.

use std::sync::Arc;

use tyfam_core::{Declaration, Program};
use tyfam_import::{Entities, TypeEntity};
use tyfam_interface::{
    Body, Instance, InstanceBody, Interface, Modules, Name, Names, Node, Type, Types, Var,
};
use tyfam_types::{Co, Store, Ty, TyConSort, TyVar, Unit};

/// What lint is to check of one declaration or instance.
#[derive(Default)]
struct Imported {
    declarations: Vec<Declaration>,
    /// Types, and the variables that they may mention.
    types: Vec<Ty>,
    vars: Vec<TyVar>,
}

struct Importer {
    store: Store,
    entities: Entities,
}

/// Whether a function's result is a constraint, as that of two of GHC's own error functions is. Neither
/// Haskell nor tyfam's core has such an arrow.
fn returns_evidence(table: &Types, mut ty: Type, names: &Names) -> bool {
    loop {
        match table[ty] {
            Node::Forall(_, _, rest) | Node::Function(_, rest, _) => ty = rest,
            Node::Var(var) => {
                let Node::Named(kind, _) = table[table[var].kind] else { return false };
                return matches!(names.in_library(kind), Some((_, "Constraint" | "CONSTRAINT")));
            }
            _ => return false,
        }
    }
}

impl Importer {
    fn types(&mut self, table: &Types, vars: &[Var], types: &[Type]) -> Option<Imported> {
        let mut reader = self.entities.reader(&mut self.store, table);
        Some(Imported {
            vars: reader.vars(vars)?,
            types: reader.types(types)?,
            declarations: Vec::new(),
        })
    }

    fn declaration(&mut self, name: Name) -> Option<Imported> {
        let declaration = self.entities.declaration(name)?;
        let store = &mut self.store;
        let table = &declaration.types;
        let mut imported = Imported::default();
        match &declaration.body {
            Body::Untyped | Body::Method => {}
            Body::Value(ty) if returns_evidence(table, *ty, self.entities.modules.names()) => {}
            Body::Value(ty) => return self.types(table, &[], &[*ty]),
            Body::Field(field) => return self.types(table, &[], field.selector.as_slice()),
            Body::Synonym(it) => {
                self.entities.type_entity(store, name)?;
                return self.types(table, &it.parameters, &[it.kind, it.rhs]);
            }
            Body::PatternSynonym(it) => {
                let vars: Vec<_> =
                    it.universals.iter().chain(&it.existentials).map(|&(_, var)| var).collect();
                let types = [&it.required[..], &it.provided, &it.fields, &[it.matched]].concat();
                return self.types(table, &vars, &types);
            }
            Body::Constructor(_) => {
                let con = self.entities.constructor(store, name)?.declared.con;
                imported.types.push(store[con].ty);
            }
            Body::Data(_) | Body::Family(_) | Body::Class(_) => {
                if let Body::Class(_) = declaration.body {
                    let methods = self.entities.class_members(store, name)?.methods.into_iter();
                    imported
                        .types
                        .extend(methods.flat_map(|(_, ty, default)| [Some(ty), default]).flatten());
                }
                imported.declarations.extend(match self.entities.type_entity(store, name)? {
                    // The store has its own declaration of these.
                    TypeEntity::Con(tycon) if matches!(store[tycon].sort, TyConSort::Class(it) if store[it].builtin.is_some()) => {
                        imported.types.push(store[tycon].kind);
                        None
                    }
                    TypeEntity::Con(tycon) => {
                        self.entities.constructors_of(store, tycon);
                        Some(Declaration::TyCon(tycon))
                    }
                    TypeEntity::Family(family, _) => Some(Declaration::Family(family)),
                    _ => None,
                });
            }
        }
        Some(imported)
    }

    fn instance(&mut self, of: Name, instance: &Instance) -> Option<Imported> {
        let store = &mut self.store;
        let unit = Unit::default();
        let declaration = match (&instance.body, self.entities.type_entity(store, of)?) {
            (InstanceBody::Class(_), _) => {
                Declaration::Instance(self.entities.class_instance(store, instance, unit)?)
            }
            (InstanceBody::Type(_), TypeEntity::Family(family, _)) => {
                Declaration::Axiom(self.entities.family_instance(store, family, instance, unit)?)
            }
            (InstanceBody::Data(it), _) => return self.types(&instance.types, &[], &[it.head]),
            _ => return None,
        };
        Some(Imported { declarations: vec![declaration], ..Imported::default() })
    }

    /// Kinds may be equal only by equations from below, of any family that has been met.
    fn import_equations(&mut self, interface: &Interface) {
        let below = interface.dependencies().with_family_instances.iter();
        let below = below.filter(|&&it| it != interface.module());
        let below: Vec<_> = below.filter_map(|&it| self.entities.modules.interface(it)).collect();
        let mut waiting: Vec<_> = (below.iter())
            .flat_map(|it| it.instance_keys().map(move |(id, key)| (it, id, key.of)))
            .collect();
        loop {
            let is_met = |(.., owner): &mut (_, _, Name)| {
                matches!(self.entities.copied(*owner), Some(TypeEntity::Family(..)))
            };
            let met: Vec<_> = waiting.extract_if(.., is_met).collect();
            if met.is_empty() {
                return;
            }
            for (interface, id, of) in met {
                interface.instance(id).and_then(|it| self.instance(of, it));
            }
        }
    }

    fn lint<'a>(&mut self, all: impl Iterator<Item = &'a Imported>) -> Result<(), String> {
        let mut program = Program::default();
        let mut vars = Vec::new();
        let mut proofs = Vec::new();
        for imported in all {
            program.declarations.extend(&imported.declarations);
            vars.extend(&imported.vars);
            proofs.extend(imported.types.iter().map(|&it| (Co::refl(it), it, it)));
        }
        let visible = [Unit::default()];
        tyfam_lint::lint(&mut self.store, &program, &visible)
            .and_then(|()| {
                tyfam_lint::lint_coercions(&mut self.store, &visible, &vars, &[], &proofs)
            })
            .map_err(|it| it.to_string())
    }
}

/// What is wrong with the declarations and instances of `interface`, one line for each.
pub(crate) fn faults(modules: Arc<dyn Modules>, interface: &Interface) -> Vec<String> {
    let mut importer = Importer { store: Store::new(), entities: Entities::new(modules.clone()) };
    let names = modules.names();
    let mut all = Vec::new();
    for &name in interface.defined() {
        all.push((names.spelling(name).to_string(), importer.declaration(name)));
    }
    for (id, key) in interface.instance_keys() {
        let imported = interface.instance(id).and_then(|it| importer.instance(key.of, it));
        all.push((format!("instance {} of {}", id.0, names.spelling(key.of)), imported));
    }
    let is_whole = all.iter().all(|(_, imported)| imported.is_some());
    if is_whole && importer.lint(all.iter().filter_map(|(_, imported)| imported.as_ref())).is_ok() {
        return Vec::new();
    }
    importer.import_equations(interface);
    let faults = all.iter().filter_map(|(what, imported)| {
        let fault = match imported {
            Some(imported) => importer.lint([imported].into_iter()).err()?,
            None => "it cannot be imported".to_owned(),
        };
        Some(format!("{}: {what}: {fault}", names.module_spelling(interface.module())))
    });
    faults.collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use tyfam_interface::{Body, Interface, Modules, Names, Namespace, Node, Parts};
    use tyfam_release::Release;

    use crate::shelf::Shelf;

    #[test]
    fn the_bundled_library_is_well_kinded() {
        for &release in Release::ALL {
            let shelf = Shelf::bundled(&Arc::new(Names::new(release)));
            let faults = shelf.all().into_iter().flat_map(|it| super::faults(shelf.clone(), it));
            assert_eq!(Vec::from_iter(faults), [""; 0], "{release}");
        }
    }

    #[test]
    fn an_ill_kinded_declaration_is_found() {
        let names = Arc::default();
        let bundled = Shelf::bundled(&names);
        let not = names.library("GHC.Classes", Namespace::Value, "not");
        let mut declaration = (*bundled.declaration(not).unwrap()).clone();
        let bool =
            Node::Named(names.library("GHC.Types", Namespace::Type, "Bool"), Default::default());
        let bool = declaration.types.add(bool);
        declaration.body = Body::Value(declaration.types.add(Node::App(bool, bool)));
        let module = names.module("main", "Wrong");
        let declarations = vec![(names.name(module, Namespace::Value, "not"), declaration)];
        let wrong =
            Arc::new(Interface::complete(module, Parts { declarations, ..Parts::default() }));
        let shelf = Shelf::new(&names, bundled.all().into_iter().cloned().chain([wrong.clone()]));
        assert_eq!(super::faults(shelf, &wrong).len(), 1);
    }
}
