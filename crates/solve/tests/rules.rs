//! Each rule of solving. Predicates are written as in core, and lint checks each proof.

use expect_test::{Expect, expect};
use tyfam_core::{Binding, Certificate, Declaration, Term, VarDecl};
use tyfam_solve::{Constraints, Given, Implication, Options, Origin, Solver, Wanted};
use tyfam_types::{FamilySort, Level, MetaDecl, MetaSort, Printer, Store, Ty, Type, Visibility};

/// A predicate in core's notation, but for an infix `~` or `~R` between two types.
fn predicate(text: &str) -> String {
    match (text.split_once(" ~ "), text.split_once(" ~R ")) {
        (Some((lhs, rhs)), _) => format!("(~) Type ({lhs}) ({rhs})"),
        (_, Some((lhs, rhs))) => format!("Coercible Type ({lhs}) ({rhs})"),
        _ => text.to_owned(),
    }
}

fn context(store: &Store, mut ty: Ty) -> Vec<Ty> {
    let mut predicates = Vec::new();
    while let Type::Qualified(predicate, rest) = store.get(ty) {
        predicates.push(predicate);
        ty = rest;
    }
    predicates
}

/// Solves `givens |- wanteds`, in which `a` and `b` are rigid, and `x`, `y` and the number `n` are
/// unification variables from outside the givens. It gives their values, and what is left.
#[track_caller]
fn check(problem: &str, expected: Expect) {
    let (givens, wanteds) = problem.split_once("|- ").unwrap();
    let [givens, wanteds] = [givens, wanteds].map(|side| {
        let parts = side.split(" & ").filter(|it| !it.is_empty());
        let context: String = parts.map(|it| format!("({}) => ", predicate(it))).collect();
        format!("forall (a : Type) (b : Type) (x : Type) (y : Type) (n : Natural). {context} Char")
    });
    let text = format!("{} extern g : {givens} extern w : {wanteds}", include_str!("setting.fc"));
    let Certificate { mut store, mut program, .. } = tyfam_core::read(&text).unwrap();
    let mut solver = Solver::new(Options::default());
    for declaration in program.declarations.clone() {
        match declaration {
            Declaration::Instance(it) => solver.add_instance(&mut store, it).unwrap(),
            Declaration::Axiom(it) if store[store[it].family].sort == FamilySort::Open => {
                solver.add_axiom(&mut store, it).unwrap()
            }
            _ => {}
        }
    }
    let rigid = ["a", "b"].map(|name| {
        let name = store.symbol(name);
        store.fresh_var(name, Store::TYPE, Level::TOP)
    });
    let metas =
        [("x", Store::TYPE), ("y", Store::TYPE), ("n", Store::NATURAL)].map(|(name, kind)| {
            let name = Some(store.symbol(name));
            let sort = MetaSort::Monotype;
            let meta =
                store.declare_meta(MetaDecl { name, kind, level: Level::TOP, sort, value: None });
            store.intern(Type::Meta(meta))
        });
    let args = [&rigid.map(|var| store.var(var))[..], &metas].concat();
    let [givens, wanteds] = [0, 1].map(|side| {
        let ty = store.apply_kind(program.vars[program.externals[side]].ty, &args).unwrap();
        context(&store, ty)
    });
    assert!(!wanteds.is_empty(), "nothing is asked");

    // `\@a @b {givens} -> (fail (wanteds => Char)) {evidence}`.
    let mut term = program.terms.alloc(Term::Fail(store.qualified(&wanteds, Store::CHAR)));
    let mut inner = Constraints::default();
    for predicate in wanteds {
        let hole = store.fresh_ev_hole();
        inner.simple.push(Wanted::holds(predicate, hole, Origin(0)));
        term = program.terms.alloc(Term::EvApp(term, store.ev_hole(hole)));
    }
    let mut assumed = Vec::new();
    for &predicate in givens.iter().rev() {
        let var = store.fresh_ev_var(predicate);
        assumed.insert(0, Given { evidence: store.ev_var(var), predicate, origin: Origin(0) });
        term = program.terms.alloc(Term::EvLam(var, term));
    }
    let term = program.terms.alloc(Term::TyLam(rigid.into(), term));

    let implications = vec![Implication::new(Level(1), Vec::new(), assumed, inner, Origin(0))];
    let left =
        solver.solve(&mut store, Level::TOP, Constraints { simple: Vec::new(), implications });
    let mut lines = Vec::new();
    for (name, meta) in ["x", "y", "n"].into_iter().zip(metas) {
        if store.resolve(meta) != meta {
            lines.push(format!("{name} := {}", store.display(meta)));
        }
    }
    for wanted in left.implications.iter().flat_map(|it| &it.wanted.simple) {
        let predicate = wanted.predicate(&mut store);
        let reason = format!("{:?}", wanted.reason);
        let reason = reason.split(['(', ' ']).next().unwrap();
        lines.push(format!("{reason}: {}", Printer::new(&store).print(predicate)));
    }
    if left.is_empty() {
        let body = store.qualified(&givens, Store::CHAR);
        let ty = store.forall(&rigid, |_| Visibility::Specified, body);
        let var = program.vars.alloc(VarDecl { name: store.symbol("proof"), ty });
        program.bindings.push(Binding { var, term });
        program.zonk(&mut store);
        tyfam_lint::lint(&mut store, &program, &[Certificate::UNIT]).unwrap();
        lines.push("proved".to_owned());
    }
    expected.assert_eq(&lines.join("; "));
}

#[test]
fn triv_s() {
    check("|- G[a] ~ G[a]", expect!["proved"]);
    check("|- a ~ b", expect!["Rigid: a ~ b"]);
}

#[test]
fn top_s() {
    check("|- F[List a] ~ a", expect!["proved"]);
    check("|- F[a] ~ a", expect!["Stuck: F a ~ a"]);
}

#[test]
fn local_s() {
    check("G[a] ~ Int |- F[G[a]] ~ Bool", expect!["proved"]);
}

#[test]
fn decomp_s() {
    check("|- x -> List y ~ Int -> List a", expect!["x := Int; y := a; proved"]);
    check("|- Maybe x ~ List Int", expect!["Mismatch: Maybe x0 ~ [Int]"]);
}

#[test]
fn unify() {
    check("|- x ~ F[List Int]", expect!["x := Int; proved"]);
    check("|- x ~ List x", expect!["Occurs: x0 ~ [x0]"]);
    check("|- x ~ forall (c : Type). c", expect!["Polytype: x0 ~ (forall k. k)"]);
}

#[test]
fn nothing_is_guessed() {
    check("|- F[x] ~ Bool", expect!["Stuck: F x0 ~ Bool"]);
}

#[test]
fn subst_s_combines_stuck_wanteds() {
    check(
        "|- G[a] ~ List x & G[a] ~ List Int",
        expect!["x := Int; Stuck: G a ~ [Int]; Stuck: G a ~ [Int]"],
    );
}

#[test]
fn a_stuck_wanted_wakes() {
    check("|- F[x] ~ y & x ~ Int", expect!["x := Int; y := F Int; proved"]);
}

#[test]
fn a_given_equality_makes_outer_variables_untouchable() {
    check("a ~ Int |- x ~ Int", expect!["Untouchable: x0 ~ Int"]);
    check("Eq a |- x ~ Int", expect!["x := Int; proved"]);
}

#[test]
fn a_loopy_given_is_unrolled() {
    check("a ~ List G[a] |- F[a] ~ G[a]", expect!["proved"]);
}

#[test]
fn arithmetic_is_inverted() {
    check("|- T Plus[n, 2] ~ T 5", expect!["n := 3; proved"]);
}

#[test]
fn instances() {
    check("|- Eq (List Int)", expect!["proved"]);
    check("|- Eq (List Bool)", expect!["NoInstance: Eq Bool"]);
    check("|- Eq x", expect!["NoInstance: Eq x0"]);
}

#[test]
fn superclasses() {
    check("Ord a |- Eq (List a)", expect!["proved"]);
    check("Eq a |- Ord a", expect!["NoInstance: Ord a"]);
}

#[test]
fn an_instance_ties_a_knot() {
    check("|- Eq Fix", expect!["proved"]);
}

#[test]
fn quantified_givens() {
    check("forall (c : Type). Eq c => Ord (Maybe c) |- Eq (Maybe Int)", expect!["proved"]);
}

#[test]
fn built_in_classes() {
    check("|- KnownNat Plus[1, 2] & (%,%) (Eq Int) (KnownNat 0)", expect!["proved"]);
}

#[test]
fn coercible_unwraps_newtypes() {
    check("|- Age ~R Int", expect!["proved"]);
    check("|- Age ~R Bool", expect!["Representation: Coercible Int Bool"]);
}

#[test]
fn coercible_follows_roles() {
    check("|- Maybe Age ~R Maybe Int", expect!["proved"]);
    check("|- Set Age ~R Set Int", expect!["Mismatch: Age ~ Int"]);
    check("|- Tag Bool ~R Tag Int", expect!["proved"]);
}

#[test]
fn a_given_coercible_decomposes() {
    check("Maybe a ~R Maybe b |- b ~R a", expect!["proved"]);
}
