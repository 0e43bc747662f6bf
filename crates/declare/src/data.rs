//! Data types, data families and their instances.

use tyfam_context::origin::Site;
use tyfam_context::problem::{DataForm, DeclarationProblem, KindProblem, Place};
use tyfam_context::{Cx, Telescope, unsolved};
use tyfam_core::Declaration as Declared;
use tyfam_diagnostics::Span;
use tyfam_hir::{DataBody, DataInstance};
use tyfam_import::shapes;
use tyfam_kinds as kinds;
use tyfam_kinds::validity;
use tyfam_types::{DataCon, Store, Ty, TyConSort, Visibility};

use crate::constructors::Template;
use crate::families::Enclosing;
use crate::headers::Header;
use crate::pending::{DataType, Pending};
use crate::{axioms, constructors, families, records, synonyms, written};

/// Adds a variable for each argument that `kind` still takes. Returns them, and the kind left.
fn saturate(cx: &mut Cx<'_>, telescope: &mut Telescope, kind: Ty) -> (Vec<Ty>, Ty) {
    let start = telescope.vars.len();
    let (parameters, kind) = shapes::open_parameters(cx.store, kind, cx.level, usize::MAX);
    parameters.into_iter().for_each(|(visibility, var)| telescope.extend(&[var], visibility));
    telescope
        .visibilities
        .iter_mut()
        .for_each(|visibility| *visibility = shapes::in_terms(*visibility));
    (cx.vars(&telescope.vars[start..]), kind)
}

/// Whether a data type or a newtype may have a kind that ends in `result`.
fn is_allowed_result(cx: &mut Cx<'_>, result: Ty, body: &DataBody) -> bool {
    let language = cx.module.language;
    if result == Store::TYPE {
        return true;
    }
    if body.is_newtype {
        let normal = cx.solver.normalise(cx.store, result).map_or(result, |it| it.ty);
        return language.unlifted_newtypes && cx.store.representation(normal).is_some();
    }
    language.unlifted_datatypes
        && cx.store.representation(result).is_some_and(|it| cx.store.head(it) == Store::BOXED_REP)
}

/// Checks a data family's result kind, which may also be a variable.
pub(crate) fn family(cx: &mut Cx<'_>, header: &Header<'_>) {
    let (_, result) = saturate(cx, &mut Telescope::default(), header.result);
    if cx.store.representation(result).is_none() && shapes::as_var(cx.store, result).is_none() {
        cx.report(
            header.declaration.span,
            DeclarationProblem::ResultKind(DataForm::Family, result),
        );
    }
}

/// Checks a data type's constructors. They cannot be used until they are published.
pub(crate) fn declaration<'a>(
    cx: &mut Cx<'a>,
    header: &Header<'a>,
    body: &'a DataBody,
    pending: &mut Pending<'a>,
) -> Option<(DataType, &'a DataBody)> {
    let tycon = cx.env.tycon(header.declaration.head.def)?;
    let mut telescope = header.telescope.clone();
    let (_, result) = saturate(cx, &mut telescope, header.result);
    if !is_allowed_result(cx, result, body) {
        cx.report(header.declaration.span, DeclarationProblem::ResultKind(DataForm::Type, result));
        cx.mark_failed(written::members(body));
        return None;
    }
    let args = cx.vars(&telescope.vars);
    let head = cx.store.con_apps(tycon, &args);
    let template = Template::new(tycon, telescope, head, body.is_newtype);
    Some((define(cx, template, body, pending), body))
}

fn define(
    cx: &mut Cx<'_>,
    template: Template,
    body: &DataBody,
    pending: &mut Pending<'_>,
) -> DataType {
    let count = body.constructors.len();
    let context = body.context.first().and_then(|&first| {
        let check = |cx: &mut Cx<'_>| kinds::check_all(cx, &body.context, Store::CONSTRAINT);
        let span = cx.module.types[first].span;
        synonyms::settled(cx, Place::Context, span, check)
    });
    let context = context.unwrap_or_default();
    let mut constructors = Vec::new();
    for written in &body.constructors {
        match constructors::declare(
            cx,
            &template,
            &context,
            written,
            count == 1,
            &mut pending.wrappers,
        ) {
            Some(constructor) => constructors.push(constructor),
            None => {
                cx.mark_failed(written.fields.iter().filter_map(|f| f.label).chain([written.def]))
            }
        }
    }
    let tyfam_import::Template { vars, head, is_newtype, .. } = template.shape;
    DataType { vars, head, context, constructors, is_newtype }
}

/// Reports a constructor that is no function and whose representation depends on its own variables, as
/// in `data Box :: forall l. TYPE (BoxedRep l) where Empty :: Box`. Its type would have no kind.
fn no_escaping_kind(cx: &mut Cx<'_>, constructor: DataCon, span: Span) {
    if !cx.env.has_unlifted || cx.store[constructor].fields > 0 {
        return;
    }
    let (_, context, result) = shapes::open_sigma(cx.store, cx.store[constructor].ty, cx.level);
    if context.is_empty()
        && let Some(kind) = cx.store.kind_of(result)
        && let Some(&var) = shapes::rigid_vars(cx.store, &[kind]).last()
    {
        cx.report(span, KindProblem::EscapingKind(kind, var));
    }
}

/// Makes a declaration's constructors and fields usable, and queues what it derives.
pub(crate) fn publish<'a>(
    cx: &mut Cx<'a>,
    data_type: DataType,
    body: &'a DataBody,
    pending: &mut Pending<'a>,
) {
    if body.is_type_data
        && let Some((tycon, _)) = cx.store.as_con_app(data_type.head)
    {
        cx.imports.lock().implied.type_data.insert(tycon);
    }
    let mut unpublished = body.constructors.iter();
    for &constructor in &data_type.constructors {
        let def = cx.env.constructor_info[&constructor].def;
        cx.env.constructors.insert(def, constructor);
        if body.is_type_data {
            cx.env.types.insert(def, tyfam_import::TypeEntity::Con(cx.store[constructor].promoted));
        }
        if let Some(written) = unpublished.find(|written| written.def == def) {
            let ty = cx.store[cx.store[constructor].promoted].kind;
            if body.is_type_data {
                let kind = shapes::without_equalities(cx.store, ty);
                validity::kind(cx, kind, written.span);
                continue;
            }
            validity::signature(cx, ty, written.span);
            no_escaping_kind(cx, constructor, written.span);
            records::fields(cx, constructor, written, pending);
        }
    }
    if data_type.constructors.len() == body.constructors.len() {
        let requests = body.deriving.iter().map(|deriving| (deriving, Some(data_type.clone())));
        pending.deriving.extend(requests);
    }
}

/// Checks a `data instance` or a `newtype instance`.
pub(crate) fn instance<'a>(
    cx: &mut Cx<'a>,
    written: &'a DataInstance,
    enclosing: Option<&Enclosing>,
    pending: &mut Pending<'a>,
) {
    let Some(template) = instance_head(cx, written, enclosing) else {
        return cx.mark_failed(written::members(&written.body));
    };
    let tycon = template.shape.tycon;
    let outer = cx.enter();
    let data_type = define(cx, template, &written.body, pending);
    let left = cx.leave(outer);
    unsolved::report(cx, left);
    cx.env.declarations.extend(data_type.constructors.iter().map(|&c| Declared::DataCon(c)));
    let head = cx.store.forall(&data_type.vars, |_| Visibility::Specified, data_type.head);
    let constructors =
        data_type.constructors.iter().map(|con| cx.env.constructor_info[con].def).collect();
    let is_newtype = data_type.is_newtype;
    let instance = tyfam_context::DataInstance {
        span: Some(written.span),
        family: tycon,
        head,
        outline: tyfam_context::Outline::of(cx.store, data_type.head),
        constructors,
        is_newtype,
    };

    cx.env.data_instances.entry(tycon).or_default().push(instance);
    publish(cx, data_type, &written.body, pending);
}

fn instance_head(
    cx: &mut Cx<'_>,
    written: &DataInstance,
    enclosing: Option<&Enclosing>,
) -> Option<Template> {
    let def = written.lhs.family;
    let span = written.span;
    let tycon = cx.env.tycon(def).filter(|&tycon| cx.store[tycon].sort == TyConSort::DataFamily);
    let Some(tycon) = tycon else {
        families::wrong_sort(cx, def, span);
        return None;
    };
    let lhs = families::left_side(cx, &written.lhs, enclosing, span, |cx, lhs| {
        let expected = match written.kind {
            Some(kind) => kinds::check_kind(cx, kind),
            None if written.body.is_newtype && cx.module.language.unlifted_newtypes => {
                cx.open_kind()
            }
            None => Store::TYPE,
        };
        let hidden = shapes::invisible_count(cx.store, expected);
        let (_, expected) = shapes::open_some(cx.store, expected, cx.level, hidden);
        lhs.instantiate(cx, |_| true);
        let ty = cx.store.con_apps(tycon, &lhs.args);
        cx.unify(lhs.kind, expected, span, Site::Type(ty));
        expected
    })?;
    let mut telescope = lhs.telescope;
    let mut args = lhs.args;
    let (extra, result) = saturate(cx, &mut telescope, lhs.rest);
    if !is_allowed_result(cx, result, &written.body) {
        cx.report(span, DeclarationProblem::ResultKind(DataForm::Instance, result));
        return None;
    }
    args.extend(extra);
    let head = cx.store.con_apps(tycon, &args);
    axioms::check_data_overlap(cx, tycon, head, span);
    Some(Template::new(tycon, telescope, head, written.body.is_newtype))
}
