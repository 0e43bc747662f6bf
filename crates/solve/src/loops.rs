//! Superclasses that could be defined in terms of themselves.
//!
//! In `instance D [a] => C [a]`, where both classes have the superclass `S [a]`, taking `S [a]` out
//! of `D [a]` builds a loop if `D [a]` is in turn built from `C [a]`. That cannot happen when each
//! dictionary that is opened is smaller than the instance's head.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_types::{BuiltinClass, Store, Ty, Type};

/// How many predicates are drawn from the premises. Superclasses can be infinite.
const MOST_SUPERCLASSES: usize = 200;
/// A type with more nodes is not measured.
const LARGEST: usize = 10_000;

/// Whether `wanted` is a superclass of `premises`, but only of ones that are no smaller than `head`.
pub fn may_loop(store: &mut Store, premises: &[Ty], head: Ty, wanted: Ty) -> bool {
    if premises.contains(&wanted) || store.as_equality(wanted).is_some() {
        return false;
    }
    let mut pending: Vec<(Ty, bool)> = premises.iter().map(|&premise| (premise, false)).collect();
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(&(predicate, is_blocked)) = pending.get(next)
        && next < MOST_SUPERCLASSES
    {
        next += 1;
        let Some((class, args)) = store.as_class(predicate) else { continue };
        if args.len() != store[class].arity as usize || store[class].superclasses.is_empty() {
            continue;
        }
        let is_tuple = store[class].builtin == Some(BuiltinClass::Tuple);
        let is_blocked = is_blocked || !is_tuple && !is_smaller(store, predicate, head);
        for superclass in store[class].superclasses.clone() {
            let superclass = store.instantiate(superclass, &args);
            if seen.insert((superclass, is_blocked)) {
                pending.push((superclass, is_blocked));
            }
        }
    }
    seen.contains(&(wanted, true)) && !seen.contains(&(wanted, false))
}

/// Paterson's condition: fewer nodes, and no variable more often.
fn is_smaller(store: &Store, predicate: Ty, head: Ty) -> bool {
    let Some(own) = Size::of(store, predicate) else { return false };
    let Some(limit) = Size::of(store, head) else { return true };
    own.nodes < limit.nodes
        && own
            .variables
            .iter()
            .all(|(var, count)| limit.variables.get(var).is_some_and(|most| count <= most))
}

#[derive(Default)]
struct Size {
    nodes: usize,
    /// How often each variable occurs.
    variables: FxHashMap<Ty, usize>,
}

impl Size {
    /// That of a predicate's written arguments. A family call has none.
    fn of(store: &Store, predicate: Ty) -> Option<Size> {
        let mut pending = match store.as_con_app(predicate) {
            Some((tycon, args)) => {
                let hidden = store.hidden_arguments(store[tycon].kind, args.len());
                let written = args.into_iter().zip(hidden).filter(|&(_, is_hidden)| !is_hidden);
                written.map(|(arg, _)| arg).chain([store.spine(predicate).0]).collect()
            }
            None => vec![predicate],
        };
        let mut size = Size::default();
        while let Some(ty) = pending.pop() {
            let (head, args) = store.spine(ty);
            size.nodes += 1;
            match store.get(head) {
                Type::Call(..) => return None,
                _ if size.nodes > LARGEST => return None,
                Type::Var(_) | Type::Meta(_) => *size.variables.entry(head).or_default() += 1,
                _ => pending.extend(store.children(head)),
            }
            pending.extend(args);
        }
        Some(size)
    }
}
