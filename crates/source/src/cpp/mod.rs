//! The C preprocessor in its traditional mode, as GHC runs it.
//!
//! Each line of the input gives one line of output, so errors keep their lines. Only the code that
//! an include brings adds lines, and those count as the line of the `#include`.

mod condition;
mod fault;
mod lines;
mod macros;
mod packages;
mod platform;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use fault::Fault;
use lines::Lines;
use macros::Macros;
pub use packages::{NoPackages, Packages};

use crate::decode::decode;
use crate::read::{self, MAX_FILE_SIZE};
use crate::settings::Settings;
use crate::sources::{IncludedLine, Source};

const MAX_INCLUDE_DEPTH: usize = 50;

#[derive(Default)]
pub(crate) struct Output {
    pub(crate) text: String,
    /// For each line, the line of the input that it came from, counted from 1.
    pub(crate) original_lines: Vec<u32>,
    pub(crate) included_lines: Vec<IncludedLine>,
}

/// One `#if` that is open.
struct Conditional {
    line: usize,
    is_active: bool,
    /// Whether a branch has been taken, or none can be.
    is_settled: bool,
    has_else: bool,
}

struct Preprocessor<'a> {
    macros: Macros<'a>,
    packages: &'a dyn Packages,
    include_folders: Vec<PathBuf>,
    includes: &'a mut Vec<PathBuf>,
    /// The real paths of the headers that have said `#pragma once`.
    once: Vec<PathBuf>,
    output: Output,
    /// The line of the outermost file that is being read, counted from 0.
    line: usize,
    depth: usize,
}

/// Preprocesses a file, and adds its headers to `includes`. A fault comes with its line, counted
/// from 0.
pub(crate) fn preprocess(
    source: &Source,
    settings: &Settings,
    packages: &dyn Packages,
    includes: &mut Vec<PathBuf>,
) -> Result<Output, (usize, Fault)> {
    let mut cpp = Preprocessor {
        macros: Macros::predefined(settings.release(), packages),
        packages,
        include_folders: settings.include_folders.clone(),
        includes,
        once: Vec::new(),
        output: Output { text: String::with_capacity(source.text.len() + 1), ..Output::default() },
        line: 0,
        depth: 0,
    };
    let result =
        cpp.start(&source.path, settings).and_then(|()| cpp.file(&source.text, &source.path));
    result.map_err(|fault| (cpp.line, fault))?;
    Ok(cpp.output)
}

/// The name and the rest of a directive. Any other line that starts with `#` is left alone.
fn directive(line: &str) -> Option<(&str, &str)> {
    const NAMES: [&str; 13] = [
        "define", "elif", "else", "endif", "error", "if", "ifdef", "ifndef", "include", "line",
        "pragma", "undef", "warning",
    ];
    let (name, rest) = macros::split_word(line.strip_prefix('#')?.trim_start());
    (NAMES.contains(&name) || line.trim_end() == "#").then_some((name, rest.trim()))
}

impl Preprocessor<'_> {
    /// Follows the options. What they include comes after all that they define.
    fn start(&mut self, path: &Path, settings: &Settings) -> Result<(), Fault> {
        let name = path.to_string_lossy().replace(['\\', '"', '\n'], "/");
        self.macros.define(&format!("__FILE__ \"{name}\""))?;
        let mut options = settings.cpp_options.iter();
        let mut headers = Vec::new();
        while let Some(option) = options.next() {
            let mut option = option.clone();
            if matches!(&*option, "-D" | "-U" | "-I" | "-include") {
                option.extend(options.next().cloned());
            }
            headers.extend(option.strip_prefix("-include").map(|it| format!("\"{it}\"")));
            self.include_folders
                .extend(option.strip_prefix("-I").map(|it| settings.folder.join(it)));
            self.macros.apply_option(&option)?;
        }
        headers.iter().try_for_each(|it| self.include(it, &settings.folder.join("options")))
    }

    fn file(&mut self, text: &str, path: &Path) -> Result<(), Fault> {
        let mut lines = Lines::new(text);
        let mut open: Vec<Conditional> = Vec::new();
        let mut header = None;
        loop {
            let number = lines.read();
            if self.depth == 0 {
                self.line = number;
            }
            let Some(line) = lines.next()? else { break };
            self.macros.spend(1)?;
            self.macros.line = number + 1;
            let is_active = open.last().is_none_or(|it| it.is_active);
            match directive(&line) {
                Some((name @ ("if" | "ifdef" | "ifndef" | "elif" | "else" | "endif"), rest)) => {
                    self.conditional(name, rest, &mut open)?;
                }
                Some((name, rest)) if is_active => self.command(name, rest, path)?,
                None if is_active => {
                    let expanded = match self.macros.is_plain(&line) {
                        true => line,
                        false => self.macros.expand_line(line.into_owned(), &mut lines)?.into(),
                    };
                    if self.depth == 0 {
                        self.emit(&expanded, self.line)?;
                    } else if !expanded.trim().is_empty() {
                        self.output.included_lines.push(IncludedLine {
                            index: self.output.original_lines.len(),
                            header: Arc::clone(header.get_or_insert_with(|| path.into())),
                            line: number as u32 + 1,
                        });
                        self.emit(&expanded, self.line)?;
                    }
                }
                _ => {}
            }
            let done = self.output.original_lines.last().map_or(0, |&it| it as usize);
            for blank in done..if self.depth == 0 { lines.read() } else { 0 } {
                self.emit("", blank)?;
            }
        }
        open.last().map_or(Ok(()), |unclosed| {
            self.line = unclosed.line;
            Err(Fault::NoEndif)
        })
    }

    fn emit(&mut self, text: &str, line: usize) -> Result<(), Fault> {
        if !text.is_empty() {
            self.output.text.push_str(text);
        }
        self.output.text.push('\n');
        self.output.original_lines.push(line as u32 + 1);
        if self.output.text.len() > MAX_FILE_SIZE {
            return Err(Fault::LargeOutput);
        }
        Ok(())
    }

    fn conditional(
        &mut self,
        name: &str,
        rest: &str,
        open: &mut Vec<Conditional>,
    ) -> Result<(), Fault> {
        if name.starts_with("if") {
            let is_settled = open.last().is_some_and(|outer| !outer.is_active);
            open.push(Conditional {
                line: self.line,
                is_active: false,
                is_settled,
                has_else: false,
            });
        }
        let current = open.last_mut().ok_or_else(|| Fault::NoIf(name.to_string()))?;
        if name == "endif" {
            open.pop();
            return Ok(());
        }
        if std::mem::replace(&mut current.has_else, name == "else") {
            return Err(Fault::AfterElse(name.to_string()));
        }
        current.is_active = !current.is_settled
            && match name {
                "ifdef" | "ifndef" => {
                    self.macros.is_defined(macros::split_word(rest).0) == (name == "ifdef")
                }
                "else" => true,
                _ => condition::holds(&self.macros.expand_condition(rest)?)?,
            };
        current.is_settled |= current.is_active;
        Ok(())
    }

    fn command(&mut self, name: &str, rest: &str, path: &Path) -> Result<(), Fault> {
        match name {
            "define" => self.macros.define(rest)?,
            "undef" => self.macros.undefine(macros::split_word(rest).0),
            "error" => return Err(Fault::ErrorDirective(rest.to_string())),
            "include" if rest.starts_with(['"', '<']) => self.include(rest, path)?,
            "include" => {
                let computed = self.macros.expand_line(rest.to_owned(), &mut Lines::new(""))?;
                self.include(computed.trim(), path)?
            }
            "pragma" if rest == "once" => self.once.extend([identity(path)]),
            _ => {}
        }
        Ok(())
    }

    fn include(&mut self, argument: &str, from: &Path) -> Result<(), Fault> {
        let name = argument.strip_prefix(['"', '<']).and_then(|rest| rest.split_once(['"', '>']));
        let (name, _) = name.ok_or(Fault::NoFileName)?;
        let own =
            from.parent().into_iter().chain(self.include_folders.iter().map(PathBuf::as_path));
        let look_in = |folder: &Path| {
            let path = folder.join(name);
            self.packages.header(&path).map(|contents| (path, contents))
        };
        let installed = || self.packages.include_folders().iter().find_map(|it| look_in(it));
        let Some((path, contents)) = own.into_iter().find_map(look_in).or_else(installed) else {
            if platform::HEADERS.contains(&name) {
                return platform::machine().try_for_each(|it| self.macros.define(&it));
            }
            return Err(Fault::NoHeader(name.to_string()));
        };
        if !self.once.is_empty() && self.once.contains(&identity(&path)) {
            return Ok(());
        } else if !self.includes.contains(&path) {
            self.includes.push(path.clone());
        }
        if self.depth >= MAX_INCLUDE_DEPTH {
            return Err(Fault::DeepIncludes);
        }
        let bytes = contents.map_err(|error| Fault::Unreadable(read::failure(&path, &error)))?;
        // Opening a file costs about as much as expanding this many bytes.
        self.macros.spend(bytes.len() + 4096)?;
        self.depth += 1;
        let result = self.file(&decode(bytes).map_err(Fault::Undecodable)?, &path);
        self.depth -= 1;
        match result {
            Err(fault) if self.depth == 0 => Err(Fault::InHeader(name.to_string(), fault.into())),
            other => other,
        }
    }
}

/// The same for every way to name one header.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(text: &str) -> Result<String, (usize, Fault)> {
        let source = Source::new("Test.hs".into(), text.into());
        preprocess(&source, &Settings::default(), &Base, &mut Vec::new()).map(|output| output.text)
    }

    struct Base;

    impl Packages for Base {
        fn version(&self, package: &str) -> Option<String> {
            (package == "base").then(|| "4.18.2.1".to_owned())
        }
    }

    #[test]
    fn an_include_may_be_computed_and_may_ask_to_be_read_once() {
        let folder = tempfile::tempdir().unwrap();
        let header = folder.path().join("x.h");
        std::fs::write(&header, "#pragma once\nonly\n").unwrap();
        let text = format!("#define H \"{}\"\n#include H\n#include H\n", header.display());
        assert_eq!(run(&text).unwrap().trim(), "only");
    }

    #[test]
    fn lines_stay_where_they_were() {
        let text = "#define TWICE(x) \\\n (x + x)\na = TWICE(\n 1)\n/* gone\n */\nb = 2\n";
        assert_eq!(run(text).unwrap(), "\n\na = (  1 +   1)\n\n\n\nb = 2\n");
    }

    #[test]
    fn conditions_see_the_versions() {
        let text = "#if __GLASGOW_HASKELL__ < 906\na\n#elif MIN_VERSION_base(4,19,0)\nb\n\
                    #elif defined(VERSION_base) && MIN_VERSION_base(4,18,1) && !defined X\nc\n#else\nd\n#endif\n";
        assert_eq!(run(text).unwrap().trim(), "c");
    }

    #[test]
    fn an_empty_comment_pastes_and_quotes_take_arguments() {
        let text = "#define GET(f) get/**/f = \"f\"\nGET(Name) -- \"GET(x)\"\n";
        assert_eq!(run(text).unwrap().trim(), "getName = \"Name\" -- \"GET(x)\"");
    }

    #[test]
    fn a_macro_is_not_expanded_within_itself_but_is_within_its_arguments() {
        assert_eq!(
            run("#define A A B\n#define B A\n#define F(x) [x]\nA F(F(1))\n").unwrap().trim(),
            "A A [[1]]"
        );
    }

    #[test]
    fn a_file_can_ask_where_it_is_and_on_what_machine() {
        let text =
            "#include <MachDeps.h>\n#\n#if 'a' == 97\n__FILE__ __LINE__ SIZEOF_HSFLOAT\n#endif\n";
        assert_eq!(run(text).unwrap().trim(), "\"Test.hs\" 4 4");
    }

    #[test]
    fn doubling_macros_meet_a_limit() {
        let doubling: String = (0..60).map(|n| format!("#define M{} M{n} M{n}\n", n + 1)).collect();
        assert!(matches!(run(&(doubling + "M60\n")), Err((60, Fault::LargeExpansion))));
    }

    #[test]
    fn faults_are_located() {
        assert!(matches!(run("a\n#if 1\nb\n"), Err((1, Fault::NoEndif))));
        assert!(matches!(run("a\n#if 1 / 0\n#endif\n"), Err((1, Fault::DivisionByZero))));
        assert!(matches!(
            run("#if MIN_VERSION_lens(5,0,0)\n#endif\n"),
            Err((0, Fault::UnknownPackage(_)))
        ));
    }
}
