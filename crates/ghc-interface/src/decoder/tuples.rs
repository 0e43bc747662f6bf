//! The names of tuples and sums, which are too many to list: their keys and spellings follow formulas.

use std::borrow::Cow;

use super::format::Format;
use super::known;
use crate::names::{Name, Namespace};

const MAX_TUPLE: usize = 64;
const MAX_SUM: usize = 63;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Boxed,
    Unboxed,
    Constraint,
    Sum,
}

/// One of the names that come with a type. A constructor has its index.
#[derive(Clone, Copy)]
enum Part {
    Type,
    TypeRep,
    Constructor(usize),
    Worker(usize),
    PromotedRep(usize),
    Superclass(usize),
}

/// A name of a tuple or a sum.
#[derive(Clone, Copy)]
pub(super) struct Derived {
    shape: Shape,
    arity: usize,
    part: Part,
    /// The key of the same part at arity 2, which is listed, and has the same module.
    pair: u32,
}

impl Derived {
    pub(super) fn of(key: u32) -> Option<Derived> {
        let (letter, number) = known::split(key)?;
        let of_type = [Part::Type, Part::TypeRep];
        let of_constructor = |it| [Part::Constructor(it), Part::Worker(it), Part::PromotedRep(it)];
        let shape = match letter {
            b'4' | b'7' => Shape::Boxed,
            b'5' | b'8' => Shape::Unboxed,
            b'k' | b'm' | b'j' => Shape::Constraint,
            b'z' => Shape::Sum,
            _ => return None,
        };
        // Each arity has `width` numbers.
        let width = match letter {
            b'4' | b'5' | b'k' => 2,
            b'7' | b'8' | b'm' => 3,
            _ => 256,
        };
        let arity = number / width;
        let offset = number % width;
        let (part, offset_in_pair) = match (letter, offset / 4, offset % 4) {
            (b'4' | b'5' | b'k', ..) => (of_type[offset], offset),
            (b'7' | b'8' | b'm', ..) => (of_constructor(0)[offset], offset),
            (b'j', ..) if offset < arity => (Part::Superclass(offset), 0),
            (b'z', 0x3f, 0) => (Part::Type, offset),
            // Sums have no run-time representations.
            (b'z', index, part @ 0..2) if index < arity => (of_constructor(index)[part], part),
            _ => return None,
        };
        // The names of arity 0 and 1 are irregular, so they are all listed.
        let arities = 2..=if shape == Shape::Sum { MAX_SUM } else { MAX_TUPLE };
        let pair = known::join(letter, 2 * width + offset_in_pair);
        arities.contains(&arity).then_some(Derived { shape, arity, part, pair })
    }

    /// The spelling of the constructor with this index, or else of the type, in brackets.
    fn punctuation(self, constructor: Option<usize>) -> String {
        let commas = ",".repeat(self.arity - 1);
        let bars = |count| vec!["|"; count].join(" ");
        match (self.shape, self.arity, constructor) {
            (Shape::Boxed, ..) => format!("({commas})"),
            (Shape::Unboxed, ..) => format!("(#{commas}#)"),
            (Shape::Constraint, ..) => format!("(%{commas}%)"),
            (Shape::Sum, arity, None) => format!("(# {} #)", bars(arity - 1)),
            (Shape::Sum, arity, Some(index)) => {
                format!("(# {}_{} #)", bars(index), bars(arity - index - 1))
            }
        }
    }

    /// The spelling of the type as a word, such as `Tuple2#`.
    fn word(self) -> String {
        let arity = self.arity;
        match self.shape {
            Shape::Boxed => format!("Tuple{arity}"),
            Shape::Unboxed => format!("Tuple{arity}#"),
            Shape::Constraint => format!("CTuple{arity}"),
            Shape::Sum => format!("Sum{arity}#"),
        }
    }

    fn spelling(self, format: &Format, constructor: Option<usize>) -> String {
        let is_word = constructor.is_none() || self.shape == Shape::Constraint;
        if format.tuple_types_are_words && is_word {
            return self.word();
        }
        self.punctuation(constructor)
    }

    pub(super) fn name(self, format: &Format) -> Option<Name<'static>> {
        let module = format.keys.listed(self.pair)?.module;
        let of_type = || self.spelling(format, None);
        let of_constructor = |index| self.spelling(format, Some(index));
        let (namespace, spelling) = match self.part {
            Part::Type => (Namespace::Type, of_type()),
            Part::Constructor(index) => (Namespace::Constructor, of_constructor(index)),
            Part::Worker(index) => (Namespace::Value, of_constructor(index)),
            Part::TypeRep => (Namespace::Value, format!("$tc{}", of_type())),
            Part::PromotedRep(index) => {
                (Namespace::Value, format!("$tc'{}", of_constructor(index)))
            }
            Part::Superclass(index) => (Namespace::Value, format!("$p{index}{}", of_type())),
        };
        Some(Name { module, namespace, spelling: Cow::Owned(spelling) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decoder::FORMATS;

    /// `cargo xtask wired-in` asks GHC for these names.
    #[test]
    fn tuples_and_sums_are_named_as_ghc_names_them() {
        for format in &FORMATS {
            let series = format!("{}.{}", format.version.major, format.version.minor);
            let listed = std::fs::read_to_string(format!("tables/{series}/derived-keys.txt"));
            let mut compared = 0;
            for line in listed.unwrap().lines() {
                let key = u32::from_str_radix(&line[..8], 16).unwrap();
                if let Some(derived) = Derived::of(key) {
                    assert_eq!(derived.name(format), format.keys.listed(key), "{series}");
                    compared += 1;
                }
            }
            assert!(compared > 50);
        }
    }
}
