//! The splices outside every quote, which run when the module is compiled.
//!
//! The tree holds what each gave beside the splice itself. Both are lowered: the expansion as any code is,
//! and the splice's own code one stage earlier.

use std::mem::take;

use tyfam_diagnostics::Span;
use tyfam_syntax::{Kind, Name, Node, ast, hygiene};

use super::TermStage;
use crate::lower::notes::{NameNote, SpliceNotes};
use crate::lower::raw;
use crate::{ExprId, ExprKind, Referent, Splice, SpliceSort, SpliceUse};

/// The `$x` or the quasi-quote that a top-level splice consists of, or else its bare expression.
fn marked(splice: Node<'_>) -> Node<'_> {
    if splice.kind() == Kind::SpliceDeclaration { splice.first() } else { splice }
}

/// The quoter of a quasi-quote.
fn quoter(token: Node<'_>) -> Option<Name<'_>> {
    let (written, _) = ast::split_quasi_quote(token)?;
    let (qualifier, base) = written.rsplit_once('.').unwrap_or((&written[..0], written));
    Some(Name { qualifier, base, is_constructor: false })
}

fn sorted<'a>(names: impl Iterator<Item = &'a str>) -> Vec<crate::Name> {
    let mut names = Vec::from_iter(names.map(crate::Name::from));
    names.sort_unstable();
    names.dedup();
    names
}

impl<'a> TermStage<'a> {
    /// Where the code of a splice is, and the text of a quasi-quote.
    fn code_spans(&self, splice: Node<'a>) -> (Span, Option<Span>) {
        let whole = self.span(splice);
        match (splice.kind(), ast::split_quasi_quote(splice)) {
            (Kind::QuasiQuote, Some((quoter, _))) => {
                let bar = whole.start + 1 + quoter.len() as u32;
                let text = Span::new(self.file, bar + 1, whole.end - 2);
                (Span::new(self.file, whole.start + 1, bar), Some(text))
            }
            (Kind::Splice | Kind::TypedSplice, _) => (self.span(splice.first()), None),
            _ => (whole, None),
        }
    }

    /// The expression that a splice runs, or a quasi-quote's quoter.
    pub(super) fn splice_code(&mut self, splice: Node<'a>) -> ExprId {
        match splice.kind() {
            Kind::Splice | Kind::TypedSplice => self.expr(splice.first()),
            Kind::QuasiQuote => {
                let (span, _) = self.code_spans(splice);
                let variable = quoter(splice).and_then(|name| self.variable(name, span));
                self.alloc_expr(variable.map_or(ExprKind::Missing, ExprKind::Var), span)
            }
            _ => self.expr(splice),
        }
    }

    /// Lowers the code of a splice outside every quote, and lists the splice.
    pub(crate) fn top_level_splice(&mut self, node: Node<'a>, sort: SpliceSort) -> Option<ExprId> {
        if !self.has_splices {
            return None;
        }
        let splice = marked(node);
        // At the top level `$$x` is a bare expression, which has a splice in it.
        let is_bare = sort == SpliceSort::Declarations && splice.kind() == Kind::TypedSplice;
        let (code, quoted_text) =
            if is_bare { (self.span(splice), None) } else { self.code_spans(splice) };
        let outer_notes = self.splice_notes.replace(SpliceNotes::default());
        let outer_locals = self.terms.locals.len();
        let outer_type_vars = self.types.vars.len();
        let outer_stage = self.terms.stages.outer_locals.replace(outer_locals);
        let reported = self.diagnostics.len();
        let context = take(&mut self.types.context);
        let lowered = match sort {
            // A typed quote needs the types of the variables in it, so those are checked first.
            SpliceSort::TypedExpression => self.splice_code(splice),
            _ if is_bare => self.unmentioned(|this| this.expr(splice)),
            _ => self.unmentioned(|this| this.splice_code(splice)),
        };
        self.types.context = context;
        self.terms.stages.outer_locals = outer_stage;
        let notes = std::mem::replace(&mut self.splice_notes, outer_notes).unwrap_or_default();

        let mut found = Splice {
            span: self.span(node),
            sort,
            code,
            quoted_text,
            lowered: (sort != SpliceSort::TypedExpression).then_some(lowered),
            uses: Vec::new(),
            quoted_locals: Vec::new(),
            quoted_type_vars: Vec::new(),
            locals: sorted(self.terms.scope.names()),
            type_vars: sorted(self.types.scope.names()),
            is_faulty: self.diagnostics.len() > reported,
            needs_ghc: is_bare,
        };
        let mut tokens = Vec::from_iter(splice.tokens());
        tokens.sort_by_key(|token| token.range().start);
        for (note, is_quoted) in notes.names {
            let (name, list) = match note.referent {
                Referent::Def(def) if !self.globals.quoted.contains(&def) => {
                    found.uses.push(SpliceUse {
                        qualifier: qualifier(note, &tokens).into(),
                        def,
                        is_quoted,
                    });
                    continue;
                }
                Referent::Local(local) if raw(local) < outer_locals => {
                    (&self.terms.locals[local].name, &mut found.quoted_locals)
                }
                Referent::TypeVar(var) if raw(var) < outer_type_vars => {
                    (&self.types.vars[var].name, &mut found.quoted_type_vars)
                }
                Referent::Def(_) | Referent::Local(_) | Referent::TypeVar(_) => continue,
            };
            if !list.contains(name) {
                list.push(name.clone());
            }
            // An untyped splice's code is checked at the top level, where local variables have no types.
            if !is_quoted && sort != SpliceSort::TypedExpression {
                found.needs_ghc |= !found.is_faulty;
                found.lowered = None;
            }
        }
        found.uses.sort_unstable();
        found.uses.dedup();
        self.terms.splices.push(found);
        Some(lowered)
    }

    /// The node inside parentheses and expanded splices, whose code is lowered on the way.
    pub(super) fn enter(&mut self, mut node: Node<'a>, sort: SpliceSort) -> Node<'a> {
        while matches!(node.kind(), Kind::Paren | Kind::Expanded) {
            if let Some(splice) = node.parts().nth(1) {
                self.top_level_splice(splice, sort);
            }
            node = node.first();
        }
        node
    }

    pub(super) fn unexpanded_expr(&mut self, splice: Node<'a>) -> ExprId {
        self.around_expansion(splice, |this| this.alloc_expr(ExprKind::Missing, this.span(splice)))
    }

    pub(super) fn expanded_expr(&mut self, node: Node<'a>) -> ExprId {
        let splice = node.parts().last().unwrap_or(node);
        self.around_expansion(splice, |this| {
            this.scoped(|this| {
                this.bind_outer_names();
                this.expr(node.first())
            })
        })
    }

    fn around_expansion(
        &mut self,
        splice: Node<'a>,
        expansion: impl FnOnce(&mut Self) -> ExprId,
    ) -> ExprId {
        if splice.kind() != Kind::TypedSplice {
            self.top_level_splice(splice, SpliceSort::Expression);
            return expansion(self);
        }
        let code = self.top_level_splice(splice, SpliceSort::TypedExpression);
        let expansion = expansion(self);
        code.map_or(expansion, |code| {
            self.alloc_expr(ExprKind::Expanded(code, expansion), self.span(splice))
        })
    }

    /// Gives each variable in scope a second spelling, which no binder in an expansion can capture.
    fn bind_outer_names(&mut self) {
        let spellings = self.globals.spellings;
        let outer = |name: &str| -> &'a str { spellings.alloc(hygiene::outer(name).into()) };
        for name in Vec::from_iter(self.terms.scope.names()) {
            if let Some(local) = self.terms.scope.get(name) {
                self.terms.scope.bind_exactly(outer(name), local);
            }
        }
        for name in Vec::from_iter(self.types.scope.names()) {
            if let Some(var) = self.types.scope.get(name) {
                self.types.scope.bind_exactly(outer(name), var);
            }
        }
    }

    /// Lowers the code of the splices in `nodes` that were looked through, as in `instance $(head)`.
    pub(crate) fn remaining_splices(&mut self, nodes: &[Node<'a>]) {
        let mut pending = Vec::from_iter(nodes.iter().copied().filter(|node| !node.is_generated()));
        while let Some(node) = pending.pop() {
            if node.kind() != Kind::Expanded {
                pending.extend(node.children().filter(|child| !child.is_token()));
                continue;
            }
            let span = self.span(node);
            if self.terms.splices.iter().all(|splice| splice.span != span) {
                node.parts()
                    .skip(1)
                    .for_each(|splice| _ = self.top_level_splice(splice, SpliceSort::Type));
            }
        }
    }
}

/// The qualifier that a name is written with. `tokens` are those of its splice.
fn qualifier<'a>(note: NameNote<'a>, tokens: &[Node<'a>]) -> &'a str {
    let first = tokens.partition_point(|token| token.range().end <= note.span.start);
    let mut within = tokens[first..].iter().take_while(|token| token.range().start < note.span.end);
    let name = |token: &Node<'a>| match token.kind() {
        Kind::QuasiQuote => quoter(*token),
        _ => token.name(),
    };
    note.implied_under.or_else(|| Some(within.find_map(name)?.qualifier)).unwrap_or_default()
}
