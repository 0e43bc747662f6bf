//! Equality of kinds, which carries no evidence: a small, slow normaliser.
//!
//! It runs only when two kinds differ as written. Every step is an axiom or a given, so
//! giving up early can refuse a good program but never accept a bad one.

use rustc_hash::FxHashMap;
use tyfam_types::{Args, Axiom, Flags, Level, Role, Store, Ty, Type, deep};

use crate::builtin_families::evaluate;
use crate::matching::{Matcher, erase};
use crate::shapes::kind_of;
use crate::theory::{Theory, clashes};

const FUEL: u32 = 1_000_000;
const DEEPEST: u32 = 100_000;
/// How many predicates are drawn from one given. Superclasses can be infinite.
const MOST_IMPLIED: usize = 1000;

/// Rewrite rules drawn from givens, and the normal forms under them.
#[derive(Debug, Default)]
pub(crate) struct Conversion {
    rules: FxHashMap<Ty, Ty>,
    normal: FxHashMap<Ty, Ty>,
    /// The last call that an equation matched but for the kinds, for messages.
    pub(crate) passed_over: Option<Ty>,
    spent: u32,
    depth: u32,
}

impl Conversion {
    pub(crate) fn assuming(
        store: &mut Store,
        theory: &mut Theory,
        predicates: &[Ty],
    ) -> Conversion {
        let mut this = Conversion::default();
        // The second round is for predicates that an equality of the first uncovers.
        for &predicate in predicates.iter().chain(predicates) {
            let mut implied = vec![predicate];
            for _ in 0..MOST_IMPLIED {
                let Some(predicate) = implied.pop() else { break };
                let predicate = this.reduce(store, theory, predicate);
                if let Some((Role::Nominal, lhs, rhs)) = store.as_equality(predicate) {
                    this.assume(store, theory, lhs, rhs);
                } else if let Some((class, args)) = store.as_class(predicate)
                    && args.len() == store[class].arity as usize
                {
                    let superclasses = store[class].superclasses.clone();
                    implied.extend(
                        superclasses
                            .into_iter()
                            .map(|superclass| store.instantiate(superclass, &args)),
                    );
                }
            }
        }
        this
    }

    fn assume(&mut self, store: &mut Store, theory: &mut Theory, lhs: Ty, rhs: Ty) {
        let mut pending = vec![(lhs, rhs)];
        while let Some((lhs, rhs)) = pending.pop()
            && self.spent < FUEL
        {
            self.spent += 1;
            let lhs = self.reduce(store, theory, lhs);
            let rhs = self.reduce(store, theory, rhs);
            if lhs == rhs {
                continue;
            }
            if let Some([functions, arguments]) = store.as_apps(lhs, rhs) {
                pending.extend([arguments, functions]);
                continue;
            }
            let is_rule = |&(from, to): &(Ty, Ty)| {
                matches!(store.get(from), Type::Var(_) | Type::Call(..))
                    && !store.contains(to, from)
            };
            let is_call = matches!(store.get(rhs), Type::Call(..));
            let ways = if is_call { [(rhs, lhs), (lhs, rhs)] } else { [(lhs, rhs), (rhs, lhs)] };
            let Some((from, to)) = ways.into_iter().find(is_rule) else { continue };
            let disturbed = self.rules.extract_if(|&a, b| {
                [a, *b].iter().any(|&side| {
                    store.flags(side).intersects(Flags::CALL) && store.contains(side, from)
                })
            });
            pending.extend(disturbed);
            self.rules.insert(from, to);
            self.normal.clear();
            pending.extend(self.kind(store, theory, from).zip(self.kind(store, theory, to)));
        }
    }

    /// A type's normal form, in which every `forall {a}` is `forall a`.
    pub(crate) fn normalise(&mut self, store: &mut Store, theory: &mut Theory, ty: Ty) -> Ty {
        self.spent = 0;
        self.reduce(store, theory, ty)
    }

    fn reduce(&mut self, store: &mut Store, theory: &mut Theory, ty: Ty) -> Ty {
        if store.flags(ty) == Flags::default() || self.spent >= FUEL || self.depth >= DEEPEST {
            return ty;
        }
        if let Some(&normal) = self.normal.get(&ty) {
            return normal;
        }
        self.spent += 1;
        self.depth += 1;
        let normal = deep(|| {
            if let Type::Forall(..) = store.get(ty) {
                return self.reduce_forall(store, theory, ty);
            }
            if let Some(next) = self.step(store, theory, ty) {
                return self.reduce(store, theory, next);
            }
            let inner = store.rebuild(ty, |store, child, _| self.reduce(store, theory, child));
            let next = if inner == ty { None } else { self.step(store, theory, inner) };
            next.map_or(inner, |next| self.reduce(store, theory, next))
        });
        self.depth -= 1;
        self.normal.insert(ty, normal);
        normal
    }

    fn reduce_forall(&mut self, store: &mut Store, theory: &mut Theory, ty: Ty) -> Ty {
        let (vars, body) = store.open_foralls(ty, Level::TOP);
        for &(_, var) in &vars {
            store[var].kind = self.reduce(store, theory, store[var].kind);
        }
        let body = self.reduce(store, theory, body);
        let (visibilities, vars): (Vec<_>, Vec<_>) = vars.into_iter().unzip();
        store.forall(&vars, |position| erase(visibilities[position]), body)
    }

    fn step(&mut self, store: &mut Store, theory: &mut Theory, ty: Ty) -> Option<Ty> {
        if let Some(&next) = self.rules.get(&ty) {
            return Some(next);
        }
        let Type::Call(family, _) = store.get(ty) else { return None };
        let args = store.children(ty);
        evaluate(store, family, &args).or_else(|| {
            let equations = theory.equations(store, family);
            let mut possible = equations.possible(store, &args);
            possible.find_map(|axiom| self.by_axiom(store, theory, axiom, &args))
        })
    }

    /// An equation applies only at arguments of its binders' kinds. Where a kind cannot be worked
    /// out, it does not apply.
    fn by_axiom(
        &mut self,
        store: &mut Store,
        theory: &mut Theory,
        axiom: Axiom,
        args: &[Ty],
    ) -> Option<Ty> {
        if clashes(store, axiom, args) {
            return None;
        }
        let count = store[axiom].binders.len();
        let binder = |store: &Store, it: usize| store[axiom].binders[it].1;
        let mut matcher = Matcher::new(count);
        let mut pairs = store[store[axiom].patterns].iter().zip(args);
        if !pairs.all(|(&pattern, &arg)| matcher.fits(store, pattern, arg)) {
            return None;
        }
        for position in (0..count).rev() {
            if let Some(value) = matcher.values[position]
                && matcher.values[..position].contains(&None)
            {
                let kind = self.kind(store, theory, value)?;
                matcher.learn_from_kind(store, position, binder(store, position), kind);
            }
        }
        let mut values = Args::new();
        for (position, value) in matcher.values.into_iter().enumerate() {
            let expected = store.instantiate(binder(store, position), &values);
            let value = value.unwrap_or_else(|| store.call(Store::ANY, &[expected]));
            if self.kind(store, theory, value)? != self.reduce(store, theory, expected) {
                self.passed_over = Some(store.call(store[axiom].family, args));
                return None;
            }
            values.push(value);
        }
        theory.permits(store, axiom, args).then(|| store.instantiate(store[axiom].rhs, &values))
    }

    /// The normal form of a type's kind.
    fn kind(&mut self, store: &mut Store, theory: &mut Theory, ty: Ty) -> Option<Ty> {
        let kind = kind_of(store, ty, &mut |store, kind| self.reduce(store, theory, kind))?;
        Some(self.reduce(store, theory, kind))
    }
}
