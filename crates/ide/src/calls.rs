//! Which of the project's functions use one, and which it uses.

use tyfam_diagnostics::Span;
use tyfam_engine::{Body, Summary};
use tyfam_hir::{DefId, DefSort, Occurrence, Referent, Usage};
use tyfam_interface::Namespace;

use crate::document::{Document, holds};

/// A function, a method or a constructor, or a method's definition in an instance.
#[derive(Clone, Debug)]
pub struct Callable {
    /// Its name.
    pub name: String,
    /// What it is.
    pub sort: DefSort,
    /// The module that it is written in.
    pub module: String,
    /// All of it.
    pub whole: Span,
    /// Its name in that. Its calls are asked for there.
    pub own: Span,
}

/// The uses that one function makes of another.
#[derive(Debug)]
pub struct Call {
    /// The caller or the callee, whichever was not asked about.
    pub other: Callable,
    /// Where they are, in the caller.
    pub places: Vec<Span>,
}

fn uses(summary: &Summary, within: Span) -> impl Iterator<Item = (DefId, Span)> {
    let first = summary.occurrences.partition_point(|found| found.span.start < within.start);
    let inside =
        summary.occurrences[first..].iter().take_while(move |found| holds(within, found.span));
    inside.filter_map(|found| match *found {
        Occurrence { referent: Referent::Def(def), usage: Usage::Use, span, .. } => {
            Some((def, span))
        }
        _ => None,
    })
}

impl Document<'_> {
    fn callable(&self, def: DefId, whole: Span, own: Span) -> Option<Callable> {
        let modules = self.snapshot.modules();
        let text = modules.text(modules.graph().of_file(own.file)?);
        let name = text.reading.source.text.get(own.start as usize..own.end as usize)?.to_owned();
        let sort = self.inspection.as_ref()?.definitions[def].sort;
        let module = text.name().to_owned();
        (sort.namespace() == Namespace::Value).then_some(Callable {
            name,
            sort,
            module,
            whole,
            own,
        })
    }

    fn declared_callable(&self, def: DefId) -> Option<Callable> {
        let summary = self.summary(self.definer(def)?)?;
        let declared = summary.declaration(def)?;
        self.callable(def, declared.span, declared.name)
    }

    /// The function whose name is at `offset`. An installed one is placed at that use.
    pub fn callable_at(&self, offset: u32) -> Option<Callable> {
        let def = self.def_at(offset)?;
        let name = self.occurrence_at(offset)?.name;
        let summary = self.summary(self.id)?;
        match summary.bodies.iter().find(|body| body.name == name) {
            Some(body) => self.callable(def, body.span, body.name),
            None => self.declared_callable(def).or_else(|| self.callable(def, name, name)),
        }
    }

    /// The functions of the project that use the one whose name is at `offset`.
    pub fn incoming_calls(&self, offset: u32) -> Vec<Call> {
        let Some(def) = self.def_at(offset) else { return Vec::new() };
        let twins = self.twins(def);
        let mut calls = Vec::new();
        for summary in self.mentioners(def) {
            for &Body { def: caller, name, span } in &summary.bodies {
                let own = uses(&summary, span).filter(|(used, _)| twins.contains(used));
                let places = Vec::from_iter(own.map(|(_, place)| place));
                if !places.is_empty() {
                    calls.extend(
                        self.callable(caller, span, name).map(|other| Call { other, places }),
                    );
                }
            }
        }
        calls
    }

    /// The functions of the project that the one whose name is at `offset` uses.
    pub fn outgoing_calls(&self, offset: u32) -> Vec<Call> {
        let Some(summary) = self.summary(self.id) else { return Vec::new() };
        let is_meant = |body: &&Body| (body.name.start..=body.name.end).contains(&offset);
        let mut callees = Vec::<(DefId, Vec<Span>)>::new();
        for (def, place) in
            summary.bodies.iter().filter(is_meant).flat_map(|body| uses(&summary, body.span))
        {
            match callees.iter_mut().find(|(known, _)| *known == def) {
                Some((_, places)) => places.push(place),
                None => callees.push((def, vec![place])),
            }
        }
        let call = |(def, places)| Some(Call { other: self.declared_callable(def)?, places });
        callees.into_iter().filter_map(call).collect()
    }
}
