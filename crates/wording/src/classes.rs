//! Messages for class and representation constraints that do not hold.

use tyfam_context::origin::Why;
use tyfam_context::problem::Failure;
use tyfam_context::{Cx, predicates};
use tyfam_diagnostics::Diagnostic;
use tyfam_hir::Known;
use tyfam_import::shapes;
use tyfam_solve::{Goal, Reason};
use tyfam_types::{Instance, Printer, Ty, TyConSort};

use crate::fixes::{self, Hint};
use crate::setting::Settings;
use crate::show::Show;
use crate::survey::Survey;
use crate::{codes, custom, optics, sources, stuck};

/// The most instances that a message goes through.
const MOST_INSTANCES: usize = 4;

pub(crate) fn describe(cx: &mut Cx<'_>, settings: &Settings<'_>, failure: &Failure) -> Diagnostic {
    let pred = failure.wanted.predicate(cx.store);
    if let Some(diagnostic) = ambiguous_signature(cx, failure) {
        return diagnostic;
    }
    let stuck = Survey::of(cx, pred);
    let cx = &*cx;
    let mut printer = sources::printer(cx, failure);
    let text = printer.print(pred);
    let span = failure.source.span;

    let error = |code, message: String| {
        let label = format!("{} needs it", sources::demander(cx, failure.source.why));
        Diagnostic::error(code, span, message).with_label(span, label)
    };
    let mut open = predicates::independent_arguments(cx.store, pred).into_iter();
    let open = open.rfind(|&arg| shapes::as_meta(cx.store, cx.store.spine(arg).0).is_some());
    let mut diagnostic = match (&failure.wanted.reason, failure.wanted.goal, open) {
        (_, Goal::Coercible { lhs, rhs, .. }, _) => {
            let message = format!(
                "`{}` is not known to have the representation of `{}`",
                printer.print(lhs),
                printer.print(rhs)
            );
            let message = match failure.source.why {
                Why::CoercedMethod(def) => {
                    format!("cannot derive the method `{}`: {message}", cx.name(def))
                }
                _ => message,
            };
            representation(cx, error(codes::NOT_COERCIBLE, message), [lhs, rhs])
        }
        (Reason::Dependency(a, b), ..) => {
            let message = format!(
                "`{text}` would force `{}` to be `{}`",
                printer.print(*a),
                printer.print(*b)
            );
            error(codes::DEPENDENCY, message).with_note(dependency_note(cx, &mut printer, pred))
        }
        (Reason::Overlapping(instances), ..) => {
            let diagnostic =
                error(codes::OVERLAP, format!("more than one instance matches `{text}`"));
            cite(cx, diagnostic, instances)
                .with_hint("make one more specific, and mark it `{-# OVERLAPPING #-}`")
        }
        (_, _, Some(open)) => {
            let open = printer.print(cx.store.spine(open).0);
            error(
                codes::AMBIGUOUS_VARIABLE,
                format!("nothing determines `{open}`, so `{text}` cannot be solved"),
            )
            .with_hint(ambiguity_hint(cx, pred, &open))
        }
        (Reason::Undetermined(instances), ..) => {
            let message =
                format!("which instance proves `{text}` depends on what its variables stand for");
            instance_hint(cx, settings, &mut printer, failure, pred).add_to(cite(
                cx,
                error(codes::OVERLAP, message),
                instances,
            ))
        }
        _ => match stuck.as_ref().and_then(|it| it.instance) {
            Some((missing, false)) => error(
                codes::NO_INSTANCE,
                format!(
                    "no instance for `{}`, so `{text}` cannot be solved",
                    printer.print(missing)
                ),
            ),
            _ if stuck.is_some() => {
                let diagnostic = error(codes::NO_INSTANCE, format!("cannot prove `{text}`"));
                fixes::assumption(cx, settings, &mut printer, failure, &text)
                    .into_iter()
                    .fold(diagnostic, |diagnostic, hint| hint.add_to(diagnostic))
            }
            _ => instance_hint(cx, settings, &mut printer, failure, pred)
                .add_to(error(codes::NO_INSTANCE, format!("no instance for `{text}`"))),
        },
    };
    if let Why::LoopySuperclass = failure.source.why {
        diagnostic = diagnostic.with_note(
            "a superclass is not taken from a constraint as large as the instance's head, since that could loop",
        );
    }
    diagnostic = sources::note_chain(cx, &mut printer, diagnostic, failure);
    if let Some(stuck) = stuck {
        diagnostic = stuck::explain(cx, &mut printer, diagnostic, &stuck, None);
    }
    diagnostic = optics::explain(cx, settings, failure, diagnostic);
    sources::label_givens(cx, &mut printer, diagnostic, failure)
}

/// The message for a constraint that has a `TypeError` in it, with this message.
pub(crate) fn custom(
    cx: &mut Cx<'_>,
    settings: &Settings<'_>,
    failure: &Failure,
    message: Ty,
) -> Diagnostic {
    let span = failure.source.span;
    let pred = failure.wanted.predicate(cx.store);
    let mut diagnostic = custom::diagnostic(cx, message, span);
    // Under a call that is stuck, the error might yet be discarded.
    let stuck = if predicates::is_doomed(cx.store, pred) { None } else { Survey::of(cx, pred) };
    let mut printer = sources::printer(cx, failure);
    if let Some(whole) = failure.source.predicate {
        diagnostic = diagnostic.with_label(
            span,
            format!(
                "{} needs `{}`",
                sources::demander(cx, failure.source.why),
                printer.print(whole)
            ),
        );
    }
    let Some(stuck) = stuck else { return diagnostic };
    diagnostic = stuck::explain(cx, &mut printer, diagnostic, &stuck, None);
    if let Some(whole) = failure.source.predicate {
        let text = printer.print(whole);
        diagnostic = fixes::assumption(cx, settings, &mut printer, failure, &text)
            .into_iter()
            .fold(diagnostic, |diagnostic, hint| hint.add_to(diagnostic));
    }
    sources::label_givens(cx, &mut printer, diagnostic, failure)
}

/// Which of a constraint's arguments determine the others.
fn dependency_note(cx: &Cx<'_>, printer: &mut Printer<'_>, pred: Ty) -> String {
    let Some((class, args)) =
        cx.store.as_class(pred).filter(|&(class, _)| cx.store[class].fundeps.len() == 1)
    else {
        return "another constraint or an instance has the same determining arguments".to_owned();
    };
    let hidden = cx.store.hidden_arguments(cx.store[cx.store[class].tycon].kind, args.len());
    let from =
        cx.store[class].fundeps[0].from.iter().map(|&at| at as usize).filter(|&at| !hidden[at]);
    let from: Vec<String> = from.map(|at| format!("`{}`", printer.print(args[at]))).collect();
    let name = crate::show::tycon(cx, cx.store[class].tycon);
    let from = if from.is_empty() { "the class".to_owned() } else { from.join(" with ") };
    format!(
        "by the functional dependency of `{name}`, {from} determines that type, and an instance or another constraint has chosen it"
    )
}

fn ambiguity_hint(cx: &Cx<'_>, pred: Ty, open: &str) -> String {
    let metas = shapes::metas(cx.store, &[pred]);
    let shares = |ty| shapes::metas(cx.store, &[ty]).iter().any(|meta| metas.contains(meta));
    match cx
        .log
        .restricted
        .iter()
        .find(|&&(ty, _)| shares(ty))
        .map(|&(_, variable)| cx.variable_name(variable))
    {
        Some(name) => format!(
            "give `{name}` a signature: without one or a parameter, it cannot be overloaded"
        ),
        None => format!("fix `{open}` with a type annotation or a type application"),
    }
}

/// The likeliest way to come by evidence for `pred`.
fn instance_hint(
    cx: &Cx<'_>,
    settings: &Settings<'_>,
    printer: &mut Printer<'_>,
    failure: &Failure,
    pred: Ty,
) -> Hint {
    let text = printer.print(pred);
    let args = cx.store.spine(pred).1;
    let is_general = matches!(failure.wanted.reason, Reason::Undetermined(_))
        || args.iter().any(|&arg| cx.store.as_con_app(arg).is_none());
    let is_for_function = args.iter().any(|&arg| cx.store.as_function(arg).is_some());
    let has_field = cx.env.tycon(cx.defs.of(Known::HasField));
    let is_field = cx.store.as_con_app(pred).is_some_and(|(head, _)| Some(head) == has_field);
    let mut binders =
        shapes::rigid_vars(cx.store, &[pred]).into_iter().filter_map(|it| cx.origins.binder(it));
    if let Some(Why::Inferred(name)) = binders.next_back().map(|source| source.why) {
        return Hint::plain(format!(
            "give `{}` a signature: this constraint cannot be inferred for it",
            cx.variable_name(name)
        ));
    }
    let assumption =
        if is_general { fixes::assumption(cx, settings, printer, failure, &text) } else { None };
    match (assumption, failure.source.why) {
        (Some(_), Why::Deriving) => Hint::plain(format!(
            "use a standalone `deriving instance` with `{text}` in its context"
        )),
        (Some(hint), _) => hint,
        (_, Why::Use(_) | Why::Syntax(_) | Why::Literal(_)) if is_for_function => {
            Hint::plain("look for a function that is missing an argument")
        }
        (_, Why::Literal(_)) => {
            Hint::plain("write a value of the expected type in place of the literal")
        }
        _ if is_field => {
            Hint::plain("the record must have that field, in scope and without a `forall`")
        }
        _ => stuck::instance_hint(cx, pred, &text),
    }
}

fn cite(cx: &Cx<'_>, diagnostic: Diagnostic, instances: &[Instance]) -> Diagnostic {
    instances.iter().take(MOST_INSTANCES).fold(diagnostic, |diagnostic, &instance| {
        match cx.env.instance_span(cx.imports, instance) {
            Some(span) => diagnostic.with_label(span, "this instance could apply"),
            None => diagnostic.with_note(format!(
                "the installed `instance {}` could apply",
                cx.printer().print_instance_head(instance)
            )),
        }
    })
}

fn representation(cx: &Cx<'_>, diagnostic: Diagnostic, sides: [Ty; 2]) -> Diagnostic {
    for side in sides {
        let Some((tycon, _)) =
            cx.store.as_con_app(side).filter(|(c, _)| cx.store[*c].sort == TyConSort::Newtype)
        else {
            continue;
        };
        let imported = cx.imports.lock().entities.constructor_names(cx.store, tycon);
        if let Some(def) = imported
            .into_iter()
            .map(tyfam_hir::DefId)
            .find(|def| !cx.module.constructors_in_scope.contains(def))
        {
            return diagnostic.with_hint(format!("import the constructor `{}`", cx.name(def)));
        }
    }
    let is_opaque = |&side: &Ty| {
        let (head, args) = cx.store.spine(side);
        !args.is_empty() && shapes::as_var(cx.store, head).is_some()
    };
    match sides.iter().any(is_opaque) {
        true => diagnostic.with_note(
            "a type variable's argument may have a nominal role, so it cannot be coerced",
        ),
        false => diagnostic,
    }
}

/// The message for a failure of the ambiguity check, which is about the signature as a whole.
pub(crate) fn ambiguous_signature(cx: &mut Cx<'_>, failure: &Failure) -> Option<Diagnostic> {
    let ty = failure.ambiguous_type?;
    let sides = failure.wanted.types();
    let open = *shapes::metas(cx.store, &sides).last()?;
    let name = cx.store[open]
        .name
        .map_or("a variable".to_owned(), |name| format!("`{}`", &cx.store[name]));
    let message = format!("the type `{}` is ambiguous: no use could determine {name}", cx.show(ty));
    if let Some(Survey { late: Some(equation), stuck, .. }) =
        sides.into_iter().find_map(|side| Survey::of(cx, side))
    {
        let family = cx.show(stuck.call);
        let message = format!(
            "the type `{}` is ambiguous, because the instance that would reduce it is checked later",
            cx.show(ty)
        );
        return Some(stuck::late(
            Diagnostic::error(codes::AMBIGUOUS_TYPE, failure.source.span, message),
            &family,
            equation,
        ));
    }
    let place = match shapes::find_call(cx.store, &sides) {
        Some(_) => "only under a family, whose result does not determine its arguments",
        None => "only in the context",
    };
    Some(
        Diagnostic::error(codes::AMBIGUOUS_TYPE, failure.source.span, message)
            .with_label(failure.source.span, format!("{name} occurs {place}"))
            .with_hint("add a `Proxy` argument for it")
            .with_extension_hint(
                "or turn on `AllowAmbiguousTypes`, and pass it with `@`",
                "AllowAmbiguousTypes",
            ),
    )
}
