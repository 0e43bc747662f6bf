//! The rules of Safe Haskell that need types.

use tyfam_context::Cx;
use tyfam_context::problem::{InstanceProblem, Problem};
use tyfam_hir::{DefId, Extension};
use tyfam_interface::{ModuleName, Traits};
use tyfam_solve::Replacement;
use tyfam_types::Instance;

fn traits_of(cx: &Cx<'_>, module: ModuleName) -> Traits {
    let interface = cx.defs.modules().interface(module);
    interface.map(|it| it.exports().traits().clone()).unwrap_or_default()
}

/// Whether the module says that it is `Safe` or `Trustworthy`.
pub fn is_vouched_for(cx: &Cx<'_>) -> bool {
    [Extension::Safe, Extension::Trustworthy].iter().any(|&it| cx.module.language.has(it))
}

/// Notes a feature that a `Safe` module may not use, and says whether this module may.
pub fn allows_unsafe_feature(cx: &mut Cx<'_>) -> bool {
    cx.env.has_unsafe_feature |= cx.module.language.is_strict();
    !cx.module.language.has(Extension::Safe)
}

/// Whether the module imports an unsafe one, or does something unsafe that only types can tell.
pub fn uses_unsafe(cx: &Cx<'_>) -> bool {
    let mut imported = cx.module.imported.iter();
    cx.env.has_unsafe_feature || imported.any(|&(module, _)| traits_of(cx, module).is_unsafe)
}

/// Whether Safe Haskell refuses an import of the module.
pub(crate) fn is_unsafe(cx: &Cx<'_>) -> bool {
    cx.module.exports.is_unsafe() || !is_vouched_for(cx) && uses_unsafe(cx)
}

/// Reports each import that must be safe, and is not.
pub fn check_imports(cx: &mut Cx<'_>) {
    for &(module, span) in &cx.module.safely_imported {
        if traits_of(cx, module).is_unsafe {
            cx.report(span, Problem::UnsafeImport(module));
        }
    }
}

/// Reports each constraint for which an untrusted instance has changed what another module meant.
pub fn check_overlaps(cx: &mut Cx<'_>) {
    let mut reported = Vec::new();
    for Replacement { origin, specific, general } in cx.solver.take_replacements() {
        let span = cx.origins.get(origin).span;
        if module_of(cx, specific) != module_of(cx, general)
            && is_untrusted(cx, specific)
            && !reported.contains(&span)
        {
            reported.push(span);
            cx.report(span, InstanceProblem::UnsafeOverlap([specific, general]));
        }
    }
}

/// The module that an instance is imported from.
fn module_of(cx: &Cx<'_>, instance: Instance) -> Option<ModuleName> {
    cx.imports.lock().module_of(instance)
}

/// Whether an instance is from a safe module, and could apply to types that are not that module's.
fn is_untrusted(cx: &Cx<'_>, instance: Instance) -> bool {
    let module = module_of(cx, instance);
    let is_safe = match module {
        Some(module) => traits_of(cx, module).is_safe,
        None => cx.module.language.has(Extension::Safe),
    };
    let class = &cx.store[cx.store[instance].class];
    let is_local =
        |tycon| cx.imported_as(tycon).map(|DefId(it)| cx.defs.names().module_of(it)) == module;
    let mut is_orphan = !is_local(class.tycon);
    cx.store.walk(&cx.store[cx.store[instance].head], |ty| {
        is_orphan &= !cx.store.full_head(ty).is_some_and(is_local);
        true
    });
    is_safe && (is_orphan || class.arity > 1)
}
