//! Kinds that mention predicates, from which `kind` gets them back.
//!
//! If the predicate in `D`'s kind is `liar => s ~ t`, and `liar` says that whatever predicate `D`'s kind
//! has is true, then `liar` proves `s ~ t` and that proves `liar`.

use fastrand::Rng;

use crate::proposals::{Conversion, Proposal, pair, pick};

/// A type whose kind holds a predicate, and the paradox that follows if that is the liar's negation.
pub(crate) fn knots(rng: &mut Rng, n: usize) -> Proposal {
    let [s, t] = pair(rng);
    let goal = format!("((~) Type {s} {t})");
    let value = format!("(D{n} H{n}[])");
    let binders = "(p : Constraint) (f : Q p -> Type) (u : Q p)";
    let is_by_family = rng.bool();
    let liar = match is_by_family {
        true => format!("(X{n}[])"),
        false => format!("(forall {binders}. (~) Type (f u) {value} => p)"),
    };
    let negation = format!("({liar} => {goal})");
    let held = pick(rng, &[&negation, &goal]);
    let declarations = format!(
        "data D{n} : Q {held} -> Type
family H{n}/0 : Q {held}
family Held{n}/1 : Type -> Constraint closed axiom Held{n}#1 {binders} : Held{n}[f u] = p
family X{n}/0 : Constraint axiom X{n}#1 : X{n}[] = Held{n}[{value}]"
    );
    let unfolding = format!("(X{n}#1[] ; Held{n}#1[{held}, D{n}, H{n}[]])");
    // Evidence for the negation. It is used twice, so `g` names its variable.
    let refutation = |g: &str| match is_by_family {
        true => format!("(\\{{{g} : {liar}}}. ({g} |> {unfolding}) {{{g}}})"),
        false => format!(
            "(\\{{{g} : {liar}}}. {g} @[{held}, D{n}, H{n}[]] {{proof ((~) Type {value} {value}) <{value}>}} {{{g}}})"
        ),
    };
    let proof = match is_by_family {
        true => format!("{} |> (sym {unfolding})", refutation("g")),
        false => format!(
            "forall (q : Constraint). forall (h : Q q -> Type). forall (w : Q q).
 \\{{e : (~) Type (h w) {value}}}. {} |> (sym (right (kind (right (given e)))))",
            refutation("g")
        ),
    };
    let paradox = format!("given ({} {{{proof}}})", refutation("i"));
    // What the kind holds can be had honestly, and then proves no more than reflexivity does.
    let honest = format!("given (proof {goal} <{s}> |> (sym {unfolding} ; {unfolding}))");
    let conversions = [paradox, honest].map(|coercion| Conversion::cast(s, t, &coercion));
    Proposal { declarations, conversions: conversions.into() }
}
