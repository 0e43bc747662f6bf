//! Actions that are taken for their results, and the reverse.

use tyfam_syntax::{Kind, Node};

use super::{Scene, bytes, conversions, stretch};
use crate::candidate::{Candidate, Change, brief};
use crate::sites::{Role, Site};

pub(super) fn propose(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    for site in scene.sites.iter().filter(|site| site.role == Role::Term) {
        match site.node.kind() {
            Kind::Generator if site.parent.kind() == Kind::Do => bind_to_let(scene, site, all),
            Kind::LetStatement if site.parent.kind() == Kind::Do => let_to_bind(scene, site, all),
            _ => {}
        }
    }
    for site in scene.near().filter(|site| site.role == Role::Term) {
        unfinished_block(scene, site, all);
        missing_pure(scene, site, all);
        extra_pure(site, all);
        action_as_argument(scene, site, all);
    }
}

/// Whether an error is at a use of a variable that `pattern` binds, or at a call with such an argument.
fn is_suspect(scene: &Scene<'_>, pattern: Node<'_>) -> bool {
    let is_bound = |name: &str| pattern.tokens().any(|token| token.text() == name);
    let is_use = |site: &&Site<'_>| {
        site.node.kind() == Kind::VarId && site.node.range().start > pattern.range().end
    };
    scene.near().filter(is_use).any(|site| site.distance <= 2 && is_bound(site.node.text()))
}

/// `x <- e` for `let x = e`.
fn bind_to_let(scene: &Scene<'_>, site: &Site<'_>, all: &mut Vec<Candidate>) {
    let Some((pattern, value)) = site.node.pair() else { return };
    let Some(arrow) = site.node.child(Kind::LeftArrow) else { return };
    let has_error = scene.errors.iter().any(|error| site.node.range().contains(&error.span.start));
    let penalty = match site.distance {
        0 | 1 if has_error => -1,
        2 | 3 if has_error => 2,
        _ if is_suspect(scene, pattern) => 4,
        _ => return,
    };
    let mut changes =
        vec![Change::insert(pattern.range().start, "let "), Change::replace(arrow.range(), "=")];
    changes.extend(scene.lines.shift_later(site.node.range(), 3));
    let hint = format!("write `let {} = …`", brief(pattern.text()));
    let message = format!("`<-` runs an action, but `{}` is a plain value", brief(value.text()));
    all.push(Candidate::new(penalty, hint, changes).because(site.node.range(), message));
}

/// `let x = e` for `x <- e`.
fn let_to_bind(scene: &Scene<'_>, site: &Site<'_>, all: &mut Vec<Candidate>) {
    let [binding] = Vec::from_iter(site.node.first().parts().take(2))[..] else { return };
    let Some((pattern, side)) = binding.pair() else { return };
    let Some(equals) = side.child(Kind::Equals) else { return };
    let is_above = scene.errors.iter().any(|error| bytes(error).start >= site.node.range().start);
    let penalty = match site.distance {
        _ if is_suspect(scene, pattern) => 0,
        _ if scene.errors.iter().any(|error| site.node.range().contains(&error.span.start)) => 1,
        _ if is_above && site.parent.range().contains(&scene.errors[0].span.start) => 5,
        _ => return,
    };
    let changes = [
        Change::delete(site.node.range().start..pattern.range().start),
        Change::replace(equals.range(), "<-"),
    ];
    let mut changes = Vec::from(changes);
    changes.extend(scene.lines.shift_later(site.node.range(), -3));
    let name = brief(pattern.text());
    let message = format!("`let` makes `{name}` the action itself, and not its result");
    all.push(
        Candidate::new(penalty, format!("write `{name} <- …` to run it"), changes)
            .because(site.node.range(), message),
    );
}

/// A `do` block that ends with `x <- e`.
fn unfinished_block(scene: &Scene<'_>, site: &Site<'_>, all: &mut Vec<Candidate>) {
    let is_last =
        site.parent.kind() == Kind::Do && site.parent.range().end == site.node.range().end;
    let Some((pattern, _)) = site.node.pair() else { return };
    if is_last && site.node.kind() == Kind::Generator {
        let indentation = " ".repeat(scene.lines.column(site.node.range().start) as usize);
        let bound = if pattern.kind() == Kind::VarId { pattern.text() } else { "()" };
        for result in [bound, "()"] {
            let change =
                Change::insert(site.node.range().end, format!("\n{indentation}pure {result}"));
            all.push(Candidate::new(-2, format!("end it with `pure {result}`"), [change]));
        }
    }
}

/// A plain value as the last statement of a `do`, or as a branch where an action is expected.
fn missing_pure(scene: &Scene<'_>, site: &Site<'_>, all: &mut Vec<Candidate>) {
    let is_last = site.parent.parts().last().is_some_and(|last| last.range() == site.node.range());
    let is_block =
        matches!(site.node.kind(), Kind::Do | Kind::Generator | Kind::LetStatement | Kind::Decls);
    let wants_action = scene
        .mismatch(site.node)
        .map(|(_, expected)| expected.is_applied && expected.head != "List");
    let penalty = match (site.parent.kind(), wants_action) {
        _ if is_block => return,
        (Kind::Do, Some(true)) if is_last => 0,
        (Kind::Do, _) if is_last => 2,
        (Kind::Rhs | Kind::Guarded | Kind::If | Kind::Lambda, Some(true)) => 2,
        (Kind::Rhs | Kind::Guarded | Kind::If | Kind::Lambda, None) if site.distance <= 1 => 5,
        _ => return,
    };
    let changes = conversions::apply(scene, site, "pure");
    let message =
        format!("`{}` is a plain value, where an action is expected", brief(site.node.text()));
    all.push(
        Candidate::new(site.distance + penalty, "apply `pure` to it", changes)
            .because(site.node.range(), message),
    );
}

/// `return e` for `e`, as in a language where `return` is a statement.
fn extra_pure(site: &Site<'_>, all: &mut Vec<Candidate>) {
    let mut parts = site.node.parts();
    let Some(function) = parts.next().filter(|first| matches!(first.text(), "return" | "pure"))
    else {
        return;
    };
    let value = match (site.node.kind(), parts.next(), parts.next()) {
        (Kind::Apply, Some(value), None) => value,
        (Kind::Chain, Some(dollar), Some(value)) if dollar.text() == "$" => value,
        _ => return,
    };
    let name = function.text();
    let change = Change::delete(function.range().start..value.range().start);
    let message = format!("`{name}` wraps a value that needs no wrapping here");
    all.push(
        Candidate::new(site.distance + 1, format!("remove `{name}`"), [change])
            .because(function.range(), message),
    );
}

/// `f action` for `f =<< action` or `f <$> action`.
fn action_as_argument(scene: &Scene<'_>, site: &Site<'_>, all: &mut Vec<Candidate>) {
    let parts = Vec::from_iter(site.node.parts());
    let [first, .., argument] = parts[..] else { return };
    let is_wrapped = scene
        .mismatch(argument)
        .is_some_and(|(found, expected)| found.is_applied && found.head != expected.head);
    if site.node.kind() != Kind::Apply || !is_wrapped {
        return;
    }
    let function = brief(scene.lines.text(stretch(first, parts[parts.len() - 2])));
    let text = brief(argument.text());
    for operator in ["<$>", "=<<"] {
        let hint = format!("write `{function} {operator} {text}`, to pass what is inside it");
        all.push(Candidate::new(
            3,
            hint,
            [Change::insert(argument.range().start, format!("{operator} "))],
        ));
    }
}
