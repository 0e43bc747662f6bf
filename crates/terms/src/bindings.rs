//! The declarations of a module, a `let` or a `where`: signatures first, then each group in turn.

use rustc_hash::FxHashSet;
use tyfam_context::Global;
use tyfam_context::problem::{Holder, RepresentationRule};
use tyfam_core::{TermId, Var};
use tyfam_hir::{Binding, BindingGroup, Bindings, DeclarationGroup, DefSort, Signature, Variable};
use tyfam_kinds::signature;
use tyfam_solve::Constraints;
use tyfam_types::Ty;

use crate::frames::{Frame, Frames};
use crate::state::{Declared, Signatures, TermCx, settle};
use crate::{build, clauses, groups, linear_bindings, pattern_synonyms, pragmas};

/// Checks local declarations, and binds them for what follows.
pub(crate) fn local(cx: &mut TermCx<'_>, frames: &mut Frames, bindings: &Bindings) {
    let signatures = signatures(cx, &bindings.signatures, false);
    let counted = linear_bindings::begin(cx, bindings);
    let mut definitions = Vec::new();
    for written in &bindings.groups {
        let multiplicity = linear_bindings::multiplicity(cx, written, counted.is_some());
        let mark = cx.stage.usage.mark();
        group(cx, written, &signatures, multiplicity, false, &mut definitions);
        cx.stage.usage.scale(mark, multiplicity);
    }
    if let Some(mark) = counted {
        linear_bindings::end(cx, frames, bindings, mark);
    }
    let mark = cx.stage.usage.mark();
    for (name, written) in &bindings.specialisations {
        pragmas::specialisation(cx, *name, written);
    }
    frames.push(Frame::Let(definitions));
    crate::implicit::bind(cx, frames, &bindings.implicit);
    cx.stage.usage.scale(mark, tyfam_types::Store::MANY);
}

/// Checks a module's values. What each leaves unsolved is added to `left`. Where it can, it checks
/// the definitions that give values their types first, and then calls `typed`.
pub fn top_level(
    cx: &mut TermCx<'_>,
    part: &DeclarationGroup,
    left: &mut Constraints,
    typed: impl FnOnce(&mut TermCx<'_>),
) {
    let bindings = &cx.module.values;
    let groups = &bindings.groups[part.bindings.clone()];
    let signatures = signatures(cx, &bindings.signatures[part.signatures.clone()], true);
    let is_declared = |binding: &Binding| match binding {
        Binding::Function(it) => matches!(signatures.get(&it.name), Some(Declared::Complete(..))),
        _ => false,
    };
    let may_wait = !may_leave_types_open(cx);
    let (later, first): (Vec<_>, Vec<_>) = groups
        .iter()
        .enumerate()
        .partition(|(_, it)| may_wait && it.bindings.iter().all(is_declared));
    let mut definitions = Vec::new();
    let mut numbered = Vec::new();
    let mut check = |cx: &mut TermCx<'_>, groups: Vec<(usize, &BindingGroup)>| {
        for (position, written) in groups {
            cx.origins.next_item();
            let multiplicity = linear_bindings::multiplicity(cx, written, false);
            group(cx, written, &signatures, multiplicity, true, &mut definitions);
            numbered.extend(
                definitions
                    .drain(..)
                    .map(|(var, term)| (position, tyfam_core::Binding { var, term })),
            );
            settle(cx, left);
        }
    };
    check(cx, first);
    typed(cx);
    check(cx, later);
    for binding in groups.iter().flat_map(|group| &group.bindings) {
        if let Binding::Synonym(synonym) = binding {
            cx.origins.next_item();
            pattern_synonyms::builder(cx, synonym);
            settle(cx, left);
        }
    }
    for (name, written) in &bindings.specialisations[part.specialisations.clone()] {
        cx.origins.next_item();
        pragmas::specialisation(cx, *name, written);
        settle(cx, left);
    }
    numbered.sort_by_key(|&(number, _)| number);
    cx.stage.program.bindings.extend(numbered.into_iter().map(|(_, binding)| binding));
}

/// Whether the monomorphism restriction may leave a top-level type for its uses to settle.
fn may_leave_types_open(cx: &TermCx<'_>) -> bool {
    let Bindings { signatures, groups, .. } = &cx.module.values;
    let complete: FxHashSet<Variable> = signatures
        .iter()
        .filter(|(_, signature)| !signature.partial)
        .map(|&(variable, _)| variable)
        .collect();
    let is_restricted = |binding: &Binding| match binding {
        Binding::Function(it) => it.clauses[0].patterns.is_empty() && !complete.contains(&it.name),
        Binding::Pattern(_) => true,
        Binding::Synonym(_) => false,
    };
    complete.len() < signatures.len()
        || cx.module.language.monomorphism_restriction
            && groups.iter().flat_map(|it| &it.bindings).any(is_restricted)
}

fn signatures<'a>(
    cx: &mut TermCx<'_>,
    written: &'a [(Variable, Signature)],
    is_top: bool,
) -> Signatures<'a> {
    let mut all = Signatures::default();
    for (name, written) in written {
        if is_top {
            cx.origins.next_item();
        }
        let is_synonym =
            matches!(*name, Variable::Global(def) if cx.defs[def].sort == DefSort::PatternSynonym);
        let declared = if written.partial || is_synonym {
            Declared::Unchecked(written)
        } else if let Some(scheme) = signature::of_term(cx, written) {
            let var = build::fresh(cx, cx.variable_name(*name), scheme.ty);
            publish(cx, *name, var, true);
            Declared::Complete(scheme, var)
        } else {
            Declared::Broken
        };
        all.insert(*name, declared);
    }
    all
}

/// Gives a variable its final meaning. `may_be_closed` is false when its type was inferred from a
/// definition that uses a variable of an enclosing function, or one whose type is left open.
pub(crate) fn publish(cx: &mut TermCx<'_>, name: Variable, var: Var, may_be_closed: bool) {
    cx.stage.variables.insert(name, var);
    let ty = build::type_of(cx, var);
    if cx.log.observations.is_some() {
        let span = match name {
            Variable::Local(local) => Some(cx.module.locals[local].span),
            Variable::Global(def) => cx.defs[def].span,
        };
        span.into_iter().for_each(|span| cx.log.observe(span, ty, &cx.stage.givens));
    }
    if let Variable::Global(def) = name {
        cx.env.values.insert(Global::Value(def), ty);
    }
    if cx.module.language.mono_local_binds {
        match (name, may_be_closed && cx.store.free_variables(&[ty]).is_empty()) {
            (Variable::Local(local), true) => cx.stage.closed.extend([local]),
            (Variable::Global(def), false) => cx.stage.open.extend([def]),
            _ => {}
        }
    }
}

fn group(
    cx: &mut TermCx<'_>,
    group: &BindingGroup,
    signatures: &Signatures<'_>,
    multiplicity: Ty,
    is_top: bool,
    definitions: &mut Vec<(Var, TermId)>,
) {
    if let [Binding::Function(function)] = &group.bindings[..] {
        match signatures.get(&function.name) {
            Some(Declared::Complete(scheme, var)) => {
                let first = cx.stage.program.terms.len();
                definitions.push((*var, clauses::against(cx, function, scheme)));
                if cx.env.has_unlifted && cx.store.as_function(scheme.ty).is_none() {
                    let is_recursive = cx
                        .stage
                        .program
                        .terms
                        .values()
                        .rev()
                        .take(cx.stage.program.terms.len() - first)
                        .any(|it| matches!(it, tyfam_core::Term::Var(used) if used == var));
                    let rule = if is_top {
                        RepresentationRule::TopLevel
                    } else if is_recursive {
                        RepresentationRule::Recursive
                    } else {
                        RepresentationRule::Fixed(Holder::Binding)
                    };
                    cx.require_representation(scheme.ty, function.span, rule);
                }
                return;
            }
            Some(Declared::Broken) => return cx.log.fail_quietly(cx.origins.item()),
            _ => {}
        }
    }
    let mut has_values = false;
    for binding in &group.bindings {
        let Binding::Synonym(synonym) = binding else {
            has_values = true;
            continue;
        };
        let signature = match signatures.get(&Variable::Global(synonym.def)) {
            Some(Declared::Unchecked(signature)) => Some(*signature),
            _ => None,
        };
        pattern_synonyms::declare(cx, synonym, signature);
    }
    if has_values {
        groups::infer(cx, group, signatures, multiplicity, is_top, definitions);
    }
}
