//! Binding type variables, and quantifying over the ones that inference leaves open.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_context::problem::{KindProblem, Place};
use tyfam_context::{Cx, representations};
use tyfam_diagnostics::Span;
use tyfam_hir::{TypeBinder, TypeVarId};
use tyfam_import::shapes;
use tyfam_types::{Flags, Meta, MetaSort, Store, Ty, TyVar, Type};

use crate::forms::check_kind;

/// Binders without annotations for these variables.
pub fn plain(vars: &[TypeVarId]) -> Vec<TypeBinder> {
    vars.iter().copied().map(TypeBinder::plain).collect()
}

/// A binder's annotation, or a kind to be inferred.
pub fn kind_of(cx: &mut Cx<'_>, binder: &TypeBinder) -> Ty {
    match binder.kind {
        Some(written) => {
            let kind = check_kind(cx, written);
            let span = cx.module.types[written].span;
            crate::extensions::rank_zero(cx, kind, span);
            kind
        }
        None => cx.meta(Store::TYPE),
    }
}

/// Binds a variable to a new rigid one.
pub fn bind_rigid(cx: &mut Cx<'_>, id: TypeVarId, kind: Ty) -> TyVar {
    let name = cx.store.symbol(&cx.module.type_vars[id].name);
    let var = cx.store.fresh_var(name, kind, cx.level);
    cx.names.types.insert(id, cx.store.var(var));
    var
}

/// Binds a variable to a new unification variable.
pub fn bind_flexible(cx: &mut Cx<'_>, id: TypeVarId, kind: Ty, sort: MetaSort) -> Ty {
    let name = cx.store.symbol(&cx.module.type_vars[id].name);
    let meta = cx.named_meta(Some(name), kind, sort);
    cx.names.types.insert(id, meta);
    meta
}

/// Binds variables to new rigid ones.
pub fn rigid(cx: &mut Cx<'_>, binders: &[TypeBinder]) -> Vec<TyVar> {
    let bind = |binder: &TypeBinder| {
        let kind = kind_of(cx, binder);
        bind_rigid(cx, binder.var, kind)
    };
    binders.iter().map(bind).collect()
}

/// Binds variables to new unification variables.
pub fn flexible(cx: &mut Cx<'_>, binders: &[TypeBinder], sort: MetaSort) -> Vec<Ty> {
    let bind = |binder: &TypeBinder| {
        let kind = kind_of(cx, binder);
        bind_flexible(cx, binder.var, kind, sort)
    };
    binders.iter().map(bind).collect()
}

/// Binds named wildcards, and adds them to those of the signature being checked.
pub fn wildcards(cx: &mut Cx<'_>, named: &[TypeVarId]) {
    for &id in named {
        let kind = cx.meta(Store::TYPE);
        let meta = cx.meta(kind);
        cx.names.types.insert(id, meta);
        cx.names.wildcards.push((meta, cx.module.type_vars[id].span));
    }
}

/// Reorders variables, no more than needed, so that each follows those of its kind.
pub fn sorted(cx: &mut Cx<'_>, vars: &[TyVar]) -> Vec<TyVar> {
    if vars.iter().all(|&var| is_closed(cx.store, cx.store[var].kind)) {
        return vars.to_vec();
    }
    let roots = cx.vars(vars);
    let mut all = shapes::rigid_vars(cx.store, &roots);
    let own: FxHashSet<TyVar> = vars.iter().copied().collect();
    all.retain(|var| own.contains(var));
    all
}

fn is_closed(store: &Store, kind: Ty) -> bool {
    !store.flags(store.resolve(kind)).intersects(Flags::VAR | Flags::META)
}

/// Reports a variable whose kind mentions one that is bound after it.
pub fn check_order(cx: &mut Cx<'_>, vars: &[TyVar], span: Span) {
    let mut positions = None;
    for (i, &var) in vars.iter().enumerate() {
        let kind = cx.store[var].kind;
        if is_closed(cx.store, kind) {
            continue;
        }
        let positions: &FxHashMap<TyVar, usize> =
            positions.get_or_insert_with(|| vars.iter().copied().zip(0..).collect());
        let used = shapes::rigid_vars(cx.store, &[kind]);
        if let Some(&later) =
            used.iter().find(|later| positions.get(later).is_some_and(|&at| at >= i))
        {
            return cx.report(span, KindProblem::BinderOrder(var, later));
        }
    }
}

/// Reports an undetermined type of this kind, if the kind mentions any of `vars`: the type would
/// be quantified outside their scope.
pub fn check_independent(cx: &mut Cx<'_>, kind: Ty, vars: &[TyVar], span: Span) {
    if is_closed(cx.store, kind) {
        return;
    }
    if let Some(var) = shapes::rigid_vars(cx.store, &[kind]).into_iter().find(|v| vars.contains(v))
    {
        cx.report(span, KindProblem::Escaping(var, kind));
    }
}

/// Turns a unification variable into a rigid one, one level deeper than the current.
pub fn skolemise(cx: &mut Cx<'_>, meta: Meta, fallback: &str) -> TyVar {
    let name = cx.store[meta].name.unwrap_or_else(|| cx.store.symbol(fallback));
    let kind = cx.store.zonk(cx.store[meta].kind);
    let var = cx.store.fresh_var(name, kind, cx.level.deeper());
    let ty = cx.store.var(var);
    cx.store.bind(meta, ty);
    var
}

/// Without `PolyKinds`, a kind that nothing determines is `Type`. Says whether it was made so.
pub fn default_kind(cx: &mut Cx<'_>, meta: Meta) -> bool {
    if !cx.module.language.poly_kinds && representations::default(cx.store, meta) {
        return true;
    }
    let applies = !cx.module.language.poly_kinds
        && cx.store[meta].sort == MetaSort::Monotype
        && cx.store.resolve(cx.store[meta].kind) == Store::TYPE;
    if applies {
        cx.store.bind(meta, Store::TYPE);
    }
    applies
}

/// Defaults what is open in the kinds of the unification variables of some terms' types, and belongs
/// to a level just left.
pub fn default_kinds(cx: &mut Cx<'_>, roots: &[Ty]) {
    if !cx.module.language.poly_kinds {
        let kinds: Vec<Ty> =
            shapes::metas(cx.store, roots).iter().map(|&meta| cx.store[meta].kind).collect();
        for meta in shapes::metas(cx.store, &kinds) {
            if cx.store[meta].level > cx.level {
                default_kind(cx, meta);
            }
        }
    }
}

/// Quantifies over the unification variables of `roots` that belong to a level just left.
pub fn generalise(cx: &mut Cx<'_>, roots: &[Ty]) -> Vec<TyVar> {
    default_representations(cx, roots);
    generalise_all(cx, roots)
}

/// Defaults the representations and multiplicities of `roots` that belong to a level just left.
pub fn default_representations(cx: &mut Cx<'_>, roots: &[Ty]) {
    if cx.env.has_unlifted || cx.env.has_linear {
        for meta in shapes::metas(cx.store, roots) {
            if cx.store[meta].level > cx.level {
                representations::default(cx.store, meta);
            }
        }
    }
}

/// Like [`generalise`], but over representations too, as a family's equation is.
pub fn generalise_all(cx: &mut Cx<'_>, roots: &[Ty]) -> Vec<TyVar> {
    let mut vars = Vec::new();
    for meta in shapes::metas(cx.store, roots) {
        if cx.store[meta].level > cx.level && !default_kind(cx, meta) {
            vars.push(skolemise(cx, meta, "k"));
        }
    }
    vars
}

/// Reports a unification variable that is left where nothing can quantify over it.
pub fn forbid_open(cx: &mut Cx<'_>, roots: &[Ty], place: Place, span: Span) {
    for meta in shapes::metas(cx.store, roots) {
        if !representations::default(cx.store, meta) && !default_kind(cx, meta) {
            let open = cx.store.intern(Type::Meta(meta));
            let mentions = |&root: &Ty| shapes::metas(cx.store, &[root]).contains(&meta);
            let root = roots.iter().copied().find(mentions).unwrap_or(open);
            return cx.report(span, KindProblem::Undetermined { open, root, place });
        }
    }
}

/// Replaces rigid variables by unification variables.
pub fn loosen(cx: &mut Cx<'_>, vars: &[TyVar], types: &[Ty]) -> Vec<Ty> {
    let mut metas = Vec::new();
    for (i, &var) in vars.iter().enumerate() {
        let kind = shapes::replace(cx.store, cx.store[var].kind, &vars[..i], &metas);
        metas.push(cx.named_meta(Some(cx.store[var].name), kind, MetaSort::Monotype));
    }
    types.iter().map(|&ty| shapes::replace(cx.store, ty, vars, &metas)).collect()
}
