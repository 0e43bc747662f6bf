//! From a module's text to what is parsed.

use std::path::PathBuf;

use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_syntax::{Extension, header_flags};

use crate::cpp::{self, Fault, Packages};
use crate::literate::unliterate;
use crate::settings::Settings;
use crate::sources::Source;
use crate::{codes, read, words};

/// Whether a file's text can be parsed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Readiness {
    /// It can.
    Ready,
    /// A diagnostic says why not.
    Failed,
    /// The option at this place asks for a custom preprocessor.
    NeedsProgram(Span),
}

/// A module's text, as far as it could be preprocessed.
#[derive(Debug)]
#[non_exhaustive]
pub struct Prepared {
    /// The text.
    pub source: Source,
    /// The settings after the module's own options. The extensions are still those before them.
    pub settings: Settings,
    /// The headers that it included.
    pub includes: Vec<PathBuf>,
    /// What is wrong.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether it can be parsed.
    pub readiness: Readiness,
}

/// A whole line of `text`, counted from 0.
fn line_span(file: FileId, text: &str, line: usize) -> Span {
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let length = text[start..].lines().next().map_or(0, str::len);
    Span::new(file, start as u32, (start + length) as u32)
}

/// `settings` after the pragmas at the top of `text`.
fn with_header(settings: &Settings, text: &str, file: FileId) -> (Settings, Vec<Diagnostic>) {
    let mut settings = settings.clone();
    let mut faults = Vec::new();
    let mut done = 0;
    for flag in header_flags(text) {
        let start = flag.range.start as usize;
        if start < done {
            continue;
        } else if !flag.is_argument && !text[start..].starts_with(['-', '"']) {
            let _ = settings.switch(flag.text);
            continue;
        }
        done = text[start..].find("#-}").map_or(text.len(), |length| start + length);
        let span = Span::new(file, flag.range.start, done as u32);
        faults.extend(settings.follow(&words::options(&text[start..done], span)));
    }
    // The parser reports these.
    faults.retain(|it| it.code != codes::UNKNOWN_EXTENSION);
    (settings, faults)
}

/// Removes the prose from a literate module, runs CPP if that is on, and reads the module's options.
pub fn prepare(
    source: Source,
    file: FileId,
    settings: &Settings,
    packages: &dyn Packages,
) -> Prepared {
    let mut prepared = Prepared {
        source,
        settings: settings.clone(),
        includes: Vec::new(),
        diagnostics: Vec::new(),
        readiness: Readiness::Ready,
    };
    prepared.readiness = match prepared.preprocess(file, settings, packages) {
        Ok(Some(option)) => Readiness::NeedsProgram(option),
        Ok(None) if prepared.diagnostics.is_empty() => Readiness::Ready,
        Ok(None) => Readiness::Failed,
        Err(fault) => {
            prepared.diagnostics = vec![*fault];
            Readiness::Failed
        }
    };
    prepared.settings.extensions = settings.extensions;
    prepared
}

impl Prepared {
    /// Returns the option that asks for a program, if one does.
    fn preprocess(
        &mut self,
        file: FileId,
        settings: &Settings,
        packages: &dyn Packages,
    ) -> Result<Option<Span>, Box<Diagnostic>> {
        let source = &mut self.source;
        if matches!(&*read::suffix(&source.path), "lhs" | "lhs-boot") && !source.is_preprocessed {
            if settings.custom_unlit.is_some() {
                return Ok(settings.custom_unlit);
            }
            let code = unliterate(&source.text)
                .map_err(|(line, problem)| problem.at(line_span(file, &source.text, line)))?;
            let mut lines = (1..).zip(source.text.lines().zip(code.lines()));
            let first =
                lines.find(|(_, (_, code))| !code.trim().is_empty() && !code.starts_with('#'));
            source.first_code = first.map(|(number, (written, code))| (number, written != code));
            source.text = code;
        }
        (self.settings, self.diagnostics) = with_header(settings, &source.text, file);
        if source.is_preprocessed {
            return Ok(None);
        }
        if self.settings.extensions.has(Extension::CPP) || read::suffix(&source.path) == "cpphs" {
            if self.settings.custom_cpp.is_some() {
                return Ok(self.settings.custom_cpp);
            }
            let output = cpp::preprocess(source, &self.settings, packages, &mut self.includes)
                .map_err(|fault| cpp_diagnostic(file, &source.text, fault))?;
            source.replace(output.text, output.original_lines);
            source.included_lines = output.included_lines;
            // A conditional may have removed an option.
            (self.settings, self.diagnostics) = with_header(settings, &source.text, file);
        }
        Ok(self.settings.filter)
    }
}

fn cpp_diagnostic(file: FileId, text: &str, (line, fault): (usize, Fault)) -> Diagnostic {
    fault.at(line_span(file, text, line))
}

#[cfg(test)]
mod tests {
    use tyfam_diagnostics::Edit;

    use super::*;
    use crate::NoPackages;

    fn prepared(name: &str, text: &str) -> Prepared {
        prepare(Source::new(name.into(), text.into()), FileId(0), &Settings::default(), &NoPackages)
    }

    #[test]
    fn an_option_that_cpp_removes_does_not_count() {
        let text = "{-# LANGUAGE CPP #-}\n#if 0\n{-# OPTIONS_GHC -F -fbogus #-}\n#endif\n";
        assert_eq!(prepared("M.hs", text).readiness, Readiness::Ready);
        let kept = prepared("M.hs", &text.replace('0', "1"));
        assert!(
            matches!(kept.readiness, Readiness::NeedsProgram(_)) && kept.diagnostics.len() == 1
        );
    }

    #[test]
    fn an_edit_goes_where_the_file_can_take_it() {
        let fitted = |name, text, at, new: &str| {
            let source = prepared(name, text).source;
            let mut edit = Edit::replace(Span::new(FileId(0), at, at), new);
            source.fit(&mut edit).then(|| (source.position(edit.span.start).line, edit.text))
        };
        assert_eq!(fitted("M.hs", "#!runghc\nx = 1\n", 0, "{-#"), Some((2, "{-#".into())));
        assert_eq!(fitted("M.lhs", "Prose.\n\n> x = 1\n", 0, "{-#"), Some((3, "> {-#".into())));
        let text = "{-# LANGUAGE CPP #-}\n#define A 1\nx = A\ny = 2\n";
        assert_eq!([23, 29].map(|at| fitted("M.hs", text, at, "z")), [None, Some((4, "z".into()))]);
    }

    #[test]
    fn a_block_of_code_may_have_a_remark_after_its_markers() {
        let text = "  \\begin{code} % hidden\nx = 1\n\\end{code} % done\n";
        assert_eq!(prepared("M.lhs", text).source.text, "\nx = 1\n\n");
        assert_eq!(prepared("M.lhs", "Only prose.\n").readiness, Readiness::Failed);
    }
}
