//! The types of a module's values, as signatures that can be pasted into it.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_context::{Global, imported};
use tyfam_hir::{DefId, DefSort, Variable};
use tyfam_import::{TypeEntity, shapes};
use tyfam_kinds::signature;
use tyfam_kinds::signature::Unsolved;
use tyfam_terms::{TermCx, build};
use tyfam_types::{Flags, Store, Ty, Type, Visibility};
use tyfam_wording::Show;

use crate::queries::LONGEST_ANSWER;

/// A signature for each top-level value, in source order.
pub(crate) fn all(cx: &mut TermCx<'_>) -> Vec<String> {
    let values = cx.stage.variables.iter().filter_map(|(name, &var)| match *name {
        Variable::Global(def) if cx.defs[def].sort == DefSort::Value => {
            Some((cx.defs[def].span, def, var))
        }
        _ => None,
    });
    let mut values: Vec<_> = values.collect();
    values.sort_unstable_by_key(|&(span, def, _)| (span, def));
    let complete = cx.module.values.signatures.iter().filter(|(_, signature)| !signature.partial);
    let complete: FxHashMap<Variable, _> = complete.map(|(name, it)| (*name, it)).collect();
    let signed: FxHashSet<Variable> =
        cx.module.values.signatures.iter().map(|&(variable, _)| variable).collect();
    let is_sound = cx.log.failures() == 0;
    // Equal types share the names of their binders, so each signature is read again on its own. That
    // forgets the names in inferred types, which therefore go first.
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by_key(|&at| complete.contains_key(&Variable::Global(values[at].1)));
    let mut lines = vec![String::new(); values.len()];
    for at in order {
        let (_, def, var) = values[at];
        let name = Variable::Global(def);
        let ty = cx.store.zonk(build::type_of(cx, var));
        let mut binders = cx.stage.generalised.remove(&name).unwrap_or_default();
        if is_sound && let Some(written) = complete.get(&name) {
            cx.store.forget_binder_names();
            signature::open_scheme(cx, written, Unsolved::Defer);
            binders.clear();
        }
        let text = text(cx, ty, &binders, !signed.contains(&name));
        lines[at] = match cx.name(def) {
            word if word.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                format!("{word} :: {text}")
            }
            operator => format!("({operator}) :: {text}"),
        };
    }
    lines
}

/// The type or the kind of any entity.
pub(crate) fn of(cx: &mut TermCx<'_>, def: DefId) -> Option<String> {
    imported::entity(cx, def);
    let ty = match (cx.env.values.get(&Global::Value(def)), cx.env.types.get(&def)) {
        (Some(&ty), _) => ty,
        (_, Some(&(TypeEntity::Con(it) | TypeEntity::Synonym(it) | TypeEntity::Family(_, it)))) => {
            return Some(cx.show(cx.store[it].kind));
        }
        _ => cx.store[*cx.env.constructors.get(&def)?].ty,
    };
    let is_signed =
        cx.module.values.signatures.iter().any(|&(variable, _)| variable == Variable::Global(def));
    let ty = cx.store.zonk(ty);
    Some(text(cx, ty, &[], cx.is_own(def) && !is_signed))
}

/// A `forall` is left out when inference made it, and would make it again.
fn text(cx: &mut TermCx<'_>, ty: Ty, names: &[tyfam_types::Symbol], is_inferred: bool) -> String {
    let (binders, mut body) = cx.store.open_foralls(ty, cx.level);
    binders.iter().zip(names).for_each(|(binder, &name)| cx.store[binder.1].name = name);
    if is_inferred && !shapes::has_polytype(cx.store, shapes::split_context(cx.store, body).1) {
        let (context, rest) = shapes::split_context(cx.store, body);
        let rest = cx.solver.normalise(cx.store, rest).map_or(rest, |normal| normal.ty);
        body = cx.store.qualified(&context, rest);
    }
    let binders: Vec<(Visibility, Ty)> =
        binders.into_iter().map(|(it, var)| (it, cx.store.var(var))).collect();
    let implied = implied_kinds(cx.store, body);
    let kinds: Vec<Option<Ty>> = binders
        .iter()
        .map(|&(_, var)| if implied.contains(&var) { None } else { cx.store.kind_of(var) })
        .collect();
    let mut printer = cx.printer();
    // Written variables keep their names.
    for &(_, var) in binders.iter().filter(|&&(visibility, _)| visibility != Visibility::Inferred) {
        printer.print(var);
    }
    let body = printer.limit(LONGEST_ANSWER).show_binder_kinds(true).print(body);
    if binders
        .iter()
        .zip(&kinds)
        .all(|(binder, kind)| binder.0 == Visibility::Inferred && kind.is_none())
    {
        return body;
    }
    let binder = |(&(visibility, var), kind): (&(Visibility, Ty), Option<Ty>)| {
        let name = printer.print(var);
        match (
            visibility == Visibility::Inferred && !is_inferred,
            kind.map(|kind| printer.print(kind)),
        ) {
            (true, Some(kind)) => format!("{{{name} :: {kind}}}"),
            (true, None) => format!("{{{name}}}"),
            (false, Some(kind)) => format!("({name} :: {kind})"),
            (false, None) => name,
        }
    };
    format!(
        "forall {}. {body}",
        binders.iter().zip(kinds).map(binder).collect::<Vec<_>>().join(" ")
    )
}

/// The variables whose kinds follow from how a type uses them, once hidden arguments are left out.
fn implied_kinds(store: &Store, body: Ty) -> FxHashSet<Ty> {
    // Each entry is a type and whether its context fixes its kind.
    let mut stack = vec![(body, true)];
    let mut seen = FxHashSet::default();
    let mut implied = FxHashSet::default();
    let mut applied = Vec::new();
    for var in shapes::rigid_vars(store, &[body]) {
        implied.extend(
            store
                .free_variables(&[store[var].kind])
                .into_iter()
                .filter(|&it| is_plain_kind(store, it)),
        );
    }
    loop {
        while let Some((ty, is_fixed)) = stack.pop() {
            if !store.flags(ty).intersects(Flags::VAR) || !seen.insert((ty, is_fixed)) {
                continue;
            }
            let (head, args) = store.spine(ty);
            let (kind, args) = match store.get(head) {
                Type::Con(tycon) => (store[tycon].kind, args),
                Type::Call(family, own) => {
                    (store[family].kind, store[own].iter().copied().chain(args).collect())
                }
                Type::Var(_) => {
                    stack.extend(args.iter().map(|&arg| (arg, false)));
                    applied.push((head, args, is_fixed));
                    continue;
                }
                _ => {
                    stack.extend(store.children(head).into_iter().map(|part| (part, true)));
                    continue;
                }
            };
            stack.extend(
                args.into_iter()
                    .zip(closed_parameters(store, kind))
                    .filter_map(|(arg, it)| Some((arg, it?))),
            );
        }
        let count = applied.len();
        applied.retain(|(head, args, is_fixed)| {
            let is_known = |arg: &Ty| {
                implied.contains(arg)
                    || store
                        .as_con_app(*arg)
                        .is_some_and(|(it, _)| !shapes::has_polytype(store, store[it].kind))
            };
            if implied.contains(head) || *is_fixed && args.iter().all(is_known) {
                implied.insert(*head);
                stack.extend(args.iter().map(|&arg| (arg, true)));
                return false;
            }
            true
        });
        if applied.len() == count {
            return implied;
        }
    }
}

fn is_plain_kind(store: &Store, var: Ty) -> bool {
    shapes::as_var(store, var).is_some_and(|var| store[var].kind == Store::TYPE)
}

/// For each parameter of a kind, whether its own kind is closed, or nothing if it is hidden.
fn closed_parameters(store: &Store, mut kind: Ty) -> impl Iterator<Item = Option<bool>> {
    std::iter::from_fn(move || {
        let (parameter, rest) = match (store.get(kind), store.as_function(kind)) {
            (Type::Forall(Visibility::Required, parameter, rest), _)
            | (_, Some((parameter, rest))) => (Some(store.loose(parameter) == 0), rest),
            (Type::Forall(_, _, rest), _) => (None, rest),
            _ => (Some(false), kind),
        };
        kind = rest;
        Some(parameter)
    })
}
