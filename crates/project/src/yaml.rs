//! YAML documents whose nodes know where they are.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{FileId, Span};
use tyfam_source::Files;
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::{Marker, TScalarStyle};

use crate::problem::Problem;
use crate::root::{folder_of, shortened};
use crate::text::{Fault, Text};

const MAX_DEPTH: usize = 100;
/// How many nodes a document may have once its aliases are expanded.
const MAX_NODES: usize = 200_000;
/// How many files one document may include, directly or not.
const MAX_INCLUDED: usize = 64;

#[derive(Debug)]
enum Value {
    Null,
    Scalar(String),
    List(Vec<Rc<Node>>),
    Map(Vec<(Rc<Node>, Rc<Node>)>),
}

#[derive(Debug)]
pub(crate) struct Node {
    value: Value,
    span: Span,
    size: usize,
    height: usize,
}

impl Node {
    /// Its text, which is empty unless it is a scalar.
    pub(crate) fn text(&self) -> Text<'_> {
        let text = if let Value::Scalar(text) = &self.value { text.as_str() } else { "" };
        Text { text, span: self.span }
    }

    /// Its value, if it is one of YAML 1.1's words for truth.
    pub(crate) fn as_boolean(&self) -> Option<bool> {
        match &*self.text().text.to_ascii_lowercase() {
            "true" | "yes" | "y" | "on" => Some(true),
            "false" | "no" | "n" | "off" => Some(false),
            _ => None,
        }
    }

    pub(crate) fn boolean(&self) -> Result<bool, Fault> {
        self.as_boolean().ok_or_else(|| self.text().fault(Problem::NotBoolean))
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub(crate) fn is_map(&self) -> bool {
        matches!(self.value, Value::Map(_))
    }

    /// The items of a list, or else the node itself.
    pub(crate) fn items(&self) -> Vec<&Node> {
        match &self.value {
            Value::Null => Vec::new(),
            Value::List(items) => items.iter().map(|it| &**it).collect(),
            _ => vec![self],
        }
    }

    /// The texts of its items, which must be scalars.
    pub(crate) fn texts(&self) -> Result<Vec<Text<'_>>, Fault> {
        let items = self.items().into_iter();
        items
            .map(|it| match it.value {
                Value::Scalar(_) => Ok(it.text()),
                _ => Err(it.text().fault(Problem::NotStrings)),
            })
            .collect()
    }

    /// The entries of a mapping, with those that `<<` merges into it.
    pub(crate) fn entries(&self) -> Result<Vec<(Text<'_>, &Node)>, Fault> {
        let pairs = match &self.value {
            Value::Null => &[][..],
            Value::Map(pairs) => pairs,
            _ => return Err(self.text().fault(Problem::NotMapping)),
        };
        let (merges, mut all): (Vec<_>, Vec<_>) = pairs
            .iter()
            .map(|(key, value)| (key.text(), &**value))
            .partition(|(key, _)| key.text == "<<");
        // Of a key that is written twice, the last counts.
        let mut keys = rustc_hash::FxHashSet::default();
        all.reverse();
        all.retain(|(key, _)| keys.insert(key.text));
        all.reverse();
        for merged in merges.iter().flat_map(|&(_, value)| value.items()) {
            all.extend(merged.entries()?.into_iter().filter(|(key, _)| keys.insert(key.text)));
        }
        Ok(all)
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Node> {
        self.entries()
            .ok()?
            .into_iter()
            .rfind(|(written, _)| written.text == key)
            .map(|(_, value)| value)
    }
}

/// The text that an `!include` names, as a document.
type Include<'a> = &'a mut dyn FnMut(Text<'_>) -> Result<Rc<Node>, Fault>;

struct Reader<'a> {
    include: Include<'a>,
    text: &'a str,
    file: FileId,
    /// The offset of each character, since the parser counts those.
    offsets: Vec<u32>,
    line_starts: Vec<usize>,
    parser: Parser<std::str::Chars<'a>>,
    anchors: FxHashMap<usize, Rc<Node>>,
}

/// The first document of the file at `path`, with the files that it includes. There is none if the file
/// cannot be read, and `files` then says why.
pub(crate) fn read(path: &Path, files: &mut Files) -> Result<Option<Rc<Node>>, Fault> {
    read_within(path, files, &mut Vec::new())
}

fn read_within(
    path: &Path,
    files: &mut Files,
    included: &mut Vec<PathBuf>,
) -> Result<Option<Rc<Node>>, Fault> {
    let Some((file, source)) = files.read(path) else { return Ok(None) };
    let mut include = |name: Text<'_>| {
        let other = shortened(&folder_of(path).join(name.text));
        included.push(other.clone());
        if included.len() > MAX_INCLUDED {
            return Err(name.fault(Problem::InclusionCycle));
        }
        files.consulted.push(other.clone());
        let document = if other.is_file() { read_within(&other, files, included)? } else { None };
        document.ok_or_else(|| name.fault(Problem::NoFile(name.text.to_owned())))
    };
    parse(&source.text, file, &mut include).map(Some)
}

fn parse<'a>(text: &'a str, file: FileId, include: Include<'a>) -> Result<Rc<Node>, Fault> {
    let breaks = text.chars().enumerate().filter(|&(_, c)| c == '\n').map(|(at, _)| at + 1);
    let mut reader = Reader {
        include,
        text,
        file,
        offsets: text.char_indices().map(|(at, _)| at as u32).collect(),
        line_starts: [0].into_iter().chain(breaks).collect(),
        parser: Parser::new_from_str(text),
        anchors: FxHashMap::default(),
    };
    let empty = || Node { value: Value::Null, span: Span::new(file, 0, 0), size: 1, height: 0 };
    Ok(reader.node(0)?.unwrap_or_else(|| empty().into()))
}

impl<'a> Reader<'a> {
    /// The rest of the line from `marker`.
    fn at(&self, marker: Marker) -> Text<'a> {
        let line = self.line_starts.get(marker.line().saturating_sub(1));
        let offset = line.and_then(|start| self.offsets.get(start + marker.col()));
        let start = offset.map_or(self.text.len(), |&it| it as usize);
        let rest = &self.text[start..];
        let length =
            rest.char_indices().take(200).find(|&(_, c)| c == '\n').map_or(0, |(at, _)| at);
        Text::new(&rest[..length], self.file, start)
    }

    fn children(&mut self, depth: usize) -> Result<Vec<Rc<Node>>, Fault> {
        std::iter::from_fn(|| self.node(depth + 1).transpose()).collect()
    }

    /// The next node, or `None` at the end of a collection.
    fn node(&mut self, depth: usize) -> Result<Option<Rc<Node>>, Fault> {
        let next = self.parser.next_token();
        let (event, marker) = next.map_err(|it| {
            self.at(*it.marker()).fault(Problem::InvalidYaml(it.info().to_string()))
        })?;
        let mut place = self.at(marker);
        let (value, anchor) = match event {
            _ if depth > MAX_DEPTH => return Err(place.fault(Problem::DeepYaml)),
            Event::StreamStart | Event::DocumentStart => return self.node(depth),
            Event::Alias(anchor) => {
                return self
                    .anchors
                    .get(&anchor)
                    .cloned()
                    .map(Some)
                    .ok_or_else(|| place.fault(Problem::RecursiveAlias));
            }
            Event::Scalar(name, _, anchor, Some(tag)) if tag.suffix == "include" => {
                let node = (self.include)(Text { text: &name, ..place })?;
                self.anchors.insert(anchor, node.clone());
                return Ok(Some(node));
            }
            Event::Scalar(text, TScalarStyle::Plain, anchor, _)
                if matches!(&*text, "" | "~" | "null" | "Null" | "NULL") =>
            {
                (Value::Null, anchor)
            }
            Event::Scalar(text, _, anchor, _) => {
                let start = place.text.find(&text).unwrap_or(0);
                place = place.part(place.text.get(start..start + text.len()).unwrap_or(place.text));
                (Value::Scalar(text), anchor)
            }
            Event::SequenceStart(anchor, _) => (Value::List(self.children(depth)?), anchor),
            Event::MappingStart(anchor, _) => {
                let children = self.children(depth)?;
                (
                    Value::Map(
                        children.chunks_exact(2).map(|it| (it[0].clone(), it[1].clone())).collect(),
                    ),
                    anchor,
                )
            }
            _ => return Ok(None),
        };
        let children: Vec<&Rc<Node>> = match &value {
            Value::List(items) => items.iter().collect(),
            Value::Map(pairs) => pairs.iter().flat_map(|(key, value)| [key, value]).collect(),
            _ => Vec::new(),
        };
        let own = if let Value::Scalar(text) = &value { 1 + text.len() / 50 } else { 1 };
        let size = own + children.iter().map(|it| it.size).sum::<usize>();
        let height = children.iter().map(|it| it.height + 1).max().unwrap_or(0);
        if size > MAX_NODES || height > MAX_DEPTH {
            return Err(place.fault(Problem::LargeYaml));
        }
        let node = Rc::new(Node { value, span: place.span, size, height });
        if anchor != 0 {
            self.anchors.insert(anchor, node.clone());
        }
        Ok(Some(node))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str, file: FileId) -> Result<Rc<Node>, Fault> {
        super::parse(text, file, &mut |name| Err(name.fault(Problem::InclusionCycle)))
    }

    #[test]
    fn a_merged_key_yields_to_a_written_one_and_keeps_its_place() {
        let text = "é: &base {a: one, b: two}\nc:\n  <<: *base\n  b: \"three\"\n";
        let document = parse(text, FileId(0)).unwrap();
        let written = ["a", "b"].map(|key| {
            let span = document.get("c").unwrap().get(key).unwrap().text().span;
            &text[span.start as usize..span.end as usize]
        });
        assert_eq!(written, ["one", "three"]);
    }

    #[test]
    fn aliases_that_double_meet_a_limit() {
        let doubling: String =
            (0..60).map(|n| format!("k{0}: &a{0} [*a{n}, *a{n}]\n", n + 1)).collect();
        assert!(
            parse(&format!("k: &a0 x\n{doubling}"), FileId(0))
                .unwrap_err()
                .message
                .contains("too large")
        );
    }
}
