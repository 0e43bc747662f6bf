//! Random problems, and running them through an engine.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use tyfam_entail::{Answer, Engine, Head, Options, Type, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Constructor(usize),
    Family(usize),
    /// Rigid, or a schema variable in an axiom.
    Variable(usize),
    Unknown(usize),
}

const CONSTRUCTORS: [(&str, u8); 5] = [("Int", 0), ("Bool", 0), ("L", 1), ("T", 1), ("P", 2)];
const FAMILIES: [(&str, u8); 4] = [("F", 1), ("G", 1), ("H", 1), ("K", 2)];
const VARIABLES: [&str; 4] = ["a", "b", "c", "d"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Term(pub(crate) Symbol, pub(crate) Vec<Term>);

pub(crate) type Equation = (Term, Term);

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) axioms: Vec<Equation>,
    pub(crate) givens: Vec<Equation>,
    /// Terms for the closure to explore, and to ask about as they are.
    pub(crate) probes: Vec<Equation>,
    /// Every other choice that a test makes.
    pub(crate) seed: u64,
}

/// Choices that follow from a seed, by SplitMix64.
pub(crate) struct Dice(pub(crate) u64);

impl Dice {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }

    /// Reorders equations, and turns some round.
    pub(crate) fn disarrange(&mut self, equations: &mut [Equation]) {
        self.shuffle(equations);
        for (lhs, rhs) in equations.iter_mut().filter(|_| self.below(2) == 0) {
            std::mem::swap(lhs, rhs);
        }
    }
}

fn variable(count: usize) -> BoxedStrategy<Term> {
    (0..count).prop_map(|index| Term(Symbol::Variable(index), Vec::new())).boxed()
}

fn leaf(variables: usize) -> BoxedStrategy<Term> {
    let constant = select(&[0, 0, 0, 1]).prop_map(|it| Term(Symbol::Constructor(it), Vec::new()));
    prop_oneof![4 => variable(variables), 1 => constant].boxed()
}

fn data(part: BoxedStrategy<Term>) -> BoxedStrategy<Term> {
    let build = |(index, lhs, rhs): (usize, Term, Term)| {
        Term(Symbol::Constructor(index), [lhs, rhs][..CONSTRUCTORS[index].1.into()].to_vec())
    };
    (select(&[2, 2, 2, 2, 3, 4]), part.clone(), part).prop_map(build).boxed()
}

fn call(part: BoxedStrategy<Term>) -> BoxedStrategy<Term> {
    let build = |(index, lhs, rhs): (usize, Term, Term)| {
        Term(Symbol::Family(index), [lhs, rhs][..FAMILIES[index].1.into()].to_vec())
    };
    (select(&[0, 0, 0, 0, 1, 1, 2, 3]), part.clone(), part).prop_map(build).boxed()
}

fn term() -> BoxedStrategy<Term> {
    let grow = |part: BoxedStrategy<Term>| prop_oneof![2 => data(part.clone()), 3 => call(part)];
    leaf(VARIABLES.len()).prop_recursive(3, 8, 2, grow).boxed()
}

/// Some break the conditions or overlap, and the engine refuses those.
fn axiom() -> impl Strategy<Value = Equation> {
    let schema = || prop_oneof![5 => variable(1), 1 => leaf(2)].boxed();
    let pattern = prop_oneof![
        8 => data(schema()),
        1 => data(data(schema())),
        2 => schema(),
    ];
    let part = prop_oneof![3 => call(schema()), 1 => schema()].boxed();
    let rhs = prop_oneof![6 => data(part.clone()), 2 => part.clone(), 1 => data(data(part)), 1 => leaf(1)];
    (call(pattern.boxed()), rhs)
}

/// `F (C x) = C' (F' x)`, with which a recursive given can unroll for ever.
fn productive() -> impl Strategy<Value = Equation> {
    (call(data(variable(1))), data(call(variable(1))))
}

/// `t ~ C[F[t]]`, which needs the Skolem rule.
fn recursive() -> impl Strategy<Value = Equation> {
    let own = prop_oneof![4 => variable(2), 1 => call(variable(2))];
    own.prop_flat_map(|own| {
        let argument = prop_oneof![6 => Just(own.clone()), 1 => data(Just(own.clone()).boxed())];
        let part = prop_oneof![6 => call(argument.boxed()), 1 => leaf(3)].boxed();
        (Just(own), prop_oneof![5 => data(part.clone()), 1 => data(data(part.clone())), 1 => data(call(part))])
    })
}

pub(crate) fn problem() -> impl Strategy<Value = Problem> {
    let open = prop_oneof![variable(VARIABLES.len()), call(term())];
    let given = prop_oneof![4 => recursive(), 5 => (open, term()), 1 => (term(), term())].boxed();
    let general = (vec(axiom(), 0..8), vec(given.clone(), 1..5));
    let loopy =
        (vec(productive(), 2..8), vec(axiom(), 0..4), vec(recursive(), 1..3), vec(given, 0..2))
            .prop_map(|(a, b, c, d)| ([a, b].concat(), [c, d].concat()));
    (prop_oneof![general, loopy], vec((term(), term()), 2), any::<u64>())
        .prop_map(|((axioms, givens), probes, seed)| Problem { axioms, givens, probes, seed })
}

/// An engine with the fixed signature.
pub(crate) struct Subject {
    pub(crate) engine: Engine,
    heads: Vec<(Symbol, Head)>,
    leaves: Vec<(Symbol, Type)>,
    /// Those that it accepted.
    pub(crate) axioms: Vec<Equation>,
}

impl Subject {
    pub(crate) fn new(options: Options, axioms: &[Equation], givens: &[Equation]) -> Subject {
        let mut engine = Engine::new(options);
        let mut heads = Vec::new();
        let mut leaves = Vec::new();
        for (index, (name, arity)) in CONSTRUCTORS.into_iter().enumerate() {
            heads.push((Symbol::Constructor(index), engine.constructor(name, arity)));
        }
        for (index, (name, arity)) in FAMILIES.into_iter().enumerate() {
            heads.push((Symbol::Family(index), engine.family(name, arity)));
        }
        for (index, name) in VARIABLES.into_iter().enumerate() {
            leaves.push((Symbol::Variable(index), engine.variable(name)));
            leaves.push((Symbol::Unknown(index), engine.unknown(&format!("u{index}"))));
        }
        let mut subject = Subject { engine, heads, leaves, axioms: Vec::new() };
        for axiom in axioms {
            let patterns: Vec<Type> = axiom.0.1.iter().map(|part| subject.build(part)).collect();
            let family = subject.head(axiom.0.0);
            let rhs = subject.build(&axiom.1);
            if subject.engine.axiom(family.unwrap(), &patterns, rhs).is_ok() {
                subject.axioms.push(axiom.clone());
            }
        }
        subject.assume(givens);
        subject
    }

    fn head(&self, symbol: Symbol) -> Option<Head> {
        self.heads.iter().find(|head| head.0 == symbol).map(|head| head.1)
    }

    fn build(&mut self, Term(symbol, parts): &Term) -> Type {
        let parts: Vec<Type> = parts.iter().map(|part| self.build(part)).collect();
        match self.head(*symbol) {
            Some(head) => self.engine.apply(head, &parts).unwrap(),
            None => self.leaves.iter().find(|leaf| leaf.0 == *symbol).unwrap().1,
        }
    }

    /// `None` for a type with an unknown that the solver made.
    pub(crate) fn read(&self, ty: Type) -> Option<Term> {
        let View::Apply(head, parts) = self.engine.view(ty).unwrap() else {
            return self
                .leaves
                .iter()
                .find(|leaf| leaf.1 == ty)
                .map(|&(symbol, _)| Term(symbol, Vec::new()));
        };
        let symbol = self.heads.iter().find(|&&(_, other)| other == head)?.0;
        Some(Term(symbol, parts.into_iter().map(|part| self.read(part)).collect::<Option<_>>()?))
    }

    fn pairs(&mut self, equations: &[Equation]) -> Vec<(Type, Type)> {
        equations.iter().map(|(lhs, rhs)| (self.build(lhs), self.build(rhs))).collect()
    }

    pub(crate) fn assume(&mut self, givens: &[Equation]) {
        for (lhs, rhs) in self.pairs(givens) {
            self.engine.assume(lhs, rhs).unwrap();
        }
    }

    /// Solves, and lints every proof against the wanted that it is for.
    pub(crate) fn solve(&mut self, equations: &[Equation]) -> Answer {
        let wanteds = self.pairs(equations);
        let answer = self.engine.solve(&wanteds).unwrap();
        let ends = answer.residual.iter().all(|part| !part.is_out_of_fuel);
        assert!(ends, "the fuel ran out\n{}", self.dump(equations));
        for (proof, &(lhs, rhs)) in answer.evidence.iter().zip(&wanteds) {
            let sides =
                [lhs, rhs].map(|it| self.engine.substitute(it, &answer.substitution).unwrap());
            assert!(proof.is_none_or(|proof| [proof.lhs, proof.rhs] == sides));
        }
        for proof in answer.proofs() {
            if let Err(error) = self.engine.lint(proof) {
                panic!("{error}\n{}", self.dump(equations));
            }
        }
        answer
    }

    pub(crate) fn dump(&mut self, wanteds: &[Equation]) -> String {
        let wanteds = self.pairs(wanteds);
        self.engine.dump(&wanteds).unwrap()
    }
}
