//! The top-level entities of a whole run.

use std::ops::Index;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;

use crate::{Known, ModuleId, Name};

/// A top-level entity of any module, the bundled library included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefId(pub(crate) u32);

/// What is known of an entity before it is type-checked.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Its unqualified name, without parentheses.
    pub name: Name,
    /// What it is.
    pub sort: DefSort,
    /// The module that declares it.
    pub module: ModuleId,
    /// Where its name is declared, unless it is bundled.
    pub span: Option<Span>,
    /// The type, data family or class that it belongs to.
    pub parent: Option<DefId>,
    /// Its declared fixity.
    pub fixity: Option<Fixity>,
}

/// What an entity is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefSort {
    /// A variable or a function.
    Value,
    /// A class method.
    Method,
    /// A record field.
    Field,
    /// A data constructor.
    Constructor,
    /// A pattern synonym.
    PatternSynonym,
    /// A data type or a newtype.
    Data,
    /// A type synonym.
    Synonym,
    /// A type family.
    TypeFamily,
    /// A data family.
    DataFamily,
    /// A class.
    Class,
}

/// How an operator groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// `infixl`.
    Left(u8),
    /// `infixr`.
    Right(u8),
    /// `infix`.
    None(u8),
}

/// Every entity of a run. Index it by [`DefId`].
#[derive(Debug, Default)]
pub struct Definitions {
    entries: Vec<Definition>,
    known: FxHashMap<Known, DefId>,
}

impl Definitions {
    /// A bundled entity that the language's rules mention. It is `None`, or has no declaration in
    /// the trusted module, only if no module of the run names it or uses syntax that implies it.
    pub fn known(&self, known: Known) -> Option<DefId> {
        self.known.get(&known).copied()
    }
}

impl Index<DefId> for Definitions {
    type Output = Definition;
    fn index(&self, id: DefId) -> &Definition {
        &self.entries[id.0 as usize]
    }
}
