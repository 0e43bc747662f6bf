//! The instances of `HasField` that record fields imply.
//!
//! They hold only where the field is in scope, so each module declares its own, and leaves them
//! out of its interface.

use tyfam_context::origin::{Site, Why};
use tyfam_context::{Global, imported};
use tyfam_core::Methods;
use tyfam_declare::heads::InstanceHead;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, DefSort, Known, Variable};
use tyfam_import::shapes;
use tyfam_types::{Class, Instance, Literal, Overlap, Store, Type};

use crate::state::TermCx;
use crate::{build, methods, polymorphism};

/// A field's instance, whose dictionary is not built yet.
pub struct FieldInstance {
    instance: Instance,
    field: DefId,
}

fn class(cx: &mut TermCx<'_>) -> Option<Class> {
    let def = cx.defs.of(Known::HasField);
    // Unless the class is in the store, no constraint can have it.
    if !cx.imports.lock().entities.has(def.0) {
        return None;
    }
    imported::class_members(cx, def);
    cx.env.class(cx.store, def)
}

/// Adds an instance for each field in scope that has a selector of a monomorphic type.
pub fn declare(cx: &mut TermCx<'_>) -> Vec<FieldInstance> {
    let Some(class) = class(cx) else { return Vec::new() };
    let fields = cx.module.fields_in_scope.iter();
    fields
        .filter_map(|&field| Some(FieldInstance { instance: instance(cx, class, field)?, field }))
        .collect()
}

/// `instance (a ~ T) => HasField "x" R a`, so that the record determines the field's type.
fn instance(cx: &mut TermCx<'_>, class: Class, field: DefId) -> Option<Instance> {
    imported::entity(cx, field);
    let owner = *cx.env.fields.get(&field)?.first()?;
    let selector = *cx.env.values.get(&Global::Value(field))?;
    let (mut vars, body) = shapes::open(cx.store, selector, cx.level.deeper());
    let (mut context, body) = shapes::split_context(cx.store, body);
    let (record, ty) = cx.store.as_function(body)?;
    if cx.defs[owner].sort == DefSort::PatternSynonym
        || shapes::has_polytype(cx.store, ty)
        || [record, ty].iter().any(|&it| cx.store.kind_of(it) != Some(Store::TYPE))
    {
        return None;
    }
    let (name, label) = (cx.store.symbol("a"), cx.symbol(field));
    let result = cx.store.fresh_var(name, Store::TYPE, cx.level.deeper());
    vars.push(result);
    let (label, result) =
        (cx.store.intern(Type::Lit(Literal::Symbol(label))), cx.store.var(result));
    context.push(cx.store.equality(result, ty));
    let args = vec![Store::SYMBOL, label, record, result];
    let head = InstanceHead { vars, context, class, args, span: Span::default() };
    let declaration = head.declaration(cx, Overlap::None);
    let instance = cx.store.declare_instance(declaration);
    cx.solver.trust_instance(cx.store, instance);
    Some(instance)
}

impl FieldInstance {
    /// Builds the dictionary, whose one method is the selector.
    pub fn check(&self, cx: &mut TermCx<'_>) {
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
