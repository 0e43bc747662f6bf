//! A module as a whole.

use la_arena::Arena;
use rustc_hash::FxHashSet;
use tyfam_diagnostics::Span;

use crate::{
    Bindings, DefId, Expr, ExprId, Local, Pattern, PatternId, Signature, Type, TypeBinder,
    TypeGroup, TypeId, TypeVar, TypeVarId,
};

/// An identifier or an operator.
pub type Name = smol_str::SmolStr;

/// A module of one run. The slice of the bundled library is module 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub u32);

/// A lowered module.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Module {
    /// Its id.
    pub id: ModuleId,
    /// Its name.
    pub name: Name,
    /// Whether it is the slice of the bundled library: its signatures need no bindings, its
    /// instances no methods, and its declarations are not checked for validity.
    pub trusted: bool,
    /// The extensions that the type checker depends on.
    pub language: Language,
    /// The modules that it imports directly, other than bundled ones.
    pub imports: Vec<(ModuleId, Span)>,
    /// The data constructors in scope under any name: only their newtypes can be unwrapped.
    pub constructors_in_scope: FxHashSet<DefId>,
    /// The record fields in scope under any name, in order: only they have `HasField` instances.
    pub fields_in_scope: Vec<DefId>,
    /// Its expressions.
    pub exprs: Arena<Expr>,
    /// Its patterns.
    pub patterns: Arena<Pattern>,
    /// Its types and kinds.
    pub types: Arena<Type>,
    /// Its local variables.
    pub locals: Arena<Local>,
    /// Its type variables.
    pub type_vars: Arena<TypeVar>,
    /// Its type-level declarations and instances, each group after those that it mentions.
    pub type_groups: Vec<TypeGroup>,
    /// Its `default` declaration.
    pub default: Option<(Vec<TypeId>, Span)>,
    /// Values with a type and no definition: foreign imports, and those of a trusted module.
    pub externals: Vec<(DefId, Signature, Foreign)>,
    /// Each value that `foreign export` names, and the type that it gives it.
    pub foreign_exports: Vec<(DefId, Signature)>,
    /// Its top-level values and pattern synonyms.
    pub values: Bindings,
    /// Its `RULES`.
    pub rules: Vec<Rule>,
    /// The values of its `ANN` pragmas.
    pub annotations: Vec<ExprId>,
    /// In a `Main` module, the `main` that it exports and the one that it defines, with where to
    /// report each one's type.
    pub main: Vec<(DefId, Span)>,
    /// The problem of a `.ent` file.
    pub goals: Goals,
    /// The type that `reduce` asks about.
    pub query: Option<Signature>,
}

/// What a foreign import stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Foreign {
    /// A named function or value.
    Static,
    /// `"&name"`: its address.
    Address,
    /// `"dynamic"`: a call through a pointer.
    Dynamic,
    /// `"wrapper"`: a pointer to a Haskell function.
    Wrapper,
}

/// `"name" forall type_binders. forall binders. lhs = rhs`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The variables of the first of two `forall`s.
    pub type_binders: Vec<TypeBinder>,
    /// Each is a variable, or one with a signature that binds its `implicit` variables.
    pub binders: Vec<PatternId>,
    /// What is rewritten.
    pub lhs: ExprId,
    /// What it becomes.
    pub rhs: ExprId,
    /// Where.
    pub span: Span,
}

/// The extensions that change how a module is type-checked.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Language {
    /// `AllowAmbiguousTypes`.
    pub allow_ambiguous_types: bool,
    /// `CUSKs`.
    pub cusks: bool,
    /// `DeepSubsumption`.
    pub deep_subsumption: bool,
    /// `DeriveAnyClass`.
    pub derive_any_class: bool,
    /// `ExtendedDefaultRules`.
    pub extended_default_rules: bool,
    /// `IncoherentInstances`.
    pub incoherent_instances: bool,
    /// `LiberalTypeSynonyms`.
    pub liberal_type_synonyms: bool,
    /// `MonoLocalBinds`.
    pub mono_local_binds: bool,
    /// `MonomorphismRestriction`.
    pub monomorphism_restriction: bool,
    /// `OverlappingInstances`.
    pub overlapping_instances: bool,
    /// `OverloadedStrings`.
    pub overloaded_strings: bool,
    /// `PartialTypeSignatures`.
    pub partial_type_signatures: bool,
    /// `PolyKinds`.
    pub poly_kinds: bool,
    /// `QuantifiedConstraints`.
    pub quantified_constraints: bool,
    /// `UndecidableInstances`.
    pub undecidable_instances: bool,
    /// `UndecidableSuperClasses`.
    pub undecidable_super_classes: bool,
}

/// The `given` and `wanted` lines of a `.ent` file.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Goals {
    /// The rigid variables.
    pub rigid: Vec<TypeVarId>,
    /// The unification variables, named without their `?`.
    pub flexible: Vec<TypeVarId>,
    /// The two sides of each given, and its line.
    pub givens: Vec<(TypeId, TypeId, Span)>,
    /// The two sides of each wanted, and its line.
    pub wanteds: Vec<(TypeId, TypeId, Span)>,
}
