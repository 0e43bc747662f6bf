//! What an interface says of each entity that its module defines.

use smol_str::SmolStr;
use tyfam_diagnostics::Span;

use crate::sorts::{Fixity, Sort};
use crate::{Name, Type, Types, Var, Visibility};

/// One entity. Constructors, fields, methods and associated families each have their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// What name resolution needs.
    pub entity: Entity,
    /// The types that `body` refers to.
    pub types: Types,
    /// What type checking needs.
    pub body: Body,
}

/// What is known of an entity apart from its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entity {
    /// How the source spells it, which differs from its name's spelling only for some fields.
    pub label: SmolStr,
    /// What it is.
    pub sort: Sort,
    /// The type, data family or class that it belongs to.
    pub parent: Option<Name>,
    /// Its declared fixity.
    pub fixity: Option<Fixity>,
    /// The fields of a record constructor or a record pattern synonym, in order.
    pub fields: Vec<Name>,
    /// Whether it is a field that `NoFieldSelectors` keeps from being a variable too.
    pub is_only_label: bool,
    /// Where its name is declared, if its source is part of the run.
    pub span: Option<Span>,
}

/// The typed part of a declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Body {
    /// Its declaration has an error, or has not been type-checked.
    Untyped,
    /// A variable, with its closed type.
    Value(Type),
    /// A record field.
    Field(Field),
    /// A method, which its parent's declaration describes.
    Method,
    /// A data constructor.
    Constructor(Constructor),
    /// A pattern synonym.
    PatternSynonym(PatternSynonym),
    /// A data type, a newtype, a data family or a primitive type.
    Data(Data),
    /// A type synonym.
    Synonym(Synonym),
    /// A type family.
    Family(Family),
    /// A class.
    Class(Class),
}

/// A record field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    /// Its selector's closed type. A field that mentions an existential variable has none.
    pub selector: Option<Type>,
    /// The constructors, or the pattern synonym, that have it, in order.
    pub owners: Vec<Name>,
}

/// A data constructor.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    /// Its closed type as the user wrote it, with unrestricted arrows:
    /// `forall variables. required => context => fields -> result`.
    pub signature: Type,
    /// How many of those predicates come from the data type's own context.
    pub required: u32,
    /// How each field is stored.
    pub fields: Vec<Storage>,
    /// If a data instance declares it, that instance's [head](crate::DataInstance::head).
    pub instance: Option<Type>,
    /// Whether it is a newtype's.
    pub is_newtype: bool,
    /// Whether it is declared infix.
    pub is_infix: bool,
    /// Whether it is the only constructor of its declaration.
    pub is_alone: bool,
}

/// What the source says of a constructor's field, apart from its type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Storage {
    /// Whether it is strict, by `!` or by `StrictData`.
    pub is_strict: bool,
    /// Whether `!` or `~` says so.
    pub is_explicit: bool,
    /// Whether its pragma, if it has one, is `UNPACK` and not `NOUNPACK`.
    pub unpack: Option<bool>,
    /// Whether matching it linearly must consume it exactly once.
    pub is_linear: bool,
}

/// `forall universals. required => forall existentials. provided => fields -> matched`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PatternSynonym {
    /// The variables that a use chooses.
    pub universals: Vec<(Visibility, Var)>,
    /// What a use must prove.
    pub required: Vec<Type>,
    /// The variables that a match binds.
    pub existentials: Vec<(Visibility, Var)>,
    /// What a match assumes.
    pub provided: Vec<Type>,
    /// The types of its arguments.
    pub fields: Vec<Type>,
    /// The type that it matches.
    pub matched: Type,
    /// Whether it can be an expression too.
    pub builds: bool,
}

/// A generative type constructor other than a class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Data {
    /// Its closed kind.
    pub kind: Type,
    /// What it is.
    pub sort: DataSort,
    /// The role of each argument, hidden ones included. Those past the end are nominal.
    pub roles: Vec<Role>,
    /// Its constructors, in order. Those of a data family are in its instances.
    pub constructors: Vec<Name>,
}

/// What a generative type constructor is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataSort {
    /// A data type or a primitive.
    Data,
    /// A newtype.
    Newtype,
    /// A data family.
    Family,
    /// A type of a boot file whose definition is not given, and so may be a newtype.
    Abstract,
}

/// Which equality between two arguments makes two applications representationally equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// None is needed.
    Phantom,
    /// The same run-time representation.
    Representational,
    /// The same type.
    Nominal,
}

/// A type synonym.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Synonym {
    /// Its closed kind.
    pub kind: Type,
    /// Its parameters, hidden ones included.
    pub parameters: Vec<Var>,
    /// What it stands for.
    pub rhs: Type,
}

/// A type family.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Family {
    /// Its closed kind.
    pub kind: Type,
    /// How many arguments a call has, hidden ones included.
    pub arity: u32,
    /// For each of those, whether the result determines it. Empty without an annotation.
    pub injective: Vec<bool>,
    /// Where its equations are.
    pub equations: Equations,
}

/// Where a type family's equations are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Equations {
    /// Among the instances of any module.
    Open,
    /// Here, in order. A built-in or an abstract family has none.
    Closed(Vec<Equation>),
}

/// `forall vars. family patterns = rhs`.
#[derive(Clone, Debug)]
pub struct Equation {
    /// Its variables, each after those of its kind.
    pub vars: Vec<Var>,
    /// The arguments that it matches, as many as the family's arity.
    pub patterns: Vec<Type>,
    /// What a matching call equals.
    pub rhs: Type,
    /// Where it is written, if its source is part of the run. Comparisons and hashes ignore it.
    pub span: Option<Span>,
}

impl Equation {
    fn meaning(&self) -> (&[Var], &[Type], Type) {
        (&self.vars, &self.patterns, self.rhs)
    }
}

impl PartialEq for Equation {
    fn eq(&self, other: &Equation) -> bool {
        self.meaning() == other.meaning()
    }
}

impl Eq for Equation {}

impl std::hash::Hash for Equation {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.meaning().hash(state);
    }
}

/// A class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    /// Its closed kind.
    pub kind: Type,
    /// Its parameters, hidden ones included. A parameter that is written is `Required`.
    pub parameters: Vec<(Visibility, Var)>,
    /// The role of each parameter, or none if all are nominal.
    pub roles: Vec<Role>,
    /// The predicates that it implies.
    pub superclasses: Vec<Type>,
    /// Its functional dependencies.
    pub fundeps: Vec<FunDep>,
    /// Its methods, in order.
    pub methods: Vec<Method>,
    /// Its associated families, in order.
    pub families: Vec<Associated>,
}

/// The parameters at positions `from` determine those at `to`, as written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FunDep {
    /// The determining positions, counted from the first hidden parameter.
    pub from: Vec<u32>,
    /// The determined positions.
    pub to: Vec<u32>,
}

/// A class method. Its types are under the class's parameters, without the class's own predicate.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Method {
    /// Its name.
    pub name: Name,
    /// Its type.
    pub ty: Type,
    /// The type of its default, if it has one: that of its `default` signature, or else its own.
    pub default: Option<Type>,
}

/// How an associated type or data family belongs to its class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Associated {
    /// The family.
    pub name: Name,
    /// For each of its parameters, hidden ones included, the class parameter that it is.
    pub class_positions: Vec<Option<u32>>,
    /// Its default: a variable for each parameter, and the right-hand side.
    pub default: Option<(Vec<Var>, Type)>,
}
