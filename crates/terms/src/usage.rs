//! Counting the uses of linear variables.
//!
//! Each use of a variable that is not unrestricted is logged, with the multiplicities of the arrows
//! and matches that it passes through. Where no variable is linear, the log stays empty.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use tyfam_context::Cx;
use tyfam_context::origin::Site;
use tyfam_diagnostics::Span;
use tyfam_hir::Variable;
use tyfam_types::{Store, Ty};

/// A product of multiplicities. The empty one is `One`.
pub(crate) type Product = SmallVec<[Ty; 2]>;

/// The uses so far of the linear variables in scope.
#[derive(Default)]
pub(crate) struct Usage {
    linear: FxHashSet<Variable>,
    /// Without a variable, an entry stands for a match with no alternatives, which consumes anything.
    uses: Vec<(Option<Variable>, Product)>,
    /// How often each variable of a `let` that is being checked may be used, if not freely.
    allowed: FxHashMap<Variable, Product>,
}

/// A position in the log of uses.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Usage {
    pub(crate) fn mark(&self) -> Mark {
        Mark(self.uses.len())
    }

    pub(crate) fn is_counting(&self) -> bool {
        !self.linear.is_empty()
    }

    pub(crate) fn bind(&mut self, name: Variable) -> Mark {
        self.linear.insert(name);
        self.mark()
    }

    /// Says how often a variable of a `let` may be used.
    pub(crate) fn allow(&mut self, name: Variable, allowed: Product) {
        self.allowed.insert(name, allowed);
    }

    /// What [`Usage::allow`] has said of a variable, or else `Many`.
    pub(crate) fn take_allowed(&mut self, name: Variable) -> Product {
        self.allowed.remove(&name).unwrap_or_else(|| Product::from_slice(&[Store::MANY]))
    }

    pub(crate) fn note(&mut self, name: Variable) {
        if !self.linear.is_empty() && self.linear.contains(&name) {
            self.uses.push((Some(name), Product::new()));
        }
    }

    pub(crate) fn note_absurd(&mut self) {
        if !self.linear.is_empty() {
            self.uses.push((None, Product::new()));
        }
    }

    /// Multiplies the uses since `mark`.
    pub(crate) fn scale(&mut self, mark: Mark, multiplicity: Ty) {
        if self.uses.len() > mark.0 {
            // What an absurd match stands in for is not consumed by the code around the scaled part.
            let mut scaled = self.uses.split_off(mark.0);
            scaled.retain(|&(variable, _)| variable.is_some());
            scaled.iter_mut().for_each(|(_, factors)| factors.push(multiplicity));
            self.uses.append(&mut scaled);
        }
    }

    /// Makes the uses before `middle`, back to `start`, an alternative to those after it.
    pub(crate) fn join(&mut self, start: Mark, middle: Mark) {
        if self.uses.len() <= start.0 {
            return;
        }
        let second = self.uses.split_off(middle.0);
        let first = self.uses.split_off(start.0);
        let mut seen = FxHashSet::default();
        let branches = [&first[..], &second];
        for name in first
            .iter()
            .chain(&second)
            .filter_map(|&(variable, _)| variable)
            .filter(|&it| seen.insert(it))
        {
            self.uses
                .push((Some(name), branches.into_iter().flat_map(|it| total(it, name)).collect()));
        }
        if branches.iter().all(|uses| uses.iter().any(|&(variable, _)| variable.is_none())) {
            self.note_absurd();
        }
    }

    /// How often a variable that leaves scope has been used.
    pub(crate) fn unbind(&mut self, name: Variable, mark: Mark) -> Product {
        let mut own = self.uses.split_off(mark.0.min(self.uses.len()));
        let total = total(&own, name);
        own.retain(|&(variable, _)| variable != Some(name));
        self.uses.append(&mut own);
        self.linear.remove(&name);
        if self.linear.is_empty() {
            self.uses.clear();
        }
        total
    }
}

fn total(uses: &[(Option<Variable>, Product)], name: Variable) -> Product {
    let mut own = uses.iter().filter(|&&(variable, _)| variable == Some(name));
    match (own.next(), own.next()) {
        (Some(only), None) => only.1.clone(),
        (None, _) if uses.iter().any(|&(variable, _)| variable.is_none()) => Product::new(),
        _ => Product::from_slice(&[Store::MANY]),
    }
}

/// Whether a product is known to be `Many`.
pub(crate) fn is_many(store: &Store, product: &[Ty]) -> bool {
    product.iter().any(|&it| store.resolve(it) == Store::MANY)
}

/// Requires that `used` be no more than `allowed`. As in GHC, what is not evidently so must be equal.
pub(crate) fn require(
    cx: &mut Cx<'_>,
    used: &[Ty],
    allowed: &[Ty],
    name: Option<Variable>,
    span: Span,
) {
    if is_many(cx.store, allowed) {
        return;
    }
    let used = if is_many(cx.store, used) { &[Store::MANY] } else { used };
    for &factor in used {
        let factor = cx.store.resolve(factor);
        if factor != Store::ONE && !allowed.iter().any(|&it| cx.store.resolve(it) == factor) {
            let bound = allowed
                .iter()
                .copied()
                .find(|&it| cx.store.resolve(it) != Store::ONE)
                .unwrap_or(Store::ONE);
            cx.unify(factor, bound, span, Site::Usage(name));
        }
    }
}
