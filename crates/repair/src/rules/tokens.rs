//! A keyword or a piece of punctuation that is missing, surplus, or written in place of another.

use tyfam_syntax::{Kind, Node};

use super::Scene;
use crate::candidate::{Candidate, Change, Penalty, brief};

/// How many tokens before the parser's stop an edit may be, unless it is at the start of a line.
const REACH: usize = 12;
/// How many lines before it a block of definitions may start.
const MOST_LINES: usize = 6;

/// What is written, what is meant, and the rule that says so.
const CONFUSIONS: &[(&str, &str, &str)] = &[
    ("=", "->", "an alternative or a lambda takes `->`, and not `=`"),
    ("=>", "->", "an alternative or a lambda takes `->`, and not `=>`"),
    ("->", "=", "a definition takes `=`, and not `->`"),
    ("=", "<-", "the result of an action is named with `<-`, and not with `=`"),
    ("=", "==", "a comparison is `==`, and not `=`"),
    ("==", "=", "a definition takes `=`, and not `==`"),
    ("<-", "=", "a definition takes `=`, and not `<-`"),
    ("->", "<-", "the result of an action is named with `<-`, and not with `->`"),
    (":", "::", "a type follows `::`, and not `:`"),
    (":", "=", "a field's value follows `=`, and not `:`"),
    ("=", "::", "a type follows `::`, and not `=`"),
    (",", "|", "constructors are separated by `|`, and not by commas"),
    (";", ",", "elements are separated by commas, and not by `;`"),
    ("elif", "else if", "Haskell writes `else if`, and has no `elif`"),
];

pub(super) fn propose(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let stop = scene.stop();
    let window = stop.saturating_sub(REACH)..(stop + 1).min(scene.tokens.len());
    for index in window {
        let token = scene.tokens[index];
        let away = Penalty::from(index != stop)
            + scene.lines.between(token.range().start, scene.errors[0].span.start).min(2)
                as Penalty;
        for &(_, meant, message) in
            CONFUSIONS.iter().filter(|&&(written, ..)| written == token.text())
        {
            let candidate = Candidate::new(
                away + 1,
                format!("write `{meant}`"),
                [Change::replace(token.range(), meant)],
            );
            all.push(candidate.because(token.range(), message));
        }
        if index + 1 >= stop {
            all.extend(surplus(scene, index));
        }
    }
    unfinished(scene, all);
    missing(scene, all);
}

/// `[a, b,]`, or the `=` of `f x = | guard = …`.
fn surplus(scene: &Scene<'_>, index: usize) -> Option<Candidate> {
    let token = scene.tokens[index];
    let before = scene.tokens[..index].last()?;
    let next = scene.tokens.get(index + 1).map(|next| next.kind());
    let message = match (token.kind(), next) {
        (Kind::Comma, Some(Kind::RBrace | Kind::RBracket | Kind::RParen)) => {
            "a comma cannot follow the last item".to_owned()
        }
        (Kind::Equals, Some(Kind::Bar)) => {
            "with guards, `=` follows each guard, and not the parameters".to_owned()
        }
        (
            Kind::Comma
            | Kind::InKw
            | Kind::WhereKw
            | Kind::ThenKw
            | Kind::DoKw
            | Kind::Bar
            | Kind::Arrow,
            _,
        ) => {
            format!("this `{}` does not belong here", token.text())
        }
        _ => return None,
    };
    let is_sure = matches!(token.kind(), Kind::Comma | Kind::Equals);
    let start = if scene.lines.starts_line(token.range().start) {
        token.range().start
    } else {
        before.range().end
    };
    let candidate = Candidate::new(
        if is_sure { 0 } else { 4 },
        "remove it",
        [Change::delete(start..token.range().end)],
    )
    .because(token.range(), message);
    Some(if is_sure { candidate.evident() } else { candidate })
}

/// The insertions of `text` after each token from `first` up to the parser's stop. A line's end is likeliest.
fn insertions<'a>(scene: &Scene<'a>, first: usize, text: &str) -> Vec<(Penalty, Node<'a>, Change)> {
    let stop = scene.stop();
    let insertion = |index: usize| {
        let token = scene.tokens[index];
        let next = scene.tokens.get(index + 1);
        let ends_line = next.is_none_or(|next| scene.lines.starts_line(next.range().start));
        let is_keyword_next =
            next.is_some_and(|next| !next.kind().is_part() && next.kind() != Kind::LParen);
        let is_block_next = next.is_some_and(|next| {
            matches!(next.kind(), Kind::DoKw | Kind::CaseKw | Kind::LetKw | Kind::IfKw)
        });
        let is_far = index + REACH < stop && index > first + REACH;
        let penalty = if ends_line {
            0
        } else if is_far && !is_block_next {
            return None;
        } else if index + 1 == stop || is_keyword_next {
            1
        } else {
            2
        };
        Some((penalty, token, Change::insert(token.range().end, text)))
    };
    (first..stop).filter_map(insertion).collect()
}

/// An `if`, a `case`, a `let` or a lambda that lacks its next keyword.
fn unfinished(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    use Kind::*;
    // The opening tokens, each with the keyword that it waits for.
    let mut open: Vec<(usize, Kind)> = Vec::new();
    for (index, token) in scene.tokens[..scene.stop()].iter().enumerate() {
        let next = scene.tokens.get(index + 1).map(|next| next.kind());
        match token.kind() {
            IfKw if next != Some(Bar) => open.push((index, ThenKw)),
            CaseKw if index == 0 || scene.tokens[index - 1].kind() != Backslash => {
                open.push((index, OfKw))
            }
            LetKw => open.push((index, InKw)),
            Backslash if next != Some(CaseKw) => open.push((index, Arrow)),
            kind => {
                if let Some(position) = open.iter().rposition(|&(_, awaited)| awaited == kind) {
                    let (opener, _) = open[position];
                    open.truncate(position);
                    open.extend((kind == ThenKw).then_some((opener, ElseKw)));
                }
            }
        }
    }
    for (depth, &(index, awaited)) in (0..3).zip(open.iter().rev()) {
        let opener = scene.tokens[index];
        let keyword = awaited.describe();
        let what =
            if awaited == Arrow { "lambda".to_owned() } else { format!("`{}`", opener.text()) };
        let message = format!("this {what} has no {keyword}");
        // A `let` in a `do` block waits for nothing.
        let is_sure = awaited != InKw;
        let penalty = depth + Penalty::from(!is_sure);
        if awaited == ElseKw {
            let change =
                Change::insert(scene.tokens[scene.stop() - 1].range().end, " else pure ()");
            let candidate = Candidate::new(
                penalty + 1,
                "add an `else` branch; for an action, `else pure ()` does nothing",
                [change],
            );
            all.push(
                candidate
                    .because(opener.range(), &message)
                    .with_note("an `if` is an expression, so it needs a value either way")
                    .evident(),
            );
        }
        for (extra, token, mut change) in
            insertions(scene, index + 1, &format!(" {}", keyword.trim_matches('`')))
        {
            // The body of a `let` starts a line of its own.
            let next = scene.tokens.iter().find(|next| next.range().start >= token.range().end);
            if let Some(next) =
                next.filter(|next| awaited == InKw && scene.lines.starts_line(next.range().start))
            {
                change = Change::insert(next.range().start, "in ");
            }
            let hint = format!("add {keyword} after `{}`", brief(token.text()));
            let candidate =
                Candidate::new(penalty + extra + Penalty::from(awaited == ElseKw), hint, [change])
                    .because(opener.range(), &message);
            all.push(if is_sure && awaited != ElseKw { candidate.evident() } else { candidate });
        }
    }
}

/// A missing `where`, `let`, comma, `->`, `=` or `::`.
fn missing(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    use Kind::*;
    let stop = scene.stop();
    let before = &scene.tokens[..stop];
    let count =
        |kinds: &[Kind]| before.iter().filter(|token| kinds.contains(&token.kind())).count();
    let is_in_brackets = count(&[LParen, LBracket, LBrace]) > count(&[RParen, RBracket, RBrace]);
    let has_body =
        matches!(scene.tokens[0].kind(), InstanceKw | ClassKw | ModuleKw) && count(&[WhereKw]) == 0;
    let line =
        before.iter().rposition(|token| scene.lines.starts_line(token.range().start)).unwrap_or(0);
    // The parser may stop at the first token of the line after the faulty one.
    let first = before[..line]
        .iter()
        .rposition(|token| scene.lines.starts_line(token.range().start))
        .unwrap_or(0);
    let mut add = |penalty: Penalty, first: usize, text: &str, name: &str, is_evident: bool| {
        for (extra, token, change) in insertions(scene, first, text) {
            let after = brief(token.text());
            let candidate = Candidate::new(penalty + extra, format!("add {name}"), [change])
                .because(token.range(), format!("{name} is missing after `{after}`"));
            all.push(if is_evident && extra <= 1 { candidate.evident() } else { candidate });
        }
    };
    if has_body {
        let first = if scene.tokens[0].kind() == ModuleKw { stop.saturating_sub(1) } else { 0 };
        add(0, first, " where", "`where`", true);
    }
    if is_in_brackets {
        add(0, first, ",", "a comma", true);
    }
    if count(&[CaseKw]) > 0 {
        add(1, line, " ->", "`->`", false);
    }
    if count(&[CaseKw, Backslash]) > 0 {
        add(3, 0, " ->", "`->`", false);
    }
    add(2, line, " =", "`=`", false);
    if line == 0 {
        add(3, 0, " ::", "`::`", false);
    }
    if !has_body {
        misplaced_definition(scene, all);
    }
}

/// A definition that lacks the `let` or the `where` before it. Its signature may be some lines above.
fn misplaced_definition(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let lines = scene.lines;
    let stop = scene.stop();
    let before = &scene.tokens[..stop];
    let starts = before.iter().map(|token| token.range().start);
    let indented = starts.filter(|&at| lines.starts_line(at) && lines.column(at) > 0);
    for (away, at) in (0..MOST_LINES).zip(indented.rev()) {
        let extent = at..lines.end(at);
        let is_statement = before.windows(2).any(|pair| {
            pair[0].kind() == Kind::DoKw && lines.column(pair[1].range().start) == lines.column(at)
        });
        if away == 0 && is_statement {
            let changes = [Change::insert(at, "let ")];
            let message = "a definition in a `do` block starts with `let`";
            let candidate =
                Candidate::new(1, "add `let`", changes).because(extent.clone(), message);
            let is_simple =
                scene.tokens.get(stop).is_some_and(|token| token.kind() == Kind::Equals);
            all.push(if is_simple { candidate.evident() } else { candidate });
        }
        let indentation = " ".repeat(lines.column(at).saturating_sub(2).max(1) as usize);
        let change = Change::insert(lines.start(at), format!("{indentation}where\n"));
        let candidate = Candidate::new(2, "add `where` above it", [change]);
        all.push(candidate.because(extent, "`where` is missing before this definition"));
    }
}
