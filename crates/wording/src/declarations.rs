//! Messages for faulty declarations.

use tyfam_context::Cx;
use tyfam_context::problem::*;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::Foreign;

use crate::codes;
use crate::show::{self, Show};

pub(crate) fn describe(cx: &Cx<'_>, problem: &DeclarationProblem, span: Span) -> Diagnostic {
    use DeclarationProblem as P;
    let error = |code, message: String| Diagnostic::error(code, span, message);
    match *problem {
        P::TooManyParameters(most) => {
            error(codes::ARITY, format!("a type has at most {most} parameters"))
        }
        P::BinderWithoutSignature(var) => error(
            codes::TYPE_APPLICATION,
            format!(
                "`@{}` can be bound only where the whole kind is given",
                cx.module.type_vars[var].name
            ),
        )
        .with_hint("give the declaration a standalone kind signature"),
        P::BinderWithoutForall(var) => error(
            codes::TYPE_APPLICATION,
            format!(
                "the kind signature has no `forall` here for `@{}` to match",
                cx.module.type_vars[var].name
            ),
        ),
        P::BeyondArity(var) => {
            let name = &cx.module.type_vars[var].name;
            error(
                codes::ARITY,
                format!("this synonym uses `{name}`, but does not take it as an argument"),
            )
            .with_hint(format!("bind it on the left, as `@{name}`"))
        }
        P::ParametersBeyondSignature(def) => error(
            codes::ARITY,
            format!("`{}` has more parameters than its kind signature allows", cx.name(def)),
        ),
        P::SameVariable(first, second) => {
            let first = &cx.module.type_vars[first];
            let second = &cx.module.type_vars[second];
            let (message, hint) = match first.name == second.name {
                true => (
                    format!("`{}` is bound twice, but is one variable", first.name),
                    "bind it once, in the head of the class",
                ),
                false => (
                    format!("`{}` and `{}` name the same variable", first.name, second.name),
                    "use one name for both",
                ),
            };
            error(codes::SAME_VARIABLE, message)
                .with_label(second.span, "the kinds force this to be the same")
                .with_hint(hint)
        }
        P::NotInSignature(name) => error(
            codes::UNINFERRABLE,
            format!("the kind signature does not determine `{}`", &cx.store[name]),
        )
        .with_hint("mention it outside the synonyms that hide it"),
        P::ResultKind(form, kind) => {
            let what = match form {
                DataForm::Type => "a data type",
                DataForm::Family => "a data family",
                DataForm::Instance => "a data instance",
            };
            error(
                codes::RESULT_KIND,
                format!("the kind of {what} must end in `Type`, not in `{}`", cx.show(kind)),
            )
        }
        P::ClassKindIsCall(kind) => error(
            codes::RESULT_KIND,
            format!("the kind of a class must end in `Constraint`, not in `{}`", cx.show(kind)),
        ),
        P::SynonymCycle(ref cycle) => {
            let names: Vec<_> = cycle.iter().map(|&def| cx.name(def)).collect();
            error(codes::CYCLE, format!("the synonym `{}` expands to itself", names.join("` → `")))
                .with_hint("use a `newtype` or a type family for a recursive type")
        }
        P::TooManyFields(most) => {
            error(codes::ARITY, format!("a constructor has at most {most} fields"))
                .with_hint("group the fields into smaller records")
        }
        P::ResultKindIsCall(kind) => error(
            codes::CONSTRUCTOR_RESULT,
            format!("this result has kind `{}`, which must be written as `Type`", cx.show(kind)),
        ),
        P::WrongResult { constructor, result, head } => {
            let name = cx.name(constructor);
            let mut printer = cx.printer();
            printer.show_kinds(cx.store.head(result) == cx.store.head(head));
            let result = printer.print(result);
            let head = printer.print(head);
            error(
                codes::CONSTRUCTOR_RESULT,
                format!("`{name}` returns `{result}`, which is not of the form `{head}`"),
            )
        }
        P::Newtype(def, fault) => {
            let fault = match fault {
                NewtypeFault::Refines => "refines its result type",
                NewtypeFault::Context => "has a context",
                NewtypeFault::Existential => "has an existential type variable",
                NewtypeFault::Unrestricted => "must be linear, with `%1 ->`",
                NewtypeFault::Marked => "has a field marked with `!` or `~`",
                NewtypeFault::FieldCount => "does not have exactly one field",
            };
            error(codes::NEWTYPE, format!("the newtype constructor `{}` {fault}", cx.name(def)))
                .with_hint("declare the type with `data`")
        }
        P::FieldTypes { label, constructors, types: [first, second] } => {
            let field = cx.name(label);
            let [earlier, later] = constructors.map(|it| show::constructor(cx, it));
            error(
                codes::FIELD,
                format!("`{earlier}` and `{later}` give the field `{field}` different types"),
            )
            .with_label(span, format!("here it is `{}`", cx.show(second)))
            .with_note(format!("in `{earlier}` it is `{}`", cx.show(first)))
        }
        P::RoleTooWeak { var, role, needed } => {
            let name = var.map_or("this argument", |var| show::var(cx, var));
            let [role, needed] = [role, needed].map(|role| format!("{role:?}").to_lowercase());
            error(codes::ROLE, format!("`{name}` cannot be {role}: its uses make it {needed}"))
        }
        P::RolesOfNonData(def) => error(
            codes::ROLE,
            format!("`{}` is not a data type or a class, so it cannot have roles", cx.name(def)),
        ),
        P::RoleCount { def, needed, given } => {
            error(codes::ROLE, format!("`{}` needs {needed} roles, not {given}", cx.name(def)))
        }
        P::ClassRoles(def) => {
            let name = cx.name(def);
            error(
                codes::ROLE,
                format!("the class `{name}` can have other roles only with `IncoherentInstances`"),
            )
        }
        P::EndlessSuperclasses(def, reason) => {
            let reason = match reason {
                Endless::Cycle(class) => {
                    format!("`{}` is its own superclass", show::tycon(cx, cx.store[class].tycon))
                }
                Endless::Call(family) => {
                    format!("one is a call of `{}`", &cx.store[cx.store[family].name])
                }
                Endless::Variable => "one is a type variable".to_owned(),
            };
            error(
                codes::CYCLE,
                format!("the superclasses of `{}` may never end: {reason}", cx.name(def)),
            )
            .with_extension("UndecidableSuperClasses")
        }
        P::DefaultSignature { method, written, expected } => {
            let name = cx.name(method);
            let written = cx.show(written);
            let expected = cx.show(expected);
            error(
                codes::DEFAULT_SIGNATURE,
                format!("the default signature of `{name}` does not match its type"),
            )
            .with_note(format!("apart from their contexts, they are `{written}` and `{expected}`"))
        }
        P::NoClassVariable(def) => error(
            codes::ASSOCIATED,
            format!("`{}` mentions none of its class's variables", cx.name(def)),
        )
        .with_hint("declare it outside the class"),
        P::DefaultPattern(def, pattern) => {
            let name = cx.name(def);
            let pattern = cx.show(pattern);
            let message = format!(
                "the default for `{name}` must take distinct variables, but it matches on \
                 `{pattern}`"
            );
            error(codes::ASSOCIATED, message)
        }
        P::SecondDefault(def) => {
            error(codes::ASSOCIATED, format!("`{}` has more than one default", cx.name(def)))
        }
        P::ForeignForm(sort) => {
            let form = match sort {
                Foreign::Address => "`Ptr a` or `FunPtr a`",
                Foreign::Value => "`a`, where `a` is not a function",
                Foreign::Dynamic => "`FunPtr f -> f`",
                _ => "`f -> IO (FunPtr f)`",
            };
            error(codes::FOREIGN, format!("this import's type must be of the form {form}"))
        }
        P::UnsafeForeign => {
            error(codes::FOREIGN, "a `Safe` module's foreign import must return in `IO`".to_owned())
                .with_hint("make the result an action, or mark the module `Trustworthy`")
        }
        P::ForeignType(ty) => error(
            codes::FOREIGN,
            format!("`{}` cannot be passed to or from a foreign function", cx.show(ty)),
        )
        .with_hint("use a number, a pointer, or a newtype of one whose constructor is in scope"),
    }
}
