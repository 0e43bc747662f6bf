//! Implicit parameters.

use tyfam_context::origin::Why;
use tyfam_core::{Term, TermId};
use tyfam_diagnostics::Span;
use tyfam_hir::{ExprId, Name};
use tyfam_types::Store;

use crate::expect::Expect;
use crate::frames::{Frame, Frames};
use crate::state::TermCx;
use crate::{build, expressions};

/// `?name` is the one method of its class.
pub(crate) fn parameter(cx: &mut TermCx<'_>, name: &str, expect: Expect<'_>, span: Span) -> TermId {
    let ty = cx.meta(Store::TYPE);
    let class = cx.store.implicit_parameter_class();
    let pred = cx.store.implicit_parameter(name, ty);
    let args = cx.store.spine(pred).1;
    let evidence = cx.want(pred, span, Why::Syntax("an implicit parameter"));
    let method = build::node(cx, Term::Method(class, 0));
    let method = build::type_application(cx, method, &args);
    let term = build::node(cx, Term::EvApp(method, evidence));
    expect.fill(cx, term, ty, span)
}

/// Gives each parameter its value for what follows. None of the values sees the others.
pub(crate) fn bind(cx: &mut TermCx<'_>, frames: &mut Frames, bindings: &[(Name, ExprId)]) {
    let Some(first) = bindings.first() else { return };
    let mut givens = Vec::new();
    for (name, value) in bindings {
        let ty = cx.meta(Store::TYPE);
        let term = expressions::check(cx, *value, Expect::Check(ty));
        let pred = cx.store.implicit_parameter(name, ty);
        let given = cx.store.fresh_ev_var(pred);
        givens.push((given, frames.bind(cx, term, ty)));
    }
    for &(given, value) in &givens {
        frames.push(Frame::Evidence(given, build::var(cx, value)));
    }
    let origin = cx
        .origins
        .add(cx.module.exprs[first.1].span, Why::Syntax("a binding of implicit parameters"));
    let outer = cx.enter();
    frames.assume(
        cx,
        outer,
        Vec::new(),
        givens.into_iter().map(|(given, _)| given).collect(),
        origin,
    );
}
