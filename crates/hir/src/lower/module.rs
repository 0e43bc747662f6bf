//! A module's top level, in the order that its parts depend on each other.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Diagnostic;
use tyfam_interface::{ExportSort, ModuleName};
use tyfam_syntax::{Extension, Extensions, Kind, Mode, Node};
use typed_arena::Arena;

use super::index::Indexer;
use super::names::Globals;
use super::state::Lower;
use super::terms::{TermStage, Terms};
use super::types::{Types, Wildcards};
use super::views::members;
use crate::requests::Locate;
use crate::scope::TopLevel;
use crate::{
    Completeness, DefId, Definitions, Index, Language, Losses, Module, ModuleId, Source, Unresolved,
};

/// All that lowering makes of a file.
pub(crate) struct Outcome {
    pub(crate) module: Module,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) completeness: Completeness,
    pub(crate) unresolved: Vec<Unresolved>,
    pub(crate) losses: Losses,
    pub(crate) index: Option<Index>,
}

/// Lowers a file. If it is not `is_readable`, its tree cannot be trusted and the module is empty.
pub(crate) fn lower(
    definitions: &mut Definitions,
    source: Source<'_>,
    (id, identity): (ModuleId, ModuleName),
    locate: &Locate<'_>,
    is_readable: bool,
) -> Outcome {
    let name = crate::module_name(source.parse);
    let spellings = Arena::with_capacity(0);
    let is_boot = source.parse.mode() == Mode::Boot;
    let mut module = Module {
        id,
        name: name.into(),
        identity: Some(identity),
        file: source.file,
        language: language(source.parse.extensions()),
        is_boot,
        generated: source.generated.to_vec(),
        ..Module::default()
    };
    let globals = Globals::new(definitions, &spellings, &module, (name, identity));
    let mut types = Types::default();
    let mut terms = Terms::default();
    // Room that stays untouched costs less than growing does.
    let room = source.parse.size() / 3;
    types.nodes = la_arena::Arena::with_capacity(room);
    terms.exprs = la_arena::Arena::with_capacity(room);
    terms.patterns = la_arena::Arena::with_capacity(room / 3);
    let mut stage = Lower::new(source, globals, types, terms);
    let mut losses = Losses::default();
    if is_readable && stage.allow_for_broken(&mut losses) {
        stage.module(source, locate, &mut module);
    }
    let Lower { diagnostics, completeness, notes, globals, types, terms, .. } = stage;
    module.imported = globals.imported;
    module.defined = globals.defined;
    module.mentioned = globals.mentioned;
    module.safely_imported = globals.safely_imported;
    module.bundled = globals.bundled;
    module.repeated_exports = globals.repeated_exports;
    module.locals_in_types = terms.locals_in_types;
    module.holes = terms.holes;
    module.types_in_terms = terms.types_in_terms;
    module.types = types.nodes;
    module.type_vars = types.vars;
    module.exprs = terms.exprs;
    module.patterns = terms.patterns;
    module.locals = terms.locals;
    module.splices = terms.splices;
    // `f, g :: $(t)` is lowered once for each name.
    module.splices.sort_by_key(|splice| splice.span);
    module.splices.dedup_by_key(|splice| splice.span);
    let items = terms.items;
    module.closed_groups = items.groups;
    module.type_groups = items.type_groups;
    module.values = items.values;
    module.default = items.default;
    module.externals = items.externals;
    module.foreign_exports = items.foreign_exports;
    module.rules = items.rules;
    module.complete = items.complete;
    module.annotations = items.annotations;
    let indexer = Indexer {
        parse: source.parse,
        module: &module,
        definitions: globals.definitions,
        top: &globals.top,
    };
    let index = notes.map(|notes| indexer.index(notes));
    Outcome { module, diagnostics, completeness, unresolved: globals.unresolved, losses, index }
}

fn language(extensions: Extensions) -> Language {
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

/// Records what is in scope, which some of the solver's rules and some hints depend on.
fn note_scope(top: &TopLevel<'_>, module: &mut Module) {
    let scopes = top.imports.iter().map(|it| crate::ImportScope {
        qualifier: it.alias.into(),
        is_qualified: it.is_qualified,
        offered: it.offered.clone(),
        is_hiding: it.is_hiding,
        listed: it.listed.clone(),
    });
    module.import_scopes = scopes.collect();
    let mut fields = FxHashSet::default();
    for export in top.visible(None) {
        let def = DefId(export.name);
        match export.sort {
            ExportSort::Constructor => _ = module.constructors_in_scope.insert(def),
            ExportSort::Field | ExportSort::Label if fields.insert(def) => {
                module.fields_in_scope.push(def)
            }
            _ => {}
        }
    }
}

impl<'a> TermStage<'a> {
    fn module(&mut self, source: Source<'a>, locate: &Locate<'_>, module: &mut Module) {
        let nodes: Vec<Node<'a>> = source.parse.root().parts().collect();
        if !self.imports(&nodes, locate) {
            self.completeness = Completeness::Incomplete;
            return;
        }
        if module.is_boot {
            self.check_boot_file(&nodes);
        }
        self.declaration_groups(&nodes);
        self.check_statics();
        module.deprecation = self.deprecations(&nodes);
        module.goals = self.goals(&nodes);
        let header = nodes.first().copied().filter(|node| node.kind() == Kind::Header);
        module.exports = Arc::new(self.exports(header.and_then(|it| it.child(Kind::Items))));
        if source.parse.mode() == Mode::Module && !module.is_boot && source.query.is_none() {
            module.main = self.entry_point(header, &module.exports, source.main_is);
        }
        note_scope(&self.globals.top, module);
        if let Some((file, query)) = source.query {
            self.file = file;
            self.root = query.root();
            let ty = query.root().parts().next().filter(|node| node.kind() != Kind::Error);
            module.query = ty.map(|ty| self.signature(ty, ty, Wildcards::Refused));
        }
    }

    /// Makes allowances for the declarations that did not parse. Returns whether the scope is still
    /// known, which it is not after a broken import or header.
    fn allow_for_broken(&mut self, losses: &mut Losses) -> bool {
        let mut is_scope_known = true;
        for node in self.root.parts() {
            if matches!(node.kind(), Kind::Class | Kind::Instance) {
                for member in members(node).filter(|it| it.kind() == Kind::Error) {
                    losses.note(member, node.kind() == Kind::Instance);
                    losses.spoils_interface |= node.kind() == Kind::Class;
                    self.explain_binders(member);
                }
            } else if node.kind() == Kind::Error {
                losses.note(node, false);
                self.explain_binders(node);
                let first = node.tokens().next().map_or(Kind::Error, Node::kind);
                is_scope_known &= first != Kind::ImportKw && !node.has(Kind::ModuleKw);
                // Without its fixity, an operator would be grouped wrongly.
                let is_fixity = matches!(first, Kind::InfixKw | Kind::InfixlKw | Kind::InfixrKw);
                if is_fixity || !is_scope_known {
                    self.completeness = Completeness::Incomplete;
                }
            }
        }
        is_scope_known
    }

    /// Notes the names that a broken declaration may define. A binding defines none after `=`, until
    /// another line starts.
    fn explain_binders(&mut self, declaration: Node<'a>) {
        let is_binding = declaration.tokens().next().is_some_and(|it| it.kind().is_part());
        let text = self.root.text();
        let mut line_end = 0;
        for token in declaration.tokens() {
            let at = token.range().start as usize;
            if at < line_end && token.kind() != Kind::Semicolon {
                continue;
            }
            line_end = match is_binding && token.kind() == Kind::Equals {
                true => text[at..].find('\n').map_or(text.len(), |it| at + it),
                false => 0,
            };
            self.explained.extend(token.name().map(|it| it.base));
        }
    }
}
