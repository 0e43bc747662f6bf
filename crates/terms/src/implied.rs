//! The dictionaries of the instances that follow a rule, and whose one method is a value of GHC's libraries.

use tyfam_context::imported;
use tyfam_context::origin::{Site, Why};
use tyfam_core::Methods;
use tyfam_diagnostics::Span;
use tyfam_hir::Known;
use tyfam_types::Instance;

use crate::state::TermCx;
use crate::{build, methods, polymorphism};

/// Tells the rules which types are the module's own.
pub fn offer(cx: &mut TermCx<'_>) {
    cx.imports.lock().implied.module = cx.module.identity;
}

/// The instances that the solver has asked for, each with the value of its method.
pub fn used(cx: &mut TermCx<'_>) -> Vec<(Instance, Known)> {
    std::mem::take(&mut cx.imports.lock().implied.made)
}

/// Builds the dictionary.
pub fn check(cx: &mut TermCx<'_>, &(instance, value): &(Instance, Known)) {
    let span = Span::new(cx.module.file, 0, 0);
    let class = cx.store[instance].class;
    if cx.store[class].builtin.is_none() {
        imported::members_of(cx, class);
    }
    methods::dictionary(cx, instance, &[], span, |cx, inside| {
        let mut terms = Vec::new();
        for method in cx.store[class].methods.clone() {
            let expected = cx.store.instantiate(method.ty, &inside.args);
            let found = build::known_value(cx, value).unwrap_or_else(|| build::unknown(cx));
            let why = Why::Syntax("a built-in instance");
            terms.push(polymorphism::use_at(cx, found, expected, span, Site::Signature, why));
        }
        Methods::Terms(terms)
    });
}
