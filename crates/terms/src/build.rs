//! Building core terms.

use tyfam_context::{Global, imported};
use tyfam_core::{Binding, Term, TermId, Var, VarDecl};
use tyfam_hir::{DefId, Known};
use tyfam_types::{Co, DataCon, Store, Ty, TyVar};

use crate::state::TermCx;

pub fn node(cx: &mut TermCx<'_>, term: Term) -> TermId {
    cx.stage.program.terms.alloc(term)
}

pub fn var(cx: &mut TermCx<'_>, var: Var) -> TermId {
    node(cx, Term::Var(var))
}

pub fn fresh(cx: &mut TermCx<'_>, name: &str, ty: Ty) -> Var {
    let name = cx.store.symbol(name);
    cx.stage.program.vars.alloc(VarDecl { name, ty })
}

pub fn type_of(cx: &TermCx<'_>, var: Var) -> Ty {
    cx.stage.program.vars[var].ty
}

pub fn apply(cx: &mut TermCx<'_>, function: TermId, arguments: &[TermId]) -> TermId {
    arguments.iter().fold(function, |function, &argument| node(cx, Term::App(function, argument)))
}

pub fn type_application(cx: &mut TermCx<'_>, term: TermId, args: &[Ty]) -> TermId {
    if args.is_empty() {
        return term;
    }
    let args = cx.store.ty_list(args);
    node(cx, Term::TyApp(term, args))
}

pub fn type_lambda(cx: &mut TermCx<'_>, vars: Vec<TyVar>, body: TermId) -> TermId {
    if vars.is_empty() { body } else { node(cx, Term::TyLam(vars.into(), body)) }
}

/// `\var -> body`, whose type is `function`.
pub fn lambda(cx: &mut TermCx<'_>, function: Ty, var: Var, body: TermId) -> TermId {
    let parts =
        if cx.env.has_linear || cx.env.has_unlifted { cx.store.as_fun(function) } else { None };
    node(cx, parts.map_or(Term::Lam(var, body), |it| Term::LamAt(it.arrow, var, body)))
}

pub fn cast(cx: &mut TermCx<'_>, term: TermId, co: Co) -> TermId {
    if co.is_refl() { term } else { node(cx, Term::Cast(term, co)) }
}

/// A constructor without a context, applied to types and fields.
pub fn construct(cx: &mut TermCx<'_>, con: DataCon, types: &[Ty], fields: &[TermId]) -> TermId {
    let term = node(cx, Term::Con(con));
    let term = type_application(cx, term, types);
    apply(cx, term, fields)
}

/// The first of some terms that matches.
pub fn first_of(cx: &mut TermCx<'_>, terms: Vec<TermId>) -> TermId {
    if let [only] = terms[..] { only } else { node(cx, Term::Try(terms.into())) }
}

/// Stands in for a term whose error has been reported, with its type.
pub fn unknown(cx: &mut TermCx<'_>) -> (TermId, Ty) {
    let kind = cx.open_kind();
    let ty = cx.unknown(kind);
    (node(cx, Term::Fail(ty)), ty)
}

/// The variable for a top-level term, if its type is known.
pub fn global(cx: &mut TermCx<'_>, global: Global) -> Option<Var> {
    if let Some(&var) = cx.stage.globals.get(&global) {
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
    if !cx.is_own(def) {
        cx.stage.program.externals.push(var);
    }
    cx.stage.globals.insert(global, var);
    Some(var)
}

/// Gives a top-level term its definition.
pub fn define(cx: &mut TermCx<'_>, name: Global, term: TermId) {
    if let Some(var) = global(cx, name) {
        cx.stage.program.bindings.push(Binding { var, term });
    }
}

/// A top-level value or a method, with its type.
pub fn entity(cx: &mut TermCx<'_>, def: DefId) -> Option<(TermId, Ty)> {
    if let Some(&(class, index)) = cx.env.methods.get(&def) {
        let ty = *cx.env.values.get(&Global::Value(def))?;
        return Some((node(cx, Term::Method(class, index)), ty));
    }
    let variable = global(cx, Global::Value(def))?;
    Some((var(cx, variable), type_of(cx, variable)))
}

/// A value of GHC's own packages that syntax stands for, with its type.
pub fn known_value(cx: &mut TermCx<'_>, known: Known) -> Option<(TermId, Ty)> {
    let def = cx.defs.of(known);
    imported::entity(cx, def);
    entity(cx, def)
}

/// `Bool`, and `True`.
pub fn bool_and_true(cx: &mut TermCx<'_>) -> Option<(Ty, DataCon)> {
    let bool = imported::known_type(cx, Known::Bool)?;
    let (tycon, _) = cx.store.as_con_app(bool)?;
    if cx.store[tycon].constructors.len() < 2 {
        imported::constructors_of(cx, tycon);
    }
    Some((bool, cx.store.primitive_constructor(bool, "True")?))
}

/// Puts a term where a placeholder stands.
pub fn move_into(cx: &mut TermCx<'_>, place: TermId, term: TermId) {
    cx.stage.program.terms[place] =
        std::mem::replace(&mut cx.stage.program.terms[term], Term::Fail(Store::TYPE));
}
