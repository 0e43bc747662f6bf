//! Completion of the names in scope, by how well their types fit, and then of those that an import would bring.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_engine::Inspection;
use tyfam_hir::{DefId, Name, Referent};
use tyfam_interface::Namespace;
use tyfam_syntax::Kind;
use tyfam_wording::{Expectation, Fit, show_each};

use super::item::{Completion, CompletionKind, Completions, MOST_OFFERED, Word};
use crate::document::Document;
use crate::imports::abbreviates;
use crate::tree::path;
use crate::types::{self, LocalTypes};
use crate::words::{is_operator, is_word};
use crate::{scope, words};

/// How many polymorphic top-level values are tried against the expected type.
const MOST_TRIALS: usize = 60;
/// A shorter word gets no names that are not imported.
const LEAST_FOR_IMPORTS: usize = 2;
const MOST_IMPORTS: usize = 40;

const TERM_KEYWORDS: [&str; 9] = ["case", "do", "else", "if", "in", "let", "of", "then", "where"];
const TYPE_KEYWORDS: [&str; 3] = ["deriving", "forall", "where"];
const DECLARATION_KEYWORDS: [&str; 11] = [
    "class", "data", "deriving", "foreign", "import", "infixl", "infixr", "instance", "module",
    "newtype", "type",
];

/// What sort of name is due.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Term,
    Type,
    Export,
    /// The first word of a top-level declaration.
    Declaration,
}

impl Position {
    fn admits(self, namespace: Namespace) -> bool {
        match self {
            Position::Term | Position::Declaration => namespace == Namespace::Value,
            Position::Type => namespace == Namespace::Type,
            Position::Export => true,
        }
    }

    fn keywords(self) -> &'static [&'static str] {
        match self {
            Position::Term => &TERM_KEYWORDS,
            Position::Type => &TYPE_KEYWORDS,
            Position::Export => &["module", "where"],
            Position::Declaration => &DECLARATION_KEYWORDS,
        }
    }
}

#[derive(Clone, Copy)]
enum Binding {
    /// By its binder.
    Local(Span),
    Global(DefId),
}

struct Candidate {
    label: Name,
    binding: Binding,
    fit: Fit,
    /// The type of a local variable.
    ty: Option<String>,
}

/// The variables and entities in scope that start with `word`, the nearest first.
fn candidates(
    inspection: &Inspection,
    word: &Word<'_>,
    position: Position,
    last: u32,
) -> Vec<Candidate> {
    let candidate = |label: &str, binding| Candidate {
        label: label.into(),
        binding,
        fit: Fit::Unknown,
        ty: None,
    };
    let mut all = Vec::new();
    if position == Position::Term && word.qualifier.is_empty() {
        let locals = scope::locals(inspection, word.start, last)
            .into_iter()
            .map(|local| &inspection.module.locals[local]);
        // The word itself may be a binder.
        let others = locals
            .filter(|local| local.name.starts_with(word.text) && local.span.start != word.start);
        all.extend(others.map(|local| candidate(&local.name, Binding::Local(local.span))));
    }
    let hidden = FxHashSet::from_iter(all.iter().map(|local| local.label.clone()));
    let is_promoted = position == Position::Type
        && inspection.tree.written_root().text()[..word.start as usize].ends_with('\'');
    let is_wanted = |namespace, label: &str| {
        position.admits(namespace) != is_promoted
            && label.starts_with(word.text)
            && !hidden.contains(label)
    };
    let mut globals = scope::visible(inspection, word.qualifier, is_wanted);
    globals.retain(|found| {
        !found.is_own
            || inspection.definitions[found.def].span.is_none_or(|own| own.start != word.start)
    });
    globals.sort_by_key(|found| (!found.is_own, is_operator(found.label), found.label));
    all.extend(globals.iter().map(|found| candidate(found.label, Binding::Global(found.def))));
    all
}

/// Gives each local variable its type, and each candidate its fit for the term at `place`.
fn judge(inspection: &mut Inspection, place: Span, candidates: &mut [Candidate]) {
    inspection.with_types(|cx, recorded| {
        let locals = LocalTypes::of(cx, recorded);
        let type_of = |candidate: &Candidate| match candidate.binding {
            Binding::Local(binder) => locals.get(binder, &candidate.label),
            Binding::Global(_) => None,
        };
        let typed = Vec::from_iter(candidates.iter().filter_map(type_of));
        let mut shown =
            if typed.is_empty() { Vec::new() } else { show_each(cx, &typed) }.into_iter();
        for candidate in candidates.iter_mut().filter(|candidate| type_of(candidate).is_some()) {
            candidate.ty = shown.next();
        }
        let term = types::term_at(recorded, place)?;
        let mut expectation = Expectation::new(cx, term.ty, &term.givens, MOST_TRIALS)?;
        for candidate in candidates {
            candidate.fit = match candidate.binding {
                Binding::Local(_) => {
                    type_of(candidate).map_or(Fit::Unknown, |ty| expectation.fit(cx, ty))
                }
                Binding::Global(def) => expectation.fit_value(cx, def),
            };
        }
        Some(())
    });
}

/// The type variables of the declaration around `word`.
fn type_variables(inspection: &Inspection, word: &Word<'_>, last: u32) -> BTreeSet<String> {
    let around = path(inspection.tree.written_root(), last.saturating_sub(1));
    let Some(&whole) = around.get(1) else { return BTreeSet::new() };
    let declaration = whole.range();
    let inside =
        inspection.index.occurrences.iter().filter(|found| declaration.contains(&found.span.start));
    let others = inside.filter(|found| found.span.start != word.start);
    let names = others.filter_map(|found| match found.referent {
        Referent::TypeVar(var) => Some(inspection.module.type_vars[var].name.to_string()),
        Referent::Def(_) | Referent::Local(_) => None,
    });
    // In what does not parse, any small word may be one.
    let unread = (whole.kind() == Kind::Error).then(|| whole.tokens()).into_iter().flatten();
    let unread =
        unread.filter(|token| token.kind() == Kind::VarId && token.range().start != word.start);
    let names = names.chain(unread.map(|token| token.text().to_owned()));
    names.filter(|name| word.qualifier.is_empty() && name.starts_with(word.text)).collect()
}

/// The next step of each qualifier that starts as `word` does.
fn qualifiers(inspection: &Inspection, word: &Word<'_>) -> BTreeSet<String> {
    let all = inspection.index.imports.iter().map(|import| import.qualifier.as_str());
    let rests = all.filter_map(|qualifier| match word.qualifier {
        "" if word.text.is_empty() => None,
        "" => Some(qualifier),
        typed => qualifier.strip_prefix(typed)?.strip_prefix('.'),
    });
    rests.filter(|rest| rest.starts_with(word.text)).map(str::to_owned).collect()
}

impl Document<'_> {
    /// The names that start as `word` does, and that an import would bring without a clash.
    fn unimported(&mut self, word: &Word<'_>, position: Position) -> Option<Vec<Completion>> {
        let inspection = self.inspection.as_ref()?;
        let is_wanted =
            |namespace, label: &str| position.admits(namespace) && label.starts_with(word.text);
        let taken = FxHashSet::from_iter(
            scope::visible(inspection, word.qualifier, is_wanted).into_iter().map(|it| it.label),
        );
        let mut answering = inspection
            .index
            .imports
            .iter()
            .filter(|import| import.answers_to(word.qualifier))
            .peekable();
        let mut suppliers = match word.qualifier {
            "" => self.suppliers(|_| true),
            _ if answering.peek().is_some() => {
                let modules = Vec::from_iter(answering.map(|import| &import.module));
                self.suppliers(|name| modules.iter().any(|&module| module == name))
            }
            qualifier => self.suppliers(|name| abbreviates(qualifier, name)),
        };
        suppliers.retain(|supplier| supplier.needs.is_none());
        let mut matching = Vec::new();
        for supplier in &suppliers {
            let Some(exports) = self.exports_of(supplier) else { continue };
            let is_new = |export: &tyfam_interface::Export| {
                is_wanted(export.sort.namespace(), &export.label) && !taken.contains(&*export.label)
            };
            let positions =
                Vec::from_iter((0..exports.all().len()).filter(|&at| is_new(&exports.all()[at])));
            if !positions.is_empty() {
                matching.push((supplier, exports, positions));
            }
        }
        matching.sort_by_cached_key(|(supplier, ..)| supplier.rank(word.qualifier));
        // Each entity comes from its likeliest module.
        let mut best = FxHashMap::default();
        for (rank, (_, exports, positions)) in matching.iter().enumerate() {
            for &at in positions {
                best.entry(exports.all()[at].name).or_insert((rank, &exports.all()[at]));
            }
        }
        let mut best = Vec::from_iter(best.into_values());
        // Under a qualifier, one module is meant. Without one, the shortest name is the nearest to the word.
        let length = |label: &str| if word.qualifier.is_empty() { label.len() } else { 0 };
        best.sort_by_key(|&(rank, export)| {
            (length(&export.label), rank, &export.label, export.sort.namespace() == Namespace::Type)
        });
        let offers = best.into_iter().take(MOST_IMPORTS).filter_map(|(rank, export)| {
            let (supplier, exports, _) = &matching[rank];
            let edits = self.import(supplier, exports, export, word.qualifier)?.edits;
            Some(Completion {
                module: Some(supplier.name.clone()),
                edits,
                ..self.offer(DefId(export.name))?
            })
        });
        Some(offers.collect())
    }

    /// The candidates for a term, the best fit first. The module is lowered again only if its text has no
    /// term where the word is.
    fn ranked(&mut self, word: &Word<'_>, last: u32) -> Option<Vec<Candidate>> {
        let rest = &self.text()[word.span.end as usize..];
        let end = word.span.end + (rest.len() - rest.trim_start_matches(is_word).len()) as u32;
        // The start of a name may spell a keyword, as `in` does.
        let whole = &self.text()[word.span.start as usize..end as usize];
        let has_term = tyfam_syntax::is_name(whole) || words::is_operator(word.text);
        let mut with_hole = if has_term {
            None
        } else {
            self.snapshot.inspect_afresh(self.file, Some(word.start..end))
        };
        let (inspection, place, last) = match &mut with_hole {
            Some(with_hole) => {
                (with_hole, Span::new(self.file, word.start, word.start), last.min(word.start))
            }
            None => (&mut **self.inspection.as_mut()?, Span::new(self.file, word.start, end), last),
        };
        let mut found = candidates(inspection, word, Position::Term, last);
        judge(inspection, place, &mut found);
        // However many arguments it needs, a nearer name is likelier.
        found.sort_by_key(|candidate| match candidate.fit {
            Fit::Applied(_) => Fit::Applied(1),
            fit => fit,
        });
        Some(found)
    }

    /// The names that can stand at `position`. `last` is where the word starts, or else the token before ends.
    pub(super) fn complete_name(
        &mut self,
        word: &Word<'_>,
        position: Position,
        last: u32,
    ) -> Option<Completions> {
        let found = match position {
            Position::Term => self.ranked(word, last)?,
            _ => candidates(self.inspection.as_ref()?, word, position, last),
        };
        let mut is_incomplete = found.len() > MOST_OFFERED;
        let inspection = self.inspection.as_ref()?;
        let variables = if position == Position::Type {
            type_variables(inspection, word, last)
        } else {
            BTreeSet::new()
        };
        let qualifiers = qualifiers(inspection, word);
        let mut items = Vec::from_iter(
            variables.into_iter().map(|name| Completion::plain(name, CompletionKind::TypeVariable)),
        );
        for Candidate { label, binding, ty, .. } in found.into_iter().take(MOST_OFFERED) {
            items.extend(match binding {
                Binding::Local(_) => {
                    Some(Completion { ty, ..Completion::plain(&*label, CompletionKind::Local) })
                }
                Binding::Global(def) => self.offer(def),
            });
        }
        items.extend(
            qualifiers.into_iter().map(|name| Completion::plain(name, CompletionKind::Module)),
        );
        if word.qualifier.is_empty() && !word.text.is_empty() {
            let keywords =
                position.keywords().iter().filter(|keyword| keyword.starts_with(word.text));
            items.extend(
                keywords.map(|&keyword| Completion::plain(keyword, CompletionKind::Keyword)),
            );
        }
        if matches!(position, Position::Term | Position::Type) {
            let is_telling = !word.qualifier.is_empty() || word.text.len() >= LEAST_FOR_IMPORTS;
            let more = if is_telling {
                self.unimported(word, position).unwrap_or_default()
            } else {
                Vec::new()
            };
            is_incomplete |= !is_telling || more.len() == MOST_IMPORTS;
            items.extend(more);
        }
        Some(Completions { span: word.span, items, is_incomplete })
    }
}
