//! Runs tyfam and GHC on the same programs, or on mutants of them, and lists where they differ.

mod facts;
mod interfaces;
mod judges;
mod mutate;
pub(crate) mod package;
mod plan;
mod rewrite;
mod rewritten;

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::files::files_under;
use crate::ghc::Ghc;
use judges::{Interpreter, Program, Verdict, ask_ghc, ask_tyfam};
pub(crate) use package::copy as copy_package;

/// List the programs on which tyfam and GHC disagree
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Haskell files, folders of them, or with --mutate, --rewrite, --interfaces or --plan, packages
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Compare this many mutants of the programs that tyfam accepts, in their place; in a package, this many of each
    #[arg(long, value_name = "N")]
    mutate: Option<usize>,
    /// Rewrite each module of each package this many times, in ways that keep its meaning
    #[arg(long, value_name = "N", conflicts_with_all = ["mutate", "interfaces"])]
    rewrite: Option<usize>,
    /// Compare each package's interfaces with its installed ones; `bundled` is the bundled library
    #[arg(long, conflicts_with = "mutate")]
    interfaces: bool,
    /// Compare what `tyfam plan` decides for each project with what cabal passes to GHC
    #[arg(long, conflicts_with_all = ["mutate", "rewrite", "interfaces"])]
    plan: bool,
    /// What the mutants follow from
    #[arg(long, default_value = "0")]
    seed: u64,
    /// Where to keep the mutants on which they disagree
    #[arg(long, value_name = "DIR", default_value = "target/mutants")]
    keep: PathBuf,
    /// A tyfam to run, in place of this checkout's
    #[arg(long, value_name = "PROGRAM")]
    tyfam: Option<PathBuf>,
    #[command(flatten)]
    ghc: Ghc,
}

impl Arguments {
    fn tyfam(&self) -> Result<PathBuf> {
        Ok(self.tyfam.clone().map_or_else(std::env::current_exe, Ok)?)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    BothAccept,
    BothReject,
    Unsupported,
    GhcFails,
    WronglyRejects,
    WronglyAccepts,
    Crashes,
}

impl Outcome {
    fn of(ours: &Verdict, theirs: &Verdict) -> Outcome {
        match (ours, theirs) {
            (Verdict::Fails(_), _) => Outcome::Crashes,
            (Verdict::Unsupported, _) => Outcome::Unsupported,
            (_, Verdict::Fails(_) | Verdict::Unsupported) => Outcome::GhcFails,
            (Verdict::Accepts, Verdict::Accepts) => Outcome::BothAccept,
            (Verdict::Accepts, Verdict::Rejects(_)) => Outcome::WronglyAccepts,
            (Verdict::Rejects(_), Verdict::Accepts) => Outcome::WronglyRejects,
            (Verdict::Rejects(_), Verdict::Rejects(_)) => Outcome::BothReject,
        }
    }

    fn is_disagreement(self) -> bool {
        self >= Outcome::WronglyRejects
    }

    fn name(self) -> &'static str {
        match self {
            Outcome::BothAccept => "both accept",
            Outcome::BothReject => "both reject",
            Outcome::Unsupported => "unsupported",
            Outcome::GhcFails => "GHC gives no answer",
            Outcome::WronglyRejects => "only GHC accepts",
            Outcome::WronglyAccepts => "only tyfam accepts",
            Outcome::Crashes => "tyfam crashes",
        }
    }
}

/// How often each outcome has come.
#[derive(Default)]
struct Tally {
    outcomes: BTreeMap<Outcome, usize>,
    /// How many rewritings of each sort tyfam has accepted. GHC is not asked about those.
    rewritings: BTreeMap<&'static str, usize>,
}

impl Tally {
    fn count(&self) -> usize {
        self.outcomes.values().chain(self.rewritings.values()).sum()
    }

    fn add_accepted_rewriting(&mut self, change: &'static str) {
        *self.rewritings.entry(change).or_default() += 1;
    }

    /// Counts a program's outcome, and prints it if it is a disagreement.
    fn add(&mut self, [ours, theirs]: [Verdict; 2], file: &Path, origin: Option<&str>) -> Outcome {
        let outcome = Outcome::of(&ours, &theirs);
        *self.outcomes.entry(outcome).or_default() += 1;
        if outcome.is_disagreement() {
            println!("{}: {}", outcome.name(), file.display());
            origin.inspect(|origin| println!("    from {origin}"));
            for (name, verdict) in [("tyfam", ours), ("GHC", theirs)] {
                if let Verdict::Rejects(reason) | Verdict::Fails(reason) = verdict {
                    println!("    {name}: {reason}");
                }
            }
        }
        outcome
    }
}

struct Comparison<'a> {
    ghc: &'a Ghc,
    tyfam: PathBuf,
    interpreter: Interpreter,
    tally: &'a mut Tally,
}

impl Comparison<'_> {
    fn compare(&mut self, program: &Program, origin: Option<&str>) -> Result<Outcome> {
        let ours = ask_tyfam(&self.tyfam, self.ghc, program)?;
        let theirs = match (&ours, self.interpreter.accepts(self.ghc, program)?) {
            (Verdict::Accepts | Verdict::Unsupported, Some(true)) => Verdict::Accepts,
            (Verdict::Rejects(_) | Verdict::Unsupported, Some(false)) => {
                Verdict::Rejects(String::new())
            }
            _ => ask_ghc(self.ghc, program)?,
        };
        Ok(self.tally.add([ours, theirs], &program.file, origin))
    }

    fn mutants(&mut self, programs: &[Program], count: usize, arguments: &Arguments) -> Result<()> {
        let mut originals = Vec::new();
        for program in programs {
            if ask_tyfam(&self.tyfam, self.ghc, program)? == Verdict::Accepts {
                originals.extend(fs::read_to_string(&program.file).map(|text| (program, text)));
            }
        }
        ensure!(!originals.is_empty(), "tyfam accepts none of these programs");
        let mut rng = Rng::with_seed(arguments.seed);
        let mut seen = HashSet::new();
        // Small programs run out of new mutants.
        for _ in 0..count.saturating_mul(20) {
            let (original, text) = &originals[rng.usize(..originals.len())];
            let Some(mutant) = mutate::mutate(text, &mut rng) else { continue };
            if !seen.insert(mutant.text.clone()) {
                continue;
            }
            let stem = original.file.file_stem().unwrap_or_default().to_string_lossy();
            let file = arguments.keep.join(format!("{stem}-{}-{}.hs", arguments.seed, seen.len()));
            fs::write(&file, mutant.text)?;
            let program = Program { file, folder: original.folder.clone() };
            let origin = format!("{}, {}", original.file.display(), mutant.change);
            if !self.compare(&program, Some(&origin))?.is_disagreement() {
                fs::remove_file(program.file)?;
            }
            if seen.len() == count {
                break;
            }
        }
        Ok(())
    }
}

fn compare_files(paths: &[&PathBuf], arguments: &Arguments, tally: &mut Tally) -> Result<()> {
    let mut programs = Vec::new();
    for path in paths {
        programs.extend(files_under(path, &["hs"])?.into_iter().map(|file| {
            let folder = Path::new(".").join(file.parent().unwrap_or(&file));
            Program { file, folder }
        }));
    }
    ensure!(!programs.is_empty(), "there are no .hs files there");
    let ghc = &arguments.ghc;
    let tyfam = arguments.tyfam()?;
    let mut comparison = Comparison { ghc, tyfam, interpreter: Interpreter::start(ghc)?, tally };
    match arguments.mutate {
        Some(count) => comparison.mutants(&programs, count, arguments),
        None => programs.iter().try_for_each(|it| comparison.compare(it, None).map(drop)),
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode> {
    if arguments.plan {
        return plan::run(arguments);
    }
    if arguments.interfaces {
        let counts = arguments.paths.iter().map(|it| interfaces::compare(it, &arguments.ghc));
        return Ok(ExitCode::from(u8::from(counts.sum::<Result<usize>>()? > 0)));
    }
    let mut tally = Tally::default();
    let mut paths = Vec::from_iter(&arguments.paths);
    if let Some(count) = arguments.mutate {
        fs::create_dir_all(&arguments.keep)?;
        for folder in paths.extract_if(.., |it| package::name(it).is_some()) {
            package::mutants(folder, count, arguments, &mut tally)?;
        }
    }
    if let Some(rounds) = arguments.rewrite {
        for folder in paths.drain(..) {
            rewritten::compare(folder, rounds, arguments, &mut tally)?;
        }
    }
    if !paths.is_empty() {
        compare_files(&paths, arguments, &mut tally)?;
    }
    let outcomes = tally.outcomes.iter().map(|(outcome, n)| format!("{n} {}", outcome.name()));
    let accepted = tally.rewritings.iter().map(|(change, n)| format!("{n} accepted ({change})"));
    let listed = Vec::from_iter(outcomes.chain(accepted));
    println!("{} programs: {}", tally.count(), listed.join(", "));
    Ok(ExitCode::from(u8::from(tally.outcomes.keys().any(|outcome| outcome.is_disagreement()))))
}
