//! Definitions, instances and references.

use std::sync::Arc;

use tyfam_diagnostics::Span;
use tyfam_engine::{NodeId, Provider, Summary};
use tyfam_hir::{DefId, DefSort, GeneratedRange, Known, Occurrence, Referent, Usage};
use tyfam_wording::type_of_value;

use crate::dependencies::Installed;
use crate::document::{Document, Meaning, binder};
use crate::scope::presumed;
use crate::types;
use crate::words::mentions;

/// Where something is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In a file of the project.
    Project(Span),
    /// In an installed module. [`DependencyFiles`](crate::DependencyFiles) has a file for that.
    Installed(Installed),
}

impl Document<'_> {
    /// `span`, or the splice that generated it.
    fn written_in(&self, id: NodeId, span: Span) -> Option<Span> {
        let length = self.snapshot.modules().text(id).reading.source.text.len();
        if span.end as usize <= length {
            return Some(span);
        }
        Some(GeneratedRange::written(&self.summary(id)?.generated, span))
    }

    pub(crate) fn declaration(&self, def @ DefId(name): DefId) -> Option<Place> {
        let inspection = self.inspection.as_ref()?;
        if let Some(own) = binder(inspection, Referent::Def(def)) {
            return Some(Place::Project(own));
        }
        let Some(definer) = self.definer(def) else {
            let module = inspection.definitions.names().module_of(name);
            return Some(Place::Installed(Installed { module, entity: Some(def) }));
        };
        let modules = self.snapshot.modules();
        if modules.text(definer).reading.is_made_up {
            return None;
        }
        // An interface that GHC wrote has no positions.
        let declared =
            self.snapshot.interface(definer).and_then(|known| known.declaration(name)?.entity.span);
        let span = declared.and_then(|span| self.written_in(definer, span));
        let span = span.or_else(|| Some(self.summary(definer)?.declaration(def)?.name));
        Some(Place::Project(span.unwrap_or(Span::new(modules.graph()[definer].file, 0, 0))))
    }

    /// Where the name at `offset` is declared, or the start of the module that is imported there.
    pub fn definition(&self, offset: u32) -> Option<Place> {
        match self.snapshot.imported_at(self.file, offset) {
            Some((Provider::Source(id), _)) => {
                let modules = self.snapshot.modules();
                let start = Span::new(modules.graph()[id].file, 0, 0);
                (!modules.text(id).reading.is_made_up).then_some(Place::Project(start))
            }
            Some((Provider::Installed(module), _)) => {
                Some(Place::Installed(Installed { module, entity: None }))
            }
            None => match self.occurrence_at(offset).map(|found| found.referent) {
                Some(Referent::Def(def)) => self.declaration(def),
                Some(referent) => binder(self.inspection.as_ref()?, referent).map(Place::Project),
                None => {
                    let (def, _) = presumed(self.inspection.as_ref()?, offset)?;
                    self.declaration(def)
                }
            },
        }
    }

    /// Where the types are declared that the type at `offset` is made of.
    pub fn type_definitions(&mut self, offset: u32) -> Vec<Place> {
        let named = self.occurrence_at(offset);
        let def = self.def_at(offset);
        let mentioned = self.inspection.as_mut().and_then(|inspection| {
            inspection.with_types(|cx, recorded| {
                let observed = types::around(recorded, offset);
                let own = observed.filter(|found| named.is_none_or(|name| name.span == found.span));
                let mut all = match (own, def) {
                    (_, Some(def))
                        if cx.defs[def].sort.namespace() == tyfam_interface::Namespace::Type =>
                    {
                        vec![def]
                    }
                    (None, Some(def)) => {
                        type_of_value(cx, def).map(|ty| types::mentioned(cx, ty))?
                    }
                    _ => types::mentioned(cx, observed?.ty),
                };
                let is_syntax = |&DefId(name): &DefId| {
                    cx.defs.names().as_tuple(name).is_some() || cx.is(DefId(name), Known::List)
                };
                all.retain(|def| !is_syntax(def));
                Some(all)
            })
        });
        let mut places =
            Vec::from_iter(mentioned.into_iter().flatten().filter_map(|def| self.declaration(def)));
        // Whoever asks about a `Maybe Shape` wants the `Shape`.
        if places.iter().any(|place| matches!(place, Place::Project(_))) {
            places.retain(|place| matches!(place, Place::Project(_)));
        }
        places
    }

    /// The top-level names of each module that may mention an entity.
    pub(crate) fn mentioners(&self, def: DefId) -> Vec<Arc<Summary>> {
        let Some(inspection) = &self.inspection else { return Vec::new() };
        let definition = &inspection.definitions[def];
        let modules = self.snapshot.modules();
        let graph = modules.graph();
        let definers =
            Vec::from_iter(self.twins(def).into_iter().filter_map(|twin| self.definer(twin)));
        let above = Vec::from_iter(definers.iter().map(|&definer| self.snapshot.above(definer)));
        // What imports only a boot file is not above the module.
        let has_boot = definers
            .iter()
            .any(|&id| graph[id].needs().any(|need| graph[need].identity == graph[id].identity));
        let may_mention = |&id: &NodeId| {
            let reading = &modules.text(id).reading;
            let text = &reading.source.text;
            let may_see =
                definers.is_empty() || has_boot || above.iter().any(|all| all.contains(&id));
            (may_see || id == self.id)
                && graph[id].release() == graph[self.id].release()
                && !reading.is_made_up
                && (mentions(text, &definition.name)
                    || definition.sort == DefSort::Field && text.contains(".."))
        };
        graph.ids().filter(may_mention).filter_map(|id| self.summary(id)).collect()
    }

    /// Each place in the project that has an entity's name, or a `{..}` that stands for it.
    fn occurrences_of(&self, def: DefId) -> Vec<Occurrence> {
        let twins = self.twins(def);
        let is_it = |found: &&Occurrence| matches!(found.referent, Referent::Def(other) if twins.contains(&other));
        let mut found = Vec::new();
        for summary in self.mentioners(def) {
            found.extend(summary.occurrences.iter().chain(&summary.wildcards).filter(is_it));
        }
        found
    }

    /// The instances in the project of the class or family at `offset`, those for a data type, or the
    /// definitions of a method.
    pub fn implementations(&self, offset: u32) -> Vec<Span> {
        let Some((def @ DefId(name), inspection)) =
            self.def_at(offset).zip(self.inspection.as_ref())
        else {
            return Vec::new();
        };
        if inspection.definitions[def].sort == DefSort::Method {
            let all = self.mentioners(def);
            let bodies = all.iter().flat_map(|summary| &summary.bodies);
            return bodies.filter(|body| body.def == def).map(|body| body.name).collect();
        }
        let graph = self.snapshot.modules().graph();
        let mut spans = Vec::new();
        for id in graph.ids().filter(|&id| graph[id].release() == graph[self.id].release()) {
            let Some(interface) = self.snapshot.interface(id) else { continue };
            for (instance, key) in interface.instance_keys() {
                if key.of == name || key.heads.contains(&Some(name)) {
                    let span = interface.instance(instance).and_then(|instance| instance.span);
                    spans.extend(span.and_then(|span| self.written_in(id, span)));
                }
            }
        }
        spans
    }

    /// Each place in this module that has the name at `offset`.
    pub fn highlights(&self, offset: u32) -> Vec<Occurrence> {
        let Some((at, inspection)) = self.occurrence_at(offset).zip(self.inspection.as_ref())
        else {
            return Vec::new();
        };
        let meaning = |found: &Occurrence| Meaning::of(&inspection.module, found.referent);
        let wanted = meaning(&at);
        let is_wildcard = |found: &&Occurrence| {
            found.usage != Usage::Export
                && self.text().get(found.span.start as usize..found.span.end as usize) == Some("..")
        };
        let all = inspection
            .index
            .occurrences
            .iter()
            .chain(inspection.index.implied.iter().filter(is_wildcard));
        let mut found = Vec::from_iter(all.filter(|found| meaning(found) == wanted).copied());
        found.dedup_by_key(|occurrence| occurrence.span);
        found
    }

    /// Each place in the project that has the name at `offset`.
    pub fn references(&self, offset: u32, with_declaration: bool) -> Option<Vec<Span>> {
        let mut found = match self.occurrence_at(offset)?.referent {
            Referent::Def(def) => self.occurrences_of(def),
            Referent::Local(_) | Referent::TypeVar(_) => self.highlights(offset),
        };
        found.retain(|occurrence| with_declaration || occurrence.usage != Usage::Binder);
        Some(found.into_iter().map(|occurrence| occurrence.span).collect())
    }
}
