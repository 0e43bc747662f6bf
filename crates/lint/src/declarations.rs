//! Whether a module's own declarations are well formed.

use tyfam_core::Declaration;
use tyfam_types::{
    Args, Axiom, BuiltinClass, Class, DataCon, FamilySort, Flags, Level, Role, Store, Ty, TyCon,
    TyConSort, TyVar, Type,
};

use crate::LintError;
use crate::apartness::{Unifier, clash};
use crate::error::{Result, ensure};
use crate::kinds::Checker;
use crate::roles::misused;

pub(crate) fn check(checker: &mut Checker<'_>, declaration: Declaration) -> Result<()> {
    let (name, outcome) = match declaration {
        Declaration::TyCon(tycon) => (checker.store[tycon].name, type_constructor(checker, tycon)),
        Declaration::DataCon(con) => (checker.store[con].name, constructor(checker, con)),
        Declaration::Axiom(own) => {
            (checker.store[checker.store[own].family].name, axiom(checker, own))
        }
        Declaration::Family(family) => {
            let mut outcome = checker.has_kind(checker.store[family].kind, Store::TYPE);
            if let FamilySort::Closed(equations) = checker.store[family].sort.clone() {
                outcome = outcome
                    .and_then(|()| equations.into_iter().try_for_each(|own| axiom(checker, own)));
            }
            (checker.store[family].name, outcome)
        }
        _ => return Err(LintError::unknown()),
    };
    outcome.map_err(|error| error.within(&checker.store[name]))
}

fn type_constructor(checker: &mut Checker<'_>, tycon: TyCon) -> Result<()> {
    let decl = checker.store[tycon].clone();
    checker.has_kind(decl.kind, Store::TYPE)?;
    match decl.sort {
        TyConSort::Class(own) => class(checker, own),
        TyConSort::DataFamily => ensure(
            decl.roles.iter().all(|&role| role == Role::Nominal),
            "a data family has a weak role",
        ),
        _ => decl.constructors.into_iter().try_for_each(|con| constructor(checker, con)),
    }
}

fn class(checker: &mut Checker<'_>, class: Class) -> Result<()> {
    let decl = checker.store[class].clone();
    let has_rule = decl.builtin.is_some_and(|builtin| builtin != BuiltinClass::Tuple);
    ensure(!has_rule || decl.superclasses.is_empty(), "a built-in class has a superclass")?;
    let vars = checker
        .store
        .open_class(class)
        .ok_or_else(|| LintError::new("a class's kind lacks a parameter"))?;
    let args: Args = vars.iter().map(|&var| checker.store.var(var)).collect();
    checker.under(&vars, &[], |checker| {
        let head = checker.store.con_apps(decl.tycon, &args);
        checker.has_kind(head, Store::CONSTRAINT)?;
        for &superclass in &decl.superclasses {
            let superclass = checker.store.instantiate(superclass, &args);
            checker.has_kind(superclass, Store::CONSTRAINT)?;
            roles_hold(checker, decl.tycon, &args, &[superclass])?;
        }
        decl.methods.iter().try_for_each(|method| {
            let ty = checker.store.instantiate(method.ty, &args);
            checker.representation(ty)?;
            roles_hold(checker, decl.tycon, &args, &[ty])
        })
    })
}

fn roles_hold(
    checker: &Checker<'_>,
    tycon: TyCon,
    parameters: &[Ty],
    contents: &[Ty],
) -> Result<()> {
    misused(checker.store, tycon, parameters, contents)
        .map_or(Ok(()), |parameter| checker.refuse("the role of {} is too weak", &[parameter]))
}

/// A constructor's type in terms of new variables.
struct Shape {
    vars: Vec<TyVar>,
    /// The context, then the fields.
    contents: Vec<Ty>,
    result: Ty,
}

fn shape(store: &mut Store, con: DataCon) -> Option<Shape> {
    let decl = store[con].clone();
    let (vars, mut result) = store.open_foralls(decl.ty, Level::TOP);
    let mut contents = Vec::new();
    for position in 0..decl.context.checked_add(decl.fields)? {
        let (part, rest) = match store.get(result) {
            Type::Qualified(pred, rest) if position < decl.context => (pred, rest),
            _ => store.as_function(result).filter(|_| position >= decl.context)?,
        };
        contents.push(part);
        result = rest;
    }
    let is_whole = vars.len() == decl.universals as usize + decl.existentials as usize;
    is_whole.then(|| Shape {
        vars: vars.into_iter().map(|(_, var)| var).collect(),
        contents,
        result,
    })
}

fn constructor(checker: &mut Checker<'_>, con: DataCon) -> Result<()> {
    let decl = checker.store[con].clone();
    checker.representation(decl.ty)?;
    let store = &mut *checker.store;
    let own = shape(store, con)
        .ok_or_else(|| LintError::new("a constructor's type has the wrong shape"))?;
    let Some((_, parameters)) =
        store.as_con_app(own.result).filter(|&(tycon, _)| tycon == decl.parent)
    else {
        return checker.refuse("{} is not the constructor's own type", &[own.result]);
    };
    let determined = store.free_variables(&[own.result]);
    let is_exact = determined.len() == decl.universals as usize
        && own.vars[..determined.len()].iter().all(|&var| determined.contains(&store.var(var)));
    ensure(is_exact, "a constructor's result does not determine exactly its universals")?;
    let sort = store[decl.parent].sort;
    let may_be_newtype = matches!(sort, TyConSort::Newtype | TyConSort::DataFamily)
        && store.newtype_sides(con).is_some();
    ensure(!decl.is_newtype || may_be_newtype, "a newtype's constructor has the wrong shape")?;
    if decl.is_newtype {
        for other in store[decl.parent].constructors.clone() {
            let overlaps = other != con
                && !store.newtype_sides(other).is_some_and(|it| clash(store, it.0, own.result, 8))
                && shape(store, other).is_some_and(|other| {
                    Unifier::default().unify_all(store, &[own.result], &[other.result])
                });
            ensure(!overlaps, "a newtype has a second constructor")?;
        }
    }
    roles_hold(checker, decl.parent, &parameters, &own.contents)
}

fn axiom(checker: &mut Checker<'_>, axiom: Axiom) -> Result<()> {
    let store = &mut *checker.store;
    let family = store[axiom].family;
    if store[family].sort == FamilySort::Open {
        checker.theory.rely_on(family);
    }
    // Not the theory's own copy, whose variables must stay out of every scope.
    let args = store.open_binders(&store[axiom].binders.clone(), Level::TOP);
    let patterns = store.instantiate_all(store[axiom].patterns, &args);
    let (lhs, rhs) = (store.call(family, &patterns), store.instantiate(store[axiom].rhs, &args));
    if patterns.iter().any(|&pattern| store.flags(pattern).intersects(Flags::CALL | Flags::POLY)) {
        return checker.refuse("{} matches on a call or a polytype", &[lhs]);
    }
    if store.free_variables(&[lhs, rhs]).len() != store.free_variables(&[lhs]).len() {
        return checker.refuse("{} does not determine the variables of {}", &[lhs, rhs]);
    }
    let var = |ty| if let Type::Var(var) = store.get(ty) { Some(var) } else { None };
    let vars: Vec<TyVar> = args.into_iter().filter_map(var).collect();
    checker.under(&vars, &[], |checker| {
        let kind = checker.kind(lhs)?;
        checker.has_kind(rhs, kind)
    })
}
