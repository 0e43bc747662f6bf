//! What the context knows of a term's type.

use std::cell::Cell;

use tyfam_context::origin::Site;
use tyfam_core::TermId;
use tyfam_diagnostics::Span;
use tyfam_types::{Level, Ty};

use crate::state::TermCx;
use crate::{build, polymorphism};

/// A type without an outermost `forall` or context: given, or to be found.
#[derive(Clone, Copy)]
pub(crate) enum Expect<'s> {
    Check(Ty),
    Infer(&'s Slot),
}

/// Where an inferred type goes. Unlike a unification variable, it can hold a higher-rank type.
pub(crate) struct Slot {
    level: Level,
    ty: Cell<Option<Ty>>,
}

/// Runs `check` in inference mode, and returns the type that it found too.
pub(crate) fn inferring<R>(
    cx: &mut TermCx<'_>,
    check: impl FnOnce(&mut TermCx<'_>, Expect<'_>) -> R,
) -> (R, Ty) {
    let slot = Slot { level: cx.level, ty: Cell::new(None) };
    let result = check(cx, Expect::Infer(&slot));
    (result, Expect::Infer(&slot).ty(cx))
}

impl Expect<'_> {
    /// The type, if it is given or has been inferred.
    pub(crate) fn known(self) -> Option<Ty> {
        match self {
            Expect::Check(ty) => Some(ty),
            Expect::Infer(slot) => slot.ty.get(),
        }
    }

    /// The type, which is a new unification variable if nothing has been inferred yet.
    pub(crate) fn ty(self, cx: &mut TermCx<'_>) -> Ty {
        match self {
            Expect::Check(ty) => ty,
            Expect::Infer(slot) => {
                let ty = slot.ty.get().unwrap_or_else(|| {
                    let kind = cx.open_kind_at(slot.level);
                    cx.store.fresh_meta(kind, slot.level)
                });
                slot.ty.set(Some(ty));
                ty
            }
        }
    }

    /// Makes a term of type `actual` one of the expected type.
    pub(crate) fn fill(self, cx: &mut TermCx<'_>, term: TermId, actual: Ty, span: Span) -> TermId {
        match self {
            // Under a match that binds variables or equalities, the type must not depend on them.
            Expect::Infer(slot) if slot.ty.get().is_none() && slot.level == cx.level => {
                slot.ty.set(Some(actual));
                term
            }
            Expect::Infer(_) => {
                let expected = self.ty(cx);
                let co = cx.unify(actual, expected, span, Site::Expression);
                build::cast(cx, term, co)
            }
            Expect::Check(expected) => {
                polymorphism::fit(cx, term, actual, expected, span, Site::Expression)
            }
        }
    }
}
