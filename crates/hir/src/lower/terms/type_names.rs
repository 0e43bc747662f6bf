//! Names that cross between terms and types, as those of a required type argument do.
//!
//! Only the type checker can tell whether `f Int` passes a type, so a name that no term has is
//! resolved as a type here, and refused there if a term was needed.

use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_syntax::{Extension, Name, Node};

use super::TermStage;
use crate::{Constructor, ExprKind, Referent, TypeKind, TypeVar, TypeVarId, Usage, Variable};

/// Advice is slow to find, so only this many names of a module get it.
const MOST_PREPARED: usize = 20;

impl<'a> TermStage<'a> {
    /// The type or class that a term or a pattern names, if no term has that name.
    pub(crate) fn type_as_constructor(&mut self, node: Node<'a>) -> Option<Constructor> {
        let name = node.name().filter(|&name| self.may_be_type(name))?;
        let [def] = self.candidates(Namespace::Type, name)[..] else { return None };
        self.prepare_error(name, self.span(node));
        self.note_use(def);
        self.note_name(self.span(node), Referent::Def(def), Usage::Use);
        Some(Constructor::Def(def))
    }

    /// The type, class or type variable that an expression names, if no term has that name.
    pub(crate) fn type_as_expression(
        &mut self,
        name: Name<'a>,
        node: Node<'a>,
    ) -> Option<ExprKind> {
        if let Some(var) = self.types.scope.get(name.base)
            && name.qualifier.is_empty()
            && self.may_be_type(name)
        {
            let span = self.span(node);
            self.prepare_error(name, span);
            self.note_name(span, Referent::TypeVar(var), Usage::Use);
            return Some(ExprKind::Type(self.alloc_type(TypeKind::Var(var), span)));
        }
        self.type_as_constructor(node).map(ExprKind::Con)
    }

    fn may_be_type(&mut self, name: Name<'a>) -> bool {
        self.rules().types_in_terms
            && (!name.qualifier.is_empty() || self.terms.scope.get(name.base).is_none())
            && self
                .candidates(Namespace::Value, name)
                .iter()
                .all(|&def| self.globals.definitions[def].is_only_label)
            && !self.explained.contains(name.base)
    }

    /// Without the extension the name is most likely a slip, whose error should have the usual advice.
    fn prepare_error(&mut self, name: Name<'a>, span: Span) {
        if self.has(Extension::RequiredTypeArguments)
            || self.terms.types_in_terms.len() >= MOST_PREPARED
        {
            return;
        }
        let errors = self.diagnostics.len();
        let unresolved = self.globals.unresolved.len();
        self.not_in_scope(Namespace::Value, name, span, &[]);
        self.terms.types_in_terms.extend(self.diagnostics.drain(errors..));
        self.globals.unresolved.truncate(unresolved);
    }

    /// The type variable that stands for a local variable, if one of this name is in scope.
    pub(crate) fn local_as_type(&mut self, name: &'a str, span: Span) -> Option<TypeVarId> {
        let local = self.terms.scope.get(name)?;
        self.note_name(span, Referent::Local(local), Usage::Use);
        self.terms.uses.push(Variable::Local(local));
        let var = TypeVar { name: name.into(), span: self.terms.locals[local].span };
        Some(*self.terms.locals_in_types.entry(local).or_insert_with(|| self.types.vars.alloc(var)))
    }
}
