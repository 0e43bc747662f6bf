//! Binding type variables, with `forall` or by their first use.

use tyfam_syntax::{Extension, Kind, Node, ast};

use super::{Context, Splicing, TypeStage, Wildcards};
use crate::lower::views::{binder_names, split_binder};
use crate::problem::{Duplicate, Malformed, Naming, Problem};
use crate::{Referent, Signature, TypeBinder, TypeKind, TypeVar, TypeVarId, Usage};

/// Type variables with their names, to be brought into scope again later.
pub(crate) type Bound<'a> = Vec<(&'a str, TypeVarId)>;

impl<'a, E: Splicing<'a>> TypeStage<'a, E> {
    pub(crate) fn new_type_var(&mut self, name: &'a str, node: Node<'a>) -> TypeVarId {
        let vars = &self.types.vars;
        let shared = self.types.context.shared.iter().copied().find(|&var| vars[var].name == name);
        let name = name.trim_start_matches('?').into();
        let span = self.span(node);
        let var = shared.unwrap_or_else(|| self.types.vars.alloc(TypeVar { name, span }));
        self.note_name(span, Referent::TypeVar(var), Usage::Binder);
        var
    }

    /// Brings binders into scope, each after its annotation.
    pub(crate) fn bind_type_vars(
        &mut self,
        nodes: impl Iterator<Item = Node<'a>>,
    ) -> Vec<TypeBinder> {
        let mut binders: Vec<TypeBinder> = Vec::new();
        for mut node in nodes {
            let is_invisible = node.kind() == Kind::TypeArg && self.knows_type_abstractions();
            if is_invisible {
                self.require(Extension::TypeAbstractions, node, "an `@` binder");
                node = node.first();
            }
            let Some((name, kind)) = split_binder(node) else {
                self.malformed(node, Malformed::NotTypeVariable);
                continue;
            };
            let kind = kind.map(|kind| self.kind(kind));
            let var = self.new_type_var(name.text(), name);
            let shadowed = self.types.scope.bind(name.text(), var);
            if let Some(first) =
                shadowed.filter(|&it| binders.iter().any(|binder| binder.var == it))
            {
                let problem = Duplicate::TypeVariable(name.text().to_string());
                self.duplicate(self.span(name), Some(self.types.vars[first].span), problem);
                self.completeness = crate::Completeness::Incomplete;
            }
            if let (Some(notes), Some(outer)) = (&mut self.notes, shadowed)
                && outer != var
            {
                notes.type_shadows.push((var, outer));
            }
            binders.push(TypeBinder {
                var,
                kind,
                inferred: node.kind() == Kind::Inferred,
                is_invisible,
            });
        }
        binders
    }

    pub(crate) fn refuse_inferred(&mut self, binders: Option<Node<'a>>, place: &'static str) {
        if let Some(inferred) = binders.and_then(|binders| binders.child(Kind::Inferred)) {
            let problem = Malformed::InferredVariable(place);
            self.report(inferred, problem);
        }
    }

    /// Runs `body`, in which a type variable that is not in scope is bound by its first use. Those
    /// variables are returned, and stay in scope.
    pub(crate) fn implicitly<T>(
        &mut self,
        body: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<TypeVarId>, T) {
        let outer = self.types.context.implicit.replace(Vec::new());
        let result = body(self);
        let found = std::mem::replace(&mut self.types.context.implicit, outer).unwrap_or_default();
        found.iter().for_each(|&(name, _)| self.types.scope.adopt(name));
        (found.into_iter().map(|(_, var)| var).collect(), result)
    }

    /// Binds the variables of `forall` if there is one, and otherwise those that `body` uses.
    pub(crate) fn quantify<T>(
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
    pub(crate) fn allowing<T>(
        &mut self,
        wildcards: Wildcards,
        body: impl FnOnce(&mut Self) -> T,
    ) -> (T, bool) {
        let Context { wildcards: outer, has_wildcard: had, .. } = self.types.context;
        self.types.context.wildcards = wildcards;
        self.types.context.has_wildcard = false;
        let result = body(self);
        self.types.context.wildcards = outer;
        (result, std::mem::replace(&mut self.types.context.has_wildcard, had))
    }

    /// Lowers a signature whose variables stay in scope. `whole` includes the names it is for.
    pub(crate) fn open_signature(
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
                if self.types.scope.get(token.text()).is_none() && !bound.contains(&token.text()) {
                    let var = self.new_type_var(token.text(), token);
                    self.types.scope.bind(token.text(), var);
                    named.push(var);
                }
            }
        }
        named
    }

    pub(crate) fn signature(
        &mut self,
        ty: Node<'a>,
        whole: Node<'a>,
        wildcards: Wildcards,
    ) -> Signature {
        self.type_scoped(|this| this.open_signature(ty, whole, wildcards))
    }

    /// The variables of the signature `ty` that its definition can refer to.
    pub(crate) fn scoped_vars(&self, ty: Node<'a>, signature: &Signature) -> Bound<'a> {
        if signature.explicit.is_empty() && signature.named.is_empty()
            || !self.has(Extension::ScopedTypeVariables)
        {
            return Vec::new();
        }
        let spelt = |&var: &TypeVarId| {
            Some((ty.tokens().map(Node::text).find(|&it| it == self.types.vars[var].name)?, var))
        };
        let explicit = binder_names(ty).zip(signature.explicit.iter().map(|binder| binder.var));
        explicit.chain(signature.named.iter().filter_map(spelt)).collect()
    }

    pub(crate) fn with_type_vars<T>(
        &mut self,
        vars: &Bound<'a>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.type_scoped(|this| {
            for &(name, var) in vars {
                this.types.scope.bind(name, var);
            }
            body(this)
        })
    }

    /// A type in a pattern, which binds the variables that are not in scope.
    pub(crate) fn pattern_signature(&mut self, ty: Node<'a>, wildcards: Wildcards) -> Signature {
        let named = self.bind_named_wildcards(ty, wildcards);
        let ((implicit, body), partial) =
            self.allowing(wildcards, |this| this.implicitly(|this| this.ty(ty)));
        let partial = partial || !named.is_empty();
        Signature { implicit, explicit: Vec::new(), named, body, partial, span: self.span(ty) }
    }

    /// Each use of a type variable in the types allocated since there were `start` of them.
    pub(crate) fn type_var_uses(&self, start: usize) -> Vec<(TypeVarId, tyfam_diagnostics::Span)> {
        let ids = (start as u32..self.types.nodes.len() as u32)
            .map(|id| la_arena::Idx::from_raw(id.into()));
        let uses = ids.map(|id| &self.types.nodes[id]).filter_map(|ty| match ty.kind {
            TypeKind::Var(var) => Some((var, ty.span)),
            _ => None,
        });
        uses.collect()
    }

    pub(crate) fn type_variable_not_in_scope(&mut self, name: &'a str, node: Node<'a>) {
        let problem = Naming::UnboundTypeVariable(name.to_string());
        let error = problem.at(self.span(node));
        let error =
            self.with_nearest(error, name, self.types.scope.names().map(|it| -> &str { it }));
        self.diagnostics.push(error);
    }
}
