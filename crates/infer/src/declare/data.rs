//! Data types, data families and their instances.

use tyfam_core::Declaration as Declared;
use tyfam_diagnostics::Span;
use tyfam_hir::{DataBody, DataInstance};
use tyfam_types::{Store, Ty, TyCon, TyConSort, Type, Visibility};

use super::families::{self, Enclosing};
use super::group::{in_terms, lose};
use super::headers::Header;
use super::{DataType, Pending, axioms, constructors, records, synonyms, written};
use crate::context::Cx;
use crate::env;
use crate::kinds::signature::Telescope;
use crate::origin::Site;
use crate::{codes, kinds, shapes, validity};

/// What the constructors of one declaration build.
pub(super) struct Template {
    pub tycon: TyCon,
    pub telescope: Telescope,
    /// The type, applied until it has kind `Type`.
    pub head: Ty,
    pub is_newtype: bool,
}

/// Adds a variable for each argument that `kind` still takes. Returns them, and the kind left.
fn saturate(cx: &mut Cx<'_>, telescope: &mut Telescope, mut kind: Ty) -> (Vec<Ty>, Ty) {
    let start = telescope.vars.len();
    loop {
        kind = cx.store.zonk(kind);
        let (vars, rest, visibility) = if let Type::Forall(visibility, ..) = cx.store.get(kind) {
            let (vars, rest) = shapes::open_some(cx.store, kind, cx.level, 1);
            (vars, rest, visibility)
        } else if let Some((parameter, rest)) = cx.store.as_function(kind) {
            let name = cx.store.symbol("a");
            (vec![cx.store.fresh_var(name, parameter, cx.level)], rest, Visibility::Required)
        } else {
            break;
        };
        telescope.extend(&vars, visibility);
        kind = rest;
    }
    telescope.visibilities.iter_mut().for_each(|visibility| *visibility = in_terms(*visibility));
    (cx.vars(&telescope.vars[start..]), kind)
}

fn bad_result(cx: &mut Cx<'_>, what: &str, kind: Ty, span: Span) {
    let message = format!("the kind of {what} must end in `Type`, not in `{}`", cx.show(kind));
    cx.error(codes::RESULT_KIND, span, message);
}

/// Checks a data family's result kind, which may also be a variable.
pub(super) fn family(cx: &mut Cx<'_>, header: &Header<'_>) {
    let (_, result) = saturate(cx, &mut Telescope::default(), header.result);
    if result != Store::TYPE && shapes::as_var(cx.store, result).is_none() {
        bad_result(cx, "a data family", result, header.declaration.span);
    }
}

/// Checks a data type's constructors. They cannot be used until they are published.
pub(super) fn declaration<'a>(
    cx: &mut Cx<'a>,
    header: &Header<'a>,
    body: &'a DataBody,
) -> Option<(DataType, &'a DataBody)> {
    let tycon = cx.env.tycon(header.declaration.head.def)?;
    let mut telescope = header.telescope.clone();
    let (_, result) = saturate(cx, &mut telescope, header.result);
    if result != Store::TYPE {
        bad_result(cx, "a data type", result, header.declaration.span);
        lose(cx, written::members(body));
        return None;
    }
    let args = cx.vars(&telescope.vars);
    let head = cx.store.con_apps(tycon, &args);
    let template = Template { tycon, telescope, head, is_newtype: body.is_newtype };
    Some((define(cx, template, body), body))
}

fn define(cx: &mut Cx<'_>, template: Template, body: &DataBody) -> DataType {
    let count = body.constructors.len();
    let context = body.context.first().and_then(|&first| {
        let check = |cx: &mut Cx<'_>| kinds::check_all(cx, &body.context, Store::CONSTRAINT);
        synonyms::settled(cx, "this context", cx.module.types[first].span, check)
    });
    let context = context.unwrap_or_default();
    let mut constructors = Vec::new();
    for written in &body.constructors {
        match constructors::declare(cx, &template, &context, written, count == 1) {
            Some(constructor) => constructors.push(constructor),
            None => lose(cx, written.fields.iter().filter_map(|f| f.label).chain([written.def])),
        }
    }
    let Template { telescope, head, is_newtype, .. } = template;
    DataType { vars: telescope.vars, head, constructors, is_newtype }
}

/// Makes a declaration's constructors and fields usable, and queues what it derives.
pub(super) fn publish<'a>(
    cx: &mut Cx<'a>,
    data_type: DataType,
    body: &'a DataBody,
    pending: &mut Pending<'a>,
) {
    let mut unpublished = body.constructors.iter();
    for &constructor in &data_type.constructors {
        let def = cx.env.constructor_info[&constructor].def;
        cx.env.constructors.insert(def, constructor);
        if let Some(written) = unpublished.find(|written| written.def == def) {
            let ty = cx.store[cx.store[constructor].promoted].kind;
            validity::signature(cx, ty, written.span);
            records::fields(cx, constructor, written, pending);
        }
    }
    if data_type.constructors.len() == body.constructors.len() {
        let requests = body.deriving.iter().map(|deriving| (deriving, Some(data_type.clone())));
        pending.deriving.extend(requests);
    }
}

/// Checks a `data instance` or a `newtype instance`.
pub(super) fn instance<'a>(
    cx: &mut Cx<'a>,
    written: &'a DataInstance,
    enclosing: Option<&Enclosing>,
    pending: &mut Pending<'a>,
) {
    let Some(template) = instance_head(cx, written, enclosing) else {
        return lose(cx, written::members(&written.body));
    };
    let tycon = template.tycon;
    let outer = cx.enter();
    let data_type = define(cx, template, &written.body);
    let left = cx.leave(outer);
    crate::report::unsolved(cx, left);
    cx.program.declarations.extend(data_type.constructors.iter().map(|&c| Declared::DataCon(c)));
    let head = cx.store.forall(&data_type.vars, |_| Visibility::Specified, data_type.head);
    let (constructors, is_newtype) = (data_type.constructors.clone(), data_type.is_newtype);
    let instance = env::DataInstance {
        module: cx.module.id,
        span: written.span,
        head,
        outline: env::Outline::of(cx.store, data_type.head),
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
    let (def, span) = (written.lhs.family, written.span);
    let tycon = cx.env.tycon(def).filter(|&tycon| cx.store[tycon].sort == TyConSort::DataFamily);
    let Some(tycon) = tycon else {
        families::wrong_sort(cx, def, span);
        return None;
    };
    let lhs = families::left_side(cx, &written.lhs, enclosing, span, |cx, lhs| {
        let expected = written.kind.map_or(Store::TYPE, |kind| kinds::check_kind(cx, kind));
        let hidden = shapes::invisible_count(cx.store, expected);
        let (_, expected) = shapes::open_some(cx.store, expected, cx.level, hidden);
        lhs.instantiate(cx, |_| true);
        let ty = cx.store.con_apps(tycon, &lhs.args);
        cx.unify(lhs.kind, expected, span, Site::Type(ty));
        expected
    })?;
    let (mut telescope, mut args) = (lhs.telescope, lhs.args);
    let (extra, result) = saturate(cx, &mut telescope, lhs.rest);
    if result != Store::TYPE {
        bad_result(cx, "a data instance", result, span);
        return None;
    }
    args.extend(extra);
    let head = cx.store.con_apps(tycon, &args);
    axioms::check_data_overlap(cx, tycon, head, span);
    Some(Template { tycon, telescope, head, is_newtype: written.body.is_newtype })
}
