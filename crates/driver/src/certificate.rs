//! Checks printed core, without the front end or the solver.

use std::ops::Range;
use std::time::Instant;

use tyfam_core::{Certificate, Places};
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_lint::Culprit;

use crate::{Report, codes};

pub(crate) fn lint(file: FileId, report: &mut Report) {
    let span = |place: Range<usize>| Span::new(file, place.start as u32, place.end as u32);
    let start = Instant::now();
    let read = tyfam_core::read(&report.sources[file].text);
    report.time("parse", start);
    let Certificate { mut store, program, places, .. } = match read {
        Ok(certificate) => certificate,
        Err(error) => {
            let error = Diagnostic::error(codes::CORE_SYNTAX, span(error.place), error.message);
            return report.diagnostics.push(error);
        }
    };
    let start = Instant::now();
    if let Err(error) = tyfam_lint::lint(&mut store, &program, &[Certificate::UNIT]) {
        let place = error.culprits().iter().find_map(|&culprit| place(&places, culprit));
        let span = span(place.cloned().unwrap_or_default());
        report.diagnostics.push(Diagnostic::error(codes::CORE_LINT, span, error.to_string()));
    }
    report.time("lint", start);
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
