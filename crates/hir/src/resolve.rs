//! Lowering one module against the interfaces of those that it imports.

use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, FileId, Severity};
use tyfam_interface::{ModuleName, Modules};
use tyfam_syntax::Parse;

use crate::lower::Outcome;
use crate::requests::Locate;
use crate::{Definitions, Index, Losses, Module, ModuleId, Unresolved, problem};

/// A parsed file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Source<'a> {
    /// The file.
    pub file: FileId,
    /// Its tree.
    pub parse: &'a Parse,
    /// A type to lower in the module's scope, as [`Module::query`].
    pub query: Option<(FileId, &'a Parse)>,
    /// The argument of `-main-is`, unless the file has its own.
    #[doc(hidden)]
    pub main_is: Option<&'a str>,
    /// Whether to make an [`Index`].
    #[doc(hidden)]
    pub with_index: bool,
}

impl<'a> Source<'a> {
    /// A file with no query.
    pub fn new(file: FileId, parse: &'a Parse) -> Source<'a> {
        Source { file, parse, query: None, main_is: None, with_index: false }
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

/// A module with its names resolved.
#[doc(hidden)]
#[derive(Debug)]
pub struct Resolved {
    /// The module.
    pub module: Module,
    /// What it defines, and behind that all that it can import.
    pub definitions: Definitions,
    /// What parsing and lowering found wrong, in order of position.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether it is worth type-checking.
    pub completeness: Completeness,
    /// The names that are reported as not in scope, and that another import might bring.
    pub unresolved: Vec<Unresolved>,
    /// What its syntax errors have cost it.
    pub losses: Losses,
    /// Its names, if [`Source::with_index`] asks for them.
    pub index: Option<Index>,
}

/// Lowers the module `identity`. `locate` finds its imports, and `modules` all that they mention.
#[doc(hidden)]
pub fn resolve(
    source: Source<'_>,
    identity: ModuleName,
    modules: Arc<dyn Modules>,
    locate: &Locate<'_>,
) -> Resolved {
    let mut definitions = Definitions::new(modules);
    let Outcome { module, diagnostics, completeness, unresolved, losses, index } =
        lower(&mut definitions, source, (ModuleId(1), identity), locate);
    Resolved { module, definitions, diagnostics, completeness, unresolved, losses, index }
}

pub(crate) fn lower(
    definitions: &mut Definitions,
    source: Source<'_>,
    ids: (ModuleId, ModuleName),
    locate: &Locate<'_>,
) -> Outcome {
    let inputs = std::iter::once((source.file, source.parse)).chain(source.query);
    let mut diagnostics: Vec<Diagnostic> = inputs
        .flat_map(|(file, parse)| {
            parse.problems().iter().map(move |it| problem::of_parser(file, it))
        })
        .collect();
    let is_unsupported = |it: &Diagnostic| it.severity == Severity::Unsupported;
    let is_readable = !diagnostics.iter().any(is_unsupported);
    let mut outcome = crate::lower::lower(definitions, source, ids, locate, is_readable);
    diagnostics.append(&mut outcome.diagnostics);
    if diagnostics.iter().any(is_unsupported) {
        diagnostics.retain(is_unsupported);
        outcome.completeness = Completeness::Incomplete;
    }
    // `f, g :: t` is lowered once for each name.
    diagnostics.sort_by_key(|it| (it.span, it.code));
    diagnostics.dedup();
    Outcome { diagnostics, ..outcome }
}
