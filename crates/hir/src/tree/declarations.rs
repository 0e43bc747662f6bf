//! Type-level declarations and instances.

use tyfam_diagnostics::Span;

use crate::{DefId, Function, Signature, TypeArg, TypeBinder, TypeId, TypeVarId};

/// Mutually recursive declarations, and the instances that mention nothing declared later.
///
/// Mentioning a data constructor or an associated family is mentioning the declaration that holds
/// it: for a data instance's constructor, the instance. A standalone kind signature's mentions
/// count as its declaration's. Each instance is in the earliest group that it can be in, and the
/// first group has no declarations. Term-level parts, and `deriving` clauses, mention nothing.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct TypeGroup {
    /// The declarations, in source order.
    pub declarations: Vec<Declaration>,
    /// The instances, in source order.
    pub instances: Vec<Instance>,
}

/// A declaration of a type-level name.
#[derive(Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// Its left-hand side.
    pub head: Head,
    /// The rest.
    pub body: Body,
    /// Where.
    pub span: Span,
}

/// `T a (b :: k) :: result`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Head {
    /// What is declared.
    pub def: DefId,
    /// The variables of the annotations that are not parameters, in order of first occurrence. For
    /// a synonym they include those of an outermost annotation on its right-hand side.
    pub implicit: Vec<TypeVarId>,
    /// The parameters. An associated family has its class's ids for its class's variables, here and
    /// in `implicit`.
    pub parameters: Vec<TypeBinder>,
    /// The result kind, also that of a family's `= (r :: k)`.
    pub result: Option<TypeId>,
    /// Its standalone kind signature.
    pub signature: Option<Signature>,
    /// Its role annotation, where `None` is `_`.
    pub roles: Option<(Vec<Option<Role>>, Span)>,
}

/// A role, as annotated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `nominal`.
    Nominal,
    /// `representational`.
    Representational,
    /// `phantom`.
    Phantom,
}

/// What follows a declaration's head.
#[derive(Debug)]
pub enum Body {
    /// `data` or `newtype`.
    Data(DataBody),
    /// `type T a = rhs`.
    Synonym(TypeId),
    /// `data family`.
    DataFamily,
    /// `type family`.
    TypeFamily(TypeFamily),
    /// `class`.
    Class(Class),
}

/// The constructors of a data type or a data instance.
#[derive(Debug)]
#[non_exhaustive]
pub struct DataBody {
    /// Whether it is a `newtype`.
    pub is_newtype: bool,
    /// Whether it is `type data`, whose constructors are types.
    pub is_type_data: bool,
    /// Its context, under `DatatypeContexts`.
    pub context: Vec<TypeId>,
    /// The constructors. For `A, B :: t` each has its own copy, with its own type variables.
    pub constructors: Vec<ConstructorDecl>,
    /// One entry for each class derived.
    pub deriving: Vec<Deriving>,
}

/// A data constructor. In GADT syntax the declaration's parameters are not in scope.
#[derive(Debug)]
#[non_exhaustive]
pub struct ConstructorDecl {
    /// The constructor.
    pub def: DefId,
    /// In GADT syntax without a `forall`, its free variables in order of first occurrence.
    pub implicit: Vec<TypeVarId>,
    /// The binders of its `forall`.
    pub explicit: Vec<TypeBinder>,
    /// Its context.
    pub context: Vec<TypeId>,
    /// Its fields.
    pub fields: Vec<Field>,
    /// In GADT syntax, its result type.
    pub result: Option<TypeId>,
    /// Whether it is declared infix.
    pub is_infix: bool,
    /// Where.
    pub span: Span,
}

/// A field of a constructor.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Field {
    /// Its label. Constructors of one declaration share a label's id.
    pub label: Option<DefId>,
    /// Its type.
    pub ty: TypeId,
    /// How it is stored.
    pub marks: Marks,
    /// The multiplicity of its arrow, if that is neither `One` nor `Many`.
    #[doc(hidden)]
    pub multiplicity: Option<TypeId>,
}

/// What the source says of how a field is stored.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Marks {
    /// Whether it is strict, by `!` or by `StrictData`.
    pub strict: bool,
    /// Whether `!` or `~` says so.
    pub is_explicit: bool,
    /// Whether its pragma, if it has one, is `UNPACK` and not `NOUNPACK`.
    pub unpack: Option<bool>,
    /// Whether a linear match may use it any number of times.
    pub is_unrestricted: bool,
}

/// One class of a `deriving` clause, or a standalone `deriving instance`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Deriving {
    /// How, if that is said.
    pub strategy: Option<Strategy>,
    /// In a clause, the class without its last argument; standalone, the whole instance type.
    pub signature: Signature,
    /// Its overlap pragma.
    pub overlap: Option<Overlap>,
}

/// A deriving strategy.
#[derive(Debug)]
pub enum Strategy {
    /// `stock`.
    Stock,
    /// `newtype`.
    Newtype,
    /// `anyclass`.
    Anyclass,
    /// `via t`. Its variables are in scope in the class.
    Via(Signature),
}

/// What follows a type family's head.
#[derive(Debug)]
#[non_exhaustive]
pub struct TypeFamily {
    /// The variables that its injectivity annotation says the result determines.
    pub injective: Vec<TypeVarId>,
    /// Its equations, if it is closed. Each is known to name this family.
    pub equations: Option<Vec<Equation>>,
    /// Whether it is closed by `where ..`, in an `hs-boot` file. Its equations are then unknown.
    #[doc(hidden)]
    pub is_abstract: bool,
}

/// `forall binders. F arguments`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Lhs {
    /// What is applied, which may turn out not to be a family.
    pub family: DefId,
    /// Without a `forall`, its free variables, and in GHC 9.6 those of a data instance's kind or an
    /// outermost annotation on the right.
    /// Those of an enclosing class instance keep their ids and are not here.
    pub implicit: Vec<TypeVarId>,
    /// The binders of its `forall`.
    pub explicit: Vec<TypeBinder>,
    /// The arguments.
    pub arguments: Vec<TypeArg>,
}

/// `lhs = rhs`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Equation {
    /// The left-hand side.
    pub lhs: Lhs,
    /// The right-hand side.
    pub rhs: TypeId,
    /// Where.
    pub span: Span,
}

/// `data instance lhs :: kind = constructors`.
#[derive(Debug)]
#[non_exhaustive]
pub struct DataInstance {
    /// The left-hand side.
    pub lhs: Lhs,
    /// Its kind annotation.
    pub kind: Option<TypeId>,
    /// Its constructors.
    pub body: DataBody,
    /// Where.
    pub span: Span,
}

/// What a class declares.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Class {
    /// Its superclasses.
    pub context: Vec<TypeId>,
    /// Its functional dependencies.
    pub fundeps: Vec<(Vec<TypeVarId>, Vec<TypeVarId>)>,
    /// Its methods. For `f, g :: t` each has its own copy.
    pub methods: Vec<(DefId, Signature)>,
    /// Its `default` signatures.
    pub default_signatures: Vec<(DefId, Signature)>,
    /// Its default methods.
    pub defaults: Vec<Function>,
    /// Its associated families.
    pub families: Vec<Declaration>,
    /// Their default equations, each known to name one of them. These bind all their own variables.
    pub family_defaults: Vec<Equation>,
    /// Its `MINIMAL` pragma.
    #[doc(hidden)]
    pub minimal: Option<tyfam_interface::Minimal>,
    /// Whether it is in an `hs-boot` file, with no context and no member. Those are then unknown.
    #[doc(hidden)]
    pub is_abstract: bool,
}

/// An instance of any sort.
#[derive(Debug)]
pub enum Instance {
    /// `instance`.
    Class(ClassInstance),
    /// `type instance`.
    Type(Equation),
    /// `data instance` or `newtype instance`.
    Data(DataInstance),
    /// `deriving instance`.
    Derived(Deriving),
}

/// A class instance. Each method and associated instance is known to belong to its class.
#[derive(Debug)]
#[non_exhaustive]
pub struct ClassInstance {
    /// `forall variables. context => head`.
    pub signature: Signature,
    /// Its overlap pragma.
    pub overlap: Option<Overlap>,
    /// Its methods.
    pub methods: Vec<Function>,
    /// Their signatures.
    pub signatures: Vec<(DefId, Signature)>,
    /// The type of each `SPECIALISE instance` pragma.
    pub specialisations: Vec<Signature>,
    /// Its associated type instances.
    pub types: Vec<Equation>,
    /// Its associated data instances.
    pub data: Vec<DataInstance>,
    /// Where.
    pub span: Span,
}

/// An overlap pragma.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    /// `OVERLAPPABLE`.
    Overlappable,
    /// `OVERLAPPING`.
    Overlapping,
    /// `OVERLAPS`.
    Overlaps,
    /// `INCOHERENT`.
    Incoherent,
}
