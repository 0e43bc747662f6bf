//! Declarations and instances.

use crate::names::{FieldLabel, NameId, OccName, Text};
use crate::types::{
    Arguments, Binder, Coercion, CoercionBinder, Role, Specificity, TyCon, TyConBinder, Type,
    TypeBinder,
};

/// A top-level declaration. Constructors, methods and associated types are parts of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declaration {
    /// A function, a record selector, a default method or the dictionary of an instance.
    Value(Value),
    /// A data type, a newtype, an instance of a data family, or a primitive type.
    Data(Data),
    /// A type synonym.
    Synonym(Synonym),
    /// A type family or a data family.
    Family(Family),
    /// A class.
    Class(Class),
    /// The equation of an instance of an open family.
    Axiom(Axiom),
    /// A pattern synonym.
    PatternSynonym(PatternSynonym),
}

impl Declaration {
    /// The name that it declares.
    pub fn name(&self) -> NameId {
        match self {
            Declaration::Value(it) => it.name,
            Declaration::Data(it) => it.name,
            Declaration::Synonym(it) => it.name,
            Declaration::Family(it) => it.name,
            Declaration::Class(it) => it.name,
            Declaration::Axiom(it) => it.name,
            Declaration::PatternSynonym(it) => it.name,
        }
    }
}

/// A value, without what the optimiser knows of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    /// Its name.
    pub name: NameId,
    /// Its type.
    pub ty: Type,
    /// What sort of value it is.
    pub details: ValueDetails,
}

/// The sorts of value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueDetails {
    /// An ordinary one.
    Plain,
    /// The selector of a field.
    Selector {
        /// What has the field.
        parent: RecordParent,
        /// Whether an existential variable would escape. If so it is no function, and its type is `()`.
        naughty: bool,
    },
    /// A worker, with whether each argument is passed evaluated.
    Worker(Vec<bool>),
    /// The dictionary of an instance.
    Dictionary,
}

/// What has a field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RecordParent {
    /// A data type, or the type that represents an instance of a data family.
    Data(TyCon),
    /// A pattern synonym.
    PatternSynonym(Box<Declaration>),
}

/// `data T a = …` or `newtype T a = …`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Data {
    /// Its name. GHC makes one up for an instance of a data family.
    pub name: NameId,
    /// Its parameters, the invisible ones too.
    pub binders: Vec<TyConBinder>,
    /// Its kind when applied to them.
    pub result_kind: Type,
    /// The role of each parameter.
    pub roles: Vec<Role>,
    /// The context before the name, under `DatatypeContexts`.
    pub context: Vec<Type>,
    /// Its constructors.
    pub constructors: Constructors,
    /// Whether it was declared with `where`.
    pub gadt_syntax: bool,
    /// What it is an instance of, if of anything.
    pub instance: Option<DataInstance>,
}

/// The head of an instance of a data family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataInstance {
    /// The axiom that equates the head with the representing type.
    pub axiom: NameId,
    /// The family.
    pub family: TyCon,
    /// Its arguments, over the parameters of the representing type.
    pub arguments: Arguments,
}

/// The constructors of a type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constructors {
    /// A boot file or a signature does not give them.
    Abstract,
    /// Of `data`.
    Data(Vec<Constructor>),
    /// Of `type data`.
    TypeData(Vec<Constructor>),
    /// Of `newtype`.
    Newtype(Box<Constructor>),
}

/// A data constructor. Its universal variables are the parameters of its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    /// Its name.
    pub name: NameId,
    /// Whether it has a wrapper, `$WName`.
    pub has_wrapper: bool,
    /// Whether it was declared between its fields.
    pub infix: bool,
    /// Its existential variables.
    pub existentials: Vec<Binder>,
    /// The variables of its signature, in the order of type applications: the existential ones, and
    /// the universal ones that have no equality.
    pub user_binders: Vec<(Binder, Specificity)>,
    /// What the result type of a GADT constructor says that universal variables are.
    pub equalities: Vec<(Text, Type)>,
    /// Its context.
    pub context: Vec<Type>,
    /// The multiplicity and the type of each field.
    pub fields: Vec<(Type, Type)>,
    /// The label of each field, or none.
    pub labels: Vec<FieldLabel>,
    /// How each field is stored, or nothing if all are lazy.
    pub representations: Vec<Representation>,
    /// What the source says of each field, or nothing if it marks none.
    pub bangs: Vec<SourceBang>,
}

/// How a field is stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Representation {
    /// As it comes.
    Lazy,
    /// Evaluated.
    Strict,
    /// As its own fields.
    Unpacked,
    /// As the fields of the type that this casts it to.
    UnpackedThrough(Box<Coercion>),
}

/// The marks on a field in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceBang {
    /// Its pragma.
    pub unpackedness: Unpackedness,
    /// Its prefix.
    pub strictness: Strictness,
}

/// The pragma of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unpackedness {
    /// `NOUNPACK`.
    NoUnpack,
    /// `UNPACK`.
    Unpack,
    /// None.
    Unmarked,
}

/// The prefix of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    /// `~`.
    Lazy,
    /// `!`.
    Strict,
    /// None.
    Unmarked,
}

/// `type T a = …`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Synonym {
    /// Its name.
    pub name: NameId,
    /// The role of each parameter.
    pub roles: Vec<Role>,
    /// Its parameters, the invisible ones too.
    pub binders: Vec<TyConBinder>,
    /// Its kind when applied to them.
    pub result_kind: Type,
    /// What it stands for.
    pub rhs: Type,
}

/// `type family F a` or `data family D a`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    /// Its name.
    pub name: NameId,
    /// The `r` of `= r`.
    pub result_variable: Option<Text>,
    /// Its parameters, the invisible ones too. Their number is its arity.
    pub binders: Vec<TyConBinder>,
    /// Its kind when applied to them.
    pub result_kind: Type,
    /// What sort of family it is.
    pub flavour: FamilyFlavour,
    /// If it is annotated, whether the result determines each parameter.
    pub injectivity: Option<Vec<bool>>,
}

/// The sorts of family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FamilyFlavour {
    /// A data family.
    Data,
    /// An open type family.
    Open,
    /// A closed one, with the name of its axiom and its equations if it has any.
    Closed(Option<(NameId, Vec<Branch>)>),
    /// A closed one whose equations are not given: by a boot file, or, in
    /// [`Interface::wired_in`](crate::Interface::wired_in), because the compiler computes it.
    Abstract,
}

/// The equation of an instance of a family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axiom {
    /// Its name.
    pub name: NameId,
    /// The family.
    pub family: TyCon,
    /// Nominal for a type family, and representational for a data family.
    pub role: Role,
    /// Its equations: one, for an open family.
    pub branches: Vec<Branch>,
}

/// `forall a. F t = rhs`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    /// Its variables.
    pub variables: Vec<TypeBinder>,
    /// The last parameters of a data instance, which were dropped from both sides.
    pub eta_variables: Vec<TypeBinder>,
    /// Its coercion variables.
    pub coercion_variables: Vec<CoercionBinder>,
    /// The family's arguments.
    pub lhs: Arguments,
    /// The role of each variable.
    pub roles: Vec<Role>,
    /// The right side.
    pub rhs: Type,
    /// The indices of the earlier equations that must be apart for this one to apply.
    pub incompatible: Vec<u32>,
}

/// `class … => C a | … where …`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    /// Its name.
    pub name: NameId,
    /// The role of each parameter.
    pub roles: Vec<Role>,
    /// Its parameters, the invisible ones too.
    pub binders: Vec<TyConBinder>,
    /// Its functional dependencies.
    pub dependencies: Vec<Dependency>,
    /// The rest, unless a boot file or a signature does not give it.
    pub body: Option<ClassBody>,
}

/// `a b -> c`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependency {
    /// The parameters that determine.
    pub from: Vec<Text>,
    /// The parameters that are determined.
    pub to: Vec<Text>,
}

/// What a class has, with its parameters in scope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassBody {
    /// Its superclasses.
    pub superclasses: Vec<Type>,
    /// Its associated families.
    pub associated_types: Vec<AssociatedType>,
    /// Its methods.
    pub methods: Vec<Method>,
    /// The methods that an instance must define.
    pub minimal: Formula,
}

/// A family declared in a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AssociatedType {
    /// The family. A parameter that it shares with the class has the same name.
    pub family: Family,
    /// The right side of its default equation, over the family's parameters.
    pub default: Option<Type>,
}

/// A method of a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Method {
    /// Its name.
    pub name: NameId,
    /// Its type, without the class's variables and constraint.
    pub ty: Type,
    /// Its default, if it has one.
    pub default: Option<MethodDefault>,
}

/// The default of a method.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MethodDefault {
    /// It has the method's type.
    Plain,
    /// It has a `default` signature, given without the class's variables and constraint.
    Signed(Type),
}

/// The contents of a `MINIMAL` pragma.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// A method.
    Method(Text),
    /// All of these.
    And(Vec<Formula>),
    /// One of these.
    Or(Vec<Formula>),
    /// One in parentheses.
    Parenthesised(Box<Formula>),
}

/// `pattern P :: forall u. required => forall e. provided => arguments -> result`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternSynonym {
    /// Its name.
    pub name: NameId,
    /// Whether it was declared between its arguments.
    pub infix: bool,
    /// The function that matches it.
    pub matcher: PatternFunction,
    /// The function that builds it, if it is bidirectional.
    pub builder: Option<PatternFunction>,
    /// Its universal variables.
    pub universals: Vec<(Binder, Specificity)>,
    /// Its existential variables.
    pub existentials: Vec<(Binder, Specificity)>,
    /// What a match gives.
    pub provided: Vec<Type>,
    /// What a match needs.
    pub required: Vec<Type>,
    /// The types of its arguments.
    pub arguments: Vec<Type>,
    /// The type that it matches.
    pub result: Type,
    /// The label of each argument, or none.
    pub labels: Vec<FieldLabel>,
}

/// The matcher or the builder of a pattern synonym.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PatternFunction {
    /// The value.
    pub name: NameId,
    /// Whether an empty unboxed argument is added, to delay an unlifted result.
    pub takes_void: bool,
}

/// An instance of a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassInstance {
    /// The class.
    pub class: NameId,
    /// The constructor at the head of each argument that has one, the invisible arguments too.
    pub heads: Vec<Option<TyCon>>,
    /// Its dictionary, a value of this module. That value's type gives the context and the head.
    pub dictionary: NameId,
    /// How it may overlap.
    pub overlap: Overlap,
    /// Whether it is of a safe module, so that it may overlap only that module's instances.
    pub safe_overlap: bool,
    /// A name of this module that the head mentions. An orphan has none.
    pub anchor: Option<OccName>,
}

/// The pragma of an instance, or what the extensions of its module imply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    /// None.
    None,
    /// `OVERLAPS`.
    Overlaps,
    /// `INCOHERENT`.
    Incoherent,
    /// `OVERLAPPING`.
    Overlapping,
    /// `OVERLAPPABLE`.
    Overlappable,
}

/// An instance of a type family or of a data family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FamilyInstance {
    /// The family.
    pub family: NameId,
    /// The constructor at the head of each argument that has one, the invisible arguments too.
    pub heads: Vec<Option<TyCon>>,
    /// Its equation, an [`Axiom`] of this module.
    pub axiom: NameId,
    /// A name of this module that the left side mentions. An orphan has none.
    pub anchor: Option<OccName>,
}
