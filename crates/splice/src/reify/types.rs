//! From an interface's types to Template Haskell's.

use rustc_hash::FxHashMap;
use tyfam_digest::Digest;
use tyfam_interface::{Body, Name, Namespace, Node, Type, Types, Var, Visibility};
use tyfam_release::{Home, Known, Tuple, TuplePart};
use tyfam_syntax::{hygiene, is_name};

use crate::deep;
use crate::names::{fresh_value, is_constructor, is_symbol};
use crate::scene::Scene;
use crate::value::Value;

pub(super) fn apply(function: Value, arguments: impl IntoIterator<Item = Value>) -> Value {
    arguments
        .into_iter()
        .fold(function, |function, argument| Value::node("AppT", [function, argument]))
}

/// `forall vars. context => body`, as far as the variables are invisible.
pub(super) struct Scheme {
    pub(super) vars: Vec<(Visibility, Var)>,
    pub(super) context: Vec<Type>,
    pub(super) body: Type,
}

impl Scheme {
    pub(super) fn of(types: &Types, ty: Type) -> Scheme {
        let mut scheme = Scheme { vars: Vec::new(), context: Vec::new(), body: ty };
        while let Node::Forall(visibility, var, body) = types[scheme.body]
            && visibility != Visibility::Required
        {
            scheme.vars.push((visibility, var));
            scheme.body = body;
        }
        while let Node::Qualified(predicate, body) = types[scheme.body] {
            scheme.context.push(predicate);
            scheme.body = body;
        }
        scheme
    }
}

impl Scene<'_> {
    /// For each argument that a constructor's kind has, whether it is written.
    pub(super) fn visible_arguments(&self, name: Name) -> Vec<bool> {
        if let Some((tuple, part)) = self.names().as_tuple(name) {
            let (Tuple::Boxed(arity)
            | Tuple::Unboxed(arity)
            | Tuple::Constraint(arity)
            | Tuple::Sum(arity)) = tuple;
            let has_hidden =
                part != TuplePart::Type || matches!(tuple, Tuple::Unboxed(_) | Tuple::Sum(_));
            return vec![false; if has_hidden { arity as usize } else { 0 }];
        }
        let Some(declaration) = self.declaration(name) else { return Vec::new() };
        let mut kind = match &declaration.body {
            Body::Data(data) => data.kind,
            Body::Synonym(synonym) => synonym.kind,
            Body::Family(family) => family.kind,
            Body::Class(class) => class.kind,
            Body::Constructor(constructor) => constructor.signature,
            _ => return Vec::new(),
        };
        let mut visible = Vec::new();
        loop {
            kind = match declaration.types[kind] {
                Node::Forall(visibility, _, rest) => {
                    visible.push(visibility == Visibility::Required);
                    rest
                }
                Node::Function(_, rest, _) => {
                    visible.push(true);
                    rest
                }
                Node::Qualified(_, rest) => rest,
                _ => return visible,
            };
        }
    }

    /// Those of `all`, one for each argument of a constructor, whose arguments are written.
    pub(super) fn only_visible<T: Copy>(&self, name: Name, all: &[T]) -> Vec<T> {
        let visible = self.visible_arguments(name);
        let kept =
            all.iter().enumerate().filter(|&(position, _)| visible.get(position) != Some(&false));
        kept.map(|(_, &one)| one).collect()
    }

    pub(crate) fn name_value(&self, name: Name) -> Value {
        self.project.write(self.names(), name)
    }
}

/// Writes the types of one declaration.
pub(super) struct Writer<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) types: &'a Types,
    /// What tells its variables from those of other declarations. It is the same in every process.
    owner: Digest,
    pub(super) variables: FxHashMap<Var, Value>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(scene: &'a Scene<'a>, types: &'a Types, owner: Name) -> Writer<'a> {
        let names = scene.names();
        let is_type = names.namespace(owner) == Namespace::Type;
        let owner = Digest::of((
            names.module_spelling(names.module_of(owner)),
            names.spelling(owner),
            is_type,
        ));
        Writer { scene, types, owner, variables: FxHashMap::default() }
    }

    /// A variable's name.
    pub(super) fn variable(&mut self, var: Var) -> Value {
        let count = self.variables.len();
        let make = || {
            let name = hygiene::plain(&self.types[var].name);
            let is_writable =
                is_name(name) && !is_constructor(name) && !is_symbol(name) && name != "_";
            let Digest(bits) = Digest::of((self.owner, count));
            fresh_value(if is_writable { name } else { "t" }, bits as u64 >> 2)
        };
        self.variables.entry(var).or_insert_with(make).clone()
    }

    pub(super) fn binder(&mut self, var: Var, flag: Value) -> Value {
        Value::node("KindedTV", [self.variable(var), flag, self.ty(self.types[var].kind)])
    }

    /// The binders of a declaration's head or an equation.
    pub(super) fn binders(&mut self, vars: &[Var]) -> Value {
        vars.iter().map(|&var| self.binder(var, Value::first())).collect()
    }

    /// The binders of a `forall`.
    pub(super) fn quantifiers(&mut self, vars: &[(Visibility, Var)]) -> Value {
        let flag = |visibility| {
            if visibility == Visibility::Inferred { "InferredSpec" } else { "SpecifiedSpec" }
        };
        vars.iter()
            .map(|&(visibility, var)| self.binder(var, Value::atom(flag(visibility))))
            .collect()
    }

    pub(super) fn all(&mut self, types: &[Type]) -> Value {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    pub(super) fn ty(&mut self, ty: Type) -> Value {
        let literal = |tag, inner| Value::node("LitT", [Value::node(tag, [inner])]);
        deep(|| match self.types[ty] {
            Node::Var(var) => Value::node("VarT", [self.variable(var)]),
            Node::Named(name, ref arguments) => self.named(name, arguments),
            Node::App(function, argument) => apply(self.ty(function), [self.ty(argument)]),
            Node::Function(argument, result, None) => {
                apply(Value::atom("ArrowT"), [self.ty(argument), self.ty(result)])
            }
            Node::Function(argument, result, Some(multiplicity)) => apply(
                Value::atom("MulArrowT"),
                [multiplicity, argument, result].map(|part| self.ty(part)),
            ),
            Node::Forall(Visibility::Required, var, body) => {
                Value::node("ForallVisT", [self.binders(&[var]), self.ty(body)])
            }
            Node::Forall(..) | Node::Qualified(..) => {
                let Scheme { vars, context, body } = Scheme::of(self.types, ty);
                Value::node("ForallT", [self.quantifiers(&vars), self.all(&context), self.ty(body)])
            }
            Node::Natural(ref digits) => literal("NumTyLit", Value::Number(digits.clone())),
            Node::Symbol(ref text) => literal("StrTyLit", text.as_str().into()),
            Node::Char(letter) => literal("CharTyLit", (letter as usize).into()),
        })
    }

    /// A constructor with all its arguments, of which the hidden ones are left out.
    pub(super) fn named(&mut self, name: Name, arguments: &[Type]) -> Value {
        let names = self.scene.names();
        let visible = if arguments.is_empty() {
            Vec::new()
        } else {
            self.scene.only_visible(name, arguments)
        };
        let mut visible = &visible[..];
        let sized = |tag, arity: u32| Value::node(tag, [(arity as usize).into()]);
        let is_list_syntax = |spelling| {
            names.as_home(names.module_of(name)) == Some(Home::Types)
                && names.spelling(name) == spelling
        };
        let head = match (names.as_tuple(name), names.as_known(name)) {
            (Some((Tuple::Boxed(arity) | Tuple::Constraint(arity), TuplePart::Type)), _) => {
                sized("TupleT", arity)
            }
            (Some((Tuple::Unboxed(arity), TuplePart::Type)), _) => sized("UnboxedTupleT", arity),
            (Some((Tuple::Sum(arity), TuplePart::Type)), _) => sized("UnboxedSumT", arity),
            (Some((Tuple::Boxed(arity), _)), _) => sized("PromotedTupleT", arity),
            (_, Some(Known::Type)) => Value::atom("StarT"),
            (_, Some(Known::Constraint)) => Value::atom("ConstraintT"),
            (_, Some(Known::List)) => Value::atom("ListT"),
            (_, Some(Known::Equal)) => Value::atom("EqualityT"),
            (_, Some(Known::Arrow)) => Value::atom("ArrowT"),
            (_, Some(Known::Fun)) => match visible.split_first() {
                Some((&first, rest)) if self.is_many(first) => {
                    visible = rest;
                    Value::atom("ArrowT")
                }
                _ => Value::atom("MulArrowT"),
            },
            (_, Some(Known::ImplicitParameter)) if visible.len() == 2 => {
                match &self.types[visible[0]] {
                    Node::Symbol(label) => {
                        return Value::node(
                            "ImplicitParamT",
                            [label.as_str().into(), self.ty(visible[1])],
                        );
                    }
                    _ => Value::node("ConT", [self.scene.name_value(name)]),
                }
            }
            _ if names.namespace(name) == Namespace::Type => {
                Value::node("ConT", [self.scene.name_value(name)])
            }
            _ if is_list_syntax("[]") => Value::atom("PromotedNilT"),
            _ if is_list_syntax(":") => Value::atom("PromotedConsT"),
            _ => Value::node("PromotedT", [self.scene.name_value(name)]),
        };
        apply(head, visible.iter().map(|&argument| self.ty(argument)))
    }

    fn is_many(&self, multiplicity: Type) -> bool {
        matches!(self.types[multiplicity], Node::Named(name, _) if self.scene.names().as_known(name) == Some(Known::Many))
    }
}
