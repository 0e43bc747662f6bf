//! The store: every table, and look-up by id.

use std::ops::{Index, IndexMut};

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::caches::{Memo, OnDemand};
use crate::intern::Interner;
use crate::nodes::Nodes;
use crate::sequences::Sequences;
use crate::summary::Summary;
use crate::symbols::Symbols;
use crate::{
    Axiom, AxiomDecl, Class, ClassDecl, Co, CoList, Coercion, DataCon, DataConDecl, Ev, EvList,
    EvVar, EvVarDecl, Evidence, Family, FamilyDecl, Flags, Instance, InstanceDecl, Level, Meta,
    MetaDecl, Natural, Symbol, Ty, TyCon, TyConDecl, TyList, TyVar, TyVarDecl, Type,
};

/// Owns the types, coercions, variables and declarations of one run. Index it by any id.
#[derive(Clone, Debug)]
pub struct Store {
    pub(crate) types: Nodes,
    pub(crate) memo: Memo,
    pub(crate) binder_names: FxHashMap<Ty, Symbol>,
    pub(crate) coercions: Interner<Coercion>,
    /// For each coercion, what occurs in its types. A hole counts as a unification variable.
    pub(crate) coercion_flags: Vec<Flags>,
    pub(crate) evidence: Interner<Evidence>,
    pub(crate) co_holes: Vec<Option<Co>>,
    pub(crate) ev_holes: Vec<Option<Ev>>,
    pub(crate) on_demand: OnDemand,
    pub(crate) skolems: FxHashMap<TyVar, Ty>,
    ty_lists: Sequences<Ty>,
    co_lists: Sequences<Co>,
    ev_lists: Sequences<Ev>,
    symbols: Symbols,
    naturals: Interner<BigUint>,
    pub(crate) ty_vars: Vec<TyVarDecl>,
    pub(crate) metas: Vec<MetaDecl>,
    pub(crate) ev_vars: Vec<EvVarDecl>,
    tycons: Vec<TyConDecl>,
    families: Vec<FamilyDecl>,
    axioms: Vec<AxiomDecl>,
    classes: Vec<ClassDecl>,
    instances: Vec<InstanceDecl>,
    data_cons: Vec<DataConDecl>,
}

impl Default for Store {
    fn default() -> Store {
        Store::new()
    }
}

impl Store {
    /// A store that holds only the primitives.
    pub fn new() -> Store {
        Store::with_room(0)
    }

    /// Likewise, with room for so many more types.
    #[doc(hidden)]
    pub fn with_room(types: usize) -> Store {
        let mut store = Store {
            types: Nodes::with_capacity(1024 + types),
            memo: Memo::default(),
            binder_names: FxHashMap::with_capacity_and_hasher(448, Default::default()),
            coercions: Interner::default(),
            coercion_flags: Vec::new(),
            evidence: Interner::default(),
            co_holes: Vec::new(),
            ev_holes: Vec::new(),
            on_demand: OnDemand::default(),
            skolems: FxHashMap::default(),
            ty_lists: Sequences::default(),
            co_lists: Sequences::default(),
            ev_lists: Sequences::default(),
            symbols: Symbols::new(),
            naturals: Interner::default(),
            ty_vars: Vec::new(),
            metas: Vec::new(),
            ev_vars: Vec::new(),
            tycons: Vec::with_capacity(192),
            families: Vec::new(),
            axioms: Vec::new(),
            classes: Vec::new(),
            instances: Vec::new(),
            data_cons: Vec::with_capacity(64),
        };
        store.declare_primitives();
        store
    }

    /// Interns a name or a type-level string.
    pub fn symbol(&mut self, text: &str) -> Symbol {
        self.symbols.intern(text)
    }

    /// Interns a number.
    pub fn natural(&mut self, value: BigUint) -> Natural {
        Natural(self.naturals.intern(value).0)
    }

    /// Every axiom, in the order of declaration.
    pub fn axioms(&self) -> impl Iterator<Item = Axiom> + use<> {
        (0..self.axioms.len() as u32).map(Axiom)
    }

    /// Every class, in the order of declaration.
    pub fn classes(&self) -> impl Iterator<Item = Class> + use<> {
        (0..self.classes.len() as u32).map(Class)
    }

    /// How many type, coercion and evidence nodes have been built.
    pub fn node_count(&self) -> usize {
        self.types.len() + self.coercions.len() + self.evidence.len()
    }
}

impl Index<Symbol> for Store {
    type Output = str;
    fn index(&self, symbol: Symbol) -> &str {
        self.symbols.get(symbol)
    }
}

impl Index<Natural> for Store {
    type Output = BigUint;
    fn index(&self, natural: Natural) -> &BigUint {
        self.naturals.get(natural.0)
    }
}

macro_rules! lists {
    ($($list:ident of $item:ident in $field:ident by $intern:ident,)*) => {$(
        impl Store {
            /// Interns a sequence.
            pub fn $intern(&mut self, items: &[$item]) -> $list {
                $list(self.$field.intern(items))
            }
        }

        impl Index<$list> for Store {
            type Output = [$item];
            #[inline]
            fn index(&self, list: $list) -> &[$item] {
                self.$field.get(list.0)
            }
        }
    )*};
}

lists! {
    TyList of Ty in ty_lists by ty_list,
    CoList of Co in co_lists by co_list,
    EvList of Ev in ev_lists by ev_list,
}

macro_rules! tables {
    ($($id:ident is $decl:ident in $field:ident $(by $declare:ident)?,)*) => {$(
        $(impl Store {
            /// Adds a declaration, unchecked, and returns its id.
            pub fn $declare(&mut self, declaration: $decl) -> $id {
                self.$field.push(declaration);
                $id(self.$field.len() as u32 - 1)
            }
        })?

        impl Index<$id> for Store {
            type Output = $decl;
            #[inline]
            fn index(&self, id: $id) -> &$decl {
                &self.$field[id.index()]
            }
        }

        impl IndexMut<$id> for Store {
            #[inline]
            fn index_mut(&mut self, id: $id) -> &mut $decl {
                &mut self.$field[id.index()]
            }
        }
    )*};
}

tables! {
    TyVar is TyVarDecl in ty_vars,
    Meta is MetaDecl in metas,
    EvVar is EvVarDecl in ev_vars,
    TyCon is TyConDecl in tycons by declare_tycon,
    Family is FamilyDecl in families by declare_family,
    Axiom is AxiomDecl in axioms by declare_axiom,
    Class is ClassDecl in classes by declare_class,
    Instance is InstanceDecl in instances by declare_instance,
    DataCon is DataConDecl in data_cons by declare_data_con,
}

impl Store {
    #[inline(always)]
    pub(crate) fn summarise(&self, node: Type) -> Summary {
        let of = |ty: Ty| self.types.summary(ty);
        match node {
            Type::Con(_) | Type::Lit(_) => Summary::default(),
            Type::App(function, argument) => of(function).join(of(argument)),
            Type::Call(_, args) => {
                self[args].iter().fold(Summary::of(Flags::CALL), |all, &arg| all.join(of(arg)))
            }
            Type::Var(var) => Summary { level: self[var].level, ..Summary::of(Flags::VAR) },
            Type::Meta(_) => Summary::of(Flags::META),
            Type::Bound(index) => Summary { loose: index + 1, ..Summary::default() },
            Type::Forall(_, kind, body) => {
                let body = Summary { loose: of(body).loose.saturating_sub(1), ..of(body) };
                Summary::of(Flags::POLY).join(of(kind)).join(body)
            }
            Type::Qualified(pred, body) => Summary::of(Flags::POLY).join(of(pred)).join(of(body)),
        }
    }

    /// What occurs in a type.
    #[inline]
    pub fn flags(&self, ty: Ty) -> Flags {
        self.types.summary(ty).flags
    }

    /// Whether walking a type as a tree is quicker than remembering its parts, and needs little
    /// stack.
    #[inline]
    pub(crate) fn is_small(&self, ty: Ty) -> bool {
        self.types.summary(ty).leaves <= 48
    }

    /// How many enclosing binders a type needs: 0 when it has no loose [`Type::Bound`].
    #[inline]
    pub fn loose(&self, ty: Ty) -> u32 {
        self.types.summary(ty).loose
    }

    /// The deepest level of a rigid variable that a type mentions directly.
    #[inline]
    #[doc(hidden)]
    pub fn rigid_level(&self, ty: Ty) -> Level {
        self.types.summary(ty).level
    }
}
