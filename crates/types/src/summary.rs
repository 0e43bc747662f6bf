//! What each type caches about its parts.

use std::ops::BitOr;

use crate::Level;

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
    pub(crate) flags: Flags,
    /// How many leaves it has as a tree, up to the most that fits.
    pub(crate) leaves: u8,
    pub(crate) loose: u32,
    pub(crate) level: Level,
}

impl Default for Summary {
    fn default() -> Summary {
        Summary { flags: Flags::default(), leaves: 1, loose: 0, level: Level::TOP }
    }
}

impl Summary {
    pub(crate) fn of(flags: Flags) -> Summary {
        Summary { flags, ..Summary::default() }
    }

    pub(crate) fn join(self, other: Summary) -> Summary {
        Summary {
            flags: self.flags | other.flags,
            leaves: self.leaves.saturating_add(other.leaves),
            loose: self.loose.max(other.loose),
            level: self.level.max(other.level),
        }
    }
}
