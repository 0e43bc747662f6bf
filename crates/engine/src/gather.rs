//! From the outcome of each module to what the user is told.
//!
//! One mistake should give one error, so what a module says depends on what is wrong in its imports. That
//! is worked out here, and is no part of a result: a new error in a body then outdates no importer.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, Severity, Span};
use tyfam_hir::Losses;

use crate::codes;
use crate::findings::Findings;
use crate::graph::{NodeId, Provider};
use crate::modules::ModuleSet;
use crate::outcome::{Extent, Obstacle, Outcome};

/// What is wrong in the modules that one imports, directly or not.
#[derive(Clone, Default)]
struct Inherited {
    /// Whether the user is told of something wrong there.
    has_fault: bool,
    losses: Vec<Arc<Losses>>,
    /// A module there with a splice that has no expansion.
    unexpanded: Option<NodeId>,
}

impl Inherited {
    fn add(&mut self, other: &Inherited) {
        self.has_fault |= other.has_fault;
        self.unexpanded = self.unexpanded.or(other.unexpanded);
        for losses in &other.losses {
            if !self.losses.iter().any(|known| Arc::ptr_eq(known, losses)) {
                self.losses.push(losses.clone());
            }
        }
    }

    /// The diagnostics of an outcome that nothing here explains.
    fn unexplained<'a>(&'a self, outcome: &'a Outcome) -> impl Iterator<Item = &'a Diagnostic> {
        let is_explained =
            |error: &Diagnostic| self.losses.iter().any(|lost| lost.may_explain_above(error));
        let last_resort = outcome.unless_explained.as_ref().filter(|_| !self.has_fault);
        outcome.diagnostics.iter().filter(move |error| !is_explained(error)).chain(last_resort)
    }

    /// What the importers of a module with this outcome inherit.
    fn after(&self, id: NodeId, outcome: &Outcome) -> Inherited {
        let is_reported = self.unexplained(outcome).any(is_fault);
        let has_own = is_reported || outcome.bug.is_some() || outcome.extent == Extent::Unchecked;
        let losses = self.losses.iter().chain(&outcome.losses).cloned().collect();
        let unexpanded = self.unexpanded.or(outcome.lacks_expansion.then_some(id));
        Inherited { has_fault: self.has_fault || has_own, losses, unexpanded }
    }
}

fn is_fault(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity != Severity::Warning
}

/// Words the outcomes of a set of modules.
pub(crate) struct Gatherer<'a> {
    modules: &'a ModuleSet,
    /// Whether a syntax error or a splice has cost some module a part of its interface.
    has_losses: bool,
    /// By id. It takes a pass over the graph, which a plain type error never needs.
    inherited: OnceCell<Vec<Inherited>>,
}

impl<'a> Gatherer<'a> {
    pub(crate) fn new(modules: &'a ModuleSet, has_losses: bool) -> Gatherer<'a> {
        Gatherer { modules, has_losses, inherited: OnceCell::new() }
    }

    fn inherited(&self, id: NodeId) -> &Inherited {
        let all = self.inherited.get_or_init(|| {
            let graph = self.modules.graph();
            let mut all = vec![Inherited::default(); graph.order().len()];
            for &id in graph.order() {
                let Some(result) = self.modules.result(id) else { continue };
                let passed_on = all[id.index()].after(id, &result.outcome);
                for importer in &graph[id].importers {
                    all[importer.index()].add(&passed_on);
                }
            }
            all
        });
        &all[id.index()]
    }

    /// Tells a module, at the import that leads there, that a splice in `below` has no expansion.
    fn no_verdict(&self, id: NodeId, below: NodeId) -> Diagnostic {
        let node = &self.modules.graph()[id];
        let leads_there = |link: &Option<Provider>| {
            let imported = link.and_then(Provider::source);
            imported.is_some_and(|other| {
                other == below || self.inherited(other).unexpanded == Some(below)
            })
        };
        let mut imports = self.modules.text(id).imports().iter().zip(&node.links);
        let import = imports.find(|(_, link)| leads_there(link));
        let span = import.map_or(Span::new(node.file, 0, 0), |(import, _)| import.span);
        let name = self.modules.text(below).name();
        let message =
            format!("this module has no verdict, since a splice in `{name}` has not been expanded");
        Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message)
    }

    /// What one module adds to the findings, its obstacles aside. One that the user has singled out is also
    /// told if a splice below it leaves it without a verdict.
    pub(crate) fn findings(&self, id: NodeId, outcome: &Outcome, is_singled_out: bool) -> Findings {
        let node = &self.modules.graph()[id];
        let text = self.modules.text(id);
        let mut findings = Findings {
            diagnostics: text.reading.diagnostics.clone(),
            failures: text.reading.failure.iter().cloned().collect(),
            unchecked: usize::from(outcome.extent == Extent::Unchecked && !node.is_boot),
            delegated: usize::from(outcome.extent == Extent::Delegated),
            ..Findings::default()
        };
        if self.has_losses || outcome.unless_explained.is_some() {
            findings.diagnostics.extend(self.inherited(id).unexplained(outcome).cloned());
        } else {
            findings.diagnostics.extend_from_slice(&outcome.diagnostics);
        }
        if self.has_losses
            && let Some(below) = self.inherited(id).unexpanded
        {
            findings.unchecked = usize::from(!node.is_boot);
            findings.delegated = 0;
            findings.diagnostics.extend(is_singled_out.then(|| self.no_verdict(id, below)));
            return findings;
        }
        if outcome.extent == Extent::Faulty && !outcome.has_failed {
            if outcome.unless_explained.is_none() && !self.inherited(id).has_fault {
                findings.bugs.push(format!("checking `{}` failed without an error", text.name()));
            }
            return findings;
        }
        let has_more = outcome.bug.is_some() || !outcome.output.is_empty();
        let is_explained = || {
            findings.diagnostics.iter().any(is_fault)
                || outcome.extent != Extent::Unchecked && self.inherited(id).has_fault
        };
        if has_more && !is_explained() {
            findings.bugs.extend(outcome.bug.clone());
            findings.output.clone_from(&outcome.output);
        }
        findings
    }
}

/// The message of each obstacle. One file stands for all that the same other GHC wrote.
pub(crate) fn obstacles<'a>(all: impl Iterator<Item = &'a Obstacle>) -> Vec<String> {
    let mut versions = BTreeSet::new();
    let mut distinct = BTreeSet::from_iter(all);
    distinct.retain(|&obstacle| obstacle.other_ghc.as_ref().is_none_or(|ghc| versions.insert(ghc)));
    distinct.into_iter().map(|obstacle| obstacle.message.clone()).collect()
}
