//! Pattern synonyms that are exported as if they were constructors of a data type.

use tyfam_context::Global;
use tyfam_context::problem::TermProblem;
use tyfam_diagnostics::Span;
use tyfam_hir::DefId;
use tyfam_import::{TypeEntity, shapes};

use crate::state::TermCx;

/// What the synonym matches must be able to have that type.
pub fn check(cx: &mut TermCx<'_>, &(parent, member, span): &(DefId, DefId, Span)) {
    // A matcher, like a selector, takes the value that is matched.
    let mut globals = [Global::Matcher(member), Global::Value(member)].into_iter();
    let Some(&ty) = globals.find_map(|it| cx.env.values.get(&it)) else {
        return;
    };
    let Some(&TypeEntity::Con(tycon)) = cx.env.types.get(&parent) else {
        return;
    };
    let (_, body) = shapes::open(cx.store, ty, cx.level);
    let (_, body) = shapes::split_context(cx.store, body);
    if let Some((matched, _)) = cx.store.as_function(body)
        && (cx.store.as_con_app(matched).is_some_and(|(head, _)| head != tycon)
            || shapes::find_call(cx.store, &[matched]) == Some(matched))
    {
        cx.report(span, TermProblem::WronglyBundled { parent, member, matched });
    }
}
