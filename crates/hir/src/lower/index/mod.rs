//! From the notes that lowering took to an [`Index`].

// Each module uses only those above it.
mod documentation;

mod declarations;

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_syntax::{Node, Parse};

use super::notes::{NameNote, Notes};
use crate::scope::{Imported, TopLevel};
use crate::{
    Definitions, Import, ImportItem, Index, Module, Occurrence, Referent, Selection, Usage,
};
use documentation::Comments;

/// A module that has been lowered, with what its index is made from.
pub(super) struct Indexer<'a> {
    pub(super) parse: &'a Parse,
    pub(super) module: &'a Module,
    pub(super) definitions: &'a Definitions,
    pub(super) top: &'a TopLevel<'a>,
}

/// A module's tokens by position. A brief index seldom needs them.
struct Tokens<'a> {
    parse: &'a Parse,
    all: OnceCell<Vec<Node<'a>>>,
}

impl<'a> Tokens<'a> {
    fn all(&self) -> &[Node<'a>] {
        self.all.get_or_init(|| {
            let mut tokens = Vec::from_iter(self.parse.root().tokens());
            if self.parse.is_grafted() {
                tokens.sort_by_key(|token| token.range().start);
            }
            tokens
        })
    }
}

/// The qualifier of `text`, and where `spelling` starts in it, if it is only that name: `x`, `M.x`, `(+)`.
fn as_one_name<'t>(text: &'t str, spelling: &str) -> Option<(&'t str, usize)> {
    let in_parentheses = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let in_backticks = || text.strip_prefix('`')?.strip_suffix('`');
    let inner = in_parentheses.or_else(in_backticks);
    let before = inner.unwrap_or(text).strip_suffix(spelling)?;
    let start = before.len() + usize::from(inner.is_some());
    if before.is_empty() {
        return Some((before, start));
    }
    let qualifier = before.strip_suffix('.')?;
    let is_module_part = |part: &str| {
        part.starts_with(char::is_uppercase) && part.chars().all(char::is_alphanumeric)
    };
    qualifier.split('.').all(is_module_part).then_some((qualifier, start))
}

/// The order of ids may differ from run to run, so ties keep that of lowering.
fn sort_by_place(occurrences: &mut Vec<Occurrence>) {
    // Sorting plain numbers is several times quicker, and few occurrences start together.
    let number =
        |(position, found): (u64, &Occurrence)| u64::from(found.span.start) << 32 | position;
    let mut order = Vec::from_iter((0..).zip(&*occurrences).map(number));
    order.sort_unstable();
    *occurrences = order.iter().map(|&number| occurrences[number as u32 as usize]).collect();
    for together in occurrences.chunk_by_mut(|a, b| a.span.start == b.span.start) {
        together.sort_by_key(|found| (found.span.end, found.usage));
    }
}

/// Keeps the first of the occurrences that give one written name the same meaning. They are sorted by span.
fn drop_repeats(occurrences: &mut Vec<Occurrence>) {
    // Only an occurrence that starts inside another can have its name.
    let mut overlapping = FxHashSet::default();
    let mut previous: Option<Occurrence> = None;
    let mut end = 0;
    let key = |found: &Occurrence| (found.name, found.referent, found.import);
    occurrences.retain(|found| {
        let is_alone = found.span.start >= end;
        end = end.max(found.span.end);
        if is_alone {
            previous = Some(*found);
            return true;
        }
        overlapping.extend(previous.take().as_ref().map(key));
        overlapping.insert(key(found))
    });
}

impl<'a> Indexer<'a> {
    pub(super) fn index(&self, notes: Notes<'a>) -> Index {
        let tokens = Tokens { parse: self.parse, all: OnceCell::new() };
        let imports = self.top.imports.iter().map(|it| self.import(it, &notes.import_items));
        let mut index = Index {
            imports: imports.collect(),
            scopes: notes.scopes,
            shadows: notes.shadows,
            type_shadows: notes.type_shadows,
            ..Index::default()
        };
        index.imports.sort_by_key(|import| import.span);
        self.add_occurrences(notes.names, &tokens, &mut index);
        if notes.is_brief {
            return index;
        }
        let comments = Comments::new(self.parse, tokens.all());
        index.declarations = self.declarations(&index.occurrences, &comments);
        index.documentation = comments.of_module();
        index
    }

    fn span(&self, node: Node<'_>) -> Span {
        Span::new(self.module.file, node.range().start, node.range().end)
    }

    fn import(&self, import: &Imported<'_>, items: &[ImportItem]) -> Import {
        let selection = match import.list.map(Node::range) {
            Some(list) if !import.is_hiding => {
                let first = items.partition_point(|item| item.span.start < list.start);
                let own = items[first..].iter().take_while(|item| item.span.end <= list.end);
                Selection::Only(own.cloned().collect())
            }
            _ => Selection::Hiding(import.listed.clone()),
        };
        Import {
            span: import.declaration.map(|node| self.span(node)),
            module: import.module.into(),
            qualifier: import.alias.into(),
            is_qualified: import.is_qualified,
            selection,
            offered: import.offered.clone(),
        }
    }

    fn add_occurrences(
        &self,
        mut notes: Vec<NameNote<'a>>,
        tokens: &Tokens<'a>,
        index: &mut Index,
    ) {
        // A query has a file of its own.
        notes.retain(|note| note.span.file == self.module.file);
        let mut suppliers = FxHashMap::default();
        index.occurrences.reserve(notes.len());
        for NameNote { span, referent, usage, implied_under } in notes {
            let written = match implied_under {
                Some(_) => None,
                None => self.written_name(span, referent, tokens),
            };
            let nowhere = Span { end: span.start, ..span };
            let (qualifier, name) = written.unwrap_or((implied_under.unwrap_or(""), nowhere));
            let import = match referent {
                Referent::Def(def)
                    if usage != Usage::Import && !self.definitions.is_declared(def) =>
                {
                    let find = || index.supplier(def, qualifier, self.definitions);
                    *suppliers.entry((def, qualifier)).or_insert_with(find)
                }
                _ => None,
            };
            let list = if written.is_some() { &mut index.occurrences } else { &mut index.implied };
            list.push(Occurrence { span, name, referent, usage, import });
        }
        sort_by_place(&mut index.occurrences);
        sort_by_place(&mut index.implied);
        drop_repeats(&mut index.occurrences);
        // `module M` uses an entity both bare and qualified, which two imports may supply.
        let mut seen = FxHashSet::default();
        index.implied.retain(|found| seen.insert((found.span, found.referent, found.import)));
    }

    /// The qualifier and the place of the name that `span` ends in, if that spells `referent`.
    fn written_name(
        &self,
        span: Span,
        referent: Referent,
        tokens: &Tokens<'a>,
    ) -> Option<(&'a str, Span)> {
        let spelling = match referent {
            Referent::Def(def) => &self.definitions[def].name,
            Referent::Local(local) => &self.module.locals[local].name,
            Referent::TypeVar(var) => &self.module.type_vars[var].name,
        };
        let text = self.parse.root().text().get(span.start as usize..span.end as usize);
        if !self.parse.is_grafted()
            && let Some((qualifier, offset)) = text.and_then(|text| as_one_name(text, spelling))
        {
            let start = span.start + offset as u32;
            return Some((qualifier, Span { start, end: start + spelling.len() as u32, ..span }));
        }
        let tokens = tokens.all();
        let before_end = &tokens[..tokens.partition_point(|token| token.range().end <= span.end)];
        let mut within =
            before_end.iter().rev().take_while(|token| token.range().start >= span.start);
        let (token, name) = within.find_map(|&token| Some((token, token.name()?)))?;
        if name.base != spelling {
            return None;
        }
        let mut place = self.span(token);
        if !name.qualifier.is_empty() {
            place.start += name.qualifier.len() as u32 + 1;
        }
        Some((name.qualifier, place))
    }
}
