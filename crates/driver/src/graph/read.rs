//! From a file to its syntax tree and its header.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_packages::Stamp;
use tyfam_project::real_path;
use tyfam_source::{Prepared, Readiness, Settings, Source, failure, prepare, read_bytes, suffix};
use tyfam_syntax::{Extension, Mode, Parse, ProblemKind, parse};

use crate::codes;
use crate::external::{Generated, Generator, SUFFIXES};
use crate::options::Input;
use crate::plan::{Home, Homes, Macros, Target};
use crate::schedule::Threads;

/// An import, as it is written.
#[derive(Debug)]
pub(crate) struct Wanted {
    pub(crate) module: String,
    pub(crate) package: Option<String>,
    pub(crate) is_source: bool,
    /// Where the name is. It is empty for the implicit import of the Prelude.
    pub(crate) span: Span,
}

/// All that the graph needs of a module.
#[derive(Debug)]
pub(crate) struct Header {
    pub(crate) name: String,
    /// In order of position.
    pub(crate) imports: Vec<Wanted>,
    pub(crate) has_problems: bool,
    /// The first splice, quasi-quote or option for a plugin.
    pub(crate) runs_code: Option<Span>,
}

/// A file, as far as it could be read.
#[derive(Debug)]
pub(crate) struct Text {
    pub(crate) source: Arc<Source>,
    /// Its home's settings after its own options.
    pub(crate) settings: Settings,
    pub(crate) includes: Vec<(PathBuf, Option<Stamp>)>,
    /// Whether another program made it.
    is_generated: bool,
    /// The file that GHC would compile, unless that is the original.
    pub(crate) output: Option<PathBuf>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Why it cannot be read at all.
    pub(crate) failure: Option<String>,
    /// `None` if an error came before parsing.
    pub(crate) header: Option<Header>,
    /// What it was made from, if it may be used again: a hash of the bytes and the versions that CPP
    /// can see, and its home's settings.
    origin: Option<(u64, Settings)>,
}

fn stamped(path: PathBuf) -> (PathBuf, Option<Stamp>) {
    let stamp = Stamp::of(&path);
    (path, stamp)
}

impl Text {
    /// It comes with the option that asks for a program, if one does.
    fn of(prepared: Prepared) -> (Text, Option<Span>) {
        let Prepared { source, settings, includes, diagnostics, readiness, .. } = prepared;
        let (source, includes) = (source.into(), includes.into_iter().map(stamped).collect());
        let text = Text {
            source,
            settings,
            includes,
            diagnostics,
            ..Text::unread(Path::new(""), String::new())
        };
        (text, if let Readiness::NeedsProgram(option) = readiness { Some(option) } else { None })
    }

    fn unread(path: &Path, text: String) -> Text {
        Text {
            source: Arc::new(Source::new(path.to_owned(), text)),
            settings: Settings::default(),
            includes: Vec::new(),
            is_generated: false,
            output: None,
            diagnostics: Vec::new(),
            failure: None,
            header: None,
            origin: None,
        }
    }

    fn refused(path: &Path, text: String, why: Diagnostic) -> Text {
        Text { diagnostics: vec![why], ..Text::unread(path, text) }
    }

    pub(crate) fn is_boot(&self) -> bool {
        suffix(&self.source.path).ends_with("-boot")
    }

    pub(crate) fn parse(&self, mode: Mode) -> Parse {
        let mode = if self.is_boot() { Mode::Boot } else { mode };
        parse(&self.source.text, mode, self.settings.extensions)
    }
}

/// What is kept of reading from one run to the next.
#[derive(Debug, Default)]
pub(crate) struct Texts {
    /// Unsaved contents, by real path.
    pub(crate) buffers: FxHashMap<PathBuf, String>,
    pub(crate) known: FxHashMap<FileId, Arc<Text>>,
}

pub(crate) struct Reader<'a> {
    pub(crate) homes: &'a Homes<'a>,
    pub(crate) threads: &'a Threads,
    /// `None` if there will be no other run.
    pub(crate) earlier: Option<&'a Texts>,
}

fn header(tree: &Parse, file: FileId, settings: &Settings) -> Header {
    let wanted = tyfam_hir::requests(tree).into_iter().map(|it| Wanted {
        module: it.module.to_owned(),
        package: it.package.map(str::to_owned),
        is_source: it.is_source,
        span: Span::new(file, it.range.start, it.range.end),
    });
    let mut imports: Vec<Wanted> = wanted.collect();
    imports.sort_by_key(|it| it.span.start);
    let splice = tree.problems().iter().find(|it| {
        use Extension::{QuasiQuotes, TemplateHaskell};
        matches!(it.kind, ProblemKind::Unsupported(TemplateHaskell | QuasiQuotes))
    });
    Header {
        name: tyfam_hir::module_name(tree).to_owned(),
        imports,
        has_problems: !tree.problems().is_empty(),
        runs_code: settings
            .plugin
            .or(splice.map(|it| Span::new(file, it.range.start, it.range.end))),
    }
}

fn digest(bytes: &[u8], home: &Home) -> u64 {
    let mut state = DefaultHasher::new();
    bytes.hash(&mut state);
    home.settings.release().hash(&mut state);
    home.site().map(|it| &it.toolchain.platform.compiler).hash(&mut state);
    for dependency in home.component().iter().flat_map(|it| &it.dependencies) {
        (&dependency.package, &dependency.version).hash(&mut state);
    }
    state.finish()
}

impl Reader<'_> {
    pub(crate) fn bytes<'a>(&'a self, input: &'a Input) -> Result<Cow<'a, [u8]>, String> {
        // Resolving a path costs as much as reading the file.
        let has_namesake = |it: &&FxHashMap<PathBuf, _>| {
            it.keys().any(|it| it.file_name() == input.path().file_name())
        };
        let buffers = self.earlier.map(|it| &it.buffers).filter(has_namesake);
        match (input, buffers.and_then(|it| it.get(&real_path(input.path())))) {
            (Input::Bytes { bytes, .. }, _) => Ok(bytes.into()),
            (_, Some(buffer)) => Ok(buffer.as_bytes().into()),
            (Input::Path(path), None) => {
                read_bytes(path).map(Cow::from).map_err(|it| failure(path, &it))
            }
        }
    }

    /// Roughly how much a file takes to read.
    pub(crate) fn cost(&self, target: &Target, file: FileId) -> u64 {
        let is_known = self.earlier.is_some_and(|it| it.known.contains_key(&file));
        if is_known { 0 } else { target.input.path().metadata().map_or(0, |it| it.len()) }
    }

    /// Reads a module. It comes with its tree, unless it is as it was in an earlier run.
    pub(crate) fn read(
        &self,
        target: &Target,
        file: FileId,
        mode: Mode,
    ) -> (Arc<Text>, Option<Parse>) {
        let (path, home) = (target.input.path(), &self.homes[target.home]);
        let bytes = match self.bytes(&target.input) {
            Ok(bytes) => bytes,
            Err(why) => {
                return (
                    Text { failure: Some(why), ..Text::unread(path, String::new()) }.into(),
                    None,
                );
            }
        };
        let origin = self.earlier.map(|_| (digest(&bytes, home), home.settings.clone()));
        if let Some(known) = self.earlier.and_then(|it| it.known.get(&file))
            && known.origin == origin
            && known.includes.iter().all(|it| Stamp::of(&it.0) == it.1)
        {
            return (known.clone(), None);
        }
        let mut text = match tyfam_source::text(bytes.into_owned(), file) {
            Ok(text) => self.preprocess(Source::new(path.to_owned(), text), file, home),
            Err(error) => Text::refused(path, String::new(), *error),
        };
        if !text.diagnostics.is_empty() {
            return (text.into(), None);
        }
        // What a program made may have changed while its input has not, so the output is compared.
        if let Some(known) = self.earlier.and_then(|it| it.known.get(&file))
            && (text.is_generated && known.header.is_some())
            && (&known.source, &known.settings, &known.output)
                == (&text.source, &text.settings, &text.output)
        {
            return (known.clone(), None);
        }
        let tree = text.parse(mode);
        text.header = Some(header(&tree, file, &text.settings));
        text.origin = if text.is_generated { None } else { origin };
        (text.into(), Some(tree))
    }

    fn preprocess(&self, source: Source, file: FileId, home: &Home) -> Text {
        let (homes, suffix) = (self.homes, suffix(&source.path));
        let prepare =
            |source, settings| Text::of(prepare(source, file, settings, &Macros(homes, home)));
        let (generated, original) = if SUFFIXES.contains(&&*suffix) {
            (Generator { homes, home, file, source: &source }.by_suffix(), Arc::new(source))
        } else if suffix == "hsig" {
            let message = "Backpack's signatures are not supported";
            let why =
                Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, Span::new(file, 0, 0), message);
            return Text::refused(&source.path, source.text, why);
        } else {
            let (text, option) = prepare(source, &home.settings);
            let Some(option) = option else { return text };
            (
                Generator { homes, home, file, source: &text.source }
                    .by_option(&text.settings, option),
                text.source,
            )
        };
        match generated {
            Ok(Generated { source, output, headers }) => {
                let (mut text, option) = prepare(source, &home.settings);
                let message = "a custom preprocessor after another preprocessor is not supported";
                text.diagnostics
                    .extend(option.map(|it| {
                        Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, it, message)
                    }));
                text.includes.extend(headers.into_iter().map(stamped));
                Text { output, is_generated: true, ..text }
            }
            Err(why) => {
                Text { source: original, ..Text::refused(Path::new(""), String::new(), *why) }
            }
        }
    }
}
