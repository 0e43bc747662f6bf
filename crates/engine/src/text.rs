//! A file as it was read, and what the graph needs of it.

use std::path::Path;
use std::sync::{Arc, Mutex};

use smol_str::SmolStr;
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_digest::Digest;
use tyfam_source::{Prepared, Settings, Source, suffix};
use tyfam_syntax::{Mode, Parse, parse};

use crate::machine::lock;

/// A file after decoding and preprocessing, as far as those came.
#[derive(Debug, PartialEq)]
pub struct Reading {
    /// Its text.
    pub source: Arc<Source>,
    /// Its home's settings after its own options.
    pub settings: Settings,
    /// Why it cannot be parsed.
    pub diagnostics: Vec<Diagnostic>,
    /// Why it cannot be read at all.
    pub failure: Option<String>,
    /// Whether no file holds it, so that an editor cannot go there. Cabal's `Paths_` module is one.
    pub is_made_up: bool,
}

impl From<Prepared> for Reading {
    fn from(prepared: Prepared) -> Reading {
        let Prepared { source, settings, diagnostics, .. } = prepared;
        Reading { source: source.into(), settings, diagnostics, failure: None, is_made_up: false }
    }
}

impl Reading {
    /// A text that cannot be parsed.
    pub fn refused(source: Arc<Source>, why: Diagnostic) -> Reading {
        Reading {
            source,
            settings: Settings::default(),
            diagnostics: vec![why],
            failure: None,
            is_made_up: false,
        }
    }

    /// A file that cannot be read.
    pub fn failed(path: &Path, why: String) -> Reading {
        let source = Arc::new(Source::new(path.to_owned(), String::new()));
        Reading {
            source,
            settings: Settings::default(),
            diagnostics: Vec::new(),
            failure: Some(why),
            is_made_up: false,
        }
    }

    pub(crate) fn can_be_parsed(&self) -> bool {
        self.diagnostics.is_empty() && self.failure.is_none()
    }

    /// The imports of a module that is in no graph yet.
    #[doc(hidden)]
    pub fn imports(&self, file: FileId) -> Vec<Import> {
        let tree = parse(&self.source.text, Mode::Module, self.settings.extensions);
        Header::of(&tree, file, &self.settings).imports
    }

    pub(crate) fn is_boot(&self) -> bool {
        suffix(&self.source.path).ends_with("-boot")
    }
}

/// An import, as it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The module's name.
    pub module: SmolStr,
    /// The package, under `PackageImports`.
    pub package: Option<SmolStr>,
    /// Whether it has `{-# SOURCE #-}`.
    pub is_source: bool,
    /// Where the name is.
    pub span: Span,
}

impl Import {
    /// Whether it is the import of the Prelude that a module gets without writing one.
    pub fn is_implicit(&self) -> bool {
        self.span.end == 0
    }

    fn meaning(&self) -> (&str, Option<&str>, bool, bool) {
        (&self.module, self.package.as_deref(), self.is_source, self.is_implicit())
    }
}

/// All that the graph needs of a module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// The module's name.
    pub name: SmolStr,
    /// Its imports, in order of position.
    pub imports: Vec<Import>,
    /// Whether the parser found anything wrong, anywhere in the file.
    pub has_problems: bool,
    /// The first splice, quasi-quote or option for a plugin.
    pub runs_code: Option<Span>,
}

impl Header {
    fn of(tree: &Parse, file: FileId, settings: &Settings) -> Header {
        let written = tyfam_hir::requests(tree).into_iter().map(|request| Import {
            module: request.module.into(),
            package: request.package.map(SmolStr::from),
            is_source: request.is_source,
            span: Span::new(file, request.range.start, request.range.end),
        });
        let mut imports = Vec::from_iter(written);
        imports.sort_by_key(|import| import.span.start);
        let splice = tree.problems().iter().find(|problem| problem.is_splice());
        let splice = splice.map(|splice| Span::new(file, splice.range.start, splice.range.end));
        Header {
            name: tyfam_hir::module_name(tree).into(),
            imports,
            has_problems: !tree.problems().is_empty(),
            runs_code: settings.plugin.or(splice),
        }
    }

    /// Whether both give a module the same place in the graph. Positions do not count.
    pub(crate) fn links_like(&self, other: &Header) -> bool {
        self.name == other.name
            && self.runs_code.is_some() == other.runs_code.is_some()
            && self
                .imports
                .iter()
                .map(Import::meaning)
                .eq(other.imports.iter().map(Import::meaning))
    }
}

/// One version of a module's file.
#[derive(Debug)]
pub struct Text {
    /// What the host read.
    pub reading: Reading,
    /// `None` if it cannot be parsed.
    pub header: Option<Header>,
    /// The digest of the text, its settings and the solver's options, if results are remembered.
    pub(crate) key: Option<Digest>,
    pub(crate) mode: Mode,
    /// Its tree, until its check takes that.
    tree: Mutex<Option<Parse>>,
}

impl Text {
    /// Parses the file, unless its header is known.
    pub(crate) fn new(
        file: FileId,
        reading: Reading,
        mode: Mode,
        key: Option<Digest>,
        header: Option<Header>,
    ) -> Text {
        let mode = if reading.is_boot() { Mode::Boot } else { mode };
        let mut text = Text { reading, header, key, mode, tree: Mutex::default() };
        if text.header.is_none() && text.reading.can_be_parsed() {
            let tree = text.parse();
            text.header = Some(Header::of(&tree, file, &text.reading.settings));
            text.tree = Some(tree).into();
        }
        text
    }

    pub(crate) fn parse(&self) -> Parse {
        parse(&self.reading.source.text, self.mode, self.reading.settings.extensions)
    }

    /// The tree that reading made, or else a new one.
    pub(crate) fn take_tree(&self) -> Parse {
        let tree = lock(&self.tree).take();
        tree.unwrap_or_else(|| self.parse())
    }

    pub(crate) fn drop_tree(&self) {
        *lock(&self.tree) = None;
    }

    /// Whether it has been parsed, its check has not begun, and it holds nothing but comments.
    pub fn is_blank(&self) -> bool {
        lock(&self.tree).as_ref().is_some_and(|tree| tree.root().parts().next().is_none())
    }

    /// The name of its module.
    pub fn name(&self) -> &str {
        self.header.as_ref().map_or("Main", |header| &header.name)
    }

    /// Its imports, in order of position.
    pub fn imports(&self) -> &[Import] {
        self.header.as_ref().map_or(&[], |header| &header.imports)
    }

    /// The first splice, quasi-quote or option for a plugin.
    pub fn runs_code(&self) -> Option<Span> {
        self.header.as_ref()?.runs_code
    }

    pub(crate) fn has_plugin(&self) -> bool {
        self.header.is_some() && self.reading.settings.plugin.is_some()
    }

    /// Whether it has splices that tyfam would expand.
    pub(crate) fn has_splices(&self) -> bool {
        self.mode == Mode::Module && self.runs_code().is_some() && !self.has_plugin()
    }

    /// Whether it is an `hs-boot` file.
    pub fn is_boot(&self) -> bool {
        self.mode == Mode::Boot
    }
}
