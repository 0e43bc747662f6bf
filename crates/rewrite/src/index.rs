//! A discrimination tree: finds the few patterns that might fit a type among many.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tyfam_types::{Store, Ty, Type};

/// Patterns are told apart by this many nodes at most, since one can be huge as a tree.
const LONGEST_PATH: usize = 48;

/// Items filed under a group, such as their family, and a sequence of patterns.
///
/// Answers may include items that do not fit: repeated variables and kinds are ignored.
#[derive(Clone, Debug)]
pub struct Index<G, T> {
    roots: FxHashMap<G, u32>,
    nodes: Vec<Node<T>>,
    /// Where the other constructors and the literals lead.
    edges: FxHashMap<(u32, Ty), u32>,
}

#[derive(Clone, Debug)]
struct Node<T> {
    items: SmallVec<[T; 2]>,
    /// The item here or further on, if there is just one.
    sole: Option<T>,
    /// Where a variable leads.
    any: Option<u32>,
    /// Where an application leads.
    app: Option<u32>,
    /// Where the abbreviations lead: `Type` or `Constraint`, and `(->)`.
    abbreviations: [Option<u32>; 2],
    /// Where all but a variable lead, and how many types follow each.
    children: SmallVec<[(u32, u32); 2]>,
}

/// The root of a type, if it is settled.
#[derive(Clone, Copy, Debug)]
enum Key {
    App(Ty, Ty),
    /// A position in [`Node::abbreviations`], and the application that it stands for.
    Abbreviation(usize, Ty, Ty),
    Leaf(Ty),
}

impl Key {
    #[inline]
    fn of(store: &Store, ty: Ty) -> Option<Key> {
        let ty = store.resolve(ty);
        match (store.get(ty), store.as_app(ty)) {
            (Type::App(function, argument), _) => Some(Key::App(function, argument)),
            (_, Some((f, a))) => Some(Key::Abbreviation(usize::from(ty == Store::ARROW), f, a)),
            // The two sorts are not apart.
            _ if ty == Store::CONSTRAINT_OF => Some(Key::Leaf(Store::TYPE_OF)),
            (Type::Con(_) | Type::Lit(_), _) => Some(Key::Leaf(ty)),
            _ => None,
        }
    }
}

/// Whether an application of `function` could turn out to be an abbreviation.
fn may_abbreviate(store: &Store, function: Ty) -> bool {
    let head = store.head(function);
    matches!(head, Store::TYPE_OF | Store::CONSTRAINT_OF | Store::FUN)
        || !matches!(store.get(head), Type::Con(_))
}

/// The types still to be read, as lists that share their tails, so that a search forks for nothing.
#[derive(Default)]
struct Unread(SmallVec<[(Ty, List); 12]>);

/// One more than the position of a list's first cell, or 0.
type List = u32;

impl Unread {
    #[inline]
    fn prepend(&mut self, types: &[Ty], rest: List) -> List {
        types.iter().rev().fold(rest, |rest, &ty| {
            self.0.push((ty, rest));
            self.0.len() as List
        })
    }

    #[inline]
    fn split(&self, list: List) -> Option<(Ty, List)> {
        Some(self.0[list.checked_sub(1)? as usize])
    }
}

impl<G, T> Index<G, T> {
    /// Gives each node that a type with this key leads to, with what is then unread. An
    /// abbreviation is filed as it stands, and is looked for both so and written out.
    #[inline]
    fn follow(
        &self,
        store: &Store,
        at: u32,
        key: Key,
        rest: List,
        unread: &mut Unread,
        mut visit: impl FnMut(u32, List),
    ) {
        let node = &self.nodes[at as usize];
        let parts = match key {
            Key::Leaf(ty) => {
                return self.edges.get(&(at, ty)).into_iter().for_each(|&it| visit(it, rest));
            }
            Key::Abbreviation(which, function, argument) => {
                node.abbreviations[which].into_iter().for_each(|next| visit(next, rest));
                [function, argument]
            }
            Key::App(function, argument) => {
                if node.abbreviations != [None; 2] && may_abbreviate(store, function) {
                    node.abbreviations.into_iter().flatten().for_each(|next| visit(next, rest));
                }
                [function, argument]
            }
        };
        if let Some(next) = node.app {
            visit(next, unread.prepend(&parts, rest));
        }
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
        let mut unread = Unread::default();
        let mut list = unread.prepend(patterns, 0);
        for length in 0.. {
            if let Some(node) = self.nodes.get_mut(at as usize) {
                node.sole = None;
            } else {
                self.nodes.push(Node {
                    items: Default::default(),
                    sole: Some(item),
                    any: Default::default(),
                    app: Default::default(),
                    abbreviations: Default::default(),
                    children: Default::default(),
                });
            }
            if length == LONGEST_PATH {
                break;
            }
            let Some((pattern, rest)) = unread.split(list) else { break };
            let fresh = self.nodes.len() as u32;
            let node = &mut self.nodes[at as usize];
            let key = Key::of(store, pattern);
            (at, list) = match key {
                None => (*node.any.get_or_insert(fresh), rest),
                Some(Key::App(function, argument)) => {
                    (*node.app.get_or_insert(fresh), unread.prepend(&[function, argument], rest))
                }
                Some(Key::Abbreviation(which, ..)) => {
                    (*node.abbreviations[which].get_or_insert(fresh), rest)
                }
                Some(Key::Leaf(ty)) => (*self.edges.entry((at, ty)).or_insert(fresh), rest),
            };
            if at == fresh && key.is_some() {
                node.children.push((fresh, if list == rest { 0 } else { 2 }));
            }
        }
        self.nodes[at as usize].items.push(item);
    }

    /// The items, in order, whose patterns might match `types` as they stand.
    pub fn matching(&self, store: &Store, group: G, types: &[Ty]) -> SmallVec<[T; 4]> {
        let mut search = Search::default();
        search.start(self, group, types);
        while let Some(ty) = search.demand(self) {
            search.supply(self, store, ty);
        }
        search.found
    }

    /// The items, in order, whose patterns might match once variables and calls are known.
    pub fn unifying(&self, store: &Store, group: G, types: &[Ty]) -> SmallVec<[T; 4]> {
        let mut found = SmallVec::<[T; 4]>::new();
        let mut unread = Unread::default();
        // Each with the number of patterns that an unsettled type has yet to pass over.
        let mut stack = SmallVec::<[(u32, List, u32); 8]>::new();
        if let Some(&root) = self.roots.get(&group) {
            stack.push((root, unread.prepend(types, 0), 0));
        }
        while let Some((at, mut list, mut skip)) = stack.pop() {
            let node = &self.nodes[at as usize];
            node.items.iter().for_each(|&item| found.push(item));
            if skip == 0 {
                let Some((ty, rest)) = unread.split(list) else { continue };
                if let Some(key) = Key::of(store, ty) {
                    node.any.into_iter().for_each(|next| stack.push((next, rest, 0)));
                    let push = |next, list| stack.push((next, list, 0));
                    self.follow(store, at, key, rest, &mut unread, push);
                    continue;
                }
                list = rest;
                skip = 1;
            }
            for (next, parts) in node.children.iter().copied().chain(node.any.map(|any| (any, 0))) {
                stack.push((next, list, skip - 1 + parts));
            }
        }
        found.sort_unstable();
        found
    }
}

/// A look-up that pauses to have each type that it inspects reduced.
pub(crate) struct Search<T> {
    unread: Unread,
    stack: SmallVec<[(u32, List); 4]>,
    /// The items, in order once nothing more is demanded.
    pub(crate) found: SmallVec<[T; 4]>,
}

impl<T> Default for Search<T> {
    fn default() -> Self {
        Search { unread: Unread::default(), stack: SmallVec::new(), found: SmallVec::new() }
    }
}

impl<T: Copy + Ord> Search<T> {
    #[inline]
    pub(crate) fn start<G: Hash + Eq>(&mut self, index: &Index<G, T>, group: G, types: &[Ty]) {
        if let Some(&root) = index.roots.get(&group) {
            self.stack.push((root, self.unread.prepend(types, 0)));
        }
    }

    /// The next type whose root is needed. Answer with [`Search::supply`].
    #[inline]
    pub(crate) fn demand<G>(&mut self, index: &Index<G, T>) -> Option<Ty> {
        while let Some((at, list)) = self.stack.pop() {
            let node = &index.nodes[at as usize];
            // The caller matches what is found, so there is no need to read the rest twice.
            if let Some(item) = node.sole {
                self.found.push(item);
                continue;
            }
            node.items.iter().for_each(|&item| self.found.push(item));
            let Some((ty, rest)) = self.unread.split(list) else { continue };
            node.any.into_iter().for_each(|next| self.stack.push((next, rest)));
            if !node.children.is_empty() {
                self.stack.push((at, rest));
                return Some(ty);
            }
        }
        self.found.sort_unstable();
        None
    }

    #[inline]
    pub(crate) fn supply<G>(&mut self, index: &Index<G, T>, store: &Store, ty: Ty) {
        if let Some((at, rest)) = self.stack.pop()
            && let Some(key) = Key::of(store, ty)
        {
            let push = |next, list| self.stack.push((next, list));
            index.follow(store, at, key, rest, &mut self.unread, push);
        }
    }
}
