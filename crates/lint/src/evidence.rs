//! The predicate that each piece of evidence proves.

use tyfam_types::{
    Args, Co, Ev, EvList, EvVar, Evidence, Instance, Role, Store, Ty, TyList, Type, deep,
};

use crate::assumptions::Assumption;
use crate::error::{Culprit, LintError, Result, ensure};
use crate::kinds::Checker;
use crate::scope::Variable;
use crate::{builtin_classes, circularity, coercions};

/// What some evidence proves.
pub(crate) fn check(checker: &mut Checker<'_>, ev: Ev) -> Result<Ty> {
    if let Some(pred) = checker.evidence.get(ev.index(), &mut checker.scope) {
        return Ok(pred);
    }
    let outer = checker.scope.begin();
    let pred = deep(|| infer(checker, ev)).map_err(|error| error.at(Culprit::Evidence(ev)))?;
    checker.evidence.set(ev.index(), pred, checker.scope.end(outer));
    Ok(pred)
}

pub(crate) fn proves(checker: &mut Checker<'_>, ev: Ev, expected: Ty) -> Result<()> {
    let found = check(checker, ev)?;
    checker.same(expected, found)
}

/// From `p => q` and evidence for `p`, `q`.
pub(crate) fn discharge(checker: &mut Checker<'_>, ty: Ty, argument: Ev) -> Result<Ty> {
    let Type::Qualified(pred, body) = checker.store.get(ty) else {
        return checker.refuse("{} takes no evidence", &[ty]);
    };
    proves(checker, argument, pred).map(|()| body)
}

/// The type after a cast.
pub(crate) fn cast(checker: &mut Checker<'_>, ty: Ty, co: Co) -> Result<Ty> {
    let proved = coercions::check(checker, co, Role::Representational)?;
    checker.same(ty, proved.lhs).map_err(|error| error.at(Culprit::Coercion(co)))?;
    Ok(proved.rhs)
}

fn infer(checker: &mut Checker<'_>, ev: Ev) -> Result<Ty> {
    match checker.store.evidence(ev) {
        Evidence::Var(var) => {
            ensure(
                checker.scope.mention(Variable::Evidence(var)),
                "an evidence variable is not in scope",
            )?;
            Ok(checker.store[var].pred)
        }
        Evidence::Instance(instance, args, context) => {
            by_instance(checker, instance, args, context)
        }
        Evidence::Super(of, position) => {
            let pred = check(checker, of)?;
            let store = &mut *checker.store;
            let superclass = store.as_class(pred).and_then(|(class, args)| {
                let superclass = *store[class].superclasses.get(position as usize)?;
                (args.len() == store[class].arity as usize)
                    .then(|| store.instantiate(superclass, &args))
            });
            superclass.map_or_else(|| checker.refuse("{} has no such superclass", &[pred]), Ok)
        }
        Evidence::Equality(pred, co) => equality(checker, pred, co),
        Evidence::Builtin(pred, parts) => {
            checker.has_kind(pred, Store::CONSTRAINT)?;
            let premises = builtin_classes::premises(checker, pred, checker.store[parts].len())?;
            all_prove(checker, parts, &premises).map(|()| pred)
        }
        Evidence::Cast(of, co) => {
            let pred = check(checker, of)?;
            let pred = cast(checker, pred, co)?;
            checker.has_kind(pred, Store::CONSTRAINT).map(|()| pred)
        }
        Evidence::TyLam(visibility, var, body) => {
            let body = checker.under(&[var], &[], |checker| check(checker, body))?;
            Ok(checker.store.forall(&[var], |_| visibility, body))
        }
        Evidence::Lam(var, body) => {
            let body = checker.under(&[], &[var], |checker| check(checker, body))?;
            Ok(checker.store.qualified(&[checker.store[var].pred], body))
        }
        Evidence::TyApp(of, args) => {
            let pred = check(checker, of)?;
            checker.specialise(pred, &Args::from_slice(&checker.store[args]))
        }
        Evidence::App(of, argument) => {
            let pred = check(checker, of)?;
            discharge(checker, pred, argument)
        }
        Evidence::Fix(var, body) => recursive(checker, ev, var, body),
        Evidence::Fail(pred) => {
            checker.trusted.push(Assumption::DeferredError(ev, pred));
            checker.has_kind(pred, Store::CONSTRAINT).map(|()| pred)
        }
        Evidence::Hole(_) => Err(LintError::new("a wanted predicate has no evidence")),
        _ => Err(LintError::unknown()),
    }
}

/// A dictionary may hold itself, but no equality may come from that.
fn recursive(checker: &mut Checker<'_>, whole: Ev, var: EvVar, body: Ev) -> Result<Ty> {
    // Anything else, an equality included, would prove itself.
    let is_guarded = matches!(checker.store.evidence(body), Evidence::Instance(..));
    ensure(is_guarded, "recursive evidence does not start with an instance")?;
    let pred = checker.store[var].pred;
    checker.scope.open();
    checker.bind_evidence(var)?;
    proves(checker, body, pred)?;
    checker.scope.close();
    if checker.equalities.may_follow(checker.store, pred) {
        if circularity::opens(checker.store, body, var) {
            let complaint = "recursive evidence for {} draws on its own superclasses or equalities";
            return checker.refuse(complaint, &[pred]);
        }
        // The instances' own dictionaries may still open it.
        checker.trusted.push(Assumption::RecursiveEvidence(whole, pred));
    }
    Ok(pred)
}

fn all_prove(checker: &mut Checker<'_>, parts: EvList, premises: &[Ty]) -> Result<()> {
    ensure(checker.store[parts].len() == premises.len(), "the number of premises is wrong")?;
    (0..premises.len()).try_for_each(|i| proves(checker, checker.store[parts][i], premises[i]))
}

fn by_instance(
    checker: &mut Checker<'_>,
    instance: Instance,
    args: TyList,
    context: EvList,
) -> Result<Ty> {
    let args = Args::from_slice(&checker.store[args]);
    checker.arguments(&args, |store| &store[instance].binders)?;
    let store = &mut *checker.store;
    let mut premises = Args::from_slice(&store[instance].context);
    for premise in &mut premises {
        *premise = store.instantiate(*premise, &args);
    }
    let head = store.instantiate_all(store[instance].head, &args);
    let pred = store.con_apps(store[store[instance].class].tycon, &head);
    if !checker.theory.sees(store[instance].unit) || store.as_equality(pred).is_some() {
        return checker.refuse("no instance for {} is visible", &[pred]);
    }
    all_prove(checker, context, &premises).map(|()| pred)
}

fn equality(checker: &mut Checker<'_>, pred: Ty, co: Co) -> Result<Ty> {
    checker.has_kind(pred, Store::CONSTRAINT)?;
    let Some((role, lhs, rhs)) = checker.store.as_equality(pred) else {
        return checker.refuse("{} is not an equality", &[pred]);
    };
    let proved = coercions::check(checker, co, role)?;
    let sides = checker.same(lhs, proved.lhs).and_then(|()| checker.same(rhs, proved.rhs));
    sides.map_err(|error| error.at(Culprit::Coercion(co)))?;
    let kind = checker.kind(lhs)?;
    checker.has_kind(rhs, kind).map(|()| pred)
}
