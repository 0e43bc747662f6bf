//! Arguments that are grouped wrongly, out of order, missing or too many.

use rustc_hash::FxHashMap;
use tyfam_syntax::{Kind, Node};

use super::{ANYTHING, Scene, is_atom, is_name, stretch};
use crate::candidate::{Candidate, Change, Penalty, brief};
use crate::codes;
use crate::sites::{Role, Site};

/// A longer application is not rearranged.
const MOST_PARTS: usize = 10;
/// The most unused variables that are tried as a missing argument.
const MOST_VARIABLES: usize = 3;

pub(super) fn propose(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let unused = unused_variables(scene);
    for site in scene.near() {
        let parts = match site.node.kind() {
            Kind::Apply | Kind::Lambda => Vec::from_iter(site.node.parts()),
            _ if is_name(site.node) && !(site.parent.kind() == Kind::Apply && site.is_first()) => {
                vec![site.node]
            }
            _ => continue,
        };
        if parts.len() > MOST_PARTS {
            continue;
        }
        if site.node.kind() == Kind::Lambda {
            group_patterns(scene, site, &parts[..parts.len() - 1], all);
            if let [left, right, _] = parts[..] {
                let is_parameter = scene.errors.iter().any(|error| {
                    [left.text(), right.text()].contains(&scene.lines.text(super::bytes(error)))
                });
                let message = "the parameters of this lambda are in the wrong order";
                all.push(
                    exchange(if is_parameter { 0 } else { site.distance + 1 }, left, right)
                        .because(stretch(left, right), message),
                );
            }
            continue;
        }
        match site.role {
            Role::Pattern => {
                group_patterns(scene, site, &parts[1..], all);
                if matches!(
                    site.parent.kind(),
                    Kind::Tuple | Kind::List | Kind::Paren | Kind::Annotated
                ) {
                    separate(scene, site, &parts, all);
                }
            }
            Role::Type => {
                group(scene, site, &parts, all);
                separate(scene, site, &parts, all);
            }
            // No order or number of further arguments helps a call that has too many.
            Role::Term if is_overfull(scene, site) => {
                group(scene, site, &parts, all);
                separate(scene, site, &parts, all);
                remove(scene, site, &parts, all);
                ungroup(site, &parts, all);
            }
            Role::Term => {
                group(scene, site, &parts, all);
                ungroup(site, &parts, all);
                swap(scene, site, &parts, all);
                separate(scene, site, &parts, all);
                remove(scene, site, &parts, all);
                supply(scene, site, &parts, &unused, all);
            }
        }
    }
}

/// Whether inference has found that a call has more arguments than its function takes.
fn is_overfull(scene: &Scene<'_>, site: &Site<'_>) -> bool {
    scene.errors.iter().any(|error| {
        codes::is_mismatch(error.code)
            && error.mismatch.is_none()
            && super::bytes(error) == site.node.range()
    }) && site.node.kind() == Kind::Apply
}

/// The variables that the focus binds and never uses, which a missing argument is likely to be.
fn unused_variables<'a>(scene: &Scene<'a>) -> Vec<Node<'a>> {
    let mut counts = FxHashMap::<&str, i32>::default();
    let variables = || scene.sites.iter().filter(|site| site.node.kind() == Kind::VarId);
    let is_function = |site: &Site<'_>| site.parent.kind() == Kind::Apply && site.is_first();
    let is_binder = |site: &&Site<'_>| site.role == Role::Pattern && !is_function(site);
    for site in variables() {
        *counts.entry(site.node.text()).or_default() +=
            i32::from(is_binder(&site)) - i32::from(site.role == Role::Term);
    }
    let is_top =
        |site: &Site<'_>| scene.focus.nodes.iter().any(|top| top.range() == site.parent.range());
    let binders = variables().filter(is_binder).filter(|site| !is_top(site)).map(|site| site.node);
    binders.filter(|node| counts[node.text()] > 0 && !node.text().starts_with('_')).collect()
}

/// `f g x` for `f (g x)`, in a term or a type.
fn group(scene: &Scene<'_>, site: &Site<'_>, parts: &[Node<'_>], all: &mut Vec<Candidate>) {
    let function = brief(parts[0].text());
    for first in (1..parts.len()).filter(|&first| is_name(parts[first])) {
        for last in first + 1..parts.len() {
            let meant = stretch(parts[first], parts[last]);
            let text = brief(scene.lines.text(meant.clone()));
            let penalty = site.distance + 1 + Penalty::from(last + 1 < parts.len());
            let hint = format!("put parentheses around `{text}`");
            let candidate = Candidate::new(penalty, hint, Change::around(meant.clone(), "(", ")"))
                .because(meant.clone(), format!("`{function}` has too many arguments"))
                .with_label(
                    meant,
                    format!("these are {} arguments, and would fit as one", last - first + 1),
                );
            all.push(candidate);
        }
    }
}

/// `f Just x = …` for `f (Just x) = …`.
fn group_patterns(
    scene: &Scene<'_>,
    site: &Site<'_>,
    patterns: &[Node<'_>],
    all: &mut Vec<Candidate>,
) {
    let is_constructor = |node: Node<'_>| node.name().is_some_and(|name| name.is_constructor);
    for first in (0..patterns.len()).filter(|&first| is_constructor(patterns[first])) {
        for &last in &patterns[first + 1..] {
            let meant = stretch(patterns[first], last);
            let text = brief(scene.lines.text(meant.clone()));
            let candidate = Candidate::new(
                site.distance,
                format!("write `({text})`"),
                Change::around(meant.clone(), "(", ")"),
            )
            .because(meant, format!("the pattern `{text}` needs parentheses"));
            all.push(candidate);
        }
    }
}

/// `f (x, y)` or `f (x y)` for `f x y`, and `f x y` for `f (x, y)`.
fn ungroup(site: &Site<'_>, parts: &[Node<'_>], all: &mut Vec<Candidate>) {
    let function = brief(parts[0].text());
    for (position, &argument) in parts.iter().enumerate().skip(1) {
        let (penalty, inner, message) = match argument.kind() {
            Kind::Tuple => (0, argument, "takes its arguments one by one, and not as a tuple"),
            Kind::Paren if argument.first().kind() == Kind::Apply => {
                (4, argument.first(), "is given one argument, where it takes several")
            }
            _ => continue,
        };
        let written = |part: Node<'_>| {
            if is_atom(part) { part.text().to_owned() } else { format!("({})", part.text()) }
        };
        let text = Vec::from_iter(inner.parts().map(written)).join(" ");
        if !text.is_empty() {
            let change = Change::replace(
                parts[position - 1].range().end..argument.range().end,
                format!(" {text}"),
            );
            let hint = format!("write `{function} {}`", brief(&text));
            let candidate = Candidate::new(site.distance + penalty, hint, [change]);
            all.push(candidate.because(argument.range(), format!("`{function}` {message}")));
        }
    }
    if let [_, first, .., last] = *parts {
        let text =
            format!("({})", Vec::from_iter(parts[1..].iter().map(|part| part.text())).join(", "));
        let hint = format!("write `{}`", brief(&text));
        let candidate =
            Candidate::new(site.distance + 4, hint, [Change::replace(stretch(first, last), text)]);
        all.push(candidate.because(
            stretch(first, last),
            format!("`{function}` takes a tuple, and not separate arguments"),
        ));
    }
}

fn exchange(penalty: Penalty, left: Node<'_>, right: Node<'_>) -> Candidate {
    let changes =
        [Change::replace(left.range(), right.text()), Change::replace(right.range(), left.text())];
    Candidate::new(
        penalty,
        format!("swap `{}` and `{}`", brief(left.text()), brief(right.text())),
        changes,
    )
}

/// `f y x` for `f x y`.
fn swap(scene: &Scene<'_>, site: &Site<'_>, parts: &[Node<'_>], all: &mut Vec<Candidate>) {
    for (position, &left) in parts.iter().enumerate().skip(1) {
        for (gap, &right) in (0..).zip(&parts[position + 1..]) {
            if left.text() == right.text() || !is_atom(right) {
                continue;
            }
            let message =
                format!("the arguments of `{}` are in the wrong order", brief(parts[0].text()));
            let candidate = exchange(site.distance + 1 + 2 * gap, left, right)
                .because(stretch(left, right), message);
            let is_shown = scene.mismatch(left).or(scene.mismatch(right)).is_some();
            all.push(if is_shown { candidate } else { candidate.tentative() });
        }
    }
}

/// `[a b]` for `[a, b]`, and `"a" b` for `"a" ++ b`.
fn separate(scene: &Scene<'_>, site: &Site<'_>, parts: &[Node<'_>], all: &mut Vec<Candidate>) {
    let is_element = matches!(site.parent.kind(), Kind::List | Kind::Tuple | Kind::Paren)
        || site.role == Role::Pattern;
    for (position, pair) in parts.windows(2).enumerate() {
        let [left, right] = *pair else { continue };
        let is_plain =
            scene.lines.starts_line(right.range().start) || position == 0 && !is_name(left);
        if is_element
            && (is_plain
                || site.role != Role::Term
                || scene.errors.len() > 1
                || is_overfull(scene, site))
        {
            let penalty = site.distance
                + if is_plain { 0 } else { 3 + Penalty::from(site.parent.kind() == Kind::Paren) };
            let candidate =
                Candidate::new(penalty, "add a comma", [Change::insert(left.range().end, ",")]);
            let message = format!("a comma is missing before `{}`", brief(right.text()));
            let candidate = candidate.because(right.range(), message);
            all.push(if is_plain || site.parent.kind() != Kind::Paren {
                candidate
            } else {
                candidate.tentative()
            });
        }
        if site.role == Role::Term && (left.kind() == Kind::String || right.kind() == Kind::String)
        {
            let penalty = site.distance + if is_plain { 1 } else { 4 };
            let candidate = Candidate::new(
                penalty,
                "join them with `<>`",
                [Change::insert(left.range().end, " <>")],
            );
            all.push(
                candidate
                    .because(stretch(left, right), "an operator is missing between two strings"),
            );
        }
    }
}

/// `f x y` for `f x`.
fn remove(scene: &Scene<'_>, site: &Site<'_>, parts: &[Node<'_>], all: &mut Vec<Candidate>) {
    for pair in parts.windows(2).rev() {
        let [before, argument] = *pair else { continue };
        // Dropping an argument can make a call check without being what was meant.
        let penalty = match site.distance {
            distance if before.text() == argument.text() && parts.len() > 2 => distance,
            _ if is_overfull(scene, site) => 3,
            _ if scene.mismatch(argument).is_some() || parts.len() == 2 => continue,
            distance @ (0 | 1) => distance + 4,
            _ => continue,
        };
        let change = Change::delete(before.range().end..argument.range().end);
        let candidate =
            Candidate::new(penalty, format!("remove `{}`", brief(argument.text())), [change]);
        all.push(
            candidate
                .because(
                    argument.range(),
                    format!("`{}` has one argument too many", brief(parts[0].text())),
                )
                .tentative(),
        );
    }
}

/// `f y` for `f x y`. Any term can show that a missing argument is behind several errors, but only an
/// unused variable is a fix.
fn supply(
    scene: &Scene<'_>,
    site: &Site<'_>,
    parts: &[Node<'_>],
    unused: &[Node<'_>],
    all: &mut Vec<Candidate>,
) {
    let is_short = scene
        .mismatch(site.node)
        .is_some_and(|(found, expected)| found.parameters > expected.parameters);
    if parts.len() == 1 && !is_short && (site.distance > 0 || !scene.has(codes::NO_INSTANCE))
        || site.distance > 1
    {
        return;
    }
    let function = brief(parts[0].text());
    let in_scope = unused.iter().filter(|variable| variable.range().end < site.node.range().start);
    let mut variables =
        Vec::from_iter(in_scope.map(|variable| (variable.range().start, variable.text())));
    variables.sort_unstable();
    let variables = variables.iter().rev().take(MOST_VARIABLES).map(|&(_, name)| name);
    for argument in variables.chain((scene.errors.len() > 1).then_some(ANYTHING)) {
        for (position, part) in parts.iter().enumerate().rev() {
            let mut changes = vec![Change::insert(part.range().end, format!(" {argument}"))];
            if site.is_argument() {
                changes.extend(Change::around(site.node.range(), "(", ")"));
            }
            let penalty = site.distance + if is_short { 1 } else { 3 };
            let number = position + 1;
            let candidate = match argument {
                ANYTHING => Candidate::new(
                    penalty + 3,
                    format!("supply argument {number} of `{function}`"),
                    changes,
                )
                .probe(),
                _ => Candidate::new(
                    penalty,
                    format!("pass `{argument}`, which is not used, as argument {number}"),
                    changes,
                ),
            };
            let message = format!("`{function}` lacks an argument");
            all.push(candidate.because(site.node.range(), message).tentative());
        }
    }
}
