//! The outline of a module.

use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, DefSort};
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
    fn span(&self, node: Node<'_>) -> Span {
        Span::new(self.file, node.range().start, node.range().end)
    }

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
        let parts =
            Vec::from_iter(inspection.tree.root().parts().filter(|part| !part.is_generated()));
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
