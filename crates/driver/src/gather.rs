//! Putting what came of each module into the report, in one order.

use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, Severity, Span};
use tyfam_hir::Losses;

use crate::check::Turn;
use crate::codes;
use crate::graph::Graph;
use crate::job::{Extent, Outcome};
use crate::report::Report;

/// What is wrong at or below a module. A greater one explains more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fault {
    None,
    Deferred,
    Reported,
}

/// Moves the outcomes into the report.
pub(crate) fn gather(graph: &Graph, turns: &mut [Turn], report: &mut Report) {
    let mut faults = vec![Fault::None; turns.len()];
    let mut losses: Vec<Vec<Arc<Losses>>> = vec![Vec::new(); turns.len()];
    report.modules = graph.nodes.iter().filter(|it| !it.is_boot).count();
    for &index in &graph.order {
        let (node, mut outcome) = (&graph.nodes[index], std::mem::take(&mut turns[index].outcome));
        let below = node.needs().map(|it| faults[it]).max().unwrap_or(Fault::None);
        // This waits for all the turns, since any of them may be the one to meet the damage.
        let damage = turns[index].view.take().map_or(Vec::new(), |it| it.damage());
        if !damage.is_empty() {
            report.obstacles.extend(damage.into_iter().map(|it| it.0));
            outcome = Outcome::default();
        }
        let mut lost = Vec::from_iter(node.needs().flat_map(|it| losses[it].iter().cloned()));
        lost.sort_by_key(Arc::as_ptr);
        lost.dedup_by_key(|it| Arc::as_ptr(it));
        outcome.diagnostics.retain(|error| !lost.iter().any(|it| it.may_explain_above(error)));
        losses[index] = lost.into_iter().chain(outcome.losses.take()).collect();
        if below != Fault::Reported {
            outcome.diagnostics.extend(turns[index].unless_explained.take());
        }
        report.delegated += usize::from(outcome.extent == Extent::Delegated);
        let is_reported = outcome.diagnostics.iter().any(|it| it.severity != Severity::Warning);
        faults[index] = below.max(match outcome.extent {
            _ if is_reported || outcome.bug.is_some() => Fault::Reported,
            Extent::Unchecked => Fault::Reported,
            _ if outcome.has_failed => Fault::Deferred,
            _ => Fault::None,
        });
        match (outcome.extent, below) {
            (_, Fault::Reported) if outcome.extent != Extent::Unchecked => {}
            (Extent::Faulty, Fault::None) if !outcome.has_failed => {
                report.bugs.push(format!("checking `{}` failed without an error", node.name()))
            }
            (Extent::Faulty, Fault::Deferred) if !outcome.has_failed => {
                let message =
                    "this module uses a definition that a deferred error leaves without a type";
                let fault = Diagnostic::unsupported(
                    codes::UNSUPPORTED_FEATURE,
                    Span::new(node.file, 0, 0),
                    message,
                );
                report.diagnostics.push(fault.with_hint("give that definition a signature"));
            }
            _ if is_reported => {}
            _ => {
                report.bugs.extend(outcome.bug.take());
                report.output.push_str(&outcome.output);
            }
        }
        report.diagnostics.append(&mut outcome.diagnostics);
        report.unchecked += usize::from(outcome.extent == Extent::Unchecked && !node.is_boot);
        report.add_work(&outcome.timings, &outcome.counters);
    }
}
