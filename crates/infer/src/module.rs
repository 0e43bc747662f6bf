//! The order of work within one module.

use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, DefSort, Foreign, Known, Signature, Variable};
use tyfam_solve::Constraints;
use tyfam_types::{Store, Ty};

use crate::context::Cx;
use crate::declare::{self, Pending};
use crate::env::Global;
use crate::kinds::signature;
use crate::origin::{Site, Why};
use crate::terms::{
    bindings, build, defaulting, methods, pattern_synonyms, polymorphism, pragmas, records,
};
use crate::{derive, report, shapes, validity};

/// How much of a module to check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Whole,
    /// What its importers depend on.
    Interface,
}

/// Types come first, then derived instances, then values, and last whatever may use those values.
pub(crate) fn check(cx: &mut Cx<'_>, extent: Extent) {
    let module = cx.module;
    if module.trusted {
        declare::wire_primitives(cx);
    }
    enter(cx);
    check_imports(cx);
    let mut pending = Pending::default();
    cx.names.is_declaring = !module.trusted;
    for group in &module.type_groups {
        declare::group(cx, group, &mut pending);
    }
    cx.names.is_declaring = false;
    externals(cx);
    if module.trusted {
        cx.env.bundled = cx.env.types.keys().filter_map(|&def| cx.env.tycon(def)).collect();
        return;
    }
    show_newtypes(cx);
    let fields = declare::fields::declare(cx);
    let derived = derive::declare(cx, &pending.deriving);
    let mut left = Constraints::default();
    if extent == Extent::Interface && !bindings::may_leave_types_open(cx) {
        return bindings::top_level(cx, &mut left, extent);
    }
    let defaults = defaulting::candidates(cx);
    each(cx, &mut left, &pending.selectors, |cx, &field| records::selector(cx, field));
    each(cx, &mut left, &fields, |cx, field| field.check(cx));
    bindings::top_level(cx, &mut left, Extent::Whole);
    each(cx, &mut left, &pending.defaults, methods::default_body);
    each(cx, &mut left, &pending.instances, methods::instance);
    each(cx, &mut left, &derived, |cx, derived| derived.check(cx));
    each(cx, &mut left, &module.rules, pragmas::rule);
    each(cx, &mut left, &module.annotations, pragmas::annotation);
    each(cx, &mut left, &module.foreign_exports, foreign_export);
    each(cx, &mut left, &module.main, |cx, &(def, span)| main(cx, def, span));
    let left = defaulting::finish(cx, left, &defaults);
    report::unsolved(cx, left);
    report::holes(cx);
    report::inaccessible(cx);
    close_types(cx);
}

fn each<T>(cx: &mut Cx<'_>, left: &mut Constraints, items: &[T], check: impl Fn(&mut Cx<'_>, &T)) {
    for item in items {
        cx.origins.next_item();
        check(cx, item);
        cx.settle(left);
    }
}

/// Makes the instances of the module, and of all that it imports, the ones that apply.
pub(crate) fn enter(cx: &mut Cx<'_>) {
    let imported = cx.module.imports.iter().filter_map(|(id, _)| cx.env.visible.get(id));
    let mut visible: Vec<_> =
        imported.flatten().copied().chain([Default::default(), cx.module.id]).collect();
    visible.sort_unstable();
    visible.dedup();
    cx.env.visible.insert(cx.module.id, visible);
    cx.solver.enter_unit(&cx.env.units(cx.module.id));
    cx.solver.set_incoherent(cx.module.language.incoherent_instances);
}

/// Modules that never saw each other may have instances that cannot both hold.
fn check_imports(cx: &mut Cx<'_>) {
    if let [_, .., (_, span)] = cx.module.imports[..] {
        for (axiom, conflict) in cx.solver.import_conflicts(cx.store) {
            report::conflict(cx, Some(axiom), conflict, span);
        }
        declare::check_imported_data(cx, span);
    }
}

fn show_newtypes(cx: &mut Cx<'_>) {
    let in_scope = cx.module.constructors_in_scope.iter();
    cx.solver
        .set_visible_newtypes(in_scope.filter_map(|def| cx.env.constructors.get(def).copied()));
}

fn externals(cx: &mut Cx<'_>) {
    for (def, written, sort) in &cx.module.externals {
        if cx.defs[*def].sort == DefSort::PatternSynonym {
            pattern_synonyms::external(cx, *def, written);
        } else if let Some(scheme) = signature::of_term(cx, written) {
            if !cx.module.trusted {
                validity::foreign(cx, *sort, scheme.ty, written.span);
            }
            cx.env.values.insert(Global::Value(*def), scheme.ty);
            let var = build::global(cx, Global::Value(*def));
            cx.program.externals.extend(var);
        }
    }
}

/// `main` is an `IO` action.
fn main(cx: &mut Cx<'_>, def: DefId, span: Span) {
    if let Some(io) = build::known_type(cx, Known::Io) {
        let result = cx.meta(Store::TYPE);
        let action = cx.store.app(io, result);
        entry_point(cx, "$main", def, action, span);
    }
}

fn foreign_export(cx: &mut Cx<'_>, (def, written): &(DefId, Signature)) {
    if let Some(scheme) = signature::of_term(cx, written) {
        validity::foreign(cx, Foreign::Static, scheme.ty, written.span);
        entry_point(cx, "$export", *def, scheme.ty, written.span);
    }
}

/// Defines `label` as a value at the type that the world outside calls it with.
fn entry_point(cx: &mut Cx<'_>, label: &str, def: DefId, ty: Ty, span: Span) {
    let name = Variable::Global(def);
    let own = cx.names.terms.get(&name).copied();
    let own = own.map(|var| (build::var(cx, var), build::type_of(cx, var)));
    if let Some(value) = own.or_else(|| build::entity(cx, def)) {
        let term = polymorphism::subsume(cx, value, ty, span, Site::Expression, Why::Use(name));
        let var = build::fresh(cx, label, ty);
        cx.program.bindings.push(tyfam_core::Binding { var, term });
    }
}

/// What the monomorphism restriction left open is not for importers to decide.
fn close_types(cx: &mut Cx<'_>) {
    let bindings = cx.program.bindings.iter().map(|binding| cx.program.vars[binding.var].ty);
    let types: Vec<_> = bindings.collect();
    for meta in shapes::metas(cx.store, &types) {
        let any = cx.store.call(Store::ANY, &[cx.store[meta].kind]);
        cx.store.bind(meta, any);
    }
}
