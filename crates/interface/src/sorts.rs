//! What an entity is, and how it groups as an operator.

use tyfam_release::Namespace;

/// What an entity is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sort {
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

impl Sort {
    /// Where its name is looked up.
    pub fn namespace(self) -> Namespace {
        use Sort::*;
        match self {
            Value | Method | Field | Constructor | PatternSynonym => Namespace::Value,
            Data | Synonym | TypeFamily | DataFamily | Class => Namespace::Type,
        }
    }
}

/// How an operator groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    /// `infixl`.
    Left(u8),
    /// `infixr`.
    Right(u8),
    /// `infix`.
    None(u8),
}
