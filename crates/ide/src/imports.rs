//! The modules that could supply a name, and the edits that import it.

use std::sync::Arc;

use tyfam_diagnostics::{Edit, Span};
use tyfam_engine::{Access, Importable, Sought};
use tyfam_hir::{DefId, Selection};
use tyfam_interface::{Export, ExportSort, Exports, ModuleName};
use tyfam_release::PRELUDE;
use tyfam_syntax::{Kind, Node, ast};

use crate::document::{Document, fit};
use crate::words::{
    indentation, is_operator, line_after, line_before, line_end, line_start, prefix_form,
};
use crate::{lists, manifest};

/// How far a module is from the importer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    Imported,
    InProject,
    InBase,
    InDependency,
}

/// A module that could be imported.
pub(crate) struct Supplier {
    pub(crate) name: String,
    pub(crate) identity: ModuleName,
    /// The package that must become a dependency first.
    pub(crate) needs: Option<String>,
    distance: Distance,
    /// `None` for an installed module, whose interface is opened only if its exports are wanted.
    node: Option<tyfam_engine::NodeId>,
}

/// Whether `BS` or `Map` could stand for a module: its letters are there in order, from the start of a part.
pub(crate) fn abbreviates(qualifier: &str, module: &str) -> bool {
    let is_start = |&(at, _): &(usize, &str)| at == 0 || module[..at].ends_with('.');
    module.match_indices(|first| qualifier.starts_with(first)).filter(is_start).any(|(at, _)| {
        let mut letters = module[at..].chars();
        qualifier.chars().all(|wanted| letters.any(|letter| letter == wanted))
    })
}

impl Supplier {
    /// The likeliest to be meant under `qualifier` is the least.
    pub(crate) fn rank(&self, qualifier: &str) -> impl Ord + use<> {
        let parts = || self.name.split('.');
        let is_named = parts().any(|part| part == qualifier);
        let is_internal = parts().any(|part| ["GHC", "Internal", "Unsafe"].contains(&part));
        let last = parts().next_back().unwrap_or_default();
        let nearness = (
            self.needs.is_some(),
            is_internal && self.distance > Distance::InProject,
            self.distance,
        );
        (
            !is_named,
            nearness,
            parts().count(),
            !last.starts_with(qualifier),
            self.name.len(),
            self.name.clone(),
        )
    }
}

/// How an import list names an export, unless that would need an extension.
fn item(exports: &Exports, export: &Export) -> Option<String> {
    let parent = export.parent.and_then(|parent| exports.all().iter().find(|it| it.name == parent));
    let is_plain_type = |label: &str| !is_operator(label) || label.starts_with(':');
    match (export.sort, parent) {
        (ExportSort::Constructor, Some(parent)) if is_plain_type(&parent.label) => {
            Some(format!("{} ({})", prefix_form(&parent.label), prefix_form(&export.label)))
        }
        (ExportSort::Constructor, _) => None,
        (ExportSort::Type, _) if !is_plain_type(&export.label) => None,
        _ => Some(prefix_form(&export.label)),
    }
}

/// What brings a name into scope.
pub(crate) struct NewImport {
    /// An import declaration that would, though the edits may add to one that is there.
    pub(crate) declaration: String,
    pub(crate) edits: Vec<Edit>,
}

impl Document<'_> {
    fn installed(&self, module: &Importable, needs: Option<String>) -> Supplier {
        let distance = if module.is_in_base { Distance::InBase } else { Distance::InDependency };
        Supplier {
            name: module.name.to_string(),
            identity: module.identity,
            needs,
            distance,
            node: None,
        }
    }

    /// The modules whose names `is_wanted` accepts: the project's, and those of the dependencies.
    pub(crate) fn suppliers(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<Supplier> {
        let modules = self.snapshot.modules();
        let graph = modules.graph();
        let own = &graph[self.id];
        let environment = self.environment();
        let would_close_cycle = self.snapshot.above(self.id);
        let mut all = Vec::new();
        for id in graph.ids().filter(|id| !would_close_cycle.contains(id)) {
            let other = &graph[id];
            let name = modules.text(id).name();
            if other.is_boot
                || name == "Main"
                || other.release() != own.release()
                || !is_wanted(name)
            {
                continue;
            }
            let access = match environment {
                _ if other.home == own.home => Access::Granted,
                Some(environment) => environment.access(other.home, name),
                None => Access::Denied,
            };
            let needs = match access {
                Access::Granted => None,
                Access::Needs(package) => Some(package),
                Access::Denied => continue,
            };
            let identity = other.identity;
            all.push(Supplier {
                name: name.to_owned(),
                identity,
                needs,
                distance: Distance::InProject,
                node: Some(id),
            });
        }
        let installed = environment.iter().flat_map(|known| known.importable());
        all.extend(
            installed
                .filter(|module| is_wanted(&module.name))
                .map(|module| self.installed(module, None)),
        );
        let imports = modules.text(self.id).imports();
        for supplier in &mut all {
            if imports.iter().any(|import| import.module == supplier.name) {
                supplier.distance = Distance::Imported;
            }
        }
        all
    }

    /// The modules of installed packages that are no dependencies. The first search reads all their files.
    pub(crate) fn further_suppliers(&self, sought: Sought<'_>) -> Vec<Supplier> {
        let found = self.environment().map(|known| known.elsewhere(sought)).unwrap_or_default();
        found.into_iter().map(|(module, package)| self.installed(&module, Some(package))).collect()
    }

    pub(crate) fn exports_of(&self, supplier: &Supplier) -> Option<Arc<Exports>> {
        let library = &self.snapshot.modules().graph()[self.id].library;
        match supplier.node {
            Some(id) => Some(self.snapshot.interface(id)?.exports().clone()),
            None => Some(library.interface(supplier.identity)?.exports().clone()),
        }
    }

    /// The edit that makes the module's component depend on `package`.
    pub(crate) fn add_dependency(&self, package: &str) -> Option<Edit> {
        let heading = self.environment()?.component()?.heading;
        manifest::add_dependency(self.snapshot.source(heading.file)?, heading, package)
    }

    /// Whether CPP has left the lines between two offsets alone, so that no `#if` starts or ends there.
    fn is_unconditional(&self, start: u32, end: u32) -> bool {
        let span = Span::new(self.file, start, end);
        self.source.is_bird_style() || self.source.fit(&mut Edit::replace(span, ""))
    }

    /// The edit that adds an import declaration, after those that no `#if` comes before.
    fn add_declaration(&self, root: Node<'_>, declaration: &str) -> Option<Edit> {
        let text = self.text();
        let insert = |at: u32, new: String| Some(Edit::replace(Span::new(self.file, at, at), new));
        let header = root.child(Kind::Header).map(|header| header.range().end);
        let first = root.parts().find(|part| part.kind() != Kind::Header)?.range().start;
        let margin = indentation(text, first);
        if root.has(Kind::LBrace) {
            return insert(first, format!("{declaration}; "));
        }
        let imports = root.parts().of_kind(Kind::Import).map(|import| import.range().end);
        let last =
            imports.take_while(|&end| self.is_unconditional(header.unwrap_or(first), end)).last();
        let ends_line = |&end: &u32| {
            let rest = line_after(text, end).trim();
            rest.is_empty() || rest.starts_with("--")
        };
        match (last.filter(ends_line), header.filter(ends_line)) {
            (Some(end), _) => insert(line_end(text, end), format!("\n{margin}{declaration}")),
            (None, Some(end)) => insert(line_end(text, end), format!("\n\n{margin}{declaration}")),
            (None, None) => {
                // The first declaration keeps the comment above it.
                let mut at = first;
                while margin.is_empty() && at > 0 && line_before(text, at - 1).starts_with("--") {
                    at = line_start(text, at - 1);
                }
                insert(at, format!("{declaration}\n{margin}"))
            }
        }
    }

    /// The list of an import of `module` that takes only some names, under `qualifier`.
    fn list_to_extend<'n>(
        &self,
        root: Node<'n>,
        module: &str,
        qualifier: &str,
    ) -> Option<Node<'n>> {
        let imports = &self.inspection.as_ref()?.index.imports;
        let import = imports.iter().find(|import| {
            import.module == module
                && import.answers_to(qualifier)
                && matches!(import.selection, Selection::Only(_))
        })?;
        ast::Import::of(root.parts().find(|&part| Some(self.span(part)) == import.span)?)?.items
    }

    /// What brings an export of `supplier` into scope under `qualifier`, which may be empty.
    pub(crate) fn import(
        &self,
        supplier: &Supplier,
        exports: &Exports,
        export: &Export,
        qualifier: &str,
    ) -> Option<NewImport> {
        let root = self.root()?;
        let module = &supplier.name;
        let item = item(exports, export);
        let mut imports =
            root.parts().filter_map(ast::Import::of).filter(|import| import.is_qualified);
        let is_postpositive = imports.next().is_some_and(|import| {
            !line_before(self.text(), import.module.range().start).contains("qualified")
        });
        let qualified = if is_postpositive {
            format!("{module} qualified")
        } else {
            format!("qualified {module}")
        };
        let declaration = match &item {
            _ if qualifier == module => format!("import {qualified}"),
            _ if !qualifier.is_empty() => format!("import {qualified} as {qualifier}"),
            // An explicit import would take the place of the implicit one.
            Some(item) if module != PRELUDE => format!("import {module} ({item})"),
            _ => format!("import {module}"),
        };
        let mut edits = match self.list_to_extend(root, module, qualifier).zip(item) {
            Some((list, item)) => lists::append(self.text(), self.file, list, &item),
            None => vec![self.add_declaration(root, &declaration)?],
        };
        if !edits.iter_mut().all(|edit| fit(self.source, edit)) {
            return None;
        }
        if let Some(package) = &supplier.needs {
            edits.push(self.add_dependency(package)?);
        }
        Some(NewImport { declaration, edits })
    }

    /// Whether a module defines one of its exports itself.
    pub(crate) fn is_defined_by(&self, supplier: &Supplier, DefId(name): DefId) -> bool {
        self.snapshot.modules().graph()[self.id].names().module_of(name) == supplier.identity
    }
}
