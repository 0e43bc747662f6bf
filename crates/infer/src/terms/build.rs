//! Building core terms.

use tyfam_core::{Binding, Term, TermId, Var, VarDecl};
use tyfam_hir::{DefId, Known};
use tyfam_types::{Co, DataCon, Store, Ty, TyVar};

use crate::context::Cx;
use crate::env::Global;

pub(crate) fn node(cx: &mut Cx<'_>, term: Term) -> TermId {
    cx.program.terms.alloc(term)
}

pub(crate) fn var(cx: &mut Cx<'_>, var: Var) -> TermId {
    node(cx, Term::Var(var))
}

pub(crate) fn fresh(cx: &mut Cx<'_>, name: &str, ty: Ty) -> Var {
    let name = cx.store.symbol(name);
    cx.program.vars.alloc(VarDecl { name, ty })
}

pub(crate) fn type_of(cx: &Cx<'_>, var: Var) -> Ty {
    cx.program.vars[var].ty
}

pub(crate) fn apply(cx: &mut Cx<'_>, function: TermId, arguments: &[TermId]) -> TermId {
    arguments.iter().fold(function, |function, &argument| node(cx, Term::App(function, argument)))
}

pub(crate) fn type_application(cx: &mut Cx<'_>, term: TermId, args: &[Ty]) -> TermId {
    if args.is_empty() {
        return term;
    }
    let args = cx.store.ty_list(args);
    node(cx, Term::TyApp(term, args))
}

pub(crate) fn type_lambda(cx: &mut Cx<'_>, vars: Vec<TyVar>, body: TermId) -> TermId {
    if vars.is_empty() { body } else { node(cx, Term::TyLam(vars.into(), body)) }
}

pub(crate) fn cast(cx: &mut Cx<'_>, term: TermId, co: Co) -> TermId {
    if co.is_refl() { term } else { node(cx, Term::Cast(term, co)) }
}

/// A constructor without a context, applied to types and fields.
pub(crate) fn construct(cx: &mut Cx<'_>, con: DataCon, types: &[Ty], fields: &[TermId]) -> TermId {
    let term = node(cx, Term::Con(con));
    let term = type_application(cx, term, types);
    apply(cx, term, fields)
}

/// The first of some terms that matches.
pub(crate) fn first_of(cx: &mut Cx<'_>, terms: Vec<TermId>) -> TermId {
    if let [only] = terms[..] { only } else { node(cx, Term::Try(terms.into())) }
}

/// Stands in for a term whose error has been reported, with its type.
pub(crate) fn unknown(cx: &mut Cx<'_>) -> (TermId, Ty) {
    let ty = cx.unknown(Store::TYPE);
    (node(cx, Term::Fail(ty)), ty)
}

/// The variable for a top-level term, if its type is known.
pub(crate) fn global(cx: &mut Cx<'_>, global: Global) -> Option<Var> {
    if let Some(&var) = cx.names.globals.get(&global) {
        return Some(var);
    }
    let ty = *cx.env.values.get(&global)?;
    let (prefix, def) = match global {
        Global::Value(def) => ("", def),
        Global::Default(def) => ("$default_", def),
        Global::Matcher(def) => ("$match_", def),
    };
    let var = match prefix {
        "" => fresh(cx, cx.name(def), ty),
        _ => fresh(cx, &format!("{prefix}{}", cx.name(def)), ty),
    };
    if cx.defs[def].module != cx.module.id {
        cx.program.externals.push(var);
    }
    cx.names.globals.insert(global, var);
    Some(var)
}

/// Gives a top-level term its definition.
pub(crate) fn define(cx: &mut Cx<'_>, name: Global, term: TermId) {
    if let Some(var) = global(cx, name) {
        cx.program.bindings.push(Binding { var, term });
    }
}

/// A top-level value or a method, with its type.
pub(crate) fn entity(cx: &mut Cx<'_>, def: DefId) -> Option<(TermId, Ty)> {
    if let Some(&(class, index)) = cx.env.methods.get(&def) {
        let ty = *cx.env.values.get(&Global::Value(def))?;
        return Some((node(cx, Term::Method(class, index)), ty));
    }
    let variable = global(cx, Global::Value(def))?;
    Some((var(cx, variable), type_of(cx, variable)))
}

/// A bundled type that syntax implies.
pub(crate) fn known_type(cx: &mut Cx<'_>, known: Known) -> Option<Ty> {
    let tycon = cx.env.tycon(cx.defs.known(known)?)?;
    Some(cx.store.con(tycon))
}

/// `Bool`, and `True`.
pub(crate) fn truth(cx: &mut Cx<'_>) -> Option<(Ty, DataCon)> {
    let tycon = cx.env.tycon(cx.defs.known(Known::Bool)?)?;
    Some((cx.store.con(tycon), *cx.store[tycon].constructors.last()?))
}

/// Puts a term where a placeholder stands.
pub(crate) fn move_into(cx: &mut Cx<'_>, place: TermId, term: TermId) {
    cx.program.terms[place] =
        std::mem::replace(&mut cx.program.terms[term], Term::Fail(Store::TYPE));
}
