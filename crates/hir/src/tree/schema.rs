//! The types that syntax requires of the functions that it is made of.

/// A type whose free variables stand for types to be inferred, afresh at each use.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Schema {
    /// A variable, by number, applied to types. It has as many arguments wherever it occurs.
    Var(u32, Vec<Schema>),
    /// The parameters of a function, and then its result.
    Function(Vec<Schema>),
    /// A function between types of any representations.
    AnyFunction,
    /// `()` for none, the type itself for one, and `(a, (b, c))` for more.
    Pairs(Vec<Schema>),
    /// `[a]`.
    List(Box<Schema>),
    /// `Either a b`.
    Either(Box<[Schema; 2]>),
    /// `Bool`.
    Bool,
    /// A `forall` of these variables, each of kind `Type`.
    Forall(Vec<u32>, Box<Schema>),
}

impl Schema {
    pub(crate) const UNIT: Schema = Schema::Pairs(Vec::new());

    pub(crate) fn var(number: u32) -> Schema {
        Schema::Var(number, Vec::new())
    }

    pub(crate) fn function(parts: impl IntoIterator<Item = Schema>) -> Schema {
        Schema::Function(parts.into_iter().collect())
    }

    pub(crate) fn forall(vars: &[u32], body: Schema) -> Schema {
        Schema::Forall(vars.to_vec(), Box::new(body))
    }
}
