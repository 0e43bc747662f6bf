//! Saying where constraints, givens and variables come from.

use tyfam_context::Cx;
use tyfam_context::origin::{Source, Why};
use tyfam_context::problem::Failure;
use tyfam_diagnostics::Diagnostic;
use tyfam_import::shapes;
use tyfam_types::{Printer, Ty};

use crate::show::Show;

/// The most labels of one sort on one diagnostic.
const MOST_LABELS: usize = 4;

/// A printer for a failure. Where written variables share a name, the outermost keeps it.
pub(crate) fn printer<'c>(cx: &'c Cx<'_>, failure: &Failure) -> Printer<'c> {
    let mut roots = failure.wanted.types().to_vec();
    if let Why::Equal { actual, expected, .. } = failure.source.why {
        roots.extend([actual, expected]);
    }
    let mut vars = cx.store.free_variables(&roots);
    let binder = |ty| cx.origins.binder(shapes::as_var(cx.store, ty)?);
    vars.retain(|&ty| binder(ty).is_some_and(|source| !matches!(source.why, Why::Inferred(_))));
    vars.sort_by_key(|&ty| cx.store.rigid_level(ty));
    let mut printer = cx.printer();
    for var in vars {
        printer.print(var);
    }
    printer
}

/// What needs a constraint, as a noun phrase.
pub(crate) fn demander(cx: &Cx<'_>, why: Why) -> String {
    match why {
        Why::Use(name) => format!("this use of `{}`", cx.variable_name(name)),
        Why::Constructor(con) => format!("this use of `{}`", &cx.store[cx.store[con].name]),
        Why::Syntax(syntax) | Why::Literal(syntax) => syntax.to_owned(),
        Why::Superclass | Why::LoopySuperclass => "a superclass of this instance".to_owned(),
        Why::Deriving => "this derived instance".to_owned(),
        Why::CoercedMethod(def) => format!("the derived method `{}`", cx.name(def)),
        Why::DefaultMethod(def) => format!("the default for `{}`", cx.name(def)),
        Why::Ambiguity(_) => "any use of this type".to_owned(),
        _ => "this".to_owned(),
    }
}

/// What binds variables or brings givens, as a noun phrase.
pub(crate) fn binder(cx: &Cx<'_>, why: Why) -> String {
    match why {
        Why::Signature(name) => format!("the type of `{}`", cx.variable_name(name)),
        Why::Inferred(name) => format!("the inferred type of `{}`", cx.variable_name(name)),
        Why::Expected(ty) => format!("the expected type `{}`", cx.show(ty)),
        Why::Match(con) => format!("the match on `{}`", &cx.store[cx.store[con].name]),
        Why::Instance => "this instance".to_owned(),
        _ => "this type".to_owned(),
    }
}

/// Labels the binders of the rigid variables in some types.
pub(crate) fn label_binders(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    mut diagnostic: Diagnostic,
    types: &[Ty],
) -> Diagnostic {
    let mut by_binder: Vec<(Source, Vec<String>)> = Vec::new();
    for ty in cx.store.free_variables(types).into_iter().take(MOST_LABELS) {
        let source = shapes::as_var(cx.store, ty).and_then(|var| cx.origins.binder(var));
        if let Some(source) = source.filter(|source| source.span != diagnostic.span) {
            let name = format!("`{}`", printer.print(ty));
            match by_binder.iter_mut().find(|(other, _)| other.span == source.span) {
                Some((_, names)) => names.push(name),
                None => by_binder.push((source, vec![name])),
            }
        }
    }
    for (source, names) in by_binder {
        let verb = if names.len() == 1 { "is" } else { "are" };
        let label = format!("{} {verb} bound by {}", names.join(" and "), binder(cx, source.why));
        diagnostic = diagnostic.with_label(source.span, label);
    }
    diagnostic
}

/// Labels the givens that share a variable with what is wanted, directly or through each other.
pub(crate) fn label_givens(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    mut diagnostic: Diagnostic,
    failure: &Failure,
) -> Diagnostic {
    let mut roots = failure.wanted.types().to_vec();
    if let Why::Equal { actual, expected, .. } = failure.source.why {
        roots.extend([actual, expected]);
    }
    let is_equality = !matches!(failure.wanted.goal, tyfam_solve::Goal::Holds { .. });
    let mut relevant = cx.store.free_variables(&roots);
    let mut labels = 0;
    let mut by_binder: Vec<(Source, Vec<String>)> = Vec::new();
    for given in failure.givens.iter().rev() {
        let own = cx.store.free_variables(&[given.predicate]);
        let source = cx.origins.get(given.origin);
        let matters = !is_equality || cx.store.as_equality(given.predicate).is_some();
        if matters
            && labels < MOST_LABELS
            && !matches!(source.why, Why::Ambiguity(_))
            && own.iter().any(|var| relevant.contains(var))
        {
            relevant.extend(own);
            labels += 1;
            let text = format!("`{}`", printer.print(given.predicate));
            match by_binder.iter_mut().find(|(other, _)| other.span == source.span) {
                Some((_, texts)) => texts.insert(0, text),
                None => by_binder.push((source, vec![text])),
            }
        }
    }
    for (source, texts) in by_binder {
        let givens = texts.join(", ");
        // The label on the binder of a variable has named it already.
        match diagnostic
            .labels
            .iter_mut()
            .find(|label| label.span == source.span && label.span != diagnostic.span)
        {
            Some(label) => label.message += &format!(", which gives {givens}"),
            None => {
                let label = format!("{} gives {givens}", binder(cx, source.why));
                diagnostic = diagnostic.with_label(source.span, label);
            }
        }
    }
    diagnostic
}

/// Notes the predicates through which a constraint arose, back to the one first wanted.
pub(crate) fn note_chain(
    cx: &Cx<'_>,
    printer: &mut Printer<'_>,
    mut diagnostic: Diagnostic,
    failure: &Failure,
) -> Diagnostic {
    let chain = cx.solver.instance_chain(&failure.wanted);
    let mut wholes: Vec<Ty> = chain.iter().take(MOST_LABELS).map(|&(whole, _)| whole).collect();
    wholes.extend(failure.source.predicate.filter(|&pred| cx.store.as_equality(pred).is_none()));
    let mut last = match failure.wanted.goal {
        tyfam_solve::Goal::Holds { predicate, .. } => printer.print(predicate),
        _ => String::new(),
    };
    for whole in wholes {
        let text = printer.print(whole);
        if text != last {
            diagnostic = diagnostic.with_note(format!("it is needed for `{text}`"));
        }
        last = text;
    }
    diagnostic
}
