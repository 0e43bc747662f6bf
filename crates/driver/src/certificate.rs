//! Checks printed core, without the front end or the solver.

use std::ops::Range;
use std::time::Instant;

use tyfam_core::{Certificate, Declaration, Places};
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_host::{Input, Options};
use tyfam_lint::{Assumption, Culprit};
use tyfam_source::Files;
use tyfam_types::Store;

use crate::codes;
use crate::report::Report;

pub(crate) fn lint_all(inputs: &[Input], options: &Options) -> Report {
    let mut files = Files::default();
    let read = inputs.iter().filter_map(|input| match input {
        Input::Bytes { name, bytes } => files.add(name, bytes.clone()),
        _ => files.read(input.path()),
    });
    let read: Vec<FileId> = read.map(|(file, _)| file).collect();
    let mut report = Report::of(files);
    read.into_iter().for_each(|file| lint(file, options, &mut report));
    report
}

fn lint(file: FileId, options: &Options, report: &mut Report) {
    let span = |place: Range<usize>| Span::new(file, place.start as u32, place.end as u32);
    let start = Instant::now();
    let read = tyfam_core::read(&report.sources[file].text);
    report.time("parse", start);
    let Certificate { mut store, program, places, .. } = match read {
        Ok(certificate) => certificate,
        Err(error) => {
            let error = Diagnostic::error(codes::CORE_SYNTAX, span(error.place), error.message);
            return report.findings.diagnostics.push(error);
        }
    };
    let start = Instant::now();
    let assumptions = tyfam_lint::assumptions(&mut store, &program, &[Certificate::UNIT]);
    report.time("lint", start);
    let assumptions = match assumptions {
        Ok(assumptions) => assumptions,
        Err(error) => {
            let place = error.culprits().iter().find_map(|&culprit| place(&places, culprit));
            let span = span(place.cloned().unwrap_or_default());
            return report.findings.diagnostics.push(Diagnostic::error(
                codes::CORE_LINT,
                span,
                error.to_string(),
            ));
        }
    };
    if !options.list_assumptions && !options.refuse_assumptions {
        return;
    }
    let locate = |it| (span(origin(&store, &places, it).cloned().unwrap_or_default()), it);
    let mut assumptions: Vec<(Span, Assumption)> = assumptions.into_iter().map(locate).collect();
    assumptions.sort_by_key(|(span, _)| span.start);
    for (span, assumption) in assumptions {
        let (sort, claim) = (assumption.sort(), assumption.describe(&store, &program));
        if options.list_assumptions {
            let source = &report.sources[file];
            let (file, line) =
                (source.path.display().to_string(), source.position(span.start).line);
            report.findings.output += &match options.json {
                true => format!(
                    "{}\n",
                    serde_json::json!({ "assumption": sort, "file": file, "line": line, "message": claim })
                ),
                false => format!("{file}:{line}: {sort}: {claim}\n"),
            };
        }
        if options.refuse_assumptions {
            let message = format!("this assumes that {claim}");
            report.findings.diagnostics.push(Diagnostic::error(
                codes::CORE_ASSUMPTION,
                span,
                message,
            ));
        }
    }
}

/// Where the text gives rise to an assumption.
fn origin<'a>(
    store: &Store,
    places: &'a Places,
    assumption: Assumption,
) -> Option<&'a Range<usize>> {
    match assumption {
        Assumption::External(var) => places.externals.get(&var),
        Assumption::Instance(it) => places.declarations.get(&Declaration::Instance(it)),
        Assumption::Stock(it) | Assumption::LoopySuperclass(it) => places.dictionaries.get(&it),
        Assumption::ImpredicativePredicate(_, item) => place(places, item?),
        Assumption::RecursiveEvidence(ev, _) | Assumption::DeferredError(ev, _) => {
            places.evidence.get(&ev)
        }
        Assumption::ConditionalSuperclass(class) | Assumption::TypeRepresentation(class) => {
            places.declarations.get(&Declaration::TyCon(store[class].tycon))
        }
        _ => None,
    }
}

fn place(places: &Places, culprit: Culprit) -> Option<&Range<usize>> {
    match culprit {
        Culprit::Coercion(co) => places.coercions.get(&co),
        Culprit::Evidence(ev) => places.evidence.get(&ev),
        Culprit::Term(term) => places.terms.get(&term),
        Culprit::Declaration(declaration) => places.declarations.get(&declaration),
        Culprit::Dictionary(instance) => places.dictionaries.get(&instance),
        _ => None,
    }
}
