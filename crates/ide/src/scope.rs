//! The names in scope at a place.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Span;
use tyfam_engine::Inspection;
use tyfam_hir::{DefId, LocalId};
use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node};

use crate::tree::path;

/// A top-level name in scope.
pub(crate) struct Visible<'a> {
    pub(crate) label: &'a str,
    pub(crate) def: DefId,
    pub(crate) is_own: bool,
}

/// The top-level names under `qualifier`, which may be empty, that `is_wanted` accepts. Each comes once.
pub(crate) fn visible<'a>(
    inspection: &'a Inspection,
    qualifier: &str,
    is_wanted: impl Fn(Namespace, &str) -> bool,
) -> Vec<Visible<'a>> {
    let mut all = Vec::new();
    if qualifier.is_empty() || qualifier == inspection.module.name {
        for &def in &inspection.module.defined {
            let definition = &inspection.definitions[def];
            if is_wanted(definition.sort.namespace(), &definition.name) {
                all.push(Visible { label: &definition.name, def, is_own: true });
            }
        }
    }
    let mut seen = FxHashSet::default();
    for import in inspection.index.imports.iter().filter(|import| import.answers_to(qualifier)) {
        for export in import.offered.all() {
            let def = DefId(export.name);
            if is_wanted(export.sort.namespace(), &export.label)
                && import.admits(def)
                && seen.insert(def)
            {
                all.push(Visible { label: &export.label, def, is_own: false });
            }
        }
    }
    all
}

/// How the module can write an entity's name, bare if possible, unless it is not in scope.
pub(crate) fn spelling(inspection: &Inspection, def: DefId) -> Option<String> {
    let label = &inspection.definitions[def].name;
    if inspection.module.defined.contains(&def) {
        return Some(label.to_string());
    }
    let supplier = inspection.index.supplier(def, "", &inspection.definitions)?;
    let import = &inspection.index.imports[supplier.0];
    Some(if import.is_qualified {
        format!("{}.{label}", import.qualifier)
    } else {
        label.to_string()
    })
}

/// Whether a statement of a `do` block binds the variable at `binder`, and `offset` is too early to use it.
fn is_bound_later(root: Node<'_>, binder: Span, offset: u32) -> bool {
    let around = path(root, binder.start);
    let Some(block) = around.iter().rposition(|node| node.kind() == Kind::Do) else { return false };
    let Some(statement) = around.get(block + 1) else { return false };
    match statement.kind() {
        _ if around[block].has(Kind::MdoKw) => false,
        Kind::Generator if statement.first().range().contains(&binder.start) => {
            offset <= statement.range().end
        }
        Kind::LetStatement => offset < statement.range().start,
        _ => false,
    }
}

/// The local variables in scope at `offset`, the innermost first, without those that others hide. A cursor
/// after the last token of a scope, such as `last`, is still in it.
pub(crate) fn locals(inspection: &Inspection, offset: u32, last: u32) -> Vec<LocalId> {
    let locals = &inspection.module.locals;
    let root = inspection.tree.written_root();
    let is_in_scope = |&&(local, scope): &&(LocalId, Span)| {
        scope.start <= offset
            && last <= scope.end
            && inspection.module.written(locals[local].span) == locals[local].span
            && !is_bound_later(root, locals[local].span, offset)
    };
    let mut found = Vec::from_iter(inspection.index.scopes.iter().filter(is_in_scope));
    found.sort_by_key(|&&(local, scope)| {
        (scope.end - scope.start, std::cmp::Reverse(locals[local].span))
    });
    let mut seen = FxHashSet::default();
    found
        .into_iter()
        .map(|&(local, _)| local)
        .filter(|&local| seen.insert(&locals[local].name))
        .collect()
}
