//! What constructors, families, axioms, classes and instances are.
//!
//! A declaration with `n` parameters refers to them by [`Type::Bound`](crate::Type::Bound), the
//! last as index 0, so [`Store::instantiate`](crate::Store::instantiate) supplies them in order.
//! In a telescope of `binders`, each kind is under the binders before it.

use crate::{Axiom, Class, DataCon, Family, Symbol, Ty, TyCon, TyList, Unit};

/// A generative, injective type constructor.
#[derive(Clone, Debug)]
pub struct TyConDecl {
    /// Its name.
    pub name: Symbol,
    /// Its closed kind. Leading invisible `forall`s are its hidden arguments.
    pub kind: Ty,
    /// What it is.
    pub sort: TyConSort,
    /// The role of each argument, hidden ones included. Those past the end are nominal.
    pub roles: Vec<Role>,
    /// Its data constructors. A data family collects those of all its instances.
    pub constructors: Vec<DataCon>,
    /// How it is printed.
    pub notation: Notation,
}

impl TyConDecl {
    /// A prefix constructor with nominal arguments and no data constructors yet.
    pub fn new(name: Symbol, kind: Ty, sort: TyConSort) -> TyConDecl {
        let roles = Vec::new();
        let constructors = Vec::new();
        TyConDecl { name, kind, sort, roles, constructors, notation: Notation::Prefix }
    }
}

/// What a type constructor is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TyConSort {
    /// A data type or a primitive.
    Data,
    /// A newtype.
    Newtype,
    /// A data family. Its instances' constructors have result types more specific than itself.
    DataFamily,
    /// The constructor of a class's predicates.
    Class(Class),
    /// A data constructor used as a type.
    Promoted(DataCon),
}

/// How a constructor or family is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Before its arguments.
    Prefix,
    /// Between its two arguments, with a precedence from 0 to 9.
    Infix {
        /// How tightly it binds.
        precedence: u8,
        /// Whether `a op b op c` groups to the left.
        left: bool,
        /// Whether it groups to the right.
        right: bool,
    },
    /// Around its arguments, which commas separate.
    Tuple(u32),
    /// `(# a, b #)`.
    UnboxedTuple(u32),
    /// `(# a | b #)`.
    UnboxedSum(u32),
}

/// Which equality between two arguments makes two applications representationally equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    /// None is needed.
    Phantom,
    /// The same run-time representation.
    Representational,
    /// The same type.
    Nominal,
}

/// A data constructor.
#[derive(Clone, Debug)]
pub struct DataConDecl {
    /// Its name.
    pub name: Symbol,
    /// The data type or data family that it builds.
    pub parent: TyCon,
    /// `forall universals existentials. context => fields -> result`, closed. The result mentions
    /// only universals, and each of them: a GADT's indices are equalities in the context.
    pub ty: Ty,
    /// How many variables the result type determines.
    pub universals: u32,
    /// How many a match binds.
    pub existentials: u32,
    /// How many predicates a match assumes.
    pub context: u32,
    /// How many fields it has.
    pub fields: u32,
    /// Whether its result is representationally equal to its one field.
    pub is_newtype: bool,
    /// The same constructor as a type. Its kind is the signature as the user wrote it.
    pub promoted: TyCon,
}

/// A type family.
#[derive(Clone, Debug)]
pub struct FamilyDecl {
    /// Its name.
    pub name: Symbol,
    /// Its closed kind.
    pub kind: Ty,
    /// How many arguments a call has, hidden ones included.
    pub arity: u32,
    /// Where its equations come from.
    pub sort: FamilySort,
    /// For each argument, whether the result determines it. Empty without an annotation.
    pub injective: Vec<bool>,
    /// How it is printed.
    pub notation: Notation,
}

impl FamilyDecl {
    /// An open prefix family with no injectivity annotation.
    pub fn open(name: Symbol, kind: Ty, arity: u32) -> FamilyDecl {
        let sort = FamilySort::Open;
        let injective = Vec::new();
        FamilyDecl { name, kind, arity, sort, injective, notation: Notation::Prefix }
    }
}

/// Where a family's equations come from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FamilySort {
    /// Any unit may add one.
    Open,
    /// These, tried in order.
    Closed(Vec<Axiom>),
    /// Computation on literals.
    Builtin(BuiltinFamily),
}

/// A family that computes on literals. One whose result is a data type, such as `Ordering` or
/// `Maybe`, finds the constructors through its own result kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BuiltinFamily {
    /// `a + b`.
    Add,
    /// `a - b`, stuck when `b` is the larger.
    Subtract,
    /// `a * b`.
    Multiply,
    /// `a ^ b`.
    Power,
    /// `Div a b`.
    Div,
    /// `Mod a b`.
    Mod,
    /// `Log2 a`.
    Log2,
    /// `CmpNat a b`.
    CmpNat,
    /// `CmpSymbol a b`.
    CmpSymbol,
    /// `CmpChar a b`.
    CmpChar,
    /// `AppendSymbol a b`.
    AppendSymbol,
    /// `ConsSymbol c s`.
    ConsSymbol,
    /// `UnconsSymbol s`.
    UnconsSymbol,
    /// `CharToNat c`.
    CharToNat,
    /// `NatToChar n`.
    NatToChar,
    /// `TypeError message`, which never reduces.
    TypeError,
}

/// `forall binders. family patterns ~ rhs`.
#[derive(Clone, Debug)]
pub struct AxiomDecl {
    /// The unit that declares it.
    pub unit: Unit,
    /// The family.
    pub family: Family,
    /// The names and kinds of its schema variables.
    pub binders: Vec<(Symbol, Ty)>,
    /// The arguments that it matches, as many as the family's arity.
    pub patterns: TyList,
    /// What a matching call equals.
    pub rhs: Ty,
}

/// A class.
#[derive(Clone, Debug)]
pub struct ClassDecl {
    /// The constructor of its predicates.
    pub tycon: TyCon,
    /// How many parameters it has, hidden ones included.
    pub arity: u32,
    /// The predicates that it implies.
    pub superclasses: Vec<Ty>,
    /// Its functional dependencies.
    pub fundeps: Vec<FunDep>,
    /// Its methods.
    pub methods: Vec<Method>,
    /// The rule that stands in for its instances, if any.
    pub builtin: Option<BuiltinClass>,
}

impl ClassDecl {
    /// A class with no superclasses, dependencies or methods yet.
    pub fn new(tycon: TyCon, arity: u32, builtin: Option<BuiltinClass>) -> ClassDecl {
        let superclasses = Vec::new();
        let fundeps = Vec::new();
        let methods = Vec::new();
        ClassDecl { tycon, arity, superclasses, fundeps, methods, builtin }
    }
}

/// The parameters at positions `from` determine those at `to`.
#[derive(Clone, Debug)]
pub struct FunDep {
    /// The determining positions, counted from the first hidden parameter.
    pub from: Vec<u32>,
    /// The determined positions.
    pub to: Vec<u32>,
}

/// A class method.
#[derive(Clone, Debug)]
pub struct Method {
    /// Its name.
    pub name: Symbol,
    /// Its type under the class's parameters, without the class's own predicate.
    pub ty: Ty,
}

/// A class whose instances follow a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BuiltinClass {
    /// `(~) @k a b`.
    Equal,
    /// `(~~) @j @k a b`.
    Heterogeneous,
    /// `Coercible @k a b`.
    Coercible,
    /// A tuple of predicates, which are its superclasses.
    Tuple,
    /// `Typeable @k a`.
    Typeable,
    /// `KnownNat n`.
    KnownNat,
    /// `KnownSymbol s`.
    KnownSymbol,
    /// `KnownChar c`.
    KnownChar,
    /// `HasCallStack`, which always holds.
    CallStack,
    /// `IP "x" t`, or `?x :: t`. See [`Store::implicit_parameter_class`](crate::Store).
    ImplicitParameter,
}

/// `forall binders. context => class head`.
#[derive(Clone, Debug)]
pub struct InstanceDecl {
    /// The unit that declares it.
    pub unit: Unit,
    /// The class.
    pub class: Class,
    /// The names and kinds of its variables.
    pub binders: Vec<(Symbol, Ty)>,
    /// What it requires.
    pub context: Vec<Ty>,
    /// The class's arguments.
    pub head: TyList,
    /// How it may overlap others.
    pub overlap: Overlap,
}

/// How an instance may overlap others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Overlap {
    /// Only as the other allows.
    #[default]
    None,
    /// A more specific one may replace it.
    Overlappable,
    /// It may replace a more general one.
    Overlapping,
    /// Both.
    Overlaps,
    /// Both, and it never holds up the choice of another.
    Incoherent,
}
