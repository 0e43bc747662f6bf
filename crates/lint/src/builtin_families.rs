//! The families that compute on literals: their fixed kinds, and their steps.

use std::cmp::Ordering;

use tyfam_types::{
    BigUint, BuiltinFamily as F, Family, FamilySort, Literal, Store, Ty, TyConSort, Type,
};

use crate::shapes::kind_of;

/// No step gives a literal of more bits, or bytes of text, than this.
const LARGEST: u64 = 1 << 23;

/// Whether a family has the kind and the arity for which its rule was written.
pub(crate) fn has_its_shape(store: &mut Store, family: Family, builtin: F) -> bool {
    use Store as S;
    let (parameters, fixed): (&[Ty], _) = match builtin {
        F::Add | F::Subtract | F::Multiply | F::Power | F::Div | F::Mod => {
            (&[S::NATURAL; 2], Some(S::NATURAL))
        }
        F::Log2 => (&[S::NATURAL], Some(S::NATURAL)),
        F::AppendSymbol => (&[S::SYMBOL; 2], Some(S::SYMBOL)),
        F::ConsSymbol => (&[S::CHAR, S::SYMBOL], Some(S::SYMBOL)),
        F::CharToNat => (&[S::CHAR], Some(S::NATURAL)),
        F::NatToChar => (&[S::NATURAL], Some(S::CHAR)),
        F::CmpNat => (&[S::NATURAL; 2], None),
        F::CmpSymbol => (&[S::SYMBOL; 2], None),
        F::CmpChar => (&[S::CHAR; 2], None),
        F::UnconsSymbol => (&[S::SYMBOL], None),
        F::TypeError => return is_type_error(store, family),
        _ => return false,
    };
    let result = fixed.unwrap_or_else(|| result_kind(store, family));
    store[family].arity as usize == parameters.len()
        && store.functions(parameters, result) == store[family].kind
        && (fixed.is_some() || has_its_constructors(store, family, builtin).is_some())
}

/// `forall b. Message -> b`.
fn is_type_error(store: &Store, family: Family) -> bool {
    let Type::Forall(_, Store::TYPE, body) = store.get(store[family].kind) else { return false };
    let sides =
        store.as_function(body).map(|(message, result)| [message, result].map(|it| store.get(it)));
    store[family].arity == 2 && matches!(sides, Some([Type::Con(_), Type::Bound(0)]))
}

/// Whether the result is shaped like `Ordering`, or like `Maybe (Char, Symbol)`.
fn has_its_constructors(store: &mut Store, family: Family, builtin: F) -> Option<()> {
    let result = result_kind(store, family);
    let kinds = match builtin {
        F::UnconsSymbol => {
            let pair = store.tuple(&[Store::CHAR, Store::SYMBOL]);
            vec![result, store.function(pair, result)]
        }
        _ => vec![result; 3],
    };
    let parent = &store[store.as_con_app(result)?.0];
    if parent.sort != TyConSort::Data || parent.constructors.len() != kinds.len() {
        return None;
    }
    kinds.into_iter().enumerate().try_for_each(|(index, kind)| {
        let con = result_constructor(store, family, index)?;
        (kind_of(store, con, &mut |_, kind| kind) == Some(kind)).then_some(())
    })
}

fn result_kind(store: &Store, family: Family) -> Ty {
    let mut kind = store[family].kind;
    while let Some((_, result)) = store.as_function(kind) {
        kind = result;
    }
    kind
}

/// The `index`th promoted constructor of a family's result kind, at that kind's arguments.
fn result_constructor(store: &mut Store, family: Family, index: usize) -> Option<Ty> {
    let (tycon, args) = store.as_con_app(result_kind(store, family))?;
    let con = *store[tycon].constructors.get(index)?;
    Some(store.con_apps(store[con].promoted, &args))
}

/// One step of a built-in family, on its arguments as they stand.
pub(crate) fn evaluate(store: &mut Store, family: Family, args: &[Ty]) -> Option<Ty> {
    let FamilySort::Builtin(builtin) = store[family].sort else { return None };
    let character = |store: &mut Store, c| store.intern(Type::Lit(Literal::Char(c)));
    let text = match (builtin, args) {
        (F::CmpNat | F::CmpSymbol | F::CmpChar, &[a, b]) => {
            let index = match compare(store, a, b)? {
                Ordering::Less => 0,
                Ordering::Equal => 1,
                Ordering::Greater => 2,
            };
            return result_constructor(store, family, index);
        }
        (F::Log2, &[a]) => return Some(store.number(store.as_number(a)?.bits().checked_sub(1)?)),
        (F::CharToNat, &[c]) => return Some(store.number(u32::from(store.as_char(c)?))),
        (F::NatToChar, &[n]) => {
            let c = char::from_u32(store.as_number(n)?.try_into().ok()?)?;
            return Some(character(store, c));
        }
        (F::UnconsSymbol, &[text]) => {
            let text = store.as_text(text)?.to_owned();
            let Some(first) = text.chars().next() else {
                return result_constructor(store, family, 0);
            };
            let parts = [character(store, first), store.text(&text[first.len_utf8()..])];
            let pair = store.tuple_constructor(2);
            let just = result_constructor(store, family, 1)?;
            let pair = store.con_apps(store[pair].promoted, &[Store::CHAR, Store::SYMBOL]);
            let pair = store.apps(pair, &parts);
            return Some(store.app(just, pair));
        }
        (F::AppendSymbol, &[empty, other]) | (F::AppendSymbol, &[other, empty])
            if store.as_text(empty) == Some("") =>
        {
            return Some(other);
        }
        (F::AppendSymbol, &[a, b]) => format!("{}{}", store.as_text(a)?, store.as_text(b)?),
        (F::ConsSymbol, &[c, rest]) => format!("{}{}", store.as_char(c)?, store.as_text(rest)?),
        (_, &[a, b]) => return arithmetic(store, builtin, a, b),
        _ => return None,
    };
    (text.len() as u64 <= LARGEST).then(|| store.text(&text))
}

fn compare(store: &Store, a: Ty, b: Ty) -> Option<Ordering> {
    match (store.get(a), store.get(b)) {
        _ if a == b => Some(Ordering::Equal),
        (Type::Lit(Literal::Natural(a)), Type::Lit(Literal::Natural(b))) => {
            Some(store[a].cmp(&store[b]))
        }
        (Type::Lit(Literal::Symbol(a)), Type::Lit(Literal::Symbol(b))) => {
            Some(store[a].cmp(&store[b]))
        }
        (Type::Lit(Literal::Char(a)), Type::Lit(Literal::Char(b))) => Some(a.cmp(&b)),
        _ => None,
    }
}

/// A law such as `a + 0 = a`, or else a computation on two literals. Where both apply they agree.
fn arithmetic(store: &mut Store, builtin: F, a: Ty, b: Ty) -> Option<Ty> {
    let [zero, one] = [0u8, 1].map(|n| store.number(n));
    match builtin {
        F::Add if a == zero => return Some(b),
        F::Add | F::Subtract if b == zero => return Some(a),
        F::Multiply if a == zero || b == zero => return Some(zero),
        F::Multiply if a == one => return Some(b),
        F::Multiply | F::Power | F::Div if b == one => return Some(a),
        F::Power if a == one || b == zero => return Some(one),
        F::Mod if b == one => return Some(zero),
        _ => {}
    }
    let x = store.as_number(a)?;
    let y = store.as_number(b)?;
    let value = match builtin {
        F::Add => x + y,
        F::Subtract if x >= y => x - y,
        F::Multiply if x.bits() + y.bits() <= LARGEST => x * y,
        F::Power if a == zero => BigUint::ZERO,
        F::Power => {
            let exponent = u32::try_from(y).ok()?;
            ((x.bits() - 1).saturating_mul(exponent.into()) <= LARGEST).then(|| x.pow(exponent))?
        }
        F::Div if b != zero => x / y,
        F::Mod if b != zero => x % y,
        _ => return None,
    };
    Some(store.number(value))
}
