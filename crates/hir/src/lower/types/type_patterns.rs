//! Types that are patterns: `@t` and `type t`.

use tyfam_syntax::{Kind, Node};

use super::{Splicing, TypeStage, Wildcards};
use crate::lower::views::split_binder;
use crate::lower::{deep, raw};
use crate::problem::Duplicate;
use crate::{Signature, TypeVar};

/// Collects the variables that a type pattern binds: all but those of its kind annotations, and
/// those that one of its own `forall`s has made `local`.
fn binders<'a>(node: Node<'a>, local: &mut Vec<&'a str>, found: &mut Vec<Node<'a>>) {
    deep(|| match (node.kind(), node.pair()) {
        (Kind::VarId, _) if !local.contains(&node.text()) => found.push(node),
        (Kind::Annotated, Some((ty, _))) => binders(ty, local, found),
        (Kind::Forall, Some((quantified, body))) => {
            let outer = local.len();
            local.extend(quantified.parts().filter_map(split_binder).map(|(name, _)| name.text()));
            binders(body, local, found);
            local.truncate(outer);
        }
        (Kind::Splice, _) => {}
        _ => node.parts().for_each(|part| binders(part, local, found)),
    })
}

impl<'a, E: Splicing<'a>> TypeStage<'a, E> {
    /// A type pattern, whose variables stay in scope. Those numbered from `together` on are bound
    /// by the patterns beside it.
    pub(crate) fn type_pattern(&mut self, ty: Node<'a>, together: usize) -> Signature {
        if self.rules().type_patterns_shadow {
            self.shadowing_pattern(ty, together)
        } else {
            self.fresh_pattern(ty)
        }
    }

    fn shadowing_pattern(&mut self, ty: Node<'a>, together: usize) -> Signature {
        let mut names = Vec::new();
        binders(ty, &mut Vec::new(), &mut names);
        let mut bound = Vec::new();
        for node in names {
            let name = node.text();
            let var = self.new_type_var(name, node);
            let earlier = match self.types.scope.bind(name, var) {
                Some(shadowed) => {
                    (raw(shadowed) >= together).then(|| self.types.vars[shadowed].span)
                }
                None => self.earlier_in_kind(ty, node),
            };
            if earlier.is_some() {
                self.duplicate(self.span(node), earlier, Duplicate::TypeVariable(name.to_string()));
            }
            bound.push(var);
        }
        let mut signature = self.pattern_signature(ty, Wildcards::Anonymous);
        signature.implicit.extend(bound);
        signature
    }

    /// Where an annotation has already bound the name of `binder`, as in `T (a :: k) k`.
    fn earlier_in_kind(&self, ty: Node<'a>, binder: Node<'a>) -> Option<tyfam_diagnostics::Span> {
        let mut before = ty
            .tokens()
            .take_while(|it| it.range() != binder.range() && it.kind() != Kind::ForallKw);
        before.find(|it| it.text() == binder.text()).map(|it| self.span(it))
    }

    /// A pattern whose variables must all be new.
    fn fresh_pattern(&mut self, ty: Node<'a>) -> Signature {
        let types = self.types.nodes.len();
        let vars = self.types.vars.len();
        let signature = self.pattern_signature(ty, Wildcards::Anonymous);
        for (var, span) in self.type_var_uses(types) {
            let TypeVar { name, span: first } = &self.types.vars[var];
            if raw(var) < vars || signature.implicit.contains(&var) && *first != span {
                let problem = Duplicate::TypeArgumentInScope(name.to_string());
                self.duplicate(span, Some(*first), problem);
            }
        }
        signature
    }
}
