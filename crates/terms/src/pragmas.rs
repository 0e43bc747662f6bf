//! `RULES`, `SPECIALISE` and `ANN` pragmas. They are checked, but leave nothing in core.

use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::Holder;
use tyfam_context::{imported, predicates, residual};
use tyfam_core::Term;
use tyfam_declare::heads::InstanceHead;
use tyfam_hir::{ExprId, Function, Known, PatternId, PatternKind, Rule, Signature, Variable};
use tyfam_import::shapes;
use tyfam_kinds as kinds;
use tyfam_kinds::signature::Unsolved;
use tyfam_kinds::{binders, signature, validity};
use tyfam_types::{Role, Store, Ty, TyVar};

use crate::expect::Expect;
use crate::patterns::Matcher;
use crate::state::TermCx;
use crate::{build, expressions, polymorphism};

/// The two sides have one type, and the right may assume whatever the left needs.
pub fn rule(cx: &mut TermCx<'_>, rule: &Rule) {
    let outer = cx.enter();
    let mut vars = binders::rigid(cx, &rule.type_binders);
    let mut roots: Vec<Ty> = rule.binders.iter().map(|&id| binder(cx, id, &mut vars)).collect();
    let (_, ty) = expressions::infer(cx, rule.lhs);
    let assumed = residual::floating(cx.store, &cx.wanted, false);
    expressions::check(cx, rule.rhs, Expect::Check(ty));
    // A copy is solved, only for what that unifies. No instance may get to a constraint that is assumed.
    cx.solver.solve(cx.store, cx.level, cx.wanted.clone());
    let mut assumed = predicates::minimal(cx.store, &[], &assumed);
    let wanted = cx.leave(outer);
    assumed.retain(|&pred| match cx.store.as_equality(pred) {
        Some((Role::Nominal, lhs, rhs)) => shapes::find_call(cx.store, &[lhs, rhs]).is_some(),
        _ => true,
    });
    roots.extend(assumed.iter().chain([&ty]));
    binders::default_representations(cx, &roots);
    binders::default_kinds(cx, &roots);
    for meta in shapes::metas(cx.store, &roots) {
        if cx.store[meta].level > cx.level {
            vars.push(binders::skolemise(cx, meta, "a"));
        }
    }
    let givens: Vec<_> = assumed.into_iter().map(|pred| cx.store.fresh_ev_var(pred)).collect();
    let origin = cx.origins.add(rule.span, Why::Binders);
    cx.imply(vars, &givens, wanted, origin);
}

/// Binds one of a rule's variables, and returns its type. Those of its annotation are rigid.
fn binder(cx: &mut TermCx<'_>, id: PatternId, vars: &mut Vec<TyVar>) -> Ty {
    let (name, ty) = match &cx.module.patterns[id].kind {
        PatternKind::Annotated(name, written) => {
            binders::wildcards(cx, &written.named);
            vars.extend(binders::rigid(cx, &binders::plain(&written.implicit)));
            let ty = kinds::check_open(cx, written.body);
            validity::term_type(cx, ty, written.span);
            (*name, ty)
        }
        _ => (id, cx.open_meta()),
    };
    cx.require_fixed(ty, cx.module.patterns[id].span, Holder::Binding);
    let mut matcher = Matcher::default();
    let var = build::fresh(cx, "x", ty);
    matcher.pattern(cx, name, var);
    ty
}

/// An annotation is stored in serialised form, so its type must be in `Data`.
pub fn annotation(cx: &mut TermCx<'_>, &value: &ExprId) {
    let ty = cx.meta(Store::TYPE);
    expressions::check(cx, value, Expect::Check(ty));
    if let Some(class) = imported::known_type(cx, Known::Data) {
        let pred = cx.store.app(class, ty);
        cx.want(pred, cx.module.exprs[value].span, Why::Syntax("this pragma"));
    }
}

/// A function can be used at the type that it is specialised to.
pub(crate) fn specialisation(cx: &mut TermCx<'_>, name: Variable, written: &Signature) {
    if let Some(&var) = cx.stage.variables.get(&name) {
        specialise(cx, name, build::type_of(cx, var), written);
    }
}

/// A method's definition, whose type is `general`, can be used at each that it is specialised to.
pub(crate) fn method_specialisations(cx: &mut TermCx<'_>, function: &Function, general: Ty) {
    function.specialisations.iter().for_each(|it| specialise(cx, function.name, general, it));
}

fn specialise(cx: &mut TermCx<'_>, name: Variable, general: Ty, written: &Signature) {
    if let Some(scheme) = signature::of_term(cx, written) {
        let general = (build::node(cx, Term::Fail(general)), general);
        let site = Site::Signature;
        let why = Why::Use(name);
        polymorphism::subsume(cx, general, scheme.ty, written.span, site, why);
    }
}

/// An instance proves the one that it is specialised to.
pub(crate) fn instance_specialisation(cx: &mut TermCx<'_>, written: &Signature) {
    if let Some((telescope, body)) =
        signature::open(cx, written, Store::CONSTRAINT, Unsolved::Defer)
        && InstanceHead::of(cx, &telescope, body, written.span).is_some()
    {
        let pred = telescope.close(cx.store, body);
        cx.want(pred, written.span, Why::Syntax("this pragma"));
    }
}
