//! The types that a foreign function may take and return.

use tyfam_diagnostics::Span;
use tyfam_types::{Store, Ty, TyConSort};

use crate::context::Cx;
use crate::{codes, shapes};

const PRIMITIVE: [&str; 17] = [
    "Bool",
    "Char",
    "Double",
    "Float",
    "Int",
    "Int8",
    "Int16",
    "Int32",
    "Int64",
    "Word",
    "Word8",
    "Word16",
    "Word32",
    "Word64",
    "Ptr",
    "FunPtr",
    "StablePtr",
];
/// A recursive newtype could be unwrapped for ever.
const MOST_NEWTYPES: usize = 100;

/// Reports a parameter or a result of a foreign import that has no counterpart in C.
pub(crate) fn foreign(cx: &mut Cx<'_>, ty: Ty, span: Span) {
    let (_, body) = shapes::open(cx.store, ty, cx.level);
    let mut parameters = Vec::new();
    let mut result = unwrapped(cx, body);
    while let Some((parameter, rest)) =
        cx.store.as_function(result).filter(|_| parameters.len() < MOST_NEWTYPES)
    {
        parameters.push(unwrapped(cx, parameter));
        result = unwrapped(cx, rest);
    }
    if is_bundled(cx, result, &["IO"]) {
        result = unwrapped(cx, cx.store.spine(result).1[0]);
    }
    // A `wrapper` import turns any function or action into a pointer.
    if parameters.len() == 1 && is_bundled(cx, result, &["FunPtr", "Ptr"]) {
        parameters.retain(|&ty| cx.store.as_function(ty).is_none() && !is_bundled(cx, ty, &["IO"]));
    }
    let unit = cx.store.tuple_constructor(0);
    parameters.extend(Some(result).filter(|&result| result != cx.store.con(cx.store[unit].parent)));
    if let Some(&ty) =
        parameters.iter().find(|&&ty| ty != Store::CHAR && !is_bundled(cx, ty, &PRIMITIVE))
    {
        let message = format!("`{}` cannot be passed to or from a foreign function", cx.show(ty));
        cx.advise(
            codes::FOREIGN,
            span,
            message,
            "use a number, a pointer, or a newtype of one whose constructor is in scope",
        );
    }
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
