//! Applications: a head's type decides how each argument is checked.

use smallvec::SmallVec;
use tyfam_context::Global;
use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Holder, TermProblem};
use tyfam_core::{Term, TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{
    Argument, Constructor, DefSort, ExprId, ExprKind, Known, Signature, TypeId, Variable, Warning,
};
use tyfam_import::shapes;
use tyfam_kinds::{signature, validity};
use tyfam_types::{DataCon, Store, Ty, Type, Visibility};

use crate::expect::Expect;
use crate::frames::Frames;
use crate::polymorphism::{Arrow, as_arrow, instantiate, instantiate_while};
use crate::quick_look::{self, QuickLook};
use crate::state::TermCx;
use crate::{
    abstractions, build, constructors, expressions, partial, polymorphism, type_arguments,
};

/// The type of each such argument may hold those of the rest, so checking them is quadratic.
const MOST_GUESSED: usize = 1000;

/// Something that can be applied.
pub(crate) struct Head {
    pub term: TermId,
    pub ty: Ty,
    /// Where, and why, its context is wanted.
    pub span: Span,
    pub why: Why,
}

/// What a head is applied to.
#[derive(Clone, Copy)]
pub(crate) enum Operand {
    Expr(ExprId),
    Type(TypeId),
    Var(Var),
    /// A field that a record leaves out.
    Absent,
}

/// The head of an application, its operands, and how many of the last came after a `$`.
pub(crate) fn spine(cx: &TermCx<'_>, id: ExprId) -> (ExprId, SmallVec<[Operand; 4]>, usize) {
    let module = cx.module;
    let mut after_dollar = 0;
    let mut head = id;
    let mut reversed = SmallVec::<[Operand; 4]>::new();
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
                after_dollar = reversed.len();
            }
            _ => break,
        }
    }
    reversed.reverse();
    (head, reversed, after_dollar)
}

/// Checks a variable, a constructor, an annotated expression, or an application.
pub(crate) fn expression(cx: &mut TermCx<'_>, id: ExprId, expect: Expect<'_>) -> TermId {
    let (function, operands, after_dollar) = spine(cx, id);
    let mut head = head(cx, function);
    if cx.env.notes.wanted.has(Warning::Identities)
        && !matches!(operands[..], [Operand::Type(_), ..])
    {
        note_conversion(cx, function, &mut head);
    }
    let span = cx.module.exprs[id].span;
    let last = &operands[operands.len() - after_dollar..];
    let is_bare_dollar = is_known(cx, function, Known::Dollar);
    let looked_at = if cx.module.language.impredicative_types
        || is_bare_dollar && may_be_higher_rank(cx, &operands, expect)
    {
        Some(operands.len())
    } else {
        (after_dollar > 0 && may_be_higher_rank(cx, last, expect)).then_some(after_dollar)
    };
    let values = operands.iter().filter(|it| matches!(it, Operand::Expr(_))).count();
    let missing = if cx.env.has_unlifted {
        crate::primitives::arity(cx, function, head.ty).saturating_sub(values)
    } else {
        0
    };
    let is_primitive = cx.env.has_unlifted
        && cx.rules().instantiates_representations
        && crate::primitives::is_operation(cx, function);
    let term = call(
        cx,
        head,
        &operands,
        Manner { looked_at, after_dollar, missing, is_primitive },
        expect,
        span,
    );
    if cx.env.has_unlifted && is_known(cx, function, Known::TagToEnum) {
        let ty = expect.ty(cx);
        crate::primitives::require_enumeration(cx, ty, span);
    }
    term
}

/// If `function` converts numbers, instantiates it and notes the type that it is used at.
fn note_conversion(cx: &mut TermCx<'_>, function: ExprId, head: &mut Head) {
    let conversions = [Known::ToInteger, Known::ToRational, Known::FromIntegral, Known::RealToFrac];
    if conversions.into_iter().any(|known| is_known(cx, function, known)) {
        (head.term, head.ty) = instantiate(cx, head.term, head.ty, head.span, head.why);
        cx.env.notes.conversions.push((function, head.ty));
    }
}

fn is_known(cx: &TermCx<'_>, id: ExprId, known: Known) -> bool {
    matches!(cx.module.exprs[id].kind, ExprKind::Var(Variable::Global(def)) if cx.is(def, known))
}

/// Whether Quick Look could find a polymorphic type for a variable of `$`.
pub(crate) fn may_be_higher_rank(
    cx: &TermCx<'_>,
    operands: &[Operand],
    expect: Expect<'_>,
) -> bool {
    let is_higher_rank = |operand: &Operand| match *operand {
        Operand::Expr(argument) => quick_look::declared_type(cx, spine(cx, argument).0)
            .is_some_and(|ty| !shapes::is_rank_one(cx.store, ty)),
        _ => false,
    };
    matches!(expect, Expect::Check(ty) if shapes::has_polytype(cx.store, ty))
        || operands.iter().any(is_higher_rank)
}

/// What sets a written call apart from one that syntax stands for.
#[derive(Clone, Copy, Default)]
struct Manner {
    /// If Quick Look applies, how many of the last operands it glances at.
    looked_at: Option<usize>,
    /// How many of the last operands came after a `$`.
    after_dollar: usize,
    /// How many more arguments a primitive needs.
    missing: usize,
    /// Whether it is a primitive operation, whose callbacks must return a fixed representation.
    is_primitive: bool,
}

/// An expression with its most general type.
pub(crate) fn head(cx: &mut TermCx<'_>, id: ExprId) -> Head {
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
pub(crate) fn known(cx: &mut TermCx<'_>, known: Known, span: Span, syntax: &'static str) -> Head {
    let found = build::known_value(cx, known);
    let (term, ty) = found.unwrap_or_else(|| build::unknown(cx));
    Head { term, ty, span, why: Why::Syntax(syntax) }
}

fn variable(cx: &mut TermCx<'_>, name: Variable, span: Span) -> (TermId, Ty) {
    if let Some(&var) = cx.stage.variables.get(&name) {
        cx.stage.usage.note(name);
        cx.stage.open_uses +=
            usize::from(matches!(name, Variable::Global(def) if cx.stage.open.contains(&def)));
        return (build::var(cx, var), build::type_of(cx, var));
    }
    if let Variable::Local(local) = name
        && cx.stage.type_variables.contains_key(&local)
    {
        cx.report(span, TermProblem::TypeAsTerm);
    }
    if let Variable::Global(def) = name {
        if let Some(found) = build::entity(cx, def) {
            return found;
        }
        if cx.env.fields.contains_key(&def) && !cx.env.broken.contains(&def) {
            cx.report(span, TermProblem::NoSelector(def));
        }
    }
    build::unknown(cx)
}

pub(crate) fn constructor(cx: &mut TermCx<'_>, name: Constructor, span: Span) -> Head {
    let con = constructors::resolve(cx, name, span);
    let wrapper = match name {
        Constructor::Def(def) => build::global(cx, Global::Value(def)),
        _ => None,
    };
    let (term, ty) = match (wrapper, con, name) {
        (Some(var), ..) => (build::var(cx, var), build::type_of(cx, var)),
        (_, Some(_), Constructor::Def(def)) if cx.defs[def].sort == DefSort::PatternSynonym => {
            cx.report(span, TermProblem::OneWaySynonym(def));
            build::unknown(cx)
        }
        (_, Some(con), _) => (build::node(cx, Term::Con(con)), cx.store[con].ty),
        (_, None, _) => build::unknown(cx),
    };
    Head { term, ty, span, why: con.map_or(Why::Syntax("a constructor"), Why::Constructor) }
}

fn annotated(cx: &mut TermCx<'_>, inner: ExprId, written: &Signature) -> (TermId, Ty) {
    if written.partial {
        return partial::annotated(cx, inner, written);
    }
    let Some(scheme) = signature::of_term(cx, written) else { return build::unknown(cx) };
    if let Some(term) = abstractions::lambda(cx, inner, scheme.ty, &scheme.scoped) {
        return (term, scheme.ty);
    }
    let mut frames = Frames::default();
    let origin = cx.origins.add(written.span, Why::Expected(scheme.ty));
    let rho = polymorphism::skolemise(cx, &mut frames, scheme.ty, origin, &scheme.scoped);
    let body = expressions::check(cx, inner, Expect::Check(rho));
    (frames.close(cx, body), scheme.ty)
}

/// The result is matched with its context before the arguments are checked, so that what is known
/// flows into them.
pub(crate) fn apply(
    cx: &mut TermCx<'_>,
    head: Head,
    operands: &[Operand],
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    call(cx, head, operands, Manner::default(), expect, span)
}

fn call(
    cx: &mut TermCx<'_>,
    head: Head,
    operands: &[Operand],
    manner: Manner,
    expect: Expect<'_>,
    span: Span,
) -> TermId {
    let look = QuickLook::begin(cx, span);
    let Head { mut term, mut ty, span: at, why } = head;
    let mut waiting = SmallVec::<[(TermId, TermId, Operand, Ty, Ty); 4]>::new();
    let mut guessed = 0;
    let mut constructor = match why {
        Why::Constructor(con) if cx.env.has_linear => Some(con),
        _ => None,
    };
    for (left, &operand) in (0..operands.len()).rev().zip(operands) {
        if manner.looked_at.is_some()
            && let Type::Meta(_) = cx.store.get(ty)
        {
            ty = cx.store.zonk(ty);
        }
        if let Operand::Type(argument) = operand {
            (term, ty) = instantiate_while(cx, term, ty, at, why, |v| v == Visibility::Inferred);
            (term, ty) = type_argument(cx, term, ty, argument);
            continue;
        }
        (term, ty) = instantiate(cx, term, ty, at, why);
        if let Some(con) = constructor.take() {
            (term, ty) = with_multiplicities(cx, con, term, ty, at);
        }
        if waiting.is_empty() && at != span {
            cx.log.observe(at, ty, &cx.stage.givens);
        }
        if let (Operand::Expr(argument), Type::Forall(Visibility::Required, kind, body)) =
            (operand, cx.store.get(ty))
        {
            let argument = type_arguments::expression(cx, argument, kind);
            term = build::type_application(cx, term, &[argument]);
            ty = cx.store.instantiate(body, &[argument]);
            continue;
        }
        guessed += usize::from(cx.store.as_function(ty).is_none());
        if guessed > MOST_GUESSED {
            cx.report(span, TermProblem::TooManyArguments(MOST_GUESSED));
            expect.ty(cx);
            return term;
        }
        let Arrow { co, parameter, result, multiplicity, .. } =
            as_arrow(cx, ty, span, Site::Applied);
        let multiplicity = if left + 1 == manner.after_dollar { Store::MANY } else { multiplicity };
        let function = build::cast(cx, term, co);
        term = build::node(cx, Term::App(function, function));
        ty = result;
        waiting.push((term, function, operand, parameter, multiplicity));
        if let Operand::Expr(argument) = operand {
            let at = cx.module.exprs[argument].span;
            if manner.looked_at.is_some_and(|count| left < count) {
                let is_guarded =
                    cx.module.language.impredicative_types && quick_look::is_guarded(cx, parameter);
                look.argument(cx, argument, parameter, is_guarded);
            }
            if manner.is_primitive {
                crate::primitives::require_fixed_results(cx, parameter, at);
            }
            if left + 1 == manner.after_dollar && !cx.rules().dollar_takes_unlifted {
                cx.unify_lifted(parameter, at);
            }
            cx.require_fixed(parameter, at, Holder::Argument);
        }
    }
    if manner.looked_at.is_some() {
        ty = cx.store.zonk(ty);
    }
    (term, ty) = instantiate(cx, term, ty, at, why);
    if let Some(con) = constructor.take() {
        (term, ty) = with_multiplicities(cx, con, term, ty, at);
    }
    if manner.looked_at.is_some() {
        if let Expect::Check(expected) = expect {
            look.unify(cx, ty, expected);
        }
        ty = cx.store.zonk(ty);
        waiting.iter_mut().for_each(|(_, _, _, ty, _)| *ty = cx.store.zonk(*ty));
    }
    for parameter in shapes::split_parameters(cx.store, ty, manner.missing).0 {
        let holder = match why {
            Why::Constructor(con) if cx.store[con].is_newtype => Holder::MissingField,
            _ => Holder::MissingArgument,
        };
        cx.require_fixed(parameter, at, holder);
        if manner.is_primitive {
            crate::primitives::require_fixed_results(cx, parameter, at);
        }
    }
    let result = expect.fill(cx, term, ty, span);
    for (call, function, operand, parameter, multiplicity) in waiting {
        let mark = cx.stage.usage.mark();
        let argument = match operand {
            Operand::Expr(argument) => expressions::check_polymorphic(cx, argument, parameter),
            Operand::Var(var) => {
                let argument = (build::var(cx, var), build::type_of(cx, var));
                polymorphism::subsume(cx, argument, parameter, span, Site::Expression, why)
            }
            Operand::Absent | Operand::Type(_) => build::node(cx, Term::Fail(parameter)),
        };
        cx.stage.program.terms[call] = Term::App(function, argument);
        cx.stage.usage.scale(mark, multiplicity);
    }
    result
}

/// A constructor at a type in which each linear field may have any multiplicity.
pub(crate) fn with_multiplicities(
    cx: &mut TermCx<'_>,
    con: DataCon,
    term: TermId,
    ty: Ty,
    span: Span,
) -> (TermId, Ty) {
    let written = shapes::multiplicities(cx.store, ty, cx.store[con].fields as usize);
    let (fields, mut ty) = shapes::split_parameters(cx.store, ty, cx.store[con].fields as usize);
    let vars: Vec<Var> = fields.iter().map(|&it| build::fresh(cx, "x", it)).collect();
    let arguments: Vec<TermId> = vars.iter().map(|&it| build::var(cx, it)).collect();
    let mut term = build::apply(cx, term, &arguments);
    for (index, var) in vars.into_iter().enumerate().rev() {
        let is_linear = constructors::is_linear(cx, con, index)
            && !constructors::has_written_multiplicity(cx, con, index);
        let multiplicity = if is_linear { cx.open_multiplicity() } else { written[index] };
        ty = cx.function_at(multiplicity, [fields[index], ty], span);
        term = build::lambda(cx, ty, var, term);
    }
    (term, ty)
}

fn type_argument(cx: &mut TermCx<'_>, term: TermId, ty: Ty, argument: TypeId) -> (TermId, Ty) {
    let span = cx.module.types[argument].span;
    let Type::Forall(Visibility::Specified, kind, body) = cx.store.get(ty) else {
        if !cx.log.has_failed(cx.origins.item()) {
            cx.report(span, TermProblem::NoTypeArgument(ty));
        }
        return build::unknown(cx);
    };
    let checked = cx.attempt(|cx| {
        let argument = signature::in_term(cx, &[], argument, kind);
        if !cx.module.language.impredicative_types {
            validity::monotype(cx, argument, span);
        }
        argument
    });
    cx.names.wildcards.clear();
    let argument = checked.unwrap_or_else(|| cx.meta(kind));
    (build::type_application(cx, term, &[argument]), cx.store.instantiate(body, &[argument]))
}
