//! What can be wrong with a term, apart from its constraints.

use tyfam_hir::{DefId, Variable};
use tyfam_types::{DataCon, Ty};

/// What can be wrong with a term.
#[derive(Debug)]
pub enum TermProblem {
    /// A field with an existential type is used as a function.
    NoSelector(DefId),
    /// A pattern synonym that only matches is used as an expression.
    OneWaySynonym(DefId),
    /// A function is given more than this many arguments beyond those that its type shows.
    TooManyArguments(usize),
    /// Something of this type is given a type argument.
    NoTypeArgument(Ty),
    /// A type is where a term or its pattern must be.
    TypeAsTerm,
    /// A required type argument, or its pattern, has a form that no type has.
    TermAsType,
    /// `\case {}` is given a required type argument.
    EmptyCaseOnType,
    /// A pattern `@t` has no `forall` to match.
    NoForall,
    /// `K {..}` is for a constructor whose fields have no names.
    UnnamedFields(DataCon),
    /// A constructor lacks a field.
    NoSuchField(DataCon, DefId),
    /// A record is built without its strict field at this position.
    StrictFieldMissing(DataCon, usize),
    /// An update names fields that no one constructor has.
    NoConstructorWithFields(Vec<DefId>),
    /// A pattern gives a constructor this many fields.
    PatternArity(DataCon, usize),
    /// A lazy pattern binds an existential type.
    LazyExistential(DataCon),
    /// A pattern of arrow notation reveals a type or a constraint.
    ExistentialInCommand,
    /// Several types have this field and the others of an update, and nothing says which is meant.
    AmbiguousUpdate(DefId),
    /// A pattern synonym, or its field, is exported with a type that it cannot match.
    WronglyBundled { parent: DefId, member: DefId, matched: Ty },
    /// A `static` form uses a variable whose type is not closed.
    OpenStatic(Variable),
    /// A pattern gives a constructor too many type arguments.
    SurplusTypeArgument(DataCon),
    /// A type of the `default` declaration is not a number.
    DefaultNotNumeric(Ty),
    /// A variable of a pattern binding has a signature with a context.
    RestrictedContext(Variable),
    /// A variable of a partial signature is not left general.
    NotPolymorphic(Ty),
    /// A pattern synonym's signature is malformed.
    SynonymSignature(SynonymFault),
    /// The types of a top-level declaration have outgrown the fuel.
    TooLarge,
    /// `tagToEnum#` is used at this type, which is not known to be an enumeration, or without its argument.
    NotEnumeration(Ty),
}

/// What is wrong with a pattern synonym's signature.
#[derive(Clone, Copy, Debug)]
pub enum SynonymFault {
    TooFewArguments,
    ExistentialResult,
    PolymorphicResult,
    Linear,
    /// An inferred argument type is well kinded only by an equality that the match gives.
    KindedByMatch,
}
