//! Patterns as sequences of symbols. Two that could be made equal never differ in a symbol.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use tyfam_interface::{Body, InstanceKey, Modules, Name, Namespace, Node, Type, Types};
use tyfam_release::Known;

/// After so many symbols, the rest of a pattern counts as a variable. A type can be exponentially large.
const MOST_SYMBOLS: usize = 100;

/// These have several spellings, or are not apart from each other.
const AMBIGUOUS: [Known; 5] =
    [Known::Type, Known::Constraint, Known::TypeOf, Known::ConstraintOf, Known::Fun];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    /// A variable, or anything else that could turn out to be any type.
    Any,
    /// A constructor, followed by so many arguments.
    Constructor(Name, u32),
    /// The hash of a literal.
    Literal(u64),
}

impl Symbol {
    pub(crate) fn arity(self) -> usize {
        match self {
            Symbol::Constructor(_, arity) => arity as usize,
            Symbol::Any | Symbol::Literal(_) => 0,
        }
    }
}

/// The outermost constructor of each pattern. It is known without decoding the instance.
pub(crate) fn shallow(key: &InstanceKey) -> Vec<Symbol> {
    let symbol =
        |head: &Option<Name>| head.map_or(Symbol::Any, |name| Symbol::Constructor(name, 0));
    key.heads.iter().map(symbol).collect()
}

/// Says what names stand for.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub(crate) modules: &'a dyn Modules,
    /// Accepts the data types and classes that are in no interface yet.
    pub(crate) is_own_constructor: &'a dyn Fn(Name) -> bool,
}

impl Reader<'_> {
    /// Applies `test` to what a name is declared as, if that can be found.
    pub(crate) fn declared<T>(self, name: Name, test: impl FnOnce(&Body) -> T) -> Option<T> {
        let interface = self.modules.peek(self.modules.names().module_of(name))?;
        Some(test(&interface.declaration(name)?.body))
    }

    /// Whether a name is certain to be neither a synonym nor a family.
    fn is_constructor(self, name: Name) -> bool {
        let names = self.modules.names();
        let is_generative =
            |body: &Body| matches!(body, Body::Data(_) | Body::Class(_) | Body::Constructor(_));
        if names.as_known(name).is_some_and(|known| AMBIGUOUS.contains(&known)) {
            return false;
        }
        names.namespace(name) == Namespace::Value
            || (self.is_own_constructor)(name)
            || self.declared(name, is_generative) == Some(true)
    }

    /// Some types, with each constructor before its arguments.
    pub(crate) fn deep(self, types: &Types, roots: &[Type]) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        let mut pending = Vec::from_iter(roots.iter().rev().copied());
        while let Some(ty) = pending.pop() {
            symbols.push(match &types[ty] {
                _ if symbols.len() >= MOST_SYMBOLS => Symbol::Any,
                Node::Named(name, arguments) if self.is_constructor(*name) => {
                    pending.extend(arguments.iter().rev());
                    Symbol::Constructor(*name, arguments.len() as u32)
                }
                literal @ (Node::Natural(_) | Node::Symbol(_) | Node::Char(_)) => {
                    Symbol::Literal(FxBuildHasher.hash_one(literal))
                }
                _ => Symbol::Any,
            });
        }
        symbols
    }
}
