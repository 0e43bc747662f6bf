//! The constructors that every store has, and the kind of a type.

use rustc_hash::FxHashMap;

use crate::{
    Args, BuiltinClass, ClassDecl, DataCon, DataConDecl, Family, FamilyDecl, FamilySort, Level,
    Literal, Notation, Role, Store, Ty, TyCon, TyConDecl, TyConSort, TyVar, Type, Visibility,
};

/// The tuple constructors made so far, by arity.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tuples {
    types: FxHashMap<u32, DataCon>,
    predicates: FxHashMap<u32, TyCon>,
}

/// In the order of their constants: each is both the `n`th constructor and the `n`th type.
const NAMES: [&str; 12] = [
    "Type",
    "Constraint",
    "Natural",
    "Symbol",
    "Char",
    "Integer",
    "Ratio",
    "->",
    "List",
    "~",
    "~~",
    "Coercible",
];

impl Store {
    /// The kind of types that have values, and its own kind.
    pub const TYPE: Ty = Ty(0);
    /// The kind of predicates.
    pub const CONSTRAINT: Ty = Ty(1);
    /// The kind of number literals.
    pub const NATURAL: Ty = Ty(2);
    /// The kind of string literals.
    pub const SYMBOL: Ty = Ty(3);
    /// The type, and the kind, of character literals.
    pub const CHAR: Ty = Ty(4);
    /// The type of integer literals.
    pub const INTEGER: Ty = Ty(5);
    /// `Ratio`: a fractional literal is a `Ratio Integer`.
    pub const RATIO: Ty = Ty(6);
    /// `(->)`.
    pub const ARROW: Ty = Ty(7);
    /// `[]`, the type constructor.
    pub const LIST: Ty = Ty(8);
    /// `(~) :: forall k. k -> k -> Constraint`.
    pub const EQUAL: Ty = Ty(9);
    /// `(~~) :: forall j k. j -> k -> Constraint`.
    pub const HETEROGENEOUS: Ty = Ty(10);
    /// `Coercible :: forall k. k -> k -> Constraint`.
    pub const COERCIBLE: Ty = Ty(11);
    /// `[]`, the data constructor.
    pub const NIL: DataCon = DataCon(0);
    /// `(:)`.
    pub const CONS: DataCon = DataCon(1);
    /// `Any :: forall k. k`, a closed family with no equations: a type that does not matter.
    pub const ANY: Family = Family(0);

    pub(crate) fn declare_primitives(&mut self) {
        for name in NAMES {
            let name = self.symbol(name);
            let tycon = self.declare_tycon(TyConDecl::new(name, Store::TYPE, TyConSort::Data));
            self.con(tycon);
        }
        for (ty, arity) in [(Store::RATIO, 1), (Store::LIST, 1), (Store::ARROW, 2)] {
            self[TyCon(ty.0)].kind = self.functions(&vec![Store::TYPE; arity], Store::TYPE);
            self[TyCon(ty.0)].roles = vec![Role::Representational; arity];
        }
        let ([j, k, a], [j_ty, k_ty, a_ty]) = self.schema(["j", "k", "a"]);
        let equalities: [(Ty, &[TyVar], Ty, BuiltinClass); 3] = [
            (Store::EQUAL, &[k], k_ty, BuiltinClass::Equal),
            (Store::HETEROGENEOUS, &[j, k], j_ty, BuiltinClass::Heterogeneous),
            (Store::COERCIBLE, &[k], k_ty, BuiltinClass::Coercible),
        ];
        for (ty, hidden, left, builtin) in equalities {
            let tycon = TyCon(ty.0);
            let kind = self.functions(&[left, k_ty], Store::CONSTRAINT);
            self[tycon].kind = self.forall(hidden, |_| Visibility::Specified, kind);
            let class = ClassDecl::new(tycon, hidden.len() as u32 + 2, Some(builtin));
            self[tycon].sort = TyConSort::Class(self.declare_class(class));
            if builtin == BuiltinClass::Coercible {
                self[tycon].roles =
                    vec![Role::Nominal, Role::Representational, Role::Representational];
            } else {
                self[tycon].notation = Notation::Infix { precedence: 4, left: false, right: false };
            }
        }
        let list = self.list(a_ty);
        let cons = Notation::Infix { precedence: 5, left: false, right: true };
        self.plain_constructor("[]", TyCon(Store::LIST.0), &[a], &[], Notation::Prefix);
        self.plain_constructor(":", TyCon(Store::LIST.0), &[a], &[a_ty, list], cons);
        let any = FamilyDecl {
            name: self.symbol("Any"),
            kind: self.forall(&[k], |_| Visibility::Specified, k_ty),
            arity: 1,
            sort: FamilySort::Closed(Vec::new()),
            injective: Vec::new(),
            notation: Notation::Prefix,
        };
        self.declare_family(any);
    }

    fn schema<const N: usize>(&mut self, names: [&str; N]) -> ([TyVar; N], [Ty; N]) {
        let vars = names.map(|name| {
            let name = self.symbol(name);
            self.fresh_var(name, Store::TYPE, Level::TOP)
        });
        (vars, vars.map(|var| self.var(var)))
    }

    fn plain_constructor(
        &mut self,
        name: &str,
        parent: TyCon,
        vars: &[TyVar],
        fields: &[Ty],
        notation: Notation,
    ) -> DataCon {
        let args: Args = vars.iter().map(|&var| self.var(var)).collect();
        let result = self.con_apps(parent, &args);
        let body = self.functions(fields, result);
        let ty = self.forall(vars, |_| Visibility::Specified, body);
        let name = self.symbol(name);
        let promoted =
            self.declare_tycon(TyConDecl { notation, ..TyConDecl::new(name, ty, TyConSort::Data) });
        let con = self.declare_data_con(DataConDecl {
            name,
            parent,
            ty,
            universals: vars.len() as u32,
            existentials: 0,
            context: 0,
            fields: fields.len() as u32,
            is_newtype: false,
            promoted,
        });
        self[promoted].sort = TyConSort::Promoted(con);
        self[parent].constructors.push(con);
        con
    }

    fn tuple_tycon(&mut self, arity: u32, kind: Ty) -> (TyCon, String) {
        let text = format!("({})", ",".repeat(arity.saturating_sub(1) as usize));
        let kind = self.functions(&vec![kind; arity as usize], kind);
        let mut tycon = TyConDecl::new(self.symbol(&text), kind, TyConSort::Data);
        tycon.notation = Notation::Tuple(arity);
        (self.declare_tycon(tycon), text)
    }

    /// The data constructor of tuples of this arity. Its parent is their type constructor.
    pub fn tuple_constructor(&mut self, arity: u32) -> DataCon {
        if let Some(&con) = self.tuples.types.get(&arity) {
            return con;
        }
        let (tycon, name) = self.tuple_tycon(arity, Store::TYPE);
        self[tycon].roles = vec![Role::Representational; arity as usize];
        let (vars, fields): (Vec<_>, Vec<_>) =
            (0..arity).map(|_| self.schema(["a"])).map(|([var], [ty])| (var, ty)).unzip();
        let con = self.plain_constructor(&name, tycon, &vars, &fields, Notation::Tuple(arity));
        self.tuples.types.insert(arity, con);
        con
    }

    /// The constructor of tuples of predicates: a class whose superclasses are its parameters.
    pub fn predicate_tuple(&mut self, arity: u32) -> TyCon {
        if let Some(&tycon) = self.tuples.predicates.get(&arity) {
            return tycon;
        }
        let (tycon, _) = self.tuple_tycon(arity, Store::CONSTRAINT);
        let mut class = ClassDecl::new(tycon, arity, Some(BuiltinClass::Tuple));
        class.superclasses = (0..arity).rev().map(|i| self.intern(Type::Bound(i))).collect();
        self[tycon].sort = TyConSort::Class(self.declare_class(class));
        self.tuples.predicates.insert(arity, tycon);
        tycon
    }

    /// The type of tuples of these components.
    pub fn tuple(&mut self, components: &[Ty]) -> Ty {
        let con = self.tuple_constructor(components.len() as u32);
        self.con_apps(self[con].parent, components)
    }

    /// The kind of a well-kinded type with no loose bound variables. It is `None` only when a
    /// function's kind would have to be reduced, or solved, to show its arrow.
    pub fn kind_of(&mut self, ty: Ty) -> Option<Ty> {
        // Most constructors give a `Type`, whatever they are applied to.
        let (mut head, mut count) = (self.resolve(ty), 0);
        while let Type::App(function, _) = self.get(head) {
            (head, count) = (self.resolve(function), count + 1);
        }
        if let Type::Con(tycon) = self.get(head)
            && let Some(kind) = self.closed_result(self[tycon].kind, count)
        {
            return Some(kind);
        }
        let args = self.spine(ty).1;
        let kind = match self.get(head) {
            Type::Con(tycon) => self[tycon].kind,
            Type::Var(var) => self[var].kind,
            Type::Meta(meta) => self[meta].kind,
            Type::Call(family, own) => {
                let own = Args::from_slice(&self[own]);
                self.apply_kind(self[family].kind, &own)?
            }
            Type::Lit(Literal::Natural(_)) => Store::NATURAL,
            Type::Lit(Literal::Symbol(_)) => Store::SYMBOL,
            Type::Lit(Literal::Char(_)) => Store::CHAR,
            Type::Qualified(_, body) => crate::deep(|| self.kind_of(body))?,
            Type::Forall(_, kind, body) => {
                let any = self.call(Store::ANY, &[kind]);
                let body = self.instantiate(body, &[any]);
                crate::deep(|| self.kind_of(body))?
            }
            Type::App(..) | Type::Bound(_) => return None,
        };
        self.apply_kind(kind, &args)
    }

    /// What is left of a kind after `count` arguments, if it does not depend on them.
    fn closed_result(&self, kind: Ty, count: u32) -> Option<Ty> {
        let after = |kind, _| match self.view(kind) {
            Type::Forall(_, _, body) => Some(body),
            _ => self.as_function(kind).map(|(_, result)| result),
        };
        (0..count).try_fold(kind, after).filter(|&kind| self.loose(kind) == 0)
    }

    /// The kind of something of kind `kind` applied to `args`.
    pub fn apply_kind(&mut self, mut kind: Ty, args: &[Ty]) -> Option<Ty> {
        let mut pending = Args::new();
        for &arg in args {
            if let Type::Bound(_) = self.get(kind) {
                kind = self.instantiate(kind, &std::mem::take(&mut pending));
            }
            kind = match self.view(kind) {
                Type::Forall(_, _, body) => {
                    pending.push(arg);
                    body
                }
                _ => self.as_function(kind)?.1,
            };
        }
        Some(self.instantiate(kind, &pending))
    }

    /// For each of `count` arguments of something of this kind, whether it is hidden.
    pub fn hidden_arguments(&self, mut kind: Ty, count: usize) -> Vec<bool> {
        let mut hidden = Vec::with_capacity(count);
        while hidden.len() < count {
            if let Type::Forall(visibility, _, body) = self.view(kind) {
                hidden.push(visibility != Visibility::Required);
                kind = body;
            } else {
                hidden.push(false);
                kind = self.as_function(kind).map_or(kind, |(_, result)| result);
            }
        }
        hidden
    }
}
