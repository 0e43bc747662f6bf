//! The outline of a module.

use lsp_types::{DocumentSymbol, SymbolKind};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, DefSort};
use tyfam_syntax::{Kind, Node};

use crate::question::Question;

fn kind(sort: DefSort) -> SymbolKind {
    match sort {
        DefSort::Method => SymbolKind::METHOD,
        DefSort::Field => SymbolKind::FIELD,
        DefSort::Constructor | DefSort::PatternSynonym => SymbolKind::CONSTRUCTOR,
        DefSort::Data | DefSort::DataFamily => SymbolKind::STRUCT,
        DefSort::Synonym | DefSort::TypeFamily => SymbolKind::TYPE_PARAMETER,
        DefSort::Class => SymbolKind::INTERFACE,
        _ => SymbolKind::FUNCTION,
    }
}

#[expect(deprecated, reason = "the protocol's type cannot be built without that field")]
fn symbol(
    question: &Question<'_>,
    name: String,
    kind: SymbolKind,
    [whole, own]: [Span; 2],
) -> DocumentSymbol {
    let (range, selection_range) = (question.range(whole.cover(own)), question.range(own));
    DocumentSymbol {
        name,
        kind,
        range,
        selection_range,
        detail: None,
        tags: None,
        deprecated: None,
        children: None,
    }
}

pub(crate) fn outline(question: &Question<'_>) -> Option<Vec<DocumentSymbol>> {
    let inspection = question.inspection.as_ref()?;
    let (definitions, parts) =
        (&inspection.definitions, Vec::from_iter(inspection.tree.root().parts()));
    let span = |node: Node<'_>| Span::new(question.file, node.range().start, node.range().end);
    let part_at = |at: Span| parts.partition_point(|it| it.range().end <= at.start);
    let is_written = |def: &DefId| {
        let text = |it: Span| question.source.text.get(it.start as usize..it.end as usize);
        definitions[*def]
            .span
            .and_then(text)
            .is_some_and(|it| it.contains(&*definitions[*def].name))
    };
    // With each, the declaration that it is in.
    let mut symbols: Vec<(usize, Option<DefId>, DocumentSymbol)> = Vec::new();
    let mut defined: Vec<DefId> =
        inspection.module.defined.iter().copied().filter(is_written).collect();
    defined.sort_by_key(|&it| definitions[it].span);
    for def in defined {
        let (definition, own) = (&definitions[def], definitions[def].span?);
        let (name, place) = (definition.name.to_string(), part_at(own));
        match symbols.last_mut() {
            Some((at, Some(_), parent)) if *at == place && definition.parent.is_some() => {
                parent.children.get_or_insert_default().push(symbol(
                    question,
                    name,
                    kind(definition.sort),
                    [own; 2],
                ));
            }
            _ => {
                // A signature and further clauses stand beside the clause that has the name.
                let is_part = |node: &&Node<'_>| {
                    matches!(node.kind(), Kind::Signature | Kind::Binding)
                        && node.tokens().next().is_some_and(|it| it.text() == name)
                };
                let (before, after) =
                    (parts.get(..place)?.iter().rev(), parts.iter().skip(place + 1));
                let related = before
                    .take_while(is_part)
                    .chain(after.take_while(is_part))
                    .chain(parts.get(place));
                let whole = related.fold(own, |whole, &it| whole.cover(span(it)));
                symbols.push((
                    place,
                    Some(def),
                    symbol(question, name, kind(definition.sort), [whole, own]),
                ));
            }
        }
    }
    for (place, &part) in parts.iter().enumerate().filter(|it| it.1.kind() == Kind::Instance) {
        let head = part.text().split_whitespace().take_while(|it| *it != "where");
        symbols.push((
            place,
            None,
            symbol(question, Vec::from_iter(head).join(" "), SymbolKind::OBJECT, [span(part); 2]),
        ));
    }
    symbols.sort_by_key(|it| it.0);
    Some(symbols.into_iter().map(|it| it.2).collect())
}
