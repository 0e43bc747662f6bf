//! Predicates, and the rules of the built-in classes.

use crate::{
    Args, BuiltinClass, Class, DataCon, Flags, Level, Literal, Role, Store, Ty, TyVar, Type,
};

impl Store {
    /// The role and the two sides of a `~`, `~~` or `Coercible` predicate.
    pub fn as_equality(&self, pred: Ty) -> Option<(Role, Ty, Ty)> {
        if !matches!(self.head(pred), Store::EQUAL | Store::HETEROGENEOUS | Store::COERCIBLE) {
            return None;
        }
        let (head, args) = self.spine(pred);
        match (head, &args[..]) {
            (Store::EQUAL, &[_, lhs, rhs]) | (Store::HETEROGENEOUS, &[_, _, lhs, rhs]) => {
                Some((Role::Nominal, lhs, rhs))
            }
            (Store::COERCIBLE, &[_, lhs, rhs]) => Some((Role::Representational, lhs, rhs)),
            _ => None,
        }
    }

    /// The predicate `lhs ~ rhs`.
    pub fn equality(&mut self, lhs: Ty, rhs: Ty) -> Ty {
        self.relation(Store::EQUAL, lhs, rhs)
    }

    /// The predicate `Coercible lhs rhs`.
    pub fn coercible(&mut self, lhs: Ty, rhs: Ty) -> Ty {
        self.relation(Store::COERCIBLE, lhs, rhs)
    }

    fn relation(&mut self, head: Ty, lhs: Ty, rhs: Ty) -> Ty {
        let kind = self.kind_of(lhs).or_else(|| self.kind_of(rhs)).unwrap_or(Store::TYPE);
        self.apps(head, &[kind, lhs, rhs])
    }

    /// A new variable for each parameter of a class, as its kind gives them.
    #[doc(hidden)]
    pub fn open_class(&mut self, class: Class) -> Option<Vec<TyVar>> {
        let mut kind = self[self[class].tycon].kind;
        let name = self.symbol("p");
        (0..self[class].arity)
            .map(|_| {
                let own = match self.view(kind) {
                    Type::Forall(_, own, _) => own,
                    _ => self.as_function(kind)?.0,
                };
                let var = self.fresh_var(name, own, Level::TOP);
                let var_ty = self.var(var);
                kind = self.result_kind(kind, &[var_ty])?;
                Some(var)
            })
            .collect()
    }

    /// The result and the field of a newtype's constructor, under its universals.
    #[doc(hidden)]
    pub fn newtype_sides(&self, con: DataCon) -> Option<(Ty, Ty)> {
        let decl = &self[con];
        if !decl.is_newtype || (decl.existentials, decl.context, decl.fields) != (0, 0, 1) {
            return None;
        }
        let mut ty = decl.ty;
        for _ in 0..decl.universals {
            let Type::Forall(_, _, body) = self.view(ty) else { return None };
            ty = body;
        }
        self.as_function(ty).map(|(field, result)| (result, field))
    }

    /// The predicates from which a built-in class's rule proves `pred`, if the rule applies.
    /// Equalities are proved by coercions instead.
    #[doc(hidden)]
    pub fn builtin_premises(&mut self, pred: Ty) -> Option<Args> {
        let (class, args) = self.as_class(pred)?;
        if args.len() != self[class].arity as usize {
            return None;
        }
        match (self[class].builtin?, args.last().map(|&arg| self.view(arg))) {
            (BuiltinClass::Tuple, _) => Some(args),
            (BuiltinClass::CallStack, _)
            | (BuiltinClass::KnownNat, Some(Type::Lit(Literal::Natural(_))))
            | (BuiltinClass::KnownSymbol, Some(Type::Lit(Literal::Symbol(_))))
            | (BuiltinClass::KnownChar, Some(Type::Lit(Literal::Char(_)))) => Some(Args::new()),
            (BuiltinClass::ImplicitParameter, Some(Type::Con(tycon)))
                if self.on_demand.call_stack == Some(tycon) =>
            {
                Some(Args::new())
            }
            (BuiltinClass::Typeable, _) if args.len() == 2 => {
                self.typeable_premises(class, args[0], args[1])
            }
            _ => None,
        }
    }

    fn typeable_premises(&mut self, typeable: Class, kind: Ty, ty: Ty) -> Option<Args> {
        let kind = self.zonk(kind);
        let ty = self.zonk(ty);
        if (self.flags(kind) | self.flags(ty)).intersects(Flags::POLY) {
            return None;
        }
        let parts = match self.get(ty) {
            Type::Meta(_) => return None,
            Type::Lit(_) => Args::new(),
            Type::Con(_) | Type::App(..) => {
                let (head, args) = self.spine(ty);
                match (self.get(head), self.get(ty)) {
                    (Type::Con(tycon), _)
                        if matches!(self[tycon].notation, crate::Notation::UnboxedSum(_)) =>
                    {
                        return None;
                    }
                    // A constructor has no representation without its kind arguments.
                    (Type::Con(tycon), _) if self.takes_kinds(self[tycon].kind, args.len()) => args,
                    (_, Type::App(function, argument)) => Args::from_slice(&[function, argument]),
                    _ => return None,
                }
            }
            _ => {
                let builtin = match kind {
                    Store::NATURAL => BuiltinClass::KnownNat,
                    Store::SYMBOL => BuiltinClass::KnownSymbol,
                    Store::CHAR => BuiltinClass::KnownChar,
                    _ => return None,
                };
                let known = self.classes().find(|&class| self[class].builtin == Some(builtin))?;
                return Some(Args::from_slice(&[self.con_apps(self[known].tycon, &[ty])]));
            }
        };
        (parts.into_iter())
            .map(|part| {
                let kind = self.kind_of(part)?;
                Some(self.con_apps(self[typeable].tycon, &[kind, part]))
            })
            .collect()
    }

    /// Whether a kind starts with at least `count` binders.
    fn takes_kinds(&self, kind: Ty, count: usize) -> bool {
        let under = |kind, _| match self.view(kind) {
            Type::Forall(_, _, body) => Some(body),
            _ => None,
        };
        (0..count).try_fold(kind, under).is_some()
    }
}
