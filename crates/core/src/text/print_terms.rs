//! Printing terms.

use tyfam_types::deep;

use super::names::Named;
use super::print_nodes::Context::{self, Argument, Head, Sequence, Top};
use super::print_program::ProgramPrinter;
use crate::{Case, Constant, Term, TermId, Var};

impl ProgramPrinter<'_> {
    fn var(&mut self, var: Var) {
        let name = &self.store[self.program.vars[var].name];
        self.nodes.out.push_str(self.nodes.names.spell(self.store, Named::Var(var), name));
    }

    pub(super) fn typed(&mut self, var: Var) {
        self.var(var);
        self.nodes.text(" : ").ty(self.program.vars[var].ty, Top);
    }

    fn binder(&mut self, var: Var) {
        self.nodes.text("(");
        self.typed(var);
        self.nodes.text(")");
    }

    pub(super) fn definition(&mut self, var: Var, term: TermId) {
        self.typed(var);
        self.nodes.text(" =");
        self.nested(|this| this.term(term, Top));
    }

    pub(super) fn term(&mut self, term: TermId, context: Context) {
        #[deny(clippy::wildcard_enum_match_arm)]
        let own = match self.program.terms[term] {
            Term::Var(_)
            | Term::Con(_)
            | Term::Method(..)
            | Term::Constant(_)
            | Term::Select(..)
            | Term::Replace(..)
            | Term::Try(_) => Argument,
            Term::App(..) | Term::TyApp(..) | Term::EvApp(..) | Term::Fail(_) => Head,
            Term::Cast(..) => Sequence,
            Term::Lam(..)
            | Term::TyLam(..)
            | Term::EvLam(..)
            | Term::Let(..)
            | Term::Case(_)
            | Term::LamAt(..)
            | Term::LetEvidence(..)
            | Term::RequiredLam(..) => Top,
        };
        self.nodes.text(if context > own { "(" } else { "" });
        deep(|| self.bare_term(term));
        self.nodes.text(if context > own { ")" } else { "" });
    }

    fn bare_term(&mut self, term: TermId) {
        let store = self.store;
        match self.program.terms[term] {
            Term::Var(var) => self.var(var),
            Term::Con(con) => _ = self.nodes.name(Named::DataCon(con)),
            Term::Select(con, index) | Term::Replace(con, index) => {
                self.has_new_forms = true;
                let end =
                    if let Term::Replace(..) = self.program.terms[term] { " =)" } else { ")" };
                self.nodes.text("#(").name(Named::DataCon(con)).text(&format!(" {index}{end}"));
            }
            Term::Method(class, index) => _ = self.nodes.name(Named::Method(class, index)),
            Term::Constant(Constant::Integer(text)) => {
                _ = self.nodes.text("#").quoted(&store[text])
            }
            Term::Constant(Constant::Fraction(text)) => {
                _ = self.nodes.text("%").quoted(&store[text])
            }
            Term::Constant(Constant::Char(c)) => _ = self.nodes.text("'").quoted(&c.to_string()),
            Term::Constant(Constant::String(text)) => _ = self.nodes.quoted(&store[text]),
            Term::Constant(Constant::Primitive(text, ty)) => {
                self.has_new_forms = true;
                self.nodes.text("#[").ty(ty, Top).text("]").quoted(&store[text]);
            }
            Term::LetEvidence(var, method, body) => {
                self.has_new_forms = true;
                self.nodes.text("let ").ev_binder(var).text(" =");
                self.nested(|this| {
                    this.term(method, Top);
                    this.nodes.text(";");
                });
                self.nested(|this| {
                    this.nodes.text("in ");
                    this.term(body, Top);
                });
            }
            Term::App(function, argument) => {
                self.term(function, Head);
                self.nodes.text(" ");
                self.term(argument, Argument);
            }
            Term::TyApp(function, args) => {
                self.term(function, Head);
                self.nodes.text(" @").types(args);
            }
            Term::EvApp(function, ev) => {
                self.term(function, Head);
                self.nodes.text(" ").parts(&[ev]);
            }
            Term::Lam(..)
            | Term::LamAt(..)
            | Term::TyLam(..)
            | Term::RequiredLam(..)
            | Term::EvLam(..) => self.lambda(term),
            Term::Let(ref bindings, body) => {
                self.nodes.text("let");
                for &(var, term) in bindings {
                    self.nested(|this| {
                        this.definition(var, term);
                        this.nodes.text(";");
                    });
                }
                self.nested(|this| {
                    this.nodes.text("in ");
                    this.term(body, Top);
                });
            }
            Term::Case(ref case) => self.case(case),
            Term::Try(ref terms) => {
                self.nodes.text("try [");
                for (position, &term) in terms.iter().enumerate() {
                    self.nodes.text(if position > 0 { "," } else { "" });
                    self.nested(|this| this.term(term, Top));
                }
                self.nodes.text("]");
            }
            Term::Fail(ty) => _ = self.nodes.text("fail ").ty(ty, Argument),
            Term::Cast(inner, co) => {
                self.term(inner, Sequence);
                self.nodes.text(" |> ").co(co, Argument);
            }
        }
    }

    fn lambda(&mut self, mut term: TermId) {
        self.nodes.text("\\");
        loop {
            term = match self.program.terms[term] {
                Term::Lam(var, body) => {
                    self.binder(var);
                    body
                }
                Term::LamAt(arrow, var, body) => {
                    self.has_new_forms = true;
                    self.nodes.text("[").ty(arrow, Top).text("]");
                    self.binder(var);
                    body
                }
                Term::TyLam(ref vars, body) => {
                    vars.iter().for_each(|&var| _ = self.nodes.ty_binder(var).text(" "));
                    term = body;
                    continue;
                }
                Term::RequiredLam(var, body) => {
                    self.nodes.needs_version_3 = true;
                    self.nodes.text("!").ty_binder(var);
                    body
                }
                Term::EvLam(var, body) => {
                    self.nodes.ev_binder(var);
                    body
                }
                _ => break,
            };
            self.nodes.text(" ");
        }
        self.nodes.text("->");
        self.nested(|this| this.term(term, Top));
    }

    fn case(&mut self, case: &Case) {
        self.nodes.text("case ");
        self.term(case.scrutinee, Top);
        self.nodes
            .text(" of ")
            .name(Named::DataCon(case.constructor))
            .types(case.universals)
            .text(" ");
        case.existentials.iter().for_each(|&var| _ = self.nodes.ty_binder(var).text(" "));
        case.givens.iter().for_each(|&var| _ = self.nodes.ev_binder(var).text(" "));
        for &field in &case.fields {
            self.binder(field);
            self.nodes.text(" ");
        }
        self.nodes.text("->");
        self.nested(|this| this.term(case.body, Top));
    }
}
