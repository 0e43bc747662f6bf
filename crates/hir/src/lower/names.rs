//! Looking names up.

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Name, Node};

use super::Lower;
use crate::scope::{Candidates, bundled_exporter, nearest};
use crate::{Constructor, DefId, DefSort, Variable, codes};

/// A module with more errors than this gets no more suggestions, which are slow to find.
pub(super) const SUGGESTION_LIMIT: usize = 100;

fn spelling(name: Name<'_>) -> String {
    match name.qualifier {
        "" => name.base.to_owned(),
        qualifier => format!("{qualifier}.{}", name.base),
    }
}

impl<'a> Lower<'a, '_> {
    /// The top-level entities that `name` can mean.
    pub(super) fn candidates(&mut self, namespace: Namespace, name: Name<'a>) -> Candidates {
        let key = (namespace, name.qualifier, name.base);
        if let Some(&def) = self.resolved.get(&key) {
            return smallvec::smallvec![def];
        }
        let mut found = self.top.candidates(namespace, Some(name.qualifier), name.base);
        if found.is_empty() && key == (Namespace::Type, "", "~") {
            found.push(self.definitions.of(crate::Known::Equal));
        }
        if let [def] = found[..] {
            self.resolved.insert(key, def);
        }
        found
    }

    /// The one top-level entity that `node` names, or else an error.
    pub(super) fn look_up(&mut self, namespace: Namespace, node: Node<'a>) -> Option<DefId> {
        let found = self.candidates(namespace, node.name()?);
        self.only(namespace, node.name()?, self.span(node), &found)
    }

    fn only(
        &mut self,
        namespace: Namespace,
        name: Name<'a>,
        span: Span,
        found: &[DefId],
    ) -> Option<DefId> {
        match *found {
            [def] => return Some(def),
            [] => self.not_in_scope(namespace, name, span),
            ref several => self.ambiguous(namespace, name, span, several),
        }
        None
    }

    /// Looks up an entity whose declaration the type checker will need.
    pub(super) fn resolve(&mut self, namespace: Namespace, node: Node<'a>) -> Option<DefId> {
        let def = self.look_up(namespace, node)?;
        self.note_use(def);
        Some(def)
    }

    /// Tells the type checker which imported declarations it will need.
    pub(super) fn note_use(&mut self, def: DefId) {
        if !self.is_own(def) && self.mentioned.insert(def) {
            self.module.mentioned.push(def);
        }
    }

    /// Resolves a top-level value or constructor, and notes the dependency.
    pub(super) fn global(&mut self, name: Name<'a>, span: Span) -> Option<DefId> {
        let mut found = self.candidates(Namespace::Value, name);
        let had_any = !found.is_empty();
        found.retain(|def| !self.definitions[*def].is_only_label);
        if had_any && found.is_empty() {
            let message = format!("the field `{}` has no selector function", name.base);
            let error = Diagnostic::error(codes::NOT_IN_SCOPE, span, message);
            self.diagnostics.push(error.with_note("its module has `NoFieldSelectors`"));
            return None;
        }
        let def = self.only(Namespace::Value, name, span, &found)?;
        self.note_use(def);
        if self.is_own(def) {
            self.check_stage(Variable::Global(def), span);
            self.uses.push(Variable::Global(def));
        }
        Some(def)
    }

    pub(super) fn variable(&mut self, name: Name<'a>, span: Span) -> Option<Variable> {
        match self.locals.get(name.base).filter(|_| name.qualifier.is_empty()) {
            Some(local) => {
                self.check_stage(Variable::Local(local), span);
                self.uses.push(Variable::Local(local));
                Some(Variable::Local(local))
            }
            None => self.global(name, span).map(Variable::Global),
        }
    }

    /// A constructor's name, `(:)`, `[]` or `(,)`. The caller has seen that it is one of them.
    pub(super) fn constructor(&mut self, node: Node<'a>) -> Option<Constructor> {
        match node.kind() {
            Kind::List => Some(Constructor::Nil),
            Kind::Tuple => Some(Constructor::Tuple(self.tuple_arity(node))),
            Kind::UnboxedTuple => Some(Constructor::Def(self.unboxed(Namespace::Value, node))),
            _ if node.name()?.base == ":" => Some(Constructor::Cons),
            _ => self.global(node.name()?, self.span(node)).map(Constructor::Def),
        }
    }

    /// The arity of a tuple, which is reported if it is too long.
    pub(super) fn tuple_arity(&mut self, node: Node<'a>) -> u32 {
        let commas = node.children().filter(|child| child.kind() == Kind::Comma).count();
        let arity = commas + usize::from(commas > 0);
        self.check_arity(node, "tuple", "components", arity);
        arity as u32
    }

    pub(super) fn check_arity(&mut self, node: Node<'a>, what: &str, parts: &str, arity: usize) {
        const LARGEST: usize = 64;
        if arity > LARGEST {
            let message =
                format!("this {what} has {arity} {parts}, and the most allowed is {LARGEST}");
            self.error(codes::LONG_TUPLE, node, message);
            self.completeness = crate::Completeness::Incomplete;
        }
    }

    /// An entity of GHC's own packages that syntax stands for.
    pub(super) fn library(&mut self, module: &str, namespace: Namespace, name: &str) -> DefId {
        let def = self.definitions.library(module, namespace, name);
        self.note_use(def);
        def
    }

    /// The method or associated family of `class` that `node` names. It must be in scope, but may
    /// be so under any qualifier.
    pub(super) fn member(
        &mut self,
        class: DefId,
        namespace: Namespace,
        node: Node<'a>,
    ) -> Option<DefId> {
        let name = node.name()?;
        let definitions = &self.definitions;
        let is_member = |&def: &DefId| definitions[def].parent == Some(class);
        let qualifier = Some(name.qualifier).filter(|it| !it.is_empty());
        let found =
            self.top.candidates(namespace, qualifier, name.base).into_iter().find(is_member);
        let Some(def) = found else {
            let what = if namespace == Namespace::Type { "an associated type" } else { "a method" };
            let message = format!(
                "`{}` is not {what} of `{}` that is in scope",
                name.base, definitions[class].name
            );
            let mut error = Diagnostic::error(codes::NOT_A_MEMBER, self.span(node), message);
            let members = self.top.visible(None).filter(|export| export.parent == Some(class.0));
            let names = members.map(|export| export.label.as_str());
            if self.diagnostics.len() < SUGGESTION_LIMIT {
                error
                    .hints
                    .extend(nearest(name.base, names).map(|it| format!("did you mean `{it}`?")));
            }
            self.diagnostics.push(error);
            return None;
        };
        self.note_use(def);
        Some(def)
    }

    fn not_in_scope(&mut self, namespace: Namespace, name: Name<'a>, span: Span) {
        if self.excused.contains(name.base) {
            return;
        }
        let what = match namespace {
            Namespace::Type => "type or class",
            Namespace::Value if name.is_constructor => "constructor",
            Namespace::Value => "variable",
        };
        let message = format!("the {what} `{}` is not in scope", spelling(name));
        let mut error = Diagnostic::error(codes::NOT_IN_SCOPE, span, message);
        if self.diagnostics.len() < SUGGESTION_LIMIT {
            error.hints.extend(self.suggestion(namespace, name));
        }
        self.diagnostics.push(error);
    }

    fn suggestion(&self, namespace: Namespace, name: Name<'a>) -> Option<String> {
        let Name { qualifier, base, .. } = name;
        let imports = &self.top.imports;
        if !qualifier.is_empty()
            && qualifier != self.top.module
            && imports.iter().all(|it| it.alias != qualifier)
        {
            return Some(format!("no module is imported as `{qualifier}`"));
        }
        if let Some(import) = imports.iter().find(|it| it.named(namespace, base).next().is_some()) {
            return Some(format!("it is in scope as `{}.{base}`", import.alias));
        }
        if let Some(import) = imports.iter().find(|it| it.offers(namespace, base).next().is_some())
        {
            return Some(format!("`{}` exports it, but its import leaves it out", import.module));
        }
        let visible = self.top.visible(Some(qualifier));
        let globals =
            visible.filter(|it| it.sort.namespace() == namespace).map(|it| it.label.as_str());
        let has_locals = namespace == Namespace::Value && qualifier.is_empty();
        let locals = self.locals.names().filter(|_| has_locals).map(|name| -> &str { name });
        let similar =
            nearest(base, globals.chain(locals)).map(|base| spelling(Name { base, ..name }));
        let exporter = bundled_exporter(namespace, base).filter(|_| qualifier.is_empty());
        match (similar, exporter) {
            (Some(similar), Some(module)) => {
                Some(format!("did you mean `{similar}`, or to import it from `{module}`?"))
            }
            (Some(similar), None) => Some(format!("did you mean `{similar}`?")),
            (None, module) => module.map(|module| format!("import it from `{module}`")),
        }
    }

    pub(super) fn ambiguous(
        &mut self,
        namespace: Namespace,
        name: Name<'a>,
        span: Span,
        defs: &[DefId],
    ) {
        let message = format!("`{}` could mean more than one thing", spelling(name));
        let mut error = Diagnostic::error(codes::AMBIGUOUS_NAME, span, message);
        for &def in defs {
            let brings = |import: &&crate::scope::Imported| {
                import.named(namespace, name.base).any(|it| it == def)
            };
            match (self.top.imports.iter().find(brings), self.definitions[def].span) {
                (Some(import), _) => {
                    error.notes.push(format!("one is imported from `{}`", import.module))
                }
                (None, Some(span)) => error = error.with_label(span, "one is defined here"),
                (None, None) => {}
            }
        }
        if defs.iter().any(|&def| self.definitions[def].sort != DefSort::Field) {
            error = error.with_hint("qualify it, or leave one out of its import with `hiding`");
        }
        self.diagnostics.push(error);
    }

    pub(super) fn type_variable_not_in_scope(&mut self, name: &'a str, node: Node<'a>) {
        let message = format!("the type variable `{name}` is not in scope");
        let mut error = Diagnostic::error(codes::NOT_IN_SCOPE, self.span(node), message);
        if self.diagnostics.len() < SUGGESTION_LIMIT {
            let similar = nearest(name, self.type_vars.names());
            error.hints.extend(similar.map(|it| format!("did you mean `{it}`?")));
        }
        self.diagnostics.push(error);
    }
}
