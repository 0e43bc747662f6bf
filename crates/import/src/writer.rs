//! Copying types out of a store.

use rustc_hash::FxHashMap;
use tyfam_interface::{self as interface, Equation, InstanceKey, Name, Node, Types};
use tyfam_release::Known;
use tyfam_types::{
    Args, Axiom, Family, Level, Literal, Store, Symbol, Ty, TyVar, Type, Visibility, deep,
};

use crate::entities::Entities;
use crate::{heads, shapes};

/// Copies the types of one declaration, each node once. A type is `None` if it has a unification
/// variable, or names something that has no name, which only an error can lead to.
#[derive(Debug)]
pub struct Writer<'a> {
    /// Where the types are.
    pub store: &'a mut Store,
    entities: &'a mut Entities,
    types: Types,
    nodes: FxHashMap<Ty, interface::Type>,
    vars: FxHashMap<TyVar, interface::Var>,
}

impl<'a> Writer<'a> {
    /// A writer with no types yet.
    pub fn new(store: &'a mut Store, entities: &'a mut Entities) -> Writer<'a> {
        Writer {
            store,
            entities,
            types: Types::default(),
            nodes: FxHashMap::default(),
            vars: FxHashMap::default(),
        }
    }

    /// The types copied so far. The next declaration starts afresh.
    pub fn finish(&mut self) -> Types {
        self.nodes.clear();
        self.vars.clear();
        std::mem::take(&mut self.types)
    }

    /// A type with no loose bound variables.
    pub fn ty(&mut self, ty: Ty) -> Option<interface::Type> {
        let ty = self.store.expand_skolems(ty);
        if let Some(&known) = self.nodes.get(&ty) {
            return Some(known);
        }
        let copy = deep(|| self.copy(ty))?;
        self.nodes.insert(ty, copy);
        Some(copy)
    }

    /// Each of some types.
    pub fn types<C: FromIterator<interface::Type>>(&mut self, types: &[Ty]) -> Option<C> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    /// A type that is under a binder for each of `args`.
    pub fn at(&mut self, ty: Ty, args: &[Ty]) -> Option<interface::Type> {
        let ty = self.store.instantiate(ty, args);
        self.ty(ty)
    }

    fn var(&mut self, var: TyVar) -> Option<interface::Var> {
        if let Some(&known) = self.vars.get(&var) {
            return Some(known);
        }
        let kind = self.ty(self.store[var].kind)?;
        let copy = self.types.add_var(self.store[self.store[var].name].into(), kind);
        self.vars.insert(var, copy);
        Some(copy)
    }

    /// Some variables, with how each is supplied.
    pub fn binders(
        &mut self,
        binders: impl IntoIterator<Item = (Visibility, TyVar)>,
    ) -> Option<Vec<(interface::Visibility, interface::Var)>> {
        binders.into_iter().map(|(it, var)| Some((visibility(it), self.var(var)?))).collect()
    }

    /// A new variable for each binder of a telescope: as copied, and as types of the store.
    pub fn telescope(
        &mut self,
        binders: &[(Symbol, Ty)],
    ) -> Option<(Vec<interface::Var>, Vec<Ty>)> {
        let args = self.store.open_binders(binders, Level::TOP);
        let vars = args
            .iter()
            .map(|&arg| self.var(shapes::as_var(self.store, arg)?))
            .collect::<Option<_>>()?;
        Some((vars, args))
    }

    /// Likewise for the first `count` arguments of a kind.
    pub fn parameters(&mut self, kind: Ty, count: usize) -> Option<(Vec<interface::Var>, Vec<Ty>)> {
        let (parameters, _) = shapes::open_parameters(self.store, kind, Level::TOP, count);
        parameters.into_iter().map(|(_, var)| Some((self.var(var)?, self.store.var(var)))).collect()
    }

    /// An equation, without its place.
    pub fn equation(&mut self, axiom: Axiom) -> Option<Equation> {
        let declaration = self.store[axiom].clone();
        let (vars, args) = self.telescope(&declaration.binders)?;
        let patterns = self.store.instantiate_all(declaration.patterns, &args);
        Some(Equation {
            vars,
            patterns: self.types(&patterns)?,
            rhs: self.at(declaration.rhs, &args)?,
            span: None,
        })
    }

    /// The name of a family.
    pub fn family_name(&self, family: Family) -> Option<Name> {
        let any = || self.entities.modules.names().known(Known::Any);
        self.entities
            .family_names
            .get(&family)
            .copied()
            .or_else(|| (family == Store::ANY).then(any))
    }

    /// The name of the constructor that a type starts with.
    pub fn head_name(&mut self, ty: Ty) -> Option<Name> {
        self.entities.name_of(self.store, self.store.full_head(ty)?)
    }

    /// The key of an instance of `of` for these arguments.
    pub fn key(&mut self, of: Name, args: &[Ty]) -> InstanceKey {
        let head = |&arg: &Ty| heads::in_key(self.entities, self.store, arg);
        InstanceKey { of, heads: args.iter().map(head).collect() }
    }

    fn copy(&mut self, ty: Ty) -> Option<interface::Type> {
        let node = match (self.store.get(ty), self.store.as_fun(ty)) {
            (_, Some(function)) => {
                let multiplicity = match function.multiplicity {
                    Store::MANY => None,
                    other => Some(self.ty(other)?),
                };
                Node::Function(self.ty(function.argument)?, self.ty(function.result)?, multiplicity)
            }
            (Type::Con(_) | Type::App(..), _) if self.store.full_head(ty).is_some() => {
                self.named(ty)?
            }
            (Type::App(function, argument), _) => Node::App(self.ty(function)?, self.ty(argument)?),
            (Type::Call(family, args), _) => Node::Named(
                self.family_name(family)?,
                self.types(&Args::from_slice(&self.store[args]))?,
            ),
            (Type::Var(var), _) => Node::Var(self.var(var)?),
            (Type::Forall(..), _) => return self.forall(ty),
            (Type::Qualified(pred, body), _) => Node::Qualified(self.ty(pred)?, self.ty(body)?),
            (Type::Lit(Literal::Natural(value)), _) => {
                Node::Natural(self.store[value].to_string().into())
            }
            (Type::Lit(Literal::Symbol(text)), _) => Node::Symbol(self.store[text].into()),
            (Type::Lit(Literal::Char(c)), _) => Node::Char(c),
            (Type::Con(_) | Type::Meta(_) | Type::Bound(_), _) => return None,
        };
        Some(self.types.add(node))
    }

    fn named(&mut self, ty: Ty) -> Option<Node> {
        let (tycon, args) = match self.store.head(ty) {
            Store::ARROW => self.store.as_full_con_app(ty)?,
            _ => self.store.as_con_app(ty)?,
        };
        Some(Node::Named(self.entities.name_of(self.store, tycon)?, self.types(&args)?))
    }

    fn forall(&mut self, ty: Ty) -> Option<interface::Type> {
        let (binders, body) = self.store.open_foralls(ty, Level::TOP);
        let binders = self.binders(binders)?;
        let body = self.ty(body)?;
        Some(
            binders
                .into_iter()
                .rfold(body, |body, (it, var)| self.types.add(Node::Forall(it, var, body))),
        )
    }
}

fn visibility(visibility: Visibility) -> interface::Visibility {
    match visibility {
        Visibility::Inferred => interface::Visibility::Inferred,
        Visibility::Specified => interface::Visibility::Specified,
        Visibility::Required => interface::Visibility::Required,
    }
}
