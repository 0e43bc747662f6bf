//! Putting each module after those that it imports.

use tyfam_diagnostics::{Diagnostic, Span};

use super::node::{Node, Provider};
use crate::codes;

#[derive(Clone, Copy, PartialEq)]
enum State {
    New,
    Open,
    Done,
}

/// What a file needs and where it says so, by position among its imports and then the rest.
fn edge(node: &Node, position: usize) -> Option<(Span, Option<usize>)> {
    match node.imports.get(position) {
        Some(import) => match import.provider {
            Provider::Source(next) => Some((import.span, Some(next))),
            Provider::Installed(_) => Some((import.span, None)),
        },
        None => {
            let next =
                node.boot.iter().chain(&node.completions).nth(position - node.imports.len())?;
            Some((Span::new(node.file, 0, 0), Some(*next)))
        }
    }
}

/// Each file after those that it needs. An import that closes a cycle is reported, and its file is
/// then left unchecked.
pub(super) fn order(nodes: &mut [Node], diagnostics: &mut Vec<Diagnostic>) -> Vec<usize> {
    let order = sort(nodes, diagnostics);
    let boots =
        Vec::from_iter(nodes.iter().enumerate().filter_map(|(real, it)| Some((real, it.boot?))));
    // A component is whole before another uses it, so that one sees none of its boot files.
    for &(real, boot) in &boots {
        let mut is_above = vec![false; nodes.len()];
        for &index in &order {
            if nodes[index].needs().any(|it| it == boot || is_above[it]) {
                is_above[index] = nodes[index].home == nodes[real].home;
                nodes[index].completions.extend((!is_above[index]).then_some(real));
            }
        }
    }
    if boots.is_empty() { order } else { sort(nodes, diagnostics) }
}

fn sort(nodes: &mut [Node], diagnostics: &mut Vec<Diagnostic>) -> Vec<usize> {
    let mut states = vec![State::New; nodes.len()];
    let (mut order, mut closing) = (Vec::new(), Vec::new());
    for root in 0..nodes.len() {
        let mut path = Vec::from_iter((states[root] == State::New).then_some((root, 0)));
        while let Some((index, followed)) = path.pop() {
            let Some((span, next)) = edge(&nodes[index], followed) else {
                states[index] = State::Done;
                order.push(index);
                continue;
            };
            states[index] = State::Open;
            path.push((index, followed + 1));
            match next.map(|it| (it, states[it])) {
                Some((next, State::New)) => path.push((next, 0)),
                Some((next, State::Open)) => {
                    let cycle =
                        path.iter().map(|it| it.0).skip_while(|&it| it != next).chain([next]);
                    let names: Vec<&str> = cycle.map(|it| nodes[it].name()).collect();
                    let message = format!("these imports form a cycle: {}", names.join(" → "));
                    diagnostics.push(Diagnostic::error(codes::IMPORT_CYCLE, span, message));
                    closing.push(index);
                }
                _ => {}
            }
        }
    }
    for index in closing {
        let node = &mut nodes[index];
        (node.is_blocked, node.imports, node.boot) = (true, Vec::new(), None);
        node.completions.clear();
    }
    order
}
