//! Reading and decoding a file.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use tyfam_diagnostics::{Diagnostic, FileId, Span};

use crate::decode::decode;
use crate::problem::Problem;

/// The most bytes that a file may have.
pub const MAX_FILE_SIZE: usize = 16 << 20;

/// Reads at most one byte more than a file may have.
pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let limit = MAX_FILE_SIZE as u64 + 1;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(limit) as usize + 1);
    file.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A file's suffix in lower case, since some systems and programs change it.
pub fn suffix(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// `path` without its `.` steps.
pub fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|step| *step != Component::CurDir).collect()
}

/// What to tell the user of a file that cannot be read.
pub fn failure(path: &Path, error: &io::Error) -> String {
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
    format!("cannot read {}: {reason}", path.display())
}

/// The text of a file in any encoding that is allowed, with `\n` at the end of each line.
pub fn text(bytes: Vec<u8>, file: FileId) -> Result<String, Box<Diagnostic>> {
    let start = Span::new(file, 0, 0);
    if bytes.len() > MAX_FILE_SIZE {
        let problem = Problem::LargeFile(MAX_FILE_SIZE >> 20);
        return Err(problem.at(start).into());
    }
    decode(bytes).map_err(|problem| problem.at(start).into())
}
