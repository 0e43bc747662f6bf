//! The multiplicities of `let` and `where`.
//!
//! A binding has a multiplicity, written or inferred. It scales what the right-hand side uses, and
//! bounds the uses of the variables, so in `let y = x in f y`, `x` is used as often as `f` uses `y`.

use tyfam_hir::{
    Binding, BindingGroup, Bindings, Extension, PatternBinding, PatternKind, Variable,
};
use tyfam_types::{Store, Ty};

use crate::frames::{Frame, Frames, Linear};
use crate::state::TermCx;
use crate::usage::{self, Mark, Product};

/// The variables that a binding defines.
pub(crate) fn names(binding: &Binding) -> &[Variable] {
    match binding {
        Binding::Function(function) => std::slice::from_ref(&function.name),
        Binding::Pattern(binding) => &binding.variables,
        Binding::Synonym(_) => &[],
    }
}

fn all(bindings: &Bindings) -> impl Iterator<Item = &Binding> {
    bindings.groups.iter().flat_map(|group| &group.bindings)
}

fn is_annotated(binding: &Binding) -> bool {
    matches!(binding, Binding::Pattern(PatternBinding { multiplicity: Some(_), .. }))
}

/// Starts to count the uses of a block's variables, unless they may as well be unrestricted.
pub(crate) fn begin(cx: &mut TermCx<'_>, bindings: &Bindings) -> Option<Mark> {
    let may_be_linear = cx.env.has_linear
        && cx.rules().linear_bindings
        && (cx.stage.usage.is_counting() || all(bindings).any(is_annotated));
    if !may_be_linear {
        return None;
    }
    for &name in all(bindings).flat_map(names) {
        cx.stage.usage.bind(name);
    }
    Some(cx.stage.usage.mark())
}

/// Has the uses since [`begin`] checked once the block's scope ends.
pub(crate) fn end(cx: &mut TermCx<'_>, frames: &mut Frames, bindings: &Bindings, mark: Mark) {
    for &name in all(bindings).flat_map(names) {
        let Variable::Local(local) = name else { continue };
        let allowed = cx.stage.usage.take_allowed(name);
        let span = cx.module.locals[local].span;
        frames.push(Frame::Linear(Box::new(Linear { name, allowed, mark, span })));
    }
}

/// The multiplicity of a group. It is `Many` unless the group `may_be_linear` and is not recursive.
pub(crate) fn multiplicity(cx: &mut TermCx<'_>, group: &BindingGroup, may_be_linear: bool) -> Ty {
    if !cx.env.has_linear {
        return Store::MANY;
    }
    let is_unrestricted = !may_be_linear || group.is_cyclic;
    let mut multiplicity = if is_unrestricted { Store::MANY } else { cx.open_multiplicity() };
    for binding in &group.bindings {
        match binding {
            Binding::Pattern(binding) => {
                if let Some(written) = binding.multiplicity {
                    multiplicity =
                        tyfam_kinds::signature::in_term(cx, &[], written, Store::MULTIPLICITY);
                }
                if is_unrestricted || is_lazy(cx, binding) {
                    usage::require(cx, &[Store::MANY], &[multiplicity], None, binding.span);
                    multiplicity = Store::MANY;
                }
            }
            Binding::Function(function) if !is_unrestricted => {
                cx.stage.usage.allow(function.name, Product::from_slice(&[multiplicity]))
            }
            _ => {}
        }
    }
    multiplicity
}

/// Whether a binding takes its value apart, or may, as against only naming it.
pub(crate) fn destructures(cx: &TermCx<'_>, binding: &PatternBinding) -> bool {
    !matches!(cx.module.patterns[binding.pattern].kind, PatternKind::Var(_))
}

/// Whether a binding's pattern is matched only when one of its variables is needed.
#[deny(clippy::wildcard_enum_match_arm)]
fn is_lazy(cx: &TermCx<'_>, binding: &PatternBinding) -> bool {
    match cx.module.patterns[binding.pattern].kind {
        PatternKind::Var(_) | PatternKind::Bang(_) => false,
        PatternKind::Lazy(_) => true,
        PatternKind::Missing(_)
        | PatternKind::Wildcard
        | PatternKind::As(..)
        | PatternKind::Literal(_)
        | PatternKind::Con(..)
        | PatternKind::Record(..)
        | PatternKind::Tuple(_)
        | PatternKind::List(_)
        | PatternKind::View(..)
        | PatternKind::Annotated(..)
        | _ => !cx.module.language.has(Extension::Strict),
    }
}
