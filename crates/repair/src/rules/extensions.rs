//! Extensions whose absence gives the text another meaning, so that nothing asks for them by name.

use tyfam_syntax::{Extension, Kind, Node};

use super::{Scene, stretch};
use crate::candidate::{Candidate, Change, brief};
use crate::codes;

const PRAGMA: &str = "{-# LANGUAGE";
/// The most misplaced pragmas that are tried.
const MOST_PRAGMAS: usize = 8;

pub(super) fn propose(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    misplaced_pragmas(scene, all);
    let mut suggested = Vec::new();
    let mut suggest = |extension: Extension, penalty, cause: Option<(_, String)>| {
        let name = extension.name();
        if !scene.module.tree.extensions().has(extension) && !suggested.contains(&extension) {
            suggested.push(extension);
            let hint = format!("add `{{-# LANGUAGE {name} #-}}` at the top of the file");
            let candidate = Candidate::new(penalty, hint, [Change::pragma(name)]);
            all.push(match cause {
                Some((bytes, what)) => {
                    candidate.because(bytes, format!("{what} needs the {name} extension"))
                }
                None => candidate,
            });
        }
    };
    for site in scene.near().filter(|site| site.node.kind() == Kind::String) {
        match site.distance {
            0 => suggest(Extension::OverloadedStrings, 0, None),
            distance if scene.errors.iter().any(|error| codes::is_mismatch(error.code)) => {
                suggest(Extension::OverloadedStrings, distance + 3, None);
            }
            _ => {}
        }
    }
    if scene.has(codes::CANNOT_DERIVE) {
        if scene.tokens[0].kind() == Kind::NewtypeKw {
            suggest(Extension::GeneralizedNewtypeDeriving, 0, None);
        }
        suggest(Extension::DeriveAnyClass, 1, None);
    }
    let is_unknown =
        scene.focus.is_broken() || scene.has(codes::NOT_IN_SCOPE) || scene.has(codes::SYNTAX);
    for (index, &token) in scene.tokens.iter().enumerate() {
        let touches = |left: Node<'_>, right: Node<'_>| left.range().end == right.range().start;
        let before = scene.tokens[..index].last().copied().filter(|&before| touches(before, token));
        let after = scene.tokens.get(index + 1).copied().filter(|&after| touches(token, after));
        let variable = after.filter(|after| after.kind() == Kind::VarId);
        let (extension, first, last) = match (token.text(), before, variable) {
            (".", Some(record), Some(field))
                if matches!(record.kind(), Kind::VarId | Kind::RParen) =>
            {
                (Extension::OverloadedRecordDot, record, field)
            }
            _ if !is_unknown => continue,
            ("mdo" | "rec", ..) => (Extension::RecursiveDo, token, token),
            ("proc", ..) => (Extension::Arrows, token, token),
            ("cases", Some(lambda), _) => (Extension::LambdaCase, lambda, token),
            ("pattern", ..) if index == 0 => (Extension::PatternSynonyms, token, token),
            ("#", Some(open), _) if open.kind() == Kind::LParen => {
                (Extension::UnboxedTuples, open, token)
            }
            ("#", Some(name), _) => (Extension::MagicHash, name, token),
            ("#", None, Some(label)) => (Extension::OverloadedLabels, token, label),
            ("?", _, Some(name)) => (Extension::ImplicitParams, token, name),
            _ => continue,
        };
        let bytes = stretch(first, last);
        let is_near = is_unknown || scene.near().any(|site| site.node.range() == token.range());
        if is_near {
            let what = format!("`{}`", brief(scene.lines.text(bytes.clone())));
            suggest(extension, if is_unknown { -1 } else { 0 }, Some((bytes, what)));
        }
    }
}

/// A `LANGUAGE` pragma below the header is a comment.
fn misplaced_pragmas(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let lines = scene.lines;
    let start = scene.outline.items[0].range().start;
    let below = lines.text(start..lines.0.len() as u32);
    let starts = below.match_indices(PRAGMA).map(|(at, _)| start + at as u32);
    for at in starts.filter(|&at| lines.starts_line(at)).take(MOST_PRAGMAS) {
        let line = lines.text(at..lines.end(at)).trim_end();
        if line.ends_with("#-}") {
            let next = (lines.end(at) + 1).min(lines.0.len() as u32);
            let changes =
                [Change::insert(0, format!("{line}\n")), Change::delete(lines.start(at)..next)];
            let candidate = Candidate::new(-3, "move the pragma to the top of the file", changes);
            // The error stays where GHC puts it.
            let message =
                "this needs a pragma that has no effect, since it is not above the module's header";
            let candidate = candidate.with_label(at..at + line.len() as u32, "the pragma is here");
            all.push(candidate.because_in_place(message));
        }
    }
}
