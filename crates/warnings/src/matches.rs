//! What the coverage check finds, in words.

use rustc_hash::FxHashSet;
use tyfam_context::Cx;
use tyfam_coverage::{Construct, Finding};
use tyfam_diagnostics::{Edit, Span};
use tyfam_hir::{Binding, Extension, PatternId};
use tyfam_release::{Warning, WarningFlags};

use crate::outline::{Outline, bindings};
use crate::sink::Sink;
use crate::stubs;

/// How many missing cases a message names.
const MOST_NAMED: usize = 4;

fn flag(construct: Construct) -> Warning {
    match construct {
        Construct::Function(_) | Construct::Case | Construct::Guards => Warning::IncompletePatterns,
        Construct::Lambda | Construct::Binding => Warning::IncompleteUniPatterns,
        Construct::Update => Warning::IncompleteRecordUpdates,
    }
}

pub(crate) fn check(cx: &mut Cx<'_>, outline: &Outline<'_>, flags: &WarningFlags, sink: &mut Sink) {
    if !cx.env.notes.wants_patterns() {
        return;
    }
    let on = sink.on;
    let wants = |construct| on.has(flag(construct));
    let limit = flags.most_models();
    let mut idle_bangs = FxHashSet::default();
    for finding in tyfam_coverage::check(cx, outline.root.text(), &wants, limit as usize) {
        let (span, construct, missing, is_approximate) = match finding {
            Finding::Incomplete { span, construct, missing, is_approximate } => {
                (span, construct, missing, is_approximate)
            }
            Finding::Unreachable(span) => {
                sink.warn(Warning::OverlappingPatterns, span, "no value reaches this alternative");
                continue;
            }
            Finding::IdleBang(pattern) => {
                idle_bangs.insert(pattern);
                continue;
            }
        };
        let subject = match construct {
            Construct::Function(name) => format!("`{}`", cx.variable_name(name)),
            Construct::Case => "this `case`".to_owned(),
            Construct::Guards => "this".to_owned(),
            Construct::Lambda => "this lambda".to_owned(),
            Construct::Binding => "this pattern".to_owned(),
            Construct::Update => "this update".to_owned(),
        };
        let named =
            Vec::from_iter(missing.iter().take(MOST_NAMED).map(|row| format!("`{}`", row.shown)));
        let more = if missing.len() > MOST_NAMED { " and more" } else { "" };
        let message = match missing.iter().all(|row| row.shown.is_empty()) {
            true => format!("every guard of {subject} can fail"),
            false => format!("{subject} does not cover {}{more}", named.join(", ")),
        };
        sink.warn_with(flag(construct), span, message, |mut warning| {
            let body = stubs::placeholder(cx);
            let edit = match construct {
                Construct::Function(name) => {
                    stubs::clauses(outline, span, cx.variable_name(name), &missing, body)
                }
                Construct::Case => stubs::alternatives(outline, span, &missing, body),
                Construct::Guards | Construct::Lambda | Construct::Binding | Construct::Update => {
                    None
                }
            };
            if let Some(edit) = edit {
                warning = warning.with_fix("add the missing cases", [edit]);
            }
            if !is_approximate {
                return warning;
            }
            warning
                .with_note(format!(
                    "the match has more than {limit} cases, so some of these may be covered"
                ))
                .with_hint("raise the limit with `-fmax-pmcheck-models=N`")
        });
    }
    if sink.wants(Warning::RedundantBangPatterns) && !cx.module.language.has(Extension::Strict) {
        redundant_bangs(outline, idle_bangs, sink);
    }
}

fn redundant_bangs(outline: &Outline<'_>, mut idle: FxHashSet<PatternId>, sink: &mut Sink) {
    // The outermost `!` of a `let` also says when the binding is matched.
    for binding in outline.local_blocks().iter().flat_map(|block| bindings(block)) {
        if let Binding::Pattern(binding) = binding {
            idle.remove(&binding.pattern);
        }
    }
    for pattern in idle {
        let span = outline.module.patterns[pattern].span;
        if outline.text(span).starts_with('!') {
            let bang = Span { end: span.start + 1, ..span };
            let message = "this value has been evaluated already";
            sink.warn_with(Warning::RedundantBangPatterns, span, message, |warning| {
                warning.with_fix("remove the `!`", [Edit::replace(bang, "")])
            });
        }
    }
}
