//! The search: for each faulty declaration, the first candidate that leaves it without an error.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Diagnostic, Severity};
use tyfam_syntax::Kind;

use crate::candidate::{Candidate, Change};
use crate::focus::{Focus, anchor};
use crate::outline::Outline;
use crate::rules::{self, Scene};
use crate::trial::{Detail, Fault, Module, Trials};
use crate::{codes, repeats};

/// The most declarations of one module that are searched.
const MOST_DECLARATIONS: usize = 12;
/// A declaration with more bytes, or more errors, is left as it is.
const LONGEST_DECLARATION: u32 = 20_000;
const MOST_ERRORS: usize = 40;

/// Rewords the errors of a module by their repairs, and withdraws the fixes that do not work.
pub fn explain(module: Module<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let is_beyond =
        |it: &Diagnostic| it.severity == Severity::Unsupported || codes::is_limit(it.code);
    if !diagnostics.iter().any(is_beyond) {
        let outline = Outline::of(module.tree.root());
        let is_own =
            |error: &Diagnostic| error.span.file == module.file && Fault::of(error).is_some();
        let (mut errors, others): (Vec<_>, Vec<_>) = diagnostics.drain(..).partition(is_own);
        *diagnostics = others;
        // A syntax error explains the others of its declaration.
        errors.sort_by_key(|error| (error.code != codes::SYNTAX, error.span.start));
        let mut faults = Vec::from_iter(errors.iter().filter_map(Fault::of));
        faults.sort_unstable();
        for _ in 0..MOST_DECLARATIONS {
            diagnostics.extend(explain_first(module, &outline, &faults, &mut errors));
        }
        diagnostics.append(&mut errors);
    }
    repeats::fold_extensions(diagnostics);
}

/// Takes the first of `errors` and the others of its declaration, and gives what to say in their place.
fn explain_first(
    module: Module<'_>,
    outline: &Outline<'_>,
    faults: &[Fault],
    errors: &mut Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let Some(first) = errors.first() else { return Vec::new() };
    let Some(focus) = Focus::at(outline, anchor(outline, first, errors)) else {
        return vec![errors.remove(0)];
    };
    let is_inside = Vec::from_iter(errors.iter().map(|error| {
        let is_near = focus.contains(error.span.start) || focus.is_broken();
        is_near && focus.contains(anchor(outline, error, &errors[..errors.len().min(MOST_ERRORS)]))
    }));
    let mut is_inside = is_inside.into_iter();
    let own = Vec::from_iter(errors.extract_if(.., |_| is_inside.next() == Some(true)));
    let length: u32 = focus.nodes.iter().map(|node| node.range().end - node.range().start).sum();
    let is_hopeful = |error: &Diagnostic| {
        codes::may_be_slip(error.code)
            || codes::is_undetermined(error.code)
            || !error.fixes.is_empty()
    };
    if length > LONGEST_DECLARATION || own.len() > MOST_ERRORS || !own.iter().any(is_hopeful) {
        return own;
    }
    let trials = Trials::new(module, outline, &focus);
    let mut search = Search { module, focus: &focus, trials, faults, errors: own };
    if let Some(mut left) = search.run(outline) {
        left.sort_unstable();
        let count = errors.len();
        errors.retain(|error| {
            Fault::of(error).is_some_and(|fault| left.binary_search(&fault).is_ok())
        });
        let note = match count - errors.len() {
            0 => None,
            1 => Some("the same fix cures 1 more error".to_owned()),
            cured => Some(format!("the same fix cures {cured} more errors")),
        };
        search.errors[0].notes.extend(note);
    }
    let mut errors = search.errors;
    if focus.is_broken() || errors[0].code == codes::SYNTAX {
        let first = errors[0].span;
        errors.retain(|error| {
            let is_own_mistake = error.code == codes::SYNTAX || focus.has_members();
            error.span == first || is_own_mistake && focus.stands_alone(error.span.start)
        });
    }
    errors
}

/// What some changes do.
enum Effect {
    /// The focus has no error. If the whole module was checked, these are its errors.
    Cures(Option<Vec<Fault>>),
    /// The focus keeps these of its errors, and gains none.
    Leaves(Vec<Fault>),
    /// The focus gains an error.
    Spoils,
    /// The focus has no error, but the module gains one.
    Spreads,
    /// The focus does not parse.
    Breaks,
    Unknown,
}

/// The search for one declaration.
struct Search<'a> {
    module: Module<'a>,
    focus: &'a Focus<'a>,
    trials: Trials<'a>,
    /// All of the module's, in order.
    faults: &'a [Fault],
    /// Those of the focus, and in the end what to say in their place.
    errors: Vec<Diagnostic>,
}

impl Search<'_> {
    /// Gives the errors that the repair leaves in the module, if it has found that out.
    fn run(&mut self, outline: &Outline<'_>) -> Option<Vec<Fault>> {
        let is_broken = self.focus.is_broken();
        let is_in_header = self.is_in_header();
        if is_in_header && !is_broken {
            return None;
        }
        let mut candidates =
            rules::candidates(&Scene::new(self.module, outline, self.focus, &self.errors));
        let mut seen = FxHashSet::default();
        candidates.sort_by_key(|candidate| candidate.penalty);
        candidates.retain(|candidate| seen.insert(candidate.changes.clone()));
        let mut candidates = candidates.into_iter().peekable();
        let mut has_tried_offers = false;
        let mut evident = None;
        let mut untried = Vec::new();
        while !self.trials.is_spent() {
            if !has_tried_offers && candidates.peek().is_none_or(|next| next.penalty >= 0) {
                has_tried_offers = true;
                match self.try_offers() {
                    Offers::Cure(left) => return left,
                    Offers::Stand => return None,
                    Offers::Fail => {}
                }
            }
            let Some(candidate) = candidates.next() else { break };
            match self.effect(&candidate.changes, Detail::Place, true) {
                Effect::Cures(None) if !self.is_reproduced(Detail::Place) => return None,
                Effect::Cures(left) => {
                    self.adopt(candidate);
                    return left;
                }
                Effect::Breaks => {}
                // The budget may have run out before the changes were parsed.
                Effect::Unknown if self.trials.is_spent() => {}
                Effect::Unknown if is_in_header && candidate.is_evident => untried.push(candidate),
                _ if is_broken && candidate.is_evident => _ = evident.get_or_insert(candidate),
                _ => {}
            }
        }
        // An import that did not parse has not been looked for, so it gets a fix only if no other parses.
        let mut untried = untried.into_iter();
        match untried.next() {
            Some(only) if untried.next().is_none() => self.adopt(only),
            first => self.adopt(first.or(evident)?.probe()),
        }
        None
    }

    /// Whether the excerpt has the errors of the focus and no others, so that its trials can be trusted.
    fn is_reproduced(&self, detail: Detail) -> bool {
        let own = Vec::from_iter(self.errors.iter().filter_map(Fault::of));
        match detail {
            _ if self.focus.is_broken() => true,
            Detail::Place if own.len() == 1 => {
                self.trials.unchanged(detail).is_some_and(|found| !found.is_empty())
            }
            _ => self.trials.unchanged(Detail::Full).is_some_and(|found| {
                found.iter().all(|fault| own.contains(fault))
                    && own.iter().all(|fault| found.contains(fault))
            }),
        }
    }

    /// Whether the focus is the header or an import, which every declaration depends on.
    fn is_in_header(&self) -> bool {
        self.focus
            .tokens()
            .next()
            .is_some_and(|it| matches!(it.kind(), Kind::ModuleKw | Kind::ImportKw))
    }

    /// `may_spread` asks for a check of the whole module, unless the changes cannot affect it.
    fn effect(&mut self, changes: &[Change], detail: Detail, may_spread: bool) -> Effect {
        match self.trials.parses(changes) {
            Some(true) => {}
            Some(false) => return Effect::Breaks,
            None => return Effect::Unknown,
        }
        let is_old = |fault: &Fault| self.faults.binary_search(fault).is_ok();
        if !self.is_in_header() {
            match self.trials.in_focus(changes, detail) {
                None => return Effect::Unknown,
                Some(left) if !left.iter().all(is_old) => return Effect::Spoils,
                Some(left) if !left.is_empty() => return Effect::Leaves(left),
                Some(_) if !may_spread || self.focus.confines(changes) => {
                    return Effect::Cures(None);
                }
                Some(_) => {}
            }
        }
        match self.trials.in_module(changes) {
            None => Effect::Unknown,
            Some(left) if !left.iter().all(is_old) => Effect::Spreads,
            Some(left) if left.iter().any(|fault| self.focus.contains(fault.at)) => {
                Effect::Leaves(left)
            }
            Some(left) => Effect::Cures(Some(left)),
        }
    }

    /// Tries the fixes that the errors came with, and withdraws those that fail.
    fn try_offers(&mut self) -> Offers {
        let mut outcome = Offers::Fail;
        let offered = self.errors.clone();
        for index in 0..self.errors.len() {
            let mut error = self.errors[index].clone();
            let own = Fault::of(&error);
            let is_extension = error.code == codes::NEEDS_EXTENSION;
            let mut cure = None;
            let mut partial = Vec::new();
            for fix in std::mem::take(&mut error.fixes) {
                // The module's other uses of an extension are folded into this error anyway.
                let is_pragma = is_extension && fix.edits.iter().all(|edit| edit.span.end == 0);
                let changes = Change::of_fix(&fix, self.module.file);
                let effect = changes.map_or(Effect::Unknown, |changes| {
                    self.effect(&changes, Detail::Full, !is_pragma)
                });
                match effect {
                    Effect::Cures(left) => {
                        cure.get_or_insert(left);
                        error.fixes.push(fix);
                    }
                    Effect::Leaves(left) if own.is_some_and(|own| !left.contains(&own)) => {
                        partial.push(fix.message.clone());
                        error.fixes.push(fix);
                    }
                    Effect::Unknown => error.fixes.push(fix),
                    Effect::Breaks if self.focus.is_broken() => error.fixes.push(fix),
                    // The advice stands, though it takes more than this edit.
                    Effect::Spreads => outcome = Offers::Stand,
                    Effect::Spoils if !codes::is_mismatch(error.code) => partial.push(fix.message),
                    _ => error.hints.retain(|hint| *hint != fix.message),
                }
            }
            if cure.is_some() {
                error.hints.retain(|hint| !partial.contains(hint));
                error.fixes.retain(|fix| !partial.contains(&fix.message));
            }
            if let Some(first) = error.hints.first_mut()
                && let Some(rest) = first.strip_prefix("or ")
            {
                *first = rest.to_owned();
            }
            if let Some(left) = cure {
                // A lone error that keeps all its fixes is as it was, whatever the excerpt is like.
                let is_unchanged = offered == [error.clone()];
                if !is_unchanged && !self.is_reproduced(Detail::Full) {
                    self.errors = offered;
                    return Offers::Stand;
                }
                self.errors = vec![error];
                return Offers::Cure(left);
            }
            self.errors[index] = error;
        }
        if self.errors != offered && !self.is_reproduced(Detail::Full) {
            self.errors = offered;
            return Offers::Stand;
        }
        outcome
    }

    /// Puts one error, worded by `candidate`, in place of those of the focus.
    fn adopt(&mut self, candidate: Candidate) {
        self.errors = vec![candidate.word(&self.errors)];
    }
}

/// What the fixes that a declaration's errors came with can do.
enum Offers {
    /// One cures them all. If the whole module was checked, these are its errors.
    Cure(Option<Vec<Fault>>),
    /// One would if other declarations changed too, or the excerpt cannot tell.
    Stand,
    Fail,
}
