//! What lint takes on trust, and which predicates can yield an equality.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_core::{Program, Var};
use tyfam_types::{BuiltinClass, Class, Ev, Instance, Printer, Store, Ty, Type};

use crate::error::Culprit;

/// Something that a program relies on, and that lint cannot check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Assumption {
    /// A variable that is defined elsewhere has its type.
    External(Var),
    /// An instance that has no dictionary here has one elsewhere.
    Instance(Instance),
    /// The methods of a derived instance exist.
    Stock(Instance),
    /// A dictionary takes a superclass from itself, directly or through other instances.
    LoopySuperclass(Instance),
    /// Recursive evidence for this predicate, which implies an equality, is well founded.
    RecursiveEvidence(Ev, Ty),
    /// A superclass gives an equality on a condition, which could be the class itself.
    ConditionalSuperclass(Class),
    /// The rule for `Typeable` builds true values of a type whose constructors are exposed.
    TypeRepresentation(Class),
    /// A quantified predicate that yields an equality is an argument, in this part of the program. With
    /// that, a predicate can be made equal to its own negation.
    ImpredicativePredicate(Ty, Option<Culprit>),
    /// This failure stops the program before anything relies on its predicate.
    DeferredError(Ev, Ty),
}

impl Assumption {
    /// A word for its sort.
    pub fn sort(self) -> &'static str {
        match self {
            Assumption::External(_) => "extern",
            Assumption::Instance(_) => "instance",
            Assumption::Stock(_) => "stock",
            Assumption::LoopySuperclass(_) => "loopy-superclass",
            Assumption::RecursiveEvidence(..) => "recursive-evidence",
            Assumption::ConditionalSuperclass(_) => "conditional-superclass",
            Assumption::TypeRepresentation(_) => "type-representation",
            Assumption::ImpredicativePredicate(..) => "impredicative-predicate",
            Assumption::DeferredError(..) => "deferred-error",
        }
    }

    /// What is assumed, as a clause.
    pub fn describe(self, store: &Store, program: &Program) -> String {
        let head = |instance| Printer::new(store).print_instance_head(instance);
        let name = |class: Class| &store[store[store[class].tycon].name];
        match self {
            Assumption::External(var) => {
                let name = &store[program.vars[var].name];
                let ty = program.vars[var].ty;
                format!("the extern `{name}` has the type `{}`", store.display(ty))
            }
            Assumption::Instance(it) => {
                format!("the instance `{}` has a dictionary elsewhere", head(it))
            }
            Assumption::Stock(it) => {
                format!("the stock dictionary for `{}` can be derived", head(it))
            }
            Assumption::LoopySuperclass(it) => {
                format!("the dictionary for `{}` may take a superclass from itself", head(it))
            }
            Assumption::RecursiveEvidence(_, pred) => format!(
                "the recursive evidence for `{}` does not prove its own equalities",
                store.display(pred)
            ),
            Assumption::ConditionalSuperclass(it) => {
                format!(
                    "the condition on a superclass of `{}` does not depend on the class",
                    name(it)
                )
            }
            Assumption::TypeRepresentation(it) => {
                format!("the rule for `{}` builds true representations", name(it))
            }
            Assumption::DeferredError(_, pred) => {
                format!("a failure stops the program before it relies on `{}`", store.display(pred))
            }
            Assumption::ImpredicativePredicate(pred, _) => format!(
                "using the quantified predicate `{}` as an argument makes no predicate its own negation",
                store.display(pred)
            ),
        }
    }
}

/// Which predicates an equality can be drawn from. Evidence for any other may be as circular as it
/// likes, since no cast can come of it.
#[derive(Debug, Default)]
pub(crate) struct Equalities {
    by_class: FxHashMap<Class, bool>,
}

impl Equalities {
    /// Whether evidence for `pred`, at some values of its variables, could yield an equality.
    pub(crate) fn may_follow(&mut self, store: &Store, pred: Ty) -> bool {
        let mut stack = vec![pred];
        let mut seen = FxHashSet::default();
        let mut classes = Vec::new();
        while let Some(pred) = stack.pop() {
            match (store.get(pred), store.as_class(pred)) {
                _ if !seen.insert(pred) => {}
                (Type::Forall(_, _, body) | Type::Qualified(_, body), _) => stack.push(body),
                (_, None) => return true,
                _ if store.as_equality(pred).is_some() => return true,
                (_, Some((class, args))) if is_tuple(store, class) => stack.extend(args),
                (_, Some((class, _))) => match self.by_class.get(&class) {
                    Some(true) => return true,
                    Some(false) => {}
                    None => {
                        classes.push(class);
                        stack.extend(&store[class].superclasses);
                    }
                },
            }
        }
        self.by_class.extend(classes.into_iter().map(|class| (class, false)));
        false
    }

    pub(crate) fn may_follow_from_class(&mut self, store: &Store, class: Class) -> bool {
        let answer = store[class].superclasses.iter().any(|&pred| self.may_follow(store, pred));
        self.by_class.insert(class, answer);
        answer
    }

    /// Whether a superclass holds `p => q`, where both could yield an equality and `p` is not just
    /// one. With the class as `p`, that is Curry's paradox.
    pub(crate) fn is_conditional(&mut self, store: &Store, class: Class) -> bool {
        let mut found = false;
        store.walk(&store[class].superclasses, |ty| {
            if let Type::Qualified(premise, conclusion) = store.get(ty) {
                found |= store.as_equality(premise).is_none()
                    && self.may_follow(store, premise)
                    && self.may_follow(store, conclusion);
            }
            !found
        });
        found
    }
}

fn is_tuple(store: &Store, class: Class) -> bool {
    store[class].builtin == Some(BuiltinClass::Tuple)
}
