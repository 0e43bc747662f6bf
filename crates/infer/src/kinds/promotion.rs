//! Data constructors as types, and names that a kind cannot use yet.

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::{Constructor, DefId, DefSort};
use tyfam_types::{Store, TyCon, TyConSort, Type};

use crate::context::Cx;
use crate::{codes, shapes};

/// Reports a use of something in the group that is being declared.
pub(super) fn too_early(cx: &mut Cx<'_>, def: DefId, span: Span) {
    if !cx.env.broken.contains(&def) && cx.defs[def].module == cx.module.id {
        let name = cx.name(def);
        let message = format!("`{name}` is used in a kind or as a type before it is defined");
        let error = Diagnostic::error(codes::UNPROMOTABLE, span, message)
            .with_note("it is in the same recursive group of declarations as this use");
        cx.report(error);
    }
}

/// A data constructor as a type.
pub(super) fn promoted(cx: &mut Cx<'_>, constructor: Constructor, span: Span) -> Option<TyCon> {
    let con = match constructor {
        Constructor::Nil => Store::NIL,
        Constructor::Cons => Store::CONS,
        Constructor::Tuple(arity) => cx.store.tuple_constructor(arity),
        Constructor::Def(def) if cx.defs[def].sort == DefSort::PatternSynonym => {
            let message = format!("the pattern synonym `{}` cannot be a type", cx.name(def));
            cx.error(codes::UNPROMOTABLE, span, message);
            return None;
        }
        Constructor::Def(def) => {
            let con = cx.env.constructors.get(&def).copied();
            if con.is_none() {
                too_early(cx, def, span);
            }
            if cx.names.is_declaring
                && cx.defs[def].module == cx.module.id
                && cx.store[cx.store[con?].parent].sort == TyConSort::DataFamily
            {
                let message = format!(
                    "`{}` comes from a data instance of this module, so declarations here cannot \
                     use it as a type",
                    cx.name(def)
                );
                cx.advise(
                    codes::UNPROMOTABLE,
                    span,
                    message,
                    "move the data instance to another module",
                );
                return None;
            }
            con?
        }
    };
    let tycon = cx.store[con].promoted;
    let mut body = cx.store[tycon].kind;
    while let Type::Forall(_, _, inner) = cx.store.get(body) {
        body = inner;
    }
    let (context, _) = shapes::split_context(cx.store, body);
    if context.is_empty() {
        return Some(tycon);
    }
    let name = &cx.store[cx.store[con].name];
    cx.report(if context.iter().all(|&pred| cx.store.as_equality(pred).is_some()) {
        let message = format!("promoting `{name}`, whose context has an equality");
        Diagnostic::unsupported(codes::KIND_EQUALITY, span, message)
    } else {
        let message = format!("`{name}` has a class context, so it cannot be a type");
        Diagnostic::error(codes::UNPROMOTABLE, span, message)
    });
    None
}
