//! The check that a module agrees with its boot file.
//!
//! Both interfaces are read into the module's store, where the names of the boot file mean the
//! module's own entities. Types that are the same up to renaming are then one type.

use tyfam_context::Cx;
use tyfam_context::problem::{BootFault, Problem};
use tyfam_diagnostics::Span;
use tyfam_hir::DefId;
use tyfam_import::Reader;
use tyfam_interface::{
    self as interface, Body, DataSort, Declaration, Equations, InstanceBody, Interface, Var,
};
use tyfam_types::{Store, Ty, Type, Visibility, deep};

/// A type in which it makes no difference whether a variable can be given with `@`.
fn erased(store: &mut Store, ty: Ty) -> Ty {
    store.map(ty, |store, ty, _| {
        let Type::Forall(Visibility::Inferred, kind, body) = store.get(ty) else { return None };
        let [kind, body] = [kind, body].map(|part| deep(|| erased(store, part)));
        Some(store.intern(Type::Forall(Visibility::Specified, kind, body)))
    })
}

/// One part of a declaration, such as a method or an equation: the kinds of its variables, and its types
/// under their binders.
#[derive(PartialEq)]
struct Part {
    kinds: Vec<Ty>,
    types: Vec<Ty>,
}

fn part(
    reader: &mut Reader<'_>,
    vars: &[Var],
    types: impl IntoIterator<Item = interface::Type>,
) -> Option<Part> {
    let vars = reader.vars(vars)?;
    let types = types.into_iter().map(|ty| reader.under(&vars, ty)).collect::<Option<_>>()?;
    Some(Part { kinds: reader.kinds(&vars), types })
}

/// A declaration's type or kind, followed by its other parts.
fn parts(reader: &mut Reader<'_>, body: &Body) -> Option<Vec<Part>> {
    let mut all = Vec::new();
    match body {
        Body::Value(ty) => all.push(part(reader, &[], [*ty])?),
        Body::Field(field) => all.push(part(reader, &[], field.selector)?),
        Body::Constructor(constructor) => all.push(part(reader, &[], [constructor.signature])?),
        Body::Data(data) => all.push(part(reader, &[], [data.kind])?),
        Body::Synonym(synonym) => {
            all.push(part(reader, &[], [synonym.kind])?);
            all.push(part(reader, &synonym.parameters, [synonym.rhs])?);
        }
        Body::Family(family) => {
            all.push(part(reader, &[], [family.kind])?);
            if let Equations::Closed(equations) = &family.equations {
                for equation in equations {
                    let sides = equation.patterns.iter().copied().chain([equation.rhs]);
                    all.push(part(reader, &equation.vars, sides)?);
                }
            }
        }
        Body::Class(class) => {
            let vars: Vec<Var> = class.parameters.iter().map(|&(_, var)| var).collect();
            all.push(part(reader, &[], [class.kind])?);
            all.push(part(reader, &vars, class.superclasses.iter().copied())?);
            for method in &class.methods {
                all.push(part(reader, &vars, [method.ty].into_iter().chain(method.default))?);
            }
            for family in &class.families {
                all.push(match &family.default {
                    Some((vars, rhs)) => part(reader, vars, [*rhs])?,
                    None => part(reader, &[], [])?,
                });
            }
        }
        _ => {}
    }
    Some(all)
}

fn read(cx: &mut Cx<'_>, declaration: &Declaration) -> Option<Vec<Part>> {
    let entities = &mut cx.imports.lock().entities;
    let mut all = parts(&mut entities.reader(cx.store, &declaration.types), &declaration.body)?;
    for ty in all.iter_mut().flat_map(|part| part.kinds.iter_mut().chain(&mut part.types)) {
        *ty = erased(cx.store, *ty);
    }
    Some(all)
}

/// How a declaration differs from the boot file's. One with an error of its own does not.
/// `is_abstract` is whether that file leaves out the contents of a class or a closed family.
fn difference(
    cx: &mut Cx<'_>,
    def: DefId,
    own: &Declaration,
    boot: &Declaration,
    is_abstract: bool,
) -> Option<BootFault> {
    let ours = read(cx, own)?;
    let theirs = read(cx, boot)?;
    let first_type = |parts: &[Part]| parts.first()?.types.first().copied();
    if let (Some(a), Some(b)) = (first_type(&ours), first_type(&theirs))
        && a != b
    {
        return Some(BootFault::Type(def, [a, b]));
    }
    let agrees = match (&own.body, &boot.body) {
        (Body::Untyped, _) | (_, Body::Untyped) | (Body::Method, Body::Method) => true,
        (Body::Value(_) | Body::Field(_), Body::Value(_) | Body::Field(_))
        | (Body::Synonym(_), Body::Synonym(_)) => ours == theirs,
        (Body::Constructor(a), Body::Constructor(b)) => {
            a.fields == b.fields
                && a.required == b.required
                && a.is_infix == b.is_infix
                && own.entity.fields == boot.entity.fields
        }
        (Body::Data(a), Body::Data(b)) if a.roles != b.roles => return Some(BootFault::Roles(def)),
        (Body::Data(a), Body::Data(b)) if b.sort == DataSort::Abstract => {
            a.sort != DataSort::Family
        }
        (Body::Data(a), Body::Data(b)) => a.sort == b.sort && a.constructors == b.constructors,
        (Body::Family(a), Body::Family(b)) => {
            a.arity == b.arity
                && a.injective == b.injective
                && (a.equations == Equations::Open) == (b.equations == Equations::Open)
                && (is_abstract || ours == theirs)
        }
        (Body::Class(a), Body::Class(b)) if a.roles != b.roles => {
            return Some(BootFault::Roles(def));
        }
        (Body::Class(a), Body::Class(b)) => {
            a.fundeps == b.fundeps && (is_abstract || have_same_members(a, b) && ours == theirs)
        }
        _ => false,
    };
    (!agrees).then_some(BootFault::Declaration(def))
}

fn have_same_members(a: &interface::Class, b: &interface::Class) -> bool {
    let [our_methods, their_methods] = [a, b].map(|class| class.methods.iter().map(|it| it.name));
    let [our_families, their_families] =
        [a, b].map(|class| class.families.iter().map(|it| (it.name, &it.class_positions)));
    our_methods.eq(their_methods) && our_families.eq(their_families)
}

/// The type of each class instance of an interface, and where it is written.
fn instances(cx: &mut Cx<'_>, interface: &Interface) -> Vec<(Ty, Option<Span>)> {
    let instance = |(id, _)| {
        let instance = interface.instance(id)?;
        let InstanceBody::Class(written) = &instance.body else { return None };
        let entities = &mut cx.imports.lock().entities;
        let mut reader = entities.reader(cx.store, &instance.types);
        let context: Vec<Ty> = reader.types(&written.context)?;
        let head = reader.ty(written.head)?;
        let body = cx.store.qualified(&context, head);
        let vars = tyfam_import::shapes::rigid_vars(cx.store, &[&[head], &context[..]].concat());
        Some((cx.store.forall(&vars, |_| Visibility::Specified, body), instance.span))
    };
    interface.instance_keys().filter_map(instance).collect()
}

/// Reports all that the module's boot file promises, and the module does not provide.
pub fn check(cx: &mut Cx<'_>) {
    let Some(boot) = cx.env.boot.clone() else { return };
    let Some(own) = crate::interface::build(cx) else { return };
    let start = Span::new(cx.module.file, 0, 0);
    for &name in boot.defined() {
        let def = DefId(name);
        let Some(theirs) = boot.declaration(name) else {
            continue;
        };
        let ours = own.declaration(name);
        let is_abstract = boot.exports().traits().abstract_names.contains(&name);
        let fault = match &ours {
            Some(ours) => difference(cx, def, ours, &theirs, is_abstract),
            None => Some(BootFault::Undefined(def)),
        };
        if let Some(fault) = fault {
            cx.report(
                ours.and_then(|it| it.entity.span).unwrap_or(start),
                Problem::Boot(fault, theirs.entity.span),
            );
        }
    }
    for export in boot.exports().all() {
        let def = DefId(export.name);
        let is_exported = own
            .exports()
            .named(export.sort.namespace(), &export.label)
            .any(|it| it.name == export.name);
        if !is_exported && (!cx.is_own(def) || own.declaration(export.name).is_some()) {
            cx.report(
                start,
                Problem::Boot(
                    BootFault::Unexported(def),
                    boot.declaration(export.name).and_then(|it| it.entity.span),
                ),
            );
        }
    }
    let ours = instances(cx, &own);
    for (ty, span) in instances(cx, &boot) {
        if ours.iter().all(|&(own, _)| own != ty) && !cx.log.has_omitted_declaration() {
            cx.report(start, Problem::Boot(BootFault::Instance(ty), span));
        }
    }
}
