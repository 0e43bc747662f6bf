//! Values and types that have no signature, or no role annotation.

use rustc_hash::FxHashSet;
use tyfam_context::Cx;
use tyfam_diagnostics::{Edit, Span};
use tyfam_hir::{Binding, Body, DefId, TypeKind, Variable};
use tyfam_import::shapes;
use tyfam_release::Warning;
use tyfam_wording::Show;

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

/// What inference found of the bindings that have no signature.
pub(crate) fn inferred(cx: &Cx<'_>, sink: &mut Sink) {
    for &(variable, span, ty) in &cx.env.notes.inferred {
        if shapes::is_polymorphic(cx.store, ty) {
            let name = cx.variable_name(variable);
            let message = format!("`{name}` is polymorphic, and has no signature");
            sink.warn_with(Warning::MissingLocalSignatures, span, message, |warning| {
                warning.with_note(format!("its type is `{}`", cx.show(ty)))
            });
        }
    }
    for &span in &cx.env.notes.restricted {
        let message = "the monomorphism restriction keeps this from being overloaded";
        sink.warn_with(Warning::MonomorphismRestriction, span, message, |warning| {
            warning.with_hint("give it a signature")
        });
    }
}

pub(crate) fn roles(cx: &Cx<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::MissingRoleAnnotations) {
        return;
    }
    let module = cx.module;
    for declaration in module.type_groups.iter().flat_map(|group| &group.declarations) {
        let head = &declaration.head;
        let is_function = |kind| {
            let mut has_arrow = false;
            module.walk_type(kind, |part| has_arrow |= matches!(part, TypeKind::Function(..)));
            has_arrow
        };
        let has_parameters = head.parameters.iter().any(|parameter| !parameter.is_invisible)
            || head.result.is_some_and(is_function);
        if matches!(declaration.body, Body::Data(_)) && has_parameters && head.roles.is_none() {
            let message = format!("`{}` has no role annotation", cx.name(head.def));
            sink.warn(Warning::MissingRoleAnnotations, declaration.span, message);
        }
    }
}
