//! What pragmas tell importers, for their warnings.

use smol_str::SmolStr;

use crate::Name;

/// A `DEPRECATED` or `WARNING` pragma.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Deprecation {
    /// Its lines.
    pub text: Vec<SmolStr>,
    /// Whether it says `WARNING`.
    pub is_warning: bool,
    /// The `x-partial` of `WARNING in "x-partial"`.
    pub category: Option<SmolStr>,
}

/// The methods that an instance must define, as a `MINIMAL` pragma has them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Minimal {
    /// This one.
    Method(Name),
    /// All of these.
    All(Vec<Minimal>),
    /// One of these.
    Any(Vec<Minimal>),
}

/// What pragmas say of one declaration.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pragmas {
    /// Its `DEPRECATED` or `WARNING` pragma, or that of its module.
    pub deprecation: Option<std::sync::Arc<Deprecation>>,
    /// For a class, what an instance must define, if not each method that has no default.
    pub minimal: Option<Minimal>,
}
