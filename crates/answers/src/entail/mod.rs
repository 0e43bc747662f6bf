//! Decides the problem of a `.ent` file.

mod answer;
mod outcome;
mod trace;

use tyfam_diagnostics::Diagnostic;
use tyfam_engine::CheckedModule;
use tyfam_entail::decide;
use tyfam_infer::Entailment;
use tyfam_solve::{Given, Origin, Solver};
use tyfam_types::{Level, Store, Ty, TyVar};

use self::outcome::Outcome;

/// The level of a problem's variables.
const LEVEL: Level = Level(1);

/// A problem that has been decided.
pub struct Decision {
    outcome: Outcome,
    text: answer::Text,
}

/// Why a problem has no verdict.
#[derive(Debug)]
pub enum Undecided {
    /// It is not well formed.
    Errors(Vec<Diagnostic>),
    /// The solver's evidence fails lint.
    Bug(String),
}

/// Decides the problem that `checked` was read from.
pub fn entail(checked: &mut CheckedModule) -> Result<Decision, Undecided> {
    let CheckedModule { module, definitions, store, session, .. } = checked;
    let problem = session.entailment(store, (module, definitions)).map_err(Undecided::Errors)?;
    let visible = session.visible();
    let outcome = solve(store, &mut session.solver, &problem);
    let proofs = Vec::from_iter(outcome.answer.proofs().copied());
    tyfam_entail::lint(store, &visible, &outcome.givens, &proofs)
        .map_err(|error| Undecided::Bug(format!("the evidence fails lint: {error}")))?;
    let text = answer::Text::new(store, &outcome);
    Ok(Decision { outcome, text })
}

impl Decision {
    /// Whether every wanted has a proof.
    pub fn is_proved(&self) -> bool {
        self.outcome.answer.verdict == tyfam_entail::Verdict::Proved
    }

    /// The verdict, and then the proofs or what is left.
    pub fn text(&self) -> String {
        self.text.human()
    }

    /// The same, as one line of JSON.
    pub fn json(&self) -> String {
        self.text.json()
    }

    /// The steps, if the solver's options ask for a trace.
    pub fn trace(&self, checked: &CheckedModule) -> String {
        trace::trace(&checked.store, &self.outcome)
    }
}

fn solve(store: &mut Store, solver: &mut Solver, problem: &Entailment) -> Outcome {
    let mut unknowns = Vec::<TyVar>::new();
    for &meta in &problem.flexible {
        let name = store[meta].name.unwrap_or_else(|| store.symbol("?t"));
        let kind = store.zonk(store[meta].kind);
        // Checking kinds has already solved one that stands for a kind.
        if store[meta].value.is_none() {
            let var = store.fresh_var(name, kind, LEVEL);
            let ty = store.var(var);
            store.bind(meta, ty);
            unknowns.push(var);
        }
    }
    let (mut vars, mut givens) = (Vec::new(), Vec::new());
    for (position, &(lhs, rhs, _)) in (0..).zip(&problem.givens) {
        let predicate = store.equality(lhs, rhs);
        let var = store.fresh_ev_var(predicate);
        givens.push(Given { evidence: store.ev_var(var), predicate, origin: Origin(position) });
        vars.push(var);
    }
    let wanteds: Vec<(Ty, Ty)> = problem.wanteds.iter().map(|it| (it.0, it.1)).collect();
    solver.take_trace();
    solver.push(store, LEVEL, &givens);
    let completion = solver.take_trace();
    let (system, assumptions) = (solver.equations().collect(), solver.assumptions().to_vec());
    let answer = decide(store, solver, LEVEL, &unknowns, &wanteds);
    solver.pop(store);
    let steps = [completion, solver.take_trace()];
    Outcome { givens: vars, steps, system, assumptions, answer }
}
