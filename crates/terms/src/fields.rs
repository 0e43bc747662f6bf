//! The dictionaries of the instances of `HasField` that record fields imply.
//!
//! They hold only where the field is in scope, so each module has its own, and leaves them out of its
//! interface.

use tyfam_context::origin::{Site, Why};
use tyfam_context::{Global, imported};
use tyfam_core::Methods;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, DefSort, Known, Variable};
use tyfam_import::shapes;
use tyfam_types::Instance;

use crate::state::TermCx;
use crate::{build, methods, polymorphism};

/// A field's instance, whose dictionary is not built yet.
pub struct FieldInstance {
    instance: Instance,
    field: DefId,
}

/// Lets the solver have an instance for each field in scope. Any constraint may come to need one, through
/// the context of an imported instance.
pub fn offer(cx: &mut TermCx<'_>) {
    let module = cx.module;
    let with_selector = |&field: &DefId| {
        if !cx.is_own(field) {
            return Some((field.0, None));
        }
        let owner = *cx.env.fields.get(&field)?.first()?;
        let selector = *cx.env.values.get(&Global::Value(field))?;
        let is_record = cx.defs[owner].sort != DefSort::PatternSynonym;
        is_record.then(|| (field.0, Some((cx.symbol(field), selector))))
    };
    let fields: Vec<_> = module.fields_in_scope.iter().filter_map(with_selector).collect();
    if !fields.is_empty() {
        cx.imports.lock().fields.offer(cx.defs.of(Known::HasField).0, fields);
    }
}

/// The instances that the solver has asked for.
pub fn used(cx: &mut TermCx<'_>) -> Vec<FieldInstance> {
    let made = std::mem::take(&mut cx.imports.lock().fields.made);
    cx.env.notes.selected_fields.extend(made.iter().map(|&(_, field)| DefId(field)));
    made.into_iter()
        .map(|(instance, field)| FieldInstance { instance, field: DefId(field) })
        .collect()
}

impl FieldInstance {
    /// Builds the dictionary, whose one method is the selector.
    pub fn check(&self, cx: &mut TermCx<'_>) {
        let class = cx.defs.of(Known::HasField);
        imported::class_members(cx, class);
        imported::entity(cx, self.field);
        let span = cx.defs[self.field].span.unwrap_or(Span::new(cx.module.file, 0, 0));
        let why = Why::Use(Variable::Global(self.field));
        methods::dictionary(cx, self.instance, &[], span, |cx, inside| -> Methods {
            methods::each_method(cx, inside, |cx, _, ty| {
                let (term, general) =
                    build::entity(cx, self.field).unwrap_or_else(|| build::unknown(cx));
                // Inference would take a variable for a representation to be the lifted one.
                let args = &inside.vars[..inside.vars.len() - 1];
                let selector = (
                    build::type_application(cx, term, args),
                    shapes::apply(cx.store, general, args),
                );
                polymorphism::subsume(cx, selector, ty, span, Site::Signature, why)
            })
        });
    }
}
