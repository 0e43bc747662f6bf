//! Messages for ill-formed types.

use tyfam_context::Cx;
use tyfam_context::problem::*;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_import::{Saturated, shapes};

use crate::codes;
use crate::show::{self, Show};

pub(crate) fn describe(cx: &Cx<'_>, problem: &KindProblem, span: Span) -> Diagnostic {
    use KindProblem as P;
    let error = |code, message: String| Diagnostic::error(code, span, message);
    match *problem {
        P::NoKindArgument(ty, kind) => error(
            codes::TYPE_APPLICATION,
            format!("`{}` has kind `{}`, which takes no `@` argument", cx.show(ty), cx.show(kind)),
        ),
        P::BinderOrder(var, later) => {
            let kind = cx.show(cx.store[var].kind);
            let [var, later] = [var, later].map(|it| show::var(cx, it));
            error(
                codes::BINDER_ORDER,
                format!("the kind of `{var}` mentions `{later}`, which is bound after it"),
            )
            .with_note(format!("`{var}` has kind `{kind}`"))
            .with_hint(format!("bind `{later}` before `{var}`"))
        }
        P::Escaping(var, kind) => {
            let name = show::var(cx, var);
            error(
                codes::UNINFERRABLE,
                format!("cannot generalise this type: `{name}` would escape its scope"),
            )
            .with_note(format!("a hidden argument of kind `{}` is left open", cx.show(kind)))
            .with_hint("bind that argument in the `forall`, and pass it with `@` or an annotation")
        }
        P::Undetermined { open, root, place } => {
            let mut printer = cx.printer();
            let root = printer.show_kinds(true).print(root);
            let open = printer.print(open);
            let place = match place {
                Place::ClassContext => "this class's context",
                Place::Context => "this context",
                Place::Equation => "this equation's right-hand side",
                Place::Synonym => "this synonym's right-hand side",
            };
            error(codes::UNINFERRABLE, format!("nothing determines `{open}` in {place}"))
                .with_note(format!("with its hidden arguments, it is `{root}`"))
                .with_hint("add a kind annotation")
        }
        P::EscapingKind(kind, var) => error(
            codes::SKOLEM_ESCAPE,
            format!(
                "this type has kind `{}`, so its variable `{}` would escape its scope",
                cx.show(kind),
                show::var(cx, var)
            ),
        ),
        P::LinearKind(kind) => {
            error(codes::LINEARITY, format!("the kind `{}` cannot be linear", cx.show(kind)))
        }
        P::WildcardInContext => error(
            codes::WILDCARD,
            "a `_` can be in a context only as the last of a signature's outermost one".into(),
        ),
        P::LongTuple { arity, most } => {
            error(codes::LONG_TUPLE, format!("a tuple has at most {most} components, not {arity}"))
                .with_hint("nest tuples, or declare a data type")
        }
        P::UsedTooEarly(def) => {
            let name = cx.name(def);
            error(
                codes::UNPROMOTABLE,
                format!("`{name}` is used in a kind or as a type before it is defined"),
            )
            .with_note("it is in the same recursive group of declarations as this use")
        }
        P::PromotedVariable(variable) => error(
            codes::UNPROMOTABLE,
            format!("`{}` is a term variable, so it cannot be a type", cx.variable_name(variable)),
        )
        .with_note("only a variable that matches a `forall ... ->` stands for a type"),
        P::PromotedSynonym(def) => error(
            codes::UNPROMOTABLE,
            format!("the pattern synonym `{}` cannot be a type", cx.name(def)),
        ),
        P::PromotedInstance(def) => error(
            codes::UNPROMOTABLE,
            format!("`{}` comes from a data instance, so it cannot be a type", cx.name(def)),
        )
        .with_hint("declare an ordinary data type for it"),

        P::PromotedContext(con) => {
            let name = show::constructor(cx, con);
            let what = if cx.rules().equalities_in_kinds { "class context" } else { "context" };
            error(codes::UNPROMOTABLE, format!("`{name}` has a {what}, so it cannot be a type"))
        }
        P::VisibleForallInTerm(ty) if cx.rules().types_in_terms => error(
            codes::POLYTYPE,
            format!("the type `{}` has a required type argument", cx.show(ty)),
        )
        .with_extension("RequiredTypeArguments"),
        P::VisibleForallInPredicate(pred) => error(
            codes::POLYTYPE,
            format!("the constraint `{}` cannot have `forall ... ->`", cx.show(pred)),
        ),
        P::VisibleForallInTerm(ty) => error(
            codes::POLYTYPE,
            format!("`forall ... ->` is only for kinds, but `{}` is a term's type", cx.show(ty)),
        ),
        P::PolymorphicKind(kind) => {
            error(codes::POLYTYPE, format!("the kind `{}` is polymorphic", cx.show(kind)))
                .with_extension("PolyKinds")
        }
        P::EqualityInKind(pred) => Diagnostic::unsupported(
            codes::KIND_EQUALITY,
            span,
            format!(
                "the equality `{}` as a context in the kind of a variable or an argument",
                cx.show(pred)
            ),
        ),
        P::ContextInKind(pred) => {
            error(codes::POLYTYPE, format!("a kind cannot have the context `{}`", cx.show(pred)))
        }
        P::QuantifiedConstraint(pred) => {
            error(codes::POLYTYPE, format!("the constraint `{}` is quantified", cx.show(pred)))
                .with_extension("QuantifiedConstraints")
        }
        P::QuantifiedTuple => error(
            codes::INSTANCE_HEAD,
            "a quantified constraint cannot conclude a tuple of constraints".into(),
        )
        .with_hint("quantify each of them"),
        P::QuantifiedCall(head) => error(
            codes::INSTANCE_HEAD,
            format!("a quantified constraint cannot conclude `{}`, a family call", cx.show(head)),
        ),
        P::Polytype(ty) => error(
            codes::POLYTYPE,
            format!("the polymorphic type `{}` cannot be used here", cx.show(ty)),
        )
        .with_note("a type's argument, and a family's result, have no `forall` or context")
        .with_hint("wrap it in a `newtype`"),
        P::Unsaturated(stand_in, given) => {
            let entity = cx.env.stand_ins.0[&stand_in];
            let what = if let Saturated::Family(_) = entity { "family" } else { "synonym" };
            let [arity, given] = [entity.arity(cx.store), given]
                .map(|it| shapes::visible_count(cx.store, stand_in, it));
            let name = show::tycon(cx, stand_in);
            let needed = show::counted(arity, "argument");
            error(
                codes::UNSATURATED,
                format!("the type {what} `{name}` needs {needed}, but has {given}"),
            )
            .with_hint("give it all its arguments, or wrap it in a `newtype`")
        }
    }
}
