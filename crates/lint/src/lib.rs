//! The trusted checker of System FC.
//!
//! It shares no code with the solver, and believes only the declarations of other modules. It
//! recomputes the two sides of every coercion, the predicate of all evidence, the kind of every
//! type and the type of every term, each shared node once.
//!
//! Types are equal when they are the same but for `forall a` against `forall {a}`. Kinds are equal
//! up to the axioms and the equalities in scope, without evidence.
//!
//! ```
//! use tyfam_core::{Binding, Constant, Program, Term, VarDecl};
//! use tyfam_types::Store;
//!
//! let (mut store, mut program) = (Store::new(), Program::default());
//! let var = program.vars.alloc(VarDecl { name: store.symbol("x"), ty: Store::INTEGER });
//! let term = program.terms.alloc(Term::Constant(Constant::Char('x')));
//! program.bindings.push(Binding { var, term });
//! let error = tyfam_lint::lint(&mut store, &program, &[]).unwrap_err();
//! assert_eq!(error.to_string(), "in `x`: expected `Integer`, but found `Char`");
//! ```

mod apartness;
mod builtin_classes;
mod coercions;
mod conversion;
mod declarations;
mod error;
mod evidence;
mod kinds;
mod roles;
mod scope;
mod terms;
mod theory;

pub use error::{Culprit, LintError};
use tyfam_core::Program;
use tyfam_types::{Co, EvVar, Role, Store, Ty, TyVar, Unit};

use crate::kinds::Checker;

/// Checks a finished module, which may use the axioms and instances of the `visible` units.
pub fn lint(store: &mut Store, program: &Program, visible: &[Unit]) -> Result<(), LintError> {
    let mut checker = Checker::new(store, visible);
    for &declaration in &program.declarations {
        declarations::check(&mut checker, declaration)
            .map_err(|error| error.at(Culprit::Declaration(declaration)))?;
    }
    terms::check(&mut checker, program)?;
    checker.theory.check_consistency(checker.store)
}

/// Checks that each finished coercion proves its `(lhs, rhs)`, with only `vars` and `givens` in
/// scope. A variable comes after those that its kind mentions.
pub fn lint_coercions(
    store: &mut Store,
    visible: &[Unit],
    vars: &[TyVar],
    givens: &[EvVar],
    proofs: &[(Co, Ty, Ty)],
) -> Result<(), LintError> {
    let mut checker = Checker::new(store, visible);
    checker.under(vars, givens, |checker| {
        proofs.iter().try_for_each(|&(co, lhs, rhs)| {
            let proved = coercions::check(checker, co, Role::Nominal)?;
            checker.same(lhs, proved.lhs)?;
            checker.same(rhs, proved.rhs)
        })
    })?;
    checker.theory.check_consistency(checker.store)
}
