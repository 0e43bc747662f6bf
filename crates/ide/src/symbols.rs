//! The outline of a module, and a search through the declarations of all.

use tyfam_diagnostics::Span;
use tyfam_engine::{NodeId, Snapshot};
use tyfam_hir::{DefId, DefSort, GeneratedRange};
use tyfam_syntax::{Kind, Node};

use crate::document::Document;

/// A declaration, or a constructor, field or method of one.
#[derive(Debug)]
pub struct Symbol {
    /// Its name, or the head of an instance.
    pub name: String,
    /// What it is, unless it is an instance.
    pub sort: Option<DefSort>,
    /// All of it, with its signature and its other clauses.
    pub whole: Span,
    /// Its name.
    pub own: Span,
    /// What it declares besides.
    pub children: Vec<Symbol>,
}

impl Document<'_> {
    /// The part of the file at `place`, with the signature and the further clauses of `name` beside it.
    fn extent(&self, parts: &[Node<'_>], place: usize, name: &str) -> Option<Span> {
        let is_related = |node: &&Node<'_>| {
            matches!(node.kind(), Kind::Signature | Kind::Binding)
                && node.tokens().next().is_some_and(|token| token.text() == name)
        };
        let before = parts.get(..place)?.iter().rev().take_while(is_related);
        let after = parts.iter().skip(place + 1).take_while(is_related);
        before.chain(after).chain(parts.get(place)).map(|&node| self.span(node)).reduce(Span::cover)
    }

    /// The module's declarations, in order.
    pub fn outline(&self) -> Option<Vec<Symbol>> {
        let inspection = self.inspection.as_ref()?;
        let definitions = &inspection.definitions;
        let parts = Vec::from_iter(inspection.tree.written_root().parts());
        let written = |&def: &DefId| {
            let own = definitions[def].span?;
            let text = self.source.text.get(own.start as usize..own.end as usize)?;
            text.contains(&*definitions[def].name).then_some((own, def))
        };
        let mut defined = Vec::from_iter(inspection.module.defined.iter().filter_map(written));
        defined.sort_by_key(|&(own, _)| own);

        // Each with the place of its declaration among `parts`.
        let mut symbols: Vec<(usize, Symbol)> = Vec::new();
        for (own, def) in defined {
            let definition = &definitions[def];
            let name = definition.name.to_string();
            let place = parts.partition_point(|part| part.range().end <= own.start);
            let mut symbol =
                Symbol { name, sort: Some(definition.sort), whole: own, own, children: Vec::new() };
            match symbols.last_mut() {
                Some((last_place, parent))
                    if *last_place == place && definition.parent.is_some() =>
                {
                    parent.children.push(symbol);
                }
                _ => {
                    symbol.whole =
                        own.cover(self.extent(&parts, place, &symbol.name).unwrap_or(own));
                    symbols.push((place, symbol));
                }
            }
        }
        for (place, &part) in
            parts.iter().enumerate().filter(|(_, part)| part.kind() == Kind::Instance)
        {
            let head = part.text().split_whitespace().take_while(|&word| word != "where");
            let name = Vec::from_iter(head).join(" ");
            let whole = self.span(part);
            symbols.push((
                place,
                Symbol { name, sort: None, whole, own: whole, children: Vec::new() },
            ));
        }
        symbols.sort_by_key(|&(place, _)| place);
        Some(symbols.into_iter().map(|(_, symbol)| symbol).collect())
    }
}

/// A client asks again as the query grows.
const MOST_FOUND: usize = 300;

/// A top-level entity of the project.
#[derive(Debug)]
pub struct ProjectSymbol {
    /// Its name.
    pub name: String,
    /// What it is.
    pub sort: DefSort,
    /// Its module.
    pub module: String,
    /// Where its name is declared.
    pub span: Span,
}

/// How a name matches a query. The best is the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Same,
    Prefix,
    Part,
    /// It has the query's letters in order.
    Scattered,
}

/// Case counts only for being the same.
fn likeness(query: &str, name: &str) -> Option<Likeness> {
    let mut letters = name.chars();
    if !query.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted))) {
        return None;
    }
    let mut parts = name.as_bytes().windows(query.len().max(1));
    Some(match parts.position(|part| part.eq_ignore_ascii_case(query.as_bytes())) {
        _ if name == query => Likeness::Same,
        Some(0) => Likeness::Prefix,
        Some(_) => Likeness::Part,
        None => Likeness::Scattered,
    })
}

fn symbol(snapshot: &Snapshot, id: NodeId, def @ DefId(name): DefId) -> Option<ProjectSymbol> {
    let text = snapshot.modules().text(id);
    let entity = &snapshot.interface(id)?.declaration(name)?.entity;
    let span = match entity.span {
        Some(span) if span.end as usize <= text.reading.source.text.len() => span,
        Some(span) => GeneratedRange::written(&snapshot.summary(id)?.generated, span),
        None => snapshot.summary(id)?.declaration(def)?.name,
    };
    Some(ProjectSymbol {
        name: entity.label.to_string(),
        sort: entity.sort,
        module: text.name().to_owned(),
        span,
    })
}

/// The project's top-level entities whose names are like `query`, the most alike first. `Map.ins` looks only
/// in the modules whose names have `Map`.
pub fn search(snapshot: &Snapshot, query: &str) -> Vec<ProjectSymbol> {
    let (qualifier, query) = match crate::words::typed(query) {
        ("", _) => ("", query.trim()),
        split => split,
    };
    let modules = snapshot.modules();
    let graph = modules.graph();
    let mut found = Vec::new();
    for id in graph.ids() {
        let text = modules.text(id);
        if graph[id].is_boot || text.reading.is_made_up || !text.name().contains(qualifier) {
            continue;
        }
        for &name in snapshot.interface(id).map(|known| known.defined()).unwrap_or_default() {
            let spelling = graph[id].names().spelling(name).as_str();
            // That is how a field's name tells it from others with its label.
            let label = spelling
                .strip_prefix("$sel:")
                .and_then(|rest| rest.split(':').next())
                .unwrap_or(spelling);
            found.extend(
                likeness(query, label)
                    .map(|likeness| ((likeness, label.len(), label, id), DefId(name))),
            );
        }
    }
    if found.len() > MOST_FOUND {
        found.select_nth_unstable_by_key(MOST_FOUND, |&(rank, _)| rank);
        found.truncate(MOST_FOUND);
    }
    found.sort_by_key(|&(rank, _)| rank);
    found.into_iter().filter_map(|((.., id), def)| symbol(snapshot, id, def)).collect()
}
