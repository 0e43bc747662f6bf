//! The dictionaries of the instances of `WithDict`, which a class with one method and no superclass implies.

use tyfam_context::imported;
use tyfam_context::origin::{Site, Why};
use tyfam_core::Term;
use tyfam_diagnostics::Span;
use tyfam_hir::Known;
use tyfam_import::shapes;
use tyfam_types::Instance;

use crate::frames::{Frame, Frames};
use crate::state::TermCx;
use crate::{build, methods, polymorphism};

/// Lets the solver have an instance for each such class.
pub fn offer(cx: &mut TermCx<'_>) {
    cx.imports.lock().with_dict.class = Some(cx.defs.of(Known::WithDict).0);
}

/// The instances that the solver has asked for.
pub fn used(cx: &mut TermCx<'_>) -> Vec<Instance> {
    std::mem::take(&mut cx.imports.lock().with_dict.made)
}

/// Builds the dictionary, whose one method is `\method body -> let {given} = method in body {given}`.
pub fn check(cx: &mut TermCx<'_>, &instance: &Instance) {
    let span = Span::new(cx.module.file, 0, 0);
    let why = Why::Syntax("`withDict`");
    let with_dict = cx.store[instance].class;
    imported::members_of(cx, with_dict);
    methods::dictionary(cx, instance, &[], span, |cx, inside| {
        methods::each_method(cx, inside, |cx, _, ty| {
            let mut frames = Frames::default();
            let origin = cx.origins.add(span, why);
            let pred = inside.args[0];
            let ty = polymorphism::skolemise(cx, &mut frames, ty, origin, &[]);
            let (Some((class, args)), &[method, body]) =
                (cx.store.as_class(pred), &shapes::split_parameters(cx.store, ty, 2).0[..])
            else {
                let unknown = build::unknown(cx).0;
                return frames.close(cx, unknown);
            };
            let [method, body] = [method, body].map(|ty| build::fresh(cx, "x", ty));
            let expected = cx.store.instantiate(cx.store[class].methods[0].ty, &args);
            let value = build::var(cx, method);
            let co = cx.unify(build::type_of(cx, method), expected, span, Site::Signature);
            let given = cx.store.fresh_ev_var(pred);
            for frame in [
                Frame::Lam(method),
                Frame::Lam(body),
                Frame::Evidence(given, build::cast(cx, value, co)),
            ] {
                frames.push(frame);
            }
            let body = build::var(cx, body);
            let evidence = cx.store.ev_var(given);
            let applied = build::node(cx, Term::EvApp(body, evidence));
            frames.close(cx, applied)
        })
    });
}
