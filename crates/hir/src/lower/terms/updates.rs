//! Record updates.

use tyfam_interface::Namespace;
use tyfam_syntax::{Extension, Kind, Node};

use super::TermStage;
use crate::problem::Misuse;
use crate::{DefId, DefSort, ExprId, ExprKind, FieldBinding, Name, Variable};

/// No package defines it.
/// What an overloaded update calls. No package of GHC defines it.
const SET_FIELD: &str = "setField";

impl<'a> TermStage<'a> {
    pub(crate) fn record_update(&mut self, node: Node<'a>) -> Option<ExprKind> {
        let record = self.expr(node.first());
        if node.has(Kind::DotDot) || node.parts().nth(1).is_none() {
            self.report(node, Misuse::UpdateWithoutFields);
            return None;
        }
        if self.has(Extension::OverloadedRecordUpdate) {
            return self.overloaded_update(record, node);
        }
        let mut readings = self.readings(node);
        if readings.len() > 1
            && !self.has(Extension::DuplicateRecordFields)
            && !self.rules().fields_have_namespaces
        {
            readings.clear();
        }
        let labels = readings.first().map(Vec::as_slice);
        let (fields, is_whole) = self.written_fields(node, labels, Self::field_expr);
        self.terms.uses.extend(fields.iter().map(|binding| Variable::Global(binding.field)));
        if !is_whole || readings.len() < 2 {
            return is_whole.then_some(ExprKind::Update(record, fields));
        }
        readings.iter().flatten().for_each(|&field| self.note_use(field));
        let bindings = |labels: &Vec<DefId>| {
            labels.iter().zip(&fields).map(|(&field, &it)| FieldBinding { field, ..it }).collect()
        };
        Some(ExprKind::AmbiguousUpdate(record, readings.iter().map(bindings).collect()))
    }

    /// Where labels can be shared, the fields of each declaration that has all that the update names.
    fn readings(&mut self, update: Node<'a>) -> Vec<Vec<DefId>> {
        if !self.has(Extension::DisambiguateRecordFields) {
            return Vec::new();
        }
        let names: Vec<_> = update.parts().skip(1).filter_map(|it| it.first().name()).collect();
        let mut found: Vec<(_, Vec<DefId>)> = Vec::new();
        for &name in &names {
            for def in self.candidates(Namespace::Value, name) {
                if self.globals.definitions[def].sort == DefSort::Field {
                    let owner = self.declaration_of(def);
                    match found.iter_mut().find(|(other, _)| *other == owner) {
                        Some((_, fields)) => fields.push(def),
                        None => found.push((owner, vec![def])),
                    }
                }
            }
        }
        found
            .into_iter()
            .map(|(_, fields)| fields)
            .filter(|fields| fields.len() == names.len())
            .collect()
    }

    /// What tells a field's declaration from others. The instances of a data family have one parent,
    /// but a shared label is spelt with the first constructor of its instance.
    fn declaration_of(&self, field: DefId) -> (Option<DefId>, Option<Name>) {
        let spelling = self.globals.definitions.names().spelling(field.0);
        let constructor = spelling.strip_prefix("$sel:").and_then(|it| it.split_once(':'));
        (
            self.globals.definitions[field].parent,
            constructor.map(|(_, constructor)| constructor.into()),
        )
    }

    fn overloaded_update(&mut self, mut record: ExprId, node: Node<'a>) -> Option<ExprKind> {
        self.require(Extension::RebindableSyntax, node, "an overloaded update");
        if !self.has(Extension::RebindableSyntax) {
            return None;
        }
        for field in node.parts().skip(1) {
            let path: Vec<_> = match field.first() {
                path if path.kind() == Kind::FieldPath => path.parts().collect(),
                label => vec![label],
            };
            if path[0].name().is_some_and(|it| !it.qualifier.is_empty()) {
                self.report(path[0], Misuse::QualifiedOverloadedField);
            }
            let value = self.field_expr(*path.last()?, field.parts().nth(1))?;
            record = self.set_path(record, &path, value);
        }
        Some(ExprKind::Do(Vec::new(), record))
    }

    /// `r { a.b = x }` is `case r of s -> setField @"a" s (s.a { b = x })`.
    fn set_path(&mut self, mut record: ExprId, path: &[Node<'a>], value: ExprId) -> ExprId {
        let mut outer = Vec::new();
        for &label in &path[..path.len() - 1] {
            let (parameter, whole) = self.fresh_parameter("record", self.span(label));
            outer.push((label, record, parameter, self.use_again(whole)));
            let part = self.selection(whole, label);
            record = self.alloc_expr(part, self.span(label));
        }
        let inner = self.set_field(path[path.len() - 1], record, value);
        outer.into_iter().rfold(inner, |part, (label, record, parameter, whole)| {
            let changed = self.set_field(label, whole, part);
            let clauses = vec![self.plain_clause(vec![parameter], changed)];
            self.alloc_expr(ExprKind::Case(record, clauses), self.span(label))
        })
    }

    fn set_field(&mut self, label: Node<'a>, record: ExprId, value: ExprId) -> ExprId {
        let name = label.name().map_or("", |it| it.base);
        let span = self.span(label);
        let set_field = self.rebound("", SET_FIELD, span);
        let call = self.call_at_name(set_field, name.into(), &[record, value]);
        self.alloc_expr(call, span)
    }
}
