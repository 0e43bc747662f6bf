//! Messages for what needs an extension.

use tyfam_context::Cx;
use tyfam_context::problem::Feature;
use tyfam_diagnostics::{Diagnostic, Span};

use crate::codes;
use crate::show::{self, Show};

pub(crate) fn describe(cx: &Cx<'_>, feature: Feature, span: Span) -> Diagnostic {
    let what = match feature {
        Feature::HigherRank(ty) => format!("the `forall` or the context in `{}`", cx.show(ty)),
        Feature::FlexibleContext(ty) => {
            format!("a constraint on more than type variables, as in `{}`,", cx.show(ty))
        }
        Feature::FlexibleInstance(ty) => format!(
            "an instance for `{}`, which is not a constructor applied to distinct variables,",
            cx.show(ty)
        ),
        Feature::SynonymInstance(def) => format!("an instance for the synonym `{}`", cx.name(def)),
        Feature::Parameters(count) => format!("a class of {}", show::counted(count, "parameter")),
        Feature::ConstrainedMethod(pred) => {
            format!("a method's constraint `{}` on its class's own variables", cx.show(pred))
        }
        Feature::ConstraintSynonym(def) => format!("the constraint synonym `{}`", cx.name(def)),
        Feature::ConstraintTuple => "a tuple inside a context".to_owned(),
        Feature::Existential(def) => format!(
            "`{}` has an existential variable, a context or a refined result, which",
            cx.name(def)
        ),
        Feature::Unboxed(..) => "a type with an unboxed tuple or sum".to_owned(),
        Feature::Deriving(pred, _) => format!("deriving `{}`", cx.show(pred)),
    };
    let extension = feature.extension().name();
    Diagnostic::error(codes::NEEDS_EXTENSION, span, format!("{what} needs `{extension}`"))
        .with_extension(extension)
}
