//! Types and kinds: resolving variables, and erasing casts.

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use tyfam_ghc_interface::{self as ghc, Arrow, Binder, Parameter, Text, TupleSort, TyConBinder};
use tyfam_interface::{Equation, Node, Type, Types, Var, Visibility};
use tyfam_release::{Known, Tuple, TuplePart};

use crate::failure::{Failure, Result};
use crate::names::Namer;

const RED_ZONE: usize = 64 * 1024;

/// Translates the types of one declaration.
pub(crate) struct Translator<'a> {
    pub(crate) namer: Namer<'a>,
    pub(crate) types: Types,
    shared: FxHashMap<Node, Type>,
    scope: FxHashMap<Text, Type>,
    /// Each use of a variable so far.
    pub(crate) uses: Vec<Text>,
}

fn visibility(visibility: ghc::Visibility) -> Visibility {
    match visibility {
        ghc::Visibility::Required => Visibility::Required,
        ghc::Visibility::Specified => Visibility::Specified,
        ghc::Visibility::Inferred => Visibility::Inferred,
    }
}

/// The type variable that a binder binds. Coercion variables go with the casts that use them.
pub(crate) fn type_binder(binder: &Binder) -> Option<&ghc::TypeBinder> {
    match binder {
        Binder::Type(binder) => Some(binder),
        Binder::Coercion(_) => None,
    }
}

pub(crate) fn without_casts(mut ty: &ghc::Type) -> &ghc::Type {
    while let ghc::Type::Cast(inner, _) = ty {
        ty = inner;
    }
    ty
}

fn character(point: u32) -> char {
    char::from_u32(point).unwrap_or(char::REPLACEMENT_CHARACTER)
}

impl<'a> Translator<'a> {
    pub(crate) fn new(namer: Namer<'a>) -> Translator<'a> {
        let mut types = Types::default();
        let uses = Vec::with_capacity(16);
        types.reserve(16);
        let shared = FxHashMap::with_capacity_and_hasher(28, FxBuildHasher);
        let scope = FxHashMap::with_capacity_and_hasher(7, FxBuildHasher);
        Translator { namer, types, shared, scope, uses }
    }

    pub(crate) fn add(&mut self, node: Node) -> Type {
        *self.shared.entry(node).or_insert_with_key(|node| self.types.add(node.clone()))
    }

    /// Makes a variable stand for a type from now on.
    pub(crate) fn define(&mut self, variable: Text, ty: Type) {
        self.scope.insert(variable, ty);
    }

    /// Brings a new variable into scope from now on.
    pub(crate) fn bind(&mut self, binder: &ghc::TypeBinder) -> Result<Var> {
        let kind = self.ty(&binder.kind)?;
        let var = self.types.add_var(self.namer.file.text(binder.name).into(), kind);
        let ty = self.types.add(Node::Var(var));
        self.define(binder.name, ty);
        Ok(var)
    }

    /// Binds the variables of a signature.
    pub(crate) fn bind_all(
        &mut self,
        binders: &[(Binder, ghc::Specificity)],
    ) -> Result<Vec<(Visibility, Var)>> {
        let visibility = |specificity| match specificity {
            ghc::Specificity::Specified => Visibility::Specified,
            ghc::Specificity::Inferred => Visibility::Inferred,
        };
        let binders = binders
            .iter()
            .filter_map(|(binder, specificity)| Some((type_binder(binder)?, *specificity)));
        binders.map(|(binder, it)| Ok((visibility(it), self.bind(binder)?))).collect()
    }

    /// Binds the parameters of a declared type.
    pub(crate) fn parameters(&mut self, binders: &[TyConBinder]) -> Result<Vec<(Visibility, Var)>> {
        let visibility = |parameter| match parameter {
            Parameter::Named(named) => visibility(named),
            Parameter::Anonymous(_) => Visibility::Required,
        };
        let binders =
            binders.iter().filter_map(|it| Some((type_binder(&it.binder)?, it.parameter)));
        binders.map(|(binder, it)| Ok((visibility(it), self.bind(binder)?))).collect()
    }

    /// The closed kind of a declared type. With no `result` it is a class.
    pub(crate) fn kind(
        &mut self,
        binders: &[TyConBinder],
        result: Option<&ghc::Type>,
    ) -> Result<Type> {
        let parameters = self.parameters(binders)?;
        let result = match result {
            Some(result) => self.ty(result)?,
            None => {
                let name = self.namer.names.known(Known::Constraint);
                self.add(Node::Named(name, SmallVec::new()))
            }
        };
        let sorts = binders.iter().filter(|it| type_binder(&it.binder).is_some());
        Ok(sorts.rev().zip(parameters.into_iter().rev()).fold(result, |rest, (binder, it)| {
            let (visibility, var) = it;
            let node = match binder.parameter {
                Parameter::Named(_) => Node::Forall(visibility, var, rest),
                Parameter::Anonymous(arrow) => function(arrow, self.types[var].kind, rest, None),
            };
            self.add(node)
        }))
    }

    pub(crate) fn forall(&mut self, binders: &[(Visibility, Var)], body: Type) -> Type {
        binders.iter().rfold(body, |body, &(it, var)| self.add(Node::Forall(it, var, body)))
    }

    pub(crate) fn equation(&mut self, branch: &ghc::Branch) -> Result<Equation> {
        let vars = branch.variables.iter().map(|it| self.bind(it)).collect::<Result<_>>()?;
        let patterns = self.arguments(&branch.lhs)?.into_vec();
        Ok(Equation { vars, patterns, rhs: self.ty(&branch.rhs)?, span: None })
    }

    pub(crate) fn variable(&mut self, variable: Text) -> Result<Type> {
        self.uses.push(variable);
        self.scope.get(&variable).copied().ok_or(Failure::Inconsistent("a variable has no binder"))
    }

    pub(crate) fn all(&mut self, types: &[ghc::Type]) -> Result<Vec<Type>> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    /// A constructor, applied.
    pub(crate) fn named(&mut self, name: ghc::NameId, arguments: &ghc::Arguments) -> Result<Type> {
        let mut arguments = self.arguments(arguments)?;
        // `(->)` is a synonym for `FUN Many` that nothing declares.
        if self.namer.is_known(name, Known::Arrow) {
            let many = self.namer.names.known(Known::Many);
            arguments.insert(0, self.add(Node::Named(many, SmallVec::new())));
            let function = self.namer.names.known(Known::Fun);
            return Ok(self.add(Node::Named(function, arguments)));
        }
        let name = self.namer.name(name);
        Ok(self.add(Node::Named(name, arguments)))
    }

    /// Whether a multiplicity is this constant.
    pub(crate) fn is_multiplicity(&self, ty: &ghc::Type, constant: Known) -> bool {
        matches!(ty, ghc::Type::Constructor(it, _) if self.namer.is_known(it.name, constant))
    }

    pub(crate) fn ty(&mut self, ty: &ghc::Type) -> Result<Type> {
        stacker::maybe_grow(RED_ZONE, 16 * RED_ZONE, || self.translate(ty))
    }

    fn translate(&mut self, ty: &ghc::Type) -> Result<Type> {
        let node = match ty {
            ghc::Type::Variable(variable) => return self.variable(*variable),
            ghc::Type::Constructor(tycon, arguments) => return self.named(tycon.name, arguments),
            ghc::Type::Application(head, arguments) => {
                let head = self.ty(head)?;
                let arguments = self.arguments(arguments)?;
                match self.types[head].clone() {
                    // A cast stood between them.
                    Node::Named(name, first) => {
                        Node::Named(name, first.into_iter().chain(arguments).collect())
                    }
                    _ => return Ok(arguments.iter().fold(head, |f, &x| self.add(Node::App(f, x)))),
                }
            }
            ghc::Type::Function { arrow, multiplicity, argument, result } => {
                let is_many = self.is_multiplicity(multiplicity, tyfam_release::Known::Many);
                let multiplicity = if is_many { None } else { Some(self.ty(multiplicity)?) };
                function(*arrow, self.ty(argument)?, self.ty(result)?, multiplicity)
            }
            ghc::Type::ForAll(binder, how, body) => {
                let Some(binder) = type_binder(binder) else { return self.ty(body) };
                let hidden = self.scope.get(&binder.name).copied();
                let node = Node::Forall(visibility(*how), self.bind(binder)?, self.ty(body)?);
                self.scope.remove(&binder.name);
                self.scope.extend(hidden.map(|ty| (binder.name, ty)));
                node
            }
            ghc::Type::Tuple { sort, promoted, arguments } => {
                self.tuple(*sort, *promoted, arguments)?
            }
            ghc::Type::Literal(ghc::Literal::Number(value)) => {
                Node::Natural(value.to_string().into())
            }
            ghc::Type::Literal(ghc::Literal::Symbol(text)) => {
                Node::Symbol(self.namer.file.code_points(*text).map(character).collect())
            }
            ghc::Type::Literal(ghc::Literal::Character(point)) => Node::Char(character(*point)),
            ghc::Type::Cast(inner, _) => return self.ty(inner),
            ghc::Type::Coercion(_) => return Err(Failure::Inconsistent("a coercion is a type")),
        };
        Ok(self.add(node))
    }

    fn tuple(&mut self, sort: TupleSort, promoted: bool, parts: &ghc::Arguments) -> Result<Node> {
        let arguments = self.arguments(parts)?;
        // GHC writes any other promoted tuple as a constructor, with its kinds.
        if promoted && !arguments.is_empty() {
            return Err(Failure::Inconsistent("a promoted tuple lacks its kinds"));
        }
        let count = arguments.len() as u32;
        let tuple = match sort {
            TupleSort::Boxed => Tuple::Boxed(count),
            // Each component comes with its representation.
            TupleSort::Unboxed => Tuple::Unboxed(count / 2),
            TupleSort::Constraint => Tuple::Constraint(count),
        };
        let part = if promoted { TuplePart::Constructor(0) } else { TuplePart::Type };
        Ok(Node::Named(self.namer.names.tuple(tuple, part), arguments))
    }

    fn arguments(&mut self, arguments: &ghc::Arguments) -> Result<SmallVec<[Type; 4]>> {
        let mut types = SmallVec::new();
        for argument in &arguments.0 {
            if !self.is_evidence(&argument.ty) {
                types.push(self.ty(&argument.ty)?);
            }
        }
        Ok(types)
    }

    /// Whether an argument only proves an equality in its constructor's kind.
    fn is_evidence(&self, argument: &ghc::Type) -> bool {
        match without_casts(argument) {
            ghc::Type::Constructor(tycon, _) if tycon.promoted => {
                self.namer.is_known(tycon.name, Known::EqualEvidence)
                    || self.namer.is_known(tycon.name, Known::HeterogeneousEvidence)
            }
            other => matches!(other, ghc::Type::Coercion(_)),
        }
    }
}

fn function(arrow: Arrow, argument: Type, result: Type, multiplicity: Option<Type>) -> Node {
    match arrow {
        Arrow::TypeToType | Arrow::TypeToConstraint => {
            Node::Function(argument, result, multiplicity)
        }
        Arrow::ConstraintToType | Arrow::ConstraintToConstraint => {
            Node::Qualified(argument, result)
        }
    }
}
