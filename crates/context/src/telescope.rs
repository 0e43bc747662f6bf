//! Sequences of binders.

use la_arena::ArenaMap;
use tyfam_hir::TypeVarId;
use tyfam_import::shapes;
use tyfam_types::{Store, Ty, TyVar, Visibility};

/// The variables that a type is generalised over, in order.
#[derive(Clone, Default)]
pub struct Telescope {
    /// The variables.
    pub vars: Vec<TyVar>,
    /// How each is bound.
    pub visibilities: Vec<Visibility>,
    /// The source variables among them, and the position of each.
    pub scoped: Vec<(TypeVarId, usize)>,
}

impl Telescope {
    /// `forall vars. body`.
    pub fn close(&self, store: &mut Store, body: Ty) -> Ty {
        let body = store.zonk(body);
        store.forall(&self.vars, |i| self.visibilities[i], body)
    }

    /// Adds variables at the end.
    pub fn extend(&mut self, vars: &[TyVar], visibility: Visibility) {
        self.vars.extend(vars);
        self.visibilities.resize(self.vars.len(), visibility);
    }

    /// Notes the positions of those source variables that stand for one of these.
    pub fn name(
        &mut self,
        store: &Store,
        types: &ArenaMap<TypeVarId, Ty>,
        ids: impl IntoIterator<Item = TypeVarId>,
    ) {
        // They mostly come in order, so each search starts where the last ended.
        let count = self.vars.len();
        let mut start = 0;
        for id in ids {
            let var = types.get(id).and_then(|&ty| shapes::as_var(store, ty));
            if let Some(position) =
                (start..count).chain(0..start).find(|&i| Some(self.vars[i]) == var)
            {
                self.scoped.push((id, position));
                start = position;
            }
        }
    }
}
