//! The classes whose instances follow a rule.

use tyfam_types::{
    Args, BuiltinClass, Class, DataCon, Flags, Literal, Role, Store, Ty, TyCon, Type,
};

use crate::assumptions::Assumption;
use crate::error::{Result, ensure};
use crate::kinds::Checker;
use crate::shapes::Signature;

/// Checks that a class is the one for which its rule was written. The rule makes a dictionary from
/// nothing, so that must hold no more than a value that the rule can supply.
pub(crate) fn check_shape(
    checker: &mut Checker<'_>,
    class: Class,
    builtin: BuiltinClass,
) -> Result<()> {
    use BuiltinClass as B;
    let store = &mut *checker.store;
    let decl = store[class].clone();
    let [last, second_last] = [0, 1].map(|index| store.intern(Type::Bound(index)));
    let mut superclasses = Vec::new();
    #[deny(clippy::wildcard_enum_match_arm)]
    let parameters = match builtin {
        B::CallStack => vec![],
        B::KnownNat => vec![Store::NATURAL],
        B::KnownSymbol => vec![Store::SYMBOL],
        B::KnownChar => vec![Store::CHAR],
        B::ImplicitParameter => vec![Store::SYMBOL, Store::TYPE],
        B::Typeable => vec![last],
        B::Tuple => {
            superclasses.extend((0..decl.arity).rev().map(|it| store.intern(Type::Bound(it))));
            vec![Store::CONSTRAINT; superclasses.len()]
        }
        B::Equal | B::Heterogeneous | B::Coercible | _ => {
            return ensure(false, "a built-in class is declared again");
        }
    };
    let (hidden, kind) = match store.get(store[decl.tycon].kind) {
        Type::Forall(_, Store::TYPE, body) if builtin == B::Typeable => (1, body),
        _ => (0, store[decl.tycon].kind),
    };
    ensure(
        kind == store.functions(&parameters, Store::CONSTRAINT)
            && decl.arity as usize == hidden + parameters.len(),
        "a built-in class does not have its fixed kind",
    )?;
    ensure(decl.superclasses == superclasses, "a built-in class has a superclass")?;
    let weak = store[decl.tycon].roles.iter().position(|&role| role != Role::Nominal);
    ensure(
        weak.is_none() || (builtin, weak) == (B::ImplicitParameter, Some(1)),
        "a built-in class has a weak role",
    )?;
    let string = store.list(Store::CHAR);
    let methods: Vec<_> = decl.methods.iter().map(|it| (it.ty, store.as_con_app(it.ty))).collect();
    let is_fixed = match (builtin, &methods[..]) {
        (B::ImplicitParameter, methods) => matches!(methods, &[(ty, _)] if ty == last),
        (_, []) => true,
        (B::KnownNat | B::KnownSymbol | B::KnownChar, [(_, Some((singleton, args)))]) => {
            let value = if builtin == B::KnownSymbol { string } else { parameters[0] };
            args[..] == [last] && only_wraps(store, *singleton, value)
        }
        (B::Typeable, [(_, Some((tycon, args)))]) => {
            if !store[*tycon].constructors.is_empty() {
                checker.trusted.push(Assumption::TypeRepresentation(class));
            }
            args[..] == [second_last, last] && is_named(store, *tycon, "TypeRep")
        }
        _ => false,
    };
    ensure(is_fixed, "a built-in class has a method that its rule cannot supply")
}

/// Whether a type's constructors, if it has any, hold just one field of type `value`.
fn only_wraps(store: &Store, tycon: TyCon, value: Ty) -> bool {
    store[tycon].constructors.iter().all(|&con| {
        let signature = Signature::unopened(store, con);
        signature.context.is_empty() && signature.fields == [value]
    })
}

/// Whether a type is `CallStack`: abstract, or with a first constructor that holds nothing.
fn is_call_stack(store: &Store, tycon: TyCon) -> bool {
    let is_empty = |&con: &DataCon| (store[con].context, store[con].fields) == (0, 0);
    is_named(store, tycon, "CallStack") && store[tycon].constructors.first().is_none_or(is_empty)
}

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
            if is_call_stack(store, tycon) =>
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
