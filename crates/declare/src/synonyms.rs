//! Type synonyms.

use rustc_hash::FxHashMap;
use tyfam_context::problem::{DeclarationProblem, Feature, Place};
use tyfam_context::{Cx, unsolved};
use tyfam_diagnostics::Span;
use tyfam_hir::{Body, Declaration, DefId, TypeId, TypeKind};
use tyfam_import::{Saturated, TypeEntity, shapes};
use tyfam_kinds as kinds;
use tyfam_kinds::{binders, validity};
use tyfam_types::{Ty, deep};

use crate::headers::Header;

/// A group's synonyms, each after those that it mentions, unless they form a cycle.
pub(crate) fn order(cx: &mut Cx<'_>, declarations: &[&Declaration]) -> Option<Vec<DefId>> {
    let synonyms = declarations.iter().filter_map(|declaration| match declaration.body {
        Body::Synonym(rhs) => Some((declaration.head.def, (rhs, declaration.span))),
        _ => None,
    });
    let mut search = Search { unvisited: synonyms.collect(), path: Vec::new(), done: Vec::new() };
    for declaration in declarations {
        search.visit(cx, declaration.head.def)?;
    }
    Some(search.done)
}

struct Search {
    unvisited: FxHashMap<DefId, (TypeId, Span)>,
    path: Vec<(DefId, Span)>,
    done: Vec<DefId>,
}

impl Search {
    fn visit(&mut self, cx: &mut Cx<'_>, def: DefId) -> Option<()> {
        if let Some(start) = self.path.iter().position(|&(other, _)| other == def) {
            cx.report(
                self.path[start].1,
                DeclarationProblem::SynonymCycle(
                    self.path[start..].iter().map(|&(synonym, _)| synonym).collect(),
                ),
            );
            return None;
        }
        let Some((rhs, span)) = self.unvisited.remove(&def) else { return Some(()) };
        let mut mentioned = Vec::new();
        cx.module.walk_type(rhs, |node| {
            mentioned.extend(if let TypeKind::Con(def) = node { Some(*def) } else { None });
        });
        self.path.push((def, span));
        mentioned.into_iter().try_for_each(|other| deep(|| self.visit(cx, other)))?;
        self.path.pop();
        self.done.push(def);
        Some(())
    }
}

/// Checks a synonym's right-hand side, after which its uses expand.
pub(crate) fn body(cx: &mut Cx<'_>, header: &Header<'_>) {
    let declaration = header.declaration;
    let def = declaration.head.def;
    let Body::Synonym(rhs) = &declaration.body else {
        return;
    };
    let Some(&TypeEntity::Synonym(stand_in)) = cx.env.types.get(&def) else {
        return;
    };
    let check = |cx: &mut Cx<'_>| vec![kinds::check(cx, *rhs, header.result)];
    let rhs = settled(cx, Place::Synonym, declaration.span, check)
        .filter(|rhs| cx.attempt(|cx| validity::synonym(cx, rhs[0], declaration.span)).is_some());
    let Some(rhs) = rhs else { return cx.mark_failed([def]) };
    if shapes::split_parameters(cx.store, header.result, usize::MAX).1
        == tyfam_types::Store::CONSTRAINT
    {
        cx.require(declaration.span, Feature::ConstraintSynonym(def));
    }
    let vars = &header.telescope.vars;
    let rhs = cx.store.abstract_over(vars, rhs[0]);
    if let Some(&loose) = shapes::rigid_vars(cx.store, &[rhs]).last() {
        cx.report(declaration.span, DeclarationProblem::NotInSignature(cx.store[loose].name));
        return cx.mark_failed([def]);
    }
    let rhs = Some(rhs);
    cx.env.stand_ins.0.insert(stand_in, Saturated::Synonym { arity: vars.len(), rhs });
}

/// Checks types in which nothing may be left to infer.
pub(crate) fn settled(
    cx: &mut Cx<'_>,
    place: Place,
    span: Span,
    check: impl FnOnce(&mut Cx<'_>) -> Vec<Ty>,
) -> Option<Vec<Ty>> {
    let outer = cx.enter();
    let types = cx.attempt(check);
    cx.simplify();
    let left = cx.leave(outer);
    let types = types?;
    unsolved::report(cx, left)?;
    cx.attempt(|cx| binders::forbid_open(cx, &types, place, span))?;
    Some(types.into_iter().map(|ty| cx.store.zonk(ty)).collect())
}
