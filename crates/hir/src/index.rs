//! What each name in a module's text means, and where it came from.
//!
//! Warnings about what is unused, references and rename all read this. It is made only if
//! [`Source::with_index`](crate::Source::with_index) asks, and is no part of the module's interface.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Span;
use tyfam_interface::Exports;

use crate::{DefId, Definition, Definitions, LocalId, Name, TypeVarId, Variable};

/// The names of one module.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Index {
    /// Every name that is written, binders too, in order. The pun `C {x}` has two at one place: the
    /// field and the variable.
    pub occurrences: Vec<Occurrence>,
    /// The names that syntax uses or binds without spelling them, in order: those of `C {..}`, of the
    /// exports `T(..)` and `module M`, of rebindable syntax, and a program's `main`.
    pub implied: Vec<Occurrence>,
    /// The imports in order, after the implicit one of the Prelude.
    pub imports: Vec<Import>,
    /// What the module defines at its top level, in order.
    pub declarations: Vec<Declared>,
    /// The documentation comment before the module's header.
    pub documentation: Option<String>,
    /// For each local variable, the clause, `let` or block that it is in scope within.
    pub scopes: Vec<(LocalId, Span)>,
    /// Each local variable that hides another variable, with that one.
    pub shadows: Vec<(LocalId, Variable)>,
    /// The same for each type variable with a written binder.
    pub type_shadows: Vec<(TypeVarId, TypeVarId)>,
}

/// What a name stands for.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

/// A name at one place.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    /// All of `Map.!`, perhaps with its parentheses. For an implied name, the syntax that implies it.
    pub span: Span,
    /// Only the `!` of `Map.!`, which a rename replaces. For an implied name it is empty.
    pub name: Span,
    /// What it means.
    pub referent: Referent,
    /// What it does there.
    pub usage: Usage,
    /// The import that GHC credits with it. There is none in an import list.
    pub import: Option<ImportId>,
}

/// What a name does at one place. Where more than one would be true, it is the first.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    /// It is defined or bound. A type variable with no `forall` is bound where it first occurs.
    Binder,
    /// It heads a further clause of its function, or a clause of a method.
    Clause,
    /// It is given a type or a kind.
    Signature,
    /// A fixity declaration, a role annotation or a pragma is about it.
    Remark,
    /// An import lists or hides it.
    Import,
    /// It is exported.
    Export,
    /// An expression, a pattern or a type uses it.
    Use,
}

/// A position in [`Index::imports`].
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ImportId(pub usize);

/// An import declaration.
#[doc(hidden)]
#[derive(Debug)]
pub struct Import {
    /// All of it, unless it is implicit.
    pub span: Option<Span>,
    /// The module that it names.
    pub module: Name,
    /// What qualifies its names.
    pub qualifier: Name,
    /// Whether its names need that.
    pub is_qualified: bool,
    /// What it takes of its module's exports.
    pub selection: Selection,
    /// What its module exports.
    pub offered: Arc<Exports>,
}

/// What an import takes of a module's exports.
#[doc(hidden)]
#[derive(Debug)]
pub enum Selection {
    /// All but these, which are none in `import M`.
    Hiding(FxHashSet<DefId>),
    /// What these items bring.
    Only(Vec<ImportItem>),
}

/// An item of an import list, such as `f` or `T(..)`.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct ImportItem {
    /// Where it is.
    pub span: Span,
    /// The entities that it spells.
    pub named: Vec<DefId>,
    /// Those that its `..` stands for.
    pub implied: Vec<DefId>,
}

/// Where a top-level entity is declared.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Declared {
    /// The entity.
    pub def: DefId,
    /// Its name, without parentheses.
    pub name: Span,
    /// Its declaration: every clause of a function, or only the part for a constructor, a field or a
    /// method.
    pub span: Span,
    /// Its separate signature.
    pub signature: Option<Span>,
    /// Its documentation in Haddock's markup, without the marks of a comment.
    pub documentation: Option<String>,
}

/// How an import brings an entity. GHC credits the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Supply {
    WithoutList,
    ByWildcard,
    ByName,
}

impl Import {
    fn supply(&self, def: DefId, definition: &Definition) -> Option<Supply> {
        let is_offered = || {
            let mut offered = self.offered.named(definition.sort.namespace(), &definition.name);
            offered.any(|export| DefId(export.name) == def)
        };
        match &self.selection {
            Selection::Hiding(hidden) => {
                (!hidden.contains(&def) && is_offered()).then_some(Supply::WithoutList)
            }
            Selection::Only(items) if items.iter().any(|item| item.implied.contains(&def)) => {
                Some(Supply::ByWildcard)
            }
            Selection::Only(items) if items.iter().any(|item| item.named.contains(&def)) => {
                Some(Supply::ByName)
            }
            Selection::Only(_) => None,
        }
    }

    /// Whether it brings `def`, which its module exports.
    pub fn admits(&self, def: DefId) -> bool {
        match &self.selection {
            Selection::Hiding(hidden) => !hidden.contains(&def),
            Selection::Only(items) => {
                items.iter().any(|item| item.named.contains(&def) || item.implied.contains(&def))
            }
        }
    }

    /// Whether its names can be written under `qualifier`, which may be empty.
    pub fn answers_to(&self, qualifier: &str) -> bool {
        if qualifier.is_empty() { !self.is_qualified } else { self.qualifier == qualifier }
    }
}

impl Index {
    /// The import to credit for a use of `def` under `qualifier`, which may be empty.
    ///
    /// A method in an instance, or a field in a record, may be written bare though it is in scope only
    /// qualified. Then any import that brings it will do.
    pub fn supplier(
        &self,
        def: DefId,
        qualifier: &str,
        definitions: &Definitions,
    ) -> Option<ImportId> {
        let answering = self.best_supplier(def, definitions, |import| import.answers_to(qualifier));
        answering.or_else(|| self.any_supplier(def, definitions))
    }

    /// The import to credit for a use of `def` that has no name in the text, and so no qualifier.
    pub fn any_supplier(&self, def: DefId, definitions: &Definitions) -> Option<ImportId> {
        self.best_supplier(def, definitions, |_| true)
    }

    fn best_supplier(
        &self,
        def: DefId,
        definitions: &Definitions,
        counts: impl Fn(&Import) -> bool,
    ) -> Option<ImportId> {
        let definition = &definitions[def];
        let mut best = None;
        for (position, import) in self.imports.iter().enumerate() {
            if counts(import)
                && let Some(supply) = import.supply(def, definition)
            {
                let rank = (import.is_qualified, supply, ImportId(position));
                if !import.is_qualified && supply == Supply::WithoutList {
                    return Some(ImportId(position));
                }
                best = Some(best.map_or(rank, |best| rank.min(best)));
            }
        }
        best.map(|(_, _, import)| import)
    }

    /// Where `def` is declared, if this module declares it.
    pub fn declaration(&self, def: DefId) -> Option<&Declared> {
        self.declarations.iter().find(|declared| declared.def == def)
    }
}
