//! Mismatches that a standard function would mend, such as a missing `lift`.

use tyfam_context::problem::Failure;
use tyfam_context::{Cx, Global, imported};
use tyfam_diagnostics::{Diagnostic, Edit, Mismatch, Shape};
use tyfam_hir::{ExprKind, Known};
use tyfam_import::shapes;
use tyfam_interface::Namespace;
use tyfam_types::{Printer, Store, Ty};

use crate::fixes::{self, Hint};
use crate::setting::Settings;
use crate::trial::Trial;

/// A function that the faulty expression lacks.
pub(crate) struct Conversion {
    /// How to apply it, if there is one.
    hint: Option<Hint>,
    /// If it lifts an action, the action's monad and the expected one.
    monads: Option<[Ty; 2]>,
}

/// What the search for a repair is told of the type found and the one expected.
pub(crate) fn shapes(store: &Store, types: [Ty; 2]) -> Box<Mismatch> {
    let [found, expected] = types.map(|ty| {
        let (parameters, result) = shapes::split_parameters(store, ty, usize::MAX);
        let head = store.as_con_app(result).map_or("", |(tycon, _)| &store[store[tycon].name]);
        let is_applied = store.as_app(store.resolve(result)).is_some();
        Shape { head: head.to_owned(), is_applied, parameters: parameters.len() }
    });
    Box::new(Mismatch { found, expected })
}

/// Whether `name` is in scope, and takes the one type to the other.
fn converts(cx: &mut Cx<'_>, failure: &Failure, name: &str, types: [Ty; 2]) -> Option<bool> {
    let def = fixes::in_scope(cx, Namespace::Value, name)?;
    imported::entity(cx, def);
    let mut trial = Trial::default();
    let (parameters, result) = trial.call(cx.store, *cx.env.values.get(&Global::Value(def))?, 1)?;
    let [actual, expected] = types.map(|ty| trial.copy(cx.store, ty));
    trial.equate(cx.store, parameters[0], actual);
    trial.equate(cx.store, result, expected);
    Some(trial.succeeds(cx, &failure.givens))
}

fn application(cx: &Cx<'_>, settings: &Settings<'_>, failure: &Failure, name: &str) -> Hint {
    let span = failure.source.span;
    let is_atom = |id: tyfam_hir::ExprId| {
        matches!(
            cx.module.exprs[id].kind,
            ExprKind::Var(_) | ExprKind::Con(_) | ExprKind::List(_) | ExprKind::Tuple(_)
        )
    };
    let (before, after) = match settings.expression(span).is_some_and(is_atom) {
        true if settings.is_argument(span) => (format!("({name} "), ")"),
        true => (format!("{name} "), ""),
        false => (format!("{name} ("), ")"),
    };
    let edits = [Edit::before(span, before), Edit::after(span, after)];
    Hint {
        text: format!("apply `{name}` to it"),
        edits: edits.into_iter().filter(|it| !it.text.is_empty()).collect(),
        label: None,
    }
}

/// Whether one monad is another under at least one transformer.
fn is_stacked_on(store: &Store, outer: Ty, base: Ty) -> bool {
    let below = |&monad: &Ty| store.as_app(store.resolve(monad)).map(|(_, result)| result);
    std::iter::successors(below(&outer), below).any(|monad| monad == base)
}

/// A standard function that takes the type of an expression to the one expected of it.
pub(crate) fn find(
    cx: &mut Cx<'_>,
    settings: &Settings<'_>,
    failure: &Failure,
    types: [Ty; 2],
) -> Option<Conversion> {
    let types = types.map(|ty| cx.store.zonk(ty));
    let monads = match types.map(|ty| cx.store.as_app(ty)) {
        [Some((inner, _)), Some((outer, _))] if inner != outer => Some([inner, outer]),
        _ => None,
    };
    let is_known = shapes::metas(cx.store, &types).is_empty();
    let plain = if is_known { &["fromIntegral", "pure"][..] } else { &[] };
    let lifts = if monads.is_some() { &["liftIO", "lift"][..] } else { &[] };
    if let Some(name) =
        lifts.iter().chain(plain).find(|name| converts(cx, failure, name, types) == Some(true))
    {
        return Some(Conversion {
            hint: Some(application(cx, settings, failure, name)),
            monads: if lifts.contains(name) { monads } else { None },
        });
    }
    let [inner, outer] = monads?;
    let is_io = imported::known_type(cx, Known::Io) == Some(inner);
    let is_stacked = is_stacked_on(cx.store, outer, inner);
    let hint = if is_io && (is_stacked || can_lift_io(cx, failure, outer)) {
        Some("apply `liftIO` to it, from `Control.Monad.IO.Class`".to_owned())
    } else if is_stacked {
        Some("apply `lift` to it, once for each transformer".to_owned())
    } else if !is_io {
        return None;
    } else if shapes::as_var(cx.store, outer).is_some() {
        Some(format!("apply `liftIO` to it, and assume `MonadIO {}`", cx.store.display(outer)))
    } else if settings.is_action(failure.source.span) && cx.store.as_function(types[1]).is_none() {
        None
    } else {
        return None;
    };
    Some(Conversion { hint: hint.map(Hint::plain), monads })
}

/// Whether a monad is known to be in `MonadIO`.
fn can_lift_io(cx: &mut Cx<'_>, failure: &Failure, monad: Ty) -> bool {
    let Some(class) = imported::known_type(cx, Known::MonadIo) else {
        return false;
    };
    let mut trial = Trial::default();
    let monad = trial.copy(cx.store, monad);
    trial.require(cx.store.app(class, monad));
    shapes::as_meta(cx.store, monad).is_none() && trial.succeeds(cx, &failure.givens)
}

impl Conversion {
    pub(crate) fn explain(
        self,
        printer: &mut Printer<'_>,
        mut diagnostic: Diagnostic,
    ) -> Diagnostic {
        if let Some(monads) = self.monads {
            let [inner, outer] = monads.map(|monad| printer.print(monad));
            diagnostic.notes.clear();
            diagnostic.message =
                format!("this is an action of `{inner}`, but the monad here is `{outer}`");
        }
        match self.hint {
            Some(hint) => hint.add_to(diagnostic),
            None => diagnostic,
        }
    }
}
