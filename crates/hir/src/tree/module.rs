//! A module as a whole.

use std::sync::Arc;

use la_arena::Arena;
use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_interface::{Exports, ModuleName};
use tyfam_syntax::{Extension, Extensions};

use crate::{
    Bindings, DefId, Expr, ExprId, Local, ModuleId, Name, Pattern, PatternId, Signature, Type,
    TypeArg, TypeBinder, TypeGroup, TypeId, TypeKind, TypeVar, TypeVarId,
};

/// A lowered module.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Module {
    /// Its id.
    pub id: ModuleId,
    /// Its name.
    pub name: Name,
    /// Its file.
    #[doc(hidden)]
    pub file: tyfam_diagnostics::FileId,
    /// Its name within its unit.
    #[doc(hidden)]
    pub identity: Option<ModuleName>,
    /// Whether it stands for the bundled library, as the result of `Resolver::finish` does. Such a
    /// module is empty.
    pub trusted: bool,
    /// Whether it is an `hs-boot` file. There a data type with no constructors is abstract, and so
    /// is a class with no context and no members, and an instance has no methods.
    #[doc(hidden)]
    pub is_boot: bool,
    /// The extensions that the type checker depends on.
    pub language: Language,
    /// The modules that it imports directly, of those that the same `Resolver` has lowered.
    pub imports: Vec<(ModuleId, Span)>,
    /// Every module that it imports directly, and where, unless the import is implicit.
    #[doc(hidden)]
    pub imported: Vec<(ModuleName, Option<Span>)>,
    /// The modules that it imports on condition that they are safe, and where.
    #[doc(hidden)]
    pub safely_imported: Vec<(ModuleName, Span)>,
    /// What it defines, in order.
    #[doc(hidden)]
    pub defined: Vec<DefId>,
    /// The imported entities that it mentions, in order of first mention.
    #[doc(hidden)]
    pub mentioned: Vec<DefId>,
    /// What it exports.
    #[doc(hidden)]
    pub exports: Arc<Exports>,
    /// Each data type that its export list gives a pattern synonym or a synonym's field, and where.
    #[doc(hidden)]
    pub bundled: Vec<(DefId, DefId, Span)>,
    /// The `DEPRECATED` or `WARNING` pragma of its header.
    #[doc(hidden)]
    pub deprecation: Option<tyfam_interface::Deprecation>,
    /// The patterns of each `COMPLETE` pragma.
    #[doc(hidden)]
    pub complete: Vec<Vec<crate::Constructor>>,
    /// Each entity that its export list has again: the item that first has it, and the later one.
    #[doc(hidden)]
    pub repeated_exports: Vec<(DefId, Span, Span)>,
    /// The data constructors in scope under any name: only their newtypes can be unwrapped.
    pub constructors_in_scope: FxHashSet<DefId>,
    /// The record fields in scope under any name: only they have `HasField` instances.
    pub fields_in_scope: Vec<DefId>,
    /// What each import brings into scope.
    #[doc(hidden)]
    pub import_scopes: Vec<ImportScope>,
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
    /// The type variable for each local variable that a type mentions. It has a meaning only if
    /// the local turns out to bind a required type argument.
    #[doc(hidden)]
    pub locals_in_types: FxHashMap<crate::LocalId, TypeVarId>,
    /// For each hole, the local variables in scope there, the innermost first.
    #[doc(hidden)]
    pub holes: Vec<(Span, Vec<crate::LocalId>)>,
    /// The errors for names that only a type has, should they turn out to be used as terms.
    #[doc(hidden)]
    pub types_in_terms: Vec<tyfam_diagnostics::Diagnostic>,
    /// Its type-level declarations and instances, each group after those that it mentions.
    pub type_groups: Vec<TypeGroup>,
    /// Its `default` declaration.
    pub default: Option<(Vec<TypeId>, Span)>,
    /// Values with a type and no definition: foreign imports, and those of an `hs-boot` file.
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
    /// The declaration groups that end at a splice, in order.
    #[doc(hidden)]
    pub closed_groups: Vec<crate::DeclarationGroup>,
    /// The splices that run when it is compiled, in order.
    #[doc(hidden)]
    pub splices: Vec<crate::Splice>,
    /// Where the expansions of those are, in order.
    #[doc(hidden)]
    pub generated: Vec<crate::GeneratedRange>,
    /// The problem of a `.ent` file.
    pub goals: Goals,
    /// The type that `reduce` asks about.
    pub query: Option<Signature>,
}

impl Module {
    /// Calls `visit` on every node of a type.
    #[doc(hidden)]
    pub fn walk_type(&self, root: TypeId, mut visit: impl FnMut(&TypeKind)) {
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            let kind = &self.types[id].kind;
            visit(kind);
            #[deny(clippy::wildcard_enum_match_arm)]
            match kind {
                TypeKind::App(head, args) => {
                    stack.push(*head);
                    stack.extend(
                        args.iter().map(|&(TypeArg::Visible(arg) | TypeArg::Kind(arg))| arg),
                    );
                }
                TypeKind::Function(a, b) | TypeKind::Annotated(a, b) => stack.extend([a, b]),
                TypeKind::Forall(binders, body) | TypeKind::VisibleForall(binders, body) => {
                    stack.extend(binders.iter().filter_map(|binder| binder.kind).chain([*body]));
                }
                TypeKind::Qualified(context, body) => stack.extend(context.iter().chain([body])),
                TypeKind::List(inner) | TypeKind::Implicit(_, inner) => stack.push(*inner),
                TypeKind::Multiplied(m, a, b) => stack.extend([m, a, b]),
                TypeKind::Tuple(all)
                | TypeKind::PromotedList(all)
                | TypeKind::PromotedTuple(all) => {
                    stack.extend(all);
                }
                TypeKind::Missing
                | TypeKind::Var(_)
                | TypeKind::Con(_)
                | TypeKind::Promoted(_)
                | TypeKind::Star
                | TypeKind::Arrow
                | TypeKind::ListCon
                | TypeKind::TupleCon(_)
                | TypeKind::Natural(_)
                | TypeKind::Symbol(_)
                | TypeKind::Char(_)
                | TypeKind::Wildcard => {}
            }
        }
    }
}

/// The names that one import brings into scope.
#[doc(hidden)]
#[derive(Debug)]
pub struct ImportScope {
    /// What they may be qualified with.
    pub qualifier: Name,
    /// Whether they must be.
    pub is_qualified: bool,
    pub(crate) offered: Arc<Exports>,
    /// Whether `listed` is what is hidden.
    pub(crate) is_hiding: bool,
    pub(crate) listed: FxHashSet<DefId>,
}

impl ImportScope {
    /// All that it brings.
    pub fn exports(&self) -> impl Iterator<Item = &tyfam_interface::Export> {
        let offered = self.offered.all().iter();
        offered.filter(|export| self.listed.contains(&DefId(export.name)) != self.is_hiding)
    }

    /// The entity that it gives this name to.
    pub fn get(&self, namespace: tyfam_interface::Namespace, name: &str) -> Option<DefId> {
        let mut offered = self.offered.named(namespace, name).map(|export| DefId(export.name));
        offered.find(|def| self.listed.contains(def) != self.is_hiding)
    }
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
    /// `prim`: a function of the run-time system.
    Primitive,
    /// `capi "value name"`: a constant.
    Value,
    /// No foreign import, but a signature in an `hs-boot` file.
    Boot,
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
    /// `ImpredicativeTypes`.
    pub impredicative_types: bool,
    /// `LinearTypes`.
    pub linear_types: bool,
    /// `UnliftedDatatypes`.
    pub unlifted_datatypes: bool,
    /// `UnliftedFFITypes`.
    pub unlifted_ffi_types: bool,
    /// `UnliftedNewtypes`.
    pub unlifted_newtypes: bool,
    pub(crate) extensions: Extensions,
}

impl Language {
    /// Whether `extension` is on. Unless the language is strict, all that only permit more are.
    #[doc(hidden)]
    pub fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    /// All that are on.
    #[doc(hidden)]
    pub fn extensions(&self) -> Extensions {
        self.extensions
    }

    /// The release of GHC whose language it is.
    #[doc(hidden)]
    pub fn release(&self) -> tyfam_release::Release {
        self.extensions.release()
    }

    /// The rules that depend on the release.
    #[doc(hidden)]
    pub fn rules(&self) -> &'static tyfam_release::Rules {
        self.release().rules()
    }

    /// Whether each feature needs its extension, as in GHC.
    #[doc(hidden)]
    pub fn is_strict(&self) -> bool {
        self.extensions.is_strict()
    }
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
