//! The predicates that hold in each model, and the solver's view of them.
//!
//! Models that branch from one another share their first predicates. The solver keeps those assumed from one
//! question to the next, so a deep nest of matches costs each level only its own.

use rustc_hash::FxHashMap;
use tyfam_context::Cx;
use tyfam_solve::{Given, Origin};
use tyfam_types::{Level, Ty};

/// Deeper than any variable of the module.
pub(crate) const INNERMOST: Level = Level(u32::MAX / 2);

/// A sequence of predicates, which is empty by default.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Givens(Option<usize>);

impl Givens {
    pub(crate) fn is_empty(self) -> bool {
        self.0.is_none()
    }
}

/// The last predicate of a sequence.
#[derive(Clone, Copy)]
struct Link {
    before: Givens,
    predicate: Ty,
    /// How many come before it.
    position: usize,
}

/// Every sequence so far.
#[derive(Default)]
pub(crate) struct GivenTree {
    links: Vec<Link>,
    extensions: FxHashMap<(Givens, Ty), Givens>,
    /// The links whose predicates the solver has assumed, each in a scope of its own.
    assumed: Vec<usize>,
}

impl GivenTree {
    pub(crate) fn extend(&mut self, before: Givens, predicate: Ty) -> Givens {
        *self.extensions.entry((before, predicate)).or_insert_with(|| {
            let position = before.0.map_or(0, |link| self.links[link].position + 1);
            self.links.push(Link { before, predicate, position });
            Givens(Some(self.links.len() - 1))
        })
    }

    /// Makes the solver assume `givens`, and nothing else.
    pub(crate) fn assume(&mut self, cx: &mut Cx<'_>, givens: Givens) {
        let mut lacking = Vec::new();
        let mut shared = 0;
        let mut rest = givens;
        while let Givens(Some(link)) = rest {
            let Link { before, position, .. } = self.links[link];
            if self.assumed.get(position) == Some(&link) {
                shared = position + 1;
                break;
            }
            lacking.push(link);
            rest = before;
        }
        for _ in self.assumed.drain(shared..) {
            cx.solver.pop(cx.store);
        }
        for link in lacking.into_iter().rev() {
            let predicate = self.links[link].predicate;
            let var = cx.store.fresh_ev_var(predicate);
            let given = Given { evidence: cx.store.ev_var(var), predicate, origin: Origin(0) };
            cx.solver.push(cx.store, INNERMOST, &[given]);
            self.assumed.push(link);
        }
    }
}
