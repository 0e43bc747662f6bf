//! Messages for faulty terms.

use tyfam_context::Cx;
use tyfam_context::problem::*;
use tyfam_diagnostics::{Diagnostic, Edit, Span};
use tyfam_hir::{Constructor, ExprKind, Extension};
use tyfam_interface::Namespace;
use tyfam_types::Ty;

use crate::codes;
use crate::show::{self, Show};

pub(crate) fn describe(cx: &Cx<'_>, problem: &TermProblem, span: Span) -> Diagnostic {
    use TermProblem as P;
    let error = |code, message: String| Diagnostic::error(code, span, message);
    let name = |con| show::constructor(cx, con);
    match *problem {
        P::NoSelector(def) => error(
            codes::FIELD,
            format!("the field `{}` has an existential type, so it has no selector", cx.name(def)),
        )
        .with_hint("match on its constructor"),
        P::OneWaySynonym(def) => error(
            codes::PATTERN_SYNONYM,
            format!("the pattern synonym `{}` can only match, not build a value", cx.name(def)),
        )
        .with_hint("define it with `=`, or add a `where` clause"),
        P::TooManyArguments(most) => error(
            codes::ARITY,
            format!("a function takes at most {most} more arguments than its type shows"),
        ),
        P::NoTypeArgument(ty) => error(
            codes::TYPE_APPLICATION,
            format!("something of type `{}` takes no type argument", cx.show(ty)),
        )
        .with_note("only the variables that a signature binds can be given with `@`"),
        P::EmptyCaseOnType => {
            error(codes::TYPE_IN_TERM, "a `\\case` without alternatives cannot take a type".into())
        }
        P::TypeAsTerm => {
            let is_here = |it: &&Diagnostic| span.start <= it.span.start && it.span.end <= span.end;
            cx.module.types_in_terms.iter().find(is_here).cloned().unwrap_or_else(|| {
                error(codes::TYPE_IN_TERM, "this is a type, where a term is expected".into())
                    .with_note(
                        "a type can stand in a term only for the variable of a `forall ... ->`",
                    )
            })
        }
        P::TermAsType => error(
            codes::TYPE_IN_TERM,
            "this stands for a required type argument, but it is no type".into(),
        )
        .with_hint("write a type here, with `type` before it if it has `->`, `=>` or `forall`"),
        P::NoForall => error(
            codes::TYPE_APPLICATION,
            "no `forall` is known here for this `@` binder to match".into(),
        )
        .with_note(
            "only the variables that a signature binds, outside braces, can be matched with `@`",
        ),
        P::UnnamedFields(con) => error(
            codes::FIELD,
            format!("`..` cannot stand for the fields of `{}`, which have no names", name(con)),
        ),
        P::NoSuchField(con, field) => {
            error(codes::FIELD, format!("`{}` has no field `{}`", name(con), cx.name(field)))
        }
        P::StrictFieldMissing(con, index) => {
            let label = cx.env.constructor_info[&con].labels[index];
            let field = label
                .map_or(format!("number {}", index + 1), |label| format!("`{}`", cx.name(label)));
            let message = format!("`{}` needs a value for its strict field {field}", name(con));
            match missing_fields(cx, span) {
                Some(edit) => {
                    error(codes::FIELD, message).with_fix("add the missing fields", [edit])
                }
                None => error(codes::FIELD, message),
            }
        }
        P::NoConstructorWithFields(ref fields) => {
            let names: Vec<_> = fields.iter().map(|&field| cx.name(field)).collect();
            error(
                codes::FIELD,
                format!("no constructor has all of the fields `{}`", names.join("`, `")),
            )
        }
        P::PatternArity(con, given) => {
            let fields = show::counted(cx.store[con].fields as usize, "field");
            error(
                codes::ARITY,
                format!("`{}` has {fields}, but this pattern gives {given}", name(con)),
            )
        }
        P::LazyExistential(con) => error(
            codes::PATTERN,
            format!("`{}` has an existential type, so it cannot be matched lazily", name(con)),
        )
        .with_hint("remove the `~`"),
        P::ExistentialInCommand => error(
            codes::PATTERN,
            "a pattern of arrow notation cannot reveal a type or a constraint".to_owned(),
        )
        .with_hint("match it in a function, and give that to `arr`"),
        P::AmbiguousUpdate(field) => error(
            codes::FIELD,
            format!(
                "several types have the field `{}`, and nothing says which this updates",
                cx.name(field)
            ),
        )
        .with_hint("give the record a signature, as in `(r :: T) { … }`"),
        P::WronglyBundled { parent, member, matched } => error(
            codes::PATTERN_SYNONYM,
            format!(
                "`{}` is for `{}`, so it cannot be exported with `{}`",
                cx.name(member),
                cx.store.display(matched),
                cx.name(parent)
            ),
        ),
        P::OpenStatic(variable) => error(
            codes::NOT_STATIC,
            format!(
                "`static` cannot use `{}`, whose type is not closed",
                cx.variable_name(variable)
            ),
        )
        .with_hint("give it a signature with no free type variable"),
        P::SurplusTypeArgument(con) => {
            error(codes::TYPE_APPLICATION, format!("`{}` takes no more type arguments", name(con)))
        }
        P::DefaultNotNumeric(ty) => error(
            codes::NO_INSTANCE,
            format!("the default type `{}` is not an instance of `Num`", cx.show(ty)),
        ),
        P::RestrictedContext(variable) => {
            let name = cx.variable_name(variable);
            error(
                codes::PATTERN,
                format!("`{name}` is bound by a pattern, so its signature cannot have a context"),
            )
            .with_extension("NoMonomorphismRestriction")
        }
        P::NotPolymorphic(ty) => {
            let ty = cx.show(ty);
            error(
                codes::SAME_VARIABLE,
                format!(
                    "this definition is not polymorphic in `{ty}`, as its partial signature says"
                ),
            )
        }
        P::SynonymSignature(fault) => {
            let message = match fault {
                SynonymFault::TooFewArguments => {
                    "this signature has fewer arguments than the synonym has parameters"
                }
                SynonymFault::KindedByMatch => {
                    "the type of an argument depends on a kind that only the match reveals"
                }
                SynonymFault::ExistentialResult => {
                    "the type that a synonym matches cannot mention its existential variables"
                }
                SynonymFault::Linear => "a synonym cannot have linear arguments",
                SynonymFault::PolymorphicResult => {
                    "the type that a synonym matches cannot be polymorphic"
                }
            };
            error(codes::PATTERN_SYNONYM, message.to_owned())
        }
        P::NotEnumeration(ty) => error(
            codes::TYPE_MISMATCH,
            format!(
                "`tagToEnum#` must be applied, and return an enumeration, but this has type `{}`",
                cx.show(ty)
            ),
        )
        .with_hint("give the call a type annotation"),
        P::TooLarge => {
            error(codes::OUT_OF_FUEL, "the types in this definition are too large".into())
                .with_hint("if they are meant to be, raise `--fuel`")
        }
    }
}

/// The message for a value that is used more often than its multiplicity allows, or not at all.
pub(crate) fn usage(
    cx: &Cx<'_>,
    name: Option<tyfam_hir::Variable>,
    [used, allowed]: [Ty; 2],
    span: Span,
) -> Diagnostic {
    let mut printer = cx.printer();
    let note = format!(
        "it has multiplicity `{}`, but is used at `{}`",
        printer.print(allowed),
        printer.print(used)
    );
    let message = match name {
        Some(name) => format!("`{}` must be consumed exactly once", cx.variable_name(name)),
        None => "this does not consume a linear value exactly once".to_owned(),
    };
    let binding =
        if cx.rules().linear_bindings { "a lazy or recursive binding" } else { "a `let`" };
    let hint = format!(
        "{binding}, a guard, a `_` and an argument of an unrestricted function each count as many uses"
    );
    Diagnostic::error(codes::LINEARITY, span, message).with_note(note).with_hint(hint)
}

/// The edit that gives each field that the construction at `span` lacks the value `undefined`.
fn missing_fields(cx: &Cx<'_>, span: Span) -> Option<Edit> {
    let (constructor, given) = cx.module.exprs.values().find_map(|expr| match &expr.kind {
        ExprKind::Record(Constructor::Def(def), given) if expr.span == span => Some((*def, given)),
        _ => None,
    })?;
    let body =
        crate::fixes::in_scope(cx, Namespace::Value, "undefined").map_or("_", |def| cx.name(def));
    let lacking = cx
        .defs
        .fields(constructor)
        .iter()
        .filter(|&&label| given.iter().all(|it| it.field != label));
    let is_word =
        |name: &String| name.ends_with(|last: char| last.is_alphanumeric() || "_'".contains(last));
    let fields =
        lacking.map(|&label| Some(format!("{} = {body}", cx.written_name(label).filter(is_word)?)));
    let fields = fields.collect::<Option<Vec<_>>>().filter(|fields| !fields.is_empty())?.join(", ");
    Some(match given.iter().map(|binding| binding.span).min() {
        Some(first) => Edit::before(first, fields + ", "),
        None if cx.module.language.has(Extension::RecordWildCards) => return None,
        None => Edit::before(Span { start: span.end - 1, ..span }, fields),
    })
}
