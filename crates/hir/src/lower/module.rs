//! A module's top level, in the order that its parts depend on each other.

use rustc_hash::FxHashSet;
use tyfam_interface::ExportSort;
use tyfam_syntax::{Extension, Extensions, Kind, Mode, Node};

use super::Lower;
use super::bindings::Level;
use super::types::Wildcards;
use crate::requests::Locate;
use crate::{Completeness, DefId, Foreign, Language, Quoted, Source};

pub(super) fn language(extensions: Extensions) -> Language {
    let has = |extension| extensions.has(extension);
    Language {
        allow_ambiguous_types: has(Extension::AllowAmbiguousTypes),
        cusks: has(Extension::CUSKs),
        deep_subsumption: has(Extension::DeepSubsumption),
        derive_any_class: has(Extension::DeriveAnyClass),
        extended_default_rules: has(Extension::ExtendedDefaultRules),
        incoherent_instances: has(Extension::IncoherentInstances),
        liberal_type_synonyms: has(Extension::LiberalTypeSynonyms),
        mono_local_binds: has(Extension::MonoLocalBinds),
        monomorphism_restriction: has(Extension::MonomorphismRestriction),
        overlapping_instances: has(Extension::OverlappingInstances),
        overloaded_strings: has(Extension::OverloadedStrings),
        partial_type_signatures: has(Extension::PartialTypeSignatures),
        poly_kinds: has(Extension::PolyKinds),
        quantified_constraints: has(Extension::QuantifiedConstraints),
        undecidable_instances: has(Extension::UndecidableInstances),
        undecidable_super_classes: has(Extension::UndecidableSuperClasses),
        impredicative_types: has(Extension::ImpredicativeTypes),
        linear_types: has(Extension::LinearTypes),
        unlifted_datatypes: has(Extension::UnliftedDatatypes),
        unlifted_ffi_types: has(Extension::UnliftedFFITypes),
        unlifted_newtypes: has(Extension::UnliftedNewtypes),
        extensions,
    }
}

impl<'a> Lower<'a, '_> {
    pub(crate) fn module(&mut self, source: Source<'a>, locate: &Locate<'_>) {
        let nodes: Vec<Node<'a>> = source.parse.root().parts().collect();
        let mut is_scope_known = self.imports(&nodes, locate);
        for &node in nodes.iter().filter(|node| node.kind() == Kind::Error) {
            is_scope_known &= self.excuse(node);
        }
        if !is_scope_known {
            self.completeness = Completeness::Incomplete;
            return;
        }
        if self.module.is_boot {
            self.check_boot_file(&nodes);
        }
        self.declarations(&nodes);
        self.check_statics();
        self.goals(&nodes);
        let header = nodes.first().copied().filter(|node| node.kind() == Kind::Header);
        let exports = self.exports(header.and_then(|header| header.child(Kind::Items)));
        if source.parse.mode() == Mode::Module && source.query.is_none() {
            self.entry_point(source.parse.root(), header, &exports, source.main_is);
        }
        self.module.exports = exports.into();
        self.note_scope();
        if let Some((file, query)) = source.query {
            self.file = file;
            let ty = query.root().parts().next().filter(|node| node.kind() != Kind::Error);
            self.module.query = ty.map(|ty| self.signature(ty, ty, Wildcards::Refused));
        }
    }

    /// The declarations of a module or of a quote.
    pub(super) fn declarations(&mut self, nodes: &[Node<'a>]) {
        self.declare_top_level(nodes);
        let values =
            self.declare_bindings(if self.module.is_boot { &[] } else { nodes }, Level::Top);
        self.check_fixities_are_used();
        self.resolved.clear();

        self.type_groups(nodes);
        self.module.values = self.lower_bindings(values);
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
                Kind::Signature if self.module.is_boot => self.external(node, Foreign::Boot),
                Kind::SpliceDeclaration => self.splice(Quoted::Declarations, node.first()),
                _ => {}
            }
        }
    }

    /// Records the constructors and the fields in scope, which some of the solver's rules depend on.
    fn note_scope(&mut self) {
        let unqualified =
            self.top.imports.iter().filter(|it| !it.is_qualified).map(|it| crate::Unqualified {
                offered: it.offered.clone(),
                is_hiding: it.is_hiding,
                listed: it.listed.clone(),
            });
        self.module.unqualified = unqualified.collect();
        let mut fields = FxHashSet::default();
        for export in self.top.visible(None) {
            let def = DefId(export.name);
            match export.sort {
                ExportSort::Constructor => _ = self.module.constructors_in_scope.insert(def),
                ExportSort::Field | ExportSort::Label if fields.insert(def) => {
                    self.module.fields_in_scope.push(def)
                }
                _ => {}
            }
        }
    }

    /// Makes allowances for a declaration that did not parse. Returns whether the scope is still
    /// known, which it is not after a broken import or header.
    fn excuse(&mut self, node: Node<'a>) -> bool {
        self.excused.extend(node.tokens().filter_map(Node::name).map(|name| name.base));
        let first = node.tokens().next().map_or(Kind::Error, Node::kind);
        if !first.is_part() && !matches!(first, Kind::LParen | Kind::LBracket) {
            self.completeness = Completeness::Incomplete;
        }
        first != Kind::ImportKw && !node.has(Kind::ModuleKw)
    }

    fn default_declaration(&mut self, node: Node<'a>) {
        let types = node.parts().map(|ty| self.ty(ty)).collect();
        if let Some((_, first)) = self.module.default.replace((types, self.span(node))) {
            let message = "a module can have only one `default` declaration".to_owned();
            self.duplicate(self.span(node), Some(first), message);
        }
    }
}
