//! Applications of types: hidden arguments, saturation and the expansion of synonyms.

use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, TypeArg, TypeId, TypeKind};
use tyfam_types::{Args, MetaSort, Store, Ty, TyCon, Type, Visibility, deep};

use super::forms::{check, infer, unknown};
use super::promotion::too_early;
use crate::codes;
use crate::context::Cx;
use crate::declare::written;
use crate::env::{Saturated, TypeEntity};
use crate::origin::Site;
use crate::shapes;

/// A head with the arguments given so far, hidden ones included.
pub(crate) struct Applied {
    head: Ty,
    pub args: Args,
    pub kind: Ty,
    /// An argument that is written with a `forall` or a context.
    polytype: Option<Ty>,
}

pub(super) fn application(cx: &mut Cx<'_>, id: TypeId) -> Applied {
    let written = &cx.module.types[id];
    match &written.kind {
        TypeKind::Con(def) => apply_entity(cx, *def, &[], written.span),
        TypeKind::App(head, args) => {
            let mut applied = deep(|| application(cx, *head));
            applied.extend(cx, args, written.span);
            applied
        }
        _ => {
            let (head, kind) = infer(cx, id);
            Applied::new(head, kind)
        }
    }
}

/// A declared name applied to arguments.
pub(crate) fn apply_entity(cx: &mut Cx<'_>, def: DefId, args: &[TypeArg], span: Span) -> Applied {
    let (head, kind) = match cx.env.types.get(&def).copied() {
        Some(TypeEntity::Con(c) | TypeEntity::Family(_, c) | TypeEntity::Synonym(c)) => {
            (cx.store.con(c), cx.store[c].kind)
        }
        Some(TypeEntity::Inferring(var)) => (var, cx.store.kind_of(var).unwrap_or(Store::TYPE)),
        None => {
            too_early(cx, def, span);
            unknown(cx)
        }
    };
    let mut applied = Applied::new(head, kind);
    applied.extend(cx, args, span);
    applied
}

impl Applied {
    fn new(head: Ty, kind: Ty) -> Applied {
        Applied { head, args: Args::new(), kind, polytype: None }
    }

    fn extend(&mut self, cx: &mut Cx<'_>, args: &[TypeArg], span: Span) {
        for &arg in args {
            match arg {
                TypeArg::Visible(arg) => self.visible(cx, arg, span),
                TypeArg::Kind(arg) => self.hidden(cx, arg),
            }
        }
    }

    /// Supplies unification variables for leading `forall`s, while `wanted` says so.
    pub(crate) fn instantiate(
        &mut self,
        cx: &mut Cx<'_>,
        mut wanted: impl FnMut(Visibility) -> bool,
    ) {
        self.kind = cx.store.resolve(self.kind);
        while let Type::Forall(visibility, kind, body) = cx.store.get(self.kind)
            && visibility != Visibility::Required
            && wanted(visibility)
        {
            let meta = cx.named_meta(cx.store.binder_name(self.kind), kind, MetaSort::Monotype);
            self.args.push(meta);
            self.kind = cx.store.instantiate(body, &[meta]);
        }
    }

    fn visible(&mut self, cx: &mut Cx<'_>, arg: TypeId, span: Span) {
        self.instantiate(cx, |_| true);
        if let Type::Forall(_, kind, body) = cx.store.view(self.kind) {
            return self.dependent(cx, arg, kind, body);
        }
        let (parameter, result) = cx.store.as_function(self.kind).unwrap_or_else(|| {
            let (parameter, result) = (cx.meta(Store::TYPE), cx.meta(Store::TYPE));
            let function = cx.store.function(parameter, result);
            let so_far = cx.store.apps(self.head, &self.args);
            cx.unify(self.kind, function, span, Site::Type(so_far));
            (parameter, result)
        });
        let ty = check(cx, arg, parameter);
        if shapes::has_polytype(cx.store, ty) {
            written::walk(cx.module, arg, |node| {
                if let TypeKind::Forall(..) | TypeKind::Qualified(..) = node {
                    self.polytype = Some(ty);
                }
            });
        }
        self.args.push(ty);
        self.kind = result;
    }

    fn hidden(&mut self, cx: &mut Cx<'_>, arg: TypeId) {
        self.instantiate(cx, |visibility| visibility == Visibility::Inferred);
        if let Type::Forall(Visibility::Specified, kind, body) = cx.store.view(self.kind) {
            let holes = cx.names.wildcards.len();
            self.dependent(cx, arg, kind, body);
            return cx.names.wildcards.truncate(holes);
        }
        let so_far = cx.store.apps(self.head, &self.args);
        let (ty, kind) = (cx.show(so_far), cx.show(self.kind));
        let message = format!("`{ty}` has kind `{kind}`, which takes no `@` argument");
        cx.error(codes::TYPE_APPLICATION, cx.module.types[arg].span, message);
    }

    fn dependent(&mut self, cx: &mut Cx<'_>, arg: TypeId, kind: Ty, body: Ty) {
        let arg = check(cx, arg, kind);
        self.args.push(arg);
        self.kind = cx.store.instantiate(body, &[arg]);
    }

    /// Supplies the hidden arguments that the arity of a family or a synonym still calls for.
    pub(crate) fn saturate(&mut self, cx: &mut Cx<'_>) -> Option<(TyCon, usize)> {
        let Type::Con(tycon) = cx.store.get(self.head) else { return None };
        let arity = arity(cx, *cx.env.stand_ins.get(&tycon)?);
        let mut missing = self.args.len()..arity;
        self.instantiate(cx, |_| missing.next().is_some());
        Some((tycon, arity))
    }

    /// The type and its kind.
    pub(crate) fn finish(mut self, cx: &mut Cx<'_>, span: Span) -> (Ty, Ty) {
        let Some((tycon, arity)) = self.saturate(cx) else {
            return (cx.store.apps(self.head, &self.args), self.kind);
        };
        let is_liberal = cx.module.language.liberal_type_synonyms;
        if self.args.len() < arity && !is_liberal {
            crate::validity::unsaturated(cx, tycon, self.args.len(), span);
            return (cx.unknown(self.kind), self.kind);
        }
        let is_synonym = matches!(cx.env.stand_ins[&tycon], Saturated::Synonym { .. });
        if is_synonym
            && !is_liberal
            && let Some(arg) = self.polytype
        {
            crate::validity::polytype(cx, arg, span);
        }
        let mut ty = expand(cx, tycon, &self.args);
        if is_liberal && is_synonym {
            ty = expand_all(cx, ty);
        }
        if is_synonym && !cx.module.trusted {
            abbreviate(cx, ty, tycon, &self.args);
        }
        (ty, self.kind)
    }
}

fn arity(cx: &Cx<'_>, entity: Saturated) -> usize {
    match entity {
        Saturated::Family(family) => cx.store[family].arity as usize,
        Saturated::Synonym { arity, .. } => arity,
    }
}

/// A family's call or a synonym's expansion. With too few arguments, its stand-in.
fn expand(cx: &mut Cx<'_>, stand_in: TyCon, args: &[Ty]) -> Ty {
    let entity = cx.env.stand_ins[&stand_in];
    let (head, extra) = match (entity, args.split_at_checked(arity(cx, entity))) {
        (Saturated::Family(family), Some((own, extra))) => (cx.store.call(family, own), extra),
        (Saturated::Synonym { rhs: Some(rhs), .. }, Some((own, extra))) => {
            (cx.store.instantiate(rhs, own), extra)
        }
        _ => (cx.store.con(stand_in), args),
    };
    cx.store.apps(head, extra)
}

/// Expands the stand-ins that substituting a synonym's arguments has saturated.
fn expand_all(cx: &mut Cx<'_>, mut ty: Ty) -> Ty {
    let saturated = |cx: &Cx<'_>, ty| {
        let (tycon, args) = cx.store.as_con_app(ty)?;
        let entity = *cx.env.stand_ins.get(&tycon)?;
        // Arguments with loose variables cannot be moved under another binder.
        let is_ready = match entity {
            Saturated::Family(_) => true,
            Saturated::Synonym { rhs, .. } => rhs
                .is_some_and(|rhs| cx.store.loose(ty) == 0 || !shapes::has_polytype(cx.store, rhs)),
        };
        (is_ready && args.len() == arity(cx, entity)).then_some((tycon, args))
    };
    while let Some(redex) = shapes::find(cx.store, &[ty], None, |ty| saturated(cx, ty).is_some())
        && let Some((tycon, args)) = saturated(cx, redex)
    {
        let expansion = expand(cx, tycon, &args);
        let replace =
            &mut |store: &mut Store, ty, _| (store.resolve(ty) == redex).then_some(expansion);
        let replaced = cx.store.map(ty, replace);
        if std::mem::replace(&mut ty, replaced) == replaced {
            break;
        }
    }
    ty
}

/// Remembers how a type was written, unless its expansion is as short or could be any type.
fn abbreviate(cx: &mut Cx<'_>, ty: Ty, synonym: TyCon, args: &[Ty]) {
    if matches!(cx.store.get(ty), Type::App(..) | Type::Forall(..)) && !args.contains(&ty) {
        let hidden = cx.store.hidden_arguments(cx.store[synonym].kind, args.len());
        let visible = args.iter().zip(hidden).filter(|(_, hidden)| !hidden).map(|(&arg, _)| arg);
        let visible: Args = visible.collect();
        if shapes::find(cx.store, &visible, None, |part| part == ty).is_none() {
            cx.log.abbreviations.entry(ty).or_insert((cx.store[synonym].name, visible));
        }
    }
}

/// Supplies hidden arguments until a type has the kind expected of it.
pub(crate) fn expect_kind(cx: &mut Cx<'_>, ty: Ty, kind: Ty, expected: Ty, span: Span) -> Ty {
    if kind == expected {
        return ty;
    }
    let extra = shapes::invisible_count(cx.store, kind)
        .saturating_sub(shapes::invisible_count(cx.store, expected));
    let mut applied = Applied::new(ty, kind);
    let mut left = 0..extra;
    applied.instantiate(cx, |_| left.next().is_some());
    let ty = cx.store.apps(ty, &applied.args);
    cx.unify(applied.kind, expected, span, Site::Type(ty));
    ty
}
