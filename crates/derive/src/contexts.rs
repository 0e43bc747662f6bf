//! Inferring the contexts of derived instances, which may depend on each other.

use tyfam_context::origin::Why;
use tyfam_context::predicates::minimal;
use tyfam_context::{predicates, residual};
use tyfam_declare::DataType;
use tyfam_hir::Deriving;
use tyfam_import::shapes;
use tyfam_terms::TermCx;
use tyfam_terms::methods::Inside;
use tyfam_types::{BuiltinClass, Evidence, Store, Ty, TyVar, Type};

use crate::derived::{self, Derived};

/// Contexts only grow, and are drawn from a finite set; this bounds a pathological one.
const MOST_ROUNDS: usize = 32;

/// Adds a module's derived instances, with their contexts inferred.
pub fn declare(cx: &mut TermCx<'_>, requests: &[(&Deriving, Option<DataType>)]) -> Vec<Derived> {
    let mut derived = Vec::new();
    for (written, data_type) in requests {
        cx.origins.next_item();
        match cx.attempt(|cx| derived::plan(cx, written, data_type.as_ref())) {
            Some(planned) => derived.extend(planned),
            None => cx.log.omit_declaration(),
        }
    }
    infer(cx, &mut derived);
    derived
}

/// Starts from empty contexts, and adds what the methods need until nothing changes. What cannot
/// be part of a context is left out, and reported when the dictionary is built.
fn infer(cx: &mut TermCx<'_>, all: &mut [Derived]) {
    for _ in 0..MOST_ROUNDS {
        let mut has_changed = false;
        // Without variables, a context can only hold a `TypeError`, which needs that extension.
        let is_undecidable = cx.module.language.undecidable_instances;
        for derived in all
            .iter_mut()
            .filter(|it| it.infers_context && (is_undecidable || !it.head.vars.is_empty()))
        {
            let context = needed(cx, derived);
            if context != derived.head.context {
                cx.store[derived.instance].context = derived.head.close(cx.store, &context);
                derived.head.context = context;
                has_changed = true;
            }
        }
        if !has_changed {
            return;
        }
    }
}

fn needed(cx: &mut TermCx<'_>, derived: &Derived) -> Vec<Ty> {
    let head = &derived.head;
    let outer = cx.enter();
    for pred in cx.store[head.class].superclasses.clone() {
        let pred = cx.store.instantiate(pred, &head.args);
        cx.want(pred, head.span, Why::Superclass);
    }
    // The terms are thrown away, so the instance's own evidence is never asked for.
    let own = Evidence::Hole(cx.store.fresh_ev_hole());
    let own = cx.store.intern_ev(own);
    let vars = cx.vars(&head.vars);
    derived.methods(
        cx,
        &Inside {
            class: head.class,
            vars,
            args: head.args.clone(),
            own,
            is_overlapped: false,
            span: head.span,
        },
    );
    cx.simplify();
    let left = cx.leave(outer);
    let mut preds = residual::floating(cx.store, &left, false);
    let is_deferred = |pred| {
        cx.module.language.undecidable_instances
            && predicates::is_custom_error(cx.store, pred)
            && shapes::metas(cx.store, &[pred]).is_empty()
    };
    preds.retain(|&pred| is_deferred(pred) || is_allowed(cx.store, pred, &head.vars));
    if !cx.rules().derives_any_context {
        preds.retain(|&pred| shapes::find_call(cx.store, &[pred]).is_none());
    }
    let mut context = minimal(cx.store, &[], &preds);
    context.sort_unstable();
    context
}

/// An inferred context constrains only distinct variables of the instance, perhaps applied.
fn is_allowed(store: &Store, pred: Ty, vars: &[TyVar]) -> bool {
    let is_own = |&ty: &Ty| shapes::as_var(store, ty).is_some_and(|var| vars.contains(&var));
    if !store.free_variables(&[pred]).iter().all(is_own) || store.as_equality(pred).is_some() {
        return false;
    }
    let Some((class, args)) = store.as_class(pred) else {
        return matches!(store.get(store.spine(pred).0), Type::Var(_) | Type::Call(..))
            && predicates::custom_error(store, pred).is_none();
    };
    let hidden = store.hidden_arguments(store[store[class].tycon].kind, args.len());
    let visible = args.iter().zip(hidden).filter(|(_, hidden)| !hidden).map(|(&arg, _)| arg);
    let mut parts: Vec<Ty> = visible.collect();
    let mut seen = Vec::new();
    while let Some(part) = parts.pop().map(|part| store.resolve(part)) {
        match store.get(part) {
            Type::App(function, argument) => parts.extend([function, argument]),
            Type::Var(_) if !seen.contains(&part) => seen.push(part),
            _ => return store[class].builtin == Some(BuiltinClass::Typeable),
        }
    }
    true
}
