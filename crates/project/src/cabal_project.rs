//! `cabal.project`, with what it imports, and its `.freeze` and `.local` files.

use std::path::{Path, PathBuf};

use tyfam_source::{Files, Word, suffix};

use crate::component::Kind;
use crate::conditions::{Facts, Flags, Platform};
use crate::dependency::split_name;
use crate::fields::{self, Entry};
use crate::layout::{ALL, Layout, Relaxation};
use crate::problem::Problem;
use crate::root::{folder_of, real_path, shortened};
use crate::text::{Fault, Text, invalid, items, options, words};

/// How many files a project may read, and how many patterns one with braces may stand for.
const MAX_FILES: usize = 100;
const MAX_PATTERNS: usize = 1000;

struct Reader<'r> {
    layout: &'r mut Layout,
    files: &'r mut Files,
    facts: Facts<'r>,
    /// The files that are being read, by their real paths.
    open: Vec<PathBuf>,
}

/// Reads those of the three files that are in the layout's folder.
pub(crate) fn read(
    layout: &mut Layout,
    platform: &Platform,
    files: &mut Files,
) -> Result<(), Fault> {
    let paths =
        ["", ".freeze", ".local"].map(|it| layout.folder.join(format!("cabal.project{it}")));
    files.consulted.extend_from_slice(&paths);
    let facts = Facts { platform, flags: &Flags::default() };
    let mut reader = Reader { layout, files, facts, open: Vec::new() };
    paths.iter().filter(|it| it.is_file()).try_for_each(|it| reader.file(it))
}

/// Reads the `project:` block of the script at `path`.
pub(crate) fn read_block(
    block: Text<'_>,
    path: &Path,
    layout: &mut Layout,
    platform: &Platform,
    files: &mut Files,
) -> Result<(), Fault> {
    let facts = Facts { platform, flags: &Flags::default() };
    Reader { layout, files, facts, open: Vec::new() }.entries(
        &fields::parse_part(block)?,
        path,
        None,
    )
}

/// The patterns that one with `{a,b}` stands for.
fn alternatives(pattern: &str) -> Option<Vec<String>> {
    let mut done = Vec::new();
    let mut open = vec![pattern.to_owned()];
    for _ in 0..MAX_PATTERNS {
        let Some(pattern) = open.pop() else { return Some(done) };
        match pattern.split_once('}') {
            Some((before, after)) => {
                let (before, choices) = before.rsplit_once('{')?;
                open.extend(
                    choices.split(',').take(MAX_PATTERNS).map(|it| [before, it, after].concat()),
                );
            }
            None => done.push(pattern),
        }
    }
    None
}

impl Reader<'_> {
    fn file(&mut self, path: &Path) -> Result<(), Fault> {
        self.layout.files.push(path.to_owned());
        let Some((file, source)) = self.files.read(path) else { return Ok(()) };
        self.open.push(real_path(path));
        self.entries(&fields::parse(&source.text, file)?, path, None)?;
        self.open.pop();
        Ok(())
    }

    /// `package` is the one that the enclosing section is about.
    fn entries(
        &mut self,
        entries: &[Entry<'_>],
        path: &Path,
        package: Option<&str>,
    ) -> Result<(), Fault> {
        let mut chain = None;
        for entry in entries {
            match (entry, self.facts.takes(entry, &mut chain)?) {
                (Entry::Field(name, lines), _) => self.field(name, lines, path, package)?,
                (Entry::Section(_, _, contents), Some(true)) => {
                    self.entries(contents, path, package)?
                }
                (Entry::Section(keyword, name, contents), _) if keyword == "package" => {
                    self.entries(contents, path, Some(name.text))?
                }
                (Entry::Section(keyword, _, contents), _) if keyword == "program-options" => {
                    self.entries(contents, path, Some(ALL))?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn field(
        &mut self,
        name: &str,
        lines: &[Text<'_>],
        path: &Path,
        package: Option<&str>,
    ) -> Result<(), Fault> {
        let layout = &mut *self.layout;
        let owner = package.unwrap_or(ALL).to_owned();
        let paths = Vec::from_iter(words(lines).map(|it| layout.folder.join(it.text)));
        match (name, package) {
            ("flags", _) => words(lines).for_each(|it| set_flag(layout, &owner, it.text)),
            ("tests" | "benchmarks", _) => {
                let kind = if name == "tests" { Kind::Test } else { Kind::Benchmark };
                for word in words(lines) {
                    layout.stanzas.push((owner.clone(), kind, word.boolean()?));
                }
            }
            ("ghc-options", Some(_)) => layout.options.push((owner, options(lines))),
            ("extra-include-dirs", _) => {
                layout.include_folders.extend(paths.into_iter().map(|it| (owner.clone(), it)))
            }
            ("packages" | "optional-packages", None) => {
                words(lines).try_for_each(|it| self.packages(it, name == "packages"))?
            }
            ("import", None) => lines.iter().try_for_each(|it| self.import(*it, path))?,
            ("constraints", None) => {
                items(lines).iter().try_for_each(|it| constrain(layout, it))?
            }
            ("allow-newer" | "allow-older", None) => {
                words(lines).for_each(|it| relax(layout, it.text, name == "allow-newer"))
            }
            ("with-compiler", None) => layout.compiler = words(lines).next().map(Text::word),
            ("store-dir", None) => layout.store = paths.into_iter().next(),
            ("package-dbs", None) => {
                let named = words(lines)
                    .zip(paths)
                    .filter(|(word, _)| !matches!(word.text, "clear" | "global" | "user"));
                layout.databases.extend(named.map(|(_, path)| path));
            }
            ("compiler", None) => {
                if let Some(other) = words(lines).find(|it| !it.text.eq_ignore_ascii_case("ghc")) {
                    return Err(other.fault(Problem::OtherCompiler));
                }
            }
            // The others are about fetching, optimising, linking and documenting.
            _ => {}
        }
        Ok(())
    }

    fn import(&mut self, name: Text<'_>, from: &Path) -> Result<(), Fault> {
        let path = shortened(&folder_of(from).join(name.text.trim_matches('"')));
        if name.text.contains("://") {
            Err(name.fault(Problem::RemoteImport))
        } else if self.open.contains(&real_path(&path)) {
            Err(name.fault(Problem::ImportCycle))
        } else if self.layout.files.len() >= MAX_FILES {
            Err(name.fault(Problem::TooManyImports))
        } else if !path.is_file() {
            self.files.consulted.push(path);
            Err(name.fault(Problem::NoFile(name.text.to_string())))
        } else {
            self.file(&path)
        }
    }

    fn packages(&mut self, location: Text<'_>, is_required: bool) -> Result<(), Fault> {
        // A package that is fetched or unpacked counts as installed.
        if location.text.contains("://") || location.text.ends_with(".tar.gz") {
            return Ok(());
        }
        let mut is_found = false;
        for pattern in
            alternatives(location.text).ok_or_else(|| location.fault(Problem::InvalidPattern))?
        {
            let home =
                pattern.strip_prefix("~/").and_then(|rest| Some((std::env::home_dir()?, rest)));
            let (base, pattern) = home.unwrap_or((self.layout.folder.clone(), &pattern));
            let mut matches = vec![base.join(pattern)];
            if pattern.contains('*') {
                let pieces: Vec<String> = pattern.split('*').map(glob::Pattern::escape).collect();
                let base = glob::Pattern::escape(&base.to_string_lossy());
                let pattern = Path::new(&base).join(pieces.join("*").replace("**", "*"));
                let options = glob::MatchOptions {
                    require_literal_leading_dot: true,
                    ..glob::MatchOptions::new()
                };
                matches = glob::glob_with(&pattern.to_string_lossy(), options)
                    .into_iter()
                    .flatten()
                    .flatten()
                    .collect();
            }
            for path in matches {
                is_found |= match Path::new(".").join(&path).is_dir() {
                    true => self.layout.add_folder(&path, location)?,
                    false => {
                        suffix(&path) == "cabal" && path.is_file() && self.layout.add_file(&path)
                    }
                };
            }
        }
        if is_required && !is_found {
            return Err(location.fault(Problem::NoLocalPackage(location.text.to_string())));
        }
        Ok(())
    }
}

fn set_flag(layout: &mut Layout, package: &str, flag: &str) {
    let name = flag.trim_start_matches(['+', '-']).to_lowercase();
    layout.flags.push((package.to_owned(), name, !flag.starts_with('-')));
}

fn constrain(layout: &mut Layout, item: &Word) -> Result<(), Fault> {
    let (package, rest) = split_name(item.text.trim_start_matches("any."));
    match rest.trim() {
        // These are about a `Setup.hs`, or a stanza, or how a package is come by.
        _ if rest.starts_with(['.', ':']) => {}
        "installed" | "source" | "test" | "bench" => {}
        rest => match rest.parse() {
            Ok(range) => layout.constraints.push((package.to_owned(), range, item.span)),
            Err(_) if rest.starts_with(['+', '-']) => {
                rest.split_whitespace().for_each(|it| set_flag(layout, package, it))
            }
            Err(why) => return Err(invalid(item, Problem::InvalidRange(why))),
        },
    }
    Ok(())
}

/// `word` is `all`, `none`, `dependency` or `package:dependency`.
fn relax(layout: &mut Layout, word: &str, is_newer: bool) {
    if ["none", "false"].iter().any(|it| word.eq_ignore_ascii_case(it)) {
        return layout.relaxations.retain(|it| it.is_newer != is_newer);
    }
    let (package, dependency) = word.split_once(':').unwrap_or((ALL, word));
    let name = |text: &str| match text.trim_start_matches('^') {
        text if ["all", "true"].iter().any(|it| text.eq_ignore_ascii_case(it)) => ALL.to_owned(),
        text => match text.rsplit_once('-') {
            Some((name, version)) if version.parse::<tyfam_packages::Version>().is_ok() => {
                name.to_owned()
            }
            _ => text.to_owned(),
        },
    };
    layout.relaxations.push(Relaxation {
        package: name(package),
        dependency: name(dependency),
        is_newer,
    });
}
