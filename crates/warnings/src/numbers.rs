//! Literals that do not fit their types, ranges with no element, and conversions that change nothing.

use std::ops::RangeInclusive;

use tyfam_context::Cx;
use tyfam_hir::{ExprId, ExprKind, Known, Literal, integer_value};
use tyfam_release::Warning;
use tyfam_types::{Store, Ty};
use tyfam_wording::Show;

use crate::outline::Outline;
use crate::sink::Sink;

/// The values of an integral type of the library, on a machine of 64 bits.
fn bounds(cx: &Cx<'_>, ty: Ty) -> Option<RangeInclusive<i128>> {
    let signed = |bits: u32| -(1 << (bits - 1))..=(1 << (bits - 1)) - 1;
    let unsigned = |bits: u32| 0..=(1 << bits) - 1;
    if ty == Store::INTEGER {
        return Some(i128::MIN..=i128::MAX);
    }
    Some(match cx.known_head(ty)? {
        Known::Int8 => signed(8),
        Known::Int16 => signed(16),
        Known::Int32 => signed(32),
        Known::Int64 | Known::Int => signed(64),
        Known::Word8 => unsigned(8),
        Known::Word16 => unsigned(16),
        Known::Word32 => unsigned(32),
        Known::Word64 | Known::Word => unsigned(64),
        Known::Natural => 0..=i128::MAX,
        _ => return None,
    })
}

/// An integer literal, perhaps negated, with its type.
fn number(cx: &mut Cx<'_>, expr: ExprId) -> Option<(i128, Ty)> {
    let exprs = &cx.module.exprs;
    let (sign, expr) = match exprs[expr].kind {
        ExprKind::Negate(operand) => (-1, operand),
        _ => (1, expr),
    };
    let ExprKind::Literal(Literal::Integer(text)) = &exprs[expr].kind else { return None };
    let ty = *cx.env.notes.integers.get(&exprs[expr].span)?;
    Some((sign * integer_value(text)?, cx.store.zonk(ty)))
}

/// A bound of a range whose order is known: a character, or a number that fits its type.
fn ordinal(cx: &mut Cx<'_>, expr: ExprId) -> Option<i128> {
    if let ExprKind::Literal(Literal::Char(character)) = cx.module.exprs[expr].kind {
        return Some(u32::from(character).into());
    }
    let (value, ty) = number(cx, expr)?;
    bounds(cx, ty)?.contains(&value).then_some(value)
}

fn is_empty(cx: &mut Cx<'_>, from: ExprId, then: Option<ExprId>, to: ExprId) -> Option<bool> {
    let from = ordinal(cx, from)?;
    let to = ordinal(cx, to)?;
    let is_falling = match then {
        Some(then) => ordinal(cx, then)? < from,
        None => false,
    };
    Some(if is_falling { from < to } else { from > to })
}

pub(crate) fn identities(cx: &mut Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    for (function, ty) in std::mem::take(&mut cx.env.notes.conversions) {
        let ty = cx.store.zonk(ty);
        let span = outline.module.exprs[function].span;
        if let Some((from, to)) = cx.store.as_function(ty)
            && from == to
        {
            let message =
                format!("`{}` converts `{}` to itself", outline.text(span), cx.show(from));
            sink.warn(Warning::Identities, span, message);
        }
    }
}

pub(crate) fn check(cx: &mut Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.on.has_any(&[Warning::OverflowedLiterals, Warning::EmptyEnumerations]) {
        return;
    }
    // A negation comes after its operand, so backwards it is met first.
    let mut negated = None;
    for (id, expr) in outline.module.exprs.iter().rev() {
        match expr.kind {
            ExprKind::Range(from, then, Some(to)) if is_empty(cx, from, then, to) == Some(true) => {
                if !outline.is_quoted(expr.span) {
                    sink.warn(Warning::EmptyEnumerations, expr.span, "this range is empty");
                }
                continue;
            }
            ExprKind::Negate(operand) => negated = Some(operand),
            ExprKind::Literal(Literal::Integer(_)) if negated != Some(id) => {}
            _ => continue,
        }
        if let Some((value, ty)) = number(cx, id)
            && bounds(cx, ty).is_some_and(|bounds| !bounds.contains(&value))
        {
            sink.warn(
                Warning::OverflowedLiterals,
                expr.span,
                format!("{value} does not fit in `{}`", cx.show(ty)),
            );
        }
    }
}
