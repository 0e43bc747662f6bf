//! Which extensions a file has on, and which of those the parser lacks.

use tyfam_release::Release;

use crate::header::Header;
use crate::{Extension, Extensions, Problem, ProblemKind};

/// Extensions that change what ordinary text means, so that their pragma alone is unsupported.
const PERVASIVE: &[Extension] = &[Extension::AlternativeLayoutRule];

/// `extensions` after the pragmas of `text`, and what is wrong with those.
pub(super) fn in_force(text: &str, mut extensions: Extensions) -> (Extensions, Vec<Problem>) {
    let Header { flags, mut problems } = Header::read(text);
    for flag in &flags {
        let Some(name) = flag.extension() else { continue };
        match extensions.with_flag(name) {
            Some(changed) => extensions = changed,
            None => {
                let is_worth_a_guess = problems.len() < 20;
                let advice = if is_worth_a_guess { advice(name, extensions) } else { None };
                let message =
                    format!("there is no extension `{name}`{}", advice.unwrap_or_default());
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
    if extensions.has(Extension::Safe) && extensions.is_strict() {
        Extension::UNSAFE.iter().for_each(|&it| extensions.set(it, false));
    }
    (extensions, problems)
}

/// Orders the problems. If any is something unsupported, keeps only the first use of each such
/// extension: the other problems may be its doing.
pub(super) fn settle(mut problems: Vec<Problem>) -> Vec<Problem> {
    problems.sort_by_key(|problem| problem.range.start);
    let mut unsupported: Vec<Problem> = Vec::new();
    for problem in problems.iter().filter(|it| matches!(it.kind, ProblemKind::Unsupported(_))) {
        if unsupported.iter().all(|earlier| earlier.kind != problem.kind) {
            unsupported.push(problem.clone());
        }
    }
    if unsupported.is_empty() { problems } else { unsupported }
}

/// What is wrong once the splices are expanded, if there are any.
pub(super) fn beside_splices(problems: &[Problem]) -> Option<Vec<Problem>> {
    let others = || problems.iter().filter(|problem| !problem.is_splice()).cloned().collect();
    problems.iter().any(Problem::is_splice).then(|| settle(others()))
}

/// What to add to the message about a flag that does not exist: the release that has it, or the
/// extension whose name is a slip of the fingers away.
fn advice(flag: &str, extensions: Extensions) -> Option<String> {
    let release = extensions.release();
    let has_flag = |&&other: &&Release| Extensions::of(other).strict().with_flag(flag).is_some();
    if let Some(other) = Release::ALL.iter().find(has_flag) {
        return Some(format!(" in GHC {release}; GHC {other} has it"));
    }
    let name = flag.get(..flag.len().min(64))?.to_ascii_lowercase();
    let distance = |it: &Extension| strsim::osa_distance(&name, &it.name().to_ascii_lowercase());
    let nearest = release.extensions().min_by_key(distance)?;
    (distance(&nearest) <= name.len() / 3).then(|| format!("; did you mean `{}`?", nearest.name()))
}
