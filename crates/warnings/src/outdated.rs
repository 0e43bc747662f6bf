//! Code that a later release of GHC, or another extension, would refuse or read in another way.

use tyfam_hir::{Body, Extension, PatternKind, TypeVar};
use tyfam_release::{Namespace, PRELUDE, Warning};

use crate::imports;
use crate::outline::Outline;
use crate::sink::Sink;

pub(crate) fn check(outline: &Outline<'_>, sink: &mut Sink) {
    sink.run_wanted(
        outline,
        &[
            (Warning::StarBinder, star_as_name),
            (Warning::Semigroup, own_append),
            (Warning::ImplicitRhsQuantification, variables_of_right_sides),
            (Warning::DeprecatedTypeAbstractions, type_patterns),
        ],
    );
}

fn star_as_name(outline: &Outline<'_>, sink: &mut Sink) {
    if !outline.module.language.has(Extension::StarIsType) {
        return;
    }
    for definition in outline.module.defined.iter().map(|&def| &outline.defs[def]) {
        let is_star = definition.name == "*" && definition.sort.namespace() == Namespace::Type;
        if is_star && let Some(span) = definition.span {
            let message = "`*` means `Type` here, so a use of this operator must be qualified";
            sink.warn_with(Warning::StarBinder, span, message, |it| {
                it.with_extension("NoStarIsType")
            });
        }
    }
}

/// A definition of `<>` beside the Prelude's. As in GHC, a written `import Prelude` counts only with a list.
fn own_append(outline: &Outline<'_>, sink: &mut Sink) {
    let module = outline.module;
    let mut defined = module.defined.iter().map(|&def| &outline.defs[def]);
    let Some(own) = defined.find(|it| it.name == "<>" && it.sort.namespace() == Namespace::Value)
    else {
        return;
    };
    let all = imports::written(outline).map(|(_, import)| import);
    let mut written = all.filter(|import| import.module.text() == PRELUDE).peekable();
    let is_implicit = written.peek().is_none() && module.language.has(Extension::ImplicitPrelude);
    let is_listed = written.any(|import| {
        let Some(items) = import.items else { return false };
        let has_append = items.tokens().any(|token| token.text() == "<>");
        !import.is_qualified && has_append != import.is_hiding
    });
    if let (Some(span), true) = (own.span, is_implicit || is_listed) {
        sink.warn_with(Warning::Semigroup, span, "the Prelude has a `<>` too", |warning| {
            warning.with_hint("add `import Prelude hiding ((<>))`")
        });
    }
}

/// The `k` of `type T = (Nothing :: Maybe k)`.
fn variables_of_right_sides(outline: &Outline<'_>, sink: &mut Sink) {
    let module = outline.module;
    for declaration in module.type_groups.iter().flat_map(|group| &group.declarations) {
        let Body::Synonym(rhs) = declaration.body else { continue };
        for &var in &declaration.head.implicit {
            let TypeVar { name, span, .. } = &module.type_vars[var];
            if module.types[rhs].span.start <= span.start {
                let message = format!("only the right side mentions `{name}`");
                sink.warn_with(Warning::ImplicitRhsQuantification, *span, message, |warning| {
                    warning.with_hint(format!("bind it on the left, as `@{name}`"))
                });
            }
        }
    }
}

fn type_patterns(outline: &Outline<'_>, sink: &mut Sink) {
    if outline.module.language.has(Extension::TypeAbstractions) {
        return;
    }
    for pattern in outline.module.patterns.values() {
        if matches!(&pattern.kind, PatternKind::Con(_, types, _) if !types.is_empty()) {
            let message = "this pattern has a type argument without `TypeAbstractions`";
            sink.warn_with(Warning::DeprecatedTypeAbstractions, pattern.span, message, |it| {
                it.with_extension("TypeAbstractions")
            });
        }
    }
}
