//! Proposals in which a value or a proof comes from a rule, and not from a term.

use fastrand::Rng;

use crate::proposals::{Conversion, Proposal, pair, pick};

/// An instance whose head may have a variable that only its dictionary binds.
pub(crate) fn open_instances(rng: &mut Rng, n: usize) -> Proposal {
    let is_open = rng.bool();
    let first = if is_open { format!("v{n}") } else { "t".to_owned() };
    let declarations = format!(
        "class C{n} : Type -> Type -> Constraint of 2 super (~) Type ^1 ^0
instance I{n} (t : Type) : [] => C{n}[{first}, t]
dictionary I{n} @(v{n} : Type) super {{proof ((~) Type v{n} v{n}) <v{n}>}}"
    );
    let convert = |_| {
        let [s, t] = pair(rng);
        let general =
            format!("\\@(v{n} : Type) (y : v{n}) -> y |> (given (super 0 I{n}[{t}]{{}}))");
        match rng.bool() {
            true => Conversion::new(s, t, format!("({general}) @[{s}] x")),
            false => Conversion::cast(s, t, &format!("given (super 0 I{n}[{t}]{{}})")),
        }
    };
    Proposal { declarations, conversions: (0..8).map(convert).collect() }
}

/// A method whose dictionary is written out, derived, or made by a built-in rule.
pub(crate) fn methods(rng: &mut Rng, n: usize) -> Proposal {
    let result = pick(rng, &["s", "t"]);
    let method = format!("method m{n} : forall (s : Type) (t : Type). s -> {result}");
    let instance = format!("instance I{n} : [] => C{n}[]\ndictionary I{n} super {{}}");
    let (rest, evidence) = match rng.u8(..4) {
        0 => (format!("builtin CallStack {method}"), format!("builtin C{n} {{}}")),
        1 => (format!("{method}\n{instance} stock {{}}"), format!("I{n}[]{{}}")),
        _ => {
            let body = format!("\\@(v{n} : Type) @(w{n} : Type) (y{n} : v{n}) -> y{n}");
            (format!("{method}\n{instance} method {body}"), format!("I{n}[]{{}}"))
        }
    };
    let convert = |_| {
        let [s, t] = pair(rng);
        Conversion::new(s, t, format!("m{n} {{{evidence}}} @[{s}, {t}] x"))
    };
    let conversions = (0..6).map(convert).collect();
    Proposal { declarations: format!("class C{n} : Constraint of 0 {rest}"), conversions }
}

/// A built-in family whose declared result may not be that of its rule.
pub(crate) fn arithmetic(rng: &mut Rng, n: usize) -> Proposal {
    let result = pick(rng, &["Natural", "Natural", "Type", "Int"]);
    let declarations = format!("family B{n}/2 : Natural -> Natural -> {result} builtin Add");
    let convert = |to| Conversion::cast(result, to, &format!("kind (builtin B{n}[1, 1])"));
    Proposal { declarations, conversions: ["Natural", "Bool"].map(convert).into() }
}

/// A constructor for a type that has literals, which a literal is then matched against.
pub(crate) fn literals(rng: &mut Rng, n: usize) -> Proposal {
    let (name, result, literal) = [
        ("Char", "Char", "'\"c\""),
        ("Integer", "Integer", "#\"1\""),
        ("Ratio", "Ratio Integer", "%\"1.5\""),
    ][n];
    let [s, t] = pair(rng);
    let equality = format!("(~) Type {s} {t}");
    let (counts, contents, binders) = match rng.u8(..4) {
        0 => ("1 0", format!("{equality} =>"), format!("{{g : {equality}}} ->")),
        1 => {
            let binders =
                format!("(w : Same {s} {t}) -> case w of Refl[{s}, {t}] {{g : {equality}}} ->");
            ("0 1", format!("Same {s} {t} ->"), binders)
        }
        _ => {
            let arrow = "%FUN '%Many '%WordRep ('%BoxedRep '%Lifted) Raw".to_owned();
            ("0 1", arrow, "(w : Raw) ->".to_owned())
        }
    };
    let declarations = format!("data {name} con L{n} 0 0 {counts} : {contents} ({result})");
    let coercion = if binders.contains("{g") { "given g".to_owned() } else { format!("<{s}>") };
    let body = format!("case {literal} of L{n}[] {binders} x |> ({coercion})");
    Proposal { declarations, conversions: vec![Conversion::new(s, t, body)] }
}

/// A type whose parameter is the representation of itself, or of its field.
pub(crate) fn representations(rng: &mut Rng, n: usize) -> Proposal {
    let lifted = "('%BoxedRep '%Lifted)";
    let [own, outer] = [(); 2].map(|()| pick(rng, &["N", "P"]));
    let declarations = format!(
        "data E{n} : forall (r : %RuntimeRep). %TYPE r roles {own}
data T{n} : %RuntimeRep -> Type roles {outer}
 con K{n} 1 0 0 1 : forall (r : %RuntimeRep). %FUN '%Many r {lifted} (E{n} r) (T{n} r)"
    );
    let convert = |_| {
        let [from, to] = [(); 2].map(|()| pick(rng, &["'%IntRep", "'%DoubleRep"]));
        let argument =
            pick(rng, &[&format!("<{from}>"), &format!("phantom [{from}, {to}]")]).clone();
        let body = match rng.bool() {
            true => format!("x |> (<E{n}> ({argument}))"),
            false => format!(
                "case K{n} @[{from}] x |> (<T{n}> ({argument})) of K{n}[{to}] (y : E{n} {to}) -> y"
            ),
        };
        let ty = format!("%FUN '%Many {from} {to} (E{n} {from}) (E{n} {to})");
        let definition = format!("def convert : {ty} = \\(x : E{n} {from}) -> {body}\n");
        Conversion { from: from.to_owned(), to: to.to_owned(), definition }
    };
    Proposal { declarations, conversions: (0..8).map(convert).collect() }
}
