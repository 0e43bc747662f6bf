//! Lowering the modules of one run, and then the slice of the library that they mention.

use std::ops::Range;

use tyfam_diagnostics::{Diagnostic, FileId, Severity, Span};
use tyfam_library::Slice;
use tyfam_syntax::{Extension, Extensions, Kind, Mode, Parse, Problem, ProblemKind, ast, parse};
use typed_arena::Arena;

use crate::known_names::Implied;
use crate::lower::Lower;
use crate::{DefId, Definitions, Interface, Module, ModuleId, codes};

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
}

impl<'a> Source<'a> {
    /// A file with no query.
    pub fn new(file: FileId, parse: &'a Parse) -> Source<'a> {
        Source { file, parse, query: None }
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

/// What [`Resolver::lower`] makes.
#[derive(Debug)]
#[non_exhaustive]
pub struct Lowered {
    /// The module.
    pub module: Module,
    /// What it exports.
    pub interface: Interface,
    /// What parsing and lowering found wrong, in order of position.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether it is worth type-checking.
    pub completeness: Completeness,
}

/// The state that the modules of one run share.
#[derive(Debug, Default)]
pub struct Resolver {
    pub(crate) definitions: Definitions,
    pub(crate) slice: Slice,
    pub(crate) implied: Implied,
    modules: u32,
}

impl Resolver {
    /// Lowers a module and gives it the next id. `find` has the interfaces of earlier modules by
    /// name, and the bundled library stands behind it.
    pub fn lower(
        &mut self,
        source: Source<'_>,
        find: &dyn Fn(&str) -> Option<Interface>,
    ) -> Lowered {
        self.modules += 1;
        let id = ModuleId(self.modules);
        let inputs = std::iter::once((source.file, source.parse)).chain(source.query);
        let mut diagnostics: Vec<Diagnostic> = inputs
            .flat_map(|(file, parse)| parse.problems().iter().map(move |it| diagnose(file, it)))
            .collect();
        let is_unsupported = |it: &Diagnostic| it.severity == Severity::Unsupported;
        let names = Arena::with_capacity(0);
        let mut lower = Lower::new(self, &names, id, source.file, source.parse);
        let interface = match diagnostics.iter().any(is_unsupported) {
            true => Interface::empty(id),
            false => lower.module(source, find),
        };
        let (module, found, mut completeness) = lower.finish();
        diagnostics.extend(found);
        if diagnostics.iter().any(is_unsupported) {
            diagnostics.retain(is_unsupported);
            completeness = Completeness::Incomplete;
        }
        // `f, g :: t` is lowered once for each name.
        diagnostics.sort_by_key(|it| (it.span, it.code));
        diagnostics.dedup();
        Lowered { module, interface, diagnostics, completeness }
    }

    /// Every entity of the run, and the slice of the library, which is module 0.
    pub fn finish(mut self) -> (Definitions, Module) {
        let known = self.implied.complete(&mut self.slice).into_iter();
        self.definitions.known = known.map(|(known, it)| (known, DefId::bundled(it))).collect();
        let mut extensions = Extensions::default();
        for extension in [
            Extension::AllowAmbiguousTypes,
            Extension::PatternSynonyms,
            Extension::QuantifiedConstraints,
            Extension::RoleAnnotations,
            Extension::UndecidableInstances,
        ] {
            extensions.set(extension, true);
        }
        let parse = parse(&self.slice.source(), Mode::Module, extensions);
        let names = Arena::with_capacity(0);
        let mut lower = Lower::new(&mut self, &names, ModuleId(0), FileId::BUNDLED, &parse);
        lower.library(parse.root());
        let (module, diagnostics, _) = lower.finish();
        assert_eq!((parse.problems(), &diagnostics[..]), (&[][..], &[][..]), "in the library");
        (self.definitions, module)
    }
}

fn diagnose(file: FileId, problem: &Problem) -> Diagnostic {
    let span = Span::new(file, problem.range.start, problem.range.end);
    let message = problem.message.clone();
    match problem.kind {
        ProblemKind::NeedsExtension(extension) => {
            crate::lower::needs_extension(extension, span, message)
        }
        ProblemKind::UnknownExtension => Diagnostic::error(codes::UNKNOWN_EXTENSION, span, message),
        ProblemKind::Unsupported(_) => {
            Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message)
        }
        ProblemKind::TooDeep => Diagnostic::error(codes::NESTING_LIMIT, span, message)
            .with_hint("this limit is fixed; give the inner parts names of their own"),
        _ => {
            let error = Diagnostic::error(codes::SYNTAX, span, message);
            problem.hint.into_iter().fold(error, Diagnostic::with_hint)
        }
    }
}

/// The name in a module's header, or else `Main`.
pub fn module_name(parse: &Parse) -> &str {
    let header = parse.root().first();
    if header.kind() == Kind::Header { header.first().text() } else { "Main" }
}

/// The modules that a module imports by name, and where. `SOURCE` imports are left out, and so
/// are those that name a bundled module's package.
pub fn imported_modules(parse: &Parse) -> impl Iterator<Item = (&str, Range<u32>)> {
    let imports = parse
        .root()
        .parts()
        .filter_map(ast::Import::of)
        .filter(|it| !it.is_source && crate::lower::pinned(*it).is_none());
    imports.map(|import| (import.module.text(), import.module.range()))
}

#[cfg(test)]
mod tests {
    use tyfam_library::Entity;

    use super::Resolver;

    #[test]
    fn the_whole_library_lowers() {
        let mut resolver = Resolver::default();
        (0..Entity::COUNT).filter_map(Entity::from_index).for_each(|it| resolver.slice.add(it));
        (0..=64).for_each(|arity| resolver.slice.add_tuple(arity));
        let (_, library) = resolver.finish();
        let instances: usize = library.type_groups.iter().map(|it| it.instances.len()).sum();
        assert!(instances > 3000 && library.externals.len() > 2000);
    }
}
