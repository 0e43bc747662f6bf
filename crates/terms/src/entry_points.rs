//! Values that the world outside calls, or supplies.

use tyfam_context::origin::{Site, Why};
use tyfam_context::{Global, imported};
use tyfam_declare::validity::foreign;
use tyfam_diagnostics::Span;
use tyfam_hir::{DeclarationGroup, DefId, Known, Signature, Variable};
use tyfam_kinds::signature;
use tyfam_types::{Store, Ty};

use crate::state::TermCx;
use crate::{build, polymorphism};

/// Gives each foreign import its type.
pub fn externals(cx: &mut TermCx<'_>, group: &DeclarationGroup) {
    for (def, written, sort) in &cx.module.externals[group.externals.clone()] {
        if let Some(scheme) = signature::of_term(cx, written) {
            foreign::foreign(cx, *sort, scheme.ty, written.span);
            cx.env.values.insert(Global::Value(*def), scheme.ty);
            let var = build::global(cx, Global::Value(*def));
            cx.stage.program.externals.extend(var);
        }
    }
}

/// `main` is an `IO` action.
pub fn main(cx: &mut TermCx<'_>, def: DefId, span: Span) {
    if let Some(io) = imported::known_type(cx, Known::Io) {
        let result = cx.meta(Store::TYPE);
        let action = cx.store.app(io, result);
        entry_point(cx, "$main", def, action, span);
    }
}

/// Checks a value at the type that it is exported with.
pub fn foreign_export(cx: &mut TermCx<'_>, (def, written): &(DefId, Signature)) {
    if let Some(scheme) = signature::of_term(cx, written) {
        foreign::export(cx, scheme.ty, written.span);
        entry_point(cx, "$export", *def, scheme.ty, written.span);
    }
}

/// Defines `label` as a value at the type that the world outside calls it with.
fn entry_point(cx: &mut TermCx<'_>, label: &str, def: DefId, ty: Ty, span: Span) {
    let name = Variable::Global(def);
    let own = cx.stage.variables.get(&name).copied();
    let own = own.map(|var| (build::var(cx, var), build::type_of(cx, var)));
    if let Some(value) = own.or_else(|| build::entity(cx, def)) {
        let term = polymorphism::subsume(cx, value, ty, span, Site::Expression, Why::Use(name));
        let var = build::fresh(cx, label, ty);
        cx.stage.program.bindings.push(tyfam_core::Binding { var, term });
    }
}
