//! A checked module's interface.

use std::sync::Arc;

use tyfam_context::{Cx, DataInstance, Env, Global, Telescope};
use tyfam_core::Declaration as Declared;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, DefSort, Extension, Module};
use tyfam_import::{Saturated, TypeEntity, Writer, shapes};
use tyfam_interface as interface;
use tyfam_interface::{
    Body, Declaration, Equations, Exports, InstanceBody, InstanceKey, Interface, Modules, Parts,
    Sight, Traits,
};
use tyfam_types::{
    Axiom, Class, DataCon, Family, FamilySort, Instance, Overlap, Role, Ty, TyCon, TyConSort,
};

use crate::{arrows, orphans, safety};

/// What is below a module, by what is below each of its imports.
pub fn below(module: &Module, modules: &dyn Modules) -> Sight {
    let mut sight = Sight::default();
    for interface in module.imported.iter().filter_map(|&(name, _)| modules.interface(name)) {
        sight.join(interface.sight());
    }
    sight
}

/// The module's interface. An entity whose declaration has an error is in it, but has no type.
pub fn build(cx: &mut Cx<'_>) -> Option<Interface> {
    let identity = cx.module.identity?;
    let sight = orphans::with_own_instances(cx, identity);
    let exports = exports(cx);
    name_own_types(cx);
    let entities = &mut cx.imports.lock().entities;
    let mut builder = Builder {
        env: cx.env,
        module: cx.module,
        writer: Writer::new(cx.store, entities),
        minimal: None,
    };
    let mut parts = Parts { exports, ..Parts::default() };
    for &def in &cx.module.defined {
        let body = builder.body(def, cx.defs[def].sort).unwrap_or(Body::Untyped);
        let mut types = builder.writer.finish();
        types.pragmas.deprecation.clone_from(&cx.defs[def].deprecation);
        types.pragmas.minimal = builder.minimal.take();
        let mut entity = cx.defs[def].entity();
        entity.span = entity.span.map(|span| cx.module.written(span));
        parts.declarations.push((def.0, Declaration { entity, types, body }));
    }
    let mut add = |builder: &mut Builder<'_>,
                   found: Option<(InstanceKey, InstanceBody)>,
                   span: Option<Span>| {
        let span = span.map(|span| cx.module.written(span));
        let types = builder.writer.finish();
        parts
            .instances
            .extend(found.map(|(key, body)| (key, interface::Instance { types, body, span })));
    };
    for (&instance, &span) in &cx.env.instance_spans {
        let found = builder.class_instance(instance);
        add(&mut builder, found, Some(span));
    }
    for declared in &cx.env.declarations {
        if let Declared::Axiom(axiom) = *declared
            && !cx.env.rejected_axioms.contains(&axiom)
        {
            let found = builder.family_instance(axiom);
            add(&mut builder, found, cx.env.axiom_spans.get(&axiom).copied());
        }
    }
    // The table's own order depends on interned ids, which a fingerprint must not.
    let mut data_instances = Vec::from_iter(cx.env.data_instances.values().flatten());
    data_instances.sort_by_key(|instance| instance.span);
    for instance in data_instances {
        let found = builder.data_instance(instance);
        add(&mut builder, found, instance.span);
    }
    Some(Interface::complete(identity, parts).with_sight(sight))
}

/// Lets the module's own types be written into an interface.
pub(crate) fn name_own_types(cx: &mut Cx<'_>) {
    let entities = &mut cx.imports.lock().entities;
    for &def in &cx.module.defined {
        let promoted =
            cx.env.constructors.get(&def).map(|&con| TypeEntity::Con(cx.store[con].promoted));
        if let Some(entity) = cx.env.types.get(&def).copied().or(promoted) {
            entities.name_own(def.0, entity);
        }
    }
}

fn exports(cx: &Cx<'_>) -> Arc<Exports> {
    let is_unsafe = safety::is_unsafe(cx);
    let declarations = cx.module.type_groups.iter().flat_map(|group| &group.declarations);
    let abstract_ones = declarations.filter(|declaration| match &declaration.body {
        tyfam_hir::Body::Class(class) => class.is_abstract,
        tyfam_hir::Body::TypeFamily(family) => family.is_abstract,
        _ => false,
    });
    let name = |pattern: &tyfam_hir::Constructor| match *pattern {
        tyfam_hir::Constructor::Def(def) => Some(def.0),
        tyfam_hir::Constructor::Nil => {
            cx.imported_as(cx.store[tyfam_types::Store::NIL].promoted).map(|def| def.0)
        }
        tyfam_hir::Constructor::Cons => {
            cx.imported_as(cx.store[tyfam_types::Store::CONS].promoted).map(|def| def.0)
        }
        tyfam_hir::Constructor::Tuple(_) => None,
    };
    let complete =
        cx.module.complete.iter().map(|set| set.iter().filter_map(name).collect()).collect();
    let traits = Traits {
        deprecation: cx.module.deprecation.clone(),
        complete,
        is_unsafe,
        is_safe: !is_unsafe && !cx.module.language.has(Extension::Trustworthy),
        instances_digest: cx.env.instances_digest,
        abstract_names: abstract_ones.map(|declaration| declaration.head.def.0).collect(),
    };
    Arc::new(Exports::clone(&cx.module.exports).with_traits(traits))
}

struct Builder<'a> {
    /// The `MINIMAL` pragma of the class that was last written.
    minimal: Option<interface::Minimal>,
    env: &'a Env,
    module: &'a Module,
    writer: Writer<'a>,
}

impl Builder<'_> {
    fn body(&mut self, def: DefId, sort: DefSort) -> Option<Body> {
        if self.env.broken.contains(&def) {
            return None;
        }
        let value = self.env.values.get(&Global::Value(def)).copied();
        Some(match (sort, self.env.types.get(&def)) {
            (DefSort::Value, _) => Body::Value(self.writer.ty(value?)?),
            (DefSort::Method, _) => Body::Method,
            (DefSort::Field, _) => Body::Field(interface::Field {
                selector: value.map_or(Some(None), |ty| self.writer.ty(ty).map(Some))?,
                owners: self.env.fields.get(&def)?.iter().map(|owner| owner.0).collect(),
            }),
            (DefSort::Constructor, _) => {
                Body::Constructor(self.constructor(*self.env.constructors.get(&def)?)?)
            }
            (DefSort::PatternSynonym, _) => {
                Body::PatternSynonym(self.pattern_synonym(def, value.is_some())?)
            }
            (_, Some(&TypeEntity::Con(tycon))) => match self.writer.store[tycon].sort {
                TyConSort::Class(class) => Body::Class(self.class(class)?),
                TyConSort::Promoted(con) => Body::Constructor(self.constructor(con)?),
                _ => Body::Data(self.data(tycon)?),
            },
            (_, Some(&TypeEntity::Family(family, stand_in))) => {
                Body::Family(self.family(family, stand_in)?)
            }
            (_, Some(&TypeEntity::Synonym(stand_in))) => {
                let Saturated::Synonym { arity, rhs } = self.env.stand_ins.get(stand_in)? else {
                    return None;
                };
                let kind = self.writer.store[stand_in].kind;
                let (parameters, args) = self.writer.parameters(kind, arity)?;
                let kind = self.kind(stand_in)?;
                let rhs = self.writer.at(rhs?, &args)?;
                Body::Synonym(interface::Synonym { kind, parameters, rhs })
            }
            _ => return None,
        })
    }

    /// A kind as it is written.
    fn kind(&mut self, tycon: TyCon) -> Option<interface::Type> {
        self.writer.ty(self
            .env
            .written_kinds
            .get(&tycon)
            .copied()
            .unwrap_or(self.writer.store[tycon].kind))
    }

    fn roles(&self, tycon: TyCon) -> Vec<interface::Role> {
        let role = |role: &Role| match role {
            Role::Phantom => interface::Role::Phantom,
            Role::Representational => interface::Role::Representational,
            Role::Nominal => interface::Role::Nominal,
        };
        self.writer.store[tycon].roles.iter().map(role).collect()
    }

    fn data(&mut self, tycon: TyCon) -> Option<interface::Data> {
        let declaration = self.writer.store[tycon].clone();
        let (sort, constructors) = match declaration.sort {
            TyConSort::DataFamily => (interface::DataSort::Family, &[][..]),
            TyConSort::Newtype => (interface::DataSort::Newtype, &declaration.constructors[..]),
            _ if self.module.is_boot && declaration.constructors.is_empty() => {
                (interface::DataSort::Abstract, &[][..])
            }
            _ => (interface::DataSort::Data, &declaration.constructors[..]),
        };
        Some(interface::Data {
            kind: self.kind(tycon)?,
            sort,
            roles: self.roles(tycon),
            constructors: constructors
                .iter()
                .filter_map(|con| Some(self.env.constructor_info.get(con)?.def.0))
                .collect(),
        })
    }

    fn constructor(&mut self, con: DataCon) -> Option<interface::Constructor> {
        let info = &self.env.constructor_info[&con];
        let store = &*self.writer.store;
        let signature = store[store[con].promoted].kind;
        let is_newtype = store[con].is_newtype;
        let mut instances = self.env.data_instances.get(&store[con].parent).into_iter().flatten();
        let instance = instances.find(|it| it.constructors.contains(&info.def));
        let storage = |marks: &tyfam_hir::Marks| interface::Storage {
            is_strict: marks.strict,
            is_explicit: marks.is_explicit,
            unpack: marks.unpack,
            is_linear: !marks.is_unrestricted,
        };
        Some(interface::Constructor {
            signature: self.writer.ty(signature)?,
            required: info.required.len() as u32,
            fields: info.marks.iter().map(storage).collect(),
            instance: instance.map_or(Some(None), |it| self.writer.ty(it.head).map(Some))?,
            is_newtype,
            is_infix: info.is_infix,
            is_alone: info.is_alone,
        })
    }

    fn pattern_synonym(&mut self, def: DefId, builds: bool) -> Option<interface::PatternSynonym> {
        let shape = self.env.synonyms.get(&def)?;
        let mut binders = |it: &Telescope| {
            self.writer.binders(it.visibilities.iter().copied().zip(it.vars.iter().copied()))
        };
        Some(interface::PatternSynonym {
            universals: binders(&shape.universals)?,
            existentials: binders(&shape.existentials)?,
            required: self.writer.types(&shape.required)?,
            provided: self.writer.types(&shape.provided)?,
            fields: self.writer.types(&shape.fields)?,
            matched: self.writer.ty(shape.matched)?,
            builds,
        })
    }

    fn equation(&mut self, axiom: Axiom) -> Option<interface::Equation> {
        let span = self.env.axiom_spans.get(&axiom).copied();
        let published = arrows::as_published(self.env, self.module, &mut self.writer, axiom);
        let span = span.map(|span| self.module.written(span));
        Some(interface::Equation { span, ..self.writer.equation(published)? })
    }

    fn family(&mut self, family: Family, stand_in: TyCon) -> Option<interface::Family> {
        let declaration = self.writer.store[family].clone();
        #[deny(clippy::wildcard_enum_match_arm)]
        let equations = match &declaration.sort {
            FamilySort::Closed(axioms) => Equations::Closed(
                axioms.iter().map(|&it| self.equation(it)).collect::<Option<_>>()?,
            ),
            FamilySort::Open | FamilySort::Builtin(_) | _ => Equations::Open,
        };
        let kind = self.kind(stand_in)?;
        let arity = declaration.arity;
        Some(interface::Family { kind, arity, injective: declaration.injective, equations })
    }

    fn class(&mut self, class: Class) -> Option<interface::Class> {
        let info = self.env.classes.get(&class)?;
        let declaration = self.writer.store[class].clone();
        let args: Vec<Ty> =
            info.parameters.iter().map(|&(_, var)| self.writer.store.var(var)).collect();
        let mut methods = Vec::new();
        for (&def, method) in info.methods.iter().zip(&declaration.methods) {
            let default = self.env.values.get(&Global::Default(def)).map(|&closed| {
                let applied = shapes::apply(self.writer.store, closed, &args);
                self.writer.ty(*self.writer.store.children(applied).last()?)
            });
            methods.push(interface::Method {
                name: def.0,
                ty: self.writer.at(method.ty, &args)?,
                default: default.flatten(),
            });
        }
        let fundep = |it: &tyfam_types::FunDep| interface::FunDep {
            from: it.from.clone(),
            to: it.to.clone(),
        };
        self.minimal.clone_from(&info.minimal);
        Some(interface::Class {
            kind: self.kind(declaration.tycon)?,
            parameters: self.writer.binders(info.parameters.iter().copied())?,
            roles: self.roles(declaration.tycon),
            superclasses: declaration
                .superclasses
                .iter()
                .map(|&it| self.writer.at(it, &args))
                .collect::<Option<_>>()?,
            fundeps: declaration.fundeps.iter().map(fundep).collect(),
            methods,
            families: info.families.iter().filter_map(|&def| self.associated(def)).collect(),
        })
    }

    fn associated(&mut self, def: DefId) -> Option<interface::Associated> {
        let associated = self.env.associated.get(&def)?;
        let default = match (associated.default, self.env.types.get(&def)?) {
            (Some(rhs), &TypeEntity::Family(family, _)) => {
                let kind = self.writer.store[family].kind;
                let arity = self.writer.store[family].arity;
                let (vars, args) = self.writer.parameters(kind, arity as usize)?;
                Some((vars, self.writer.at(rhs, &args)?))
            }
            _ => None,
        };
        let class_positions =
            associated.class_positions.iter().map(|at| at.map(|at| at as u32)).collect();
        Some(interface::Associated { name: def.0, class_positions, default })
    }

    /// The key of an instance whose head is this application.
    fn key(&mut self, head: Ty) -> Option<InstanceKey> {
        let of = self.writer.head_name(head)?;
        let args = self.writer.store.spine(head).1;
        Some(self.writer.key(of, &args))
    }

    fn class_instance(&mut self, instance: Instance) -> Option<(InstanceKey, InstanceBody)> {
        let declaration = self.writer.store[instance].clone();
        let (vars, values) = self.writer.telescope(&declaration.binders)?;
        let args = self.writer.store.instantiate_all(declaration.head, &values);
        let head = self.writer.store.con_apps(self.writer.store[declaration.class].tycon, &args);
        let overlap = match declaration.overlap {
            Overlap::None => interface::Overlap::None,
            Overlap::Overlappable => interface::Overlap::Overlappable,
            Overlap::Overlapping => interface::Overlap::Overlapping,
            Overlap::Overlaps => interface::Overlap::Overlaps,
            Overlap::Incoherent => interface::Overlap::Incoherent,
        };
        let context = declaration
            .context
            .iter()
            .map(|&it| self.writer.at(it, &values))
            .collect::<Option<_>>()?;
        let written =
            interface::ClassInstance { vars, context, head: self.writer.ty(head)?, overlap };
        Some((self.key(head)?, InstanceBody::Class(written)))
    }

    fn family_instance(&mut self, axiom: Axiom) -> Option<(InstanceKey, InstanceBody)> {
        let store = &*self.writer.store;
        let declaration = &self.writer.store[axiom];
        let of = self.writer.family_name(declaration.family)?;
        let patterns = store[declaration.patterns].to_vec();
        Some((self.writer.key(of, &patterns), InstanceBody::Type(self.equation(axiom)?)))
    }

    fn data_instance(&mut self, instance: &DataInstance) -> Option<(InstanceKey, InstanceBody)> {
        let (_, applied) = shapes::open(self.writer.store, instance.head, tyfam_types::Level::TOP);
        let head = self.writer.ty(instance.head)?;
        let constructors = instance.constructors.iter().map(|&DefId(name)| name).collect();
        let written =
            interface::DataInstance { head, constructors, is_newtype: instance.is_newtype };
        Some((self.key(applied)?, InstanceBody::Data(written)))
    }
}
