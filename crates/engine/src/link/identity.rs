//! Which module each file is.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Diagnostic, Span};

use crate::codes;
use crate::graph::{HomeId, Node, NodeId, Provider};
use crate::host::Role;
use crate::text::Text;

/// Gives each file an identity that only its boot file shares.
pub(super) fn tell_apart(
    nodes: &mut [Node],
    texts: &[Arc<Text>],
    boots: &BTreeMap<NodeId, NodeId>,
    units: &BTreeMap<HomeId, String>,
) {
    let mut taken = FxHashSet::default();
    for (node, text) in nodes.iter_mut().zip(texts) {
        // Loose files may hold many modules of one name, such as `Main`.
        if !node.is_boot && !taken.insert((node.release(), node.identity)) {
            let unit = format!("{}-{}", units[&node.home], node.file.0);
            node.identity = node.names().module(&unit, text.name());
        }
    }
    for (&real, &boot) in boots {
        nodes[boot.index()].identity = nodes[real.index()].identity;
        nodes[real.index()].boot = Some(boot);
    }
}

/// That a file holds a module of some name, as another place says.
struct Expectation<'a> {
    holder: usize,
    name: &'a str,
    span: Span,
    /// The file of the graph that says so, unless a package does.
    importer: Option<usize>,
}

fn expectations<'a>(
    nodes: &[Node],
    texts: &'a [Arc<Text>],
    roles: &[Option<&'a Role>],
) -> Vec<Expectation<'a>> {
    let role = |index: usize| roles.get(index).copied().flatten();
    let mut all = Vec::new();
    for (index, (node, text)) in nodes.iter().zip(texts).enumerate() {
        let listed = match role(index) {
            Some(Role::Listed(span, name)) => Some((name.as_str(), *span)),
            Some(Role::Main(span)) if text.reading.settings.has_default_main() => {
                Some(("Main", *span))
            }
            _ => None,
        };
        if let Some((name, span)) = listed {
            all.push(Expectation { holder: index, name, span, importer: None });
        }
        for (import, link) in text.imports().iter().zip(&node.links) {
            // Another component may know the module under another name.
            if let Some(Provider::Source(holder)) = link
                && nodes[holder.index()].home == node.home
                && !matches!(role(holder.index()), Some(Role::Listed(..)))
            {
                all.push(Expectation {
                    holder: holder.index(),
                    name: &import.module,
                    span: import.span,
                    importer: Some(index),
                });
            }
        }
    }
    all
}

/// A file must hold the module that it was looked for as. `roles` has those of the roots.
pub(super) fn check_names(
    nodes: &mut [Node],
    texts: &[Arc<Text>],
    roles: &[Option<&Role>],
    diagnostics: &mut Vec<Diagnostic>,
) {
    for Expectation { holder, name, span, importer } in expectations(nodes, texts, roles) {
        let text = &texts[holder];
        let Some(header) = text.header.as_ref().filter(|header| header.name != name) else {
            continue;
        };
        for index in importer.into_iter().chain([holder]) {
            nodes[index].is_troubled = true;
        }
        // A syntax error may have cost the module its name.
        if !header.has_problems {
            let path = text.reading.source.path.display();
            let message = format!("{path} holds the module `{}`, not `{name}`", header.name);
            diagnostics.push(Diagnostic::error(codes::MODULE_NAME, span, message));
        }
    }
}
