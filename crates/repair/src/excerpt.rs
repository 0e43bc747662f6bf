//! A module cut down to one declaration and what that needs, so that checking it again is cheap.
//!
//! A value with a signature becomes `f :: t; f = f`, and an instance loses its methods. Errors that this
//! causes lie outside the focus, where they do not count.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use tyfam_syntax::{Kind, Node};

use crate::candidate::{Bytes, Change};
use crate::focus::Focus;
use crate::lines::Lines;
use crate::outline::{Outline, base, body, members, mentioned, subject};

enum Piece {
    Kept(Bytes),
    Made(String),
    /// The place of [`Excerpt::import`].
    Import,
}

/// The parts of a text to check.
pub(crate) struct Excerpt<'a> {
    lines: Lines<'a>,
    pieces: Vec<Piece>,
    /// A line that the module does not have, or nothing.
    pub(crate) import: String,
}

/// Where a stretch of an assembled text comes from.
#[derive(Clone, Copy)]
enum Origin {
    Kept(u32),
    Changed(u32),
    Made,
}

/// An excerpt with some changes made.
#[derive(Default)]
pub(crate) struct Assembled {
    pub(crate) text: String,
    /// The start of each stretch, in order.
    origins: Vec<(u32, Origin)>,
}

impl Assembled {
    fn push(&mut self, origin: Origin, text: &str) {
        if !text.is_empty() {
            self.origins.push((self.text.len() as u32, origin));
            self.text += text;
        }
    }

    /// The place in the module that an offset stands for.
    pub(crate) fn original(&self, at: u32) -> Option<u32> {
        let index = self.origins.partition_point(|&(start, _)| start <= at).checked_sub(1)?;
        match self.origins[index] {
            (start, Origin::Kept(from)) => Some(from + (at - start)),
            (_, Origin::Changed(from)) => Some(from),
            (_, Origin::Made) => None,
        }
    }
}

/// Whether an item has an effect without being named.
fn is_ambient(item: Node<'_>) -> bool {
    use Kind::*;
    matches!(item.kind(), Instance | StandaloneDeriving | Equation | DataInstance | Defaults)
}

/// The methods of an item that are left out.
fn cuts<'a>(item: Node<'a>, focus: &Focus<'_>) -> Vec<Node<'a>> {
    let has_default_signature = members(item).any(|member| member.kind() == Kind::DefaultSignature);
    let is_cut = |member: &Node<'_>| {
        let is_of_method = match member.kind() {
            Kind::Binding => !has_default_signature,
            Kind::Signature => item.kind() == Kind::Instance,
            kind => matches!(kind, Kind::NamePragma | Kind::Specialise),
        };
        is_of_method && !focus.contains(member.range().start)
    };
    members(item).filter(is_cut).collect()
}

/// The positions of the items that give a name its type. With a signature, its clauses are not among them.
fn declarers<'o>(outline: &'o Outline<'_>, name: &'o str) -> impl Iterator<Item = usize> + 'o {
    let has_signature = outline.signature(name).is_some();
    outline.definers(name).iter().copied().filter(move |&index| {
        let item = outline.items[index];
        !has_signature || item.kind() == Kind::Signature || subject(item) != Some(name)
    })
}

/// The positions of the items that the focus and some `further` names need, its own among them.
fn needed(outline: &Outline<'_>, focus: &Focus<'_>, further: &[&str]) -> BTreeSet<usize> {
    let items = &outline.items;
    let mut taken = BTreeSet::new();
    let mut names = FxHashSet::from_iter(further.iter().copied());
    let mut ambient = Vec::from_iter((0..items.len()).filter(|&index| is_ambient(items[index])));
    let mut pending = focus.items.clone();
    pending.extend(further.iter().flat_map(|name| declarers(outline, name)));
    while !pending.is_empty() {
        while let Some(index) = pending.pop() {
            if !taken.insert(index) {
                continue;
            }
            let item = items[index];
            let cuts = cuts(item, focus);
            let is_kept = |member: &Node<'_>| {
                cuts.binary_search_by_key(&member.range().start, |cut| cut.range().start).is_err()
            };
            let is_body = |part: &Node<'_>| !cuts.is_empty() && part.kind() == Kind::Decls;
            let outer = item.parts().filter(|part| !is_body(part));
            for name in outer.chain(members(item).filter(is_kept)).flat_map(mentioned) {
                if names.insert(name) {
                    pending.extend(declarers(outline, name));
                }
            }
        }
        // An instance matters once every type and class of this module in its head does.
        ambient.retain(|&index| {
            let head = items[index]
                .parts()
                .find(|part| !matches!(part.kind(), Kind::Overlap | Kind::Strategy));
            let tokens = head.map(body).into_iter().flat_map(Node::tokens);
            let mut types = tokens.filter(|token| token.kind() != Kind::VarId).filter_map(base);
            let matters =
                types.all(|name| names.contains(name) || outline.definers(name).is_empty());
            if matters {
                pending.push(index);
            }
            !matters
        });
    }
    taken
}

impl<'a> Excerpt<'a> {
    pub(crate) fn whole(lines: Lines<'a>) -> Excerpt<'a> {
        Excerpt { lines, pieces: vec![Piece::Kept(0..lines.0.len() as u32)], import: String::new() }
    }

    /// It starts with room for a pragma.
    fn empty(outline: &Outline<'a>) -> Excerpt<'a> {
        Excerpt {
            lines: Lines(outline.root.text()),
            pieces: vec![Piece::Kept(0..0)],
            import: String::new(),
        }
    }

    /// The focus alone, which is enough to tell whether it parses.
    pub(crate) fn bare(outline: &Outline<'a>, focus: &Focus<'a>) -> Excerpt<'a> {
        let mut excerpt = Excerpt::empty(outline);
        for &index in &focus.items {
            excerpt.add(outline.items[index], focus);
            excerpt.make("\n");
        }
        excerpt
    }

    /// The focus, with the imports and the declarations that it and some `further` names need.
    pub(crate) fn around(
        outline: &Outline<'a>,
        focus: &Focus<'a>,
        further: &[&str],
    ) -> Excerpt<'a> {
        let mut excerpt = Excerpt::empty(outline);
        let header = outline.root.child(Kind::Header);
        excerpt.make(format!("module {} where\n", header.map_or("Main", |it| it.first().text())));
        let first = outline.items.iter().find(|item| item.kind() != Kind::Header);
        if first.is_some_and(|item| excerpt.lines.column(item.range().start) == 0) {
            excerpt.pieces.push(Piece::Import);
        }
        let mut taken = needed(outline, focus, further);
        taken.extend(
            (0..outline.items.len()).filter(|&it| outline.items[it].kind() == Kind::Import),
        );
        for &index in &taken {
            let item = outline.items[index];
            excerpt.add(item, focus);
            let lacks_clauses = |name: &Node<'_>| {
                let definers = base(*name).map_or(&[][..], |name| outline.definers(name));
                let is_clause = |other: &&usize| {
                    matches!(outline.items[**other].kind(), Kind::Binding | Kind::Error)
                };
                let mut clauses = definers.iter().filter(is_clause).peekable();
                clauses.peek().is_some() && !clauses.any(|other| taken.contains(other))
            };
            if item.kind() == Kind::Signature {
                for name in item.before(Kind::DoubleColon).filter(lacks_clauses) {
                    excerpt.make(format!("; {0} = {0}", name.text()));
                }
            }
            excerpt.make("\n");
        }
        excerpt
    }

    fn make(&mut self, text: impl Into<String>) {
        self.pieces.push(Piece::Made(text.into()));
    }

    fn add(&mut self, item: Node<'a>, focus: &Focus<'a>) {
        let Bytes { mut start, end } = item.range();
        if self.lines.starts_line(start) {
            start = self.lines.start(start);
        }
        for cut in cuts(item, focus) {
            self.pieces.push(Piece::Kept(start..cut.range().start));
            start = cut.range().end;
        }
        self.pieces.push(Piece::Kept(start..end));
    }

    /// Its text, with those of `changes` that fall in it. They are in order of position.
    pub(crate) fn assemble(&self, changes: &[Change]) -> Assembled {
        let mut assembled = Assembled::default();
        let mut changes = changes.iter().peekable();
        for piece in &self.pieces {
            let Bytes { mut start, end } = match piece {
                Piece::Kept(bytes) => bytes.clone(),
                Piece::Import => {
                    assembled.push(Origin::Made, &self.import);
                    continue;
                }
                Piece::Made(text) => {
                    assembled.push(Origin::Made, text);
                    continue;
                }
            };
            while let Some(change) = changes.next_if(|change| change.bytes.end <= end) {
                if start <= change.bytes.start {
                    assembled.push(Origin::Kept(start), self.lines.text(start..change.bytes.start));
                    assembled.push(Origin::Changed(change.bytes.start), &change.text);
                    start = change.bytes.end;
                }
            }
            assembled.push(Origin::Kept(start), self.lines.text(start..end));
        }
        assembled
    }
}
