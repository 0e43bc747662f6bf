//! The pragmas that hold names, expressions or types.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_interface::Namespace;
use tyfam_syntax::{Extension, Kind, Node};

use super::Lower;
use super::types::Wildcards;
use crate::{Constructor, ExprId, ExprKind, LocalId, Rule, Signature, Variable, codes};

impl<'a> Lower<'a, '_> {
    /// Each function that a `SPECIALISE` pragma among `nodes` names, with each of its types.
    pub(super) fn specialisations(&mut self, nodes: &[Node<'a>]) -> Vec<(Variable, Signature)> {
        let mut found = Vec::new();
        for &node in nodes.iter().filter(|node| !node.has(Kind::InstanceKw)) {
            let name = node.first();
            let Some(variable) = name.name().and_then(|it| self.variable(it, self.span(name)))
            else {
                continue;
            };
            for ty in node.after(Kind::DoubleColon) {
                found.push((variable, self.signature(ty, ty, Wildcards::Refused)));
            }
        }
        found
    }

    /// The type of each `SPECIALISE instance` among an instance's members.
    pub(super) fn instance_specialisations(
        &mut self,
        members: impl Iterator<Item = Node<'a>>,
    ) -> Vec<Signature> {
        let pragmas =
            members.filter(|it| it.kind() == Kind::Specialise && it.has(Kind::InstanceKw));
        let lower = |this: &mut Self, ty| this.signature(ty, ty, Wildcards::Refused);
        pragmas.map(|it| self.at_term_level(|this| lower(this, it.first()))).collect()
    }

    /// `INLINE` and its kin need a definition beside them, which may have only one.
    pub(super) fn check_inlining(&mut self, pragma: Node<'a>, seen: &mut FxHashMap<&'a str, Span>) {
        let Some(name) = pragma.first().name().map(|name| name.base) else { return };
        if self.bound_here(name).is_none() {
            self.lacks_definition("a pragma", name, pragma);
        } else if let first @ Some(_) = seen.insert(name, self.span(pragma)) {
            let message = format!("`{name}` has more than one pragma about inlining");
            self.duplicate(self.span(pragma), first, message);
        }
    }

    /// A `DEPRECATED` or `WARNING` pragma is about this module's names, each of which may have one.
    pub(super) fn check_warning(&mut self, pragma: Node<'a>, seen: &mut FxHashMap<&'a str, Span>) {
        for (node, name) in pragma.parts().filter_map(|it| Some((it, it.name()?.base))) {
            if [Namespace::Value, Namespace::Type]
                .iter()
                .all(|&it| self.top.own(it, name).is_empty())
            {
                self.lacks_definition("a pragma", name, node);
            } else if let first @ Some(_) = seen.insert(name, self.span(node)) {
                self.duplicate(
                    self.span(node),
                    first,
                    format!("`{name}` has more than one warning"),
                );
            }
        }
    }

    /// The value of an `ANN` is computed before its module is compiled, so it can use only imports.
    pub(super) fn annotation(&mut self, pragma: Node<'a>) {
        let namespace = if pragma.has(Kind::TypeKw) { Namespace::Type } else { Namespace::Value };
        let subject = pragma.first().name().filter(|_| !pragma.has(Kind::ModuleKw));
        if let Some(name) = subject.filter(|it| self.top.own(namespace, it.base).is_empty()) {
            self.lacks_definition("a pragma", name.base, pragma.first());
        }
        let Some(node) = pragma.parts().last() else { return };
        let first = self.module.exprs.len();
        let value = self.expr(node);
        let own = self.module.exprs.values().skip(first).find_map(|expr| match expr.kind {
            ExprKind::Var(Variable::Global(def)) | ExprKind::Con(Constructor::Def(def))
                if self.definitions[def].module == self.module.id =>
            {
                Some((def, expr.span))
            }
            _ => None,
        });
        if let Some((def, span)) = own {
            let name = &self.definitions[def].name;
            let message = format!("an `ANN` pragma cannot use `{name}`, which this module defines");
            self.diagnostics.push(Diagnostic::error(codes::MALFORMED_DECLARATION, span, message));
        } else {
            self.module.annotations.push(value);
        }
    }

    /// The names in a `COMPLETE` pragma must be in scope, and one pattern must be this module's.
    pub(super) fn check_complete(&mut self, pragma: Node<'a>) {
        let ty = pragma.after(Kind::DoubleColon).next();
        if let Some(ty) = ty.filter(|ty| ty.name().is_some()) {
            self.look_up(Namespace::Type, ty);
        }
        let mut is_orphan = true;
        let patterns = pragma.parts().filter(|it| Some(it.range()) != ty.map(Node::range));
        for node in patterns.filter(|it| it.name().is_some_and(|name| name.base != ":")) {
            let def = self.look_up(Namespace::Value, node);
            is_orphan &= def.is_some_and(|def| self.definitions[def].module != self.module.id);
        }
        if is_orphan {
            let message = "a `COMPLETE` pragma must name a pattern that this module defines";
            self.error(codes::MALFORMED_DECLARATION, pragma, message);
        }
    }

    pub(super) fn rule(&mut self, rule: Node<'a>) {
        let outer = self.extensions;
        self.extensions.set(Extension::ScopedTypeVariables, true);
        self.scoped(|this| {
            let mut quantifiers: Vec<Node<'a>> = rule.parts().of_kind(Kind::Binders).collect();
            let variables = quantifiers.pop().into_iter().flat_map(Node::parts);
            let type_binders = this.bind_type_vars(quantifiers.into_iter().flat_map(Node::parts));
            let first = this.module.locals.len();
            let binders =
                this.binding_together(|this| variables.map(|it| this.pattern(it)).collect());
            let locals = first..this.module.locals.len();
            let mut sides = rule.parts().filter(|it| it.kind() != Kind::Binders);
            if let (Some(lhs), Some(rhs)) = (sides.next(), sides.next()) {
                let (lhs, rhs) = (this.rule_lhs(lhs, locals), this.expr(rhs));
                this.module.rules.push(Rule {
                    type_binders,
                    binders,
                    lhs,
                    rhs,
                    span: this.span(rule),
                });
            }
        });
        self.extensions = outer;
    }

    /// A rule's left side must call something other than its `variables`, and use them all.
    fn rule_lhs(&mut self, node: Node<'a>, variables: Range<usize>) -> ExprId {
        let (uses, errors) = (self.uses.len(), self.diagnostics.len());
        let lhs = self.expr(node);
        let mut head = lhs;
        while let ExprKind::App(function, _) = self.module.exprs[head].kind {
            head = function;
        }
        let used: FxHashSet<_> = self.uses[uses..].iter().filter_map(|it| it.local()).collect();
        let mut locals = variables.map(|index| LocalId::from_raw((index as u32).into()));
        let unused = locals.find(|local| !used.contains(local)).map(|it| &self.module.locals[it]);
        let message = match (&self.module.exprs[head].kind, unused) {
            _ if self.diagnostics.len() > errors => return lhs,
            (ExprKind::Var(Variable::Global(_)) | ExprKind::Con(_), None) => return lhs,
            (_, None) => "a rule's left side must be a call of a top-level function".to_owned(),
            (_, Some(local)) => format!("this left side does not use `{}`", local.name),
        };
        self.error(codes::MALFORMED_DECLARATION, node, message);
        lhs
    }
}
