//! Which givens the solver's proofs rest on.

use rustc_hash::FxHashSet;

use crate::{Co, Coercion, Ev, EvVar, Evidence, Store};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Proof {
    Evidence(Ev),
    Coercion(Co),
}

impl Store {
    /// The variables that the proofs in the filled holes mention.
    #[doc(hidden)]
    pub fn variables_in_holes(&self) -> Vec<EvVar> {
        let mut variables = Vec::new();
        let mut seen = FxHashSet::default();
        let mut stack =
            Vec::from_iter(self.ev_holes.iter().flatten().map(|&ev| Proof::Evidence(ev)));
        stack.extend(self.co_holes.iter().flatten().map(|&co| Proof::Coercion(co)));
        while let Some(proof) = stack.pop() {
            match proof {
                Proof::Coercion(co) if co.is_refl() => {}
                _ if !seen.insert(proof) => {}
                Proof::Coercion(co) => self.push_coercion_parts(co, &mut stack),
                Proof::Evidence(ev) => match self.evidence(ev) {
                    Evidence::Var(var) => variables.push(var),
                    evidence => self.push_evidence_parts(evidence, &mut stack),
                },
            }
        }
        variables
    }

    fn push_evidence_parts(&self, evidence: Evidence, stack: &mut Vec<Proof>) {
        match evidence {
            Evidence::Instance(_, _, parts) | Evidence::Builtin(_, parts) => {
                stack.extend(self[parts].iter().copied().map(Proof::Evidence))
            }
            Evidence::Cast(inner, co) => {
                stack.extend([Proof::Evidence(inner), Proof::Coercion(co)])
            }
            Evidence::Super(inner, _)
            | Evidence::TyLam(_, _, inner)
            | Evidence::Lam(_, inner)
            | Evidence::TyApp(inner, _)
            | Evidence::Fix(_, inner) => stack.push(Proof::Evidence(inner)),
            Evidence::App(function, argument) => {
                stack.extend([function, argument].map(Proof::Evidence))
            }
            Evidence::Equality(_, co) => stack.push(Proof::Coercion(co)),
            Evidence::Var(_) | Evidence::Hole(_) | Evidence::Fail(_) => {}
        }
    }

    fn push_coercion_parts(&self, co: Co, stack: &mut Vec<Proof>) {
        use Coercion::*;
        match self.coercion(co) {
            Sym(inner) | Left(inner) | Right(inner) | Kind(inner) | Eta(_, inner) => {
                stack.push(Proof::Coercion(inner))
            }
            Trans(one, other)
            | App(one, other)
            | Qualified(one, other)
            | Forall(_, _, one, other) => stack.extend([one, other].map(Proof::Coercion)),
            Call(_, parts) => stack.extend(self[parts].iter().copied().map(Proof::Coercion)),
            Evidence(ev) | Kinds(ev) => stack.push(Proof::Evidence(ev)),
            Refl(_) | Axiom(..) | Builtin(..) | Newtype(..) | Phantom(..) | Hole(_) => {}
        }
    }
}
