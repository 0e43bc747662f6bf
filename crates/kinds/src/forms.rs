//! The kinding rule of each form of type.

use tyfam_context::Cx;
use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Feature, KindProblem};
use tyfam_diagnostics::Span;
use tyfam_hir::{TypeBinder, TypeId, TypeKind};
use tyfam_import::shapes;
use tyfam_types::{BigUint, Literal, Store, Ty, Type, Visibility, deep};

use crate::application::{application, apply_constructor, check_body, expect_kind};

use crate::{binders, validity};

/// The most components that a tuple may have.
const LONGEST_TUPLE: usize = 64;

/// A type and its kind, whose leading `forall`s are left alone.
#[deny(clippy::wildcard_enum_match_arm)]
pub fn infer(cx: &mut Cx<'_>, id: TypeId) -> (Ty, Ty) {
    let written = &cx.module.types[id];
    deep(|| match &written.kind {
        TypeKind::Var(var) => match cx.names.types.get(*var).copied() {
            Some(ty) => (ty, cx.store.kind_of(ty).unwrap_or(Store::TYPE)),
            None => {
                if let Some((&local, _)) =
                    cx.module.locals_in_types.iter().find(|(_, it)| *it == var)
                {
                    cx.report(
                        written.span,
                        KindProblem::PromotedVariable(tyfam_hir::Variable::Local(local)),
                    );
                }
                unknown(cx)
            }
        },
        TypeKind::Con(_) | TypeKind::App(..) => application(cx, id).finish(cx, written.span),
        TypeKind::Promoted(constructor) => {
            apply_constructor(cx, *constructor, written.span).finish(cx, written.span)
        }
        TypeKind::Star => (Store::TYPE, Store::TYPE),
        TypeKind::Arrow => {
            let sides = [(); 2].map(|()| {
                let kind = cx.open_kind();
                cx.store.representation(kind).unwrap_or(Store::LIFTED_REP)
            });
            let arrow = cx.store.arrow(Store::MANY, sides);
            constant(cx, arrow)
        }
        TypeKind::ListCon => constant(cx, Store::LIST),
        TypeKind::TupleCon(arity) => {
            let head = tuple_head(cx, *arity as usize, Store::TYPE, written.span);
            constant(cx, head)
        }
        TypeKind::Annotated(ty, kind) => {
            let kind = check_kind(cx, *kind);
            (check(cx, *ty, kind), kind)
        }
        TypeKind::Natural(digits) => {
            let value = cx.store.natural(digits.parse::<BigUint>().unwrap_or_default());
            (cx.store.intern(Type::Lit(Literal::Natural(value))), Store::NATURAL)
        }
        TypeKind::Symbol(text) => {
            let text = cx.store.symbol(text);
            (cx.store.intern(Type::Lit(Literal::Symbol(text))), Store::SYMBOL)
        }
        TypeKind::Char(c) => (cx.store.intern(Type::Lit(Literal::Char(*c))), Store::CHAR),
        TypeKind::Missing
        | TypeKind::Function(..)
        | TypeKind::Forall(..)
        | TypeKind::VisibleForall(..)
        | TypeKind::Qualified(..)
        | TypeKind::List(_)
        | TypeKind::Tuple(_)
        | TypeKind::PromotedList(_)
        | TypeKind::PromotedTuple(_)
        | TypeKind::Wildcard
        | TypeKind::Implicit(..)
        | TypeKind::Multiplied(..)
        | _ => {
            let kind = cx.meta(Store::TYPE);
            (check(cx, id, kind), kind)
        }
    })
}

fn constant(cx: &mut Cx<'_>, ty: Ty) -> (Ty, Ty) {
    (ty, cx.store.kind_of(ty).unwrap_or(Store::TYPE))
}

pub(crate) fn unknown(cx: &mut Cx<'_>) -> (Ty, Ty) {
    let kind = cx.meta(Store::TYPE);
    (cx.unknown(kind), kind)
}

/// A kind annotation.
pub fn check_kind(cx: &mut Cx<'_>, id: TypeId) -> Ty {
    let kind = check(cx, id, Store::TYPE);
    let span = cx.module.types[id].span;
    validity::kind(cx, kind, span);
    validity::annotation(cx, kind, span);
    kind
}

/// The annotation on a declaration's result, which may require equalities of its arguments.
pub fn check_result_kind(cx: &mut Cx<'_>, id: TypeId) -> Ty {
    let kind = check(cx, id, Store::TYPE);
    let span = cx.module.types[id].span;
    validity::declared_kind(cx, kind, span);
    validity::annotation(cx, kind, span);
    kind
}

/// Types of one kind.
pub fn check_all(cx: &mut Cx<'_>, ids: &[TypeId], kind: Ty) -> Vec<Ty> {
    ids.iter().map(|&id| check(cx, id, kind)).collect()
}

/// Predicates, which have no wildcards.
pub fn check_context(cx: &mut Cx<'_>, ids: &[TypeId]) -> Vec<Ty> {
    if let Some(tuple) =
        ids.iter().map(|&id| &cx.module.types[id]).find(|it| matches!(it.kind, TypeKind::Tuple(_)))
    {
        cx.require(tuple.span, Feature::ConstraintTuple);
    }
    let before = cx.names.wildcards.len();
    let preds = check_all(cx, ids, Store::CONSTRAINT);
    if let Some(&(_, span)) = cx.names.wildcards.get(before) {
        cx.names.wildcards.truncate(before);
        cx.report(span, KindProblem::WildcardInContext);
    }
    preds
}

/// A type of kind `expected`.
pub fn check(cx: &mut Cx<'_>, id: TypeId, expected: Ty) -> Ty {
    let written = &cx.module.types[id];
    let span = written.span;
    deep(|| {
        let (ty, kind) = match &written.kind {
            TypeKind::Missing => return cx.unknown(expected),
            TypeKind::Wildcard => {
                let meta = cx.meta(expected);
                cx.names.wildcards.push((meta, span));
                return meta;
            }
            TypeKind::Forall(binders, body) => {
                return forall(cx, binders, Visibility::Specified, *body, expected, span);
            }
            TypeKind::VisibleForall(binders, body) => {
                return forall(cx, binders, Visibility::Required, *body, expected, span);
            }
            TypeKind::Qualified(context, body) if context.is_empty() => {
                return check(cx, *body, expected);
            }
            TypeKind::Qualified(context, body) => {
                let context = check_context(cx, context);
                let kind = sort_of(cx, expected).unwrap_or(Store::TYPE);
                let inner = if kind == Store::TYPE { cx.open_kind() } else { kind };
                let body = check_body(cx, *body, inner);
                (cx.store.qualified(&context, body), kind)
            }
            TypeKind::Function(argument, result) => {
                (function(cx, Store::MANY, [*argument, *result], span), Store::TYPE)
            }
            TypeKind::Multiplied(multiplicity, argument, result) => {
                let multiplicity = check(cx, *multiplicity, Store::MULTIPLICITY);
                (function(cx, multiplicity, [*argument, *result], span), Store::TYPE)
            }
            TypeKind::Implicit(name, ty) => {
                let ty = check(cx, *ty, Store::TYPE);
                (cx.store.implicit_parameter(name, ty), Store::CONSTRAINT)
            }
            TypeKind::List(element) => {
                let element = check(cx, *element, Store::TYPE);
                (cx.store.list(element), Store::TYPE)
            }
            TypeKind::Tuple(components) => tuple(cx, components, expected, span),
            TypeKind::PromotedList(elements) => promoted_list(cx, elements, expected),
            TypeKind::PromotedTuple(components) => promoted_tuple(cx, components, span),
            _ => infer(cx, id),
        };
        let ty = expect_kind(cx, ty, kind, expected, span);
        cx.log.observe_written(span, ty);
        ty
    })
}

/// The type of a value, whatever its representation.
pub fn check_open(cx: &mut Cx<'_>, id: TypeId) -> Ty {
    let kind = cx.open_kind();
    check(cx, id, kind)
}

fn function(cx: &mut Cx<'_>, multiplicity: Ty, sides: [TypeId; 2], span: Span) -> Ty {
    let sides = sides.map(|side| check_open(cx, side));
    cx.function_at(multiplicity, sides, span)
}

/// `Type` or `Constraint`, if the kind is one of them.
fn sort_of(cx: &Cx<'_>, kind: Ty) -> Option<Ty> {
    Some(cx.store.resolve(kind)).filter(|&kind| kind == Store::TYPE || kind == Store::CONSTRAINT)
}

/// Bound variables are nameless, so whatever may mention them is solved before they are closed.
fn forall(
    cx: &mut Cx<'_>,
    written: &[TypeBinder],
    visibility: Visibility,
    body: TypeId,
    expected: Ty,
    span: Span,
) -> Ty {
    let outer = cx.enter();
    let vars = binders::rigid(cx, written);
    let body = check_body(cx, body, expected);
    cx.simplify();
    let residual = cx.leave(outer);
    binders::check_order(cx, &vars, span);
    let mut roots = cx.vars(&vars);
    roots.push(body);
    for meta in shapes::metas(cx.store, &roots) {
        if cx.store[meta].level > cx.level {
            if residual.is_empty() {
                let kind = cx.store[meta].kind;
                binders::check_independent(cx, kind, &vars, span);
            }
            cx.store[meta].level = cx.level;
        }
    }
    let visibility = |i: usize| if written[i].inferred { Visibility::Inferred } else { visibility };
    let ty = cx.store.forall(&vars, visibility, body);
    let origin = cx.origins.add(span, Why::Binders);
    cx.imply(vars, &[], residual, origin);
    ty
}

/// A tuple is of types or of constraints, as its context says or else as its components do.
fn tuple(cx: &mut Cx<'_>, components: &[TypeId], expected: Ty, span: Span) -> (Ty, Ty) {
    let (components, sort) = match sort_of(cx, expected) {
        Some(sort) => (check_all(cx, components, sort), sort),
        None => {
            let inferred = components.iter().map(|&id| {
                let kind = cx.meta(Store::TYPE);
                (check(cx, id, kind), kind, cx.module.types[id].span)
            });
            let inferred: Vec<_> = inferred.collect();
            let has = |sort| inferred.iter().any(|&(_, kind, _)| sort_of(cx, kind) == Some(sort));
            let is_constraint = has(Store::CONSTRAINT) && !has(Store::TYPE);
            let sort = if is_constraint { Store::CONSTRAINT } else { Store::TYPE };
            for &(ty, kind, span) in &inferred {
                cx.unify(kind, sort, span, Site::Type(ty));
            }
            (inferred.into_iter().map(|(ty, ..)| ty).collect(), sort)
        }
    };
    let head = tuple_head(cx, components.len(), sort, span);
    (cx.store.apps(head, &components), sort)
}

/// Reports a tuple that is too long.
pub fn check_tuple_length(cx: &mut Cx<'_>, arity: usize, span: Span) {
    if arity > LONGEST_TUPLE {
        cx.report(span, KindProblem::LongTuple { arity, most: LONGEST_TUPLE });
    }
}

fn tuple_head(cx: &mut Cx<'_>, arity: usize, sort: Ty, span: Span) -> Ty {
    check_tuple_length(cx, arity, span);
    let tycon = if sort == Store::CONSTRAINT {
        cx.store.predicate_tuple(arity as u32)
    } else {
        let constructor = cx.store.tuple_constructor(arity as u32);
        cx.store[constructor].parent
    };
    cx.store.con(tycon)
}

fn promoted_list(cx: &mut Cx<'_>, elements: &[TypeId], expected: Ty) -> (Ty, Ty) {
    let kind = match cx.store.view(expected) {
        Type::App(head, kind) if cx.store.resolve(head) == Store::LIST => kind,
        _ => cx.meta(Store::TYPE),
    };
    let elements = check_all(cx, elements, kind);
    list_of(cx, &elements, kind)
}

/// The promoted list of some types of one kind, and its kind.
pub fn list_of(cx: &mut Cx<'_>, elements: &[Ty], kind: Ty) -> (Ty, Ty) {
    let [nil, cons] = [Store::NIL, Store::CONS]
        .map(|constructor| cx.store.con_apps(cx.store[constructor].promoted, &[kind]));
    let list = elements.iter().rev().fold(nil, |tail, &head| cx.store.apps(cons, &[head, tail]));
    (list, cx.store.list(kind))
}

fn promoted_tuple(cx: &mut Cx<'_>, components: &[TypeId], span: Span) -> (Ty, Ty) {
    check_tuple_length(cx, components.len(), span);
    let kinds: Vec<Ty> = components.iter().map(|_| cx.meta(Store::TYPE)).collect();
    let mut args = kinds.clone();
    args.extend(components.iter().zip(&kinds).map(|(&id, &kind)| check(cx, id, kind)));
    let constructor = cx.store.tuple_constructor(components.len() as u32);
    let promoted = cx.store[constructor].promoted;
    let parent = cx.store[constructor].parent;
    (cx.store.con_apps(promoted, &args), cx.store.con_apps(parent, &kinds))
}
