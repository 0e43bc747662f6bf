//! Data types, `deriving` clauses and modules that leave something unsaid.

use rustc_hash::FxHashMap;
use tyfam_context::Cx;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Extension};
use tyfam_release::Warning;
use tyfam_syntax::{Kind, header_flags};

use crate::outline::Outline;
use crate::sink::{Sink, is_excused};

pub(crate) fn partial_fields(outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::PartialFields) {
        return;
    }
    for body in outline.data_bodies() {
        // In GADT syntax, a constructor that lacks the field may build another type.
        if body.constructors.iter().any(|constructor| constructor.result.is_some()) {
            continue;
        }
        let mut owners = FxHashMap::<DefId, usize>::default();
        let fields = body.constructors.iter().flat_map(|constructor| &constructor.fields);
        for label in fields.filter_map(|field| field.label) {
            *owners.entry(label).or_default() += 1;
        }
        for (label, count) in owners {
            let name = &outline.defs[label].name;
            if let Some(span) = outline.defs[label].span
                && count < body.constructors.len()
                && !is_excused(name)
            {
                sink.warn(
                    Warning::PartialFields,
                    span,
                    format!("not every constructor has the field `{name}`"),
                );
            }
        }
    }
}

pub(crate) fn strategies(outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::MissingDerivingStrategies) {
        return;
    }
    let standalone = outline.nodes(Kind::StandaloneDeriving);
    for node in outline.nodes(Kind::Deriving).chain(standalone) {
        if node.has(Kind::Strategy) {
            continue;
        }
        let is_clause = node.kind() == Kind::Deriving;
        let place = if is_clause { node } else { node.parts().last().unwrap_or(node) };
        let message = "this `deriving` has no strategy";
        sink.warn_with(
            Warning::MissingDerivingStrategies,
            outline.span(place),
            message,
            |warning| {
                warning.with_hint("say `stock`, `newtype` or `anyclass`, with `DerivingStrategies`")
            },
        );
    }
}

pub(crate) fn guessed_strategies(cx: &Cx<'_>, sink: &mut Sink) {
    for &span in &cx.env.notes.guessed_strategies {
        let message = "this takes the class's defaults, and not the instance of the wrapped type";
        sink.warn_with(Warning::DerivingDefaults, span, message, |warning| {
            warning.with_hint("say `anyclass` or `newtype`, with `DerivingStrategies`")
        });
    }
}

pub(crate) fn needless_trust(cx: &Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    let language = outline.module.language;
    if !sink.wants(Warning::TrustworthySafe) || !language.has(Extension::Trustworthy) {
        return;
    }
    let is_unsafe = Extension::UNSAFE.iter().any(|&extension| language.has(extension))
        || outline.root.has(Kind::Rules)
        || tyfam_declare::safety::uses_unsafe(cx);
    let flags = header_flags(outline.root.text());
    if !is_unsafe
        && let Some(flag) = flags.iter().find(|flag| flag.text == Extension::Trustworthy.name())
    {
        let span = Span::new(outline.module.file, flag.range.start, flag.range.end);
        sink.warn_with(
            Warning::TrustworthySafe,
            span,
            "this module is safe without being trusted",
            |warning| warning.with_hint("say `Safe`"),
        );
    }
}
