//! The texts of a run, and positions in them.

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Edit, FileId};

use crate::physical::PhysicalLines;

/// A file as spans refer to it: decoded, and after any preprocessing.
#[derive(Debug)]
pub struct Source {
    /// The file, as the user would name it.
    pub path: PathBuf,
    /// Its text.
    pub text: String,
    /// Where includes have added lines, the line of the file that each line of `text` stands for.
    pub(crate) original_lines: Vec<u32>,
    /// The lines of `text` that come from headers, in order.
    pub(crate) included_lines: Vec<IncludedLine>,
    /// Whether another program has run unlit, CPP and any custom preprocessor.
    pub(crate) is_preprocessed: bool,
    /// For each line of `text`, whether CPP or another program has changed it. Empty if none ran.
    pub(crate) is_altered: Vec<bool>,
    /// In a literate file, the first line of code, counted from 1, and whether it starts with `>`.
    pub(crate) first_code: Option<(u32, bool)>,
    line_starts: OnceLock<Vec<u32>>,
}

/// A line that an `#include` brought.
#[derive(Debug, PartialEq)]
pub(crate) struct IncludedLine {
    /// Its line in the preprocessed text, counted from 0.
    pub(crate) index: usize,
    pub(crate) header: Arc<Path>,
    /// Its line in the header, counted from 1.
    pub(crate) line: u32,
}

impl PartialEq for Source {
    fn eq(&self, other: &Source) -> bool {
        (&self.path, &self.text, &self.original_lines, &self.included_lines)
            == (&other.path, &other.text, &other.original_lines, &other.included_lines)
    }
}

/// A line and a column, both counted from 1, with tab stops every 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

/// The width of a line after one more character.
fn advance(width: u32, c: char) -> u32 {
    if c == '\t' { width / 8 * 8 + 8 } else { width + 1 }
}

impl Source {
    /// A text whose lines are those of the file.
    pub fn new(path: PathBuf, text: String) -> Source {
        Source {
            path,
            text,
            original_lines: Vec::new(),
            included_lines: Vec::new(),
            is_preprocessed: false,
            is_altered: Vec::new(),
            first_code: None,
            line_starts: OnceLock::new(),
        }
    }

    /// Puts `text` in place of this one. `lines` has, for each of its lines, the one that it came from.
    pub(crate) fn replace(&mut self, text: String, lines: Vec<u32>) {
        let before: Vec<&str> = PhysicalLines(&self.text).collect();
        let is_altered = |(new, &line): (&str, &u32)| {
            let line = line as usize - 1;
            before.get(line) != Some(&new) || self.is_altered.get(line) == Some(&true)
        };
        self.is_altered = PhysicalLines(&text).zip(&lines).map(is_altered).collect();
        let original =
            |line: u32| self.original_lines.get(line as usize - 1).copied().unwrap_or(line);
        self.original_lines = lines.into_iter().map(original).collect();
        self.text = text;
        self.line_starts = OnceLock::new();
    }

    /// The text for another program to read, with a `LINE` pragma wherever lines stop matching.
    pub fn marked(&self) -> String {
        let mut marked = String::new();
        let mut expected = 1;
        for (index, line) in self.text.split_inclusive('\n').enumerate() {
            let number = self.original_lines.get(index).copied().unwrap_or(expected);
            if number != expected {
                marked += &format!("{{-# LINE {number} {:?} #-}}\n", self.path);
            }
            marked += line;
            expected = number + 1;
        }
        marked
    }

    /// Whether a line of the text, counted from 0, stands for the same line of the file as the one
    /// before it.
    pub fn is_added(&self, line: usize) -> bool {
        let origin = |line| self.original_lines.get(line);
        line > 0 && origin(line).is_some_and(|it| origin(line - 1) == Some(it))
    }

    /// Whether it is a literate file whose code starts with `>`.
    pub fn is_bird_style(&self) -> bool {
        self.first_code.is_some_and(|(_, has_bird_track)| has_bird_track)
    }

    /// Makes an edit of the text into one of the file, and says whether that can be done. A pragma for
    /// the start of the text goes where the code starts.
    pub fn fit(&self, edit: &mut Edit) -> bool {
        if edit.span.end == 0 && edit.text.starts_with("{-#") {
            let after_shebang = 1 + u32::from(self.text.starts_with("#!"));
            let (line, is_bird) = self.first_code.unwrap_or((after_shebang, false));
            edit.span.start = if line == 1 { 0 } else { self.offset(Position { line, column: 1 }) };
            edit.span.end = edit.span.start;
            edit.text.insert_str(0, if is_bird { "> " } else { "" });
            return !self.is_preprocessed
                && (self.is_altered.is_empty() || self.is_altered.contains(&false));
        }
        let is_bird = self.is_bird_style();
        let first = self.line(edit.span.start).0;
        let last = self.line(edit.span.end).0;
        let breaks_lines = first < last || edit.text.contains('\n');
        !(is_bird && breaks_lines)
            && (first..=last).all(|it| self.is_altered.get(it) != Some(&true))
    }

    /// Where in the text a position of the file is, or else the end of its line or of the text.
    pub fn offset(&self, position: Position) -> u32 {
        let mut start = 0;
        for (index, line) in self.text.split_inclusive('\n').enumerate() {
            if self.original_lines.get(index).copied().unwrap_or(index as u32 + 1) >= position.line
            {
                let mut column = 0;
                let is_reached = |&(_, c): &(usize, char)| {
                    column = advance(column, c);
                    column >= position.column || c == '\n'
                };
                return (start
                    + line.char_indices().find(is_reached).map_or(line.len(), |(at, _)| at))
                    as u32;
            }
            start += line.len();
        }
        start as u32
    }

    /// The line of `text` that holds `offset`, counted from 0, and where it starts.
    pub fn line(&self, offset: u32) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            let breaks = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(breaks).collect()
        });
        let line = starts.partition_point(|&start| start <= offset) - 1;
        (line, starts[line] as usize)
    }

    /// Where an offset of the text was written: in the file, or in a header that it includes.
    #[doc(hidden)]
    pub fn place(&self, offset: u32) -> (&Path, Position) {
        let position = self.position(offset);
        let (index, _) = self.line(offset);
        match self.included_lines.binary_search_by_key(&index, |included| included.index) {
            Ok(at) => {
                let IncludedLine { header, line, .. } = &self.included_lines[at];
                (header, Position { line: *line, ..position })
            }
            Err(_) => (&self.path, position),
        }
    }

    /// Where in the file an offset of the text is. For included text, that is the line of the `#include`.
    pub fn position(&self, offset: u32) -> Position {
        let (line, start) = self.line(offset);
        let before = self.text.get(start..offset as usize).unwrap_or("");
        let width = match before.contains('\t') {
            true => before.chars().fold(0, advance),
            false => before.chars().count() as u32,
        };
        let line = self.original_lines.get(line).copied().unwrap_or(line as u32 + 1);
        Position { line, column: width + 1 }
    }
}

/// Texts by their ids. A file keeps its id from one run to the next, so that results can be kept.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    texts: Vec<Option<Arc<Source>>>,
    ids: Arc<FxHashMap<(PathBuf, String), FileId>>,
}

impl Sources {
    /// The id of a file as `reader` sees it. Two components may make different texts of one file.
    pub fn id(&mut self, path: &Path, reader: &str) -> FileId {
        let key = (path.to_owned(), reader.to_owned());
        self.ids.get(&key).copied().unwrap_or_else(|| {
            let file = FileId(self.texts.len() as u32);
            Arc::make_mut(&mut self.ids).insert(key, file);
            self.texts.push(None);
            file
        })
    }

    /// Gives a file its text.
    pub fn set(&mut self, file: FileId, source: Arc<Source>) {
        self.texts[file.0 as usize] = Some(source);
    }

    /// The same ids, with no texts.
    #[must_use]
    pub fn emptied(&self) -> Sources {
        Sources { texts: vec![None; self.texts.len()], ids: self.ids.clone() }
    }

    /// A file's text, if it has one.
    pub fn get(&self, file: FileId) -> Option<&Arc<Source>> {
        self.texts.get(file.0 as usize)?.as_ref()
    }

    /// Every text.
    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.texts.iter().flatten().map(|it| &**it)
    }
}

impl Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        self.get(file).expect("a span is in a file that was read")
    }
}
