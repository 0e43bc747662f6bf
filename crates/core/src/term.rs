//! Terms.

use la_arena::Idx;
use tyfam_types::{Class, Co, DataCon, Ev, EvVar, Symbol, Ty, TyList, TyVar};

/// A term of a [`Program`](crate::Program).
pub type TermId = Idx<Term>;

/// A term variable of a [`Program`](crate::Program).
pub type Var = Idx<VarDecl>;

/// A term variable's name, which need not be unique, and type.
#[derive(Clone, Debug)]
pub struct VarDecl {
    /// Its name.
    pub name: Symbol,
    /// Its type.
    pub ty: Ty,
}

/// One node of a term.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Term {
    /// A variable.
    Var(Var),
    /// A data constructor, at its declared type.
    Con(DataCon),
    /// A class's `n`th method: `forall params. Class params => its type`.
    Method(Class, u32),
    /// A literal.
    Constant(Constant),
    /// `function argument`.
    App(TermId, TermId),
    /// `term @types`.
    TyApp(TermId, TyList),
    /// `term {evidence}`. For an equality, this is coercion application.
    EvApp(TermId, Ev),
    /// `\var -> body`.
    Lam(Var, TermId),
    /// `\@vars -> body`.
    TyLam(Box<[TyVar]>, TermId),
    /// `\{var} -> body`. For an equality, this is coercion abstraction.
    EvLam(EvVar, TermId),
    /// Mutually recursive bindings, and the body in their scope.
    Let(Box<[(Var, TermId)]>, TermId),
    /// A match against one constructor.
    Case(Box<Case>),
    /// The first of these terms, all of one type, that does not fail. There is at least one.
    Try(Box<[TermId]>),
    /// Fails at this type: the nearest [`Term::Try`] moves on. With none, it is a run-time error.
    Fail(Ty),
    /// `term |> coercion`.
    Cast(TermId, Co),
    /// `\var -> body`, whose type has this arrow, `FUN m q r`. [`Term::Lam`] is unrestricted, and
    /// takes its representations from the kinds. Lint does not count the variable's uses.
    LamAt(Ty, Var, TermId),
    /// `let {var} = method in body`: evidence for a class that has one method and no superclass,
    /// such as an implicit parameter. `var` is in scope in the body only.
    LetEvidence(EvVar, TermId, TermId),
    /// Takes the `n`th field of a constructor without existentials or a context:
    /// `forall universals. Record -> Field`. On another constructor it is a run-time error.
    Select(DataCon, u32),
    /// Likewise replaces that field: `forall universals. Record -> Field -> Record`.
    Replace(DataCon, u32),
    /// `\!@var -> body`, whose type is `forall var -> t`. [`Term::TyApp`] applies it.
    RequiredLam(TyVar, TermId),
}

/// `case scrutinee of constructor @existentials {givens} fields -> body`. Any other value fails.
#[derive(Clone, Debug)]
pub struct Case {
    /// What is matched. Its type is the constructor's result at `universals`.
    pub scrutinee: TermId,
    /// The constructor.
    pub constructor: DataCon,
    /// The constructor's universal arguments.
    pub universals: TyList,
    /// The types that the match binds. The body's type does not mention them.
    pub existentials: Vec<TyVar>,
    /// The evidence that it binds.
    pub givens: Vec<EvVar>,
    /// The values that it binds.
    pub fields: Vec<Var>,
    /// What follows a successful match.
    pub body: TermId,
}

/// A literal.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Constant {
    /// An `Integer`, as its source spells it.
    Integer(Symbol),
    /// A `Ratio Integer`, as its source spells it.
    Fraction(Symbol),
    /// A `Char`.
    Char(char),
    /// A `[Char]`.
    String(Symbol),
    /// A value of a primitive unboxed type, such as `Int#`, as its source spells it.
    Primitive(Symbol, Ty),
}
