//! Haskell from the files that need a preprocessor: the last build's output, or else a new one.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_packages::{Stamp, find_program};
use tyfam_source::{Packages, Position, Settings, Source, failure, read_bytes, suffix};

use super::arguments::{database_options, unit_options, version_macros, with_path};
use super::process::{absolute, modified, run};
use crate::codes;
use crate::plan::{Home, Homes, Macros};

/// The suffixes of the files that a program makes Haskell of.
pub(crate) const SUFFIXES: [&str; 6] = ["hsc", "x", "y", "ly", "chs", "gc"];

/// How many of a project's headers are followed from one file.
const MAX_HEADERS: usize = 200;

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// What a preprocessor made of a file.
pub(crate) struct Generated {
    pub(crate) source: Source,
    /// The file that GHC would compile, unless that is the original.
    pub(crate) output: Option<PathBuf>,
}

/// One file that needs a preprocessor.
pub(crate) struct Generator<'a> {
    pub(crate) homes: &'a Homes,
    pub(crate) home: &'a Home,
    pub(crate) file: FileId,
    pub(crate) source: &'a Source,
}

impl Generator<'_> {
    fn unsupported(&self, message: String) -> Box<Diagnostic> {
        Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, Span::new(self.file, 0, 0), message)
            .into()
    }

    /// The project's own headers that the file includes, directly or not, whatever its conditions.
    pub(crate) fn headers(&self) -> Vec<PathBuf> {
        let mut headers = Vec::<PathBuf>::new();
        let mut done = 0;
        let mut path = self.source.path.clone();
        let mut text = self.source.text.clone();
        loop {
            let directives = text.lines().filter_map(|it| it.trim_start().strip_prefix('#'));
            let names = directives.filter_map(|it| it.trim_start().strip_prefix("include"));
            for name in names.filter_map(|it| it.split(['"', '<', '>']).nth(1)) {
                let folders = self.home.settings.include_folders.iter().map(|it| it.join(name));
                let found =
                    [path.with_file_name(name)].into_iter().chain(folders).find(|it| it.is_file());
                headers.extend(found.filter(|it| !headers.contains(it)));
            }
            let (Some(next), true) = (headers.get(done), done < MAX_HEADERS) else {
                return headers;
            };
            text = String::from_utf8_lossy(&read_bytes(next).unwrap_or_default()).into_owned();
            path = next.clone();
            done += 1;
        }
    }

    /// What the last build made of the file, if that is newer than all that went into it.
    fn built(&self, headers: &[PathBuf]) -> Option<PathBuf> {
        let (component, path) = (self.home.component()?, &self.source.path);
        let real = tyfam_project::real_path(path);
        let relative = component.relative(&real);
        let folder = component.build_folder.as_ref()?;
        let output =
            relative.map(|it| folder.join(it).with_extension("hs")).find(|it| it.is_file())?;
        let (made, saved) =
            (modified(&output)?, tyfam_source::text(read_bytes(path).ok()?, self.file).ok()?);
        let is_older = |input: &PathBuf| modified(input).is_some_and(|it| it <= made);
        (saved == self.source.text && headers.iter().chain([path]).all(is_older)).then_some(output)
    }

    /// The Haskell of a file with one of the [`SUFFIXES`], which includes `headers`.
    pub(crate) fn by_suffix(&self, headers: &[PathBuf]) -> Result<Generated> {
        let suffix = suffix(&self.source.path);
        let output = match (self.built(headers), &*suffix) {
            (Some(output), _) => output,
            (None, "chs" | "gc") => {
                let fault = self.unsupported(format!(
                    "tyfam cannot run the preprocessor for `.{suffix}` files"
                ));
                return Err(fault
                    .with_hint("build the package, and tyfam uses that build's output")
                    .into());
            }
            (None, "hsc") => self.generate("hsc2hs", headers, || self.hsc2hs_options())?,
            (None, "x") => self.generate("alex", &[], || Ok(vec!["-g".to_owned()]))?,
            (None, _) => self.generate("happy", &[], || Ok(vec!["-agc".to_owned()]))?,
        };
        Ok(Generated { source: self.read(&output, false)?, output: Some(output) })
    }

    fn hsc2hs_options(&self) -> std::result::Result<Vec<String>, String> {
        let macros = Macros { homes: self.homes, home: self.home, questions: None };
        let settings = &self.home.settings;
        let versions = version_macros(self.home, self.homes, |_| true);
        let header = self.homes.toolchains.scratch.file("cabal_macros.h", versions.as_bytes())?;
        let (system, machine) = macros.platform();
        let mut flags = vec![
            format!("-D__GLASGOW_HASKELL__={}", settings.release().cpp_version()),
            with_path("-include", &header),
        ];
        for role in ["HOST", "BUILD"] {
            flags.extend([format!("-D{system}_{role}_OS=1"), format!("-D{machine}_{role}_ARCH=1")]);
        }
        let beside = self.source.path.with_file_name("");
        let folders = [beside]
            .into_iter()
            .chain(settings.include_folders.clone())
            .chain(macros.include_folders());
        flags.extend(folders.map(|it| with_path("-I", &it)));
        flags.extend_from_slice(&settings.cpp_options);
        flags.extend(self.home.component().iter().flat_map(|it| it.cc_options.clone()));
        Ok(flags.iter().map(|it| format!("--cflag={it}")).collect())
    }

    /// The program of this name that the last build used, or one beside GHC, or one on `PATH`.
    fn tool(&self, name: &str) -> Option<PathBuf> {
        let site = self.home.site();
        let built =
            site.and_then(|it| it.build.as_ref()).into_iter().flat_map(|it| it.programs.clone());
        let beside =
            site.and_then(|it| Some(it.toolchain.ghc.as_ref()?.program.with_file_name(name)));
        let is_it =
            |path: &PathBuf| path.file_stem().is_some_and(|it| it == name) && path.is_file();
        built.chain(beside).find(is_it).map(|it| absolute(&it)).or_else(|| find_program(name))
    }

    /// Runs `tool`, unless the cache has what it made of the same inputs.
    fn generate(
        &self,
        tool: &str,
        headers: &[PathBuf],
        options: impl FnOnce() -> std::result::Result<Vec<String>, String>,
    ) -> Result<PathBuf> {
        if !self.homes.options.run_code {
            let fault = self.unsupported(format!(
                "this file needs `{tool}`, and no build has run that on it as it is now"
            ));
            return Err(fault
                .with_hint("build the package, or let tyfam run it with `--run-code`")
                .into());
        }
        let program =
            self.tool(tool).ok_or_else(|| self.unsupported(format!("`{tool}` is not on PATH")))?;
        let attempt = || {
            let (scratch, options) = (&self.homes.toolchains.scratch, options()?);
            let stamps: Vec<_> = headers.iter().chain([&program]).map(|it| Stamp::of(it)).collect();
            // Each version has a folder of its own, so that no other run changes an output that is in use.
            let subject = (absolute(&self.source.path), &self.source.text, &options, stamps);
            let workshop = scratch.workshop("generated", subject)?;
            let folder = &workshop.folder;
            let output = folder.join("Output.hs");
            if output.is_file() {
                return Ok((output, None));
            }
            // The text may be an editor's, or in an encoding that the tool cannot read.
            let input = folder.join(self.source.path.file_name().unwrap_or_default());
            fs::write(&input, &self.source.text).map_err(|it| failure(&input, &it))?;
            let mut command = Command::new(&program);
            command.args(&options).arg("-o").args([&output, &input]);
            self.homes.options.announce(&format!("{tool} {}", self.source.path.display()), 0, 1);
            let said = run(command, self.home, self.homes)?;
            if said.has_succeeded {
                workshop.seal();
            }
            let shown =
                said.text.replace(&*input.to_string_lossy(), &self.source.path.to_string_lossy());
            Ok((output, (!said.has_succeeded).then_some(shown)))
        };
        match attempt().map_err(|why| self.unsupported(why))? {
            (output, None) => Ok(output),
            (_, Some(said)) => Err(self.rejected(tool, &said)),
        }
    }

    /// The error of a program, at the first line of the file that it names.
    fn rejected(&self, tool: &str, said: &str) -> Box<Diagnostic> {
        let name = format!("{}:", self.source.path.file_name().unwrap_or_default().display());
        let numbers =
            said.split(&name).skip(1).map(|it| it.trim_start().split(':').next()?.parse().ok());
        let line = numbers.flatten().next().unwrap_or(1);
        let [start, end] =
            [1, u32::MAX].map(|column| self.source.offset(Position { line, column }));
        let error = Diagnostic::error(
            codes::PREPROCESSOR,
            Span::new(self.file, start, end),
            format!("`{tool}` fails on this file"),
        );
        if said.trim().is_empty() { error } else { error.with_note(said.trim()) }.into()
    }

    fn read(&self, output: &Path, is_preprocessed: bool) -> Result<Source> {
        let bytes = read_bytes(output).map_err(|it| self.unsupported(failure(output, &it)))?;
        let text = tyfam_source::text(bytes, self.file)?;
        Ok(tyfam_source::generated(self.source.path.clone(), &text, is_preprocessed))
    }

    /// The Haskell of a file whose option at `span` names a preprocessor. Nothing tells what else such a
    /// program reads, so its output is not kept.
    pub(crate) fn by_option(&self, settings: &Settings, span: Span) -> Result<Generated> {
        if !self.homes.options.run_code {
            let message = format!("{} needs a custom preprocessor", self.source.path.display());
            let fault = Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message);
            return Err(fault.with_hint("let tyfam run it with `--run-code`").into());
        }
        let folder = tempfile::tempdir().map_err(|it| self.unsupported(it.to_string()))?;
        let output = folder.path().join("Output.hs");
        let command =
            self.custom_command(settings, &output).map_err(|why| self.unsupported(why))?;
        let tool =
            Path::new(command.get_program()).file_name().unwrap_or_default().display().to_string();
        let said = run(command, self.home, self.homes).map_err(|why| self.unsupported(why))?;
        if !said.has_succeeded {
            return Err(self.rejected(&tool, &said.text));
        }
        Ok(Generated { source: self.read(&output, true)?, output: None })
    }

    /// A filter is run directly. GHC runs a custom CPP or unlit, since it knows what to pass to them.
    fn custom_command(
        &self,
        settings: &Settings,
        output: &Path,
    ) -> std::result::Result<Command, String> {
        let (path, folder) = (absolute(&self.source.path), absolute(&settings.folder));
        if let Some((program, options)) = settings.lone_filter() {
            let input = output.with_file_name("Input.hs");
            fs::write(&input, self.source.marked()).map_err(|it| failure(&input, &it))?;
            let is_path = Path::new(program).components().count() > 1;
            let mut command =
                Command::new(if is_path { folder.join(program) } else { program.into() });
            command
                .arg(path.strip_prefix(&folder).unwrap_or(&path))
                .arg(input)
                .arg(output)
                .args(options);
            return Ok(command);
        }
        let toolchain =
            self.home.site().map_or_else(|| self.homes.installed(), |it| Ok(it.toolchain.clone()));
        let toolchain = toolchain.map_err(|it| it.to_string())?;
        let mut command = Command::new(absolute(&toolchain.compiler()?.program));
        command.args(database_options(&toolchain)).args(unit_options(
            self.home,
            self.homes,
            &|_| None,
        )?);
        command.args(["-E", "-o"]).arg(output).arg(path);
        Ok(command)
    }
}
