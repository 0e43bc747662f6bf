//! Matches and constraints that make the inference of local bindings hard to predict.
//!
//! Both are harmless under `MonoLocalBinds`. A loose file has that off without asking, so it is not warned.

use rustc_hash::FxHashMap;
use tyfam_context::Cx;
use tyfam_context::notes::SignatureGivens;
use tyfam_hir::{Constructor, DefId, PatternKind};
use tyfam_import::shapes;
use tyfam_release::Warning;
use tyfam_types::{Role, Type};
use tyfam_wording::Show;

use crate::outline::Outline;
use crate::sink::Sink;

pub(crate) fn check(cx: &mut Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    let language = outline.module.language;
    if language.mono_local_binds || !language.is_strict() {
        return;
    }
    if sink.wants(Warning::GadtMonoLocalBinds) {
        refining_matches(cx, outline, sink);
    }
    if sink.wants(Warning::SimplifiableClassConstraints) {
        simplifiable_constraints(cx, outline, sink);
    }
}

/// Whether matching a constructor or a pattern synonym tells that two types are equal.
fn refines(cx: &Cx<'_>, def: DefId) -> bool {
    let Some(&con) = cx.env.constructors.get(&def) else { return false };
    let mut ty = cx.store[con].ty;
    while let Type::Forall(_, _, body) = cx.store.get(ty) {
        ty = body;
    }
    let (context, _) = shapes::split_context(cx.store, ty);
    context.iter().any(|&pred| matches!(cx.store.as_equality(pred), Some((Role::Nominal, ..))))
}

fn refining_matches(cx: &Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    for pattern in outline.module.patterns.values() {
        if let PatternKind::Con(Constructor::Def(def), ..)
        | PatternKind::Record(Constructor::Def(def), _) = pattern.kind
            && refines(cx, def)
            && !outline.is_quoted(pattern.span)
        {
            let message =
                format!("matching `{}` refines types, and `MonoLocalBinds` is off", cx.name(def));
            sink.warn_with(Warning::GadtMonoLocalBinds, pattern.span, message, |warning| {
                warning.with_extension("GADTs")
            });
        }
    }
}

fn simplifiable_constraints(cx: &mut Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    // A class whose arguments are distinct variables has the same answer in every signature.
    let mut on_variables = FxHashMap::default();
    for SignatureGivens { variable, own, .. } in cx.env.notes.signatures.clone() {
        for given in own {
            let pred = cx.store.zonk(cx.store[given].pred);
            let Some((class, args)) = cx.store.as_class(pred) else { continue };
            if cx.store[class].builtin.is_some() {
                continue;
            }
            let is_new_variable =
                |(at, &arg)| shapes::as_var(cx.store, arg).is_some() && !args[..at].contains(&arg);
            let is_general = args.iter().enumerate().all(is_new_variable);
            let mut ask = || cx.solver.has_instance(cx.store, class, &args);
            let has_instance =
                if is_general { *on_variables.entry(class).or_insert_with(ask) } else { ask() };
            if has_instance && let Some(signature) = outline.signature_of(variable) {
                let message = format!("the constraint `{}` matches an instance", cx.show(pred));
                sink.warn_with(
                    Warning::SimplifiableClassConstraints,
                    signature.span,
                    message,
                    |warning| {
                        warning.with_hint(
                            "ask for what the instance needs, or turn on `MonoLocalBinds`",
                        )
                    },
                );
            }
        }
    }
}
