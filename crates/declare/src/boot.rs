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

/// Types under the binders of some variables.
fn closed(
    reader: &mut Reader<'_>,
    vars: &[Var],
    types: impl IntoIterator<Item = interface::Type>,
) -> Option<Vec<Ty>> {
    let vars = reader.vars(vars)?;
    types.into_iter().map(|ty| reader.under(&vars, ty)).collect()
}

/// A declaration's type or kind, followed by the other types in it.
fn types(cx: &mut Cx<'_>, declaration: &Declaration) -> Option<Vec<Ty>> {
    let entities = &mut cx.imports.lock().entities;
    let reader = &mut entities.reader(cx.store, &declaration.types);
    let all = match &declaration.body {
        Body::Value(ty) => vec![reader.ty(*ty)?],
        Body::Field(field) => closed(reader, &[], field.selector)?,
        Body::Constructor(it) => vec![reader.ty(it.signature)?],
        Body::Data(it) => vec![reader.ty(it.kind)?],
        Body::Synonym(it) => closed(reader, &it.parameters, [it.kind, it.rhs])?,
        Body::Family(it) => {
            let mut all = vec![reader.ty(it.kind)?];
            for equation in
                if let Equations::Closed(equations) = &it.equations { &equations[..] } else { &[] }
            {
                all.extend(closed(
                    reader,
                    &equation.vars,
                    equation.patterns.iter().copied().chain([equation.rhs]),
                )?);
            }
            all
        }
        Body::Class(it) => {
            let vars: Vec<Var> = it.parameters.iter().map(|it| it.1).collect();
            let methods = it.methods.iter().flat_map(|it| [it.ty].into_iter().chain(it.default));
            let mut all = closed(
                reader,
                &vars,
                [it.kind].into_iter().chain(it.superclasses.iter().copied()).chain(methods),
            )?;
            for (vars, rhs) in it.families.iter().filter_map(|it| it.default.as_ref()) {
                all.extend(closed(reader, vars, [*rhs])?);
            }
            all
        }
        _ => Vec::new(),
    };
    Some(all.into_iter().map(|ty| erased(cx.store, ty)).collect())
}

/// How a declaration differs from the boot file's. One with an error of its own does not.
fn difference(
    cx: &mut Cx<'_>,
    def: DefId,
    own: &Declaration,
    boot: &Declaration,
) -> Option<BootFault> {
    let (ours, theirs) = (types(cx, own)?, types(cx, boot)?);
    if let (Some(&a), Some(&b)) = (ours.first(), theirs.first())
        && a != b
    {
        return Some(BootFault::Type(def, [a, b]));
    }
    let agrees = match (&own.body, &boot.body) {
        (Body::Untyped, _) | (_, Body::Untyped) | (Body::Method, Body::Method) => true,
        (Body::Value(_) | Body::Field(_), Body::Value(_) | Body::Field(_)) => ours == theirs,
        (Body::Constructor(a), Body::Constructor(b)) => {
            (&a.fields, a.is_infix, &own.entity.fields)
                == (&b.fields, b.is_infix, &boot.entity.fields)
        }
        (Body::Data(a), Body::Data(b)) if a.roles != b.roles => return Some(BootFault::Roles(def)),
        (Body::Data(a), Body::Data(b)) if b.sort == DataSort::Abstract => {
            a.sort != DataSort::Family
        }
        (Body::Data(a), Body::Data(b)) => (a.sort, &a.constructors) == (b.sort, &b.constructors),
        (Body::Synonym(a), Body::Synonym(b)) => {
            a.parameters.len() == b.parameters.len() && ours == theirs
        }
        (Body::Family(a), Body::Family(b)) => {
            let is_abstract = b.equations == Equations::Closed(Vec::new());
            (a.arity, &a.injective, a.equations == Equations::Open)
                == (b.arity, &b.injective, b.equations == Equations::Open)
                && (is_abstract || ours == theirs)
        }
        (Body::Class(a), Body::Class(b)) if a.roles != b.roles => {
            return Some(BootFault::Roles(def));
        }
        (Body::Class(a), Body::Class(b)) => {
            let members = |it: &interface::Class| {
                Vec::from_iter(
                    it.methods.iter().map(|it| it.name).chain(it.families.iter().map(|it| it.name)),
                )
            };
            let is_abstract = b.superclasses.is_empty() && members(b).is_empty();
            a.fundeps == b.fundeps && (is_abstract || members(a) == members(b) && ours == theirs)
        }
        _ => false,
    };
    (!agrees).then_some(BootFault::Declaration(def))
}

/// The type of each class instance of an interface, and where it is written.
fn instances(cx: &mut Cx<'_>, interface: &Interface) -> Vec<(Ty, Option<Span>)> {
    let instance = |(id, _)| {
        let instance = interface.instance(id)?;
        let InstanceBody::Class(written) = &instance.body else { return None };
        let entities = &mut cx.imports.lock().entities;
        let mut reader = entities.reader(cx.store, &instance.types);
        let (context, head): (Vec<Ty>, _) =
            (reader.types(&written.context)?, reader.ty(written.head)?);
        let (body, vars) = (
            cx.store.qualified(&context, head),
            tyfam_import::shapes::rigid_vars(cx.store, &[&[head], &context[..]].concat()),
        );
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
        let (def, Some(theirs)) = (DefId(name), boot.declaration(name)) else { continue };
        let ours = own.declaration(name);
        let fault = ours
            .as_ref()
            .map_or(Some(BootFault::Undefined(def)), |ours| difference(cx, def, ours, &theirs));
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
        if ours.iter().all(|it| it.0 != ty) && !cx.log.has_omitted_declaration() {
            cx.report(start, Problem::Boot(BootFault::Instance(ty), span));
        }
    }
}
