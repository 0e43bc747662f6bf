//! The paper's theorems, as properties of random problems.
//!
//! A failure prints a `.ent` file. The long run is
//! `cargo test --release -p tyfam-entail --test theorems -- --ignored --nocapture`.

mod closure;
mod long;
mod problem;

use closure::Closure;
use problem::{Dice, Equation, Problem, Subject, Symbol, Term, problem};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use tyfam_entail::{Conditions, Options, Strategy, Verdict};

/// How many times the closure applies the axioms, and so how deep it can unroll a given.
const ROUNDS: usize = 5;

fn runner(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

fn for_all(conditions: Conditions, property: fn(&mut Case)) {
    let outcome = runner(300).run(&problem(), |problem| {
        property(&mut Case::new(problem, conditions));
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

/// A problem, with what the closure finds about it.
struct Case {
    options: Options,
    axioms: Vec<Equation>,
    givens: Vec<Equation>,
    closure: Closure,
    /// Equations that follow from the givens.
    theorems: Vec<Equation>,
    /// Equations that mostly do not.
    probes: Vec<Equation>,
    dice: Dice,
}

impl Case {
    fn new(Problem { axioms, givens, probes, seed }: Problem, conditions: Conditions) -> Case {
        let mut options = Options::default();
        options.conditions = conditions;
        let axioms = Subject::new(options, &axioms, &[]).axioms;
        let mut closure = Closure::default();
        let mut dice = Dice(seed);
        givens.iter().for_each(|given| closure.assume(given));
        probes.iter().for_each(|probe| _ = closure.proves(probe));
        closure.run(&axioms, ROUNDS);
        let theorems = (0..3).map(|_| closure.consequence(&mut dice)).collect();
        Case { options, axioms, givens, closure, theorems, probes, dice }
    }

    fn subject(&self, change: impl FnOnce(&mut Options)) -> Subject {
        let mut options = self.options;
        change(&mut options);
        Subject::new(options, &self.axioms, &self.givens)
    }

    /// The theorems with some parts hidden behind unknowns, and what each unknown hides.
    fn puzzle(&mut self) -> (Vec<Equation>, Vec<Term>) {
        fn hide(term: &mut Term, hidden: &mut Vec<Term>, dice: &mut Dice) {
            if !hidden.contains(term) && hidden.len() < 3 && dice.below(5) == 0 {
                hidden.push(term.clone());
            }
            match hidden.iter().position(|it| it == term).filter(|_| dice.below(4) > 0) {
                Some(index) => *term = Term(Symbol::Unknown(index), Vec::new()),
                None => term.1.iter_mut().for_each(|part| hide(part, hidden, dice)),
            }
        }
        let mut wanteds = self.theorems.clone();
        let mut hidden = Vec::new();
        for side in wanteds.iter_mut().flat_map(|(lhs, rhs)| [lhs, rhs]) {
            hide(side, &mut hidden, &mut self.dice);
        }
        (wanteds, hidden)
    }

    /// Sets of wanteds, between them of every verdict.
    fn questions(&mut self) -> [Vec<Equation>; 4] {
        [self.theorems.clone(), self.probes[..1].to_vec(), self.probes.clone(), self.puzzle().0]
    }
}

#[track_caller]
fn expect(subject: &mut Subject, wanteds: &[Equation], holds: impl FnOnce(Verdict) -> bool) {
    let verdict = subject.solve(wanteds).verdict;
    assert!(holds(verdict), "the verdict is {verdict}\n{}", subject.dump(wanteds));
}

fn is_yes(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::Proved | Verdict::Inconsistent)
}

/// Whether a given was left unused is a fact about the run, not about the problem.
fn meaning(verdict: Verdict) -> Verdict {
    if verdict == Verdict::Unknown { Verdict::Stuck } else { verdict }
}

/// Theorems 2 and 7. Every proof is linted on the way, which is Theorem 5.
fn completeness(case: &mut Case) {
    let mut wanteds = [case.givens.clone(), case.theorems.clone()].concat();
    wanteds.extend(case.probes.iter().filter(|probe| case.closure.proves(probe)).cloned());
    let is_inconsistent = case.closure.is_inconsistent();
    for strategy in [Strategy::Lazy, Strategy::Flat] {
        let subject = &mut case.subject(|options| options.strategy = strategy);
        expect(subject, &wanteds, |it| is_yes(it) && (!is_inconsistent || it != Verdict::Proved));
    }
}

/// Theorem 9: with nothing set aside, what is not proved does not follow.
fn partial_completeness(case: &mut Case) {
    let subject = &mut case.subject(|options| options.skolem_depth = 0);
    // A contradiction that only unrolling would find makes theorems of refuted equations.
    let may_refute = case.closure.is_inconsistent();
    expect(subject, &case.theorems, |it| {
        it != Verdict::Stuck && (may_refute || it != Verdict::Refuted)
    });
}

/// Theorems 4 and 6, for a case under the strong condition.
fn decidability(case: &mut Case) {
    for wanteds in case.questions() {
        for strategy in [Strategy::Lazy, Strategy::Flat] {
            let subject = &mut case.subject(|options| options.strategy = strategy);
            expect(subject, &wanteds, |verdict| verdict != Verdict::Unknown);
        }
    }
}

fn strategies_agree(case: &mut Case) {
    for wanteds in case.questions() {
        let lazy = case.subject(|_| {}).solve(&wanteds).verdict;
        let flat = &mut case.subject(|options| options.strategy = Strategy::Flat);
        expect(flat, &wanteds, |flat| meaning(flat) == meaning(lazy));
    }
}

fn order_is_immaterial(case: &mut Case) {
    for mut wanteds in case.questions() {
        let mut original = case.subject(|_| {});
        let before = original.solve(&wanteds).verdict;
        let text = original.dump(&wanteds);
        case.dice.shuffle(&mut case.axioms);
        case.dice.disarrange(&mut case.givens);
        case.dice.disarrange(&mut wanteds);
        let mut subject = case.subject(|_| {});
        let after = subject.solve(&wanteds).verdict;
        assert_eq!(before, after, "\n{}\n{text}", subject.dump(&wanteds));
    }
}

fn pop_restores(case: &mut Case) {
    let questions = case.questions();
    let split = case.dice.below(case.givens.len());
    let (outer, inner) = case.givens.split_at(split);
    let mut subject = Subject::new(case.options, &case.axioms, outer);
    let ask = |subject: &mut Subject| {
        questions.each_ref().map(|wanteds| {
            let answer = subject.solve(wanteds);
            (answer.verdict, answer.evidence.iter().map(Option::is_some).collect::<Vec<_>>())
        })
    };
    let before = ask(&mut subject);
    subject.engine.push();
    subject.assume(inner);
    ask(&mut subject);
    subject.engine.pop().unwrap();
    assert_eq!(before, ask(&mut subject), "\n{}", subject.dump(&questions.concat()));
}

/// §7.4: a puzzle has a solution, so it is not refuted, and each value found agrees with that one.
fn solutions_are_principal(case: &mut Case) {
    fn reveal(Term(symbol, parts): &Term, hidden: &[Term]) -> Term {
        match symbol {
            Symbol::Unknown(index) => hidden[*index].clone(),
            _ => Term(*symbol, parts.iter().map(|part| reveal(part, hidden)).collect()),
        }
    }
    let (wanteds, hidden) = case.puzzle();
    let mut subject = case.subject(|_| {});
    expect(&mut subject, &wanteds, |verdict| verdict != Verdict::Refuted);
    let substitution = subject.solve(&wanteds).substitution;
    let read = |ty| subject.read(ty).map(|term| reveal(&term, &hidden));
    let agreements: Vec<Equation> = substitution
        .into_iter()
        .filter_map(|(unknown, value)| read(unknown).zip(read(value)))
        .collect();
    // A value can lie deeper in an unrolling than anything that was asked about.
    let verdict = case.subject(|options| options.skolem_depth *= 3).solve(&agreements).verdict;
    assert!(is_yes(verdict), "a value is a guess\n{}", subject.dump(&wanteds));
}

#[test]
fn what_the_closure_proves_is_proved() {
    for_all(Conditions::Relaxed, completeness);
    for_all(Conditions::Strong, completeness);
}

#[test]
fn without_unrolling_a_theorem_is_never_denied() {
    for_all(Conditions::Relaxed, partial_completeness);
}

#[test]
fn the_strong_condition_never_answers_unknown() {
    for_all(Conditions::Strong, decidability);
}

#[test]
fn the_two_strategies_agree() {
    for_all(Conditions::Relaxed, strategies_agree);
}

#[test]
fn shuffling_changes_no_verdict() {
    for_all(Conditions::Relaxed, order_is_immaterial);
}

#[test]
fn pop_restores_the_earlier_answers() {
    for_all(Conditions::Relaxed, pop_restores);
    for_all(Conditions::Normal, pop_restores);
}

#[test]
fn no_solution_is_a_guess() {
    for_all(Conditions::Relaxed, solutions_are_principal);
}
