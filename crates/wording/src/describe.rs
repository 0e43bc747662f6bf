//! From each sort of problem to its message.

use std::cell::LazyCell;

use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Failure, Problem};
use tyfam_context::{Cx, predicates};
use tyfam_diagnostics::{Diagnostic, Span, Subject};
use tyfam_solve::{Goal, Inaccessible, Reason};
use tyfam_types::{Ty, Type};

use crate::setting::{Settings, TypeOf};
use crate::show::Show;
use crate::survey::Survey;
use crate::synonyms::Synonyms;
use crate::{
    arguments, classes, codes, custom, declarations, equalities, holes, homonyms, instances, kinds,
    runaway, sources, stuck, terms, trial,
};

/// Takes the problems that have been found so far, and puts them into words. That asks the solver
/// questions, so it must come before any further instance is declared.
pub fn describe(cx: &mut Cx<'_>, type_of: &TypeOf<'_>) -> Vec<Diagnostic> {
    let mut problems = std::mem::take(&mut cx.log.problems);
    let mut all = Vec::new();
    if cx.env.is_unworded {
        let unsolved =
            problems.extract_if(.., |(_, problem)| matches!(problem, Problem::Unsolved(_)));
        all.extend(unsolved.map(|(span, _)| Diagnostic::error(codes::TYPE_MISMATCH, span, "")));
    }
    let module = cx.module;
    let settings = LazyCell::new(|| Settings::of(module, type_of));
    let mut synonyms = None;
    for (_, problem) in &problems {
        if let Problem::Unsolved(failure) = problem {
            let roots = shown_types(cx, &settings, failure);
            synonyms.get_or_insert_with(|| Synonyms::of(cx)).refold(cx, &roots);
            homonyms::qualify_among(cx, &roots);
        }
    }
    if synonyms.is_some() {
        homonyms::qualify_shadowed(cx);
    }
    let merged =
        if synonyms.is_some() { arguments::merged(cx, &settings, &problems) } else { Vec::new() };
    let is_merged = |(span, problem): &(Span, Problem)| {
        matches!(problem, Problem::Unsolved(_)) && merged.iter().any(|it| it.places.contains(span))
    };
    let describe = |(span, problem): (Span, Problem)| match problem {
        Problem::Kind(problem) => kinds::describe(cx, &problem, span),
        Problem::Declaration(problem) => declarations::describe(cx, &problem, span),
        Problem::Instance(problem) => instances::describe(cx, &problem, span),
        Problem::Term(problem) => terms::describe(cx, &problem, span),
        Problem::Unsolved(failure) => {
            let diagnostic = unsolved(cx, &settings, &failure);
            match diagnostic.code {
                codes::NO_INSTANCE | codes::STUCK_FAMILY => {
                    diagnostic.about(missing_instance(cx, &failure.wanted.types()))
                }
                _ => diagnostic,
            }
        }
        Problem::Representation(ty, rule) => crate::representations::describe(cx, ty, rule, span),
        Problem::Extension(feature) => crate::extensions::describe(cx, feature, span),
        Problem::Boot(fault, declared) => crate::boot::describe(cx, fault, declared, span),
        Problem::Custom(message) => custom::diagnostic(cx, message, span),
        Problem::Hole { name, ty, givens } => {
            holes::describe(cx, &settings, &holes::Hole { name: &name, span, ty, givens: &givens })
        }
        Problem::Wildcard(ty) => holes::wildcard(cx, ty, span),
        Problem::Inaccessible(found) => inaccessible(cx, &found, span),
        Problem::Runaway(ty, cut) => runaway::reduction(cx, ty, cut, span),
        Problem::Stuck(found) => {
            let message = format!("`{}` does not reduce", cx.show(found.call));
            let warning = Diagnostic::warning(codes::STUCK_FAMILY, span, message)
                .about(missing_instance(cx, &[found.call]));
            match Survey::of_call(cx, found) {
                Some(survey) => stuck::explain(cx, &mut cx.printer(), warning, &survey, None),
                None => warning,
            }
        }
        Problem::UnsafeImport(module) => {
            let name = cx.defs.names().module_spelling(module);
            let message = format!("`{name}` cannot be imported safely");
            Diagnostic::error(codes::UNSAFE_IMPORT, span, message)
        }
        Problem::MissingEntity(def) => {
            let names = cx.defs.names();
            let module = cx.defs.names().module_of(def.0);
            let message = format!(
                "the interface of `{}` in `{}` does not declare `{}`",
                names.module_spelling(module),
                names.unit(module),
                names.spelling(def.0)
            );
            let hint = "build the dependencies again, with `cabal build --only-dependencies`";
            Diagnostic::unsupported(codes::UNSUPPORTED_ENTITY, span, message)
                .about(Subject::MissingDeclaration)
                .with_hint(hint)
        }
    };
    all.extend(problems.into_iter().filter(|it| !is_merged(it)).map(describe));
    all.extend(merged.into_iter().map(|it| it.diagnostic));
    all
}

/// The classes and families of which another instance could bear on `types`.
fn missing_instance(cx: &mut Cx<'_>, types: &[Ty]) -> Subject {
    let mut roots = types.to_vec();
    // An equation of an associated family comes with an instance of its class.
    for &ty in types {
        if let Some(Survey { instance: Some((predicate, _)), .. }) = Survey::of(cx, ty) {
            roots.push(predicate);
        }
    }
    let store = &*cx.store;
    let mut heads = Vec::new();
    store.walk(&roots, |ty| {
        if let Type::Call(family, _) = store.get(ty) {
            heads.push(store[store[family].name].to_owned());
        } else if let Some((class, _)) = store.as_class(ty) {
            heads.push(store[store[store[class].tycon].name].to_owned());
        }
        true
    });
    Subject::MissingInstance(heads)
}

/// The types that a failure's message may show.
fn shown_types(cx: &mut Cx<'_>, settings: &Settings<'_>, failure: &Failure) -> Vec<Ty> {
    let mut all: Vec<_> = failure
        .givens
        .iter()
        .map(|given| given.predicate)
        .chain(failure.source.predicate)
        .collect();
    if let Why::Equal { actual, expected, .. } = failure.source.why {
        all.extend(
            settings
                .heads(failure.source.span)
                .filter_map(|head| Some(settings.named(cx, head)?.1))
                .chain([actual, expected]),
        );
        if failure.wanted.reason != Reason::OutOfFuel {
            all.extend(
                [actual, expected]
                    .into_iter()
                    .filter_map(|ty| trial::reduct(cx, &failure.givens, ty)),
            );
        }
    }
    all
}

fn unsolved(cx: &mut Cx<'_>, settings: &Settings<'_>, failure: &Failure) -> Diagnostic {
    let sides = failure.wanted.types();

    let custom = || sides.iter().find_map(|&side| predicates::custom_error(cx.store, side));
    let unsatisfiable = match failure.wanted.goal {
        Goal::Holds { predicate, .. } => cx.store.as_unsatisfiable(predicate),
        _ => None,
    };
    if let Some(message) = unsatisfiable.or_else(custom) {
        return classes::custom(cx, settings, failure, message);
    }
    if let Why::Equal { site: Site::Usage(name), actual, expected } = failure.source.why {
        return terms::usage(cx, name, [actual, expected], failure.source.span);
    }
    match failure.wanted.goal {
        _ if failure.wanted.reason == Reason::OutOfFuel => runaway::describe(cx, failure),
        Goal::Equal { lhs, rhs, .. } => equalities::describe(cx, settings, failure, lhs, rhs),
        _ => classes::describe(cx, settings, failure),
    }
}

fn inaccessible(cx: &Cx<'_>, found: &Inaccessible, span: Span) -> Diagnostic {
    let mut printer = cx.printer();
    let lhs = printer.print(found.lhs);
    let rhs = printer.print(found.rhs);
    let (what, hint) = match cx.origins.get(found.implication).why {
        Why::Match(_) => ("this branch can never be reached", "remove the branch"),
        _ => ("this can never be used", "correct the context"),
    };
    let given = cx.origins.get(found.given);
    Diagnostic::warning(codes::INACCESSIBLE, span, format!("{what}: it assumes `{lhs} ~ {rhs}`"))
        .with_label(
            given.span,
            format!("{} leads to the contradiction", sources::binder(cx, given.why)),
        )
        .with_hint(hint)
}
