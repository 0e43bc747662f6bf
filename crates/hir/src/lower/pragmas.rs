//! The pragmas that hold expressions or types.

use tyfam_syntax::{Extension, Kind, Node};

use super::signatures::split_binder;
use super::{Lower, types::Wildcards};
use crate::{
    Binding, BindingGroup, Bindings, Clause, Constructor, ExprKind, Function, Local,
    PatternBinding, PatternKind, Rhs, Variable,
};

/// The name and each type of a `SPECIALISE` pragma for a function.
pub(super) fn specialisations(node: Node<'_>) -> impl Iterator<Item = (Node<'_>, Node<'_>)> {
    let types = (node.kind() == Kind::Specialise).then(|| node.after(Kind::DoubleColon));
    types.into_iter().flatten().map(move |ty| (node.first(), ty))
}

impl<'a> Lower<'a, '_> {
    /// `SPECIALISE f :: t` as `_ = let { g :: t; g = f } in ()`, which checks the same.
    pub(super) fn specialisation(&mut self, name: Node<'a>, ty: Node<'a>) -> Binding {
        let span = self.span(ty);
        let local = Local { name: name.name().map_or("", |it| it.base).into(), span };
        let copy = Variable::Local(self.module.locals.alloc(local));
        let signatures = vec![(copy, self.signature(ty, ty, Wildcards::Refused))];
        let clauses = vec![Clause { patterns: Vec::new(), rhs: Rhs::plain(self.expr(name)), span }];
        let bindings = vec![Binding::Function(Function { name: copy, clauses, span })];
        let groups = vec![BindingGroup { bindings, recursive: false, free_locals: Vec::new() }];
        let unit = self.alloc_expr(ExprKind::Con(Constructor::Tuple(0)), span);
        let whole =
            self.alloc_expr(ExprKind::Let(Bindings { signatures, groups }.into(), unit), span);
        let pattern = self.alloc_pattern(PatternKind::Wildcard, span);
        Binding::Pattern(PatternBinding {
            pattern,
            variables: Vec::new(),
            rhs: Rhs::plain(whole),
            span,
        })
    }

    /// Resolves the names of a rewrite rule. Its types are not checked.
    pub(super) fn rule(&mut self, rule: Node<'a>) {
        let outer = self.extensions;
        self.extensions.set(Extension::ScopedTypeVariables, true);
        self.scoped(|this| {
            let mut quantifiers: Vec<Node<'a>> = rule.parts().of_kind(Kind::Binders).collect();
            let variables = quantifiers.pop().into_iter().flat_map(Node::parts);
            this.bind_type_vars(quantifiers.into_iter().flat_map(Node::parts));
            this.binding_together(|this| {
                for (name, ty) in variables.filter_map(split_binder) {
                    ty.map(|ty| this.pattern_signature(ty, Wildcards::Anonymous));
                    this.bind(name.text(), this.span(name));
                }
            });
            rule.parts().filter(|it| it.kind() != Kind::Binders).for_each(|it| _ = this.expr(it));
        });
        self.extensions = outer;
    }
}
