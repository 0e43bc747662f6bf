//! The ids by which everything in a store is named.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// Its position among its store's ids of this sort, for dense side tables.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A type or a kind.
    Ty,
    /// A sequence of types.
    TyList,
    /// A sequence of coercions.
    CoList,
    /// Evidence for a predicate.
    Ev,
    /// A sequence of evidence.
    EvList,
    /// A generative, injective type constructor.
    TyCon,
    /// A type family.
    Family,
    /// One equation of a type family.
    Axiom,
    /// A class.
    Class,
    /// A class instance.
    Instance,
    /// A data constructor.
    DataCon,
    /// A rigid type variable.
    TyVar,
    /// A unification variable.
    Meta,
    /// A variable that stands for the evidence of a given.
    EvVar,
    /// The place for a wanted equality's coercion.
    CoHole,
    /// The place for a wanted predicate's evidence.
    EvHole,
    /// An interned string.
    Symbol,
    /// An interned natural number.
    Natural,
}

/// A proof that two types are equal.
///
/// Reflexivity is encoded in the id itself, so reflexive steps build nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Co(pub(crate) u32);

impl Co {
    const REFL: u32 = 1 << 31;

    /// `ty ~ ty`.
    #[inline]
    pub fn refl(ty: Ty) -> Co {
        Co(ty.0 | Co::REFL)
    }

    /// The type on both sides, if this is reflexivity.
    #[inline]
    pub(crate) fn as_refl(self) -> Option<Ty> {
        self.is_refl().then_some(Ty(self.0 & !Co::REFL))
    }

    /// Its position among its store's coercions, for dense side tables. Reflexivity has none.
    #[inline]
    pub fn index(self) -> Option<usize> {
        (!self.is_refl()).then_some(self.0 as usize)
    }

    /// Whether this is reflexivity.
    #[inline]
    pub fn is_refl(self) -> bool {
        self.0 & Co::REFL != 0
    }
}

/// How many implications enclose a variable's binding site.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u32);

impl Level {
    /// Outside every implication.
    pub const TOP: Level = Level(0);

    /// The level inside one more implication.
    #[must_use]
    pub fn deeper(self) -> Level {
        Level(self.0 + 1)
    }
}

/// A compilation unit. Axioms and instances apply only where their unit is visible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit(pub u32);
