//! Declarations that parse, but do not have the shape that their sort needs.

use tyfam_diagnostics::{Diagnostic, Span};

use super::Problem;
use crate::codes;

/// What is wrong with the shape of a declaration.
pub(crate) enum Malformed {
    InBootFile(&'static str),
    ClosedAssociatedFamily,
    MethodByPattern,
    StrictMethod,
    FixityInInstance,
    JavaScriptConvention,
    ForeignEntity,
    PrimitiveSafety,
    NotCName(String),
    FamilyInInstance,
    SafeAnnotation,
    AnnotationUsesOwn(String),
    OrphanComplete,
    RemarkOnAssociatedFamily,
    RemarkSubject(&'static str),
    StrictTopLevel,
    MixedImplicitBlock,
    MisplacedImplicitBinding(&'static str),
    GadtWithContext,
    NewtypeConstructors,
    TypeDataDerives,
    TypeDataField(&'static str),
    InfixConstructorFields,
    ConstructorInParentheses,
    NestedConstructorQuantifier,
    TypeArgumentAsField,
    NotFamilyName,
    ForallInHead,
    OperatorsInHead,
    ContextInHead,
    FamilyResult,
    Injectivity(String),
    EquationOfOtherFamily(String),
    NestedInstanceQuantifier,
    InstanceHead,
    SecondStrategy,
    NotTypeVariable,
    InferredVariable(&'static str),
    RuleHead,
    UnusedRuleVariable(String),
    QualifiedBinder,
    ConsDefined,
    WrongBinder { what: &'static str, name: String },
    NoBinder(&'static str),
}

impl Problem for Malformed {
    fn at(self, span: Span) -> Diagnostic {
        let message = match self {
            Self::InBootFile(what) => &format!("an `hs-boot` file cannot hold {what}"),
            Self::ClosedAssociatedFamily => "an associated family cannot be closed",
            Self::MethodByPattern => "a method cannot be defined by a pattern",
            Self::StrictMethod => "a method's definition cannot be strict",
            Self::FixityInInstance => "an instance cannot declare a fixity",
            Self::JavaScriptConvention => {
                "only GHC's JavaScript back end has the `javascript` convention"
            }
            Self::PrimitiveSafety => "a `prim` import cannot be `unsafe` or `interruptible`",
            Self::ForeignEntity => {
                "expected `dynamic`, `wrapper`, or a C name after any header and `&`"
            }
            Self::NotCName(name) => &format!("`{name}` is not a name in C"),
            Self::FamilyInInstance => "a family cannot be declared in an instance",
            Self::SafeAnnotation => "Safe Haskell allows no `ANN` pragma",
            Self::AnnotationUsesOwn(name) => {
                &format!("an `ANN` pragma cannot use `{name}`, which this module defines")
            }
            Self::OrphanComplete => {
                "a `COMPLETE` pragma must name a pattern that this module defines"
            }
            Self::RemarkOnAssociatedFamily => {
                "an associated family takes its kind and its roles from its class"
            }
            Self::RemarkSubject(what) => &format!("a {what} is for one unqualified name"),
            Self::StrictTopLevel => "a top-level binding cannot be strict",
            Self::MixedImplicitBlock => {
                "a block that binds implicit parameters can hold nothing else"
            }
            Self::MisplacedImplicitBinding(place) => {
                &format!("implicit parameters cannot be bound in {place}")
            }
            Self::GadtWithContext => "a declaration in GADT syntax cannot have a context",
            Self::NewtypeConstructors => "a newtype must have exactly one constructor",
            Self::TypeDataDerives => "`type data` cannot derive instances",
            Self::TypeDataField(what) => {
                &format!("a constructor of `type data` cannot have {what}")
            }
            Self::InfixConstructorFields => {
                "an infix constructor has two fields, so this needs parentheses"
            }
            Self::ConstructorInParentheses => "a constructor cannot be declared in parentheses",
            Self::NestedConstructorQuantifier => {
                "a constructor can have one `forall … .` and then one context, at the \
                 start of its type and outside any parentheses"
            }
            Self::TypeArgumentAsField => "a constructor's field cannot be a type argument",
            Self::NotFamilyName => "expected the name of a family here",
            Self::ForallInHead => "a declaration's head cannot have a `forall`",
            Self::OperatorsInHead => "a declaration's head can have only one operator",
            Self::ContextInHead => "this declaration cannot have a context",
            Self::FamilyResult => "a family's result is `:: kind`, `= r` or `= (r :: kind)`",
            Self::Injectivity(result) => {
                &format!("expected `{result} ->` and then the variables that it determines")
            }
            Self::EquationOfOtherFamily(family) => &format!("expected an equation for `{family}`"),
            Self::NestedInstanceQuantifier => {
                "an instance can have one `forall … .` and then one context, outside \
                 any parentheses"
            }
            Self::InstanceHead => "an instance's head must be a class applied to types",
            Self::SecondStrategy => "`via` is a strategy, and this clause already has one",
            Self::NotTypeVariable => "expected a type variable here",
            Self::InferredVariable(place) => &format!("a variable of {place} cannot be in braces"),
            Self::RuleHead => "a rule's left side must be a call of a top-level function",
            Self::UnusedRuleVariable(name) => &format!("this left side does not use `{name}`"),
            Self::QualifiedBinder => "a name cannot be qualified where it is defined",
            Self::ConsDefined => "`:` is built in, and cannot be defined again",
            Self::WrongBinder { what, name } => &format!("expected {what}, found `{name}`"),
            Self::NoBinder(what) => &format!("expected {what} here"),
        };
        Diagnostic::error(codes::MALFORMED_DECLARATION, span, message)
    }
}
