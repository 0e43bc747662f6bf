//! The options of GHC that change a verdict.

use std::hash::Hash;
use std::path::PathBuf;

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_release::{Release, WarningFlags};
use tyfam_syntax::Extensions;

use crate::problem::Problem;
use crate::words::Word;

/// Options whose argument may be the next word.
const WITH_ARGUMENT: &str = "-main-is -fplugin -fplugin-opt -fplugin-library -package -package-id \
    -package-db -package-env -hide-package -ignore-package -plugin-package -plugin-package-id -trust \
    -distrust -this-unit-id -package-name -with-rtsopts -framework -framework-path -o -odir -ohi \
    -osuf -hisuf -hidir -hiedir -hiesuf -hpcdir -stubdir -tmpdir -dumpdir -outputdir -dynload -x \
    -ddump-file-prefix -haddock-opts -#include -fcontext-stack -freduction-depth";

/// Options that run on into their arguments.
const PREFIXES: [&str; 14] = [
    "-D",
    "-U",
    "-I",
    "-i",
    "-l",
    "-L",
    "-H",
    "-W",
    "-opt",
    "-pgm",
    "-fwarn-",
    "-fno-warn-",
    "-#include",
    "-with-rtsopts",
];

/// Options that change which modules an import can mean.
const PACKAGE_OPTIONS: [&str; 7] = [
    "-package",
    "-package-id",
    "-package-db",
    "-package-env",
    "-hide-package",
    "-ignore-package",
    "-fpackage-trust",
];

/// Which errors are only warnings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Deferral {
    /// Constraints that cannot be solved.
    pub type_errors: bool,
    /// Holes.
    pub holes: bool,
    /// Variables that are not in scope.
    pub unbound_variables: bool,
}

/// How a module is read. Its package sets these, then the command line, then its own pragmas.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The extensions before the module's own.
    pub extensions: Extensions,
    /// What relative paths in options start from.
    pub folder: PathBuf,
    /// The options for CPP, such as `-DNAME=body`, in order.
    pub cpp_options: Vec<String>,
    /// Where headers are looked for, before those of installed packages.
    pub include_folders: Vec<PathBuf>,
    /// Where `-i` says that imports are looked for.
    pub import_folders: Vec<PathBuf>,
    /// What `-fdefer-…` says.
    pub deferral: Deferral,
    /// What `-W…` says.
    #[doc(hidden)]
    pub warnings: WarningFlags,
    /// The argument of `-main-is`.
    pub main_is: Option<String>,
    /// Whether `-no-hs-main` is given.
    has_foreign_main: bool,
    /// The option that asks for a plugin.
    pub plugin: Option<Span>,
    /// The arguments of `-pgmF` and of each `-optF`.
    filter_program: Option<String>,
    filter_options: Vec<String>,
    /// The options that ask for a custom preprocessor, a custom CPP and a custom unlit.
    pub(crate) filter: Option<Span>,
    pub(crate) custom_cpp: Option<Span>,
    pub(crate) custom_unlit: Option<Span>,
}

fn is_known(release: Release, option: &str) -> bool {
    let name = option.split('=').next().unwrap_or(option);
    let positive = name.replacen("-fno-", "-f", 1).replacen("-dno-", "-d", 1);
    let numberless = positive.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    PREFIXES.iter().any(|it| option.starts_with(it))
        || release.options().any(|it| it == positive || it == numberless)
}

/// The name of an option, and its argument if that is in the same word.
fn split(option: &str) -> (&str, Option<&str>) {
    let length = match option.get(..4) {
        Some("-opt" | "-pgm") if option[4..].starts_with(['P', 'F', 'L']) => 5,
        _ if option.starts_with("-main-is") => "-main-is".len(),
        _ => option.find('=').unwrap_or(option.len()),
    };
    let (name, rest) = option.split_at(length);
    (name, Some(rest.trim_start_matches('=')).filter(|it| !it.is_empty()))
}

fn takes_argument(release: Release, name: &str) -> bool {
    let is_tool = name.starts_with("-opt") || name.starts_with("-pgm") && !name.ends_with("no-pie");
    WITH_ARGUMENT.split(' ').any(|it| it == name)
        || is_tool && release.options().any(|it| it == name)
}

impl Settings {
    /// All that the result of checking a preprocessed text depends on. It has no path or position.
    #[doc(hidden)]
    pub fn meaning(&self) -> impl Hash {
        // A new field must be put on one side or the other.
        let Settings {
            extensions,
            deferral,
            warnings,
            main_is,
            has_foreign_main,
            plugin,
            folder: _,
            cpp_options: _,
            include_folders: _,
            import_folders: _,
            filter_program: _,
            filter_options: _,
            filter: _,
            custom_cpp: _,
            custom_unlit: _,
        } = self;
        (extensions, deferral, warnings, main_is, has_foreign_main, plugin.is_some())
    }

    /// The defaults of a loose file, under this release.
    pub fn of(release: Release) -> Settings {
        let warnings = WarningFlags::of(release);
        Settings { extensions: Extensions::of(release), warnings, ..Settings::default() }
    }

    /// The release of GHC whose language, options and macros these are.
    pub fn release(&self) -> Release {
        self.extensions.release()
    }

    /// Switches an extension, as `PolyKinds` or `NoStarIsType` does, or says that there is none.
    pub fn switch(&mut self, flag: &str) -> Result<(), String> {
        let changed = self.extensions.with_flag(flag);
        let unknown = || Problem::UnknownExtension(flag.to_string()).at(Span::default()).message;
        self.extensions = changed.ok_or_else(unknown)?;
        Ok(())
    }

    /// The program of `-F` and its options, if no other step needs a program.
    pub fn lone_filter(&self) -> Option<(&str, &[String])> {
        let is_alone = self.custom_cpp.is_none() && self.custom_unlit.is_none();
        if is_alone { Some((self.filter_program.as_deref()?, &self.filter_options)) } else { None }
    }

    /// Whether a program must have a module `Main`.
    pub fn has_default_main(&self) -> bool {
        let is_in_main = |it: &String| {
            it == "Main" || it.starts_with("Main.") || !it.starts_with(char::is_uppercase)
        };
        !self.has_foreign_main && self.main_is.as_ref().is_none_or(is_in_main)
    }

    /// Follows options of GHC, and returns what is wrong with them.
    pub fn follow(&mut self, options: &[Word]) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        let mut words = options.iter();
        while let Some(Word { text: option, span }) = words.next() {
            let (name, mut argument) = split(option);
            if argument.is_none() && takes_argument(self.release(), name) {
                argument = words.next().map(|it| it.text.as_str());
            }
            if option == "+RTS" {
                words.find(|it| it.text == "-RTS");
            } else if let Err(fault) = self.option(option, name, argument, *span) {
                faults.push(*fault);
            }
        }
        faults
    }

    fn option(
        &mut self,
        option: &str,
        name: &str,
        argument: Option<&str>,
        span: Span,
    ) -> Result<(), Box<Diagnostic>> {
        let is_on = !name.starts_with("-fno-");
        match name.trim_start_matches("-fno-").trim_start_matches("-f") {
            "defer-type-errors" => {
                self.deferral =
                    Deferral { type_errors: is_on, holes: is_on, unbound_variables: is_on }
            }
            "defer-typed-holes" => self.deferral.holes = is_on,
            "defer-out-of-scope-variables" => self.deferral.unbound_variables = is_on,
            "plugin" | "plugin-library" => self.plugin = Some(span),
            "clear-plugins" => self.plugin = None,
            "-main-is" => self.main_is = argument.map(str::to_owned),
            "-no-hs-main" => self.has_foreign_main = true,
            "-F" => self.filter = Some(span),
            "-pgmF" => self.filter_program = argument.map(str::to_owned),
            "-optF" => self.filter_options.extend(argument.map(str::to_owned)),
            "-pgmP" => self.custom_cpp = Some(span),
            "-pgmL" => self.custom_unlit = Some(span),
            "-optP" => self.cpp_options.extend(argument.map(str::to_owned)),
            _ if self.warnings.follow(option) => {}
            _ if PACKAGE_OPTIONS.contains(&name) => {
                let problem = Problem::UnsupportedOption(name.to_string());
                return Err(problem.at(span).into());
            }
            _ => match option.split_at_checked(2) {
                Some(("-X", flag)) => self
                    .switch(flag)
                    .map_err(|_| Problem::UnknownExtension(flag.to_string()).at(span))?,
                Some(("-D" | "-U" | "-I", _)) => self.cpp_options.push(option.to_owned()),
                Some(("-i", folders)) if name == option && !option.starts_with("-in") => {
                    let folders = folders
                        .split(if cfg!(windows) { ';' } else { ':' })
                        .filter(|it| !it.is_empty());
                    self.import_folders.extend(folders.map(|it| self.folder.join(it)));
                }
                _ if option.starts_with('-')
                    && (self.switch(option).is_ok() || is_known(self.release(), option)) => {}
                _ => {
                    let problem = Problem::UnknownOption(option.to_string());
                    return Err(problem.at(span).into());
                }
            },
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use tyfam_diagnostics::FileId;

    use super::*;

    fn follow(text: &str) -> (Settings, Vec<String>) {
        let mut settings = Settings::default();
        let faults = settings.follow(&crate::words::options(text, Span::new(FileId(0), 0, 999)));
        (settings, faults.into_iter().map(|it| it.message).collect())
    }

    #[test]
    fn an_argument_may_be_in_the_same_word_or_the_next() {
        let (settings, faults) =
            follow("-optP-DA -optP -DB -DC=1 -main-is M.go -pgmF tool -optF -x");
        assert_eq!(
            (settings.cpp_options, faults),
            (vec!["-DA".into(), "-DB".into(), "-DC=1".into()], vec![])
        );
        assert_eq!((settings.main_is.as_deref(), settings.filter), (Some("M.go"), None));
    }

    #[test]
    fn only_what_ghc_refuses_is_refused() {
        let known = "-O2 -Wmade-up -fno-warn-orphans -fno-cse -fmax-worker-args=16 -j4 -H32m \
                     -fsimpl-tick-factor=200 -with-rtsopts -N +RTS -A64m -RTS -optl-static -msse4.2";
        assert_eq!(follow(known).1, [""; 0]);
        assert_eq!(
            follow("-fbogus stray").1,
            ["GHC has no option `-fbogus`", "GHC has no option `stray`"]
        );
    }

    #[test]
    fn deferring_type_errors_defers_the_rest_until_told_otherwise() {
        let deferral = follow("-fdefer-type-errors -fno-defer-typed-holes").0.deferral;
        assert_eq!(deferral, Deferral { type_errors: true, holes: false, unbound_variables: true });
    }
}
