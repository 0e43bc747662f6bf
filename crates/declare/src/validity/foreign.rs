//! The types that a foreign function may take and return.

use tyfam_context::problem::DeclarationProblem;
use tyfam_context::{Cx, imported};
use tyfam_diagnostics::Span;
use tyfam_hir::{Foreign, Known};
use tyfam_import::shapes;
use tyfam_types::{Store, Ty, TyConSort};

const PRIMITIVE: [Known; 17] = [
    Known::Bool,
    Known::Char,
    Known::Double,
    Known::Float,
    Known::Int,
    Known::Int8,
    Known::Int16,
    Known::Int32,
    Known::Int64,
    Known::Word,
    Known::Word8,
    Known::Word16,
    Known::Word32,
    Known::Word64,
    Known::Ptr,
    Known::FunPtr,
    Known::StablePtr,
];
const POINTER: [Known; 2] = [Known::Ptr, Known::FunPtr];
/// A recursive newtype could be unwrapped for ever.
const MOST_NEWTYPES: usize = 100;

/// A function's type, without families and visible newtypes.
#[derive(PartialEq)]
struct Shape {
    parameters: Vec<Ty>,
    is_action: bool,
    result: Ty,
}

/// Reports a foreign import whose type has no counterpart in C.
pub fn foreign(cx: &mut Cx<'_>, sort: Foreign, ty: Ty, span: Span) {
    if sort != Foreign::Boot {
        check(cx, sort, ty, true, span);
    }
}

/// Reports a foreign export whose type has no counterpart in C.
pub fn export(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    check(cx, Foreign::Static, ty, false, span);
}

fn check(cx: &mut Cx<'_>, sort: Foreign, ty: Ty, is_import: bool, span: Span) {
    let (_, body) = shapes::open(cx.store, ty, cx.level);
    let is_linear = |ty| cx.store.as_fun(ty).is_some_and(|it| it.multiplicity != Store::MANY);
    if cx.env.has_linear
        && let Some(function) = shapes::find(cx.store, &[body], None, is_linear)
    {
        return cx.report(span, DeclarationProblem::ForeignType(function));
    }
    let mut whole = shape(cx, body);
    let is_call = matches!(sort, Foreign::Static | Foreign::Dynamic | Foreign::Value);
    if is_call && !whole.is_action && is_import && !crate::safety::allows_unsafe_feature(cx) {
        return cx.report(span, DeclarationProblem::UnsafeForeign);
    }
    #[deny(clippy::wildcard_enum_match_arm)]
    let called = match sort {
        Foreign::Address => {
            let is_value = whole.parameters.is_empty() && !whole.is_action;
            let is_valid = is_value && is_one_of(cx, whole.result, &POINTER);
            is_valid.then_some(whole)
        }
        Foreign::Dynamic => {
            let pointer = (!whole.parameters.is_empty()).then(|| whole.parameters.remove(0));
            pointer.and_then(|it| target(cx, it)).filter(|it| *it == whole)
        }
        Foreign::Wrapper => {
            let function = match whole.parameters[..] {
                [function] if whole.is_action => Some(shape(cx, function)),
                _ => None,
            };
            target(cx, whole.result).filter(|it| Some(it) == function.as_ref())
        }
        Foreign::Value => whole.parameters.is_empty().then_some(whole),
        Foreign::Primitive => return check_primitive(cx, whole, span),
        Foreign::Static | Foreign::Boot | _ => return check_call(cx, whole, is_import, span),
    };
    match called {
        Some(called) => check_call(cx, called, sort != Foreign::Wrapper, span),
        None => cx.report(span, DeclarationProblem::ForeignForm(sort)),
    }
}

/// A function of the run-time system takes and returns only unlifted values, or `Any`.
fn check_primitive(cx: &mut Cx<'_>, whole: Shape, span: Span) {
    let is_allowed = |cx: &mut Cx<'_>, ty: Ty| {
        matches!(cx.store.get(ty), tyfam_types::Type::Call(Store::ANY, _))
            || cx.module.language.unlifted_ffi_types && cx.store.kind_of(ty) != Some(Store::TYPE)
    };
    if let Some(ty) = whole
        .parameters
        .into_iter()
        .chain([whole.result])
        .find(|&ty| whole.is_action || !is_allowed(cx, ty))
    {
        cx.report(span, DeclarationProblem::ForeignType(ty));
    }
}

/// `is_outgoing` is whether Haskell makes the call. Only then can a value be unlifted.
fn check_call(cx: &mut Cx<'_>, shape: Shape, is_outgoing: bool, span: Span) {
    let Shape { mut parameters, result, .. } = shape;
    let unit = cx.store.tuple_constructor(0);
    parameters.extend(Some(result).filter(|&result| result != cx.store.con(cx.store[unit].parent)));
    if let Some(ty) = parameters.into_iter().find(|&ty| !is_marshalled(cx, ty, is_outgoing)) {
        cx.report(span, DeclarationProblem::ForeignType(ty));
    }
}

fn is_marshalled(cx: &mut Cx<'_>, ty: Ty, is_outgoing: bool) -> bool {
    let is_primitive = |cx: &mut Cx<'_>| {
        let kind = cx.store.kind_of(ty).and_then(|kind| cx.store.representation(kind));
        cx.store.as_con_app(ty).is_some_and(|(tycon, _)| cx.is_primitive(tycon))
            && kind.is_some_and(|it| {
                it != Store::LIFTED_REP
                    && ![Store::TUPLE_REP, Store::SUM_REP].contains(&cx.store.head(it))
            })
    };
    ty == Store::CHAR
        || is_one_of(cx, ty, &PRIMITIVE)
        || is_outgoing && cx.module.language.unlifted_ffi_types && is_primitive(cx)
}

fn shape(cx: &mut Cx<'_>, ty: Ty) -> Shape {
    let mut parameters = Vec::new();
    let mut result = unwrapped(cx, ty);
    let mut newtypes = 0;
    while newtypes < MOST_NEWTYPES
        && let Some((parameter, rest)) = cx.store.as_function(result)
    {
        newtypes += usize::from(cx.store.as_function(rest).is_none());
        parameters.push(unwrapped(cx, parameter));
        result = unwrapped(cx, rest);
    }
    let is_action = is_one_of(cx, result, &[Known::Io]);
    if is_action {
        let returned = cx.store.spine(result).1[0];
        result = unwrapped(cx, returned);
    }
    Shape { parameters, is_action, result }
}

/// What a pointer points at.
fn target(cx: &mut Cx<'_>, pointer: Ty) -> Option<Shape> {
    is_one_of(cx, pointer, &POINTER).then(|| {
        let target = cx.store.spine(pointer).1[0];
        shape(cx, target)
    })
}

fn is_one_of(cx: &Cx<'_>, ty: Ty, listed: &[Known]) -> bool {
    cx.known_head(ty).is_some_and(|known| listed.contains(&known))
}

/// A type without its outer families and visible newtypes.
fn unwrapped(cx: &mut Cx<'_>, mut ty: Ty) -> Ty {
    for _ in 0..MOST_NEWTYPES {
        ty = cx.solver.normalise(cx.store, ty).map_or(ty, |normal| normal.ty);
        match field(cx, ty) {
            Some(field) if !is_one_of(cx, ty, &[Known::Io]) => ty = field,
            _ => break,
        }
    }
    ty
}

fn field(cx: &mut Cx<'_>, ty: Ty) -> Option<Ty> {
    let (tycon, _) =
        cx.store.as_con_app(ty).filter(|(it, _)| cx.store[*it].sort != TyConSort::Data)?;
    let imported = cx.imports.lock().newtype_names(cx.store, tycon, ty);
    imported.into_iter().for_each(|name| imported::entity(cx, tyfam_hir::DefId(name)));
    cx.store[tycon].constructors.clone().into_iter().find_map(|con| {
        let def = cx.env.constructor_info.get(&con)?.def;
        let (vars, body) = shapes::open(cx.store, cx.store[con].ty, cx.level);
        if !cx.store[con].is_newtype || !cx.module.constructors_in_scope.contains(&def) {
            return None;
        }
        let (field, result) = cx.store.as_function(body)?;
        let values = shapes::match_type(cx.store, &vars, result, ty)?;
        Some(cx.store.substitute(field, |var| values.get(&var).copied()))
    })
}
