//! Small changes to a program, of the kinds that a programmer makes by mistake.

use std::ops::Range;

use fastrand::Rng;
use tyfam_syntax::{Extensions, Kind, Mode, Node, parse};

/// A changed program.
pub(super) struct Mutant {
    pub(super) text: String,
    /// The line, and what was done there.
    pub(super) change: String,
}

/// A node, with its parent's kind and the top-level declaration that it is in.
#[derive(Clone, Copy)]
struct Site<'a> {
    node: Node<'a>,
    parent: Kind,
    declaration: Node<'a>,
}

/// Some bytes, and what to put in their place.
type Edit = (Range<usize>, String);

type Mutation = fn(&[Site<'_>], &mut Rng) -> Option<Edit>;

const MUTATIONS: &[(&str, Mutation)] = &[
    ("swap two arguments", swap_arguments),
    ("drop an argument", drop_argument),
    ("change a constructor", |sites, rng| change_name(sites, Kind::ConId, rng)),
    ("change a constructor", |sites, rng| change_name(sites, Kind::ConId, rng)),
    ("change a variable", |sites, rng| change_name(sites, Kind::VarId, rng)),
    ("change a variable", |sites, rng| change_name(sites, Kind::VarId, rng)),
    ("change a variable to a type", instantiate),
    ("change an index", change_index),
    ("drop a constraint", drop_constraint),
    ("drop an instance", |sites, rng| drop_any(sites, INSTANCES, rng)),
    ("drop a signature", |sites, rng| drop_any(sites, SIGNATURES, rng)),
    ("drop an annotation", drop_annotation),
];

const INSTANCES: &[Kind] =
    &[Kind::Instance, Kind::Equation, Kind::StandaloneDeriving, Kind::Deriving];

const SIGNATURES: &[Kind] = &[Kind::Signature, Kind::KindSignature, Kind::PatternSignature];

/// A random mutant of `text` that parses as well as it does, if a few tries find one.
pub(super) fn mutate(text: &str, rng: &mut Rng) -> Option<Mutant> {
    let parses = |text: &str| parse(text, Mode::Module, Extensions::default());
    let original = parses(text);
    let sites = sites(original.root());
    (0..20).find_map(|_| {
        let (name, mutation) = rng.choice(MUTATIONS)?;
        let (range, new) = mutation(&sites, rng)?;
        let before = &text[..range.start];
        let old = &text[range.clone()];
        let changed = [before, &new, &text[range.end..]].concat();
        let line = before.matches('\n').count() + 1;
        let change = format!("line {line}, {name}: `{}` to `{}`", brief(old), brief(&new));
        (old != new && parses(&changed).problems().len() <= original.problems().len())
            .then_some(Mutant { text: changed, change })
    })
}

fn brief(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(60).collect()
}

fn sites(root: Node<'_>) -> Vec<Site<'_>> {
    let declarations = root.parts().filter(|it| !matches!(it.kind(), Kind::Header | Kind::Import));
    let mut sites: Vec<Site> =
        declarations.map(|node| Site { node, parent: Kind::Root, declaration: node }).collect();
    let mut next = 0;
    while let Some(&Site { node: outer, declaration, .. }) = sites.get(next) {
        sites.extend(outer.parts().map(|node| Site { node, parent: outer.kind(), declaration }));
        next += 1;
    }
    sites
}

fn pick<'a>(sites: &[Site<'a>], rng: &mut Rng, fits: impl Fn(&Site) -> bool) -> Option<Site<'a>> {
    rng.choice(sites.iter().copied().filter(fits).collect::<Vec<_>>())
}

fn bytes(node: Node<'_>) -> Range<usize> {
    node.range().start as usize..node.range().end as usize
}

fn arguments(node: Node<'_>) -> Vec<Node<'_>> {
    match node.kind() {
        Kind::Apply => node.parts().skip(1).collect(),
        Kind::Chain => node.parts().filter(|part| !part.is_operator()).collect(),
        Kind::Function | Kind::Tuple | Kind::Binders | Kind::Equations => node.parts().collect(),
        _ => Vec::new(),
    }
}

fn swap_arguments(sites: &[Site<'_>], rng: &mut Rng) -> Option<Edit> {
    let node = pick(sites, rng, |site| arguments(site.node).len() > 1)?.node;
    let [left, right] = *rng.choice(arguments(node).windows(2))? else { return None };
    let start = bytes(node).start;
    let between = &node.text()[bytes(left).end - start..bytes(right).start - start];
    Some((bytes(left).start..bytes(right).end, [right.text(), between, left.text()].concat()))
}

fn drop_argument(sites: &[Site<'_>], rng: &mut Rng) -> Option<Edit> {
    let node = pick(sites, rng, |it| matches!(it.node.kind(), Kind::Apply | Kind::Binders))?.node;
    Some((bytes(rng.choice(arguments(node))?), String::new()))
}

/// Whether the site is where a type or an expression can stand.
fn is_operand(site: &Site<'_>) -> bool {
    use Kind::*;
    matches!(site.parent, Apply | Chain | Function | Tuple | List | Rhs | Equation | Annotated)
}

/// Variables are taken from the same declaration, where they are likely to be in scope.
fn change_name(sites: &[Site<'_>], kind: Kind, rng: &mut Rng) -> Option<Edit> {
    let is_name = |site: &Site| site.node.kind() == kind && is_operand(site);
    let old = pick(sites, rng, is_name)?;
    let is_near = |site: &Site| {
        site.declaration.range() == old.declaration.range()
            || kind == Kind::ConId && is_term(site) == is_term(&old)
    };
    let new =
        pick(sites, rng, |it| is_name(it) && is_near(it) && it.node.text() != old.node.text());
    Some((bytes(old.node), new?.node.text().to_owned()))
}

fn is_term(site: &Site<'_>) -> bool {
    site.declaration.kind() == Kind::Binding
}

fn instantiate(sites: &[Site<'_>], rng: &mut Rng) -> Option<Edit> {
    let fits = |site: &Site| site.node.kind() == Kind::VarId && is_operand(site) && !is_term(site);
    let old = pick(sites, rng, fits)?.node;
    let list = format!("[{}]", old.text());
    Some((bytes(old), rng.choice(["Int", "Bool", "Maybe", &list])?.to_owned()))
}

fn change_index(sites: &[Site<'_>], rng: &mut Rng) -> Option<Edit> {
    let old = pick(sites, rng, |site| site.node.kind() == Kind::Integer && is_operand(site))?.node;
    Some((bytes(old), old.text().parse::<u64>().ok()?.checked_add(1)?.to_string()))
}

fn drop_constraint(sites: &[Site<'_>], rng: &mut Rng) -> Option<Edit> {
    let (context, body) = pick(sites, rng, |it| it.node.kind() == Kind::Qualified)?.node.pair()?;
    let mut kept: Vec<&str> = context.parts().map(Node::text).collect();
    if context.kind() != Kind::Tuple || kept.is_empty() {
        return Some((bytes(context).start..bytes(body).start, String::new()));
    }
    kept.remove(rng.usize(..kept.len()));
    Some((bytes(context), format!("({})", kept.join(", "))))
}

fn drop_any(sites: &[Site<'_>], kinds: &[Kind], rng: &mut Rng) -> Option<Edit> {
    Some((bytes(pick(sites, rng, |site| kinds.contains(&site.node.kind()))?.node), String::new()))
}

fn drop_annotation(sites: &[Site<'_>], rng: &mut Rng) -> Option<Edit> {
    let node = pick(sites, rng, |site| site.node.kind() == Kind::Annotated)?.node;
    Some((bytes(node), node.first().text().to_owned()))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::{MUTATIONS, Rng, mutate};

    const PROGRAM: &str = "module M where\n\
        type instance F (Maybe a) 1 = Either a (b :: Type)\n\
        f :: (Eq a, Show b) => a -> b -> Bool\n\
        f x y = g x y\n";

    #[test]
    fn every_mutation_is_made_and_a_seed_repeats() {
        let mutants = |seed| {
            let mut rng = Rng::with_seed(seed);
            (0..300).map(|_| mutate(PROGRAM, &mut rng).unwrap().change).collect::<BTreeSet<_>>()
        };
        for (name, _) in MUTATIONS {
            assert!(mutants(1).iter().any(|change| change.contains(&format!("{name}:"))), "{name}");
        }
        assert_eq!(mutants(1), mutants(1));
    }
}
