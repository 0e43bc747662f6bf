//! Template Haskell quotes, and the splices inside them.
//!
//! Core has the parts that are type-checked, but not the syntax tree that a quote builds.

use tyfam_context::imported;
use tyfam_context::origin::{Site, Why};
use tyfam_core::{Term, TermId};
use tyfam_diagnostics::Span;
use tyfam_hir::{ExprId, Known, Quote, Quoted, Splice, SpliceSort};
use tyfam_types::{Store, Ty};

use crate::expect::Expect;
use crate::frames::Frames;
use crate::state::TermCx;
use crate::{build, expressions};

fn syntax_type(cx: &mut TermCx<'_>, known: Known) -> Ty {
    imported::known_type(cx, known).unwrap_or_else(|| cx.unknown(Store::TYPE))
}

/// The type of an untyped quote in `monad`.
fn action(cx: &mut TermCx<'_>, monad: Ty, quoted: Quoted) -> Ty {
    #[deny(clippy::wildcard_enum_match_arm)]
    let result = match quoted {
        Quoted::Quoter => return syntax_type(cx, Known::QuasiQuoter),
        Quoted::Pattern => syntax_type(cx, Known::QuotedPattern),
        Quoted::Type => syntax_type(cx, Known::QuotedType),
        Quoted::Declarations => {
            let one = syntax_type(cx, Known::QuotedDeclaration);
            cx.store.list(one)
        }
        Quoted::Expression | Quoted::Name | Quoted::Typed(_) | _ => {
            syntax_type(cx, Known::QuotedExpression)
        }
    };
    cx.store.app(monad, result)
}

/// `Code monad ty`.
fn code(cx: &mut TermCx<'_>, monad: Ty, ty: Ty, span: Span) -> Ty {
    let code = syntax_type(cx, Known::Code);
    let representation = cx.representation_of(ty, span);
    // Releases differ in whether the hidden representation comes before the monad or after it.
    let kind = cx.store.kind_of(code);
    if kind.is_some_and(|kind| cx.store.as_function(kind).is_some()) {
        return cx.store.apps(code, &[monad, representation, ty]);
    }
    cx.store.apps(code, &[representation, monad, ty])
}

/// A value of type `ty` that core does not spell out, after the parts that `frames` binds.
fn opaque(cx: &mut TermCx<'_>, frames: Frames, ty: Ty) -> TermId {
    let unbuilt = build::node(cx, Term::Fail(ty));
    frames.close(cx, unbuilt)
}

pub(crate) fn quote(cx: &mut TermCx<'_>, quote: &Quote, expect: Expect<'_>, span: Span) -> TermId {
    let mut frames = Frames::default();
    if quote.quoted == Quoted::Name {
        let ty = syntax_type(cx, Known::QuotedName);
        let term = opaque(cx, frames, ty);
        return expect.fill(cx, term, ty, span);
    }
    let kind = cx.store.function(Store::TYPE, Store::TYPE);
    let monad = cx.meta(kind);
    let class = syntax_type(cx, Known::Quote);
    let quoted = cx.open_meta();
    let pred = cx.store.app(class, monad);
    cx.want(pred, span, Why::Syntax("a quote"));
    let ty = match quote.quoted {
        Quoted::Typed(_) => code(cx, monad, quoted, span),
        other => action(cx, monad, other),
    };
    let place = build::node(cx, Term::Fail(ty));
    let result = expect.fill(cx, place, ty, span);
    if let Quoted::Typed(body) = quote.quoted {
        cx.stage.quotes.push(monad);
        let body = expressions::check(cx, body, Expect::Check(quoted));
        cx.stage.quotes.pop();
        // As a function's result, it may have any representation.
        let unit = cx.store.tuple(&[]);
        let parameter = build::fresh(cx, "x", unit);
        let delayed = build::node(cx, Term::Lam(parameter, body));
        let ty = cx.function(unit, quoted, span);
        frames.bind(cx, delayed, ty);
    }
    for &(supplied, splice) in &quote.splices {
        if supplied == Quoted::Quoter {
            let only = syntax_type(cx, Known::SpliceMonad);
            cx.unify(monad, only, cx.module.exprs[splice].span, Site::Signature);
        }
        let ty = action(cx, monad, supplied);
        let term = expressions::check(cx, splice, Expect::Check(ty));
        frames.bind(cx, term, ty);
    }
    let term = opaque(cx, frames, ty);
    build::move_into(cx, place, term);
    result
}

/// The code of an untyped top-level splice. It is no part of the program, so it has no core.
pub fn splice_code(cx: &mut TermCx<'_>, splice: &Splice) {
    let Some(code) = splice.lowered else { return };
    let supplied = match splice.sort {
        _ if splice.quoted_text.is_some() => Quoted::Quoter,
        SpliceSort::Expression | SpliceSort::TypedExpression => Quoted::Expression,
        SpliceSort::Pattern => Quoted::Pattern,
        SpliceSort::Type => Quoted::Type,
        SpliceSort::Declarations => Quoted::Declarations,
    };
    let monad = syntax_type(cx, Known::SpliceMonad);
    let ty = action(cx, monad, supplied);
    expressions::check(cx, code, Expect::Check(ty));
}

/// A typed top-level splice. Its code must promise the type of its place, and its expansion have that.
pub(crate) fn expanded(
    cx: &mut TermCx<'_>,
    splice: ExprId,
    expansion: ExprId,
    expect: Expect<'_>,
) -> TermId {
    let ty = expect.ty(cx);
    let monad = syntax_type(cx, Known::SpliceMonad);
    let code = code(cx, monad, ty, cx.module.exprs[splice].span);
    let term = expressions::check(cx, splice, Expect::Check(code));
    let mut frames = Frames::default();
    frames.bind(cx, term, code);
    let expansion = expressions::check(cx, expansion, Expect::Check(ty));
    frames.close(cx, expansion)
}

/// `$$x`, which runs in the monad of the quote around it.
pub(crate) fn typed_splice(cx: &mut TermCx<'_>, splice: ExprId, expect: Expect<'_>) -> TermId {
    let Some(monad) = cx.stage.quotes.pop() else { return build::unknown(cx).0 };
    let ty = expect.ty(cx);
    let mut frames = Frames::default();
    let code = code(cx, monad, ty, cx.module.exprs[splice].span);
    let term = expressions::check(cx, splice, Expect::Check(code));
    cx.stage.quotes.push(monad);
    frames.bind(cx, term, code);
    opaque(cx, frames, ty)
}
