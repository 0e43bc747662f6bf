//! The dictionaries of instances, and default methods.

use tyfam_core::{Dictionary, Methods, Term, TermId};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Function, Signature, TypeVarId, Variable};
use tyfam_types::{Class, Ev, Evidence, Instance, Ty};

use super::{build, clauses, polymorphism};
use crate::context::Cx;
use crate::declare::{PendingDefault, PendingInstance};
use crate::env::{Global, Scheme};
use crate::kinds::signature;
use crate::origin::{Site, Why};

/// An instance from the inside, where its context is given.
pub(crate) struct Inside {
    pub class: Class,
    /// Its variables.
    pub vars: Vec<Ty>,
    /// The class's arguments.
    pub args: Vec<Ty>,
    /// Evidence for the instance itself.
    pub own: Ev,
    pub span: Span,
}

/// Builds an instance's dictionary around the methods that `methods` checks.
pub(crate) fn dictionary(
    cx: &mut Cx<'_>,
    instance: Instance,
    scoped: &[(TypeVarId, usize)],
    span: Span,
    methods: impl FnOnce(&mut Cx<'_>, &Inside) -> Methods,
) {
    let declaration = cx.store[instance].clone();
    let outer = cx.enter();
    let (mut ty_vars, mut vars) = (Vec::new(), Vec::new());
    for &(name, kind) in &declaration.binders {
        let kind = cx.store.instantiate(kind, &vars);
        let var = cx.store.fresh_var(name, kind, cx.level);
        cx.solver.mark_opaque(var);
        ty_vars.push(var);
        vars.push(cx.store.var(var));
    }
    polymorphism::bring_into_scope(cx, &ty_vars, scoped);
    let (mut givens, mut evidence) = (Vec::new(), Vec::new());
    for &pred in &declaration.context {
        let pred = cx.store.instantiate(pred, &vars);
        let given = cx.store.fresh_ev_var(pred);
        givens.push(given);
        evidence.push(cx.store.ev_var(given));
    }
    let own = Evidence::Instance(instance, cx.store.ty_list(&vars), cx.store.ev_list(&evidence));
    let own = cx.store.intern_ev(own);
    let args = cx.store[declaration.head].to_vec();
    let args: Vec<Ty> = args.into_iter().map(|arg| cx.store.instantiate(arg, &vars)).collect();
    let required = cx.store[declaration.class].superclasses.clone();
    let superclass = |pred| {
        let pred = cx.store.instantiate(pred, &args);
        cx.want(pred, span, Why::Superclass)
    };
    let superclasses = required.into_iter().map(superclass).collect();
    cx.names.givens.clone_from(&givens);
    let methods = methods(cx, &Inside { class: declaration.class, vars, args, own, span });
    cx.names.givens.clear();
    let wanted = cx.leave(outer);
    let origin = cx.origins.add(span, Why::Instance);
    cx.imply(ty_vars.clone(), &givens, wanted, origin);
    cx.program.dictionaries.push(Dictionary { instance, ty_vars, givens, superclasses, methods });
}

/// Checks the methods of an instance. One that is left out gets its default.
pub(crate) fn instance(cx: &mut Cx<'_>, pending: &PendingInstance<'_>) {
    for written in pending.written.iter().flat_map(|written| &written.specialisations) {
        super::pragmas::instance_specialisation(cx, written);
    }
    dictionary(cx, pending.instance, &pending.scoped, pending.span, |cx, inside| {
        each_method(cx, inside, |cx, def, ty| {
            let written = pending.written.and_then(|written| {
                let function = written
                    .methods
                    .iter()
                    .find(|function| function.name == Variable::Global(def))?;
                Some((
                    function,
                    written.signatures.iter().find(|(other, _)| *other == def).map(|(_, s)| s),
                ))
            });
            match written {
                Some((function, signature)) => method(cx, function, signature, ty),
                None => default(cx, inside, def, ty),
            }
        })
    });
}

/// A term for each of the class's methods, which `method` builds from its name and its type.
pub(crate) fn each_method(
    cx: &mut Cx<'_>,
    inside: &Inside,
    mut method: impl FnMut(&mut Cx<'_>, DefId, Ty) -> TermId,
) -> Methods {
    let defs =
        cx.env.classes.get(&inside.class).map(|info| info.methods.clone()).unwrap_or_default();
    let term = |def| {
        let index = cx.env.methods[&def].1 as usize;
        let ty = cx.store.instantiate(cx.store[inside.class].methods[index].ty, &inside.args);
        method(cx, def, ty)
    };
    Methods::Terms(defs.into_iter().map(term).collect())
}

fn method(cx: &mut Cx<'_>, function: &Function, written: Option<&Signature>, ty: Ty) -> TermId {
    let Some(written) = written else {
        return clauses::against(
            cx,
            function,
            &Scheme { ty, scoped: Vec::new(), span: function.span },
        );
    };
    let Some(scheme) = signature::of_term(cx, written) else { return build::unknown(cx).0 };
    let term = clauses::against(cx, function, &scheme);
    let why = Why::Use(function.name);
    polymorphism::use_at(cx, (term, scheme.ty), ty, written.span, Site::Signature, why)
}

/// A method's default at an instance. Without one, calling the method fails at run time.
pub(crate) fn default(cx: &mut Cx<'_>, inside: &Inside, def: DefId, ty: Ty) -> TermId {
    let Some(var) = build::global(cx, Global::Default(def)) else {
        return build::node(cx, Term::Fail(ty));
    };
    let applied = at_instance(cx, var, &inside.args, inside.own);
    polymorphism::subsume(cx, applied, ty, inside.span, Site::Signature, Why::DefaultMethod(def))
}

fn at_instance(cx: &mut Cx<'_>, default: tyfam_core::Var, args: &[Ty], own: Ev) -> (TermId, Ty) {
    let term = build::var(cx, default);
    let term = build::type_application(cx, term, args);
    let ty = crate::shapes::apply(cx.store, build::type_of(cx, default), args);
    let rest = cx.store.children(ty).last().copied().unwrap_or(ty);
    (build::node(cx, Term::EvApp(term, own)), rest)
}

/// Checks the body of a default method.
pub(crate) fn default_body(cx: &mut Cx<'_>, pending: &PendingDefault<'_>) {
    let global = Global::Default(pending.method);
    if let Some(&ty) = cx.env.values.get(&global) {
        let scheme = Scheme { ty, scoped: pending.scoped.clone(), span: pending.function.span };
        let term = clauses::against(cx, pending.function, &scheme);
        build::define(cx, global, term);
    }
}
