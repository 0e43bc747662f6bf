//! Operators that group otherwise than was meant, and functions that are mistaken for a sibling.

use tyfam_syntax::{Kind, Node};

use super::{Scene, is_name, stretch};
use crate::candidate::{Candidate, Change, Penalty, brief};
use crate::codes;
use crate::sites::{Role, Site};

/// A longer chain is regrouped only where an error is.
const MOST_PARTS: usize = 9;

/// A name that is written in place of another.
struct Sibling {
    written: &'static str,
    meant: &'static str,
    penalty: Penalty,
    /// How they differ.
    message: &'static str,
}

const fn sibling(
    written: &'static str,
    meant: &'static str,
    penalty: Penalty,
    message: &'static str,
) -> Sibling {
    Sibling { written, meant, penalty, message }
}

const SIBLINGS: &[Sibling] = &[
    sibling(".", "$", 0, "`.` composes two functions, but what follows it is an argument"),
    sibling(
        "$",
        ".",
        1,
        "`$` applies a function to an argument, but these two functions are to be composed",
    ),
    sibling("$", "<$>", 2, "`$` applies a function to a plain value, but this one is wrapped"),
    sibling("$", "=<<", 3, "`$` passes the action itself, and not its result"),
    sibling("<$>", "$", 3, "`<$>` maps over a wrapped value, but this one is plain"),
    sibling("<$>", "=<<", 2, "`<$>` maps a pure function, but this one gives an action"),
    sibling("<$>", "<*>", 2, "`<$>` takes a plain function, but this one is wrapped"),
    sibling("<*>", "<$>", 1, "`<*>` takes a wrapped function, but this one is plain"),
    sibling("=<<", "<$>", 2, "`=<<` takes a function that gives an action, but this one is pure"),
    sibling(">>", ">>=", 1, "`>>` discards the result that this function takes"),
    sibling(">>=", ">>", 1, "`>>=` passes a result to a function, but this is an action"),
    sibling("++", "<>", 0, "`++` joins only lists"),
    sibling("++", ":", 2, "`++` joins two lists, but its left operand is an element"),
    sibling(":", "++", 1, "`:` adds one element, but its left operand is a list"),
    sibling("+", "<>", 1, "`+` adds only numbers"),
    sibling("/", "`div`", 0, "`/` divides only fractional numbers"),
    sibling("`div`", "/", 1, "`div` divides only whole numbers"),
    sibling("^", "**", 1, "`^` takes only a whole exponent"),
    sibling("**", "^", 1, "`**` takes only floating-point numbers"),
    sibling("&", "&&", 2, "`&` applies a function, and is not \"and\""),
    sibling("map", "mapM_", 1, "`map` makes a list of actions, and does not run them"),
    sibling("map", "mapM", 1, "`map` makes a list of actions, and does not run them"),
    sibling("map", "fmap", 1, "`map` takes only a list"),
    sibling("map", "concatMap", 3, "`map` gives a list for each element, and does not join them"),
    sibling("mapM", "mapM_", 0, "`mapM` gives the results, which are not wanted here"),
    sibling("mapM", "map", 3, "`mapM` takes a function that gives an action, but this one is pure"),
    sibling("mapM_", "mapM", 1, "`mapM_` discards the results that are wanted here"),
    sibling("forM", "forM_", 0, "`forM` gives the results, which are not wanted here"),
    sibling("forM_", "forM", 1, "`forM_` discards the results that are wanted here"),
    sibling("traverse", "mapM_", 1, "`traverse` gives the results, which are not wanted here"),
    sibling("putStrLn", "print", 2, "`putStrLn` takes only a string"),
    sibling(
        "foldl",
        "foldr",
        3,
        "`foldl` passes the accumulator first, but this function takes it last",
    ),
    sibling(
        "foldr",
        "foldl",
        3,
        "`foldr` passes the accumulator last, but this function takes it first",
    ),
    sibling("max", "maximum", 1, "`max` compares two values, and takes no list"),
    sibling("min", "minimum", 1, "`min` compares two values, and takes no list"),
    sibling("maximum", "max", 2, "`maximum` takes one list, and not two values"),
    sibling("minimum", "min", 2, "`minimum` takes one list, and not two values"),
    sibling("zip", "zipWith", 2, "`zip` takes no function"),
    sibling("fromInteger", "fromIntegral", 0, "`fromInteger` takes only an `Integer`"),
];

pub(super) fn propose(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    for site in scene.near() {
        if site.node.kind() == Kind::Chain {
            let parts = Vec::from_iter(site.node.parts());
            widen_argument(scene, site, &parts, all);
            if site.role == Role::Term && parts.len() <= MOST_PARTS {
                regroup(scene, site, &parts, all);
                all.extend(idiom(site, &parts));
            }
        }
        all.extend(mistaken_form(site));
        if site.role == Role::Term {
            replace(site, all);
        }
    }
}

/// `a < b < c` for `a < b && b < c`, and `xs : x` for `xs ++ [x]`.
fn idiom(site: &Site<'_>, parts: &[Node<'_>]) -> Option<Candidate> {
    let compares = |node: Node<'_>| matches!(node.text(), "<" | "<=" | ">" | ">=" | "==");
    match *parts {
        [_, first, middle, second, _] if compares(first) && compares(second) => {
            let change = Change::insert(middle.range().end, format!(" && {}", middle.text()));
            let candidate =
                Candidate::new(site.distance, "join two comparisons with `&&`", [change]);
            Some(candidate.because(second.range(), "comparisons cannot be chained"))
        }
        [list, cons, element] if cons.text() == ":" => {
            let text = format!("++ [{}]", element.text());
            let hint = format!("write `{} {}`", brief(list.text()), brief(&text));
            let candidate = Candidate::new(
                site.distance + 1,
                hint,
                [Change::replace(stretch(cons, element), text)],
            );
            Some(candidate.because(cons.range(), "`:` adds an element only at the front of a list"))
        }
        _ => None,
    }
}

/// `!b` for `not b`, and the pattern `[x:xs]` for `(x:xs)`.
fn mistaken_form(site: &Site<'_>) -> Option<Candidate> {
    let inner = site.node.first();
    let (text, message) = match (site.role, site.node.kind()) {
        (Role::Term, Kind::Bang) if site.is_argument() => {
            (format!("(not {})", inner.text()), "Haskell writes `not` for `!`")
        }
        (Role::Term, Kind::Bang) => {
            (format!("not {}", inner.text()), "Haskell writes `not` for `!`")
        }
        (Role::Pattern, Kind::List)
            if inner.kind() == Kind::Chain && site.node.parts().count() == 1 =>
        {
            (format!("({})", inner.text()), "square brackets make this a list of one list")
        }
        _ => return None,
    };
    let candidate = Candidate::new(
        site.distance,
        format!("write `{}`", brief(&text)),
        [Change::replace(site.node.range(), text)],
    );
    Some(candidate.because(site.node.range(), message))
}

fn replace(site: &Site<'_>, all: &mut Vec<Candidate>) {
    for sibling in SIBLINGS.iter().filter(|sibling| sibling.written == site.node.text()) {
        let [written, meant] = [sibling.written, sibling.meant].map(|name| name.trim_matches('`'));
        // In `f . g . h x`, only the last dot is at fault.
        let is_later =
            |part: Node<'_>| part.range().start > site.node.range().start && part.text() == ".";
        let is_inner = written == "." && site.parent.parts().any(is_later);
        let penalty = (site.distance - 1).max(0) + sibling.penalty + 3 * Penalty::from(is_inner);
        let change = Change::replace(site.node.range(), sibling.meant);
        let candidate =
            Candidate::new(penalty, format!("write `{meant}` in place of `{written}`"), [change]);
        all.push(candidate.because(site.node.range(), sibling.message));
    }
}

/// `f x + 1` for `f (x + 1)`, `f -1` for `f (-1)`, and `f x:xs` for `f (x:xs)`.
fn widen_argument(
    scene: &Scene<'_>,
    site: &Site<'_>,
    parts: &[Node<'_>],
    all: &mut Vec<Candidate>,
) {
    let distance = |node: Node<'_>| {
        let found = scene.near().find(|other| other.node.range() == node.range());
        found.map_or(site.distance + 2, |other| other.distance.min(site.distance))
    };
    for (position, window) in parts.windows(3).enumerate() {
        let [left, operator, right] = *window else { continue };
        let is_close = parts.len() <= MOST_PARTS
            || scene.near().any(|other| {
                other.distance == 0 && stretch(left, right).contains(&other.node.range().start)
            });
        if !operator.is_operator() || left.is_operator() || !is_close {
            continue;
        }
        let function = brief(left.first().text());
        let symbol = operator.text().trim_matches('`');
        // In `f n - 1 acc`, the parentheses end inside the right operand.
        let mut ends = vec![(0, right)];
        if right.kind() == Kind::Apply {
            ends.push((1, right.first()));
        }
        ends.extend(parts[position + 3..].last().map(|&last| (1, last)));
        let is_tight = operator.range().end == right.range().start;
        if operator.kind() == Kind::Minus
            && is_tight
            && (is_name(left) || left.kind() == Kind::Apply)
        {
            let meant =
                stretch(operator, if right.kind() == Kind::Apply { right.first() } else { right });
            let hint = format!("write `({})`", brief(scene.lines.text(meant.clone())));
            let candidate =
                Candidate::new(distance(left) - 1, hint, Change::around(meant.clone(), "(", ")"));
            all.push(
                candidate
                    .because(meant, "a negative argument needs parentheses, or its `-` subtracts"),
            );
        }
        let Some(argument) = left
            .parts()
            .last()
            .filter(|&last| left.kind() == Kind::Apply && last.kind() != Kind::TypeArg)
        else {
            continue;
        };
        for (extra, end) in ends {
            let meant = stretch(argument, end);
            let text = brief(scene.lines.text(meant.clone()));
            let changes = Change::around(meant.clone(), "(", ")");
            let penalty =
                distance(left) + extra + 1 + 2 * Penalty::from(symbol == "$" || symbol == ".");
            all.push(match site.role {
                Role::Pattern => Candidate::new(extra - 2, format!("write `({text})`"), changes)
                    .because(meant, format!("the pattern `{text}` needs parentheses")),
                _ => Candidate::new(penalty, format!("put parentheses around `{text}`"), changes)
                    .because(meant, format!("`{symbol}` is applied to the result of `{function}`, not to its argument"))
                    .with_note("a function takes its arguments before any operator does"),
            });
        }
    }
}

/// `a . b <> c` for `a . (b <> c)`, where precedence decides otherwise.
fn regroup(scene: &Scene<'_>, site: &Site<'_>, parts: &[Node<'_>], all: &mut Vec<Candidate>) {
    let operators =
        Vec::from_iter(parts.iter().filter(|part| part.is_operator()).map(|part| part.text()));
    let is_mixed = operators.iter().any(|&operator| operator != operators[0]);
    if !is_mixed || parts[0].is_operator() || scene.has(codes::SYNTAX) {
        return;
    }
    for first in (0..parts.len()).step_by(2) {
        for last in
            (first + 2..parts.len()).step_by(2).filter(|&last| last - first + 1 < parts.len())
        {
            let meant = stretch(parts[first], parts[last]);
            let text = brief(scene.lines.text(meant.clone()));
            let penalty = site.distance + if first == 0 || last + 1 == parts.len() { 4 } else { 5 };
            let candidate = Candidate::new(
                penalty,
                format!("put parentheses around `{text}`"),
                Change::around(meant.clone(), "(", ")"),
            );
            all.push(
                candidate
                    .because(
                        meant,
                        format!("by the precedence of its operators, `{text}` is not one operand"),
                    )
                    .tentative(),
            );
        }
    }
}
