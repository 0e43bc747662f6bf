//! The trusted checker of System FC.
//!
//! It shares only the store with the solver, and has its own code for every judgement. It recomputes
//! the two sides of every coercion, the predicate of all evidence, the kind of every type and the
//! type of every term, each shared node once. What it cannot check is an [`Assumption`].
//!
//! Types are equal when they are the same but for `forall a` against `forall {a}`. Kinds are equal
//! up to the axioms and the equalities in scope, without evidence.
//!
//! ```
//! use tyfam_core::{Binding, Constant, Program, Term, VarDecl};
//! use tyfam_types::Store;
//!
//! let mut store = Store::new();
//! let mut program = Program::default();
//! let var = program.vars.alloc(VarDecl { name: store.symbol("x"), ty: Store::INTEGER });
//! let term = program.terms.alloc(Term::Constant(Constant::Char('x')));
//! program.bindings.push(Binding { var, term });
//! let error = tyfam_lint::lint(&mut store, &program, &[]).unwrap_err();
//! assert_eq!(error.to_string(), "in `x`: expected `Integer`, but found `Char`");
//! ```

mod apartness;
mod assumptions;
mod builtin_classes;
mod builtin_families;
mod circularity;
mod coercions;
mod constructors;
mod conversion;
mod declarations;
mod error;
mod evidence;
mod index;
mod kinds;
mod matching;
mod roles;
mod scope;
mod shapes;
mod terms;
mod theory;

pub use assumptions::Assumption;
pub use error::{Culprit, LintError};
use rustc_hash::FxHashSet;
use tyfam_core::{Declaration, Program};
use tyfam_types::{Co, EvVar, Role, Store, Ty, TyVar, Unit};

use crate::kinds::Checker;

/// Checks a finished module, which may use the axioms and instances of the `visible` units. What
/// the store holds beyond the program's own declarations is taken to be well formed.
pub fn lint(store: &mut Store, program: &Program, visible: &[Unit]) -> Result<(), LintError> {
    check(&mut Checker::new(store, visible), program)
}

/// Like [`lint`], and lists what it had to take on trust. If there is nothing, and the program
/// declares all that it mentions, as a certificate does, then no cast that it can run is between
/// types that are apart.
pub fn assumptions(
    store: &mut Store,
    program: &Program,
    visible: &[Unit],
) -> Result<Vec<Assumption>, LintError> {
    let mut checker = Checker::new(store, visible);
    check(&mut checker, program)?;
    let defined = program.dictionaries.iter().map(|dictionary| dictionary.instance);
    let has_dictionary: FxHashSet<_> = defined.clone().collect();
    let undefined = program.declarations.iter().filter_map(|&declaration| match declaration {
        Declaration::Instance(it) if !has_dictionary.contains(&it) => {
            Some(Assumption::Instance(it))
        }
        _ => None,
    });
    let loopy =
        circularity::loopy_instances(checker.store, &mut checker.equalities, &program.dictionaries);
    let mut seen = FxHashSet::default();
    Ok(undefined
        .chain(program.externals.iter().copied().map(Assumption::External))
        .chain(checker.trusted)
        .chain(defined.filter(|it| loopy.contains(it)).map(Assumption::LoopySuperclass))
        .filter(|&assumption| seen.insert(assumption))
        .collect())
}

fn check(checker: &mut Checker<'_>, program: &Program) -> Result<(), LintError> {
    for &declaration in &program.declarations {
        checker.item = Some(Culprit::Declaration(declaration));
        declarations::check(checker, declaration)
            .map_err(|error| error.at(Culprit::Declaration(declaration)))?;
    }
    terms::check(checker, program)?;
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
