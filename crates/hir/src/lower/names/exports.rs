//! The export list.

use std::collections::hash_map::Entry;
use tyfam_interface::{Export, ExportSort, Exports};

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_interface::Namespace;
use tyfam_release::Known;
use tyfam_syntax::{Extension, Kind, Node, literal};

use super::NameStage;
use super::imports::item_namespace;
use crate::lower::views::pragma_keyword;
use crate::problem::Naming;
use crate::{DefId, DefSort, Name, Referent, Usage};

/// The entities in scope that come with each type or class.
type Children = FxHashMap<DefId, Vec<Export>>;

/// The names exported so far, which no other entity may be exported under.
#[derive(Default)]
struct Clashes<'a> {
    spellings: FxHashSet<(Namespace, Name)>,
    /// The item that exports each field, where fields have namespaces of their own.
    labels: FxHashMap<Name, Node<'a>>,
}

impl<'a, T, E> NameStage<'a, T, E> {
    pub(crate) fn exports(&mut self, list: Option<Node<'a>>) -> Exports {
        let exports = match list {
            Some(list) => self.listed_exports(list),
            None => self.own_exports(),
        };
        let is_vouched_for = self.has(Extension::Trustworthy) || self.has(Extension::Safe);
        let has_unsafe_feature = self.extensions.is_strict()
            && (Extension::UNSAFE.iter().any(|&it| self.has(it)) || self.root.has(Kind::Rules));
        // What only types can tell, such as whether an import is safe, is added to the interface.
        let is_unsafe = self.has(Extension::Unsafe) || !is_vouched_for && has_unsafe_feature;
        Exports::new(exports, is_unsafe)
    }

    /// What the module declares, and the families that it gives constructors to.
    fn own_exports(&self) -> Vec<Export> {
        let mut exports = self.globals.top.declared().to_vec();
        let mut seen = FxHashSet::default();
        let parents =
            self.globals.top.declared().iter().filter_map(|export| export.parent.map(DefId));
        let families = parents.filter(|&def| !self.is_own(def) && seen.insert(def));
        // An associated family that heads its own constructors is no member of its class.
        exports.extend(families.map(|def| Export { parent: None, ..self.export(def) }));
        exports
    }

    fn listed_exports(&mut self, list: Node<'a>) -> Vec<Export> {
        let children = self.children_of_listed(list);
        let mut exports: Vec<Export> = Vec::new();
        let mut positions = FxHashMap::<_, (usize, Node<'a>)>::default();
        let mut clashes = Clashes::default();
        let mut warnings = FxHashMap::default();
        let mut unqualified = FxHashSet::default();
        if list.parts().any(|item| item.has(Kind::ModuleKw)) {
            unqualified.extend(self.globals.top.visible(Some("")).map(|it| DefId(it.name)));
        }
        for item in list.parts() {
            let found = match item.has(Kind::ModuleKw) {
                true => self.export_module(item.first(), &unqualified),
                false => self.export_item(item, &children),
            };
            if item.has(Kind::PragmaOpen) {
                self.check_export_warning(item, &found, &mut warnings);
            }
            for export in found {
                match positions.entry(export.name) {
                    Entry::Occupied(at) => {
                        let (position, first) = *at.get();
                        let repeated = (DefId(export.name), self.span(first), self.span(item));
                        self.globals.repeated_exports.push(repeated);
                        let earlier = &mut exports[position];
                        earlier.parent = earlier.parent.or(export.parent);
                    }
                    Entry::Vacant(slot) => {
                        slot.insert((exports.len(), item));
                        self.check_export_clash(item, &export, &mut clashes);
                        exports.push(export);
                    }
                }
            }
        }
        exports
    }

    /// The children in scope of each type or class that the list gives members.
    fn children_of_listed(&mut self, list: Node<'a>) -> Children {
        let mut children = Children::default();
        for name in
            list.parts().filter(|item| item.has(Kind::Items)).filter_map(|item| item.first().name())
        {
            children.extend(
                self.candidates(Namespace::Type, name).into_iter().map(|def| (def, Vec::new())),
            );
        }
        if children.is_empty() {
            return children;
        }
        let mut seen = FxHashSet::default();
        for export in self.globals.top.visible(None) {
            if let Some(siblings) =
                export.parent.and_then(|parent| children.get_mut(&DefId(parent)))
                && seen.insert((export.name, export.parent))
            {
                siblings.push(export.clone());
            }
        }
        children
    }

    /// An entity as it is in scope, with the parent that an import gives it.
    fn in_scope(&self, def: DefId, namespace: Namespace, label: &str) -> Export {
        if self.is_own(def) {
            return self.export(def);
        }
        let offers =
            self.globals.top.imports.iter().flat_map(|it| it.offered.named(namespace, label));
        let best = offers.filter(|it| it.name == def.0).min_by_key(|it| it.parent.is_none());
        best.cloned().unwrap_or_else(|| self.export(def))
    }

    fn check_export_clash(&mut self, item: Node<'a>, export: &Export, clashes: &mut Clashes<'a>) {
        // Fields that may share a label are spelt with their constructors.
        let spelling = self.globals.definitions.names().spelling(export.name).clone();
        let is_field = matches!(export.sort, ExportSort::Field | ExportSort::Label);
        let is_clash = if is_field && self.rules().fields_have_namespaces {
            let has_same_constructor =
                spelling != export.label && !clashes.spellings.insert((Namespace::Value, spelling));
            let earlier = clashes.labels.insert(export.label.clone(), item);
            let is_same_module =
                |other: Node<'_>| item.has(Kind::ModuleKw) && other.range() == item.range();
            has_same_constructor
                || !self.has(Extension::DuplicateRecordFields)
                    && earlier.is_some_and(|it| !is_same_module(it))
        } else {
            !clashes.spellings.insert((export.sort.namespace(), spelling))
        };
        if is_clash {
            let problem = Naming::ExportClash(export.label.to_string());
            self.report(item, problem);
        }
    }

    /// All the exports of one entity that have a warning must have the same one.
    fn check_export_warning(
        &mut self,
        item: Node<'a>,
        exports: &[Export],
        warnings: &mut FxHashMap<DefId, (String, Vec<String>)>,
    ) {
        let texts = item.children().filter(|it| it.kind() == Kind::PragmaWord);
        let warning =
            (pragma_keyword(item), texts.map(|it| literal::text(it.text())).collect::<Vec<_>>());
        let mut differing = None;
        for export in exports {
            if *warnings.entry(DefId(export.name)).or_insert_with(|| warning.clone()) != warning {
                differing = Some(&export.label);
            }
        }
        if let Some(label) = differing {
            self.report(item, Naming::ExportWarningsDiffer(label.to_string()));
        }
    }

    fn export_item(&mut self, item: Node<'a>, children: &Children) -> Vec<Export> {
        let Some(def) = self.exported(item) else { return Vec::new() };
        let label = item.first().name().map_or("", |name| name.base);
        let mut exports = vec![self.in_scope(def, item_namespace(item), label)];
        let Some(members) = item.child(Kind::Items) else { return exports };
        if members.has(Kind::DotDot) && members.has(Kind::Comma) {
            self.require(Extension::PatternSynonyms, members, "`..` among names");
        }
        // An associated family that heads its own constructors is no member of its class.
        exports[0].parent = None;
        let children = children.get(&def).map_or(&[][..], Vec::as_slice);
        let mut chosen = Vec::new();
        if let Some(dots) = members.child(Kind::DotDot) {
            chosen.extend_from_slice(children);
            let qualifier = item.first().name().map_or("", |name| name.qualifier);
            self.note_exports(dots, qualifier, children);
        }
        for member in members.parts() {
            if let Some(export) = self.export_member(def, member, children) {
                self.note_name(self.span(member), Referent::Def(DefId(export.name)), Usage::Export);
                chosen.push(export);
            }
        }
        exports.extend(chosen.into_iter().map(|child| Export { parent: Some(def.0), ..child }));
        exports
    }

    /// A label that is no variable can be exported only with its type.
    fn exported(&mut self, item: Node<'a>) -> Option<DefId> {
        let namespace = item_namespace(item);
        let name = item.first().name()?;
        let mut found = self.candidates(namespace, name);
        let span = self.span(item.first());
        found.retain(|it| !self.globals.definitions[*it].is_only_label);
        let def = self.only(namespace, name, span, &found)?;
        self.note_name(span, Referent::Def(def), Usage::Export);
        Some(def)
    }

    /// Notes for the index the exports that `node` stands for.
    fn note_exports(&mut self, node: Node<'a>, qualifier: &'a str, exports: &[Export]) {
        for export in exports {
            self.note_implied(
                self.span(node),
                qualifier,
                Referent::Def(DefId(export.name)),
                Usage::Export,
            );
        }
    }

    fn export_member(
        &mut self,
        parent: DefId,
        member: Node<'a>,
        children: &[Export],
    ) -> Option<Export> {
        let name = member.first().name()?;
        let definitions = &self.globals.definitions;
        let qualifier = if name.qualifier.is_empty() { None } else { Some(name.qualifier) };
        let is_named = |child: &&Export| {
            let in_scope =
                || self.globals.top.candidates(child.sort.namespace(), qualifier, name.base);
            child.label == name.base
                && (qualifier.is_none() || in_scope().contains(&DefId(child.name)))
        };
        if let Some(child) = children.iter().find(is_named) {
            return Some(child.clone());
        }
        // A pattern synonym, or its field, can be bundled with any data type.
        let is_data = matches!(definitions[parent].sort, DefSort::Data | DefSort::DataFamily);
        let mut others =
            self.globals.top.candidates(Namespace::Value, qualifier, name.base).into_iter();
        let synonym = others.find(|&def| match definitions[def].sort {
            DefSort::PatternSynonym => is_data,
            DefSort::Field => is_data && definitions[def].parent.is_none(),
            _ => false,
        });
        if synonym.is_none() && !self.explained.contains(name.base) {
            let problem = Naming::NoMemberToExport {
                parent: definitions[parent].name.to_string(),
                name: name.base.to_string(),
            };
            self.report_at(self.span(member), problem);
        }
        let synonym = synonym?;
        self.note_use(synonym);
        self.note_use(parent);
        self.globals.bundled.push((parent, synonym, self.span(member)));
        Some(self.export(synonym))
    }

    /// `module M` exports what is in scope both as `x` and as `M.x`.
    fn export_module(&mut self, node: Node<'a>, unqualified: &FxHashSet<DefId>) -> Vec<Export> {
        let name = node.text();
        if name != self.globals.top.module
            && self.globals.top.imports.iter().all(|import| import.alias != name)
        {
            self.report(node, Naming::ModuleNotImported(name.to_string()));
        }
        // This form leaves out what is syntax.
        let names = self.globals.definitions.names();
        let is_syntax = |it: &Export| {
            matches!(names.as_known(it.name), Some(Known::Solo | Known::MkSolo))
                && names.release().solo_is_syntax()
        };
        let is_exported =
            |export: &&Export| unqualified.contains(&DefId(export.name)) && !is_syntax(export);
        let exports: Vec<Export> =
            self.globals.top.visible(Some(name)).filter(is_exported).cloned().collect();
        self.note_exports(node, name, &exports);
        self.note_exports(node, "", &exports);
        exports
    }
}
