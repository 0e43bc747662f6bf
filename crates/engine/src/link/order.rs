//! Putting each module after those that it imports.

use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, Span};

use crate::codes;
use crate::graph::{Node, NodeId, Provider};
use crate::text::Text;

#[derive(Clone, Copy, PartialEq)]
enum State {
    New,
    Open,
    Done,
}

/// One step from a file to what it needs.
struct Edge {
    /// Where the file says so.
    span: Span,
    /// `None` if that is no file of the graph.
    target: Option<NodeId>,
}

/// A file's edge at `position`: those of its imports come first.
fn edge(node: &Node, text: &Text, position: usize) -> Option<Edge> {
    if let Some(link) = node.links.get(position) {
        let span = text.imports()[position].span;
        return Some(Edge { span, target: link.and_then(Provider::source) });
    }
    let target = node.boot.iter().chain(&node.completions).nth(position - node.links.len())?;
    Some(Edge { span: Span::new(node.file, 0, 0), target: Some(*target) })
}

/// Each file after those that it needs. An import that closes a cycle is reported, and its file is
/// then left unchecked.
pub(super) fn order(
    nodes: &mut [Node],
    texts: &[Arc<Text>],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<NodeId> {
    let order = sort(nodes, texts, diagnostics);
    let boots = nodes.iter().enumerate().filter_map(|(real, node)| Some((real, node.boot?)));
    let boots = Vec::from_iter(boots);
    // A component is whole before another uses it, so that one sees none of its boot files.
    for &(real, boot) in &boots {
        let home = nodes[real].home;
        let mut sees_boot = vec![false; nodes.len()];
        for id in &order {
            let node = &mut nodes[id.index()];
            if !node.needs().any(|need| need == boot || sees_boot[need.index()]) {
                continue;
            }
            if node.home == home {
                sees_boot[id.index()] = true;
            } else {
                node.completions.push(NodeId::at(real));
            }
        }
    }
    if boots.is_empty() { order } else { sort(nodes, texts, diagnostics) }
}

fn sort(nodes: &mut [Node], texts: &[Arc<Text>], diagnostics: &mut Vec<Diagnostic>) -> Vec<NodeId> {
    let mut states = vec![State::New; nodes.len()];
    let mut order = Vec::new();
    let mut closing = Vec::new();
    for root in 0..nodes.len() {
        if states[root] != State::New {
            continue;
        }
        // Each file on the way, with how many of its edges have been followed.
        let mut path = vec![(root, 0)];
        while let Some((index, followed)) = path.pop() {
            let Some(Edge { span, target }) = edge(&nodes[index], &texts[index], followed) else {
                states[index] = State::Done;
                order.push(NodeId::at(index));
                continue;
            };
            states[index] = State::Open;
            path.push((index, followed + 1));
            let Some(next) = target.map(NodeId::index) else { continue };
            match states[next] {
                State::New => path.push((next, 0)),
                State::Open => {
                    let cycle = path.iter().map(|&(step, _)| step).skip_while(|&step| step != next);
                    let names = Vec::from_iter(cycle.chain([next]).map(|step| texts[step].name()));
                    let message = format!("these imports form a cycle: {}", names.join(" → "));
                    diagnostics.push(Diagnostic::error(codes::IMPORT_CYCLE, span, message));
                    closing.push(index);
                }
                State::Done => {}
            }
        }
    }
    for index in closing {
        let node = &mut nodes[index];
        node.is_blocked = true;
        node.is_troubled = true;
        node.boot = None;
        node.links.clear();
        node.completions.clear();
    }
    order
}
