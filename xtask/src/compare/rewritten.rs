//! Rewrites every module of a package at once, and asks GHC only about those that tyfam then refuses.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use fastrand::Rng;

use super::judges::{Interpreter, Verdict};
use super::rewrite::{Rewritten, rewrite};
use super::{Arguments, Tally, package};
use crate::files::files_under;

/// A copy of a package.
struct Trial<'a> {
    name: String,
    folder: PathBuf,
    arguments: &'a Arguments,
    /// The text of each module that tyfam checks.
    originals: BTreeMap<PathBuf, String>,
    /// GHCi with the package loaded, once it has been needed.
    interpreter: Option<Interpreter>,
}

/// What tyfam says of a package.
struct Refusal {
    verdict: Verdict,
    /// The files that it blames, in order.
    files: Vec<PathBuf>,
}

fn companion_of(file: &Path, suffix: &str) -> PathBuf {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    file.with_file_name(format!("{stem}{suffix}.hs"))
}

impl Trial<'_> {
    fn ask_tyfam(&self) -> Result<Option<Refusal>> {
        let mut command = Command::new(self.arguments.tyfam()?);
        command.args(["check", "--format", "short", "."]).args(self.arguments.ghc.flags());
        let output = command.current_dir(&self.folder).output()?;
        let said = String::from_utf8_lossy(&output.stderr);
        let faults = Vec::from_iter(said.lines().filter(|line| !line.contains(": warning")));
        let first = faults.first().copied().unwrap_or_default().to_owned();
        let verdict = match output.status.code() {
            Some(0) => return Ok(None),
            Some(1 | 3) => Verdict::Rejects(first),
            _ => Verdict::Fails(first),
        };
        let files =
            faults.iter().filter_map(|line| Some(self.folder.join(line.split_once(':')?.0)));
        Ok(Some(Refusal { verdict, files: files.collect() }))
    }

    /// Finds the modules that tyfam checks, by putting a mistake in every file.
    fn find_modules(&mut self) -> Result<()> {
        for file in files_under(&self.folder, &["hs"])? {
            let Ok(text) = fs::read_to_string(&file) else { continue };
            fs::write(&file, format!("{text}\n\naddedMistake = missingName\n"))?;
            self.originals.insert(file, text);
        }
        let blamed = self.ask_tyfam()?.map_or(Vec::new(), |refusal| refusal.files);
        self.originals.iter().try_for_each(|(file, text)| fs::write(file, text))?;
        self.originals.retain(|file, _| blamed.contains(file));
        Ok(())
    }

    /// GHC's verdict on a module as it now is, with those that it imports.
    fn ask_ghc(&mut self, file: &Path) -> Result<Verdict> {
        let text = fs::read_to_string(file)?;
        let mut words = text
            .lines()
            .skip_while(|line| !line.starts_with("module"))
            .flat_map(str::split_whitespace);
        let module = words.nth(1).and_then(|word| word.split('(').next()).context("no header")?;
        if self.interpreter.is_none() {
            self.interpreter = Some(package::start(&self.folder, &self.name, self.arguments)?.0);
        }
        Ok(self.interpreter.as_mut().context("no GHCi")?.reload(module))
    }

    fn write(file: &Path, rewritten: &Rewritten) -> Result<()> {
        if let Some((suffix, text)) = &rewritten.companion {
            fs::write(companion_of(file, suffix), text)?;
        }
        Ok(fs::write(file, &rewritten.text)?)
    }

    fn restore(&self, file: &Path, rewritten: &Rewritten) -> Result<()> {
        if let Some((suffix, _)) = &rewritten.companion {
            fs::remove_file(companion_of(file, suffix))?;
        }
        Ok(fs::write(file, &self.originals[file])?)
    }

    /// Takes back one blamed rewriting after another, until tyfam accepts the rest.
    fn judge(
        &mut self,
        mut changes: BTreeMap<PathBuf, Rewritten>,
        tally: &mut Tally,
    ) -> Result<()> {
        changes.iter().try_for_each(|(file, rewritten)| Trial::write(file, rewritten))?;
        while let Some(Refusal { verdict, files }) = self.ask_tyfam()? {
            let is_blamed = |file: &&PathBuf| match &changes[*file].companion {
                Some((suffix, _)) if files.contains(&companion_of(file, suffix)) => true,
                _ => files.first() == Some(file),
            };
            let culprit = changes.keys().find(is_blamed).cloned();
            let first = changes.keys().next().context("tyfam refuses the package as it is")?;
            let asked = culprit
                .as_ref()
                .or(files.first().filter(|it| it.is_file()))
                .unwrap_or(first)
                .clone();
            let theirs = self.ask_ghc(&asked)?;
            let kept = self.arguments.keep.join(format!("{}-{}", self.name, tally.count()));
            let change =
                culprit.as_ref().map_or("another module's change", |it| changes[it].change);
            let origin = format!("{}, {change}", asked.strip_prefix(&self.folder)?.display());
            if tally.add([verdict, theirs], &kept, Some(&origin)).is_disagreement() {
                package::copy(&self.folder, &kept)?;
            }
            // With no one rewriting to blame, the rest of this round is not counted.
            let Some((file, rewritten)) = culprit.and_then(|it| changes.remove_entry(&it)) else {
                return changes.iter().try_for_each(|(file, it)| self.restore(file, it));
            };
            self.restore(&file, &rewritten)?;
        }
        for (file, rewritten) in &changes {
            tally.add_accepted_rewriting(rewritten.change);
            self.restore(file, rewritten)?;
        }
        Ok(())
    }
}

/// Rewrites each module of a package up to `rounds` times.
pub(super) fn compare(
    original: &Path,
    rounds: usize,
    arguments: &Arguments,
    tally: &mut Tally,
) -> Result<()> {
    let name = package::name(original).context("there is no package")?;
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path().canonicalize()?.join("package");
    package::copy(original, &folder)?;
    let mut trial =
        Trial { name, folder, arguments, originals: BTreeMap::new(), interpreter: None };
    if trial.ask_tyfam()?.is_some() {
        println!("left out: tyfam does not accept `{}` as it is", trial.name);
        return Ok(());
    }
    trial.find_modules()?;
    let mut rng = Rng::with_seed(arguments.seed);
    let mut seen = HashSet::new();
    for _ in 0..rounds {
        let changes = trial.originals.iter().filter_map(|(file, text)| {
            let rewritten = rewrite(text, &mut rng).filter(|it| seen.insert(it.text.clone()))?;
            Some((file.clone(), rewritten))
        });
        let changes = changes.collect();
        trial.judge(changes, tally)?;
    }
    Ok(())
}
