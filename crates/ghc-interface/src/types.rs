//! Types, kinds and coercions. Variables go by name, and an inner binder hides an outer one.

use num_bigint::BigInt;

use crate::names::{NameId, Text};

/// How deeply decoded syntax may be nested, so that dropping it cannot overflow the stack.
pub const MAX_DEPTH: u32 = 4096;

/// A type or a kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// `a`.
    Variable(Text),
    /// `T a b`, with the invisible arguments too.
    Constructor(TyCon, Arguments),
    /// `f a b`, where the head is no constructor.
    Application(Box<Type>, Arguments),
    /// `a %m -> b` or `c => b`. The representations follow from the kinds of the two sides.
    Function {
        /// Which of the sides are constraints.
        arrow: Arrow,
        /// `One`, `Many`, or another type of kind `Multiplicity`.
        multiplicity: Box<Type>,
        /// The left side.
        argument: Box<Type>,
        /// The right side.
        result: Box<Type>,
    },
    /// `forall a. t`.
    ForAll(Box<Binder>, Visibility, Box<Type>),
    /// A saturated tuple.
    Tuple {
        /// Which sort of tuple it is.
        sort: TupleSort,
        /// Whether it is `'(a, b)`.
        promoted: bool,
        /// The components. Those of an unboxed tuple come after their representations. Those of a
        /// promoted tuple come without their kinds, and their visibilities mean nothing.
        arguments: Arguments,
    },
    /// A literal.
    Literal(Literal),
    /// A type whose kind is changed by a coercion.
    Cast(Box<Type>, Box<Coercion>),
    /// A coercion as the argument of a promoted constructor that has an equality.
    Coercion(Box<Coercion>),
}

/// The arguments of an application, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Arguments(pub Vec<Argument>);

/// An argument of an application.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Argument {
    /// The argument.
    pub ty: Type,
    /// Whether the source writes it.
    pub visibility: Visibility,
}

/// Whether an argument is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    /// It must be.
    Required,
    /// It may be, after `@`.
    Specified,
    /// It cannot be.
    Inferred,
}

/// Whether an invisible argument may be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Specificity {
    /// `forall a.`
    Specified,
    /// `forall {a}.`
    Inferred,
}

/// Which sides of an arrow are constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    /// `a -> b`.
    TypeToType,
    /// From a value to a dictionary, as in the constructor of a class.
    TypeToConstraint,
    /// `C a => b`.
    ConstraintToType,
    /// `C a => D a`, as in an instance or a quantified constraint.
    ConstraintToConstraint,
}

/// A literal type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    /// Of kind `Natural`.
    Number(Box<BigInt>),
    /// Of kind `Symbol`. Read it with [`Interface::code_points`](crate::Interface::code_points).
    Symbol(Text),
    /// Of kind `Char`: a code point, which may be a surrogate.
    Character(u32),
}

/// A use of a type constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TyCon {
    /// Its name, which is that of the data constructor if it is promoted.
    pub name: NameId,
    /// Whether it is a promoted data constructor.
    pub promoted: bool,
    /// How GHC prints it.
    pub sort: TyConSort,
}

/// The constructors that have a syntax of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TyConSort {
    /// Any other.
    Normal,
    /// The tuple of this many components.
    Tuple(u16, TupleSort),
    /// The unboxed sum of this many alternatives.
    Sum(u16),
    /// An equality, applied to two types of one kind.
    Equality,
}

/// The sorts of tuple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TupleSort {
    /// `(a, b)`.
    Boxed,
    /// `(# a, b #)`.
    Unboxed,
    /// `(C a, D b)`.
    Constraint,
}

/// Binds a variable in a type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binder {
    /// A type variable.
    Type(TypeBinder),
    /// A coercion variable.
    Coercion(CoercionBinder),
}

/// `a :: k`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeBinder {
    /// The variable.
    pub name: Text,
    /// Its kind.
    pub kind: Type,
}

/// `co :: a ~# b`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CoercionBinder {
    /// Its multiplicity.
    pub multiplicity: Type,
    /// The variable.
    pub name: Text,
    /// The equality that it proves.
    pub ty: Type,
}

/// A parameter of a declared type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TyConBinder {
    /// The variable and its kind.
    pub binder: Binder,
    /// What it is in the kind of the declared type.
    pub parameter: Parameter,
}

/// What a parameter is in the kind of the type that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// The left side of an arrow.
    Anonymous(Arrow),
    /// The variable of a `forall`.
    Named(Visibility),
}

/// Which equality a coercion proves, or a parameter needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The same type.
    Nominal,
    /// The same representation.
    Representational,
    /// Any two types.
    Phantom,
}

/// A proof that two types are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coercion {
    /// `t ~ t`, nominally.
    Refl(Type),
    /// `t ~ t`, or `t ~ t |> co`.
    GeneralRefl(Role, Type, Option<Box<Coercion>>),
    /// Of two functions: from the multiplicities, the arguments and the results.
    Function(Role, Box<Coercion>, Box<Coercion>, Box<Coercion>),
    /// Of two applications of a constructor, from their arguments.
    Constructor(Role, TyCon, Vec<Coercion>),
    /// Of two applications, from the heads and the arguments.
    Application(Box<Coercion>, Box<Coercion>),
    /// Of two `forall`s: from the kinds of the variables, and the bodies.
    ForAll(Binder, Box<Coercion>, Box<Coercion>),
    /// A variable.
    Variable(Text),
    /// The branch of an axiom with this index, applied.
    Axiom(NameId, u32, Vec<Coercion>),
    /// A rule of a built-in family, applied.
    Rule(Text, Vec<Coercion>),
    /// Between any two types, for the reason given.
    Universal(Provenance, Role, Type, Type),
    /// Symmetry.
    Symmetric(Box<Coercion>),
    /// Transitivity.
    Transitive(Box<Coercion>, Box<Coercion>),
    /// Of a part of two equal types.
    Select(Selector, Box<Coercion>),
    /// Of one side of two equal applications.
    Side(Side, Box<Coercion>),
    /// Of the instances of two equal `forall`s.
    Instantiate(Box<Coercion>, Box<Coercion>),
    /// Of the kinds of two equal types.
    Kind(Box<Coercion>),
    /// A nominal equality as a representational one.
    Sub(Box<Coercion>),
}

/// Why [`Coercion::Universal`] holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// The role is phantom, and this relates the kinds.
    Phantom(Box<Coercion>),
    /// The types are coercions, and this relates the kinds.
    ProofIrrelevance(Box<Coercion>),
    /// This plugin said so.
    Plugin(String),
    /// Code generation needs it. The flag says whether the kinds are the same.
    CorePrep(bool),
}

/// A part of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selector {
    /// The argument of a constructor with this index.
    Constructor(u32, Role),
    /// The kind of the variable of a `forall`.
    ForAll,
    /// The multiplicity of a function.
    Multiplicity,
    /// The argument of a function.
    Argument,
    /// The result of a function.
    Result,
}

/// A side of an application.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The head.
    Left,
    /// The argument.
    Right,
}
