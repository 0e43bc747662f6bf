//! The export list.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use tyfam_library::Namespace;
use tyfam_syntax::{Extension, Kind, Node};

use super::{Lower, imports::item_namespace};
use crate::scope::Export;
use crate::{DefId, DefSort, Interface, Name, codes};

/// The entities in scope that come with each type or class.
type Children = FxHashMap<DefId, Vec<DefId>>;

impl<'a> Lower<'a, '_> {
    pub(super) fn exports(&mut self, list: Option<Node<'a>>) -> Interface {
        let exports = match list {
            Some(list) => self.listed_exports(list),
            None => self.own_exports(),
        };
        let is_vouched_for = self.has(Extension::Trustworthy) || self.has(Extension::Safe);
        let is_unsafe = self.has(Extension::Unsafe)
            || !is_vouched_for && self.top.imports.iter().any(|it| it.interface.is_unsafe());
        Interface::new(self.module.id, is_unsafe, exports, &self.run.definitions)
    }

    /// What the module declares, and the families that it gives constructors to.
    fn own_exports(&self) -> Vec<Export> {
        let definitions = &self.run.definitions;
        let mut exports = self.top.declared().to_vec();
        let mut families: Vec<DefId> = exports.iter().filter_map(|export| export.parent).collect();
        families.retain(|&def| definitions[def].module != self.module.id);
        families.sort_unstable();
        families.dedup();
        exports.extend(
            families.into_iter().map(|def| Export { def, parent: definitions[def].parent }),
        );
        exports
    }

    fn listed_exports(&mut self, list: Node<'a>) -> Vec<Export> {
        let (mut children, mut parents) = (Children::default(), FxHashMap::default());
        for Export { def, parent } in self.top.visible(None) {
            if let Some(parent) = parent
                && parents.insert(def, parent) != Some(parent)
            {
                children.entry(parent).or_default().push(def);
            }
        }
        let mut exports: Vec<Export> = Vec::new();
        let mut positions = FxHashMap::<DefId, usize>::default();
        let mut names = FxHashMap::default();
        for item in list.parts() {
            for mut export in self.export_item(item, &children) {
                export.parent = export.parent.or(parents.get(&export.def).copied());
                match positions.entry(export.def) {
                    Entry::Occupied(at) => {
                        let earlier = &mut exports[*at.get()];
                        earlier.parent = earlier.parent.or(export.parent);
                    }
                    Entry::Vacant(slot) => {
                        slot.insert(exports.len());
                        exports.push(export);
                        self.check_export_clash(item, export.def, &mut names);
                    }
                }
            }
        }
        exports
    }

    fn check_export_clash(
        &mut self,
        item: Node<'a>,
        def: DefId,
        names: &mut FxHashMap<(Namespace, Name), SmallVec<[DefId; 1]>>,
    ) {
        let definition = &self.run.definitions[def];
        let earlier =
            names.entry((definition.sort.namespace(), definition.name.clone())).or_default();
        let duplicate_fields = self.has(Extension::DuplicateRecordFields);
        let clashes = |&other: &DefId| {
            !definition.may_share_name(&self.run.definitions[other], duplicate_fields)
        };
        let is_clash = earlier.iter().any(clashes);
        earlier.push(def);
        if is_clash {
            let message = format!("two different things named `{}` are exported", definition.name);
            self.error(codes::INVALID_EXPORT, item, message);
        }
    }

    fn export_item(&mut self, item: Node<'a>, children: &Children) -> Vec<Export> {
        if item.has(Kind::ModuleKw) {
            return self.export_module(item.first());
        }
        let Some(def) = self.look_up(item_namespace(item), item.first()) else { return Vec::new() };
        let mut exports = vec![Export { def, parent: None }];
        let Some(members) = item.child(Kind::Items) else { return exports };
        if members.has(Kind::DotDot) && members.parts().next().is_some() {
            self.require(Extension::PatternSynonyms, members, "`..` among names");
        }
        let children = children.get(&def).map_or(&[][..], Vec::as_slice);
        let mut chosen = if members.has(Kind::DotDot) { children.to_vec() } else { Vec::new() };
        for member in members.parts() {
            chosen.extend(self.export_member(def, member, children));
        }
        exports.extend(chosen.into_iter().map(|child| Export { def: child, parent: Some(def) }));
        exports
    }

    fn export_member(
        &mut self,
        parent: DefId,
        member: Node<'a>,
        children: &[DefId],
    ) -> Option<DefId> {
        let name = member.first().name()?;
        let definitions = &self.run.definitions;
        if let Some(&child) = children.iter().find(|&&child| definitions[child].name == name.base) {
            return Some(child);
        }
        // A pattern synonym, or its field, can be bundled with any data type.
        let is_data = matches!(definitions[parent].sort, DefSort::Data | DefSort::DataFamily);
        let mut others = self.top.candidates(Namespace::Value, None, name.base).into_iter();
        let synonym = others.find(|&def| match definitions[def].sort {
            DefSort::PatternSynonym => is_data,
            DefSort::Field => is_data && definitions[def].parent.is_none(),
            _ => false,
        });
        if synonym.is_none() && !self.excused.contains(name.base) {
            let message =
                format!("`{}` has no `{}` in scope to export", definitions[parent].name, name.base);
            self.error(codes::INVALID_EXPORT, member, message);
        }
        synonym
    }

    /// `module M` exports what is in scope both as `x` and as `M.x`.
    fn export_module(&mut self, node: Node<'a>) -> Vec<Export> {
        let name = node.text();
        if name != self.top.module && self.top.imports.iter().all(|import| import.alias != name) {
            self.error(
                codes::INVALID_EXPORT,
                node,
                format!("`{name}` is exported but not imported"),
            );
        }
        let unqualified: FxHashSet<DefId> = self.top.visible(Some("")).map(|it| it.def).collect();
        self.top.visible(Some(name)).filter(|export| unqualified.contains(&export.def)).collect()
    }
}
