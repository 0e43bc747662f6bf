//! Which extensions a file has on, and which of those the parser lacks.

use crate::{Extension, Extensions, Problem, ProblemKind, header_flags};

/// Extensions that change what ordinary text means, so that their pragma alone is unsupported.
const PERVASIVE: &[Extension] =
    &[Extension::RebindableSyntax, Extension::ApplicativeDo, Extension::AlternativeLayoutRule];

/// Extensions whose syntax the grammar lacks. With one on, a syntax error is put down to it.
const UNPARSED: &[Extension] = &[
    Extension::TemplateHaskell,
    Extension::TemplateHaskellQuotes,
    Extension::QuasiQuotes,
    Extension::Arrows,
    Extension::TransformListComp,
    Extension::ParallelArrays,
    Extension::OverloadedRecordUpdate,
];

/// `extensions` after the pragmas of `text`, and what is wrong with those.
pub(super) fn in_force(text: &str, mut extensions: Extensions) -> (Extensions, Vec<Problem>) {
    let mut problems = Vec::new();
    let flags = header_flags(text);
    for flag in &flags {
        let Some(name) = flag.extension() else { continue };
        match extensions.with_flag(name) {
            Some(changed) => extensions = changed,
            None => {
                let similar = (problems.len() < 20).then(|| Extension::resembling(name)).flatten();
                let guess = similar.map(|it| format!("; did you mean `{}`?", it.name()));
                let message =
                    format!("there is no extension `{name}`{}", guess.unwrap_or_default());
                problems.push(Problem::new(
                    ProblemKind::UnknownExtension,
                    flag.range.clone(),
                    message,
                ));
            }
        }
    }
    for &extension in PERVASIVE.iter().filter(|&&extension| extensions.has(extension)) {
        let flag = flags.iter().find(|flag| flag.text == extension.name());
        problems
            .push(Problem::unsupported(flag.map_or(0..0, |flag| flag.range.clone()), extension));
    }
    let modes = [Extension::Safe, Extension::Trustworthy, Extension::Unsafe];
    if modes.iter().filter(|&&mode| extensions.has(mode)).count() > 1 {
        let flag = flags.iter().rfind(|flag| modes.iter().any(|mode| flag.text == mode.name()));
        let message = "only one of Safe, Trustworthy and Unsafe can be on";
        problems.push(Problem::syntax(flag.map_or(0..0, |flag| flag.range.clone()), message));
    }
    (extensions, problems)
}

/// Orders the problems. If any is something unsupported, keeps only the first use of each such
/// extension: the other problems may be its doing.
pub(super) fn settle(mut problems: Vec<Problem>, extensions: Extensions) -> Vec<Problem> {
    problems.sort_by_key(|problem| problem.range.start);
    let unparsed = UNPARSED.iter().copied().find(|&extension| extensions.has(extension));
    let mut unsupported: Vec<Problem> = Vec::new();
    for problem in &problems {
        let problem = match (problem.kind, unparsed) {
            (ProblemKind::Unsupported(_), _) => problem.clone(),
            (ProblemKind::Syntax, Some(cause)) => {
                Problem::unsupported(problem.range.clone(), cause)
            }
            _ => continue,
        };
        if unsupported.iter().all(|earlier| earlier.kind != problem.kind) {
            unsupported.push(problem);
        }
    }
    if unsupported.is_empty() { problems } else { unsupported }
}
