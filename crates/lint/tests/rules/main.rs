//! For each rule of lint, a certificate that it accepts and a small change that it refuses.
//!
//! In a case, `«right¦wrong»` marks the change.

mod assumptions;
mod builtins;
mod coercions;
mod declarations;
mod representations;
mod terms;

use tyfam_core::Certificate;

fn lint(items: &str) -> Result<(), String> {
    let text = [include_str!("setting.fc"), items].concat();
    let Certificate { mut store, program, .. } = tyfam_core::read(&text)
        .unwrap_or_else(|error| panic!("{} at `{}`", error.message, &text[error.place.start..]));
    tyfam_lint::lint(&mut store, &program, &[Certificate::UNIT]).map_err(|it| it.to_string())
}

/// The right text, and the wrong one.
fn versions(case: &str) -> [String; 2] {
    [0, 1].map(|side| {
        let choose = |piece| {
            let Some((choice, rest)) = str::split_once(piece, '»') else {
                return piece.to_owned();
            };
            choice.split('¦').nth(side).unwrap().to_owned() + rest
        };
        case.split('«').map(choose).collect()
    })
}

#[track_caller]
fn refuses(case: &str, complaint: &str) {
    let [right, wrong] = versions(case);
    assert_eq!(lint(&right), Ok(()), "{right}");
    let error = lint(&wrong).expect_err(&wrong);
    assert!(error.contains(complaint), "{wrong}\n{error}");
}

/// A case about evidence for `predicate`, in which `g` proves `given`.
#[track_caller]
fn refuses_evidence(given: &str, predicate: &str, evidence: &str, complaint: &str) {
    let body = format!("(\\{{need : {predicate}}} -> one) {{{evidence}}}");
    refuses(&format!("def x : ({given}) => Int = \\{{g : {given}}} -> {body}"), complaint);
}
