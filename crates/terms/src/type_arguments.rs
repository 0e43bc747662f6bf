//! Required type arguments, which are written as terms and matched by patterns.
//!
//! Given `f :: forall a -> …`, the expression `Maybe t` in `f (Maybe t)` is read as a type, and so
//! is the pattern in `f (Maybe t) = …`. Both have the same forms, so one rule checks them.

use rustc_hash::FxHashMap;
use tyfam_context::Cx;
use tyfam_context::origin::Site;
use tyfam_context::problem::{KindProblem, TermProblem};
use tyfam_diagnostics::Span;
use tyfam_hir::{
    Argument, Constructor, DefId, DefSort, ExprId, ExprKind, Known, Literal, LocalId, PatternId,
    PatternKind, Signature, TypeArg, TypeId, TypeKind, Variable,
};
use tyfam_kinds::{self as kinds, Applied, binders, signature, validity};
use tyfam_types::{BigUint, MetaSort, Store, Ty, Type, deep};

use crate::state::TermCx;

/// A term or a pattern that stands for a type.
#[derive(Clone, Copy)]
enum Written {
    Expr(ExprId),
    Pattern(PatternId),
}

/// The type that an expression stands for.
pub(crate) fn expression(cx: &mut TermCx<'_>, id: ExprId, kind: Ty) -> Ty {
    read(cx, Written::Expr(id), kind)
}

/// Matches a pattern against the type that a `forall ... ->` binds.
pub(crate) fn pattern(cx: &mut TermCx<'_>, id: PatternId, bound: Ty) {
    let pattern = &cx.module.patterns[id];
    if let PatternKind::Type(written) = &pattern.kind {
        return type_pattern(cx, written, bound);
    }
    if let PatternKind::Var(Variable::Local(local)) = pattern.kind {
        return Reader::of(cx, |reader, cx| reader.bind(cx, local, bound));
    }
    let kind = kind_of(cx, bound);
    let ty = read(cx, Written::Pattern(id), kind);
    cx.unify(ty, bound, pattern.span, Site::Signature);
}

/// Matches the `t` of `@t` or `type t` against a type.
pub(crate) fn type_pattern(cx: &mut Cx<'_>, written: &Signature, bound: Ty) {
    // A plain binder is only another name, so its kind may be polymorphic.
    if let TypeKind::Var(var) = cx.module.types[written.body].kind
        && written.implicit == [var]
    {
        cx.names.types.insert(var, bound);
        return;
    }
    let kind = kind_of(cx, bound);
    let mut implicit = written.implicit.clone();
    if let TypeKind::Annotated(binder, _) = cx.module.types[written.body].kind
        && let TypeKind::Var(var) = cx.module.types[binder].kind
        && implicit.contains(&var)
    {
        implicit.retain(|&it| it != var);
        cx.names.types.insert(var, bound);
    }
    let ty = cx.attempt(|cx| signature::in_term(cx, &implicit, written.body, kind));
    cx.names.wildcards.clear();
    if let Some(ty) = ty {
        cx.unify(ty, bound, written.span, Site::Signature);
    }
}

/// Whether a name in a term or a pattern is that of a type or a class.
pub(crate) fn is_type(cx: &Cx<'_>, def: DefId) -> bool {
    !matches!(cx.defs[def].sort, DefSort::Constructor | DefSort::PatternSynonym | DefSort::Value)
}

fn kind_of(cx: &mut Cx<'_>, ty: Ty) -> Ty {
    cx.store.kind_of(ty).unwrap_or_else(|| cx.meta(Store::TYPE))
}

fn read(cx: &mut TermCx<'_>, written: Written, kind: Ty) -> Ty {
    let span = written.span(cx);
    let checked = Reader::of(cx, |reader, cx| {
        cx.attempt(|cx| {
            let ty = signature::settled_in_term(cx, span, |cx| reader.check(cx, written, kind));
            if !cx.module.language.impredicative_types {
                validity::monotype(cx, ty, span);
            }
            ty
        })
    });
    cx.names.wildcards.clear();
    checked.unwrap_or_else(|| cx.meta(kind))
}

impl Written {
    fn span(self, cx: &Cx<'_>) -> Span {
        match self {
            Written::Expr(id) => cx.module.exprs[id].span,
            Written::Pattern(id) => cx.module.patterns[id].span,
        }
    }
}

/// Reads terms as types, given the type that each variable of a type's pattern stands for.
struct Reader {
    variables: FxHashMap<LocalId, Ty>,
}

impl Reader {
    /// Runs `body` with the variables of the elaboration, which the rules of kinds cannot reach.
    fn of<R>(cx: &mut TermCx<'_>, body: impl FnOnce(&mut Reader, &mut Cx<'_>) -> R) -> R {
        let mut reader = Reader { variables: std::mem::take(&mut cx.stage.type_variables) };
        let result = body(&mut reader, cx);
        cx.stage.type_variables = reader.variables;
        result
    }

    fn bind(&mut self, cx: &mut Cx<'_>, local: LocalId, ty: Ty) {
        self.variables.insert(local, ty);
        if let Some(&var) = cx.module.locals_in_types.get(&local) {
            cx.names.types.insert(var, ty);
        }
    }

    fn check(&mut self, cx: &mut Cx<'_>, written: Written, expected: Ty) -> Ty {
        let span = written.span(cx);
        let applied = match written {
            Written::Expr(id) => match &cx.module.exprs[id].kind {
                ExprKind::Type(ty) => return kinds::check(cx, *ty, expected),
                ExprKind::Hole(name) if name == "_" => return cx.meta(expected),
                _ => deep(|| self.expression(cx, id)),
            },
            Written::Pattern(id) => match &cx.module.patterns[id].kind {
                PatternKind::Type(ty) => {
                    let ty = bind_variables(cx, ty);
                    return kinds::check(cx, ty, expected);
                }
                PatternKind::Wildcard => return cx.meta(expected),
                &PatternKind::Var(Variable::Local(local)) => {
                    let ty = cx.meta(expected);
                    self.bind(cx, local, ty);
                    return ty;
                }
                _ => deep(|| self.pattern(cx, id)),
            },
        };
        let (ty, kind) = applied.finish(cx, span);
        kinds::expect_kind(cx, ty, kind, expected, span)
    }

    fn expression(&mut self, cx: &mut Cx<'_>, id: ExprId) -> Applied {
        let exprs = &cx.module.exprs;
        let span = exprs[id].span;
        match &exprs[id].kind {
            ExprKind::Missing => unknown(cx, span),
            ExprKind::Type(ty) => kinds::application(cx, *ty),
            ExprKind::Hole(name) if name == "_" => {
                let kind = cx.meta(Store::TYPE);
                Applied::new(cx.meta(kind), kind, span)
            }
            ExprKind::Var(name) => self.variable(cx, *name, span),
            ExprKind::Con(name) => constructor(cx, *name, span),
            ExprKind::Literal(written) => literal(cx, written, span),
            ExprKind::App(head, arguments) => match arguments[..] {
                [Argument::Value(list)]
                    if is_implied(cx, *head, Known::FromList, exprs[list].span) =>
                {
                    self.expression(cx, list)
                }
                _ => self.application(cx, *head, arguments, span),
            },
            ExprKind::List(elements) => {
                self.list(cx, &Vec::from_iter(elements.iter().copied().map(Written::Expr)), span)
            }
            ExprKind::Tuple(components) if components.iter().all(Option::is_some) => {
                let tuple = constructor(cx, Constructor::Tuple(components.len() as u32), span);
                self.apply(cx, tuple, components.iter().flatten().copied().map(Written::Expr), span)
            }
            ExprKind::Annotated(inner, kind)
                if kind.implicit.is_empty() && kind.named.is_empty() =>
            {
                let kind = annotation(cx, kind);
                Applied::new(self.check(cx, Written::Expr(*inner), kind), kind, span)
            }
            _ => no_type(cx, span),
        }
    }

    fn application(
        &mut self,
        cx: &mut Cx<'_>,
        head: ExprId,
        arguments: &[Argument],
        span: Span,
    ) -> Applied {
        let mut applied = deep(|| self.expression(cx, head));
        for &argument in arguments {
            match argument {
                Argument::Value(value) => {
                    applied = self.apply(cx, applied, [Written::Expr(value)], span)
                }
                Argument::Type(kind) => applied.extend(cx, &[TypeArg::Kind(kind)], span),
            }
        }
        applied
    }

    fn variable(&self, cx: &mut Cx<'_>, name: Variable, span: Span) -> Applied {
        if let Variable::Local(local) = name
            && let Some(&ty) = self.variables.get(&local)
        {
            return Applied::new(ty, kind_of(cx, ty), span);
        }
        cx.report(span, KindProblem::PromotedVariable(name));
        unknown(cx, span)
    }

    fn pattern(&mut self, cx: &mut Cx<'_>, id: PatternId) -> Applied {
        let span = cx.module.patterns[id].span;
        let all =
            |patterns: &[PatternId]| Vec::from_iter(patterns.iter().copied().map(Written::Pattern));
        #[deny(clippy::wildcard_enum_match_arm)]
        match &cx.module.patterns[id].kind {
            PatternKind::Missing(_) => unknown(cx, span),
            PatternKind::Literal(written) => literal(cx, written, span),
            PatternKind::Con(name, kinds, arguments) => {
                let mut applied = constructor(cx, *name, span);
                for kind in kinds {
                    let kind = bind_variables(cx, kind);
                    applied.extend(cx, &[TypeArg::Kind(kind)], span);
                }
                self.apply(cx, applied, all(arguments), span)
            }
            PatternKind::List(elements) => self.list(cx, &all(elements), span),
            &PatternKind::View(view, list)
                if is_implied(cx, view, Known::ToList, cx.module.patterns[list].span) =>
            {
                self.pattern(cx, list)
            }
            PatternKind::Tuple(components) => {
                let tuple = constructor(cx, Constructor::Tuple(components.len() as u32), span);
                self.apply(cx, tuple, all(components), span)
            }
            PatternKind::Annotated(inner, kind) => {
                bind_variables(cx, kind);
                let kind = annotation(cx, kind);
                Applied::new(self.check(cx, Written::Pattern(*inner), kind), kind, span)
            }
            PatternKind::Wildcard
            | PatternKind::Var(_)
            | PatternKind::As(..)
            | PatternKind::Lazy(_)
            | PatternKind::Bang(_)
            | PatternKind::Record(..)
            | PatternKind::View(..)
            | _ => no_type(cx, span),
        }
    }

    fn apply(
        &mut self,
        cx: &mut Cx<'_>,
        mut head: Applied,
        arguments: impl IntoIterator<Item = Written>,
        span: Span,
    ) -> Applied {
        for argument in arguments {
            head.apply(cx, span, |cx, kind| self.check(cx, argument, kind));
        }
        head
    }

    fn list(&mut self, cx: &mut Cx<'_>, elements: &[Written], span: Span) -> Applied {
        let kind = cx.meta(Store::TYPE);
        let elements: Vec<Ty> = elements.iter().map(|&it| self.check(cx, it, kind)).collect();
        let (list, kind) = kinds::list_of(cx, &elements, kind);
        Applied::new(list, kind, span)
    }
}

/// Whether an expression is the conversion that `OverloadedLists` puts around the list at `list`.
fn is_implied(cx: &Cx<'_>, function: ExprId, conversion: Known, list: Span) -> bool {
    let function = &cx.module.exprs[function];
    function.span == list
        && matches!(function.kind, ExprKind::Var(Variable::Global(def)) if cx.is(def, conversion))
}

/// Binds the new variables of a type in a pattern, and returns that type.
fn bind_variables(cx: &mut Cx<'_>, written: &Signature) -> TypeId {
    binders::wildcards(cx, &written.named);
    binders::flexible(cx, &binders::plain(&written.implicit), MetaSort::Monotype);
    written.body
}

/// A signature, as the kind of what it annotates.
fn annotation(cx: &mut Cx<'_>, written: &Signature) -> Ty {
    if written.explicit.is_empty() {
        return kinds::check_kind(cx, written.body);
    }
    let scheme = signature::scheme(cx, written, signature::Unsolved::Defer);
    scheme.map_or_else(|| cx.unknown(Store::TYPE), |it| it.ty)
}

fn constructor(cx: &mut Cx<'_>, name: Constructor, span: Span) -> Applied {
    match name {
        Constructor::Def(def) if is_type(cx, def) => kinds::apply_entity(cx, def, &[], span),
        _ => kinds::apply_constructor(cx, name, span),
    }
}

fn literal(cx: &mut Cx<'_>, written: &Literal, span: Span) -> Applied {
    #[deny(clippy::wildcard_enum_match_arm)]
    let (literal, kind) = match written {
        Literal::Integer(text) => {
            let Some(value) = natural(text) else { return no_type(cx, span) };
            (tyfam_types::Literal::Natural(cx.store.natural(value)), Store::NATURAL)
        }
        Literal::String(text) => {
            (tyfam_types::Literal::Symbol(cx.store.symbol(text)), Store::SYMBOL)
        }
        Literal::Char(c) => (tyfam_types::Literal::Char(*c), Store::CHAR),
        Literal::Fraction(_) | Literal::Primitive(..) | _ => return no_type(cx, span),
    };
    Applied::new(cx.store.intern(Type::Lit(literal)), kind, span)
}

/// The value of an integer as it is spelt, unless it is negative or too long for a type.
fn natural(text: &str) -> Option<BigUint> {
    tyfam_hir::natural_digits(text)?.parse().ok()
}

fn no_type(cx: &mut Cx<'_>, span: Span) -> Applied {
    cx.report(span, TermProblem::TermAsType);
    unknown(cx, span)
}

fn unknown(cx: &mut Cx<'_>, span: Span) -> Applied {
    let kind = cx.meta(Store::TYPE);
    Applied::new(cx.unknown(kind), kind, span)
}
