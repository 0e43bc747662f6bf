//! Bindings, in groups.

use tyfam_diagnostics::Span;

use crate::{Clause, DefId, LocalId, PatternId, Rhs, Signature, Variable};

/// The declarations of a `let`, a `where` or a module.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Bindings {
    /// A signature for each variable that has one, and a binding. For `f, g :: t` each variable has
    /// its own copy, with its own type variables. A pattern synonym's is under its own id.
    pub signatures: Vec<(Variable, Signature)>,
    /// The strongly connected components, each after those that it uses. A use of a variable with
    /// a complete signature, other than a pattern synonym, is no dependency.
    pub groups: Vec<BindingGroup>,
    /// Each type that a `SPECIALISE` pragma gives one of these variables.
    pub specialisations: Vec<(Variable, Signature)>,
    /// Each `?name = x`. They are not in each other's scope.
    pub implicit: Vec<(crate::Name, crate::ExprId)>,
}

/// A `where` holds its own `where`s, so dropping recurses as deeply as the source nests.
impl Drop for Bindings {
    fn drop(&mut self) {
        crate::lower::deep(|| self.groups.clear());
    }
}

/// Bindings whose types are inferred together.
#[derive(Debug)]
#[non_exhaustive]
pub struct BindingGroup {
    /// The bindings.
    pub bindings: Vec<Binding>,
    /// Whether they depend on themselves.
    pub recursive: bool,
    /// The local variables that they use and that are bound outside them, for `MonoLocalBinds`.
    pub free_locals: Vec<LocalId>,
    /// Under `MonoLocalBinds`, whether they mention a type variable that is bound outside them.
    pub has_free_type_variable: bool,
    /// Where a `let` can be linear, whether they depend on themselves, even through a signature.
    #[doc(hidden)]
    pub is_cyclic: bool,
}

/// One binding.
#[derive(Debug)]
pub enum Binding {
    /// `f x = ...`, or `x = ...`, which has one clause with no patterns. So has `!x = ...`.
    Function(Function),
    /// `(x, y) = ...`.
    Pattern(PatternBinding),
    /// `pattern P x <- ...`.
    Synonym(PatternSynonym),
}

/// A function's clauses.
#[derive(Debug)]
#[non_exhaustive]
pub struct Function {
    /// What they define. In a class or an instance, the method.
    pub name: Variable,
    /// At least one clause.
    pub clauses: Vec<Clause>,
    /// For a method of an instance, each type that a `SPECIALISE` pragma gives it.
    pub specialisations: Vec<Signature>,
    /// All its clauses.
    pub span: Span,
}

/// `pattern = rhs`.
#[derive(Debug)]
#[non_exhaustive]
pub struct PatternBinding {
    /// The pattern.
    pub pattern: PatternId,
    /// The variables that it binds.
    pub variables: Vec<Variable>,
    /// The `m` of `%m pattern = rhs`.
    #[doc(hidden)]
    pub multiplicity: Option<crate::TypeId>,
    /// The right-hand side.
    pub rhs: Rhs,
    /// Where.
    pub span: Span,
}

/// A pattern synonym's definition.
#[derive(Debug)]
#[non_exhaustive]
pub struct PatternSynonym {
    /// The synonym.
    pub def: DefId,
    /// Its parameters, which `pattern` binds.
    pub parameters: Vec<LocalId>,
    /// The field for each parameter, in the record form.
    pub fields: Vec<DefId>,
    /// What it matches.
    pub pattern: PatternId,
    /// How it builds a value, if it can. For `pattern P x = p`, one clause whose body is `p` read
    /// as an expression. What it uses is no dependency.
    pub builder: Option<Vec<Clause>>,
    /// Where.
    pub span: Span,
}
