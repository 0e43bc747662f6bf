//! The givens that are not equalities, closed under superclasses, scope by scope.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use tyfam_types::{
    Args, BuiltinClass, Class, Co, Coercion, Ev, EvVar, Evidence, Level, Role, Store, Symbol, Ty,
    TyVar, Type, Visibility, deep,
};

use crate::Given;
use crate::equalities::Equalities;

/// How often a class may recur on one path of superclasses.
const MOST_REPEATS: usize = 3;

/// A given `forall binders. context => head`.
#[derive(Clone, Debug)]
pub(crate) struct Quantified {
    pub(crate) evidence: Ev,
    pub(crate) binders: Vec<(Symbol, Ty)>,
    pub(crate) context: Vec<Ty>,
    pub(crate) head: Ty,
}

/// A given `Coercible lhs rhs`, taken apart as far as it goes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Representation {
    pub(crate) lhs: Ty,
    pub(crate) rhs: Ty,
    pub(crate) co: Co,
    /// Whether it may rewrite its left side.
    pub(crate) is_rule: bool,
}

/// How much of each table an outer scope owns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    dictionaries: usize,
    opaque: usize,
    settled: usize,
    quantified: usize,
    representations: usize,
    solved: usize,
}

/// Predicates are kept as they arrived, and normalised when they are looked up: an inner equality
/// can change what an outer one says.
#[derive(Clone, Debug, Default)]
pub(crate) struct Givens {
    by_class: FxHashMap<Class, Vec<Given>>,
    dictionaries: Vec<Class>,
    /// Those that start with a variable or a stuck call, and whether each still does.
    opaque: Vec<(Given, bool)>,
    settled: Vec<usize>,
    pub(crate) quantified: Vec<Quantified>,
    pub(crate) representations: Vec<Representation>,
    /// The wanteds that an instance has been chosen for, so that each is proved once.
    solved: FxHashMap<Ty, Ev>,
    solved_order: Vec<Ty>,
}

impl Givens {
    pub(crate) fn mark(&self) -> Mark {
        Mark {
            dictionaries: self.dictionaries.len(),
            opaque: self.opaque.len(),
            settled: self.settled.len(),
            quantified: self.quantified.len(),
            representations: self.representations.len(),
            solved: self.solved_order.len(),
        }
    }

    pub(crate) fn restore(&mut self, mark: Mark) {
        for class in self.dictionaries.drain(mark.dictionaries..) {
            self.by_class.get_mut(&class).and_then(Vec::pop);
        }
        for position in self.settled.drain(mark.settled..) {
            self.opaque[position].1 = true;
        }
        self.opaque.truncate(mark.opaque);
        self.quantified.truncate(mark.quantified);
        self.representations.truncate(mark.representations);
        for predicate in self.solved_order.drain(mark.solved..) {
            self.solved.remove(&predicate);
        }
    }

    /// Adds givens. The `Coercible` ones are handed back, as coercions.
    pub(crate) fn assume(
        &mut self,
        store: &mut Store,
        known: &mut Equalities,
        givens: &[Given],
    ) -> Vec<(Ty, Ty, Co, Given)> {
        let mut new = NewGivens {
            givens: self,
            store,
            known,
            path: Vec::new(),
            expanded: FxHashSet::default(),
            coercions: Vec::new(),
        };
        for &given in givens {
            new.known.rewriter.refuel();
            new.add(given);
        }
        if !givens.is_empty() {
            while new.reconsider() {}
        }
        new.coercions
    }

    fn add_dictionary(&mut self, class: Class, given: Given) {
        self.by_class.entry(class).or_default().push(given);
        self.dictionaries.push(class);
    }

    /// The givens of a class, or the opaque ones, innermost first.
    pub(crate) fn candidates(&self, class: Option<Class>) -> impl Iterator<Item = Given> {
        let dictionaries =
            class.and_then(|class| self.by_class.get(&class)).into_iter().flatten().copied();
        let opaque = if class.is_none() { &self.opaque[..] } else { &[] };
        dictionaries
            .chain(
                opaque
                    .iter()
                    .filter(|&&(_, is_still_opaque)| is_still_opaque)
                    .map(|&(given, _)| given),
            )
            .rev()
    }

    /// The opaque givens added since `mark`, any of which may turn out to be an equality.
    pub(crate) fn opaque_since(&self, mark: Mark) -> impl Iterator<Item = Given> {
        self.opaque[mark.opaque..]
            .iter()
            .filter(|&&(_, is_still_opaque)| is_still_opaque)
            .map(|&(given, _)| given)
    }

    pub(crate) fn solved(&self, predicate: Ty) -> Option<Ev> {
        self.solved.get(&predicate).copied()
    }

    pub(crate) fn remember(&mut self, predicate: Ty, evidence: Ev) {
        if self.solved.insert(predicate, evidence).is_none() {
            self.solved_order.push(predicate);
        }
    }
}

/// Sorts new givens, and what they imply, into the tables.
struct NewGivens<'a> {
    givens: &'a mut Givens,
    store: &'a mut Store,
    known: &'a mut Equalities,
    /// The classes whose superclasses are being added.
    path: Vec<(Class, Ty)>,
    /// The predicates that have been added with their superclasses. Many paths can lead to one.
    expanded: FxHashSet<Ty>,
    coercions: Vec<(Ty, Ty, Co, Given)>,
}

impl NewGivens<'_> {
    fn add(&mut self, given: Given) {
        let head = self.known.rewriter.whnf(self.store, given.predicate);
        let evidence = self.store.cast_ev(given.evidence, head.co);
        let given = Given { evidence, predicate: head.ty, ..given };
        if let Some((role, lhs, rhs)) = self.store.as_equality(head.ty) {
            let before = self.known.contradictions();
            self.equality(given, role, lhs, rhs);
            // It rewrites nothing, but can still be passed on like a dictionary.
            if self.known.contradictions() > before
                && let Some((class, _)) = self.store.as_class(head.ty)
            {
                self.givens.add_dictionary(class, given);
            }
        } else if let Some((class, args)) = self.store.as_class(head.ty) {
            if !self.path.is_empty()
                && !self.store[class].superclasses.is_empty()
                && !self.expanded.insert(head.ty)
            {
                return;
            }
            if self.store[class].builtin != Some(BuiltinClass::Tuple) {
                self.givens.add_dictionary(class, given);
            }
            self.superclasses(given, class, &args, Self::add);
        } else if let Type::Forall(..) | Type::Qualified(..) = self.store.get(head.ty) {
            self.quantified(given);
        } else {
            self.givens.opaque.push((given, true));
        }
    }

    fn equality(&mut self, given: Given, role: Role, lhs: Ty, rhs: Ty) {
        let co = self.store.intern_co(Coercion::Evidence(given.evidence));
        if role != Role::Nominal {
            return self.coercions.push((lhs, rhs, co, given));
        }
        if let (Store::HETEROGENEOUS, args) = self.store.spine(given.predicate) {
            let kinds = self.store.intern_co(Coercion::Kinds(given.evidence));
            self.known.assume(self.store, args[0], args[1], kinds, given.origin);
        }
        self.known.assume(self.store, lhs, rhs, co, given.origin);
    }

    fn superclasses(
        &mut self,
        given: Given,
        class: Class,
        args: &[Ty],
        mut add: impl FnMut(&mut Self, Given),
    ) {
        let decl = &self.store[class];
        if decl.superclasses.is_empty()
            || args.len() != decl.arity as usize
            || self.store.unsatisfiable() == Some(class)
        {
            return;
        }
        let is_tuple = decl.builtin == Some(BuiltinClass::Tuple);
        let repeats = self.path.iter().filter(|(other, _)| *other == class).count();
        if repeats > MOST_REPEATS
            || self.path.contains(&(class, given.predicate))
            || !self.known.rewriter.spend_step(given.predicate)
            || !self.known.rewriter.descend(given.predicate)
        {
            return;
        }
        let outer = self.path.len();
        if !is_tuple {
            self.path.push((class, given.predicate));
        }
        for position in 0..self.store[class].superclasses.len() {
            let predicate = self.store.instantiate(self.store[class].superclasses[position], args);
            let evidence = self.store.intern_ev(Evidence::Super(given.evidence, position as u32));
            deep(|| add(self, Given { evidence, predicate, ..given }));
        }
        self.path.truncate(outer);
        self.known.rewriter.ascend();
    }

    /// Files a quantified given under its head, and under each superclass of the head.
    fn quantified(&mut self, given: Given) {
        self.file(given, &mut Vec::new(), &mut Vec::new());
    }

    /// `given` holds under `vars` and `context`.
    fn file(&mut self, given: Given, vars: &mut Vec<TyVar>, context: &mut Vec<EvVar>) {
        let store = &mut *self.store;
        let outer_vars = vars.len();
        let outer_context = context.len();
        let mut head = self.known.rewriter.whnf(store, given.predicate);
        // A wanted class is in normal form, and a call in the pattern could not match it.
        if store.as_class(head.ty).is_some() && store.as_equality(head.ty).is_none() {
            head = self.known.rewriter.normalise(store, given.predicate);
        }
        let evidence = store.cast_ev(given.evidence, head.co);
        match store.get(head.ty) {
            Type::Forall(..) => {
                let (own, predicate) = store.open_foralls(head.ty, Level::TOP);
                let args: Args = own.iter().map(|&(_, var)| store.var(var)).collect();
                let args = store.ty_list(&args);
                vars.extend(own.iter().map(|&(_, var)| var));
                let evidence = store.intern_ev(Evidence::TyApp(evidence, args));
                deep(|| self.file(Given { evidence, predicate, ..given }, vars, context));
            }
            Type::Qualified(premise, predicate) => {
                let var = store.fresh_ev_var(premise);
                context.push(var);
                let argument = store.ev_var(var);
                let evidence = store.intern_ev(Evidence::App(evidence, argument));
                deep(|| self.file(Given { evidence, predicate, ..given }, vars, context));
            }
            _ => {
                let closed = context
                    .iter()
                    .rev()
                    .fold(evidence, |body, &var| store.intern_ev(Evidence::Lam(var, body)));
                let closed = (vars.iter().rev()).fold(closed, |body, &var| {
                    store.intern_ev(Evidence::TyLam(Visibility::Specified, var, body))
                });
                self.givens.quantified.push(Quantified {
                    evidence: closed,
                    binders: store.telescope(vars),
                    context: context
                        .iter()
                        .map(|&var| store.abstract_over(vars, store[var].pred))
                        .collect(),
                    head: store.abstract_over(vars, head.ty),
                });
                if let Some((class, args)) = store.as_class(head.ty) {
                    let given = Given { evidence, predicate: head.ty, ..given };
                    self.superclasses(given, class, &args, |this, given| {
                        this.file(given, vars, context)
                    });
                }
            }
        }
        vars.truncate(outer_vars);
        context.truncate(outer_context);
    }

    /// Takes up the opaque givens that the equalities so far have uncovered.
    fn reconsider(&mut self) -> bool {
        let mut uncovered = SmallVec::<[Given; 2]>::new();
        for (position, (given, is_opaque)) in self.givens.opaque.iter_mut().enumerate() {
            if !*is_opaque {
                continue;
            }
            let root = self.known.rewriter.whnf(self.store, given.predicate).ty;
            if self.store.as_class(root).is_some()
                || matches!(self.store.get(root), Type::Forall(..) | Type::Qualified(..))
            {
                *is_opaque = false;
                self.givens.settled.push(position);
                uncovered.push(*given);
            }
        }
        uncovered.iter().for_each(|&given| self.add(given));
        !uncovered.is_empty() && self.known.rewriter.exhausted().is_none()
    }
}
