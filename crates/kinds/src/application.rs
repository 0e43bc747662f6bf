//! Applications of types: hidden arguments, saturation and the expansion of synonyms.

use tyfam_context::Cx;
use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::KindProblem;
use tyfam_diagnostics::Span;
use tyfam_hir::{Constructor, DefId, TypeArg, TypeId, TypeKind};
use tyfam_import::{Saturated, TypeEntity, shapes};
use tyfam_types::{Args, MetaSort, Store, Ty, TyCon, Type, Visibility, deep};

use crate::forms::{check, infer, unknown};
use crate::promotion::{promoted, too_early};

/// A head with the arguments given so far, hidden ones included.
pub struct Applied {
    head: Ty,
    /// Its arguments so far, hidden ones included.
    pub args: Args,
    /// The kind of the application.
    pub kind: Ty,
    /// An argument that is written with a `forall` or a context.
    polytype: Option<Ty>,
    span: Span,
}

/// A type that may yet be given more arguments.
pub fn application(cx: &mut Cx<'_>, id: TypeId) -> Applied {
    let written = &cx.module.types[id];
    match &written.kind {
        TypeKind::Con(def) => {
            let applied = apply_entity(cx, *def, &[], written.span);
            cx.log.observe_written(written.span, applied.head);
            applied
        }
        TypeKind::App(head, args) => {
            let mut applied = deep(|| application(cx, *head));
            applied.extend(cx, args, written.span);
            applied
        }
        _ => {
            let (head, kind) = infer(cx, id);
            Applied::new(head, kind, written.span)
        }
    }
}

/// The type after a `forall` or a context. If it is a synonym for a polymorphic type, GHC expands it
/// before it looks at the arguments, which may then be unsaturated synonyms, as in `Simple Lens s a`.
pub(crate) fn check_body(cx: &mut Cx<'_>, id: TypeId, expected: Ty) -> Ty {
    let types = &cx.module.types;
    let span = cx.module.types[id].span;
    let synonym = |cx: &Cx<'_>, id: TypeId| match types[id].kind {
        TypeKind::Con(def) => match cx.env.types.get(&def)? {
            &TypeEntity::Synonym(stand_in) => Some((def, cx.env.stand_ins.get(stand_in)?)),
            _ => None,
        },
        _ => None,
    };
    let is_polymorphic = |cx: &Cx<'_>, id| match synonym(cx, id) {
        Some((_, Saturated::Synonym { arity: 1.., rhs: Some(rhs) })) => {
            shapes::is_polymorphic(cx.store, rhs)
        }
        _ => false,
    };
    let TypeKind::App(head, args) = &types[id].kind else { return check(cx, id, expected) };
    let Some((def, _)) = synonym(cx, *head) else {
        return check(cx, id, expected);
    };
    let &[TypeArg::Visible(first), ref rest @ ..] = &args[..] else {
        return check(cx, id, expected);
    };
    if !is_polymorphic(cx, first) {
        return check(cx, id, expected);
    }
    let mut applied = apply_entity(cx, def, &[], span);
    let inner = application(cx, first);
    applied.instantiate(cx, |_| true);
    let Some((parameter, result)) = cx.store.as_function(applied.kind) else {
        return check(cx, id, expected);
    };
    applied.args.push(expect_kind(cx, inner.head, inner.kind, parameter, span));
    applied.kind = result;
    applied.extend(cx, rest, span);
    let (ty, kind) = applied.finish(cx, span);
    let ty = cx.env.stand_ins.expand_all(cx.store, ty);
    let is_left =
        |part| matches!(cx.store.get(part), Type::Con(it) if cx.env.stand_ins.get(it).is_some());
    if !shapes::is_polymorphic(cx.store, ty)
        || shapes::find(cx.store, &[ty], None, is_left).is_some()
    {
        return check(cx, id, expected);
    }
    expect_kind(cx, ty, kind, expected, span)
}

/// A declared name applied to arguments.
pub fn apply_entity(cx: &mut Cx<'_>, def: DefId, args: &[TypeArg], span: Span) -> Applied {
    let (head, kind) = match cx.env.types.get(&def).copied() {
        Some(TypeEntity::Con(c) | TypeEntity::Family(_, c) | TypeEntity::Synonym(c)) => {
            (cx.store.con(c), cx.env.written_kinds.get(&c).copied().unwrap_or(cx.store[c].kind))
        }
        Some(TypeEntity::Inferring(var)) => (var, cx.store.kind_of(var).unwrap_or(Store::TYPE)),
        None => {
            too_early(cx, def, span);
            unknown(cx)
        }
    };

    let mut applied = Applied::new(head, kind, span);
    applied.extend(cx, args, span);
    applied
}

/// A data constructor as a type.
pub fn apply_constructor(cx: &mut Cx<'_>, constructor: Constructor, span: Span) -> Applied {
    let (head, kind) = match promoted(cx, constructor, span) {
        Some(tycon) => (cx.store.con(tycon), cx.store[tycon].kind),
        None => unknown(cx),
    };
    Applied::new(head, kind, span)
}

impl Applied {
    /// A head of this kind, with no argument yet.
    pub fn new(head: Ty, kind: Ty, span: Span) -> Applied {
        Applied { head, args: Args::new(), kind, polytype: None, span }
    }

    /// Adds written arguments.
    pub fn extend(&mut self, cx: &mut Cx<'_>, args: &[TypeArg], span: Span) {
        for &arg in args {
            match arg {
                TypeArg::Visible(arg) => self.visible(cx, arg, span),
                TypeArg::Kind(arg) => self.hidden(cx, arg),
            }
        }
    }

    /// Supplies unification variables for leading `forall`s, while `wanted` says so.
    pub fn instantiate(&mut self, cx: &mut Cx<'_>, mut wanted: impl FnMut(Visibility) -> bool) {
        self.kind = cx.store.resolve(self.kind);
        self.require_context(cx);
        // Where the arguments start that the kind is still under a binder for.
        let mut start = self.args.len();
        while let Type::Forall(visibility, kind, body) = cx.store.get(self.kind)
            && visibility != Visibility::Required
            && wanted(visibility)
        {
            let meta = match cx.store.instantiate(kind, &self.args[start..]) {
                Store::RUNTIME_REP if !cx.env.has_unlifted => Store::LIFTED_REP,
                kind => cx.named_meta(cx.store.binder_name(self.kind), kind, MetaSort::Monotype),
            };
            self.args.push(meta);
            self.kind = body;
            if let Type::Qualified(..) = cx.store.get(body) {
                self.kind = cx.store.instantiate(body, &self.args[start..]);
                start = self.args.len();
                self.require_context(cx);
            }
        }
        self.kind = cx.store.instantiate(self.kind, &self.args[start..]);
    }

    /// Wants the equalities that the kind starts with.
    fn require_context(&mut self, cx: &mut Cx<'_>) {
        while let Type::Qualified(pred, rest) = cx.store.get(self.kind) {
            cx.want(pred, self.span, Why::Syntax("the kind of this type"));
            self.kind = rest;
        }
    }

    /// Adds a visible argument, which `argument` checks against the kind that it is given.
    pub fn apply(
        &mut self,
        cx: &mut Cx<'_>,
        span: Span,
        argument: impl FnOnce(&mut Cx<'_>, Ty) -> Ty,
    ) -> Ty {
        self.instantiate(cx, |_| true);
        if let Type::Forall(_, kind, body) = cx.store.view(self.kind) {
            let ty = argument(cx, kind);
            self.args.push(ty);
            self.kind = cx.store.instantiate(body, &[ty]);
            return ty;
        }
        let (parameter, result) = cx.store.as_function(self.kind).unwrap_or_else(|| {
            let parameter = cx.meta(Store::TYPE);
            let result = cx.meta(Store::TYPE);
            let function = cx.store.function(parameter, result);
            let so_far = cx.store.apps(self.head, &self.args);
            cx.unify(self.kind, function, span, Site::Type(so_far));
            (parameter, result)
        });
        let ty = argument(cx, parameter);
        self.args.push(ty);
        self.kind = result;
        ty
    }

    fn visible(&mut self, cx: &mut Cx<'_>, arg: TypeId, span: Span) {
        let ty = self.apply(cx, span, |cx, kind| check(cx, arg, kind));
        if shapes::has_polytype(cx.store, ty) {
            cx.module.walk_type(arg, |node| {
                if let TypeKind::Forall(..) | TypeKind::Qualified(..) = node {
                    self.polytype = Some(ty);
                }
            });
        }
    }

    fn hidden(&mut self, cx: &mut Cx<'_>, arg: TypeId) {
        self.instantiate(cx, |visibility| visibility == Visibility::Inferred);
        if let Type::Forall(Visibility::Specified, kind, body) = cx.store.view(self.kind) {
            let holes = cx.names.wildcards.len();
            self.dependent(cx, arg, kind, body);
            return cx.names.wildcards.truncate(holes);
        }
        let so_far = cx.store.apps(self.head, &self.args);
        cx.report(cx.module.types[arg].span, KindProblem::NoKindArgument(so_far, self.kind));
    }

    fn dependent(&mut self, cx: &mut Cx<'_>, arg: TypeId, kind: Ty, body: Ty) {
        let arg = check(cx, arg, kind);
        self.args.push(arg);
        self.kind = cx.store.instantiate(body, &[arg]);
    }

    /// Supplies the hidden arguments that the arity of a family or a synonym still calls for.
    pub fn saturate(&mut self, cx: &mut Cx<'_>) -> Option<(TyCon, usize)> {
        let Type::Con(tycon) = cx.store.get(self.head) else { return None };
        let arity = cx.env.stand_ins.get(tycon)?.arity(cx.store);
        let mut missing = self.args.len()..arity;
        self.instantiate(cx, |_| missing.next().is_some());
        Some((tycon, arity))
    }

    /// The type and its kind.
    pub fn finish(mut self, cx: &mut Cx<'_>, span: Span) -> (Ty, Ty) {
        let Some((tycon, arity)) = self.saturate(cx) else {
            return (cx.store.apps(self.head, &self.args), self.kind);
        };
        let is_liberal = cx.module.language.liberal_type_synonyms;
        if self.args.len() < arity && !is_liberal {
            cx.report(span, KindProblem::Unsaturated(tycon, self.args.len()));
            return (cx.unknown(self.kind), self.kind);
        }
        let is_synonym = matches!(cx.env.stand_ins.0[&tycon], Saturated::Synonym { .. });
        if is_synonym
            && !is_liberal
            && let Some(arg) = self.polytype
            && (!cx.module.language.impredicative_types || is_bare_polytype(cx.store, arg))
        {
            cx.report(span, KindProblem::Polytype(arg));
        }
        let mut ty = cx.env.stand_ins.expand(cx.store, tycon, &self.args);
        if is_liberal && is_synonym {
            ty = cx.env.stand_ins.expand_all(cx.store, ty);
        }
        if is_synonym {
            abbreviate(cx, ty, tycon, &self.args);
        }
        (ty, self.kind)
    }
}

/// Whether a type has a `forall` or a context under nothing but arrows. `ImpredicativeTypes` allows the
/// others in a synonym's argument.
fn is_bare_polytype(store: &Store, ty: Ty) -> bool {
    let mut found = false;
    store.walk(&[ty], |part| {
        found |= matches!(store.get(part), Type::Forall(..) | Type::Qualified(..));
        !found && store.full_head(part) == store.full_head(Store::ARROW)
    });
    found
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
pub fn expect_kind(cx: &mut Cx<'_>, ty: Ty, kind: Ty, expected: Ty, span: Span) -> Ty {
    if kind == expected {
        return ty;
    }
    let extra = shapes::invisible_count(cx.store, kind)
        .saturating_sub(shapes::invisible_count(cx.store, expected));
    let mut applied = Applied::new(ty, kind, span);
    let mut left = 0..extra;
    applied.instantiate(cx, |_| left.next().is_some());
    let ty = cx.store.apps(ty, &applied.args);
    cx.unify(applied.kind, expected, span, Site::Type(ty));
    ty
}
