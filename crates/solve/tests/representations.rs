//! The solver sees through `Type`, `Constraint` and `(->)`, and finds implicit parameters.

use tyfam_solve::{Constraints, Given, Options, Origin, Solver, Wanted};
use tyfam_types::{AxiomDecl, FamilyDecl, Level, Store, Ty, TyConDecl, TyConSort, Type, Unit};

fn holds(store: &mut Store, solver: &mut Solver, predicate: Ty) -> bool {
    let wanted = Wanted::holds(predicate, store.fresh_ev_hole(), Origin(0));
    solver.solve(store, Level::TOP, wanted.into()).is_empty()
}

fn assume(store: &mut Store, solver: &mut Solver, predicate: Ty) {
    let var = store.fresh_ev_var(predicate);
    let given = Given { evidence: store.ev_var(var), predicate, origin: Origin(0) };
    solver.push(store, Level::TOP, &[given]);
}

#[test]
fn unification_sees_through_abbreviations() {
    let mut store = Store::new();
    let mut solver = Solver::new(Options::default());
    let [m, q, r] = [Store::MULTIPLICITY, Store::RUNTIME_REP, Store::RUNTIME_REP]
        .map(|kind| store.fresh_meta(kind, Level::TOP));
    let [a, b] = [q, r].map(|representation| {
        let kind = store.type_of(representation);
        store.fresh_meta(kind, Level::TOP)
    });
    let general = store.function_between(m, a, b).unwrap();
    let plain = store.function(Store::CHAR, Store::INTEGER);
    let mut left = Constraints::default();
    solver.unify(&mut store, Level::TOP, general, plain, Origin(0), &mut left);
    assert!(left.is_empty());
    assert_eq!(store.display(general), "Char -> Integer");
    assert_eq!(store.zonk(general), plain);
}

#[test]
fn a_given_decomposes_an_abbreviation() {
    let mut store = Store::new();
    let mut solver = Solver::new(Options::default());
    let binders = [(store.symbol("r"), Store::RUNTIME_REP)];
    let r = store.open_binders(&binders, Level::TOP)[0];
    let kind = store.type_of(r);
    let wanted = store.equality(r, Store::LIFTED_REP);
    assert!(!holds(&mut store, &mut solver, wanted));
    let given = store.equality(Store::TYPE, kind);
    assume(&mut store, &mut solver, given);
    assert!(holds(&mut store, &mut solver, wanted));
}

#[test]
fn an_axiom_is_found_through_an_abbreviation() {
    let mut store = Store::new();
    let mut solver = Solver::new(Options::default());
    let name = store.symbol("Rep");
    let kind = store.function(Store::TYPE, Store::RUNTIME_REP);
    let family = store.declare_family(FamilyDecl::open(name, kind, 1));
    let r = store.intern(Type::Bound(0));
    let equations = [
        (vec![(name, Store::RUNTIME_REP)], store.type_of(r), r),
        (vec![], Store::CHAR, Store::UNLIFTED_REP),
    ];
    for (binders, pattern, rhs) in equations {
        let patterns = store.ty_list(&[pattern]);
        let axiom =
            store.declare_axiom(AxiomDecl { unit: Unit(0), family, binders, patterns, rhs });
        solver.add_axiom(&mut store, axiom).unwrap();
    }
    let call = store.call(family, &[Store::TYPE]);
    assert_eq!(solver.normalise(&mut store, call).unwrap().ty, Store::LIFTED_REP);
}

#[test]
fn the_innermost_implicit_parameter_wins() {
    let mut store = Store::new();
    let mut solver = Solver::new(Options::default());
    let [outer, inner] = [Store::CHAR, Store::INTEGER].map(|ty| store.implicit_parameter("x", ty));
    assert_eq!(store.display(outer), "?x::Char");
    assume(&mut store, &mut solver, outer);
    assume(&mut store, &mut solver, inner);
    assert!(holds(&mut store, &mut solver, inner));
    assert!(!holds(&mut store, &mut solver, outer));
}

#[test]
fn only_a_call_stack_has_a_default() {
    let mut store = Store::new();
    let mut solver = Solver::new(Options::default());
    let decl = TyConDecl::new(store.symbol("CallStack"), Store::TYPE, TyConSort::Data);
    let tycon = store.declare_tycon(decl);
    store.set_call_stack(tycon);
    let stack = store.con(tycon);
    for (name, ty, expected) in
        [("callStack", stack, true), ("other", stack, true), ("callStack", Store::CHAR, false)]
    {
        let predicate = store.implicit_parameter(name, ty);
        assert_eq!(holds(&mut store, &mut solver, predicate), expected);
    }
}
