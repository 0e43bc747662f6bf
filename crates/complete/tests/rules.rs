//! Each rule of completion, under the paper's name. Types are written as in core.

use expect_test::{Expect, expect};
use tyfam_complete::{Completion, Origin, Strategy};
use tyfam_core::Certificate;
use tyfam_rewrite::Rewriter;
use tyfam_types::{Coercion, FamilySort, Finisher, Level, Printer, Type};

/// The rules that completing `givens` uses, then the equations that are left. Lint checks their
/// evidence.
fn complete(strategy: Strategy, givens: &str) -> String {
    let context: String = (givens.split(" & ").filter_map(|given| given.split_once(" ~ ")))
        .map(|(lhs, rhs)| format!("(~) Type ({lhs}) ({rhs}) => "))
        .collect();
    let setting = include_str!("setting.fc");
    let text = format!("{setting} extern it : forall (a : Type) (b : Type). {context} Int");
    let Certificate { mut store, program, .. } = tyfam_core::read(&text).unwrap();
    let (vars, mut rest) = store.open_foralls(program.vars[program.externals[0]].ty, Level::TOP);
    let mut rewriter = Rewriter::new(1000, true);
    let mut completion = Completion::new(strategy);
    for axiom in store.axioms().filter(|&it| store[store[it].family].sort == FamilySort::Open) {
        rewriter.add_axiom(&store, axiom);
    }
    completion.push();
    let mut givens = Vec::new();
    while let Type::Qualified(predicate, body) = store.get(rest) {
        let (_, lhs, rhs) = store.as_equality(predicate).unwrap();
        let given = store.fresh_ev_var(predicate);
        let evidence = store.ev_var(given);
        let proof = store.intern_co(Coercion::Evidence(evidence));
        completion.assume(&mut store, &mut rewriter, lhs, rhs, proof, Origin(0));
        givens.push(given);
        rest = body;
    }
    let rules: Vec<String> = rewriter.trace.take().iter().map(|step| step.rule.name()).collect();
    let mut lines = vec![rules.join(" ")];
    let mut proofs = Vec::new();
    let mut finish = Finisher::default();
    for (equation, standing) in completion.equations() {
        let sides = [equation.lhs, equation.rhs];
        let [lhs, rhs] = sides.map(|side| Printer::new(&store).print(side));
        lines.push(format!("{standing:?}: {lhs} ~ {rhs}"));
        let [lhs, rhs] = sides.map(|side| finish.ty(&mut store, side));
        proofs.push((finish.co(&mut store, equation.evidence), lhs, rhs));
    }
    let vars: Vec<_> = vars.into_iter().map(|(_, var)| var).collect();
    tyfam_lint::lint_coercions(&mut store, &[Certificate::UNIT], &vars, &givens, &proofs).unwrap();
    completion.pop(&store, &mut rewriter);
    assert_eq!(rewriter.rules().count(), 0, "a pop leaves rules behind");
    lines.join("\n")
}

#[track_caller]
fn check(givens: &str, expected: Expect) {
    expected.assert_eq(&complete(Strategy::Lazy, givens));
}

#[test]
fn triv() {
    check("List a ~ List a", expect!["Triv"]);
}

#[test]
fn swap() {
    check(
        "Int ~ a",
        expect![[r#"
        Swap Orient
        Rule: a ~ Int"#]],
    );
    check(
        "a ~ G[b]",
        expect![[r#"
        Swap Orient
        Rule: G b ~ a"#]],
    );
}

#[test]
fn decomp() {
    check(
        "a -> Bool ~ Int -> b",
        expect![[r#"
        Decomp Decomp Orient Swap Orient
        Rule: a ~ Int
        Rule: b ~ Bool"#]],
    );
}

#[test]
fn a_call_does_not_decompose() {
    check(
        "G[a] ~ G[b]",
        expect![[r#"
        Orient
        Rule: G a ~ G b"#]],
    );
}

#[test]
fn top() {
    check(
        "F[List a] ~ Int",
        expect![[r#"
        Top Orient
        Rule: a ~ Int"#]],
    );
}

#[test]
fn subst() {
    check(
        "F[a] ~ b & a ~ Int",
        expect![[r#"
        Orient Orient Subst Top Swap Orient
        Rule: a ~ Int
        Rule: b ~ Bool"#]],
    );
}

#[test]
fn skolem() {
    check(
        "a ~ List G[a]",
        expect![[r#"
        Skolem Orient Subst Orient
        Rule: a ~ [α1]
        Rule: G [α1] ~ α1"#]],
    );
}

#[test]
fn fail() {
    check(
        "Int ~ Bool",
        expect![[r#"
        Fail
        Contradiction: Int ~ Bool"#]],
    );
    check(
        "a ~ List a",
        expect![[r#"
        Fail
        Contradiction: a ~ [a]"#]],
    );
}

#[test]
fn a_loopy_given_is_set_aside() {
    check(
        "a ~ Maybe F[a]",
        expect![[r#"
            Skolem Orient Subst Top Swap SetAside
            Rule: a ~ Maybe α1
            Loopy: [F α1] ~ α1"#]],
    );
}

#[test]
fn the_flat_strategy_names_every_call() {
    expect![[r#"
        Skolem Orient Skolem Orient Orient
        Rule: G b ~ α1
        Rule: G a ~ α2
        Rule: G α2 ~ [α1]"#]]
    .assert_eq(&complete(Strategy::Flat, "G[G[a]] ~ List G[b]"));
}
