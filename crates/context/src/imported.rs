//! Giving imported entities the meaning that the module's own get from their declarations.

use std::sync::Arc;

use tyfam_diagnostics::Span;
use tyfam_hir::{
    DefId, DefSort, Expr, ExprKind, Extension, Known, Literal, Marks, Module, Pattern, PatternKind,
};
use tyfam_import::{ClassMembers, Declared, Reach, Reader, TypeEntity};
use tyfam_interface as interface;
use tyfam_interface::{Body, Storage};
use tyfam_solve::Demand;
use tyfam_types::{Class, DataCon, Ty, TyCon};

use crate::context::Cx;
use crate::env::{Associated, ClassInfo, ConstructorInfo, DataInstance, Global, Outline};
use crate::problem::Problem;
use crate::shape::Shape;
use crate::telescope::Telescope;
use crate::views;

/// A module that mentions one of these may have a value that is not lifted.
const ABOUT_REPRESENTATIONS: [Known; 8] = [
    Known::TypeOf,
    Known::ConstraintOf,
    Known::Fun,
    Known::RuntimeRep,
    Known::Levity,
    Known::BoxedRep,
    Known::Lifted,
    Known::LiftedRep,
];

/// Imports what the module's text mentions.
pub fn mentioned(cx: &mut Cx<'_>) {
    cx.module.mentioned.iter().for_each(|&def| entity(cx, def));
    let language = cx.module.language;
    let is_about_representations = |&def: &DefId| {
        cx.defs.as_known(def).is_some_and(|known| ABOUT_REPRESENTATIONS.contains(&known))
    };
    cx.env.has_unlifted = cx.imports.lock().entities.has_unlifted
        || language.unlifted_newtypes
        || has_primitive_literal(cx.module)
        || cx.module.mentioned.iter().any(is_about_representations);
    let is_general_arrow = |&def: &DefId| def == cx.defs.of(Known::Fun);
    cx.env.has_linear = cx.imports.lock().entities.has_linear
        || cx.module.mentioned.iter().any(is_general_arrow)
        || language.linear_types;
    if cx.module.language.liberal_type_synonyms {
        cx.env.stand_ins.0.extend(&cx.imports.lock().entities.stand_ins.0);
    }
}

fn has_primitive_literal(module: &Module) -> bool {
    let in_expression = |it: &Expr| matches!(it.kind, ExprKind::Literal(Literal::Primitive(..)));
    let in_pattern = |it: &Pattern| matches!(it.kind, PatternKind::Literal(Literal::Primitive(..)));
    (module.language.has(Extension::MagicHash) || module.language.has(Extension::ExtendedLiterals))
        && (module.exprs.values().any(in_expression) || module.patterns.values().any(in_pattern))
}

/// Imports an entity, unless it is the module's own or has been imported.
pub fn entity(cx: &mut Cx<'_>, def: DefId) {
    if cx.is_own(def) || !cx.env.imported.insert(def) {
        return;
    }
    #[deny(clippy::wildcard_enum_match_arm)]
    let outcome = match cx.defs[def].sort {
        DefSort::Method => cx.defs[def].parent.and_then(|class| {
            class_members(cx, class);
            cx.env.methods.get(&def).map(drop)
        }),
        DefSort::Constructor => constructor(cx, def),
        DefSort::Value | DefSort::Field | DefSort::PatternSynonym => value(cx, def),
        DefSort::Data
        | DefSort::Synonym
        | DefSort::TypeFamily
        | DefSort::DataFamily
        | DefSort::Class
        | _ => type_entity(cx, def),
    };
    if outcome.is_none() {
        cx.env.broken.insert(def);
    }
}

fn type_entity(cx: &mut Cx<'_>, def: DefId) -> Option<()> {
    let entities = &mut cx.imports.lock().entities;
    let entity = entities.type_entity(cx.store, def.0)?;
    if let TypeEntity::Family(_, stand_in) | TypeEntity::Synonym(stand_in) = entity {
        cx.env.stand_ins.0.insert(stand_in, entities.stand_ins.get(stand_in)?);
    }
    if !entities.written_kinds.is_empty() {
        cx.env.written_kinds.extend(&entities.written_kinds);
    }
    cx.env.types.insert(def, entity);
    Some(())
}

fn value(cx: &mut Cx<'_>, def: DefId) -> Option<()> {
    let mut imports = cx.imports.lock();
    let declaration = imports.entities.declaration(def.0)?;
    let mut reader = imports.entities.reader(cx.store, &declaration.types);
    match &declaration.body {
        &Body::Value(ty) => _ = cx.env.values.insert(Global::Value(def), reader.ty(ty)?),
        Body::Field(field) => {
            if let Some(selector) = field.selector {
                cx.env.values.insert(Global::Value(def), reader.ty(selector)?);
            }
            drop(imports);
            let owners: Vec<DefId> = field.owners.iter().copied().map(DefId).collect();
            owners.iter().for_each(|&owner| entity(cx, owner));
            cx.env.fields.insert(def, owners);
        }
        Body::PatternSynonym(synonym) => {
            let shape = shape(&mut reader, synonym)?;
            drop(imports);
            let labels = cx.defs.fields(def);
            views::register(cx, def, &shape, labels, synonym.builds);
        }
        _ => return None,
    }
    Some(())
}

fn shape(reader: &mut Reader<'_>, synonym: &interface::PatternSynonym) -> Option<Shape> {
    let mut telescope = |binders| {
        reader.binders(binders).map(|(vars, visibilities)| Telescope {
            vars,
            visibilities,
            scoped: Vec::new(),
        })
    };
    Some(Shape {
        universals: telescope(&synonym.universals)?,
        existentials: telescope(&synonym.existentials)?,
        required: reader.types(&synonym.required)?,
        provided: reader.types(&synonym.provided)?,
        fields: reader.types(&synonym.fields)?,
        matched: reader.ty(synonym.matched)?,
    })
}

fn constructor(cx: &mut Cx<'_>, def: DefId) -> Option<()> {
    let imported = cx.imports.lock().entities.constructor(cx.store, def.0)?.clone();
    let con = imported.declared.con;
    cx.env.constructors.insert(def, con);
    let Some(Body::Constructor(written)) = imported.declaration.as_deref().map(|it| &it.body)
    else {
        let count = cx.store[con].fields as usize;
        let parent = cx.store[con].parent;
        let labels = vec![None; count];
        let marks = vec![Marks::default(); count];
        let is_alone = cx.store[parent].constructors.len() == 1;
        let Declared { required, specified, .. } = imported.declared;
        cx.env.constructor_info.insert(
            con,
            Arc::new(ConstructorInfo {
                def,
                labels,
                marks,
                required,
                is_infix: false,
                specified,
                is_alone,
            }),
        );
        return Some(());
    };
    let labels = cx.defs.fields(def);
    let marks = |storage: &Storage| {
        let mut marks = Marks::default();
        marks.strict = storage.is_strict;
        marks.is_explicit = storage.is_explicit;
        marks.unpack = storage.unpack;
        marks.is_unrestricted = !storage.is_linear;
        marks
    };
    let info = ConstructorInfo {
        def,
        labels: (0..written.fields.len()).map(|at| labels.get(at).copied()).collect(),
        marks: written.fields.iter().map(marks).collect(),
        required: imported.declared.required,
        is_infix: written.is_infix,
        specified: imported.declared.specified,
        is_alone: written.is_alone,
    };
    cx.env.constructor_info.insert(con, Arc::new(info));
    let user_type = cx.store[cx.store[con].promoted].kind;
    if user_type != cx.store[con].ty {
        cx.env.values.insert(Global::Value(def), user_type);
    }
    Some(())
}

/// Imports the methods and the associated families of a class, unless it is the module's own.
pub fn class_members(cx: &mut Cx<'_>, def: DefId) {
    entity(cx, def);
    let Some(class) = cx.env.class(cx.store, def) else { return };
    if cx.is_own(def) || cx.env.classes.contains_key(&class) {
        return;
    }
    let members = cx.imports.lock().entities.class_members(cx.store, def.0);
    let Some(ClassMembers { methods, families }) = members else {
        return cx.log.omit_declaration();
    };
    let mut info = ClassInfo::default();
    for (index, (name, ty, default)) in (0..).zip(methods) {
        let method = DefId(name);
        info.methods.push(method);
        cx.env.methods.insert(method, (class, index));
        cx.env.values.insert(Global::Value(method), ty);
        cx.env.values.extend(default.map(|ty| (Global::Default(method), ty)));
    }
    for (name, class_positions, default) in families {
        entity(cx, DefId(name));
        info.families.push(DefId(name));
        cx.env.associated.insert(DefId(name), Associated { class_positions, default });
    }
    cx.env.classes.insert(class, Arc::new(info));
}

/// [`class_members`], for a class of the store.
pub fn members_of(cx: &mut Cx<'_>, class: Class) {
    if let Some(def) = cx.imported_as(cx.store[class].tycon) {
        class_members(cx, def);
    }
}

/// Whether a data type or a class is known only from a boot file that leaves out its contents.
pub fn is_abstract(cx: &Cx<'_>, tycon: TyCon) -> bool {
    let Some(DefId(name)) = cx.imported_as(tycon) else { return false };
    let module = cx.defs.names().module_of(name);
    if !cx.defs.modules().may_have_boot_file(module) {
        return false;
    }
    let Some(interface) = cx.defs.modules().interface(module) else { return false };
    match interface.declaration(name).as_deref().map(|it| &it.body) {
        Some(Body::Data(data)) => data.sort == interface::DataSort::Abstract,
        _ => interface.exports().traits().abstract_names.contains(&name),
    }
}

/// All the constructors of a data type, in order.
pub fn constructors_of(cx: &mut Cx<'_>, tycon: TyCon) -> Vec<DataCon> {
    if cx.imported_as(tycon).is_some() {
        let names = cx.imports.lock().entities.constructors_of(cx.store, tycon);
        names.into_iter().for_each(|name| entity(cx, DefId(name)));
    }
    cx.store[tycon].constructors.clone()
}

/// The instances of a data family that could apply to `args`, which have this outline.
/// Those of other modules
/// come first.
pub fn data_instances(
    cx: &mut Cx<'_>,
    family: TyCon,
    outline: &Outline,
    args: &[Ty],
    wanted: (Demand, Reach),
) -> Vec<DataInstance> {
    let imported = cx.imports.lock().data_instances(cx.store, family, args, wanted).to_vec();
    let mut all = Vec::new();
    for instance in imported {
        let defs = instance.constructors.iter().copied().map(DefId).collect();
        let outline = Outline::of(cx.store, instance.head);
        all.push(DataInstance {
            span: instance.span,
            family,
            head: instance.head,
            outline,
            constructors: defs,
            is_newtype: instance.is_newtype,
        });
    }
    all.retain(|it| !it.outline.clashes_with(outline));
    let own = cx.env.data_instances.get(&family).into_iter().flatten();
    all.extend(own.filter(|it| !it.outline.clashes_with(outline)).cloned());
    all
}

/// Some constructors, by their names.
pub fn constructors(cx: &mut Cx<'_>, defs: &[DefId]) -> Vec<DataCon> {
    defs.iter().for_each(|&def| entity(cx, def));
    defs.iter().filter_map(|def| cx.env.constructors.get(def).copied()).collect()
}

/// Reports an entity that one interface names and another should declare, but does not. It says
/// whether there is one, since no other problem can then be trusted.
pub fn report_missing(cx: &mut Cx<'_>) -> bool {
    let Some(name) = cx.imports.lock().entities.missing.first().copied() else { return false };
    cx.log.problems.clear();
    cx.report(Span::new(cx.module.file, 0, 0), Problem::MissingEntity(DefId(name)));
    true
}

/// A type of GHC's own packages that a rule mentions.
pub fn known_type(cx: &mut Cx<'_>, known: Known) -> Option<Ty> {
    let def = cx.defs.of(known);
    entity(cx, def);
    Some(cx.store.con(cx.env.tycon(def)?))
}
