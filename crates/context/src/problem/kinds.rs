//! What can be wrong with a type.

use tyfam_hir::DefId;
use tyfam_types::{DataCon, Ty, TyCon, TyVar};

/// What can be wrong with a type.
#[derive(Debug)]
pub enum KindProblem {
    /// This type, of this kind, is given an `@` argument that it does not take.
    NoKindArgument(Ty, Ty),
    /// The kind of the first variable mentions the second, which is bound later.
    BinderOrder(TyVar, TyVar),
    /// A hidden argument would be quantified outside the scope of a variable of its kind.
    Escaping(TyVar, Ty),
    /// A unification variable of `root` is left where nothing can quantify over it.
    Undetermined { open: Ty, root: Ty, place: Place },
    /// A `_` is in a context, but not at the end of the outermost.
    WildcardInContext,
    /// A tuple has too many components.
    LongTuple { arity: usize, most: usize },
    /// An entity is used in a kind within its own group.
    UsedTooEarly(DefId),
    /// A pattern synonym is used as a type.
    PromotedSynonym(DefId),
    /// A constructor of a data instance is used as a type.
    PromotedInstance(DefId),

    /// A term variable is used as a type.
    PromotedVariable(tyfam_hir::Variable),
    /// A constructor with a context that no kind may have is used as a type.
    PromotedContext(DataCon),
    /// A term's type has `forall a ->`.
    VisibleForallInTerm(Ty),
    /// A constraint has it.
    VisibleForallInPredicate(Ty),
    /// A kind has a `forall`, without `PolyKinds`.
    PolymorphicKind(Ty),
    /// A kind has an equality as a context, other than on the arguments of what it is declared for.
    EqualityInKind(Ty),
    /// A kind has any other context.
    ContextInKind(Ty),
    /// A predicate has a `forall` or a context, without `QuantifiedConstraints`.
    QuantifiedConstraint(Ty),
    /// A quantified constraint concludes a tuple.
    QuantifiedTuple,
    /// A quantified constraint concludes a family call.
    QuantifiedCall(Ty),
    /// A polymorphic type is where only a monomorphic one may be.
    Polytype(Ty),
    /// A synonym or a family, by its stand-in, has only this many arguments.
    Unsaturated(TyCon, usize),
    /// A kind has a function that is not unrestricted.
    LinearKind(Ty),
    /// The kind of a signature's body mentions a variable that the signature binds.
    EscapingKind(Ty, TyVar),
}

/// Where nothing may be left to infer.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    ClassContext,
    Context,
    Equation,
    Synonym,
}
