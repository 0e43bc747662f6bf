//! Calls of constraint families, each of which is unfolded once however often it is wanted.
//!
//! `Shaped xs (Tail ys)` may be wanted again at every element of a list. Its evidence is shared,
//! but never with one of its own parts: only an instance may tie a knot.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tyfam_rewrite::{Reduction, Rewriter};
use tyfam_types::{Args, Co, Flags, Store, Ty, Type};

/// A call that lies fewer unfoldings deep than this is not worth looking up.
pub(crate) const UNSHARED_DEPTH: u32 = 8;

/// The steps that may go into reducing a call's arguments, to find that it has been seen.
const ARGUMENT_STEPS: u64 = 64;

/// After failing so often, arguments are left as they are.
const MOST_FAILURES: u32 = 4;

/// The calls on the way to the present wanted. The worklist goes depth first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unfoldings {
    path: Vec<Ty>,
    /// Where each call last stood in the path.
    positions: FxHashMap<Ty, u32>,
    failures: u32,
}

impl Unfoldings {
    /// A call with its arguments in normal form, if that is cheap. They may not even have one.
    pub(crate) fn canonical(
        &mut self,
        store: &mut Store,
        rewriter: &mut Rewriter,
        call: Ty,
    ) -> Reduction {
        let Type::Call(family, args) = store.get(call) else { return Reduction::none(call) };
        let args = Args::from_slice(&store[args]);
        if self.failures == MOST_FAILURES
            || !args.iter().any(|&it| store.flags(it).intersects(Flags::CALL))
        {
            return Reduction::none(call);
        }
        let normalise = |rewriter: &mut Rewriter| -> (Args, SmallVec<[Co; 6]>) {
            args.iter().map(|&arg| rewriter.normalise(store, arg)).map(|it| (it.ty, it.co)).unzip()
        };
        match rewriter.speculate(ARGUMENT_STEPS, normalise) {
            Some((args, proofs)) => {
                Reduction { ty: store.call(family, &args), co: store.call_co(family, &proofs) }
            }
            None => {
                self.failures += 1;
                Reduction::none(call)
            }
        }
    }

    /// Whether a wanted that lies `depth` unfoldings deep is a part of `call`.
    pub(crate) fn is_within(&self, call: Ty, depth: u32) -> bool {
        self.positions.get(&call).is_some_and(|&at| at < depth && self.path[at as usize] == call)
    }

    /// Notes that `call` is being unfolded for a wanted that lies `depth` unfoldings deep.
    pub(crate) fn enter(&mut self, call: Ty, depth: u32) {
        self.path.resize(self.path.len().max(depth as usize + 1), call);
        self.path[depth as usize] = call;
        self.positions.insert(call, depth);
    }
}
