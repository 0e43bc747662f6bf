//! From patterns to guards, and the models that pass and fail each guard.

use tyfam_hir::{ExprId, ExprKind, Extension, Known, Literal, PatternId, PatternKind, Variable};
use tyfam_import::shapes;
use tyfam_types::{DataCon, Store, Ty};

use crate::deep;
use crate::model::{Head, Model, ValueId};
use crate::oracle::Oracle;
use crate::typing::head_of;
use crate::values::{constant, resolve};

/// The types at which different literals are different numbers.
const EXACT: [Known; 4] = [Known::Int, Known::Word, Known::Natural, Known::Double];

/// One step of matching.
pub(crate) enum Guard {
    /// Evaluates a value, for the `!` of this pattern if one is written.
    Force(ValueId, Option<PatternId>),
    /// Fails unless a value has this head.
    Match(ValueId, Head),
    /// Adds a predicate, which relates a type of this crate's making to that of inference.
    Assume(Ty),
}

/// Patterns as guards.
#[derive(Default)]
pub(crate) struct Lowered {
    pub(crate) guards: Vec<Guard>,
    /// The functions of view patterns, which may hold matches of their own.
    pub(crate) views: Vec<ExprId>,
    /// The patterns under a `~`, which are matched apart.
    pub(crate) lazy: Vec<PatternId>,
}

impl Oracle<'_, '_> {
    /// The type that inference matched a pattern at.
    pub(crate) fn type_of(&mut self, pattern: PatternId) -> Option<Ty> {
        let ty = self.cx.env.notes.patterns.get(pattern)?.ty;
        Some(self.cx.store.zonk(ty))
    }

    /// Lowers a whole pattern of a clause, which `Strict` makes strict.
    pub(crate) fn lower_parameter(&mut self, id: PatternId, value: ValueId, out: &mut Lowered) {
        let module = self.cx.module;
        match module.patterns[id].kind {
            _ if !module.language.has(Extension::Strict) => self.lower(id, value, out),
            PatternKind::Lazy(inner) => self.lower(inner, value, out),
            _ => {
                self.learn_type(id, value);
                out.guards.push(Guard::Force(value, None));
                self.lower(id, value, out)
            }
        }
    }

    fn learn_type(&mut self, id: PatternId, value: ValueId) {
        if self.values.get(value).ty.is_none() {
            self.values.all[value.0].ty = self.type_of(id);
        }
    }

    pub(crate) fn lower(&mut self, id: PatternId, value: ValueId, out: &mut Lowered) {
        let module = self.cx.module;
        let kind = &module.patterns[id].kind;
        if !matches!(kind, PatternKind::Wildcard | PatternKind::Var(_)) {
            self.learn_type(id, value);
        }
        deep(|| match kind {
            PatternKind::Var(name) => self.alias(id, *name, value, out),
            PatternKind::As(name, inner) => {
                self.alias(id, *name, value, out);
                self.lower(*inner, value, out);
            }
            PatternKind::Bang(inner) => {
                out.guards.push(Guard::Force(value, Some(id)));
                self.lower(*inner, value, out);
            }
            PatternKind::Lazy(inner) => out.lazy.push(*inner),
            PatternKind::Annotated(inner, _) | PatternKind::Plain(inner) => {
                self.lower(*inner, value, out)
            }
            PatternKind::Literal(literal) => self.literal(id, literal, value, out),
            PatternKind::Con(name, types, fields) => {
                let Some(con) = resolve(self.cx, *name) else { return };
                // `P @Int` and `P @Bool` may be different patterns.
                let is_ambiguous = !types.is_empty()
                    && head_of(self.cx, con) == Head::Synonym(con)
                    && self.sets_beside(con).is_empty();
                let value = if is_ambiguous { self.values.fresh(None) } else { value };
                self.positional(con, fields, value, out);
            }
            PatternKind::Tuple(fields) => {
                let con = self.cx.store.tuple_constructor(fields.len() as u32);
                self.positional(con, fields, value, out);
            }
            PatternKind::Record(name, bindings) => {
                let Some(con) = resolve(self.cx, *name) else { return };
                let fields = self.constructor(con, value, out);
                let info = self.cx.env.constructor_info.get(&con).cloned();
                for binding in bindings {
                    let mut labels = info.iter().flat_map(|info| &info.labels);
                    if let Some(at) = labels.position(|&label| label == Some(binding.field)) {
                        self.lower(binding.value, fields[at], out);
                    }
                }
            }
            PatternKind::List(elements) => {
                self.list(elements, value, out, |this, &element, value, out| {
                    this.lower(element, value, out)
                })
            }
            PatternKind::View(function, inner) => {
                if self.is_identity(id, *function) {
                    return self.lower(*inner, value, out);
                }
                out.views.push(*function);
                let function = self.values.of(self.cx, *function);
                let viewed = self.values.call(function, value);
                let ty = self.type_of(*inner);
                let viewed = self.values.at_type(viewed, ty);
                self.lower(*inner, viewed, out);
            }
            _ => {}
        })
    }

    fn alias(&mut self, id: PatternId, name: Variable, value: ValueId, out: &mut Lowered) {
        if let Variable::Local(local) = name {
            self.values.aliases.insert(local, value);
        }
        let own = self.values.get(value);
        if let (Some(own), true) = (own.ty, own.has_own_variables)
            && let Some(inferred) = self.type_of(id).filter(|&inferred| inferred != own)
            && [own, inferred].iter().all(|&ty| !shapes::has_polytype(self.cx.store, ty))
            && self.cx.store.kind_of(own) == self.cx.store.kind_of(inferred)
        {
            out.guards.push(Guard::Assume(self.cx.store.equality(own, inferred)));
        }
    }

    /// Adds the guard for a constructor, and returns its fields.
    pub(crate) fn constructor(
        &mut self,
        con: DataCon,
        value: ValueId,
        out: &mut Lowered,
    ) -> Vec<ValueId> {
        out.guards.push(Guard::Match(value, head_of(self.cx, con)));
        self.values.contents(self.cx, value, con).fields.clone()
    }

    fn positional(
        &mut self,
        con: DataCon,
        patterns: &[PatternId],
        value: ValueId,
        out: &mut Lowered,
    ) {
        for (&pattern, field) in patterns.iter().zip(self.constructor(con, value, out)) {
            self.lower(pattern, field, out);
        }
    }

    fn list<T>(
        &mut self,
        elements: impl IntoIterator<Item = T>,
        mut rest: ValueId,
        out: &mut Lowered,
        lower: impl Fn(&mut Self, T, ValueId, &mut Lowered),
    ) {
        for element in elements {
            let fields = self.constructor(Store::CONS, rest, out);
            lower(self, element, fields[0], out);
            rest = fields[1];
        }
        self.constructor(Store::NIL, rest, out);
    }

    pub(crate) fn is_exact(&self, ty: Option<Ty>) -> bool {
        ty.is_some_and(|ty| {
            ty == Store::INTEGER || self.cx.known_head(ty).is_some_and(|head| EXACT.contains(&head))
        })
    }

    /// Whether a view is the `toList` of `OverloadedLists`, on what is a list already.
    fn is_identity(&mut self, view: PatternId, function: ExprId) -> bool {
        let kind = &self.cx.module.exprs[function].kind;
        matches!(*kind, ExprKind::Var(Variable::Global(def)) if self.cx.is(def, Known::ToList))
            && self
                .type_of(view)
                .and_then(|ty| self.cx.store.as_con_app(ty))
                .is_some_and(|(tycon, _)| tycon == self.cx.store[Store::NIL].parent)
    }

    fn literal(&mut self, id: PatternId, literal: &Literal, value: ValueId, out: &mut Lowered) {
        let ty = self.type_of(id);
        let is_overloaded = self.cx.module.language.overloaded_strings;
        if let Literal::String(text) = literal
            && (!is_overloaded || ty == Some(self.cx.store.list(Store::CHAR)))
        {
            return self.list(text.chars(), value, out, |this, character, value, out| {
                this.literal(id, &Literal::Char(character), value, out)
            });
        }
        let is_exact = self.is_exact(ty);
        out.guards
            .extend(constant(literal, is_exact).map(|it| Guard::Match(value, Head::Literal(it))));
    }
}

/// For each guard that can fail, the models that reached it and those that failed it.
#[derive(Default)]
pub(crate) struct Trail(Vec<(Vec<Model>, Vec<Model>)>);

/// Sends models through guards, and returns those that pass them all.
pub(crate) fn pass(
    oracle: &mut Oracle<'_, '_>,
    mut models: Vec<Model>,
    guards: &[Guard],
    trail: &mut Trail,
) -> Vec<Model> {
    for guard in guards {
        let each = models.iter();
        models = match guard {
            Guard::Force(value, bang) => {
                if !models.is_empty() && oracle.is_evaluated(&models, *value) {
                    oracle.idle_bangs.extend(bang);
                }
                each.filter_map(|model| oracle.forced(model, *value, 0)).collect()
            }
            // It only names new variables, so it contradicts nothing, and the solver is not asked.
            Guard::Assume(pred) => {
                models.iter_mut().for_each(|model| oracle.assume_unchecked(model, *pred));
                models
            }
            Guard::Match(value, head) => {
                let mut passed = Vec::new();
                let mut failed = Vec::new();
                for model in each {
                    let matching = oracle.matching(model, *value, head, 0);
                    // A match that cannot succeed says nothing new, but for evaluating the value.
                    let is_settled =
                        matching.is_none() && !oracle.facts(model, *value).matches.is_empty();
                    failed.extend(if is_settled {
                        Some(model.clone())
                    } else {
                        oracle.failing(model, *value, head)
                    });
                    passed.extend(matching);
                }
                trail.0.push((models, failed));
                passed
            }
        };
    }
    models
}

impl Trail {
    /// The models that fail some guard, or fall through what follows the guards. Where they are more than
    /// `most`, those that reached the guard stand for them, and `is_approximate` is set.
    pub(crate) fn failures(
        self,
        mut later: Vec<Model>,
        most: usize,
        is_approximate: &mut bool,
    ) -> Vec<Model> {
        for (reached, mut failed) in self.0.into_iter().rev() {
            failed.append(&mut later);
            let is_too_many = failed.len() > most && failed.len() > reached.len();
            *is_approximate |= is_too_many;
            later = if is_too_many { reached } else { failed };
        }
        later
    }
}
