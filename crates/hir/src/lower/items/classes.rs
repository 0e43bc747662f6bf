//! Class bodies, and the methods that classes and instances share the form of.

use rustc_hash::FxHashMap;
use tyfam_interface::Namespace;
use tyfam_syntax::{Extension, Kind, Name, Node, ast};

use crate::lower::terms::TermStage;
use crate::lower::terms::clauses::{Definition, definitions};
use crate::lower::terms::remarks::Pragmas;
use crate::lower::types::Wildcards;
use crate::lower::types::signatures::Bound;
use crate::lower::views::{members, pragma_keyword, specified_names};
use crate::problem::{Duplicate, Malformed, Naming};
use crate::{
    Body, Class, Declaration, DefId, DefSort, Function, Head, Referent, Signature, Usage, Variable,
    codes,
};

/// The type variables that each method's signature gives its definition.
pub(crate) type MethodScopes<'a> = FxHashMap<DefId, Bound<'a>>;

impl<'a> TermStage<'a> {
    /// Lowers any of them, leaving out its standalone signature and its roles.
    pub(crate) fn declaration(&mut self, node: Node<'a>) -> Option<Declaration> {
        self.scoped(|this| {
            let (head, body) = match node.kind() {
                Kind::Synonym => this.synonym(node)?,
                Kind::Family => this.family(node)?,
                Kind::Class => {
                    let head = this.head(node, None)?;
                    let class = this.class(node, &head);
                    (head, Body::Class(class))
                }
                _ => {
                    let head = this.head(node, ast::split_annotation(node.first()).1)?;
                    (head, Body::Data(this.data_body(node)))
                }
            };
            Some(Declaration { head, body, span: this.span(node) })
        })
    }

    fn class(&mut self, node: Node<'a>, head: &Head) -> Class {
        let mut class = Class::default();
        let context = ast::Quantified::of(node.first()).context;
        if let Some(context) = context {
            class.context = self.context(context);
        }
        for dependency in node.parts().of_kind(Kind::Dependency) {
            let written = dependency.before(Kind::Arrow);
            let from = self.named_type_vars(written.clone());
            let to = self.named_type_vars(dependency.after(Kind::Arrow));
            // Without a misspelt variable it would claim more than was meant.
            if from.len() == written.count() {
                class.fundeps.push((from, to));
            }
        }
        let mut scopes = MethodScopes::default();
        for member in members(node) {
            match member.kind() {
                Kind::NamePragma if pragma_keyword(member) == "MINIMAL" => {
                    class.minimal = Some(self.minimal(head.def, member))
                }
                Kind::Signature => {
                    let find = |this: &mut Self, name| this.binder(name);
                    class.methods.extend(self.method_signatures(member, &mut scopes, find));
                }
                Kind::Family => class.families.extend(self.associated_family(member, head)),
                Kind::Equation => {
                    let default =
                        self.without_type_vars(|this| this.equation(member, Some(head.def)));
                    class.family_defaults.extend(default);
                }
                _ => {}
            }
        }
        for member in members(node).filter(|member| member.kind() == Kind::DefaultSignature) {
            let find = |this: &mut Self, name| this.member(head.def, Namespace::Value, name);
            class.default_signatures.extend(self.method_signatures(member, &mut scopes, find));
        }
        let earlier = self.diagnostics.len();
        class.defaults = self.methods(node, head.def, &scopes);
        if self.globals.is_boot {
            // A default there only says that the method has one, and may use what the file leaves out.
            let found = self.diagnostics.split_off(earlier).into_iter();
            self.diagnostics.extend(found.filter(|it| it.code != codes::NOT_IN_SCOPE));
        }
        self.check_signatures_have_methods(&class.default_signatures, &class.defaults);
        let has_members = !class.methods.is_empty() || !class.families.is_empty();
        class.is_abstract = self.globals.is_boot && context.is_none() && !has_members;
        class
    }

    fn associated_family(&mut self, node: Node<'a>, class: &Head) -> Option<Declaration> {
        if let Some(equations) = node.child(Kind::Equations) {
            self.malformed(equations, Malformed::ClosedAssociatedFamily);
        }
        let parameters = class.parameters.iter().map(|parameter| parameter.var);
        self.types.context.shared = class.implicit.iter().copied().chain(parameters).collect();
        let family = self.without_type_vars(|this| this.declaration(node));
        self.types.context.shared.clear();
        family
    }

    /// Lowers `f, g :: t` once for each method that `find` makes of a name.
    pub(crate) fn method_signatures(
        &mut self,
        node: Node<'a>,
        scopes: &mut MethodScopes<'a>,
        find: impl Fn(&mut Self, Node<'a>) -> Option<DefId>,
    ) -> Vec<(DefId, Signature)> {
        let Some(ast::Typed { names, ty, .. }) = ast::Typed::of(node) else { return Vec::new() };
        let signatures = names.filter_map(|name| {
            let method = find(self, name)?;
            let signature = self.signature(ty, node, Wildcards::Refused);
            scopes.insert(method, self.scoped_vars(ty, &signature));
            Some((method, signature))
        });
        signatures.collect()
    }

    /// Runs `body` where the variables of a class's or an instance's head are in scope only with
    /// `ScopedTypeVariables`, and nothing bears on the order of declarations.
    pub(crate) fn at_term_level<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.unmentioned(|this| match this.has(Extension::ScopedTypeVariables) {
            true => body(this),
            false => this.without_type_vars(body),
        })
    }

    /// The method definitions of a class or an instance.
    pub(crate) fn methods(
        &mut self,
        node: Node<'a>,
        class: DefId,
        scopes: &MethodScopes<'a>,
    ) -> Vec<Function> {
        let mut methods = Vec::new();
        let mut defined = FxHashMap::default();
        let mut positions = FxHashMap::default();
        for definition in definitions(members(node)) {
            let clauses = match definition {
                Definition::Function(clauses) => clauses,
                Definition::Pattern(node, _) | Definition::Synonym(node) => {
                    self.report(node.first(), Malformed::MethodByPattern);
                    continue;
                }
            };
            let Some(name) = self.binder_name(clauses.name, DefSort::Method) else { continue };
            let Some(method) = self.member(class, Namespace::Value, clauses.name) else { continue };
            if let first @ Some(_) = defined.insert(name, self.span(clauses.name)) {
                self.duplicate(
                    self.span(clauses.name),
                    first,
                    Duplicate::Definition(name.to_string()),
                );
                continue;
            }
            if let Some(bang) = clauses.bang() {
                self.report(bang, Malformed::StrictMethod);
            }
            let none = Bound::new();
            let vars = scopes.get(&method).unwrap_or(&none);
            let function = |this: &mut Self| this.function(Variable::Global(method), &clauses);
            positions.insert(name, methods.len());
            methods.push(self.at_term_level(|this| this.with_type_vars(vars, function)));
        }
        let mut seen = Pragmas::default();
        for member in members(node) {
            self.check_member_remark(
                member,
                node.kind(),
                class,
                |name| defined.contains_key(name),
                &mut seen,
            );
            if member.kind() == Kind::Specialise && !member.has(Kind::InstanceKw) {
                let position = member.first().name().and_then(|it| positions.get(it.base));
                for ty in member.after(Kind::DoubleColon) {
                    let ty = self.at_term_level(|this| this.signature(ty, ty, Wildcards::Refused));
                    if let Some(&position) = position {
                        methods[position].specialisations.push(ty);
                    }
                }
            }
        }
        methods
    }

    /// Checks the names of a pragma or a fixity declaration in a class or an instance.
    fn check_member_remark(
        &mut self,
        member: Node<'a>,
        within: Kind,
        class: DefId,
        is_defined: impl Fn(&str) -> bool,
        seen: &mut Pragmas<'a>,
    ) {
        match member.kind() {
            Kind::Fixity if within == Kind::Instance => {
                self.report(member, Malformed::FixityInInstance);
            }
            Kind::Fixity => {
                for (node, Name { base: name, .. }, namespaces) in specified_names(member) {
                    let own: Vec<DefId> = namespaces
                        .iter()
                        .flat_map(|&it| self.globals.top.own(it, name))
                        .copied()
                        .collect();
                    let is_member =
                        |&def: &DefId| self.globals.definitions[def].parent == Some(class);
                    if !own.is_empty() && !own.iter().any(is_member) {
                        self.lacks_definition("fixity declaration", name, node);
                    }
                }
            }
            Kind::NamePragma if pragma_keyword(member) == "MINIMAL" => {
                member.parts().for_each(|name| _ = self.member(class, Namespace::Value, name));
                if let first @ Some(_) = seen.insert(("", false), self.span(member)) {
                    self.duplicate(self.span(member), first, Duplicate::MinimalPragma);
                }
            }
            Kind::NamePragma | Kind::Specialise if !member.has(Kind::InstanceKw) => {
                let is_defined = member.first().name().is_some_and(|it| is_defined(it.base));
                self.check_binding_pragma(member, is_defined, seen);
                if is_defined
                    && self.notes.is_some()
                    && let Some(method) = self.member(class, Namespace::Value, member.first())
                {
                    self.note_name(self.span(member.first()), Referent::Def(method), Usage::Remark);
                }
            }
            _ => {}
        }
    }

    /// Each default signature or instance signature needs a definition, and none may be repeated.
    pub(crate) fn check_signatures_have_methods(
        &mut self,
        signatures: &[(DefId, Signature)],
        methods: &[Function],
    ) {
        let mut seen = FxHashMap::default();
        for (method, Signature { span, .. }) in signatures {
            let name = &self.globals.definitions[*method].name;
            if let first @ Some(_) = seen.insert(*method, *span) {
                self.duplicate(
                    *span,
                    first,
                    Duplicate::Remark { name: name.to_string(), what: "signature" },
                );
            } else if !self.explained.contains(name.as_str())
                && methods.iter().all(|function| function.name != Variable::Global(*method))
            {
                let problem = Naming::NoDefinition { name: name.to_string(), what: "signature" };
                self.report_at(*span, problem);
            }
        }
    }
}
