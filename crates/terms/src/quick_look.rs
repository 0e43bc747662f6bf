//! Quick Look: before a call's arguments are checked, a glance at them and at the expected result
//! may instantiate the function's variables with polymorphic types.
//!
//! A glance wants nothing and reports nothing. The argument is checked in full afterwards, against
//! a type that then shows its polymorphism.

use tyfam_context::origin::Site;
use tyfam_diagnostics::Span;
use tyfam_hir::{Constructor, ExprId, ExprKind, Variable};
use tyfam_import::shapes;
use tyfam_kinds::signature::{self, Unsolved};
use tyfam_types::{Flags, Meta, MetaSort, Ty, Type, Visibility, deep};

use crate::application::{self, Operand};
use crate::build;
use crate::state::TermCx;

/// The instantiation variables of one call: the unification variables made since it began.
#[derive(Clone, Copy)]
pub(crate) struct QuickLook {
    first: usize,
    span: Span,
}

impl QuickLook {
    pub(crate) fn begin(cx: &TermCx<'_>, span: Span) -> QuickLook {
        QuickLook { first: cx.store.meta_count(), span }
    }

    fn variable(self, cx: &TermCx<'_>, ty: Ty) -> Option<Meta> {
        shapes::as_meta(cx.store, ty).filter(|&meta| {
            meta.index() >= self.first
                && cx.store[meta].sort == MetaSort::Monotype
                && cx.store[meta].level == cx.level
        })
    }

    /// Learns what it safely can from an argument. If the parameter is a bare variable, that is
    /// only when the argument's own result has no variable left to instantiate.
    pub(crate) fn argument(
        self,
        cx: &mut TermCx<'_>,
        argument: ExprId,
        parameter: Ty,
        is_guarded: bool,
    ) {
        if shapes::is_polymorphic(cx.store, cx.store.resolve(parameter)) {
            return;
        }
        let problems = cx.log.problems.len();
        let wanted = std::mem::take(&mut cx.wanted);
        let own = QuickLook::begin(cx, self.span);
        let result = deep(|| own.result_of(cx, argument));
        cx.log.problems.truncate(problems);
        cx.wanted = wanted;
        if let Some((result, is_settled)) = result
            && (is_guarded || is_settled)
        {
            self.unify(cx, parameter, result);
        }
    }

    /// The type of a call whose head has a known type, and whether it mentions none of the variables
    /// that instantiating the head made.
    fn result_of(self, cx: &mut TermCx<'_>, call: ExprId) -> Option<(Ty, bool)> {
        let (head, operands, _) = application::spine(cx, call);
        let mut ty = head_type(cx, head)?;
        let mut has_variables = false;
        let mut instantiate = |cx: &mut TermCx<'_>, mut ty: Ty, takes: fn(Visibility) -> bool| loop {
            let (args, body) = cx.open_flexibly(ty, MetaSort::Monotype, takes);
            has_variables |= shapes::metas(cx.store, &[body])
                .iter()
                .any(|&meta| args.iter().any(|&arg| shapes::as_meta(cx.store, arg) == Some(meta)));
            let rest = shapes::split_context(cx.store, body).1;
            if std::mem::replace(&mut ty, rest) == rest {
                return rest;
            }
        };
        for operand in operands {
            ty = match operand {
                Operand::Type(argument) => {
                    let ty = instantiate(cx, ty, |it| it == Visibility::Inferred);
                    let Type::Forall(_, kind, body) = cx.store.get(ty) else { return None };
                    let argument = signature::in_term(cx, &[], argument, kind);
                    cx.store.instantiate(body, &[argument])
                }
                Operand::Expr(argument) => {
                    let ty = instantiate(cx, ty, |it| it != Visibility::Required);
                    if let Type::Forall(Visibility::Required, kind, body) = cx.store.get(ty) {
                        let argument = crate::type_arguments::expression(cx, argument, kind);
                        cx.store.instantiate(body, &[argument])
                    } else {
                        let (parameter, result) = cx.store.as_function(ty)?;
                        self.argument(cx, argument, parameter, is_guarded(cx, parameter));
                        result
                    }
                }
                _ => return None,
            };
            if let Type::Meta(_) = cx.store.get(ty) {
                ty = cx.store.zonk(ty);
            }
        }
        let ty = instantiate(cx, ty, |it| it != Visibility::Required);
        let is_open = |meta: &Meta| meta.index() >= self.first;
        Some((ty, !has_variables || !shapes::metas(cx.store, &[ty]).iter().any(is_open)))
    }

    /// Solves instantiation variables so that two types agree, and ignores where they cannot.
    pub(crate) fn unify(self, cx: &mut TermCx<'_>, lhs: Ty, rhs: Ty) {
        let mut pairs = vec![(lhs, rhs)];
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some((lhs, rhs)) = pairs.pop() {
            let lhs = cx.store.resolve(lhs);
            let rhs = cx.store.resolve(rhs);
            if lhs == rhs || !seen.insert((lhs, rhs)) {
                continue;
            }
            match (self.variable(cx, lhs), self.variable(cx, rhs)) {
                (Some(meta), _) => self.solve(cx, meta, rhs),
                (_, Some(meta)) => self.solve(cx, meta, lhs),
                _ if matches!([lhs, rhs].map(|it| cx.store.full_head(it)), [Some(a), Some(b)] if a != b) =>
                    {}
                _ => pairs.extend(cx.store.as_apps(lhs, rhs).into_iter().flatten().rev()),
            }
        }
    }

    fn solve(self, cx: &mut TermCx<'_>, meta: Meta, value: Ty) {
        let value = cx.store.zonk(value);
        let flags = cx.store.flags(value);
        // A family call is the solver's business.
        if flags.intersects(Flags::CALL) && !flags.intersects(Flags::POLY)
            || shapes::metas(cx.store, &[value]).contains(&meta)
        {
            return;
        }
        if let Some(kind) = cx.store.kind_of(value) {
            cx.unify(kind, cx.store[meta].kind, self.span, Site::Type(value));
            if cx.store[meta].value.is_none() {
                cx.store.bind(meta, value);
            }
        }
    }
}

/// Whether a parameter's type, as the function's type has it, starts with a constructor.
pub(crate) fn is_guarded(cx: &TermCx<'_>, parameter: Ty) -> bool {
    match cx.store.get(parameter) {
        Type::App(..) | Type::Con(_) => {
            !matches!(cx.store.get(cx.store.head(parameter)), Type::Call(..))
        }
        _ => false,
    }
}

/// The type of a head that has one without being checked.
fn head_type(cx: &mut TermCx<'_>, head: ExprId) -> Option<Ty> {
    let expr = &cx.module.exprs[head];
    match &expr.kind {
        ExprKind::Annotated(_, written) if !written.partial => {
            signature::open_scheme(cx, written, Unsolved::Defer).map(|it| it.ty)
        }
        ExprKind::Con(name) => Some(application::constructor(cx, *name, expr.span).ty),
        _ => declared_type(cx, head),
    }
}

/// The type of a variable or of a declared constructor.
pub(crate) fn declared_type(cx: &TermCx<'_>, head: ExprId) -> Option<Ty> {
    let global = |def| cx.env.values.get(&tyfam_context::Global::Value(def)).copied();
    match cx.module.exprs[head].kind {
        ExprKind::Var(name) => match (cx.stage.variables.get(&name), name) {
            (Some(&var), _) => Some(build::type_of(cx, var)),
            (None, Variable::Global(def)) => global(def),
            _ => None,
        },
        ExprKind::Con(Constructor::Def(def)) => {
            global(def).or_else(|| Some(cx.store[*cx.env.constructors.get(&def)?].ty))
        }
        _ => None,
    }
}
