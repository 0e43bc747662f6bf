//! The names of tuples and sums, which follow a pattern and so are in no table.

use crate::known::Home;

/// A sort of tuple or sum, with its arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tuple {
    /// `(a, b)`.
    Boxed(u32),
    /// `(# a, b #)`.
    Unboxed(u32),
    /// `(Eq a, Show a)`.
    Constraint(u32),
    /// `(# a | b #)`.
    Sum(u32),
}

/// One of the names that come with a [`Tuple`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TuplePart {
    /// Its type constructor, or its class.
    Type,
    /// Its data constructor with this index, which is 0 but in a sum.
    Constructor(u32),
}

/// How a release names the types of tuples.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TupleNames {
    /// As their constructors: `(,)` and `(#,#)`.
    Brackets,
    /// `Tuple2` and `Tuple2#`.
    Words,
}

impl Tuple {
    fn arity(self) -> u32 {
        let (Tuple::Boxed(arity)
        | Tuple::Unboxed(arity)
        | Tuple::Constraint(arity)
        | Tuple::Sum(arity)) = self;
        arity
    }
}

fn between(separator: &str, arity: u32) -> String {
    separator.repeat(arity.saturating_sub(1) as usize)
}

impl TupleNames {
    pub(crate) fn home(self, tuple: Tuple) -> Home {
        match (tuple, self) {
            (Tuple::Boxed(_), _) => Home::Tuples,
            (Tuple::Constraint(_), _) => Home::Classes,
            (Tuple::Unboxed(_) | Tuple::Sum(_), TupleNames::Brackets) => Home::Primitives,
            (Tuple::Unboxed(_) | Tuple::Sum(_), TupleNames::Words) => Home::Types,
        }
    }

    /// GHC's spelling, but with no spaces in a sum.
    pub(crate) fn spelling(self, tuple: Tuple, part: TuplePart) -> String {
        let is_type = part == TuplePart::Type;
        if self == TupleNames::Words && (is_type || matches!(tuple, Tuple::Constraint(_))) {
            return word(tuple);
        }
        match (tuple, part) {
            (Tuple::Boxed(1), _) => if is_type { "Solo" } else { "MkSolo" }.to_owned(),
            (Tuple::Boxed(arity), _) => format!("({})", between(",", arity)),
            (Tuple::Unboxed(1), _) if self == TupleNames::Words => "(# #)".to_owned(),
            (Tuple::Unboxed(1), _) => "Solo#".to_owned(),
            (Tuple::Unboxed(arity), _) => format!("(#{}#)", between(",", arity)),
            (Tuple::Constraint(1), _) => "Solo%".to_owned(),
            (Tuple::Constraint(arity), _) => format!("(%{}%)", between(",", arity)),
            (Tuple::Sum(arity), TuplePart::Type) => format!("(#{}#)", between("|", arity)),
            (Tuple::Sum(arity), TuplePart::Constructor(index)) => {
                format!("(#{}_{}#)", between("|", index + 1), between("|", arity - index))
            }
        }
    }

    /// The tuple that `home` defines under this spelling.
    pub(crate) fn read(
        self,
        home: Home,
        is_type: bool,
        spelling: &str,
    ) -> Option<(Tuple, TuplePart)> {
        let arity = arity(spelling)?;
        let part = match spelling.split_once('_') {
            _ if is_type => TuplePart::Type,
            Some((before, _)) => TuplePart::Constructor(before.matches('|').count() as u32),
            None => TuplePart::Constructor(0),
        };
        let sorts = [Tuple::Boxed, Tuple::Unboxed, Tuple::Constraint, Tuple::Sum];
        let is_named = |&tuple: &Tuple| {
            let exists = !matches!(tuple, Tuple::Sum(..2));
            exists && self.home(tuple) == home && self.spelling(tuple, part) == spelling
        };
        let tuple = sorts.map(|sort| sort(arity)).into_iter().find(is_named)?;
        Some((tuple, part))
    }
}

fn word(tuple: Tuple) -> String {
    let (prefix, suffix) = match tuple {
        Tuple::Boxed(_) => ("", ""),
        Tuple::Unboxed(_) => ("", "#"),
        Tuple::Constraint(_) => ("C", ""),
        Tuple::Sum(arity) => return format!("Sum{arity}#"),
    };
    match tuple.arity() {
        0 => format!("{prefix}Unit{suffix}"),
        1 => format!("{prefix}Solo{suffix}"),
        arity => format!("{prefix}Tuple{arity}{suffix}"),
    }
}

/// The arity of a tuple with this spelling, if there could be one.
fn arity(spelling: &str) -> Option<u32> {
    if spelling.starts_with('(') {
        let separators = spelling.matches([',', '|']).count() as u32;
        let is_empty = separators == 0 && !spelling.contains(' ');
        return Some(if is_empty { 0 } else { separators + 1 });
    }
    let word = spelling.trim_start_matches('C').trim_end_matches(['#', '%']);
    match word {
        "Unit" => Some(0),
        "Solo" | "MkSolo" => Some(1),
        _ => word
            .strip_prefix("Tuple")
            .or(word.strip_prefix("Sum"))?
            .parse::<u8>()
            .ok()
            .map(u32::from),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_reads_back() {
        let tuples = (0..5).flat_map(|arity| {
            [
                Tuple::Boxed(arity),
                Tuple::Unboxed(arity),
                Tuple::Constraint(arity),
                Tuple::Sum(arity + 2),
            ]
        });
        for tuple in tuples {
            let last = if let Tuple::Sum(arity) = tuple { arity - 1 } else { 0 };
            for names in [TupleNames::Brackets, TupleNames::Words] {
                for part in [TuplePart::Type, TuplePart::Constructor(last)] {
                    let spelling = names.spelling(tuple, part);
                    let read = names.read(names.home(tuple), part == TuplePart::Type, &spelling);
                    assert_eq!(read, Some((tuple, part)), "{spelling}");
                }
            }
        }
    }

    #[test]
    fn a_release_has_only_its_own_spellings() {
        assert_eq!(TupleNames::Words.spelling(Tuple::Unboxed(2), TuplePart::Type), "Tuple2#");
        assert_eq!(TupleNames::Brackets.read(Home::Tuples, true, "Tuple2"), None);
        assert_eq!(TupleNames::Words.read(Home::Tuples, true, "(,)"), None);
    }
}
