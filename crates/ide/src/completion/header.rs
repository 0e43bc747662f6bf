//! Completion in pragmas and imports. They are read from the text, since a half-typed one has no tree.

use std::collections::BTreeSet;

use tyfam_diagnostics::Span;
use tyfam_hir::DefId;
use tyfam_interface::{Export, ExportSort};
use tyfam_release::Warning;

use super::item::{Completion, CompletionKind, Completions, MOST_OFFERED, Word};
use crate::document::Document;
use crate::words::{is_operator, is_word, line_start, mentions, prefix_form};

const PRAGMAS: [&str; 19] = [
    "ANN",
    "COMPLETE",
    "DEPRECATED",
    "INCOHERENT",
    "INLINABLE",
    "INLINE",
    "LANGUAGE",
    "MINIMAL",
    "NOINLINE",
    "NOUNPACK",
    "OPAQUE",
    "OPTIONS_GHC",
    "OVERLAPPABLE",
    "OVERLAPPING",
    "RULES",
    "SOURCE",
    "SPECIALISE",
    "UNPACK",
    "WARNING",
];
const EDITIONS: [&str; 3] = ["Haskell98", "Haskell2010", "GHC2021"];

fn keywords(span: Span, typed: &str, all: impl IntoIterator<Item = String>) -> Completions {
    let typed = typed.to_lowercase();
    let matching = all.into_iter().filter(|word| word.to_lowercase().starts_with(&typed));
    Completions::of(span, matching.map(|word| Completion::plain(word, CompletionKind::Keyword)))
}

/// What follows the `import` of the declaration that `before` ends in, if it is one.
fn import_so_far(before: &str) -> Option<&str> {
    let mut start = line_start(before, before.len() as u32) as usize;
    loop {
        let line = &before[start..];
        if let Some(rest) = line.trim_start_matches([' ', '\t']).strip_prefix("import") {
            let has_ended = rest.contains('\n')
                && rest.contains('(')
                && rest.matches('(').count() == rest.matches(')').count();
            return (rest.starts_with(char::is_whitespace) && !has_ended).then_some(rest);
        }
        if start == 0 || !line.starts_with([' ', '\t']) {
            return None;
        }
        start = line_start(before, start as u32 - 1) as usize;
    }
}

impl Document<'_> {
    /// The names of pragmas, of extensions and of options, inside a pragma that takes them.
    pub(super) fn complete_pragma(&self, offset: u32) -> Option<Completions> {
        let (_, inside) = self.text()[..offset as usize].rsplit_once("{-#")?;
        if inside.contains("-}") {
            return None;
        }
        let earlier = inside.trim_end_matches(|c| is_word(c) || c == '-' || c == '=');
        let typed = &inside[earlier.len()..];
        let span = Span::new(self.file, offset - typed.len() as u32, offset);
        let release = self.snapshot.modules().graph()[self.id].release();
        let Some(pragma) = earlier.split_whitespace().next() else {
            return Some(keywords(span, typed, PRAGMAS.map(str::to_owned)));
        };
        let all: BTreeSet<String> = match &*pragma.to_uppercase() {
            "LANGUAGE" => {
                let names = || release.extensions().map(|extension| extension.name());
                let negations =
                    names().filter(|_| typed.starts_with("No")).map(|name| format!("No{name}"));
                names().chain(EDITIONS).map(str::to_owned).chain(negations).collect()
            }
            "OPTIONS_GHC" => {
                let warnings = || tyfam_engine::IMPLEMENTED_WARNINGS.iter().map(Warning::name);
                let flags = ["-W", "-Wno-", "-Werror="]
                    .into_iter()
                    .flat_map(|start| warnings().map(move |name| format!("{start}{name}")));
                let options = release.options().filter(|option| option.starts_with('-'));
                options.chain(["-Wall", "-Werror"]).map(str::to_owned).chain(flags).collect()
            }
            _ => return None,
        };
        Some(keywords(span, typed, all))
    }

    fn complete_module(&self, word: &Word<'_>, may_be_qualified: bool) -> Completions {
        let span = Span { start: word.start, ..word.span };
        let typed = &self.text()[span.start as usize..span.end as usize];
        let mut suppliers = self.suppliers(|name| name.starts_with(typed));
        suppliers.retain(|supplier| supplier.needs.is_none());
        let names = BTreeSet::from_iter(suppliers.into_iter().map(|supplier| supplier.name));
        let keyword =
            Some("qualified").filter(|keyword| may_be_qualified && keyword.starts_with(typed));
        let keyword = keyword.map(|keyword| Completion::plain(keyword, CompletionKind::Keyword));
        let modules = names.into_iter().map(|name| Completion::plain(name, CompletionKind::Module));
        Completions::of(span, keyword.into_iter().chain(modules))
    }

    /// What `module` exports, and the list so far lacks. Inside `T (`, that is what belongs to `T`.
    fn complete_item(&mut self, word: &Word<'_>, module: &str, list: &str) -> Option<Completions> {
        let suppliers = self.suppliers(|name| name == module);
        let exports = self.exports_of(suppliers.first()?)?;
        let is_nested = list.matches('(').count() > list.matches(')').count();
        let outer = list.rsplit_once('(').filter(|_| is_nested).map(|(outer, _)| outer.trim_end());
        let owner = outer.map(|outer| &outer[outer.trim_end_matches(is_word).len()..]);
        let parent =
            owner.and_then(|owner| exports.named(tyfam_interface::Namespace::Type, owner).next());
        let is_offered = |export: &&Export| {
            let belongs = match parent {
                Some(parent) => export.parent == Some(parent.name),
                None if is_nested => is_operator(&export.label),
                None => export.sort != ExportSort::Constructor,
            };
            belongs
                && export.label.starts_with(word.text)
                && (parent.is_some() || !mentions(list, &export.label))
        };
        let mut offered = Vec::from_iter(exports.all().iter().filter(is_offered));
        offered.sort_by_key(|export| (is_operator(&export.label), &export.label));
        let is_incomplete = offered.len() > MOST_OFFERED;
        let items = offered.into_iter().take(MOST_OFFERED).filter_map(|export| {
            let item = self.offer(DefId(export.name))?;
            let label = if is_nested && parent.is_none() {
                item.label.clone()
            } else {
                prefix_form(&item.label)
            };
            Some(Completion { label, ..item })
        });
        Some(Completions { span: word.span, items: items.collect(), is_incomplete })
    }

    /// Modules, keywords and exports, inside an import declaration.
    pub(super) fn complete_import(&mut self, word: &Word<'_>) -> Option<Completions> {
        let so_far = import_so_far(&self.text()[..word.start as usize])?;
        let (head, list) =
            so_far.split_once('(').map_or((so_far, None), |(head, list)| (head, Some(list)));
        let mut words = head.split_whitespace();
        let module = words.find(|&word| word.starts_with(char::is_uppercase) && word != "SOURCE");
        let nothing = Completions::of(word.span, []);
        Some(match (module, list) {
            (None, _) => self.complete_module(word, !head.contains("qualified")),
            (Some(module), Some(list)) => self.complete_item(word, module, list).unwrap_or(nothing),
            (Some(_), None) if head.trim_end().ends_with(" as") => nothing,
            (Some(_), None) => {
                let unused = ["as", "hiding", "qualified"]
                    .into_iter()
                    .filter(|keyword| !mentions(head, keyword));
                keywords(word.span, word.text, unused.map(str::to_owned))
            }
        })
    }
}
