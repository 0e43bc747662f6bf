//! Uses of variables and constructors, each of which is a dependency of the binding that it is in.

use tyfam_diagnostics::{Span, Subject};
use tyfam_interface::Namespace;
use tyfam_syntax::{Name, Node};

use super::TermStage;
use crate::lower::operators::DEFAULT_FIXITY;
use crate::{Constructor, DefId, ExprKind, Fixity, Referent, Usage, Variable};

impl<'a> TermStage<'a> {
    /// A variable or a constructor that is a whole expression.
    pub(crate) fn named_term(&mut self, name: Name<'a>, node: Node<'a>) -> Option<ExprKind> {
        let reported = self.diagnostics.len();
        let kind = match name.is_constructor {
            true => self.constructor_use(node).map(ExprKind::Con),
            false => self.variable(name, self.span(node)).map(ExprKind::Var),
        };
        if kind.is_none() && self.may_be_deferred(name) {
            for error in &mut self.diagnostics[reported..] {
                if let Some(Subject::MissingName(name)) = &error.subject {
                    error.subject = Some(Subject::UnboundTerm(name.clone()));
                }
            }
        }
        kind
    }

    /// An unbound name cannot be left until the program runs if a type has it, or it is quoted.
    fn may_be_deferred(&mut self, name: Name<'a>) -> bool {
        let is_type_variable =
            name.qualifier.is_empty() && self.types.scope.get(name.base).is_some();
        !is_type_variable
            && self.candidates(Namespace::Type, name).is_empty()
            && !self.terms.stages.is_untyped_quote()
    }

    pub(crate) fn variable(&mut self, name: Name<'a>, span: Span) -> Option<Variable> {
        if name.qualifier.is_empty()
            && let Some(local) = self.terms.scope.get(name.base)
        {
            self.note_name(span, Referent::Local(local), Usage::Use);
            self.note_variable(Variable::Local(local), span);
            return Some(Variable::Local(local));
        }
        let found = self.candidates(Namespace::Value, name);
        if found.is_empty() {
            let locals: Vec<_> =
                if self.may_suggest() { self.terms.scope.names().collect() } else { Vec::new() };
            self.not_in_scope(Namespace::Value, name, span, &locals);
            return None;
        }
        let def = self.value(name, span, found)?;
        self.note_global(def, span);
        Some(Variable::Global(def))
    }

    pub(crate) fn constructor_use(&mut self, node: Node<'a>) -> Option<Constructor> {
        let constructor = self.constructor(node)?;
        if let Constructor::Def(def) = constructor {
            self.note_global(def, self.span(node));
        }
        Some(constructor)
    }

    fn note_global(&mut self, def: DefId, span: Span) {
        if self.is_own(def) {
            self.note_variable(Variable::Global(def), span);
        }
    }

    pub(crate) fn note_variable(&mut self, variable: Variable, span: Span) {
        self.check_stage(variable, span);
        self.terms.uses.push(variable);
    }

    pub(crate) fn variable_fixity(&self, variable: Variable) -> Fixity {
        match variable {
            Variable::Global(def) => self.fixity(def),
            Variable::Local(local) => {
                self.terms.fixities.get(&local).copied().unwrap_or(DEFAULT_FIXITY)
            }
        }
    }
}
