//! The instances of `WithDict`, which a class with one method and no superclass implies.

use tyfam_context::imported;
use tyfam_context::origin::{Site, Why};
use tyfam_core::Term;
use tyfam_declare::heads::InstanceHead;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefSort, Known};
use tyfam_import::shapes;
use tyfam_types::{Class, Instance, Overlap, Store};

use crate::frames::{Frame, Frames};
use crate::state::TermCx;
use crate::{build, methods, polymorphism};

/// Adds an instance for each such class that the module has met, if it has met `WithDict`.
pub fn declare(cx: &mut TermCx<'_>) -> Vec<Instance> {
    let def = cx.defs.of(Known::WithDict);
    if !cx.imports.lock().entities.has(def.0) {
        return Vec::new();
    }
    imported::class_members(cx, def);
    let Some(with_dict) = cx.env.class(cx.store, def) else { return Vec::new() };
    let classes: Vec<Class> = cx.store.classes().filter(|&it| it != with_dict).collect();
    classes.into_iter().filter_map(|class| instance(cx, with_dict, class)).collect()
}

/// `instance (m ~ Method) => WithDict (Class as) m`.
fn instance(cx: &mut TermCx<'_>, with_dict: Class, class: Class) -> Option<Instance> {
    if cx.imported_as(cx.store[class].tycon).is_some_and(|def| cx.defs[def].sort == DefSort::Class)
    {
        imported::members_of(cx, class);
    }
    let declaration = cx.store[class].clone();
    let ([], [method]) = (&declaration.superclasses[..], &declaration.methods[..]) else {
        return None;
    };
    let (kind, level) = (cx.store[declaration.tycon].kind, cx.level.deeper());
    let mut vars: Vec<_> = shapes::open_parameters(cx.store, kind, level, usize::MAX)
        .0
        .into_iter()
        .map(|it| it.1)
        .collect();
    let args = cx.vars(&vars);
    let (pred, method) =
        (cx.store.con_apps(declaration.tycon, &args), cx.store.instantiate(method.ty, &args));
    let name = cx.store.symbol("m");
    vars.push(cx.store.fresh_var(name, Store::TYPE, level));
    let ty = cx.store.var(*vars.last()?);
    let context = vec![cx.store.equality(ty, method)];
    let head = InstanceHead {
        vars,
        context,
        class: with_dict,
        args: vec![pred, ty],
        span: Span::default(),
    };
    let declaration = head.declaration(cx, Overlap::None);
    let instance = cx.store.declare_instance(declaration);
    cx.solver.trust_instance(cx.store, instance);
    Some(instance)
}

/// Builds the dictionary, whose one method is `\method body -> let {given} = method in body {given}`.
pub fn check(cx: &mut TermCx<'_>, &instance: &Instance) {
    let (span, why) = (Span::new(cx.module.file, 0, 0), Why::Syntax("`withDict`"));
    methods::dictionary(cx, instance, &[], span, |cx, inside| {
        methods::each_method(cx, inside, |cx, _, ty| {
            let (mut frames, origin, pred) =
                (Frames::default(), cx.origins.add(span, why), inside.args[0]);
            let ty = polymorphism::skolemise(cx, &mut frames, ty, origin, &[]);
            let (Some((class, args)), &[method, body]) =
                (cx.store.as_class(pred), &shapes::split_parameters(cx.store, ty, 2).0[..])
            else {
                let unknown = build::unknown(cx).0;
                return frames.close(cx, unknown);
            };
            let [method, body] = [method, body].map(|ty| build::fresh(cx, "x", ty));
            let (expected, value) = (
                cx.store.instantiate(cx.store[class].methods[0].ty, &args),
                build::var(cx, method),
            );
            let co = cx.unify(build::type_of(cx, method), expected, span, Site::Signature);
            let given = cx.store.fresh_ev_var(pred);
            for frame in [
                Frame::Lam(method),
                Frame::Lam(body),
                Frame::Evidence(given, build::cast(cx, value, co)),
            ] {
                frames.push(frame);
            }
            let (body, evidence) = (build::var(cx, body), cx.store.ev_var(given));
            let applied = build::node(cx, Term::EvApp(body, evidence));
            frames.close(cx, applied)
        })
    });
}
