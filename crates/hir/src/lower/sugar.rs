//! Building the expressions and patterns that other syntax stands for.

use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_syntax::{Extension, Name};

use super::Lower;
use crate::{
    Argument, Clause, Constructor, ExprId, ExprKind, Guarded, Local, LocalId, PatternId,
    PatternKind, Rhs, Variable,
};

/// A value of GHC's own packages: the module that defines it, and its name.
pub(super) type Standard = (&'static str, &'static str);

/// Where the functions that syntax stands for are found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operators<'a> {
    Standard,
    /// Whatever has their names under this qualifier, which may be empty.
    InScope(&'a str),
}

fn halves(locals: &[LocalId]) -> [&[LocalId]; 2] {
    locals.split_at(locals.len() / 2).into()
}

impl<'a> Lower<'a, '_> {
    /// The functions that unqualified syntax stands for.
    pub(super) fn operators(&self) -> Operators<'a> {
        match self.has(Extension::RebindableSyntax) {
            true => Operators::InScope(""),
            false => Operators::Standard,
        }
    }

    pub(super) fn operator(
        &mut self,
        from: Operators<'a>,
        function: Standard,
        span: Span,
    ) -> ExprId {
        let (module, base) = function;
        let variable = match from {
            Operators::Standard => {
                Some(Variable::Global(self.library(module, Namespace::Value, base)))
            }
            Operators::InScope(qualifier) => {
                let reported = self.diagnostics.len();
                let found = self.variable(Name { qualifier, base, is_constructor: false }, span);
                let extension =
                    if qualifier.is_empty() { "RebindableSyntax" } else { "QualifiedDo" };
                for error in &mut self.diagnostics[reported..] {
                    error.notes.push(format!("under `{extension}`, this syntax calls `{base}`"));
                }
                found
            }
        };
        self.alloc_expr(variable.map_or(ExprKind::Missing, ExprKind::Var), span)
    }

    pub(super) fn applied(function: ExprId, arguments: &[ExprId]) -> ExprKind {
        ExprKind::App(function, arguments.iter().copied().map(Argument::Value).collect())
    }

    /// `function arguments`, which stands where the function does.
    pub(super) fn apply(&mut self, function: ExprId, arguments: &[ExprId]) -> ExprId {
        self.alloc_expr(Self::applied(function, arguments), self.module.exprs[function].span)
    }

    /// `function arguments`, which stands where the first argument does.
    pub(super) fn call(
        &mut self,
        from: Operators<'a>,
        function: Standard,
        arguments: &[ExprId],
    ) -> ExprId {
        let function = self.operator(from, function, self.module.exprs[arguments[0]].span);
        self.apply(function, arguments)
    }

    /// A variable that no name in the text refers to.
    pub(super) fn fresh_local(&mut self, name: &str, span: Span) -> LocalId {
        self.module.locals.alloc(Local { name: name.into(), span })
    }

    /// Another variable with the name and the place of `local`.
    pub(super) fn copy_local(&mut self, local: LocalId) -> LocalId {
        let Local { name, span } = &self.module.locals[local];
        let copy = Local { name: name.clone(), span: *span };
        self.module.locals.alloc(copy)
    }

    /// A pattern that binds a fresh variable, and a use of that variable.
    pub(super) fn fresh_parameter(&mut self, name: &str, span: Span) -> (PatternId, ExprId) {
        let local = self.fresh_local(name, span);
        (self.tuple_binding(&[local], span), self.tuple_of(&[local], span))
    }

    /// Another use of the variable that `used` is.
    pub(super) fn use_again(&mut self, used: ExprId) -> ExprId {
        let kind = match self.module.exprs[used].kind {
            ExprKind::Var(variable) => ExprKind::Var(variable),
            _ => ExprKind::Missing,
        };
        self.alloc_expr(kind, self.module.exprs[used].span)
    }

    /// `patterns -> body`
    pub(super) fn plain_clause(&self, patterns: Vec<PatternId>, body: ExprId) -> Clause {
        let rhs = Rhs { bindings: None, alternatives: vec![Guarded { guards: Vec::new(), body }] };
        Clause { patterns, rhs, span: self.module.exprs[body].span }
    }

    /// `\patterns -> body`
    pub(super) fn abstraction(&self, patterns: Vec<PatternId>, body: ExprId) -> ExprKind {
        ExprKind::Lambda(vec![self.plain_clause(patterns, body)])
    }

    /// `\pattern -> body`, which stands where the pattern does.
    pub(super) fn function_of(&mut self, pattern: PatternId, body: ExprId) -> ExprId {
        self.alloc_expr(self.abstraction(vec![pattern], body), self.module.patterns[pattern].span)
    }

    /// A balanced tree of pairs, since a tuple's length is limited.
    pub(super) fn tuple_of(&mut self, locals: &[LocalId], span: Span) -> ExprId {
        let kind = match *locals {
            [] => ExprKind::Con(Constructor::Tuple(0)),
            [local] => ExprKind::Var(Variable::Local(local)),
            _ => ExprKind::Tuple(halves(locals).map(|it| Some(self.tuple_of(it, span))).into()),
        };
        self.alloc_expr(kind, span)
    }

    /// The pattern that takes [`Lower::tuple_of`] apart.
    pub(super) fn tuple_binding(&mut self, locals: &[LocalId], span: Span) -> PatternId {
        let kind = match *locals {
            [] => PatternKind::Wildcard,
            [local] => PatternKind::Var(Variable::Local(local)),
            _ => PatternKind::Tuple(halves(locals).map(|it| self.tuple_binding(it, span)).into()),
        };
        self.alloc_pattern(kind, span)
    }
}
