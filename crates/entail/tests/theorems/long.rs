//! All the properties on many problems, with counts of what the problems were like.

use std::collections::BTreeMap;

use proptest::strategy::{Strategy as _, ValueTree};

use super::*;

/// How a case stands: whether it is loopy, and how many unrollings its theorems need.
fn classify(case: &Case) -> String {
    let verdict =
        |depth, wanteds| case.subject(|options| options.skolem_depth = depth).solve(wanteds);
    let never =
        [(Term(Symbol::Constructor(0), Vec::new()), Term(Symbol::Constructor(1), Vec::new()))];
    if verdict(case.options.skolem_depth, &[]).verdict == Verdict::Inconsistent {
        "inconsistent givens".to_owned()
    } else if verdict(0, &never).set_aside.is_none() {
        "no loopy given".to_owned()
    } else {
        let depth =
            (0..=case.options.skolem_depth).find(|&it| is_yes(verdict(it, &case.theorems).verdict));
        format!("loopy, proved after unrolling {depth:?}")
    }
}

/// Every problem is held to completeness, and every fifth to the other properties.
/// `PROBLEMS` sets how many, and `SHOW` how many failures of each property are printed.
#[test]
#[ignore = "takes minutes"]
fn long_run() {
    let setting = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    type Property = (&'static str, Conditions, fn(&mut Case));
    let properties: [Property; 7] = [
        ("completeness", Conditions::Relaxed, completeness),
        ("partial completeness", Conditions::Relaxed, partial_completeness),
        ("strategies agree", Conditions::Relaxed, strategies_agree),
        ("order is immaterial", Conditions::Relaxed, order_is_immaterial),
        ("pop restores", Conditions::Relaxed, pop_restores),
        ("solutions are principal", Conditions::Relaxed, solutions_are_principal),
        ("decidability", Conditions::Strong, decidability),
    ];
    std::panic::set_hook(Box::new(|_| {}));
    let mut runner = runner(0);
    let problems = problem();
    let mut counts = BTreeMap::<String, u32>::new();
    let mut failures = BTreeMap::<_, Vec<String>>::new();
    for number in 0..setting("PROBLEMS", 100_000) {
        let problem = problems.new_tree(&mut runner).unwrap().current();
        *counts.entry(classify(&Case::new(problem.clone(), Conditions::Relaxed))).or_default() += 1;
        for (name, conditions, property) in
            properties.into_iter().take(if number % 5 == 0 { 7 } else { 1 })
        {
            let outcome =
                std::panic::catch_unwind(|| property(&mut Case::new(problem.clone(), conditions)));
            if let Err(panic) = outcome {
                failures.entry(name).or_default().push(*panic.downcast().unwrap_or_default());
            }
        }
    }
    drop(std::panic::take_hook());
    counts.iter().for_each(|(class, count)| println!("{count:>7}  {class}"));
    for (name, messages) in &mut failures {
        messages.sort_by_key(String::len);
        println!("{:>7}  FAILED {name}", messages.len());
        messages.iter().take(setting("SHOW", 1)).for_each(|message| println!("{message}"));
    }
    assert!(failures.is_empty());
}
