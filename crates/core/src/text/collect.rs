//! Everything that a program mentions, and how often.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use tyfam_types::{
    Axiom, Co, Coercion, DataCon, Ev, EvList, Evidence, Family, FamilySort, Instance, Store, Ty,
    TyCon, TyConSort, TyList, Type, Unit,
};

use crate::{Constant, Declaration, Methods, Program, Term, TermId};

/// Something that can be shared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Ty(Ty),
    Co(Co),
    Ev(Ev),
}

impl Node {
    /// The nodes that are printed inside this one.
    pub(super) fn children(self, store: &Store) -> Vec<Node> {
        use Node::{Co, Ev, Ty};
        let types = |list: TyList| store[list].iter().map(|&ty| Ty(ty));
        let parts = |list: EvList| store[list].iter().map(|&ev| Ev(ev));
        match self {
            Ty(ty) => store.children(ty).into_iter().map(Ty).collect(),
            Co(co) => match store.coercion(co) {
                Coercion::Refl(ty) => vec![Ty(ty)],
                Coercion::Sym(a) | Coercion::Left(a) | Coercion::Right(a) | Coercion::Kind(a) => {
                    vec![Co(a)]
                }
                Coercion::Trans(a, b) | Coercion::App(a, b) | Coercion::Qualified(a, b) => {
                    vec![Co(a), Co(b)]
                }
                Coercion::Call(_, args) => store[args].iter().map(|&arg| Co(arg)).collect(),
                Coercion::Forall(_, var, kind, body) => {
                    vec![Ty(store[var].kind), Co(kind), Co(body)]
                }
                Coercion::Eta(var, body) => vec![Ty(store[var].kind), Co(body)],
                Coercion::Axiom(_, args)
                | Coercion::Builtin(_, args)
                | Coercion::Newtype(_, args) => types(args).collect(),
                Coercion::Evidence(ev) | Coercion::Kinds(ev) => vec![Ev(ev)],
                Coercion::Phantom(a, b) => vec![Ty(a), Ty(b)],
                _ => Vec::new(),
            },
            Ev(ev) => match store.evidence(ev) {
                Evidence::Instance(_, args, context) => types(args).chain(parts(context)).collect(),
                Evidence::Super(of, _) => vec![Ev(of)],
                Evidence::Equality(pred, co) => vec![Ty(pred), Co(co)],
                Evidence::Builtin(pred, premises) => {
                    [Ty(pred)].into_iter().chain(parts(premises)).collect()
                }
                Evidence::Fail(pred) => vec![Ty(pred)],
                Evidence::Cast(of, co) => vec![Ev(of), Co(co)],
                Evidence::TyLam(_, var, body) => vec![Ty(store[var].kind), Ev(body)],
                Evidence::Lam(var, body) | Evidence::Fix(var, body) => {
                    vec![Ty(store[var].pred), Ev(body)]
                }
                Evidence::TyApp(of, args) => [Ev(of)].into_iter().chain(types(args)).collect(),
                Evidence::App(of, argument) => vec![Ev(of), Ev(argument)],
                _ => Vec::new(),
            },
        }
    }
}

/// The declarations that a program depends on, primitives aside, and the uses of each node.
#[derive(Debug, Default)]
pub(super) struct Mentions {
    pub(super) tycons: BTreeSet<TyCon>,
    pub(super) constructors: BTreeSet<DataCon>,
    /// The primitive types whose constructors are used.
    pub(super) extended: BTreeSet<TyCon>,
    pub(super) families: BTreeSet<Family>,
    pub(super) axioms: BTreeSet<Axiom>,
    pub(super) instances: BTreeSet<Instance>,
    pub(super) uses: FxHashMap<Node, u32>,
}

struct Collector<'a> {
    store: &'a Store,
    program: &'a Program,
    open_axioms: FxHashMap<Family, Vec<Axiom>>,
    found: Mentions,
    pending: Vec<Node>,
}

impl Mentions {
    pub(super) fn of(store: &Store, program: &Program, visible: &[Unit]) -> Mentions {
        let mut open_axioms = FxHashMap::<Family, Vec<Axiom>>::default();
        for axiom in store.axioms().filter(|&axiom| visible.contains(&store[axiom].unit)) {
            open_axioms.entry(store[axiom].family).or_default().push(axiom);
        }
        let mut all = Collector {
            store,
            program,
            open_axioms,
            found: Mentions::default(),
            pending: Vec::new(),
        };
        all.program();
        while let Some(node) = all.pending.pop() {
            all.node(node);
        }
        all.found
    }
}

impl Collector<'_> {
    fn types(&mut self, types: impl IntoIterator<Item = Ty>) {
        self.pending.extend(types.into_iter().map(Node::Ty));
    }

    fn program(&mut self) {
        let store = self.store;
        let program = self.program;
        for &declaration in &program.declarations {
            match declaration {
                Declaration::TyCon(tycon) => self.tycon(tycon),
                Declaration::Family(family) => self.family(family),
                Declaration::Axiom(axiom) => self.family(store[axiom].family),
                Declaration::Instance(instance) => self.instance(instance),
                Declaration::DataCon(con) => self.constructor(con),
            }
        }
        let top_level =
            program.externals.iter().chain(program.bindings.iter().map(|binding| &binding.var));
        self.types(top_level.map(|&var| program.vars[var].ty));
        let mut terms: Vec<TermId> = program.bindings.iter().map(|binding| binding.term).collect();
        for dictionary in &program.dictionaries {
            self.instance(dictionary.instance);
            self.types(dictionary.ty_vars.iter().map(|&var| store[var].kind));
            self.types(dictionary.givens.iter().map(|&var| store[var].pred));
            self.pending.extend(dictionary.superclasses.iter().map(|&ev| Node::Ev(ev)));
            match &dictionary.methods {
                Methods::Terms(methods) => terms.extend(methods),
                Methods::Stock(fields) => {
                    self.pending.extend(fields.iter().map(|&ev| Node::Ev(ev)))
                }
            }
        }
        while let Some(term) = terms.pop() {
            self.term(term, &mut terms);
        }
    }

    fn term(&mut self, term: TermId, terms: &mut Vec<TermId>) {
        let store = self.store;
        let vars = &self.program.vars;
        match self.program.terms[term] {
            Term::Constant(Constant::Primitive(_, ty)) => self.types([ty]),
            Term::Var(_) | Term::Constant(_) => {}
            Term::LamAt(arrow, var, body) => {
                self.types([arrow, vars[var].ty]);
                terms.push(body);
            }
            Term::LetEvidence(var, method, body) => {
                self.types([store[var].pred]);
                terms.extend([method, body]);
            }
            Term::Con(con) | Term::Select(con, _) | Term::Replace(con, _) => self.constructor(con),
            Term::Method(class, _) => self.tycon(store[class].tycon),
            Term::App(function, argument) => terms.extend([function, argument]),
            Term::TyApp(inner, args) => {
                self.types(store[args].iter().copied());
                terms.push(inner);
            }
            Term::EvApp(inner, ev) => {
                self.pending.push(Node::Ev(ev));
                terms.push(inner);
            }
            Term::Lam(var, body) => {
                self.types([vars[var].ty]);
                terms.push(body);
            }
            Term::TyLam(ref own, body) => {
                self.types(own.iter().map(|&var| store[var].kind));
                terms.push(body);
            }
            Term::RequiredLam(var, body) => {
                self.types([store[var].kind]);
                terms.push(body);
            }
            Term::EvLam(var, body) => {
                self.types([store[var].pred]);
                terms.push(body);
            }
            Term::Let(ref bindings, body) => {
                self.types(bindings.iter().map(|&(var, _)| vars[var].ty));
                terms.extend(bindings.iter().map(|&(_, term)| term).chain([body]));
            }
            Term::Case(ref case) => {
                self.constructor(case.constructor);
                self.types(store[case.universals].iter().copied());
                self.types(case.existentials.iter().map(|&var| store[var].kind));
                self.types(case.givens.iter().map(|&var| store[var].pred));
                self.types(case.fields.iter().map(|&var| vars[var].ty));
                terms.extend([case.scrutinee, case.body]);
            }
            Term::Try(ref all) => terms.extend(all),
            Term::Fail(ty) => self.types([ty]),
            Term::Cast(inner, co) => {
                self.pending.push(Node::Co(co));
                terms.push(inner);
            }
        }
    }

    fn node(&mut self, node: Node) {
        let store = self.store;
        let uses = self.found.uses.entry(node).or_default();
        *uses += 1;
        // Reflexivity is never named, so each use of it is a use of its type.
        if *uses > 1 && !matches!(node, Node::Co(co) if co.is_refl()) {
            return;
        }
        self.pending.extend(node.children(store));
        match node {
            Node::Ty(ty) => match store.get(ty) {
                Type::Con(tycon) => self.tycon(tycon),
                Type::Call(family, _) => self.family(family),
                _ => {}
            },
            Node::Co(co) => match store.coercion(co) {
                Coercion::Call(family, _) | Coercion::Builtin(family, _) => self.family(family),
                Coercion::Axiom(axiom, _) => self.family(store[axiom].family),
                Coercion::Newtype(con, _) => self.constructor(con),
                _ => {}
            },
            Node::Ev(ev) => {
                if let Evidence::Instance(instance, ..) = store.evidence(ev) {
                    self.instance(instance);
                }
            }
        }
    }

    fn constructor(&mut self, con: DataCon) {
        let parent = self.store[con].parent;
        self.tycon(parent);
        if super::names::takes_constructors(self.store, parent)
            && self.found.constructors.insert(con)
        {
            self.found.extended.insert(parent);
            self.types([self.store[con].ty]);
        }
    }

    fn tycon(&mut self, tycon: TyCon) {
        let store = self.store;
        let decl = &self.store[tycon];
        if let TyConSort::Promoted(con) = decl.sort {
            self.constructor(con);
        }
        if super::names::primitive(store, tycon).is_some() || !self.found.tycons.insert(tycon) {
            return;
        }
        self.types([decl.kind]);
        self.found.constructors.extend(&decl.constructors);
        self.types(decl.constructors.iter().map(|&con| store[con].ty));
        if let TyConSort::Class(class) = decl.sort {
            self.types(store[class].superclasses.iter().copied());
            self.types(store[class].methods.iter().map(|method| method.ty));
        }
    }

    fn family(&mut self, family: Family) {
        let store = self.store;
        if family == Store::ANY || !self.found.families.insert(family) {
            return;
        }
        self.types([store[family].kind]);
        #[deny(clippy::wildcard_enum_match_arm)]
        let axioms = match &store[family].sort {
            FamilySort::Closed(axioms) => axioms.clone(),
            FamilySort::Open | FamilySort::Builtin(_) | _ => {
                self.open_axioms.remove(&family).unwrap_or_default()
            }
        };
        for axiom in axioms {
            let decl = &store[axiom];
            self.found.axioms.insert(axiom);
            self.types(decl.binders.iter().map(|binder| binder.1));
            self.types(store[decl.patterns].iter().copied().chain([decl.rhs]));
        }
    }

    fn instance(&mut self, instance: Instance) {
        let store = self.store;
        let decl = &self.store[instance];
        if self.found.instances.insert(instance) {
            self.tycon(store[decl.class].tycon);
            self.types(decl.binders.iter().map(|binder| binder.1));
            self.types(decl.context.iter().chain(&store[decl.head]).copied());
        }
    }
}
