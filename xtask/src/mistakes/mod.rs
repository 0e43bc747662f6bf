//! `cargo xtask mistakes`: plants one everyday mistake at a time in published packages, and scores what
//! tyfam says of it.

mod plant;

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;
use tyfam_syntax::{Extensions, Mode, parse};

use crate::compare::copy_package;
use crate::files::files_under;
use crate::ghc::Ghc;
use plant::{Edit, MISTAKES};

/// The least percentage of mistakes that get exactly one error, and of those that the first fix cures.
const ONE_ERROR: usize = 90;
const CURED: usize = 70;
/// How often a mistake is tried in another place, since it may fit nowhere or leave the module correct.
const MOST_ATTEMPTS: usize = 60;

/// Plant everyday mistakes in packages, and count those that get one error and a fix that works
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Folders of packages, whose dependencies are installed
    #[arg(required = true, value_name = "PACKAGE")]
    packages: Vec<PathBuf>,
    /// How many mistakes to plant
    #[arg(long, default_value = "500")]
    count: usize,
    /// What the mistakes follow from
    #[arg(long, default_value = "0")]
    seed: u64,
    /// A tyfam to run, in place of this checkout's
    #[arg(long, value_name = "PROGRAM")]
    tyfam: Option<PathBuf>,
    #[command(flatten)]
    ghc: Ghc,
}

/// A module in the copy of a package.
struct Subject {
    package: PathBuf,
    file: PathBuf,
    text: String,
}

#[derive(Clone, Copy, Default)]
struct Score {
    planted: usize,
    one_error: usize,
    cured: usize,
    /// How many fixes lead to an error that was not there.
    harmful: usize,
}

impl Score {
    fn add(&mut self, other: Score) {
        self.planted += other.planted;
        self.one_error += other.one_error;
        self.cured += other.cured;
        self.harmful += other.harmful;
    }

    fn print(self, name: &str) {
        println!(
            "{name:30} {:7} {:9} {:5} {:7}",
            self.planted, self.one_error, self.cured, self.harmful
        );
    }
}

fn edited(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    for (bytes, new) in edits.iter().rev() {
        text.replace_range(bytes.clone(), new);
    }
    text
}

/// The edits of a fix in JSON, whose lines and columns count from 1.
fn edits_of(fix: &Value, text: &str) -> Option<Vec<Edit>> {
    let offset = |position: &Value| {
        let [line, column] =
            ["line", "column"].map(|key| position[key].as_u64().map(|it| it as usize - 1));
        let start: usize = text.split_inclusive('\n').take(line?).map(str::len).sum();
        Some(start + text[start..].chars().take(column?).map(char::len_utf8).sum::<usize>())
    };
    let edit = |edit: &Value| {
        Some((
            offset(&edit["span"]["start"])?..offset(&edit["span"]["end"])?,
            edit["text"].as_str()?.to_owned(),
        ))
    };
    fix["edits"].as_array()?.iter().map(edit).collect()
}

impl Subject {
    /// The errors of the module with this text, unless it gets no verdict.
    fn errors(&self, text: &str, arguments: &Arguments) -> Result<Option<Vec<Value>>> {
        let tyfam = arguments.tyfam.clone().map_or_else(std::env::current_exe, Ok)?;
        let mut command = Command::new(tyfam);
        command.args(["check", "--format", "json"]).args(arguments.ghc.flags());
        command.arg("--package").args([&self.package, &self.file]);
        fs::write(&self.file, text)?;
        let output = command.output().context("cannot run tyfam")?;
        fs::write(&self.file, &self.text)?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(
            matches!(output.status.code(), Some(0..=3)),
            "tyfam failed on {}: {complaint}",
            self.file.display()
        );
        let said = String::from_utf8_lossy(&output.stdout);
        let mut all = said.lines().map(serde_json::from_str).collect::<Result<Vec<Value>, _>>()?;
        all.retain(|found| found["severity"] == "error");
        Ok(matches!(output.status.code(), Some(0 | 1)).then_some(all))
    }

    /// Scores one mistake, and prints it if it falls short. There is no score if the module is still correct.
    fn score(&self, name: &str, edits: &[Edit], arguments: &Arguments) -> Result<Option<Score>> {
        let text = edited(&self.text, edits);
        let Some(errors) = self.errors(&text, arguments)?.filter(|errors| !errors.is_empty())
        else {
            return Ok(None);
        };
        let mut score =
            Score { planted: 1, one_error: usize::from(errors.len() == 1), ..Score::default() };
        let is_old = |error: &Value| errors.iter().any(|old| old["message"] == error["message"]);
        let fixes = errors.iter().flat_map(|error| error["fixes"].as_array()).flatten();
        for (position, fix) in fixes.enumerate() {
            let fixed = edited(&text, &edits_of(fix, &text).context("a fix is malformed")?);
            // The module as it was published is known to check.
            let left =
                if fixed == self.text { Some(Vec::new()) } else { self.errors(&fixed, arguments)? };
            score.cured += usize::from(position == 0 && left.as_ref().is_some_and(Vec::is_empty));
            score.harmful += usize::from(left.is_none_or(|left| !left.iter().all(is_old)));
        }
        if score.one_error + score.cured < 2 || score.harmful > 0 {
            let line = text[..edits[0].0.start].matches('\n').count();
            let file = self.file.strip_prefix(self.package.parent().unwrap_or(Path::new("")))?;
            let harm = if score.harmful > 0 { ", with a harmful fix" } else { "" };
            println!(
                "{}:{}: {name}{harm}: {}",
                file.display(),
                line + 1,
                text.lines().nth(line).unwrap_or_default().trim()
            );
            errors.iter().take(3).for_each(|error| {
                println!("    {}: {}", error["span"]["start"]["line"], error["message"])
            });
        }
        Ok(Some(score))
    }
}

/// The modules of a package, but for those where a column is not a count of characters.
fn subjects(package: &Path) -> Result<Vec<Subject>> {
    let files = files_under(package, &["hs"])?;
    let is_module = |file: &PathBuf| !file.ends_with("Setup.hs");
    let read = |file: PathBuf| {
        let text = fs::read_to_string(&file).ok().filter(|text| !text.contains(['\t', '\r']))?;
        Some(Subject { package: package.to_owned(), file, text })
    };
    Ok(files.into_iter().filter(is_module).filter_map(read).collect())
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let scratch = tempfile::tempdir()?;
    let mut all = Vec::new();
    for original in &arguments.packages {
        let package = scratch
            .path()
            .canonicalize()?
            .join(original.file_name().context("a package has no name")?);
        copy_package(original, &package)?;
        all.extend(subjects(&package)?);
    }
    ensure!(!all.is_empty(), "the packages have no modules");
    let mut rng = Rng::with_seed(arguments.seed);
    let mut is_accepted = vec![None; all.len()];
    let mut seen = HashSet::new();
    let mut scores = BTreeMap::<&str, Score>::new();
    let mut total = Score::default();
    for &(name, mistake) in
        MISTAKES.iter().cycle().take(arguments.count.saturating_mul(2).max(MISTAKES.len()))
    {
        for _ in 0..MOST_ATTEMPTS {
            if total.planted == arguments.count {
                break;
            }
            let index = rng.usize(..all.len());
            let subject = &all[index];
            let tree = parse(&subject.text, Mode::Module, Extensions::default());
            let places = Vec::from_iter(plant::sites(tree.root()).into_iter().filter_map(mistake));
            let Some(edits) =
                rng.choice(places).filter(|edits| seen.insert((index, edits.clone())))
            else {
                continue;
            };
            if is_accepted[index].is_none() {
                is_accepted[index] = Some(
                    subject
                        .errors(&subject.text, arguments)?
                        .is_some_and(|errors| errors.is_empty()),
                );
            }
            if is_accepted[index] == Some(true)
                && let Some(score) = subject.score(name, &edits, arguments)?
            {
                scores.entry(name).or_default().add(score);
                total.add(score);
                break;
            }
        }
    }
    println!("\n{:30} planted one error cured harmful", "mistake");
    scores.iter().for_each(|(name, score)| score.print(name));
    total.print("all");
    let reaches = |count: usize, percent: usize| 100 * count >= percent * total.planted;
    let is_good =
        reaches(total.one_error, ONE_ERROR) && reaches(total.cured, CURED) && total.harmful == 0;
    Ok(if is_good && total.planted == arguments.count {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}
