//! The order of work within one module.

use tyfam_context::origin::Why;
use tyfam_context::{Cx, Global, imported, unsolved};
use tyfam_declare::{Pending, group, interface, rivals, safety};
use tyfam_diagnostics::Diagnostic;
use tyfam_hir::DeclarationGroup;
use tyfam_import::shapes;
use tyfam_interface::Interface;
use tyfam_solve::Constraints;
use tyfam_terms::{
    TermCx, bindings, defaulting, entry_points, fields, methods, pragmas, records, settle, wrappers,
};
use tyfam_types::{Meta, Store, Ty};

/// Takes a module's interface, as soon as the rest of the check cannot change it.
#[doc(hidden)]
pub type Publish<'f> = &'f mut dyn FnMut(Interface);

/// Each declaration group is solved before the next is declared, so it sees none of a later one's
/// instances. Last comes whatever may use any value.
pub(crate) fn check(cx: &mut TermCx<'_>, mut publish: Option<Publish<'_>>) -> Vec<Diagnostic> {
    let module = cx.module;
    let mut diagnostics = Vec::new();
    check_imports(cx);
    for group in &module.closed_groups {
        let mut left = Constraints::default();
        let declared = declare_group(cx, group, &mut diagnostics);
        let defaults = define_group(cx, group, &declared, &mut left, &mut None);
        let left = defaulting::finish(cx, left, &defaults);
        report(cx, left);
    }
    let mut left = Constraints::default();
    let last = module.last_group();
    let declared = declare_group(cx, &last, &mut diagnostics);
    let own_instances = rivals::own(cx);
    let defaults = define_group(cx, &last, &declared, &mut left, &mut publish);
    rivals::check(cx, own_instances);
    each(cx, &mut left, &module.splices, tyfam_terms::quotes::splice_code);
    each(cx, &mut left, &module.rules, pragmas::rule);
    each(cx, &mut left, &module.annotations, pragmas::annotation);
    each(cx, &mut left, &module.bundled, tyfam_terms::bundling::check);
    each(cx, &mut left, &module.foreign_exports, entry_points::foreign_export);
    each(cx, &mut left, &module.main, |cx, &(def, span)| entry_points::main(cx, def, span));
    let mut left = defaulting::finish(cx, left, &defaults);
    let fields = fields::used(cx);
    each(cx, &mut left, &fields, |cx, field| field.check(cx));
    let with_dict = tyfam_terms::with_dict::used(cx);
    each(cx, &mut left, &with_dict, tyfam_terms::with_dict::check);
    let implied = tyfam_terms::implied::used(cx);
    each(cx, &mut left, &implied, tyfam_terms::implied::check);
    report(cx, left);
    unsolved::report_last(cx);
    safety::check_overlaps(cx);
    for origin in cx.solver.take_loopy_proofs() {
        let source = cx.origins.get(origin);
        if matches!(source.why, Why::LoopySuperclass) {
            cx.env.notes.loopy_instances.push(source.span);
        }
    }
    close_types(cx);
    send(cx, publish);
    tyfam_declare::boot::check(cx);
    if imported::report_missing(cx) {
        diagnostics.clear();
    }

    let variables = std::mem::take(&mut cx.stage.variables);
    let vars = std::mem::take(&mut cx.stage.program.vars);
    diagnostics.extend(tyfam_wording::describe(cx, &|name| Some(vars[*variables.get(&name)?].ty)));
    cx.stage.variables = variables;
    cx.stage.program.vars = vars;
    diagnostics
}

fn report(cx: &mut TermCx<'_>, mut left: Constraints) {
    unsolved::use_unsatisfiable(cx, &mut left);
    unsolved::report_or_defer(cx, left);
}

/// What a group has declared, and has yet to define.
struct Declared<'a> {
    pending: Pending<'a>,
    derived: Vec<tyfam_derive::Derived>,
}

/// Types come first, then derived instances.
fn declare_group<'a>(
    cx: &mut TermCx<'a>,
    group: &DeclarationGroup,
    diagnostics: &mut Vec<Diagnostic>,
) -> Declared<'a> {
    let pending = declare(cx, group, diagnostics);
    pending.wrappers.iter().for_each(|wrapper| wrappers::define(cx, wrapper));
    entry_points::externals(cx, group);
    fields::offer(cx);
    tyfam_terms::with_dict::offer(cx);
    tyfam_terms::implied::offer(cx);
    let derived = tyfam_derive::declare(cx, &pending.deriving);
    Declared { pending, derived }
}

/// Checks the values and methods of a group. It returns the default types.
fn define_group<'a>(
    cx: &mut TermCx<'a>,
    group: &DeclarationGroup,
    Declared { pending, derived }: &Declared<'a>,
    left: &mut Constraints,
    publish: &mut Option<Publish<'_>>,
) -> Vec<Ty> {
    let defaults = defaulting::candidates(cx);
    each(cx, left, &pending.selectors, |cx, &field| records::selector(cx, field));
    bindings::top_level(cx, group, left, |cx| {
        if publish.is_some() && open_variables(cx).is_empty() {
            send(cx, publish.take());
        }
    });
    each(cx, left, &pending.defaults, methods::default_body);
    each(cx, left, &pending.instances, methods::instance);
    each(cx, left, derived, |cx, derived| derived.check(cx));
    defaults
}

fn check_imports(cx: &mut Cx<'_>) {
    imported::mentioned(cx);
    if safety::is_vouched_for(cx) {
        cx.solver.record_replacements();
    }
    safety::check_imports(cx);
}

/// Checks the type-level declarations and the heads of instances. Each step's problems are put into
/// words before the next adds instances, which would change what they say.
fn declare<'a>(
    cx: &mut Cx<'a>,
    part: &DeclarationGroup,
    diagnostics: &mut Vec<Diagnostic>,
) -> Pending<'a> {
    let module = cx.module;
    let mut pending = Pending::default();
    let mut describe = |cx: &mut Cx<'_>| diagnostics.extend(tyfam_wording::describe(cx, &|_| None));
    for written in &module.type_groups[part.type_groups.clone()] {
        group::declarations(cx, written, &mut pending);
        describe(cx);
        for instance in &written.instances {
            group::instance(cx, instance, &mut pending);
            describe(cx);
        }
    }

    let own = module.defined.iter().filter_map(|def| cx.env.constructors.get(def).copied());
    cx.solver.set_visible_newtypes(own);
    pending
}

fn each<T>(
    cx: &mut TermCx<'_>,
    left: &mut Constraints,
    items: &[T],
    check: impl Fn(&mut TermCx<'_>, &T),
) {
    for item in items {
        cx.origins.next_item();
        check(cx, item);
        settle(cx, left);
    }
}

fn send(cx: &mut Cx<'_>, publish: Option<Publish<'_>>) {
    if let Some(publish) = publish
        && let Some(interface) = interface::build(cx)
    {
        publish(interface);
    }
}

/// The unification variables in the types of the module's values.
fn open_variables(cx: &Cx<'_>) -> Vec<Meta> {
    let types = cx.module.defined.iter().filter_map(|&def| cx.env.values.get(&Global::Value(def)));
    shapes::metas(cx.store, &types.copied().collect::<Vec<_>>())
}

/// What the monomorphism restriction left open is not for importers to decide. After an error it
/// stays open, so that the value has no type in the interface, and its uses fail quietly.
fn close_types(cx: &mut Cx<'_>) {
    if cx.log.failures() == 0 {
        for meta in open_variables(cx) {
            let kind = cx.store.zonk(cx.store[meta].kind);
            let any =
                Store::default_of_kind(kind).unwrap_or_else(|| cx.store.call(Store::ANY, &[kind]));
            cx.store.bind(meta, any);
        }
    }
}
