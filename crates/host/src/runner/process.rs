//! One process of GHC with the runner in it, and the lines that go to and fro.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{fs, thread};

use tempfile::TempDir;
use tyfam_engine::lock;
use tyfam_splice::{ModuleFile, RUNNER};

use super::launch::Launch;
use crate::interrupt::Interrupt;

/// What GHCi does after loading the runner. It comes to the last line only if that has failed.
const SCRIPT: &str = "Tyfam.Runner.start\n:def tyfam Tyfam.Runner.next\n:tyfam\nSystem.IO.putStrLn \"\\SOHFailed\"\n";
/// The runner starts a line afresh with this.
const MARK: char = '\u{1}';
/// The first line that is the runner's, and not GHC's.
const STARTED: &str = "Started";
const FAILED: &str = "Failed";
/// How many bytes are kept of what GHC and the splices print.
const LOG_LENGTH: usize = 64 << 10;
/// GHC's heap may grow to this many times the size of the largest tree.
const HEAP_FACTOR: u64 = 64;

/// How many modules of earlier splices stay loaded. GHCi looks at each whenever another is added.
const MOST_LOADED: usize = 100;

/// What comes from the runner.
pub(super) enum Event {
    Line(String),
    /// A line is longer than the limit.
    Overflow,
    /// Nothing has come yet.
    Silence,
    Ended,
}

/// Dropping it ends the process, and all that it has started.
pub(super) struct Process {
    child: Child,
    interrupt: Interrupt,
    input: ChildStdin,
    events: Receiver<Event>,
    log: Arc<Mutex<VecDeque<u8>>>,
    folder: TempDir,
    loaded: Vec<ModuleFile>,
}

fn relay(output: impl Read, most: u64, events: &SyncSender<Event>) -> Option<()> {
    let mut output = BufReader::new(output);
    let mut has_started = false;
    loop {
        let mut bytes = Vec::new();
        let length = (&mut output).take(most).read_until(b'\n', &mut bytes).ok()?;
        if bytes.pop()? != b'\n' {
            return (length as u64 == most).then(|| events.send(Event::Overflow).ok())?;
        }
        let text = String::from_utf8_lossy(&bytes);
        let line = text.rsplit(MARK).next()?;
        if has_started {
            events.send(Event::Line(line.to_owned())).ok()?;
        }
        if !has_started && line == FAILED {
            return None;
        }
        has_started |= line == STARTED;
    }
}

fn keep_end(mut output: impl Read, log: &Mutex<VecDeque<u8>>) {
    let mut chunk = [0; 8192];
    while let Ok(length @ 1..) = output.read(&mut chunk) {
        let mut log = lock(log);
        log.extend(&chunk[..length]);
        let excess = log.len().saturating_sub(LOG_LENGTH);
        log.drain(..excess);
    }
}

/// Writes a module, unless it is there, and returns its path.
fn write(folder: &Path, name: &str, suffix: &str, text: &str) -> io::Result<String> {
    let path = folder.join(format!("{}.{suffix}", name.replace('.', "/")));
    if !fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes()) {
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(&path, text)?;
    }
    Ok(path.display().to_string())
}

/// A Haskell string, which is how GHCi takes a path.
fn quoted(path: &str) -> String {
    format!("\"{}\"", path.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

impl Process {
    /// `size` is that of the longest line, in MiB.
    pub(super) fn start(launch: &Launch, size: u64, interrupt: Interrupt) -> io::Result<Process> {
        let folder = tempfile::Builder::new().prefix("tyfam-runner").tempdir()?;
        let (name, text) = RUNNER;
        let mut command = Command::new(&launch.program);
        let script =
            format!(":load {}\n{SCRIPT}", quoted(&write(folder.path(), name, "hs", text)?));
        command.args(&launch.arguments);
        command.arg("-ghci-script").arg(write(folder.path(), "script", "ghci", &script)?);
        command.arg(format!("-i{}", folder.path().display())).arg("-tmpdir").arg(folder.path());
        command.args([
            "+RTS",
            &format!("-M{}m", size.max(64).saturating_mul(HEAP_FACTOR)),
            "-A32m",
            "-RTS",
        ]);
        command.current_dir(&launch.folder).env("TYFAM_RUNNER_FOLDER", folder.path());
        command.envs(launch.path.iter().map(|path| ("PATH", path)));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = interrupt.spawn(&mut command)?;
        let (Some(input), Some(output), Some(errors)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        let (sender, events) = sync_channel(1);
        let process = Process {
            child,
            interrupt,
            input,
            events,
            log: Arc::default(),
            folder,
            loaded: Vec::new(),
        };
        let log = process.log.clone();
        thread::Builder::new().spawn(move || keep_end(errors, &log))?;
        thread::Builder::new()
            .spawn(move || relay(output, size.saturating_mul(1 << 20), &sender))?;
        Ok(process)
    }

    /// Whether all of `modules` are loaded, as they are now.
    pub(super) fn has_loaded(&self, modules: &[ModuleFile]) -> bool {
        modules.iter().all(|module| self.loaded.contains(module))
    }

    /// How many of them are.
    pub(super) fn count_loaded(&self, modules: &[ModuleFile]) -> usize {
        modules.iter().filter(|module| self.loaded.contains(module)).count()
    }

    /// Writes `modules`, and returns the commands that load them.
    pub(super) fn load_commands(&mut self, modules: &[ModuleFile]) -> io::Result<String> {
        lock(&self.log).clear();
        let earlier = std::mem::replace(&mut self.loaded, modules.to_vec());
        let has_boot = |all: &[ModuleFile]| all.iter().any(|module| module.is_boot);
        // GHC takes a `.hspp` file as preprocessed already, but finds no boot file beside one.
        let suffix = if has_boot(modules) { "hs" } else { "hspp" };
        let paths = self.write_all(modules, suffix)?;
        if has_boot(modules) || has_boot(&earlier) {
            let (name, text) = RUNNER;
            return Ok(format!(
                ":load {}{paths}",
                quoted(&write(self.folder.path(), name, "hs", text)?)
            ));
        }

        // `:load` would compile the runner again, and drop what other modules' splices are about to need.
        let (same_names, others): (Vec<_>, Vec<_>) =
            earlier.into_iter().partition(|old| modules.iter().any(|new| new.name == old.name));
        if others.is_empty() || self.has_loaded(&same_names) && others.len() < MOST_LOADED {
            self.loaded.extend(others);
            return Ok(format!(":add{paths}"));
        }
        // They may import a module that has changed.
        Ok(format!(":unadd{}\n:add{paths}", self.write_all(&others, suffix)?))
    }

    /// Writes modules, and returns their paths for GHCi, each after a space. Boot files need no mention.
    fn write_all(&self, modules: &[ModuleFile], suffix: &str) -> io::Result<String> {
        let mut paths = String::new();
        for ModuleFile { name, is_boot, text } in modules {
            if *is_boot {
                write(self.folder.path(), name, "hs-boot", text)?;
            } else {
                paths += &format!(" {}", quoted(&write(self.folder.path(), name, suffix, text)?));
            }
        }
        Ok(paths)
    }

    pub(super) fn send(&mut self, line: &str) -> io::Result<()> {
        self.input.write_all(format!("{line}\n").as_bytes())
    }

    pub(super) fn receive(&self, patience: Duration) -> Event {
        self.events.recv_timeout(patience).unwrap_or_else(|error| match error {
            RecvTimeoutError::Timeout => Event::Silence,
            RecvTimeoutError::Disconnected => Event::Ended,
        })
    }

    pub(super) fn is_alive(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    /// The end of what has been printed since the last load.
    pub(super) fn log(&self) -> String {
        let text = String::from_utf8_lossy(lock(&self.log).make_contiguous()).into_owned();
        text.replace(&format!("{}/", self.folder.path().display()), "")
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.interrupt.end(&mut self.child);
    }
}
