//! What each name in a module's text means, for editors.

use tyfam_diagnostics::Span;

use crate::scope::TopLevel;
use crate::{DefId, LocalId, Name, TypeVarId, Variable};

/// What a name stands for.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Referent {
    /// A top-level entity.
    Def(DefId),
    /// A local variable. Lowering may make several of one binder, which then have its span.
    Local(LocalId),
    /// A type variable.
    TypeVar(TypeVarId),
}

impl From<Variable> for Referent {
    fn from(variable: Variable) -> Referent {
        match variable {
            Variable::Local(local) => Referent::Local(local),
            Variable::Global(def) => Referent::Def(def),
        }
    }
}

/// The names of one module.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Index {
    /// Every name that is written, binders too, in order. A span includes any qualifier, and may
    /// include parentheses. A pun is both a field and a variable.
    pub occurrences: Vec<(Span, Referent)>,
    /// The top-level scope: each qualifier, which may be empty, with a name and its meaning.
    pub top_level: Vec<(Name, Name, DefId)>,
    /// For each local variable, the clause, `let` or block that it is in scope within.
    pub scopes: Vec<(LocalId, Span)>,
}

impl Index {
    pub(crate) fn finish(&mut self, top: &TopLevel<'_>) {
        self.occurrences.sort_by_key(|it| it.0);
        self.occurrences.dedup();
        let mut qualifiers: Vec<_> = top.imports.iter().map(|it| it.alias).chain([""]).collect();
        qualifiers.sort_unstable();
        qualifiers.dedup();
        for qualifier in qualifiers {
            let mut seen = rustc_hash::FxHashSet::default();
            let visible = top.visible(Some(qualifier)).filter(|it| seen.insert(it.name));
            self.top_level
                .extend(visible.map(|it| (qualifier.into(), it.label.clone(), DefId(it.name))));
        }
    }
}
