//! Reading types and binders.

use tyfam_types::{EvVar, Family, Level, Literal, Store, Ty, TyList, TyVar, Type, Visibility};

use super::collect::Node;
use super::lexer::Class;
use super::names::{Named, marked_tycon, tuple};
use super::reader::{Reader, Result};

impl<'a> Reader<'a> {
    pub(super) fn ty(&mut self) -> Result<Ty> {
        self.nested(|this| {
            if this.eat("forall") {
                return this.forall();
            }
            let mut ty = this.ty_atom()?;
            while this.at_name()
                || matches!(this.peek().class, Class::Number | Class::Quoted)
                || matches!(this.peek().text, "(" | "'" | "$" | "^")
            {
                let argument = this.ty_atom()?;
                ty = this.store.app(ty, argument);
            }
            if this.eat("->") {
                this.ty().map(|result| this.store.function(ty, result))
            } else if this.eat("=>") {
                this.ty().map(|body| this.store.qualified(&[ty], body))
            } else {
                Ok(ty)
            }
        })
    }

    fn forall(&mut self) -> Result<Ty> {
        let mut binders = vec![self.bind()?];
        while !self.eat(".") {
            binders.push(self.bind()?);
        }
        let mut ty = self.ty()?;
        self.unbind(binders.len());
        for (visibility, name, kind) in binders.into_iter().rev() {
            ty = self.store.intern(Type::Forall(visibility, kind, ty));
            let name = self.store.symbol(name);
            self.store.name_binder(ty, name);
        }
        Ok(ty)
    }

    fn binder(&mut self) -> Result<(Visibility, &'a str, Ty)> {
        let (visibility, open, close) = match self.peek().text {
            "{" => (Visibility::Inferred, "{", "}"),
            _ if self.eat("!") => (Visibility::Required, "(", ")"),
            _ => (Visibility::Specified, "(", ")"),
        };
        self.expect(open)?;
        let name = self.name()?;
        self.expect(":")?;
        let ty = self.ty()?;
        self.expect(close).map(|()| (visibility, name, ty))
    }

    /// Reads a binder of a type, and brings it into scope until [`Reader::unbind`].
    pub(super) fn bind(&mut self) -> Result<(Visibility, &'a str, Ty)> {
        let binder = self.binder()?;
        self.bound.entry(binder.1).or_default().push(self.binders.len() as u32);
        self.binders.push(binder.1);
        Ok(binder)
    }

    pub(super) fn unbind(&mut self, count: usize) {
        for name in self.binders.drain(self.binders.len() - count..) {
            self.bound.get_mut(name).and_then(Vec::pop);
        }
    }

    pub(super) fn ty_atom(&mut self) -> Result<Ty> {
        let node = match self.peek().class {
            Class::Name => return self.named_type(),
            Class::Number => {
                self.number().map(|n| Type::Lit(Literal::Natural(self.store.natural(n))))?
            }
            Class::Quoted => Type::Lit(Literal::Symbol(self.quoted()?)),
            _ if self.eat("^") => Type::Bound(self.number::<u32>()?.min(u32::MAX / 2)),
            _ if self.eat("'") => match self.peek().class {
                Class::Quoted => Type::Lit(Literal::Char(self.character()?)),
                _ => self.constructor().map(|con| Type::Con(self.store[con].promoted))?,
            },
            _ if self.eat("(") => return self.ty().and_then(|ty| self.expect(")").map(|()| ty)),
            _ if self.eat("$") => {
                return if let Node::Ty(ty) = self.shared()? {
                    Ok(ty)
                } else {
                    self.refuse("this is not a type")
                };
            }
            _ => return self.expected("a type"),
        };
        Ok(self.store.intern(node))
    }

    fn named_type(&mut self) -> Result<Ty> {
        let name = self.name()?;
        if let Some(tycon) = marked_tycon(&mut self.store, name) {
            return Ok(self.store.con(tycon));
        }
        let outside = self.bound.get(name).and_then(|depths| depths.last());
        let node = match (outside, tuple(name), self.types.get(name)) {
            (Some(outside), ..) => Type::Bound(self.binders.len() as u32 - 1 - outside),
            (_, Some((arity, true)), _) => Type::Con(self.store.predicate_tuple(arity)),
            (_, Some((arity, false)), _) => {
                let con = self.store.tuple_constructor(arity);
                Type::Con(self.store[con].parent)
            }
            (.., Some(&Named::TyCon(tycon))) => Type::Con(tycon),
            (.., Some(&Named::Family(family))) => {
                let args = self.types()?;
                if self.store[args].len() != self.store[family].arity as usize {
                    return self.refuse("this call has the wrong number of arguments");
                }
                Type::Call(family, args)
            }
            _ => {
                let var = self.ty_var(name)?;
                self.mention(Named::TyVar(var));
                Type::Var(var)
            }
        };
        Ok(self.store.intern(node))
    }

    pub(super) fn types(&mut self) -> Result<TyList> {
        self.list(["[", "]"], Self::ty).map(|types| self.store.ty_list(&types))
    }

    fn ty_var(&mut self, name: &'a str) -> Result<TyVar> {
        let store = &mut self.store;
        let fresh = || {
            let name = store.symbol(name);
            Named::TyVar(store.fresh_var(name, Store::TYPE, Level::TOP))
        };
        match *self.types.entry(name).or_insert_with(fresh) {
            Named::TyVar(var) => Ok(var),
            _ => self.refuse("this is not a type"),
        }
    }

    pub(super) fn ev_var(&mut self, name: &'a str) -> Result<EvVar> {
        match *self
            .types
            .entry(name)
            .or_insert_with(|| Named::EvVar(self.store.fresh_ev_var(Store::TYPE)))
        {
            Named::EvVar(var) => Ok(var),
            _ => self.refuse("this is not evidence"),
        }
    }

    /// A small coercion is printed wherever it is used, so its binder may recur, unchanged.
    pub(super) fn visible_binder(&mut self) -> Result<(Visibility, TyVar)> {
        let (visibility, name, kind) = self.binder()?;
        let var = self.ty_var(name)?;
        if !self.declare(Named::TyVar(var)) && self.store[var].kind != kind {
            return self.refuse("this variable is bound elsewhere with another kind");
        }
        self.store[var].kind = kind;
        Ok((visibility, var))
    }

    pub(super) fn ty_binder(&mut self) -> Result<TyVar> {
        self.expect("@")?;
        Ok(self.visible_binder()?.1)
    }

    pub(super) fn ev_binder(&mut self) -> Result<EvVar> {
        let (_, name, pred) = self.binder()?;
        let var = self.ev_var(name)?;
        if !self.declare(Named::EvVar(var)) && self.store[var].pred != pred {
            return self.refuse("this variable is bound elsewhere with another predicate");
        }
        self.store[var].pred = pred;
        Ok(var)
    }

    pub(super) fn family(&mut self) -> Result<Family> {
        let name = self.name()?;
        if let Some(&Named::Family(family)) = self.types.get(name) {
            Ok(family)
        } else {
            self.refuse("this is not a family")
        }
    }
}
