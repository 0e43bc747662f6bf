//! The splices that run when a module is compiled, and the groups that they divide it into.

use std::ops::Range;

use tyfam_diagnostics::Span;

use crate::{DefId, ExprId, Module, Name};

/// What a splice stands for.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SpliceSort {
    /// `$x` in an expression.
    Expression,
    /// `$$x`.
    TypedExpression,
    /// `$x` in a pattern.
    Pattern,
    /// `$x` in a type.
    Type,
    /// An expression at the top level.
    Declarations,
}

/// A top-level name in a splice's code.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SpliceUse {
    /// The `M` of `M.x`, or nothing.
    pub qualifier: Name,
    /// What it means.
    pub def: DefId,
    /// Whether it is in an untyped quote, where only the name is needed.
    pub is_quoted: bool,
}

/// A splice or a quasi-quote outside every quote.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Splice {
    /// All of it.
    pub span: Span,
    /// What it stands for.
    pub sort: SpliceSort,
    /// The expression that is run: its code, or a quasi-quote's quoter.
    pub code: Span,
    /// The text of a quasi-quote.
    pub quoted_text: Option<Span>,
    /// `code`, lowered. There is none for a typed splice, which is checked where it stands.
    pub lowered: Option<ExprId>,
    /// The top-level names in `code`.
    pub uses: Vec<SpliceUse>,
    /// The local variables from outside it that it quotes.
    pub quoted_locals: Vec<Name>,
    /// The same for type variables.
    pub quoted_type_vars: Vec<Name>,
    /// The local variables that are in scope.
    pub locals: Vec<Name>,
    /// The type variables that are in scope.
    pub type_vars: Vec<Name>,
    /// Whether lowering found something wrong with `code`.
    pub is_faulty: bool,
    /// Whether `code` has a form that only GHC can check, such as a local type variable.
    pub needs_ghc: bool,
}

/// The declarations between two top-level splices, as parts of the module's lists. Each group is checked
/// before the next is in scope.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct DeclarationGroup {
    /// Of [`Module::type_groups`].
    pub type_groups: Range<usize>,
    /// Of the signatures in [`Module::values`].
    pub signatures: Range<usize>,
    /// Of its groups of bindings.
    pub bindings: Range<usize>,
    /// Of its specialisations.
    pub specialisations: Range<usize>,
    /// Of [`Module::externals`].
    pub externals: Range<usize>,
}

/// The positions that stand for what one splice gave. They lie past the end of the file.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct GeneratedRange {
    /// Those positions.
    pub range: Range<u32>,
    /// The splice.
    pub splice: Span,
}

impl GeneratedRange {
    /// The one of `all`, which are in order, that holds a position.
    pub fn holding(all: &[GeneratedRange], position: u32) -> Option<&GeneratedRange> {
        let after = all.partition_point(|generated| generated.range.start <= position);
        all[..after].last()
    }

    /// `span`, with its splice in place of any part of it that is generated.
    pub fn written(all: &[GeneratedRange], span: Span) -> Span {
        let end = |position: u32| match GeneratedRange::holding(all, position) {
            Some(generated) if generated.splice.file == span.file => generated.splice,
            _ => Span::new(span.file, position, position),
        };
        end(span.start).cover(end(span.end))
    }
}

impl Module {
    /// The declarations after its last top-level splice, or all of them.
    #[doc(hidden)]
    pub fn last_group(&self) -> DeclarationGroup {
        let before = self.closed_groups.last().cloned().unwrap_or_default();
        DeclarationGroup {
            type_groups: before.type_groups.end..self.type_groups.len(),
            signatures: before.signatures.end..self.values.signatures.len(),
            bindings: before.bindings.end..self.values.groups.len(),
            specialisations: before.specialisations.end..self.values.specialisations.len(),
            externals: before.externals.end..self.externals.len(),
        }
    }

    /// `span`, with its splice in place of any part of it that is generated.
    #[doc(hidden)]
    pub fn written(&self, span: Span) -> Span {
        GeneratedRange::written(&self.generated, span)
    }
}
