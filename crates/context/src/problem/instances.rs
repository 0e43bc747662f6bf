//! What can be wrong with an instance of a class or of a family, written or derived.

use tyfam_diagnostics::Span;
use tyfam_hir::DefId;
use tyfam_solve::{Conflict, Violation};
use tyfam_types::{Axiom, Class, DataCon, Family, Instance, Ty, TyVar};

/// What can be wrong with an instance.
#[derive(Debug)]
pub enum InstanceProblem {
    /// Its head is not a class applied to types.
    NotAClass(Ty),
    /// Its head names its class through this synonym.
    OfSynonym(DefId),
    /// Its class is solved by a rule.
    BuiltInClass(Class),
    /// Its class is known only from a boot file, which leaves out the superclasses and methods.
    AbstractClass(Class),
    /// The first replaces the second for a constraint, and Safe Haskell does not let it.
    UnsafeOverlap([Instance; 2]),
    /// It is of `Generic`, and is written out in a `Safe` module.
    UnsafeGeneric,
    /// It is of `HasField`, and could overlap one that a field implies.
    HasField(FieldFault),
    /// A class instance matches on this call.
    FamilyInHead(Ty),
    /// The context of a class or an instance has this implicit parameter.
    ImplicitParameterInContext(Ty),
    /// A predicate of its context is no smaller than its head.
    NotSmaller(Ty, Ty),
    /// The determining arguments of a functional dependency do not determine a variable.
    Coverage { from: Vec<Ty>, loose: Ty, is_covered_by_context: bool },
    /// It clashes with a visible one. If it is an equation, it is the first.
    Conflict(Option<Axiom>, Conflict),
    /// An equation breaks a condition.
    Violation(Axiom, Violation),
    /// It is of something that has none of its sort.
    WrongSort(DefId, FamilyForm),
    /// An equation has the wrong number of arguments.
    EquationArity { family: DefId, declared: usize, given: usize },
    /// A family instance matches on this call.
    FamilyInPattern(Ty),
    /// A family instance's left-hand side does not bind this variable.
    Unbound(TyVar),
    /// Likewise, for an instance that a default or a `deriving` implies.
    ImpliedUnbound(Family, TyVar),
    /// It is of an associated family, but outside an instance of the class.
    OutsideClass(DefId),
    /// It is for another argument than the class instance around it.
    NotClassInstance { family: DefId, arg: Ty, shared: Ty },
    /// A data instance overlaps another.
    DataOverlap { head: Ty, other_head: Ty, other: Option<Span> },
    /// Two imported data instances overlap.
    ImportedDataOverlap([Ty; 2], [Option<Span>; 2]),
    /// A derived class is for types of a kind that the data type cannot have.
    DerivedKind { class: Ty, kind: Ty, data_type: Ty },
    /// An instance for this predicate cannot be derived.
    Underivable(Ty, Obstacle),
}

/// What is wrong with the record type of an instance of `HasField`.
#[derive(Clone, Copy, Debug)]
pub enum FieldFault {
    NoConstructor,
    DataFamily,
    Overlaps,
}

/// What sort of family a name is.
#[derive(Clone, Copy, Debug)]
pub enum FamilyForm {
    Open,
    Closed,
    Data,
    None,
}

/// Why an instance cannot be derived.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    NeedsAnyClass,
    NotStock,
    NoStrategy,
    NotNewtype,
    NoEtaReduction,
    NotData,
    NoDataInstance,
    HiddenConstructors,
    AbstractType,
    DroppedArguments,
    AssociatedData,
    AssociatedKind,
    AssociatedWithoutLast,
    DatatypeContext,
    Unsafe,
    NotEnumeration,
    NotEnumerationOrProduct,
    /// A constructor has an existential type, a context or a polymorphic field.
    Exotic {
        constructor: DataCon,
        is_generic: bool,
    },
    Constructor(DataCon, FieldObstacle),
}

/// Why a stock class cannot go through a constructor's fields.
#[derive(Clone, Copy, Debug)]
pub enum FieldObstacle {
    Polymorphic,
    Constrained,
    Contravariant,
    Function,
    UnderForall,
    NotLast,
    Unlifted,
}
