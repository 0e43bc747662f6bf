//! Declarations that enter the store only when a constraint could use them.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use tyfam_types::{Axiom, Class, DataCon, Family, Instance, Store, Ty, TyCon};

use crate::Rewriter;

/// Which instances are asked for, given some leading arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Demand {
    /// Those that might match the arguments as they stand.
    Matching,
    /// Those that might match once variables and calls are known.
    Unifying,
}

/// Holds imported declarations back until they are needed. Each is given out at most once, and is
/// trusted.
pub trait Supply: Debug + Send + Sync + RefUnwindSafe + UnwindSafe {
    /// More equations of an open family, or `None` if it will never have any.
    fn axioms(
        &self,
        store: &mut Store,
        family: Family,
        args: &[Ty],
        demand: Demand,
    ) -> Option<Vec<Axiom>>;

    /// More instances of a class. An argument that is `None` may be anything.
    fn instances(
        &self,
        store: &mut Store,
        class: Class,
        args: &[Option<Ty>],
        demand: Demand,
    ) -> Vec<Instance>;

    /// The constructors in scope that can unwrap `ty`, which starts with `tycon`. Unlike the others,
    /// these may be given out again.
    fn newtypes(&self, store: &mut Store, tycon: TyCon, ty: Ty) -> Vec<DataCon>;
}

impl Rewriter {
    /// Says where imported declarations come from.
    #[doc(hidden)]
    pub fn set_supply(&mut self, supply: Arc<dyn Supply>) {
        self.supply = Some(supply);
    }

    /// Where imported declarations come from.
    #[doc(hidden)]
    pub fn supply(&self) -> Option<&dyn Supply> {
        self.supply.as_deref()
    }

    /// Whether the supply may yet have equations for a family.
    #[inline]
    pub(crate) fn is_supplied(&self, family: Family) -> bool {
        self.supply.is_some() && !self.unsupplied.get(family.index())
    }

    /// Adds the supply's equations for a call, and says whether there were any.
    #[doc(hidden)]
    pub fn fetch_axioms(
        &mut self,
        store: &mut Store,
        family: Family,
        args: &[Ty],
        demand: Demand,
    ) -> bool {
        if !self.is_supplied(family) {
            return false;
        }
        let Some(axioms) = self.supply().and_then(|it| it.axioms(store, family, args, demand))
        else {
            *self.unsupplied.slot(family.index()) = true;
            return false;
        };
        // No remembered reduction is undone: a call is stuck only after its equations are fetched.
        axioms.iter().for_each(|&axiom| self.axioms.insert(store, axiom));
        !axioms.is_empty()
    }
}
