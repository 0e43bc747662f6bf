//! The errors for names that mean nothing or too much, and what may have been meant.

use tyfam_diagnostics::{Diagnostic, Edit, Span};
use tyfam_interface::Namespace;
use tyfam_syntax::{Name, Node};

use super::NameStage;
use crate::problem::{Naming, Problem};
use crate::scope::Imported;
use crate::{DefId, DefSort, Unresolved};

fn spelling(name: Name<'_>) -> String {
    match name.qualifier {
        "" => name.base.to_owned(),
        qualifier => format!("{qualifier}.{}", name.base),
    }
}

impl<'a, T, E> NameStage<'a, T, E> {
    /// `locals` are the other variables that it may be a slip for.
    pub(crate) fn not_in_scope(
        &mut self,
        namespace: Namespace,
        name: Name<'a>,
        span: Span,
        locals: &[&str],
    ) {
        if self.explained.contains(name.base) {
            return;
        }
        let what = match namespace {
            Namespace::Type => "type or class",
            Namespace::Value if name.is_constructor => "constructor",
            Namespace::Value => "variable",
        };
        let problem =
            Naming::NotInScope { what, written: spelling(name), name: name.base.to_string() };
        let mut error = problem.at(span);
        if self.may_suggest() {
            error = self.with_suggestions(error, namespace, name, locals);
        }
        self.diagnostics.push(error);
    }

    fn with_suggestions(
        &mut self,
        mut error: Diagnostic,
        namespace: Namespace,
        name: Name<'a>,
        locals: &[&str],
    ) -> Diagnostic {
        let Name { qualifier, base, .. } = name;
        let top = &self.globals.top;
        let answers = |it: &&Imported<'_>| it.answers_to(qualifier);
        let offers = |it: &&Imported<'_>| it.offers(namespace, base).next().is_some();
        if let Some(import) = top.imports.iter().filter(answers).find(offers) {
            let hint = format!("`{}` exports it, but its import leaves it out", import.module);
            let item = crate::unresolved::import_item(&import.offered, namespace, base);
            return match (import.list, item) {
                (Some(list), Some(item)) if !import.is_hiding => {
                    let opener = list.range().start + 1;
                    let comma = if list.parts().next().is_some() { ", " } else { "" };
                    error.with_fix(
                        hint,
                        [Edit::replace(Span::new(self.file, opener, opener), item + comma)],
                    )
                }
                _ => error.with_hint(hint),
            };
        }
        let is_known = qualifier.is_empty()
            || qualifier == top.module
            || top.imports.iter().any(|it| answers(&it));
        let other = top.imports.iter().find(|it| it.named(namespace, base).next().is_some());
        if let (true, Some(import)) = (is_known, other) {
            let meant = format!("{}.{base}", import.alias);
            let hint = format!("it is in scope as `{meant}`");
            return self.with_respelling(error, hint, &spelling(name), &meant);
        }
        if is_known {
            let visible =
                top.visible(Some(qualifier)).filter(|it| it.sort.namespace() == namespace);
            let locals = if qualifier.is_empty() { locals } else { &[] };
            let names = visible.map(|it| it.label.as_str()).chain(locals.iter().copied());
            error = self.with_nearest(error, base, names);
        } else {
            error.notes.push(format!("no module is imported as `{qualifier}`"));
        }
        self.globals.unresolved.extend(Unresolved::new(error.span, namespace, name, self.root));
        error
    }

    pub(crate) fn not_a_member(
        &mut self,
        class: DefId,
        namespace: Namespace,
        name: Name<'a>,
        span: Span,
    ) {
        if self.explained.contains(name.base) {
            return;
        }
        let what = if namespace == Namespace::Type { "an associated type" } else { "a method" };
        let class_name = self.globals.definitions[class].name.to_string();
        let problem = Naming::NotMember { what, class: class_name, name: name.base.to_string() };
        let members =
            self.globals.top.visible(None).filter(|export| export.parent == Some(class.0));
        let error = problem.at(span);
        let error = self.with_nearest(error, name.base, members.map(|it| it.label.as_str()));
        self.diagnostics.push(error);
    }

    pub(crate) fn ambiguous(
        &mut self,
        namespace: Namespace,
        name: Name<'a>,
        span: Span,
        defs: &[DefId],
    ) {
        let problem = Naming::Ambiguous(spelling(name));
        let mut error = problem.at(span);
        for &def in defs {
            let brings =
                |import: &&Imported<'_>| import.named(namespace, name.base).any(|it| it == def);
            match (self.globals.top.imports.iter().find(brings), self.globals.definitions[def].span)
            {
                (Some(import), _) => {
                    error.notes.push(format!("one is imported from `{}`", import.module))
                }
                (None, Some(span)) => error = error.with_label(span, "one is defined here"),
                (None, None) => {}
            }
        }
        if defs.iter().any(|&def| self.globals.definitions[def].sort != DefSort::Field) {
            error = error.with_hint("qualify it, or leave one out of its import with `hiding`");
        }
        self.diagnostics.push(error);
    }

    pub(crate) fn lacks_definition(&mut self, what: &'static str, name: &'a str, node: Node<'a>) {
        self.lacks_definition_among(what, name, node, &[]);
    }

    /// `locals` are the other variables that it may be meant for.
    pub(crate) fn lacks_definition_among(
        &mut self,
        what: &'static str,
        name: &'a str,
        node: Node<'a>,
        locals: &[&str],
    ) {
        if self.explained.contains(name) {
            return;
        }
        let problem = Naming::NoDefinition { name: name.to_string(), what };
        let mut error = problem.at(self.span(node));
        if self.may_suggest() {
            let own = self.globals.top.declared().iter().map(|it| it.label.as_str());
            let similar = crate::scope::nearest(name, own.chain(locals.iter().copied()));
            error.hints.extend(similar.map(|it| format!("is it meant for `{it}`?")));
        }
        self.diagnostics.push(error);
    }
}
