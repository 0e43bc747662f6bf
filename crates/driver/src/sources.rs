//! The texts of a run, and positions in them.

use std::ops::Index;
use std::path::PathBuf;
use std::sync::OnceLock;

use tyfam_diagnostics::FileId;

/// A file as spans refer to it: decoded, and after any preprocessing.
#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    /// Where includes have added lines, the line of the file that each line of `text` stands for.
    pub(crate) original_lines: Vec<u32>,
    line_starts: OnceLock<Vec<u32>>,
}

/// A line and a column, both counted from 1, with tab stops every 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: u32,
    pub(crate) column: u32,
}

impl Source {
    pub(crate) fn new(path: PathBuf, text: String) -> Source {
        Source { path, text, original_lines: Vec::new(), line_starts: OnceLock::new() }
    }

    /// The line of `text` that holds `offset`, counted from 0, and where it starts.
    pub(crate) fn line(&self, offset: u32) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            let breaks = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(breaks).collect()
        });
        let line = starts.partition_point(|&start| start <= offset) - 1;
        (line, starts[line] as usize)
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let (line, start) = self.line(offset);
        let before = self.text.get(start..offset as usize).unwrap_or("");
        let width = match before.contains('\t') {
            true => before.chars().fold(0, |at, c| if c == '\t' { at / 8 * 8 + 8 } else { at + 1 }),
            false => before.chars().count() as u32,
        };
        let line = self.original_lines.get(line).copied().unwrap_or(line as u32 + 1);
        Position { line, column: width + 1 }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Sources(Vec<Source>);

impl Sources {
    pub(crate) fn add(&mut self, source: Source) -> FileId {
        self.0.push(source);
        FileId(self.0.len() as u32 - 1)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn get(&self, file: FileId) -> Option<&Source> {
        self.0.get(file.0 as usize)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Source> {
        self.0.iter()
    }
}

impl Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.0[file.0 as usize]
    }
}
