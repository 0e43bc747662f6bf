//! What lowering is given, and how much of it could be lowered.

use tyfam_diagnostics::FileId;
use tyfam_syntax::Parse;

/// A parsed file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Source<'a> {
    /// The file.
    pub file: FileId,
    /// Its tree.
    pub parse: &'a Parse,
    /// A type to lower in the module's scope, as [`Module::query`](crate::Module::query).
    pub query: Option<(FileId, &'a Parse)>,
    /// The argument of `-main-is`, unless the file has its own.
    #[doc(hidden)]
    pub main_is: Option<&'a str>,
    /// Whether to make an [`Index`](crate::Index).
    #[doc(hidden)]
    pub with_index: bool,
    /// Whether the index leaves out what only an editor needs: its `declarations` and `documentation`.
    #[doc(hidden)]
    pub is_index_brief: bool,
    /// Where the expansions in its tree are, in order.
    #[doc(hidden)]
    pub generated: &'a [crate::GeneratedRange],
}

impl<'a> Source<'a> {
    /// A file with no query.
    pub fn new(file: FileId, parse: &'a Parse) -> Source<'a> {
        Source {
            file,
            parse,
            query: None,
            main_is: None,
            with_index: false,
            is_index_brief: false,
            generated: &[],
        }
    }
}

/// How much of a module could be lowered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Completeness {
    /// Every declaration is there, though parts may be `Missing`.
    Checkable,
    /// A type, class or instance is lost, or a feature is unsupported, so type errors would
    /// mislead.
    Incomplete,
}
