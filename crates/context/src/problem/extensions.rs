//! What needs an extension that only types can tell.

use tyfam_hir::{DefId, Extension};
use tyfam_types::Ty;

/// Something that the module's language does not allow.
#[derive(Clone, Copy, Debug)]
pub enum Feature {
    /// This type has a `forall` or a context where Haskell 2010 has none.
    HigherRank(Ty),
    /// This predicate constrains something other than a variable.
    FlexibleContext(Ty),
    /// An instance is for this type, which is not a constructor applied to distinct variables.
    FlexibleInstance(Ty),
    /// An instance is for this synonym.
    SynonymInstance(DefId),
    /// A class or an instance has this many parameters.
    Parameters(usize),
    /// This predicate of a method constrains only the class's own variables.
    ConstrainedMethod(Ty),
    /// This synonym is for a constraint.
    ConstraintSynonym(DefId),
    /// A context has a tuple among its predicates.
    ConstraintTuple,
    /// This constructor has an existential variable, a context or a refined result.
    Existential(DefId),
    /// A type has an unboxed tuple or sum.
    Unboxed(Extension),
    /// An instance for this predicate is derived.
    Deriving(Ty, Extension),
}

impl Feature {
    /// The extension that allows it.
    pub fn extension(self) -> Extension {
        match self {
            Feature::HigherRank(_) => Extension::RankNTypes,
            Feature::FlexibleContext(_) => Extension::FlexibleContexts,
            Feature::FlexibleInstance(_) => Extension::FlexibleInstances,
            Feature::SynonymInstance(_) => Extension::TypeSynonymInstances,
            Feature::Parameters(_) => Extension::MultiParamTypeClasses,
            Feature::ConstrainedMethod(_) => Extension::ConstrainedClassMethods,
            Feature::ConstraintSynonym(_) | Feature::ConstraintTuple => Extension::ConstraintKinds,
            Feature::Existential(_) => Extension::ExistentialQuantification,
            Feature::Unboxed(extension) | Feature::Deriving(_, extension) => extension,
        }
    }
}
