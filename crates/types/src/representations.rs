//! Representations and multiplicities: `TYPE r`, `CONSTRAINT r` and `FUN m q r`.
//!
//! The lifted, unrestricted cases are abbreviated: `TYPE LiftedRep` is the single node
//! [`Store::TYPE`], and likewise [`Store::CONSTRAINT`] and [`Store::ARROW`]. [`Store::app`] builds
//! the abbreviation, so a type still has one id, and [`Store::as_app`] sees through it.

use crate::{Args, DataCon, Store, Ty, TyCon, Type};

/// The parts of `FUN multiplicity q r argument result`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Function {
    /// `FUN multiplicity q r`.
    pub arrow: Ty,
    /// How often the argument may be used.
    pub multiplicity: Ty,
    /// The representations of the argument and of the result.
    pub representations: [Ty; 2],
    /// The argument's type.
    pub argument: Ty,
    /// The result's type.
    pub result: Ty,
}

impl Store {
    /// `TYPE :: RuntimeRep -> Type`.
    pub const TYPE_OF: Ty = Ty(12);
    /// `CONSTRAINT :: RuntimeRep -> Type`.
    pub const CONSTRAINT_OF: Ty = Ty(13);
    /// `FUN :: forall (m :: Multiplicity) -> forall {q} {r}. TYPE q -> TYPE r -> Type`.
    pub const FUN: Ty = Ty(14);
    /// `RuntimeRep`.
    pub const RUNTIME_REP: Ty = Ty(15);
    /// `Levity`.
    pub const LEVITY: Ty = Ty(16);
    /// `Multiplicity`.
    pub const MULTIPLICITY: Ty = Ty(17);
    /// `VecCount`.
    pub const VEC_COUNT: Ty = Ty(18);
    /// `VecElem`.
    pub const VEC_ELEM: Ty = Ty(19);
    /// `'VecRep`.
    pub const VEC_REP: Ty = Ty(20);
    /// `'TupleRep`.
    pub const TUPLE_REP: Ty = Ty(21);
    /// `'SumRep`.
    pub const SUM_REP: Ty = Ty(22);
    /// `'BoxedRep`.
    pub const BOXED_REP: Ty = Ty(23);
    /// `'Lifted`.
    pub const LIFTED: Ty = Ty(37);
    /// `'Unlifted`.
    pub const UNLIFTED: Ty = Ty(38);
    /// `'One`.
    pub const ONE: Ty = Ty(39);
    /// `'Many`.
    pub const MANY: Ty = Ty(40);
    /// `'BoxedRep 'Lifted`.
    pub const LIFTED_REP: Ty = Ty(57);
    /// `'BoxedRep 'Unlifted`.
    pub const UNLIFTED_REP: Ty = Ty(58);
    /// `FUN 'Many`.
    pub(crate) const FUN_MANY: Ty = Ty(59);
    /// `FUN 'Many LiftedRep`.
    pub(crate) const FUN_MANY_LIFTED: Ty = Ty(60);

    /// The single node that stands for `function LiftedRep`, if there is one.
    #[inline]
    pub(crate) fn abbreviation(function: Ty) -> Option<Ty> {
        match function {
            Store::TYPE_OF => Some(Store::TYPE),
            Store::CONSTRAINT_OF => Some(Store::CONSTRAINT),
            Store::FUN_MANY_LIFTED => Some(Store::ARROW),
            _ => None,
        }
    }

    /// The function and the argument of an application, which `Type`, `Constraint` and `(->)` are
    /// too. It does not look through a solved unification variable.
    #[inline]
    pub fn as_app(&self, ty: Ty) -> Option<(Ty, Ty)> {
        match (self.get(ty), ty) {
            (Type::App(function, argument), _) => Some((function, argument)),
            (_, Store::TYPE) => Some((Store::TYPE_OF, Store::LIFTED_REP)),
            (_, Store::CONSTRAINT) => Some((Store::CONSTRAINT_OF, Store::LIFTED_REP)),
            (_, Store::ARROW) => Some((Store::FUN_MANY_LIFTED, Store::LIFTED_REP)),
            _ => None,
        }
    }

    /// The two functions and the two arguments of types that decompose together. Two
    /// abbreviations do not: they are equal or apart as they stand.
    #[inline]
    pub fn as_apps(&self, lhs: Ty, rhs: Ty) -> Option<[(Ty, Ty); 2]> {
        let ((f, s), (g, t)) = match (self.get(lhs), self.get(rhs)) {
            (Type::App(f, s), Type::App(g, t)) => ((f, s), (g, t)),
            (Type::App(f, s), Type::Con(_)) => ((f, s), self.as_app(rhs)?),
            (Type::Con(_), Type::App(g, t)) => (self.as_app(lhs)?, (g, t)),
            _ => return None,
        };
        Some([(f, g), (s, t)])
    }

    /// The constructor that a type starts with, once an abbreviation is written out.
    #[inline]
    pub fn full_head(&self, ty: Ty) -> Option<TyCon> {
        let head = match self.head(ty) {
            Store::TYPE => Store::TYPE_OF,
            Store::CONSTRAINT => Store::CONSTRAINT_OF,
            Store::ARROW => Store::FUN,
            head => head,
        };
        if let Type::Con(tycon) = self.get(head) { Some(tycon) } else { None }
    }

    /// Like [`Store::as_con_app`], with an abbreviation at the head written out.
    pub fn as_full_con_app(&self, ty: Ty) -> Option<(TyCon, Args)> {
        let tycon = self.full_head(ty)?;
        let (head, mut args) = self.spine(ty);
        let implied: &[Ty] = match head {
            Store::TYPE | Store::CONSTRAINT => &[Store::LIFTED_REP],
            Store::ARROW => &[Store::MANY, Store::LIFTED_REP, Store::LIFTED_REP],
            _ => &[],
        };
        args.insert_from_slice(0, implied);
        Some((tycon, args))
    }

    /// What a type of this kind is when nothing determines it, if the kind has such a default.
    #[doc(hidden)]
    pub fn default_of_kind(kind: Ty) -> Option<Ty> {
        match kind {
            Store::RUNTIME_REP => Some(Store::LIFTED_REP),
            Store::LEVITY => Some(Store::LIFTED),
            Store::MULTIPLICITY => Some(Store::MANY),
            _ => None,
        }
    }

    /// `TYPE representation`.
    pub fn type_of(&mut self, representation: Ty) -> Ty {
        self.app(Store::TYPE_OF, representation)
    }

    /// The `r` of a kind `TYPE r`, looking through solved variables.
    #[inline]
    pub fn representation(&self, kind: Ty) -> Option<Ty> {
        let (function, argument) = self.as_app(self.resolve(kind))?;
        (self.resolve(function) == Store::TYPE_OF).then_some(argument)
    }

    /// `FUN multiplicity q r`, for the representations of the argument and of the result.
    pub fn arrow(&mut self, multiplicity: Ty, [q, r]: [Ty; 2]) -> Ty {
        self.apps(Store::FUN, &[multiplicity, q, r])
    }

    /// `argument %multiplicity -> result`, with the representations that the kinds of the two
    /// sides show. They have no loose bound variables. It is `None` if a kind is not `TYPE r`.
    pub fn function_between(&mut self, multiplicity: Ty, argument: Ty, result: Ty) -> Option<Ty> {
        let [q, r] = [argument, result]
            .map(|side| self.kind_of(side).and_then(|kind| self.representation(kind)));
        let arrow = self.arrow(multiplicity, [q?, r?]);
        Some(self.apps(arrow, &[argument, result]))
    }

    /// The parts of any function type, looking through solved variables.
    pub fn as_fun(&self, ty: Ty) -> Option<Function> {
        let Type::App(partial, result) = self.view(ty) else { return None };
        let Type::App(arrow, argument) = self.view(partial) else { return None };
        let arrow = self.resolve(arrow);
        let (partial, r) = self.as_app(arrow)?;
        let Type::App(partial, q) = self.view(partial) else { return None };
        let Type::App(head, multiplicity) = self.view(partial) else { return None };
        let function = Function { arrow, multiplicity, representations: [q, r], argument, result };
        (self.resolve(head) == Store::FUN).then_some(function)
    }

    /// `'[elements]`, of kind `[kind]`.
    pub fn promoted_list(&mut self, kind: Ty, elements: &[Ty]) -> Ty {
        let nil = self.con_apps(self[Store::NIL].promoted, &[kind]);
        let cons = self[Store::CONS].promoted;
        elements.iter().rev().fold(nil, |tail, &head| self.con_apps(cons, &[kind, head, tail]))
    }

    /// The constructor of one of the primitive data types, such as [`Store::RUNTIME_REP`], that has
    /// this name.
    pub fn primitive_constructor(&self, parent: Ty, name: &str) -> Option<DataCon> {
        let Type::Con(parent) = self.get(parent) else { return None };
        self[parent].constructors.iter().copied().find(|&con| &self[self[con].name] == name)
    }
}
