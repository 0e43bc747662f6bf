//! Every match of a module, each under what the matches around it have established.

mod expressions;

use tyfam_context::{Cx, imported};
use tyfam_diagnostics::Span;
use tyfam_hir::{
    Binding, Bindings, Body, Clause, ExprId, ExprKind, Function, Guarded, Instance, Known, Literal,
    PatternId, PatternKind, Rhs, Statement, Variable,
};
use tyfam_types::{EvVar, Store};

use crate::deep;
use crate::examples::examples;
use crate::findings::{Construct, Finding, MOST_EXAMPLES};
use crate::guards::{Lowered, Trail, pass};
use crate::model::{Model, ValueId};
use crate::oracle::Oracle;
use crate::values::Values;

/// Checks the matches of a module that has no error, whose patterns inference has noted.
///
/// `text` is its source. `wants` says which constructs must be complete, and `most_models` how many cases
/// are kept apart.
pub fn check(
    cx: &mut Cx<'_>,
    text: &str,
    wants: &dyn Fn(Construct) -> bool,
    most_models: usize,
) -> Vec<Finding> {
    let module = cx.module;
    let oracle = Oracle::new(cx);
    let mut walk =
        Walk { oracle, text, wants, most_models, is_approximate: false, found: Vec::new() };
    let anything = [Model::default()];
    for binding in module.values.groups.iter().flat_map(|group| &group.bindings) {
        walk.oracle.values = Values::default();
        walk.binding(binding, &anything);
    }
    for group in &module.type_groups {
        let defaults = group.declarations.iter().flat_map(|declaration| match &declaration.body {
            Body::Class(class) => &class.defaults[..],
            _ => &[],
        });
        let methods = group.instances.iter().flat_map(|instance| match instance {
            Instance::Class(instance) => &instance.methods[..],
            _ => &[],
        });
        for method in defaults.chain(methods) {
            walk.oracle.values = Values::default();
            walk.function(method, &anything);
        }
    }
    walk.oracle.finish();
    walk.found.extend(walk.oracle.idle_bangs.into_iter().map(Finding::IdleBang));
    walk.found
}

struct Walk<'w, 'c, 'a> {
    oracle: Oracle<'c, 'a>,
    text: &'w str,
    wants: &'w dyn Fn(Construct) -> bool,
    most_models: usize,
    /// Whether the innermost match has had too many models.
    is_approximate: bool,
    found: Vec<Finding>,
}

/// One match.
#[derive(Clone, Copy)]
struct Match {
    span: Span,
    /// `None` if it gets no warning, as when lowering made it of other syntax.
    construct: Option<Construct>,
}

impl Walk<'_, '_, '_> {
    fn is_written(&self, span: Span, openings: &[&str]) -> bool {
        let text = self.text.get(span.start as usize..span.end as usize).unwrap_or("");
        openings.iter().any(|opening| text.starts_with(opening))
    }

    /// The models at the start of a match. Code that nothing reaches is checked as if anything could.
    fn entering(&mut self, outer: &[Model], given: Option<EvVar>) -> Vec<Model> {
        let models =
            Vec::from_iter(outer.iter().filter_map(|model| self.oracle.enter(model, given)));
        if !models.is_empty() {
            return models;
        }
        vec![self.oracle.enter(&Model::default(), given).unwrap_or_default()]
    }

    /// The innermost given around a pattern.
    fn given_at(&self, pattern: Option<PatternId>) -> Option<EvVar> {
        self.oracle.cx.env.notes.patterns.get(pattern?)?.given
    }

    fn report_missing(
        &mut self,
        subject: Match,
        left: &[Model],
        roots: &[ValueId],
        splits_roots: bool,
    ) {
        let Some(construct) = subject.construct.filter(|&construct| (self.wants)(construct)) else {
            return;
        };
        let missing = examples(&mut self.oracle, left, roots, splits_roots, MOST_EXAMPLES);
        if !missing.is_empty() {
            let is_approximate = self.is_approximate;
            self.found.push(Finding::Incomplete {
                span: subject.span,
                construct,
                missing,
                is_approximate,
            });
        }
    }

    fn function(&mut self, function: &Function, outer: &[Model]) {
        let construct = Some(Construct::Function(function.name));
        self.clauses(Match { span: function.span, construct }, &function.clauses, None, outer);
    }

    /// The value of an expression that `pattern` is matched against.
    fn scrutinee(&mut self, expr: ExprId, pattern: Option<PatternId>) -> ValueId {
        let exprs = &self.oracle.cx.module.exprs;
        let bare = if let ExprKind::Annotated(inner, _) = exprs[expr].kind { inner } else { expr };
        if let ExprKind::Literal(literal) = &exprs[bare].kind {
            let ty = pattern.and_then(|pattern| self.oracle.type_of(pattern));
            let is_exact = self.oracle.is_exact(ty);
            let value = match literal {
                Literal::String(text) if ty == Some(self.oracle.cx.store.list(Store::CHAR)) => {
                    Some(self.oracle.values.string(text))
                }
                _ => self.oracle.values.literal(literal, is_exact),
            };
            return value.unwrap_or_else(|| self.oracle.values.fresh(ty));
        }
        let value = self.oracle.values.of(self.oracle.cx, expr);
        if self.oracle.values.is_pattern_variable(self.oracle.cx, expr) {
            return value;
        }
        let ty = pattern.and_then(|pattern| self.oracle.type_of(pattern));
        self.oracle.values.at_type(value, ty)
    }

    fn clauses(
        &mut self,
        subject: Match,
        clauses: &[Clause],
        scrutinee: Option<ExprId>,
        outer: &[Model],
    ) {
        let Some(first) = clauses.first() else { return self.empty(subject, scrutinee, outer) };
        let leftmost = first.patterns.first().copied();
        let roots = match scrutinee {
            Some(expr) => vec![self.scrutinee(expr, leftmost)],
            None => first.patterns.iter().map(|_| self.oracle.values.fresh(None)).collect(),
        };
        let was_approximate = std::mem::take(&mut self.is_approximate);
        let mut lowered = Vec::with_capacity(clauses.len());
        for clause in clauses {
            let mut guards = Lowered::default();
            for (&pattern, &root) in clause.patterns.iter().zip(&roots) {
                self.oracle.lower_parameter(pattern, root, &mut guards);
            }
            lowered.push(guards);
        }
        // Types matter only to a guard, and asking about them takes time.
        let has_guards = lowered.iter().any(|clause| !clause.guards.is_empty());
        let given = if has_guards { self.given_at(leftmost) } else { None };
        let mut left = self.entering(outer, given);
        for (clause, lowered) in clauses.iter().zip(&lowered) {
            let mut trail = Trail::default();
            let matched = self.patterns(subject.span, lowered, left, &mut trail);
            let fallen = self.rhs(subject, clause.span, &clause.rhs, matched);
            left = trail.failures(fallen, self.most_models, &mut self.is_approximate);
        }
        self.report_missing(subject, &left, &roots, false);
        self.is_approximate = was_approximate;
    }

    /// GHC reports a lazy pattern at `span`, the construct that it is in.
    fn patterns(
        &mut self,
        span: Span,
        lowered: &Lowered,
        models: Vec<Model>,
        trail: &mut Trail,
    ) -> Vec<Model> {
        lowered.views.iter().for_each(|&view| self.expr(view, &models));
        for &lazy in &lowered.lazy {
            self.irrefutable(lazy, span, None, &models);
        }
        pass(&mut self.oracle, models, &lowered.guards, trail)
    }

    /// `case x of {}`, which evaluates `x`.
    fn empty(&mut self, subject: Match, scrutinee: Option<ExprId>, outer: &[Model]) {
        let Some(noted) = self.oracle.cx.env.notes.empty_cases.get(&subject.span).copied() else {
            return;
        };
        let ty = self.oracle.cx.store.zonk(noted.ty);
        let value = match scrutinee {
            Some(expr) if self.oracle.values.is_pattern_variable(self.oracle.cx, expr) => {
                self.scrutinee(expr, None)
            }
            _ => self.oracle.values.fresh(None),
        };
        self.oracle.values.all[value.0].ty.get_or_insert(ty);
        let models = self.entering(outer, noted.given);
        let mut left =
            Vec::from_iter(models.iter().filter_map(|model| self.oracle.forced(model, value, 0)));
        left.retain(|model| !self.oracle.is_refuted_by_pragma(model, value));
        self.report_missing(subject, &left, &[value], true);
    }

    /// Returns the models that fall through all its guards.
    fn rhs(&mut self, subject: Match, whole: Span, rhs: &Rhs, models: Vec<Model>) -> Vec<Model> {
        if let Some(block) = &rhs.bindings {
            self.define(block);
            self.block(block, &models);
        }
        self.alternatives(subject, whole, &rhs.alternatives, models)
    }

    fn alternatives(
        &mut self,
        subject: Match,
        whole: Span,
        alternatives: &[Guarded],
        mut left: Vec<Model>,
    ) -> Vec<Model> {
        for alternative in alternatives {
            let mut trail = Trail::default();
            let mut models = left;
            for guard in &alternative.guards {
                models = self.guard(guard, models, &mut trail);
            }
            let is_excused = |guard: &Statement| match *guard {
                Statement::Expr(test) => self.is_known(test, Known::ConsiderAccessible),
                _ => false,
            };
            if models.is_empty()
                && subject.construct.is_some()
                && !alternative.guards.iter().any(is_excused)
            {
                let place = alternative.guards.first().and_then(|guard| self.span_of(guard));
                self.found.push(Finding::Unreachable(place.unwrap_or(whole)));
            }
            self.expr(alternative.body, &models);
            left = trail.failures(Vec::new(), self.most_models, &mut self.is_approximate);
        }
        left
    }

    fn span_of(&self, guard: &Statement) -> Option<Span> {
        let module = self.oracle.cx.module;
        match *guard {
            Statement::Expr(test) => Some(module.exprs[test].span),
            Statement::Bind(pattern, source) => {
                Some(module.patterns[pattern].span.cover(module.exprs[source].span))
            }
            _ => None,
        }
    }

    fn is_known(&self, expr: ExprId, known: Known) -> bool {
        let cx = &*self.oracle.cx;
        matches!(cx.module.exprs[expr].kind, ExprKind::Var(Variable::Global(def)) if cx.is(def, known))
    }

    fn guard(&mut self, guard: &Statement, models: Vec<Model>, trail: &mut Trail) -> Vec<Model> {
        let mut lowered = Lowered::default();
        let mut models = models;
        match *guard {
            Statement::Let(ref block) => {
                self.define(block);
                self.block(block, &models);
            }
            Statement::Bind(pattern, source) => {
                self.expr(source, &models);
                let value = self.scrutinee(source, Some(pattern));
                self.oracle.lower(pattern, value, &mut lowered);
                if !models.is_empty() {
                    models = self.entering(&models, self.given_at(Some(pattern)));
                }
            }
            Statement::Expr(test) if self.is_known(test, Known::Otherwise) => {}
            Statement::Expr(test) if self.is_known(test, Known::ConsiderAccessible) => {}
            Statement::Expr(test) => {
                self.expr(test, &models);
                let value = self.oracle.values.of(self.oracle.cx, test);
                let truth = self.oracle.cx.defs.of(Known::True);
                for con in imported::constructors(self.oracle.cx, &[truth]) {
                    self.oracle.constructor(con, value, &mut lowered);
                }
            }
            _ => {}
        }
        self.patterns(self.span_of(guard).unwrap_or_default(), &lowered, models, trail)
    }

    /// Makes each `x = y` and `x = K …` of a `where` or a guard known, as GHC does.
    fn define(&mut self, block: &Bindings) {
        for group in block.groups.iter().filter(|group| !group.recursive) {
            if let [Binding::Function(Function { name: Variable::Local(local), clauses, .. })] =
                &group.bindings[..]
                && let [Clause { patterns, rhs: Rhs { bindings: None, alternatives, .. }, .. }] =
                    &clauses[..]
                && let [Guarded { guards, body, .. }] = &alternatives[..]
                && patterns.is_empty()
                && guards.is_empty()
            {
                let value = self.oracle.values.of(self.oracle.cx, *body);
                let is_built = self.oracle.values.get(value).built.is_some();
                let is_alias = self.oracle.values.is_pattern_variable(self.oracle.cx, *body);
                if is_alias || is_built {
                    self.oracle.values.aliases.insert(*local, value);
                }
            }
        }
    }

    fn block(&mut self, block: &Bindings, outer: &[Model]) {
        for binding in block.groups.iter().flat_map(|group| &group.bindings) {
            deep(|| self.binding(binding, outer));
        }
        block.implicit.iter().for_each(|&(_, value)| self.expr(value, outer));
    }

    fn binding(&mut self, binding: &Binding, outer: &[Model]) {
        match binding {
            Binding::Function(function) => self.function(function, outer),
            Binding::Pattern(binding) => {
                let subject = Match { span: binding.span, construct: Some(Construct::Guards) };
                let models = self.entering(outer, None);
                let left = self.rhs(subject, binding.span, &binding.rhs, models);
                self.report_missing(subject, &left, &[], false);
                let source = match &binding.rhs.alternatives[..] {
                    [only] if only.guards.is_empty() => Some(only.body),
                    _ => None,
                };
                // GHC does not check a strict binding of unlifted variables.
                let cx = &*self.oracle.cx;
                let is_strict =
                    matches!(cx.module.patterns[binding.pattern].kind, PatternKind::Bang(_));
                if !(is_strict && cx.module.language.has(tyfam_hir::Extension::MagicHash)) {
                    self.irrefutable(binding.pattern, binding.span, source, outer);
                }
            }
            Binding::Synonym(synonym) => {
                // GHC does not ask that a builder be total.
                let subject = Match { span: synonym.span, construct: None };
                self.clauses(subject, synonym.builder.as_deref().unwrap_or(&[]), None, outer);
            }
        }
    }

    /// A pattern whose failure is an error when one of its variables is needed.
    fn irrefutable(
        &mut self,
        pattern: PatternId,
        span: Span,
        source: Option<ExprId>,
        outer: &[Model],
    ) {
        let value = match source {
            Some(source) => self.scrutinee(source, Some(pattern)),
            None => self.oracle.values.fresh(None),
        };
        let mut lowered = Lowered::default();
        self.oracle.lower(pattern, value, &mut lowered);
        let models = self.entering(outer, self.given_at(Some(pattern)));
        let mut trail = Trail::default();
        if self.patterns(span, &lowered, models, &mut trail).is_empty() {
            self.found.push(Finding::Unreachable(span));
        }
        let left = trail.failures(Vec::new(), self.most_models, &mut self.is_approximate);
        self.report_missing(
            Match { span, construct: Some(Construct::Binding) },
            &left,
            &[value],
            false,
        );
    }
}
