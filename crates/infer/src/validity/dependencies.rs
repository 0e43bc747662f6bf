//! What predicates imply: superclasses, and which variables determine which.

use rustc_hash::FxHashSet;
use tyfam_types::{Store, Ty};

use crate::shapes;

/// Bounds the expansion of classes that are their own superclasses.
const MOST_SUPERCLASSES: usize = 200;

/// Some predicates, followed by all their superclasses.
pub(crate) fn with_superclasses(store: &mut Store, preds: &[Ty]) -> Vec<Ty> {
    let mut all = preds.to_vec();
    let mut next = 0;
    // A scan is quicker than a table for the usual few.
    let mut many: Option<FxHashSet<Ty>> = (all.len() > 32).then(|| all.iter().copied().collect());
    while let Some(&pred) = all.get(next).filter(|_| all.len() < preds.len() + MOST_SUPERCLASSES) {
        next += 1;
        let Some((class, args)) = store.as_class(pred) else { continue };
        if args.len() == store[class].arity as usize {
            for superclass in store[class].superclasses.clone() {
                let superclass = store.instantiate(superclass, &args);
                if many
                    .as_mut()
                    .map_or_else(|| !all.contains(&superclass), |it| it.insert(superclass))
                {
                    all.push(superclass);
                }
            }
        }
    }
    all
}

/// Adds to `fixed` the variables that it determines through equalities and functional dependencies.
pub(crate) fn close_over_dependencies(store: &mut Store, preds: &[Ty], fixed: &mut FxHashSet<Ty>) {
    let mut rules: Vec<(Vec<Ty>, Vec<Ty>)> = Vec::new();
    for pred in with_superclasses(store, preds) {
        let Some((class, args)) = store.as_class(pred) else { continue };
        if let ([.., a, b], Store::EQUAL | Store::HETEROGENEOUS) = (&args[..], store.spine(pred).0)
        {
            rules.extend([(vec![*a], vec![*b]), (vec![*b], vec![*a])]);
        }
        let pick = |at: &[u32]| at.iter().filter_map(|&i| args.get(i as usize).copied()).collect();
        rules.extend(
            store[class].fundeps.iter().map(|fundep| (pick(&fundep.from), pick(&fundep.to))),
        );
    }
    loop {
        let count = rules.len();
        rules.retain(|(from, to)| {
            let fires = store.free_variables(from).iter().all(|var| fixed.contains(var));
            if fires {
                fixed.extend(shapes::determined(store, to, true));
            }
            !fires
        });
        if rules.len() == count {
            return;
        }
    }
}
