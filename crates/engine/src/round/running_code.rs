//! Modules that run code: those with splices, and those whose verdict is GHC's.

use std::panic::{AssertUnwindSafe, catch_unwind};

use tyfam_diagnostics::{Diagnostic, Severity, Span};

use super::{Progress, Round, Verdict};
use crate::codes;
use crate::config::Answer;
use crate::graph::NodeId;
use crate::host::Delegation;
use crate::machine::Cancellation;
use crate::outcome::{Extent, ModuleResult, Outcome};
use crate::published::Published;
use crate::splices::{Expanded, expand};
use crate::work::Work;
use crate::world::View;

/// Says why the splice at `span` leaves its module without a verdict, unless GHC's errors have.
fn explain_unexpanded(
    outcome: &mut Outcome,
    span: Span,
    why: Option<String>,
    delegation: Delegation,
) {
    let mut fault = match delegation.obstacle {
        Some(fault) => fault,
        None if delegation.interface.is_some() => only_check(span),
        None => return,
    };
    fault.span = span;
    fault.notes.extend(why.map(|why| format!("tyfam cannot expand this splice: {why}")));
    if delegation.is_obstacle_below {
        outcome.unless_explained = Some(fault);
    } else {
        outcome.add(vec![fault]);
    }
}

fn only_check(span: Span) -> Diagnostic {
    let message = "only GHC can check this module, so `check` is the only command that can take it";
    Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message)
}

impl Round<'_> {
    /// Checks a module with its expansions. If one is lacking, GHC's verdict is better than none.
    pub(super) fn check_spliced(&self, id: NodeId, progress: &Progress) -> Option<Verdict> {
        let view = View::new(self.world.clone(), id);
        view.obey(self.cancellation.clone());
        let job = self.job(id, &view);
        let attempt = catch_unwind(AssertUnwindSafe(|| {
            expand(self.host, &self.world, &job, self.postpones_io)
        }));
        view.obey(Cancellation::default());
        let mut expanded = match attempt {
            Ok(expanded) => expanded,
            Err(payload) => {
                Expanded { finished: self.after_panic(id, &payload)?, ..Expanded::default() }
            }
        };
        let outcome = &mut expanded.finished.outcome;
        let has = |severity| outcome.diagnostics.iter().any(|found| found.severity == severity);
        let has_errors = has(Severity::Error);
        if expanded.unexpanded.is_some() || has(Severity::Unsupported) && !has_errors {
            let modules = &self.world.modules;
            let is_usable = |&other: &NodeId| !modules.graph().is_cut_off(other);
            let ask_build = || {
                let wanted = Vec::from_iter(progress.spliced.iter().copied().filter(is_usable));
                self.host.delegate(modules, &wanted, false)
            };
            let mut delegation =
                progress.built.get_or_init(ask_build).get(&id).cloned().unwrap_or_default();
            let is_forbidden = matches!(expanded.unexpanded, Some((_, None)));
            if delegation.obstacle.is_some() && !has_errors && !is_forbidden {
                let ask_ghc = || self.host.delegate(modules, &[id], true).remove(&id);
                delegation =
                    expanded.finished.work.timed(self.host, "GHC", ask_ghc).unwrap_or_default();
            }
            if self.cancellation.is_raised() {
                return None;
            }
            if delegation.interface.is_some() && self.answer(id) == Answer::Verdict {
                let work = Work { checked: 0, ..expanded.finished.work };
                return Some(Verdict { work, ..self.adopt(id, &delegation) });
            }
            outcome.is_for_ghc = true;
            outcome.add(std::mem::take(&mut delegation.errors));
            if let Some((span, why)) =
                expanded.unexpanded.take().filter(|_| !has_errors || is_forbidden)
            {
                explain_unexpanded(outcome, span, why, delegation);
            }
        }
        if let Some(interface) = expanded.interface.take() {
            self.publish(id, interface);
        }
        self.explain(id, Some(&view), &mut expanded.finished.outcome)?;
        Some(self.verdict(id, expanded, view))
    }

    /// Takes GHC's word on a module.
    pub(super) fn adopt(&self, id: NodeId, delegation: &Delegation) -> Verdict {
        let node = self.world.node(id);
        let mut outcome = Outcome {
            diagnostics: delegation.errors.clone(),
            is_for_ghc: true,
            ..Outcome::default()
        };
        match &delegation.obstacle {
            Some(fault) if delegation.is_obstacle_below => {
                outcome.unless_explained = Some(fault.clone())
            }
            Some(fault) => outcome.diagnostics.push(fault.clone()),
            None if self.answer(id) != Answer::Verdict => {
                outcome.diagnostics.push(only_check(Span::new(node.file, 0, 0)))
            }
            None => outcome.extent = Extent::Delegated,
        }
        // Its interface speaks of those that it imports.
        if let Some((interface, fingerprint)) = delegation.interface.clone()
            && node.needs().all(|need| self.world.published(need).is_some())
        {
            self.world.publish(id, Published::by_ghc(interface, fingerprint));
        }
        Verdict::of(ModuleResult {
            outcome,
            published: self.world.published(id).cloned(),
            memo: None,
        })
    }
}
