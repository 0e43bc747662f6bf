//! Reading terms.

use tyfam_types::{EvVar, Store, Ty, TyVar};

use super::lexer::Class;
use super::names::Named;
use super::reader::{Reader, Result};
use crate::{Case, Constant, Term, TermId, Var, VarDecl};

enum Binder {
    Term(Var),
    /// With the arrow of the function's type.
    TermAt(Ty, Var),
    Types(Vec<TyVar>),
    Required(TyVar),
    Evidence(EvVar),
}

impl<'a> Reader<'a> {
    fn built(&mut self, start: usize, term: Term) -> TermId {
        let term = self.program.terms.alloc(term);
        self.places.terms.insert(term, self.since(start));
        term
    }

    fn var(&mut self) -> Result<Var> {
        let name = self.name()?;
        let fresh = || {
            Named::Var(
                self.program.vars.alloc(VarDecl { name: self.store.symbol(name), ty: Store::TYPE }),
            )
        };
        match *self.terms.entry(name).or_insert_with(fresh) {
            Named::Var(var) => Ok(var),
            _ => self.refuse("this is not a variable"),
        }
    }

    /// `name : type`.
    pub(super) fn typed(&mut self) -> Result<Var> {
        let var = self.var()?;
        let is_first = self.declare(Named::Var(var));
        let name = self.since(self.at - 1);
        self.expect(":")?;
        let ty = self.ty()?;
        if !is_first && self.program.vars[var].ty != ty {
            let message = "this variable is bound elsewhere with another type".to_owned();
            return Err(super::ReadError { message, place: name });
        }
        self.program.vars[var].ty = ty;
        Ok(var)
    }

    /// `name : type = term`.
    pub(super) fn definition(&mut self) -> Result<(Var, TermId)> {
        let var = self.typed()?;
        self.expect("=")?;
        Ok((var, self.term()?))
    }

    /// Reads items for as long as the next token is `first`.
    pub(super) fn many<T>(
        &mut self,
        first: &str,
        each: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while self.peek().text == first {
            items.push(each(self)?);
        }
        Ok(items)
    }

    fn term_binder(&mut self) -> Result<Var> {
        self.expect("(")?;
        self.typed().and_then(|var| self.expect(")").map(|()| var))
    }

    pub(super) fn term(&mut self) -> Result<TermId> {
        let start = self.at;
        self.nested(|this| match () {
            _ if this.eat("\\") => this.lambda(start),
            _ if this.eat("case") => {
                this.case().map(|case| this.built(start, Term::Case(Box::new(case))))
            }
            _ if this.eat("let") => {
                if this.peek().text == "{" {
                    return this.let_evidence(start);
                }
                let mut bindings = Vec::new();
                while !this.eat("in") {
                    bindings.push(this.definition()?);
                    this.expect(";")?;
                }
                this.term().map(|body| this.built(start, Term::Let(bindings.into(), body)))
            }
            _ => this.applied(),
        })
    }

    fn let_evidence(&mut self, start: usize) -> Result<TermId> {
        let var = self.ev_binder()?;
        let method = self.expect("=").and_then(|()| self.term())?;
        self.expect(";")?;
        let body = self.expect("in").and_then(|()| self.term())?;
        Ok(self.built(start, Term::LetEvidence(var, method, body)))
    }

    /// `[type]`.
    fn bracketed(&mut self) -> Result<Ty> {
        self.expect("[")?;
        self.ty().and_then(|ty| self.expect("]").map(|()| ty))
    }

    fn lambda(&mut self, start: usize) -> Result<TermId> {
        let mut binders = Vec::new();
        while !self.eat("->") {
            binders.push(match self.peek().text {
                "@" => Binder::Types(self.many("@", Self::ty_binder)?),
                "!" => Binder::Required(self.expect("!").and_then(|()| self.ty_binder())?),
                "{" => Binder::Evidence(self.ev_binder()?),
                "[" => Binder::TermAt(self.bracketed()?, self.term_binder()?),
                _ => Binder::Term(self.term_binder()?),
            });
        }
        let body = self.term()?;
        Ok(binders.into_iter().rev().fold(body, |body, binder| {
            let term = match binder {
                Binder::Term(var) => Term::Lam(var, body),
                Binder::TermAt(arrow, var) => Term::LamAt(arrow, var, body),
                Binder::Types(vars) => Term::TyLam(vars.into(), body),
                Binder::Required(var) => Term::RequiredLam(var, body),
                Binder::Evidence(var) => Term::EvLam(var, body),
            };
            self.built(start, term)
        }))
    }

    fn case(&mut self) -> Result<Case> {
        let scrutinee = self.term()?;
        self.expect("of")?;
        let constructor = self.constructor()?;
        let universals = self.types()?;
        let existentials = self.many("@", Self::ty_binder)?;
        let givens = self.many("{", Self::ev_binder)?;
        let fields = self.many("(", Self::term_binder)?;
        self.expect("->")?;
        Ok(Case {
            scrutinee,
            constructor,
            universals,
            existentials,
            givens,
            fields,
            body: self.term()?,
        })
    }

    fn applied(&mut self) -> Result<TermId> {
        let start = self.at;
        let mut term = match self.eat("fail") {
            true => self.ty_atom().map(|ty| self.built(start, Term::Fail(ty)))?,
            false => self.atom()?,
        };
        loop {
            let token = self.peek();
            let is_atom = self.at_name()
                || token.class == Class::Quoted
                || matches!(token.text, "(" | "[" | "'" | "#" | "%" | "try");
            let node = match () {
                _ if is_atom => Term::App(term, self.atom()?),
                _ if self.eat("@") => Term::TyApp(term, self.types()?),
                _ if self.eat("{") => {
                    Term::EvApp(term, self.ev().and_then(|ev| self.expect("}").map(|()| ev))?)
                }
                _ if self.eat("|>") => Term::Cast(term, self.co_atom()?),
                _ => return Ok(term),
            };
            term = self.built(start, node);
        }
    }

    /// A number, a primitive literal, or the selection or replacement of a field.
    fn after_hash(&mut self) -> Result<Term> {
        if self.eat("(") {
            let con = self.constructor()?;
            let index = self.number()?;
            let term =
                if self.eat("=") { Term::Replace(con, index) } else { Term::Select(con, index) };
            return self.expect(")").map(|()| term);
        }
        Ok(Term::Constant(match self.peek().text {
            "[" => self.bracketed().and_then(|ty| Ok(Constant::Primitive(self.quoted()?, ty)))?,
            _ => Constant::Integer(self.quoted()?),
        }))
    }

    fn atom(&mut self) -> Result<TermId> {
        let start = self.at;
        let term = match self.terms.get(self.peek().text).copied() {
            _ if self.at_constructor() => Term::Con(self.constructor()?),
            _ if self.eat("(") => {
                return self.term().and_then(|term| self.expect(")").map(|()| term));
            }
            _ if self.eat("try") => Term::Try(self.list(["[", "]"], Self::term)?.into()),
            _ if self.eat("#") => self.after_hash()?,
            _ if self.eat("%") => Term::Constant(Constant::Fraction(self.quoted()?)),
            _ if self.eat("'") => Term::Constant(Constant::Char(self.character()?)),
            _ if self.peek().class == Class::Quoted => {
                Term::Constant(Constant::String(self.quoted()?))
            }
            Some(Named::Method(class, index)) => self.name().map(|_| Term::Method(class, index))?,
            _ if self.at_name() => {
                Term::Var(self.var().inspect(|&var| self.mention(Named::Var(var)))?)
            }
            _ => return self.expected("a term"),
        };
        Ok(self.built(start, term))
    }
}
