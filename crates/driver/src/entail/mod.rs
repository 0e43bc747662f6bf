//! Decides the problem of a `.ent` file.

mod answer;
mod outcome;
mod trace;

use std::time::Instant;

use tyfam_engine::CheckedModule;
use tyfam_entail::decide;
use tyfam_host::Options;
use tyfam_infer::Entailment;
use tyfam_solve::{Given, Origin, Solver};
use tyfam_types::{Level, Store, Ty, TyVar};

use self::outcome::Outcome;
use crate::report::Report;

/// The level of a problem's variables.
const LEVEL: Level = Level(1);

pub(crate) fn entail(checked: &mut CheckedModule, options: &Options, report: &mut Report) {
    let CheckedModule { module, definitions, store, session, .. } = checked;
    let problem = match session.entailment(store, (module, definitions)) {
        Ok(problem) => problem,
        Err(errors) => return report.findings.diagnostics.extend(errors),
    };
    let (start, visible) = (Instant::now(), session.visible());
    let outcome = solve(store, &mut session.solver, &problem);
    report.time("solve", start);
    let proofs: Vec<_> = outcome.answer.proofs().copied().collect();
    if let Err(error) = tyfam_entail::lint(store, &visible, &outcome.givens, &proofs) {
        return report.findings.bugs.push(format!("the evidence fails lint: {error}"));
    }
    if options.trace {
        report.log.push_str(&trace::trace(store, &outcome));
    }
    report.is_negative = outcome.answer.verdict != tyfam_entail::Verdict::Proved;
    let text = answer::Text::new(store, &outcome);
    report.findings.output = if options.json { text.json() } else { text.human() };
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
