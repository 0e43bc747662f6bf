//! What is known of the values in one case. The paper calls this a normalised refinement type.

use std::rc::Rc;

use rpds::{List, RedBlackTreeMap, RedBlackTreeSet};
use tyfam_types::{DataCon, EvVar, Ty};

use crate::givens::Givens;

/// A value that a pattern looks at. The same expression, or the same field of one, has the same id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ValueId(pub(crate) usize);

/// A literal, in a form in which equal numbers are equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Constant {
    pub(crate) text: Rc<str>,
    /// Whether it differs from each that has another text. A user's `fromInteger` need not.
    pub(crate) is_exact: bool,
}

/// What a value can be matched against.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Head {
    Data(DataCon),
    /// A pattern synonym, by the constructor of its view.
    Synonym(DataCon),
    Literal(Constant),
}

impl Head {
    /// Whether no value matches both.
    pub(crate) fn excludes(&self, other: &Head) -> bool {
        match (self, other) {
            (Head::Data(a), Head::Data(b)) => a != b,
            (Head::Literal(a), Head::Literal(b)) => a.is_exact && b.is_exact && a != b,
            _ => false,
        }
    }

    pub(crate) fn constructor(&self) -> Option<DataCon> {
        match *self {
            Head::Data(con) | Head::Synonym(con) => Some(con),
            Head::Literal(_) => None,
        }
    }
}

/// What a model says of one value.
#[derive(Clone, Default)]
pub(crate) struct Facts {
    pub(crate) matches: List<Head>,
    /// Data constructors come first, then synonyms, then literals.
    pub(crate) fails: RedBlackTreeSet<Head>,
    /// Whether it has been evaluated, and so is not `undefined`.
    pub(crate) is_forced: bool,
    /// How many of its type's first constructors are known to be impossible.
    pub(crate) ruled_out: usize,
}

impl Facts {
    pub(crate) fn has_constructor(&self) -> bool {
        self.matches.iter().any(|head| !matches!(head, Head::Synonym(_)))
    }
}

/// One case. Copying it takes constant time.
#[derive(Clone, Default)]
pub(crate) struct Model {
    pub(crate) facts: RedBlackTreeMap<ValueId, Facts>,
    /// The values that have been evaluated, and whose constructors are not known.
    pub(crate) undecided: RedBlackTreeSet<ValueId>,
    /// The predicates that hold.
    pub(crate) givens: Givens,
    /// Those of them that are no equalities, the latest first. A later one may reduce one to a `TypeError`.
    pub(crate) reducible: List<Ty>,
    /// The givens of inference that have been added to those, each with all that lie around it.
    pub(crate) entered: RedBlackTreeSet<EvVar>,
}

impl Model {
    pub(crate) fn of(&self, value: ValueId) -> Facts {
        self.facts.get(&value).cloned().unwrap_or_default()
    }

    pub(crate) fn with(&self, value: ValueId, facts: Facts) -> Model {
        let mut next = self.clone();
        if facts.is_forced && !facts.has_constructor() {
            next.undecided.insert_mut(value);
        } else {
            next.undecided.remove_mut(&value);
        }
        next.facts.insert_mut(value, facts);
        next
    }
}
