//! The errors for names that mean nothing or too much, and what may have been meant.

use tyfam_diagnostics::{Diagnostic, Edit, Span};
use tyfam_interface::{Export, ExportSort, ModuleName, Namespace};
use tyfam_syntax::{Name, Node};

use super::{Globals, NameStage};
use crate::problem::{Naming, Problem};
use crate::scope::{self, Imported};
use crate::{DefId, DefSort, Unresolved, codes};

/// The most constructors that are offered in place of their type.
const MOST_CONSTRUCTORS: usize = 3;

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
        if self.explain_absence(&mut error, namespace, name) {
            return error;
        }
        if qualifier.is_empty()
            && let Some(meant) = scope::foreign(namespace, base)
        {
            let hint = format!("Haskell writes `{}` for `{base}`", meant.trim_matches('`'));
            let span = error.span;
            error = error.with_fix(hint, [Edit::replace(span, meant)]);
        } else if is_known {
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

    /// Says so if a name is a type's and not a constructor's, or if its module keeps it to itself.
    fn explain_absence(
        &self,
        error: &mut Diagnostic,
        namespace: Namespace,
        name: Name<'a>,
    ) -> bool {
        let Name { qualifier, base, .. } = name;
        let Globals { top, definitions, .. } = &self.globals;
        let modules = definitions.modules();
        let names = modules.names();
        let types = match namespace {
            Namespace::Value if name.is_constructor => {
                top.candidates(Namespace::Type, Some(qualifier), base)
            }
            _ => Default::default(),
        };
        // The insides of an installed module are no business of the programmer's.
        let homes = types.iter().map(|ty| names.module_of(ty.0));
        let imported = self.globals.imported.iter().map(|&(module, _)| module);
        let hides = |&module: &ModuleName| {
            let is_own_package = names.unit(module) == names.unit(self.globals.identity);
            let interface =
                if is_own_package || !types.is_empty() { modules.interface(module) } else { None };
            module != self.globals.identity
                && interface.is_some_and(|interface| {
                    interface.exports().named(namespace, base).next().is_none()
                        && interface.declaration(names.name(module, namespace, base)).is_some()
                })
        };
        if let Some(module) = homes
            .chain(
                imported.filter(|&module| names.unit(module) == names.unit(self.globals.identity)),
            )
            .find(hides)
        {
            let home = names.module_spelling(module);
            error.notes.push(format!("`{home}` defines it, but does not export it"));
            let parent = modules
                .declaration(names.name(module, namespace, base))
                .and_then(|it| it.entity.parent);
            let item =
                parent.map_or(base.to_owned(), |parent| format!("{}(..)", names.spelling(parent)));
            error.hints.push(format!(
                "add `{item}` to the export list of `{home}`, or use what it does export"
            ));
            return true;
        }
        let [ty] = types[..] else { return false };
        let is_constructor =
            |it: &&Export| it.parent == Some(ty.0) && it.sort == ExportSort::Constructor;
        let mut constructors = Vec::from_iter(
            top.visible(Some(qualifier)).filter(is_constructor).map(|it| it.label.as_str()),
        );
        constructors.dedup();
        if constructors.is_empty() && definitions[ty].sort == DefSort::Data {
            error
                .notes
                .push(format!("`{base}` is a type, and none of its constructors is in scope"));
            return false;
        }
        let what = if definitions[ty].sort == DefSort::Class { "class" } else { "type" };
        error.message = format!("`{}` is a {what}, and not a constructor", spelling(name));
        for meant in constructors.into_iter().take(MOST_CONSTRUCTORS) {
            *error = self.with_respelling(
                error.clone(),
                format!("its constructor `{meant}` may be meant"),
                base,
                meant,
            );
        }
        true
    }

    /// The error for a constructor in a type, where `DataKinds` is off.
    pub(crate) fn constructor_as_type(&mut self, name: Name<'a>, node: Node<'a>) -> Option<()> {
        let [def] = self.candidates(Namespace::Value, name)[..] else { return None };
        let parent = self.globals.definitions[def].parent?;
        let ty = self.globals.definitions[parent].name.clone();
        let message = format!("`{}` is a constructor of `{ty}`, and not a type", spelling(name));
        let error = Diagnostic::error(codes::NEEDS_EXTENSION, self.span(node), message);
        let error = self.with_respelling(error, format!("write `{ty}`"), name.base, &ty);
        let hint = "to use it as a type, add `{-# LANGUAGE DataKinds #-}` at the top of the file";
        self.diagnostics.push(error.with_extension_hint(hint, "DataKinds"));
        Some(())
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
            let similar = scope::nearest(name, own.chain(locals.iter().copied()));
            if let Some(meant) = similar {
                error =
                    self.with_respelling(error, format!("is it meant for `{meant}`?"), name, meant);
            }
        }
        self.diagnostics.push(error);
    }
}
