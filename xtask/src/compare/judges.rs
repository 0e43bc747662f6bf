//! Asks tyfam and GHC what they make of a program.

use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use anyhow::{Context, Result};
use wait_timeout::ChildExt;

use crate::ghc::Ghc;

const PATIENCE: Duration = Duration::from_secs(10);

/// What a checker says, with the start of its reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Accepts,
    Rejects(String),
    Unsupported,
    /// It crashed or took too long.
    Fails(String),
}

/// A file, and the folder that its imports are under.
#[derive(Clone)]
pub(super) struct Program {
    pub(super) file: PathBuf,
    pub(super) folder: PathBuf,
}

/// The exit status, unless time ran out, and the first error on standard error.
fn run(command: &mut Command) -> Result<(Option<ExitStatus>, String)> {
    let mut log = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(log.try_clone()?);
    let mut child =
        command.spawn().with_context(|| format!("cannot run {:?}", command.get_program()))?;
    let status = child.wait_timeout(PATIENCE)?;
    if status.is_none() {
        child.kill()?;
        child.wait()?;
        return Ok((None, format!("no answer in {PATIENCE:?}")));
    }
    let mut said = Vec::new();
    log.rewind()?;
    log.read_to_end(&mut said)?;
    let said = String::from_utf8_lossy(&said);
    let lines = said.lines().filter(|line| !line.contains(": warning[")).take(4);
    let words: Vec<&str> = lines.flat_map(str::split_whitespace).collect();
    let reason = words.join(" ");
    let after_path = reason.split_once("hs:").map_or(&*reason, |it| it.1);
    Ok((status, after_path.chars().take(240).collect()))
}

fn tyfam_check(tyfam: &Path, ghc: &Ghc) -> Command {
    let mut command = Command::new(tyfam);
    command.args(["check", "--recheck", "--format", "short"]).args(ghc.flags());
    command
}

pub(super) fn ask_tyfam(tyfam: &Path, ghc: &Ghc, program: &Program) -> Result<Verdict> {
    tyfam_verdict(tyfam_check(tyfam, ghc).arg("-i").args([&program.folder, &program.file]))
}

pub(super) fn ask_tyfam_in_package(
    tyfam: &Path,
    ghc: &Ghc,
    package: &Path,
    file: &Path,
) -> Result<Verdict> {
    tyfam_verdict(tyfam_check(tyfam, ghc).arg("--package").args([package, file]))
}

fn tyfam_verdict(command: &mut Command) -> Result<Verdict> {
    let (status, reason) = run(command)?;
    Ok(match status.and_then(|status| status.code()) {
        Some(0) => Verdict::Accepts,
        Some(1) => Verdict::Rejects(reason),
        Some(3) => Verdict::Unsupported,
        _ => Verdict::Fails(reason),
    })
}

pub(super) fn ask_ghc(ghc: &Ghc, program: &Program) -> Result<Verdict> {
    let mut command = ghc.checker();
    command.args(["-v0", "-w", &format!("-i{}", program.folder.display())]).arg(&program.file);
    let (status, reason) = run(&mut command)?;
    Ok(match status.and_then(|status| status.code()) {
        Some(0) => Verdict::Accepts,
        Some(1) if !reason.contains("panic!") => Verdict::Rejects(reason),
        _ => Verdict::Fails(reason),
    })
}

/// GHCi, which checks a small program several times faster than a fresh GHC does. Its rules differ
/// a little, so [`ask_ghc`] has the last word on a disagreement.
pub(super) struct Interpreter {
    child: Child,
    lines: Receiver<String>,
    loads: usize,
    /// How long it may be silent.
    patience: Duration,
}

const PROMPT: &str = "<ready>";

/// GHCi's memory grows with each load.
const MOST_LOADS: usize = 200;

impl Interpreter {
    pub(super) fn start(ghc: &Ghc) -> Result<Interpreter> {
        let mut command = ghc.checker();
        command.args(["--interactive", "-ignore-dot-ghci", "-w"]);
        let mut interpreter =
            Interpreter::of(command).context("cannot run GHC; name it with --with-ghc")?;
        interpreter.patience = PATIENCE;
        Ok(interpreter)
    }

    /// The GHCi that `command` starts, which may have a large package to load.
    pub(super) fn of(mut command: Command) -> Result<Interpreter> {
        let (output, writer) = std::io::pipe()?;
        let child =
            command.stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer).spawn()?;
        drop(command);
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            let lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
            lines
                .map(|it| String::from_utf8_lossy(&it).into_owned())
                .try_for_each(|it| sender.send(it))
        });
        let mut interpreter = Interpreter { child, lines, loads: 0, patience: 12 * PATIENCE };
        interpreter
            .say(&format!(":set prompt \"\\n{PROMPT}\\n\""))
            .context("GHCi did not start")?;
        Ok(interpreter)
    }

    /// Checks a module again, with those that it imports.
    pub(super) fn reload(&mut self, module: &str) -> Verdict {
        match self.say(&format!(":reload {module}")) {
            Some(lines) if lines.iter().any(|it| it.starts_with("Ok, ")) => Verdict::Accepts,
            Some(lines) if lines.iter().any(|it| it.starts_with("Failed, ")) => {
                let reason = lines.iter().skip_while(|it| !it.contains("error")).take(4);
                Verdict::Rejects(
                    Vec::from_iter(reason.flat_map(|it| it.split_whitespace())).join(" "),
                )
            }
            _ => Verdict::Fails("GHCi gave no answer".to_owned()),
        }
    }

    /// The lines that a command prints, unless GHCi dies or takes too long.
    pub(super) fn say(&mut self, command: &str) -> Option<Vec<String>> {
        writeln!(self.child.stdin.as_ref()?, "{command}").ok()?;
        let lines = std::iter::repeat_with(|| self.lines.recv_timeout(self.patience).ok());
        lines.take_while(|line| line.as_deref() != Some(PROMPT)).collect()
    }

    /// Whether the program loads, if GHCi can tell.
    pub(super) fn accepts(&mut self, ghc: &Ghc, program: &Program) -> Result<Option<bool>> {
        let answer = self
            .say(&format!(":set -i {:?}", format!("-i{}", program.folder.display())))
            .and_then(|_| self.say(&format!(":load {:?}", program.file)));
        self.loads += 1;
        if answer.is_none() || self.loads == MOST_LOADS {
            *self = Interpreter::start(ghc)?;
        }
        Ok(answer.map(|lines| lines.iter().any(|line| line.starts_with("Ok, "))))
    }
}

impl Drop for Interpreter {
    fn drop(&mut self) {
        // With its input closed, a GHCi that cabal has started ends too.
        self.child.stdin = None;
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
