//! Patterns, each matched against a variable.

use tyfam_context::notes::Matched;
use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Holder, RepresentationRule, TermProblem};
use tyfam_core::{TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{
    Constructor, ExprId, Extension, Known, Literal, PatternId, PatternKind, Signature, Variable,
};
use tyfam_import::shapes;
use tyfam_kinds::{binders, signature};
use tyfam_types::{Store, Ty, deep};

use crate::application::Head;
use crate::expect::Expect;
use crate::frames::{Frame, Frames, Linear};
use crate::polymorphism::{as_function, instantiate, subsume};
use crate::state::TermCx;
use crate::usage::{self, Product};
use crate::{application, build, constructors, expressions, literals, packing};

/// When a pattern is matched.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Timing {
    #[default]
    Eager,
    /// Under `~`.
    Lazy,
    /// On the left of a binding.
    Binding,
}

/// Turns patterns into the layers around whatever they scope over.
#[derive(Default)]
pub(crate) struct Matcher {
    pub frames: Frames,
    pub timing: Timing,
    /// The variables bound so far, each with its level, kept only when the match is not eager.
    bound: Vec<(Variable, tyfam_types::Level)>,
    /// How often the value being matched may be consumed, unless it is unrestricted.
    pub allowed: Option<Product>,
    /// The multiplicity of each field that has been matched, if its signature gives it a type for one.
    pub multiplicities: rustc_hash::FxHashMap<Var, Ty>,
}

impl Matcher {
    /// Matches a value that has this multiplicity.
    pub(crate) fn pattern_at(
        &mut self,
        cx: &mut TermCx<'_>,
        id: PatternId,
        scrutinee: Var,
        multiplicity: Ty,
    ) {
        self.allowed = (multiplicity != Store::MANY).then(|| Product::from_slice(&[multiplicity]));
        self.pattern(cx, id, scrutinee);
        self.allowed = None;
    }

    /// Requires that the value being matched be unrestricted.
    pub(crate) fn discard(&self, cx: &mut TermCx<'_>, span: Span) {
        if let Some(allowed) = &self.allowed {
            usage::require(cx, &[Store::MANY], allowed, None, span);
        }
    }

    /// Binds a variable to all of a linear value. Few other patterns consume one exactly once.
    fn count_uses(
        &mut self,
        cx: &mut TermCx<'_>,
        kind: &PatternKind,
        allowed: Product,
        span: Span,
    ) {
        #[deny(clippy::wildcard_enum_match_arm)]
        match *kind {
            PatternKind::Var(name) if self.timing == Timing::Binding => {
                cx.stage.usage.allow(name, allowed)
            }
            PatternKind::Var(name) => {
                let mark = cx.stage.usage.bind(name);
                self.frames.push(Frame::Linear(Box::new(Linear { name, allowed, mark, span })));
            }
            PatternKind::Wildcard
            | PatternKind::As(..)
            | PatternKind::Lazy(_)
            | PatternKind::View(..) => self.discard(cx, span),
            // Only an overloaded literal is compared by a function.
            PatternKind::Literal(ref literal) => {
                if let (_, _, Some(_)) = literals::meaning(cx, literal) {
                    self.discard(cx, span);
                }
            }
            PatternKind::Missing(_)
            | PatternKind::Bang(_)
            | PatternKind::Con(..)
            | PatternKind::Record(..)
            | PatternKind::Tuple(_)
            | PatternKind::List(_)
            | PatternKind::Annotated(..)
            | _ => {}
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn pattern(&mut self, cx: &mut TermCx<'_>, id: PatternId, scrutinee: Var) {
        let pattern = &cx.module.patterns[id];
        let span = pattern.span;
        cx.log.observe(span, cx.stage.program.vars[scrutinee].ty, &cx.stage.givens);
        if cx.env.notes.wants_patterns() {
            let matched = matched(cx, scrutinee);
            cx.env.notes.patterns.insert(id, matched);
        }
        if let Some(allowed) = self.allowed.clone().filter(|it| !usage::is_many(cx.store, it)) {
            self.count_uses(cx, &pattern.kind, allowed, span);
        }
        deep(|| match &pattern.kind {
            PatternKind::Missing(parts) => self.recover(cx, parts.iter().copied()),
            PatternKind::Wildcard => {}
            PatternKind::Type(_) => cx.report(span, TermProblem::TypeAsTerm),
            PatternKind::Var(name) => self.name(cx, *name, scrutinee),
            PatternKind::As(name, inner) => {
                self.name(cx, *name, scrutinee);
                self.pattern(cx, *inner, scrutinee);
            }
            PatternKind::Bang(inner) => self.pattern(cx, *inner, scrutinee),
            PatternKind::Plain(inner) => {
                self.pattern(cx, *inner, scrutinee);
                if self.frames.revealed() != Default::default() {
                    cx.report(span, TermProblem::ExistentialInCommand);
                }
            }
            PatternKind::Lazy(inner) => {
                cx.unify_lifted(cx.stage.program.vars[scrutinee].ty, span);
                let timing =
                    if self.timing == Timing::Binding { self.timing } else { Timing::Lazy };
                let mut definitions = Vec::new();
                for (name, var) in destructure(
                    cx,
                    *inner,
                    scrutinee,
                    Store::MANY,
                    timing,
                    &|_| None,
                    &mut definitions,
                ) {
                    self.name(cx, name, var);
                    cx.require_representation(
                        build::type_of(cx, var),
                        span,
                        RepresentationRule::Lazy,
                    );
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
    pub(crate) fn recover(
        &mut self,
        cx: &mut TermCx<'_>,
        parts: impl IntoIterator<Item = PatternId>,
    ) {
        cx.log.fail_quietly(cx.origins.item());
        for part in parts {
            let ty = cx.open_meta();
            let var = build::fresh(cx, "x", ty);
            self.pattern(cx, part, var);
        }
    }

    fn name(&mut self, cx: &mut TermCx<'_>, name: Variable, var: Var) {
        cx.stage.program.vars[var].name = cx.store.symbol(cx.variable_name(name));
        cx.stage.variables.insert(name, var);
        if self.timing != Timing::Eager {
            self.bound.push((name, cx.level));
        }
    }

    /// A literal is compared with `==`.
    fn literal(&mut self, cx: &mut TermCx<'_>, literal: &Literal, scrutinee: Var, span: Span) {
        let (mut value, mut ty) = instantiated(cx, scrutinee, span);
        if let (_, own, None) = literals::meaning(cx, literal) {
            let co = cx.unify(own, ty, span, Site::Pattern);
            let co = cx.store.sym(co);
            value = build::cast(cx, value, co);
            ty = own;
        }
        let constant = literals::literal(cx, literal, Expect::Check(ty), span);
        if let Literal::Primitive(sort, _) = *literal {
            let (_, equality) = literals::primitive(sort);
            let [(equals, _), (holds, _)] = [equality, Known::IsTrue]
                .map(|known| build::known_value(cx, known).unwrap_or_else(|| build::unknown(cx)));
            let compared = build::apply(cx, equals, &[value, constant]);
            let test = build::apply(cx, holds, &[compared]);
            return self.frames.guard(cx, test);
        }
        let Head { term, ty: equals, why, .. } =
            application::known(cx, Known::Equals, span, "a literal pattern");
        let term = build::type_application(cx, term, &[ty]);
        let equals = shapes::apply(cx.store, equals, &[ty]);
        let (term, _) = instantiate(cx, term, equals, span, why);
        let test = build::apply(cx, term, &[value, constant]);
        self.frames.guard(cx, test);
    }

    fn view(&mut self, cx: &mut TermCx<'_>, function: ExprId, scrutinee: Var, span: Span) -> Var {
        let mark = cx.stage.usage.mark();
        let (function, ty) = expressions::infer(cx, function);
        cx.stage.usage.scale(mark, Store::MANY);
        let (co, parameter, result) = as_function(cx, ty, span, Site::Applied);
        cx.require_fixed(result, span, Holder::Scrutinee);
        let function = build::cast(cx, function, co);
        let argument = adapted(cx, scrutinee, parameter, span);
        let viewed = build::apply(cx, function, &[argument]);
        self.frames.bind(cx, viewed, result)
    }

    fn annotated(
        &mut self,
        cx: &mut TermCx<'_>,
        written: &Signature,
        scrutinee: Var,
        span: Span,
    ) -> Var {
        let kind = cx.open_kind();
        let ty = Matcher::written_type(cx, written, kind);
        cx.note_wildcards();
        if cx.stage.untyped.remove(&scrutinee) {
            cx.require_fixed(ty, span, Holder::Parameter);
            cx.stage.program.vars[scrutinee].ty = ty;
            return scrutinee;
        }
        let term = adapted(cx, scrutinee, ty, span);
        self.frames.bind(cx, term, ty)
    }

    /// A type in a pattern, which binds the variables that are new in it.
    pub(crate) fn written_type(cx: &mut TermCx<'_>, written: &Signature, kind: Ty) -> Ty {
        cx.names.wildcards.clear();
        binders::wildcards(cx, &written.named);
        let ty = cx.attempt(|cx| signature::in_term(cx, &written.implicit, written.body, kind));
        if let Some(ty) = ty
            && shapes::has_polytype(cx.store, ty)
            && shapes::metas(cx.store, &[ty]).is_empty()
        {
            tyfam_kinds::ambiguity::unambiguous(cx, ty, written.span);
        }
        ty.unwrap_or_else(|| cx.meta(kind))
    }
}

/// What the coverage check needs to know of a scrutinee.
pub(crate) fn matched(cx: &mut TermCx<'_>, scrutinee: Var) -> Matched {
    for pair in cx.stage.givens.windows(2).rev() {
        if cx.env.notes.outer_givens.insert(pair[1], pair[0]).is_some() {
            break;
        }
    }
    Matched { ty: cx.stage.program.vars[scrutinee].ty, given: cx.stage.givens.last().copied() }
}

const MATCHED: Why = Why::Syntax("a pattern");

/// A variable at a type without an outermost `forall` or context.
pub(crate) fn instantiated(cx: &mut TermCx<'_>, var: Var, span: Span) -> (TermId, Ty) {
    let term = build::var(cx, var);
    instantiate(cx, term, build::type_of(cx, var), span, MATCHED)
}

/// A variable at the type that a pattern wants.
pub(crate) fn adapted(cx: &mut TermCx<'_>, var: Var, wanted: Ty, span: Span) -> TermId {
    let value = (build::var(cx, var), build::type_of(cx, var));
    subsume(cx, value, wanted, span, Site::Signature, MATCHED)
}

/// Matches lazily: adds a definition for each of a pattern's variables, and returns them.
/// `declared` gives the core variable of one whose type is already fixed.
pub(crate) fn destructure(
    cx: &mut TermCx<'_>,
    pattern: PatternId,
    scrutinee: Var,
    multiplicity: Ty,
    timing: Timing,
    declared: &dyn Fn(Variable) -> Option<Var>,
    definitions: &mut Vec<(Var, TermId)>,
) -> Vec<(Variable, Var)> {
    let level = cx.level;
    let span = cx.module.patterns[pattern].span;
    let mut matcher = Matcher { timing, ..Matcher::default() };
    let is_valid =
        cx.attempt(|cx| matcher.pattern_at(cx, pattern, scrutinee, multiplicity)).is_some();
    let mut outside = Vec::new();
    let mut fields = Vec::new();
    for &(name, bound_at) in &matcher.bound {
        let inner = cx.stage.variables[&name];
        let outer = declared(name).unwrap_or_else(|| {
            let own = build::type_of(cx, inner);
            let ty = if bound_at == level {
                own
            } else {
                let kind = cx.open_kind_at(level);
                cx.store.fresh_meta(kind, level)
            };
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
pub(crate) fn is_refutable(cx: &TermCx<'_>, root: PatternId) -> bool {
    let mut stack = vec![root];
    while let Some(id) = stack.pop() {
        #[deny(clippy::wildcard_enum_match_arm)]
        match &cx.module.patterns[id].kind {
            // There, `~` only takes away the bang that would be implied.
            PatternKind::Lazy(inner) if cx.module.language.has(Extension::Strict) => {
                stack.push(*inner)
            }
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
            PatternKind::Literal(_)
            | PatternKind::Con(..)
            | PatternKind::Record(..)
            | PatternKind::List(_)
            | _ => return true,
        }
    }
    false
}
