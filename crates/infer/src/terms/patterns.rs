//! Patterns, each matched against a variable.

use tyfam_core::{TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{Constructor, ExprId, Known, Literal, PatternId, PatternKind, Signature, Variable};
use tyfam_types::{Store, Ty, deep};

use super::application::{self, Head};
use super::expect::Expect;
use super::frames::{Frame, Frames};
use super::polymorphism::{as_function, instantiate, subsume};
use super::{build, constructors, expressions, literals, packing};
use crate::context::Cx;
use crate::kinds::{binders, signature};
use crate::origin::{Site, Why};
use crate::{report, shapes};

/// When a pattern is matched.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Timing {
    #[default]
    Eager,
    /// Under `~`.
    Lazy,
    /// On the left of a binding.
    Binding,
}

/// Turns patterns into the layers around whatever they scope over.
#[derive(Default)]
pub(super) struct Matcher {
    pub frames: Frames,
    pub timing: Timing,
    /// The variables bound so far, kept only when the match is not eager.
    bound: Vec<Variable>,
}

impl Matcher {
    pub(super) fn pattern(&mut self, cx: &mut Cx<'_>, id: PatternId, scrutinee: Var) {
        let pattern = &cx.module.patterns[id];
        let span = pattern.span;
        deep(|| match &pattern.kind {
            PatternKind::Missing(parts) => self.recover(cx, parts.iter().copied()),
            PatternKind::Wildcard => {}
            PatternKind::Var(name) => self.name(cx, *name, scrutinee),
            PatternKind::As(name, inner) => {
                self.name(cx, *name, scrutinee);
                self.pattern(cx, *inner, scrutinee);
            }
            PatternKind::Bang(inner) => self.pattern(cx, *inner, scrutinee),
            PatternKind::Lazy(inner) => {
                let timing =
                    if self.timing == Timing::Binding { self.timing } else { Timing::Lazy };
                let mut definitions = Vec::new();
                for (name, var) in
                    destructure(cx, *inner, scrutinee, timing, &|_| None, &mut definitions)
                {
                    self.name(cx, name, var);
                }
                self.frames.push(Frame::Let(definitions));
            }
            PatternKind::Literal(literal) => self.literal(cx, literal, scrutinee, span),
            PatternKind::Con(name, types, fields) => {
                self.positional(cx, *name, types, fields, scrutinee, span)
            }
            PatternKind::Tuple(fields) => {
                self.positional(
                    cx,
                    Constructor::Tuple(fields.len() as u32),
                    &[],
                    fields,
                    scrutinee,
                    span,
                );
            }
            PatternKind::Record(name, fields) => self.record(cx, *name, fields, scrutinee, span),
            PatternKind::List(elements) => {
                let mut rest = scrutinee;
                for &element in elements {
                    let fields = self.constructor(cx, Store::CONS, &[], rest, span);
                    self.pattern(cx, element, fields[0]);
                    rest = fields[1];
                }
                self.constructor(cx, Store::NIL, &[], rest, span);
            }
            PatternKind::View(function, inner) => {
                let viewed = self.view(cx, *function, scrutinee, span);
                self.pattern(cx, *inner, viewed);
            }
            PatternKind::Annotated(inner, written) => {
                let annotated = self.annotated(cx, written, scrutinee, span);
                self.pattern(cx, *inner, annotated);
            }
            _ => unreachable!("hir is pinned to this version"),
        });
    }

    /// Binds the variables of patterns whose types an error has left unknown.
    pub(super) fn recover(&mut self, cx: &mut Cx<'_>, parts: impl IntoIterator<Item = PatternId>) {
        cx.log.fail_quietly(cx.origins.item());
        for part in parts {
            let ty = cx.meta(Store::TYPE);
            let var = build::fresh(cx, "x", ty);
            self.pattern(cx, part, var);
        }
    }

    fn name(&mut self, cx: &mut Cx<'_>, name: Variable, var: Var) {
        cx.program.vars[var].name = cx.store.symbol(cx.variable_name(name));
        cx.names.terms.insert(name, var);
        if self.timing != Timing::Eager {
            self.bound.push(name);
        }
    }

    /// A literal is compared with `==`.
    fn literal(&mut self, cx: &mut Cx<'_>, literal: &Literal, scrutinee: Var, span: Span) {
        let (mut value, mut ty) = instantiated(cx, scrutinee, span);
        if let (_, own, None) = literals::meaning(cx, literal) {
            let co = cx.unify(own, ty, span, Site::Pattern);
            let co = cx.store.sym(co);
            (value, ty) = (build::cast(cx, value, co), own);
        }
        let constant = literals::literal(cx, literal, Expect::Check(ty), span);
        let Head { term, ty: equals, why, .. } =
            application::known(cx, Known::Equals, span, "a literal pattern");
        let (term, equals) =
            (build::type_application(cx, term, &[ty]), shapes::apply(cx.store, equals, &[ty]));
        let (term, _) = instantiate(cx, term, equals, span, why);
        let test = build::apply(cx, term, &[value, constant]);
        self.frames.guard(cx, test);
    }

    fn view(&mut self, cx: &mut Cx<'_>, function: ExprId, scrutinee: Var, span: Span) -> Var {
        let (function, ty) = expressions::infer(cx, function);
        let (co, parameter, result) = as_function(cx, ty, span, Site::Applied);
        let (function, argument) =
            (build::cast(cx, function, co), adapted(cx, scrutinee, parameter, span));
        let viewed = build::apply(cx, function, &[argument]);
        self.frames.bind(cx, viewed, result)
    }

    fn annotated(
        &mut self,
        cx: &mut Cx<'_>,
        written: &Signature,
        scrutinee: Var,
        span: Span,
    ) -> Var {
        let ty = Matcher::written_type(cx, written, Store::TYPE);
        report::note_wildcards(cx);
        if cx.names.untyped.remove(&scrutinee) {
            cx.program.vars[scrutinee].ty = ty;
            return scrutinee;
        }
        let term = adapted(cx, scrutinee, ty, span);
        self.frames.bind(cx, term, ty)
    }

    /// A type in a pattern, which binds the variables that are new in it.
    pub(super) fn written_type(cx: &mut Cx<'_>, written: &Signature, kind: Ty) -> Ty {
        cx.names.wildcards.clear();
        binders::wildcards(cx, &written.named);
        let ty = cx.attempt(|cx| signature::in_term(cx, &written.implicit, written.body, kind));
        ty.unwrap_or_else(|| cx.meta(kind))
    }
}

const MATCHED: Why = Why::Syntax("a pattern");

/// A variable at a type without an outermost `forall` or context.
pub(super) fn instantiated(cx: &mut Cx<'_>, var: Var, span: Span) -> (TermId, Ty) {
    let term = build::var(cx, var);
    instantiate(cx, term, build::type_of(cx, var), span, MATCHED)
}

/// A variable at the type that a pattern wants.
pub(super) fn adapted(cx: &mut Cx<'_>, var: Var, wanted: Ty, span: Span) -> TermId {
    let value = (build::var(cx, var), build::type_of(cx, var));
    subsume(cx, value, wanted, span, Site::Signature, MATCHED)
}

/// Matches lazily: adds a definition for each of a pattern's variables, and returns them.
/// `declared` gives the core variable of one whose type is already fixed.
pub(super) fn destructure(
    cx: &mut Cx<'_>,
    pattern: PatternId,
    scrutinee: Var,
    timing: Timing,
    declared: &dyn Fn(Variable) -> Option<Var>,
    definitions: &mut Vec<(Var, TermId)>,
) -> Vec<(Variable, Var)> {
    let (level, span) = (cx.level, cx.module.patterns[pattern].span);
    let mut matcher = Matcher { timing, ..Matcher::default() };
    let is_valid = cx.attempt(|cx| matcher.pattern(cx, pattern, scrutinee)).is_some();
    let (mut outside, mut fields) = (Vec::new(), Vec::new());
    for &name in &matcher.bound {
        let inner = cx.names.terms[&name];
        let outer = declared(name).unwrap_or_else(|| {
            let own = build::type_of(cx, inner);
            let ty = if cx.level == level { own } else { cx.store.fresh_meta(Store::TYPE, level) };
            build::fresh(cx, cx.variable_name(name), ty)
        });
        fields.push(if is_valid {
            adapted(cx, inner, build::type_of(cx, outer), span)
        } else {
            build::var(cx, inner)
        });
        outside.push((name, outer));
    }
    let vars: Vec<Var> = outside.iter().map(|&(_, var)| var).collect();
    let values: Vec<_> =
        fields.into_iter().zip(vars.iter().map(|&var| build::type_of(cx, var))).collect();
    let (body, ty) = packing::pack(cx, &values);
    let can_fail = matcher.frames.can_fail;
    let matched = matcher.frames.close(cx, body);
    let matched = super::clauses::total(cx, vec![matched], can_fail, Expect::Check(ty));
    if let [only] = vars[..] {
        definitions.push((only, matched));
        return outside;
    }
    let all = build::fresh(cx, "matched", ty);
    definitions.push((all, matched));
    for (index, &var) in vars.iter().enumerate() {
        let all = build::var(cx, all);
        definitions.push((var, packing::project(cx, (all, ty), index, vars.len()).0));
    }
    outside
}

/// Whether a value of a pattern's type can fail to match it.
pub(super) fn is_refutable(cx: &Cx<'_>, root: PatternId) -> bool {
    let mut stack = vec![root];
    while let Some(id) = stack.pop() {
        match &cx.module.patterns[id].kind {
            PatternKind::Wildcard
            | PatternKind::Var(_)
            | PatternKind::Lazy(_)
            | PatternKind::Missing(_) => {}
            PatternKind::As(_, inner)
            | PatternKind::Bang(inner)
            | PatternKind::View(_, inner)
            | PatternKind::Annotated(inner, _) => stack.push(*inner),
            PatternKind::Tuple(fields) => stack.extend(fields),
            PatternKind::Con(name, _, fields) if constructors::is_alone(cx, *name) => {
                stack.extend(fields)
            }
            PatternKind::Record(name, fields) if constructors::is_alone(cx, *name) => {
                stack.extend(fields.iter().map(|field| field.value));
            }
            _ => return true,
        }
    }
    false
}
