//! Messages for faulty instances.

use tyfam_context::Cx;
use tyfam_context::problem::*;
use tyfam_diagnostics::{Diagnostic, Span};

use crate::show::{self, Show};
use crate::{codes, conditions};

pub(crate) fn describe(cx: &Cx<'_>, problem: &InstanceProblem, span: Span) -> Diagnostic {
    use InstanceProblem as P;
    let error = |code, message: String| Diagnostic::error(code, span, message);
    let mut printer = cx.printer();
    match *problem {
        P::NotAClass(head) => error(
            codes::INSTANCE_HEAD,
            format!("`{}` is not a class applied to types", cx.show(head)),
        ),
        P::OfSynonym(def) => error(
            codes::INSTANCE_HEAD,
            format!("`{}` is a synonym, so it cannot have instances", cx.name(def)),
        )
        .with_hint("name the class itself"),
        P::BuiltInClass(class) => {
            let name = show::tycon(cx, cx.store[class].tycon);
            error(
                codes::INSTANCE_HEAD,
                format!("`{name}` is built in, so it cannot be given instances"),
            )
        }
        P::AbstractClass(class) => {
            let name = show::tycon(cx, cx.store[class].tycon);
            let message = format!("`{name}` is abstract here, so it cannot be given instances");
            error(codes::INSTANCE_HEAD, message)
                .with_hint("give its boot file the whole class; an empty one is `class () => C a`")
        }
        P::UnsafeOverlap(instances) => {
            let [specific, general] = instances.map(|it| printer.print_instance_head(it));
            let message = format!(
                "Safe Haskell does not let the instance `{specific}` replace `{general}`, which is from another module"
            );
            error(codes::OVERLAP, message)
                .with_hint("mark the more general instance `{-# OVERLAPPABLE #-}`")
        }
        P::UnsafeGeneric => error(
            codes::INSTANCE_HEAD,
            "a `Safe` module cannot write out an instance of `Generic`".into(),
        )
        .with_hint("derive it"),
        P::HasField(fault) => {
            let fault = match fault {
                FieldFault::NoConstructor => "its record type must start with a constructor",
                FieldFault::DataFamily => "its record type is a data family",
                FieldFault::Overlaps => "the record has a field that it could name",
            };
            error(
                codes::INSTANCE_HEAD,
                format!("this instance of `HasField` is not allowed: {fault}"),
            )
        }
        P::FamilyInHead(call) => error(
            codes::INSTANCE_HEAD,
            format!("an instance cannot match on the family call `{}`", cx.show(call)),
        )
        .with_hint("use a variable, and equate it with the call in the context"),
        P::ImplicitParameterInContext(pred) => error(
            codes::INSTANCE_HEAD,
            format!("the context of a class or an instance cannot have `{}`", cx.show(pred)),
        )
        .with_hint("move it to the signatures of the methods"),
        P::NotSmaller(pred, head) => {
            let pred = printer.print(pred);
            let head = printer.print(head);
            error(
                codes::UNDECIDABLE,
                format!("the constraint `{pred}` is no smaller than the instance head `{head}`"),
            )
            .with_note(
                "it must have fewer parts, repeat no variable more often, and call no family",
            )
            .with_extension("UndecidableInstances")
        }
        P::Coverage { ref from, loose, is_covered_by_context } => {
            let from: Vec<String> = from.iter().map(|&it| printer.print(it)).collect();
            let from = from.join("`, `");
            let loose = printer.print(loose);
            let message = format!(
                "this instance breaks a functional dependency: `{loose}` is not determined by \
                 `{from}`"
            );
            let error = error(codes::COVERAGE, message);
            let hint = "turn on `UndecidableInstances`, so that the context counts";
            if is_covered_by_context {
                error.with_extension_hint(hint, "UndecidableInstances")
            } else {
                error
            }
        }
        P::Conflict(own, conflict) => conditions::conflict(cx, own, conflict, span),
        P::Violation(axiom, violation) => conditions::violation(cx, axiom, violation, span),
        P::WrongSort(def, form) => {
            let (sort, hint) = match form {
                FamilyForm::Open => {
                    ("a type family", "write `type instance`, or declare the family with `data`")
                }
                FamilyForm::Closed => (
                    "a closed family",
                    "add the equation to its declaration, or declare it without `where`",
                ),
                FamilyForm::Data => {
                    ("a data family", "write `data instance`, or declare the family with `type`")
                }
                FamilyForm::None => {
                    ("not a family", "declare it with `type family` or `data family`")
                }
            };
            error(
                codes::FAMILY_INSTANCE,
                format!("`{}` is {sort}, so it cannot have this instance", cx.name(def)),
            )
            .with_hint(hint)
        }
        P::EquationArity { family, declared, given } => {
            let name = cx.name(family);
            error(
                codes::ARITY,
                format!(
                    "this equation gives `{name}` {given} arguments, but it is declared with {declared}"
                ),
            )
        }
        P::FamilyInPattern(call) => error(
            codes::FAMILY_INSTANCE,
            format!("an instance cannot match on the family call `{}`", cx.show(call)),
        ),
        P::Unbound(var) => error(
            codes::FAMILY_INSTANCE,
            format!("the left-hand side of this instance does not bind `{}`", show::var(cx, var)),
        ),
        P::ImpliedUnbound(family, var) => {
            let family = &cx.store[cx.store[family].name];
            let var = show::var(cx, var);
            error(
                codes::FAMILY_INSTANCE,
                format!("the instance of `{family}` that this implies does not bind `{var}`"),
            )
        }
        P::OutsideClass(def) => {
            error(codes::ASSOCIATED, format!("`{}` belongs to a class", cx.name(def)))
                .with_hint("move this into an instance of that class")
        }
        P::NotClassInstance { family, arg, shared } => {
            let name = cx.name(family);
            let arg = printer.print(arg);
            let shared = printer.print(shared);
            let message = format!(
                "this instance of `{name}` is for `{arg}`, but its class instance is for `{shared}`"
            );
            error(codes::ASSOCIATED, message)
                .with_hint("repeat the class instance's argument exactly, with the same variables")
        }
        P::DataOverlap { head, other_head, other } => {
            let head = cx.show(head);
            let other_head = cx.show(other_head);
            let message = format!("the data instance `{head}` overlaps another");
            let error =
                Diagnostic::error(codes::CONFLICTING_EQUATIONS, other.unwrap_or(span), message);
            let error = match other {
                Some(other) => error.with_label(other, format!("this is for `{other_head}`")),
                None => error.with_note(format!("an installed package has one for `{other_head}`")),
            };
            conditions::earlier_in_file(
                error.with_label(span, format!("this is for `{head}`")),
                span,
            )
        }
        P::ImportedDataOverlap([a, b], spans) => {
            let message = format!(
                "the imported data instances `{}` and `{}` overlap",
                cx.show(a),
                cx.show(b)
            );
            let labels = spans
                .into_iter()
                .zip(["one is here", "the other is here"])
                .filter_map(|(at, text)| Some((at?, text)));
            labels.fold(error(codes::CONFLICTING_EQUATIONS, message), |error, (at, text)| {
                error.with_label(at, text)
            })
        }
        P::DerivedKind { class, kind, data_type } => {
            let [class, kind, full] = [class, kind, data_type].map(|it| cx.show(it));
            error(
                codes::DERIVING,
                format!(
                    "cannot derive `{class}` for `{full}`: the class is for types of kind `{kind}`"
                ),
            )
        }
        P::Underivable(predicate, obstacle) => error(
            codes::DERIVING,
            format!("cannot derive `{}`: {}", cx.show(predicate), reason(cx, obstacle)),
        ),
    }
}

fn reason(cx: &Cx<'_>, obstacle: Obstacle) -> String {
    let text = match obstacle {
        Obstacle::NeedsAnyClass => "that needs `DeriveAnyClass`",
        Obstacle::NotStock => "it is not one of the stock classes",
        Obstacle::NoStrategy => "it is not one of the stock classes, and `DeriveAnyClass` is off",
        Obstacle::DatatypeContext => "the type is declared with a context",
        Obstacle::AbstractType => {
            "the type is known only from a boot file, which has no constructors for it"
        }
        Obstacle::Unsafe => "a `Safe` module may derive it only by the stock strategy",
        Obstacle::NotNewtype => "it is not for a newtype",
        Obstacle::NoEtaReduction => "the newtype's field does not end in its last parameters",
        Obstacle::NotData => "it is not for a data type",
        Obstacle::NoDataInstance => "no data instance matches",
        Obstacle::HiddenConstructors => "the type's constructors are not all in scope",
        Obstacle::DroppedArguments => {
            "the arguments that it leaves off must be variables used nowhere else"
        }
        Obstacle::AssociatedData => "the class has an associated data type",
        Obstacle::AssociatedKind => "an associated type's kind mentions the class's last parameter",
        Obstacle::AssociatedWithoutLast => "an associated type lacks the class's last parameter",
        Obstacle::NotEnumeration => "the type must have constructors, all without fields",
        Obstacle::NotEnumerationOrProduct => {
            "the type must have one constructor, or only constructors without fields"
        }
        Obstacle::Exotic { constructor, is_generic } => {
            let name = show::constructor(cx, constructor);
            let cure = if is_generic { "" } else { "; use a standalone `deriving instance`" };
            return format!(
                "`{name}` is a GADT constructor, or has an existential type, a context or a \
                 polymorphic field{cure}"
            );
        }
        Obstacle::Constructor(con, fault) => {
            let fault = match fault {
                FieldObstacle::Unlifted => "has an unlifted field that the class has no rule for",
                FieldObstacle::Polymorphic => "has a polymorphic field",
                FieldObstacle::Constrained => "constrains the type's last parameter",
                FieldObstacle::Contravariant => "has the last parameter in a function's argument",
                FieldObstacle::Function => "has a function in a field",
                FieldObstacle::UnderForall => "has the last parameter in a polymorphic field",
                FieldObstacle::NotLast => {
                    "has the last parameter somewhere other than as a type's last argument"
                }
            };
            return format!("`{}` {fault}", show::constructor(cx, con));
        }
    };
    text.to_owned()
}
