//! A discrimination tree: values under sequences of symbols, found by the sequences that could equal theirs.

use rustc_hash::FxHashMap;

use crate::key::Symbol;

/// A node of one tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place(usize);

const ROOT: Place = Place(0);

#[derive(Debug, Default)]
struct Node<T> {
    value: T,
    children: Vec<(Symbol, Place)>,
}

#[derive(Debug, Default)]
pub(crate) struct Tree<T> {
    /// Empty until something is added.
    nodes: Vec<Node<T>>,
    edges: FxHashMap<(Place, Symbol), Place>,
}

/// How far one branch of a search has come.
struct Step {
    place: Place,
    /// How many symbols of the key are matched.
    matched: usize,
    /// How many more types of the tree a variable of the key stands for.
    skipping: usize,
}

/// The position after the type that starts at `start`.
fn end_of_type(key: &[Symbol], start: usize) -> usize {
    let mut end = start;
    let mut missing = 1;
    while missing > 0 {
        missing = missing - 1 + key[end].arity();
        end += 1;
    }
    end
}

impl<T: Default> Tree<T> {
    /// The value under a key, which starts as the default.
    pub(crate) fn entry(&mut self, key: &[Symbol]) -> &mut T {
        if self.nodes.is_empty() {
            self.nodes.push(Node::default());
        }
        let mut place = ROOT;
        for &symbol in key {
            place = *self.edges.entry((place, symbol)).or_insert_with(|| {
                let child = Place(self.nodes.len());
                self.nodes.push(Node::default());
                self.nodes[place.0].children.push((symbol, child));
                child
            });
        }
        self.value(place)
    }

    pub(crate) fn value(&mut self, Place(index): Place) -> &mut T {
        &mut self.nodes[index].value
    }

    /// The places whose keys could equal `key`. A key that ends early says nothing of further types.
    pub(crate) fn meeting(&self, key: &[Symbol]) -> Vec<Place> {
        let mut found = Vec::new();
        let mut pending = Vec::new();
        if !self.nodes.is_empty() {
            pending.push(Step { place: ROOT, matched: 0, skipping: 0 });
        }
        while let Some(Step { place, matched, skipping }) = pending.pop() {
            found.push(place);
            let children = self.nodes[place.0].children.iter();
            let child = |symbol| self.edges.get(&(place, symbol)).copied();
            match key.get(matched) {
                _ if skipping > 0 => pending.extend(children.map(|&(symbol, place)| Step {
                    place,
                    matched,
                    skipping: skipping - 1 + symbol.arity(),
                })),
                None | Some(Symbol::Any) => pending.extend(children.map(|&(symbol, place)| Step {
                    place,
                    matched: matched + 1,
                    skipping: symbol.arity(),
                })),
                Some(&symbol) => {
                    let ways = [(symbol, matched + 1), (Symbol::Any, end_of_type(key, matched))];
                    for (symbol, matched) in ways {
                        pending.extend(child(symbol).map(|place| Step {
                            place,
                            matched,
                            skipping: 0,
                        }));
                    }
                }
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use tyfam_interface::{Names, Namespace};

    use super::*;

    /// `_` is a variable, a digit a literal, and a letter a constructor: `p` takes two arguments, `l` one.
    fn key(names: &Names, text: &str) -> Vec<Symbol> {
        let symbol = |letter: char| {
            let name = names.name(names.module("main", "M"), Namespace::Type, &letter.to_string());
            match letter {
                '_' => Symbol::Any,
                '0'..='9' => Symbol::Literal(letter.into()),
                'p' => Symbol::Constructor(name, 2),
                _ => Symbol::Constructor(name, 1),
            }
        };
        text.chars().map(symbol).collect()
    }

    #[test]
    fn a_key_meets_those_that_differ_from_it_only_at_variables() {
        let names = Names::default();
        let mut tree = Tree::<Vec<&str>>::default();
        for text in ["l1 2", "l_ 3", "_ 2", "p1l2 2", "l1", "l2 2"] {
            tree.entry(&key(&names, &text.replace(' ', ""))).push(text);
        }
        let mut meeting = |text: &str| {
            let places = tree.meeting(&key(&names, &text.replace(' ', "")));
            let mut found =
                Vec::from_iter(places.into_iter().flat_map(|it| tree.value(it).clone()));
            found.sort_unstable();
            found
        };
        assert_eq!(meeting("l1 2"), ["_ 2", "l1", "l1 2"]);
        assert_eq!(meeting("_ 3"), ["l1", "l_ 3"]);
        assert_eq!(meeting("p__ _"), ["_ 2", "p1l2 2"]);
        assert_eq!(meeting("l2"), ["_ 2", "l2 2", "l_ 3"]);
        assert!(meeting("p2_ 3").is_empty());
    }
}
