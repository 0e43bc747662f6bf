//! The names in scope that start as the word at the cursor does.

use std::collections::BTreeSet;

use tyfam_diagnostics::Span;
use tyfam_engine::Inspection;
use tyfam_hir::{DefId, DefSort, Referent};

use crate::document::{Document, binder};

/// Each type is imported to be shown, so a list is cut here, and the client asks again as the word grows.
const MOST_OFFERED: usize = 200;

/// A name that could be meant.
#[derive(Debug)]
pub struct Completion {
    /// The name, without a qualifier.
    pub label: String,
    /// What it is, unless it is a local variable.
    pub sort: Option<DefSort>,
    /// Its type or kind.
    pub ty: Option<String>,
}

/// The names that could be meant at a place.
#[derive(Debug)]
pub struct Completions {
    /// What has been typed of the name, which each would replace.
    pub span: Span,
    /// The likeliest first.
    pub items: Vec<Completion>,
    /// Whether some were left out.
    pub is_incomplete: bool,
}

/// How near a name is bound. The nearest is offered first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nearness {
    /// In a scope of this many bytes.
    Local(u32),
    Module,
    Imported,
}

struct Candidate {
    nearness: Nearness,
    label: String,
    referent: Referent,
}

/// The qualifier and the start of the name that `before` ends with. Either may be empty.
fn typed(before: &str) -> (&str, &str) {
    let is_word = |c: char| c.is_alphanumeric() || "_'".contains(c);
    let rest = before.trim_end_matches(is_word);
    let word = before[rest.len()..].trim_start_matches('\'');
    let mut start = rest.len();
    while let Some(inner) = rest[..start].strip_suffix('.') {
        let step = inner.trim_end_matches(is_word).len();
        if !inner[step..].starts_with(char::is_uppercase) {
            break;
        }
        start = step;
    }
    (rest[start..].trim_end_matches('.'), word)
}

/// The names in scope at `offset` under `qualifier` that start with `word`, the nearest first.
fn candidates(inspection: &Inspection, offset: u32, qualifier: &str, word: &str) -> Vec<Candidate> {
    let module = &inspection.module;
    let names = inspection.definitions.names();
    let mut found = Vec::new();
    for &(local, scope) in &inspection.index.scopes {
        let name = &module.locals[local].name;
        if qualifier.is_empty()
            && (scope.start..=scope.end).contains(&offset)
            && name.starts_with(word)
        {
            let nearness = Nearness::Local(scope.end - scope.start);
            found.push(Candidate {
                nearness,
                label: name.to_string(),
                referent: Referent::Local(local),
            });
        }
    }
    for (alias, name, def @ DefId(entity)) in &inspection.index.top_level {
        if alias == qualifier && name.starts_with(word) {
            let is_own = Some(names.module_of(*entity)) == module.identity;
            let nearness = if is_own { Nearness::Module } else { Nearness::Imported };
            found.push(Candidate {
                nearness,
                label: name.to_string(),
                referent: Referent::Def(*def),
            });
        }
    }
    found.sort_by(|a, b| (a.nearness, &a.label).cmp(&(b.nearness, &b.label)));
    let mut shadowing = BTreeSet::new();
    found.retain(|candidate| match candidate.nearness {
        Nearness::Local(_) => shadowing.insert(candidate.label.clone()),
        Nearness::Module | Nearness::Imported => !shadowing.contains(&candidate.label),
    });
    found
}

impl Document<'_> {
    /// The names in scope that start as the word before `offset` does.
    pub fn completions(&mut self, offset: u32) -> Option<Completions> {
        let (qualifier, word) = typed(&self.source.text[..offset as usize]);
        let span = Span::new(self.file, offset - word.len() as u32, offset);
        let inspection = self.inspection.as_mut()?;
        let found = candidates(inspection, offset, qualifier, word);
        let is_incomplete = found.len() > MOST_OFFERED;
        let items =
            found.into_iter().take(MOST_OFFERED).map(|Candidate { label, referent, .. }| {
                if let Referent::Def(def) = referent {
                    let sort = Some(inspection.definitions[def].sort);
                    return Completion { label, sort, ty: inspection.signature(def) };
                }
                let described =
                    binder(inspection, referent).and_then(|own| inspection.describe(own.start));
                Completion { label, sort: None, ty: described.map(|described| described.ty) }
            });
        Some(Completions { span, items: items.collect(), is_incomplete })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_capitalised_steps_qualify() {
        let typed = ["x = Data.Map.ins", "f.g", "f . M.", "f.M.é", "a = "].map(super::typed);
        assert_eq!(typed, [("Data.Map", "ins"), ("", "g"), ("M", ""), ("M", "é"), ("", "")]);
    }
}
