//! Shuffling what has no order.

use std::collections::BTreeSet;
use std::ops::Range;

use fastrand::Rng;
use tyfam_syntax::{Kind, Node, ast};

use super::outline::{Outline, Part};
use super::{Edits, bytes};

fn shuffled(text: &str, places: Vec<Range<usize>>, rng: &mut Rng) -> Vec<(Range<usize>, String)> {
    let mut contents = Vec::from_iter(places.iter().map(|place| text[place.clone()].to_owned()));
    rng.shuffle(&mut contents);
    places.into_iter().zip(contents).collect()
}

/// Shuffles the imports, or else the declarations, within each run. Neighbouring bindings stay
/// together, since they may be clauses of one function.
fn within_runs(outline: &Outline<'_>, of_imports: bool, rng: &mut Rng) -> Option<Edits> {
    let is_binding = |part: &Part<'_>| part.node.kind() == Kind::Binding;
    let mut replacements = Vec::new();
    for run in &outline.runs {
        let mut groups = Vec::from_iter(run.chunk_by(|a, b| is_binding(a) && is_binding(b)));
        if !outline.is_whole {
            // A function at either end may go on beyond a directive.
            let last = groups.len().saturating_sub(1);
            let inner = groups.into_iter().enumerate();
            let inner = inner.filter(|&(at, group)| !is_binding(&group[0]) || 0 < at && at < last);
            groups = inner.map(|(_, group)| group).collect();
        }
        groups.retain(|group| (group[0].node.kind() == Kind::Import) == of_imports);
        let place = |group: &&[Part<'_>]| group[0].lines.start..group[group.len() - 1].lines.end;
        replacements.extend(shuffled(outline.text, groups.iter().map(place).collect(), rng));
    }
    Edits::of(replacements)
}

pub(super) fn declarations(outline: &Outline<'_>, rng: &mut Rng) -> Option<Edits> {
    within_runs(outline, false, rng)
}

pub(super) fn imports(outline: &Outline<'_>, rng: &mut Rng) -> Option<Edits> {
    within_runs(outline, true, rng)
}

/// A declaration's context, unless its order is that of the variables for `@`.
fn context(declaration: Node<'_>) -> Option<Node<'_>> {
    let ty = match declaration.kind() {
        Kind::Signature => ast::Typed::of(declaration)?.ty,
        Kind::Class | Kind::Instance => {
            declaration.parts().find(|it| it.kind() != Kind::Overlap)?
        }
        _ => return None,
    };
    let ast::Quantified { binders, context, .. } = ast::Quantified::of(ty);
    let context = context.filter(|context| context.kind() == Kind::Tuple)?;
    let variables = context.tokens().filter(|token| token.kind() == Kind::VarId);
    let has_order = BTreeSet::from_iter(variables.map(Node::text)).len() > 1;
    (declaration.kind() != Kind::Signature || binders.is_some() || !has_order).then_some(context)
}

pub(super) fn contexts(outline: &Outline<'_>, rng: &mut Rng) -> Option<Edits> {
    let contexts = outline.parts().filter_map(|part| context(part.node));
    let shuffle =
        |context: Node<'_>| shuffled(outline.text, context.parts().map(bytes).collect(), rng);
    Edits::of(contexts.flat_map(shuffle).collect())
}
