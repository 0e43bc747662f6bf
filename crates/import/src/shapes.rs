//! Taking polymorphic types apart, and asking which variables a type has.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_types::{
    Args, Class, Flags, InstanceDecl, Level, Meta, Overlap, Store, Ty, TyCon, TyVar, Type, Unit,
    Visibility,
};

/// Whether a type starts with an invisible `forall` or a context.
pub fn is_polymorphic(store: &Store, ty: Ty) -> bool {
    match store.get(ty) {
        Type::Forall(visibility, ..) => visibility != Visibility::Required,
        Type::Qualified(..) => true,
        _ => false,
    }
}

/// Whether a `forall` or a context occurs in a type. Unification variables never hide one.
pub fn has_polytype(store: &Store, ty: Ty) -> bool {
    store.flags(ty).intersects(Flags::POLY)
}

/// Whether a type's only `forall`s and contexts are invisible ones at its start.
pub fn is_rank_one(store: &Store, mut ty: Ty) -> bool {
    while let Type::Forall(Visibility::Inferred | Visibility::Specified, part, rest)
    | Type::Qualified(part, rest) = store.get(ty)
        && !has_polytype(store, part)
    {
        ty = rest;
    }
    !has_polytype(store, ty)
}

/// How many invisible `forall`s a kind starts with.
pub fn invisible_count(store: &Store, mut kind: Ty) -> usize {
    let mut count = 0;
    while let Type::Forall(Visibility::Inferred | Visibility::Specified, _, body) = store.view(kind)
    {
        count += 1;
        kind = body;
    }
    count
}

/// Replaces a type's leading `forall`s by what `supply` gives for each one's node and kind, until
/// it gives nothing. Returns the arguments and the rest of the type.
pub fn open_with(
    store: &mut Store,
    mut ty: Ty,
    mut supply: impl FnMut(&mut Store, Ty, Visibility, Ty) -> Option<Ty>,
) -> (Args, Ty) {
    let mut args = Args::new();
    while let Type::Forall(visibility, kind, body) = store.get(ty) {
        let kind = store.instantiate(kind, &args);
        let Some(arg) = supply(store, ty, visibility, kind) else { break };
        args.push(arg);
        ty = body;
    }
    let rest = store.instantiate(ty, &args);
    (args, rest)
}

/// Replaces at most `limit` leading `forall`s by new rigid variables.
pub fn open_some(store: &mut Store, ty: Ty, level: Level, limit: usize) -> (Vec<TyVar>, Ty) {
    let mut vars = Vec::new();
    let (_, rest) = open_with(store, ty, |store, node, _, kind| {
        (vars.len() < limit).then(|| {
            let name = store.binder_name(node).unwrap_or_else(|| store.symbol("a"));
            let var = store.fresh_var(name, kind, level);
            vars.push(var);
            store.var(var)
        })
    });
    (vars, rest)
}

/// Replaces every leading `forall` by a new rigid variable.
pub fn open(store: &mut Store, ty: Ty, level: Level) -> (Vec<TyVar>, Ty) {
    open_some(store, ty, level, usize::MAX)
}

/// Replaces the leading `forall`s, up to the first visible one, by new rigid variables.
pub fn open_invisible(store: &mut Store, ty: Ty, level: Level) -> (Vec<TyVar>, Ty) {
    open_some(store, ty, level, invisible_count(store, ty))
}

/// Opens all the invisible `forall`s and contexts that a type starts with. Returns the new rigid variables,
/// the predicates and the rest.
pub fn open_sigma(store: &mut Store, mut ty: Ty, level: Level) -> (Vec<TyVar>, Vec<Ty>, Ty) {
    let mut vars = Vec::new();
    let mut context = Vec::new();
    while is_polymorphic(store, ty) {
        let (more, body) = open_invisible(store, ty, level);
        let (preds, rest) = split_context(store, body);
        vars.extend(more);
        context.extend(preds);
        ty = rest;
    }
    (vars, context, ty)
}

/// Replaces the first `args.len()` `forall`s of a type.
pub fn apply(store: &mut Store, ty: Ty, args: &[Ty]) -> Ty {
    let mut args = args.iter().copied();
    open_with(store, ty, |_, _, _, _| args.next()).1
}

/// The predicates that a type starts with, and the rest.
pub fn split_context(store: &Store, mut ty: Ty) -> (Vec<Ty>, Ty) {
    let mut context = Vec::new();
    while let Type::Qualified(pred, body) = store.get(ty) {
        context.push(pred);
        ty = body;
    }
    (context, ty)
}

/// At most `limit` parameters of a function type, and the rest.
pub fn split_parameters(store: &Store, mut ty: Ty, limit: usize) -> (Vec<Ty>, Ty) {
    let mut parameters = Vec::new();
    while parameters.len() < limit
        && let Some((parameter, result)) = store.as_function(ty)
    {
        parameters.push(parameter);
        ty = result;
    }
    (parameters, ty)
}

/// The multiplicities of at most `limit` arrows of a function type.
pub fn multiplicities(store: &Store, ty: Ty, limit: usize) -> Vec<Ty> {
    std::iter::successors(store.as_fun(ty), |it| store.as_fun(it.result))
        .take(limit)
        .map(|it| it.multiplicity)
        .collect()
}

/// A kind without the equalities that it requires of its arguments.
pub fn without_equalities(store: &mut Store, kind: Ty) -> Ty {
    match store.get(kind) {
        _ if !has_polytype(store, kind) => kind,
        Type::Qualified(pred, body) if store.as_equality(pred).is_some() => {
            without_equalities(store, body)
        }
        Type::Forall(..) => store.rebuild(kind, |store, part, depth| {
            if depth == 0 { part } else { tyfam_types::deep(|| without_equalities(store, part)) }
        }),
        Type::App(arrow, result) if store.as_function(kind).is_some() => {
            let result = tyfam_types::deep(|| without_equalities(store, result));
            store.app(arrow, result)
        }
        _ => kind,
    }
}

/// The unsolved unification variable that a type is.
pub fn as_meta(store: &Store, ty: Ty) -> Option<Meta> {
    match store.view(ty) {
        Type::Meta(meta) => Some(meta),
        _ => None,
    }
}

/// The rigid variable that a type is.
pub fn as_var(store: &Store, ty: Ty) -> Option<TyVar> {
    match store.view(ty) {
        Type::Var(var) => Some(var),
        _ => None,
    }
}

/// The unsolved unification variables of some types, each after those of its kind.
pub fn metas(store: &Store, roots: &[Ty]) -> Vec<Meta> {
    store.free_variables(roots).into_iter().filter_map(|ty| as_meta(store, ty)).collect()
}

/// The rigid variables of some types, each after those of its kind.
pub fn rigid_vars(store: &Store, roots: &[Ty]) -> Vec<TyVar> {
    store.free_variables(roots).into_iter().filter_map(|ty| as_var(store, ty)).collect()
}

/// The first node, outermost and leftmost, for which `test` holds. Subtrees without any of
/// `flags` are skipped; with no flags, none is.
pub fn find(
    store: &Store,
    roots: &[Ty],
    flags: Option<Flags>,
    mut test: impl FnMut(Ty) -> bool,
) -> Option<Ty> {
    let mut found = None;
    store.walk(roots, |ty| {
        let is_relevant = flags.is_none_or(|flags| store.flags(ty).intersects(flags | Flags::META));
        if found.is_none() && is_relevant && test(ty) {
            found = Some(ty);
        }
        found.is_none() && is_relevant
    });
    found
}

/// `instance forall vars. context => class args` as the store has it, with no pragma for overlap.
pub fn instance(
    store: &mut Store,
    (class, unit): (Class, Unit),
    vars: &[TyVar],
    context: &[Ty],
    args: &[Ty],
) -> InstanceDecl {
    let [head, context]: [Vec<Ty>; 2] = [args, context]
        .map(|types| types.iter().map(|&it| store.abstract_over(vars, it)).collect());
    let binders = store.telescope(vars);
    let head = store.ty_list(&head);
    InstanceDecl { unit, class, binders, context, head, overlap: Overlap::None }
}

/// The first family call in some types.
pub fn find_call(store: &Store, roots: &[Ty]) -> Option<Ty> {
    find(store, roots, Some(Flags::CALL), |ty| matches!(store.get(ty), Type::Call(..)))
}

/// The variables that knowing these types fixes: those outside family calls, or in arguments that
/// an injective family's result determines, and those of their kinds.
pub fn determined(store: &Store, roots: &[Ty], by_injectivity: bool) -> FxHashSet<Ty> {
    let mut found = FxHashSet::default();
    let mut seen = FxHashSet::default();
    let mut stack = roots.to_vec();
    while let Some(ty) = stack.pop() {
        let ty = store.resolve(ty);
        if !store.flags(ty).intersects(Flags::VAR | Flags::META) || !seen.insert(ty) {
            continue;
        }
        match store.get(ty) {
            Type::Var(var) => {
                if found.insert(ty) {
                    stack.push(store[var].kind);
                }
            }
            Type::Meta(meta) => {
                if found.insert(ty) {
                    stack.push(store[meta].kind);
                }
            }
            Type::Call(family, args) => {
                let args = store[args].iter().zip(&store[family].injective);
                stack.extend(args.filter(|&(_, &is)| is && by_injectivity).map(|(&arg, _)| arg));
            }
            _ => stack.extend(store.children(ty)),
        }
    }
    found
}

/// The values of `vars` that turn `pattern` into `target`. Both are zonked.
pub fn match_type(
    store: &Store,
    vars: &[TyVar],
    pattern: Ty,
    target: Ty,
) -> Option<FxHashMap<TyVar, Ty>> {
    let mut values = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let mut stack = vec![(pattern, target)];
    while let Some((pattern, target)) = stack.pop() {
        match (store.get(pattern), store.get(target)) {
            _ if !seen.insert((pattern, target)) => {}
            (Type::Var(var), _) if vars.contains(&var) => {
                if *values.entry(var).or_insert(target) != target || store.loose(target) > 0 {
                    return None;
                }
            }
            (Type::App(..), _) | (_, Type::App(..)) => {
                stack.extend(store.as_apps(pattern, target)?)
            }
            (Type::Forall(..), Type::Forall(..)) | (Type::Qualified(..), Type::Qualified(..)) => {
                stack.extend(store.children(pattern).into_iter().zip(store.children(target)));
            }
            (Type::Call(f, _), Type::Call(g, _)) if f == g => {
                stack.extend(store.children(pattern).into_iter().zip(store.children(target)));
            }
            _ if pattern == target => {}
            _ => return None,
        }
    }
    Some(values)
}

/// Replaces each of `vars` by the type at the same position.
pub fn replace(store: &mut Store, ty: Ty, vars: &[TyVar], values: &[Ty]) -> Ty {
    store.substitute(ty, |var| vars.iter().position(|&other| other == var).map(|i| values[i]))
}

/// `argument -> result`, at the representations that their kinds show, or else lifted.
pub fn function(store: &mut Store, argument: Ty, result: Ty) -> Ty {
    store
        .function_between(Store::MANY, argument, result)
        .unwrap_or_else(|| store.function(argument, result))
}

/// [`function`], curried.
pub fn functions(store: &mut Store, arguments: &[Ty], result: Ty) -> Ty {
    arguments.iter().rev().fold(result, |result, &argument| function(store, argument, result))
}

/// A new variable for each of a kind's first `limit` arguments, and the kind that is left.
pub fn open_parameters(
    store: &mut Store,
    mut kind: Ty,
    level: Level,
    limit: usize,
) -> (Vec<(Visibility, TyVar)>, Ty) {
    let mut parameters = Vec::new();
    loop {
        kind = store.zonk(kind);
        let (visibility, var, rest) = match (store.get(kind), store.as_function(kind)) {
            _ if parameters.len() == limit => return (parameters, kind),
            (Type::Forall(visibility, ..), _) => {
                let (vars, rest) = open_some(store, kind, level, 1);
                (visibility, vars[0], rest)
            }
            (_, Some((parameter, rest))) => {
                let name = store.symbol("a");
                (Visibility::Required, store.fresh_var(name, parameter, level), rest)
            }
            _ => return (parameters, kind),
        };
        parameters.push((visibility, var));
        kind = rest;
    }
}

/// Rigid variables as types.
pub fn vars(store: &mut Store, vars: &[TyVar]) -> Vec<Ty> {
    vars.iter().map(|&var| store.var(var)).collect()
}

/// How a term's type binds an argument of a declaration.
pub fn in_terms(visibility: Visibility) -> Visibility {
    if visibility == Visibility::Required { Visibility::Specified } else { visibility }
}

/// How many of a constructor's first `count` arguments are written.
pub fn visible_count(store: &Store, tycon: TyCon, count: usize) -> usize {
    store.hidden_arguments(store[tycon].kind, count).into_iter().filter(|hidden| !hidden).count()
}
