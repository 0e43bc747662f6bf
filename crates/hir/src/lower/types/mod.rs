//! The second stage: types, and the declarations that hold nothing else.

// Each module uses only those above it, or in its own paragraph.
mod forms;
pub(super) mod signatures;

mod goals;
pub(super) mod instance_heads;
pub(super) mod type_patterns;

mod constructors;

mod equations;
mod heads;

use la_arena::Arena;
use tyfam_diagnostics::Span;
use tyfam_syntax::Node;

use super::names::Globals;
use super::state::Lower;
use crate::scope::Nested;
use crate::{DefId, Type, TypeVar, TypeVarId};

/// Lowering, as far as code about types can see it.
pub(super) type TypeStage<'a, E> = Lower<'a, Globals<'a>, Types<'a>, E>;

/// The stage after this one, which has the expression of a splice in a type, and the local variables.
pub(crate) trait Splicing<'a>: Sized {
    /// Says whether the splice is in a quote. Otherwise it runs when the module is compiled.
    fn type_splice(stage: &mut TypeStage<'a, Self>, splice: Node<'a>) -> bool;

    /// The type variable that stands for the local term variable `name`, if one is in scope.
    fn local_as_type(
        stage: &mut TypeStage<'a, Self>,
        name: &'a str,
        span: Span,
    ) -> Option<TypeVarId>;
}

#[derive(Default)]
pub(crate) struct Types<'a> {
    pub(super) nodes: Arena<Type>,
    pub(super) vars: Arena<TypeVar>,
    pub(super) scope: Nested<'a, TypeVarId>,
    pub(super) context: Context<'a>,
    /// The module's own entities that types have mentioned, of which each declaration takes its run.
    pub(super) mentions: Vec<DefId>,
}

/// Whether `_` may stand in a type.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Wildcards {
    #[default]
    Refused,
    /// In an equation's arguments or a type argument.
    Anonymous,
    /// In a signature that may be partial, where `_a` is one too.
    Named,
}

/// How the type being lowered treats what it meets.
#[derive(Default)]
pub(super) struct Context<'a> {
    pub(super) wildcards: Wildcards,
    pub(super) has_wildcard: bool,
    pub(super) is_kind: bool,
    /// The variables bound by their first use so far, or `None` where all must be in scope.
    pub(super) implicit: Option<Vec<(&'a str, TypeVarId)>>,
    /// In an associated family's head, the class's variables, which are not made afresh.
    pub(super) shared: Vec<TypeVarId>,
}

impl<E> TypeStage<'_, E> {
    /// Runs `body`, after which the type variables that it bound are out of scope.
    pub(super) fn type_scoped<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let depth = self.types.scope.depth();
        let result = body(self);
        self.types.scope.leave(depth);
        result
    }

    /// Runs `body` with no type variable in scope.
    pub(super) fn without_type_vars<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::take(&mut self.types.scope);
        let result = body(self);
        self.types.scope = outer;
        result
    }

    /// Runs `body` for a part of a declaration that has no bearing on the order of declarations.
    pub(super) fn without_mentions<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let mentions = self.types.mentions.len();
        let result = body(self);
        self.types.mentions.truncate(mentions);
        result
    }
}
