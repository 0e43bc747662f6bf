//! The types that a foreign function may take and return.

use tyfam_diagnostics::Span;
use tyfam_hir::Foreign;
use tyfam_types::{Store, Ty, TyConSort};

use crate::context::Cx;
use crate::{codes, shapes};

#[rustfmt::skip]
const PRIMITIVE: [&str; 17] = [
    "Bool", "Char", "Double", "Float", "Int", "Int8", "Int16", "Int32", "Int64", "Word", "Word8",
    "Word16", "Word32", "Word64", "Ptr", "FunPtr", "StablePtr",
];
const POINTER: [&str; 2] = ["Ptr", "FunPtr"];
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
pub(crate) fn foreign(cx: &mut Cx<'_>, sort: Foreign, ty: Ty, span: Span) {
    let (_, body) = shapes::open(cx.store, ty, cx.level);
    let mut whole = shape(cx, body);
    let (called, form) = match sort {
        Foreign::Address => {
            let is_value = whole.parameters.is_empty() && !whole.is_action;
            let is_valid = is_value && is_bundled(cx, whole.result, &POINTER);
            (is_valid.then_some(whole), "`Ptr a` or `FunPtr a`")
        }
        Foreign::Dynamic => {
            let pointer = (!whole.parameters.is_empty()).then(|| whole.parameters.remove(0));
            (pointer.and_then(|it| target(cx, it)).filter(|it| *it == whole), "`FunPtr f -> f`")
        }
        Foreign::Wrapper => {
            let function = match whole.parameters[..] {
                [function] if whole.is_action => Some(shape(cx, function)),
                _ => None,
            };
            (
                target(cx, whole.result).filter(|it| Some(it) == function.as_ref()),
                "`f -> IO (FunPtr f)`",
            )
        }
        _ => return check_call(cx, whole, span),
    };
    match called {
        Some(called) => check_call(cx, called, span),
        None => {
            cx.error(codes::FOREIGN, span, format!("this import's type must be of the form {form}"))
        }
    }
}

fn check_call(cx: &mut Cx<'_>, Shape { mut parameters, result, .. }: Shape, span: Span) {
    let unit = cx.store.tuple_constructor(0);
    parameters.extend(Some(result).filter(|&result| result != cx.store.con(cx.store[unit].parent)));
    if let Some(&ty) =
        parameters.iter().find(|&&ty| ty != Store::CHAR && !is_bundled(cx, ty, &PRIMITIVE))
    {
        let message = format!("`{}` cannot be passed to or from a foreign function", cx.show(ty));
        let hint = "use a number, a pointer, or a newtype of one whose constructor is in scope";
        cx.advise(codes::FOREIGN, span, message, hint);
    }
}

fn shape(cx: &mut Cx<'_>, ty: Ty) -> Shape {
    let (mut parameters, mut result) = (Vec::new(), unwrapped(cx, ty));
    while let Some((parameter, rest)) =
        cx.store.as_function(result).filter(|_| parameters.len() < MOST_NEWTYPES)
    {
        parameters.push(unwrapped(cx, parameter));
        result = unwrapped(cx, rest);
    }
    let is_action = is_bundled(cx, result, &["IO"]);
    if is_action {
        result = unwrapped(cx, cx.store.spine(result).1[0]);
    }
    Shape { parameters, is_action, result }
}

/// What a pointer points at.
fn target(cx: &mut Cx<'_>, pointer: Ty) -> Option<Shape> {
    is_bundled(cx, pointer, &POINTER).then(|| shape(cx, cx.store.spine(pointer).1[0]))
}

fn is_bundled(cx: &Cx<'_>, ty: Ty, names: &[&str]) -> bool {
    let tycon = cx.store.as_con_app(ty).map(|(tycon, _)| tycon);
    tycon.is_some_and(|it| {
        cx.env.bundled.contains(&it) && names.contains(&&cx.store[cx.store[it].name])
    })
}

/// A type without its outer families and visible newtypes.
fn unwrapped(cx: &mut Cx<'_>, mut ty: Ty) -> Ty {
    for _ in 0..MOST_NEWTYPES {
        ty = cx.solver.normalise(cx.store, ty).map_or(ty, |normal| normal.ty);
        match field(cx, ty).filter(|_| !is_bundled(cx, ty, &["IO"])) {
            Some(field) => ty = field,
            None => break,
        }
    }
    ty
}

fn field(cx: &mut Cx<'_>, ty: Ty) -> Option<Ty> {
    let (tycon, _) =
        cx.store.as_con_app(ty).filter(|(it, _)| cx.store[*it].sort != TyConSort::Data)?;
    cx.store[tycon].constructors.clone().into_iter().find_map(|con| {
        let def = cx.env.constructor_info.get(&con)?.def;
        let (vars, body) = shapes::open(cx.store, cx.store[con].ty, cx.level);
        let is_visible = cx.store[con].is_newtype && cx.module.constructors_in_scope.contains(&def);
        let (field, result) = cx.store.as_function(body).filter(|_| is_visible)?;
        let values = shapes::match_type(cx.store, &vars, result, ty)?;
        Some(cx.store.substitute(field, |var| values.get(&var).copied()))
    })
}
