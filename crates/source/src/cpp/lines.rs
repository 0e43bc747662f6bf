//! Logical lines: continuations joined, and C comments removed.

use std::borrow::Cow;

use super::fault::Fault;
use crate::physical::PhysicalLines;

/// What is left of a comment until macro arguments are in place, so that `a/**/b` is two words.
pub(super) const SEAM: char = '\0';

pub(super) struct Lines<'a> {
    physical: PhysicalLines<'a>,
    read: usize,
    /// Whether `/*` occurs anywhere.
    may_have_comment: bool,
}

/// The length of the quotation that `text` starts with. One that is not closed ends with the line.
pub(super) fn quotation(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut at = 1;
    while at < bytes.len() && bytes[at] != bytes[0] {
        at += 1 + usize::from(bytes[at] == b'\\');
    }
    bytes.len().min(at + 1)
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Lines<'a> {
        let may_have_comment = memchr::memmem::find(text.as_bytes(), b"/*").is_some();
        Lines { physical: PhysicalLines(text), read: 0, may_have_comment }
    }

    /// How many physical lines have been read.
    pub(super) fn read(&self) -> usize {
        self.read
    }

    fn joined(&mut self) -> Option<Cow<'a, str>> {
        let mut joined = String::new();
        let mut line = self.physical.next()?;
        self.read += 1;
        while let Some(start) = line.trim_end().strip_suffix('\\')
            && let Some(next) = self.physical.next()
        {
            joined.push_str(start);
            line = next;
            self.read += 1;
        }
        Some(if joined.is_empty() { line.into() } else { (joined + line).into() })
    }

    pub(super) fn next(&mut self) -> Result<Option<Cow<'a, str>>, Fault> {
        let Some(mut line) = self.joined() else { return Ok(None) };
        if !self.may_have_comment || !line.contains("/*") {
            return Ok(Some(line));
        }
        let mut out = String::new();
        let mut at = 0;
        while let Some(found) = line[at..].find(['"', '\'', '/']) {
            let rest = &line[at + found..];
            if !rest.starts_with("/*") {
                let end = at + found + if rest.starts_with('/') { 1 } else { quotation(rest) };
                out.push_str(&line[at..end]);
                at = end;
                continue;
            }
            out.push_str(&line[at..at + found]);
            out.push(SEAM);
            at += found + 2;
            at += loop {
                if let Some(end) = line[at..].find("*/") {
                    break end + 2;
                }
                line = self.joined().ok_or(Fault::UnclosedComment)?;
                at = 0;
            };
        }
        Ok(Some((out + &line[at..]).into()))
    }
}
