//! What the check of a module has noted about its types.

use rustc_hash::FxHashMap;
use tyfam_context::{Cx, Observation, imported};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Name};
use tyfam_import::shapes;
use tyfam_infer::Recorded;
use tyfam_types::{DataCon, Ty, TyCon, Type};

/// The type of each local variable, by its binder and its name.
pub(crate) struct LocalTypes(FxHashMap<(Span, Name), Ty>);

impl LocalTypes {
    pub(crate) fn of(cx: &Cx<'_>, recorded: &Recorded<'_>) -> LocalTypes {
        let keyed = recorded.locals.iter().map(|&(local, ty)| {
            let local = &cx.module.locals[local];
            ((local.span, local.name.clone()), ty)
        });
        LocalTypes(keyed.collect())
    }

    pub(crate) fn get(&self, binder: Span, name: &Name) -> Option<Ty> {
        self.0.get(&(binder, name.clone())).copied()
    }
}

/// The outermost term that is exactly at `span`. Of several holes with no width, it is the first.
pub(crate) fn term_at<'a>(recorded: &Recorded<'a>, span: Span) -> Option<&'a Observation> {
    let mut all =
        recorded.observations.iter().filter(|found| found.span == span && !found.is_written);
    if span.start == span.end { all.next() } else { all.next_back() }
}

/// The innermost term or written type around `offset`.
pub(crate) fn around<'a>(recorded: &Recorded<'a>, offset: u32) -> Option<&'a Observation> {
    let all = recorded.observations.iter().rev();
    let around = all.filter(|found| (found.span.start..=found.span.end).contains(&offset));
    around.min_by_key(|found| (found.span.end == offset, found.span.end - found.span.start))
}

/// The entity that a type constructor is.
pub(crate) fn entity(cx: &Cx<'_>, tycon: TyCon) -> Option<DefId> {
    let is_it = |&def: &DefId| cx.env.tycon(def) == Some(tycon);
    cx.imported_as(tycon).or_else(|| cx.module.defined.iter().copied().find(is_it))
}

/// The data type that a value is of, once families are reduced.
pub(crate) fn head(cx: &mut Cx<'_>, ty: Ty) -> Option<TyCon> {
    let ty = cx.store.zonk(ty);
    let (_, _, ty) = shapes::open_sigma(cx.store, ty, cx.level);
    let ty = cx.solver.normalise(cx.store, ty).map_or(ty, |normal| normal.ty);
    let (tycon, _) = cx.store.as_con_app(ty)?;
    Some(tycon)
}

/// The constructors of a data type, each with its entity unless it is built-in syntax.
pub(crate) fn constructors(cx: &mut Cx<'_>, tycon: TyCon) -> Vec<(DataCon, Option<DefId>)> {
    let all = imported::constructors_of(cx, tycon);
    all.into_iter()
        .map(|con| (con, cx.env.constructor_info.get(&con).map(|info| info.def)))
        .collect()
}

/// The fields of a data type, each once.
pub(crate) fn fields(cx: &mut Cx<'_>, tycon: TyCon) -> Vec<DefId> {
    let mut all = Vec::new();
    for constructor in constructors(cx, tycon).into_iter().filter_map(|(_, def)| def) {
        let new = Vec::from_iter(
            cx.defs.fields(constructor).iter().filter(|field| !all.contains(*field)),
        );
        all.extend(new);
    }
    all
}

/// The type constructors in a type, in the order in which it is written.
pub(crate) fn mentioned(cx: &mut Cx<'_>, ty: Ty) -> Vec<DefId> {
    const MOST_PARTS: usize = 200;
    let mut found = Vec::new();
    let mut pending = vec![cx.store.zonk(ty)];
    for _ in 0..MOST_PARTS {
        let Some(ty) = pending.pop() else { break };
        let (context, ty) = shapes::split_context(cx.store, ty);
        let parts = match (cx.store.get(ty), cx.store.as_function(ty), cx.store.as_con_app(ty)) {
            (Type::Forall(_, _, body), ..) => vec![body],
            (_, Some((argument, result)), _) => vec![argument, result],
            (_, _, Some((tycon, arguments))) => {
                found.extend(entity(cx, tycon).filter(|def| !found.contains(def)));
                let written = shapes::visible_count(cx.store, tycon, arguments.len());
                arguments[arguments.len() - written..].to_vec()
            }
            _ => cx.store.children(ty).to_vec(),
        };
        pending.extend(context.into_iter().chain(parts.into_iter().rev()));
    }
    found
}
