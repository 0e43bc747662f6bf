//! The classes whose instances follow a rule.

use tyfam_types::{Args, BuiltinClass, Class, Flags, Literal, Store, Ty, TyCon, Type};

use crate::error::Result;
use crate::kinds::Checker;

/// The predicates from which a rule proves `pred`, which is well kinded. `count` is how many the
/// evidence offers.
pub(crate) fn premises(checker: &mut Checker<'_>, pred: Ty, count: usize) -> Result<Args> {
    let store = &*checker.store;
    let Some((class, args)) = store.as_class(pred) else { return no_rule(checker, pred) };
    match (store[class].builtin, args.last().map(|&arg| store.get(arg))) {
        (Some(BuiltinClass::Tuple), _) => Ok(args),
        (Some(BuiltinClass::CallStack), _)
        | (Some(BuiltinClass::KnownNat), Some(Type::Lit(Literal::Natural(_))))
        | (Some(BuiltinClass::KnownSymbol), Some(Type::Lit(Literal::Symbol(_))))
        | (Some(BuiltinClass::KnownChar), Some(Type::Lit(Literal::Char(_)))) => Ok(Args::new()),
        (Some(BuiltinClass::ImplicitParameter), Some(Type::Con(tycon)))
            if store.as_text(args[0]) == Some("callStack")
                && is_named(store, tycon, "CallStack") =>
        {
            Ok(Args::new())
        }
        (Some(BuiltinClass::Typeable), _) if args.len() == 2 => {
            typeable(checker, class, [args[0], args[1]], count)?
                .map_or_else(|| no_rule(checker, pred), Ok)
        }
        _ => no_rule(checker, pred),
    }
}

fn no_rule<T>(checker: &Checker<'_>, pred: Ty) -> Result<T> {
    checker.refuse("no built-in rule proves {}", &[pred])
}

/// Whether a constructor has this name, but for the number that a certificate may add.
fn is_named(store: &Store, tycon: TyCon, name: &str) -> bool {
    store[store[tycon].name].split('#').next() == Some(name)
}

/// A type has a representation if its parts do. An abbreviation such as `Type` may be taken whole
/// or in parts.
fn typeable(
    checker: &mut Checker<'_>,
    class: Class,
    [kind, ty]: [Ty; 2],
    count: usize,
) -> Result<Option<Args>> {
    let store = &mut *checker.store;
    if (store.flags(kind) | store.flags(ty)).intersects(Flags::POLY) {
        return Ok(None);
    }
    let parts = match (store.get(ty), store.as_full_con_app(ty), store.as_app(ty)) {
        (Type::Lit(_), ..) => Args::new(),
        (Type::Con(_), ..) if count == 0 => Args::new(),
        // A constructor has no representation without its kind arguments.
        (_, Some((tycon, args)), _) if takes_kinds(store, store[tycon].kind, args.len()) => args,
        (.., Some((function, argument))) => Args::from_slice(&[function, argument]),
        _ => return Ok(known_literal(store, kind, ty).map(|it| Args::from_slice(&[it]))),
    };
    let premise = |part| {
        let kind = checker.kind(part)?;
        Ok(checker.store.con_apps(checker.store[class].tycon, &[kind, part]))
    };
    parts.into_iter().map(premise).collect::<Result<Args>>().map(Some)
}

/// `KnownNat ty`, or the like for another kind of literals.
fn known_literal(store: &mut Store, kind: Ty, ty: Ty) -> Option<Ty> {
    let builtin = match kind {
        Store::NATURAL => BuiltinClass::KnownNat,
        Store::SYMBOL => BuiltinClass::KnownSymbol,
        Store::CHAR => BuiltinClass::KnownChar,
        _ => return None,
    };
    let class = store.classes().find(|&class| store[class].builtin == Some(builtin))?;
    Some(store.con_apps(store[class].tycon, &[ty]))
}

/// Whether a kind starts with at least `count` binders.
fn takes_kinds(store: &Store, kind: Ty, count: usize) -> bool {
    let under = |kind, _| match store.get(kind) {
        Type::Forall(_, _, body) => Some(body),
        _ => None,
    };
    (0..count).try_fold(kind, under).is_some()
}
