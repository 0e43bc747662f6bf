//! What deciding a problem finds.

use std::fmt;

use tyfam_types::Co;

use crate::Type;

/// The outcome of a problem: the first of these that applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// The givens contradict each other.
    Inconsistent,
    /// Every wanted has evidence.
    Proved,
    /// A wanted fails the constructor or occurs check, so no new axiom could prove them all.
    Refuted,
    /// Not proved, and a given was set aside or the fuel ran out.
    Unknown,
    /// Not proved, and nothing was set aside: it does not follow, or has no stable solution.
    Stuck,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Inconsistent => "inconsistent",
            Verdict::Proved => "proved",
            Verdict::Refuted => "refuted",
            Verdict::Unknown => "unknown",
            Verdict::Stuck => "stuck",
        })
    }
}

/// An equation and its evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Proof<T = Type> {
    /// The left side.
    pub lhs: T,
    /// The right side.
    pub rhs: T,
    /// A System FC coercion, with no skolems or holes.
    pub coercion: Co,
}

/// A part of a wanted that is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Residual<T = Type> {
    /// The position of the wanted.
    pub wanted: usize,
    /// The left side, simplified.
    pub lhs: T,
    /// The right side, simplified.
    pub rhs: T,
    /// The verdict for this part: [`Verdict::Refuted`], [`Verdict::Unknown`] or [`Verdict::Stuck`].
    pub verdict: Verdict,
    /// Whether its reduction ran out of fuel.
    pub is_out_of_fuel: bool,
}

/// All that is found about a problem. Its types have the substitution applied.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<T = Type> {
    /// The outcome.
    pub verdict: Verdict,
    /// Each unknown that the wanteds determine, and its value.
    pub substitution: Vec<(T, T)>,
    /// Unknowns that the solver made, for the parts of a value that are left open.
    pub new_unknowns: Vec<T>,
    /// For each wanted, its proof if it has one.
    pub evidence: Vec<Option<Proof<T>>>,
    /// What is left of the others.
    pub residual: Vec<Residual<T>>,
    /// An equation that follows from the givens and cannot hold.
    pub contradiction: Option<Proof<T>>,
    /// The position of a given that was not used in full, if a wanted is left.
    pub set_aside: Option<usize>,
}

impl<T> Answer<T> {
    /// Every proof: those of the wanteds, then that of the contradiction.
    pub fn proofs(&self) -> impl Iterator<Item = &Proof<T>> {
        self.evidence.iter().flatten().chain(&self.contradiction)
    }

    pub(crate) fn map<U>(self, f: impl Fn(T) -> U) -> Answer<U> {
        let proof = |Proof { lhs, rhs, coercion }| Proof { lhs: f(lhs), rhs: f(rhs), coercion };
        let residual = |Residual { wanted, lhs, rhs, verdict, is_out_of_fuel }| Residual {
            wanted,
            lhs: f(lhs),
            rhs: f(rhs),
            verdict,
            is_out_of_fuel,
        };
        Answer {
            verdict: self.verdict,
            substitution: self.substitution.into_iter().map(|(a, b)| (f(a), f(b))).collect(),
            new_unknowns: self.new_unknowns.into_iter().map(&f).collect(),
            evidence: self.evidence.into_iter().map(|own| own.map(proof)).collect(),
            residual: self.residual.into_iter().map(residual).collect(),
            contradiction: self.contradiction.map(proof),
            set_aside: self.set_aside,
        }
    }
}
