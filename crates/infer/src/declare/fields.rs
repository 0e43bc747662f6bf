//! The instances of `HasField` that record fields imply.
//!
//! They hold only where the field is in scope, so each module declares its own, in a unit that no
//! other module sees.

use tyfam_core::Methods;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, DefSort, Known, Variable};
use tyfam_types::{Class, Instance, InstanceDecl, Literal, Overlap, Store, Ty, TyConSort, Type};

use super::instances::InstanceHead;
use crate::context::Cx;
use crate::env::{self, Global};
use crate::origin::{Site, Why};
use crate::terms::{build, methods, polymorphism};
use crate::{codes, shapes};

/// A field's instance, whose dictionary is not built yet.
pub(crate) struct FieldInstance {
    instance: Instance,
    field: DefId,
}

fn class(cx: &Cx<'_>) -> Option<Class> {
    cx.env.class(cx.store, cx.defs.known(Known::HasField)?)
}

/// Adds an instance for each field in scope that has a selector of a monomorphic type.
pub(crate) fn declare(cx: &mut Cx<'_>) -> Vec<FieldInstance> {
    let Some(class) = class(cx) else { return Vec::new() };
    let fields = cx.module.fields_in_scope.iter();
    fields
        .filter_map(|&field| Some(FieldInstance { instance: instance(cx, class, field)?, field }))
        .collect()
}

/// `instance (a ~ T) => HasField "x" R a`, so that the record determines the field's type.
fn instance(cx: &mut Cx<'_>, class: Class, field: DefId) -> Option<Instance> {
    let owner = *cx.env.fields.get(&field)?.first()?;
    let selector = *cx.env.values.get(&Global::Value(field))?;
    let (mut vars, body) = shapes::open(cx.store, selector, cx.level.deeper());
    let (record, ty) = cx.store.as_function(body)?;
    if cx.defs[owner].sort == DefSort::PatternSynonym || shapes::has_polytype(cx.store, ty) {
        return None;
    }
    let (name, label) = (cx.store.symbol("a"), cx.symbol(field));
    let result = cx.store.fresh_var(name, Store::TYPE, cx.level.deeper());
    vars.push(result);
    let (label, result) =
        (cx.store.intern(Type::Lit(Literal::Symbol(label))), cx.store.var(result));
    let (context, args) =
        (vec![cx.store.equality(result, ty)], vec![Store::SYMBOL, label, record, result]);
    let head = InstanceHead { vars, context, class, args, span: Span::default() };
    let declaration = InstanceDecl {
        unit: env::private_unit(cx.module.id),
        ..head.declaration(cx, Overlap::None)
    };
    let instance = cx.store.declare_instance(declaration);
    cx.solver.trust_instance(cx.store, instance);
    Some(instance)
}

impl FieldInstance {
    /// Builds the dictionary, whose one method is the selector.
    pub(crate) fn check(&self, cx: &mut Cx<'_>) {
        let span = cx.defs[self.field].span.unwrap_or_default();
        let why = Why::Use(Variable::Global(self.field));
        methods::dictionary(cx, self.instance, &[], span, |cx, inside| -> Methods {
            methods::each_method(cx, inside, |cx, _, ty| {
                let selector = build::entity(cx, self.field).unwrap_or_else(|| build::unknown(cx));
                polymorphism::subsume(cx, selector, ty, span, Site::Signature, why)
            })
        });
    }
}

/// Reports a written instance of `HasField` that could overlap one that a field implies.
pub(crate) fn check_written(cx: &mut Cx<'_>, head: &InstanceHead) {
    let (true, &[_, label, record, _]) = (class(cx) == Some(head.class), &head.args[..]) else {
        return;
    };
    let fault = match cx.store.as_con_app(record) {
        None => "its record type must start with a constructor",
        Some((tycon, _)) if cx.store[tycon].sort == TyConSort::DataFamily => {
            "its record type is a data family"
        }
        Some((tycon, _)) => {
            let infos = cx.store[tycon]
                .constructors
                .iter()
                .filter_map(|con| cx.env.constructor_info.get(con));
            let mut fields = infos.flat_map(|info| info.labels.iter().flatten());
            if !fields.any(|&field| may_name(cx, label, field)) {
                return;
            }
            "the record has a field that it could name"
        }
    };
    cx.error(
        codes::INSTANCE_HEAD,
        head.span,
        format!("this instance of `HasField` is not allowed: {fault}"),
    );
}

fn may_name(cx: &Cx<'_>, label: Ty, field: DefId) -> bool {
    match cx.store.get(label) {
        Type::Lit(Literal::Symbol(text)) => &cx.store[text] == cx.name(field),
        Type::Var(var) => {
            cx.store[var].kind == Store::SYMBOL
                || shapes::as_var(cx.store, cx.store[var].kind).is_some()
        }
        _ => false,
    }
}
