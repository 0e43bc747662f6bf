//! The conditions on class declarations.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::{Class as Written, Declaration, DefId};
use tyfam_types::{BuiltinClass, Class, Level, Store, Type};

use super::types::{self, Place};
use crate::context::Cx;
use crate::env::Global;
use crate::{codes, shapes};

/// Checks a class's context and the types of its methods.
pub(crate) fn class(cx: &mut Cx<'_>, declaration: &Declaration, written: &Written) {
    let Some(class) = cx.env.class(cx.store, declaration.head.def).filter(|_| !cx.module.trusted)
    else {
        return;
    };
    let span = declaration.span;
    for pred in cx.store[class].superclasses.clone() {
        types::check(cx, pred, Place::Predicate, span);
    }
    super::instances::no_call_stack(cx, &cx.store[class].superclasses.clone(), span);
    if !cx.module.language.undecidable_super_classes
        && let Some(reason) =
            unbounded(cx.store, class, &mut vec![class], &mut cx.env.bounded_classes)
    {
        let message = format!(
            "the superclasses of `{}` may never end: {reason}",
            cx.name(declaration.head.def)
        );
        cx.advise(codes::CYCLE, span, message, "turn on `UndecidableSuperClasses`");
    }
    for (def, signature) in &written.methods {
        if let Some(&ty) = cx.env.values.get(&Global::Value(*def)) {
            types::signature(cx, ty, signature.span);
        }
    }
    for (def, signature) in &written.default_signatures {
        default_signature(cx, class, *def, signature.span);
    }
}

/// Why expanding a class's superclasses might not stop. For those in `bounded` it is known to.
fn unbounded(
    store: &Store,
    class: Class,
    path: &mut Vec<Class>,
    bounded: &mut FxHashSet<Class>,
) -> Option<String> {
    let mut preds = store[class].superclasses.clone();
    while let Some(pred) = preds.pop() {
        match (store.get(store.spine(pred).0), store.as_class(pred)) {
            (_, Some((tuple, parts))) if store[tuple].builtin == Some(BuiltinClass::Tuple) => {
                preds.extend(parts);
            }
            (_, Some((next, _))) if path.contains(&next) => {
                return Some(format!(
                    "`{}` is its own superclass",
                    &store[store[store[next].tycon].name]
                ));
            }
            (_, Some((next, _))) if !bounded.contains(&next) => {
                path.push(next);
                if let Some(reason) = tyfam_types::deep(|| unbounded(store, next, path, bounded)) {
                    return Some(reason);
                }
                path.pop();
            }
            (Type::Call(family, _), _) => {
                return Some(format!("one is a call of `{}`", &store[store[family].name]));
            }
            (Type::Bound(_), _) => return Some("one is a type variable".to_owned()),
            _ => {}
        }
    }
    bounded.insert(class);
    None
}

/// A default signature may differ from its method's only in its context.
fn default_signature(cx: &mut Cx<'_>, class: Class, def: DefId, span: Span) {
    let types = [Global::Value(def), Global::Default(def)].map(|g| cx.env.values.get(&g).copied());
    let [Some(method), Some(default)] = types else { return };
    let (parameters, method) =
        shapes::open_some(cx.store, method, Level::TOP, cx.store[class].arity as usize);
    let parameters = cx.vars(&parameters);
    let applied = shapes::apply(cx.store, default, &parameters);
    let [(method_vars, _, a), (default_vars, _, b)] =
        [method, applied].map(|ty| shapes::open_sigma(cx.store, ty, Level::TOP));
    if shapes::match_type(cx.store, &method_vars, a, b).is_some()
        && shapes::match_type(cx.store, &default_vars, b, a).is_some()
    {
        return types::signature(cx, default, span);
    }
    let message = format!("the default signature of `{}` does not match its type", cx.name(def));
    let error = Diagnostic::error(codes::DEFAULT_SIGNATURE, span, message).with_note(format!(
        "apart from their contexts, they are `{}` and `{}`",
        cx.show(b),
        cx.show(a)
    ));
    cx.report(error);
}
