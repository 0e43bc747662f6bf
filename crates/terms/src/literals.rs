//! Literals and labels.

use tyfam_context::origin::Why;
use tyfam_core::{Constant, Term, TermId};
use tyfam_diagnostics::Span;
use tyfam_hir::{Known, Literal, Primitive, Warning};
use tyfam_import::shapes;
use tyfam_types::{Store, Ty, Type};

use crate::application::Head;
use crate::expect::Expect;
use crate::state::TermCx;
use crate::{application, build, polymorphism};

/// A literal's own type, and the method that overloads it.
pub(crate) fn meaning(
    cx: &mut TermCx<'_>,
    literal: &Literal,
) -> (Constant, Ty, Option<(Known, &'static str)>) {
    #[deny(clippy::wildcard_enum_match_arm)]
    match literal {
        Literal::Integer(text) => {
            let method = (Known::FromInteger, "an integer literal");
            (Constant::Integer(cx.store.symbol(text)), Store::INTEGER, Some(method))
        }
        Literal::Fraction(text) => {
            let ty = cx.store.app(Store::RATIO, Store::INTEGER);
            let method = (Known::FromRational, "a fractional literal");
            (Constant::Fraction(cx.store.symbol(text)), ty, Some(method))
        }
        Literal::Char(c) => (Constant::Char(*c), Store::CHAR, None),
        Literal::String(text) => {
            let is_overloaded = cx.module.language.overloaded_strings;
            let method = is_overloaded.then_some((Known::FromString, "a string literal"));
            (Constant::String(cx.store.symbol(text)), cx.store.list(Store::CHAR), method)
        }
        Literal::Primitive(sort, text) => {
            let ty = primitive_type(cx, *sort);
            (Constant::Primitive(cx.store.symbol(text), ty), ty, None)
        }
        _ => unreachable!("hir is pinned to this version"),
    }
}

pub(crate) fn literal(
    cx: &mut TermCx<'_>,
    literal: &Literal,
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let term = elaborate(cx, literal, expect, span);
    let flags = [Warning::OverflowedLiterals, Warning::EmptyEnumerations];
    if matches!(literal, Literal::Integer(_)) && cx.env.notes.wanted.has_any(&flags) {
        let ty = expect.ty(cx);
        cx.env.notes.integers.insert(span, ty);
    }
    term
}

fn elaborate(cx: &mut TermCx<'_>, literal: &Literal, expect: Expect<'_>, span: Span) -> TermId {
    let (constant, ty, method) = meaning(cx, literal);
    let constant = build::node(cx, Term::Constant(constant));
    let Some((method, syntax)) = method else { return expect.fill(cx, constant, ty, span) };
    let Head { term, ty: method_type, .. } = application::known(cx, method, span, syntax);
    let why = Why::Literal(syntax);
    // Each method is `forall a. C a => Literal -> a`, so a known result is its type argument.
    let (term, method_type) = match (expect, cx.store.get(method_type)) {
        (Expect::Check(result), Type::Forall(_, _, body))
            if !shapes::has_polytype(cx.store, result) && !cx.env.has_unlifted =>
        {
            (build::type_application(cx, term, &[result]), cx.store.instantiate(body, &[result]))
        }
        _ => (term, method_type),
    };
    let (term, method_type) = polymorphism::instantiate(cx, term, method_type, span, why);
    let result = cx.store.as_function(method_type).map_or(method_type, |(_, result)| result);
    let term = build::apply(cx, term, &[constant]);
    expect.fill(cx, term, result, span)
}

/// `#name` is `fromLabel @"name"`.
pub(crate) fn label(cx: &mut TermCx<'_>, name: &str, expect: Expect<'_>, span: Span) -> TermId {
    let mut head = application::known(cx, Known::FromLabel, span, "a label");
    let name = tyfam_types::Literal::Symbol(cx.store.symbol(name));
    let name = cx.store.intern(Type::Lit(name));
    head.term = build::type_application(cx, head.term, &[name]);
    head.ty = shapes::apply(cx.store, head.ty, &[name]);
    application::apply(cx, head, &[], expect, span)
}

/// A primitive type, and its test for equality.
#[deny(clippy::wildcard_enum_match_arm)]
pub(crate) fn primitive(sort: Primitive) -> (Known, Known) {
    match sort {
        Primitive::Int => (Known::UnboxedInt, Known::EqualInt),
        Primitive::Word => (Known::UnboxedWord, Known::EqualWord),
        Primitive::Float => (Known::UnboxedFloat, Known::EqualFloat),
        Primitive::Double => (Known::UnboxedDouble, Known::EqualDouble),
        Primitive::Char => (Known::UnboxedChar, Known::EqualChar),
        Primitive::Int8 => (Known::UnboxedInt8, Known::EqualInt8),
        Primitive::Int16 => (Known::UnboxedInt16, Known::EqualInt16),
        Primitive::Int32 => (Known::UnboxedInt32, Known::EqualInt32),
        Primitive::Int64 => (Known::UnboxedInt64, Known::EqualInt64),
        Primitive::Word8 => (Known::UnboxedWord8, Known::EqualWord8),
        Primitive::Word16 => (Known::UnboxedWord16, Known::EqualWord16),
        Primitive::Word32 => (Known::UnboxedWord32, Known::EqualWord32),
        Primitive::Word64 => (Known::UnboxedWord64, Known::EqualWord64),
        Primitive::String | _ => (Known::UnboxedAddr, Known::EqualAddr),
    }
}

fn primitive_type(cx: &mut TermCx<'_>, sort: Primitive) -> Ty {
    let (ty, _) = primitive(sort);
    tyfam_context::imported::known_type(cx, ty).unwrap_or_else(|| build::unknown(cx).1)
}
