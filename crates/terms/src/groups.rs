//! Inferring the types of bindings that have no complete signature.

use tyfam_context::Scheme;
use tyfam_context::origin::Why;
use tyfam_context::problem::{Holder, RepresentationRule, TermProblem};
use tyfam_core::{TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{Binding, BindingGroup, PatternBinding, TypeKind, Variable, Warning};
use tyfam_import::shapes;
use tyfam_types::{MetaSort, Store, Ty};

use crate::bindings::publish;
use crate::expect::{Expect, inferring};
use crate::export::Inferred;
use crate::generalise::Annotations;
use crate::linear_bindings::{destructures, names};
use crate::patterns::Timing;
use crate::state::{Declared, Signatures, TermCx};
use crate::{build, clauses, generalise, partial, patterns, polymorphism};

/// A group while its variables are still monomorphic.
struct Group<'g> {
    signatures: &'g Signatures<'g>,
    generalises: bool,
    multiplicity: Ty,
    binders: Vec<(Variable, Var, Span)>,
    definitions: Vec<(Var, TermId)>,
    annotations: Annotations,
}

/// Infers a group's types, generalising them unless `MonoLocalBinds` forbids it.
pub(crate) fn infer(
    cx: &mut TermCx<'_>,
    written: &BindingGroup,
    signatures: &Signatures<'_>,
    multiplicity: Ty,
    is_top: bool,
    definitions: &mut Vec<(Var, TermId)>,
) {
    let is_partial = |name| matches!(signatures.get(name), Some(Declared::Unchecked(_)));
    let is_closed = !written.has_free_type_variable
        && written.free_locals.iter().all(|local| cx.stage.closed.contains(local));
    let has_partial = written.bindings.iter().flat_map(names).any(is_partial);
    let is_exempt = is_top || has_partial || !cx.module.language.mono_local_binds;
    let pattern = match &written.bindings[..] {
        [Binding::Pattern(binding)] if destructures(cx, binding) => Some(binding),
        _ => None,
    };
    // A pattern's variables cannot be both polymorphic and linear. An annotation chooses the latter.
    let is_annotated = !is_top && pattern.is_some_and(|it| it.multiplicity.is_some());
    let generalises = (is_exempt || is_closed) && !is_annotated;
    if let Some(binding) = pattern
        && generalises
    {
        crate::usage::require(cx, &[Store::MANY], &[multiplicity], None, binding.span);
    }
    let binders = Vec::new();
    let annotations = Annotations::default();
    let mut group = Group {
        signatures,
        generalises,
        multiplicity,
        binders,
        definitions: Vec::new(),
        annotations,
    };
    if !generalises {
        group.check(cx, written);
        group.check_representations(cx, written, is_top);
        group.binders.iter().for_each(|&(name, var, _)| publish(cx, name, var, false));
        return definitions.append(&mut group.definitions);
    }
    let outer = cx.enter();
    let first_term = cx.stage.program.terms.len();
    let open_uses = cx.stage.open_uses;
    group.check(cx, written);
    group.check_representations(cx, written, is_top);
    if polymorphism::has_outgrown_fuel(cx) {
        // Otherwise each use would be too large in its turn.
        for &(_, var, _) in &group.binders {
            cx.stage.program.vars[var].ty = cx.unknown(Store::TYPE);
        }
    }
    cx.simplify();
    generalise::want_superclasses(cx);
    let wanted = cx.leave(outer);
    let is_restricted = |binding: &Binding| match binding {
        Binding::Function(function) => {
            function.clauses.iter().all(|clause| clause.patterns.is_empty())
        }
        _ => true,
    };
    group.annotations.is_restricted = match has_partial {
        true if cx.rules().partial_signatures_restrict => !group.annotations.has_context,
        true => is_restricted_beside_partial(cx, written, signatures),
        false => {
            cx.module.language.monomorphism_restriction
                && written.bindings.iter().any(is_restricted)
        }
    };
    let types: Vec<Ty> = group.binders.iter().map(|&(_, var, _)| build::type_of(cx, var)).collect();
    let is_closed = is_closed && open_uses == cx.stage.open_uses;
    if !is_exempt && !is_closed {
        for meta in shapes::metas(cx.store, &types) {
            cx.store[meta].level = cx.store[meta].level.min(cx.level);
        }
    }
    let (span, why) = match (group.binders.first(), &written.bindings[0]) {
        (Some(&(name, _, span)), _) => (span, Why::Inferred(name)),
        (None, Binding::Pattern(binding)) => (binding.span, Why::Binders),
        (None, _) => (Span::default(), Why::Binders),
    };
    if is_top && group.annotations.is_restricted {
        cx.log.restricted.extend(
            types.iter().copied().zip(group.binders.iter().map(|&(variable, ..)| variable)),
        );
    }
    let origin = cx.origins.add(span, why);
    let quantified = generalise::quantify(cx, wanted, &types, &group.annotations, origin);
    if !quantified.is_empty() && quantified.givens.is_empty() {
        for (&ty, binder) in types.iter().zip(&group.binders) {
            cx.require_representation(ty, binder.2, RepresentationRule::Polymorphic);
        }
    }
    let inferred = Inferred {
        signatures,
        quantified,
        binders: group.binders,
        definitions: group.definitions,
        first_term,
    };
    for (name, var) in inferred.export(cx, definitions) {
        if cx.env.notes.wanted.has(Warning::MissingLocalSignatures)
            && !signatures.contains_key(&name)
        {
            let ty = build::type_of(cx, var);
            cx.env.notes.inferred.push((name, span, ty));
        }
        publish(cx, name, var, is_closed);
    }
}

/// Whether the monomorphism restriction applies to a group with a partial signature. A context in
/// one exempts its own binding, and is an error if another binding is restricted.
fn is_restricted_beside_partial(
    cx: &mut TermCx<'_>,
    group: &BindingGroup,
    signatures: &Signatures<'_>,
) -> bool {
    let types = &cx.module.types;
    let overloaded = |name: &Variable| {
        let Declared::Unchecked(written) = signatures.get(name)? else { return None };
        let TypeKind::Qualified(context, _) = &types[written.body].kind else { return None };
        (!context.is_empty()).then_some((*name, written.span))
    };
    let is_restricted = |binding: &Binding| match binding {
        Binding::Function(function) => {
            function.clauses[0].patterns.is_empty() && overloaded(&function.name).is_none()
        }
        _ => true,
    };
    if !cx.module.language.monomorphism_restriction || !group.bindings.iter().any(is_restricted) {
        return false;
    }
    for (name, span) in group.bindings.iter().flat_map(names).filter_map(overloaded) {
        cx.report(span, TermProblem::RestrictedContext(name));
    }
    true
}

impl Group<'_> {
    /// Every variable is bound before any right-hand side is checked, unless none needs that.
    fn check(&mut self, cx: &mut TermCx<'_>, written: &BindingGroup) {
        let is_bare =
            |binding| names(binding).iter().all(|name| !self.signatures.contains_key(name));
        match &written.bindings[..] {
            [binding @ Binding::Function(function)] if !written.recursive && is_bare(binding) => {
                let (term, ty) = inferring(cx, |cx, expect| {
                    clauses::function(cx, &function.clauses, expect, function.span)
                });
                let var = build::fresh(cx, cx.variable_name(function.name), ty);
                self.binders.push((function.name, var, function.span));
                return self.definitions.push((var, term));
            }
            [binding @ Binding::Pattern(pattern)] if !written.recursive && is_bare(binding) => {
                let (term, ty) = inferring(cx, |cx, expect| right_side(cx, pattern, expect));
                let var = self.left_side(cx, pattern, ty);
                return self.definitions.push((var, term));
            }
            _ => {}
        }
        let mut vars = Vec::new();
        for binding in &written.bindings {
            let ty = cx.open_meta();
            vars.push(match binding {
                Binding::Function(function) => {
                    let var = self.declared(cx, function.name);
                    let var = var
                        .unwrap_or_else(|| build::fresh(cx, cx.variable_name(function.name), ty));
                    self.bind(cx, function.name, var, function.span);
                    Some(var)
                }
                Binding::Pattern(pattern) => Some(self.left_side(cx, pattern, ty)),
                Binding::Synonym(_) => None,
            });
        }
        for (binding, var) in written.bindings.iter().zip(vars) {
            let Some(var) = var else { continue };
            let ty = build::type_of(cx, var);
            let term = match binding {
                Binding::Function(function) => {
                    let scheme = Scheme { ty, scoped: Vec::new(), span: function.span };
                    clauses::against(cx, function, &scheme)
                }
                Binding::Pattern(pattern) => right_side(cx, pattern, Expect::Check(ty)),
                Binding::Synonym(_) => continue,
            };
            self.definitions.push((var, term));
        }
    }

    fn check_representations(&self, cx: &mut TermCx<'_>, written: &BindingGroup, is_top: bool) {
        let rule = match (is_top, written.recursive) {
            (true, _) => RepresentationRule::TopLevel,
            (_, true) => RepresentationRule::Recursive,
            _ => RepresentationRule::Fixed(Holder::Binding),
        };
        for &(_, var, span) in &self.binders {
            cx.require_representation(build::type_of(cx, var), span, rule);
        }
    }

    /// Within the group, a variable with a complete signature keeps that type.
    fn bind(&mut self, cx: &mut TermCx<'_>, name: Variable, var: Var, span: Span) {
        self.binders.push((name, var, span));
        let visible = match self.signatures.get(&name) {
            Some(Declared::Complete(_, polymorphic)) => *polymorphic,
            _ => var,
        };
        cx.stage.variables.insert(name, visible);
    }

    /// Matches a pattern against a new variable, which is returned.
    fn left_side(&mut self, cx: &mut TermCx<'_>, binding: &PatternBinding, ty: Ty) -> Var {
        cx.require_fixed(ty, binding.span, Holder::Scrutinee);
        let whole = build::fresh(cx, "whole", ty);
        let declared =
            binding.variables.iter().filter_map(|&name| Some((name, self.declared(cx, name)?)));
        let declared: Vec<(Variable, Var)> = declared.collect();
        let lookup = |name| declared.iter().find(|&&(other, _)| other == name).map(|&(_, var)| var);
        for (name, var) in patterns::destructure(
            cx,
            binding.pattern,
            whole,
            self.multiplicity,
            Timing::Binding,
            &lookup,
            &mut self.definitions,
        ) {
            self.bind(cx, name, var, binding.span);
        }
        whole
    }

    /// The monomorphic variable for a name that has a signature.
    fn declared(&mut self, cx: &mut TermCx<'_>, name: Variable) -> Option<Var> {
        let ty = match self.signatures.get(&name)? {
            Declared::Broken => cx.unknown(Store::TYPE),
            Declared::Complete(_, var) if !self.generalises => return Some(*var),
            Declared::Complete(scheme, _) => {
                let (_, body) = cx.open_flexibly(scheme.ty, MetaSort::Variable, |_| true);
                let (context, body) = shapes::split_context(cx.store, body);
                if !context.is_empty() && cx.module.language.monomorphism_restriction {
                    cx.report(scheme.span, TermProblem::RestrictedContext(name));
                }
                body
            }
            Declared::Unchecked(written) => partial::signature(cx, written, &mut self.annotations),
        };
        Some(build::fresh(cx, cx.variable_name(name), ty))
    }
}

fn right_side(cx: &mut TermCx<'_>, binding: &PatternBinding, expect: Expect<'_>) -> TermId {
    let (term, can_fail) = clauses::right_side(cx, &binding.rhs, expect);
    clauses::total(cx, vec![term], can_fail, expect)
}
