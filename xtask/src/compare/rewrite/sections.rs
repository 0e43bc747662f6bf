//! Turning applications into sections.

use fastrand::Rng;
use tyfam_syntax::{Kind, Node};

use super::outline::{Outline, descendants, has_token};
use super::{Edits, bytes};

/// A longer line would move the block that one of these opens, and no longer line it up with the next line.
const OPENS_BLOCK: [&str; 7] = ["do", "of", "let", "where", "case", "if", "rec"];

/// The applications of a variable to two arguments in an expression, none of them inside another.
fn applications<'a>(node: Node<'a>, found: &mut Vec<[Node<'a>; 4]>) {
    match (node.kind(), &Vec::from_iter(node.parts())[..]) {
        (Kind::Apply, &[function, first, second])
            if matches!(function.kind(), Kind::VarId | Kind::QVarId)
                && !has_token(node, &[Kind::PrefixAt]) =>
        {
            found.push([node, function, first, second])
        }
        (Kind::Annotated, &[term, _]) => applications(term, found),
        // What binds is no expression, and a nested right-hand side is met in its own turn.
        (
            Kind::Apply
            | Kind::Chain
            | Kind::Paren
            | Kind::Tuple
            | Kind::List
            | Kind::If
            | Kind::Do,
            parts,
        ) => parts.iter().for_each(|&part| applications(part, found)),
        (Kind::Generator | Kind::Lambda | Kind::Let | Kind::Guarded, [.., last]) => {
            applications(*last, found)
        }
        _ => {}
    }
}

pub(super) fn make(outline: &Outline<'_>, rng: &mut Rng) -> Option<Edits> {
    let mut found = Vec::new();
    let within = outline.parts().flat_map(|part| descendants(part.node));
    for body in within.filter(|node| node.kind() == Kind::Rhs).flat_map(Node::parts) {
        applications(body, &mut found);
    }
    found.retain(|&[whole, ..]| {
        let line = outline.text[bytes(whole).start..].lines().next().unwrap_or_default();
        let mut words = line.split(|letter: char| !letter.is_alphanumeric());
        !whole.text().contains('\n') && !words.any(|word| OPENS_BLOCK.contains(&word))
    });
    let [whole, function, first, second] = rng.choice(found)?;
    let [function, first, second] = [function, first, second].map(Node::text);
    let section = match rng.bool() {
        true => format!("({first} `{function}`) {second}"),
        false => format!("(`{function}` {second}) {first}"),
    };
    Edits::of(vec![(bytes(whole), section)])
}
