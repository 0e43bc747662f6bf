//! Finding the matches inside expressions and statements.

use tyfam_context::imported;
use tyfam_diagnostics::Span;
use tyfam_hir::{Argument, Constructor, DefId, ExprId, ExprKind, FieldBinding, Quoted, Statement};

use super::{Match, Walk};
use crate::deep;
use crate::findings::Construct;
use crate::guards::{Lowered, Trail};
use crate::model::{Head, Model};

impl Walk<'_, '_, '_> {
    /// The statements of a `do` block or a comprehension, and what follows them. `informs` says whether
    /// GHC takes account of their patterns.
    fn statements(
        &mut self,
        statements: &[Statement],
        last: ExprId,
        informs: bool,
        outer: &[Model],
    ) {
        let mut models = outer.to_vec();
        for statement in statements {
            match *statement {
                Statement::Let(ref block) => self.block(block, &models),
                Statement::Expr(action) => self.expr(action, &models),
                Statement::Bind(pattern, action) => {
                    self.expr(action, &models);
                    let value = self.oracle.values.fresh(None);
                    let mut lowered = Lowered::default();
                    self.oracle.lower(pattern, value, &mut lowered);
                    if !informs {
                        lowered.guards.clear();
                    }
                    let span = self.oracle.cx.module.patterns[pattern].span;
                    models = self.patterns(span, &lowered, models, &mut Trail::default());
                }
                _ => {}
            }
        }
        self.expr(last, &models);
    }

    fn update(
        &mut self,
        span: Span,
        record: ExprId,
        fields: &[FieldBinding<ExprId>],
        outer: &[Model],
    ) {
        let cx = &mut *self.oracle.cx;
        let owners = fields.first().and_then(|first| cx.env.fields.get(&first.field)).cloned();
        let has_all =
            |&owner: &DefId| fields.iter().all(|it| cx.defs.fields(owner).contains(&it.field));
        let owners = Vec::from_iter(owners.into_iter().flatten().filter(has_all));
        let owners = imported::constructors(cx, &owners);
        let value = self.scrutinee(record, None);
        let mut left = self.entering(outer, None);
        for &con in &owners {
            // The record's type is not noted, so a GADT's other constructors cannot be judged.
            let siblings =
                self.oracle.cx.store[self.oracle.cx.store[con].parent].constructors.clone();
            let is_refined = siblings.iter().any(|&other| self.oracle.cx.store[other].context > 0);
            if is_refined || crate::typing::head_of(self.oracle.cx, con) != Head::Data(con) {
                return;
            }
            left = left
                .iter()
                .filter_map(|model| self.oracle.failing(model, value, &Head::Data(con)))
                .collect();
        }
        if !owners.is_empty() {
            self.report_missing(
                Match { span, construct: Some(Construct::Update) },
                &left,
                &[value],
                false,
            );
        }
    }

    pub(super) fn expr(&mut self, id: ExprId, models: &[Model]) {
        let expr = &self.oracle.cx.module.exprs[id];
        if !matches!(expr.kind, ExprKind::Var(_) | ExprKind::Con(_) | ExprKind::Literal(_)) {
            deep(|| self.compound(&expr.kind, expr.span, models));
        }
    }

    fn each(&mut self, exprs: impl IntoIterator<Item = ExprId>, models: &[Model]) {
        exprs.into_iter().for_each(|expr| self.expr(expr, models));
    }

    fn compound(&mut self, kind: &ExprKind, span: Span, models: &[Model]) {
        match kind {
            ExprKind::App(function, arguments) => {
                let values = arguments.iter().filter_map(|argument| match *argument {
                    Argument::Value(value) => Some(value),
                    Argument::Type(_) => None,
                });
                self.each([*function].into_iter().chain(values), models);
            }
            ExprKind::Lambda(clauses) => {
                // The only clause of `\p -> x` is the whole expression.
                let is_plain = matches!(&clauses[..], [only] if only.span == span);
                let construct = if is_plain { Construct::Lambda } else { Construct::Case };
                let construct = self.is_written(span, &["\\"]).then_some(construct);
                self.clauses(Match { span, construct }, clauses, None, models);
            }
            ExprKind::Case(scrutinee, clauses) | ExprKind::Fallible(scrutinee, clauses) => {
                self.expr(*scrutinee, models);
                let is_written =
                    matches!(kind, ExprKind::Case(..)) && self.is_written(span, &["case"]);
                let construct = is_written.then_some(Construct::Case);
                self.clauses(Match { span, construct }, clauses, Some(*scrutinee), models);
            }
            ExprKind::MultiIf(alternatives) => {
                let subject = Match { span, construct: Some(Construct::Guards) };
                let models = self.entering(models, None);
                let left = self.alternatives(subject, span, alternatives, models);
                self.report_missing(subject, &left, &[], false);
            }
            ExprKind::Let(block, body) => {
                self.block(block, models);
                self.expr(*body, models);
            }
            ExprKind::Do(statements, last) => {
                let informs = self.oracle.cx.rules().statements_inform_coverage;
                self.statements(statements, *last, informs, models)
            }
            ExprKind::Comprehension(element, statements) => {
                self.statements(statements, *element, false, models)
            }
            ExprKind::Update(record, fields) => {
                self.each(fields.iter().map(|field| field.value).chain([*record]), models);
                if (self.wants)(Construct::Update) {
                    self.update(span, *record, fields, models);
                }
            }
            ExprKind::AmbiguousUpdate(record, choices) => {
                let fields = choices.first().into_iter().flatten();
                self.each(fields.map(|field| field.value).chain([*record]), models);
            }
            ExprKind::Record(Constructor::Def(_), fields) => {
                self.each(fields.iter().map(|field| field.value), models)
            }
            ExprKind::If(test, then, otherwise) => self.each([*test, *then, *otherwise], models),
            ExprKind::RightSection(operator, operand) => self.each([*operator, *operand], models),
            ExprKind::Tuple(parts) => self.each(parts.iter().flatten().copied(), models),
            ExprKind::List(parts) => self.each(parts.iter().copied(), models),
            ExprKind::Range(from, then, to) => {
                self.each([Some(*from), *then, *to].into_iter().flatten(), models)
            }
            ExprKind::Quote(quote) if !matches!(quote.quoted, Quoted::Typed(_)) => {
                self.each(quote.splices.iter().map(|&(_, spliced)| spliced), models)
            }
            ExprKind::Negate(inner)
            | ExprKind::Annotated(inner, _)
            | ExprKind::Required(_, inner)
            | ExprKind::Static(inner, _) => self.expr(*inner, models),
            _ => {}
        }
    }
}
