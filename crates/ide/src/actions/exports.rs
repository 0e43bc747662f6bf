//! Adding a name to the export list, and taking one from it.

use tyfam_diagnostics::Edit;
use tyfam_engine::Inspection;
use tyfam_hir::{DefId, DefSort, Referent, Usage};
use tyfam_syntax::Kind;

use super::action::{Action, ActionKind};
use crate::document::Document;
use crate::lists;
use crate::tree::path;
use crate::words::{is_operator, prefix_form};

/// How an export list names one of the module's entities, with all that belongs to it.
fn item(inspection: &Inspection, def: DefId) -> Option<String> {
    let definitions = &inspection.definitions;
    let definition = &definitions[def];
    let name = prefix_form(&definition.name);
    let has_children =
        inspection.module.defined.iter().any(|&other| definitions[other].parent == Some(def));
    Some(match definition.sort {
        DefSort::Value | DefSort::Field | DefSort::Method => name,
        DefSort::PatternSynonym => format!("pattern {name}"),
        DefSort::Constructor => {
            format!("{} ({name})", prefix_form(&definitions[definition.parent?].name))
        }
        _ => {
            let keyword = if is_operator(&definition.name) && !definition.name.starts_with(':') {
                "type "
            } else {
                ""
            };
            format!("{keyword}{name}{}", if has_children { " (..)" } else { "" })
        }
    })
}

impl Document<'_> {
    /// Exports the entity that is declared or exported at `offset`, or stops that.
    pub(super) fn change_export(&self, offset: u32) -> Option<Action> {
        let inspection = self.inspection.as_ref()?;
        let at = self
            .occurrence_at(offset)
            .filter(|at| !matches!(at.usage, Usage::Use | Usage::Import))?;
        let Referent::Def(def @ DefId(name)) = at.referent else { return None };
        let root = inspection.tree.written_root();
        let header = root.child(Kind::Header)?;
        let label = &inspection.definitions[def].name;
        let is_own = inspection.module.defined.contains(&def);
        let removal = format!("stop exporting `{label}`");
        let Some(list) = header.child(Kind::Items) else {
            let definitions = &inspection.definitions;
            let is_whole = |other: DefId| definitions[other].parent.is_none();
            let mut others = Vec::from_iter(
                inspection
                    .module
                    .defined
                    .iter()
                    .copied()
                    .filter(|&other| other != def && is_whole(other)),
            );
            others.sort_by_key(|&other| definitions[other].span);
            // A list that is made now would lack what a splice has yet to give.
            let can_list = is_own
                && is_whole(def)
                && self.snapshot.modules().text(self.id).runs_code().is_none();
            let items =
                Vec::from_iter(others.into_iter().filter_map(|other| item(inspection, other)));
            let list = if items.len() > 4 {
                format!("\n  ( {}\n  )", items.join("\n  , "))
            } else {
                format!(" ({})", items.join(", "))
            };
            let edit = Edit::after(self.span(header.before(Kind::WhereKw).last()?), list);
            return if can_list {
                self.action(ActionKind::Rewrite, removal, vec![edit])
            } else {
                None
            };
        };
        if is_own && inspection.module.exports.all().iter().all(|export| export.name != name) {
            let item = item(inspection, def)?;
            let edits = lists::append(self.text(), self.file, list, &item);
            return self.action(ActionKind::Rewrite, format!("export `{item}`"), edits);
        }
        let mut exports =
            inspection.index.occurrences.iter().filter(|found| found.usage == Usage::Export);
        let around = path(root, exports.find(|found| found.referent == at.referent)?.name.start);
        let position = around.iter().rposition(|node| node.kind() == Kind::Items)?;
        let edits =
            lists::take(self.text(), self.file, around[position], *around.get(position + 1)?);
        self.action(ActionKind::Rewrite, removal, edits)
    }
}
