//! A trie of patterns, which rules out most of a long family's equations without unifying.

use rustc_hash::FxHashMap;
use tyfam_types::{Store, Ty, Type};

/// Patterns are told apart by this many nodes at most, since one can be huge as a tree.
const LONGEST_PATH: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Key {
    App,
    Leaf(Ty),
    /// Whatever might be anything.
    Open,
}

/// Reads the next of the `unread` types, and leaves its parts in its place.
fn read(store: &Store, unread: &mut Vec<Ty>) -> Option<Key> {
    let ty = unread.pop()?;
    Some(match (store.as_app(ty), store.get(ty)) {
        (Some((function, argument)), _) => {
            unread.extend([argument, function]);
            Key::App
        }
        (_, Type::Con(_) | Type::Lit(_)) => Key::Leaf(ty),
        _ => Key::Open,
    })
}

#[derive(Debug, Default)]
struct Node {
    /// The sequences that end here.
    positions: Vec<usize>,
    children: Vec<(Key, usize)>,
}

/// Sequences of patterns, each known by its position.
#[derive(Debug)]
pub(crate) struct Index {
    nodes: Vec<Node>,
    edges: FxHashMap<(usize, Key), usize>,
}

impl Index {
    pub(crate) fn new<'a>(store: &Store, sequences: impl Iterator<Item = &'a [Ty]>) -> Index {
        let (mut nodes, mut edges) = (vec![Node::default()], FxHashMap::default());
        for (position, patterns) in sequences.enumerate() {
            let (mut at, mut unread) = (0, patterns.iter().rev().copied().collect());
            for key in std::iter::from_fn(|| read(store, &mut unread)).take(LONGEST_PATH) {
                at = *edges.entry((at, key)).or_insert_with(|| {
                    let fresh = nodes.len();
                    nodes.push(Node::default());
                    nodes[at].children.push((key, fresh));
                    fresh
                });
            }
            nodes[at].positions.push(position);
        }
        Index { nodes, edges }
    }

    /// The positions, in order, of all sequences but some that are apart from `types`.
    pub(crate) fn possible(&self, store: &Store, types: &[Ty]) -> Vec<usize> {
        let mut found = Vec::new();
        // Each with the number of patterns that an open type has yet to pass over.
        let mut stack = vec![(0, types.iter().rev().copied().collect::<Vec<Ty>>(), 0)];
        while let Some((at, mut unread, mut skip)) = stack.pop() {
            let node = &self.nodes[at];
            found.extend(&node.positions);
            if skip == 0 {
                let Some(rest) = unread.len().checked_sub(1) else { continue };
                if let Some(key @ (Key::App | Key::Leaf(_))) = read(store, &mut unread) {
                    let open = self.edges.get(&(at, Key::Open));
                    stack.extend(open.map(|&next| (next, unread[..rest].to_vec(), 0)));
                    stack.extend(self.edges.get(&(at, key)).map(|&next| (next, unread, 0)));
                    continue;
                }
                skip = 1;
            }
            for &(key, next) in &node.children {
                stack.push((
                    next,
                    unread.clone(),
                    if key == Key::App { skip + 1 } else { skip - 1 },
                ));
            }
        }
        found.sort_unstable();
        found
    }
}
