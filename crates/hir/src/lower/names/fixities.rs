//! Fixity declarations.

use rustc_hash::FxHashMap;
use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node, literal};

use super::NameStage;
use crate::lower::operators::DEFAULT_FIXITY;
use crate::lower::views::specified_names;
use crate::problem::{Duplicate, Misuse, Syntax};
use crate::{Constructor, DefId, Fixity};

/// The fixity declarations of one scope, by name. One that says neither `type` nor `data` is
/// there under both namespaces.
pub(crate) type Fixities<'a> = FxHashMap<(Namespace, &'a str), (Fixity, Node<'a>)>;

impl<'a, T, E> NameStage<'a, T, E> {
    pub(crate) fn fixities(&mut self, nodes: impl Iterator<Item = Node<'a>>) -> Fixities<'a> {
        let mut fixities = Fixities::default();
        for node in nodes.filter(|node| node.kind() == Kind::Fixity) {
            let precedence = node.child(Kind::Integer).map_or(9, |number| {
                let (radix, digits) = literal::integer(number.text());
                u8::from_str_radix(digits, radix).ok().filter(|&it| it <= 9).unwrap_or_else(|| {
                    self.report(number, Misuse::PrecedenceRange);
                    9
                })
            });
            let fixity = match node.children().next().map(Node::kind) {
                Some(Kind::InfixlKw) => Fixity::Left(precedence),
                Some(Kind::InfixrKw) => Fixity::Right(precedence),
                _ => Fixity::None(precedence),
            };
            for (operator, name, namespaces) in specified_names(node) {
                let declare =
                    |&namespace| fixities.insert((namespace, name.base), (fixity, operator));
                if !name.qualifier.is_empty() {
                    self.report(operator, Syntax::QualifiedFixity);
                } else if let Some((_, first)) = namespaces.iter().filter_map(declare).last() {
                    self.repeated(
                        first,
                        operator,
                        Duplicate::Remark {
                            name: name.base.to_string(),
                            what: "fixity declaration",
                        },
                    );
                }
            }
        }
        fixities
    }

    /// The operators whose declarations are for no name that `is_defined`.
    pub(crate) fn unused_fixities(
        fixities: &Fixities<'a>,
        is_defined: impl Fn(Namespace, &'a str) -> bool,
    ) -> Vec<(&'a str, Node<'a>)> {
        let is_used = |name, node: Node<'a>| {
            [Namespace::Value, Namespace::Type].into_iter().any(|namespace| {
                fixities
                    .get(&(namespace, name))
                    .is_some_and(|(_, other)| other.range() == node.range())
                    && is_defined(namespace, name)
            })
        };
        let all = fixities.iter().map(|(&(_, name), &(_, node))| (name, node));
        let mut unused: Vec<_> = all.filter(|&(name, node)| !is_used(name, node)).collect();
        unused.sort_by_key(|(_, node)| node.range().start);
        unused.dedup_by_key(|(_, node)| node.range().start);
        unused
    }

    pub(crate) fn fixity(&self, def: DefId) -> Fixity {
        self.globals.definitions[def].fixity.unwrap_or(DEFAULT_FIXITY)
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn constructor_fixity(&self, constructor: Constructor) -> Fixity {
        match constructor {
            Constructor::Def(def) => self.fixity(def),
            Constructor::Nil | Constructor::Cons | Constructor::Tuple(_) => Fixity::Right(5),
        }
    }
}
