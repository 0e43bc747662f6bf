//! The misuse of an optic that is a function over a functor. It shows as a missing instance for that
//! functor, which the user never wrote.

use tyfam_context::Cx;
use tyfam_context::origin::Why;
use tyfam_context::problem::Failure;
use tyfam_diagnostics::Diagnostic;

use crate::setting::Settings;
use crate::show;

/// Names the misuse, if the failure is one, and keeps the former message as a note.
pub(crate) fn explain(
    cx: &Cx<'_>,
    settings: &Settings<'_>,
    failure: &Failure,
    mut diagnostic: Diagnostic,
) -> Diagnostic {
    let misuse = || {
        let Why::Use(optic) = failure.source.why else { return None };
        let (class, args) = cx.store.as_con_app(failure.source.predicate?)?;
        let (functor, _) = cx.store.as_con_app(*args.last()?)?;
        let (fault, hint) = match (show::tycon(cx, class), show::tycon(cx, functor)) {
            ("Contravariant", "Identity") => {
                ("can only read, but is used to set", "use a lens or a traversal")
            }
            ("Settable", "Const") => {
                ("can only set, but is used to read", "use a lens or a traversal")
            }
            ("Applicative", "Const") => (
                "may have no target or several, but is used to read exactly one",
                "use `preview` (`^?`) for the first, or `toListOf` (`^..`) for all",
            ),
            _ => return None,
        };
        // An optic's context constrains the functor that its result has.
        let (_, ty) = settings.named(cx, settings.expression(failure.source.span)?)?;
        let is_transformer = |part| {
            cx.store
                .as_function(part)
                .is_some_and(|(argument, _)| cx.store.as_app(argument).is_some())
        };
        tyfam_import::shapes::find(cx.store, &[ty], None, is_transformer)?;
        Some((format!("the optic `{}` {fault}", cx.variable_name(optic)), hint))
    };
    let Some((message, hint)) = misuse() else { return diagnostic };
    diagnostic.notes =
        vec![format!("there is {}", std::mem::replace(&mut diagnostic.message, message))];
    diagnostic.hints = vec![hint.to_owned()];
    diagnostic.fixes = Vec::new();
    diagnostic
}
