//! Which bindings of a block are used. One that only unused bindings use is unused too.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Span;
use tyfam_hir::{Binding, Bindings, Variable};

use crate::outline::bindings;

/// A function or a pattern binding.
pub(crate) struct Definition<'a> {
    pub(crate) span: Span,
    pub(crate) variables: &'a [Variable],
}

/// Those of a block, in order of position.
pub(crate) fn definitions(block: &Bindings) -> Vec<Definition<'_>> {
    let all = bindings(block).filter_map(|binding| match binding {
        Binding::Function(function) => Some(Definition {
            span: function.span,
            variables: std::slice::from_ref(&function.name),
        }),
        Binding::Pattern(pattern) => {
            Some(Definition { span: pattern.span, variables: &pattern.variables })
        }
        Binding::Synonym(_) => None,
    });
    let mut all = Vec::from_iter(all);
    all.sort_by_key(|definition| definition.span);
    all
}

/// Which of `uses` count: those outside the definitions, and those inside one that is used.
///
/// Each use has its place, the definition that it needs if any, and what to return for it. A definition
/// that `is_kept` counts whether or not it is used.
pub(crate) fn live<T: Copy + Eq + std::hash::Hash>(
    definitions: &[Definition<'_>],
    is_kept: impl Fn(&Definition<'_>) -> bool,
    uses: impl Iterator<Item = (Span, Option<usize>, T)>,
) -> FxHashSet<T> {
    let mut pending = Vec::new();
    let mut inside = vec![Vec::new(); definitions.len()];
    let kept = Vec::from_iter(definitions.iter().map(is_kept));
    for (span, needed, used) in uses {
        let started = definitions.partition_point(|around| around.span.start <= span.start);
        match started.checked_sub(1) {
            Some(at) if span.start < definitions[at].span.end && !kept[at] => {
                inside[at].push((needed, used))
            }
            _ => pending.push((needed, used)),
        }
    }
    let mut live = FxHashSet::default();
    while let Some((needed, used)) = pending.pop() {
        live.insert(used);
        if let Some(at) = needed {
            pending.append(&mut inside[at]);
        }
    }
    live
}
