//! The conditions that an axiom can break.

use tyfam_types::Ty;

/// A condition that an axiom can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clause {
    /// A pattern holds a call.
    CallInPattern,
    /// A side holds a `forall` or a context.
    Polytype,
    /// A variable repeats among the patterns.
    NotLinear,
    /// A call on the right is not the whole right side.
    CallUnderConstructor,
    /// A call on the right has a call in its arguments.
    NestedCall,
    /// A call on the right is no smaller than the left side.
    NotSmaller,
    /// A call on the right uses a variable more often than the left side.
    MoreOccurrences,
    /// An injective family's right side is a call.
    InjectiveCall,
    /// An injective family's right side is a variable, and a pattern is not.
    InjectiveVariable,
    /// The right side does not determine a variable of an injective argument.
    Undetermined,
    /// An earlier equation gives the same result for other injective arguments.
    Collision,
}

impl Clause {
    /// What is wrong with the subterm, as the rest of a sentence that starts with it.
    pub fn describe(self) -> &'static str {
        match self {
            Clause::CallInPattern => "is a family call, which a pattern may not hold",
            Clause::Polytype => "is polymorphic, which no side of an equation may be",
            Clause::NotLinear => "occurs twice on the left side",
            Clause::CallUnderConstructor => "is a family call, but not the whole right side",
            Clause::NestedCall => "has another family call in its arguments",
            Clause::NotSmaller => "is no smaller than the left side",
            Clause::MoreOccurrences => "uses a variable more often than the left side does",
            Clause::InjectiveCall => "is a family call, so it cannot determine the arguments",
            Clause::InjectiveVariable => "must be a variable, since the right side is one",
            Clause::Undetermined => "cannot be recovered from the right side",
            Clause::Collision => "is also what an earlier equation gives for other arguments",
        }
    }

    /// Whether it comes from an injectivity annotation.
    pub fn is_injectivity(self) -> bool {
        use Clause::{Collision, InjectiveCall, InjectiveVariable, Undetermined};
        matches!(self, InjectiveCall | InjectiveVariable | Undetermined | Collision)
    }

    /// Whether it is there to make reduction end.
    pub fn is_termination(self) -> bool {
        !self.is_injectivity() && !matches!(self, Clause::CallInPattern | Clause::Polytype)
    }
}

/// The condition that an axiom breaks, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The condition.
    pub clause: Clause,
    /// The offending part, under the axiom's binders.
    pub subterm: Ty,
}
