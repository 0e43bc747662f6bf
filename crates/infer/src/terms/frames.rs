//! Terms with a hole, built from the outside in.
//!
//! Patterns, guards and signatures each put binders and assumptions around whatever is checked
//! next. Keeping those in a list, not on the call stack, lets any number of them nest.

use tyfam_core::{Case, Term, TermId, Var};
use tyfam_solve::Origin;
use tyfam_types::{Co, DataCon, EvVar, Ty, TyVar};

use super::build;
use crate::context::{Cx, Outer};

/// One layer around a term.
pub(crate) enum Frame {
    TyLam(Vec<TyVar>),
    EvLam(EvVar),
    Lam(Var),
    Cast(Co),
    Let(Vec<(Var, TermId)>),
    /// The term is this variable's definition, in this body.
    Definition(Var, TermId),
    /// The term is this function's argument.
    Function(TermId),
    /// The term is applied to this variable.
    Argument(Var),
    /// If the term fails to match, this one is used.
    Otherwise(TermId),
    /// The term is this match's body.
    Case(Box<Case>),
    /// The term's constraints are wanted for all these variables and under these givens.
    Scope(Outer, Vec<TyVar>, Vec<EvVar>, Origin),
}

/// The layers around a term, outermost first.
#[derive(Default)]
#[must_use]
pub(crate) struct Frames {
    layers: Vec<Frame>,
    /// Whether one of them is a match that can fail.
    pub can_fail: bool,
}

impl Frames {
    pub(crate) fn push(&mut self, frame: Frame) {
        if !matches!(frame, Frame::Cast(co) if co.is_refl()) {
            self.layers.push(frame);
        }
    }

    /// Names a term for what follows.
    pub(crate) fn bind(&mut self, cx: &mut Cx<'_>, term: TermId, ty: Ty) -> Var {
        let var = build::fresh(cx, "v", ty);
        self.push(Frame::Let(vec![(var, term)]));
        var
    }

    /// Assumes predicates for what follows, at a level that has just been entered.
    pub(crate) fn assume(
        &mut self,
        cx: &mut Cx<'_>,
        outer: Outer,
        vars: Vec<TyVar>,
        givens: Vec<EvVar>,
        origin: Origin,
    ) {
        cx.names.givens.extend(&givens);
        self.push(Frame::Scope(outer, vars, givens, origin));
    }

    /// Matches a constructor that has no existentials and no context.
    pub(crate) fn open(
        &mut self,
        cx: &mut Cx<'_>,
        scrutinee: TermId,
        con: (DataCon, &[Ty]),
        fields: Vec<Var>,
    ) {
        let (constructor, universals) = (con.0, cx.store.ty_list(con.1));
        let (existentials, givens, body) = (Vec::new(), Vec::new(), scrutinee);
        let case = Case { scrutinee, constructor, universals, existentials, givens, fields, body };
        self.push(Frame::Case(Box::new(case)));
    }

    /// Goes on only if a `Bool` is true.
    pub(crate) fn guard(&mut self, cx: &mut Cx<'_>, condition: TermId) {
        if let Some((_, truth)) = build::truth(cx) {
            self.open(cx, condition, (truth, &[]), Vec::new());
        }
        self.can_fail = true;
    }

    /// The type variables and the givens that these layers bind.
    pub(crate) fn revealed(&self) -> (Vec<TyVar>, Vec<EvVar>) {
        let (mut all_vars, mut all_givens) = (Vec::new(), Vec::new());
        for frame in &self.layers {
            if let Frame::Scope(_, vars, givens, _) = frame {
                all_vars.extend(vars);
                all_givens.extend(givens);
            }
        }
        (all_vars, all_givens)
    }

    /// Fills the hole, and leaves every scope that the layers opened.
    pub(crate) fn close(self, cx: &mut Cx<'_>, body: TermId) -> TermId {
        self.layers.into_iter().rev().fold(body, |body, frame| wrap(cx, frame, body))
    }
}

fn wrap(cx: &mut Cx<'_>, frame: Frame, body: TermId) -> TermId {
    let term = match frame {
        Frame::TyLam(vars) => return build::type_lambda(cx, vars, body),
        Frame::EvLam(var) => Term::EvLam(var, body),
        Frame::Lam(var) => Term::Lam(var, body),
        Frame::Cast(co) => Term::Cast(body, co),
        Frame::Let(bindings) if bindings.is_empty() => return body,
        Frame::Let(bindings) => Term::Let(bindings.into(), body),
        Frame::Definition(var, rest) => Term::Let([(var, body)].into(), rest),
        Frame::Function(function) => Term::App(function, body),
        Frame::Argument(var) => Term::App(body, build::var(cx, var)),
        Frame::Otherwise(other) => Term::Try([body, other].into()),
        Frame::Case(mut case) => {
            case.body = body;
            Term::Case(case)
        }
        Frame::Scope(outer, vars, givens, origin) => {
            cx.names.givens.truncate(cx.names.givens.len() - givens.len());
            let wanted = cx.leave(outer);
            cx.imply(vars, &givens, wanted, origin);
            return body;
        }
    };
    build::node(cx, term)
}
