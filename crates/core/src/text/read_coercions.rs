//! Reading coercions and evidence. Nothing is simplified, so lint sees what was written.

use tyfam_types::{Co, Coercion, Ev, EvList, Evidence};

use super::collect::Node;
use super::names::Named;
use super::reader::{Reader, Result};

impl Reader<'_> {
    fn built_co(&mut self, start: usize, node: Coercion) -> Co {
        let co = self.store.intern_co(node);
        let place = self.since(start);
        self.places.coercions.entry(co).or_insert(place);
        co
    }

    pub(super) fn co(&mut self) -> Result<Co> {
        let start = self.at;
        self.nested(|this| {
            if this.eat("forall") {
                let (visibility, var) = this.visible_binder()?;
                let kind = this.co_atom()?;
                let body = this.expect(".").and_then(|()| this.co())?;
                return Ok(this.built_co(start, Coercion::Forall(visibility, var, kind, body)));
            } else if this.eat("eta") {
                let var = this.ty_binder()?;
                let body = this.expect(".").and_then(|()| this.co())?;
                return Ok(this.built_co(start, Coercion::Eta(var, body)));
            }
            let mut co = this.co_part()?;
            while this.eat(";") {
                let next = this.co_part()?;
                co = this.built_co(start, Coercion::Trans(co, next));
            }
            Ok(co)
        })
    }

    fn co_part(&mut self) -> Result<Co> {
        let start = self.at;
        let mut co = self.co_head()?;
        while self.at_name() || matches!(self.peek().text, "<" | "(" | "$") {
            let argument = self.co_atom()?;
            co = self.built_co(start, Coercion::App(co, argument));
        }
        if self.eat("=>") {
            let body = self.nested(Self::co_part)?;
            co = self.built_co(start, Coercion::Qualified(co, body));
        }
        Ok(co)
    }

    fn co_head(&mut self) -> Result<Co> {
        let start = self.at;
        let node = match () {
            _ if self.eat("sym") => Coercion::Sym(self.co_atom()?),
            _ if self.eat("left") => Coercion::Left(self.co_atom()?),
            _ if self.eat("right") => Coercion::Right(self.co_atom()?),
            _ if self.eat("kind") => Coercion::Kind(self.co_atom()?),
            _ if self.eat("given") => Coercion::Evidence(self.ev_atom()?),
            _ if self.eat("kinds") => Coercion::Kinds(self.ev_atom()?),
            _ if self.eat("builtin") => Coercion::Builtin(self.family()?, self.types()?),
            _ if self.eat("unwrap") => Coercion::Newtype(self.constructor()?, self.types()?),
            _ if self.eat("phantom") => match self.list(["[", "]"], Self::ty)?[..] {
                [lhs, rhs] => Coercion::Phantom(lhs, rhs),
                _ => return self.refuse("expected two types"),
            },
            _ => return self.co_atom(),
        };
        Ok(self.built_co(start, node))
    }

    pub(super) fn co_atom(&mut self) -> Result<Co> {
        let start = self.at;
        let node = match self.types.get(self.peek().text).copied() {
            _ if self.eat("(") => return self.co().and_then(|co| self.expect(")").map(|()| co)),
            _ if self.eat("$") => {
                return if let Node::Co(co) = self.shared()? {
                    Ok(co)
                } else {
                    self.refuse("this is not a coercion")
                };
            }
            _ if self.eat("<") => {
                Coercion::Refl(self.ty().and_then(|ty| self.expect(">").map(|()| ty))?)
            }
            Some(Named::Axiom(axiom)) => {
                Coercion::Axiom(axiom, self.name().and_then(|_| self.types())?)
            }
            Some(Named::Family(_)) => {
                let family = self.family()?;
                let args = self.list(["[", "]"], Self::co)?;
                Coercion::Call(family, self.store.co_list(&args))
            }
            _ => return self.expected("a coercion"),
        };
        Ok(self.built_co(start, node))
    }

    fn built_ev(&mut self, start: usize, node: Evidence) -> Ev {
        let ev = self.store.intern_ev(node);
        let place = self.since(start);
        self.places.evidence.entry(ev).or_insert(place);
        ev
    }

    pub(super) fn ev(&mut self) -> Result<Ev> {
        let start = self.at;
        let body = |this: &mut Self| this.expect(".").and_then(|()| this.ev());
        self.nested(|this| {
            let node = if this.eat("forall") {
                let (visibility, var) = this.visible_binder()?;
                Evidence::TyLam(visibility, var, body(this)?)
            } else if this.eat("\\") {
                Evidence::Lam(this.ev_binder()?, body(this)?)
            } else if this.eat("fix") {
                Evidence::Fix(this.ev_binder()?, body(this)?)
            } else {
                return this.ev_applied();
            };
            Ok(this.built_ev(start, node))
        })
    }

    fn ev_applied(&mut self) -> Result<Ev> {
        let start = self.at;
        let head = match () {
            _ if self.eat("super") => Some(
                self.number()
                    .and_then(|position| Ok(Evidence::Super(self.ev_atom()?, position)))?,
            ),
            _ if self.eat("fail") => Some(Evidence::Fail(self.ty_atom()?)),
            _ if self.eat("proof") => Some(Evidence::Equality(self.ty_atom()?, self.co_atom()?)),
            _ if self.eat("builtin") => Some(Evidence::Builtin(self.ty_atom()?, self.premises()?)),
            _ => None,
        };
        let mut ev = match head {
            Some(node) => self.built_ev(start, node),
            None => self.ev_atom()?,
        };
        loop {
            let node = match () {
                _ if self.eat("@") => Evidence::TyApp(ev, self.types()?),
                _ if self.eat("{") => {
                    Evidence::App(ev, self.ev().and_then(|ev| self.expect("}").map(|()| ev))?)
                }
                _ if self.eat("|>") => Evidence::Cast(ev, self.co_atom()?),
                _ => return Ok(ev),
            };
            ev = self.built_ev(start, node);
        }
    }

    fn premises(&mut self) -> Result<EvList> {
        self.list(["{", "}"], Self::ev).map(|parts| self.store.ev_list(&parts))
    }

    fn ev_atom(&mut self) -> Result<Ev> {
        let start = self.at;
        if self.eat("(") {
            return self.ev().and_then(|ev| self.expect(")").map(|()| ev));
        } else if self.eat("$") {
            return if let Node::Ev(ev) = self.shared()? {
                Ok(ev)
            } else {
                self.refuse("this is not evidence")
            };
        }
        let name = self.name()?;
        let node = match self.types.get(name) {
            Some(&Named::Instance(instance)) => {
                Evidence::Instance(instance, self.types()?, self.premises()?)
            }
            _ => Evidence::Var(self.ev_var(name).inspect(|&var| self.mention(Named::EvVar(var)))?),
        };
        Ok(self.built_ev(start, node))
    }
}
