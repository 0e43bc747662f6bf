//! The instances of one family.
//!
//! Most are told apart by their outermost constructors, so one is decoded only when those do not suffice.

use std::cell::LazyCell;
use std::sync::{Arc, Weak};

use tyfam_interface::{Instance, InstanceBody, InstanceId, Interface, ModuleName, Node};

use crate::key::{Reader, Symbol};
use crate::tree::Tree;

/// An instance of a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Located {
    /// The module.
    pub module: ModuleName,
    /// Its place there.
    pub id: InstanceId,
}

/// One version of a module. Dropping it takes its instances out of the index.
#[derive(Debug)]
pub(crate) struct Version(pub(crate) Arc<Interface>);

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) version: Weak<Version>,
    pub(crate) id: InstanceId,
}

impl Entry {
    /// Where it is, unless its module has been replaced.
    pub(crate) fn located(&self) -> Option<Located> {
        let Version(interface) = &*self.version.upgrade()?;
        Some(Located { module: interface.module(), id: self.id })
    }

    fn is_current(&self) -> bool {
        self.version.strong_count() > 0
    }
}

/// The instances that have the same outermost constructors.
#[derive(Debug, Default)]
struct Alike {
    undecoded: Vec<Entry>,
    by_patterns: Tree<Vec<Entry>>,
    has_any: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Family {
    by_heads: Tree<Alike>,
    /// Empty unless the family is injective.
    by_result: Tree<Vec<Entry>>,
}

/// The key of an instance's patterns. One that cannot be decoded has an empty key, which meets all.
pub(crate) fn patterns(reader: Reader<'_>, instance: Option<&Instance>) -> Vec<Symbol> {
    let Some(Instance { types, body, .. }) = instance else { return Vec::new() };
    match body {
        InstanceBody::Type(equation) => reader.deep(types, &equation.patterns),
        InstanceBody::Data(data) => {
            let mut head = data.head;
            while let Node::Forall(_, _, body) = types[head] {
                head = body;
            }
            match &types[head] {
                Node::Named(_, arguments) => reader.deep(types, arguments),
                _ => Vec::new(),
            }
        }
        InstanceBody::Class(_) => Vec::new(),
    }
}

/// Likewise, the key of its right side.
pub(crate) fn result(reader: Reader<'_>, instance: Option<&Instance>) -> Vec<Symbol> {
    match instance {
        Some(Instance { types, body: InstanceBody::Type(equation), .. }) => {
            reader.deep(types, &[equation.rhs])
        }
        _ => Vec::new(),
    }
}

fn collect(tree: &mut Tree<Vec<Entry>>, key: &[Symbol], found: &mut Vec<Entry>) {
    for place in tree.meeting(key) {
        let entries = tree.value(place);
        entries.retain(Entry::is_current);
        found.extend_from_slice(entries);
    }
}

impl Family {
    pub(crate) fn insert(&mut self, entry: Entry, heads: &[Symbol], result: Option<&[Symbol]>) {
        if let Some(result) = result {
            self.by_result.entry(result).push(entry.clone());
        }
        let alike = self.by_heads.entry(heads);
        alike.undecoded.push(entry);
        alike.has_any = true;
    }

    /// The instances that could conflict with one that has these keys. Some may come twice.
    pub(crate) fn rivals(
        &mut self,
        reader: Reader<'_>,
        heads: &[Symbol],
        own_patterns: impl FnOnce() -> Vec<Symbol>,
        result: Option<&[Symbol]>,
    ) -> Vec<Entry> {
        let own_patterns = LazyCell::new(own_patterns);
        let mut found = Vec::new();
        for place in self.by_heads.meeting(heads) {
            let alike = self.by_heads.value(place);
            for entry in alike.undecoded.drain(..) {
                let Some(version) = entry.version.upgrade() else { continue };
                let Version(interface) = &*version;
                let key = patterns(reader, interface.instance(entry.id));
                alike.by_patterns.entry(&key).push(entry);
            }
            if alike.has_any {
                collect(&mut alike.by_patterns, &own_patterns, &mut found);
            }
        }
        if let Some(result) = result {
            collect(&mut self.by_result, result, &mut found);
        }
        found
    }
}
