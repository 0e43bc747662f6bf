//! An engine's constructors, families and variables, and the types built from them.

use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashSet;
use tyfam_types::{Family, FamilyDecl, Level, Store, Ty, TyCon, TyConDecl, TyConSort, TyVar};

use crate::Error;

/// A type of one [`Engine`](crate::Engine). Two are equal when they are built alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    owner: u32,
    id: Ty,
}

/// A constructor or a family of one [`Engine`](crate::Engine).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Head {
    owner: u32,
    pub(crate) sort: Sort,
    pub(crate) arity: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Constructor(TyCon),
    Family(Family),
}

/// The root of a [`Type`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// A constructor or a family, and its arguments.
    Apply(Head, Vec<Type>),
    /// A rigid variable.
    Variable,
    /// A unification variable.
    Unknown,
}

#[derive(Debug)]
pub(crate) struct Signature {
    pub(crate) store: Store,
    pub(crate) heads: Vec<Head>,
    pub(crate) unknowns: FxHashSet<Ty>,
    /// Tells this engine's ids from another's, which would mean something else here.
    owner: u32,
}

impl Signature {
    pub(crate) fn new() -> Signature {
        let owner = RandomState::new().hash_one(()) as u32;
        Signature { store: Store::new(), heads: Vec::new(), unknowns: FxHashSet::default(), owner }
    }

    pub(crate) fn constructor(&mut self, name: &str, arity: u8) -> Head {
        let name = self.store.symbol(name);
        let kind = self.kind(arity);
        let tycon = self.store.declare_tycon(TyConDecl::new(name, kind, TyConSort::Data));
        self.head(Sort::Constructor(tycon), arity)
    }

    pub(crate) fn family(&mut self, name: &str, arity: u8) -> Head {
        let declaration = FamilyDecl::open(self.store.symbol(name), self.kind(arity), arity.into());
        let family = self.store.declare_family(declaration);
        self.head(Sort::Family(family), arity)
    }

    fn kind(&mut self, arity: u8) -> Ty {
        self.store.functions(&vec![Store::TYPE; arity.into()], Store::TYPE)
    }

    fn head(&mut self, sort: Sort, arity: u8) -> Head {
        let head = Head { owner: self.owner, sort, arity: arity.into() };
        self.heads.push(head);
        head
    }

    pub(crate) fn name(&self, sort: Sort) -> &str {
        match sort {
            Sort::Constructor(tycon) => &self.store[self.store[tycon].name],
            Sort::Family(family) => &self.store[self.store[family].name],
        }
    }

    pub(crate) fn variable(&mut self, name: &str) -> Ty {
        let name = self.store.symbol(name);
        let var = self.store.fresh_var(name, Store::TYPE, Level::TOP);
        self.store.var(var)
    }

    pub(crate) fn wrap(&self, id: Ty) -> Type {
        Type { owner: self.owner, id }
    }

    pub(crate) fn id(&self, ty: Type) -> Result<Ty, Error> {
        if ty.owner == self.owner { Ok(ty.id) } else { Err(Error::Foreign) }
    }

    pub(crate) fn pairs(&self, pairs: &[(Type, Type)]) -> Result<Vec<(Ty, Ty)>, Error> {
        pairs.iter().map(|&(lhs, rhs)| Ok((self.id(lhs)?, self.id(rhs)?))).collect()
    }

    /// The arguments of `head`, if they are its own number and this engine's.
    pub(crate) fn arguments(&self, head: Head, args: &[Type]) -> Result<Vec<Ty>, Error> {
        if head.owner != self.owner {
            return Err(Error::Foreign);
        }
        if args.len() != head.arity {
            let name = self.name(head.sort).to_owned();
            return Err(Error::Arity { name, expected: head.arity, found: args.len() });
        }
        args.iter().map(|&arg| self.id(arg)).collect()
    }

    /// The head and the arguments of a type that is not a variable.
    pub(crate) fn parts(&self, ty: Ty) -> Option<(Sort, Vec<Ty>)> {
        if let tyfam_types::Type::Call(family, args) = self.store.get(ty) {
            return Some((Sort::Family(family), self.store[args].to_vec()));
        }
        let (tycon, args) = self.store.as_con_app(ty)?;
        Some((Sort::Constructor(tycon), args.to_vec()))
    }

    pub(crate) fn view(&self, ty: Ty) -> View {
        match self.parts(ty) {
            Some((sort, args)) => View::Apply(
                Head { owner: self.owner, sort, arity: args.len() },
                args.into_iter().map(|arg| self.wrap(arg)).collect(),
            ),
            None if self.unknowns.contains(&ty) => View::Unknown,
            None => View::Variable,
        }
    }

    pub(crate) fn as_var(&self, ty: Ty) -> Option<TyVar> {
        if let tyfam_types::Type::Var(var) = self.store.get(ty) { Some(var) } else { None }
    }

    /// The variables of some types, none of which may be an unknown.
    pub(crate) fn rigid(&self, types: &[Ty]) -> Result<Vec<Ty>, Error> {
        let vars = self.store.free_variables(types);
        match vars.iter().find(|var| self.unknowns.contains(var)) {
            Some(&unknown) => Err(Error::Unknown(self.store.display(unknown))),
            None => Ok(vars),
        }
    }
}
