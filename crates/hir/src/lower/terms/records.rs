//! Record construction, update and matching, with puns and `..` expanded.

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_syntax::{Extension, Kind, Node};

use super::TermStage;
use crate::problem::{Duplicate, Misuse, Naming};
use crate::{
    Constructor, DefId, DefSort, ExprId, ExprKind, FieldBinding, PatternKind, Referent, Usage,
    Variable,
};

impl<'a> TermStage<'a> {
    pub(crate) fn record_expr(&mut self, node: Node<'a>) -> Option<ExprKind> {
        let head = node.first();
        let is_built_in =
            matches!(head.kind(), Kind::List | Kind::Tuple) && head.parts().next().is_none();
        if !is_built_in && !head.name().is_some_and(|name| name.is_constructor) {
            return self.record_update(node);
        }
        let constructor = self.constructor_use(head);
        let labels = self.labels(constructor);
        let (mut fields, is_whole) = self.written_fields(node, Some(&labels), Self::field_expr);
        for (field, name, span) in self.omitted_fields(node, constructor, &labels, &fields) {
            // A field with no variable of its name, other than its selector, is left out.
            let globals = self.globals.top.candidates(Namespace::Value, Some(""), name);
            let global = globals
                .into_iter()
                .find(|&def| self.globals.definitions[def].sort != DefSort::Field);
            global.inspect(|&def| self.note_use(def));
            if let Some(variable) =
                self.terms.scope.get(name).map(Variable::Local).or(global.map(Variable::Global))
            {
                self.note_variable(variable, span);
                self.note_implied(span, "", Referent::Def(field), Usage::Use);
                self.note_implied(span, "", variable.into(), Usage::Use);
                let value = self.alloc_expr(ExprKind::Var(variable), span);
                fields.push(FieldBinding { field, value, span });
            }
        }
        if self.is_nullary(node, &labels) {
            return constructor.map(ExprKind::Nullary);
        }
        is_whole.then_some(ExprKind::Record(constructor?, fields))
    }

    pub(crate) fn field_expr(
        &mut self,
        label: Node<'a>,
        value: Option<Node<'a>>,
    ) -> Option<ExprId> {
        if let Some(value) = value {
            return Some(self.expr(value));
        }
        let punned = tyfam_syntax::Name { qualifier: "", ..label.name()? };
        let kind = self.named_term(punned, label).unwrap_or(ExprKind::Missing);
        Some(self.alloc_expr(kind, self.span(label)))
    }

    pub(crate) fn record_pattern(&mut self, node: Node<'a>) -> Option<PatternKind> {
        let constructor = self.pattern_head(node.first());
        let labels = self.labels(constructor);
        let mut inner = Vec::new();
        let (mut fields, is_whole) =
            self.written_fields(node, Some(&labels), |this, label, value| {
                inner.push(match value {
                    Some(value) => this.pattern(value),
                    None => {
                        let variable = this.bind(label.name()?.base, this.span(label));
                        this.alloc_pattern(PatternKind::Var(variable), this.span(label))
                    }
                });
                inner.last().copied()
            });
        for (field, name, span) in self.omitted_fields(node, constructor, &labels, &fields) {
            self.note_implied(span, "", Referent::Def(field), Usage::Use);
            let variable = self.bind(name, span);
            let value = self.alloc_pattern(PatternKind::Var(variable), span);
            inner.push(value);
            fields.push(FieldBinding { field, value, span });
        }
        Some(match constructor {
            Some(constructor) if self.is_nullary(node, &labels) => {
                PatternKind::Con(constructor, Vec::new(), Vec::new())
            }
            Some(constructor) if is_whole => PatternKind::Record(constructor, fields),
            _ => PatternKind::Missing(inner),
        })
    }

    /// The variables that `..` in a record pattern will bind, found without a report of any error.
    pub(crate) fn wildcard_binders(&mut self, record: Node<'a>) -> Vec<(&'a str, Span)> {
        if !record.has(Kind::DotDot) {
            return Vec::new();
        }
        let Some(name) = record.first().name() else {
            return Vec::new();
        };
        let [def] = self.candidates(Namespace::Value, name)[..] else { return Vec::new() };
        let written: Vec<_> = record.parts().skip(1).filter_map(|it| it.first().name()).collect();
        let constructor = Some(Constructor::Def(def));
        let omitted =
            self.omitted_fields::<()>(record, constructor, &self.labels(constructor), &[]);
        let unwritten = omitted
            .into_iter()
            .filter(|&(_, label, _)| written.iter().all(|name| name.base != label));
        unwritten.map(|(_, name, span)| (name, span)).collect()
    }

    /// Whether a record is `K {..}` for a `K` without labels, which then must have no arguments.
    fn is_nullary(&self, record: Node<'a>, labels: &[DefId]) -> bool {
        labels.is_empty()
            && record.has(Kind::DotDot)
            && record.parts().nth(1).is_none()
            && !self.rules().wildcard_needs_fields
    }

    fn labels(&self, constructor: Option<Constructor>) -> Vec<DefId> {
        match constructor {
            Some(Constructor::Def(def)) => self.globals.definitions.fields(def).to_vec(),
            _ => Vec::new(),
        }
    }

    /// The fields written out, and whether all of them could be resolved.
    pub(crate) fn written_fields<T>(
        &mut self,
        record: Node<'a>,
        labels: Option<&[DefId]>,
        mut lower: impl FnMut(&mut Self, Node<'a>, Option<Node<'a>>) -> Option<T>,
    ) -> (Vec<FieldBinding<T>>, bool) {
        let mut fields = Vec::new();
        let mut is_whole = true;
        let mut seen = FxHashMap::default();
        for node in record.parts().skip(1) {
            let label = node.first();
            let span = self.span(node.first());
            let field = self.label(label, labels.unwrap_or(&[]));
            let value = lower(self, label, node.parts().nth(1));
            let Some((field, value)) = field.zip(value) else {
                is_whole = false;
                continue;
            };
            if let Some(first) = seen.insert(field, span) {
                self.duplicate(
                    span,
                    Some(first),
                    Duplicate::FieldInRecord(label.text().to_string()),
                );
                is_whole = false;
            }
            fields.push(FieldBinding { field, value, span });
        }
        (fields, is_whole)
    }

    /// Resolves a label. With `DisambiguateRecordFields`, one of `labels` is preferred.
    fn label(&mut self, node: Node<'a>, labels: &[DefId]) -> Option<DefId> {
        if node.kind() == Kind::FieldPath {
            self.report(node, Misuse::NestedField);
        }
        let name = node.name()?;
        if self.has(Extension::DisambiguateRecordFields) || node.is_generated() {
            let mut candidates = self.subordinates(Namespace::Value, name).into_iter();
            if let Some(def) = candidates.find(|def| labels.contains(def)) {
                self.note_use(def);
                self.note_name(self.span(node), Referent::Def(def), Usage::Use);
                return Some(def);
            }
        }
        let def = self.resolve(Namespace::Value, node)?;
        if self.globals.definitions[def].sort != DefSort::Field {
            let problem = Naming::NotField(name.base.to_string());
            self.report_at(self.span(node), problem);
            return None;
        }
        Some(def)
    }

    /// The fields that `..` stands for: those in scope that are not written out.
    fn omitted_fields<T>(
        &mut self,
        record: Node<'a>,
        constructor: Option<Constructor>,
        labels: &[DefId],
        written: &[FieldBinding<T>],
    ) -> Vec<(DefId, &'a str, Span)> {
        let Some(dots) = record.child(Kind::DotDot) else {
            return Vec::new();
        };
        if constructor.is_none() {
            return Vec::new();
        }
        if labels.is_empty() && !self.is_nullary(record, labels) {
            self.report(dots, Misuse::WildcardWithoutFields);
        }
        let omitted = labels.iter().filter(|&&label| written.iter().all(|it| it.field != label));
        let named = omitted.map(|&label| {
            (label, &**self.globals.spellings.alloc(self.globals.definitions[label].name.clone()))
        });
        let in_scope = named.filter(|&(label, name)| {
            self.globals.top.candidates(Namespace::Value, None, name).contains(&label)
        });
        in_scope.map(|(label, name)| (label, name, self.span(dots))).collect()
    }
}
