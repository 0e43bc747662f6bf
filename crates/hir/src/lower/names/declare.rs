//! The first pass: gives each top-level name its [`DefId`] and its fixity.

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_interface::{Export, ExportSort};
use tyfam_syntax::hygiene::{self, Origin};
use tyfam_syntax::{Extension, Kind, Node, ast};

use super::NameStage;
use super::fixities::Fixities;
use crate::lower::views::{Shape, head_of, members, synonym_head};
use crate::problem::{Duplicate, Malformed};
use crate::{DefId, DefSort, Definition, Referent, Usage};

#[derive(Default)]
pub(crate) struct Declared<'a> {
    /// What each binder defines, by its position. A second definition of a name has an id of its
    /// own, which no use refers to.
    binders: FxHashMap<u32, DefId>,
    fixities: Fixities<'a>,
}

impl<'a, T, E> NameStage<'a, T, E> {
    /// Declares everything but the variables of bindings.
    pub(crate) fn declare_top_level(&mut self, nodes: &[Node<'a>]) {
        let classes = nodes.iter().filter(|node| node.kind() == Kind::Class);
        let all = nodes.iter().copied().chain(classes.flat_map(|&class| members(class)));
        self.globals.declared.fixities = self.fixities(all);
        for &node in nodes {
            self.declare_type(node, None);
        }
        // The constructors of a data instance belong to its family, which has to be looked up.
        for &node in nodes {
            match node.kind() {
                Kind::Data | Kind::TypeData => {
                    let parent = self.binder(head_of(node).head);
                    self.declare_constructors(node, parent);
                }
                Kind::DataInstance => {
                    let family = self.look_up(Namespace::Type, head_of(node).head);
                    self.declare_constructors(node, family);
                }
                Kind::Instance => self.declare_instance_constructors(node),
                Kind::PatternSynonym => self.declare_pattern_synonym(node),
                Kind::Foreign if node.has(Kind::ImportKw) => {
                    self.define(node.first(), DefSort::Value, None);
                }
                Kind::Signature if self.globals.is_boot => {
                    for name in node.before(Kind::DoubleColon) {
                        self.define(name, DefSort::Value, None);
                    }
                }
                _ => {}
            }
        }
    }

    fn declare_type(&mut self, node: Node<'a>, class: Option<DefId>) {
        let sort = match node.kind() {
            Kind::Data | Kind::TypeData => DefSort::Data,
            Kind::Synonym => DefSort::Synonym,
            Kind::Family if node.has(Kind::DataKw) => DefSort::DataFamily,
            Kind::Family => DefSort::TypeFamily,
            Kind::Class => DefSort::Class,
            _ => return,
        };
        let def = self.define(head_of(node).head, sort, class);
        for member in members(node) {
            match member.kind() {
                Kind::Signature => member.before(Kind::DoubleColon).for_each(|name| {
                    self.define(name, DefSort::Method, def);
                }),
                _ => self.declare_type(member, def),
            }
        }
    }

    fn declare_instance_constructors(&mut self, instance: Node<'a>) {
        for node in members(instance).filter(|member| member.kind() == Kind::DataInstance) {
            let ty = instance.parts().find(|part| part.kind() != Kind::Overlap).unwrap_or(instance);
            let head = ast::Application::of(ast::Quantified::of(ty).body).head;
            let class = self.look_up(Namespace::Type, head);
            let family =
                class.and_then(|class| self.member(class, Namespace::Type, head_of(node).head));
            self.declare_constructors(node, family);
        }
    }

    fn declare_constructors(&mut self, declaration: Node<'a>, parent: Option<DefId>) {
        let is_type_data = declaration.kind() == Kind::TypeData;
        let mut shared = FxHashMap::<&str, DefId>::default();
        let first = declaration
            .parts()
            .filter_map(Shape::of)
            .find_map(|shape| shape.names.first().copied());
        for shape in declaration.parts().filter_map(Shape::of) {
            let mut labels = FxHashMap::<&str, Span>::default();
            let mut fields = Vec::new();
            for label in shape.labels() {
                let name = label.name().map_or("", |name| name.base);
                if let Some(first) = labels.insert(name, self.span(label)) {
                    let problem = Duplicate::FieldInConstructor(name.to_string());
                    self.duplicate(self.span(label), Some(first), problem);
                    self.completeness = crate::Completeness::Incomplete;
                }
                let def =
                    shared.get(name).copied().or_else(|| self.define_field(label, parent, first?));
                def.inspect(|&def| {
                    self.note_name(self.span(label), Referent::Def(def), Usage::Binder)
                });
                shared.extend(def.map(|def| (name, def)));
                self.globals.declared.binders.extend(def.map(|def| (label.range().start, def)));
                fields.extend(def);
            }
            for &name in &shape.names {
                if self.binder_name(name, DefSort::Constructor).is_none() {
                    continue;
                }
                let sort = if is_type_data { DefSort::Data } else { DefSort::Constructor };
                let def = self.define(name, sort, parent);
                if let Some(def) = def
                    && !fields.is_empty()
                {
                    self.globals.definitions.set_fields(def, fields.clone());
                }
            }
        }
    }

    fn declare_pattern_synonym(&mut self, node: Node<'a>) {
        let (name, parameters) = synonym_head(node);
        let def = self.define(name, DefSort::PatternSynonym, None);
        if let Some(def) = def
            && node.first().kind() == Kind::Record
        {
            let fields =
                parameters.iter().filter_map(|&it| self.define_field(it, None, name)).collect();
            self.globals.definitions.set_fields(def, fields);
        }
    }

    /// The name of a binder, if it is one that something of this sort can have.
    pub(crate) fn binder_name(&mut self, node: Node<'a>, sort: DefSort) -> Option<&'a str> {
        #[deny(clippy::wildcard_enum_match_arm)]
        let (what, is_capital) = match sort {
            DefSort::Value | DefSort::Method | DefSort::Field => ("a variable", false),
            DefSort::Constructor | DefSort::PatternSynonym => ("a constructor", true),
            DefSort::Data
            | DefSort::Synonym
            | DefSort::TypeFamily
            | DefSort::DataFamily
            | DefSort::Class
            | _ => ("the name of a type or class", true),
        };
        let problem = match node.name() {
            // An expansion names the method of an instance by its origin.
            Some(name) if sort == DefSort::Method && Origin::of(name.qualifier).is_some() => {
                return Some(name.base);
            }
            Some(name) if !name.qualifier.is_empty() => Malformed::QualifiedBinder,
            Some(name) if name.base == ":" => Malformed::ConsDefined,
            Some(name) => {
                let is_symbol = !name.base.starts_with(|c: char| c.is_alphabetic() || c == '_');
                if name.is_constructor == is_capital
                    || is_symbol && sort.namespace() == Namespace::Type
                {
                    return Some(name.base);
                }
                Malformed::WrongBinder { what, name: name.base.to_string() }
            }
            None => Malformed::NoBinder(what),
        };
        self.malformed(node, problem);
        None
    }

    pub(crate) fn define(
        &mut self,
        node: Node<'a>,
        sort: DefSort,
        parent: Option<DefId>,
    ) -> Option<DefId> {
        let name = self.binder_name(node, sort)?;
        if sort.namespace() == Namespace::Type
            && !name.starts_with(char::is_alphabetic)
            && hygiene::split(name).is_none()
        {
            self.require(Extension::TypeOperators, node, "declaring a type operator");
        }
        let def = self.define_as(name, name, self.span(node), sort, parent);
        self.globals.declared.binders.insert(node.range().start, def);
        Some(def)
    }

    /// A label that may be shared is told apart by the first constructor of its declaration, as in
    /// GHC's interfaces.
    pub(crate) fn define_field(
        &mut self,
        node: Node<'a>,
        parent: Option<DefId>,
        constructor: Node<'a>,
    ) -> Option<DefId> {
        let may_be_shared =
            self.has(Extension::DuplicateRecordFields) || !self.has(Extension::FieldSelectors);
        let release = self.globals.definitions.names().release();
        if !may_be_shared && !release.fields_name_their_constructor() {
            return self.define(node, DefSort::Field, parent);
        }
        let label = self.binder_name(node, DefSort::Field)?;
        let constructor = constructor.name().map_or("", |name| hygiene::plain(name.base));
        let spelling = format!("$sel:{}:{constructor}", hygiene::plain(label));
        let def = self.define_as(label, &spelling, self.span(node), DefSort::Field, parent);
        self.globals.declared.binders.insert(node.range().start, def);
        Some(def)
    }

    pub(crate) fn define_as(
        &mut self,
        name: &'a str,
        spelling: &str,
        span: Span,
        sort: DefSort,
        parent: Option<DefId>,
    ) -> DefId {
        let fixities = &self.globals.declared.fixities;
        let declared = |name| fixities.get(&(sort.namespace(), name)).map(|&(fixity, _)| fixity);
        let fixity = declared(name).or_else(|| declared(hygiene::plain(name)));
        let name = hygiene::plain(name);
        let spelling = hygiene::plain(spelling);
        let module = self.globals.id;
        let is_only_label = sort == DefSort::Field && !self.has(Extension::FieldSelectors);
        let definition = Definition {
            name: name.into(),
            sort,
            module,
            span: Some(span),
            parent,
            fixity,
            deprecation: None,
            is_only_label,
            fields: Vec::new(),
        };
        let intern = |spelling: &str| {
            DefId(self.globals.definitions.names().name(
                self.globals.identity,
                sort.namespace(),
                spelling,
            ))
        };
        let mut def = intern(spelling);
        if self.globals.definitions.is_declared(def) || self.globals.top.is_in_quote() {
            def = intern(&format!("{spelling} {}", self.globals.definitions.count()));
        }
        self.note_name(span, Referent::Def(def), Usage::Binder);
        self.globals.definitions.add(def, definition);
        match self.globals.top.is_in_quote() {
            true => _ = self.globals.quoted.insert(def),
            false => self.globals.defined.push(def),
        }
        let duplicate_fields = self.has(Extension::DuplicateRecordFields);
        let mut others = self
            .globals
            .top
            .own(sort.namespace(), name)
            .iter()
            .map(|&it| &self.globals.definitions[it]);
        match others
            .find(|other| !other.may_share_name(&self.globals.definitions[def], duplicate_fields))
            .and_then(|it| it.span)
        {
            Some(other) => {
                let problem = Duplicate::Definition(name.to_string());
                self.duplicate(span.max(other), Some(span.min(other)), problem);
                if sort != DefSort::Value {
                    self.completeness = crate::Completeness::Incomplete;
                }
            }
            None => {
                let export = self.export(def);
                self.globals.top.declare(sort.namespace(), name, export)
            }
        }
        def
    }

    /// An entity as its own module would export it.
    pub(crate) fn export(&self, def: DefId) -> Export {
        let definition = &self.globals.definitions[def];
        #[deny(clippy::wildcard_enum_match_arm)]
        let sort = match definition.sort {
            DefSort::Value | DefSort::Method => ExportSort::Variable,
            DefSort::Constructor | DefSort::PatternSynonym => ExportSort::Constructor,
            DefSort::Field if definition.is_only_label => ExportSort::Label,
            DefSort::Field => ExportSort::Field,
            DefSort::Data
            | DefSort::Synonym
            | DefSort::TypeFamily
            | DefSort::DataFamily
            | DefSort::Class
            | _ => ExportSort::Type,
        };
        Export {
            name: def.0,
            label: definition.name.clone(),
            sort,
            parent: definition.parent.map(|DefId(name)| name),
        }
    }

    /// What the first pass made of the binder `node`.
    pub(crate) fn binder(&self, node: Node<'a>) -> Option<DefId> {
        self.globals.declared.binders.get(&node.range().start).copied()
    }

    pub(crate) fn check_fixities_are_used(&mut self) {
        let fixities = std::mem::take(&mut self.globals.declared.fixities);
        for (&(namespace, _), &(_, node)) in &fixities {
            self.note_own(namespace, node, Usage::Remark);
        }
        let is_defined = |namespace, name| !self.globals.top.own(namespace, name).is_empty();
        for (name, node) in Self::unused_fixities(&fixities, is_defined) {
            self.lacks_definition("fixity declaration", name, node);
        }
    }
}
