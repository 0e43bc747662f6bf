//! A trie of patterns, which rules out most of a long family's equations without unifying.

use std::iter::successors;

use rustc_hash::FxHashMap;
use tyfam_types::{Args, Store, Ty, Type};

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
fn read(store: &Store, unread: &mut Args) -> Option<Key> {
    let ty = unread.pop()?;
    Some(match (store.as_app(ty), store.get(ty)) {
        (Some((function, argument)), _) => {
            unread.push(argument);
            unread.push(function);
            Key::App
        }
        (_, Type::Con(_) | Type::Lit(_)) => Key::Leaf(ty),
        _ => Key::Open,
    })
}

/// The first of a list, in a vector whose items each name the next.
type Link = Option<usize>;

#[derive(Debug)]
struct Node {
    /// What leads here from the parent.
    key: Key,
    sibling: Link,
    child: Link,
    /// Where [`Key::Open`] leads.
    open: Link,
    /// The sequences that end here.
    sequence: Link,
}

/// Sequences of patterns, each known by its position.
#[derive(Debug)]
pub(crate) struct Index {
    nodes: Vec<Node>,
    edges: FxHashMap<(usize, Key), usize>,
    /// For each sequence, another that ends at its node.
    alike: Vec<Link>,
}

fn stacked(types: &[Ty]) -> Args {
    types.iter().rev().copied().collect()
}

impl Index {
    pub(crate) fn new<'a>(store: &Store, sequences: impl Iterator<Item = &'a [Ty]>) -> Index {
        let node = |key, sibling| Node { key, sibling, child: None, open: None, sequence: None };
        let mut nodes = vec![node(Key::Open, None)];
        let mut edges = FxHashMap::default();
        let mut alike = Vec::new();
        for (position, patterns) in sequences.enumerate() {
            let mut at = 0;
            let mut unread = stacked(patterns);
            for key in std::iter::from_fn(|| read(store, &mut unread)).take(LONGEST_PATH) {
                let fresh = nodes.len();
                let next = match key {
                    Key::Open => *nodes[at].open.get_or_insert(fresh),
                    _ => *edges.entry((at, key)).or_insert(fresh),
                };
                if next == fresh {
                    let sibling = nodes[at].child.replace(fresh);
                    nodes.push(node(key, sibling));
                }
                at = next;
            }
            alike.push(nodes[at].sequence.replace(position));
        }
        Index { nodes, edges, alike }
    }

    /// The positions, in order, of all sequences but some that are apart from `types`.
    pub(crate) fn possible(&self, store: &Store, types: &[Ty]) -> Vec<usize> {
        let mut found = Vec::new();
        let mut forks = Vec::new();
        // `skip` counts the patterns that an open type has yet to pass over.
        let mut at = 0;
        let mut unread = stacked(types);
        let mut skip = 0;
        loop {
            let node = &self.nodes[at];
            for position in successors(node.sequence, |&it| self.alike[it]) {
                found.push(position);
            }
            let rest = unread.len().saturating_sub(1);
            let key = if skip == 0 { read(store, &mut unread) } else { Some(Key::Open) };
            if key == Some(Key::Open) {
                let after = |next: usize| match self.nodes[next].key {
                    Key::App => skip.max(1) + 1,
                    _ => skip.max(1) - 1,
                };
                for next in successors(node.child, |&it| self.nodes[it].sibling) {
                    forks.push((next, unread.clone(), after(next)));
                }
            } else if let Some(key) = key {
                if let Some(next) = node.open {
                    forks.push((next, Args::from_slice(&unread[..rest]), 0));
                }
                if let Some(&next) = self.edges.get(&(at, key)) {
                    at = next;
                    continue;
                }
            }
            let Some(fork) = forks.pop() else { break };
            (at, unread, skip) = fork;
        }
        found.sort_unstable();
        found
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use tyfam_types::Level;

    use super::*;
    use crate::apartness::Unifier;

    fn random(store: &mut Store, rng: &mut Rng, depth: u32) -> Ty {
        let variable = |store: &mut Store, kind| {
            let name = store.symbol("a");
            store.open_binders(&[(name, kind)], Level::TOP)[0]
        };
        match rng.u8(..if depth == 0 { 4 } else { 7 }) {
            0 => Store::CHAR,
            1 => Store::TYPE,
            2 => variable(store, Store::TYPE),
            3 => {
                let representation = variable(store, Store::RUNTIME_REP);
                store.type_of(representation)
            }
            sort => {
                let [a, b] = [(); 2].map(|()| random(store, rng, depth - 1));
                let kind = store.function(Store::TYPE, Store::TYPE);
                let heads = [Store::LIST, store.app(Store::ARROW, a), variable(store, kind)];
                store.app(heads[usize::from(sort) - 4], b)
            }
        }
    }

    #[test]
    fn only_what_is_apart_is_ruled_out() {
        let mut store = Store::new();
        let mut rng = Rng::with_seed(1);
        let pairs: Vec<[Ty; 2]> =
            (0..200).map(|_| [(); 2].map(|()| random(&mut store, &mut rng, 3))).collect();
        let index = Index::new(&store, pairs.iter().map(|pair| &pair[..]));
        for query in &pairs {
            let unifies = |&it: &usize| Unifier::default().unify_all(&mut store, &pairs[it], query);
            let expected: Vec<usize> = (0..pairs.len()).filter(unifies).collect();
            let found = index.possible(&store, query);
            assert!(expected.iter().all(|it| found.contains(it)));
            assert!(found.len() < pairs.len() || expected.len() == pairs.len());
        }
    }
}
