//! The type of a pattern synonym.

use tyfam_hir::TypeVarId;
use tyfam_import::shapes;
use tyfam_types::{Store, Ty};

use crate::telescope::Telescope;

/// `forall universals. required => forall existentials. provided => fields -> matched`.
#[derive(Clone)]
pub struct Shape {
    /// The variables that a use instantiates.
    pub universals: Telescope,
    /// What a use needs.
    pub required: Vec<Ty>,
    /// The variables that a match binds.
    pub existentials: Telescope,
    /// What a match gives.
    pub provided: Vec<Ty>,
    /// The arguments' types.
    pub fields: Vec<Ty>,
    /// The scrutinee's type.
    pub matched: Ty,
}

impl Shape {
    /// `forall universals existentials. context => fields -> result`.
    pub fn close(&self, store: &mut Store, context: &[Ty], result: Ty) -> Ty {
        let body = shapes::functions(store, &self.fields, result);
        let body = store.qualified(context, body);
        let body = self.existentials.close(store, body);
        self.universals.close(store, body)
    }

    /// The type of it as an expression.
    pub fn builder_type(&self, store: &mut Store) -> Ty {
        self.close(store, &[&self.required[..], &self.provided].concat(), self.matched)
    }

    /// `forall universals. required => matched -> result`.
    pub fn consumer_type(&self, store: &mut Store, result: Ty) -> Ty {
        let body = shapes::function(store, self.matched, result);
        let body = store.qualified(&self.required, body);
        self.universals.close(store, body)
    }

    /// The source variables that scope over its builder.
    pub fn scoped(&self) -> Vec<(TypeVarId, usize)> {
        let shifted =
            self.existentials.scoped.iter().map(|&(id, i)| (id, i + self.universals.vars.len()));
        self.universals.scoped.iter().copied().chain(shifted).collect()
    }
}
