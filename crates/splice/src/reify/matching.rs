//! Whether an instance could apply to the types that a splice asks about. Kinds are not compared.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tyfam_interface::{Body, Name, Namespace};
use tyfam_release::{Known, Tuple, TuplePart};

use super::types::Writer;
use crate::deep;
use crate::names::{BuiltIn, Flavour, Space};
use crate::scene::{Answer, Refusal, Scene};
use crate::value::Value;

/// How many synonyms the types of one question may unfold. They can be exponentially large.
const MOST_UNFOLDED: usize = 100_000;

/// A type without synonyms, kinds or sugar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Term {
    Variable(usize),
    Constructor(Name),
    Application(Rc<Term>, Rc<Term>),
    Literal(Value),
}

impl Term {
    fn applied(self, arguments: impl IntoIterator<Item = Term>) -> Term {
        arguments
            .into_iter()
            .fold(self, |function, argument| Term::Application(function.into(), argument.into()))
    }

    /// The constructor that it starts with.
    pub(super) fn head(&self) -> Option<Name> {
        let mut term = self;
        while let Term::Application(function, _) = term {
            term = function;
        }
        if let Term::Constructor(name) = term { Some(*name) } else { None }
    }

    pub(super) fn constructors(&self, found: &mut Vec<Name>) {
        match self {
            Term::Constructor(name) => found.push(*name),
            Term::Application(function, argument) => deep(|| {
                function.constructors(found);
                argument.constructors(found);
            }),
            Term::Variable(_) | Term::Literal(_) => {}
        }
    }
}

/// Reads Template Haskell's types as terms.
pub(super) struct Reader<'a> {
    scene: &'a Scene<'a>,
    /// What each variable stands for, by its name.
    pub(super) variables: FxHashMap<Value, Term>,
    count: usize,
    unfolded: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(scene: &'a Scene<'a>) -> Reader<'a> {
        Reader { scene, variables: FxHashMap::default(), count: 0, unfolded: 0 }
    }

    fn fresh(&mut self) -> Term {
        self.count += 1;
        Term::Variable(self.count)
    }

    pub(super) fn term(&mut self, ty: &Value) -> Answer<Term> {
        deep(|| self.applied(ty, Vec::new()))
    }

    /// `ty` applied to `arguments`, which are in reverse order.
    fn applied(&mut self, ty: &Value, mut arguments: Vec<Term>) -> Answer<Term> {
        let names = self.scene.names();
        let arity = ty.fields().first().and_then(Value::count).unwrap_or(0);
        let built_in = |built_in: BuiltIn, namespace| built_in.entity(names, namespace);
        let head = match ty.view() {
            ("AppT", [function, argument]) => {
                arguments.push(self.term(argument)?);
                return deep(|| self.applied(function, arguments));
            }
            ("AppKindT" | "SigT" | "ParensT", [inner, ..]) => {
                return deep(|| self.applied(inner, arguments));
            }
            ("InfixT" | "UInfixT", [left, name, right]) => {
                arguments.extend([self.term(right)?, self.term(left)?]);
                self.constructor(Namespace::Type, name)?
            }
            ("VarT", [name]) => {
                let fresh = self.fresh();
                let variable = self.variables.entry(name.clone()).or_insert(fresh).clone();
                return Ok(variable.applied(arguments.into_iter().rev()));
            }
            ("WildCardT", _) => return Ok(self.fresh().applied(arguments.into_iter().rev())),
            ("LitT", [literal]) => return Ok(Term::Literal(literal.clone())),
            ("ForallT" | "ForallVisT", _) => return Ok(Term::Literal(ty.clone())),
            ("ConT", [name]) => self.constructor(Namespace::Type, name)?,
            ("PromotedT", [name]) => self.constructor(Namespace::Value, name)?,
            ("TupleT", _) => built_in(BuiltIn::Tuple(arity), Namespace::Type),
            ("UnboxedTupleT", _) => built_in(BuiltIn::UnboxedTuple(arity), Namespace::Type),
            ("UnboxedSumT", _) => names.tuple(Tuple::Sum(arity as u32), TuplePart::Type),
            ("PromotedTupleT", _) => built_in(BuiltIn::Tuple(arity), Namespace::Value),
            ("PromotedNilT", _) => built_in(BuiltIn::Nil, Namespace::Value),
            ("PromotedConsT", _) => built_in(BuiltIn::Cons, Namespace::Value),
            ("ListT", _) => names.known(Known::List),
            ("ArrowT", _) => names.known(Known::Arrow),
            ("MulArrowT", _) => names.known(Known::Fun),
            ("EqualityT", _) => names.known(Known::Equal),
            ("StarT", _) => names.known(Known::Type),
            ("ConstraintT", _) => names.known(Known::Constraint),
            (tag, _) => return Err(Refusal::Unknown(format!("instances for a type with `{tag}`"))),
        };
        arguments.reverse();
        self.unfold(head, arguments)
    }

    fn constructor(&self, namespace: Namespace, name: &Value) -> Answer<Name> {
        let name = self.scene.read_name(name)?;
        let is_promoted = matches!(name.flavour, Flavour::Global(Space::Constructor, _));
        let found =
            self.scene.entity_in(if is_promoted { Namespace::Value } else { namespace }, name);
        found.or_else(|refusal| self.scene.entity_in(Namespace::Value, name).map_err(|_| refusal))
    }

    fn unfold(&mut self, head: Name, mut arguments: Vec<Term>) -> Answer<Term> {
        let is_sugar = matches!(
            self.scene.names().as_known(head),
            Some(Known::Type | Known::Constraint | Known::Arrow)
        );
        let declaration = if is_sugar { None } else { self.scene.declaration(head) };
        if let Some(declaration) = declaration
            && let Body::Synonym(synonym) = &declaration.body
            && let parameters = self.scene.only_visible(head, &synonym.parameters)
            && parameters.len() <= arguments.len()
        {
            self.unfolded += 1;
            if self.unfolded > MOST_UNFOLDED {
                return Err(Refusal::Unknown("instances for so large a type".to_owned()));
            }
            let mut writer = Writer::new(self.scene, &declaration.types, head);
            let mut further = arguments.split_off(parameters.len());
            let bound = parameters
                .iter()
                .map(|&parameter| writer.variable(parameter))
                .zip(arguments)
                .collect();
            let outer = std::mem::replace(&mut self.variables, bound);
            further.reverse();
            let unfolded = deep(|| self.applied(&writer.ty(synonym.rhs), further));
            self.variables = outer;
            return unfolded;
        }
        Ok(Term::Constructor(head).applied(arguments))
    }
}

/// What the variables of two terms must be for those to be equal.
#[derive(Default)]
pub(super) struct Unifier(FxHashMap<usize, Term>);

impl Unifier {
    fn resolved(&self, mut term: Term) -> Term {
        while let Term::Variable(variable) = term
            && let Some(value) = self.0.get(&variable)
        {
            term = value.clone();
        }
        term
    }

    fn occurs(&self, variable: usize, term: &Term) -> bool {
        match self.resolved(term.clone()) {
            Term::Variable(other) => other == variable,
            Term::Application(function, argument) => {
                deep(|| self.occurs(variable, &function) || self.occurs(variable, &argument))
            }
            Term::Constructor(_) | Term::Literal(_) => false,
        }
    }

    pub(super) fn unify(&mut self, one: &Term, other: &Term) -> bool {
        match (self.resolved(one.clone()), self.resolved(other.clone())) {
            (Term::Variable(one), Term::Variable(other)) if one == other => true,
            (Term::Variable(variable), term) | (term, Term::Variable(variable)) => {
                !self.occurs(variable, &term) && self.0.insert(variable, term).is_none()
            }
            (Term::Application(a, b), Term::Application(c, d)) => {
                deep(|| self.unify(&a, &c) && self.unify(&b, &d))
            }
            (one, other) => one == other,
        }
    }
}
