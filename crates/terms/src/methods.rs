//! The dictionaries of instances, and default methods.

use tyfam_context::origin::{Site, Why};
use tyfam_context::{Global, Scheme};
use tyfam_core::{Dictionary, Methods, Term, TermId};
use tyfam_declare::{PendingDefault, PendingInstance};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Function, Signature, TypeVarId, Variable};
use tyfam_import::shapes;
use tyfam_kinds::signature;
use tyfam_solve::Wanted;
use tyfam_types::{Class, Ev, Evidence, Instance, Ty, TyVar, Type, Visibility};

use crate::state::TermCx;
use crate::{build, clauses, polymorphism, pragmas};

/// An instance from the inside, where its context is given.
pub struct Inside {
    pub class: Class,
    /// Its variables.
    pub vars: Vec<Ty>,
    /// The class's arguments.
    pub args: Vec<Ty>,
    /// Evidence for the instance itself.
    pub own: Ev,
    /// Whether a more general instance matches its head too.
    pub is_overlapped: bool,
    pub span: Span,
}

/// Notes the givens of the instance that is being checked, for `-Wredundant-constraints`.
pub fn note_context(cx: &mut TermCx<'_>, instance: Span) {
    if cx.env.notes.wanted.has(tyfam_hir::Warning::RedundantConstraints) {
        cx.env.notes.instance_contexts.push((instance, cx.stage.givens.clone()));
    }
}

/// Builds an instance's dictionary around the methods that `methods` checks.
pub fn dictionary(
    cx: &mut TermCx<'_>,
    instance: Instance,
    scoped: &[(TypeVarId, usize)],
    span: Span,
    methods: impl FnOnce(&mut TermCx<'_>, &Inside) -> Methods,
) {
    let declaration = cx.store[instance].clone();
    let outer = cx.enter();
    let mut ty_vars = Vec::new();
    let mut vars = Vec::new();
    for &(name, kind) in &declaration.binders {
        let kind = cx.store.instantiate(kind, &vars);
        let var = cx.store.fresh_var(name, kind, cx.level);
        cx.solver.mark_opaque(var);
        ty_vars.push(var);
        vars.push(cx.store.var(var));
    }
    polymorphism::bring_into_scope(cx, &ty_vars, scoped);
    let mut givens = Vec::new();
    let mut evidence = Vec::new();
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
    let premises: Vec<Ty> = givens.iter().map(|&given| cx.store[given].pred).collect();
    let head = cx.store.con_apps(cx.store[declaration.class].tycon, &args);
    let superclass = |pred| {
        let pred = cx.store.instantiate(pred, &args);
        superclass(cx, pred, &premises, head, span)
    };
    let superclasses = required.into_iter().map(superclass).collect();
    let is_overlapped = cx.solver.has_more_general(cx.store, instance);
    cx.stage.givens.clone_from(&givens);
    let methods =
        methods(cx, &Inside { class: declaration.class, vars, args, own, is_overlapped, span });
    cx.stage.givens.clear();
    let wanted = cx.leave(outer);
    let origin = cx.origins.add(span, Why::Instance);
    cx.imply(ty_vars.clone(), &givens, wanted, origin);
    cx.stage.program.dictionaries.push(Dictionary {
        instance,
        ty_vars,
        givens,
        superclasses,
        methods,
    });
}

/// Wants a superclass of the instance `premises => head`.
fn superclass(cx: &mut TermCx<'_>, pred: Ty, premises: &[Ty], head: Ty, span: Span) -> Ev {
    if !tyfam_solve::may_loop(cx.store, premises, head, pred) {
        return cx.want(pred, span, Why::Superclass);
    }
    let hole = cx.store.fresh_ev_hole();
    let origin = cx.origins.add_wanted(span, Why::LoopySuperclass, pred);
    cx.wanted.simple.push(Wanted::holds(pred, hole, origin).bypassing_givens());
    cx.store.ev_hole(hole)
}

/// Checks the methods of an instance. One that is left out gets its default.
pub fn instance(cx: &mut TermCx<'_>, pending: &PendingInstance<'_>) {
    for written in pending.written.iter().flat_map(|written| &written.specialisations) {
        pragmas::instance_specialisation(cx, written);
    }
    let mut vars = Vec::new();
    let mut specialised = Vec::new();
    dictionary(cx, pending.instance, &pending.scoped, pending.span, |cx, inside| {
        let var = |&ty| if let Type::Var(var) = cx.store.get(ty) { Some(var) } else { None };
        vars.extend(inside.vars.iter().filter_map(var));
        // A default method is given the whole dictionary, and so uses all its context.
        if let Some(written) = pending.written
            && written.methods.len() == cx.store[inside.class].methods.len()
        {
            note_context(cx, written.span);
        }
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
                Some((function, signature)) => {
                    if !function.specialisations.is_empty() {
                        specialised.push((function, from_outside(cx, &vars, ty)));
                    }
                    method(cx, function, signature, ty)
                }
                None if is_unsatisfiable(cx) => build::node(cx, Term::Fail(ty)),
                None => default(cx, inside, def, ty),
            }
        })
    });
    // A pragma sees the instance's variables, but may not assume its context.
    for (function, general) in specialised {
        let outer = cx.enter();
        pragmas::method_specialisations(cx, function, general);
        let wanted = cx.leave(outer);
        let origin = cx.origins.add(function.span, Why::Instance);
        cx.imply(vars.clone(), &[], wanted, origin);
    }
}

/// Whether the context of the instance being checked has an `Unsatisfiable`. It then uses no default.
fn is_unsatisfiable(cx: &TermCx<'_>) -> bool {
    cx.stage.givens.iter().any(|&given| cx.store.as_unsatisfiable(cx.store[given].pred).is_some())
}

/// `forall variables. context => ty`, for a type in an instance.
fn from_outside(cx: &mut TermCx<'_>, vars: &[TyVar], ty: Ty) -> Ty {
    let context: Vec<Ty> = cx.stage.givens.iter().map(|&it| cx.store[it].pred).collect();
    let ty = cx.store.qualified(&context, ty);
    cx.store.forall(vars, |_| Visibility::Specified, ty)
}

/// A term for each of the class's methods, which `method` builds from its name and its type.
pub fn each_method(
    cx: &mut TermCx<'_>,
    inside: &Inside,
    mut method: impl FnMut(&mut TermCx<'_>, DefId, Ty) -> TermId,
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

fn method(cx: &mut TermCx<'_>, function: &Function, written: Option<&Signature>, ty: Ty) -> TermId {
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
pub fn default(cx: &mut TermCx<'_>, inside: &Inside, def: DefId, ty: Ty) -> TermId {
    let Some(var) = build::global(cx, Global::Default(def)) else {
        return build::node(cx, Term::Fail(ty));
    };
    // A quantified given can prove the instance's own predicate, and then it comes first. An instance
    // that overlaps may be ambiguous with it.
    let has_quantified =
        cx.stage.givens.iter().any(|&it| shapes::is_polymorphic(cx.store, cx.store[it].pred));
    let own = match has_quantified || inside.is_overlapped {
        true => {
            let pred = cx.store.con_apps(cx.store[inside.class].tycon, &inside.args);
            cx.want(pred, inside.span, Why::DefaultMethod(def))
        }
        false => inside.own,
    };
    let applied = at_instance(cx, var, &inside.args, own);
    polymorphism::subsume(cx, applied, ty, inside.span, Site::Signature, Why::DefaultMethod(def))
}

fn at_instance(
    cx: &mut TermCx<'_>,
    default: tyfam_core::Var,
    args: &[Ty],
    own: Ev,
) -> (TermId, Ty) {
    let term = build::var(cx, default);
    let term = build::type_application(cx, term, args);
    let ty = shapes::apply(cx.store, build::type_of(cx, default), args);
    let rest = cx.store.children(ty).last().copied().unwrap_or(ty);
    (build::node(cx, Term::EvApp(term, own)), rest)
}

/// Checks the body of a default method.
pub fn default_body(cx: &mut TermCx<'_>, pending: &PendingDefault<'_>) {
    let global = Global::Default(pending.method);
    if let Some(&ty) = cx.env.values.get(&global) {
        let scheme = Scheme { ty, scoped: pending.scoped.clone(), span: pending.function.span };
        let class_variables =
            cx.env.methods.get(&pending.method).map_or(0, |&(class, _)| cx.store[class].arity);
        let term = clauses::against_within(cx, pending.function, &scheme, class_variables as usize);
        build::define(cx, global, term);
    }
}
