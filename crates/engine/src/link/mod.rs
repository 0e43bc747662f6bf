//! Building the graph: from the roots to all that they import.

mod identity;
mod order;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, FileId};

use crate::codes;
use crate::graph::{Graph, HomeId, Node, NodeId, Provider};
use crate::host::{Demand, Host, Installed, Locator, Role, Root, Supply};
use crate::text::{Import, Text};

/// What an import means, as far as the sources tell.
#[derive(Clone, Copy)]
enum Link {
    Source(NodeId),
    /// No source: perhaps an installed module.
    Elsewhere,
    /// A boot file that does not exist.
    Broken,
}

/// The files that have been found so far, by their ids in the graph.
#[derive(Default)]
struct Found {
    files: Vec<FileId>,
    ids: FxHashMap<FileId, NodeId>,
    /// These two are filled for the files that have been read.
    texts: Vec<Arc<Text>>,
    links: Vec<Vec<Link>>,
    /// The boot file of each module whose boot file is imported.
    boots: BTreeMap<NodeId, NodeId>,
    diagnostics: Vec<Diagnostic>,
}

/// The graph of `roots`, and the text of each of its files. `read` gets each file once, the roots in its
/// first call.
pub(crate) fn link(
    host: &dyn Host,
    roots: &[Root],
    read: &mut dyn FnMut(&[FileId]) -> Vec<Arc<Text>>,
) -> (Graph, Vec<Arc<Text>>) {
    let mut found = Found::default();
    let mut roles: Vec<Option<&Role>> = Vec::new();
    for root in roots {
        if found.add(root.file).index() == roles.len() {
            roles.push(root.role.as_ref());
        }
    }
    found.texts = read(&found.files);
    let root_texts = found.files.iter().zip(&found.texts).map(|(&file, text)| (file, &**text));
    let mut locator = host.locator(&Vec::from_iter(root_texts));
    while found.links.len() < found.files.len() {
        for index in found.links.len()..found.texts.len() {
            found.follow_imports(index, &mut *locator);
        }
        let wave = read(&found.files[found.texts.len()..]);
        found.texts.extend(wave);
    }

    let homes = Vec::from_iter(found.files.iter().map(|&file| host.home(file)));
    let supplies = found.supplies(&homes, &mut *locator);
    let mut nodes = Vec::new();
    for (index, home) in homes.into_iter().enumerate() {
        let mut node = found.node(index, home, &supplies[&home], &mut *locator);
        node.is_root = index < roles.len();
        node.is_listed = roles.get(index).is_some_and(Option::is_some);
        nodes.push(node);
    }
    let Found { texts, boots, mut diagnostics, .. } = found;
    let units = supplies.into_iter().map(|(home, supply)| (home, supply.unit)).collect();
    identity::tell_apart(&mut nodes, &texts, &boots, &units);
    identity::check_names(&mut nodes, &texts, &roles, &mut diagnostics);
    let order = order::order(&mut nodes, &texts, &mut diagnostics);
    let mut findings = locator.finish();
    findings.diagnostics.append(&mut diagnostics);
    (Graph::new(nodes, order, units, findings), texts)
}

fn no_boot_file(import: &Import) -> Diagnostic {
    let message = format!("the module `{}` has no `hs-boot` file here", import.module);
    Diagnostic::error(codes::UNKNOWN_MODULE, import.span, message)
        .with_hint("write one beside it, or remove `{-# SOURCE #-}`")
}

impl Found {
    fn add(&mut self, file: FileId) -> NodeId {
        *self.ids.entry(file).or_insert_with(|| {
            self.files.push(file);
            NodeId::at(self.files.len() - 1)
        })
    }

    fn follow_imports(&mut self, index: usize, locator: &mut dyn Locator) {
        let text = self.texts[index].clone();
        let importer = self.files[index];
        let links = text.imports().iter().map(|import| {
            let Some(file) = locator.source(importer, &text, import) else {
                return Link::Elsewhere;
            };
            let real = self.add(file);
            if !import.is_source {
                return Link::Source(real);
            }
            let Some(boot_file) = locator.boot_file(file) else {
                self.diagnostics.push(no_boot_file(import));
                return Link::Broken;
            };
            let boot = self.add(boot_file);
            self.boots.insert(real, boot);
            Link::Source(boot)
        });
        let links = links.collect();
        self.links.push(links);
    }

    /// `homes` has the home of each file.
    fn supplies(&self, homes: &[HomeId], locator: &mut dyn Locator) -> BTreeMap<HomeId, Supply> {
        let runs_code = self.texts.iter().any(|text| text.runs_code().is_some());
        let mut demands = BTreeMap::new();
        for ((text, links), &home) in self.texts.iter().zip(&self.links).zip(homes) {
            let demand = demands.entry(home).or_insert(Demand { runs_code, ..Demand::default() });
            demand.modules.push(text);
            for (import, link) in text.imports().iter().zip(links) {
                if let Link::Elsewhere = link {
                    demand.imports.push(import);
                }
            }
        }
        demands.iter().map(|(&home, demand)| (home, locator.supply(home, demand))).collect()
    }

    fn node(
        &mut self,
        index: usize,
        home: HomeId,
        supply: &Supply,
        locator: &mut dyn Locator,
    ) -> Node {
        let file = self.files[index];
        let text = &self.texts[index];
        let mut is_blocked = text.header.is_none() || !supply.is_usable;
        let mut links = Vec::new();
        for (import, link) in text.imports().iter().zip(&self.links[index]) {
            let mut is_optional = false;
            let provider = match link {
                Link::Source(id) => Some(Provider::Source(*id)),
                Link::Broken => None,
                Link::Elsewhere => match locator.installed(file, text, import) {
                    Installed::Found(_) if import.is_source => {
                        self.diagnostics.push(no_boot_file(import));
                        None
                    }
                    Installed::Found(module) => Some(Provider::Installed(module)),
                    Installed::Refused => None,
                    Installed::Absent => {
                        is_optional = true;
                        None
                    }
                },
            };
            is_blocked |= provider.is_none() && !is_optional;
            links.push(provider);
        }
        Node {
            file,
            home,
            identity: supply.library.names().module(&supply.unit, text.name()),
            library: supply.library.clone(),
            is_boot: text.is_boot(),
            is_root: false,
            is_listed: false,
            links,
            boot: None,
            completions: Vec::new(),
            importers: Vec::new(),
            rank: 0,
            is_blocked,
            is_troubled: is_blocked,
            is_delegated: text.has_plugin() && !text.is_boot(),
        }
    }
}
