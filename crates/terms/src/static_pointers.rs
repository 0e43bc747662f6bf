//! `static e`. Core has the expression, but not the table that the pointer is a key of.

use tyfam_context::imported;
use tyfam_context::problem::TermProblem;
use tyfam_core::{Term, TermId};
use tyfam_diagnostics::Span;
use tyfam_hir::{ExprId, LocalId, Variable};
use tyfam_types::Store;

use crate::expect::Expect;
use crate::frames::Frames;
use crate::state::TermCx;
use crate::{build, expressions};

/// The expression will be moved to the top level, so its constraints are solved there.
pub(crate) fn pointer(
    cx: &mut TermCx<'_>,
    body: ExprId,
    free: &[LocalId],
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let Some(pointer) = imported::known_type(cx, tyfam_hir::Known::StaticPtr) else {
        return build::unknown(cx).0;
    };
    let target = cx.meta(Store::TYPE);
    let ty = cx.store.app(pointer, target);
    let place = build::node(cx, Term::Fail(ty));
    let result = expect.fill(cx, place, ty, span);
    let outer = std::mem::take(&mut cx.wanted);
    let body = expressions::check(cx, body, Expect::Check(target));
    cx.simplify();
    let wanted = std::mem::replace(&mut cx.wanted, outer);
    cx.stage.static_wanted.append(wanted);
    for name in free.iter().copied().map(Variable::Local) {
        if let Some(&var) = cx.stage.variables.get(&name)
            && !cx.store.free_variables(&[build::type_of(cx, var)]).is_empty()
        {
            cx.report(span, TermProblem::OpenStatic(name));
        }
    }
    let mut frames = Frames::default();
    frames.bind(cx, body, target);
    let unbuilt = build::node(cx, Term::Fail(ty));
    let term = frames.close(cx, unbuilt);
    build::move_into(cx, place, term);
    result
}
