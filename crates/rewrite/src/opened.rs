//! An axiom in terms of rigid variables.

use tyfam_types::{Args, Axiom, Level, Store, Ty};

/// An axiom with a new rigid variable for each schema variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The variables.
    pub vars: Vec<Ty>,
    /// The arguments that it matches.
    pub patterns: Args,
    /// What a matching call equals.
    pub rhs: Ty,
}

impl Opened {
    /// Opens an axiom.
    pub fn new(store: &mut Store, axiom: Axiom) -> Opened {
        let vars = store.open_binders(&store[axiom].binders.clone(), Level::TOP);
        let patterns = store.instantiate_all(store[axiom].patterns, &vars);
        Opened { rhs: store.instantiate(store[axiom].rhs, &vars), vars, patterns }
    }
}
