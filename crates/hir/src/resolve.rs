//! Lowering one module against the interfaces of those that it imports.

use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, FileId, Severity};
use tyfam_interface::{ModuleName, Modules};
use tyfam_syntax::Parse;

use crate::lower::Outcome;
use crate::requests::Locate;
use crate::{
    Completeness, Definitions, Index, Losses, Module, ModuleId, Source, Unresolved, problem,
};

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

/// What is wrong with a module's syntax, whatever its imports are. Beside an unsupported feature, the
/// parser cannot tell.
#[doc(hidden)]
pub fn syntax_errors(file: FileId, tree: &Parse) -> Vec<Diagnostic> {
    let errors =
        Vec::from_iter(tree.problems().iter().map(|found| problem::of_parser(file, found)));
    let is_readable = errors.iter().all(|error| error.severity != Severity::Unsupported);
    if is_readable { errors } else { Vec::new() }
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
