//! Putting a synonym into a signature, and taking one out.

use fastrand::Rng;
use tyfam_syntax::{Kind, Node, ast};

use super::outline::{Outline, descendants, has_token};
use super::{Edits, apply, bytes};

/// What a type cannot have if it is to be a synonym's argument, or part of a larger type.
const POLYMORPHIC: [Kind; 3] = [Kind::ForallKw, Kind::FatArrow, Kind::Underscore];

fn in_signatures<'a>(outline: &Outline<'a>) -> Vec<Node<'a>> {
    let types = outline.nodes(Kind::Signature).filter_map(|it| Some(ast::Typed::of(it)?.ty));
    types.flat_map(descendants).collect()
}

/// Names one side of an arrow. A type with variables goes through a synonym that gives back its argument.
pub(super) fn name(outline: &Outline<'_>, rng: &mut Rng) -> Option<Edits> {
    let arrows = in_signatures(outline).into_iter().filter(|node| node.kind() == Kind::Function);
    let sides = arrows.flat_map(Node::parts).filter(|&side| !has_token(side, &POLYMORPHIC));
    let side = rng.choice(Vec::from_iter(sides.filter(|side| !side.text().contains('#'))))?;
    let name = format!("Named{}", rng.u32(..));
    let (used, declaration) = match has_token(side, &[Kind::VarId]) {
        true => (format!("{name} ({})", side.text()), format!("type {name} a = a\n")),
        false => (name.clone(), format!("type {name} = {}\n", side.text())),
    };
    // Beside the signature, so that the same branch of CPP has both.
    let part = outline.parts().find(|part| part.lines.contains(&bytes(side).start))?;
    Edits::of(vec![(part.lines.start..part.lines.start, declaration), (bytes(side), used)])
}

/// What a use of one of the module's synonyms stands for.
fn expansion(synonym: Node<'_>, used: Node<'_>) -> Option<String> {
    let (head, rhs) = synonym.pair()?;
    let declared = ast::Application::of(head);
    let applied = ast::Application::of(used);
    let is_plain = declared.arguments.iter().all(|it| it.kind() == Kind::VarId)
        && !has_token(rhs, &POLYMORPHIC)
        && !has_token(synonym, &[Kind::DoubleColon]);
    if !is_plain
        || declared.head.text() != applied.head.text()
        || declared.arguments.len() != applied.arguments.len()
    {
        return None;
    }
    let start = bytes(rhs).start;
    let substitute = |token: Node<'_>| {
        let position = declared.arguments.iter().position(|it| it.text() == token.text())?;
        let place = bytes(token).start - start..bytes(token).end - start;
        Some((place, format!("({})", applied.arguments[position].text())))
    };
    Some(format!("({})", apply(rhs.text(), rhs.tokens().filter_map(substitute).collect())))
}

pub(super) fn unfold(outline: &Outline<'_>, rng: &mut Rng) -> Option<Edits> {
    // Under CPP, a synonym may have another definition.
    let synonyms = Vec::from_iter(outline.nodes(Kind::Synonym).filter(|_| outline.is_whole));
    let mut uses = in_signatures(outline);
    uses.retain(|node| matches!(node.kind(), Kind::Apply | Kind::ConId));
    rng.shuffle(&mut uses);
    uses.into_iter().find_map(|used| {
        let expanded = synonyms.iter().find_map(|&synonym| expansion(synonym, used))?;
        Edits::of(vec![(bytes(used), expanded)])
    })
}
