//! Import declarations.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Edit, Span};
use tyfam_interface::{Interface, ModuleName, Namespace};
use tyfam_release::PRELUDE;
use tyfam_syntax::{Extension, Kind, Node, ast};

use super::NameStage;
use crate::problem::{Naming, Problem, Syntax};
use crate::requests::{Locate, Request};
use crate::scope::{Imported, nearest};
use crate::{DefId, ImportItem, Referent, Usage};

/// The namespace that an item of an import or export list names.
pub(crate) fn item_namespace(item: Node<'_>) -> Namespace {
    let is_capital = item.first().name().is_some_and(|name| name.is_constructor);
    let is_type = item.has(Kind::TypeKw) || is_capital && !item.has(Kind::PatternKw);
    if is_type { Namespace::Type } else { Namespace::Value }
}

impl<'a, T, E> NameStage<'a, T, E> {
    /// Brings the imports into scope, and returns whether every module was found.
    pub(crate) fn imports(&mut self, nodes: &[Node<'a>], locate: &Locate<'_>) -> bool {
        let mut all_found = true;
        let mut seen = FxHashSet::default();
        for &node in nodes.iter().filter(|node| node.kind() == Kind::Import) {
            let Some(import) = ast::Import::of(node) else { continue };
            // Every look-up goes through every import, so only an index has a repeated one.
            let is_repeated = !seen.insert(node.text());
            if is_repeated && self.notes.is_none() {
                continue;
            }
            let reported = self.diagnostics.len();
            if let Some(interface) = locate(&Request::of(import)) {
                self.note_safety(import, interface.module());
                self.import(node, import, &interface);
            } else {
                self.unknown_module(import);
                all_found = false;
            }
            if is_repeated {
                self.diagnostics.truncate(reported);
            }
        }
        let is_explicit = self.globals.top.imports.iter().any(|import| import.module == PRELUDE);
        if self.has(Extension::ImplicitPrelude) && !is_explicit {
            let Some(prelude) = locate(&Request::PRELUDE) else {
                self.report_at(Span::new(self.file, 0, 0), Naming::NoPrelude);
                return false;
            };
            self.globals.imported.push((prelude.module(), None));
            self.globals.top.imports.push(Imported {
                module: PRELUDE,
                alias: PRELUDE,
                is_qualified: false,
                offered: prelude.exports().clone(),
                is_hiding: true,
                declaration: None,
                list: None,
                listed: FxHashSet::default(),
            });
        }
        all_found
    }

    fn note_safety(&mut self, import: ast::Import<'a>, module: ModuleName) {
        if import.is_safe && !self.has(Extension::Safe) && !self.has(Extension::Unsafe) {
            self.require(Extension::Trustworthy, import.module, "`import safe`");
        }
        if import.is_safe || self.has(Extension::Safe) {
            let span = self.span(import.module);
            self.globals.safely_imported.push((module, span));
        }
    }

    fn unknown_module(&mut self, import: ast::Import<'a>) {
        let node = import.module;
        let name = import.module.text();
        let package = import.package.map(str::to_string);
        let problem = Naming::UnknownModule { name: name.to_string(), package };
        let hint = match nearest(name, tyfam_bundled::modules().map(|(module, _)| module))
            .filter(|it| **it != *name)
        {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => "if you have its source, name the folder with `-i`".to_owned(),
        };
        let unsupported = problem.at(self.span(node));
        self.diagnostics.push(unsupported.with_hint(hint));
    }

    fn import(&mut self, node: Node<'a>, import: ast::Import<'a>, interface: &Interface) {
        let span = self.span(import.module);
        self.globals.imported.push((interface.module(), Some(span)));
        let mut imported = Imported {
            module: import.module.text(),
            alias: import.alias.unwrap_or(import.module).text(),
            is_qualified: import.is_qualified,
            offered: interface.exports().clone(),
            is_hiding: import.is_hiding || import.items.is_none(),
            declaration: Some(node),
            list: import.items,
            listed: FxHashSet::default(),
        };
        for item in import.items.iter().flat_map(|items| items.parts()) {
            self.import_item(item, &mut imported);
        }
        self.globals.top.imports.push(imported);
    }

    fn import_item(&mut self, item: Node<'a>, import: &mut Imported<'a>) {
        let name = item.first().name().filter(|name| name.qualifier.is_empty());
        let Some(name) = name else {
            return self.report(item, Syntax::QualifiedImportItem);
        };
        if item.has(Kind::ModuleKw) {
            return self.report(item, Syntax::QualifiedImportItem);
        }
        let members = item.child(Kind::Items);
        if let Some(list) = members.filter(|it| it.has(Kind::DotDot) && it.has(Kind::Comma)) {
            self.report(list, Syntax::ImportDotsAndNames);
        }
        let mut found: Vec<DefId> = import.offers(item_namespace(item), name.base).collect();
        // A bare `C` hides a constructor as well as a type.
        if import.is_hiding && members.is_none() && !item.has(Kind::TypeKw) {
            found.extend(import.offers(Namespace::Value, name.base));
        }
        import.listed.extend(found.iter().copied());
        for &def in &found {
            self.note_name(self.span(item.first()), Referent::Def(def), Usage::Import);
        }
        let span = self.span(item);
        if let Some(notes) = &mut self.notes {
            notes.import_items.push(ImportItem { span, named: found.clone(), implied: Vec::new() });
        }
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
            let all = children.iter().map(|it| DefId(it.name));
            import.listed.extend(all.clone());
            if let Some(item) = self.last_import_item() {
                item.implied.extend(all);
            }
        }
        for member in members.parts() {
            let name = member.first().name().map_or("", |name| name.base);
            let named = children.iter().filter(|it| it.label == name).map(|it| DefId(it.name));
            if named.clone().next().is_none() {
                self.not_exported(member, name, Some(parent), import);
            }
            for def in named {
                import.listed.insert(def);
                self.note_name(self.span(member), Referent::Def(def), Usage::Import);
                if let Some(item) = self.last_import_item() {
                    item.named.push(def);
                }
            }
        }
    }

    /// The index's record of the item that is being imported.
    fn last_import_item(&mut self) -> Option<&mut ImportItem> {
        self.notes.as_mut()?.import_items.last_mut()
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
        self.explained.extend(item.tokens().filter_map(Node::name).map(|name| name.base));
        let definitions = &self.globals.definitions;
        let module = import.module.to_string();
        let problem = match parent.map(|parent| definitions[parent].name.to_string()) {
            Some(parent) => Naming::NotExportedWith { module, parent, name: name.to_string() },
            None => Naming::NotExported { module, name: name.to_string() },
        };
        let span = self.span(item);
        let error = problem.at(span);
        let owner =
            import.offers(Namespace::Value, name).next().and_then(|def| definitions[def].parent);
        let names = import.offered.all().iter().map(|export| export.label.as_str());
        let error = match owner {
            Some(owner) => {
                let meant = format!("{}({})", definitions[owner].name, item.text());
                let hint = format!("import it as `{meant}`");
                match parent {
                    None => error.with_fix(hint, [Edit::replace(span, meant)]),
                    Some(_) => error.with_hint(hint),
                }
            }
            None => self.with_nearest(error, name, names),
        };
        self.diagnostics.push(error);
    }
}
