//! Instances of classes and of open families.

use smallvec::SmallVec;
use tyfam_diagnostics::Span;

use crate::{Equation, Name, Type, Types, Var};

/// An instance's position among those of its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstanceId(pub u32);

/// Enough of an instance to tell, without decoding it, that it cannot apply.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct InstanceKey {
    /// Its class, type family or data family.
    pub of: Name,
    /// For each argument, hidden ones included, the constructor that it starts with once synonyms
    /// are expanded. A literal may have a name of no module. `None`, or a missing entry, says nothing.
    pub heads: SmallVec<[Option<Name>; 4]>,
}

/// An instance of any sort.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// The types that `body` refers to.
    pub types: Types,
    /// What it says.
    pub body: InstanceBody,
    /// Where it is written, if its source is part of the run.
    pub span: Option<Span>,
}

/// What an instance says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum InstanceBody {
    /// An instance of a class.
    Class(ClassInstance),
    /// An equation of an open type family.
    Type(Equation),
    /// An instance of a data family.
    Data(DataInstance),
}

/// `forall vars. context => head`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClassInstance {
    /// Its variables, each after those of its kind.
    pub vars: Vec<Var>,
    /// What it requires.
    pub context: Vec<Type>,
    /// The class, applied.
    pub head: Type,
    /// How it may overlap others.
    pub overlap: Overlap,
}

/// How an instance may overlap others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Overlap {
    /// Only as the other allows.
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

/// A `data instance` or a `newtype instance`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataInstance {
    /// `forall variables. Family arguments`, applied until it is the type of a value.
    pub head: Type,
    /// Its constructors, in order.
    pub constructors: Vec<Name>,
    /// Whether it is a `newtype instance`.
    pub is_newtype: bool,
}
