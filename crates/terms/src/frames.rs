//! Terms with a hole, built from the outside in.
//!
//! Patterns, guards and signatures each put binders and assumptions around whatever is checked
//! next. Keeping those in a list, not on the call stack, lets any number of them nest.

use tyfam_context::Outer;
use tyfam_core::{Case, Term, TermId, Var};
use tyfam_solve::Origin;
use tyfam_types::{Co, DataCon, EvVar, Ty, TyVar};

use crate::build;
use crate::state::TermCx;
use crate::usage::{self, Mark, Product};

/// One layer around a term.
pub enum Frame {
    TyLam(Vec<TyVar>),
    /// A lambda whose type is `forall var -> t`.
    RequiredLam(TyVar),
    EvLam(EvVar),
    Lam(Var),
    /// A lambda of this function type.
    LamOf(Ty, Var),
    /// The term may use a variable no more than this often.
    Linear(Box<Linear>),
    /// The term consumes what it uses any number of times.
    Unrestricted(Mark),
    /// The term is in the scope of evidence that this method makes.
    Evidence(EvVar, TermId),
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

/// A variable that is not unrestricted.
pub struct Linear {
    pub(crate) name: tyfam_hir::Variable,
    pub(crate) allowed: Product,
    pub(crate) mark: Mark,
    pub(crate) span: tyfam_diagnostics::Span,
}

/// The layers around a term, outermost first.
#[derive(Default)]
#[must_use]
pub struct Frames {
    layers: Vec<Frame>,
    /// Whether one of them is a match that can fail.
    pub can_fail: bool,
}

impl Frames {
    pub fn push(&mut self, frame: Frame) {
        if !matches!(frame, Frame::Cast(co) if co.is_refl()) {
            self.layers.push(frame);
        }
    }

    /// Makes each use of a linear variable in what follows count as many.
    pub(crate) fn unrestrict(&mut self, cx: &TermCx<'_>) {
        if cx.env.has_linear {
            self.push(Frame::Unrestricted(cx.stage.usage.mark()));
        }
    }

    /// Names a term for what follows.
    pub fn bind(&mut self, cx: &mut TermCx<'_>, term: TermId, ty: Ty) -> Var {
        let var = build::fresh(cx, "v", ty);
        self.push(Frame::Let(vec![(var, term)]));
        var
    }

    /// Assumes predicates for what follows, at a level that has just been entered.
    pub fn assume(
        &mut self,
        cx: &mut TermCx<'_>,
        outer: Outer,
        vars: Vec<TyVar>,
        givens: Vec<EvVar>,
        origin: Origin,
    ) {
        cx.note_rigid(&vars);
        cx.stage.givens.extend(&givens);
        self.push(Frame::Scope(outer, vars, givens, origin));
    }

    /// Matches a constructor that has no existentials and no context.
    pub fn open(
        &mut self,
        cx: &mut TermCx<'_>,
        scrutinee: TermId,
        con: (DataCon, &[Ty]),
        fields: Vec<Var>,
    ) {
        let constructor = con.0;
        let universals = cx.store.ty_list(con.1);
        let existentials = Vec::new();
        let givens = Vec::new();
        let body = scrutinee;
        let case = Case { scrutinee, constructor, universals, existentials, givens, fields, body };
        self.push(Frame::Case(Box::new(case)));
    }

    /// Goes on only if a `Bool` is true.
    pub fn guard(&mut self, cx: &mut TermCx<'_>, condition: TermId) {
        if let Some((_, yes)) = build::bool_and_true(cx) {
            self.open(cx, condition, (yes, &[]), Vec::new());
        }
        self.can_fail = true;
    }

    /// The type variables and the givens that these layers bind.
    pub fn revealed(&self) -> (Vec<TyVar>, Vec<EvVar>) {
        let mut all_vars = Vec::new();
        let mut all_givens = Vec::new();
        for frame in &self.layers {
            if let Frame::Scope(_, vars, givens, _) = frame {
                all_vars.extend(vars);
                all_givens.extend(givens);
            }
        }
        (all_vars, all_givens)
    }

    /// Fills the hole, and leaves every scope that the layers opened.
    pub fn close(self, cx: &mut TermCx<'_>, body: TermId) -> TermId {
        self.layers.into_iter().rev().fold(body, |body, frame| wrap(cx, frame, body))
    }
}

fn wrap(cx: &mut TermCx<'_>, frame: Frame, body: TermId) -> TermId {
    let term = match frame {
        Frame::TyLam(vars) => return build::type_lambda(cx, vars, body),
        Frame::RequiredLam(var) => Term::RequiredLam(var, body),
        Frame::Unrestricted(mark) => {
            cx.stage.usage.scale(mark, tyfam_types::Store::MANY);
            return body;
        }
        Frame::EvLam(var) => Term::EvLam(var, body),
        Frame::Lam(var) => Term::Lam(var, body),
        Frame::LamOf(function, var) => return build::lambda(cx, function, var, body),
        Frame::Linear(it) => {
            let used = cx.stage.usage.unbind(it.name, it.mark);
            usage::require(cx, &used, &it.allowed, Some(it.name), it.span);
            return body;
        }
        Frame::Evidence(var, method) => Term::LetEvidence(var, method, body),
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
            cx.stage.givens.truncate(cx.stage.givens.len() - givens.len());
            let wanted = cx.leave(outer);
            cx.imply(vars, &givens, wanted, origin);
            return body;
        }
    };
    build::node(cx, term)
}
