//! Roles: what a constructor's declared roles allow, and whether its fields bear them out.

use rustc_hash::FxHashSet;
use tyfam_types::{Flags, Role, Store, Ty, TyCon, TyConSort, TyVar, Type};

/// The role of a constructor's argument at `position`.
pub(crate) fn role(store: &Store, tycon: TyCon, position: usize) -> Role {
    let TyConSort::Promoted(_) = store[tycon].sort else {
        return store[tycon].roles.get(position).copied().unwrap_or(Role::Nominal);
    };
    // A promoted constructor's variables are nominal, and its fields representational.
    let rest = (0..position).try_fold(store[tycon].kind, |kind, _| match store.get(kind) {
        Type::Forall(_, _, body) => Some(body),
        _ => store.as_function(kind).map(|(_, result)| result),
    });
    rest.and_then(|kind| store.as_function(kind)).map_or(Role::Nominal, |_| Role::Representational)
}

/// The role of the next argument that `function` takes.
pub(crate) fn next_role(store: &Store, mut function: Ty) -> Role {
    for position in 0.. {
        match store.get(function) {
            Type::App(inner, _) => function = inner,
            Type::Con(tycon) => return role(store, tycon, position),
            _ => break,
        }
    }
    Role::Nominal
}

/// A parameter of `tycon` that `contents` use at a finer role than it has. `parameters` are the
/// constructor's arguments. One that is not a variable, or is repeated, is matched on: it is
/// nominal. So is one in the kind of any of `vars`, since `kind` recovers it from an equality, and one
/// in `representations`, since a cast moves no value.
pub(crate) fn misused(
    store: &Store,
    tycon: TyCon,
    parameters: &[Ty],
    vars: &[TyVar],
    contents: &[Ty],
    representations: &[Ty],
) -> Option<Ty> {
    let allowed =
        |ty: Ty| Some(role(store, tycon, parameters.iter().position(|&other| other == ty)?));
    let mut stack: Vec<(Ty, Role)> =
        contents.iter().map(|&ty| (ty, Role::Representational)).collect();
    stack.extend(vars.iter().map(|&var| (store[var].kind, Role::Nominal)));
    stack.extend(representations.iter().map(|&ty| (ty, Role::Nominal)));
    for (position, &ty) in parameters.iter().enumerate() {
        if !matches!(store.get(ty), Type::Var(_)) || parameters[..position].contains(&ty) {
            if role(store, tycon, position) != Role::Nominal {
                return Some(ty);
            }
            stack.push((ty, Role::Nominal));
        }
    }
    let mut seen = FxHashSet::default();
    while let Some((ty, used)) = stack.pop() {
        if used == Role::Phantom
            || !store.flags(ty).intersects(Flags::VAR)
            || !seen.insert((ty, used))
        {
            continue;
        }
        match store.get(ty) {
            Type::Var(_) if allowed(ty).is_some_and(|allowed| allowed < used) => return Some(ty),
            Type::App(function, argument) => {
                let inner = if used == Role::Nominal { used } else { next_role(store, function) };
                stack.extend([(function, used), (argument, inner)]);
            }
            Type::Forall(_, kind, body) => stack.extend([(kind, Role::Nominal), (body, used)]),
            Type::Qualified(pred, body) => stack.extend([(pred, used), (body, used)]),
            _ => stack.extend(store.children(ty).into_iter().map(|child| (child, Role::Nominal))),
        }
    }
    None
}
