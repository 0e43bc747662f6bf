//! Template Haskell's quotes, the splices inside them, and the stage at which each name is bound.
//!
//! The contents of an untyped quote are lowered only to check their names, and are then dropped.

use std::mem::take;

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_release::Known;
use tyfam_syntax::{Extension, Kind, Node};

use super::sugar::Operators;
use super::{TermStage, Terms};
use crate::lower::raw;
use crate::lower::types::{Splicing, Wildcards};
use crate::problem::{Misuse, Syntax};
use crate::{ExprId, ExprKind, Quote, Quoted, Referent, SpliceSort, Usage, Variable};

/// A quote, or a splice inside one. Quotes are one stage later than the module, and their splices
/// are back at its stage.
struct Frame {
    is_typed: bool,
    /// How many locals there were before it.
    first_local: usize,
    splices: Vec<(Quoted, ExprId)>,
    lifted: FxHashSet<Variable>,
    /// What its splices use, which is needed even where the quoted declaration's own uses are not.
    uses: Vec<Variable>,
}

/// The quotes and splices that are open. They alternate, starting with a quote.
#[derive(Default)]
pub(crate) struct Stages {
    frames: Vec<Frame>,
    /// In a top-level splice, how many locals there were before it. Those exist only after it has run.
    pub(super) outer_locals: Option<usize>,
}

impl Stages {
    /// Whether the innermost frame is a quote.
    pub(crate) fn is_quoted(&self) -> bool {
        self.frames.len() % 2 == 1
    }

    pub(crate) fn is_untyped_quote(&self) -> bool {
        self.is_quoted() && self.frames.last().is_some_and(|it| !it.is_typed)
    }
}

impl<'a> Splicing<'a> for Terms<'a> {
    fn type_splice(stage: &mut TermStage<'a>, splice: Node<'a>) -> bool {
        let is_quoted = stage.terms.stages.is_quoted();
        if is_quoted {
            stage.splice(Quoted::Type, splice);
        } else {
            stage.top_level_splice(splice, SpliceSort::Type);
        }
        is_quoted
    }

    fn local_as_type(
        stage: &mut TermStage<'a>,
        name: &'a str,
        span: Span,
    ) -> Option<crate::TypeVarId> {
        stage.local_as_type(name, span)
    }
}

impl<'a> TermStage<'a> {
    fn is_bound_in_quote(&self, variable: Variable) -> bool {
        match variable {
            Variable::Global(def) => self.globals.quoted.contains(&def),
            Variable::Local(local) => {
                self.terms.stages.frames.partition_point(|it| it.first_local <= raw(local)) % 2 == 1
            }
        }
    }

    /// Whether a variable is bound by the module around a top-level splice that is being lowered.
    fn is_outside_splice(&self, variable: Variable) -> bool {
        self.terms.stages.outer_locals.is_some_and(|count| match variable {
            Variable::Global(def) => !self.globals.quoted.contains(&def),
            Variable::Local(local) => raw(local) < count,
        })
    }

    fn variable_name(&self, variable: Variable) -> String {
        match variable {
            Variable::Local(local) => self.terms.locals[local].name.to_string(),
            Variable::Global(def) => self.globals.definitions[def].name.to_string(),
        }
    }

    fn in_frame<T>(&mut self, is_typed: bool, body: impl FnOnce(&mut Self) -> T) -> (T, Frame) {
        self.terms.stages.frames.push(Frame {
            is_typed,
            first_local: self.terms.locals.len(),
            splices: Vec::new(),
            lifted: FxHashSet::default(),
            uses: Vec::new(),
        });
        let context = take(&mut self.types.context);
        let was_quoted = self.note_quoting(self.terms.stages.is_untyped_quote());
        let result = self.scoped(body);
        self.note_quoting(was_quoted);
        self.types.context = context;
        (result, self.terms.stages.frames.pop().expect("it was pushed above"))
    }

    pub(crate) fn quote(&mut self, node: Node<'a>) -> Option<ExprKind> {
        if self.terms.stages.is_quoted() {
            self.report(node, Misuse::NestedQuote);
            return None;
        }
        self.refuse_unquotable(node);
        let is_typed = node.kind() == Kind::TypedQuote;
        let extensions = self.extensions;
        let contents = node.first();
        if !is_typed {
            self.extensions.set(Extension::RebindableSyntax, false);
        }
        if node.kind() == Kind::DeclQuote {
            self.extensions = self.extensions.in_quoted_declarations();
        }
        let (quoted, mut frame) = self.in_frame(is_typed, |this| match node.kind() {
            Kind::TypedQuote => Quoted::Typed(this.expr(contents)),
            Kind::ExprQuote => {
                this.expr(contents);
                Quoted::Expression
            }
            Kind::PatternQuote => {
                this.binding_together(|this| this.pattern(contents));
                Quoted::Pattern
            }
            Kind::TypeQuote => {
                this.allowing(Wildcards::Anonymous, |this| this.ty(contents));
                Quoted::Type
            }
            Kind::DeclQuote => {
                this.quoted_declarations(node);
                Quoted::Declarations
            }
            _ => {
                this.quoted_name(node);
                Quoted::Name
            }
        });
        self.extensions = extensions;
        self.terms.uses.append(&mut frame.uses);
        Some(ExprKind::Quote(Box::new(Quote { quoted, splices: frame.splices })))
    }

    fn quoted_name(&mut self, quote: Node<'a>) {
        let node = quote.first();
        let is_type = quote.has(Kind::DoubleTick);
        let Some(name) = node.name() else {
            if !is_type && matches!(node.kind(), Kind::FunctionCon | Kind::UnboxedSum) {
                self.report(node, Syntax::TypeWithOneTick);
            }
            return;
        };
        if is_type && name.qualifier.is_empty() && name.base.starts_with(char::is_lowercase) {
            self.named_type_vars(std::iter::once(node));
        } else if is_type {
            self.look_up(Namespace::Type, node);
        } else if name.qualifier.is_empty()
            && let Some(local) = self.terms.scope.get(name.base)
        {
            self.note_name(self.span(node), Referent::Local(local), Usage::Use);
            let variable = Variable::Local(local);
            if !self.is_bound_in_quote(variable) && !self.is_outside_splice(variable) {
                let problem = Misuse::QuotedLocalName(name.base.to_string());
                self.report(quote, problem);
            }
        } else if name.base != ":" {
            self.unmentioned(|this| {
                let found = this.candidates(Namespace::Value, name);
                this.value(name, this.span(node), found)
            });
        }
    }

    /// They have a top level of their own, whose names hide those outside.
    fn quoted_declarations(&mut self, quote: Node<'a>) {
        let nodes: Vec<Node<'a>> = quote.parts().collect();
        let outer = (
            take(&mut self.terms.items),
            take(&mut self.types.mentions),
            self.globals.enter_quote(),
        );
        self.declarations(&nodes);
        self.globals.leave_quote(outer.2);
        self.terms.items = outer.0;
        self.types.mentions = outer.1;
    }

    /// The expression of a splice in a quote, which is at the stage of the code around that quote.
    pub(crate) fn spliced(&mut self, splice: Node<'a>) -> Option<ExprId> {
        let is_typed = splice.kind() == Kind::TypedSplice;
        if is_typed == self.terms.stages.is_untyped_quote() {
            let problem = match is_typed {
                true => Misuse::TypedSpliceInUntypedQuote,
                false => Misuse::UntypedSpliceInTypedQuote,
            };
            self.report(splice, problem);
            return None;
        }
        let start = self.terms.uses.len();
        let (code, _) = self.in_frame(is_typed, |this| this.splice_code(splice));
        self.terms.stages.frames.last_mut()?.uses.extend(&self.terms.uses[start..]);
        Some(code)
    }

    /// Hands `$x` to its quote.
    pub(crate) fn splice(&mut self, supplied: Quoted, node: Node<'a>) {
        if let Some(code) = self.spliced(node)
            && let Some(quote) = self.terms.stages.frames.last_mut()
        {
            let supplied = if node.kind() == Kind::QuasiQuote { Quoted::Quoter } else { supplied };
            quote.splices.push((supplied, code));
        }
    }

    /// A variable from a quote does not exist yet in a splice. A local one from outside a quote
    /// enters it by `lift`.
    pub(crate) fn check_stage(&mut self, variable: Variable, span: Span) {
        if self.is_outside_splice(variable) {
            if !self.terms.stages.is_quoted() {
                self.report_at(span, Misuse::OwnVariableInSplice(self.variable_name(variable)));
            }
            return;
        }
        if self.terms.stages.frames.is_empty() {
            return;
        }
        match (self.is_bound_in_quote(variable), self.terms.stages.is_quoted(), variable) {
            (true, false, _) => {
                let problem = Misuse::QuotedVariableInSplice(self.variable_name(variable));
                self.report_at(span, problem);
            }
            (false, true, Variable::Local(_)) => {
                let value = self.alloc_expr(ExprKind::Var(variable), span);
                let lifted = self.call(Operators::Standard, Known::LiftValue, &[value]);
                let quote = self.terms.stages.frames.last_mut().expect("a quote is open");
                if quote.lifted.insert(variable) {
                    quote.splices.push((Quoted::Expression, lifted));
                    quote.uses.push(variable);
                }
            }
            _ => {}
        }
    }
}
