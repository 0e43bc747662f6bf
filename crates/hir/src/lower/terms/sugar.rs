//! Building the expressions and patterns that other syntax stands for.

use tyfam_diagnostics::Span;
use tyfam_release::Known;
use tyfam_syntax::{Extension, Name};

use super::TermStage;
use crate::{
    Argument, Clause, Constructor, ExprId, ExprKind, Guarded, Local, LocalId, PatternId,
    PatternKind, Rhs, Usage, Variable,
};

/// Where the functions that syntax stands for are found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operators<'a> {
    Standard,
    /// Whatever has their names under this qualifier, which may be empty.
    InScope(&'a str),
}

fn halves(locals: &[LocalId]) -> [&[LocalId]; 2] {
    locals.split_at(locals.len() / 2).into()
}

impl<'a> TermStage<'a> {
    /// The functions that unqualified syntax stands for.
    pub(crate) fn operators(&self) -> Operators<'a> {
        match self.has(Extension::RebindableSyntax) {
            true => Operators::InScope(""),
            false => Operators::Standard,
        }
    }

    pub(crate) fn operator(&mut self, from: Operators<'a>, function: Known, span: Span) -> ExprId {
        match from {
            Operators::Standard => {
                let variable = Variable::Global(self.known(function));
                self.alloc_expr(ExprKind::Var(variable), span)
            }
            Operators::InScope(qualifier) => self.rebound(qualifier, function.spelling(), span),
        }
    }

    /// Whatever function in scope has the name that rebindable syntax calls.
    pub(crate) fn rebound(&mut self, qualifier: &'a str, base: &'a str, span: Span) -> ExprId {
        let reported = self.diagnostics.len();
        let name = Name { qualifier, base, is_constructor: false };
        let variable = self.unindexed(|this| this.variable(name, span));
        if let Some(variable) = variable {
            self.note_implied(span, qualifier, variable.into(), Usage::Use);
        }
        let extension = if qualifier.is_empty() { "RebindableSyntax" } else { "QualifiedDo" };
        for error in &mut self.diagnostics[reported..] {
            error.notes.push(format!("under `{extension}`, this syntax calls `{base}`"));
        }
        self.alloc_expr(variable.map_or(ExprKind::Missing, ExprKind::Var), span)
    }

    pub(crate) fn applied(function: ExprId, arguments: &[ExprId]) -> ExprKind {
        ExprKind::App(function, arguments.iter().copied().map(Argument::Value).collect())
    }

    /// `function arguments`, which stands where the function does.
    pub(crate) fn apply(&mut self, function: ExprId, arguments: &[ExprId]) -> ExprId {
        self.alloc_expr(Self::applied(function, arguments), self.terms.exprs[function].span)
    }

    /// `function arguments`, which stands where the first argument does.
    pub(crate) fn call(
        &mut self,
        from: Operators<'a>,
        function: Known,
        arguments: &[ExprId],
    ) -> ExprId {
        let function = self.operator(from, function, self.terms.exprs[arguments[0]].span);
        self.apply(function, arguments)
    }

    /// A variable that no name in the text refers to.
    pub(crate) fn fresh_local(&mut self, name: &str, span: Span) -> LocalId {
        self.terms.locals.alloc(Local { name: name.into(), span })
    }

    /// Another variable with the name and the place of `local`.
    pub(crate) fn copy_local(&mut self, local: LocalId) -> LocalId {
        let Local { name, span } = &self.terms.locals[local];
        let copy = Local { name: name.clone(), span: *span };
        self.terms.locals.alloc(copy)
    }

    /// A pattern that binds a fresh variable, and a use of that variable.
    pub(crate) fn fresh_parameter(&mut self, name: &str, span: Span) -> (PatternId, ExprId) {
        let local = self.fresh_local(name, span);
        (self.tuple_binding(&[local], span), self.tuple_of(&[local], span))
    }

    /// Another use of the variable that `used` is.
    pub(crate) fn use_again(&mut self, used: ExprId) -> ExprId {
        let kind = match self.terms.exprs[used].kind {
            ExprKind::Var(variable) => ExprKind::Var(variable),
            _ => ExprKind::Missing,
        };
        self.alloc_expr(kind, self.terms.exprs[used].span)
    }

    /// `patterns -> body`
    pub(crate) fn plain_clause(&self, patterns: Vec<PatternId>, body: ExprId) -> Clause {
        let rhs = Rhs { bindings: None, alternatives: vec![Guarded { guards: Vec::new(), body }] };
        Clause { patterns, type_patterns: Vec::new(), rhs, span: self.terms.exprs[body].span }
    }

    /// `\patterns -> body`
    pub(crate) fn abstraction(&self, patterns: Vec<PatternId>, body: ExprId) -> ExprKind {
        ExprKind::Lambda(vec![self.plain_clause(patterns, body)])
    }

    /// `\pattern -> body`, which stands where the pattern does.
    pub(crate) fn function_of(&mut self, pattern: PatternId, body: ExprId) -> ExprId {
        self.alloc_expr(self.abstraction(vec![pattern], body), self.terms.patterns[pattern].span)
    }

    /// A balanced tree of pairs, since a tuple's length is limited.
    pub(crate) fn tuple_of(&mut self, locals: &[LocalId], span: Span) -> ExprId {
        let kind = match *locals {
            [] => ExprKind::Con(Constructor::Tuple(0)),
            [local] => ExprKind::Var(Variable::Local(local)),
            _ => ExprKind::Tuple(halves(locals).map(|it| Some(self.tuple_of(it, span))).into()),
        };
        self.alloc_expr(kind, span)
    }

    /// The pattern that takes [`Self::tuple_of`] apart.
    pub(crate) fn tuple_binding(&mut self, locals: &[LocalId], span: Span) -> PatternId {
        let kind = match *locals {
            [] => PatternKind::Wildcard,
            [local] => PatternKind::Var(Variable::Local(local)),
            _ => PatternKind::Tuple(halves(locals).map(|it| self.tuple_binding(it, span)).into()),
        };
        self.alloc_pattern(kind, span)
    }
}
