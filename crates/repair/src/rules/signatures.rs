//! Signatures that say something else than was meant, and clauses that do not match them.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Diagnostic, Subject};
use tyfam_syntax::{Extension, Kind, Node};

use super::{Scene, bytes, stretch};
use crate::candidate::{Candidate, Change, brief};
use crate::codes;
use crate::outline::{body, subject};
use crate::sites::{Role, Site};

pub(super) fn propose(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    scope_variables(scene, all);
    add_parameter(scene, all);
    bind_variables(scene, all);
    for site in scene.near().filter(|site| site.role == Role::Type) {
        arrows(scene, site, all);
        standalone(scene, site, all);
    }
}

/// The type of the focus's own signature.
fn own_type<'a>(scene: &Scene<'a>) -> Option<Node<'a>> {
    let signature = scene.focus.nodes.iter().find(|node| node.kind() == Kind::Signature)?;
    signature.after(Kind::DoubleColon).next()
}

/// An inner signature means the outer one's variable, which only a `forall` brings into scope.
pub(super) fn scope_variables(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let Some(outer) = own_type(scene).filter(|ty| ty.kind() != Kind::Forall) else { return };
    let binders = scene.sites.iter().filter(|site| {
        site.node.kind() == Kind::Binders && outer.range().contains(&site.node.range().start)
    });
    let bound = Vec::from_iter(binders.flat_map(|site| site.node.tokens()).map(Node::text));
    let mut variables = Vec::new();
    for token in outer.tokens().filter(|token| token.kind() == Kind::VarId) {
        if !bound.contains(&token.text())
            && variables.iter().all(|known: &Node<'_>| known.text() != token.text())
        {
            variables.push(token);
        }
    }
    let is_in_type = |site: &&Site<'_>| {
        let is_signed_name = site.parent.kind() == Kind::Signature && site.is_first();
        site.role == Role::Type && !is_signed_name && site.node.range().start > outer.range().end
    };
    let mut repeats = scene.sites.iter().filter(is_in_type).filter_map(|site| {
        Some((site.node, *variables.iter().find(|variable| variable.text() == site.node.text())?))
    });
    let Some((inner, first)) = repeats.next() else { return };
    let name = inner.text();
    let forall =
        format!("forall {}.", Vec::from_iter(variables.iter().map(|it| it.text())).join(" "));
    let mut changes = vec![Change::insert(outer.range().start, format!("{forall} "))];
    let mut hint = format!("start the outer signature with `{forall}`");
    if !scene.module.tree.extensions().has(Extension::ScopedTypeVariables) {
        changes.push(Change::pragma(Extension::ScopedTypeVariables.name()));
        hint += ", and turn on `ScopedTypeVariables`";
    }
    let message =
        format!("this `{name}` is not the `{name}` of the outer signature, which has no `forall`");
    let candidate = Candidate::new(-1, hint, changes).because(inner.range(), message);
    all.push(
        candidate.with_label(
            first.range(),
            "without `forall`, this is in scope only in its own signature",
        ),
    );
}

/// Type variables that a type's declaration uses and does not bind.
fn bind_variables(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let declaration = scene.focus.nodes[0];
    let is_unbound = |token: &&Node<'_>| {
        let is_at =
            |error: &Diagnostic| error.code == codes::NOT_IN_SCOPE && bytes(error) == token.range();
        token.kind() == Kind::VarId && scene.errors.iter().any(is_at)
    };
    let unbound = Vec::from_iter(scene.tokens.iter().filter(is_unbound).copied());
    let Some(&first) = unbound.first() else { return };
    if !matches!(declaration.kind(), Kind::Data | Kind::Synonym) {
        return;
    }
    let mut seen = FxHashSet::default();
    let names =
        Vec::from_iter(unbound.iter().map(|token| token.text()).filter(|&name| seen.insert(name)))
            .join(" ");
    let head = declaration.first();
    let hint = format!("declare it as `{} {names}`", brief(head.text()));
    all.push(Candidate::new(1, hint, [Change::insert(head.range().end, format!(" {names}"))]));
    let is_whole_type = |site: &&Site<'_>| {
        matches!(site.parent.kind(), Kind::Signature | Kind::Paren | Kind::Synonym | Kind::Data)
            && (!site.is_first() || site.parent.kind() == Kind::Paren)
            && site.node.range().contains(&first.range().start)
    };
    for site in scene.sites.iter().filter(is_whole_type) {
        let hint = format!("write `forall {names}.` before `{}`", brief(site.node.text()));
        all.push(Candidate::new(
            if site.node.kind() == Kind::Function { 0 } else { 2 },
            hint,
            [Change::insert(site.node.range().start, format!("forall {names}. "))],
        ));
    }
}

/// How many parameters a written type shows.
fn arrows_in(ty: Node<'_>) -> usize {
    let mut rest = body(ty);
    let mut count = 0;
    while rest.kind() == Kind::Function
        && let Some((_, next)) = rest.pair()
    {
        rest = body(next);
        count += 1;
    }
    count
}

/// `f a = …` for `f a b = …`.
fn add_parameter(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let clauses =
        Vec::from_iter(scene.focus.nodes.iter().filter(|node| node.kind() == Kind::Binding));
    let patterns = |clause: &Node<'_>| match clause.first().kind() {
        Kind::Apply => Some(clause.first().parts().count() - 1),
        Kind::VarId => Some(0),
        _ => None,
    };
    let Some(counts) = clauses.iter().map(|clause| patterns(clause)).collect::<Option<Vec<_>>>()
    else {
        return;
    };
    let Some(&fewest) = counts.iter().min() else { return };
    let most = counts.iter().copied().fold(fewest, usize::max);
    let declared = own_type(scene).map_or(most, arrows_in);
    let short = Vec::from_iter(
        clauses
            .iter()
            .zip(&counts)
            .filter(|&(_, &count)| count == fewest)
            .map(|(clause, _)| clause.first()),
    );
    let Some(function) = subject(*clauses[0]) else { return };
    if fewest >= declared {
        return;
    }
    let is_operand = |at: u32| {
        let mut sites =
            scene.near().filter(|site| site.node.is_token() && site.node.range().start == at);
        sites.any(|site| {
            site.is_argument() || !matches!(site.parent.kind(), Kind::Apply | Kind::Rhs)
        })
    };
    let unbound = scene.errors.iter().find_map(|error| match &error.subject {
        Some(Subject::UnboundTerm(name))
            if name.starts_with(char::is_lowercase) && is_operand(error.span.start) =>
        {
            Some(name.as_str())
        }
        _ => None,
    });
    let wants_function = scene.errors.iter().any(|error| {
        error
            .mismatch
            .as_ref()
            .is_some_and(|types| types.found.parameters < types.expected.parameters)
    });
    let (penalty, parameter) = match unbound {
        Some(name) => (1, name),
        None if wants_function || fewest < most => (2, "_"),
        None => (5, "_"),
    };
    let plural = if declared == 1 { "" } else { "s" };
    let message = match fewest < most {
        true => format!("this clause of `{function}` has fewer parameters than the others"),
        false => format!(
            "the type of `{function}` has {declared} parameter{plural}, but its definition names {fewest}"
        ),
    };
    for position in (0..=fewest).rev() {
        let after = |side: &Node<'_>| side.parts().nth(position).unwrap_or(*side).range().end;
        let changes = short.iter().map(|side| Change::insert(after(side), format!(" {parameter}")));
        let hint = format!("add `{parameter}` as parameter {}", position + 1);
        let candidate = Candidate::new(penalty + (fewest - position) as i32, hint, changes);
        all.push(if unbound.is_some() {
            candidate
        } else {
            candidate.because(short[0].range(), &message)
        });
    }
}

/// `Eq a -> a` for `Eq a => a`, the reverse, and `Int Int` for `Int -> Int`.
fn arrows(scene: &Scene<'_>, site: &Site<'_>, all: &mut Vec<Candidate>) {
    let first = site.node.first();
    let text = brief(first.text());
    let is_faulty = scene.errors.iter().any(|error| first.range().contains(&error.span.start));
    if is_faulty && let Some(arrow) = site.node.child(Kind::Arrow) {
        let candidate = Candidate::new(
            site.distance,
            "write `=>` in place of `->`",
            [Change::replace(arrow.range(), "=>")],
        );
        all.push(
            candidate.because(
                arrow.range(),
                format!("`{text}` is a constraint, so `=>` must follow it"),
            ),
        );
    }
    if is_faulty && let Some(arrow) = site.node.child(Kind::FatArrow) {
        let candidate = Candidate::new(
            site.distance,
            "write `->` in place of `=>`",
            [Change::replace(arrow.range(), "->")],
        );
        all.push(
            candidate.because(arrow.range(), format!("`{text}` is a type, so `->` must follow it")),
        );
    }
    if site.node.kind() == Kind::Apply && site.parent.kind() != Kind::Constructor {
        for (left, right) in site.node.parts().zip(site.node.parts().skip(1)) {
            let candidate = Candidate::new(
                site.distance + 2,
                "add `->`",
                [Change::insert(left.range().end, " ->")],
            );
            all.push(candidate.because(
                stretch(left, right),
                format!("`->` is missing before `{}`", brief(right.text())),
            ));
        }
    }
}

/// A `deriving` clause that only a declaration of its own can stand for, as with a GADT.
fn standalone(scene: &Scene<'_>, site: &Site<'_>, all: &mut Vec<Candidate>) {
    if site.node.kind() != Kind::Deriving || !scene.has(codes::CANNOT_DERIVE) {
        return;
    }
    let start = site.node.range().start;
    let Some(before) = scene.tokens.iter().rfind(|token| token.range().end <= start) else {
        return;
    };
    let Some(list) = site.node.parts().find(|part| part.kind() != Kind::Strategy) else { return };
    let classes = if list.is_token() { vec![list] } else { list.parts().collect() };
    let head = site.parent.first();
    let ty = if head.is_token() { head.text().to_owned() } else { format!("({})", head.text()) };
    let instances = Vec::from_iter(
        classes.iter().map(|class| format!("deriving instance {} {ty}", class.text())),
    );
    let Some(first) = instances.first() else { return };
    let mut changes = vec![Change::replace(
        before.range().end..site.node.range().end,
        format!("\n\n{}", instances.join("\n")),
    )];
    if !scene.module.tree.extensions().has(Extension::StandaloneDeriving) {
        changes.push(Change::pragma(Extension::StandaloneDeriving.name()));
    }
    all.push(Candidate::new(2, format!("write `{first}` in place of the clause"), changes));
}
