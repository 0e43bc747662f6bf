//! Messages for equalities that do not hold.

use tyfam_context::Cx;
use tyfam_context::origin::{Site, Source, Why};
use tyfam_context::problem::Failure;
use tyfam_context::unsolved::is_function_by_inference;
use tyfam_diagnostics::Diagnostic;
use tyfam_import::shapes;
use tyfam_solve::Reason;
use tyfam_types::{Printer, Role, Store, Ty};

use crate::elision::elide;
use crate::setting::Settings;
use crate::show::Show;
use crate::survey::Survey;
use crate::trial;

use crate::{chains, classes, codes, conversions, reasons, sources};

/// A type that prints in more bytes is shown only in its normal form, if that is shorter.
const LONGEST_UNREDUCED: usize = 80;

/// An equality's types as text, printed so that different types look different.
struct Texts {
    /// The smallest parts that differ.
    lhs: String,
    rhs: String,
    /// The whole types.
    actual: String,
    expected: String,
}

pub(crate) fn describe(
    cx: &mut Cx<'_>,
    settings: &Settings<'_>,
    failure: &Failure,
    lhs: Ty,
    rhs: Ty,
) -> Diagnostic {
    if let Some(diagnostic) = classes::ambiguous_signature(cx, failure) {
        return diagnostic;
    }
    let Why::Equal { site: Site::Expression, actual, expected } = failure.source.why else {
        return mismatch(cx, settings, failure, lhs, rhs);
    };
    let written = [actual, expected];
    let normal = written.map(|ty| trial::reduct(cx, &failure.givens, ty).unwrap_or(ty));
    if let Some(culprit) =
        settings.expression(failure.source.span).and_then(|id| chains::culprit(cx, id, normal))
    {
        let [actual, expected] = culprit.types;
        let whole = failure.source.span;
        let source = Source {
            span: culprit.span,
            why: Why::Equal { site: Site::Expression, actual, expected },
            ..failure.source
        };
        let narrowed = Failure {
            source,
            wanted: failure.wanted.clone(),
            givens: failure.givens.clone(),
            ambiguous_type: None,
        };
        let is_inside = [lhs, rhs]
            .into_iter()
            .all(|part| shapes::find(cx.store, &culprit.types, None, |it| it == part).is_some());
        let [lhs, rhs] = if is_inside { [lhs, rhs] } else { culprit.types };
        let mut diagnostic = mismatch(cx, settings, &narrowed, lhs, rhs);
        diagnostic.mismatch = Some(conversions::shapes(cx.store, culprit.types));
        return settings.explain(cx, &mut cx.printer(), culprit.explain(cx, diagnostic), whole);
    }
    let is_plain =
        matches!(failure.wanted.reason, Reason::Mismatch | Reason::Rigid | Reason::Occurs);

    let conversion = if is_plain { conversions::find(cx, settings, failure, normal) } else { None };
    let mut diagnostic = mismatch(cx, settings, failure, lhs, rhs);
    diagnostic.mismatch = Some(conversions::shapes(cx.store, normal));
    let mut printer = sources::printer(cx, failure);
    if let Some(conversion) = conversion {
        diagnostic = conversion.explain(&mut printer, diagnostic);
    }
    settings.explain(cx, &mut printer, diagnostic, failure.source.span)
}

/// The message that compares the two types, whatever made them differ.
fn mismatch(
    cx: &mut Cx<'_>,
    settings: &Settings<'_>,
    failure: &Failure,
    lhs: Ty,
    rhs: Ty,
) -> Diagnostic {
    let (site, actual, expected) = match failure.source.why {
        Why::Equal { site, actual, expected } => (Some(site), actual, expected),
        _ => match failure.source.predicate.and_then(|pred| cx.store.as_equality(pred)) {
            Some((Role::Nominal, actual, expected)) => (None, actual, expected),
            _ => (None, lhs, rhs),
        },
    };
    let stuck = match failure.wanted.reason {
        Reason::Stuck(call) => Survey::of(cx, call),
        _ => None,
    };
    let lhs = cx.store.zonk(lhs);
    let rhs = cx.store.zonk(rhs);
    let mut wholes = [actual, expected];
    let mut reducts = wholes.map(|ty| trial::reduct(cx, &failure.givens, ty));
    // A long type with calls in it is seldom one that the user wrote.
    for (whole, reduct) in wholes.iter_mut().zip(&mut reducts) {
        let length = cx.show(*whole).len();
        *whole = reduct
            .take_if(|&mut it| length > LONGEST_UNREDUCED && cx.show(it).len() < length)
            .unwrap_or(*whole);
    }
    let normal = elide(cx, [0, 1].map(|i| reducts[i].unwrap_or(wholes[i])), [lhs, rhs]);
    let shown = elide(cx, wholes, [lhs, rhs]);
    let reduced = [0, 1].map(|i| reducts[i].map(|_| (shown[i], normal[i])));

    let is_hidden = hides(cx.store, [actual, expected], [lhs, rhs]);
    let cx = &*cx;
    let mut printer = sources::printer(cx, failure);
    let looks_equal = printer.print(lhs) == printer.print(rhs)
        || printer.print(shown[0]) == printer.print(shown[1]);
    printer.show_kinds(looks_equal);
    let [lhs_text, rhs_text, actual_text, expected_text] =
        [lhs, rhs, shown[0], shown[1]].map(|ty| printer.print(ty));
    let texts =
        Texts { lhs: lhs_text, rhs: rhs_text, actual: actual_text, expected: expected_text };

    let (message, label) = headline(cx, &mut printer, site, failure, &texts);
    let code = if matches!(site, Some(Site::Type(_) | Site::Kind)) {
        codes::KIND_MISMATCH
    } else {
        codes::TYPE_MISMATCH
    };
    let mut diagnostic = Diagnostic::error(code, failure.source.span, message)
        .with_label(failure.source.span, label);
    let mut wholes = vec![texts.actual, texts.expected];
    for (ty, normal) in reduced.into_iter().flatten() {
        let verb =
            if shapes::find_call(cx.store, &[ty]).is_some() { "reduces to" } else { "is here" };
        let ty = printer.print(ty);
        let normal = printer.print(normal);
        diagnostic = diagnostic.with_note(format!("`{ty}` {verb} `{normal}`"));
        wholes.push(normal);
    }
    let is_whole = wholes.contains(&texts.lhs) && wholes.contains(&texts.rhs);
    if !is_whole && !matches!(site, Some(Site::Applied | Site::Parameters(..))) {
        let parts = if is_hidden { "hidden kinds" } else { "parts" };
        diagnostic = diagnostic
            .with_note(format!("the {parts} that differ are `{}` and `{}`", texts.lhs, texts.rhs));
    }
    diagnostic.hints.extend(argument_hint(cx, site, failure, actual, expected));
    diagnostic = sources::note_chain(cx, &mut printer, diagnostic, failure);
    diagnostic = reasons::explain(
        cx,
        settings,
        &mut printer,
        diagnostic,
        failure,
        (lhs, rhs),
        stuck.as_ref(),
    );
    if let Some(origin) = failure.wanted.set_aside
        && !failure.wanted.reason.is_insoluble()
    {
        let label = "an equality from here refers to itself, and was only partly used";
        diagnostic = diagnostic
            .with_label(cx.origins.get(origin).span, label)
            .with_hint("a larger `--skolem-depth` may prove this");
    }
    diagnostic = sources::label_givens(cx, &mut printer, diagnostic, failure);
    match site {
        Some(Site::Applied) => settings.explain_surplus(cx, &mut printer, diagnostic),
        _ => diagnostic,
    }
}

/// Whether two types give `parts` to one constructor as hidden arguments.
fn hides(store: &mut Store, wholes: [Ty; 2], parts: [Ty; 2]) -> bool {
    let wholes = wholes.map(|ty| store.zonk(ty));
    let has_hidden = |part| {
        shapes::find(store, &wholes, None, |ty| {
            store.as_con_app(ty).is_some_and(|(tycon, args)| {
                let hidden = store.hidden_arguments(store[tycon].kind, args.len());
                args.iter().zip(hidden).any(|(&arg, is_hidden)| is_hidden && arg == part)
            })
        })
        .is_some()
    };
    parts.into_iter().all(has_hidden)
}

/// When one side is a function and the other is not, says how many arguments would make up for it.
fn argument_hint(
    cx: &Cx<'_>,
    site: Option<Site>,
    failure: &Failure,
    actual: Ty,
    expected: Ty,
) -> Option<String> {
    let [has, needs] =
        [actual, expected].map(|ty| shapes::split_parameters(cx.store, ty, usize::MAX).0.len());
    let is_plain = matches!(failure.wanted.reason, Reason::Mismatch | Reason::Rigid)
        && matches!(site, Some(Site::Expression | Site::Type(_)));
    if is_plain && is_function_by_inference(cx.store, expected) && needs > has {
        return Some(
            "a function is expected because of an earlier statement or operand, which may lack an \
             argument"
                .to_owned(),
        );
    }
    let missing = has.checked_sub(needs).filter(|&missing| missing > 0 && is_plain)?;
    Some(format!("it may need {missing} more argument{}", if missing == 1 { "" } else { "s" }))
}

/// The message, and the label on the faulty source.
fn headline(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    site: Option<Site>,
    failure: &Failure,
    texts: &Texts,
) -> (String, String) {
    let Texts { actual, expected, .. } = texts;
    match site {
        Some(Site::Expression) => (
            format!("expected `{expected}`, but found `{actual}`"),
            format!("this has type `{actual}`"),
        ),
        Some(Site::Pattern) => (
            format!("this pattern is for `{actual}`, but the value has type `{expected}`"),
            format!("this matches `{actual}`"),
        ),
        Some(Site::Applied) => (
            format!("something of type `{actual}` is applied to an argument"),
            "this has too many arguments".to_owned(),
        ),
        Some(Site::Parameters(count, whole)) => {
            let plural = if count == 1 { "" } else { "s" };
            let whole = printer.print(whole);
            (
                format!("this function has {count} parameter{plural}, but its type is `{whole}`"),
                "this has too many parameters".to_owned(),
            )
        }
        Some(Site::Type(ty)) => {
            let ty = printer.print(ty);
            (
                format!("expected a type of kind `{expected}`, but `{ty}` has kind `{actual}`"),
                format!("this has kind `{actual}`"),
            )
        }
        Some(Site::Kind) => (
            format!("expected the kind `{expected}`, but found `{actual}`"),
            "the two kinds meet here".to_owned(),
        ),
        Some(Site::Signature | Site::Usage(_)) => (
            format!("the type `{actual}` does not fit `{expected}`"),
            format!("this must have type `{expected}`"),
        ),
        None => {
            let demander = sources::demander(cx, failure.source.why);
            (format!("cannot prove `{actual} ~ {expected}`"), format!("{demander} needs it"))
        }
    }
}
