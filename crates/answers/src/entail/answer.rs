//! The answer to an entailment problem, for people and for scripts.

use std::fmt::Write;

use serde_json::{Map, Value, json};
use tyfam_entail::{Proof, Verdict};
use tyfam_solve::{Assumption, Standing};
use tyfam_types::{Printer, Store, Ty};

use super::outcome::Outcome;

/// The most bytes of one type. It can be exponentially longer than the work that found it.
const LONGEST_TYPE: usize = 1 << 16;

/// An answer with every type and coercion printed.
pub(super) struct Text {
    verdict: Verdict,
    substitution: Vec<(String, String)>,
    /// Each equation, and its coercion.
    evidence: Vec<(String, String)>,
    contradiction: Option<(String, String)>,
    /// What the coercions' names stand for.
    names: Vec<(String, String)>,
    /// Each equation, and why it is left.
    residual: Vec<(String, &'static str)>,
    set_aside: Option<String>,
    /// Each normalised given, and its class.
    assumptions: Vec<(String, &'static str)>,
    hint: &'static str,
}

impl Text {
    pub(super) fn new(store: &mut Store, outcome: &Outcome) -> Text {
        let answer = &outcome.answer;
        let assumptions = assumptions(store, outcome);
        let mut printer = Printer::new(store);
        printer.limit(LONGEST_TYPE);
        let mut show = |ty: Ty| printer.print(ty);
        let substitution = answer.substitution.iter().map(|it| (show(it.0), show(it.1))).collect();
        let givens: Vec<String> = outcome.givens.iter().map(|&it| show(store[it].pred)).collect();
        let mut equation = |lhs, rhs| format!("{} ~ {}", show(lhs), show(rhs));

        let coercions: Vec<_> = answer.proofs().map(|proof| proof.coercion).collect();
        let printed = tyfam_core::print_proofs(store, &outcome.givens, &coercions);
        let sides = |proof: &Proof<Ty>| equation(proof.lhs, proof.rhs);
        let mut evidence: Vec<_> = answer.proofs().map(sides).zip(printed.coercions).collect();
        let contradiction = answer.contradiction.and_then(|_| evidence.pop());
        let residual = answer.residual.iter().map(|part| {
            let why = match part.verdict {
                Verdict::Refuted => "cannot hold",
                _ if part.is_out_of_fuel => "out of fuel",
                _ => "stuck",
            };
            (equation(part.lhs, part.rhs), why)
        });
        let residual = residual.collect();
        let assumptions = assumptions.iter().map(|it| (equation(it.0, it.1), it.2)).collect();

        let mut names: Vec<_> = (1..).map(|it| format!("g{it}")).zip(givens.clone()).collect();
        for (name, axiom) in printed.axioms {
            let rhs = Printer::new(store).print_under(&store[axiom].binders, store[axiom].rhs);
            names.push((name, format!("{} ~ {rhs}", Printer::new(store).print_axiom_lhs(axiom))));
        }
        let has = |standing| outcome.system.iter().any(|entry| entry.1 == standing);
        let is_out_of_fuel = answer.residual.iter().any(|part| part.is_out_of_fuel);
        Text {
            verdict: answer.verdict,
            substitution,
            evidence,
            contradiction,
            names,
            residual,
            set_aside: answer.set_aside.and_then(|position| givens.get(position).cloned()),
            assumptions,
            hint: match is_out_of_fuel || has(Standing::Unfinished) {
                true => "if the reduction does end, more `--fuel` may settle it",
                false => "a greater `--skolem-depth` may settle it",
            },
        }
    }

    pub(super) fn human(&self) -> String {
        let mut out = format!("{}\n", self.verdict);
        let mut section = |title: &str, lines: Vec<String>| {
            if !lines.is_empty() {
                let _ = writeln!(out, "\n{title}\n  {}", lines.join("\n").replace('\n', "\n  "));
            }
        };
        let remark = |(text, remark): &(String, &str)| format!("{text}    ({remark})");
        let proof = |(equation, coercion): &(String, String)| {
            format!("{equation}\n  by {}", coercion.replace('\n', "\n     "))
        };
        let value = |(unknown, value): &(String, String)| format!("{unknown} := {value}");
        section("assumptions", self.assumptions.iter().map(remark).collect());
        section("contradiction", self.contradiction.iter().map(proof).collect());
        section("substitution", self.substitution.iter().map(value).collect());
        section("evidence", self.evidence.iter().map(proof).collect());
        if self.contradiction.is_some() || !self.evidence.is_empty() {
            section("where", self.names.iter().map(|it| format!("{} : {}", it.0, it.1)).collect());
        }
        section("residual", self.residual.iter().map(remark).collect());
        if self.verdict == Verdict::Unknown {
            section("set aside", self.set_aside.iter().cloned().collect());
            section("hint", vec![self.hint.to_owned()]);
        }
        out
    }

    pub(super) fn json(&self) -> String {
        let object = |pairs: &[(String, String)]| -> Map<String, Value> {
            let entry = |it: &(String, String)| (it.0.replacen('?', "", 1), it.1.clone().into());
            pairs.iter().map(entry).collect()
        };
        let proof = |it: &(String, String)| json!({ "equation": it.0, "coercion": it.1 });
        let class = |it: &(String, &str)| json!({ "equation": it.0, "class": it.1 });
        let answer = json!({
            "verdict": self.verdict.to_string(),
            "substitution": object(&self.substitution),
            "evidence": self.evidence.iter().map(proof).collect::<Value>(),
            "residual": self.residual.iter().map(|it| it.0.clone()).collect::<Value>(),
            "names": object(&self.names),
            "contradiction": self.contradiction.as_ref().map(proof),
            "set_aside": self.set_aside,
            "assumptions": self.assumptions.iter().map(class).collect::<Value>(),
        });
        format!("{answer}\n")
    }
}

/// The normalised givens, each with its class under `--conditions normal`.
fn assumptions(store: &mut Store, outcome: &Outcome) -> Vec<(Ty, Ty, &'static str)> {
    let withheld = outcome.system.iter().filter(|entry| entry.1 == Standing::Withheld);
    let withheld: rustc_hash::FxHashSet<_> = withheld.map(|it| (it.0.lhs, it.0.rhs)).collect();
    let describe = |&(equation, class): &(tyfam_solve::Equation, Assumption)| {
        let class = match class {
            Assumption::Normal => "normal",
            Assumption::SemiNormal => "semi-normal",
            _ if withheld.contains(&(equation.lhs, equation.rhs)) => "not decreasing, not admitted",
            Assumption::NotDecreasing => "not decreasing",
        };
        (store.expand_skolems(equation.lhs), store.expand_skolems(equation.rhs), class)
    };
    outcome.assumptions.iter().map(describe).collect()
}
