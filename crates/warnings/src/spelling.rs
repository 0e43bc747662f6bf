//! Names and options that GHC accepts and advises against.

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_hir::{Binding, Extension, Known, TypeKind, TypeVar, TypeVarId, Variable};
use tyfam_release::{DEPRECATED_EXTENSIONS, Namespace, Warning, WarningFlags};
use tyfam_syntax::{Kind, Node, header_flags};

use crate::outline::{Outline, bindings};
use crate::sink::{Sink, is_excused};

pub(crate) fn check(outline: &Outline<'_>, sink: &mut Sink) {
    sink.run_wanted(
        outline,
        &[
            (Warning::DeprecatedFlags, deprecated_extensions),
            (Warning::TypeEqualityOutOfScope, equality_out_of_scope),
            (Warning::TypeEqualityRequiresOperators, equality_as_operator),
            (Warning::UntickedPromotedConstructors, unticked),
            (Warning::UnusedTypePatterns, unused_type_patterns),
            (Warning::StarIsType, stars),
            (Warning::ForallIdentifier, forall_as_name),
            (Warning::UnrecognisedWarningFlags, unknown_flags),
            (Warning::UnusedForalls, unused_foralls),
        ],
    );
}

fn unticked(outline: &Outline<'_>, sink: &mut Sink) {
    for ty in outline.module.types.values() {
        let what = match ty.kind {
            TypeKind::Promoted(_) => "constructor",
            TypeKind::PromotedList(_) => "list",
            _ => continue,
        };
        let before = outline.text(Span::new(ty.span.file, 0, ty.span.start));
        let has_tick = outline.text(ty.span).starts_with('\'')
            || before.trim_end_matches(['`', '(']).ends_with('\'');
        if !has_tick {
            sink.warn_with(
                Warning::UntickedPromotedConstructors,
                ty.span,
                format!("this promoted {what} has no tick"),
                |warning| warning.with_hint("put `'` before it"),
            );
        }
    }
}

/// Variables that a family's equation mentions only once.
fn unused_type_patterns(outline: &Outline<'_>, sink: &mut Sink) {
    let module = outline.module;
    let sides = outline.left_sides();
    if sides.is_empty() {
        return;
    }
    let mut mentions = FxHashMap::<TypeVarId, usize>::default();
    for ty in module.types.values() {
        if let TypeKind::Var(var) = ty.kind {
            *mentions.entry(var).or_default() += 1;
        }
    }
    for (lhs, _) in sides {
        for var in lhs.implicit.iter().copied().chain(lhs.explicit.iter().map(|binder| binder.var))
        {
            let TypeVar { name, span, .. } = &module.type_vars[var];
            if mentions.get(&var) == Some(&1) && !is_excused(name) {
                sink.warn(
                    Warning::UnusedTypePatterns,
                    *span,
                    format!("the equation does not use `{name}`"),
                );
            }
        }
    }
}

fn stars(outline: &Outline<'_>, sink: &mut Sink) {
    for ty in outline.module.types.values().filter(|ty| matches!(ty.kind, TypeKind::Star)) {
        if matches!(outline.text(ty.span), "*" | "★") {
            let message = "`*` means `Type` only under `StarIsType`";
            sink.warn_with(Warning::StarIsType, ty.span, message, |warning| {
                warning.with_hint("import `Type`, and write that")
            });
        }
    }
}

fn forall_as_name(outline: &Outline<'_>, sink: &mut Sink) {
    let module = outline.module;
    let is_forall = |name: &str| name == "forall" || name == "∀";
    let globals = module.defined.iter().map(|&def| &outline.defs[def]);
    let globals =
        globals.filter(|it| is_forall(&it.name) && it.sort.namespace() == Namespace::Value);
    let mut places = Vec::from_iter(globals.filter_map(|definition| definition.span));
    if module.locals.values().any(|local| is_forall(&local.name)) {
        for binding in outline.local_blocks().iter().flat_map(|block| bindings(block)) {
            if let Binding::Function(function) = binding
                && let Variable::Local(local) = function.name
                && is_forall(&module.locals[local].name)
            {
                places.push(module.locals[local].span);
            }
        }
    }
    for span in places {
        sink.warn(Warning::ForallIdentifier, span, "`forall` is a keyword from GHC 9.10 on");
    }
}

fn unknown_flags(outline: &Outline<'_>, sink: &mut Sink) {
    let release = outline.module.language.release();
    for flag in header_flags(outline.root.text()) {
        if WarningFlags::is_flag(flag.text) && !WarningFlags::of(release).follow(flag.text) {
            let message = format!("GHC {release} has no warning flag `{}`", flag.text);
            let span = Span::new(outline.module.file, flag.range.start, flag.range.end);
            sink.warn(Warning::UnrecognisedWarningFlags, span, message);
        }
    }
}

fn deprecated_extensions(outline: &Outline<'_>, sink: &mut Sink) {
    for flag in header_flags(outline.root.text()) {
        let deprecated =
            DEPRECATED_EXTENSIONS.iter().find(|&&(name, _)| flag.extension() == Some(name));
        if let Some((name, advice)) = deprecated {
            let span = Span::new(outline.module.file, flag.range.start, flag.range.end);
            sink.warn_with(
                Warning::DeprecatedFlags,
                span,
                format!("`{name}` is deprecated"),
                |it| it.with_hint(*advice),
            );
        }
    }
}

/// Where a type has the operator `~`.
fn equalities(outline: &Outline<'_>) -> Vec<Span> {
    let equal = outline.defs.of(Known::Equal);
    let all = outline
        .module
        .types
        .values()
        .filter(|ty| matches!(ty.kind, TypeKind::Con(def) if def == equal));
    all.map(|ty| ty.span).filter(|&span| outline.text(span) == "~").collect()
}

fn equality_out_of_scope(outline: &Outline<'_>, sink: &mut Sink) {
    let mut scopes = outline.module.import_scopes.iter().filter(|scope| !scope.is_qualified);
    if scopes.all(|scope| scope.get(Namespace::Type, "~").is_none()) {
        for span in equalities(outline) {
            sink.warn_with(Warning::TypeEqualityOutOfScope, span, "`~` is not in scope", |it| {
                it.with_hint("import `type (~)` from the Prelude")
            });
        }
    }
}

fn equality_as_operator(outline: &Outline<'_>, sink: &mut Sink) {
    if !outline.module.language.has(Extension::TypeOperators) {
        for span in equalities(outline) {
            let message = "`~` is used without `TypeOperators`";
            sink.warn_with(Warning::TypeEqualityRequiresOperators, span, message, |it| {
                it.with_extension("TypeOperators")
            });
        }
    }
}

fn unused_foralls(outline: &Outline<'_>, sink: &mut Sink) {
    let is_variable = |token: &Node<'_>| token.kind() == Kind::VarId;
    for forall in outline.nodes(Kind::Forall) {
        let Some(binders) = forall.child(Kind::Binders) else { continue };
        let mut counts = FxHashMap::<&str, usize>::default();
        for token in forall.tokens().filter(is_variable) {
            *counts.entry(token.text()).or_default() += 1;
        }
        for variable in binders.parts().filter_map(|binder| binder.tokens().find(is_variable)) {
            let name = variable.text();
            if counts[name] == 1 && !is_excused(name) {
                let message = format!("the type does not mention `{name}`");
                sink.warn(Warning::UnusedForalls, outline.span(variable), message);
            }
        }
    }
}
