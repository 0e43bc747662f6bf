//! Printing coercions by themselves, for people.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use tyfam_types::{Axiom, Co, Coercion, EvVar, Store, Type};

use super::collect::Node;
use super::names::Named;
use super::print_nodes::{Context, NodePrinter};

/// Coercions as text, in a certificate's notation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proofs {
    /// Each coercion, followed by a line for each large part that it is the first to share.
    pub coercions: Vec<String>,
    /// The axioms that they use, each with its name.
    pub axioms: Vec<(String, Axiom)>,
}

/// Prints finished coercions. Variables keep their names, and `givens` are `g1`, `g2` and so on.
pub fn print_proofs(store: &Store, givens: &[EvVar], coercions: &[Co]) -> Proofs {
    let mut uses = FxHashMap::<Node, u32>::default();
    let mut pending: Vec<Node> = coercions.iter().map(|&co| Node::Co(co)).collect();
    let mut vars = Vec::new();
    let mut axioms = BTreeSet::new();
    while let Some(node) = pending.pop() {
        let count = *uses.entry(node).and_modify(|uses| *uses += 1).or_insert(1);
        if count > 1 && !matches!(node, Node::Co(co) if co.is_refl()) {
            continue;
        }
        pending.extend(node.children(store));
        if let Node::Ty(ty) = node
            && let Type::Var(var) = store.get(ty)
        {
            vars.push(var);
        } else if let Node::Co(co) = node
            && let Coercion::Axiom(axiom, _) = store.coercion(co)
        {
            axioms.insert(axiom);
        }
    }
    let mut printer = NodePrinter::new(store, uses);
    for var in vars {
        printer.names.dictate(Named::TyVar(var), store[store[var].name].to_owned());
    }
    for (number, &given) in (1..).zip(givens) {
        printer.names.dictate(Named::EvVar(given), format!("g{number}"));
    }
    let mut name = |axiom: Axiom| {
        // The family is named first, so that it keeps its own name and its axioms are numbered.
        printer.names.spell(store, Named::Family(store[axiom].family), "");
        (printer.names.spell(store, Named::Axiom(axiom), "").to_owned(), axiom)
    };
    let axioms = axioms.into_iter().map(&mut name).collect();
    let mut print = |&co: &Co| {
        printer.co(co, Context::Top);
        let text = format!("{}\n{}", std::mem::take(&mut printer.out), printer.file);
        printer.file.clear();
        text.trim_end().to_owned()
    };
    Proofs { coercions: coercions.iter().map(&mut print).collect(), axioms }
}
