//! What is known at one place of the source, as text.

use tyfam_context::origin::Why;
use tyfam_context::{Cx, Observation};
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_import::shapes;
use tyfam_solve::Given;
use tyfam_types::Ty;

use crate::show::Show;
use crate::survey::Survey;
use crate::synonyms::Synonyms;
use crate::{codes, stuck, trial};

/// An expression, a pattern, a binder or a written type.
#[derive(Clone, Debug)]
pub struct Described {
    /// Where it is.
    pub span: Span,
    /// Its type as instantiated there, or the kind of a written type.
    pub ty: String,
    /// What its type, or the written type, reduces to, if that is something else.
    pub normal_form: Option<String>,
    /// Why a call that is left does not reduce.
    pub stuck: Vec<String>,
    /// The equalities that hold there.
    pub givens: Vec<String>,
}

/// Puts an observation into words.
pub fn describe_observation(cx: &mut Cx<'_>, observation: &Observation) -> Described {
    let span = observation.span;
    let ty = cx.store.zonk(observation.ty);
    let origin = cx.origins.add(span, Why::Binders);
    let given =
        |&var| Given { evidence: cx.store.ev_var(var), predicate: cx.store[var].pred, origin };
    let givens: Vec<Given> = observation.givens.iter().map(given).collect();
    let shown = if observation.is_written { cx.store.kind_of(ty).unwrap_or(ty) } else { ty };
    let body = shapes::open_sigma(cx.store, ty, cx.level).2;
    let normal = trial::reduct(cx, &givens, body);
    let survey = Survey::of(cx, normal.unwrap_or(body));
    Synonyms::of(cx).refold(cx, &[shown]);
    cx.solver.take_inaccessible();

    let mut printer = cx.printer();
    let stuck = survey.map(|it| {
        stuck::explain(
            cx,
            &mut printer,
            Diagnostic::warning(codes::STUCK_FAMILY, span, ""),
            &it,
            None,
        )
        .notes
    });
    let equalities = givens.iter().filter(|given| cx.store.as_equality(given.predicate).is_some());
    Described {
        span,
        ty: printer.print(shown),
        normal_form: normal.map(|ty| printer.print(ty)),
        stuck: stuck.unwrap_or_default(),
        givens: equalities.map(|given| printer.print(given.predicate)).collect(),
    }
}

/// Types as signatures would have them, with the module's synonyms.
pub fn show_each(cx: &mut Cx<'_>, types: &[Ty]) -> Vec<String> {
    let synonyms = Synonyms::of(cx);
    let show = |&ty: &Ty| {
        let ty = cx.store.zonk(ty);
        synonyms.refold(cx, &[ty]);
        cx.printer().print_signature(ty)
    };
    types.iter().map(show).collect()
}
