//! Whether a module's own declarations are well formed.

use tyfam_core::Declaration;
use tyfam_types::{
    Args, Axiom, Class, Family, FamilySort, Flags, Instance, Level, Role, Store, Symbol, Ty, TyCon,
    TyConSort, TyVar,
};

use crate::assumptions::Assumption;
use crate::error::{LintError, Result, ensure};
use crate::kinds::Checker;
use crate::roles::misused;
use crate::shapes::{determined, find_variable, open_class};
use crate::{builtin_classes, builtin_families, constructors};

pub(crate) fn check(checker: &mut Checker<'_>, declaration: Declaration) -> Result<()> {
    let store = &*checker.store;
    let (name, outcome) = match declaration {
        Declaration::TyCon(tycon) => (store[tycon].name, type_constructor(checker, tycon)),
        Declaration::DataCon(con) => (store[con].name, constructors::check(checker, con)),
        Declaration::Family(own) => (store[own].name, family(checker, own)),
        Declaration::Axiom(own) => (store[store[own].family].name, axiom(checker, own)),
        Declaration::Instance(own) => {
            (store[store[store[own].class].tycon].name, instance(checker, own))
        }
        _ => return Err(LintError::unknown()),
    };
    outcome.map_err(|error| error.within(&checker.store[name]))
}

fn type_constructor(checker: &mut Checker<'_>, tycon: TyCon) -> Result<()> {
    let decl = checker.store[tycon].clone();
    if let TyConSort::Promoted(con) = decl.sort {
        return constructors::check(checker, con);
    }
    checker.has_kind(decl.kind, Store::TYPE)?;
    match decl.sort {
        TyConSort::Class(own) => class(checker, own),
        TyConSort::DataFamily => ensure(
            decl.roles.iter().all(|&role| role == Role::Nominal),
            "a data family has a weak role",
        ),
        _ => decl.constructors.into_iter().try_for_each(|con| constructors::check(checker, con)),
    }
}

fn class(checker: &mut Checker<'_>, class: Class) -> Result<()> {
    let decl = checker.store[class].clone();
    let (vars, args) = open_class(checker.store, class)
        .ok_or_else(|| LintError::new("a class's kind lacks a parameter"))?;
    let mut contents = Vec::new();
    let mut representations = Vec::new();
    checker.under(&vars, &[], |checker| {
        let head = checker.store.con_apps(decl.tycon, &args);
        checker.has_kind(head, Store::CONSTRAINT)?;
        for &superclass in &decl.superclasses {
            let superclass = checker.store.instantiate(superclass, &args);
            checker.has_kind(superclass, Store::CONSTRAINT)?;
            contents.push(superclass);
        }
        decl.methods.iter().try_for_each(|method| {
            let ty = checker.store.instantiate(method.ty, &args);
            contents.push(ty);
            representations.push(checker.representation(ty)?);
            Ok(())
        })
    })?;
    if let Some(parameter) =
        misused(checker.store, decl.tycon, &args, &vars, &contents, &representations)
    {
        return checker.refuse("the role of {} is too weak", &[parameter]);
    }
    if checker.equalities.is_conditional(checker.store, class) {
        checker.trusted.push(Assumption::ConditionalSuperclass(class));
    }
    decl.builtin.map_or(Ok(()), |builtin| builtin_classes::check_shape(checker, class, builtin))
}

fn family(checker: &mut Checker<'_>, family: Family) -> Result<()> {
    checker.has_kind(checker.store[family].kind, Store::TYPE)?;
    match checker.store[family].sort.clone() {
        FamilySort::Open => Ok(()),
        FamilySort::Closed(equations) => equations.into_iter().try_for_each(|own| {
            ensure(checker.store[own].family == family, "an equation is of another family")?;
            axiom(checker, own)
        }),
        FamilySort::Builtin(builtin) => ensure(
            builtin_families::has_its_shape(checker.store, family, builtin),
            "a built-in family does not have its fixed kind",
        ),
        _ => Err(LintError::unknown()),
    }
}

/// New variables for a schema's binders. The theory's own copies must stay out of every scope.
fn open(store: &mut Store, binders: &[(Symbol, Ty)]) -> (Vec<TyVar>, Args) {
    let mut vars = Vec::new();
    let mut args = Args::new();
    for &(name, kind) in binders {
        let kind = store.instantiate(kind, &args);
        let var = store.fresh_var(name, kind, Level::TOP);
        vars.push(var);
        args.push(store.var(var));
    }
    (vars, args)
}

fn axiom(checker: &mut Checker<'_>, axiom: Axiom) -> Result<()> {
    let store = &mut *checker.store;
    let family = store[axiom].family;
    if store[family].sort == FamilySort::Open {
        checker.theory.extend(family);
    }
    let (vars, args) = open(store, &store[axiom].binders.clone());
    let patterns = store.instantiate_all(store[axiom].patterns, &args);
    let lhs = store.call(family, &patterns);
    let rhs = store.instantiate(store[axiom].rhs, &args);
    if patterns.iter().any(|&pattern| store.flags(pattern).intersects(Flags::CALL | Flags::POLY)) {
        return checker.refuse("{} matches on a call or a polytype", &[lhs]);
    }
    // `F = (F => p)` would prove any `p`.
    if store.flags(rhs).intersects(Flags::POLY) {
        return checker.refuse("{} is equated with the polytype {}", &[lhs, rhs]);
    }
    if store.flags(rhs).intersects(Flags::VAR) {
        let known = determined(store, &patterns);
        if let Some(var) = find_variable(store, &[rhs], |var| !known.contains(&var)) {
            return checker
                .refuse("{} does not determine the variable {} of its right side", &[lhs, var]);
        }
    }
    checker.under(&vars, &[], |checker| {
        let kind = checker.kind(lhs)?;
        checker.has_kind(rhs, kind)
    })
}

/// An instance's head has as many arguments as its class, and it mentions no variable but its own.
pub(crate) fn instance_is_closed(checker: &Checker<'_>, instance: Instance) -> Result<()> {
    let store = &*checker.store;
    let decl = &checker.store[instance];
    let kinds = decl.binders.iter().map(|binder| &binder.1);
    let mut parts = kinds.chain(&decl.context).chain(&store[decl.head]);
    if let Some(&open) = parts.find(|&&ty| store.flags(ty).intersects(Flags::VAR)) {
        return checker.refuse("an instance must be closed, but {} has a free variable", &[open]);
    }
    ensure(
        store[decl.head].len() == store[decl.class].arity as usize,
        "an instance has the wrong number of arguments",
    )
}

fn instance(checker: &mut Checker<'_>, instance: Instance) -> Result<()> {
    instance_is_closed(checker, instance)?;
    let decl = checker.store[instance].clone();
    let (vars, args) = open(checker.store, &decl.binders);
    let head = checker.store.instantiate_all(decl.head, &args);
    let head = checker.store.con_apps(checker.store[decl.class].tycon, &head);
    ensure(checker.store.as_equality(head).is_none(), "an equality has an instance")?;
    checker.under(&vars, &[], |checker| {
        checker.has_kind(head, Store::CONSTRAINT)?;
        decl.context.iter().try_for_each(|&pred| {
            let pred = checker.store.instantiate(pred, &args);
            checker.has_kind(pred, Store::CONSTRAINT)
        })
    })
}
