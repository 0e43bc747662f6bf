//! What each type caches about its parts.

use std::ops::BitOr;

use crate::{Level, Store, Ty, Type};

/// What occurs in a type.
/// The values of unification variables and the kinds of variables don't count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u8);

impl Flags {
    /// A family call.
    pub const CALL: Flags = Flags(1);
    /// A unification variable, solved or not.
    pub const META: Flags = Flags(2);
    /// A rigid variable.
    pub const VAR: Flags = Flags(4);
    /// A `forall` or a context.
    pub const POLY: Flags = Flags(8);

    /// Whether any of `other` is set.
    #[inline]
    pub fn intersects(self, other: Flags) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Flags {
    type Output = Flags;
    #[inline]
    fn bitor(self, other: Flags) -> Flags {
        Flags(self.0 | other.0)
    }
}

/// What a node caches so that traversals can skip it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    flags: Flags,
    /// How many leaves it has as a tree, up to the most that fits.
    leaves: u8,
    loose: u32,
    level: Level,
}

impl Default for Summary {
    fn default() -> Summary {
        Summary { flags: Flags::default(), leaves: 1, loose: 0, level: Level::TOP }
    }
}

impl Summary {
    fn of(flags: Flags) -> Summary {
        Summary { flags, ..Summary::default() }
    }

    fn join(self, other: Summary) -> Summary {
        Summary {
            flags: self.flags | other.flags,
            leaves: self.leaves.saturating_add(other.leaves),
            loose: self.loose.max(other.loose),
            level: self.level.max(other.level),
        }
    }
}

impl Store {
    #[inline(always)]
    pub(crate) fn summarise(&self, node: Type) -> Summary {
        let of = |ty: Ty| self.summaries[ty.index()];
        match node {
            Type::Con(_) | Type::Lit(_) => Summary::default(),
            Type::App(function, argument) => of(function).join(of(argument)),
            Type::Call(_, args) => {
                self[args].iter().fold(Summary::of(Flags::CALL), |all, &arg| all.join(of(arg)))
            }
            Type::Var(var) => Summary { level: self[var].level, ..Summary::of(Flags::VAR) },
            Type::Meta(_) => Summary::of(Flags::META),
            Type::Bound(index) => Summary { loose: index + 1, ..Summary::default() },
            Type::Forall(_, kind, body) => {
                let body = Summary { loose: of(body).loose.saturating_sub(1), ..of(body) };
                Summary::of(Flags::POLY).join(of(kind)).join(body)
            }
            Type::Qualified(pred, body) => Summary::of(Flags::POLY).join(of(pred)).join(of(body)),
        }
    }

    /// What occurs in a type.
    #[inline]
    pub fn flags(&self, ty: Ty) -> Flags {
        self.summaries[ty.index()].flags
    }

    /// Whether walking a type as a tree is quicker than remembering its parts, and needs little
    /// stack.
    #[inline]
    pub(crate) fn is_small(&self, ty: Ty) -> bool {
        self.summaries[ty.index()].leaves <= 48
    }

    /// How many enclosing binders a type needs: 0 when it has no loose [`Type::Bound`].
    #[inline]
    pub fn loose(&self, ty: Ty) -> u32 {
        self.summaries[ty.index()].loose
    }

    /// The deepest level of a rigid variable that a type mentions directly.
    #[inline]
    pub fn rigid_level(&self, ty: Ty) -> Level {
        self.summaries[ty.index()].level
    }
}
