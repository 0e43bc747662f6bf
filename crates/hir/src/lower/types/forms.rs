//! Types and kinds.

use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_release::Known;
use tyfam_syntax::{Extension, Kind, Name, Node, ast, literal};

use super::{Splicing, TypeStage, Wildcards};
use crate::lower::deep;
use crate::lower::numbers::{MOST_DIGITS, natural_digits};
use crate::lower::operators::{DEFAULT_FIXITY, Operand};
use crate::lower::views::binder_names;
use crate::problem::{Misuse, Syntax};
use crate::{Constructor, DefId, Fixity, Referent, Type, TypeArg, TypeId, TypeKind, Usage};

impl<'a, E: Splicing<'a>> Operand<'a, TypeStage<'a, E>> for TypeId {
    type Operator = TypeId;

    fn lower(lower: &mut TypeStage<'a, E>, node: Node<'a>) -> TypeId {
        lower.ty(node)
    }

    fn operator(lower: &mut TypeStage<'a, E>, node: Node<'a>) -> (TypeId, Option<Fixity>) {
        let operator = lower.ty(node);
        if node.text() != "~" {
            lower.require(Extension::TypeOperators, node, "an infix type");
        }
        let fixity = match lower.types.nodes[operator].kind {
            TypeKind::Con(def) => lower.fixity(def),
            TypeKind::Promoted(constructor) => lower.constructor_fixity(constructor),
            TypeKind::Missing => return (operator, None),
            _ => DEFAULT_FIXITY,
        };
        (operator, Some(fixity))
    }

    fn apply(
        lower: &mut TypeStage<'a, E>,
        operator: TypeId,
        left: TypeId,
        right: TypeId,
    ) -> TypeId {
        let span = lower.types.nodes[left].span.cover(lower.types.nodes[right].span);
        let arguments = vec![TypeArg::Visible(left), TypeArg::Visible(right)];
        lower.alloc_type(TypeKind::App(operator, arguments), span)
    }
}

/// Whether a type is in the brackets that both a type and its constructor are written with.
fn is_punned(node: Node<'_>) -> bool {
    let inner = if node.kind() == Kind::Promoted { node.first() } else { node };
    matches!(inner.kind(), Kind::List | Kind::Tuple | Kind::UnboxedTuple | Kind::UnboxedSum)
}

impl<'a, E: Splicing<'a>> TypeStage<'a, E> {
    pub(crate) fn alloc_type(&mut self, kind: TypeKind, span: Span) -> TypeId {
        self.types.nodes.alloc(Type { kind, span })
    }

    pub(crate) fn ty(&mut self, node: Node<'a>) -> TypeId {
        let mut node = node;
        while node.kind() == Kind::Paren {
            node = node.first();
        }
        let kind = match node.kind() {
            Kind::Chain => return deep(|| self.chain(node.parts()).0),
            Kind::Expanded => return deep(|| self.expanded_type(node)),
            Kind::Splice | Kind::QuasiQuote => {
                E::type_splice(self, node).then_some(TypeKind::Wildcard)
            }
            _ if node.is_token() => self.type_leaf(node),
            _ => deep(|| self.compound_type(node)),
        };
        self.alloc_type(kind.unwrap_or(TypeKind::Missing), self.span(node))
    }

    /// A signature's variables are found before its splices run, so an expansion binds none.
    fn expanded_type(&mut self, node: Node<'a>) -> TypeId {
        node.parts().skip(1).for_each(|splice| _ = E::type_splice(self, splice));
        let implicit = self.types.context.implicit.take();
        let ty = self.ty(node.first());
        self.types.context.implicit = implicit;
        ty
    }

    pub(crate) fn kind(&mut self, node: Node<'a>) -> TypeId {
        let outer = std::mem::replace(&mut self.types.context.is_kind, true);
        let kind = self.ty(node);
        self.types.context.is_kind = outer;
        kind
    }

    pub(crate) fn type_argument(&mut self, node: Node<'a>) -> TypeArg {
        match node.kind() {
            Kind::TypeArg => {
                self.require_type_applications(node);
                TypeArg::Kind(self.kind(node.first()))
            }
            _ => TypeArg::Visible(self.ty(node)),
        }
    }

    /// The constraints left of `=>`.
    pub(crate) fn context(&mut self, node: Node<'a>) -> Vec<TypeId> {
        let node = node.without_parens();
        let is_tuple =
            node.kind() == Kind::Tuple && (node.parts().next().is_some() || !node.has(Kind::Comma));
        if is_tuple { self.types(node) } else { vec![self.ty(node)] }
    }

    fn types(&mut self, node: Node<'a>) -> Vec<TypeId> {
        node.parts().map(|part| self.ty(part)).collect()
    }

    fn type_leaf(&mut self, node: Node<'a>) -> Option<TypeKind> {
        if let Some(name) = node.name() {
            return self.named_type(name, node);
        }
        let literal = match node.kind() {
            Kind::Star => return Some(TypeKind::Star),
            Kind::Underscore => return self.wildcard(node),
            Kind::MetaVar => return self.type_variable(node.text(), node),
            Kind::String => TypeKind::Symbol(literal::text(node.text()).into()),
            Kind::Char => TypeKind::Char(literal::text(node.text()).chars().next()?),
            _ => TypeKind::Natural(self.natural(node)?),
        };
        self.require(Extension::DataKinds, node, "a literal in a type");
        Some(literal)
    }

    fn natural(&mut self, node: Node<'a>) -> Option<crate::Name> {
        let digits = natural_digits(node.text());
        if digits.is_none() && node.text().len() > MOST_DIGITS {
            self.report(node, Misuse::LongNumber(MOST_DIGITS));
        } else if digits.is_none() {
            self.report(node, Syntax::NegativeNumberInType);
        }
        digits
    }

    fn wildcard(&mut self, node: Node<'a>) -> Option<TypeKind> {
        if self.types.context.wildcards == Wildcards::Refused {
            self.report(node, Misuse::Wildcard);
            return None;
        }
        self.types.context.has_wildcard = true;
        Some(TypeKind::Wildcard)
    }

    fn named_type(&mut self, name: Name<'a>, node: Node<'a>) -> Option<TypeKind> {
        let is_word = name.base.starts_with(|c: char| c.is_alphabetic() || c == '_');
        if is_word && !name.is_constructor && name.qualifier.is_empty() {
            return self.type_variable(name.base, node);
        }
        let found = self.candidates(Namespace::Type, name);
        let def = match found[..] {
            [def] => {
                self.note_use(def);
                self.note_name(self.span(node), Referent::Def(def), Usage::Use);
                def
            }
            [] if name.base == ":"
                || name.is_constructor && !self.candidates(Namespace::Value, name).is_empty() =>
            {
                return self.promoted(node, false);
            }
            _ => self.resolve(Namespace::Type, node)?,
        };
        self.mention(def);
        Some(TypeKind::Con(def))
    }

    pub(crate) fn mention(&mut self, def: DefId) {
        if self.is_own(def) {
            self.types.mentions.push(def);
        }
    }

    fn type_variable(&mut self, name: &'a str, node: Node<'a>) -> Option<TypeKind> {
        if self.types.context.is_kind {
            self.require(Extension::PolyKinds, node, "a kind variable");
        }
        if let Some(var) = self.types.scope.get(name) {
            self.note_name(self.span(node), Referent::TypeVar(var), Usage::Use);
            return Some(TypeKind::Var(var));
        }
        if self.has(Extension::RequiredTypeArguments) && !self.is_class_variable(name) {
            if let Some(var) = E::local_as_type(self, name, self.span(node)) {
                return Some(TypeKind::Var(var));
            }
            if self.is_global_term(name) {
                self.report(node, Misuse::TermAsType(name.to_string()));
                return None;
            }
        }
        if self.types.context.implicit.is_none() {
            self.type_variable_not_in_scope(name, node);
            return None;
        }
        let var = self.new_type_var(name, node);
        self.types.scope.bind_outside(name, var);
        self.types.context.implicit.as_mut()?.push((name, var));
        Some(TypeKind::Var(var))
    }

    fn is_class_variable(&self, name: &str) -> bool {
        self.types.context.shared.iter().any(|&var| self.types.vars[var].name == name)
    }

    fn is_global_term(&self, name: &'a str) -> bool {
        let found = self.globals.top.candidates(Namespace::Value, Some(""), name);
        found.iter().any(|&def| !self.globals.definitions[def].is_only_label)
    }

    /// Whether it names a constructor of one of the types that kinds are made of in every language.
    fn is_kind_constructor(&mut self, node: Node<'a>) -> bool {
        let found = node.name().map(|it| self.candidates(Namespace::Value, it)).unwrap_or_default();
        let definitions = &self.globals.definitions;
        let parent = found.first().and_then(|&it| definitions[it].parent);
        matches!(
            parent.and_then(|parent| definitions.as_known(parent)),
            Some(
                Known::RuntimeRep
                    | Known::Levity
                    | Known::Multiplicity
                    | Known::VecCount
                    | Known::VecElem
            )
        )
    }

    fn promoted(&mut self, node: Node<'a>, is_ticked: bool) -> Option<TypeKind> {
        if !(self.has(Extension::DataKinds) || is_ticked && self.is_kind_constructor(node)) {
            let name = if is_ticked { None } else { node.name() };
            if name.and_then(|name| self.constructor_as_type(name, node)).is_none() {
                self.require(Extension::DataKinds, node, "a constructor in a type");
            }
        }
        let has_parts = node.parts().next().is_some();
        match node.kind() {
            Kind::List if has_parts => return Some(TypeKind::PromotedList(self.types(node))),
            Kind::Tuple if has_parts => {
                self.tuple_arity(node);
                return Some(TypeKind::PromotedTuple(self.types(node)));
            }
            Kind::List | Kind::Tuple => {}
            Kind::UnboxedTuple if !is_ticked => {}
            _ if node.name().is_some_and(|name| name.is_constructor) => {}
            _ => {
                self.report(node, Syntax::TickWithoutConstructor);
                return None;
            }
        }
        let constructor = self.constructor(node)?;
        if let Constructor::Def(def) = constructor {
            self.mention(def);
        }
        Some(TypeKind::Promoted(constructor))
    }

    fn check_kind_form(&mut self, node: Node<'a>) {
        let has_parts = node.parts().next().is_some();
        let what = match node.kind() {
            Kind::List if has_parts => "a list in a kind",
            Kind::Tuple | Kind::UnboxedTuple if has_parts || !node.has(Kind::Comma) => {
                "a tuple in a kind"
            }
            Kind::UnboxedSum if has_parts => "a sum in a kind",
            Kind::Qualified => "a context in a kind",
            Kind::ImplicitParam => {
                return self.report(node, Syntax::ImplicitParameterInKind);
            }
            _ => return,
        };
        self.require(Extension::DataKinds, node, what);
    }

    /// Under `NoListTuplePuns`, brackets are data constructors, and never type constructors.
    fn unpunned(&mut self, node: Node<'a>) -> Option<TypeKind> {
        let what = match node.kind() {
            Kind::Promoted => "a tick before a list or a tuple",
            Kind::UnboxedSum => "this syntax for the type of a sum",
            Kind::UnboxedTuple if node.parts().next().is_some() || !node.has(Kind::Comma) => {
                "this syntax for the type of a tuple"
            }
            _ => return self.promoted(node, false),
        };
        self.require(Extension::ListTuplePuns, node, what);
        None
    }

    /// The `forall` of an annotation hides its variables in the annotated type, which cannot use them.
    pub(super) fn refuse_kind_variables(&mut self, ty: Node<'a>, kind: Node<'a>) {
        if kind.kind() != Kind::Forall
            || !self.rules().kind_forall_scopes_over_type
            || !self.has(Extension::ScopedTypeVariables)
        {
            return;
        }
        let is_bound = |token: &Node<'_>| {
            token.kind() == Kind::VarId && binder_names(kind).any(|name| name == token.text())
        };
        let is_bound_again =
            |token: &Node<'_>| binder_names(ty.without_parens()).any(|name| name == token.text());
        if let Some(token) = ty.tokens().find(|it| is_bound(it) && !is_bound_again(it)) {
            let problem = Misuse::KindVariableInType(token.text().to_string());
            self.report(token, problem);
        }
    }

    fn compound_type(&mut self, node: Node<'a>) -> Option<TypeKind> {
        if self.types.context.is_kind {
            self.check_kind_form(node);
        }
        if !self.has(Extension::ListTuplePuns) && is_punned(node) {
            return self.unpunned(node);
        }
        let mut parts = node.parts();
        Some(match node.kind() {
            Kind::Apply => {
                let head = self.ty(parts.next()?);
                TypeKind::App(head, parts.map(|part| self.type_argument(part)).collect())
            }
            Kind::Function => TypeKind::Function(self.ty(parts.next()?), self.ty(parts.next()?)),
            Kind::LinearFunction => {
                let function = ast::Function::of(node)?;
                let argument = self.ty(function.argument);
                TypeKind::Multiplied(
                    self.multiplicity(node, function),
                    argument,
                    self.ty(function.result),
                )
            }
            Kind::ImplicitParam => {
                TypeKind::Implicit(parts.next()?.text()[1..].into(), self.ty(parts.next()?))
            }
            Kind::UnboxedTuple | Kind::UnboxedSum => self.unboxed_type(node),
            Kind::Qualified => {
                TypeKind::Qualified(self.context(parts.next()?), self.ty(parts.next()?))
            }
            Kind::Annotated => {
                let (ty, kind) = node.pair()?;
                self.refuse_kind_variables(ty, kind);
                TypeKind::Annotated(self.ty(ty), self.kind(kind))
            }
            Kind::Forall => self.forall(parts.next()?, parts.next()?),
            Kind::FunctionCon => TypeKind::Arrow,
            Kind::Promoted => self.promoted(parts.next()?, true)?,
            Kind::List => match (parts.next(), parts.next()) {
                (None, _) => TypeKind::ListCon,
                (Some(element), None) => TypeKind::List(self.ty(element)),
                _ => self.promoted(node, false)?,
            },
            Kind::Tuple => match (self.tuple_arity(node), self.types(node)) {
                (arity @ 2.., components) if components.is_empty() => TypeKind::TupleCon(arity),
                (_, components) => TypeKind::Tuple(components),
            },
            Kind::ParenName | Kind::Backticked => self.type_leaf(parts.next()?)?,
            Kind::Fields => {
                self.report(node, Syntax::FieldsWithoutConstructor);
                return None;
            }
            kind => {
                let marks = if kind == Kind::Unpacked { "this pragma" } else { "`!` and `~`" };
                let problem = Syntax::MisplacedMark(marks);
                self.report(node, problem);
                return None;
            }
        })
    }

    /// The multiplicity of a [`Kind::LinearFunction`].
    pub(crate) fn multiplicity(&mut self, node: Node<'a>, function: ast::Function<'a>) -> TypeId {
        match function.multiplicity {
            Some(written) if !function.is_linear => self.ty(written),
            written => self.one(written.unwrap_or(node)),
        }
    }

    /// The multiplicity `One`, as if it were written at `node`.
    pub(crate) fn one(&mut self, node: Node<'a>) -> TypeId {
        let one = Constructor::Def(self.known(Known::One));
        self.alloc_type(TypeKind::Promoted(one), self.span(node))
    }

    fn unboxed_type(&mut self, node: Node<'a>) -> TypeKind {
        let head = TypeKind::Con(self.unboxed(Namespace::Type, node));
        let arguments: Vec<_> = node.parts().map(|it| TypeArg::Visible(self.ty(it))).collect();
        if arguments.is_empty() {
            return head;
        }
        TypeKind::App(self.alloc_type(head, self.span(node)), arguments)
    }

    fn forall(&mut self, binders: Node<'a>, body: Node<'a>) -> TypeKind {
        if self.types.context.is_kind {
            self.require(Extension::PolyKinds, binders, "`forall` in a kind");
        }
        let (bound, body) =
            self.type_scoped(|this| (this.bind_type_vars(binders.parts()), this.ty(body)));
        if binders.has(Kind::Dot) {
            return TypeKind::Forall(bound, body);
        }
        self.refuse_inferred(Some(binders), "`forall … ->`");
        TypeKind::VisibleForall(bound, body)
    }
}
