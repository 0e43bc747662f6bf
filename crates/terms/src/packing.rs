//! Several values as one.
//!
//! They are the leaves of a balanced tree of tuples, so taking each out is not quadratic.

use tyfam_core::{TermId, Var};
use tyfam_types::Ty;

use crate::build;
use crate::frames::Frames;
use crate::state::TermCx;

const WIDEST: usize = 8;

/// How many of `count` values go into each component of the outermost tuple.
fn share(count: usize) -> usize {
    count.div_ceil(WIDEST).max(1)
}

/// Joins values, each with its type.
pub(crate) fn pack(cx: &mut TermCx<'_>, values: &[(TermId, Ty)]) -> (TermId, Ty) {
    if let &[only] = values {
        return only;
    }
    let parts = values.chunks(share(values.len())).map(|part| pack(cx, part));
    let (fields, types): (Vec<TermId>, Vec<Ty>) = parts.unzip();
    let representations: Vec<Ty> = types
        .iter()
        .map(|&ty| cx.representation_of(ty, tyfam_diagnostics::Span::default()))
        .collect();
    let (con, types) =
        match representations.iter().all(|&it| cx.store.zonk(it) == tyfam_types::Store::LIFTED_REP)
        {
            true => (cx.store.tuple_constructor(fields.len() as u32), types),
            false => (
                cx.store.unboxed_tuple_constructor(fields.len() as u32),
                [representations, types].concat(),
            ),
        };
    (build::construct(cx, con, &types, &fields), cx.store.con_apps(cx.store[con].parent, &types))
}

/// The one at `index` of the `count` values that [`pack`] has joined.
pub(crate) fn project(
    cx: &mut TermCx<'_>,
    (packed, ty): (TermId, Ty),
    index: usize,
    count: usize,
) -> (TermId, Ty) {
    if count == 1 {
        return (packed, ty);
    }
    let Some((tuple, universals)) = cx.store.as_con_app(ty) else { return build::unknown(cx) };
    let con = cx.store[tuple].constructors[0];
    let size = share(count);
    let types = &universals[universals.len() - cx.store[con].fields as usize..];
    let fields: Vec<Var> = types.iter().map(|&ty| build::fresh(cx, "x", ty)).collect();
    let mut frames = Frames::default();
    let part = index / size;
    let body = build::var(cx, fields[part]);
    frames.open(cx, packed, (con, &universals), fields);
    let inner = (frames.close(cx, body), types[part]);
    project(cx, inner, index % size, size.min(count - part * size))
}
