//! Top-level values and types that have no signature.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Edit, Span};
use tyfam_hir::{Binding, DefId, Variable};
use tyfam_release::Warning;

use crate::edits::line_before;
use crate::outline::{Outline, bindings};
use crate::sink::{Sink, prefix_form};

/// `type_of` gives an inferred type as a signature would have it.
pub(crate) fn values(
    outline: &Outline<'_>,
    type_of: &mut dyn FnMut(DefId) -> Option<String>,
    sink: &mut Sink,
) {
    use Warning::*;
    let for_values = [MissingSignatures, MissingExportedSignatures];
    let for_synonyms = [MissingPatternSynonymSignatures, MissingExportedPatternSynonymSignatures];
    if !sink.on.has_any(&for_values) && !sink.on.has_any(&for_synonyms) {
        return;
    }
    let module = outline.module;
    let signed =
        FxHashSet::from_iter(module.values.signatures.iter().map(|&(variable, _)| variable));
    let exported = FxHashSet::from_iter(module.exports.all().iter().map(|it| DefId(it.name)));
    for binding in bindings(&module.values) {
        let (variables, whole, flags) = match binding {
            Binding::Function(function) => (vec![function.name], function.span, for_values),
            Binding::Pattern(pattern) => (pattern.variables.clone(), pattern.span, for_values),
            Binding::Synonym(it) => (vec![Variable::Global(it.def)], it.span, for_synonyms),
        };
        for variable in variables.into_iter().filter(|variable| !signed.contains(variable)) {
            let Variable::Global(def) = variable else { continue };
            let Some(span) = outline.defs[def].span else { continue };
            let [for_all, for_exported] = flags;
            let is_narrow = !sink.wants(for_all) && exported.contains(&def);
            let name = &outline.defs[def].name;
            let message = format!("`{name}` has no signature");
            sink.warn_with(
                if is_narrow { for_exported } else { for_all },
                span,
                message,
                |warning| {
                    let ty = if flags == for_values { type_of(def) } else { None };
                    let Some(ty) = ty else { return warning };
                    let signature = format!("{} :: {ty}", prefix_form(name));
                    let hint = format!("add `{signature}`");
                    match insert_above(outline, whole, &signature) {
                        Some(edit) => warning.with_fix(hint, [edit]),
                        None => warning.with_hint(hint),
                    }
                },
            );
        }
    }
}

/// Adds a line before a declaration that starts its own.
fn insert_above(outline: &Outline<'_>, declaration: Span, line: &str) -> Option<Edit> {
    let indent = line_before(outline, declaration);
    indent.trim().is_empty().then(|| Edit::before(declaration, format!("{line}\n{indent}")))
}

pub(crate) fn kinds(outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::MissingKindSignatures) {
        return;
    }
    for declaration in outline.module.type_groups.iter().flat_map(|group| &group.declarations) {
        if declaration.head.signature.is_none() {
            let name = &outline.defs[declaration.head.def].name;
            let message = format!("`{name}` has no standalone kind signature");
            sink.warn(Warning::MissingKindSignatures, declaration.span, message);
        }
    }
}
