//! Types and their binders.

use tyfam_release::{Known, Tuple as Shape, TuplePart};
use tyfam_syntax::Extension;
use tyfam_syntax::Kind::{self, *};

use super::Level::{self, Atom, Loose, Operand};
use super::expressions::spine;
use super::spellings::Role;
use super::{BRACES, BRACKETS, Builder, Built, PARENTHESES, UNBOXED, malformed, unknown};
use crate::names::{BuiltIn, Flavour, Space};
use crate::value::Value;

impl Builder<'_, '_> {
    pub(super) fn type_argument(&mut self, ty: &Value) -> Built {
        self.prefixed(TypeArg, PrefixAt, |this| this.ty(ty, Atom))
    }

    pub(super) fn ty(&mut self, ty: &Value, level: Level) -> Built {
        match ty.view() {
            ("VarT", [name]) => self.name(name, Role::TypeVariable),
            ("ConT", [name]) => self.type_constructor(name),
            ("PromotedT", [name]) => self.promoted(|this| this.name(name, Role::Constructor)),
            ("AppT" | "AppKindT", _) => self.type_application(ty, level),
            ("ForallT", [binders, context, body])
                if binders.items().is_empty() && context.items().is_empty() =>
            {
                crate::deep(|| self.ty(body, level))
            }
            ("ForallT" | "ForallVisT" | "UInfixT" | "PromotedUInfixT" | "ImplicitParamT", _)
                if level > Loose =>
            {
                self.parenthesised(|this| this.ty(ty, Loose))
            }
            ("ForallT", [binders, context, body]) => {
                self.quantified(Some(binders), context, |this| this.ty(body, Loose))
            }
            ("ForallVisT", [binders, body]) => self.node(Forall, |this| {
                this.forall(binders, Arrow)?;
                this.ty(body, Loose)
            }),
            ("SigT", [inner, kind]) => {
                self.parenthesised(|this| this.kinded(Some(kind), |this| this.ty(inner, Operand)))
            }
            (tag @ ("InfixT" | "PromotedInfixT"), [left, name, right]) => {
                self.at(level, Operand, Apply, |this| {
                    match tag {
                        "InfixT" => this.type_constructor(name),
                        _ => this.promoted(|this| this.name(name, Role::Constructor)),
                    }?;
                    this.ty(left, Atom)?;
                    this.ty(right, Atom)
                })
            }
            ("UInfixT" | "PromotedUInfixT", _) => self.node(Chain, |this| this.type_chain(ty)),
            ("ParensT", [inner]) => self.parenthesised(|this| this.ty(inner, Loose)),
            ("ImplicitParamT", [name, inner]) => self.node(ImplicitParam, |this| {
                this.implicit_parameter(name)?;
                this.put(DoubleColon);
                this.ty(inner, Loose)
            }),
            ("LitT", [literal]) => self.literal(literal, Loose),
            _ => self.built_in_type(ty),
        }
    }

    fn built_in_type(&mut self, ty: &Value) -> Built {
        let names = self.names;
        match (ty.tag(), ty.fields().first().and_then(Value::count)) {
            ("TupleT", Some(1)) => self.entity(names.known(Known::Solo)),
            ("TupleT", Some(arity)) => self.built_in(BuiltIn::Tuple(arity)),
            ("UnboxedTupleT", Some(1)) => {
                self.entity(names.tuple(Shape::Unboxed(1), TuplePart::Type))
            }
            ("UnboxedTupleT", Some(arity)) => self.built_in(BuiltIn::UnboxedTuple(arity)),
            ("UnboxedSumT", Some(arity @ 2..)) => self.enclosed(UnboxedSum, UNBOXED, |this| {
                (1..arity).for_each(|_| this.put(Bar));
                Ok(())
            }),
            ("UnboxedSumT", _) => malformed("a sum has at least two alternatives"),
            ("PromotedTupleT", Some(1)) => {
                self.promoted(|this| this.entity(names.known(Known::MkSolo)))
            }
            ("PromotedTupleT", Some(arity)) => {
                self.promoted(|this| this.built_in(BuiltIn::Tuple(arity)))
            }
            ("PromotedNilT", _) => self.promoted(|this| this.built_in(BuiltIn::Nil)),
            ("PromotedConsT", _) => self.promoted(|this| this.built_in(BuiltIn::Cons)),
            ("ListT", _) => self.built_in(BuiltIn::Nil),
            ("ArrowT", _) => self.built_in(BuiltIn::Arrow),
            ("MulArrowT", _) => self.entity(names.known(Known::Fun)),
            ("EqualityT", _) => self.entity(names.known(Known::Equal)),
            ("StarT", _) => self.entity(names.known(Known::Type)),
            ("ConstraintT", _) => self.entity(names.known(Known::Constraint)),
            ("WildCardT", _) => {
                self.put(Underscore);
                Ok(())
            }
            _ => unknown(ty, "a type"),
        }
    }

    fn promoted(&mut self, constructor: impl FnOnce(&mut Self) -> Built) -> Built {
        self.prefixed(Promoted, Tick, constructor)
    }

    /// A global name says itself whether it is a data constructor's.
    fn type_constructor(&mut self, name: &Value) -> Built {
        match self.read(name)?.flavour {
            Flavour::Global(Space::Constructor, _) => {
                self.promoted(|this| this.name(name, Role::Constructor))
            }
            _ => self.name(name, Role::Type),
        }
    }

    fn type_chain(&mut self, ty: &Value) -> Built {
        let (tag @ ("UInfixT" | "PromotedUInfixT"), [left, name, right]) = ty.view() else {
            return self.ty(ty, Operand);
        };
        crate::deep(|| self.type_chain(left))?;
        match tag {
            "UInfixT" => self.operator(name, Role::Any),
            _ => self.promoted(|this| this.operator(name, Role::Constructor)),
        }?;
        crate::deep(|| self.type_chain(right))
    }

    fn type_application(&mut self, whole: &Value, level: Level) -> Built {
        let (head, applications) = spine(whole, ["AppT", "AppKindT"]);
        let is_plain = applications.iter().all(|application| application.tag() == "AppT");
        let arguments = Vec::from_iter(
            applications.iter().filter_map(|application| application.fields().last()),
        );
        let is_saturated =
            is_plain && head.fields().first().and_then(Value::count) == Some(arguments.len());
        let listed = |separator: Kind| {
            let arguments = &arguments;
            move |this: &mut Self| {
                for (position, argument) in arguments.iter().enumerate() {
                    if position > 0 {
                        this.put(separator);
                    }
                    this.ty(argument, Loose)?;
                }
                Ok(())
            }
        };
        match (head.tag(), &arguments[..]) {
            ("TupleT", [_, _, ..]) if is_saturated => {
                self.enclosed(Tuple, PARENTHESES, listed(Comma))
            }
            ("UnboxedTupleT", _) if is_saturated => {
                self.enclosed(UnboxedTuple, UNBOXED, listed(Comma))
            }
            ("UnboxedSumT", [_, _, ..]) if is_saturated => {
                self.enclosed(UnboxedSum, UNBOXED, listed(Bar))
            }
            ("ListT", [_]) if is_plain => self.enclosed(List, BRACKETS, listed(Comma)),
            ("ArrowT", [argument, result]) if is_plain => self.at(level, Loose, Function, |this| {
                this.ty(argument, Operand)?;
                this.put(Arrow);
                this.ty(result, Loose)
            }),
            ("MulArrowT", [multiplicity, argument, result]) if is_plain => {
                self.at(level, Loose, LinearFunction, |this| {
                    this.ty(argument, Operand)?;
                    this.prefixed(Multiplicity, Percent, |this| this.ty(multiplicity, Atom))?;
                    this.put(Arrow);
                    this.ty(result, Loose)
                })
            }
            _ => self.at(level, Operand, Apply, |this| {
                this.ty(head, Atom)?;
                applications.iter().zip(&arguments).try_for_each(|(application, argument)| {
                    if application.tag() == "AppT" {
                        this.ty(argument, Atom)
                    } else {
                        this.type_argument(argument)
                    }
                })
            }),
        }
    }

    /// `subject :: kind`, or only the subject.
    pub(super) fn kinded(
        &mut self,
        kind: Option<&Value>,
        subject: impl FnOnce(&mut Self) -> Built,
    ) -> Built {
        let Some(kind) = kind else { return subject(self) };
        self.node(Annotated, |this| {
            subject(this)?;
            this.put(DoubleColon);
            this.ty(kind, Loose)
        })?;
        self.out.require(Extension::KindSignatures, "a kind annotation");
        Ok(())
    }

    /// `a`, `(a :: k)`, `{a}` or `@a`
    pub(super) fn binder(&mut self, binder: &Value) -> Built {
        let [name, flag, kind @ ..] = binder.fields() else { return unknown(binder, "a binder") };
        let bare =
            |this: &mut Self| this.kinded(kind.first(), |this| this.name(name, Role::TypeVariable));
        let atom =
            |this: &mut Self| if kind.is_empty() { bare(this) } else { this.parenthesised(bare) };
        match flag.tag() {
            "InferredSpec" => self.enclosed(Inferred, BRACES, bare),
            "BndrInvis" => self.prefixed(TypeArg, PrefixAt, atom),
            _ => atom(self),
        }
    }

    pub(super) fn forall(&mut self, binders: &Value, end: Kind) -> Built {
        self.enclosed(Binders, [ForallKw, end], |this| {
            binders.items().iter().try_for_each(|binder| this.binder(binder))
        })
    }

    /// `forall binders. context => body`, without the parts that are empty.
    pub(super) fn quantified(
        &mut self,
        binders: Option<&Value>,
        context: &Value,
        body: impl FnOnce(&mut Self) -> Built,
    ) -> Built {
        let Some(binders) = binders.filter(|binders| !binders.items().is_empty()) else {
            return self.qualified(context, body);
        };
        self.node(Forall, |this| {
            this.forall(binders, Dot)?;
            this.qualified(context, body)
        })
    }

    /// `context => body`, or only the body.
    pub(super) fn qualified(
        &mut self,
        context: &Value,
        body: impl FnOnce(&mut Self) -> Built,
    ) -> Built {
        if context.items().is_empty() {
            return body(self);
        }
        self.node(Qualified, |this| {
            this.types_in_parentheses(context.items())?;
            this.put(FatArrow);
            body(this)
        })
    }

    pub(super) fn types_in_parentheses(&mut self, types: &[Value]) -> Built {
        let kind = if types.len() == 1 { Paren } else { Tuple };
        self.enclosed(kind, PARENTHESES, |this| {
            this.separated(Comma, types, |this, ty| this.ty(ty, Loose))
        })
    }
}
