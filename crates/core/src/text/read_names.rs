//! The first pass over a certificate, which gives each declared name its id.

use tyfam_types::{
    AxiomDecl, ClassDecl, DataConDecl, FamilyDecl, InstanceDecl, Overlap, Store, TyConDecl,
    TyConSort,
};

use super::names::{Named, PRIMITIVES, tuple};
use super::reader::{Reader, Result};
use super::{Certificate, lexer};

impl<'a> Reader<'a> {
    pub(super) fn announce_all(&mut self) -> Result<()> {
        use Store as S;
        let constants = [
            S::TYPE,
            S::CONSTRAINT,
            S::NATURAL,
            S::SYMBOL,
            S::CHAR,
            S::INTEGER,
            S::RATIO,
            S::ARROW,
            S::LIST,
            S::EQUAL,
            S::HETEROGENEOUS,
            S::COERCIBLE,
        ];
        for (name, ty) in PRIMITIVES.into_iter().zip(constants) {
            self.types
                .extend(self.store.as_con_app(ty).map(|(tycon, _)| (name, Named::TyCon(tycon))));
        }
        self.types.insert("Any", Named::Family(Store::ANY));
        self.terms.insert("(:)", Named::DataCon(Store::CONS));
        let mut owner = None;
        while self.peek().class != lexer::Class::End {
            let keyword = self.peek().text;
            self.at += 1;
            if matches!(
                keyword,
                "data"
                    | "newtype"
                    | "datafamily"
                    | "class"
                    | "con"
                    | "family"
                    | "axiom"
                    | "instance"
            ) {
                self.announce(keyword, &mut owner)?;
            }
        }
        Ok(())
    }

    /// Gives an id to the declaration after `keyword`. `owner` is the last type or family.
    fn announce(&mut self, keyword: &str, owner: &mut Option<Named>) -> Result<()> {
        let is_newtype = keyword == "con" && self.eat("unwrap");
        let spelling = self.name()?;
        if let ("data", Some(&Named::TyCon(tycon))) = (keyword, self.types.get(spelling))
            && super::names::takes_constructors(&self.store, tycon)
            && self.peek().text == "con"
        {
            *owner = Some(Named::TyCon(tycon));
            return Ok(());
        }
        let arity =
            if keyword == "family" { self.expect("/").and_then(|()| self.number())? } else { 0 };
        let store = &mut self.store;
        let name = store.symbol(spelling);
        let none = store.ty_list(&[]);
        let unit = Certificate::UNIT;
        let tycon =
            |store: &mut Store, sort| store.declare_tycon(TyConDecl::new(name, Store::TYPE, sort));
        let named = match (keyword, *owner) {
            ("data", _) => Named::TyCon(tycon(store, TyConSort::Data)),
            ("newtype", _) => Named::TyCon(tycon(store, TyConSort::Newtype)),
            ("datafamily", _) => Named::TyCon(tycon(store, TyConSort::DataFamily)),
            ("class", _) => {
                let own = tycon(store, TyConSort::Data);
                store[own].sort =
                    TyConSort::Class(store.declare_class(ClassDecl::new(own, 0, None)));
                Named::TyCon(own)
            }
            ("family", _) => {
                Named::Family(store.declare_family(FamilyDecl::open(name, Store::TYPE, arity)))
            }
            ("con", Some(Named::TyCon(parent))) => {
                let promoted = tycon(store, TyConSort::Data);
                let ty = Store::TYPE;
                let decl = DataConDecl {
                    name,
                    parent,
                    ty,
                    universals: Default::default(),
                    existentials: Default::default(),
                    context: Default::default(),
                    fields: Default::default(),
                    is_newtype,
                    promoted,
                };
                let con = store.declare_data_con(decl);
                store[promoted].sort = TyConSort::Promoted(con);
                store[parent].constructors.push(con);
                Named::DataCon(con)
            }
            ("axiom", Some(Named::Family(family))) => {
                Named::Axiom(store.declare_axiom(AxiomDecl {
                    unit,
                    family,
                    binders: Vec::new(),
                    patterns: none,
                    rhs: Store::TYPE,
                }))
            }
            ("instance", _) => {
                let binders = Vec::new();
                let context = Vec::new();
                let class = store.classes().next();
                let Some(class) = class else { return self.refuse("there is no class") };
                Named::Instance(store.declare_instance(InstanceDecl {
                    unit,
                    class,
                    binders,
                    context,
                    head: none,
                    overlap: Overlap::None,
                }))
            }
            _ => return self.refuse("this belongs to no type or family"),
        };
        if let Named::TyCon(_) | Named::Family(_) = named {
            *owner = Some(named);
        }
        self.define(spelling, named)
    }

    pub(super) fn define(&mut self, spelling: &'a str, named: Named) -> Result<()> {
        let is_term = matches!(named, Named::DataCon(_) | Named::Method(..));
        let table = if is_term { &mut self.terms } else { &mut self.types };
        if tuple(spelling).is_some()
            || spelling.starts_with('%')
            || table.insert(spelling, named).is_some()
        {
            return self.refuse("this name is taken");
        }
        Ok(())
    }
}
