//! The arguments of a call that is being reduced.

use smallvec::SmallVec;
use tyfam_types::{Args, Co, Family, Store, Ty};

use crate::Reduction;

/// Arguments as far as they have been reduced, each with the proof.
pub(crate) struct Arguments {
    pub(crate) types: Args,
    /// Empty until one has changed.
    proofs: SmallVec<[Co; 6]>,
}

impl Arguments {
    #[inline]
    pub(crate) fn new(types: &[Ty]) -> Arguments {
        Arguments { types: Args::from_slice(types), proofs: SmallVec::new() }
    }

    #[inline]
    pub(crate) fn advance(&mut self, store: &mut Store, position: usize, next: Reduction) {
        if next.ty != self.types[position] {
            let proof = &mut self.proofs()[position];
            *proof = store.trans(*proof, next.co);
            self.types[position] = next.ty;
        }
    }

    pub(crate) fn proofs(&mut self) -> &mut [Co] {
        if self.proofs.is_empty() {
            self.types.iter().for_each(|&ty| self.proofs.push(Co::refl(ty)));
        }
        &mut self.proofs
    }

    /// From the call as it was, `old`, to the call as it is.
    pub(crate) fn call(&self, store: &mut Store, family: Family, old: Ty) -> Reduction {
        if self.proofs.is_empty() {
            return Reduction::none(old);
        }
        Reduction { ty: store.call(family, &self.types), co: store.call_co(family, &self.proofs) }
    }
}
