//! Finishing a program once solving has ended.

use tyfam_types::{Finisher, Store};

use crate::{Constant, Methods, Program, Term};

impl Program {
    /// Replaces every unification variable and hole by its solution. An unsolved variable becomes
    /// `Any`. Declarations in the store are left alone: they are closed when they are made.
    pub fn zonk(&mut self, store: &mut Store) {
        let mut finish = Finisher::default();
        for (_, var) in self.vars.iter_mut() {
            var.ty = finish.ty(store, var.ty);
        }
        for (_, term) in self.terms.iter_mut() {
            #[deny(clippy::wildcard_enum_match_arm)]
            match term {
                Term::TyApp(_, args) => *args = finish.types(store, *args),
                Term::EvApp(_, ev) => *ev = finish.ev(store, *ev),
                Term::TyLam(vars, _) => vars.iter().for_each(|&var| finish.ty_var(store, var)),
                Term::RequiredLam(var, _) => finish.ty_var(store, *var),
                Term::EvLam(var, _) | Term::LetEvidence(var, ..) => finish.ev_var(store, *var),
                Term::Case(case) => {
                    case.universals = finish.types(store, case.universals);
                    case.existentials.iter().for_each(|&var| finish.ty_var(store, var));
                    case.givens.iter().for_each(|&var| finish.ev_var(store, var));
                }
                Term::Fail(ty)
                | Term::LamAt(ty, ..)
                | Term::Constant(Constant::Primitive(_, ty)) => *ty = finish.ty(store, *ty),
                Term::Cast(_, co) => *co = finish.co(store, *co),
                Term::Var(_)
                | Term::Con(_)
                | Term::Method(..)
                | Term::Constant(_)
                | Term::App(..)
                | Term::Lam(..)
                | Term::Let(..)
                | Term::Try(_)
                | Term::Select(..)
                | Term::Replace(..) => {}
            }
            if let Term::LamAt(Store::ARROW, var, body) = *term {
                *term = Term::Lam(var, body);
            }
        }
        for dictionary in &mut self.dictionaries {
            dictionary.ty_vars.iter().for_each(|&var| finish.ty_var(store, var));
            dictionary.givens.iter().for_each(|&var| finish.ev_var(store, var));
            let fields = match &mut dictionary.methods {
                Methods::Stock(fields) => &mut fields[..],
                Methods::Terms(_) => &mut [],
            };
            for ev in dictionary.superclasses.iter_mut().chain(fields) {
                *ev = finish.ev(store, *ev);
            }
        }
    }
}
