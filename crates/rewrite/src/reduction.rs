//! The outcome of rewriting a type.

use tyfam_types::{Co, Store, Ty};

/// What a type became, and the proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The new type.
    pub ty: Ty,
    /// `old ~ new`. It can be reflexivity between a skolem and what it names, so compare the types
    /// to learn whether anything changed.
    pub co: Co,
}

impl Reduction {
    /// No change.
    #[inline]
    pub fn none(ty: Ty) -> Reduction {
        Reduction { ty, co: Co::refl(ty) }
    }

    /// This, then `next`.
    #[inline]
    #[must_use]
    pub fn then(self, store: &mut Store, next: Reduction) -> Reduction {
        Reduction { ty: next.ty, co: store.trans(self.co, next.co) }
    }
}
