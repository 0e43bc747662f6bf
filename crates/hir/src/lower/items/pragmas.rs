//! The pragmas that hold names, expressions or types.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_syntax::{Extension, Kind, Name, Node, ast};

use crate::lower::terms::TermStage;
use crate::lower::types::Wildcards;
use crate::lower::views::specified_names;
use crate::problem::{Duplicate, Malformed, Naming, Problem};
use crate::{Constructor, ExprId, ExprKind, LocalId, Rule, Signature, Usage, Variable};

impl<'a> TermStage<'a> {
    /// The type of each `SPECIALISE instance` among an instance's members.
    pub(crate) fn instance_specialisations(
        &mut self,
        members: impl Iterator<Item = Node<'a>>,
    ) -> Vec<Signature> {
        let pragmas =
            members.filter(|it| it.kind() == Kind::Specialise && it.has(Kind::InstanceKw));
        let lower = |this: &mut Self, ty| {
            this.refuse_inferred(ast::split_forall(ty).0, "an instance");
            this.signature(ty, ty, Wildcards::Refused)
        };
        pragmas.map(|it| self.at_term_level(|this| lower(this, it.first()))).collect()
    }

    /// A `DEPRECATED` or `WARNING` pragma is about this module's names, each of which may have one.
    pub(crate) fn check_warning(
        &mut self,
        pragma: Node<'a>,
        seen: &mut FxHashMap<(Namespace, &'a str), Span>,
    ) {
        for (node, Name { base: name, .. }, namespaces) in specified_names(pragma) {
            for &namespace in namespaces {
                self.note_own(namespace, node, Usage::Remark);
            }
            let span = self.span(node);
            let note = |&namespace| seen.insert((namespace, name), span);
            if namespaces.iter().all(|&it| self.globals.top.own(it, name).is_empty()) {
                self.lacks_definition("pragma", name, node);
            } else if let first @ Some(_) = namespaces.iter().filter_map(note).last() {
                self.duplicate(
                    span,
                    first,
                    Duplicate::Remark { name: name.to_string(), what: "warning" },
                );
            }
        }
    }

    /// The value of an `ANN` is computed before its module is compiled, so it can use only imports.
    pub(crate) fn annotation(&mut self, pragma: Node<'a>) {
        if self.has(Extension::Safe) {
            self.report(pragma, Malformed::SafeAnnotation);
        }
        let namespace = if pragma.has(Kind::TypeKw) { Namespace::Type } else { Namespace::Value };
        let subject = if pragma.has(Kind::ModuleKw) { None } else { pragma.first().name() };
        if subject.is_some() {
            self.note_own(namespace, pragma.first(), Usage::Remark);
        }
        if let Some(name) = subject.filter(|it| self.globals.top.own(namespace, it.base).is_empty())
        {
            self.lacks_definition("pragma", name.base, pragma.first());
        }
        let Some(node) = pragma.parts().last() else { return };
        let first = self.terms.exprs.len();
        let value = self.expr(node);
        let own = self.terms.exprs.values().skip(first).find_map(|expr| match expr.kind {
            ExprKind::Var(Variable::Global(def)) | ExprKind::Con(Constructor::Def(def))
                if self.globals.definitions[def].module == self.globals.id =>
            {
                Some((def, expr.span))
            }
            _ => None,
        });
        if let Some((def, span)) = own {
            let name = &self.globals.definitions[def].name;
            let problem = Malformed::AnnotationUsesOwn(name.to_string());
            self.report_at(span, problem);
        } else {
            self.terms.items.annotations.push(value);
        }
    }

    /// The names in a `COMPLETE` pragma must be in scope, and one pattern must be this module's.
    pub(crate) fn check_complete(&mut self, pragma: Node<'a>) {
        let ty = pragma.after(Kind::DoubleColon).next();
        if let Some(ty) = ty.filter(|ty| ty.name().is_some()) {
            self.look_up(Namespace::Type, ty);
        }
        let mut is_orphan = true;
        let patterns = pragma.parts().filter(|it| Some(it.range()) != ty.map(Node::range));
        let mut set = Vec::new();
        for node in patterns {
            if node.name().is_none_or(|name| name.base == ":") {
                set.push(match node.kind() {
                    Kind::List => Constructor::Nil,
                    Kind::Tuple => Constructor::Tuple(self.tuple_arity(node)),
                    _ => Constructor::Cons,
                });
                continue;
            }
            let def = self.look_up(Namespace::Value, node);
            set.extend(def.map(Constructor::Def));
            is_orphan &=
                def.is_some_and(|def| self.globals.definitions[def].module != self.globals.id);
        }
        self.terms.items.complete.push(set);
        if is_orphan {
            self.report(pragma, Malformed::OrphanComplete);
        }
    }

    pub(crate) fn rule(&mut self, rule: Node<'a>) {
        let outer = self.extensions;
        self.extensions.set(Extension::ScopedTypeVariables, true);
        self.scoped(|this| {
            let mut quantifiers: Vec<Node<'a>> = rule.parts().of_kind(Kind::Binders).collect();
            let variables = quantifiers.pop().into_iter().flat_map(Node::parts);
            let type_binders = this.bind_type_vars(quantifiers.into_iter().flat_map(Node::parts));
            let first = this.terms.locals.len();
            let outer_vars = this.types.vars.len();
            let binders =
                this.binding_together(|this| variables.map(|it| this.pattern(it)).collect());
            if rule.parts().of_kind(Kind::Binders).count() > 1 {
                for var in this
                    .types
                    .vars
                    .values()
                    .skip(outer_vars)
                    .filter(|it| this.types.scope.get(&it.name).is_some())
                {
                    let problem = Naming::UnboundInRule(var.name.to_string());
                    this.diagnostics.push(problem.at(var.span));
                }
            }
            let locals = first..this.terms.locals.len();
            let mut sides = rule.parts().filter(|it| it.kind() != Kind::Binders);
            if let (Some(lhs), Some(rhs)) = (sides.next(), sides.next()) {
                let lhs = this.rule_lhs(lhs, locals);
                let rhs = this.expr(rhs);
                this.terms.items.rules.push(Rule {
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
        let uses = self.terms.uses.len();
        let errors = self.diagnostics.len();
        let lhs = self.expr(node);
        let is_parenthesised = node.kind() == Kind::Paren
            || node.kind() == Kind::Apply && node.first().kind() == Kind::Paren;
        let mut head = lhs;
        while let ExprKind::App(function, _) = self.terms.exprs[head].kind {
            head = function;
        }
        let used: FxHashSet<_> =
            self.terms.uses[uses..].iter().filter_map(|it| it.local()).collect();
        let mut locals = variables.map(|index| LocalId::from_raw((index as u32).into()));
        let unused = locals.find(|local| !used.contains(local)).map(|it| &self.terms.locals[it]);
        let problem = match (&self.terms.exprs[head].kind, unused) {
            _ if self.diagnostics.len() > errors => return lhs,
            (ExprKind::Var(Variable::Global(_)) | ExprKind::Con(_), None) if !is_parenthesised => {
                return lhs;
            }
            (_, None) => Malformed::RuleHead,
            (_, Some(local)) => Malformed::UnusedRuleVariable(local.name.to_string()),
        };
        self.report(node, problem);
        lhs
    }
}
