//! The functions that have constructors' written types.

use tyfam_context::Global;
use tyfam_core::Term;
use tyfam_declare::PendingWrapper;
use tyfam_import::shapes;
use tyfam_types::{Co, Evidence, Level, Ty};

use crate::build;
use crate::state::TermCx;

/// Defines the function that has a constructor's written type, and supplies its equalities.
pub fn define(cx: &mut TermCx<'_>, pending: &PendingWrapper) {
    let PendingWrapper { def, con, vars: ref user, ref layout } = *pending;
    let global = Global::Value(def);
    let user_type = cx.store[cx.store[con].promoted].kind;
    let (vars, _) = shapes::open_some(cx.store, user_type, Level::TOP, user.len());
    let images = cx.vars(&vars);
    let mut args = layout.values.clone();
    args.extend(cx.vars(&layout.existentials));
    let args: Vec<Ty> =
        args.iter().map(|&arg| shapes::replace(cx.store, arg, user, &images)).collect();
    let instance = shapes::apply(cx.store, cx.store[con].ty, &args);
    let mut term = build::node(cx, Term::Con(con));
    term = build::type_application(cx, term, &args);
    for &pred in &shapes::split_context(cx.store, instance).0[..layout.equalities.len()] {
        let side = cx.store.spine(pred).1.last().copied().unwrap_or(pred);
        let evidence = cx.store.intern_ev(Evidence::Equality(pred, Co::refl(side)));
        term = build::node(cx, Term::EvApp(term, evidence));
    }
    for &pred in cx.env.constructor_info[&con].clone().required.iter().rev() {
        let pred = cx.store.instantiate(pred, &args[..layout.universals.len()]);
        let unused = cx.store.fresh_ev_var(pred);
        term = build::node(cx, Term::EvLam(unused, term));
    }
    term = build::type_lambda(cx, vars, term);
    build::define(cx, global, term);
}
