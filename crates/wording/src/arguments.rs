//! Mismatches that come from how arguments are grouped or counted.

use rustc_hash::FxHashMap;
use tyfam_context::Cx;
use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Failure, Problem};
use tyfam_diagnostics::{Diagnostic, Edit, Span};
use tyfam_import::shapes;
use tyfam_solve::Reason;
use tyfam_types::{Store, Ty, Type};

use crate::setting::{Settings, signature};
use crate::show::{self, Show};
use crate::trial::Trial;
use crate::{codes, conversions};

/// One message that stands for the mismatches at all these places.
pub(crate) struct Merged {
    pub diagnostic: Diagnostic,
    pub places: Vec<Span>,
}

/// How many parameters a function's type shows.
fn arity(store: &Store, mut ty: Ty) -> usize {
    while let Type::Forall(_, _, body) | Type::Qualified(_, body) = store.view(ty) {
        ty = body;
    }
    shapes::split_parameters(store, ty, usize::MAX).0.len()
}

/// The messages for mismatches that parentheses, or more arguments, would cure.
pub(crate) fn merged(
    cx: &mut Cx<'_>,
    settings: &Settings<'_>,
    problems: &[(Span, Problem)],
) -> Vec<Merged> {
    let mismatches = problems.iter().filter_map(|(span, problem)| match problem {
        Problem::Unsolved(failure) if matches!(failure.source.why, Why::Equal { .. }) => {
            Some((*span, &**failure))
        }
        _ => None,
    });
    let by_place: FxHashMap<Span, &Failure> = mismatches.clone().collect();
    let merge = |(span, failure): (Span, &Failure)| match failure.source.why {
        Why::Equal { site: Site::Applied, .. } => around_call(cx, settings, failure, span),
        Why::Equal { site: Site::Expression, actual, expected } => {
            around_operator(cx, settings, &by_place, span, expected)
                .or_else(|| too_few(cx, settings, failure, [actual, expected]))
        }
        _ => None,
    };
    mismatches.filter_map(merge).collect()
}

fn parenthesised(diagnostic: Diagnostic, span: Span) -> Diagnostic {
    diagnostic
        .with_fix("put parentheses around it", [Edit::before(span, "("), Edit::after(span, ")")])
}

/// `f x + y` for `f (x + y)`: both the whole and the left operand have the wrong type.
fn around_operator(
    cx: &mut Cx<'_>,
    settings: &Settings<'_>,
    by_place: &FxHashMap<Span, &Failure>,
    whole: Span,
    expected: Ty,
) -> Option<Merged> {
    let exprs = &cx.module.exprs;
    let (operator, &[left, _]) = settings.call(whole)? else { return None };
    let left = exprs[left].span;
    let (function, arguments) = settings.call(left)?;
    let last = exprs[*arguments.last()?].span;
    let failure = by_place.get(&left)?;
    let Why::Equal { expected: operand, .. } = failure.source.why else { return None };
    // An argument that is in parentheses ends before its call does.
    if exprs[operator].span.start < left.end
        || exprs[function].span.start > last.start
        || last.end != left.end
    {
        return None;
    }
    let (name, function) = settings.named(cx, function)?;
    let (symbol, operator) = settings.named(cx, operator)?;
    let mut trial = Trial::default();
    let (parameters, result) = trial.call(cx.store, function, arguments.len())?;
    let (operands, combined) = trial.call(cx.store, operator, 2)?;
    let [expected, operand] = [expected, operand].map(|ty| trial.copy(cx.store, ty));
    for (lhs, rhs) in [(result, expected), (*parameters.last()?, combined), (operands[0], operand)]
    {
        trial.equate(cx.store, lhs, rhs);
    }
    trial.succeeds(cx, &failure.givens).then(|| {
        let meant = Span { start: last.start, ..whole };
        let message =
            format!("`{symbol}` is applied to the result of `{name}`, not to its argument");
        let diagnostic = Diagnostic::error(codes::TYPE_MISMATCH, meant, message)
            .with_label(meant, format!("all this would fit as the argument of `{name}`"))
            .with_note("a function takes its arguments before any operator does");
        Merged { diagnostic: parenthesised(diagnostic, meant), places: vec![whole, left] }
    })
}

/// `f g x` for `f (g x)`: the function has too many arguments, and one of them too few.
fn around_call(
    cx: &mut Cx<'_>,
    settings: &Settings<'_>,
    failure: &Failure,
    whole: Span,
) -> Option<Merged> {
    let (head, arguments) = settings.call(whole)?;
    let (name, ty) = settings.named(cx, head)?;
    let count = arity(cx.store, ty);
    let surplus = arguments.len().checked_sub(count).filter(|&surplus| surplus > 0)?;
    let takes_surplus = |at: &usize| {
        let mut trial = Trial::default();
        let inner = settings
            .named(cx, arguments[*at])
            .and_then(|(_, ty)| trial.call(cx.store, ty, surplus));
        let Some(((_, result), (parameters, _))) = inner.zip(trial.call(cx.store, ty, count))
        else {
            return false;
        };
        trial.equate(cx.store, parameters[*at], result);
        trial.succeeds(cx, &failure.givens)
    };
    let at = (0..count).rev().find(takes_surplus)?;
    let inner = cx.module.exprs[arguments[at]].span;
    let end = arguments
        .get(at + surplus + 1)
        .map_or(whole.end, |_| cx.module.exprs[arguments[at + surplus]].span.end);
    let meant = Span { end, ..inner };
    let given = show::counted(arguments.len(), "argument");
    let message = format!(
        "`{name}` is given {given}, but its type is `{}`",
        signature(cx, &mut cx.printer(), ty)
    );
    let diagnostic = Diagnostic::error(codes::TYPE_MISMATCH, meant, message)
        .with_label(meant, "this would fit as one argument");
    Some(Merged { diagnostic: parenthesised(diagnostic, meant), places: vec![whole, inner] })
}

/// The message for a call that would have the expected type if it had more arguments.
fn too_few(
    cx: &mut Cx<'_>,
    settings: &Settings<'_>,
    failure: &Failure,
    [actual, expected]: [Ty; 2],
) -> Option<Merged> {
    let span = failure.source.span;
    let code = match failure.wanted.reason {
        Reason::Mismatch => codes::TYPE_MISMATCH,
        Reason::Rigid => codes::RIGID_VARIABLE,
        Reason::Occurs => codes::INFINITE_TYPE,
        _ => return None,
    };
    let (head, arguments) =
        settings.call(span).or_else(|| Some((settings.expression(span)?, &[][..])))?;
    let given = arguments.len();
    let (name, ty) = settings.named(cx, head)?;
    let missing = arity(cx.store, actual)
        .checked_sub(arity(cx.store, expected))
        .filter(|&missing| missing > 0)?;
    let mut trial = Trial::default();
    let (_, result) = trial.call(cx.store, ty, given + missing)?;
    let wanted = trial.copy(cx.store, expected);
    trial.equate(cx.store, result, wanted);
    trial.succeeds(cx, &failure.givens).then(|| {
        let mut printer = cx.printer();
        let message = format!(
            "`{name}` needs {} here, but has {given}",
            show::counted(given + missing, "argument")
        );
        let mut diagnostic = Diagnostic::error(code, span, message)
            .with_label(span, format!("this must have type `{}`", printer.print(expected)))
            .with_note(format!("`{name}` has type `{}`", signature(cx, &mut printer, ty)));
        diagnostic.mismatch = Some(conversions::shapes(cx.store, [actual, expected]));
        // The wrong result has flowed into the arguments.
        let places = arguments.iter().map(|&it| cx.module.exprs[it].span).chain([span]).collect();
        Merged { diagnostic: settings.explain(cx, &mut printer, diagnostic, span), places }
    })
}
