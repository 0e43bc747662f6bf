//! Why a call does not reduce.

use rustc_hash::FxHashSet;
use tyfam_types::{Args, Axiom, Family, FamilySort, Flags, Store, Ty, Type};

use crate::arguments::Arguments;
use crate::matching::Fit;
use crate::{Rewriter, are_apart};

/// The innermost call that holds a type up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stuck {
    /// The call, in normal form.
    pub call: Ty,
    /// Why it does not reduce.
    pub cause: Cause,
}

/// Why a call does not reduce.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Cause {
    /// No equation could match.
    NoEquation {
        /// A few of the family's equations, those that fit the most arguments first.
        nearest: Vec<Axiom>,
    },
    /// An equation might match, depending on this variable.
    Variable(Ty),
    /// An equation matches, but an earlier one might too.
    NotApart {
        /// The one that might.
        earlier: Axiom,
        /// The one that does.
        matching: Axiom,
    },
    /// An equation fits the visible arguments, but not the hidden kinds.
    HiddenKind {
        /// The equation.
        axiom: Axiom,
    },
    /// A built-in family's result would have more than [`Store::LARGEST_LITERAL`] bits, or bytes of
    /// text.
    TooLarge,
}

impl Rewriter {
    /// Explains the first call that is left in a type's normal form.
    pub fn why_stuck(&mut self, store: &mut Store, ty: Ty) -> Option<Stuck> {
        let normal = self.normalise(store, ty).ty;
        let mut call = first(store, &[normal], |node| matches!(node, Type::Call(..)))?;
        loop {
            let Type::Call(family, _) = store.get(call) else { return None };
            let cause = self.cause(store, family, &store.children(call));
            match cause {
                Cause::Variable(inner) if matches!(store.get(inner), Type::Call(..)) => {
                    call = inner
                }
                _ => return Some(Stuck { call, cause }),
            }
        }
    }

    /// A [`Cause::Variable`] may name an inner call here.
    fn cause(&mut self, store: &mut Store, family: Family, args: &[Ty]) -> Cause {
        let is_open = |node| matches!(node, Type::Var(_) | Type::Meta(_) | Type::Call(..));
        if let FamilySort::Builtin(_) = store[family].sort
            && let Some(&arg) = args.iter().find(|&&arg| is_open(store.get(arg)))
        {
            return Cause::Variable(arg);
        }
        if store.is_too_large(family, args) {
            return Cause::TooLarge;
        }
        self.fetch_axioms(store, family, &[], crate::Demand::Unifying);
        let equations = self.axioms.of_family(store, family);
        let mut possible = Vec::new();
        for &axiom in &equations {
            let mut arguments = Arguments::new(args);
            match self.match_axiom(store, axiom, &mut arguments, Fit::Apart) {
                Ok(_) => {
                    if let Some(earlier) =
                        self.blocking_equation(store, axiom, &possible, &arguments)
                    {
                        return Cause::NotApart { earlier, matching: axiom };
                    }
                }
                Err(Fit::Apart) => {}
                Err(_) => {
                    if self.axioms.may_match(store, axiom, args) {
                        possible.push(axiom);
                    }
                }
            }
        }
        if let Some(&axiom) = possible.first() {
            let patterns = Args::from_slice(&store[store[axiom].patterns]);
            if let Some(blocker) =
                blocker(store, &patterns, args).or_else(|| first(store, args, is_open))
            {
                return Cause::Variable(blocker);
            }
        }
        let hidden = store.hidden_arguments(store[family].kind, args.len());
        let mut ranked = Vec::new();
        for axiom in equations {
            let patterns = self.axioms.open(store, axiom).patterns;
            let apart: Vec<usize> = (0..args.len().min(patterns.len()))
                .filter(|&i| {
                    !matches!(store.get(patterns[i]), Type::Var(_))
                        && are_apart(store, &[patterns[i]], &[args[i]])
                })
                .collect();
            if !apart.is_empty() && apart.iter().all(|&i| hidden[i]) {
                return Cause::HiddenKind { axiom };
            }
            let heads =
                apart.iter().filter(|&&i| store.spine(patterns[i]).0 != store.spine(args[i]).0);
            ranked.push((apart.len(), heads.count(), axiom));
        }
        ranked.sort_unstable();
        Cause::NoEquation { nearest: ranked.iter().take(3).map(|&(.., axiom)| axiom).collect() }
    }
}

/// The first variable or call that stands where a pattern has a constructor.
fn blocker(store: &Store, patterns: &[Ty], args: &[Ty]) -> Option<Ty> {
    let mut stack: Vec<(Ty, Ty)> =
        patterns.iter().copied().zip(args.iter().copied()).rev().collect();
    let mut seen = FxHashSet::default();
    while let Some((pattern, ty)) = stack.pop() {
        match (store.get(pattern), store.get(ty)) {
            _ if !seen.insert((pattern, ty)) => {}
            (Type::Bound(_), _) => {}
            (_, Type::Var(_) | Type::Meta(_) | Type::Call(..)) => return Some(ty),
            _ => stack.extend(store.as_apps(pattern, ty).into_iter().flatten().rev()),
        }
    }
    None
}

/// The outermost, leftmost part that `wanted` accepts and that is not under a binder of its own.
fn first(store: &Store, roots: &[Ty], wanted: impl Fn(Type) -> bool) -> Option<Ty> {
    let mut found = None;
    store.walk(roots, |ty| {
        found = found.or((wanted(store.get(ty)) && store.loose(ty) == 0).then_some(ty));
        found.is_none() && store.flags(ty) != Flags::default()
    });
    found
}
