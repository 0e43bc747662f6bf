//! Dividing the statements of a block into parts that can run side by side.
//!
//! Which classes `ApplicativeDo` needs depends on the division, so it is the one that GHC's default
//! heuristic makes.

use std::ops::Range;

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Span;

use crate::LocalId;
use crate::lower::deep;

/// What the division needs to know of a statement.
pub(crate) struct Step {
    pub(crate) is_let: bool,
    pub(crate) is_bind: bool,
    /// Whether it binds a pattern that must be matched before the next statement runs.
    pub(crate) is_strict: bool,
    /// The earlier statements whose variables it uses.
    pub(crate) needs: Vec<usize>,
    /// Its variables, each with the later statements that use it.
    pub(crate) variables: Vec<(LocalId, Vec<usize>)>,
    pub(crate) exprs: Range<usize>,
    pub(crate) span: Span,
}

pub(crate) enum Tree {
    One(usize),
    /// Each part runs after the one before.
    Sequence(Vec<Tree>),
    /// Each part, with its statements, is independent of the others.
    Parallel(Vec<(Tree, Vec<usize>)>),
}

/// Divides statements into runs that no dependency leaves. A run of `let`s joins the next.
fn segments(steps: &[Step], run: &[usize]) -> Vec<Vec<usize>> {
    let members: FxHashSet<usize> = run.iter().copied().collect();
    let mut found = Vec::<Vec<usize>>::new();
    let mut awaited = FxHashSet::default();
    for &at in run.iter().rev() {
        match found.last_mut() {
            Some(open) if !awaited.is_empty() || steps[at].is_strict => open.push(at),
            _ => found.push(vec![at]),
        }
        awaited.remove(&at);
        awaited.extend(steps[at].needs.iter().copied().filter(|it| members.contains(it)));
    }
    let mut merged = Vec::<Vec<usize>>::new();
    for segment in found {
        match merged.last_mut() {
            Some(next) if segment.iter().all(|&it| steps[it].is_let) => next.extend(segment),
            _ => merged.push(segment),
        }
    }
    merged.iter_mut().for_each(|it| it.reverse());
    merged.reverse();
    merged
}

/// Cuts one segment in two: after its leading independent binds, or else its first statement.
fn cut(steps: &[Step], run: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let mut lets = Vec::new();
    let mut binds = Vec::new();
    for &at in run {
        let step = &steps[at];
        match step.needs.iter().all(|it| !binds.contains(it)) {
            true if step.is_bind && !step.is_strict => binds.push(at),
            true if step.is_let => lets.push(at),
            _ => break,
        }
    }
    let rest = &run[lets.len() + binds.len()..];
    match (run.len() > 2 && binds.len() > 1, lets.is_empty()) {
        (true, false) => (lets, [&binds, rest].concat()),
        (true, true) if !rest.is_empty() => (binds, rest.to_vec()),
        _ => (run[..1].to_vec(), run[1..].to_vec()),
    }
}

pub(crate) fn divide(steps: &[Step], run: &[usize]) -> Tree {
    let mut found = segments(steps, run);
    if found.len() == 1 {
        return split(steps, found.remove(0));
    }
    Tree::Parallel(found.into_iter().map(|it| (deep(|| split(steps, it.clone())), it)).collect())
}

fn split(steps: &[Step], mut run: Vec<usize>) -> Tree {
    let mut parts = Vec::new();
    while run.len() > 1 {
        let (before, after) = cut(steps, &run);
        parts.push(divide(steps, &before));
        if segments(steps, &after).len() > 1 {
            parts.push(divide(steps, &after));
            return Tree::Sequence(parts);
        }
        run = after;
    }
    if parts.is_empty() {
        return Tree::One(run[0]);
    }
    parts.push(Tree::One(run[0]));
    Tree::Sequence(parts)
}
