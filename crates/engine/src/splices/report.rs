//! What the user is told of a module's splices. Nothing points into generated code, which no file holds.

use tyfam_diagnostics::{Diagnostic, Severity, Span, Subject};
use tyfam_hir::{GeneratedRange, Splice, SpliceSort};
use tyfam_splice::{Breakdown, excerpt};
use tyfam_syntax::{Kind, Parse};

use super::sites::{Assembled, Hindrance, Place, Site, State};
use crate::codes;

/// How many characters of generated code a message shows, and how many of those may lead up to the fault.
const LONGEST_EXCERPT: usize = 400;
const LEAD: u32 = 200;

fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.cover(inner) == outer
}

/// Whether it is a warning, or one that a flag has made an error.
pub(super) fn is_warning(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Warning || diagnostic.subject == Some(Subject::FatalWarning)
}

/// The error of a splice that has failed, if it has.
pub(super) fn failure(site: &Site) -> Option<Diagnostic> {
    let State::Stuck(hindrance) = &site.state else { return None };
    let subject =
        if site.place == Place::Finalizers { "a finalizer of this module" } else { "this splice" };
    let error =
        |what: String| Diagnostic::error(codes::SPLICE, site.span, format!("{subject} {what}"));
    Some(match hindrance {
        Hindrance::Failed(messages) => {
            let mut lines = messages.iter().flat_map(|message| message.lines()).map(str::trim);
            let first = lines.find(|line| !line.is_empty());
            let error = error(first.map_or("fails".to_owned(), |line| format!("fails: {line}")));
            let rest = Vec::from_iter(lines).join("\n");
            if rest.is_empty() { error } else { error.with_note(rest) }
        }
        Hindrance::Malformed(why) => error(format!("gives a tree that is no Haskell: {why}")),
        Hindrance::Broken(Breakdown::TooSlow(seconds)) => {
            error(format!("has not finished after {seconds} s"))
                .with_hint("`--splice-timeout` raises the limit")
        }
        Hindrance::Broken(Breakdown::TooLarge(size)) => {
            error(format!("gives more than {size} MiB"))
                .with_hint("`--splice-size` raises the limit")
        }
        Hindrance::Broken(_) => error("ends the process that runs it".to_owned()),
        Hindrance::Blocked | Hindrance::Forbidden | Hindrance::NeedsGhc(_) => return None,
    })
}

/// What the splices have warned of.
pub(super) fn warnings(sites: &[Site]) -> impl Iterator<Item = Diagnostic> {
    sites.iter().flat_map(|site| {
        let messages = site.state.expansion().into_iter().flat_map(|kept| &kept.warnings);
        messages.map(|message| Diagnostic::warning(codes::SPLICE, site.span, message.trim()))
    })
}

/// The code that a module lacks, or has only an uncertain version of.
#[derive(Default)]
pub(super) struct Gaps {
    /// The parts of the file in which such code could bind a name or give an instance.
    reaches: Vec<Span>,
    /// The splices with an uncertain expansion.
    uncertain: Vec<Span>,
    /// Whether it could change what the module exports.
    pub(super) is_open: bool,
}

impl Gaps {
    pub(super) fn of(sites: &[Site], tree: &Parse, splices: &[Splice]) -> Gaps {
        let Some(file) = sites.first().map(|site| site.span.file) else { return Gaps::default() };
        let mut gaps = Gaps::default();
        let part = |is_wanted: &dyn Fn(Kind, Span) -> bool| {
            let span = |range: std::ops::Range<u32>| Span::new(file, range.start, range.end);
            let parts = tree.root().parts().map(|part| (part.kind(), span(part.range())));
            parts.into_iter().find(|&(kind, span)| is_wanted(kind, span)).map(|(_, span)| span)
        };
        for site in sites {
            let is_idle = site.place == Place::Finalizers && matches!(site.state, State::Open);
            if is_idle || matches!(site.state, State::Settled(_)) {
                continue;
            }
            gaps.uncertain.extend(site.state.expansion().map(|_| site.span));
            let splice = splices.iter().find(|splice| splice.span == site.span);
            let start = match splice.map_or(SpliceSort::Declarations, |splice| splice.sort) {
                SpliceSort::Expression | SpliceSort::TypedExpression => continue,
                SpliceSort::Pattern => {
                    gaps.reaches.extend(part(&|_, span| contains(span, site.span)));
                    continue;
                }
                SpliceSort::Declarations if site.place != Place::Nested => site.span.end,
                // The splice may be the head of an instance, which serves all of its group.
                SpliceSort::Type | SpliceSort::Declarations => 0,
            };
            gaps.is_open = true;
            gaps.reaches.push(Span::new(file, start, u32::MAX));
            gaps.reaches.extend(part(&|kind, _| kind == Kind::Header));
            // That is where a program that lacks `main` is told so.
            gaps.reaches.push(Span::new(file, 0, 0));
        }
        gaps
    }

    /// Whether the right code could make a diagnostic go away.
    pub(super) fn may_explain(
        &self,
        diagnostic: &Diagnostic,
        generated: &[GeneratedRange],
    ) -> bool {
        let span = GeneratedRange::written(generated, diagnostic.span);
        let is_generated = span != diagnostic.span;
        is_warning(diagnostic)
            || is_generated && self.uncertain.iter().any(|&splice| contains(span, splice))
            || diagnostic.subject.is_some()
                && self.reaches.iter().any(|&reach| contains(reach, span))
    }
}

/// Moves a diagnostic from generated code to its splice. A warning there is dropped: nobody could act on it.
pub(super) fn place(mut diagnostic: Diagnostic, assembled: &Assembled) -> Option<Diagnostic> {
    let written = |span| GeneratedRange::written(&assembled.generated, span);
    let is_generated = |span: Span| written(span) != span;
    diagnostic.fixes.retain(|fix| !fix.edits.iter().any(|edit| is_generated(edit.span)));
    diagnostic.labels.iter_mut().for_each(|label| label.span = written(label.span));
    diagnostic.labels.dedup_by_key(|label| label.span);
    let span = diagnostic.span;
    if !is_generated(span) {
        return Some(diagnostic);
    }
    if is_warning(&diagnostic) {
        return None;
    }
    diagnostic.span = written(span);
    let Some(whole) = GeneratedRange::holding(&assembled.generated, span.start) else {
        return Some(diagnostic);
    };
    // Each generated declaration has a line of its own.
    let text = assembled.tree.root().text();
    let line_start = text[..span.start as usize].rfind('\n').map_or(0, |end| end as u32 + 1);
    let line_end = text[span.start as usize..]
        .find('\n')
        .map_or(whole.range.end, |end| span.start + end as u32);
    let start = line_start.max(span.start.saturating_sub(LEAD));
    let faulty = excerpt(&assembled.tree, span.start..span.end, LONGEST_EXCERPT);
    let around = excerpt(&assembled.tree, start..line_end, LONGEST_EXCERPT);
    let dots = if start > line_start { "…" } else { "" };
    let note = if faulty == around {
        format!("this is in code that the splice gave: `{faulty}`")
    } else {
        format!("this is at `{faulty}`, in code that the splice gave: `{dots}{around}`")
    };
    diagnostic.notes.insert(0, note);
    Some(diagnostic)
}
