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

/// The top-level entity that the name at `offset` would mean, if that stands where lowering could not take it.
pub(crate) fn presumed(inspection: &Inspection, offset: u32) -> Option<(DefId, Span)> {
    let root = inspection.tree.written_root();
    let is_name = |around: &Vec<Node<'_>>| around.last().is_some_and(|last| last.name().is_some());
    let around = [offset, offset.saturating_sub(1)].map(|at| path(root, at));
    let around = around.into_iter().find(is_name)?;
    let unread = around.iter().find(|node| node.kind() == Kind::Error)?;
    let token = around.last()?;
    let name = token.name()?;
    let declares_type = |token: Node<'_>| {
        use Kind::*;
        matches!(
            token.kind(),
            DoubleColon | DataKw | NewtypeKw | TypeKw | ClassKw | InstanceKw | DerivingKw
        )
    };
    let mut before = unread.tokens().take_while(|earlier| earlier.range().end <= offset);
    let likelier = if before.any(declares_type) { Namespace::Type } else { Namespace::Value };
    let found = visible(inspection, name.qualifier, |_, label| label == name.base);
    let found = found.iter().map(|found| found.def);
    let def = found.min_by_key(|&def| inspection.definitions[def].sort.namespace() != likelier)?;
    Some((def, Span::new(inspection.module.file, token.range().start, token.range().end)))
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
