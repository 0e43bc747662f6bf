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
        let process = Process { child, interrupt, input, events, log: Arc::default(), folder };
        let log = process.log.clone();
        thread::Builder::new().spawn(move || keep_end(errors, &log))?;
        thread::Builder::new()
            .spawn(move || relay(output, size.saturating_mul(1 << 20), &sender))?;
        Ok(process)
    }

    /// Writes `modules`, and returns the command that loads them with the runner.
    pub(super) fn load_command(&self, modules: &[ModuleFile]) -> io::Result<String> {
        let folder = self.folder.path();
        let (name, text) = RUNNER;
        let mut command = format!(":load {}", quoted(&write(folder, name, "hs", text)?));
        // GHC takes a `.hspp` file as preprocessed already, but finds no boot file beside one.
        let suffix = if modules.iter().any(|module| module.is_boot) { "hs" } else { "hspp" };
        for module in modules {
            if module.is_boot {
                write(folder, &module.name, "hs-boot", &module.text)?;
            } else {
                command +=
                    &format!(" {}", quoted(&write(folder, &module.name, suffix, &module.text)?));
            }
        }
        lock(&self.log).clear();
        Ok(command)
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
