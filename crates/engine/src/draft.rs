//! Lowering a module for an editor: outside any check, and however unfinished its text is.

use std::ops::Range;
use std::sync::Arc;

use tyfam_diagnostics::{FileId, Severity};
use tyfam_hir::{Completeness, Request, Resolved, Source};
use tyfam_interface::Interface;
use tyfam_syntax::{Kind, Node, Parse, ast, blank, parse_mended};

use crate::environment::Environment;
use crate::graph::{NodeId, Provider};
use crate::splices::{replay, without_expansions};
use crate::world::{View, World};

/// How often faulty declarations are left out. Leaving out one can make another faulty.
const MOST_OMISSIONS: usize = 3;

/// A text that has been lowered.
pub struct Draft {
    /// Its tree.
    pub tree: Arc<Parse>,
    /// What its names mean. It has an index.
    pub resolved: Resolved,
}

/// How the texts of one module are lowered.
pub(crate) struct Drafter<'a> {
    pub(crate) world: &'a Arc<World>,
    pub(crate) id: NodeId,
    /// What finds an import that the graph lacks, since it does not parse yet.
    pub(crate) environment: Option<&'a dyn Environment>,
    /// Whether its splices stand for what they last gave, or else for nothing.
    pub(crate) expands: bool,
    /// The bytes in whose place there is a `_`.
    pub(crate) hole: Option<Range<u32>>,
    /// A type to lower in its scope.
    pub(crate) query: Option<(FileId, &'a Parse)>,
}

impl<'a> Drafter<'a> {
    pub(crate) fn new(world: &'a Arc<World>, id: NodeId) -> Drafter<'a> {
        Drafter { world, id, environment: None, expands: true, hole: None, query: None }
    }

    fn provider(&self, module: &str, package: Option<&str>, is_source: bool) -> Option<Provider> {
        let modules = &self.world.modules;
        let graph = modules.graph();
        let node = &graph[self.id];
        let linked = modules.text(self.id).imports().iter().position(|import| {
            import.module == module
                && import.package.as_deref() == package
                && import.is_source == is_source
        });
        if let Some(position) = linked {
            return *node.links.get(position)?;
        }
        let is_meant = |&other: &NodeId| {
            other != self.id && !graph[other].is_boot && modules.text(other).name() == module
        };
        let nearest =
            graph.ids().filter(is_meant).min_by_key(|&other| graph[other].home != node.home);
        nearest.map(Provider::Source).or_else(|| {
            let found = self.environment?.importable().iter().find(|one| one.name == module)?;
            Some(Provider::Installed(found.identity))
        })
    }

    /// The tree of `text`, without the imports that lead nowhere.
    fn parse(&self, text: &str, view: &View) -> Parse {
        let own = self.world.modules.text(self.id);
        let extensions = own.reading.settings.extensions;
        let parse = |text: &str| parse_mended(text, own.mode, extensions, self.hole.clone());
        let tree = parse(text);
        let is_lost = |node: &Node<'_>| {
            ast::Import::of(*node).is_some_and(|import| {
                let provider =
                    self.provider(import.module.text(), import.package, import.is_source);
                provider.and_then(|provider| view.import(provider)).is_none()
            })
        };
        let lost = Vec::from_iter(tree.root().parts().filter(is_lost).map(Node::range));
        if lost.is_empty() {
            return tree;
        }
        let mut text = text.to_owned();
        lost.into_iter().for_each(|import| blank(&mut text, import));
        parse(&text)
    }

    pub(crate) fn lower(&self, text: &str) -> Draft {
        let modules = &self.world.modules;
        let node = self.world.node(self.id);
        let view = View::new(self.world.clone(), self.id);
        let written = self.parse(text, &view);
        let (tree, generated) = match written.problems().iter().any(|problem| problem.is_splice()) {
            true if self.expands => replay(modules, self.id, &written),
            true => (without_expansions(&written).into(), Vec::new()),
            false => (written.into(), Vec::new()),
        };
        let mut source = Source::new(node.file, &tree);
        source.with_index = true;
        source.generated = &generated;
        source.query = self.query;
        source.main_is = modules.text(self.id).reading.settings.main_is.as_deref();
        let locate = |request: &Request<'_>| -> Option<Arc<Interface>> {
            view.import(self.provider(request.module, request.package, request.is_source)?)
        };
        let resolved = tyfam_hir::resolve(source, node.identity, view.clone(), &locate);
        Draft { tree, resolved }
    }

    /// In place of a draft whose types cannot be checked, one without its faulty declarations.
    pub(crate) fn salvage(&self, draft: &Draft) -> Option<Draft> {
        let mut text = draft.tree.written_root().text().to_owned();
        let mut last = None;
        for round in 0..MOST_OMISSIONS {
            let Draft { tree, resolved } = last.as_ref().unwrap_or(draft);
            let errors = resolved.diagnostics.iter().filter(|it| it.severity != Severity::Warning);
            let places =
                Vec::from_iter(errors.map(|error| resolved.module.written(error.span).start));
            for part in tree.written_root().parts() {
                let Range { start, end } = part.range();
                // A name that is missing from a value seldom costs more than itself.
                let is_spared = match part.kind() {
                    Kind::Binding | Kind::Signature => round == 0,
                    kind => matches!(kind, Kind::Header | Kind::Import),
                };
                if !is_spared && places.iter().any(|place| (start..=end).contains(place)) {
                    blank(&mut text, start..end);
                }
            }
            let next = self.lower(&text);
            if next.resolved.completeness == Completeness::Checkable {
                return Some(next);
            }
            last = Some(next);
        }
        None
    }
}
