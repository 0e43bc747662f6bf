//! From the solver's residual to a verdict, a substitution and finished evidence.

use rustc_hash::FxHashMap;
use tyfam_lint::LintError;
use tyfam_solve::{Constraints, Goal, Origin, Reason, Solver, Wanted};
use tyfam_types::{EvVar, Finisher, Level, Store, Ty, TyVar, Type, Unit};

use crate::{Answer, Proof, Residual, Verdict};

/// Solves `wanteds` under the givens that `solver` has pushed, each of which has its position as
/// its origin. `unknowns` are rigid variables of `level`, each after those of its kind, that the
/// solver may choose values for. They stay as they are, so the same question can be asked again.
pub fn decide(
    store: &mut Store,
    solver: &mut Solver,
    level: Level,
    unknowns: &[TyVar],
    wanteds: &[(Ty, Ty)],
) -> Answer<Ty> {
    let mut metas = FxHashMap::<TyVar, Ty>::default();
    for &unknown in unknowns {
        let kind = store.substitute(store[unknown].kind, |var| metas.get(&var).copied());
        let meta = store.fresh_meta(kind, level);
        if let Type::Meta(meta) = store.get(meta) {
            store[meta].name = Some(store[unknown].name);
        }
        metas.insert(unknown, meta);
    }
    let mut goals = Vec::new();
    let mut simple = Vec::new();
    for (position, &(lhs, rhs)) in (0..).zip(wanteds) {
        let [lhs, rhs] =
            [lhs, rhs].map(|side| store.substitute(side, |var| metas.get(&var).copied()));
        let hole = store.fresh_co_hole();
        simple.push(Wanted::equal(lhs, rhs, hole, Origin(position)));
        goals.push(Some(Proof { lhs, rhs, coercion: store.co_hole(hole) }));
    }
    let left = solver.solve(store, level, Constraints { simple, implications: Vec::new() });
    let left = flatten(left);
    let contradiction = solver.contradiction(store);

    let values: Vec<(Ty, Ty)> = unknowns.iter().map(|var| (store.var(*var), metas[var])).collect();
    let new_unknowns = name_unsolved(store, level, &values);
    let mut finish = Finisher::default();
    let mut substitution = values;
    substitution.retain_mut(|(unknown, value)| {
        *value = finish.ty(store, *value);
        unknown != value
    });
    let mut residual: Vec<Residual<Ty>> = Vec::new();
    for wanted in &left {
        goals[wanted.origin.0 as usize] = None;
        residual.extend(describe(store, &mut finish, wanted));
    }
    residual.sort_by_key(|part| part.wanted);
    residual.dedup();
    let mut finished = |Proof { lhs, rhs, coercion }| Proof {
        lhs: finish.ty(store, lhs),
        rhs: finish.ty(store, rhs),
        coercion: finish.co(store, coercion),
    };
    let evidence = goals.into_iter().map(|goal| goal.map(&mut finished)).collect();
    let contradiction = contradiction
        .map(|found| finished(Proof { lhs: found.lhs, rhs: found.rhs, coercion: found.evidence }));
    let has = |verdict| residual.iter().any(|part| part.verdict == verdict);
    let verdict = match contradiction {
        Some(_) => Verdict::Inconsistent,
        None if left.is_empty() => Verdict::Proved,
        None if has(Verdict::Refuted) => Verdict::Refuted,
        None if has(Verdict::Unknown) => Verdict::Unknown,
        None => Verdict::Stuck,
    };
    let set_aside = left.iter().find_map(|wanted| Some(wanted.set_aside?.0 as usize));
    Answer { verdict, substitution, new_unknowns, evidence, residual, contradiction, set_aside }
}

/// Checks proofs, with only the `visible` units' axioms and `givens` to go on.
///
/// # Errors
///
/// The first fault in a proof, or two axioms that disagree.
pub fn lint(
    store: &mut Store,
    visible: &[Unit],
    givens: &[EvVar],
    proofs: &[Proof<Ty>],
) -> Result<(), LintError> {
    let sides = proofs.iter().flat_map(|proof| [proof.lhs, proof.rhs]);
    let roots: Vec<Ty> = givens.iter().map(|&given| store[given].pred).chain(sides).collect();
    let var = |ty| if let Type::Var(var) = store.get(ty) { Some(var) } else { None };
    let vars: Vec<TyVar> = store.free_variables(&roots).into_iter().filter_map(var).collect();
    let proofs: Vec<_> = proofs.iter().map(|it| (it.coercion, it.lhs, it.rhs)).collect();
    tyfam_lint::lint_coercions(store, visible, &vars, givens, &proofs)
}

/// The wanteds that are left, those under a `forall` included.
fn flatten(constraints: Constraints) -> Vec<Wanted> {
    let mut wanteds = Vec::new();
    let mut pending = vec![constraints];
    while let Some(Constraints { simple, implications }) = pending.pop() {
        wanteds.extend(simple);
        pending.extend(implications.into_iter().map(|implication| implication.wanted));
    }
    wanteds
}

/// Puts a rigid variable for each unsolved one, so that the evidence holds for any value of it.
/// Where it can, that is the unknown that it stood for. It gives the others.
fn name_unsolved(store: &mut Store, level: Level, values: &[(Ty, Ty)]) -> Vec<Ty> {
    for &(unknown, value) in values {
        if let Type::Meta(meta) = store.get(value)
            && store[meta].value.is_none()
        {
            store.bind(meta, unknown);
        }
    }
    for &(unknown, value) in values {
        if let Type::Meta(meta) = store.view(value) {
            store.bind(meta, unknown);
        }
    }
    let roots: Vec<Ty> = values.iter().map(|&(_, value)| value).collect();
    let mut made = Vec::new();
    for ty in store.free_variables(&roots) {
        if let Type::Meta(meta) = store.get(ty) {
            let name = store.symbol(&format!("?_{}", made.len() + 1));
            let kind = store.zonk(store[meta].kind);
            let var = store.fresh_var(name, kind, level);
            let var = store.var(var);
            store.bind(meta, var);
            made.push(var);
        }
    }
    made
}

fn describe(store: &mut Store, finish: &mut Finisher, wanted: &Wanted) -> Option<Residual<Ty>> {
    let Goal::Equal { lhs, rhs, .. } = wanted.goal else { return None };
    let is_out_of_fuel = wanted.reason == Reason::OutOfFuel;
    let verdict = if wanted.reason.is_insoluble() && !is_out_of_fuel {
        Verdict::Refuted
    } else if is_out_of_fuel || wanted.set_aside.is_some() {
        Verdict::Unknown
    } else {
        Verdict::Stuck
    };
    let [lhs, rhs] = [lhs, rhs].map(|side| finish.ty(store, side));
    Some(Residual { wanted: wanted.origin.0 as usize, lhs, rhs, verdict, is_out_of_fuel })
}
