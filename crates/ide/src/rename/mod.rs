//! Renaming across the project.
//!
//! The edits come from each module's index. To find a clash or a capture, the modules are then lowered as
//! the edits would leave them: the new name must mean the renamed thing at each edit, and nowhere else.

// Each module uses only those above it.
mod refusal;

mod edits;

mod verify;

use tyfam_diagnostics::{Edit, Span};
use tyfam_engine::NodeId;
use tyfam_hir::{DefId, DefSort};
use tyfam_interface::Namespace;

use self::edits::{Renamed, Renaming};
use self::refusal::Refusal;
use crate::document::{Document, Meaning, binder};
use crate::words::{is_operator, mentions};

/// Whether a name is an operator, and whether it is a constructor's.
fn class(name: &str) -> (bool, bool) {
    (is_operator(name), name.starts_with(|first: char| first.is_uppercase() || first == ':'))
}

impl Document<'_> {
    /// What the name at `offset` means, and where it is, unless that cannot be renamed.
    fn subject(&self, offset: u32) -> Result<(Meaning, Span), Refusal> {
        let (inspection, at) =
            self.inspection.as_ref().zip(self.occurrence_at(offset)).ok_or(Refusal::NoName)?;
        let meaning = Meaning::of(&inspection.module, at.referent);
        let Meaning::Def(def @ DefId(name)) = meaning else {
            let is_written = binder(inspection, at.referent).is_some_and(|own| match &meaning {
                Meaning::Local(span, _) | Meaning::TypeVar(span, _) => *span == own,
                Meaning::Def(_) => false,
            });
            return if is_written { Ok((meaning, at.name)) } else { Err(Refusal::Generated) };
        };
        let names = inspection.definitions.names();
        let module = || names.module_spelling(names.module_of(name)).to_owned();
        let definer = self.definer(def).ok_or_else(|| Refusal::Installed(module()))?;
        let is_made_up = self.snapshot.modules().text(definer).reading.is_made_up;
        if is_made_up
            || self.summary(definer).is_none_or(|summary| summary.declaration(def).is_none())
        {
            return Err(Refusal::Generated);
        }
        Ok((meaning, at.name))
    }

    /// The name at `offset`, or why it cannot be renamed.
    pub fn renamable(&self, offset: u32) -> Result<Span, String> {
        self.subject(offset)
            .map(|(_, span)| span)
            .map_err(|refusal| refusal.explain(self.snapshot, "", ""))
    }

    /// Whether renaming the name at `offset` may change other modules.
    pub fn is_global(&self, offset: u32) -> bool {
        matches!(self.subject(offset), Ok((Meaning::Def(_), _)))
    }

    /// The modules that have the old name or the new one, or pass the entity on.
    fn concerned(&self, renaming: &Renaming<'_>) -> Vec<NodeId> {
        let modules = self.snapshot.modules();
        let graph = modules.graph();
        let defs = Vec::from_iter(renaming.defs());
        if defs.is_empty() {
            return vec![self.id];
        }
        let is_definer = |id: NodeId| {
            defs.iter().any(|&DefId(name)| graph[id].names().module_of(name) == graph[id].identity)
        };
        let same_release =
            || graph.ids().filter(|&id| graph[id].release() == graph[self.id].release());
        let above =
            same_release().filter(|&id| is_definer(id)).flat_map(|id| self.snapshot.above(id));
        let exports = |id| {
            let all =
                self.snapshot.interface(id).map(|known| known.exports().all()).unwrap_or_default();
            all.iter().any(|export| defs.contains(&DefId(export.name)))
        };
        // A module whose import leads nowhere is above nothing, and may still mean the entity.
        let candidates =
            above.chain(same_release().filter(|&id| graph[id].needs().next().is_none()));
        let mut found = graph.in_order(candidates.filter(|&id| {
            let text = &modules.text(id).reading.source.text;
            mentions(text, renaming.old)
                || mentions(text, renaming.new)
                || renaming.is_field && text.contains("..")
                || exports(id)
        }));
        found.dedup();
        found
    }

    fn try_rename(&mut self, meaning: Meaning, old: &str, new: &str) -> Result<Vec<Edit>, Refusal> {
        let inspection = self.inspection.as_ref().ok_or(Refusal::NoName)?;
        let sort = match meaning {
            Meaning::Def(def) => Some(inspection.definitions[def].sort),
            Meaning::Local(..) | Meaning::TypeVar(..) => None,
        };
        let is_type_operator =
            sort.is_some_and(|sort| sort.namespace() == Namespace::Type) && is_operator(old);
        let is_alike = class(old) == class(new) || is_type_operator && is_operator(new);
        if !tyfam_syntax::is_name(new) || new == "_" || !is_alike {
            return Err(Refusal::BadName);
        }
        let meanings = match meaning {
            Meaning::Def(def) => self.twins(def).into_iter().map(Meaning::Def).collect(),
            local => vec![local],
        };
        let renaming = Renaming { meanings, old, new, is_field: sort == Some(DefSort::Field) };
        let mut renamed = Vec::new();
        for id in self.concerned(&renaming) {
            let modules = self.snapshot.modules();
            let source = &modules.text(id).reading.source;
            let mut afresh = None;
            let may_have_it =
                mentions(&source.text, old) || renaming.is_field && source.text.contains("..");
            let inspection = match &mut self.inspection {
                Some(own) if id == self.id => Some(&mut **own),
                _ if !may_have_it => None,
                _ => {
                    afresh = self.snapshot.inspect_afresh(modules.graph()[id].file, None);
                    Some(afresh.as_mut().ok_or(Refusal::Unreadable(Span::new(
                        modules.graph()[id].file,
                        0,
                        0,
                    )))?)
                }
            };
            renamed.push(match inspection {
                Some(inspection) => renaming.in_module(id, inspection, source)?,
                None => Renamed::unchanged(id),
            });
            drop(afresh);
        }
        verify::verify(self.snapshot, &renaming, &renamed)?;
        Ok(renamed.into_iter().flat_map(|module| module.edits).collect())
    }

    /// The edits that give the name at `offset` the spelling `new`, or why that would change the program.
    pub fn rename(&mut self, offset: u32, new: &str) -> Result<Vec<Edit>, String> {
        let new = new.trim();
        let new = new.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(new);
        let (meaning, span) =
            self.subject(offset).map_err(|refusal| refusal.explain(self.snapshot, "", new))?;
        let old = &self.text()[span.start as usize..span.end as usize];
        if old == new {
            return Ok(Vec::new());
        }
        self.try_rename(meaning, old, new)
            .map_err(|refusal| refusal.explain(self.snapshot, old, new))
    }
}
