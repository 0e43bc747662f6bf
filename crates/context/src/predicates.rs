//! What predicates say: their superclasses, which variables determine which, and custom errors.

use rustc_hash::FxHashSet;
use tyfam_import::shapes;
use tyfam_types::{BuiltinFamily, FamilySort, Flags, Store, Ty, Type};

/// Bounds the expansion of classes that are their own superclasses.
const MOST_SUPERCLASSES: usize = 200;

/// Some predicates, followed by all their superclasses.
pub fn with_superclasses(store: &mut Store, preds: &[Ty]) -> Vec<Ty> {
    let mut all = preds.to_vec();
    let mut next = 0;
    // A scan is quicker than a table for the usual few.
    let mut many: Option<FxHashSet<Ty>> = (all.len() > 32).then(|| all.iter().copied().collect());
    while all.len() < preds.len() + MOST_SUPERCLASSES
        && let Some(&pred) = all.get(next)
    {
        next += 1;
        let Some((class, args)) = store.as_class(pred) else { continue };
        // The superclass of `Unsatisfiable` is only a device of core.
        if args.len() == store[class].arity as usize && store.unsatisfiable() != Some(class) {
            for superclass in store[class].superclasses.clone() {
                let superclass = store.instantiate(superclass, &args);
                if many
                    .as_mut()
                    .map_or_else(|| !all.contains(&superclass), |it| it.insert(superclass))
                {
                    all.push(superclass);
                }
            }
        }
    }
    all
}

/// Adds to `fixed` the variables that it determines through equalities and functional dependencies.
pub fn close_over_dependencies(store: &mut Store, preds: &[Ty], fixed: &mut FxHashSet<Ty>) {
    let mut rules: Vec<(Vec<Ty>, Vec<Ty>)> = Vec::new();
    for pred in with_superclasses(store, preds) {
        let Some((class, args)) = store.as_class(pred) else { continue };
        if is_implicit_parameter(store, pred) {
            continue;
        }
        if let ([.., a, b], Store::EQUAL | Store::HETEROGENEOUS) = (&args[..], store.spine(pred).0)
        {
            rules.extend([(vec![*a], vec![*b]), (vec![*b], vec![*a])]);
        }
        let pick = |at: &[u32]| at.iter().filter_map(|&i| args.get(i as usize).copied()).collect();
        rules.extend(
            store[class].fundeps.iter().map(|fundep| (pick(&fundep.from), pick(&fundep.to))),
        );
    }
    loop {
        let count = rules.len();
        rules.retain(|(from, to)| {
            let fires = store.free_variables(from).iter().all(|var| fixed.contains(var));
            if fires {
                fixed.extend(shapes::determined(store, to, true));
            }
            !fires
        });
        if rules.len() == count {
            return;
        }
    }
}

/// The message, if a type is a call of `TypeError`.
pub fn message_of(store: &Store, ty: Ty) -> Option<Ty> {
    match store.get(store.spine(ty).0) {
        Type::Call(family, args)
            if store[family].sort == FamilySort::Builtin(BuiltinFamily::TypeError) =>
        {
            store[args].last().copied()
        }
        _ => None,
    }
}

/// The message of a `TypeError` anywhere in a type.
pub fn custom_error(store: &Store, ty: Ty) -> Option<Ty> {
    message_of(
        store,
        shapes::find(store, &[ty], Some(Flags::CALL), |ty| message_of(store, ty).is_some())?,
    )
}

/// Whether a predicate has a `TypeError` that no family above it could discard.
pub fn is_doomed(store: &Store, pred: Ty) -> bool {
    let mut found = false;
    store.walk(&[pred], |ty| {
        found |= is_custom_error(store, ty);
        !matches!(store.get(ty), Type::Call(..))
    });
    found
}

/// Whether a type is a call of `TypeError`.
pub fn is_custom_error(store: &Store, ty: Ty) -> bool {
    message_of(store, ty).is_some()
}

/// `kept`, then those of `others` that are neither repeated nor a superclass of another.
pub fn minimal(store: &mut Store, kept: &[Ty], others: &[Ty]) -> Vec<Ty> {
    let mut all: Vec<Ty> = kept.iter().map(|&pred| store.zonk(pred)).collect();
    let mut seen: FxHashSet<Ty> = all.iter().copied().collect();
    all.extend(others.iter().map(|&pred| store.zonk(pred)).filter(|&pred| seen.insert(pred)));
    let mut implied = FxHashSet::default();
    for &pred in &all {
        if !implied.contains(&pred) {
            implied.extend(with_superclasses(store, &[pred]).into_iter().skip(1));
        }
    }
    let mut position = 0..;
    all.retain(|pred| position.next().is_some_and(|i| i < kept.len()) || !implied.contains(pred));
    all
}

/// Whether a predicate is an implicit parameter.
pub fn is_implicit_parameter(store: &Store, pred: Ty) -> bool {
    store.as_class(pred).is_some_and(|(class, _)| {
        store[class].builtin == Some(tyfam_types::BuiltinClass::ImplicitParameter)
    })
}

/// The arguments of a class constraint, other than those that a functional dependency determines from
/// arguments that are known. Any other predicate is its own one argument.
pub fn independent_arguments(store: &Store, pred: Ty) -> Vec<Ty> {
    let Some((class, args)) = store.as_class(pred) else { return vec![pred] };
    let is_known = |&at: &u32| {
        args.get(at as usize).is_some_and(|&arg| shapes::metas(store, &[arg]).is_empty())
    };
    let fired = store[class].fundeps.iter().filter(|it| it.from.iter().all(is_known));
    let determined: Vec<u32> = fired.flat_map(|it| &it.to).copied().collect();
    (0..).zip(&args).filter(|(at, _)| !determined.contains(at)).map(|(_, &arg)| arg).collect()
}
