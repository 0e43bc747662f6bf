//! The first pass: gives each top-level name its [`DefId`] and its fixity.

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_interface::Namespace;
use tyfam_interface::{Export, ExportSort};
use tyfam_syntax::{Extension, Kind, Node, ast, literal};

use super::{Lower, constructors::Shape, names::SUGGESTION_LIMIT};
use crate::scope::nearest;
use crate::{DefId, DefSort, Definition, Fixity, codes};

/// The fixity declarations of one scope, by name.
pub(super) type Fixities<'a> = FxHashMap<&'a str, (Fixity, Node<'a>)>;

#[derive(Default)]
pub(super) struct Declared<'a> {
    /// What each binder defines, by its position. A second definition of a name has an id of its
    /// own, which no use refers to.
    binders: FxHashMap<u32, DefId>,
    fixities: Fixities<'a>,
}

/// The type of a declaration's head, without its context and its result kind.
pub(super) fn head_of(declaration: Node<'_>) -> ast::Application<'_> {
    let (head, _) = ast::split_annotation(declaration.first());
    ast::Application::of(ast::Quantified::of(head).body)
}

/// The declarations after a class's or an instance's `where`.
pub(super) fn members(declaration: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    declaration.child(Kind::Decls).into_iter().flat_map(Node::parts)
}

impl<'a> Lower<'a, '_> {
    /// Declares everything but the variables of bindings.
    pub(super) fn declare_top_level(&mut self, nodes: &[Node<'a>]) {
        let classes = nodes.iter().filter(|node| node.kind() == Kind::Class);
        let all = nodes.iter().copied().chain(classes.flat_map(|&class| members(class)));
        self.declared.fixities = self.fixities(all);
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
                Kind::Signature if self.module.is_boot => {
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
                    let message = format!("this constructor has two fields named `{name}`");
                    self.duplicate(self.span(label), Some(first), message);
                    self.completeness = crate::Completeness::Incomplete;
                }
                let def =
                    shared.get(name).copied().or_else(|| self.define_field(label, parent, first?));
                shared.extend(def.map(|def| (name, def)));
                self.declared.binders.extend(def.map(|def| (label.range().start, def)));
                fields.extend(def);
            }
            for &name in &shape.names {
                if self.binder_name(name, DefSort::Constructor).is_none() {
                    continue;
                }
                let sort = if is_type_data { DefSort::Data } else { DefSort::Constructor };
                let def = self.define(name, sort, parent);
                if let Some(def) = def.filter(|_| !fields.is_empty()) {
                    self.definitions.set_fields(def, fields.clone());
                }
            }
        }
    }

    /// The name of a binder, if it is one that something of this sort can have.
    pub(super) fn binder_name(&mut self, node: Node<'a>, sort: DefSort) -> Option<&'a str> {
        let (what, is_capital) = match sort {
            DefSort::Value | DefSort::Method | DefSort::Field => ("a variable", false),
            DefSort::Constructor | DefSort::PatternSynonym => ("a constructor", true),
            _ => ("the name of a type or class", true),
        };
        let message = match node.name() {
            Some(name) if !name.qualifier.is_empty() => {
                "a name cannot be qualified where it is defined".to_owned()
            }
            Some(name) if name.base == ":" => {
                "`:` is built in, and cannot be defined again".to_owned()
            }
            Some(name) => {
                let is_symbol = !name.base.starts_with(|c: char| c.is_alphabetic() || c == '_');
                if name.is_constructor == is_capital
                    || is_symbol && sort.namespace() == Namespace::Type
                {
                    return Some(name.base);
                }
                format!("expected {what}, found `{}`", name.base)
            }
            None => format!("expected {what} here"),
        };
        self.malformed(node, message);
        None
    }

    pub(super) fn define(
        &mut self,
        node: Node<'a>,
        sort: DefSort,
        parent: Option<DefId>,
    ) -> Option<DefId> {
        let name = self.binder_name(node, sort)?;
        let def = self.define_as(name, name, self.span(node), sort, parent);
        self.declared.binders.insert(node.range().start, def);
        Some(def)
    }

    /// A label that may be shared is told apart by the first constructor of its declaration, as in
    /// GHC's interfaces.
    pub(super) fn define_field(
        &mut self,
        node: Node<'a>,
        parent: Option<DefId>,
        constructor: Node<'a>,
    ) -> Option<DefId> {
        if !self.has(Extension::DuplicateRecordFields) && self.has(Extension::FieldSelectors) {
            return self.define(node, DefSort::Field, parent);
        }
        let label = self.binder_name(node, DefSort::Field)?;
        let spelling = format!("$sel:{label}:{}", constructor.name().map_or("", |it| it.base));
        let def = self.define_as(label, &spelling, self.span(node), DefSort::Field, parent);
        self.declared.binders.insert(node.range().start, def);
        Some(def)
    }

    pub(super) fn define_as(
        &mut self,
        name: &'a str,
        spelling: &str,
        span: Span,
        sort: DefSort,
        parent: Option<DefId>,
    ) -> DefId {
        let fixity = self.declared.fixities.get(name).map(|&(fixity, _)| fixity);
        let module = self.module.id;
        let is_only_label = sort == DefSort::Field && !self.has(Extension::FieldSelectors);
        let definition = Definition {
            name: name.into(),
            sort,
            module,
            span: Some(span),
            parent,
            fixity,
            is_only_label,
            fields: Vec::new(),
        };
        let intern = |spelling: &str| {
            DefId(self.definitions.names().name(self.identity, sort.namespace(), spelling))
        };
        let mut def = intern(spelling);
        if self.definitions.is_declared(def) || self.stages.is_quoted() {
            def = intern(&format!("{spelling} {}", self.definitions.count()));
        }
        self.stages.note_definition(def);
        if sort.namespace() == Namespace::Value {
            self.locals.hide(name);
        }
        self.definitions.add(def, definition);
        self.module.defined.push(def);
        let duplicate_fields = self.has(Extension::DuplicateRecordFields);
        let mut others =
            self.top.own(sort.namespace(), name).iter().map(|&it| &self.definitions[it]);
        match others
            .find(|other| !other.may_share_name(&self.definitions[def], duplicate_fields))
            .and_then(|it| it.span)
        {
            Some(other) => {
                let message = format!("`{name}` is defined more than once");
                self.duplicate(span.max(other), Some(span.min(other)), message);
                if sort != DefSort::Value {
                    self.completeness = crate::Completeness::Incomplete;
                }
            }
            None => {
                let export = self.export(def);
                self.top.declare(sort.namespace(), name, export)
            }
        }
        def
    }

    /// An entity as its own module would export it.
    pub(super) fn export(&self, def: DefId) -> Export {
        let definition = &self.definitions[def];
        let sort = match definition.sort {
            DefSort::Value | DefSort::Method => ExportSort::Variable,
            DefSort::Constructor | DefSort::PatternSynonym => ExportSort::Constructor,
            DefSort::Field if definition.is_only_label => ExportSort::Label,
            DefSort::Field => ExportSort::Field,
            _ => ExportSort::Type,
        };
        Export {
            name: def.0,
            label: definition.name.clone(),
            sort,
            parent: definition.parent.map(|it| it.0),
        }
    }

    /// What the first pass made of the binder `node`.
    pub(super) fn binder(&self, node: Node<'a>) -> Option<DefId> {
        self.declared.binders.get(&node.range().start).copied()
    }

    pub(super) fn fixities(&mut self, nodes: impl Iterator<Item = Node<'a>>) -> Fixities<'a> {
        let mut fixities = Fixities::default();
        for node in nodes.filter(|node| node.kind() == Kind::Fixity) {
            let precedence = node.child(Kind::Integer).map_or(9, |number| {
                let (radix, digits) = literal::integer(number.text());
                u8::from_str_radix(digits, radix).ok().filter(|&it| it <= 9).unwrap_or_else(|| {
                    self.error(
                        codes::OPERATOR_PRECEDENCE,
                        number,
                        "a precedence must be from 0 to 9",
                    );
                    9
                })
            });
            let fixity = match node.children().next().map(Node::kind) {
                Some(Kind::InfixlKw) => Fixity::Left(precedence),
                Some(Kind::InfixrKw) => Fixity::Right(precedence),
                _ => Fixity::None(precedence),
            };
            for (operator, name) in node.parts().filter_map(|part| Some((part, part.name()?))) {
                if !name.qualifier.is_empty() {
                    self.error(
                        codes::SYNTAX,
                        operator,
                        "a fixity declaration takes unqualified names",
                    );
                } else if let Some((_, first)) = fixities.insert(name.base, (fixity, operator)) {
                    let message = format!("`{}` has more than one fixity declaration", name.base);
                    self.duplicate(self.span(operator), Some(self.span(first)), message);
                }
            }
        }
        fixities
    }

    pub(super) fn check_fixities_are_used(&mut self) {
        for (name, (_, node)) in std::mem::take(&mut self.declared.fixities) {
            if [Namespace::Value, Namespace::Type]
                .iter()
                .all(|&it| self.top.own(it, name).is_empty())
            {
                self.lacks_definition("a fixity declaration", name, node);
            }
        }
    }

    pub(super) fn lacks_definition(&mut self, what: &str, name: &'a str, node: Node<'a>) {
        if !self.excused.contains(name) {
            let message = format!("`{name}` has {what}, but no definition beside it");
            let mut error = Diagnostic::error(codes::MISSING_DEFINITION, self.span(node), message);
            if self.diagnostics.len() < SUGGESTION_LIMIT {
                let own = self.top.declared().iter().map(|it| it.label.as_str());
                let similar =
                    nearest(name, own.chain(self.locals.names().map(|it| -> &str { it })));
                error.hints.extend(similar.map(|it| format!("is it meant for `{it}`?")));
            }
            self.diagnostics.push(error);
        }
    }
}
