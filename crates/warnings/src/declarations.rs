//! Data types and `deriving` clauses that leave something unsaid.

use rustc_hash::FxHashMap;
use tyfam_hir::DefId;
use tyfam_release::Warning;
use tyfam_syntax::Kind;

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
