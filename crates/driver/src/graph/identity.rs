//! Which module each file is.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Diagnostic;

use super::node::{Node, Provider};
use crate::codes;
use crate::plan::{HomeId, Homes, Role, Target};

/// The unit that the last build put a file in. Each tool has its own way to name one.
fn built_unit(node: &Node, homes: &Homes<'_>) -> Option<String> {
    let path = node.interface_under(homes[node.home].component()?.build_folder.as_ref()?)?;
    let interface = tyfam_ghc_interface::Interface::open(std::fs::read(path).ok()?).ok()?;
    Some(interface.module().unit.to_owned())
}

/// Gives each file an identity that only its boot file shares, and returns the unit of each home.
/// `boots` has each file that has a boot file, with that.
pub(super) fn identify(
    nodes: &mut [Node],
    boots: &[(usize, usize)],
    homes: &Homes<'_>,
) -> BTreeMap<HomeId, String> {
    let mut units = BTreeMap::new();
    // The last build's interfaces can be used only under its names.
    if nodes.iter().any(Node::runs_code) {
        for node in nodes.iter() {
            if !units.contains_key(&node.home) {
                units.extend(built_unit(node, homes).map(|it| (node.home, it)));
            }
        }
    }
    let mut taken = FxHashSet::default();
    for node in nodes.iter_mut() {
        let unit = units.entry(node.home).or_insert_with(|| homes[node.home].unit());
        let names = &node.toolchain.names;
        node.identity = names.module(unit, node.name());
        // Loose files may hold many modules of one name, such as `Main`.
        if !node.is_boot && !taken.insert((names.release(), node.identity)) {
            node.identity = names.module(&format!("{unit}-{}", node.file.0), node.name());
        }
    }
    for &(real, boot) in boots {
        nodes[boot].identity = nodes[real].identity;
        nodes[real].boot = Some(boot);
    }
    units
}

/// A file must hold the module that it was looked for as.
pub(super) fn check_names(nodes: &[Node], targets: &[Target], diagnostics: &mut Vec<Diagnostic>) {
    let mut expect = |node: &Node, wanted: &str, span| {
        if node.text.header.as_ref().is_some_and(|it| it.name != wanted && !it.has_problems) {
            let path = node.text.source.path.display();
            let message = format!("{path} holds the module `{}`, not `{wanted}`", node.name());
            diagnostics.push(Diagnostic::error(codes::MODULE_NAME, span, message));
        }
    };
    for (node, target) in nodes.iter().zip(targets) {
        match &target.role {
            Some(Role::Listed(span, name)) => expect(node, name, *span),
            Some(Role::Main(span)) if node.text.settings.has_default_main() => {
                expect(node, "Main", *span)
            }
            _ => {}
        }
        let mut written = node.text.header.iter().flat_map(|it| &it.imports);
        for import in &node.imports {
            let wanted = written.find(|it| it.span == import.span);
            // Another component may know the module under another name.
            if let (Provider::Source(other), Some(wanted)) = (import.provider, wanted)
                && nodes[other].home == node.home
                && !matches!(targets[other].role, Some(Role::Listed(..)))
            {
                expect(&nodes[other], &wanted.module, import.span);
            }
        }
    }
}
