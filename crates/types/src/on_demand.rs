//! The primitives that a store declares when they are first asked for: tuples, unboxed tuples and
//! sums, and the class of implicit parameters.

use crate::{
    BuiltinClass, Class, ClassDecl, DataCon, FunDep, Level, Method, Notation, Role, Store, Ty,
    TyCon, TyConDecl, TyConSort, TyVar, Type, Visibility,
};

fn separators(separator: &str, arity: u32) -> String {
    separator.repeat(arity.saturating_sub(1) as usize)
}

impl Store {
    fn tuple_tycon(&mut self, arity: u32, kind: Ty) -> (TyCon, String) {
        let text = format!("({})", separators(",", arity));
        let kind = self.functions(&vec![kind; arity as usize], kind);
        let mut tycon = TyConDecl::new(self.symbol(&text), kind, TyConSort::Data);
        tycon.notation = Notation::Tuple(arity);
        (self.declare_tycon(tycon), text)
    }

    /// The data constructor of tuples of this arity. Its parent is their type constructor.
    pub fn tuple_constructor(&mut self, arity: u32) -> DataCon {
        if let Some(&con) = self.on_demand.tuples.get(&arity) {
            return con;
        }
        let (tycon, name) = self.tuple_tycon(arity, Store::TYPE);
        self[tycon].roles = vec![Role::Representational; arity as usize];
        let (vars, fields): (Vec<_>, Vec<_>) =
            (0..arity).map(|_| self.schema(["a"])).map(|([var], [ty])| (var, ty)).unzip();
        let con = self.plain_constructor(&name, tycon, &vars, &fields, Notation::Tuple(arity));
        self.on_demand.tuples.insert(arity, con);
        con
    }

    /// The constructor of tuples of predicates: a class whose superclasses are its parameters.
    pub fn predicate_tuple(&mut self, arity: u32) -> TyCon {
        if let Some(&tycon) = self.on_demand.predicates.get(&arity) {
            return tycon;
        }
        let (tycon, _) = self.tuple_tycon(arity, Store::CONSTRAINT);
        let mut class = ClassDecl::new(tycon, arity, Some(BuiltinClass::Tuple));
        class.superclasses = (0..arity).rev().map(|i| self.intern(Type::Bound(i))).collect();
        self[tycon].sort = TyConSort::Class(self.declare_class(class));
        self.on_demand.predicates.insert(arity, tycon);
        tycon
    }

    /// The type of tuples of these components.
    pub fn tuple(&mut self, components: &[Ty]) -> Ty {
        let con = self.tuple_constructor(components.len() as u32);
        self.con_apps(self[con].parent, components)
    }

    /// The data constructor of unboxed tuples of this arity. It and its parent take the components'
    /// representations, hidden, and then their types.
    pub fn unboxed_tuple_constructor(&mut self, arity: u32) -> DataCon {
        if let Some(&con) = self.on_demand.unboxed_tuples.get(&arity) {
            return con;
        }
        let name = match arity {
            1 => "(# _ #)".to_owned(),
            _ => format!("(#{}#)", separators(",", arity)),
        };
        let (tycon, vars) =
            self.unboxed_tycon(&name, Notation::UnboxedTuple(arity), Store::TUPLE_REP, arity);
        let con = self.unboxed_constructor(&name, tycon, &vars, &vars[arity as usize..]);
        self.on_demand.unboxed_tuples.insert(arity, con);
        con
    }

    /// The type constructor of unboxed sums of this arity, with a data constructor for each
    /// alternative. Each takes the alternatives' representations, hidden, and then their types.
    pub fn unboxed_sum_tycon(&mut self, arity: u32) -> TyCon {
        if let Some(&tycon) = self.on_demand.unboxed_sums.get(&arity) {
            return tycon;
        }
        let name = format!("(#{}#)", separators("|", arity));
        let (tycon, vars) =
            self.unboxed_tycon(&name, Notation::UnboxedSum(arity), Store::SUM_REP, arity);
        for (before, &field) in (1..).zip(&vars[arity as usize..]) {
            let name =
                format!("(#{}_{}#)", separators("|", before), separators("|", arity + 1 - before));
            self.unboxed_constructor(&name, tycon, &vars, &[field]);
        }
        self.on_demand.unboxed_sums.insert(arity, tycon);
        tycon
    }

    /// `forall {r̄}. TYPE r₁ -> .. -> TYPE (combine '[r̄])`, and a variable for each parameter.
    fn unboxed_tycon(
        &mut self,
        name: &str,
        notation: Notation,
        combine: Ty,
        arity: u32,
    ) -> (TyCon, Vec<TyVar>) {
        let r = self.symbol("r");
        let a = self.symbol("a");
        let mut vars: Vec<TyVar> =
            (0..arity).map(|_| self.fresh_var(r, Store::RUNTIME_REP, Level::TOP)).collect();
        let representations: Vec<Ty> = vars.iter().map(|&var| self.var(var)).collect();
        let kinds: Vec<Ty> = representations.iter().map(|&it| self.type_of(it)).collect();
        let list = self.promoted_list(Store::RUNTIME_REP, &representations);
        let combined = self.app(combine, list);
        let result = self.type_of(combined);
        let body = self.functions(&kinds, result);
        let kind = self.forall(&vars, |_| Visibility::Inferred, body);
        vars.extend(kinds.into_iter().map(|kind| self.fresh_var(a, kind, Level::TOP)));
        let roles = [Role::Nominal, Role::Representational].map(|it| vec![it; arity as usize]);
        let decl = TyConDecl::new(self.symbol(name), kind, TyConSort::Data);
        (self.declare_tycon(TyConDecl { notation, roles: roles.concat(), ..decl }), vars)
    }

    fn unboxed_constructor(
        &mut self,
        name: &str,
        parent: TyCon,
        vars: &[TyVar],
        fields: &[TyVar],
    ) -> DataCon {
        let args: Vec<Ty> = vars.iter().map(|&var| self.var(var)).collect();
        let mut body = self.con_apps(parent, &args);
        for &field in fields.iter().rev() {
            let field = self.var(field);
            body = self.function_between(Store::MANY, field, body).expect("both have values");
        }
        let ty = self.forall(vars, |_| Visibility::Specified, body);
        let decl = TyConDecl::new(self.symbol(name), ty, TyConSort::Data);
        let promoted = self.declare_tycon(decl);
        self.adopt_constructor(parent, promoted, vars.len(), fields.len())
    }

    /// `class IP (x :: Symbol) a | x -> a where ip :: a`. A given hides outer ones of its name.
    pub fn implicit_parameter_class(&mut self) -> Class {
        if let Some(class) = self.on_demand.implicit_parameters {
            return class;
        }
        let kind = self.functions(&[Store::SYMBOL, Store::TYPE], Store::CONSTRAINT);
        let decl = TyConDecl::new(self.symbol("IP"), kind, TyConSort::Data);
        let tycon = self.declare_tycon(decl);
        let mut decl = ClassDecl::new(tycon, 2, Some(BuiltinClass::ImplicitParameter));
        decl.fundeps.push(FunDep { from: vec![0], to: vec![1] });
        decl.methods.push(Method { name: self.symbol("ip"), ty: self.intern(Type::Bound(0)) });
        let class = self.declare_class(decl);
        self[tycon].sort = TyConSort::Class(class);
        self.on_demand.implicit_parameters = Some(class);
        class
    }

    /// The predicate `?name :: ty`.
    pub fn implicit_parameter(&mut self, name: &str, ty: Ty) -> Ty {
        let class = self.implicit_parameter_class();
        let name = self.text(name);
        self.con_apps(self[class].tycon, &[name, ty])
    }

    /// Says which data type is `CallStack`, so that an implicit parameter of that type holds by default.
    pub fn set_call_stack(&mut self, tycon: TyCon) {
        self.on_demand.call_stack = Some(tycon);
    }

    /// Says which class is `Unsatisfiable`, and gives it the one superclass `forall c. c`. Evidence for
    /// it then proves anything by lint's ordinary rules, which also keep any from being made.
    #[doc(hidden)]
    pub fn set_unsatisfiable(&mut self, class: Class) {
        let name = self.symbol("c");
        let var = self.fresh_var(name, Store::CONSTRAINT, Level::TOP);
        let body = self.var(var);
        self[class].superclasses = vec![self.forall(&[var], |_| Visibility::Specified, body)];
        self.on_demand.unsatisfiable = Some(class);
    }

    /// The class `Unsatisfiable`, if the store has it.
    #[doc(hidden)]
    pub fn unsatisfiable(&self) -> Option<Class> {
        self.on_demand.unsatisfiable
    }

    /// The message, if a predicate is `Unsatisfiable message`.
    #[doc(hidden)]
    pub fn as_unsatisfiable(&self, pred: Ty) -> Option<Ty> {
        let unsatisfiable = self.on_demand.unsatisfiable?;
        let (class, args) = self.as_class(pred)?;
        if class == unsatisfiable { args.first().copied() } else { None }
    }
}
