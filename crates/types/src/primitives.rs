//! The constructors that every store has.

use crate::{
    Args, BuiltinClass, ClassDecl, DataCon, DataConDecl, Family, FamilyDecl, FamilySort, Level,
    Notation, Role, Store, Ty, TyCon, TyConDecl, TyConSort, TyVar, Visibility,
};

/// In the order of their constants: each is both the `n`th constructor and the `n`th type.
const NAMES: [&str; 20] = [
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
    "TYPE",
    "CONSTRAINT",
    "FUN",
    "RuntimeRep",
    "Levity",
    "Multiplicity",
    "VecCount",
    "VecElem",
];

/// The constructors of the data types among them, in GHC's order. As types, they come next.
const CONSTRUCTORS: [(Ty, &str); 5] = [
    (
        Store::RUNTIME_REP,
        "VecRep TupleRep SumRep BoxedRep IntRep Int8Rep Int16Rep Int32Rep Int64Rep WordRep \
         Word8Rep Word16Rep Word32Rep Word64Rep AddrRep FloatRep DoubleRep",
    ),
    (Store::LEVITY, "Lifted Unlifted"),
    (Store::MULTIPLICITY, "One Many"),
    (Store::VEC_COUNT, "Vec2 Vec4 Vec8 Vec16 Vec32 Vec64"),
    (
        Store::VEC_ELEM,
        "Int8ElemRep Int16ElemRep Int32ElemRep Int64ElemRep Word8ElemRep Word16ElemRep \
         Word32ElemRep Word64ElemRep FloatElemRep DoubleElemRep",
    ),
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
        for (parent, names) in CONSTRUCTORS {
            for name in names.split(' ') {
                let name = self.symbol(name);
                let promoted = self.declare_tycon(TyConDecl::new(name, parent, TyConSort::Data));
                self.con(promoted);
            }
        }
        let constants = [
            self.app(Store::BOXED_REP, Store::LIFTED),
            self.app(Store::BOXED_REP, Store::UNLIFTED),
            self.app(Store::FUN, Store::MANY),
            self.app(Store::FUN_MANY, Store::LIFTED_REP),
        ];
        debug_assert_eq!(
            constants,
            [Store::LIFTED_REP, Store::UNLIFTED_REP, Store::FUN_MANY, Store::FUN_MANY_LIFTED]
        );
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
        self.declare_representations();
    }

    fn declare_representations(&mut self) {
        let kind = self.function(Store::RUNTIME_REP, Store::TYPE);
        self[TyCon(Store::TYPE_OF.0)].kind = kind;
        self[TyCon(Store::CONSTRAINT_OF.0)].kind = kind;
        let vars =
            [("m", Store::MULTIPLICITY), ("q", Store::RUNTIME_REP), ("r", Store::RUNTIME_REP)].map(
                |(name, kind)| {
                    let name = self.symbol(name);
                    self.fresh_var(name, kind, Level::TOP)
                },
            );
        let sides = [vars[1], vars[2]].map(|var| {
            let representation = self.var(var);
            self.type_of(representation)
        });
        let body = self.functions(&sides, Store::TYPE);
        let visibilities = [Visibility::Required, Visibility::Inferred, Visibility::Inferred];
        self[TyCon(Store::FUN.0)].kind = self.forall(&vars, |it| visibilities[it], body);
        self[TyCon(Store::FUN.0)].roles =
            [&[Role::Nominal; 3][..], &[Role::Representational; 2]].concat();
        let list = self.list(Store::RUNTIME_REP);
        for index in Store::VEC_REP.0..Store::LIFTED_REP.0 {
            let fields: &[Ty] = match Ty(index) {
                Store::VEC_REP => &[Store::VEC_COUNT, Store::VEC_ELEM],
                Store::TUPLE_REP | Store::SUM_REP => &[list],
                Store::BOXED_REP => &[Store::LEVITY],
                _ => &[],
            };
            let parent = self[TyCon(index)].kind;
            self[TyCon(index)].kind = self.functions(fields, parent);
            self.adopt_constructor(TyCon(parent.0), TyCon(index), 0, fields.len());
        }
    }

    pub(crate) fn schema<const N: usize>(&mut self, names: [&str; N]) -> ([TyVar; N], [Ty; N]) {
        let vars = names.map(|name| {
            let name = self.symbol(name);
            self.fresh_var(name, Store::TYPE, Level::TOP)
        });
        (vars, vars.map(|var| self.var(var)))
    }

    pub(crate) fn plain_constructor(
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
        self.adopt_constructor(parent, promoted, vars.len(), fields.len())
    }

    /// Declares the constructor of `parent` that has the name, and as its type the kind, of
    /// `promoted`.
    pub(crate) fn adopt_constructor(
        &mut self,
        parent: TyCon,
        promoted: TyCon,
        universals: usize,
        fields: usize,
    ) -> DataCon {
        let con = self.declare_data_con(DataConDecl {
            name: self[promoted].name,
            parent,
            ty: self[promoted].kind,
            universals: universals as u32,
            existentials: 0,
            context: 0,
            fields: fields as u32,
            is_newtype: false,
            promoted,
        });
        self[promoted].sort = TyConSort::Promoted(con);
        self[parent].constructors.push(con);
        con
    }
}
