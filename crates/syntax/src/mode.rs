//! The sorts of text that can be parsed.

/// What the text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// A Haskell module.
    Module,
    /// Declarations with `given` and `wanted` lines among them.
    Entailment,
    /// One type.
    Type,
    /// An `hs-boot` file, in which a closed family may leave its equations out.
    Boot,
}
