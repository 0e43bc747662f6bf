//! Completion of a record's fields: in its braces, and after a dot.

use tyfam_context::Cx;
use tyfam_hir::{DefId, Extension};
use tyfam_import::shapes;
use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node};
use tyfam_types::TyCon;
use tyfam_wording::type_of_value;

use super::item::{Completions, Word};
use crate::document::Document;
use crate::scope::{self, Visible};
use crate::tree::spells;
use crate::types::{self, LocalTypes};
use crate::words::is_word;

/// The data type of a field of `record`.
fn type_of_field(cx: &mut Cx<'_>, record: TyCon, label: &str) -> Option<TyCon> {
    let field = types::fields(cx, record).into_iter().find(|&field| cx.name(field) == label)?;
    let selector = type_of_value(cx, field)?;
    let (_, _, selector) = shapes::open_sigma(cx.store, selector, cx.level);
    let (_, ty) = cx.store.as_function(selector)?;
    types::head(cx, ty)
}

impl Document<'_> {
    /// The fields of the record that `variable.a.b` is, where `steps` are those names.
    fn fields_along(&mut self, steps: &[&str], offset: u32, last: u32) -> Option<Vec<DefId>> {
        let (&variable, labels) = steps.split_first()?;
        let inspection = self.inspection.as_mut()?;
        let locals = scope::locals(inspection, offset, last)
            .into_iter()
            .map(|local| &inspection.module.locals[local]);
        let local =
            locals.map(|local| (local.span, local.name.clone())).find(|(_, name)| name == variable);
        let globals = scope::visible(inspection, "", |namespace, name| {
            namespace == Namespace::Value && name == variable
        });
        let global = globals.first().map(|found| found.def);
        inspection.with_types(|cx, recorded| {
            let ty = match &local {
                Some((binder, name)) => LocalTypes::of(cx, recorded).get(*binder, name)?,
                None => type_of_value(cx, global?)?,
            };
            let record = types::head(cx, ty)?;
            let record =
                labels.iter().try_fold(record, |record, label| type_of_field(cx, record, label))?;
            Some(types::fields(cx, record))
        })
    }

    fn offer_fields(&mut self, word: &Word<'_>, fields: Vec<DefId>) -> Completions {
        let offers = fields.into_iter().filter_map(|field| self.offer(field));
        Completions::of(word.span, offers.filter(|offer| offer.label.starts_with(word.text)))
    }

    /// The fields that can follow `r.`, under `OverloadedRecordDot`. `last` is where the token before ends.
    pub(super) fn complete_selection(&mut self, word: &Word<'_>, last: u32) -> Option<Completions> {
        let has_dots =
            self.inspection.as_ref()?.module.language.has(Extension::OverloadedRecordDot);
        let before = self.text()[..word.start as usize].strip_suffix('.')?;
        let chain = &before[before.trim_end_matches(|c| is_word(c) || c == '.').len()..];
        if !has_dots || chain.is_empty() {
            return None;
        }
        let fields = self.fields_along(&Vec::from_iter(chain.split('.')), word.start, last);
        let fields =
            fields.or_else(|| Some(self.inspection.as_ref()?.module.fields_in_scope.clone()))?;
        Some(self.offer_fields(word, fields))
    }

    /// The fields that a record's braces lack, where a label is due. `before` leads to the last token.
    pub(super) fn complete_label(
        &mut self,
        word: &Word<'_>,
        before: &[Node<'_>],
    ) -> Option<Completions> {
        let [.., record, opener] = *before else { return None };
        if record.kind() != Kind::Record || !matches!(opener.kind(), Kind::LBrace | Kind::Comma) {
            return None;
        }
        let head = record.first().name();
        let inspection = self.inspection.as_ref()?;
        let in_scope = inspection.module.fields_in_scope.clone();
        let mut fields = match head {
            Some(head) if head.is_constructor => {
                let is_it =
                    |namespace, name: &str| namespace == Namespace::Value && name == head.base;
                let &Visible { def, .. } =
                    scope::visible(inspection, head.qualifier, is_it).first()?;
                inspection.definitions.fields(def).to_vec()
            }
            Some(head) => {
                self.fields_along(&[head.base], word.start, opener.range().end).unwrap_or(in_scope)
            }
            None => in_scope,
        };
        let definitions = &self.inspection.as_ref()?.definitions;
        let others = || {
            record
                .parts()
                .skip(1)
                .map(Node::first)
                .filter(|label| label.range().start != word.start)
        };
        fields.retain(|&field| !others().any(|label| spells(label, &definitions[field].name)));
        Some(self.offer_fields(word, fields))
    }
}
