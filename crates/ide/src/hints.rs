//! The inferred types of variables that have no signature, to show beside them.

use tyfam_diagnostics::{Edit, Span};
use tyfam_hir::{DefId, DefSort, Name, Occurrence, Referent, Usage};
use tyfam_import::shapes;
use tyfam_syntax::{Kind, Node};
use tyfam_wording::show_each;

use crate::document::{Document, Meaning, holds};
use crate::tree::{function_name, path};
use crate::types::LocalTypes;
use crate::words::{line_end, prefix_form};

/// A longer type is cut.
const LONGEST: usize = 80;

/// A type to show in the text.
#[derive(Debug)]
pub struct Hint {
    /// Where.
    pub offset: u32,
    /// `:: Int` after a variable, or `f :: Int -> Int` after the first line of a function.
    pub label: String,
    /// What writes it as a signature, for a top-level value.
    pub edit: Option<Edit>,
}

/// A binder whose type is worth showing.
struct Unsigned {
    name: Name,
    meaning: Meaning,
    /// Its name.
    own: Span,
    /// The clause or the statement that binds it.
    clause: Span,
    is_function: bool,
}

impl Unsigned {
    fn hint(&self, text: &str, ty: &str, edit: Option<Edit>) -> Hint {
        let ty = match ty.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("{}…", &ty[..end]),
            None => ty.to_owned(),
        };
        if self.is_function {
            let label = format!("{} :: {ty}", prefix_form(&self.name));
            return Hint { offset: line_end(text, self.own.end), label, edit };
        }
        Hint { offset: self.own.end, label: format!(":: {ty}"), edit }
    }
}

/// The binding or the statement whose left side binds the variable at `own`. A parameter has none.
fn clause(root: Node<'_>, own: Span) -> Option<Node<'_>> {
    let around = path(root, own.start);
    let is_left = |node: &&Node<'_>| {
        matches!(node.kind(), Kind::Binding | Kind::Generator)
            && node.first().range().contains(&own.start)
    };
    let clause = *around.iter().rfind(is_left)?;
    let is_annotated =
        around.iter().rev().nth(1).is_some_and(|parent| parent.kind() == Kind::Annotated);
    let is_parameter = function_name(clause).is_some_and(|name| !name.range().contains(&own.start));
    (!is_annotated && !is_parameter).then_some(clause)
}

impl Document<'_> {
    fn unsigned_in(&self, range: Span) -> Vec<Unsigned> {
        let Some(inspection) = &self.inspection else { return Vec::new() };
        let occurrences = &inspection.index.occurrences;
        let signatures = occurrences.iter().filter(|found| found.usage == Usage::Signature);
        let signed = rustc_hash::FxHashSet::from_iter(signatures.map(|found| found.referent));
        let unsigned = |found: &Occurrence| {
            let name = match found.referent {
                Referent::Def(def) if inspection.definitions[def].sort == DefSort::Value => {
                    &inspection.definitions[def].name
                }
                Referent::Local(local) => &inspection.module.locals[local].name,
                Referent::Def(_) | Referent::TypeVar(_) => return None,
            };
            let clause = clause(inspection.tree.written_root(), found.name)?;
            Some(Unsigned {
                name: name.clone(),
                meaning: Meaning::of(&inspection.module, found.referent),
                own: found.span,
                clause: self.span(clause),
                is_function: function_name(clause).is_some()
                    && matches!(clause.first().kind(), Kind::Apply | Kind::Chain),
            })
        };
        let is_wanted = |found: &&Occurrence| {
            found.usage == Usage::Binder
                && holds(range, found.name)
                && !signed.contains(&found.referent)
        };
        let mut all = Vec::from_iter(occurrences.iter().filter(is_wanted).filter_map(unsigned));
        all.dedup_by_key(|binder| binder.own);
        all
    }

    fn top_level_hint(&mut self, binder: &Unsigned, def: DefId, errors: &[Span]) -> Option<Hint> {
        // An error leaves a type that says nothing.
        if errors.iter().any(|&error| holds(binder.clause, error)) {
            return None;
        }
        let ty = self.signature(def)?;
        let edit = self.add_signature(def, binder.clause).and_then(|mut action| action.edits.pop());
        Some(binder.hint(self.text(), &ty, edit))
    }

    /// The types of what `let`, `where`, `<-` and the top level bind within `range` without a signature.
    /// `errors` are where the text has some.
    pub fn hints(&mut self, range: Span, errors: &[Span]) -> Vec<Hint> {
        let text = self.text();
        let binders = self.unsigned_in(range);
        let local_hints = self.inspection.as_mut().and_then(|inspection| {
            inspection.with_types(|cx, recorded| {
                let known = LocalTypes::of(cx, recorded);
                let typed = binders.iter().filter_map(|binder| match &binder.meaning {
                    Meaning::Local(span, name) => {
                        Some((binder, cx.store.zonk(known.get(*span, name)?)))
                    }
                    Meaning::Def(_) | Meaning::TypeVar(..) => None,
                });
                let mut typed = Vec::from_iter(typed);
                typed.retain(|&(_, ty)| shapes::as_meta(cx.store, ty).is_none());
                let shown = show_each(cx, &Vec::from_iter(typed.iter().map(|&(_, ty)| ty)));
                Some(Vec::from_iter(
                    typed.iter().zip(shown).map(|((binder, _), ty)| binder.hint(text, &ty, None)),
                ))
            })
        });
        let mut hints = local_hints.unwrap_or_default();
        for binder in &binders {
            if let Meaning::Def(def) = binder.meaning {
                hints.extend(self.top_level_hint(binder, def, errors));
            }
        }
        hints.sort_by_key(|hint| hint.offset);
        hints
    }
}
