//! The edits of a rename in one module.
//!
//! A pun or a wildcard is a field and a variable in one, so it is spelt out: with `x` the field, `C {x}`
//! becomes `C {y = x}`, and `C {..}` becomes `C {y = x, ..}`.

use tyfam_diagnostics::{Edit, Span};
use tyfam_engine::{Inspection, NodeId};
use tyfam_hir::{DefId, DefSort, Occurrence, Referent, Usage};
use tyfam_import::shapes;
use tyfam_source::Source;
use tyfam_syntax::{Kind, Node};

use super::refusal::Refusal;
use crate::document::{Meaning, fit};
use crate::layout::realignment;
use crate::tree::{descendants, path};
use crate::types;
use crate::words::{is_operator, mentions, prefix_form};

/// What is renamed, and to what.
pub(super) struct Renaming<'a> {
    /// More than one if several components read its file.
    pub(super) meanings: Vec<Meaning>,
    pub(super) old: &'a str,
    pub(super) new: &'a str,
    pub(super) is_field: bool,
}

/// One module's share of a rename.
pub(super) struct Renamed {
    pub(super) id: NodeId,
    /// In order.
    pub(super) edits: Vec<Edit>,
    /// For each edit that writes the new name, where it starts, and where that name is in its text.
    pub(super) names: Vec<(u32, usize)>,
}

impl Renamed {
    pub(super) fn unchanged(id: NodeId) -> Renamed {
        Renamed { id, edits: Vec::new(), names: Vec::new() }
    }

    /// Puts `before`, the new name and `after` in place of `span`.
    fn write(&mut self, span: Span, before: &str, new: &str, after: &str) {
        if self.names.iter().all(|&(start, _)| start != span.start) {
            self.names.push((span.start, before.len()));
            self.edits.push(Edit::replace(span, format!("{before}{new}{after}")));
        }
    }
}

pub(super) fn is_wildcard(text: &str, found: &Occurrence) -> bool {
    found.usage != Usage::Export
        && found.usage != Usage::Import
        && text.get(found.span.start as usize..found.span.end as usize) == Some("..")
}

/// The label of the pun that has the name at `name`, if one does.
fn pun(root: Node<'_>, name: Span) -> Option<Node<'_>> {
    let field =
        path(root, name.start).into_iter().rev().take(3).find(|node| node.kind() == Kind::Field)?;
    (field.parts().count() == 1).then(|| field.first())
}

impl Renaming<'_> {
    pub(super) fn defs(&self) -> impl Iterator<Item = DefId> {
        self.meanings.iter().filter_map(|meaning| match *meaning {
            Meaning::Def(def) => Some(def),
            Meaning::Local(..) | Meaning::TypeVar(..) => None,
        })
    }

    /// The meanings in one module. A field of a pattern synonym is a variable of its pattern too.
    fn meanings_in(&self, inspection: &Inspection) -> Vec<Meaning> {
        let meaning = |found: &Occurrence| Meaning::of(&inspection.module, found.referent);
        let mut all = self.meanings.clone();
        for together in inspection
            .index
            .occurrences
            .chunk_by(|a, b| a.name == b.name)
            .filter(|all| all.len() > 1)
        {
            let around = path(inspection.tree.written_root(), together[0].name.start);
            let is_in_head = around.get(1).is_some_and(|it| {
                it.kind() == Kind::PatternSynonym
                    && it.first().range().contains(&together[0].name.start)
            });
            if is_in_head && together.iter().any(|found| all.contains(&meaning(found))) {
                all.extend(together.iter().map(meaning));
            }
        }
        all
    }

    /// Spells out the field that the `..` of `found` stands for, unless nothing depends on its name.
    fn spell_out(&self, inspection: &Inspection, found: &Occurrence, renamed: &mut Renamed) {
        let (open, close) = if is_operator(self.old) { ("(", ")") } else { ("", "") };
        let old = prefix_form(self.old);
        let nowhere = Span { end: found.span.start, ..found.span };
        if !self.is_field {
            return renamed.write(
                nowhere,
                &format!("{old} = {open}"),
                self.new,
                &format!("{close}, "),
            );
        }
        let index = &inspection.index;
        let variable = Meaning::Local(found.span, self.old.into());
        let is_variable =
            |other: &&Occurrence| Meaning::of(&inspection.module, other.referent) == variable;
        let mut places =
            index.occurrences.iter().chain(&index.implied).filter(is_variable).peekable();
        let is_pattern = places.peek().is_some();
        let value = match is_pattern && places.all(|place| place.usage == Usage::Binder) {
            // Left to the `..`, the new name could hide another.
            true if mentions(inspection.tree.written_root().text(), self.new) => "_",
            true => return,
            false => &old,
        };
        renamed.write(nowhere, open, self.new, &format!("{close} = {value}, "));
    }

    /// Renames the field in each `r.f` and `(.f)` whose record has it. Only types can tell which those are.
    fn rename_selections(
        &self,
        inspection: &mut Inspection,
        renamed: &mut Renamed,
    ) -> Result<(), Refusal> {
        let tree = inspection.tree.clone();
        let file = inspection.module.file;
        let span = |node: Node<'_>| Span::new(file, node.range().start, node.range().end);
        for (_, node) in descendants(tree.written_root()) {
            let skipped = match node.kind() {
                Kind::Selection => 1,
                Kind::Projection => 0,
                _ => continue,
            };
            for (step, label) in
                node.parts().skip(skipped).enumerate().filter(|(_, label)| label.text() == self.old)
            {
                let fields = inspection.with_types(|cx, recorded| {
                    let ty = if node.kind() == Kind::Selection {
                        types::term_at(recorded, span(node.first().without_parens()))?.ty
                    } else {
                        let function = cx.store.zonk(types::term_at(recorded, span(node))?.ty);
                        let (arguments, _) = shapes::split_parameters(cx.store, function, 1);
                        *arguments.first()?
                    };
                    let record = if step == 0 { types::head(cx, ty)? } else { return None };
                    Some(types::fields(cx, record))
                });
                let fields = fields.ok_or(Refusal::Hidden(
                    span(label),
                    "a selection from a record of unknown type",
                ))?;
                if self.defs().any(|def| fields.contains(&def)) {
                    renamed.write(span(label), "", self.new, "");
                }
            }
        }
        Ok(())
    }

    /// Fails if the module may use the name where no index looks.
    fn refuse_hidden_uses(&self, inspection: &Inspection) -> Result<(), Refusal> {
        let module = &inspection.module;
        let span = |node: Node<'_>| Span::new(module.file, node.range().start, node.range().end);
        let is_local_to = |node: Node<'_>| match &self.meanings[0] {
            Meaning::Def(_) => true,
            Meaning::Local(own, _) | Meaning::TypeVar(own, _) => node.range().contains(&own.start),
        };
        for declaration in inspection.tree.written_root().parts().filter(|&part| is_local_to(part))
        {
            for (_, node) in descendants(declaration) {
                let quoted = || node.first().text().trim_matches('"');
                match node.kind() {
                    Kind::Error
                        if node.tokens().any(|token| crate::tree::spells(token, self.old)) =>
                    {
                        return Err(Refusal::Unreadable(span(node)));
                    }
                    Kind::QuasiQuote
                        if node
                            .text()
                            .split_once('|')
                            .is_some_and(|(_, body)| mentions(body, self.old)) =>
                    {
                        return Err(Refusal::Hidden(span(node), "the quasi-quote"));
                    }
                    Kind::Label if self.is_field && &node.text()[1..] == self.old => {
                        return Err(Refusal::Hidden(span(node), "the label"));
                    }
                    Kind::TypeArg
                        if self.is_field
                            && node.first().kind() == Kind::String
                            && quoted() == self.old =>
                    {
                        return Err(Refusal::Hidden(span(node), "the type argument"));
                    }
                    _ => {}
                }
            }
        }
        self.refuse_derived_names(inspection)
    }

    /// Fails if a splice that is given the entity or its type makes a name from it, as `makeLenses` does.
    fn refuse_derived_names(&self, inspection: &Inspection) -> Result<(), Refusal> {
        let Inspection { module, definitions, .. } = inspection;
        let Some(def) = self.defs().next() else { return Ok(()) };
        let is_given = |splice: &&tyfam_hir::Splice| {
            splice.uses.iter().any(|used| {
                used.is_quoted && (used.def == def || Some(used.def) == definitions[def].parent)
            })
        };
        let stem = self.old.trim_start_matches('_').to_lowercase();
        for splice in module.splices.iter().filter(is_given) {
            let made = module.defined.iter().map(|&other| &definitions[other]);
            let mut made = made.filter(|other| {
                other
                    .span
                    .is_some_and(|own| module.written(own) == splice.span && own != splice.span)
            });
            let is_alike = |name: &str| {
                let name = name.trim_start_matches('_').to_lowercase();
                name.contains(&stem)
                    || definitions[def].sort == DefSort::Field && stem.ends_with(&name)
            };
            if let Some(other) = made.find(|other| is_alike(&other.name)) {
                return Err(Refusal::Derived(splice.span, other.name.to_string()));
            }
            let is_expanded =
                module.generated.iter().any(|generated| generated.splice == splice.span);
            if !is_expanded && splice.sort == tyfam_hir::SpliceSort::Declarations && self.is_field {
                return Err(Refusal::Hidden(splice.span, "a splice that has not been expanded"));
            }
        }
        Ok(())
    }

    pub(super) fn in_module(
        &self,
        id: NodeId,
        inspection: &mut Inspection,
        source: &Source,
    ) -> Result<Renamed, Refusal> {
        let mut renamed = Renamed::unchanged(id);
        if self.is_field {
            self.rename_selections(inspection, &mut renamed)?;
            // No index has them, so lowering cannot confirm them.
            renamed.names.clear();
        }
        self.refuse_hidden_uses(inspection)?;
        let root = inspection.tree.written_root();
        let meanings = self.meanings_in(inspection);
        let is_meant = |found: &&Occurrence| {
            meanings.contains(&Meaning::of(&inspection.module, found.referent))
        };
        let occurrences = &inspection.index.occurrences;
        for found in occurrences.iter().filter(is_meant) {
            let has_other =
                || occurrences.iter().any(|other| other.name == found.name && !is_meant(&other));
            let is_label = self.is_field && matches!(found.referent, Referent::Def(_));
            match pun(root, found.name).filter(|_| has_other()) {
                Some(_) if is_operator(self.old) => {
                    return Err(Refusal::Hidden(found.span, "the pun"));
                }
                Some(_) if is_label => {
                    renamed.write(found.name, "", self.new, &format!(" = {}", self.old))
                }
                Some(_) => renamed.write(found.name, &format!("{} = ", self.old), self.new, ""),
                None => renamed.write(found.name, "", self.new, ""),
            }
        }
        for found in inspection.index.implied.iter().filter(is_meant) {
            if is_wildcard(&source.text, found) {
                self.spell_out(inspection, found, &mut renamed);
            } else if found.usage == Usage::Use
                && matches!(found.referent, Referent::Def(_))
                && !self.is_field
            {
                return Err(Refusal::Hidden(found.span, "the syntax"));
            }
        }
        let more = realignment(root, &source.text, &renamed.edits);
        renamed.edits.extend(more);
        renamed.edits.sort_by_key(|edit| edit.span);
        match renamed.edits.iter_mut().find_map(|edit| (!fit(source, edit)).then_some(edit.span)) {
            Some(span) => Err(Refusal::Preprocessed(span)),
            None => Ok(renamed),
        }
    }
}
