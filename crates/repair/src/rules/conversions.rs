//! Values that a standard function would give the expected type.

use tyfam_diagnostics::Shape;
use tyfam_syntax::{Kind, Node, ast};

use super::{ANYTHING, Scene, is_atom};
use crate::candidate::{Candidate, Change, Penalty, brief};
use crate::outline::mentioned;
use crate::sites::{Role, Site};

/// The most modules whose function of one name is tried.
const MOST_SPELLINGS: usize = 2;

const FRACTIONAL: [&str; 4] = ["Double", "Float", "Ratio", "Scientific"];

fn is_number(name: &str) -> bool {
    FRACTIONAL.contains(&name)
        || name.starts_with("Int")
        || name.starts_with("Word")
        || name == "Natural"
}

/// The functions that may take a type to another, the likeliest first.
fn functions(found: &Shape, expected: &Shape) -> &'static [&'static str] {
    match (found.head.as_str(), expected.head.as_str()) {
        _ if found.parameters > 0 || expected.parameters > 0 => &[],
        ("List", "Text" | "ByteString") => &["pack", "fromString"],
        ("Text" | "ByteString", "List") => &["unpack"],
        ("Text", "ByteString") => &["encodeUtf8"],
        ("ByteString", "Text") => &["decodeUtf8"],
        ("Text", "Text") | ("ByteString", "ByteString") => &["toStrict", "fromStrict"],
        (from, to) if is_number(from) && is_number(to) => {
            match [from, to].map(|it| FRACTIONAL.contains(&it)) {
                [false, _] => &["fromIntegral"],
                [true, true] => &["realToFrac"],
                [true, false] => &["round"],
            }
        }
        (from, "List") if is_number(from) || from == "Bool" => &["show"],
        (from, "Maybe") if from != "Maybe" => &["Just"],
        ("IO", to) if to != "IO" && expected.is_applied => &["liftIO", "lift"],
        (from, to) if from != to && found.is_applied && to.ends_with('T') => &["lift"],
        _ => &[],
    }
}

/// The changes that apply a function to an expression.
pub(super) fn apply(scene: &Scene<'_>, site: &Site<'_>, function: &str) -> Vec<Change> {
    let (before, after) = match is_atom(site.node) {
        true if site.is_argument() => (format!("({function} "), ")"),
        true => (format!("{function} "), ""),
        false => (format!("{function} ("), ")"),
    };
    let shifts = scene.lines.shift_later(site.node.range(), before.len() as i32);
    Change::around(site.node.range(), before, after).into_iter().chain(shifts).collect()
}

/// A way to write the name of an imported function.
struct Spelling {
    name: String,
    /// What adds it to an import's list, if that is needed.
    import: Option<Change>,
}

fn spellings(scene: &Scene<'_>, name: &str) -> Vec<Spelling> {
    let checker = scene.module.checker;
    let spelling = |node: Node<'_>| {
        let import =
            ast::Import::of(node).filter(|import| checker.exports(import.module.text(), name))?;
        let alias = import.alias.unwrap_or(import.module);
        let is_qualified = import.is_qualified || import.alias.is_some();
        let list =
            import.items.filter(|&list| !import.is_hiding && mentioned(list).all(|it| it != name));
        let addition = |list: Node<'_>| match list.parts().last() {
            Some(last) => Change::insert(last.range().end, format!(", {name}")),
            None => Change::insert(list.range().start + 1, name),
        };
        let name = if is_qualified { format!("{}.{name}", alias.text()) } else { name.to_owned() };
        Some(Spelling { name, import: list.map(addition) })
    };
    let mut all = Vec::from_iter(scene.outline.items.iter().copied().filter_map(spelling));
    if checker.exports("Prelude", name) {
        all.insert(0, Spelling { name: name.to_owned(), import: None });
    }
    all.sort_by_key(|spelling| spelling.import.is_some());
    all.truncate(MOST_SPELLINGS);
    all
}

pub(super) fn propose(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    for site in scene.near().filter(|site| site.role == Role::Term) {
        if let Some((found, expected)) = scene.mismatch(site.node)
            && site.parent.kind() != Kind::Paren
        {
            // Inference offers `pure` for any wrapper, but a list and a `Maybe` have plainer words.
            let is_offered = matches!(scene.errors, [error] if !error.fixes.is_empty());
            let is_plainer = is_offered && matches!(expected.head.as_str(), "List" | "Maybe");
            convert(scene, site, functions(found, expected), if is_plainer { -2 } else { 1 }, all);
            // An operator hands the expected type down to its operands.
            let is_chain = |outer: &&Site<'_>| {
                outer.node.kind() == Kind::Chain && outer.node.range() == site.parent.range()
            };
            if let Some(chain) = scene.near().find(is_chain) {
                convert(scene, chain, functions(found, expected), 3, all);
            }
            all.extend(unwrapping(site, found, expected));
            if expected.head == "List" && found.parameters == 0 {
                let inner = site.node.without_parens();
                let text = format!("[{}]", inner.text());
                let hint = format!("write `{}`, a list of one element", brief(&text));
                all.push(Candidate::new(
                    if is_plainer { -1 } else { 3 },
                    hint,
                    [Change::replace(site.node.range(), text)],
                ));
                convert(scene, site, &["show"], 4, all);
            }
        }
        if site.is_argument() && scene.lacks_instance(&["Floating", "Fractional", "RealFrac"]) {
            convert(scene, site, &["fromIntegral"], site.distance + 1, all);
        }
        divide(scene, site, all);
    }
}

/// An action or a `Maybe`, where what is inside it is expected. No small edit gets that out.
fn unwrapping(site: &Site<'_>, found: &Shape, expected: &Shape) -> Option<Candidate> {
    let text = brief(site.node.without_parens().text());
    let hint = match found.head.as_str() {
        _ if found.parameters > 0
            || found.head == expected.head
            || expected.is_applied && expected.head != "List" =>
        {
            return None;
        }
        "IO" => format!(
            "this is an action; name its result first, with `result <- {text}` in a `do` block"
        ),
        "Maybe" => {
            "this may be `Nothing`; say what happens then, with `case` or `fromMaybe`".to_owned()
        }
        _ => return None,
    };
    Some(Candidate::new(4, hint, [Change::replace(site.node.range(), ANYTHING)]).probe())
}

fn convert(
    scene: &Scene<'_>,
    site: &Site<'_>,
    functions: &[&str],
    penalty: Penalty,
    all: &mut Vec<Candidate>,
) {
    let target = match scene.mismatch(site.node) {
        Some(_) => "it".to_owned(),
        None => format!("`{}`", brief(site.node.text())),
    };
    for Spelling { name, import } in
        functions.iter().flat_map(|function| spellings(scene, function))
    {
        let hint = format!(
            "apply `{name}` to {target}{}",
            if import.is_some() { ", and import that" } else { "" }
        );
        all.push(Candidate::new(
            penalty,
            hint,
            apply(scene, site, &name).into_iter().chain(import),
        ));
    }
}

/// `a / b` with two whole numbers, where a fraction is wanted.
fn divide(scene: &Scene<'_>, site: &Site<'_>, all: &mut Vec<Candidate>) {
    if site.node.kind() != Kind::Chain {
        return;
    }
    let [left, operator, right] = Vec::from_iter(site.node.parts().take(4))[..] else { return };
    if operator.text() == "/" {
        let operands = [left, right].into_iter().filter(|operand| operand.kind() != Kind::Integer);
        let changes = operands.flat_map(|node| {
            apply(scene, &Site { node, parent: site.node, ..*site }, "fromIntegral")
        });
        let candidate =
            Candidate::new(site.distance + 2, "apply `fromIntegral` to its operands", changes);
        all.push(candidate.because(operator.range(), "`/` divides only fractional numbers"));
    }
}
