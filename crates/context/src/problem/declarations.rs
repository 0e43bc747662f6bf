//! What can be wrong with a declaration.

use tyfam_hir::{DefId, Foreign, TypeVarId};
use tyfam_types::{Class, DataCon, Family, Role, Symbol, Ty, TyVar};

/// What can be wrong with a declaration.
#[derive(Debug)]
pub enum DeclarationProblem {
    /// It has more parameters than this.
    TooManyParameters(usize),
    /// It has more parameters than its kind signature allows.
    ParametersBeyondSignature(DefId),
    /// It has this `@` binder, but no complete kind.
    BinderWithoutSignature(TypeVarId),
    /// Its kind signature has no `forall` for this `@` binder.
    BinderWithoutForall(TypeVarId),
    /// A synonym uses this variable of its kind signature, but does not take it as an argument.
    BeyondArity(TypeVarId),
    /// Its kinds force two of its variables to be one.
    SameVariable(TypeVarId, TypeVarId),
    /// Its kind signature does not determine the variable of this name.
    NotInSignature(Symbol),
    /// Its kind ends in this, which is not the kind of a value's type.
    ResultKind(DataForm, Ty),
    /// A class's kind ends in this family call.
    ClassKindIsCall(Ty),
    /// These synonyms expand to each other.
    SynonymCycle(Vec<DefId>),
    /// A constructor has more fields than this.
    TooManyFields(usize),
    /// A constructor's result has this kind, a family call.
    ResultKindIsCall(Ty),
    /// A constructor's result is not of the form of its declaration's head.
    WrongResult { constructor: DefId, result: Ty, head: Ty },
    /// A newtype's constructor is not one plain field.
    Newtype(DefId, NewtypeFault),
    /// Two constructors give one field different selector types.
    FieldTypes { label: DefId, constructors: [DataCon; 2], types: [Ty; 2] },
    /// An argument's uses need a stricter role than its annotation.
    RoleTooWeak { var: Option<TyVar>, role: Role, needed: Role },
    /// A synonym or a family has a role annotation.
    RolesOfNonData(DefId),
    /// A role annotation has the wrong length.
    RoleCount { def: DefId, needed: usize, given: usize },
    /// A class has a role other than nominal, without `IncoherentInstances`.
    ClassRoles(DefId),
    /// Expanding a class's superclasses might not stop.
    EndlessSuperclasses(DefId, Endless),
    /// A default signature differs from its method's in more than its context.
    DefaultSignature { method: DefId, written: Ty, expected: Ty },
    /// An associated family mentions no variable of its class.
    NoClassVariable(DefId),
    /// An associated family's default matches on this.
    DefaultPattern(DefId, Ty),
    /// An associated family has more than one default.
    SecondDefault(DefId),
    /// A foreign import's type is not of the form that its sort needs.
    ForeignForm(Foreign),
    /// This type has no counterpart in C.
    ForeignType(Ty),
    /// A `Safe` module imports a function whose result is not in `IO`.
    UnsafeForeign,
}

/// The forms of a data declaration.
#[derive(Clone, Copy, Debug)]
pub enum DataForm {
    Type,
    Family,
    Instance,
}

/// How a newtype's constructor is not one plain field.
#[derive(Clone, Copy, Debug)]
pub enum NewtypeFault {
    Refines,
    Context,
    Existential,
    Marked,
    Unrestricted,
    FieldCount,
}

/// The superclass that makes expansion unbounded.
#[derive(Clone, Copy, Debug)]
pub enum Endless {
    Cycle(Class),
    Call(Family),
    Variable,
}
