//! Data constructors as types, and names that a kind cannot use yet.

use tyfam_context::Cx;
use tyfam_context::problem::KindProblem;
use tyfam_diagnostics::Span;
use tyfam_hir::{Constructor, DefId, DefSort};
use tyfam_import::shapes;
use tyfam_types::{Store, TyCon, Type};

/// Reports a use of something in the group that is being declared.
pub(crate) fn too_early(cx: &mut Cx<'_>, def: DefId, span: Span) {
    if !cx.env.broken.contains(&def) && cx.is_own(def) {
        cx.report(span, KindProblem::UsedTooEarly(def));
    }
}

/// A data constructor as a type.
pub(crate) fn promoted(cx: &mut Cx<'_>, constructor: Constructor, span: Span) -> Option<TyCon> {
    let con = match constructor {
        Constructor::Nil => Store::NIL,
        Constructor::Cons => Store::CONS,
        Constructor::Tuple(arity) => cx.store.tuple_constructor(arity),
        Constructor::Def(def) if cx.defs[def].sort == DefSort::PatternSynonym => {
            cx.report(span, KindProblem::PromotedSynonym(def));
            return None;
        }
        Constructor::Def(def) => {
            let con = cx.env.constructors.get(&def).copied();
            if con.is_none() {
                too_early(cx, def, span);
            }
            if con.is_some_and(|it| {
                cx.store[cx.store[it].parent].sort == tyfam_types::TyConSort::DataFamily
            }) {
                cx.report(span, KindProblem::PromotedInstance(def));
                return None;
            }
            con?
        }
    };
    let tycon = cx.store[con].promoted;
    let mut body = cx.store[tycon].kind;
    while let Type::Forall(_, _, inner) = cx.store.get(body) {
        body = inner;
    }
    let (context, _) = shapes::split_context(cx.store, body);
    if context
        .iter()
        .all(|&pred| cx.rules().equalities_in_kinds && cx.store.as_equality(pred).is_some())
    {
        return Some(tycon);
    }
    cx.report(span, KindProblem::PromotedContext(con));
    None
}
