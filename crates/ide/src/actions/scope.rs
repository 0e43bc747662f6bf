//! Bringing a name or a module within reach: by an import, by a dependency, or by listing it in its package.

use tyfam_diagnostics::{Diagnostic, Span, Subject};
use tyfam_engine::Sought;
use tyfam_hir::DefId;
use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Name, Node};

use super::action::Action;
use crate::document::Document;
use crate::imports::{Supplier, abbreviates};
use crate::manifest;
use crate::tree::path;

const MOST_OFFERED: usize = 8;

/// Whether the name at the end of `path` is in a type.
fn is_in_type(path: &[Node<'_>]) -> bool {
    use Kind::*;
    let start = path[path.len() - 1].range().start;
    let follows =
        |node: Node<'_>, kind| node.child(kind).is_some_and(|mark| mark.range().end <= start);
    let decisive = path.iter().rev().find_map(|&node| match node.kind() {
        Promoted | Splice | Binding | Rhs | PatternSynonym | SpliceDeclaration | Rule => {
            Some(false)
        }
        Item => Some(!node.has(PatternKw) && path.last()?.name()?.is_constructor),
        NameQuote => Some(node.has(DoubleTick)),
        Annotated if !follows(node, DoubleColon) => None,
        Annotated | TypeArg | TypeQuote => Some(true),
        _ => None,
    });
    decisive.unwrap_or(true)
}

impl Document<'_> {
    /// The imports by which `suppliers` would bring a name, the likeliest first.
    fn imports_of(
        &self,
        suppliers: Vec<Supplier>,
        namespace: Namespace,
        name: Name<'_>,
    ) -> Vec<Action> {
        let mut offers = Vec::new();
        for supplier in suppliers {
            let Some(exports) = self.exports_of(&supplier) else { continue };
            let Some(export) = exports.named(namespace, name.base).next().cloned() else {
                continue;
            };
            offers.push((supplier, exports, export));
        }
        offers.sort_by_cached_key(|(supplier, _, export)| {
            (supplier.rank(name.qualifier), !self.is_defined_by(supplier, DefId(export.name)))
        });
        let actions = offers.iter().filter_map(|(supplier, exports, export)| {
            let import = self.import(supplier, exports, export, name.qualifier)?;
            let dependency = supplier
                .needs
                .as_ref()
                .map(|package| format!(", and `{package}` to `build-depends`"));
            Some(Action::fix(
                format!("add `{}`{}", import.declaration, dependency.unwrap_or_default()),
                import.edits,
            ))
        });
        actions.take(MOST_OFFERED).collect()
    }

    fn import_name(&self, span: Span) -> Option<Vec<Action>> {
        let mut around = path(self.root()?, span.start);
        if around.last()?.name().is_none() {
            around = path(self.root()?, span.start + 1);
        }
        let name = around.last()?.name()?;
        if around.get(1)?.kind() == Kind::Import {
            return None;
        }
        let namespace = if is_in_type(&around) { Namespace::Type } else { Namespace::Value };
        let is_meant =
            |module: &str| name.qualifier.is_empty() || abbreviates(name.qualifier, module);
        let near = self.suppliers(is_meant);
        let is_named = near.iter().any(|supplier| {
            supplier.name.rsplit('.').next() == Some(name.qualifier)
                && self
                    .exports_of(supplier)
                    .is_some_and(|all| all.named(namespace, name.base).next().is_some())
        });
        let mut actions = self.imports_of(near, namespace, name);
        // A dependency's module is meant, unless the qualifier is another's very name.
        if actions.is_empty() || name.qualifier.len() > 2 && !is_named {
            let mut further = self.further_suppliers(Sought::Export(name.base));
            further.retain(|supplier| is_meant(&supplier.name));
            actions.extend(self.imports_of(further, namespace, name));
        }
        if actions.is_empty() && !name.qualifier.is_empty() {
            actions = self.imports_of(self.suppliers(|_| true), namespace, name);
        }
        Some(actions)
    }

    /// Adds a dependency that has the module whose name is at `span`.
    fn depend_for(&self, span: Span) -> Vec<Action> {
        let imports = self.snapshot.modules().text(self.id).imports();
        let Some(import) = imports.iter().find(|import| import.span == span) else {
            return Vec::new();
        };
        let mut suppliers = self.suppliers(|name| name == import.module);
        suppliers.extend(self.further_suppliers(Sought::Module(&import.module)));
        let packages = suppliers.into_iter().filter_map(|supplier| supplier.needs);
        let add = |package: String| {
            Some(Action::fix(
                format!("add `{package}` to `build-depends`"),
                vec![self.add_dependency(&package)?],
            ))
        };
        packages.filter_map(add).collect()
    }

    /// The cures for a name or a module that cannot be found.
    pub(super) fn bring_into_scope(&self, error: &Diagnostic) -> Vec<Action> {
        match &error.subject {
            Some(Subject::UnboundTerm(_) | Subject::MissingName(_)) => {
                self.import_name(error.span).unwrap_or_default()
            }
            _ if ["hidden-module", tyfam_hir::UNKNOWN_MODULE.0].contains(&error.code.0) => {
                self.depend_for(error.span)
            }
            _ => Vec::new(),
        }
    }

    /// Lists the module in its package's file, if that does not. It is offered on the module's header.
    pub(super) fn list_module(&self, selected: Span) -> Vec<Action> {
        let list = || {
            let header = self.root()?.child(Kind::Header)?;
            let name = header.first().text();
            let is_selected = self.is_near(Span { start: 0, ..self.span(header) }, selected);
            let node = &self.snapshot.modules().graph()[self.id];
            let environment = self.environment()?;
            if !is_selected
                || node.is_listed
                || node.is_boot
                || name == "Main"
                || environment.lists(name)
            {
                return None;
            }
            let component = environment.component()?;
            let source = self.snapshot.source(component.heading.file)?;
            let file = source.path.file_name()?.to_string_lossy();
            let fields = ["exposed-modules", "other-modules"]
                .into_iter()
                .skip(usize::from(!component.is_library));
            let add = |field| {
                let edit = manifest::add_module(source, component.heading, field, name)?;
                Some(Action::fix(format!("add `{name}` to `{field}` in {file}"), vec![edit]))
            };
            Some(fields.filter_map(add).collect())
        };
        list().unwrap_or_default()
    }
}
