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

/// What a file needs and where it says so, for each position up to and including that of its boot file.
fn edge(node: &Node, position: usize) -> Option<(Span, Option<usize>)> {
    match node.imports.get(position) {
        Some(import) => match import.provider {
            Provider::Source(next) => Some((import.span, Some(next))),
            Provider::Installed(_) => Some((import.span, None)),
        },
        None => (position == node.imports.len()).then_some((Span::new(node.file, 0, 0), node.boot)),
    }
}

/// Each file after those that it needs. An import that closes a cycle is reported, and its file is
/// then left unchecked.
pub(super) fn order(nodes: &mut [Node], diagnostics: &mut Vec<Diagnostic>) -> Vec<usize> {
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
    }
    order
}
