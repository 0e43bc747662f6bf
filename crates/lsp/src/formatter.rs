//! Running the formatter that the user has named.

use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use lsp_types::{Range, TextEdit};

use crate::positions::Encoding;

const PATIENCE: Duration = Duration::from_secs(30);
const POLLING_INTERVAL: Duration = Duration::from_millis(5);

fn read_apart(stream: Option<impl Read + Send + 'static>) -> std::thread::JoinHandle<Vec<u8>> {
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        if let Some(stream) = stream {
            let _ = stream.take(2 * tyfam_source::MAX_FILE_SIZE as u64).read_to_end(&mut bytes);
        }
        bytes
    })
}

fn wait(child: &mut Child) -> Option<ExitStatus> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(status) = child.try_wait().ok()? {
            return Some(status);
        }
        std::thread::sleep(POLLING_INTERVAL);
    }
    let _ = (child.kill(), child.wait());
    None
}

/// What fourmolu or ormolu makes of `text`. It finds its configuration and the package from `file`.
pub(crate) fn format(program: &Path, file: &Path, text: String) -> Result<String, String> {
    let name = program.display();
    let mut command = Command::new(program);
    command.arg("--stdin-input-file").arg(file);
    if let Some(folder) = file.parent().filter(|folder| folder.is_dir()) {
        command.current_dir(folder);
    }
    let started =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child =
        started.map_err(|error| format!("the formatter `{name}` cannot be started: {error}"))?;
    let input = child.stdin.take();
    let is_blank = text.trim().is_empty();
    std::thread::spawn(move || input.map(|mut input| input.write_all(text.as_bytes())));
    let output = read_apart(child.stdout.take());
    let errors = read_apart(child.stderr.take());
    let status =
        wait(&mut child).ok_or_else(|| format!("`{name}` has not ended in {PATIENCE:?}"))?;
    let formatted = String::from_utf8(output.join().unwrap_or_default()).unwrap_or_default();
    if !status.success() || formatted.is_empty() && !is_blank {
        let errors = errors.join().unwrap_or_default();
        return Err(format!("`{name}` has failed: {}", String::from_utf8_lossy(&errors).trim()));
    }
    Ok(formatted)
}

/// One edit of the lines between the first and the last that differ, so that the editor's marks stay.
pub(crate) fn edits(old: &str, new: &str, encoding: Encoding) -> Vec<TextEdit> {
    fn shared<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
    }
    if old == new {
        return Vec::new();
    }
    let start = shared(old.split_inclusive('\n').zip(new.split_inclusive('\n')));
    let kept = shared(
        old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev()),
    );
    let range =
        Range::new(encoding.of_buffer(old, start), encoding.of_buffer(old, old.len() - kept));
    vec![TextEdit::new(range, new[start..new.len() - kept].to_owned())]
}
