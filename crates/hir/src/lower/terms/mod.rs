//! The third stage: expressions, patterns and bindings.

// The first paragraphs use nothing below them. The last is mutually recursive, as the grammar is.
mod arrow_state;
mod independence;

mod sugar;
mod variables;

mod type_names;

mod applicative_do;
mod arrows;
mod bindings;
pub(super) mod clauses;
mod comprehensions;
mod expressions;
mod implicit;
mod pattern_synonyms;
mod patterns;
mod quotes;
mod rebinding;
mod records;
mod recursive_do;
pub(super) mod remarks;
mod splices;
mod statements;
mod static_pointers;
mod unboxed;
mod unquotable;
mod updates;

use la_arena::Arena;
use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_syntax::Node;

use super::types::TypeStage;
use crate::scope::Nested;
use crate::{
    Bindings, DefId, Expr, ExprId, Fixity, Foreign, Local, LocalId, Pattern, PatternId, Referent,
    Rule, Signature, TypeGroup, TypeId, Usage, Variable,
};

/// Lowering, with the state of every stage.
pub(super) type TermStage<'a> = TypeStage<'a, Terms<'a>>;

/// Whose bindings they are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    Top,
    Local,
}

#[derive(Default)]
pub(crate) struct Terms<'a> {
    pub(super) exprs: Arena<Expr>,
    pub(super) patterns: Arena<Pattern>,
    pub(super) locals: Arena<Local>,
    pub(super) items: Items,
    pub(super) scope: Nested<'a, LocalId>,
    /// The variables used so far, of which each binding takes its run.
    pub(super) uses: Vec<Variable>,
    pub(super) locals_in_types: FxHashMap<LocalId, crate::TypeVarId>,
    pub(super) types_in_terms: Vec<tyfam_diagnostics::Diagnostic>,
    /// The local variables in scope at each hole.
    pub(super) holes: Vec<(Span, Vec<LocalId>)>,
    fixities: FxHashMap<LocalId, Fixity>,
    binders: patterns::Binders,
    stages: quotes::Stages,
    pub(super) splices: Vec<crate::Splice>,
    notation: arrow_state::Notation,
    statics: static_pointers::Statics,
    /// For each view that stands for a rebound literal: that literal, by the view's pattern.
    literal_views: FxHashMap<PatternId, ExprId>,
    /// For the index: the variables whose scope has not ended.
    open: Vec<LocalId>,
}

/// The declarations of a module or of a quote, as [`Module`](crate::Module) has them.
#[derive(Default)]
pub(super) struct Items {
    pub(super) type_groups: Vec<TypeGroup>,
    pub(super) values: Bindings,
    pub(super) default: Option<(Vec<TypeId>, Span)>,
    pub(super) externals: Vec<(DefId, Signature, Foreign)>,
    pub(super) foreign_exports: Vec<(DefId, Signature)>,
    pub(super) rules: Vec<Rule>,
    pub(super) complete: Vec<Vec<crate::Constructor>>,
    pub(super) annotations: Vec<ExprId>,
    pub(super) groups: Vec<crate::DeclarationGroup>,
}

impl<'a> TermStage<'a> {
    /// Runs `body`, after which the variables and type variables that it bound are out of scope.
    pub(super) fn scoped<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let depth = self.terms.scope.depth();
        let result = self.type_scoped(body);
        self.terms.scope.leave(depth);
        result
    }

    /// Likewise, for the variables that are in scope within `node`.
    fn scoped_over<R>(&mut self, node: Node<'_>, body: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.terms.open.len();
        let span = self.span(node);
        let result = self.scoped(body);
        if let Some(notes) = &mut self.notes {
            notes.scopes.extend(self.terms.open.drain(outer..).map(|local| (local, span)));
        }
        result
    }

    fn note_binder(&mut self, local: LocalId, span: Span) {
        if self.notes.is_some() {
            self.note_name(span, Referent::Local(local), Usage::Binder);
            self.terms.open.push(local);
        }
    }

    /// Notes for the index what `local` hides. It is not in scope yet.
    fn note_shadow(&mut self, local: LocalId, name: &'a str) {
        let Some(notes) = &mut self.notes else { return };
        let globals = || self.globals.top.candidates(Namespace::Value, Some(""), name);
        match self.terms.scope.get(name) {
            Some(outer) => notes.shadows.push((local, Variable::Local(outer))),
            None => {
                notes.shadows.extend(globals().iter().map(|&def| (local, Variable::Global(def))))
            }
        }
    }

    /// Runs `body` for a part of a declaration that has no bearing on any order of dependency.
    pub(super) fn unmentioned<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let uses = self.terms.uses.len();
        let result = self.without_mentions(body);
        self.terms.uses.truncate(uses);
        result
    }
}
