//! Binding type variables, with `forall` or by their first use.

use tyfam_syntax::{Extension, Kind, Node, ast};

use super::types::{Context, Wildcards};
use super::{Lower, raw};
use crate::{Signature, TypeBinder, TypeKind, TypeVar, TypeVarId, codes};

/// Type variables with their names, to be brought into scope again later.
pub(super) type Bound<'a> = Vec<(&'a str, TypeVarId)>;

/// The name and the annotation of `a`, `(a :: k)` or `{a :: k}`.
pub(super) fn split_binder(node: Node<'_>) -> Option<(Node<'_>, Option<Node<'_>>)> {
    let inner = if node.kind() == Kind::Inferred { node.first() } else { node.without_parens() };
    let (name, kind) = ast::split_annotation(inner);
    (name.kind() == Kind::VarId).then_some((name, kind))
}

/// The names that a type's outermost `forall` binds.
fn binder_names(ty: Node<'_>) -> impl Iterator<Item = &str> {
    let binders = ast::split_forall(ty).0.into_iter().flat_map(Node::parts);
    binders.filter_map(split_binder).map(|(name, _)| name.text())
}

impl<'a> Lower<'a, '_> {
    pub(super) fn new_type_var(&mut self, name: &'a str, node: Node<'a>) -> TypeVarId {
        let vars = &self.module.type_vars;
        let shared = self.type_context.shared.iter().copied().find(|&var| vars[var].name == name);
        let (name, span) = (name.trim_start_matches('?').into(), self.span(node));
        shared.unwrap_or_else(|| self.module.type_vars.alloc(TypeVar { name, span }))
    }

    /// Brings binders into scope, each after its annotation.
    pub(super) fn bind_type_vars(
        &mut self,
        nodes: impl Iterator<Item = Node<'a>>,
    ) -> Vec<TypeBinder> {
        let mut binders: Vec<TypeBinder> = Vec::new();
        for node in nodes {
            let Some((name, kind)) = split_binder(node) else {
                self.malformed(node, "expected a type variable here");
                continue;
            };
            let kind = kind.map(|kind| self.kind(kind));
            let var = self.new_type_var(name.text(), name);
            let shadowed = self.type_vars.bind(name.text(), var);
            if let Some(first) =
                shadowed.filter(|&it| binders.iter().any(|binder| binder.var == it))
            {
                let message = format!("the type variable `{}` is bound twice", name.text());
                self.duplicate(self.span(name), Some(self.module.type_vars[first].span), message);
                self.completeness = crate::Completeness::Incomplete;
            }
            binders.push(TypeBinder { var, kind, inferred: node.kind() == Kind::Inferred });
        }
        binders
    }

    pub(super) fn refuse_inferred(&mut self, binders: Option<Node<'a>>, place: &str) {
        if let Some(inferred) = binders.and_then(|binders| binders.child(Kind::Inferred)) {
            let message = format!("a variable of {place} cannot be in braces");
            self.error(codes::MALFORMED_DECLARATION, inferred, message);
        }
    }

    /// Runs `body`, in which a type variable that is not in scope is bound by its first use. Those
    /// variables are returned, and stay in scope.
    pub(super) fn implicitly<T>(
        &mut self,
        body: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<TypeVarId>, T) {
        let outer = self.type_context.implicit.replace(Vec::new());
        let result = body(self);
        let found = std::mem::replace(&mut self.type_context.implicit, outer).unwrap_or_default();
        found.iter().for_each(|&(name, _)| self.type_vars.adopt(name));
        (found.into_iter().map(|(_, var)| var).collect(), result)
    }

    /// Binds the variables of `forall` if there is one, and otherwise those that `body` uses.
    pub(super) fn quantify<T>(
        &mut self,
        binders: Option<Node<'a>>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<TypeVarId>, Vec<TypeBinder>, T) {
        match binders {
            Some(binders) => (Vec::new(), self.bind_type_vars(binders.parts()), body(self)),
            None => {
                let (implicit, result) = self.implicitly(body);
                (implicit, Vec::new(), result)
            }
        }
    }

    /// Runs `body` with a policy on wildcards, and says whether it met one.
    pub(super) fn allowing<T>(
        &mut self,
        wildcards: Wildcards,
        body: impl FnOnce(&mut Self) -> T,
    ) -> (T, bool) {
        let Context { wildcards: outer, has_wildcard: had, .. } = self.type_context;
        (self.type_context.wildcards, self.type_context.has_wildcard) = (wildcards, false);
        let result = body(self);
        self.type_context.wildcards = outer;
        (result, std::mem::replace(&mut self.type_context.has_wildcard, had))
    }

    /// Lowers a signature whose variables stay in scope. `whole` includes the names it is for.
    pub(super) fn open_signature(
        &mut self,
        ty: Node<'a>,
        whole: Node<'a>,
        wildcards: Wildcards,
    ) -> Signature {
        let (binders, body) = ast::split_forall(ty);
        let named = self.bind_named_wildcards(ty, wildcards);
        let ((implicit, explicit, body), partial) =
            self.allowing(wildcards, |this| this.quantify(binders, |this| this.ty(body)));
        let partial = partial || !named.is_empty();
        Signature { implicit, explicit, named, body, partial, span: self.span(whole) }
    }

    /// Binds each `_a` that is not in scope, and that the outermost `forall` does not bind.
    fn bind_named_wildcards(&mut self, ty: Node<'a>, wildcards: Wildcards) -> Vec<TypeVarId> {
        let mut named = Vec::new();
        if wildcards == Wildcards::Named && self.has(Extension::NamedWildCards) {
            let bound: Vec<&str> = binder_names(ty).collect();
            for token in
                ty.tokens().filter(|it| it.kind() == Kind::VarId && it.text().starts_with('_'))
            {
                if self.type_vars.get(token.text()).is_none() && !bound.contains(&token.text()) {
                    let var = self.new_type_var(token.text(), token);
                    self.type_vars.bind(token.text(), var);
                    named.push(var);
                }
            }
        }
        named
    }

    pub(super) fn signature(
        &mut self,
        ty: Node<'a>,
        whole: Node<'a>,
        wildcards: Wildcards,
    ) -> Signature {
        self.scoped(|this| this.open_signature(ty, whole, wildcards))
    }

    /// The variables of the signature `ty` that its definition can refer to.
    pub(super) fn scoped_vars(&self, ty: Node<'a>, signature: &Signature) -> Bound<'a> {
        if signature.explicit.is_empty() && signature.named.is_empty()
            || !self.has(Extension::ScopedTypeVariables)
        {
            return Vec::new();
        }
        let spelt = |&var: &TypeVarId| {
            Some((
                ty.tokens().map(Node::text).find(|&it| it == self.module.type_vars[var].name)?,
                var,
            ))
        };
        let explicit = binder_names(ty).zip(signature.explicit.iter().map(|binder| binder.var));
        explicit.chain(signature.named.iter().filter_map(spelt)).collect()
    }

    pub(super) fn with_type_vars<T>(
        &mut self,
        vars: &Bound<'a>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(|this| {
            for &(name, var) in vars {
                this.type_vars.bind(name, var);
            }
            body(this)
        })
    }

    /// A type in a pattern, which binds the variables that are not in scope.
    pub(super) fn pattern_signature(&mut self, ty: Node<'a>, wildcards: Wildcards) -> Signature {
        let named = self.bind_named_wildcards(ty, wildcards);
        let ((implicit, body), partial) =
            self.allowing(wildcards, |this| this.implicitly(|this| this.ty(ty)));
        let partial = partial || !named.is_empty();
        Signature { implicit, explicit: Vec::new(), named, body, partial, span: self.span(ty) }
    }

    /// Each use of a type variable in the types allocated since there were `start` of them.
    pub(super) fn type_var_uses(&self, start: usize) -> Vec<(TypeVarId, tyfam_diagnostics::Span)> {
        let ids = (start as u32..self.module.types.len() as u32)
            .map(|id| la_arena::Idx::from_raw(id.into()));
        let uses = ids.map(|id| &self.module.types[id]).filter_map(|ty| match ty.kind {
            TypeKind::Var(var) => Some((var, ty.span)),
            _ => None,
        });
        uses.collect()
    }

    /// `@t` in a constructor pattern, whose variables must all be new.
    pub(super) fn type_pattern(&mut self, ty: Node<'a>) -> Signature {
        let (types, vars) = (self.module.types.len(), self.module.type_vars.len());
        let signature = self.pattern_signature(ty, Wildcards::Anonymous);
        for (var, span) in self.type_var_uses(types) {
            let TypeVar { name, span: first } = &self.module.type_vars[var];
            if raw(var) < vars || signature.implicit.contains(&var) && *first != span {
                let message = format!(
                    "`{name}` is already in scope, and a type argument in a pattern \
                     must bind new variables"
                );
                self.duplicate(span, Some(*first), message);
            }
        }
        signature
    }
}
