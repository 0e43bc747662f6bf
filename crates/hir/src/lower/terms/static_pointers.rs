//! `static e`, whose expression may use only variables that could be at the top level.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_release::Known;
use tyfam_syntax::Node;

use super::TermStage;
use super::sugar::Operators;
use crate::lower::raw;
use crate::problem::{Misuse, Problem};
use crate::{ExprKind, LocalId, Variable};

#[derive(Default)]
pub(crate) struct Statics {
    /// The local variables that the definition of each `let`-bound one uses.
    definitions: FxHashMap<LocalId, Vec<LocalId>>,
    /// Each `static`, with the local variables that it uses.
    forms: Vec<(Span, Vec<LocalId>)>,
}

impl Statics {
    pub(crate) fn note_definition(&mut self, variable: Variable, used: &[Variable]) {
        let used = used.iter().filter_map(|it| it.local()).collect();
        self.definitions.extend(variable.local().map(|it| (it, used)));
    }

    /// A variable that a pattern binds, and that one of `roots` is or depends on.
    fn parameter_behind(&self, roots: &[LocalId]) -> Option<LocalId> {
        let mut pending = roots.to_vec();
        let mut seen = FxHashSet::default();
        while let Some(local) = pending.pop() {
            let Some(used) = self.definitions.get(&local) else { return Some(local) };
            pending.extend(used.iter().filter(|it| seen.insert(**it)));
        }
        None
    }
}

impl<'a> TermStage<'a> {
    pub(crate) fn static_form(&mut self, node: Node<'a>) -> ExprKind {
        let span = self.span(node);
        let start = self.terms.uses.len();
        let outer = self.terms.locals.len();
        let body = self.expr(node.first());
        let used = self.terms.uses[start..].iter().filter_map(|it| it.local());
        let mut free: Vec<_> = used.filter(|&it| raw(it) < outer).collect();
        free.sort_unstable();
        free.dedup();
        if !self.terms.stages.is_untyped_quote() {
            self.terms.statics.forms.push((span, free.clone()));
        }
        let pointer = self.alloc_expr(ExprKind::Static(body, free), span);
        Self::applied(self.operator(Operators::Standard, Known::FromStaticPtr, span), &[pointer])
    }

    /// It waits for the end of the module, when every local definition has been seen.
    pub(crate) fn check_statics(&mut self) {
        for (span, free) in &self.terms.statics.forms {
            if let Some(local) = self.terms.statics.parameter_behind(free) {
                let local = &self.terms.locals[local];
                let problem =
                    Misuse::NotStatic { name: local.name.to_string(), binder: local.span };
                self.diagnostics.push(problem.at(*span));
            }
        }
    }
}
