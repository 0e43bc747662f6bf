//! The instances of the module that is being checked, which have no interface yet.

use std::mem::discriminant;

use tyfam_digest::Digester;
use tyfam_interface::{InstanceKey, Name, Names, Node, Type, Types};

/// As much of an instance as decides which others it could conflict with.
#[derive(Debug)]
pub struct Outline {
    /// Its family, and the outermost constructors of its patterns.
    pub key: InstanceKey,
    /// The types below, and no others.
    pub types: Types,
    /// The family's arguments.
    pub patterns: Vec<Type>,
    /// Its right side, if the family is injective.
    pub result: Option<Type>,
}

impl Outline {
    /// Adds it to a digest, in a way that is the same in every process.
    pub fn add_to(&self, digester: &mut Digester, names: &Names) {
        let spelt = |name: Name| {
            let module = names.module_of(name);
            (
                names.unit(module),
                names.module_spelling(module),
                names.namespace(name),
                names.spelling(name),
            )
        };
        digester.add((spelt(self.key.of), &self.patterns, self.result, self.types.nodes().len()));
        for node in self.types.nodes() {
            match node {
                Node::Named(name, arguments) => {
                    digester.add((discriminant(node), spelt(*name), arguments))
                }
                _ => digester.add(node),
            }
        }
    }
}
