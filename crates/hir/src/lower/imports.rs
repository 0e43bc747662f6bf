//! Import declarations.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_interface::{Exports, Interface, Namespace};
use tyfam_syntax::{Extension, Kind, Node, ast};

use super::Lower;
use crate::requests::{Locate, Request};
use crate::scope::{Imported, nearest};
use crate::{DefId, codes};

/// The namespace that an item of an import or export list names.
pub(super) fn item_namespace(item: Node<'_>) -> Namespace {
    let is_capital = item.first().name().is_some_and(|name| name.is_constructor);
    let is_type = item.has(Kind::TypeKw) || is_capital && !item.has(Kind::PatternKw);
    if is_type { Namespace::Type } else { Namespace::Value }
}

impl<'a> Lower<'a, '_> {
    /// Brings the imports into scope, and returns whether every module was found.
    pub(super) fn imports(&mut self, nodes: &[Node<'a>], locate: &Locate<'_>) -> bool {
        let mut all_found = true;
        // Every look-up goes through every import, so a repeated one is left out.
        let mut seen = FxHashSet::default();
        let distinct =
            nodes.iter().filter(|it| it.kind() == Kind::Import && seen.insert(it.text()));
        for import in distinct.copied().filter_map(ast::Import::of) {
            if let Some(interface) = locate(&Request::of(import)) {
                self.check_safety(import, interface.exports());
                self.import(import, &interface);
            } else {
                self.unknown_module(import);
                all_found = false;
            }
        }
        let is_explicit = self.top.imports.iter().any(|import| import.module == "Prelude");
        if self.has(Extension::ImplicitPrelude) && !is_explicit {
            let Some(prelude) = locate(&Request::PRELUDE) else {
                let message = "the module `Prelude`, which is imported implicitly, is in no package that this can see";
                let error =
                    Diagnostic::error(codes::NO_PRELUDE, Span::new(self.file, 0, 0), message);
                self.diagnostics
                    .push(error.with_hint(
                        "add `base` to `build-depends`, or turn on `NoImplicitPrelude`",
                    ));
                return false;
            };
            self.module.imported.push((prelude.module(), None));
            self.top.imports.push(Imported {
                module: "Prelude",
                alias: "Prelude",
                is_qualified: false,
                offered: prelude.exports().clone(),
                is_hiding: true,
                listed: FxHashSet::default(),
            });
        }
        all_found
    }

    fn check_safety(&mut self, import: ast::Import<'a>, exports: &Exports) {
        if import.is_safe && !self.has(Extension::Safe) && !self.has(Extension::Unsafe) {
            self.require(Extension::Trustworthy, import.module, "`import safe`");
        }
        if (import.is_safe || self.has(Extension::Safe)) && exports.is_unsafe() {
            let message = format!("`{}` cannot be imported safely", import.module.text());
            self.error(codes::UNSAFE_IMPORT, import.module, message);
        }
    }

    fn unknown_module(&mut self, import: ast::Import<'a>) {
        let (node, name) = (import.module, import.module.text());
        let package = import.package.map_or(String::new(), |it| format!(" of `{it}`"));
        let message =
            format!("the module `{name}`{package} is neither bundled nor on the search path");
        let hint = match nearest(name, tyfam_bundled::modules().map(|it| it.0))
            .filter(|it| **it != *name)
        {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => "if you have its source, name the folder with `-i`".to_owned(),
        };
        let unsupported = Diagnostic::unsupported(codes::UNKNOWN_MODULE, self.span(node), message);
        self.diagnostics.push(unsupported.with_hint(hint));
    }

    fn import(&mut self, import: ast::Import<'a>, interface: &Interface) {
        let span = self.span(import.module);
        self.module.imported.push((interface.module(), Some(span)));
        let mut imported = Imported {
            module: import.module.text(),
            alias: import.alias.unwrap_or(import.module).text(),
            is_qualified: import.is_qualified,
            offered: interface.exports().clone(),
            is_hiding: import.is_hiding || import.items.is_none(),
            listed: FxHashSet::default(),
        };
        for item in import.items.iter().flat_map(|items| items.parts()) {
            self.import_item(item, &mut imported);
        }
        self.top.imports.push(imported);
    }

    fn import_item(&mut self, item: Node<'a>, import: &mut Imported<'a>) {
        let name = item.first().name().filter(|name| name.qualifier.is_empty());
        let Some(name) = name.filter(|_| !item.has(Kind::ModuleKw)) else {
            return self.error(codes::SYNTAX, item, "an import list takes only unqualified names");
        };
        let members = item.child(Kind::Items);
        if let Some(list) = members.filter(|it| it.has(Kind::DotDot) && it.parts().next().is_some())
        {
            self.error(codes::SYNTAX, list, "an import takes either `..` or names");
        }
        let mut found: Vec<DefId> = import.offers(item_namespace(item), name.base).collect();
        // A bare `C` hides a constructor as well as a type.
        if import.is_hiding && members.is_none() && !item.has(Kind::TypeKw) {
            found.extend(import.offers(Namespace::Value, name.base));
        }
        import.listed.extend(found.iter().copied());
        match (found.first(), members) {
            (None, _) => self.not_exported(item, name.base, None, import),
            (Some(&parent), Some(members)) => self.import_members(parent, members, import),
            (Some(_), None) => {}
        }
    }

    fn import_members(&mut self, parent: DefId, members: Node<'a>, import: &mut Imported<'a>) {
        let offered = import.offered.clone();
        let children: Vec<_> =
            offered.all().iter().filter(|export| export.parent == Some(parent.0)).collect();
        if members.has(Kind::DotDot) {
            import.listed.extend(children.iter().map(|it| DefId(it.name)));
        }
        for member in members.parts() {
            let name = member.first().name().map_or("", |name| name.base);
            let mut named =
                children.iter().filter(|it| it.label == name).map(|it| DefId(it.name)).peekable();
            if named.peek().is_some() {
                import.listed.extend(named);
            } else {
                self.not_exported(member, name, Some(parent), import);
            }
        }
    }

    fn not_exported(
        &mut self,
        item: Node<'a>,
        name: &'a str,
        parent: Option<DefId>,
        import: &Imported<'a>,
    ) {
        if import.is_hiding {
            return;
        }
        self.excused.extend(item.tokens().filter_map(Node::name).map(|name| name.base));
        let definitions = &self.definitions;
        let with =
            parent.map_or(String::new(), |it| format!(" as part of `{}`", definitions[it].name));
        let message = format!("`{}` does not export `{name}`{with}", import.module);
        let span: Span = self.span(item);
        let error = Diagnostic::error(codes::NOT_EXPORTED, span, message);
        let owner =
            import.offers(Namespace::Value, name).next().and_then(|def| definitions[def].parent);
        let names = import.offered.all().iter().map(|export| export.label.as_str());
        self.diagnostics.push(match (owner, nearest(name, names)) {
            (Some(owner), _) => {
                error.with_hint(format!("import it as `{}({name})`", definitions[owner].name))
            }
            (None, Some(similar)) => error.with_hint(format!("did you mean `{similar}`?")),
            (None, None) => error,
        });
    }
}
