//! Imports that are unused, doubtful, or in a style that a flag forbids.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Edit, Span};
use tyfam_hir::{DefId, Import, ImportId, ImportItem, Index, Referent, Selection, Usage};
use tyfam_release::{GROWING_MODULES, PRELUDE, Warning};
use tyfam_syntax::{Extension, Kind, Node, ast};

use crate::edits::{remove_declaration, remove_items};
use crate::outline::Outline;
use crate::sink::{Sink, listed};

pub(crate) fn written<'a>(
    outline: &Outline<'a>,
) -> impl Iterator<Item = (Node<'a>, ast::Import<'a>)> {
    outline.root.parts().filter_map(|node| Some((node, ast::Import::of(node)?)))
}

/// The warnings that the text of the imports decides.
pub(crate) fn style(outline: &Outline<'_>, sink: &mut Sink) {
    use Warning::*;
    let flags =
        [CompatUnqualifiedImports, ImplicitPrelude, MissingImportLists, PrepositiveQualifiedModule];
    if !sink.on.has_any(&flags) {
        return;
    }
    let names_prelude = written(outline).any(|(_, import)| import.module.text() == PRELUDE);
    if outline.module.language.has(Extension::ImplicitPrelude) && !names_prelude {
        sink.warn(ImplicitPrelude, outline.start(), "the Prelude is imported implicitly");
    }
    for (node, import) in written(outline) {
        let name = import.module.text();
        let is_open = !import.is_qualified && (import.items.is_none() || import.is_hiding);
        if is_open && name != PRELUDE {
            sink.warn(
                MissingImportLists,
                outline.span(node),
                format!("the import of `{name}` has no list"),
            );
        }
        if !import.is_qualified && !import.is_hiding {
            for item in import.items.iter().flat_map(|list| list.parts()).filter(|&it| has_dots(it))
            {
                let message = format!("`{}` does not list what it imports", item.text());
                sink.warn(MissingImportLists, outline.span(item), message);
            }
        }
        if is_open && GROWING_MODULES.contains(&name) {
            let message = format!("a later `{name}` may export names that clash with others");
            sink.warn_with(CompatUnqualifiedImports, outline.span(import.module), message, |it| {
                it.with_hint("import it qualified, or with a list")
            });
        }
        if let Some(keyword) = node.child(Kind::QualifiedKw)
            && keyword.range().start < import.module.range().start
        {
            let message = "`qualified` comes before the module's name";
            sink.warn_with(PrepositiveQualifiedModule, outline.span(keyword), message, |it| {
                it.with_hint("put it after the name, with `ImportQualifiedPost`")
            });
        }
    }
}

pub(crate) fn has_dots(item: Node<'_>) -> bool {
    item.child(Kind::Items).is_some_and(|members| members.has(Kind::DotDot))
}

/// Each import declaration, with what the index says of it.
fn resolved<'a, 'i>(
    outline: &Outline<'a>,
    index: &'i Index,
) -> impl Iterator<Item = (ImportId, &'i Import, ast::Import<'a>)> {
    written(outline).filter_map(|(node, import)| {
        let span = Some(outline.span(node));
        let at = index.imports.binary_search_by_key(&span, |resolved| resolved.span).ok()?;
        Some((ImportId(at), &index.imports[at], import))
    })
}

/// What the name at `span` in an import list stands for.
fn named_at(index: &Index, span: Span) -> impl Iterator<Item = DefId> {
    let first = index.occurrences.partition_point(|found| found.span.start < span.start);
    let within = index.occurrences[first..].iter().take_while(move |it| it.span.end <= span.end);
    within.filter_map(|found| match found.referent {
        Referent::Def(def) => Some(def),
        _ => None,
    })
}

pub(crate) fn dodgy(outline: &Outline<'_>, index: &Index, sink: &mut Sink) {
    if !sink.wants(Warning::DodgyImports) {
        return;
    }
    for (_, import, syntax) in resolved(outline, index) {
        for item in syntax.items.iter().flat_map(|list| list.parts()) {
            let name = item.first().text();
            let module = &import.module;
            let has_children = |DefId(parent)| {
                import.offered.all().iter().any(|export| export.parent == Some(parent))
            };
            let message = match named_at(index, outline.span(item.first())).next() {
                None => format!("`{module}` does not export `{name}`, so there is nothing to hide"),
                Some(def) if has_dots(item) && !has_children(def) => {
                    format!("`{module}` exports no constructor or method of `{name}`")
                }
                Some(_) => continue,
            };
            sink.warn(Warning::DodgyImports, outline.span(item), message);
        }
    }
}

/// `unnamed` has the entities that only types show to be used.
pub(crate) fn unused(outline: &Outline<'_>, index: &Index, unnamed: &[DefId], sink: &mut Sink) {
    if !sink.wants(Warning::UnusedImports) {
        return;
    }
    let mut credited = vec![FxHashSet::default(); index.imports.len()];
    for found in index.occurrences.iter().chain(&index.implied) {
        if let (Referent::Def(def), Some(ImportId(at))) = (found.referent, found.import)
            && found.usage != Usage::Import
        {
            credited[at].insert(def);
        }
    }
    for &def in unnamed {
        if let Some(ImportId(at)) = index.any_supplier(def, outline.defs) {
            credited[at].insert(def);
        }
    }
    for (ImportId(at), import, syntax) in resolved(outline, index) {
        let Some(span) = import.span else { continue };
        let is_empty = syntax.items.is_some_and(|list| list.parts().next().is_none());
        // `import M ()` is for instances, and hiding a name of the Prelude frees it for a local.
        let is_deliberate =
            if syntax.is_hiding { import.module == PRELUDE && !is_empty } else { is_empty };
        if is_deliberate {
            continue;
        }
        if credited[at].is_empty() {
            whole(outline, import, span, sink);
        } else if let (Selection::Only(items), Some(list)) = (&import.selection, syntax.items) {
            let usage = ListUsage { outline, index, import, used: &credited[at] };
            usage.report(span, list, items, sink);
        }
    }
}

fn whole(outline: &Outline<'_>, import: &Import, span: Span, sink: &mut Sink) {
    let module = &import.module;
    let message = format!("the import of `{module}` is not needed");
    sink.warn_with(Warning::UnusedImports, span, message, |warning| {
        let warning = warning.with_note(format!("`import {module} ()` imports only its instances"));
        // Without its import, all of the Prelude would be in scope.
        match remove_declaration(outline, span) {
            Some(edit) if module != PRELUDE => warning.with_fix("remove the import", [edit]),
            _ => warning,
        }
    });
}

/// What is used of an import that has a list.
struct ListUsage<'a, 'm> {
    outline: &'a Outline<'m>,
    index: &'a Index,
    import: &'a Import,
    used: &'a FxHashSet<DefId>,
}

impl ListUsage<'_, '_> {
    fn is_used(&self, name: Node<'_>) -> bool {
        named_at(self.index, self.outline.span(name)).any(|def| self.used.contains(&def))
    }

    fn report(&self, declaration: Span, list: Node<'_>, items: &[ImportItem], sink: &mut Sink) {
        let outline = self.outline;
        let mut names = Vec::new();
        let mut unwanted = FxHashSet::default();
        let mut member_edits = Some(Vec::<Edit>::new());
        for (node, item) in list.parts().zip(items) {
            let members = node.child(Kind::Items);
            let all = Vec::from_iter(members.iter().flat_map(|members| members.parts()));
            let idle = Vec::from_iter(all.iter().copied().filter(|&it| !self.is_used(it)));
            let is_needed = self.is_used(node.first())
                || idle.len() < all.len()
                || item.implied.iter().any(|def| self.used.contains(def));
            if !is_needed {
                names.push((node.first().text(), Some(item.span)));
                unwanted.insert(item.span);
            } else if let (Some(members), false) = (members, idle.is_empty()) {
                let is_idle = |span| idle.iter().any(|&member| outline.span(member) == span);
                let more = remove_items(outline, members, is_idle);
                member_edits = member_edits.zip(more).map(|(edits, more)| [edits, more].concat());
            }
            names.extend(idle.iter().map(|member| (member.text(), None)));
        }
        let (span, verb) = match names[..] {
            [] => return,
            [(_, item)] => (item.unwrap_or(declaration), "is"),
            _ => (declaration, "are"),
        };
        let names = listed(names.iter().map(|&(name, _)| name));
        let message = format!("{names} {verb} not needed from `{}`", self.import.module);
        sink.warn_with(Warning::UnusedImports, span, message, |warning| {
            match remove_items(outline, list, |item| unwanted.contains(&item)).zip(member_edits) {
                Some((edits, more)) => {
                    warning.with_fix(format!("remove {names}"), [edits, more].concat())
                }
                None => warning,
            }
        });
    }
}
