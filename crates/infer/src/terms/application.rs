//! Applications: a head's type decides how each argument is checked.

use smallvec::SmallVec;
use tyfam_core::{Term, TermId, Var};
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::{
    Argument, Constructor, DefSort, ExprId, ExprKind, Known, Signature, TypeId, Variable,
};
use tyfam_types::{Ty, Type, Visibility};

use super::expect::Expect;
use super::frames::Frames;
use super::polymorphism::{self, as_function, instantiate, instantiate_while};
use super::{build, constructors, expressions};
use crate::context::Cx;
use crate::env::Global;
use crate::kinds::signature;
use crate::origin::{Site, Why};
use crate::{codes, validity};

/// The type of each such argument may hold those of the rest, so checking them is quadratic.
const MOST_GUESSED: usize = 1000;

/// Something that can be applied.
pub(super) struct Head {
    pub term: TermId,
    pub ty: Ty,
    /// Where, and why, its context is wanted.
    pub span: Span,
    pub why: Why,
}

/// What a head is applied to.
#[derive(Clone, Copy)]
pub(super) enum Operand {
    Expr(ExprId),
    Type(TypeId),
    Var(Var),
    /// A field that a record leaves out.
    Absent,
}

/// Checks a variable, a constructor, an annotated expression, or an application.
pub(super) fn expression(cx: &mut Cx<'_>, id: ExprId, expect: Expect<'_>) -> TermId {
    let module = cx.module;
    let (mut head, mut reversed) = (id, SmallVec::<[Operand; 4]>::new());
    loop {
        match (&module.exprs[head].kind, &reversed[..]) {
            (ExprKind::App(function, arguments), _) => {
                reversed.extend(arguments.iter().rev().map(|argument| match *argument {
                    Argument::Value(value) => Operand::Expr(value),
                    Argument::Type(ty) => Operand::Type(ty),
                }));
                head = *function;
            }
            // `f $ x` is `f x`, so that `x` may be polymorphic.
            (
                &ExprKind::Var(Variable::Global(def)),
                &[.., Operand::Expr(_), Operand::Expr(function)],
            ) if cx.is(def, Known::Dollar) => {
                reversed.pop();
                head = function;
            }
            _ => break,
        }
    }
    reversed.reverse();
    let head = self::head(cx, head);
    apply(cx, head, &reversed, expect, module.exprs[id].span)
}

/// An expression with its most general type.
pub(super) fn head(cx: &mut Cx<'_>, id: ExprId) -> Head {
    let expr = &cx.module.exprs[id];
    let span = expr.span;
    let ((term, ty), why) = match &expr.kind {
        ExprKind::Var(name) => (variable(cx, *name, span), Why::Use(*name)),
        ExprKind::Con(name) => return constructor(cx, *name, span),
        ExprKind::Annotated(inner, signature) => {
            (annotated(cx, *inner, signature), Why::Syntax("an expression's signature"))
        }
        _ => (expressions::infer(cx, id), Why::Syntax("an application")),
    };
    Head { term, ty, span, why }
}

/// A bundled function that syntax stands for.
pub(super) fn known(cx: &mut Cx<'_>, known: Known, span: Span, syntax: &'static str) -> Head {
    let found = cx.defs.known(known).and_then(|def| build::entity(cx, def));
    let (term, ty) = found.unwrap_or_else(|| build::unknown(cx));
    Head { term, ty, span, why: Why::Syntax(syntax) }
}

fn variable(cx: &mut Cx<'_>, name: Variable, span: Span) -> (TermId, Ty) {
    if let Some(&var) = cx.names.terms.get(&name) {
        cx.names.open_uses +=
            usize::from(matches!(name, Variable::Global(def) if cx.names.open.contains(&def)));
        return (build::var(cx, var), build::type_of(cx, var));
    }
    if let Variable::Global(def) = name {
        if let Some(found) = build::entity(cx, def) {
            return found;
        }
        if cx.env.fields.contains_key(&def) && !cx.env.broken.contains(&def) {
            let message = format!(
                "the field `{}` has an existential type, so it has no selector",
                cx.name(def)
            );
            cx.advise(codes::FIELD, span, message, "match on its constructor");
        }
    }
    build::unknown(cx)
}

pub(super) fn constructor(cx: &mut Cx<'_>, name: Constructor, span: Span) -> Head {
    let con = constructors::resolve(cx, name, span);
    let wrapper = match name {
        Constructor::Def(def) => build::global(cx, Global::Value(def)),
        _ => None,
    };
    let (term, ty) = match (wrapper, con, name) {
        (Some(var), ..) => (build::var(cx, var), build::type_of(cx, var)),
        (_, Some(_), Constructor::Def(def)) if cx.defs[def].sort == DefSort::PatternSynonym => {
            let message =
                format!("the pattern synonym `{}` can only match, not build a value", cx.name(def));
            cx.advise(
                codes::PATTERN_SYNONYM,
                span,
                message,
                "define it with `=`, or add a `where` clause",
            );
            build::unknown(cx)
        }
        (_, Some(con), _) => (build::node(cx, Term::Con(con)), cx.store[con].ty),
        (_, None, _) => build::unknown(cx),
    };
    Head { term, ty, span, why: con.map_or(Why::Syntax("a constructor"), Why::Constructor) }
}

fn annotated(cx: &mut Cx<'_>, inner: ExprId, written: &Signature) -> (TermId, Ty) {
    if written.partial {
        return super::partial::annotated(cx, inner, written);
    }
    let Some(scheme) = signature::of_term(cx, written) else { return build::unknown(cx) };
    let mut frames = Frames::default();
    let origin = cx.origins.add(written.span, Why::Expected(scheme.ty));
    let rho = polymorphism::skolemise(cx, &mut frames, scheme.ty, origin, &scheme.scoped);
    let body = expressions::check(cx, inner, Expect::Check(rho));
    (frames.close(cx, body), scheme.ty)
}

/// The result is matched with its context before the arguments are checked, so that what is known
/// flows into them.
pub(super) fn apply(
    cx: &mut Cx<'_>,
    head: Head,
    operands: &[Operand],
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let Head { mut term, mut ty, span: at, why } = head;
    let mut waiting = SmallVec::<[(TermId, TermId, Operand, Ty); 4]>::new();
    let mut guessed = 0;
    for &operand in operands {
        if let Operand::Type(argument) = operand {
            (term, ty) = instantiate_while(cx, (term, ty), at, why, |v| v == Visibility::Inferred);
            (term, ty) = type_argument(cx, term, ty, argument);
            continue;
        }
        (term, ty) = instantiate(cx, term, ty, at, why);
        guessed += usize::from(cx.store.as_function(ty).is_none());
        if guessed > MOST_GUESSED {
            let message = format!(
                "a function takes at most {MOST_GUESSED} more arguments than its type shows"
            );
            cx.error(codes::ARITY, span, message);
            expect.ty(cx);
            return term;
        }
        let (co, parameter, result) = as_function(cx, ty, span, Site::Applied);
        let function = build::cast(cx, term, co);
        (term, ty) = (build::node(cx, Term::App(function, function)), result);
        waiting.push((term, function, operand, parameter));
    }
    (term, ty) = instantiate(cx, term, ty, at, why);
    let result = expect.fill(cx, term, ty, span);
    for (call, function, operand, parameter) in waiting {
        let argument = match operand {
            Operand::Expr(argument) => expressions::check_polymorphic(cx, argument, parameter),
            Operand::Var(var) => {
                let argument = (build::var(cx, var), build::type_of(cx, var));
                polymorphism::subsume(cx, argument, parameter, span, Site::Expression, why)
            }
            Operand::Absent | Operand::Type(_) => build::node(cx, Term::Fail(parameter)),
        };
        cx.program.terms[call] = Term::App(function, argument);
    }
    result
}

fn type_argument(cx: &mut Cx<'_>, term: TermId, ty: Ty, argument: TypeId) -> (TermId, Ty) {
    let span = cx.module.types[argument].span;
    let Type::Forall(Visibility::Specified, kind, body) = cx.store.get(ty) else {
        if !cx.log.has_failed(cx.origins.item()) {
            let message = format!("something of type `{}` takes no type argument", cx.show(ty));
            let error = Diagnostic::error(codes::TYPE_APPLICATION, span, message)
                .with_note("only the variables that a signature binds can be given with `@`");
            cx.report(error);
        }
        return build::unknown(cx);
    };
    let checked = cx.attempt(|cx| {
        let argument = signature::in_term(cx, &[], argument, kind);
        validity::monotype(cx, argument, span);
        argument
    });
    cx.names.wildcards.clear();
    let argument = checked.unwrap_or_else(|| cx.meta(kind));
    (build::type_application(cx, term, &[argument]), cx.store.instantiate(body, &[argument]))
}
