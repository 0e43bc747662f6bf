//! The declarations of a module, a `let` or a `where`: signatures first, then each group in turn.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_core::{TermId, Var};
use tyfam_hir::{Binding, BindingGroup, Bindings, DefSort, Signature, Variable};
use tyfam_solve::Constraints;

use super::frames::{Frame, Frames};
use super::{build, clauses, groups, pattern_synonyms, pragmas};
use crate::context::Cx;
use crate::env::{Global, Scheme};
use crate::kinds::signature;
use crate::module::Extent;

/// What a variable's signature says.
pub(super) enum Declared<'a> {
    Complete(Scheme, Var),
    /// It has wildcards, or is a pattern synonym's: it is checked along with the definition.
    Unchecked(&'a Signature),
    Broken,
}

pub(super) type Signatures<'a> = FxHashMap<Variable, Declared<'a>>;

/// Checks local declarations, and binds them for what follows.
pub(super) fn local(cx: &mut Cx<'_>, frames: &mut Frames, bindings: &Bindings) {
    let signatures = signatures(cx, bindings, false);
    let mut definitions = Vec::new();
    for written in &bindings.groups {
        group(cx, written, &signatures, false, &mut definitions);
    }
    for (name, written) in &bindings.specialisations {
        pragmas::specialisation(cx, *name, written);
    }
    frames.push(Frame::Let(definitions));
}

/// Checks a module's values. What each leaves unsolved is added to `left`.
pub(crate) fn top_level(cx: &mut Cx<'_>, left: &mut Constraints, extent: Extent) {
    let bindings = &cx.module.values;
    let signatures = signatures(cx, bindings, true);
    let mut definitions = Vec::new();
    let is_declared = |binding: &Binding| match binding {
        Binding::Function(it) => matches!(signatures.get(&it.name), Some(Declared::Complete(..))),
        _ => false,
    };
    for written in &bindings.groups {
        if extent == Extent::Whole || !written.bindings.iter().all(is_declared) {
            cx.origins.next_item();
            group(cx, written, &signatures, true, &mut definitions);
            cx.settle(left);
        }
    }
    if extent == Extent::Interface {
        return;
    }
    for binding in bindings.groups.iter().flat_map(|group| &group.bindings) {
        if let Binding::Synonym(synonym) = binding {
            cx.origins.next_item();
            pattern_synonyms::builder(cx, synonym);
            cx.settle(left);
        }
    }
    for (name, written) in &bindings.specialisations {
        cx.origins.next_item();
        pragmas::specialisation(cx, *name, written);
        cx.settle(left);
    }
    let definitions = definitions.into_iter().map(|(var, term)| tyfam_core::Binding { var, term });
    cx.program.bindings.extend(definitions);
}

/// Whether the monomorphism restriction may leave a top-level type for its uses to settle.
pub(crate) fn may_leave_types_open(cx: &Cx<'_>) -> bool {
    let Bindings { signatures, groups, .. } = &cx.module.values;
    let complete: FxHashSet<Variable> =
        signatures.iter().filter(|it| !it.1.partial).map(|it| it.0).collect();
    let is_restricted = |binding: &Binding| match binding {
        Binding::Function(it) => it.clauses[0].patterns.is_empty() && !complete.contains(&it.name),
        Binding::Pattern(_) => true,
        Binding::Synonym(_) => false,
    };
    complete.len() < signatures.len()
        || cx.module.language.monomorphism_restriction
            && groups.iter().flat_map(|it| &it.bindings).any(is_restricted)
}

fn signatures<'a>(cx: &mut Cx<'_>, bindings: &'a Bindings, is_top: bool) -> Signatures<'a> {
    let mut all = Signatures::default();
    for (name, written) in &bindings.signatures {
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
pub(super) fn publish(cx: &mut Cx<'_>, name: Variable, var: Var, may_be_closed: bool) {
    cx.names.terms.insert(name, var);
    let ty = build::type_of(cx, var);
    if let Variable::Global(def) = name {
        cx.env.values.insert(Global::Value(def), ty);
    }
    if cx.module.language.mono_local_binds {
        match (name, may_be_closed && cx.store.free_variables(&[ty]).is_empty()) {
            (Variable::Local(local), true) => cx.names.closed.extend([local]),
            (Variable::Global(def), false) => cx.names.open.extend([def]),
            _ => {}
        }
    }
}

fn group(
    cx: &mut Cx<'_>,
    group: &BindingGroup,
    signatures: &Signatures<'_>,
    is_top: bool,
    definitions: &mut Vec<(Var, TermId)>,
) {
    if let [Binding::Function(function)] = &group.bindings[..] {
        match signatures.get(&function.name) {
            Some(Declared::Complete(scheme, var)) => {
                return definitions.push((*var, clauses::against(cx, function, scheme)));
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
        groups::infer(cx, group, signatures, is_top, definitions);
    }
}
