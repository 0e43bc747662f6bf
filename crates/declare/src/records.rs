//! Record fields and the types of their selectors.

use tyfam_context::problem::DeclarationProblem;
use tyfam_context::{Cx, Global, Telescope};
use tyfam_hir::{ConstructorDecl, DefId};
use tyfam_import::shapes;
use tyfam_types::{DataCon, Level, Store, Ty, Type, Visibility};

use crate::pending::Pending;

/// A constructor's written type, taken apart.
struct Opened {
    telescope: Telescope,
    fields: Vec<Ty>,
    result: Ty,
}

fn open(cx: &mut Cx<'_>, con: DataCon) -> Opened {
    let ty = cx.store[cx.store[con].promoted].kind;
    let (vars, body) = shapes::open(cx.store, ty, Level::TOP);
    let mut visibilities: Vec<Visibility> = Vec::new();
    let mut rest = ty;
    while let Type::Forall(visibility, _, inner) = cx.store.get(rest) {
        visibilities.push(visibility);
        rest = inner;
    }
    let (_, body) = shapes::split_context(cx.store, body);
    let (fields, result) = shapes::split_parameters(cx.store, body, cx.store[con].fields as usize);
    Opened { telescope: Telescope { vars, visibilities, scoped: Vec::new() }, fields, result }
}

/// A constructor's written variables, one field's type, and its result.
fn field_type(cx: &mut Cx<'_>, con: DataCon, label: DefId) -> Option<(Telescope, Ty, Ty)> {
    let index = cx.env.constructor_info[&con].labels.iter().position(|&l| l == Some(label))?;
    let Opened { telescope, fields, result } = open(cx, con);
    Some((telescope, fields[index], result))
}

/// Records a constructor's fields. The first to have a field gives its selector a type.
pub(crate) fn fields(
    cx: &mut Cx<'_>,
    con: DataCon,
    written: &ConstructorDecl,
    pending: &mut Pending<'_>,
) {
    if written.fields.iter().all(|field| field.label.is_none()) {
        return;
    }
    let opened = open(cx, con);
    for (label, &field) in written
        .fields
        .iter()
        .zip(&opened.fields)
        .filter_map(|(written, ty)| Some((written.label?, ty)))
    {
        if let Some(first) = cx.env.fields.get(&label).map(|owners| cx.env.constructors[&owners[0]])
        {
            if cx.attempt(|cx| check_agreement(cx, label, (first, con), written)).is_some() {
                cx.env.fields.entry(label).or_default().push(written.def);
            }
            continue;
        }
        cx.env.fields.insert(label, vec![written.def]);
        if let Some(ty) = selector_type(cx, con, &opened, field) {
            cx.env.values.insert(Global::Value(label), ty);
            pending.selectors.push(label);
        }
    }
}

/// A field that mentions an existential variable has no selector.
fn selector_type(cx: &mut Cx<'_>, con: DataCon, opened: &Opened, field: Ty) -> Option<Ty> {
    let all = &opened.telescope;
    let result = opened.result;
    let visible = shapes::rigid_vars(cx.store, &[result]);
    if !shapes::rigid_vars(cx.store, &[field]).iter().all(|var| visible.contains(var)) {
        return None;
    }
    let universals = cx.vars(&all.vars[..all.vars.len().min(cx.store[con].universals as usize)]);
    let required = cx.required(con, &universals);
    let kept = all.vars.iter().zip(&all.visibilities).filter(|(var, _)| visible.contains(var));
    let (vars, visibilities) = kept.unzip();
    let selector = shapes::function(cx.store, result, field);
    let selector = cx.store.qualified(&required, selector);
    Some(Telescope { vars, visibilities, scoped: Vec::new() }.close(cx.store, selector))
}

fn check_agreement(
    cx: &mut Cx<'_>,
    label: DefId,
    cons: (DataCon, DataCon),
    written: &ConstructorDecl,
) {
    let Some(first) = field_type(cx, cons.0, label) else {
        return;
    };
    let Some(second) = field_type(cx, cons.1, label) else {
        return;
    };
    let a = shapes::function(cx.store, first.2, first.1);
    let b = shapes::function(cx.store, second.2, second.1);
    let matches = |store: &Store, vars, a, b| shapes::match_type(store, vars, a, b).is_some();
    if !matches(cx.store, &first.0.vars, a, b) || !matches(cx.store, &second.0.vars, b, a) {
        cx.report(
            written.span,
            DeclarationProblem::FieldTypes { label, constructors: [cons.0, cons.1], types: [a, b] },
        );
    }
}
