//! The files that the client has open, and those that it asks about without opening them.

use std::path::{Path, PathBuf};
use std::time::Instant;

use lsp_types::{Position, Range};
use tyfam_project::{SUFFIXES, real_path};
use tyfam_source::suffix;

use crate::mailbox::Revision;
use crate::positions::Encoding;
use crate::transport::FIRST_HALF;
use crate::uris::{self, Folder};

/// How many first halves of surrogate pairs there are, and how many second ones.
const HALVES: u32 = 0x400;

/// A document's text.
#[derive(Debug)]
pub(crate) enum State {
    Open {
        version: i64,
        text: String,
    },
    /// It is what the disk has. The document is forgotten some time after this last request about it.
    Closed(Instant),
}

#[derive(Debug)]
pub(crate) struct Document {
    /// As the client writes it.
    pub(crate) uri: String,
    /// What is the same however that is escaped.
    identity: String,
    /// Its real path.
    pub(crate) path: PathBuf,
    /// How the client reaches the files around it.
    pub(crate) folder: Folder,
    pub(crate) state: State,
    /// The revision that brought this text.
    pub(crate) revision: Revision,
}

/// Puts stand-ins for its halves in place of the character that `position` is in the middle of, if any.
fn split_pair(text: &mut String, position: Position) {
    let at = Encoding::Utf16.in_buffer(text, position);
    let Some(pair) = text[at..].chars().next().filter(|c| c.len_utf16() == 2) else { return };
    if Encoding::Utf16.of_buffer(text, at) != position {
        let mut units = [0; 2];
        let halves =
            pair.encode_utf16(&mut units).iter().map(|&half| FIRST_HALF + u32::from(half) - 0xD800);
        text.replace_range(
            at..at + pair.len_utf8(),
            &String::from_iter(halves.filter_map(char::from_u32)),
        );
    }
}

/// Makes one character of the stand-ins for two halves, if they meet at `at`.
fn join_pair(text: &mut String, at: usize) {
    let half = |c: Option<char>, first: u32| {
        u32::from(c?).checked_sub(first).filter(|&number| number < HALVES)
    };
    let high = half(text[..at].chars().next_back(), FIRST_HALF);
    let low = half(text[at..].chars().next(), FIRST_HALF + HALVES);
    if let Some(pair) =
        high.zip(low).and_then(|(high, low)| char::from_u32(0x1_0000 + high * HALVES + low))
    {
        text.replace_range(at - 3..at + 3, pair.encode_utf8(&mut [0; 4]));
    }
}

/// Puts `new` in place of a range of a buffer, or else of all of it.
pub(crate) fn edit(text: &mut String, range: Option<Range>, new: &str, encoding: Encoding) {
    let Some(range) = range else { return new.clone_into(text) };
    if encoding == Encoding::Utf16 && !text.is_ascii() {
        split_pair(text, range.start);
        split_pair(text, range.end);
    }
    let [one, other] = [range.start, range.end].map(|position| encoding.in_buffer(text, position));
    let start = one.min(other);
    text.replace_range(start..one.max(other), new);
    join_pair(text, start + new.len());
    if !new.is_empty() && text.is_char_boundary(start) {
        join_pair(text, start);
    }
}

impl Document {
    /// `None` for what is no Haskell, such as a `.cabal` file, which counts once it is saved.
    pub(crate) fn new(uri: &str, language: &str, state: State) -> Option<Document> {
        // What has never been saved has no folder to import from.
        let unsaved = || {
            std::path::absolute(Path::new("/untitled").join(uri.replace(['/', '.', ':'], "_"))).ok()
        };
        let path = uris::path(uri).map(|path| real_path(&path)).or_else(unsaved)?;
        let is_haskell = language.to_lowercase().ends_with("haskell")
            || SUFFIXES.contains(&suffix(&path).trim_end_matches("-boot"));
        if !is_haskell || tyfam_project::is_manifest(&path) {
            return None;
        }
        let folder = Folder::above(uri, &path);
        let identity = uris::identity(uri);
        Some(Document {
            uri: uri.to_owned(),
            identity,
            path,
            folder,
            state,
            revision: Revision::default(),
        })
    }

    /// The client's text, if it has the document open.
    pub(crate) fn text(&self) -> Option<&str> {
        match &self.state {
            State::Open { text, .. } => Some(text),
            State::Closed(_) => None,
        }
    }

    pub(crate) fn version(&self) -> Option<i64> {
        match self.state {
            State::Open { version, .. } => Some(version),
            State::Closed(_) => None,
        }
    }
}

/// The documents, the one that was last edited first.
#[derive(Debug, Default)]
pub(crate) struct Documents(Vec<Document>);

impl Documents {
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &Document> {
        self.0.iter()
    }

    fn position(&self, uri: &str) -> Option<usize> {
        self.0.iter().position(|document| document.uri == uri).or_else(|| {
            let identity = uris::identity(uri);
            self.0.iter().position(|document| document.identity == identity)
        })
    }

    pub(crate) fn get(&self, uri: &str) -> Option<&Document> {
        Some(&self.0[self.position(uri)?])
    }

    pub(crate) fn get_mut(&mut self, uri: &str) -> Option<&mut Document> {
        self.position(uri).map(|position| &mut self.0[position])
    }

    /// The latest one with this real path. Two may reach one file, if one has a link.
    pub(crate) fn at(&self, path: &Path) -> Option<&Document> {
        self.0.iter().find(|document| document.path == path)
    }

    pub(crate) fn take(&mut self, uri: &str) -> Option<Document> {
        Some(self.0.remove(self.position(uri)?))
    }

    pub(crate) fn put(&mut self, document: Document) {
        self.0.retain(|other| {
            other.identity != document.identity
                && (other.path != document.path || other.text().is_some())
        });
        self.0.insert(0, document);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_of_a_pair_can_be_replaced() {
        let mut text = "a😀b".to_owned();
        let second_half = Range::new(Position::new(0, 2), Position::new(0, 3));
        edit(&mut text, Some(second_half), "", Encoding::Utf16);
        assert_eq!(text.encode_utf16().count(), 3);
        edit(
            &mut text,
            Some(Range::new(second_half.start, second_half.start)),
            "\u{e601}",
            Encoding::Utf16,
        );
        assert_eq!(text, "a😁b");
    }
}
