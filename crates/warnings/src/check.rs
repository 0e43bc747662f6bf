//! All the warnings of one module.

use rustc_hash::FxHashSet;
use tyfam_context::Cx;
use tyfam_diagnostics::Diagnostic;
use tyfam_hir::{DefId, Definitions, Index, Instance, Module, TypeKind};
use tyfam_infer::Session;
use tyfam_release::{Warning, WarningFlags};
use tyfam_syntax::Parse;
use tyfam_types::Store;

use crate::catalogue::IN_BOOT_FILES;
use crate::outline::Outline;
use crate::sink::Sink;
use crate::{
    characters, constraints, declarations, deprecations, exports, foreign, fragile, imports,
    instances, locals, matches, methods, numbers, operators, outdated, rules, signatures, spelling,
    terms, top_level,
};

/// A module that has no error.
pub struct Checked<'a> {
    /// Its text and its tree.
    pub tree: &'a Parse,
    /// Its index, if [`needs_index`](crate::needs_index) says so.
    pub index: Option<&'a Index>,
    /// The module.
    pub module: &'a Module,
    /// All that it can name.
    pub definitions: &'a Definitions,
    /// Its types.
    pub store: &'a mut Store,
    /// Its check, which was prepared for the same flags.
    pub session: &'a mut Session,
}

/// The warnings that `flags` switch on, in order of position.
pub fn check(checked: Checked<'_>, flags: &WarningFlags) -> Vec<Diagnostic> {
    let Checked { tree, index, module, definitions, store, session } = checked;
    let outline = &Outline::new(module, definitions, tree);
    let on = if module.is_boot { flags.on() & IN_BOOT_FILES } else { flags.on() };
    let mut sink = Sink { on, found: Vec::new() };
    characters::check(outline, &mut sink);
    spelling::check(outline, &mut sink);
    operators::check(outline, &mut sink);
    outdated::check(outline, &mut sink);
    rules::shadowed(outline, &mut sink);
    imports::style(outline, &mut sink);
    exports::check(outline, index, &mut sink);
    deprecations::check(outline, flags, &mut sink);
    declarations::partial_fields(outline, &mut sink);
    declarations::strategies(outline, &mut sink);
    declarations::derived_typeable(outline, &mut sink);
    declarations::unstated_safety(outline, &mut sink);
    instances::noncanonical(outline, &mut sink);
    locals::empty_bindings(outline, &mut sink);
    signatures::kinds(outline, &mut sink);
    signatures::values(
        outline,
        &mut |def| session.signature(store, (module, definitions), def),
        &mut sink,
    );
    session.inspect(store, (module, definitions), |cx| {
        if let Some(index) = index {
            let counts_uses = sink.on.has_any(&[Warning::UnusedImports, Warning::UnusedTopBinds]);
            let unnamed = if counts_uses { unnamed_uses(cx) } else { Vec::new() };
            imports::dodgy(outline, index, &mut sink);
            imports::unused(outline, index, &unnamed, &mut sink);
            top_level::unused(outline, index, &unnamed, &mut sink);
            locals::unused(outline, index, &mut sink);
            locals::shadowing(outline, index, &mut sink);
        }
        instances::orphans(cx, outline, &mut sink);
        instances::loopy(cx, &mut sink);
        signatures::inferred(cx, &mut sink);
        signatures::roles(cx, &mut sink);
        declarations::idle_marks(cx, outline, &mut sink);
        declarations::guessed_strategies(cx, &mut sink);
        declarations::needless_trust(cx, outline, &mut sink);
        foreign::check(cx, outline, &mut sink);
        fragile::check(cx, outline, &mut sink);
        numbers::identities(cx, outline, &mut sink);
        terms::unbanged_patterns(cx, outline, &mut sink);
        constraints::redundant(cx, outline, &mut sink);
        numbers::check(cx, outline, &mut sink);
        methods::missing(cx, outline, &mut sink);
        matches::check(cx, outline, flags, &mut sink);
        terms::missing_fields(cx, outline, &mut sink);
        terms::defaults(cx, &mut sink);
        terms::discarded_results(cx, outline, &mut sink);
    });
    let mut found = sink.found;
    found.sort_by(|a, b| (a.span, a.code, &a.message).cmp(&(b.span, b.code, &b.message)));
    found.dedup();
    found
}

/// The constructors and fields that must be in scope, though the text does not name them.
fn unnamed_uses(cx: &mut Cx<'_>) -> Vec<DefId> {
    let module = cx.module;
    let mut uses = cx.env.notes.selected_fields.clone();
    // A foreign declaration unwraps newtypes, and the solver is not asked.
    let has_foreign = !module.externals.is_empty() || !module.foreign_exports.is_empty();
    for con in cx.solver.take_unwrapped() {
        let imported = cx.imported_as(cx.store[con].promoted);
        uses.extend(imported.or(cx.env.constructor_info.get(&con).map(|info| info.def)));
    }
    let mut derived_for = FxHashSet::default();
    for instance in module.type_groups.iter().flat_map(|group| &group.instances) {
        if let Instance::Derived(deriving) = instance {
            module.walk_type(deriving.signature.body, |kind| {
                if let TypeKind::Con(def) = kind {
                    derived_for.insert(*def);
                }
            });
        }
    }
    if has_foreign || !derived_for.is_empty() {
        for &def in &module.constructors_in_scope {
            let is_newtype =
                cx.env.constructors.get(&def).is_some_and(|&con| cx.store[con].is_newtype);
            if has_foreign && is_newtype {
                uses.push(def);
            } else if cx.defs[def].parent.is_some_and(|parent| derived_for.contains(&parent)) {
                uses.push(def);
                uses.extend(cx.defs.fields(def).iter().filter(|&&field| cx.is_own(field)));
            }
        }
    }
    uses
}
