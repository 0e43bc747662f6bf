//! Imports and uses of what a `DEPRECATED` or `WARNING` pragma is about.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Code, Diagnostic, Span, Subject};
use tyfam_hir::{Constructor, DefId, ExprKind, PatternKind, TypeKind, Variable};
use tyfam_interface::Deprecation;
use tyfam_release::{LIBRARY_CATEGORIES, Warning, WarningFlags};

use crate::outline::Outline;
use crate::sink::Sink;

fn report(flags: &WarningFlags, span: Span, name: &str, pragma: &Deprecation, sink: &mut Sink) {
    let verdict = if pragma.is_warning { "has a warning" } else { "is deprecated" };
    let words = pragma.text.iter().flat_map(|line| line.split_whitespace());
    let message = format!("`{name}` {verdict}: {}", Vec::from_iter(words).join(" "));
    match &pragma.category {
        None => sink.warn(Warning::Deprecations, span, message),
        Some(category) if flags.has_category(category) => {
            // A code lasts for ever, so only the categories that are known beforehand can be codes.
            let known = LIBRARY_CATEGORIES.into_iter().find(|known| known == category);
            let code = Code(known.unwrap_or(Warning::Deprecations.name()));
            let warning = Diagnostic::warning(code, span, message).with_note(format!(
                "its category is `{category}`, which `-Wno-{category}` switches off"
            ));
            sink.found.push(warning.about(Subject::Category(category.to_string())));
        }
        Some(_) => {}
    }
}

pub(crate) fn check(outline: &Outline<'_>, flags: &WarningFlags, sink: &mut Sink) {
    if !sink.wants(Warning::Deprecations) && !flags.has_some_category() {
        return;
    }
    let Outline { module, defs, .. } = *outline;
    for &(imported, span) in &module.imported {
        if let Some((interface, span)) = defs.modules().interface(imported).zip(span)
            && let Some(pragma) = &interface.exports().traits().deprecation
        {
            report(flags, span, outline.text(span), pragma, sink);
        }
    }
    // A constructor or a method has the pragma of its type or its class too.
    let pragma_of = |def: DefId| {
        let inherited = || defs[defs[def].parent?].deprecation.as_deref();
        defs[def].deprecation.as_deref().or_else(inherited)
    };
    let is_imported = |&DefId(name): &DefId| Some(defs.names().module_of(name)) != module.identity;
    let mentioned = module.mentioned.iter().copied().filter(is_imported);
    let deprecated = FxHashSet::from_iter(mentioned.filter(|&def| pragma_of(def).is_some()));
    if deprecated.is_empty() {
        return;
    }
    for (def, span) in uses(outline) {
        let name = &defs[def].name;
        // Syntax may stand for a name that it does not spell.
        if deprecated.contains(&def)
            && outline.text(span).contains(name.as_str())
            && let Some(pragma) = pragma_of(def)
        {
            report(flags, span, name, pragma, sink);
        }
    }
}

/// Each entity that an expression, a pattern or a type names.
fn uses(outline: &Outline<'_>) -> Vec<(DefId, Span)> {
    let module = outline.module;
    let mut uses = Vec::new();
    for expr in module.exprs.values() {
        if let ExprKind::Var(Variable::Global(def))
        | ExprKind::Con(Constructor::Def(def))
        | ExprKind::Record(Constructor::Def(def), _) = expr.kind
        {
            uses.push((def, expr.span));
        }
        if let ExprKind::Record(_, fields) | ExprKind::Update(_, fields) = &expr.kind {
            uses.extend(fields.iter().map(|binding| (binding.field, binding.span)));
        }
    }
    for pattern in module.patterns.values() {
        if let PatternKind::Con(Constructor::Def(def), ..)
        | PatternKind::Record(Constructor::Def(def), _) = pattern.kind
        {
            uses.push((def, pattern.span));
        }
        if let PatternKind::Record(_, fields) = &pattern.kind {
            uses.extend(fields.iter().map(|binding| (binding.field, binding.span)));
        }
    }
    for ty in module.types.values() {
        if let TypeKind::Con(def) | TypeKind::Promoted(Constructor::Def(def)) = ty.kind {
            uses.push((def, ty.span));
        }
    }
    uses
}
