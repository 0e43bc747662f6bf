//! From a file to the text that is parsed.

use std::borrow::Cow;
use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_engine::Reading;
use tyfam_project::{Dependency, Library, real_path};
use tyfam_source::{Prepared, Readiness, Source, failure, prepare, read_bytes, suffix};

use crate::codes;
use crate::external::{Generated, Generator, SUFFIXES};
use crate::options::Input;
use crate::plan::{Home, Homes, Macros, Questions};

/// The unsaved contents of files, by their real paths.
#[derive(Debug, Default)]
pub(crate) struct Buffers(pub(crate) FxHashMap<PathBuf, String>);

impl Buffers {
    /// A file's contents, saved or not.
    pub(crate) fn bytes<'a>(&'a self, input: &'a Input) -> Result<Cow<'a, [u8]>, String> {
        let path = match input {
            Input::Bytes { bytes, .. } => return Ok(bytes.into()),
            Input::Path(path) => path,
        };
        // Resolving a path costs as much as reading the file.
        let has_namesake = || self.0.keys().any(|open| open.file_name() == path.file_name());
        let may_be_open = !self.0.is_empty() && (has_namesake() || path.is_symlink());
        if may_be_open && let Some(buffer) = self.0.get(&real_path(path)) {
            return Ok(buffer.as_bytes().into());
        }
        read_bytes(path).map(Cow::from).map_err(|error| failure(path, &error))
    }
}

/// Reads one file.
pub(crate) struct Reader<'a> {
    pub(crate) homes: &'a Homes,
    pub(crate) home: &'a Home,
    pub(crate) file: FileId,
    /// What preprocessing has asked for, whether or not it is there.
    pub(crate) questions: RefCell<Questions>,
    /// The file that GHC would compile, if that is not the original.
    pub(crate) output: Option<PathBuf>,
}

impl Reader<'_> {
    pub(crate) fn read(&mut self, input: &Input, buffers: &Buffers) -> Reading {
        let path = input.path();
        let bytes = match buffers.bytes(input) {
            Ok(bytes) => bytes.into_owned(),
            Err(why) => return Reading::failed(path, why),
        };
        match tyfam_source::text(bytes, self.file) {
            Ok(text) => self.preprocess(Source::new(path.to_owned(), text)),
            Err(error) => {
                Reading::refused(Source::new(path.to_owned(), String::new()).into(), *error)
            }
        }
    }

    fn prepare(&self, source: Source) -> Prepared {
        let macros =
            Macros { homes: self.homes, home: self.home, questions: Some(&self.questions) };
        let mut prepared = prepare(source, self.file, &self.home.settings, &macros);
        let absences = self.absences(&prepared);
        if !absences.is_empty() {
            prepared.diagnostics = absences;
        }
        prepared
    }

    /// The dependencies that are not installed, and that CPP asked about or that may have a missing header.
    fn absences(&self, prepared: &Prepared) -> Vec<Diagnostic> {
        let Questions { headers, absent } = &*self.questions.borrow();
        let lacks_header = prepared.readiness == Readiness::Failed
            && headers.last().is_some_and(|it| !it.is_file());
        let Some((site, component)) = self.home.site().zip(self.home.component()) else {
            return Vec::new();
        };
        if absent.is_empty() && !lacks_header {
            return Vec::new();
        }
        let is_cause = |it: &&Dependency| {
            it.library == Library::Absent && (absent.is_empty() || absent.contains(&it.package))
        };
        let mut causes = Vec::from_iter(
            component.dependencies.iter().filter(is_cause).map(|it| Home::absence(site, it)),
        );
        // Nothing shows that the header is theirs, so what CPP said stands too.
        if absent.is_empty() {
            causes.extend_from_slice(&prepared.diagnostics);
        }
        causes
    }

    fn generator<'a>(&'a self, source: &'a Source) -> Generator<'a> {
        Generator { homes: self.homes, home: self.home, file: self.file, source }
    }

    fn preprocess(&mut self, source: Source) -> Reading {
        let suffix = suffix(&source.path);
        if suffix == "hsig" {
            let message = "Backpack's signatures are not supported";
            let start = Span::new(self.file, 0, 0);
            let why = Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, start, message);
            return Reading::refused(source.into(), why);
        }
        if SUFFIXES.contains(&&*suffix) {
            let generator = self.generator(&source);
            let headers = generator.headers();
            let generated = generator.by_suffix(&headers);
            self.questions.get_mut().headers.extend(headers);
            return self.prepare_generated(generated, source);
        }
        let prepared = self.prepare(source);
        let Readiness::NeedsProgram(option) = prepared.readiness else { return prepared.into() };
        let generated = self.generator(&prepared.source).by_option(&prepared.settings, option);
        self.prepare_generated(generated, prepared.source)
    }

    /// Goes on with what a program made of `original`.
    fn prepare_generated(
        &mut self,
        generated: Result<Generated, Box<Diagnostic>>,
        original: Source,
    ) -> Reading {
        let Generated { source, output } = match generated {
            Ok(generated) => generated,
            Err(why) => return Reading::refused(Arc::new(original), *why),
        };
        self.output = output;
        let mut prepared = self.prepare(source);
        if let Readiness::NeedsProgram(option) = prepared.readiness {
            let message = "a custom preprocessor after another preprocessor is not supported";
            prepared.diagnostics.push(Diagnostic::unsupported(
                codes::UNSUPPORTED_FEATURE,
                option,
                message,
            ));
        }
        prepared.into()
    }
}
