//! The interface for a compiler with its own syntax tree.

use tyfam_solve::{Conflict, Given, Origin, Solver};
use tyfam_types::{Axiom, AxiomDecl, EvVar, Level, Printer, Store, Ty, TyVar, Unit};

use crate::signature::{Signature, Sort};
use crate::{Answer, Error, Head, Options, Proof, Type, View, decide, dump, lint};

const UNIT: Unit = Unit(0);
/// A store keeps every axiom declared, so those that are not accepted stay in a unit nothing sees.
const REFUSED: Unit = Unit(1);

/// Constructors, open families and their axioms, and a stack of assumptions.
///
/// Every type has the one kind `Type`. Any method that takes a [`Type`] or a [`Head`] answers
/// [`Error::Foreign`] if another engine made it.
#[derive(Debug)]
pub struct Engine {
    signature: Signature,
    solver: Solver,
    /// Each with its two sides.
    axioms: Vec<(Ty, Ty)>,
    /// Each has a scope of the solver to itself.
    givens: Vec<EvVar>,
    /// How many givens are outside each of the caller's scopes.
    scopes: Vec<usize>,
}

impl Engine {
    /// An engine with nothing declared.
    pub fn new(options: Options) -> Engine {
        Engine {
            signature: Signature::new(),
            solver: Solver::new(options),
            axioms: Default::default(),
            givens: Default::default(),
            scopes: Default::default(),
        }
    }

    /// Declares a constructor: different from every other, and injective.
    pub fn constructor(&mut self, name: &str, arity: u8) -> Head {
        self.signature.constructor(name, arity)
    }

    /// Declares an open family.
    pub fn family(&mut self, name: &str, arity: u8) -> Head {
        self.signature.family(name, arity)
    }

    /// A new variable. It is rigid, except in an axiom, where it stands for any type.
    pub fn variable(&mut self, name: &str) -> Type {
        let id = self.signature.variable(name);
        self.signature.wrap(id)
    }

    /// A new unification variable, for use in wanteds.
    pub fn unknown(&mut self, name: &str) -> Type {
        let id = self.signature.variable(&format!("?{name}"));
        self.signature.unknowns.insert(id);
        self.signature.wrap(id)
    }

    /// `head args`.
    ///
    /// # Errors
    ///
    /// [`Error::Arity`].
    pub fn apply(&mut self, head: Head, args: &[Type]) -> Result<Type, Error> {
        let args = self.signature.arguments(head, args)?;
        let id = match head.sort {
            Sort::Constructor(tycon) => self.signature.store.con_apps(tycon, &args),
            Sort::Family(family) => self.signature.store.call(family, &args),
        };
        Ok(self.signature.wrap(id))
    }

    /// Adds `family patterns = rhs`, for good. Any assumptions are completed again.
    ///
    /// # Errors
    ///
    /// If the axiom is malformed, breaks the conditions, or overlaps another.
    pub fn axiom(&mut self, family: Head, patterns: &[Type], rhs: Type) -> Result<(), Error> {
        let lhs = self.apply(family, patterns)?;
        let rhs = self.signature.id(rhs)?;
        let lhs = self.signature.id(lhs)?;
        let axiom = self.declare(family, lhs, rhs)?;
        let store = &mut self.signature.store;
        if let Err(violation) = self.solver.check_axiom(store, axiom, false) {
            let subterm = Printer::new(store).print_under(&store[axiom].binders, violation.subterm);
            return Err(Error::Condition { clause: violation.clause, subterm });
        }
        if let Some(Conflict::Overlap(other)) = self.solver.conflict(store, axiom) {
            return Err(Error::Overlap(Printer::new(store).print_axiom_lhs(other)));
        }
        store[axiom].unit = UNIT;
        self.givens.iter().for_each(|_| self.solver.pop(store));
        self.solver.trust_axiom(store, axiom);
        self.axioms.push((lhs, rhs));
        (0..self.givens.len()).for_each(|position| self.complete(position));
        Ok(())
    }

    fn declare(&mut self, head: Head, lhs: Ty, rhs: Ty) -> Result<Axiom, Error> {
        let signature = &mut self.signature;
        let Sort::Family(family) = head.sort else {
            return Err(Error::NotAFamily(signature.name(head.sort).to_owned()));
        };
        let vars = signature.rigid(&[lhs])?;
        if let Some(&unbound) = signature.rigid(&[lhs, rhs])?.get(vars.len()) {
            return Err(Error::Unbound(signature.store.display(unbound)));
        }
        let vars: Vec<TyVar> = vars.into_iter().filter_map(|var| signature.as_var(var)).collect();
        let store = &mut signature.store;
        let [lhs, rhs] = [lhs, rhs].map(|side| store.abstract_over(&vars, side));
        let binders = store.telescope(&vars);
        let patterns = store.ty_list(&store.children(lhs));
        Ok(store.declare_axiom(AxiomDecl { unit: REFUSED, family, binders, patterns, rhs }))
    }

    /// Opens a scope for assumptions.
    pub fn push(&mut self) {
        self.scopes.push(self.givens.len());
    }

    /// Forgets what was assumed since the matching [`Engine::push`].
    ///
    /// # Errors
    ///
    /// [`Error::NoScope`].
    pub fn pop(&mut self) -> Result<(), Error> {
        let outside = self.scopes.pop().ok_or(Error::NoScope)?;
        self.givens.drain(outside..).for_each(|_| self.solver.pop(&self.signature.store));
        Ok(())
    }

    /// Assumes `lhs ~ rhs` in the present scope, and gives the variable that names it in evidence.
    ///
    /// # Errors
    ///
    /// [`Error::Unknown`].
    pub fn assume(&mut self, lhs: Type, rhs: Type) -> Result<EvVar, Error> {
        let lhs = self.signature.id(lhs)?;
        let rhs = self.signature.id(rhs)?;
        self.signature.rigid(&[lhs, rhs])?;
        let predicate = self.signature.store.equality(lhs, rhs);
        let given = self.signature.store.fresh_ev_var(predicate);
        self.givens.push(given);
        self.complete(self.givens.len() - 1);
        Ok(given)
    }

    fn complete(&mut self, position: usize) {
        let store = &mut self.signature.store;
        let var = self.givens[position];
        let evidence = store.ev_var(var);
        let origin = Origin(position as u32);
        let given = Given { evidence, predicate: store[var].pred, origin };
        self.solver.push(store, Level::TOP, &[given]);
    }

    /// Solves the wanteds together. Unknowns are not changed: see [`Engine::substitute`].
    ///
    /// # Errors
    ///
    /// Only [`Error::Foreign`]. What cannot be proved is in the answer.
    pub fn solve(&mut self, wanteds: &[(Type, Type)]) -> Result<Answer, Error> {
        let signature = &mut self.signature;
        let wanteds = signature.pairs(wanteds)?;
        let sides: Vec<Ty> = wanteds.iter().flat_map(|&(lhs, rhs)| [lhs, rhs]).collect();
        let unknowns: Vec<TyVar> = (signature.store.free_variables(&sides).into_iter())
            .filter(|var| signature.unknowns.contains(var))
            .filter_map(|var| signature.as_var(var))
            .collect();
        let answer =
            decide(&mut signature.store, &mut self.solver, Level::TOP, &unknowns, &wanteds);
        signature.unknowns.extend(&answer.new_unknowns);
        Ok(answer.map(|id| signature.wrap(id)))
    }

    /// Replaces variables or unknowns in a type, all at once.
    ///
    /// # Errors
    ///
    /// Only [`Error::Foreign`].
    pub fn substitute(&mut self, ty: Type, values: &[(Type, Type)]) -> Result<Type, Error> {
        let ty = self.signature.id(ty)?;
        let values = self.signature.pairs(values)?;
        let values: rustc_hash::FxHashMap<Ty, Ty> = values.into_iter().collect();
        let id = self.signature.store.map(ty, |_, part, _| values.get(&part).copied());
        Ok(self.signature.wrap(id))
    }

    /// Proves a type, on the left, equal to what the axioms and the assumptions reduce it to.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfFuel`].
    pub fn normalise(&mut self, ty: Type) -> Result<Proof, Error> {
        let id = self.signature.id(ty)?;
        let store = &mut self.signature.store;
        let normal = self.solver.normalise(store, id).map_err(|_| Error::OutOfFuel)?;
        let mut finish = tyfam_types::Finisher::default();
        let rhs = finish.ty(store, normal.ty);
        let coercion = finish.co(store, normal.co);
        Ok(Proof { lhs: ty, rhs: self.signature.wrap(rhs), coercion })
    }

    /// Checks a proof against the axioms and the present assumptions, without the solver.
    ///
    /// # Errors
    ///
    /// [`Error::Lint`], if it rests on an assumption that has been popped, or has been altered.
    pub fn lint(&mut self, proof: &Proof) -> Result<(), Error> {
        let proofs = [self.unwrap(proof)?];
        lint(&mut self.signature.store, &[UNIT], &self.givens, &proofs).map_err(Error::Lint)
    }

    fn unwrap(&self, &Proof { lhs, rhs, coercion }: &Proof) -> Result<Proof<Ty>, Error> {
        if !self.signature.store.holds(coercion) {
            return Err(Error::Foreign);
        }
        Ok(Proof { lhs: self.signature.id(lhs)?, rhs: self.signature.id(rhs)?, coercion })
    }

    /// The root of a type.
    ///
    /// # Errors
    ///
    /// Only [`Error::Foreign`].
    pub fn view(&self, ty: Type) -> Result<View, Error> {
        Ok(self.signature.view(self.signature.id(ty)?))
    }

    /// A type as text, cut short if it is very large.
    ///
    /// # Errors
    ///
    /// Only [`Error::Foreign`].
    pub fn display(&self, ty: Type) -> Result<String, Error> {
        Ok(self.signature.store.display(self.signature.id(ty)?))
    }

    /// A proof's coercion as text. The assumptions in scope are `g1`, `g2` and so on.
    ///
    /// # Errors
    ///
    /// Only [`Error::Foreign`].
    pub fn display_proof(&self, proof: &Proof) -> Result<String, Error> {
        let coercions = [self.unwrap(proof)?.coercion];
        Ok(tyfam_core::print_proofs(self.store(), &self.givens, &coercions).coercions.concat())
    }

    /// Where coercions live, for translating them with [`Store::coercion`].
    pub fn store(&self) -> &Store {
        &self.signature.store
    }

    /// The declarations, the assumptions in scope and `wanteds`, as a file for `tyfam entail`.
    ///
    /// # Errors
    ///
    /// Only [`Error::Foreign`].
    pub fn dump(&self, wanteds: &[(Type, Type)]) -> Result<String, Error> {
        let store = self.store();
        let sides =
            |&given: &EvVar| store.as_equality(store[given].pred).map(|(_, lhs, rhs)| (lhs, rhs));
        let givens: Vec<(Ty, Ty)> = self.givens.iter().filter_map(sides).collect();
        let equations = [&self.axioms[..], &givens, &self.signature.pairs(wanteds)?];
        Ok(dump::dump(&self.signature, self.solver.options(), equations))
    }
}
