//! From a file to its syntax tree: reading, decoding and preprocessing.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use tyfam_diagnostics::{Code, Diagnostic, FileId, Span};
use tyfam_syntax::{Mode, Parse, header_flags, parse};

use crate::discover::Settings;
use crate::sources::Source;
use crate::{Input, Report, codes, decode::decode, literate::unliterate};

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

pub(crate) fn failure(path: &Path, error: &io::Error) -> String {
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
    format!("cannot read {}: {reason}", path.display())
}

/// An error about a whole line of `text`, counted from 0.
pub(crate) fn line_error(
    code: Code,
    file: FileId,
    text: &str,
    line: usize,
    message: impl Into<String>,
) -> Diagnostic {
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let length = text[start..].lines().next().map_or(0, str::len);
    Diagnostic::error(code, Span::new(file, start as u32, (start + length) as u32), message)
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
) -> Result<(Source, Result<Parse, Diagnostic>), String> {
    let (mut source, error) = text(input, file)?;
    let preprocessed = error.map_or_else(|| preprocess(&mut source, file, settings), Err);
    let parse = preprocessed.map(|()| parse(&source.text, mode, settings.extensions));
    Ok((source, parse))
}

fn preprocess(source: &mut Source, file: FileId, settings: &Settings) -> Result<(), Diagnostic> {
    let suffix = source.path.extension().and_then(|it| it.to_str()).unwrap_or("");
    let unsupported =
        |span, message| Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message);
    match suffix {
        "lhs" => {
            let fault =
                |(line, message)| line_error(codes::LITERATE, file, &source.text, line, message);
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
    let _ = settings;
    Ok(())
}
