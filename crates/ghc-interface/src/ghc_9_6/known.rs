//! The names that GHC writes as keys: a letter for the sort of thing, and a number.

use std::borrow::Cow;

use crate::error::Version;
use crate::names::{Module, Name, Namespace};

/// The GHC whose files can be read. The keys of known names may change with any release.
pub const VERSION: Version = Version { major: 9, minor: 6, patch: 6 };

const MAX_TUPLE: usize = 64;
const MAX_SUM: usize = 63;

/// An index into `MODULES`, a namespace, and the start and length of a part of `SPELLINGS`.
struct Entry(u8, Namespace, u32, u8);

include!(concat!(env!("OUT_DIR"), "/known_keys.rs"));

pub(super) fn exists(key: u32) -> bool {
    KEYS.binary_search(&key).is_ok() || by_formula(key).is_some()
}

pub(super) fn name(key: u32) -> Option<Name<'static>> {
    let Ok(index) = KEYS.binary_search(&key) else { return by_formula(key).map(Derived::name) };
    let Entry(module, namespace, start, length) = ENTRIES[index];
    let (unit, name) = MODULES[usize::from(module)];
    let spelling = Cow::Borrowed(&SPELLINGS[start as usize..][..usize::from(length)]);
    Some(Name { module: Module { unit, name }, namespace, spelling })
}

/// A tuple or a sum, with its arity.
#[derive(Clone, Copy)]
enum Shape {
    Boxed(usize),
    Unboxed(usize),
    Constraint(usize),
    Sum(usize),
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

#[derive(Clone, Copy)]
struct Derived(Shape, Part);

fn by_formula(key: u32) -> Option<Derived> {
    if key >> 30 != 0b10 {
        return None;
    }
    let (letter, number) = ((key >> 22) as u8, (key & 0x3f_ffff) as usize);
    let of_type = [Part::Type, Part::TypeRep];
    let of_constructor = |it| [Part::Constructor(it), Part::Worker(it), Part::PromotedRep(it)];
    let (shape, part) = match letter {
        b'4' => (Shape::Boxed(number / 2), of_type[number % 2]),
        b'5' => (Shape::Unboxed(number / 2), of_type[number % 2]),
        b'k' => (Shape::Constraint(number / 2), of_type[number % 2]),
        b'7' => (Shape::Boxed(number / 3), of_constructor(0)[number % 3]),
        b'8' => (Shape::Unboxed(number / 3), of_constructor(0)[number % 3]),
        b'm' => (Shape::Constraint(number / 3), of_constructor(0)[number % 3]),
        b'j' if number & 0xff < number >> 8 => {
            (Shape::Constraint(number >> 8), Part::Superclass(number & 0xff))
        }
        b'z' => match (number >> 8, number >> 2 & 0x3f, number % 4) {
            (arity, 0x3f, 0) => (Shape::Sum(arity), Part::Type),
            // Sums have no run-time representations.
            (arity, it, part @ 0..2) if it < arity => (Shape::Sum(arity), of_constructor(it)[part]),
            _ => return None,
        },
        _ => return None,
    };
    let exists = match shape {
        Shape::Boxed(arity) | Shape::Unboxed(arity) | Shape::Constraint(arity) => {
            arity <= MAX_TUPLE
        }
        Shape::Sum(arity) => (2..=MAX_SUM).contains(&arity),
    };
    exists.then_some(Derived(shape, part))
}

impl Shape {
    /// Of the constructor with this index, or else of the type.
    fn spelling(self, constructor: Option<usize>) -> Cow<'static, str> {
        let commas = |arity: usize| ",".repeat(arity.saturating_sub(1));
        let bars = |count| vec!["|"; count].join(" ");
        match (self, constructor) {
            (Shape::Boxed(0), _) => "()".into(),
            (Shape::Boxed(1), None) => "Solo".into(),
            (Shape::Boxed(1), Some(_)) => "MkSolo".into(),
            (Shape::Boxed(2), _) => "(,)".into(),
            (Shape::Boxed(arity), _) => format!("({})", commas(arity)).into(),
            (Shape::Unboxed(1), _) => "Solo#".into(),
            (Shape::Unboxed(arity), _) => format!("(#{}#)", commas(arity)).into(),
            (Shape::Constraint(1), _) => "Solo%".into(),
            (Shape::Constraint(arity), _) => format!("(%{}%)", commas(arity)).into(),
            (Shape::Sum(arity), None) => format!("(# {} #)", bars(arity - 1)).into(),
            (Shape::Sum(arity), Some(index)) => {
                format!("(# {}_{} #)", bars(index), bars(arity - index - 1)).into()
            }
        }
    }
}

impl Derived {
    fn name(self) -> Name<'static> {
        let Derived(shape, part) = self;
        let module = match (shape, part) {
            (Shape::Boxed(_), _) => "GHC.Tuple.Prim",
            (Shape::Constraint(_), _) => "GHC.Classes",
            // `GHC.Prim` has no code, so the run-time representations of its types are elsewhere.
            (_, Part::TypeRep | Part::PromotedRep(_)) => "GHC.Types",
            _ => "GHC.Prim",
        };
        let derived = |prefix: &str, constructor| {
            (Namespace::Value, Cow::Owned(format!("{prefix}{}", shape.spelling(constructor))))
        };
        let (namespace, spelling) = match part {
            Part::Type => (Namespace::Type, shape.spelling(None)),
            Part::Constructor(index) => (Namespace::Constructor, shape.spelling(Some(index))),
            Part::Worker(index) => (Namespace::Value, shape.spelling(Some(index))),
            Part::TypeRep => derived("$tc", None),
            Part::PromotedRep(index) => derived("$tc'", Some(index)),
            Part::Superclass(index) => derived(&format!("$p{index}"), None),
        };
        Name { module: Module { unit: "ghc-prim", name: module }, namespace, spelling }
    }
}

#[cfg(test)]
mod tests {
    /// `cargo xtask wired-in` asks GHC for these names.
    #[test]
    fn tuples_and_sums_are_named_as_ghc_names_them() {
        let expected = include_str!("derived-keys.txt");
        assert!(expected.lines().count() > 50);
        for line in expected.lines() {
            let key = u32::from_str_radix(&line[..8], 16).unwrap();
            let name = super::by_formula(key).expect(line).name();
            let super::Name { module, namespace, spelling } = name;
            let found = format!("{key:x} {} {} {namespace:?} {spelling}", module.unit, module.name);
            assert_eq!(found, line);
        }
    }
}
