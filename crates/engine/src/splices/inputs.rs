//! The code that a splice runs: what GHC is given of it, and what tells that it has changed.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Span;
use tyfam_digest::{Digest, Digester};
use tyfam_hir::{DefId, Splice};
use tyfam_splice::{ImportLine, ModuleFile, ProjectModules, Providers, Scene, called, pragmas};

use crate::graph::{NodeId, Provider};
use crate::memo;
use crate::world::World;

/// One module with splices, among the others.
pub(super) struct Inputs<'a> {
    pub(super) world: &'a World,
    pub(super) id: NodeId,
    /// The module and all that it imports, each before its imports.
    below: Vec<NodeId>,
    pub(super) project: ProjectModules,
}

impl<'a> Inputs<'a> {
    pub(super) fn new(world: &'a World, id: NodeId) -> Inputs<'a> {
        let graph = world.modules.graph();
        let mut below = graph.in_order(graph.below(&[id]));
        // Of two modules with one name, the nearer comes later and stays.
        let name =
            |&other: &NodeId| (world.modules.text(other).name().to_owned(), graph[other].identity);
        let project =
            ProjectModules { own: graph[id].identity, by_name: below.iter().map(name).collect() };
        below.reverse();
        Inputs { world, id, below, project }
    }

    /// The project's modules that GHC must compile to run `splices`, each after its imports.
    pub(super) fn compiled(&self, scene: &Scene<'_>, splices: &[&Splice]) -> Vec<NodeId> {
        let graph = self.world.modules.graph();
        let modules = splices.iter().flat_map(|splice| called(scene, splice));
        let node = |module| graph.of_module(graph[self.id].release(), module);
        let mut all = graph.below(&Vec::from_iter(modules.filter_map(node)));
        // GHC links the real module where only its boot file is imported.
        loop {
            let real = all.iter().filter_map(|&id| node(graph[id].identity));
            let lacking = Vec::from_iter(real.filter(|id| !all.contains(id)));
            if lacking.is_empty() {
                return graph.in_order(all);
            }
            all.extend(graph.below(&lacking));
        }
    }

    /// The digest of a splice's code: what its names mean, and all that it calls. Its text is in its anchor.
    pub(super) fn code_digest(&self, scene: &Scene<'_>, splice: &Splice) -> Digest {
        let node = self.world.node(self.id);
        let names = node.names();
        let mut digester = Digester::default();
        digester.add((splice.sort, scene.module.language.extensions(), names.unit(node.identity)));
        digester.add((&splice.quoted_locals, &splice.quoted_type_vars));
        // The uses are in the order of their ids, which differs from one process to the next.
        let uses = splice.uses.iter().map(|used| {
            let DefId(name) = used.def;
            let home = names.module_of(name);
            let is_installed = !self.project.has(names, home);
            let library = is_installed.then(|| node.library.fingerprint(home));
            let meaning =
                (names.module_spelling(home), names.namespace(name), names.spelling(name));
            let fixity = scene.definitions[used.def].fixity;
            let Digest(bits) =
                Digest::of((&used.qualifier, meaning, fixity, library, used.is_quoted));
            bits
        });
        let mut parts = Vec::from_iter(uses);
        for id in self.compiled(scene, &[splice]) {
            let reading = &self.world.modules.text(id).reading;
            let installed =
                self.installed(id).map(|line| self.world.node(id).library.fingerprint(line.module));
            let Digest(bits) = Digest::of((
                &reading.source.text,
                reading.settings.extensions,
                Vec::from_iter(installed),
            ));
            parts.push(bits);
        }
        parts.sort_unstable();
        digester.add(parts);
        digester.digest()
    }

    /// The digest of what makes GHC compile the module again: its text, and the interfaces that it imports.
    pub(super) fn occasion(&self) -> Digest {
        let text = &self.world.modules.text(self.id).reading.source.text;
        Digest::of((text, memo::basis(self.world, self.id, &[])))
    }

    fn installed(&self, id: NodeId) -> impl Iterator<Item = ImportLine> {
        let imports = self.world.modules.text(id).imports().iter();
        imports.zip(&self.world.node(id).links).filter_map(|(import, link)| {
            let Some(Provider::Installed(module)) = *link else { return None };
            let written = match &import.package {
                Some(package) => format!("\"{package}\" {}", import.module),
                None => import.module.to_string(),
            };
            Some(ImportLine { written, module })
        })
    }

    /// What the project offers to splices that call the modules of `compiled`.
    pub(super) fn providers(
        &self,
        compiled: &[NodeId],
        inner: BTreeMap<Span, String>,
    ) -> Providers {
        let mut seen = FxHashSet::default();
        let lines = self.below.iter().flat_map(|&id| self.installed(id));
        let file = |&id: &NodeId| {
            let text = self.world.modules.text(id);
            let reading = &text.reading;
            let path = reading.source.path.display().to_string().replace(['"', '\\', '\n'], "_");
            let source = format!(
                "{}{{-# LINE 1 \"{path}\" #-}}\n{}",
                pragmas(reading.settings.extensions),
                reading.source.text
            );
            let file =
                ModuleFile { name: text.name().to_owned(), is_boot: text.is_boot(), text: source };
            (self.world.node(id).identity, file)
        };
        Providers {
            installed: lines.filter(|line| seen.insert(line.module)).collect(),
            compiled: compiled.iter().map(file).collect(),
            inner,
        }
    }
}
