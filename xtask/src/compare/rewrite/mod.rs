//! Rewritings of a module that keep its meaning, so that no verdict may change.
//!
//! They work on the text, and know no scopes or types. A few do change the meaning, and GHC says which.

mod outline;

mod moves;
mod order;
mod sections;
mod synonyms;

use std::ops::Range;

use fastrand::Rng;
use tyfam_syntax::{Extensions, Mode, Node, parse};

use outline::Outline;

/// A rewritten module.
pub(super) struct Rewritten {
    pub(super) text: String,
    /// What was done.
    pub(super) change: &'static str,
    /// A new module that it imports: what its name adds to this one's, and its text.
    pub(super) companion: Option<(String, String)>,
}

/// What one way of rewriting makes.
#[derive(Default)]
struct Edits {
    /// Bytes that do not overlap, and what to put in their place.
    replacements: Vec<(Range<usize>, String)>,
    companion: Option<(String, String)>,
}

impl Edits {
    fn of(replacements: Vec<(Range<usize>, String)>) -> Option<Edits> {
        (!replacements.is_empty()).then_some(Edits { replacements, companion: None })
    }
}

type Way = fn(&Outline<'_>, &mut Rng) -> Option<Edits>;

const WAYS: [(&str, Way); 7] = [
    ("shuffle declarations", order::declarations),
    ("shuffle imports", order::imports),
    ("shuffle contexts", order::contexts),
    ("name a synonym", synonyms::name),
    ("unfold a synonym", synonyms::unfold),
    ("make sections", sections::make),
    ("move a declaration", moves::declaration),
];

fn bytes(node: Node<'_>) -> Range<usize> {
    node.range().start as usize..node.range().end as usize
}

fn apply(text: &str, mut replacements: Vec<(Range<usize>, String)>) -> String {
    replacements.sort_by_key(|(range, _)| (range.start, range.end));
    let mut changed = String::new();
    let mut done = 0;
    for (range, new) in replacements {
        changed.extend([&text[done..range.start], &new]);
        done = range.end;
    }
    changed + &text[done..]
}

/// A random rewriting of `text`, if any way applies.
pub(super) fn rewrite(text: &str, rng: &mut Rng) -> Option<Rewritten> {
    let mut ways = WAYS;
    rng.shuffle(&mut ways);
    ways.into_iter().find_map(|way| by(way, text, rng))
}

fn by((change, way): (&'static str, Way), text: &str, rng: &mut Rng) -> Option<Rewritten> {
    let parsed = parse(text, Mode::Module, Extensions::default());
    let Edits { replacements, companion } = way(&Outline::of(text, parsed.root())?, rng)?;
    let changed = apply(text, replacements);
    (changed != text).then_some(Rewritten { text: changed, change, companion })
}

#[cfg(test)]
mod tests {
    use super::*;

    const MODULE: &str = "module M (Colour (..), paint) where
import Data.Char
import Data.List
data Colour = Red | Green
type Pair a = (a, a)
paint :: forall a. (Eq a, Show a) => Pair a -> Colour
paint _ = const Red 'x'
";

    #[test]
    fn each_way_rewrites_a_module() {
        let expected = [
            "import Data.List\ntype Pair a",
            "import Data.List\nimport Data.Char",
            "(Show a, Eq a)",
            "\ntype Named",
            "=> (((a), (a))) ->",
            "`const`",
            "import M_Moved",
        ];
        for (way, expected) in WAYS.into_iter().zip(expected) {
            let mut results = (0..30).filter_map(|seed| by(way, MODULE, &mut Rng::with_seed(seed)));
            assert!(results.any(|result| result.text.contains(expected)), "{expected}");
        }
    }
}
