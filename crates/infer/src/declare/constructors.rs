//! Data constructors: from the signature as written to universals, existentials and equalities.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tyfam_core::Term;
use tyfam_diagnostics::Diagnostic;
use tyfam_hir::{ConstructorDecl, TypeId};
use tyfam_types::{
    Co, DataCon, DataConDecl, Evidence, Level, Store, Ty, TyConDecl, TyConSort, TyVar, Type,
    Visibility,
};

use super::data::Template;
use super::group::notation;
use crate::context::Cx;
use crate::env::{ConstructorInfo, Global};
use crate::kinds::binders;
use crate::kinds::signature::{self, Telescope, Unsolved};
use crate::origin::Site;
use crate::terms::build;
use crate::{codes, kinds, shapes};

/// Each selector matches every field, so a record's core is quadratic in their number.
const MOST_FIELDS: usize = 2000;

/// A constructor's variables as core has them.
struct Layout {
    universals: Vec<TyVar>,
    /// What each universal is, in terms of the written variables.
    values: Vec<Ty>,
    existentials: Vec<TyVar>,
    equalities: Vec<Ty>,
    result: Ty,
}

/// Checks a constructor and adds it to the store. `shared` is the declaration's own context.
pub(super) fn declare(
    cx: &mut Cx<'_>,
    template: &Template,
    shared: &[Ty],
    written: &ConstructorDecl,
    is_alone: bool,
) -> Option<DataCon> {
    if written.fields.len() > MOST_FIELDS {
        let message = format!("a constructor has at most {MOST_FIELDS} fields");
        cx.advise(codes::ARITY, written.span, message, "group the fields into smaller records");
        return None;
    }
    let binders = (&written.implicit[..], &written.explicit[..]);
    let (own, types) = signature::generalised(cx, binders, Unsolved::Report, written.span, |cx| {
        let mut types = kinds::check_all(cx, &written.context, Store::CONSTRAINT);
        let result = written.result.map(|result| result_type(cx, result));
        types.extend(written.fields.iter().map(|field| kinds::check(cx, field.ty, Store::TYPE)));
        types.extend(result);
        result.into_iter().for_each(|result| follow_instance(cx, template, result, written));
        types
    })?;
    let (context, rest) = types.split_at(written.context.len());
    let (fields, result) = rest.split_at(written.fields.len());
    let (user, layout) = match result.first() {
        Some(&result) => {
            let layout = refine(cx, template, &own, result, written)?;
            (own, layout)
        }
        None => plain(cx, template, own),
    };
    let signature = |store: &mut Store, result| {
        let body = store.functions(fields, result);
        store.qualified(context, body)
    };
    let user_body = signature(cx.store, result.first().copied().unwrap_or(template.head));
    let required = mentioning(cx.store, shared, fields);
    let user_body = cx.store.qualified(&required, user_body);
    let user_type = user.close(cx.store, user_body);
    let vars = [&layout.universals[..], &layout.existentials].concat();
    let position = |var| user.vars.iter().position(|&other| other == var);
    let visibility = |i| position(vars[i]).map_or(Visibility::Inferred, |p| user.visibilities[p]);
    let body = signature(cx.store, layout.result);
    let body = cx.store.qualified(&layout.equalities, body);
    let ty = cx.store.forall(&vars, visibility, body);
    if template.is_newtype {
        cx.attempt(|cx| check_newtype(cx, written, &layout))?;
    }

    let name = cx.symbol(written.def);
    let promoted = TyConDecl::new(name, user_type, TyConSort::Data);
    let promoted = TyConDecl { notation: notation(cx, written.def), ..promoted };
    let promoted = cx.store.declare_tycon(promoted);
    let constructor = cx.store.declare_data_con(DataConDecl {
        name,
        parent: template.tycon,
        ty,
        universals: layout.universals.len() as u32,
        existentials: layout.existentials.len() as u32,
        context: (layout.equalities.len() + context.len()) as u32,
        fields: fields.len() as u32,
        is_newtype: template.is_newtype,
        promoted,
    });
    cx.store[promoted].sort = TyConSort::Promoted(constructor);
    cx.store[template.tycon].constructors.push(constructor);

    let specified = user.vars.iter().zip(&user.visibilities);
    let specified = specified.filter(|&(_, &visibility)| visibility == Visibility::Specified);
    let info = ConstructorInfo {
        def: written.def,
        labels: written.fields.iter().map(|field| field.label).collect(),
        marks: written.fields.iter().map(|field| field.marks).collect(),
        required: required
            .iter()
            .map(|&it| cx.store.abstract_over(&layout.universals, it))
            .collect(),
        is_infix: written.is_infix,
        specified: specified.filter_map(|(var, _)| vars.iter().position(|v| v == var)).collect(),
        is_alone,
    };
    cx.env.constructor_info.insert(constructor, Rc::new(info));
    if user_type != ty {
        wrapper(cx, written, constructor, &user.vars, &layout);
    }
    Some(constructor)
}

/// The predicates that share a variable with `fields`.
fn mentioning(store: &Store, preds: &[Ty], fields: &[Ty]) -> Vec<Ty> {
    let shares = |&pred: &Ty| {
        store.free_variables(&[pred]).iter().any(|var| store.free_variables(fields).contains(var))
    };
    preds.iter().copied().filter(shares).collect()
}

/// As in GHC, a result's kind is `Type` itself, and not a family call that reduces to it.
fn result_type(cx: &mut Cx<'_>, written: TypeId) -> Ty {
    let ((ty, kind), span) = (kinds::infer(cx, written), cx.module.types[written].span);
    if let Type::Call(..) = cx.store.view(kind) {
        let message =
            format!("this result has kind `{}`, which must be written as `Type`", cx.show(kind));
        cx.error(codes::CONSTRUCTOR_RESULT, span, message);
    }
    kinds::expect_kind(cx, ty, kind, Store::TYPE, span)
}

/// A data instance's head settles the kinds that a constructor's result leaves open. Whether the
/// two agree is checked afterwards.
fn follow_instance(cx: &mut Cx<'_>, template: &Template, result: Ty, written: &ConstructorDecl) {
    if cx.store[template.tycon].sort == TyConSort::DataFamily {
        let kept = std::mem::take(&mut cx.wanted);
        let shape = binders::loosen(cx, &template.telescope.vars, &[template.head])[0];
        cx.unify(result, shape, written.span, Site::Signature);
        cx.wanted = kept;
    }
}

/// A constructor without a result type has the declaration's variables, then its own.
fn plain(cx: &mut Cx<'_>, template: &Template, own: Telescope) -> (Telescope, Layout) {
    let mut user = template.telescope.clone();
    let universals = user.vars.clone();
    user.vars.extend(&own.vars);
    user.visibilities.extend(own.visibilities);
    let (values, result) = (cx.vars(&universals), template.head);
    (user, Layout { universals, values, existentials: own.vars, equalities: Vec::new(), result })
}

/// Each argument of the result that is not a new variable becomes an equality.
fn refine(
    cx: &mut Cx<'_>,
    template: &Template,
    own: &Telescope,
    result: Ty,
    written: &ConstructorDecl,
) -> Option<Layout> {
    let (parameters, head) = (&template.telescope.vars, cx.store.zonk(template.head));
    let Some(matched) = match_head(cx.store, parameters, head, result) else {
        let name = cx.name(written.def);
        let mut printer = cx.printer();
        let looks_alike = cx.store.as_con_app(result).is_some_and(|(c, _)| c == template.tycon);
        printer.show_kinds(looks_alike);
        let (result, head) = (printer.print(result), printer.print(head));
        let message = format!("`{name}` returns `{result}`, which is not of the form `{head}`");
        cx.report(Diagnostic::error(codes::CONSTRUCTOR_RESULT, written.span, message));
        return None;
    };
    let (mut universals, mut images, mut values) = (Vec::new(), Vec::new(), Vec::new());
    let mut equalities = Vec::new();
    for (i, parameter) in parameters.iter().enumerate() {
        let kind = shapes::replace(cx.store, cx.store[*parameter].kind, &parameters[..i], &images);
        let value =
            matched.get(parameter).copied().unwrap_or_else(|| cx.store.call(Store::ANY, &[kind]));
        let value_kind = cx.store.kind_of(value).map_or(kind, |kind| cx.store.zonk(kind));
        let var = shapes::as_var(cx.store, value).filter(|var| !universals.contains(var));
        let var = var.filter(|_| value_kind == kind).unwrap_or_else(|| {
            let var = cx.store.fresh_var(cx.store[*parameter].name, kind, cx.level);
            let ty = cx.store.var(var);
            equalities.push(if value_kind == kind {
                cx.store.apps(Store::EQUAL, &[kind, ty, value])
            } else {
                cx.store.apps(Store::HETEROGENEOUS, &[kind, value_kind, ty, value])
            });
            var
        });
        universals.push(var);
        images.push(cx.store.var(var));
        values.push(value);
    }
    let existentials = own.vars.iter().copied().filter(|var| !universals.contains(var)).collect();
    let result = shapes::replace(cx.store, head, parameters, &images);
    Some(Layout { universals, values, existentials, equalities, result })
}

/// The values of `parameters` that turn a declaration's `head` into a constructor's `result`.
fn match_head(
    store: &mut Store,
    parameters: &[TyVar],
    head: Ty,
    result: Ty,
) -> Option<FxHashMap<TyVar, Ty>> {
    let mut matched = shapes::match_type(store, parameters, head, result)?;
    for parameter in parameters.iter().rev() {
        let Some(kind) = matched.get(parameter).and_then(|&it| store.kind_of(it)) else { continue };
        let (pattern, kind) = (store.zonk(store[*parameter].kind), store.zonk(kind));
        // `f x` does not take a hidden argument away from its constructor.
        if shapes::is_polymorphic(store, kind) && store.as_function(pattern).is_some() {
            return None;
        }
        // The kind of `x` in `f x` is not an argument of anything, so only kinds determine it.
        if matched.len() < parameters.len() {
            let found = shapes::match_type(store, parameters, pattern, kind);
            found.into_iter().flatten().for_each(|(var, it)| _ = matched.entry(var).or_insert(it));
        }
    }
    Some(matched)
}

fn check_newtype(cx: &mut Cx<'_>, written: &ConstructorDecl, layout: &Layout) {
    let fault = match &written.fields[..] {
        _ if !layout.equalities.is_empty() => "refines its result type",
        _ if !written.context.is_empty() => "has a context",
        _ if !layout.existentials.is_empty() => "has an existential type variable",
        [field] if field.marks.is_explicit => "has a field marked with `!` or `~`",
        [_] => return,
        _ => "does not have exactly one field",
    };
    let message = format!("the newtype constructor `{}` {fault}", cx.name(written.def));
    cx.advise(codes::NEWTYPE, written.span, message, "declare the type with `data`");
}

/// Defines the function that has the constructor's written type, and supplies its equalities.
fn wrapper(
    cx: &mut Cx<'_>,
    written: &ConstructorDecl,
    con: DataCon,
    user: &[TyVar],
    layout: &Layout,
) {
    let user_type = cx.store[cx.store[con].promoted].kind;
    let global = Global::Value(written.def);
    cx.env.values.insert(global, user_type);
    if cx.module.trusted {
        return;
    }
    let (vars, _) = shapes::open_some(cx.store, user_type, Level::TOP, user.len());
    let images = cx.vars(&vars);
    let mut args = layout.values.clone();
    args.extend(cx.vars(&layout.existentials));
    let args: Vec<Ty> =
        args.iter().map(|&arg| shapes::replace(cx.store, arg, user, &images)).collect();
    let instance = shapes::apply(cx.store, cx.store[con].ty, &args);
    let mut term = build::node(cx, Term::Con(con));
    term = build::type_application(cx, term, &args);
    for &pred in &shapes::split_context(cx.store, instance).0[..layout.equalities.len()] {
        let side = cx.store.spine(pred).1.last().copied().unwrap_or(pred);
        let evidence = cx.store.intern_ev(Evidence::Equality(pred, Co::refl(side)));
        term = build::node(cx, Term::EvApp(term, evidence));
    }
    for &pred in cx.env.constructor_info[&con].clone().required.iter().rev() {
        let pred = cx.store.instantiate(pred, &args[..layout.universals.len()]);
        let unused = cx.store.fresh_ev_var(pred);
        term = build::node(cx, Term::EvLam(unused, term));
    }
    term = build::type_lambda(cx, vars, term);
    build::define(cx, global, term);
}
