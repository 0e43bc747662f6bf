//! Type synonyms.

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_hir::{Body, Declaration, DefId, TypeId, TypeKind};
use tyfam_types::{Ty, deep};

use super::group::lose;
use super::headers::{self, Header};
use super::written;
use crate::context::Cx;
use crate::env::{Saturated, TypeEntity};
use crate::kinds::{self, binders};
use crate::{codes, report, shapes, validity};

/// A group's synonyms, each after those that it mentions, unless they form a cycle.
pub(super) fn order(cx: &mut Cx<'_>, declarations: &[&Declaration]) -> Option<Vec<DefId>> {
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
            let names: Vec<_> = self.path[start..].iter().map(|&(def, _)| cx.name(def)).collect();
            let message = format!("the synonym `{}` expands to itself", names.join("` → `"));
            let hint = "use a `newtype` or a type family for a recursive type";
            cx.advise(codes::CYCLE, self.path[start].1, message, hint);
            return None;
        }
        let Some((rhs, span)) = self.unvisited.remove(&def) else { return Some(()) };
        let mut mentioned = Vec::new();
        written::walk(cx.module, rhs, |node| {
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
pub(super) fn body(cx: &mut Cx<'_>, header: &Header<'_>) {
    let declaration = header.declaration;
    let def = declaration.head.def;
    let (Body::Synonym(rhs), Some(&TypeEntity::Synonym(stand_in))) =
        (&declaration.body, cx.env.types.get(&def))
    else {
        return;
    };
    let check = |cx: &mut Cx<'_>| vec![kinds::check(cx, *rhs, header.result)];
    let rhs = settled(cx, "this synonym's right-hand side", declaration.span, check)
        .filter(|rhs| cx.attempt(|cx| validity::synonym(cx, rhs[0], declaration.span)).is_some());
    let Some(rhs) = rhs else { return lose(cx, [def]) };
    let vars = &header.telescope.vars;
    let rhs = cx.store.abstract_over(vars, rhs[0]);
    if let Some(&loose) = shapes::rigid_vars(cx.store, &[rhs]).last() {
        let name = cx.store[cx.store[loose].name].to_owned();
        headers::undetermined(cx, &name, declaration.span);
        return lose(cx, [def]);
    }
    let rhs = Some(rhs);
    cx.env.stand_ins.insert(stand_in, Saturated::Synonym { arity: vars.len(), rhs });
}

/// Checks types in which nothing may be left to infer.
pub(super) fn settled(
    cx: &mut Cx<'_>,
    place: &str,
    span: Span,
    check: impl FnOnce(&mut Cx<'_>) -> Vec<Ty>,
) -> Option<Vec<Ty>> {
    let outer = cx.enter();
    let types = cx.attempt(check);
    cx.simplify();
    let left = cx.leave(outer);
    let types = types?;
    report::unsolved(cx, left)?;
    cx.attempt(|cx| binders::forbid_open(cx, &types, place, span))?;
    Some(types.into_iter().map(|ty| cx.store.zonk(ty)).collect())
}
