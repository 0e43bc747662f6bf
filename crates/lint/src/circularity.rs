//! Evidence that rests on itself: through `fix`, or through the superclasses of dictionaries.
//!
//! A dictionary may *hold* itself, as that of a recursive type does. Trouble starts where evidence
//! is *opened*, to take a superclass or an equality out of it.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_core::Dictionary;
use tyfam_types::{Co, Coercion, Ev, EvVar, Evidence, Instance, Store};

use crate::assumptions::Equalities;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// With whether it is opened.
    Evidence(Ev, bool),
    Coercion(Co),
}

/// Shows `visit` all the evidence within `root`, and whether it is part of something opened.
#[deny(clippy::wildcard_enum_match_arm)]
fn walk(store: &Store, root: Ev, mut visit: impl FnMut(Evidence, bool)) {
    use {Coercion as C, Evidence as E};
    let mut stack = vec![Part::Evidence(root, false)];
    let mut seen = FxHashSet::default();
    let opened = |ev| Part::Evidence(ev, true);
    while let Some(part) = stack.pop() {
        match part {
            _ if !seen.insert(part) => {}
            Part::Evidence(ev, is_opened) => {
                let held = |ev| Part::Evidence(ev, is_opened);
                visit(store.evidence(ev), is_opened);
                match store.evidence(ev) {
                    E::Instance(_, _, parts) | E::Builtin(_, parts) => {
                        stack.extend(store[parts].iter().copied().map(held))
                    }
                    E::Super(of, _) => stack.push(opened(of)),
                    E::Equality(_, co) => stack.push(Part::Coercion(co)),
                    E::Cast(of, co) => stack.extend([held(of), Part::Coercion(co)]),
                    E::TyLam(.., of) | E::Lam(_, of) | E::Fix(_, of) | E::TyApp(of, _) => {
                        stack.push(held(of))
                    }
                    E::App(of, argument) if is_given(store, of) => {
                        stack.extend([held(of), held(argument)])
                    }
                    E::App(of, argument) => stack.extend([held(of), opened(argument)]),
                    E::Var(_) | E::Hole(_) | _ => {}
                }
            }
            Part::Coercion(co) => match store.coercion(co) {
                C::Evidence(ev) | C::Kinds(ev) => stack.push(opened(ev)),
                C::Sym(a) | C::Left(a) | C::Right(a) | C::Kind(a) | C::Eta(_, a) => {
                    stack.push(Part::Coercion(a))
                }
                C::Trans(a, b) | C::App(a, b) | C::Qualified(a, b) | C::Forall(.., a, b) => {
                    stack.extend([a, b].map(Part::Coercion))
                }
                C::Call(_, parts) => stack.extend(store[parts].iter().copied().map(Part::Coercion)),
                C::Refl(_)
                | C::Axiom(..)
                | C::Builtin(..)
                | C::Newtype(..)
                | C::Phantom(..)
                | C::Hole(_)
                | _ => {}
            },
        }
    }
}

/// Whether a function only passes its arguments on to a quantified given.
fn is_given(store: &Store, mut function: Ev) -> bool {
    let mut parameters = Vec::new();
    loop {
        function = match store.evidence(function) {
            Evidence::Var(var) => return !parameters.contains(&var),
            Evidence::Lam(var, body) => {
                parameters.push(var);
                body
            }
            Evidence::TyLam(.., of)
            | Evidence::TyApp(of, _)
            | Evidence::App(of, _)
            | Evidence::Cast(of, _)
            | Evidence::Super(of, _) => of,
            _ => return false,
        }
    }
}

/// Whether `body` opens `var`, or something that holds it.
pub(crate) fn opens(store: &Store, body: Ev, var: EvVar) -> bool {
    let mut found = false;
    walk(store, body, |ev, is_opened| found |= is_opened && ev == Evidence::Var(var));
    found
}

/// The instances whose superclasses may depend on themselves. One depends on an instance that it
/// opens, and on any that could yield an equality, since another dictionary may open that.
pub(crate) fn loopy_instances(
    store: &Store,
    equalities: &mut Equalities,
    dictionaries: &[Dictionary],
) -> FxHashSet<Instance> {
    let mut edges = Vec::new();
    for dictionary in dictionaries {
        for &superclass in &dictionary.superclasses {
            walk(store, superclass, |ev, is_opened| {
                if let Evidence::Instance(other, ..) = ev
                    && (is_opened || equalities.may_follow_from_class(store, store[other].class))
                {
                    edges.push((dictionary.instance, other));
                }
            });
        }
    }
    let forward = reach_cycles(edges.iter().copied());
    let backward = reach_cycles(edges.iter().map(|&(from, to)| (to, from)));
    &forward & &backward
}

/// The nodes from which a cycle can be reached: what is left once dead ends are pruned.
fn reach_cycles(edges: impl Iterator<Item = (Instance, Instance)>) -> FxHashSet<Instance> {
    let mut exits = FxHashMap::<Instance, usize>::default();
    let mut sources = FxHashMap::<Instance, Vec<Instance>>::default();
    for (from, to) in edges {
        *exits.entry(from).or_default() += 1;
        sources.entry(to).or_default().push(from);
    }
    let mut dead: Vec<Instance> =
        sources.keys().copied().filter(|it| !exits.contains_key(it)).collect();
    while let Some(node) = dead.pop() {
        exits.remove(&node);
        for source in sources.remove(&node).unwrap_or_default() {
            let count = exits.entry(source).or_insert(1);
            *count -= 1;
            if *count == 0 {
                dead.push(source);
            }
        }
    }
    exits.into_keys().collect()
}
