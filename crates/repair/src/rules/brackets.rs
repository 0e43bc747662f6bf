//! Brackets without a partner.

use tyfam_syntax::{Kind, Node};

use super::Scene;
use crate::candidate::{Candidate, Change, Penalty, brief};

/// The most places where a missing bracket is tried.
const MOST_PLACES: usize = 24;

/// Each opening bracket, with the kind and the text of its partner.
const PAIRS: [(Kind, Kind, &str); 3] = [
    (Kind::LParen, Kind::RParen, ")"),
    (Kind::LBracket, Kind::RBracket, "]"),
    (Kind::LBrace, Kind::RBrace, "}"),
];

fn closer(opener: Node<'_>) -> Option<(Kind, &'static str)> {
    PAIRS.iter().find(|&&(kind, ..)| kind == opener.kind()).map(|&(_, kind, text)| (kind, text))
}

fn is_closer(token: Node<'_>) -> bool {
    PAIRS.iter().any(|&(_, kind, _)| kind == token.kind())
}

pub(super) fn propose(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let tokens = &scene.tokens;
    let stop = scene.stop();
    let count = |kind| tokens.iter().filter(|token| token.kind() == kind).count();
    let mut open = Vec::new();
    for (index, &token) in tokens[..stop].iter().enumerate() {
        if closer(token).is_some() {
            open.push(index);
        } else if is_closer(token) {
            open.pop();
        }
    }
    let stray = tokens.get(stop).copied().filter(|&token| is_closer(token));
    for (depth, &index) in (0..).zip(open.iter().rev()) {
        let opener = tokens[index];
        let Some((kind, text)) = closer(opener) else { continue };
        if count(opener.kind()) <= count(kind) {
            continue;
        }
        if let Some(stray) = stray.filter(|stray| stray.kind() != kind) {
            let candidate = Candidate::new(
                0,
                format!("write `{text}`"),
                [Change::replace(stray.range(), text)],
            );
            let message = format!("this `{}` cannot close a `{}`", stray.text(), opener.text());
            all.push(
                candidate
                    .because(stray.range(), message)
                    .with_label(opener.range(), "it is opened here")
                    .evident(),
            );
        }
        close(scene, index, text, 2 * depth, all);
    }
    if let Some(stray) = stray
        && PAIRS
            .iter()
            .any(|&(opener, kind, _)| kind == stray.kind() && count(opener) < count(kind))
    {
        let message = format!("this `{}` closes nothing", stray.text());
        let candidate = Candidate::new(0, "remove it", [Change::delete(stray.range())]);
        all.push(candidate.because(stray.range(), &message).evident());
        let opener = match stray.kind() {
            Kind::RParen => "(",
            Kind::RBracket => "[",
            _ => "{",
        };
        for token in
            tokens[..stop].iter().rev().take(MOST_PLACES).filter(|token| token.kind().is_part())
        {
            let hint = format!("add `{opener}` before `{}`", token.text());
            all.push(
                Candidate::new(2, hint, [Change::insert(token.range().start, opener)])
                    .because(stray.range(), &message),
            );
        }
    }
}

/// Closes the bracket at `index`: where the parser stopped, at the end of a line, or after any operand.
fn close(scene: &Scene<'_>, index: usize, text: &str, penalty: Penalty, all: &mut Vec<Candidate>) {
    let tokens = &scene.tokens;
    let opener = tokens[index];
    let stop = scene.stop();
    let message = format!("this `{}` is never closed", opener.text());
    let mut depth = -1;
    let mut places = Vec::new();
    for (position, &token) in tokens.iter().enumerate().take(stop).skip(index) {
        depth += i32::from(closer(token).is_some()) - i32::from(is_closer(token));
        let next = tokens.get(position + 1);
        let ends_line = next.is_none_or(|next| scene.lines.starts_line(next.range().start));
        let ends_operand = is_closer(token) || token.kind().is_part() && !token.is_operator();
        let is_before_operator = next.is_some_and(|next| {
            next.is_operator() || !next.kind().is_part() && closer(*next).is_none()
        });
        let extra = if position + 1 == stop {
            0
        } else if !ends_operand && position > index {
            continue;
        } else if ends_line {
            1
        } else if is_before_operator {
            2
        } else {
            3
        };
        // An inner bracket may have taken this one's partner.
        places.push((extra + depth.min(2), token));
    }
    places.sort_by_key(|&(extra, _)| extra);
    for (extra, token) in places.into_iter().take(MOST_PLACES) {
        let hint = match is_closer(token) {
            true => format!("add another `{text}`"),
            false => format!("add `{text}` after `{}`", brief(token.text())),
        };
        let candidate =
            Candidate::new(penalty + extra, hint, [Change::insert(token.range().end, text)])
                .because(opener.range(), &message)
                .with_label(token.range(), format!("`{text}` is expected after this"));
        all.push(candidate.evident());
    }
    all.push(
        Candidate::new(penalty + 3, "remove it", [Change::delete(opener.range())])
            .because(opener.range(), message),
    );
}
