//! What an equation on a built-in family says about the family's arguments.

use smallvec::{SmallVec, smallvec};
use tyfam_types::{BigUint, BuiltinFamily, Literal, Store, Ty, TyConSort, Type};

/// Pairs of types that must be equal.
pub(crate) type Pairs = SmallVec<[(Ty, Ty); 2]>;

/// What follows from `family args ~ result`.
pub(crate) fn invert(
    store: &mut Store,
    family: BuiltinFamily,
    args: &[Ty],
    result: Ty,
) -> Option<Pairs> {
    use BuiltinFamily as F;
    match (family, args) {
        (F::Add | F::Subtract | F::Multiply | F::Power, &[a, b]) => {
            invert_number(store, family, a, b, result)
        }
        (F::CmpNat | F::CmpSymbol | F::CmpChar, &[a, b]) => {
            (constructor(store, result)? == 1).then(|| smallvec![(a, b)])
        }
        (F::AppendSymbol, &[a, b]) => {
            let whole = store.as_text(result)?.to_owned();
            let (unknown, rest) = match (store.as_text(a), store.as_text(b)) {
                _ if whole.is_empty() => return Some(smallvec![(a, result), (b, result)]),
                (Some(prefix), _) => (b, whole.strip_prefix(prefix)?),
                (_, suffix) => (a, whole.strip_suffix(suffix?)?),
            };
            Some(smallvec![(unknown, store.text(rest))])
        }
        (F::ConsSymbol, &[head, tail]) => {
            let whole = store.as_text(result)?.to_owned();
            let mut rest = whole.chars();
            let first = store.intern(Type::Lit(Literal::Char(rest.next()?)));
            Some(smallvec![(head, first), (tail, store.text(rest.as_str()))])
        }
        (F::UnconsSymbol, &[whole]) => {
            let text = match store.spine(result).1[..] {
                [_] if constructor(store, result)? == 0 => String::new(),
                [_, pair] => match store.spine(pair).1[..] {
                    [_, _, head, tail] => {
                        format!("{}{}", store.as_char(head)?, store.as_text(tail)?)
                    }
                    _ => return None,
                },
                _ => return None,
            };
            Some(smallvec![(whole, store.text(&text))])
        }
        (F::CharToNat, &[c]) => {
            let value = char::from_u32(u32::try_from(store.as_number(result)?).ok()?)?;
            Some(smallvec![(c, store.intern(Type::Lit(Literal::Char(value))))])
        }
        (F::NatToChar, &[n]) => {
            Some(smallvec![(n, store.number(u32::from(store.as_char(result)?)))])
        }
        _ => None,
    }
}

/// The position of a promoted constructor among those of its type.
fn constructor(store: &Store, ty: Ty) -> Option<usize> {
    let TyConSort::Promoted(con) = store[store.as_con_app(ty)?.0].sort else { return None };
    store[store[con].parent].constructors.iter().position(|&other| other == con)
}

fn invert_number(
    store: &mut Store,
    family: BuiltinFamily,
    a: Ty,
    b: Ty,
    result: Ty,
) -> Option<Pairs> {
    use BuiltinFamily::{Add, Multiply, Power, Subtract};
    let total = store.as_number(result)?;
    let (unknown, value) = match (family, store.as_number(a), store.as_number(b)) {
        (Add, ..) if total.bits() == 0 => return Some(smallvec![(a, result), (b, result)]),
        (Multiply, ..) if total.bits() == 1 => return Some(smallvec![(a, result), (b, result)]),
        (Power, ..) if total.bits() == 0 => return Some(smallvec![(a, result)]),
        (Add | Multiply, Some(known), _) => (b, undo(family, total, known)?),
        (Add | Multiply, _, Some(known)) => (a, undo(family, total, known)?),
        (Subtract, _, Some(known)) => (a, total + known),
        (Subtract, Some(known), _) => (b, undo(Add, known, total)?),
        (Power, Some(base), _) if base.bits() > 1 => {
            let most = u32::try_from(total.bits() / (base.bits() - 1)).ok()?;
            let mut low = 0;
            let mut high = most;
            while low < high {
                let middle = low + (high - low) / 2;
                if base.pow(middle) < *total { low = middle + 1 } else { high = middle }
            }
            (b, (base.pow(low) == *total).then(|| BigUint::from(low))?)
        }
        (Power, _, Some(exponent)) => {
            let exponent = u32::try_from(exponent).ok().filter(|&exponent| exponent > 0)?;
            (a, Some(total.nth_root(exponent)).filter(|root| root.pow(exponent) == *total)?)
        }
        _ => return None,
    };
    Some(smallvec![(unknown, store.number(value))])
}

fn undo(family: BuiltinFamily, total: &BigUint, known: &BigUint) -> Option<BigUint> {
    match family {
        BuiltinFamily::Add => (total >= known).then(|| total - known),
        _ => (known.bits() > 0 && (total % known).bits() == 0).then(|| total / known),
    }
}

/// What follows from `family xs ~ family ys`.
pub(crate) fn cancel(store: &Store, family: BuiltinFamily, xs: &[Ty], ys: &[Ty]) -> Pairs {
    use BuiltinFamily as F;
    let exceeds = |ty, bits| store.as_number(ty).is_some_and(|n| n.bits() > bits);
    match (family, xs, ys) {
        (F::ConsSymbol | F::UnconsSymbol | F::CharToNat | F::NatToChar, ..) => {
            xs.iter().copied().zip(ys.iter().copied()).collect()
        }
        (F::Add | F::Subtract | F::AppendSymbol, &[a, b], &[c, d]) if a == c => smallvec![(b, d)],
        (F::Add | F::Subtract | F::AppendSymbol, &[a, b], &[c, d]) if b == d => smallvec![(a, c)],
        (F::Multiply, &[a, b], &[c, d]) if a == c && exceeds(a, 0) => smallvec![(b, d)],
        (F::Power, &[a, b], &[c, d]) if a == c && exceeds(a, 1) => smallvec![(b, d)],
        (F::Multiply | F::Power, &[a, b], &[c, d]) if b == d && exceeds(b, 0) => smallvec![(a, c)],
        _ => Pairs::new(),
    }
}
