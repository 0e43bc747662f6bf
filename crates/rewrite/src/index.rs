//! A discrimination tree: finds the few patterns that might fit a type among many.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tyfam_types::{Args, Store, Ty, Type};

/// Patterns are told apart by this many nodes at most, since one can be huge as a tree.
const LONGEST_PATH: usize = 48;

/// Items filed under a group, such as their family, and a sequence of patterns.
///
/// Answers may include items that do not fit: repeated variables and kinds are ignored.
#[derive(Clone, Debug)]
pub struct Index<G, T> {
    roots: FxHashMap<G, u32>,
    nodes: Vec<Node<T>>,
    edges: FxHashMap<(u32, Key), u32>,
}

#[derive(Clone, Debug)]
struct Node<T> {
    items: SmallVec<[T; 2]>,
    /// Where a variable leads.
    any: Option<u32>,
    /// Where the other keys lead, and how many types follow each.
    children: SmallVec<[(u32, u32); 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Key {
    App,
    Leaf(Ty),
}

/// A type's key, if its root is settled. The parts that follow it are pushed on `pending`.
fn key(store: &Store, ty: Ty, pending: &mut Args) -> Option<Key> {
    let ty = store.resolve(ty);
    match store.get(ty) {
        Type::App(function, argument) => {
            pending.extend([argument, function]);
            Some(Key::App)
        }
        Type::Con(_) | Type::Lit(_) => Some(Key::Leaf(ty)),
        _ => None,
    }
}

impl<G, T> Default for Index<G, T> {
    fn default() -> Self {
        Index { roots: FxHashMap::default(), nodes: Vec::new(), edges: FxHashMap::default() }
    }
}

impl<G: Hash + Eq, T: Copy + Ord> Index<G, T> {
    /// Files an item.
    pub fn insert(&mut self, store: &Store, group: G, patterns: &[Ty], item: T) {
        let fresh = self.nodes.len() as u32;
        let mut at = *self.roots.entry(group).or_insert(fresh);
        let mut pending: Args = patterns.iter().rev().copied().collect();
        for length in 0.. {
            if at as usize == self.nodes.len() {
                self.nodes.push(Node {
                    items: SmallVec::new(),
                    any: None,
                    children: SmallVec::new(),
                });
            }
            let Some(pattern) = pending.pop().filter(|_| length < LONGEST_PATH) else { break };
            let fresh = self.nodes.len() as u32;
            let node = &mut self.nodes[at as usize];
            at = match key(store, pattern, &mut pending) {
                None => *node.any.get_or_insert(fresh),
                Some(key) => *self.edges.entry((at, key)).or_insert_with(|| {
                    node.children.push((fresh, if key == Key::App { 2 } else { 0 }));
                    fresh
                }),
            };
        }
        self.nodes[at as usize].items.push(item);
    }

    /// The items, in order, whose patterns might match `types` as they stand.
    pub fn matching(&self, store: &Store, group: G, types: &[Ty]) -> SmallVec<[T; 4]> {
        let mut search = self.search(group, types);
        while let Some(ty) = search.demand(self) {
            search.supply(self, store, ty);
        }
        search.finish()
    }

    /// The items, in order, whose patterns might match once variables and calls are known.
    pub fn unifying(&self, store: &Store, group: G, types: &[Ty]) -> SmallVec<[T; 4]> {
        let mut found = SmallVec::<[T; 4]>::new();
        let mut stack: Vec<(u32, Args, u32)> = Vec::new();
        stack.extend(
            self.roots.get(&group).map(|&at| (at, types.iter().rev().copied().collect(), 0)),
        );
        while let Some((at, mut pending, mut skip)) = stack.pop() {
            let node = &self.nodes[at as usize];
            found.extend_from_slice(&node.items);
            if skip == 0 {
                let Some(ty) = pending.pop() else { continue };
                let rest = pending.clone();
                if let Some(key) = key(store, ty, &mut pending) {
                    stack.extend(node.any.map(|next| (next, rest, 0)));
                    stack.extend(self.edges.get(&(at, key)).map(|&next| (next, pending, 0)));
                    continue;
                }
                skip = 1;
            }
            for (next, parts) in node.children.iter().copied().chain(node.any.map(|any| (any, 0))) {
                stack.push((next, pending.clone(), skip - 1 + parts));
            }
        }
        found.sort_unstable();
        found
    }

    pub(crate) fn search(&self, group: G, types: &[Ty]) -> Search<T> {
        let start = self.roots.get(&group).map(|&at| (at, types.iter().rev().copied().collect()));
        Search { stack: start.into_iter().collect(), found: SmallVec::new() }
    }
}

/// A look-up that pauses to have each type that it inspects reduced.
pub(crate) struct Search<T> {
    stack: SmallVec<[(u32, Args); 2]>,
    found: SmallVec<[T; 4]>,
}

impl<T: Copy + Ord> Search<T> {
    /// The next type whose root is needed. Answer with [`Search::supply`].
    pub(crate) fn demand<G>(&mut self, index: &Index<G, T>) -> Option<Ty> {
        while let Some((at, mut pending)) = self.stack.pop() {
            let node = &index.nodes[at as usize];
            self.found.extend_from_slice(&node.items);
            let Some(ty) = pending.pop() else { continue };
            self.stack.extend(node.any.map(|next| (next, pending.clone())));
            if !node.children.is_empty() {
                self.stack.push((at, pending));
                return Some(ty);
            }
        }
        None
    }

    pub(crate) fn supply<G>(&mut self, index: &Index<G, T>, store: &Store, ty: Ty) {
        if let Some((at, mut pending)) = self.stack.pop()
            && let Some(key) = key(store, ty, &mut pending)
            && let Some(&next) = index.edges.get(&(at, key))
        {
            self.stack.push((next, pending));
        }
    }

    pub(crate) fn finish(mut self) -> SmallVec<[T; 4]> {
        self.found.sort_unstable();
        self.found
    }
}
