//! Lines that are out of line with their block, and blocks that lack their `do`.

use tyfam_syntax::{Kind, Node};

use super::Scene;
use crate::candidate::{Candidate, Change, Penalty};
use crate::codes;

/// A line that is further from every error is not moved.
const MOST_LINES: usize = 3;

pub(super) fn propose(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    misaligned(scene, all);
    missing_do(scene, all);
}

fn opens_block(token: Node<'_>) -> bool {
    matches!(token.kind(), Kind::DoKw | Kind::MdoKw | Kind::LetKw | Kind::WhereKw | Kind::OfKw)
}

/// How many lines lie between a place and the nearest error.
fn lines_from_error(scene: &Scene<'_>, at: u32) -> usize {
    let away = scene.errors.iter().map(|error| {
        let nearest = at.clamp(error.span.start, error.span.end.max(error.span.start));
        scene.lines.between(at, nearest)
    });
    away.min().unwrap_or(usize::MAX)
}

/// The first token of a block's first item, and what that item is.
#[derive(Clone, Copy)]
struct Block<'a> {
    first: Node<'a>,
    column: u32,
    item: &'static str,
}

fn misaligned(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let lines = scene.lines;
    let block = |first: Node<'_>| lines.column(first.range().start);
    let top = scene.outline.items[scene.focus.items[0]].tokens().next().unwrap_or(scene.tokens[0]);
    let mut open = vec![Block { first: top, column: block(top), item: "declaration" }];
    // A name that is out of scope may be bound on a line that has slipped into another block.
    let reach =
        if scene.has(codes::NOT_IN_SCOPE) && scene.errors.len() == 1 { 0 } else { MOST_LINES };
    for (index, pair) in scene.tokens.windows(2).enumerate() {
        let [before, token] = *pair else { continue };
        let at = token.range().start;
        if !opens_block(before) && !lines.starts_line(at) {
            continue;
        }
        let column = lines.column(at);
        let away = lines_from_error(scene, at);
        let rest = &scene.tokens[index + 2..];
        let mut later = rest.iter().copied().filter(|next| lines.starts_line(next.range().start));
        if opens_block(before) {
            let item = match before.kind() {
                Kind::OfKw => "alternative",
                Kind::LetKw | Kind::WhereKw => "definition",
                _ => "statement",
            };
            // The first item may be the one that is out of line.
            if lines.starts_line(at)
                && away <= reach
                && let Some(next) = later.next()
            {
                let target = Block { first: next, column: block(next), item };
                all.extend(align(scene, token, rest, target, away as Penalty + 2));
            }
            open.push(Block { first: token, column, item });
            continue;
        }
        let is_aligned = open.iter().any(|block| block.column == column);
        let starts_item = !token.is_operator()
            && !matches!(token.kind(), Kind::Comma | Kind::RParen | Kind::RBracket | Kind::RBrace);
        if away <= reach && starts_item {
            for &target in open.iter().rev() {
                all.extend(align(
                    scene,
                    token,
                    rest,
                    target,
                    away as Penalty + 4 * Penalty::from(is_aligned),
                ));
            }
        }
        if away == 0
            && scene.focus.is_broken()
            && let Some(inner) = open.last().filter(|inner| column <= inner.column)
        {
            let change = lines.shift(at, (inner.column + 2 - column) as i32);
            let candidate = Candidate::new(3, "indent it further", [change]);
            all.push(candidate.because(
                token.range(),
                "this line continues the one above, but is not indented more than that",
            ));
        }
        while open.len() > 1 && open.last().is_some_and(|block| column < block.column) {
            open.pop();
        }
    }
}

/// Moves the line that starts with `token` to the column of `target`, alone or with those under it.
fn align(
    scene: &Scene<'_>,
    token: Node<'_>,
    rest: &[Node<'_>],
    target: Block<'_>,
    penalty: Penalty,
) -> Vec<Candidate> {
    let lines = scene.lines;
    let at = token.range().start;
    let column = lines.column(at);
    let by = target.column as i32 - column as i32;
    // Without a syntax error, a line that is well indented continues the one above on purpose.
    let is_sure = scene.has(codes::SYNTAX) || scene.has(codes::NEEDS_EXTENSION);
    let penalty = penalty
        + match by.abs() {
            0 => return Vec::new(),
            1 => -1,
            2 | 3 if is_sure => 1,
            _ if is_sure => 2,
            2..=4 => 3,
            _ => return Vec::new(),
        };
    let starts =
        rest.iter().map(|next| next.range().start).filter(|&start| lines.starts_line(start));
    let under = starts.take_while(|&start| lines.column(start) > column.max(target.column));
    let together =
        Vec::from_iter(std::iter::once(at).chain(under).map(|start| lines.shift(start, by)));
    let amount =
        if by.abs() == 1 { "1 column".to_owned() } else { format!("{} columns", by.abs()) };
    let direction = if by < 0 { "left" } else { "right" };
    let candidate = |penalty, changes: Vec<Change>| {
        let candidate =
            Candidate::new(penalty, format!("move it {amount} to the {direction}"), changes)
                .because(
                    token.range(),
                    format!(
                        "this line is not aligned with the other {}s of its block",
                        target.item
                    ),
                )
                .with_label(target.first.range(), "it should start in the same column as this")
                .with_code(codes::SYNTAX);
        if by.abs() == 1 { candidate.evident() } else { candidate }
    };
    vec![candidate(penalty, vec![lines.shift(at, by)]), candidate(penalty + 1, together)]
}

/// Statements one under another, after `=`, `->`, `$`, `then` or `else`.
fn missing_do(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let lines = scene.lines;
    for (index, pair) in scene.tokens.windows(2).enumerate() {
        let [before, first] = *pair else { continue };
        let leads =
            matches!(before.kind(), Kind::Equals | Kind::Arrow | Kind::ThenKw | Kind::ElseKw)
                || before.text() == "$";
        if !leads || matches!(first.kind(), Kind::DoKw | Kind::MdoKw) {
            continue;
        }
        let start = first.range().start;
        let column = lines.column(start);
        let is_line = |token: &Node<'_>| lines.starts_line(token.range().start);
        let rest = scene.tokens[index + 2..].iter().copied();
        let block =
            Vec::from_iter(rest.take_while(|token| {
                !is_line(token) || lines.column(token.range().start) >= column
            }));
        let is_statement = |token: &Node<'_>| {
            let continues = token.is_operator()
                || !token.kind().is_part()
                    && !matches!(
                        token.kind(),
                        Kind::LetKw | Kind::IfKw | Kind::CaseKw | Kind::LParen
                    );
            is_line(token) && lines.column(token.range().start) == column && !continues
        };
        let Some(second) = block.iter().copied().find(is_statement) else { continue };
        let last = block.last().unwrap_or(&second);
        let extent = start..last.range().end;
        if !scene
            .errors
            .iter()
            .any(|error| error.span.start <= extent.end && extent.start <= error.span.end)
        {
            continue;
        }
        let lacks_in = first.kind() == Kind::LetKw
            && block.iter().filter(|token| is_statement(token)).count() == 1;
        let changes = match lines.starts_line(start) {
            true => vec![Change::insert(before.range().end, " do")],
            false => std::iter::once(Change::insert(start, "do "))
                .chain(lines.shift_later(extent, 3))
                .collect(),
        };
        let candidate = Candidate::new(
            if lacks_in { 4 } else { -2 },
            format!("add `do` after `{}`", before.text()),
            changes,
        )
        .because(first.range(), "these statements have no `do`")
        .with_label(second.range(), "without it, this line continues the one above");
        all.push(candidate.evident());
    }
}
