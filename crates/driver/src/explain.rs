//! `explain`, which reads the manual's page on errors.

use tyfam_release::Warning;

/// A link to `docs/errors.md`, which has a section headed `### code` for each code.
const PAGE: &str = include_str!("../errors.md");

/// A link to `docs/warnings.md`, which has the same for each warning that is named after its flag.
const WARNINGS: &str = include_str!("../warnings.md");

/// Each code with its text.
fn sections() -> impl Iterator<Item = (&'static str, &'static str)> {
    let all = [PAGE, WARNINGS].into_iter().flat_map(|page| page.split("\n### ").skip(1));
    all.filter_map(|section| {
        let (code, text) = section.split_once('\n')?;
        Some((code, text.split("\n## ").next()?.trim()))
    })
}

/// What the manual says of a diagnostic's code, or without one, a line on each code.
///
/// # Errors
///
/// If there is no such code.
pub fn explain(code: Option<&str>) -> Result<String, String> {
    let Some(wanted) = code else {
        let summaries = sections().map(|(code, text)| {
            let paragraph = text.split("\n\n").next().unwrap_or(text).replace('\n', " ");
            format!(
                "{code:27} {}\n",
                paragraph.split_inclusive(". ").next().unwrap_or("").trim_end()
            )
        });
        return Ok(summaries.collect());
    };
    if let Some((code, text)) = sections().find(|(code, _)| *code == wanted) {
        return Ok(format!("{code}\n\n{}", plain(text)));
    }
    if wanted.starts_with("x-") {
        return explain(Some(Warning::Deprecations.name()));
    }
    if let Some(warning) = Warning::named(wanted) {
        return match older_code(warning) {
            Some(code) => explain(Some(code)),
            None => Ok(format!(
                "{wanted}\n\nGHC has this warning. tyfam accepts its flag, and never gives it.\n"
            )),
        };
    }
    let similar = sections().map(|(code, _)| (strsim::osa_distance(code, wanted), code)).min();
    Err(match similar {
        Some((..=3, similar)) => format!("there is no code `{wanted}`; did you mean `{similar}`?"),
        _ => format!("there is no code `{wanted}`; `tyfam explain` lists them"),
    })
}

/// A code under which a warning appears, if that is not the name of its flag.
fn older_code(warning: Warning) -> Option<&'static str> {
    match warning {
        Warning::InaccessibleCode => Some("inaccessible"),
        Warning::PartialTypeSignatures => Some("wildcard"),
        Warning::TypedHoles => Some("hole"),
        Warning::DeferredOutOfScopeVariables => Some("not-in-scope"),
        Warning::DeferredTypeErrors => Some("type-mismatch"),
        _ => None,
    }
}

/// Markdown with its code blocks indented, not fenced.
fn plain(markdown: &str) -> String {
    let (mut out, mut is_code) = (String::new(), false);
    for line in markdown.lines() {
        if line.starts_with("```") {
            is_code = !is_code;
        } else {
            out.extend([if is_code && !line.is_empty() { "    " } else { "" }, line, "\n"]);
        }
    }
    out
}
