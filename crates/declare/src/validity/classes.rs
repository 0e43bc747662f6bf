//! The conditions on class declarations.

use rustc_hash::FxHashSet;
use tyfam_context::problem::{DeclarationProblem, Endless, Feature};
use tyfam_context::{Cx, Global};
use tyfam_diagnostics::Span;
use tyfam_hir::{Class as Written, Declaration, DefId, Extension};
use tyfam_import::shapes;
use tyfam_kinds::validity as types;
use tyfam_kinds::validity::Position;
use tyfam_types::{BuiltinClass, Class, Level, Store, Ty, TyVar, Type};

/// Checks a class's context and the types of its methods.
pub fn class(cx: &mut Cx<'_>, declaration: &Declaration, written: &Written) {
    let Some(class) = cx.env.class(cx.store, declaration.head.def) else {
        return;
    };
    let span = declaration.span;
    let visible = declaration.head.parameters.iter().filter(|it| !it.is_invisible);
    super::instances::parameter_count(cx, visible.count(), span);
    let parameters: Vec<_> = cx
        .env
        .classes
        .get(&class)
        .into_iter()
        .flat_map(|it| &it.parameters)
        .map(|&(_, var)| var)
        .collect();
    let parameters = cx.vars(&parameters);
    for pred in cx.store[class].superclasses.clone() {
        let pred = cx.store.instantiate(pred, &parameters);
        types::check(cx, pred, Position::Predicate, span);
    }
    let superclasses = cx.store[class].superclasses.clone();
    super::instances::no_implicit_parameter(cx, &superclasses, span);
    if !cx.module.language.undecidable_super_classes
        && let Some(reason) =
            unbounded(cx.store, class, &mut vec![class], &mut cx.env.bounded_classes)
    {
        cx.report(span, DeclarationProblem::EndlessSuperclasses(declaration.head.def, reason));
    }
    for (def, signature) in &written.methods {
        if let Some(&ty) = cx.env.values.get(&Global::Value(*def)) {
            types::signature(cx, ty, signature.span);
            if cx.lacks(Extension::ConstrainedClassMethods) {
                constrained_method(cx, class, ty, signature.span);
            }
        }
    }
    for (def, signature) in &written.default_signatures {
        default_signature(cx, class, *def, signature.span);
    }
}

/// A type's variables and context, with those to the right of its arrows, and what is left of it.
fn open_nested(store: &mut Store, ty: Ty) -> (Vec<TyVar>, Vec<Ty>, Ty) {
    let (mut vars, mut context, rho) = shapes::open_sigma(store, ty, Level::TOP);
    if let Type::App(function, result) = store.get(rho)
        && store.as_function(rho).is_some()
        && shapes::has_polytype(store, result)
    {
        let (inner_vars, inner_context, result) = tyfam_types::deep(|| open_nested(store, result));
        vars.extend(inner_vars);
        context.extend(inner_context);
        return (vars, context, store.app(function, result));
    }
    (vars, context, rho)
}

/// Reports a method's own predicate if it constrains only the class's variables.
fn constrained_method(cx: &mut Cx<'_>, class: Class, ty: Ty, span: Span) {
    let (parameters, body) =
        shapes::open_some(cx.store, ty, Level::TOP, cx.store[class].arity as usize);
    for pred in open_nested(cx.store, body).1.into_iter().skip(1) {
        let vars = shapes::rigid_vars(cx.store, &[pred]);
        if !vars.is_empty() && vars.iter().all(|var| parameters.contains(var)) {
            return cx.require(span, Feature::ConstrainedMethod(pred));
        }
    }
}

/// Why expanding a class's superclasses might not stop. For those in `bounded` it is known to.
fn unbounded(
    store: &Store,
    class: Class,
    path: &mut Vec<Class>,
    bounded: &mut FxHashSet<Class>,
) -> Option<Endless> {
    let mut preds = store[class].superclasses.clone();
    while let Some(pred) = preds.pop() {
        match (store.get(store.spine(pred).0), store.as_class(pred)) {
            (_, Some((tuple, parts))) if store[tuple].builtin == Some(BuiltinClass::Tuple) => {
                preds.extend(parts);
            }
            (_, Some((next, _))) if path.contains(&next) => {
                return Some(Endless::Cycle(next));
            }
            (_, Some((next, _))) if !bounded.contains(&next) => {
                path.push(next);
                if let Some(reason) = tyfam_types::deep(|| unbounded(store, next, path, bounded)) {
                    return Some(reason);
                }
                path.pop();
            }
            (Type::Call(family, _), _) => {
                return Some(Endless::Call(family));
            }
            (Type::Bound(_), _) => return Some(Endless::Variable),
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
        [method, applied].map(|ty| open_nested(cx.store, ty));
    if shapes::match_type(cx.store, &method_vars, a, b).is_some()
        && shapes::match_type(cx.store, &default_vars, b, a).is_some()
    {
        return types::signature(cx, default, span);
    }
    cx.report(span, DeclarationProblem::DefaultSignature { method: def, written: b, expected: a });
}
