//! What each coercion proves: the paper's Figure 3, with application, binders, closed families,
//! literals and roles.

use tyfam_types::{
    Args, Axiom, Co, Coercion, DataCon, Ev, Family, Role, Store, Ty, TyConSort, TyList, TyVar,
    Type, Visibility, deep,
};

use crate::builtin_families::evaluate;
use crate::error::{Culprit, LintError, Result, ensure};
use crate::evidence;
use crate::kinds::{Checker, Proved};
use crate::roles::next_role;

fn nominal(lhs: Ty, rhs: Ty) -> Proved {
    Proved { lhs, rhs, role: Role::Nominal }
}

/// What a coercion proves. It must do so at `role` or a finer one.
#[inline(always)]
pub(crate) fn check(checker: &mut Checker<'_>, co: Co, role: Role) -> Result<Proved> {
    let proved = match known(checker, co) {
        Some(proved) => proved,
        None => first_check(checker, co)?,
    };
    if proved.role >= role { Ok(proved) } else { Err(too_weak(checker.store, co, proved)) }
}

#[cold]
fn too_weak(store: &Store, co: Co, Proved { lhs, rhs, .. }: Proved) -> LintError {
    let complaint = "{} and {} are related at too weak a role";
    LintError::about(store, complaint, &[lhs, rhs]).at(Culprit::Coercion(co))
}

fn first_check(checker: &mut Checker<'_>, co: Co) -> Result<Proved> {
    match checker.store.coercion(co) {
        Coercion::Refl(ty) => reflexivity(checker, ty).map_err(|it| it.at(Culprit::Coercion(co))),
        _ => deep(|| bottom_up(checker, co)),
    }
}

fn reflexivity(checker: &mut Checker<'_>, ty: Ty) -> Result<Proved> {
    checker.kind(ty).map(|_| nominal(ty, ty))
}

#[inline]
fn known(checker: &mut Checker<'_>, co: Co) -> Option<Proved> {
    checker.coercions.get(co.index()?, &mut checker.scope)
}

fn remember(checker: &mut Checker<'_>, co: Co) -> Result<Proved> {
    let outer = checker.scope.begin();
    let proved = infer(checker, co).map_err(|error| error.at(Culprit::Coercion(co)))?;
    let frame = checker.scope.end(outer);
    co.index().into_iter().for_each(|index| checker.coercions.set(index, proved, frame));
    Ok(proved)
}

/// Checks the parts of a long proof before the whole, which then finds them known. Only the depth
/// of the recursion depends on this.
fn bottom_up(checker: &mut Checker<'_>, whole: Co) -> Result<Proved> {
    let mut path = Vec::new();
    let mut co = whole;
    loop {
        let parts = match checker.store.coercion(co) {
            Coercion::Sym(part) => [part; 2],
            Coercion::Trans(first, second) | Coercion::App(first, second) => [first, second],
            _ => [Co::refl(Store::TYPE); 2],
        };
        match parts.into_iter().find(|&part| !part.is_refl() && known(checker, part).is_none()) {
            Some(part) => path.push(std::mem::replace(&mut co, part)),
            None => {
                let proved = remember(checker, co)?;
                let Some(parent) = path.pop() else { return Ok(proved) };
                co = parent;
            }
        }
    }
}

fn infer(checker: &mut Checker<'_>, co: Co) -> Result<Proved> {
    match checker.store.coercion(co) {
        Coercion::Refl(ty) => reflexivity(checker, ty),
        Coercion::Sym(inner) => {
            let inner = check(checker, inner, Role::Phantom)?;
            Ok(Proved { lhs: inner.rhs, rhs: inner.lhs, ..inner })
        }
        Coercion::Trans(first, second) => {
            let first = check(checker, first, Role::Phantom)?;
            let second = check(checker, second, Role::Phantom)?;
            checker.same(first.rhs, second.lhs)?;
            Ok(Proved { lhs: first.lhs, rhs: second.rhs, role: first.role.min(second.role) })
        }
        Coercion::App(function, argument) => application(checker, function, argument),
        Coercion::Call(family, list) => {
            let mut lhs = Args::new();
            let mut rhs = Args::new();
            for position in 0..checker.store[list].len() {
                let argument = check(checker, checker.store[list][position], Role::Nominal)?;
                lhs.push(argument.lhs);
                rhs.push(argument.rhs);
            }
            let proved =
                nominal(checker.store.call(family, &lhs), checker.store.call(family, &rhs));
            well_kinded(checker, proved)
        }
        Coercion::Qualified(pred, body) => {
            let pred = check(checker, pred, Role::Representational)?;
            let body = check(checker, body, Role::Representational)?;
            let lhs = checker.store.intern(Type::Qualified(pred.lhs, body.lhs));
            let rhs = checker.store.intern(Type::Qualified(pred.rhs, body.rhs));
            well_kinded(checker, Proved { lhs, rhs, role: pred.role.min(body.role) })
        }
        Coercion::Forall(visibility, var, kind, body) => {
            forall(checker, visibility, var, kind, body)
        }
        Coercion::Left(whole) => decompose(checker, whole).map(|[function, _]| function),
        Coercion::Right(whole) => decompose(checker, whole).map(|[_, argument]| argument),
        Coercion::Axiom(axiom, args) => by_axiom(checker, axiom, args),
        Coercion::Builtin(family, args) => builtin(checker, family, args),
        Coercion::Newtype(con, args) => newtype(checker, con, args),
        Coercion::Evidence(ev) => assumed(checker, ev),
        Coercion::Kinds(ev) => {
            let pred = evidence::check(checker, ev)?;
            match checker.store.spine(pred) {
                (Store::HETEROGENEOUS, args) if args.len() == 4 => Ok(nominal(args[0], args[1])),
                _ => checker.refuse("{} is not a heterogeneous equality", &[pred]),
            }
        }
        Coercion::Kind(inner) => {
            let inner = check(checker, inner, Role::Nominal)?;
            Ok(nominal(checker.kind(inner.lhs)?, checker.kind(inner.rhs)?))
        }
        Coercion::Phantom(lhs, rhs) => {
            well_kinded(checker, Proved { lhs, rhs, role: Role::Phantom })
        }
        Coercion::Eta(var, body) => eta(checker, var, body),
        Coercion::Hole(_) => Err(LintError::new("a wanted equality has no proof")),
        _ => Err(LintError::unknown()),
    }
}

fn well_kinded(checker: &mut Checker<'_>, proved: Proved) -> Result<Proved> {
    checker.kind(proved.lhs)?;
    checker.kind(proved.rhs)?;
    Ok(proved)
}

fn homogeneous(checker: &mut Checker<'_>, proved: Proved) -> Result<Proved> {
    let kind = checker.kind(proved.lhs)?;
    checker.has_kind(proved.rhs, kind).map(|()| proved)
}

/// An argument may be related more weakly than nominally only where a constructor's role allows.
fn application(checker: &mut Checker<'_>, function: Co, argument: Co) -> Result<Proved> {
    let function = check(checker, function, Role::Representational)?;
    let role = match checker.store.coercion(argument) {
        Coercion::Refl(_) => Role::Nominal,
        _ => next_role(checker.store, function.lhs).min(next_role(checker.store, function.rhs)),
    };
    let argument = check(checker, argument, role)?;
    let lhs = checker.store.app(function.lhs, argument.lhs);
    let rhs = checker.store.app(function.rhs, argument.rhs);
    let role = function.role.min(argument.role.max(Role::Representational));
    let proved = well_kinded(checker, Proved { lhs, rhs, role })?;
    if argument.role != Role::Nominal {
        keeps_kind(checker, function.lhs, proved)?;
    }
    Ok(proved)
}

/// Whatever the roles say, an argument that the result's kind mentions must not change.
fn keeps_kind(
    checker: &mut Checker<'_>,
    function: Ty,
    Proved { lhs, rhs, .. }: Proved,
) -> Result<()> {
    let kind = checker.kind(function)?;
    if checker.store.as_function(kind).is_some() {
        return Ok(());
    }
    let before = checker.kind(lhs)?;
    let after = checker.kind(rhs)?;
    if checker.kinds_agree(before, after) {
        return Ok(());
    }
    checker
        .refuse("{} and {} differ in kind, and a cast may not change a representation", &[lhs, rhs])
}

/// Applications are injective nominally. Representationally only a data type's are.
fn decompose(checker: &mut Checker<'_>, whole: Co) -> Result<[Proved; 2]> {
    let Proved { lhs, rhs, role } = check(checker, whole, Role::Representational)?;
    let store = &*checker.store;
    let Some(((f, s), (g, t))) = store.as_app(lhs).zip(store.as_app(rhs)) else {
        return checker.refuse("{} and {} are not both applications", &[lhs, rhs]);
    };
    if role == Role::Nominal {
        return Ok([nominal(f, g), nominal(s, t)]);
    }
    match (store.as_full_con_app(f), store.as_full_con_app(g)) {
        (Some((a, xs)), Some((b, ys)))
            if a == b && xs.len() == ys.len() && store[a].sort == TyConSort::Data =>
        {
            Ok([
                Proved { lhs: f, rhs: g, role },
                Proved { lhs: s, rhs: t, role: next_role(store, f) },
            ])
        }
        _ => checker
            .refuse("{} and {} share only a representation, so they do not decompose", &[lhs, rhs]),
    }
}

fn forall(
    checker: &mut Checker<'_>,
    visibility: Visibility,
    var: TyVar,
    kind: Co,
    body: Co,
) -> Result<Proved> {
    let kind = check(checker, kind, Role::Nominal)?;
    let own = checker.store[var].kind;
    let body =
        checker.under(&[var], &[], |checker| check(checker, body, Role::Representational))?;
    ensure(
        own == kind.rhs || checker.kinds_agree(own, kind.lhs),
        "a coercion's variable has the wrong kind",
    )?;
    let [lhs, rhs] = [(kind.lhs, body.lhs), (kind.rhs, body.rhs)].map(|(kind, body)| {
        let body = checker.store.abstract_over(&[var], body);
        checker.store.intern(Type::Forall(visibility, kind, body))
    });
    well_kinded(checker, Proved { lhs, rhs, role: body.role })
}

fn eta(checker: &mut Checker<'_>, var: TyVar, body: Co) -> Result<Proved> {
    let body =
        checker.under(&[var], &[], |checker| check(checker, body, Role::Representational))?;
    let argument = checker.store.var(var);
    match (checker.store.get(body.lhs), checker.store.get(body.rhs)) {
        // Checking the functions outside the variable's scope shows that they do not mention it.
        (Type::App(lhs, s), Type::App(rhs, t)) if s == argument && t == argument => {
            well_kinded(checker, Proved { lhs, rhs, ..body })
        }
        _ => checker.refuse("{} and {} do not both end in {}", &[body.lhs, body.rhs, argument]),
    }
}

fn by_axiom(checker: &mut Checker<'_>, axiom: Axiom, args: TyList) -> Result<Proved> {
    let args = Args::from_slice(&checker.store[args]);
    checker.arguments(&args, |store| &store[axiom].binders)?;
    let store = &mut *checker.store;
    let patterns = store.instantiate_all(store[axiom].patterns, &args);
    let lhs = store.call(store[axiom].family, &patterns);
    if !checker.theory.permits(store, axiom, &patterns) {
        return checker
            .refuse("the axiom used for {} is not visible, or an earlier one might match", &[lhs]);
    }
    Ok(nominal(lhs, store.instantiate(store[axiom].rhs, &args)))
}

fn builtin(checker: &mut Checker<'_>, family: Family, args: TyList) -> Result<Proved> {
    let lhs = checker.store.intern(Type::Call(family, args));
    let args = checker.store.children(lhs);
    match evaluate(checker.store, family, &args) {
        Some(rhs) => homogeneous(checker, nominal(lhs, rhs)),
        None => checker.refuse("no built-in rule reduces {}", &[lhs]),
    }
}

fn newtype(checker: &mut Checker<'_>, con: DataCon, args: TyList) -> Result<Proved> {
    let args = Args::from_slice(&checker.store[args]);
    let decl = &checker.store[con];
    let is_newtype = decl.is_newtype && (decl.existentials, decl.context, decl.fields) == (0, 0, 1);
    ensure(
        is_newtype && args.len() == checker.store[con].universals as usize,
        "this is not a newtype at its arguments",
    )?;
    let ty = checker.specialise(checker.store[con].ty, &args)?;
    let (rhs, lhs) =
        checker.store.as_function(ty).ok_or_else(|| LintError::new("a newtype has no field"))?;
    Ok(Proved { lhs, rhs, role: Role::Representational })
}

fn assumed(checker: &mut Checker<'_>, ev: Ev) -> Result<Proved> {
    let pred = evidence::check(checker, ev)?;
    match checker.store.as_equality(pred) {
        Some((role, lhs, rhs)) => Ok(Proved { lhs, rhs, role }),
        None => checker.refuse("{} is not an equality", &[pred]),
    }
}
