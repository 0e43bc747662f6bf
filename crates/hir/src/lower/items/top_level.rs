//! The declarations of a module or of a quote.

use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node};

use crate::Foreign;
use crate::lower::terms::{Level, TermStage};
use crate::problem::Duplicate;

impl<'a> TermStage<'a> {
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
        self.terms.items.values = self.lower_bindings(values);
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
