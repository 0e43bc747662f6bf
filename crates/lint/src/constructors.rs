//! Whether a data constructor is well formed.

use tyfam_types::{DataCon, Level, Role, Store, Ty, TyConSort, TyVar, Type};

use crate::apartness::{Unifier, clash};
use crate::error::{Result, ensure};
use crate::kinds::Checker;
use crate::matching::Matcher;
use crate::roles::misused;
use crate::shapes::{Signature, determined};

/// A signature in terms of new variables.
fn open(store: &mut Store, ty: Ty) -> (Vec<TyVar>, Signature) {
    let (vars, body) = store.open_foralls(ty, Level::TOP);
    (vars.into_iter().map(|(_, var)| var).collect(), Signature::of(store, body))
}

pub(crate) fn check(checker: &mut Checker<'_>, con: DataCon) -> Result<()> {
    let decl = checker.store[con].clone();
    checker.representation(decl.ty)?;
    let (vars, own) = open(checker.store, decl.ty);
    let store = &*checker.store;
    let [universals, existentials, context, fields] =
        [decl.universals, decl.existentials, decl.context, decl.fields].map(|it| it as usize);
    ensure(
        [vars.len(), own.context.len(), own.fields.len()]
            == [universals + existentials, context, fields],
        "a constructor's type has the wrong shape",
    )?;
    let Some((_, parameters)) =
        store.as_con_app(own.result).filter(|&(tycon, _)| tycon == decl.parent)
    else {
        return checker.refuse("{} is not the constructor's own type", &[own.result]);
    };
    // A match takes the universals from the scrutinee's type, so there must be only one choice.
    let known = determined(store, &[own.result]);
    let is_exact = vars[..universals].iter().all(|var| known.contains(var))
        && !store.free_variables(&[own.result]).iter().any(
            |&ty| matches!(store.get(ty), Type::Var(var) if vars[universals..].contains(&var)),
        );
    ensure(is_exact, "a constructor's result does not determine exactly its universals")?;
    let contents = [&own.context[..], &own.fields].concat();
    if let Some(parameter) = misused(store, decl.parent, &parameters, &vars, &contents, &[]) {
        return checker.refuse("the role of {} is too weak", &[parameter]);
    }
    if !own.representations.is_empty()
        && let Some(parameter) =
            misused(store, decl.parent, &parameters, &[], &[], &own.representations)
    {
        let complaint = "the role of {} is too weak: a cast may not change a representation";
        return checker.refuse(complaint, &[parameter]);
    }
    if let Some(part) = beyond_literals(store, &own, &parameters) {
        let complaint =
            "{} has literals, so its constructor cannot hold {}, which no literal supplies";
        return checker.refuse(complaint, &[own.result, part]);
    }
    let sort = store[decl.parent].sort;
    if decl.is_newtype {
        ensure(
            matches!(sort, TyConSort::Newtype | TyConSort::DataFamily)
                && (existentials, context, fields) == (0, 0, 1),
            "a newtype's constructor has the wrong shape",
        )?;
        checker.under(&vars, &[], |checker| {
            let kind = checker.kind(own.result)?;
            checker.has_kind(own.fields[0], kind)
        })?;
    }
    if sort != TyConSort::Data {
        ensure(!has_rival(checker.store, con, own.result), "a newtype has a second constructor")?;
    }
    let kind = checker.store[decl.promoted].kind;
    if kind != decl.ty {
        checker.representation(kind)?;
        if !follows(checker.store, con, kind) {
            return checker
                .refuse("the promoted kind {} does not follow from the type {}", &[kind, decl.ty]);
        }
    }
    Ok(())
}

/// What a constructor of a type with literals holds, other than primitive values or a ratio's parts.
fn beyond_literals(store: &Store, own: &Signature, parameters: &[Ty]) -> Option<Ty> {
    if ![Store::CHAR, Store::INTEGER, Store::NATURAL, Store::RATIO]
        .contains(&store.head(own.result))
    {
        return None;
    }
    let is_supplied = |field: Ty| match store.get(field) {
        Type::Con(tycon) if store[tycon].kind != Store::TYPE => {
            store[tycon].sort == TyConSort::Data && store[tycon].constructors.is_empty()
        }
        Type::Var(_) => parameters == [field],
        _ => false,
    };
    let field = own.fields.iter().find(|&&field| !is_supplied(field));
    own.context.first().or(field).copied()
}

/// Whether another constructor can build `result`, and one of the two is a newtype's.
fn has_rival(store: &mut Store, con: DataCon, result: Ty) -> bool {
    let parent = store[con].parent;
    (0..store[parent].constructors.len()).any(|position| {
        let other = store[parent].constructors[position];
        other != con
            && (store[con].is_newtype || store[other].is_newtype)
            && !clash(store, Signature::unopened(store, other).result, result, 8)
            && {
                let theirs = open(store, store[other].ty).1.result;
                Unifier::default().unify_all(store, &[result], &[theirs])
            }
    })
}

/// Whether `kind` is the constructor's type with its leading equalities substituted away, as a
/// GADT's signature is written. It may have the context of its data type in front.
fn follows(store: &mut Store, con: DataCon, kind: Ty) -> bool {
    let written = open(store, kind).1;
    let own = Signature::unopened(store, con);
    let (equalities, context) =
        own.context.split_at(own.context.len().saturating_sub(written.context.len()));
    let mut matcher =
        Matcher::new(store[con].universals as usize + store[con].existentials as usize);
    let mut parts = (context.iter().rev().zip(written.context.iter().rev()))
        .chain(own.fields.iter().zip(&written.fields))
        .chain([(&own.result, &written.result)]);
    own.fields.len() == written.fields.len()
        && parts.all(|(&pattern, &ty)| matcher.fits(store, pattern, ty))
        && equalities.iter().all(|&pred| match store.as_equality(pred) {
            // A universal that occurs only in kinds has no value to compare.
            Some((Role::Nominal, lhs, rhs)) if matches!(store.get(lhs), Type::Bound(_)) => {
                matcher.value(store, lhs).is_none_or(|value| matcher.fits(store, rhs, value))
            }
            _ => false,
        })
}
