//! Syntax that stands for calls of library functions, and is typed as those calls are.

use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_syntax::{Extension, Kind, Node};

use super::Lower;
use crate::{
    Argument, Clause, ExprId, ExprKind, Guarded, Literal, Local, LocalId, PatternId, PatternKind,
    Rhs, Statement, TypeKind, Variable,
};

/// A bundled value: the module that defines it, and its name.
pub(super) type Bundled = (&'static str, &'static str);

pub(super) const RETURN: Bundled = ("GHC.Base", "return");
pub(super) const FROM_LIST: Bundled = ("GHC.IsList", "fromList");
const TO_LIST: Bundled = ("GHC.IsList", "toList");
const TO_INTEGER: Bundled = ("GHC.Real", "toInteger");
const SUBTRACT: Bundled = ("GHC.Num", "-");
const AT_LEAST: Bundled = ("GHC.Classes", ">=");
const GET_FIELD: Bundled = ("GHC.Records", "getField");

/// The integer that a decimal such as `1.5e3` is, if it is one and its exponent is at most 100.
pub(super) fn whole_number(decimal: &str) -> Option<Literal> {
    let decimal = decimal.replace('_', "").to_ascii_lowercase();
    let (mantissa, exponent) = decimal.split_once('e').unwrap_or((&decimal, "0"));
    let (sign, mantissa) = mantissa.split_at(usize::from(mantissa.starts_with('-')));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
    let zeros = "0".repeat(Some(exponent.unsigned_abs() as usize).filter(|&it| it <= 100)?);
    let digits = match exponent {
        0.. => [whole, fraction, &zeros].concat(),
        _ => [&zeros, whole, fraction].concat().strip_suffix(&zeros)?.to_owned(),
    };
    let digits = match digits.trim_start_matches('0') {
        "" => "0",
        significant => significant,
    };
    let is_decimal = digits.bytes().all(|byte| byte.is_ascii_digit());
    is_decimal.then(|| Literal::Integer([sign, digits].concat().into()))
}

impl<'a> Lower<'a, '_> {
    fn bundled(&mut self, (module, name): Bundled, span: Span) -> ExprId {
        let def = self.library(module, Namespace::Value, name);
        self.alloc_expr(ExprKind::Var(Variable::Global(def)), span)
    }

    /// `function argument`, which stands where the argument does.
    pub(super) fn call(&mut self, function: Bundled, argument: ExprId) -> ExprId {
        let span = self.module.exprs[argument].span;
        let function = self.bundled(function, span);
        self.alloc_expr(ExprKind::App(function, vec![Argument::Value(argument)]), span)
    }

    /// A variable that no name in the text refers to.
    pub(super) fn fresh_local(&mut self, name: &str, span: Span) -> LocalId {
        self.module.locals.alloc(Local { name: name.into(), span })
    }

    /// `\patterns -> body`
    pub(super) fn abstraction(&self, patterns: Vec<PatternId>, body: ExprId) -> ExprKind {
        let rhs = Rhs { bindings: None, alternatives: vec![Guarded { guards: Vec::new(), body }] };
        let span = self.module.exprs[body].span;
        ExprKind::Lambda(vec![Clause { patterns, rhs, span }])
    }

    /// With `OverloadedLists`, a list or a range is `fromList` of it.
    pub(super) fn overloaded_list(&mut self, list: ExprKind, span: Span) -> ExprKind {
        if !self.has(Extension::OverloadedLists) {
            return list;
        }
        let (function, list) = (self.bundled(FROM_LIST, span), self.alloc_expr(list, span));
        ExprKind::App(function, vec![Argument::Value(list)])
    }

    /// With `OverloadedLists`, a list pattern is `toList ->` it.
    pub(super) fn overloaded_pattern(&mut self, list: PatternKind, span: Span) -> PatternKind {
        match self.has(Extension::OverloadedLists) {
            true => PatternKind::View(self.bundled(TO_LIST, span), self.alloc_pattern(list, span)),
            false => list,
        }
    }

    /// Whether [`Lower::overloaded_pattern`] made this view. A written one has two places.
    pub(super) fn is_overloaded_pattern(&self, view: ExprId, inner: PatternId) -> bool {
        self.module.exprs[view].span == self.module.patterns[inner].span
    }

    /// The pattern `n + k` is `\x -> [x - k | toInteger x >= k]` viewed as `[n]`.
    pub(super) fn n_plus_k(&mut self, chain: Node<'a>) -> Option<PatternKind> {
        let mut parts = chain.parts().filter(|_| self.has(Extension::NPlusKPatterns));
        let (n, plus, k) = (parts.next()?, parts.next()?, parts.next()?);
        let is_form = (n.kind(), plus.text(), k.kind()) == (Kind::VarId, "+", Kind::Integer);
        if !is_form || parts.next().is_some() {
            return None;
        }
        let span = self.span(chain);
        let x = Variable::Local(self.fresh_local("x", span));
        let [whole, compared] = [x, x].map(|x| self.alloc_expr(ExprKind::Var(x), span));
        let compared = self.call(TO_INTEGER, compared);
        let [rest, test] = [(SUBTRACT, whole), (AT_LEAST, compared)].map(|(operator, left)| {
            let arguments = vec![Argument::Value(left), Argument::Value(self.expr(k))];
            let operator = self.bundled(operator, span);
            self.alloc_expr(ExprKind::App(operator, arguments), span)
        });
        let body =
            self.alloc_expr(ExprKind::Comprehension(rest, vec![Statement::Expr(test)]), span);
        let parameter = self.alloc_pattern(PatternKind::Var(x), span);
        let view = self.alloc_expr(self.abstraction(vec![parameter], body), span);
        let only = PatternKind::List(vec![self.pattern(n)]);
        Some(PatternKind::View(view, self.alloc_pattern(only, self.span(n))))
    }

    /// `record.field` is `getField @"field" record`.
    pub(super) fn selection(&mut self, record: ExprId, field: Node<'a>) -> ExprKind {
        let span = self.span(field);
        let label = self.alloc_type(TypeKind::Symbol(field.text().into()), span);
        let arguments = vec![Argument::Type(label), Argument::Value(record)];
        ExprKind::App(self.bundled(GET_FIELD, span), arguments)
    }

    /// `(.a.b)` is `\record -> record.a.b`.
    pub(super) fn projection(&mut self, node: Node<'a>) -> ExprKind {
        let span = self.span(node);
        let record = Variable::Local(self.fresh_local("record", span));
        let mut body = self.alloc_expr(ExprKind::Var(record), span);
        for field in node.parts() {
            let selection = self.selection(body, field);
            body = self.alloc_expr(selection, span);
        }
        let parameter = self.alloc_pattern(PatternKind::Var(record), span);
        self.abstraction(vec![parameter], body)
    }
}
