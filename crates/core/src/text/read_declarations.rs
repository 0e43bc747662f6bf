//! Reading a certificate's items. Declarations may mention each other in any order, so a first pass
//! gives each name its id, and a second fills the declarations in.

use tyfam_types::{
    AxiomDecl, Class, FamilySort, Instance, InstanceDecl, Method, Overlap, Symbol, Ty, TyCon,
    TyConSort, Type,
};

use super::collect::Node;
use super::lexer::{self, tokens};
use super::names::Named;
use super::reader::{Reader, Result};
use super::{BUILTIN_CLASSES, BUILTIN_FAMILIES, Certificate, ROLES, ReadError, VERSION};
use crate::{Binding, Declaration, Dictionary, Methods};

/// Reads what [`print`](crate::print) wrote. It checks only the syntax and the names.
pub fn read(text: &str) -> std::result::Result<Certificate, ReadError> {
    let mut reader = Reader::new(tokens(text)?);
    reader.expect("fc")?;
    if !(1..=VERSION).contains(&reader.number()?) {
        return reader.refuse(&format!("only versions 1 to {VERSION} of the format can be read"));
    }
    let name = reader.quoted()?;
    reader.program.name = reader.store[name].to_owned();
    let start = reader.at;
    reader.announce_all()?;
    reader.at = start;
    while reader.peek().class != lexer::Class::End {
        reader.item()?;
    }
    if let Some(place) = reader.variables.into_values().flatten().min_by_key(|place| place.start) {
        return Err(ReadError { message: "this name is not declared".to_owned(), place });
    }
    Ok(Certificate { store: reader.store, program: reader.program, places: reader.places })
}

impl<'a> Reader<'a> {
    fn item(&mut self) -> Result<()> {
        let keyword = self.peek().text;
        self.at += 1;
        match (keyword, self.types.get(self.peek().text).copied()) {
            ("type" | "coercion" | "evidence", _) => self.abbreviation(keyword),
            ("data" | "newtype" | "datafamily" | "class", Some(Named::TyCon(tycon))) => {
                self.tycon(tycon)
            }
            ("family", _) => self.family_item(),
            ("instance", Some(Named::Instance(instance))) => self.instance(instance),
            ("dictionary", Some(Named::Instance(instance))) => self.dictionary(instance),
            ("dictionary", _) => self.expected("an instance"),
            ("extern", _) => {
                let place = self.since(self.at);
                let var = self.typed()?;
                self.places.externals.insert(var, place);
                self.program.externals.push(var);
                Ok(())
            }
            ("def", _) => self
                .definition()
                .map(|(var, term)| self.program.bindings.push(Binding { var, term })),
            _ => self.refuse("expected a declaration"),
        }
    }

    fn abbreviation(&mut self, keyword: &str) -> Result<()> {
        self.expect("$")?;
        let number = self.number()?;
        self.expect("=")?;
        let node = match keyword {
            "type" => Node::Ty(self.ty()?),
            "coercion" => Node::Co(self.co()?),
            _ => Node::Ev(self.ev()?),
        };
        self.shared
            .insert(number, node)
            .map_or(Ok(()), |_| self.refuse("this number is defined twice"))
    }

    /// Reads a declaration's name, and makes lint check it.
    fn own(&mut self, declaration: Declaration) -> Result<()> {
        self.name()?;
        self.places.declarations.insert(declaration, self.since(self.at - 1));
        self.program.declarations.push(declaration);
        Ok(())
    }

    fn annotation(&mut self) -> Result<Ty> {
        self.expect(":").and_then(|()| self.ty())
    }

    fn tycon(&mut self, tycon: TyCon) -> Result<()> {
        if super::names::takes_constructors(&self.store, tycon) {
            return self.name().and_then(|_| self.constructors());
        }
        self.own(Declaration::TyCon(tycon))?;
        self.store[tycon].kind = self.annotation()?;
        if self.eat("roles") {
            let role = |letter| {
                ROLES.iter().find(|&&(word, _)| word.starts_with(letter)).map(|&(_, role)| role)
            };
            let roles = self.name()?.chars().map(role).collect::<Option<_>>();
            self.store[tycon].roles =
                roles.map_or_else(|| self.refuse("a role is N, R or P"), Ok)?;
        }
        if let TyConSort::Class(class) = self.store[tycon].sort {
            return self.class(class);
        }
        self.constructors()
    }

    fn constructors(&mut self) -> Result<()> {
        while self.eat("con") {
            self.eat("unwrap");
            let Some(&Named::DataCon(con)) = self.terms.get(self.peek().text) else {
                return self.expected("a name");
            };
            self.own(Declaration::DataCon(con))?;
            let counts = (self.number()?, self.number()?, self.number()?, self.number()?);
            let ty = self.annotation()?;
            let decl = &mut self.store[con];
            (decl.universals, decl.existentials, decl.context, decl.fields) = counts;
            decl.ty = ty;
            let promoted = decl.promoted;
            self.store[promoted].kind = ty;
            if self.eat("kind") {
                self.store[promoted].kind = self.ty()?;
            }
        }
        Ok(())
    }

    fn builtin<T: Copy + std::fmt::Debug>(&mut self, all: &[T]) -> Result<T> {
        let name = self.name()?;
        all.iter()
            .copied()
            .find(|rule| format!("{rule:?}") == name)
            .map_or_else(|| self.refuse("no such rule is built in"), Ok)
    }

    fn class(&mut self, class: Class) -> Result<()> {
        self.expect("of")?;
        self.store[class].arity = self.number()?;
        if self.eat("builtin") {
            self.store[class].builtin = Some(self.builtin(&BUILTIN_CLASSES)?);
        }
        while self.eat("super") {
            let superclass = self.ty()?;
            self.store[class].superclasses.push(superclass);
        }
        while self.eat("method") {
            let spelling = self.name()?;
            self.define(spelling, Named::Method(class, self.store[class].methods.len() as u32))?;
            let method = Method { name: self.store.symbol(spelling), ty: self.annotation()? };
            self.store[class].methods.push(method);
        }
        Ok(())
    }

    fn family_item(&mut self) -> Result<()> {
        let family = self.family()?;
        self.at -= 1;
        self.own(Declaration::Family(family))?;
        self.expect("/").and_then(|()| self.number::<u32>())?;
        self.store[family].kind = self.annotation()?;
        if self.eat("builtin") {
            self.store[family].sort = FamilySort::Builtin(self.builtin(&BUILTIN_FAMILIES)?);
            return Ok(());
        }
        let is_closed = self.eat("closed");
        let mut axioms = Vec::new();
        while self.eat("axiom") {
            let Some(&Named::Axiom(axiom)) = self.types.get(self.peek().text) else {
                return self.expected("a name");
            };
            self.own(Declaration::Axiom(axiom))?;
            let binders = self.schema()?;
            let patterns = match self.ty_atom().map(|lhs| self.store.get(lhs))? {
                Type::Call(called, patterns) if called == family => patterns,
                _ => return self.refuse("this is not a call of the axiom's own family"),
            };
            let rhs = self.expect("=").and_then(|()| self.ty())?;
            self.unbind(binders.len());
            self.store[axiom] =
                AxiomDecl { unit: Certificate::UNIT, family, binders, patterns, rhs };
            axioms.push(axiom);
        }
        if is_closed {
            self.store[family].sort = FamilySort::Closed(axioms);
        }
        Ok(())
    }

    /// Binders up to a colon. They stay in scope.
    fn schema(&mut self) -> Result<Vec<(Symbol, Ty)>> {
        let binders = self
            .many("(", |this| this.bind().map(|(_, name, kind)| (this.store.symbol(name), kind)))?;
        self.expect(":").map(|()| binders)
    }

    fn instance(&mut self, instance: Instance) -> Result<()> {
        self.own(Declaration::Instance(instance))?;
        let binders = self.schema()?;
        let context = self.list(["[", "]"], Self::ty)?;
        let class = self.expect("=>").and_then(|()| self.ty_atom())?;
        let Some((class, _)) = self.store.as_class(class) else {
            return self.refuse("this is not a class");
        };
        let head = self.types()?;
        self.unbind(binders.len());
        self.store[instance] = InstanceDecl {
            unit: Certificate::UNIT,
            class,
            binders,
            context,
            head,
            overlap: Overlap::None,
        };
        Ok(())
    }

    fn dictionary(&mut self, instance: Instance) -> Result<()> {
        self.name()?;
        self.places.dictionaries.insert(instance, self.since(self.at - 1));
        let ty_vars = self.many("@", Self::ty_binder)?;
        let givens = self.many("{", Self::ev_binder)?;
        let superclasses = self.expect("super").and_then(|()| self.list(["{", "}"], Self::ev))?;
        let methods = match self.eat("stock") {
            true => Methods::Stock(self.list(["{", "}"], Self::ev)?),
            false => Methods::Terms(
                self.many("method", |this| this.expect("method").and_then(|()| this.term()))?,
            ),
        };
        self.program.dictionaries.push(Dictionary {
            instance,
            ty_vars,
            givens,
            superclasses,
            methods,
        });
        Ok(())
    }
}
