//! From a file to its syntax tree: reading, decoding and preprocessing.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_syntax::{Extension, Mode, Parse, header_flags, parse};

use crate::cpp::{self, Fault, Macros};
use crate::discover::Settings;
use crate::sources::Source;
use crate::{Input, Report, codes, decode::decode, installed, literate::unliterate};

/// The most bytes that a file may have.
pub const MAX_FILE_SIZE: usize = 16 << 20;

/// Reads at most one byte more than a file may have.
pub(crate) fn bytes(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let limit = MAX_FILE_SIZE as u64 + 1;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(limit) as usize + 1);
    file.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A file's suffix in lower case, since some systems and programs change it.
pub(crate) fn suffix(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

pub(crate) fn failure(path: &Path, error: &io::Error) -> String {
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
    format!("cannot read {}: {reason}", path.display())
}

/// A whole line of `text`, counted from 0.
fn line_span(file: FileId, text: &str, line: usize) -> Span {
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let length = text[start..].lines().next().map_or(0, str::len);
    Span::new(file, start as u32, (start + length) as u32)
}

/// The text of an input, which is empty if it comes with an error.
fn text(input: &Input, file: FileId) -> Result<(Source, Option<Diagnostic>), String> {
    let (path, bytes) = match input {
        Input::Path(path) => (path, bytes(path).map_err(|error| failure(path, &error))?),
        Input::Bytes { name, bytes } => (name, bytes.clone()),
    };
    let start = Span::new(file, 0, 0);
    let decoded = if bytes.len() > MAX_FILE_SIZE {
        let message = format!("this file is larger than {} MiB", MAX_FILE_SIZE >> 20);
        Err(Diagnostic::error(codes::FILE_SIZE_LIMIT, start, message)
            .with_hint("this limit is fixed; split the file"))
    } else {
        decode(bytes).map_err(|why| {
            Diagnostic::error(codes::ENCODING, start, why).with_hint("save it as UTF-8")
        })
    };
    Ok(match decoded {
        Ok(text) => (Source::new(path.clone(), text), None),
        Err(error) => (Source::new(path.clone(), String::new()), Some(error)),
    })
}

/// Adds a file that is not Haskell to the report's sources, or reports why it cannot be read.
pub(crate) fn plain(input: &Input, report: &mut Report) -> Option<FileId> {
    let next = FileId(report.sources.len() as u32);
    let (source, error) =
        text(input, next).map_err(|failure| report.failures.push(failure)).ok()?;
    let file = report.sources.add(source);
    error.map(|error| report.diagnostics.push(error)).is_none().then_some(file)
}

/// Reads Haskell. The outer error is for a file that cannot be read at all.
pub(crate) fn module(
    input: &Input,
    file: FileId,
    mode: Mode,
    settings: &Settings,
) -> Result<(Source, Result<Parse, Box<Diagnostic>>), String> {
    let (mut source, error) = text(input, file)?;
    let preprocessed =
        error.map(Box::new).map_or_else(|| preprocess(&mut source, file, settings), Err);
    let parse = preprocessed.map(|()| parse(&source.text, mode, settings.extensions));
    Ok((source, parse))
}

fn preprocess(
    source: &mut Source,
    file: FileId,
    settings: &Settings,
) -> Result<(), Box<Diagnostic>> {
    let suffix = suffix(&source.path);
    let unsupported = |span, message| {
        Box::new(Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message))
    };
    match suffix.as_str() {
        "lhs" => {
            let fault = |(line, message)| {
                Diagnostic::error(codes::LITERATE, line_span(file, &source.text, line), message)
            };
            source.text = unliterate(&source.text).map_err(fault)?;
        }
        "hsc" | "chs" | "x" | "y" | "hs-boot" | "hsig" => {
            return Err(unsupported(
                Span::new(file, 0, 0),
                format!("`.{suffix}` files are not supported"),
            ));
        }
        _ => {}
    }
    let flags = header_flags(&source.text);
    if let Some(flag) = flags.iter().find(|flag| {
        flag.text == "-F" || flag.text.starts_with("-fplugin=") || flag.text == "-fplugin"
    }) {
        let span = Span::new(file, flag.range.start, flag.range.end);
        return Err(unsupported(
            span,
            "custom preprocessors and plugins are not supported".to_owned(),
        ));
    }
    let switches = flags.iter().filter_map(|flag| flag.extension());
    let extensions =
        switches.fold(settings.extensions, |all, flag| all.with_flag(flag).unwrap_or(all));
    if extensions.has(Extension::CPP) {
        let own = flags.iter().map(|flag| flag.text);
        let output = run_cpp(source, settings, own)
            .map_err(|fault| cpp_diagnostic(file, &source.text, fault))?;
        (source.text, source.original_lines) = (output.text, output.original_lines);
    }
    Ok(())
}

fn run_cpp<'a>(
    source: &Source,
    settings: &'a Settings,
    own_options: impl Iterator<Item = &'a str>,
) -> Result<cpp::Output, (usize, Fault)> {
    let mut macros = Macros::predefined();
    match &settings.packages {
        Some(listed) => listed.iter().for_each(|it| macros.define_package(&it.0, &it.1)),
        None => installed::packages().for_each(|it| macros.define_package(it.0, it.1)),
    }
    for option in settings.preprocessor_options.iter().map(String::as_str).chain(own_options) {
        macros.apply_option(option).map_err(|fault| (0, fault))?;
    }
    cpp::preprocess(&source.text, &source.path, macros, &settings.include_path)
}

fn cpp_diagnostic(file: FileId, text: &str, (line, fault): (usize, Fault)) -> Diagnostic {
    let span = line_span(file, text, line);
    match fault {
        Fault::Invalid(message) => Diagnostic::error(codes::PREPROCESSOR, span, message),
        Fault::Limit(message) => Diagnostic::error(codes::PREPROCESSOR_LIMIT, span, message)
            .with_hint("this limit is fixed"),
        Fault::Unsupported(message) => {
            Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message)
        }
    }
}
