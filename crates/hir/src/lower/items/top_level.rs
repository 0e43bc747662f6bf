//! The declarations of a module or of a quote.

use std::mem::take;

use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node};

use crate::lower::append;
use crate::lower::terms::{Level, TermStage};
use crate::problem::Duplicate;
use crate::{DeclarationGroup, Foreign, SpliceSort};

impl<'a> TermStage<'a> {
    /// A module's declarations, in groups that each end at a splice. A group sees none that follow it.
    pub(crate) fn declaration_groups(&mut self, nodes: &[Node<'a>]) {
        let mut rest = nodes;
        loop {
            let end = rest.iter().position(|node| node.kind() == Kind::SpliceDeclaration);
            let (group, after) = rest.split_at(end.unwrap_or(rest.len()));
            self.globals.resolved.clear();
            self.declarations(group);
            if self.has_splices {
                self.remaining_splices(group);
            }
            let Some((&splice, after)) = after.split_first() else { return };
            self.end_group();
            self.top_level_splice(splice, SpliceSort::Declarations);
            rest = after;
        }
    }

    fn end_group(&mut self) {
        let items = &mut self.terms.items;
        let last = items.groups.last().cloned().unwrap_or_default();
        items.groups.push(DeclarationGroup {
            type_groups: last.type_groups.end..items.type_groups.len(),
            signatures: last.signatures.end..items.values.signatures.len(),
            bindings: last.bindings.end..items.values.groups.len(),
            specialisations: last.specialisations.end..items.values.specialisations.len(),
            externals: last.externals.end..items.externals.len(),
        });
    }

    pub(crate) fn declarations(&mut self, nodes: &[Node<'a>]) {
        self.declare_top_level(nodes);
        let values =
            self.declare_bindings(if self.globals.is_boot { &[] } else { nodes }, Level::Top);
        self.check_fixities_are_used();
        self.globals.resolved.clear();
        if self.globals.top.is_in_quote() {
            for name in self.globals.top.own_names(Namespace::Value) {
                self.terms.scope.hide(name);
            }
        }

        self.type_groups(nodes);
        let mut values = self.lower_bindings(values);
        append(&mut self.terms.items.values.signatures, take(&mut values.signatures));
        append(&mut self.terms.items.values.groups, take(&mut values.groups));
        append(&mut self.terms.items.values.specialisations, take(&mut values.specialisations));
        let mut warned = Default::default();
        for &node in nodes {
            match node.kind() {
                Kind::Rules => node.parts().for_each(|rule| self.rule(rule)),
                Kind::Warning => self.check_warning(node, &mut warned),
                Kind::Ann => self.annotation(node),
                Kind::Complete => self.check_complete(node),
                Kind::Defaults => self.default_declaration(node),
                Kind::Foreign if node.has(Kind::ImportKw) => self.foreign_import(node),
                Kind::Foreign => self.foreign_export(node),
                Kind::Signature if self.globals.is_boot => self.external(node, Foreign::Boot),
                _ => {}
            }
        }
    }

    fn default_declaration(&mut self, node: Node<'a>) {
        let types = node.parts().map(|ty| self.ty(ty)).collect();
        if let Some((_, first)) = self.terms.items.default.replace((types, self.span(node))) {
            self.duplicate(self.span(node), Some(first), Duplicate::DefaultDeclaration);
        }
    }
}
