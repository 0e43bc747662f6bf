//! Several values as one.
//!
//! They are the leaves of a balanced tree of tuples, so taking each out is not quadratic.

use tyfam_core::{TermId, Var};
use tyfam_types::Ty;

use super::build;
use super::frames::Frames;
use crate::context::Cx;

const WIDEST: usize = 8;

/// How many of `count` values go into each component of the outermost tuple.
fn share(count: usize) -> usize {
    count.div_ceil(WIDEST).max(1)
}

/// Joins values, each with its type.
pub(super) fn pack(cx: &mut Cx<'_>, values: &[(TermId, Ty)]) -> (TermId, Ty) {
    if let &[only] = values {
        return only;
    }
    let parts = values.chunks(share(values.len())).map(|part| pack(cx, part));
    let (fields, types): (Vec<TermId>, Vec<Ty>) = parts.unzip();
    let con = cx.store.tuple_constructor(fields.len() as u32);
    (build::construct(cx, con, &types, &fields), cx.store.con_apps(cx.store[con].parent, &types))
}

/// The one at `index` of the `count` values that [`pack`] has joined.
pub(super) fn project(
    cx: &mut Cx<'_>,
    (packed, ty): (TermId, Ty),
    index: usize,
    count: usize,
) -> (TermId, Ty) {
    if count == 1 {
        return (packed, ty);
    }
    let (types, size) = (cx.store.spine(ty).1, share(count));
    let con = cx.store.tuple_constructor(types.len() as u32);
    let fields: Vec<Var> = types.iter().map(|&ty| build::fresh(cx, "x", ty)).collect();
    let (mut frames, part) = (Frames::default(), index / size);
    let body = build::var(cx, fields[part]);
    frames.open(cx, packed, (con, &types), fields);
    let inner = (frames.close(cx, body), types[part]);
    project(cx, inner, index % size, size.min(count - part * size))
}
