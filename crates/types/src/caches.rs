//! What a store remembers so as not to do it twice.

use rustc_hash::FxHashMap;

use crate::{Class, DataCon, Table, Ty, TyCon};

/// What traversals remember about large types and about solved variables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memo {
    /// The traversal and the binder depth at which a node was last mapped, and its image.
    pub(crate) mapped: FxHashMap<Ty, (u32, u32, Ty)>,
    pub(crate) traversals: u32,
    /// The value of `bindings` when a node was last zonked, and the result.
    pub(crate) zonked: FxHashMap<Ty, (u32, Ty)>,
    /// The value of `bindings` when each variable's value was last zonked in place.
    pub(crate) zonked_values: Table<u32>,
    pub(crate) bindings: u32,
}

/// The primitives that have been declared on demand, by arity.
#[derive(Clone, Debug, Default)]
pub(crate) struct OnDemand {
    pub(crate) tuples: FxHashMap<u32, DataCon>,
    pub(crate) predicates: FxHashMap<u32, TyCon>,
    pub(crate) unboxed_tuples: FxHashMap<u32, DataCon>,
    pub(crate) unboxed_sums: FxHashMap<u32, TyCon>,
    pub(crate) implicit_parameters: Option<Class>,
    pub(crate) call_stack: Option<TyCon>,
    pub(crate) unsatisfiable: Option<Class>,
}
