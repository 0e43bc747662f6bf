//! Building types, and taking them apart.

use smallvec::smallvec;

use crate::{Args, Class, Family, Store, Ty, TyCon, TyConSort, TyVar, Type};

impl Store {
    /// The id of a node.
    pub fn intern(&mut self, node: Type) -> Ty {
        match node {
            Type::App(function, argument) => self.app(function, argument),
            Type::Meta(meta) => self.intern_in_place(Type::Meta(meta)),
            Type::Bound(index) => self.intern_in_place(Type::Bound(index)),
            _ => self.intern_in_place(node),
        }
    }

    /// Where the sort of node is known, this compiles to much less.
    #[inline(always)]
    fn intern_in_place(&mut self, node: Type) -> Ty {
        match self.types.find(node) {
            Some(known) => known,
            None => self.types.add(node, self.summarise(node)),
        }
    }

    /// The node of an id. It does not look through a solved unification variable.
    #[inline]
    pub fn get(&self, ty: Ty) -> Type {
        self.types.node(ty)
    }

    /// The node of an id, looking through solved unification variables.
    #[inline]
    pub fn view(&self, ty: Ty) -> Type {
        self.get(self.resolve(ty))
    }

    /// A node's immediate parts, left to right.
    pub fn children(&self, ty: Ty) -> Args {
        match self.get(ty) {
            Type::App(a, b) | Type::Forall(_, a, b) | Type::Qualified(a, b) => smallvec![a, b],
            Type::Call(_, args) => Args::from_slice(&self[args]),
            _ => Args::new(),
        }
    }

    /// A constructor as a type.
    pub fn con(&mut self, tycon: TyCon) -> Ty {
        self.intern_in_place(Type::Con(tycon))
    }

    /// A rigid variable as a type.
    pub fn var(&mut self, var: TyVar) -> Ty {
        self.intern_in_place(Type::Var(var))
    }

    /// `function argument`.
    #[inline(never)]
    pub fn app(&mut self, function: Ty, argument: Ty) -> Ty {
        if argument == Store::LIFTED_REP
            && let Some(abbreviation) = Store::abbreviation(function)
        {
            return abbreviation;
        }
        self.intern_in_place(Type::App(function, argument))
    }

    /// `head args`.
    pub fn apps(&mut self, head: Ty, args: &[Ty]) -> Ty {
        args.iter().fold(head, |function, &argument| self.app(function, argument))
    }

    /// `tycon args`.
    pub fn con_apps(&mut self, tycon: TyCon, args: &[Ty]) -> Ty {
        let head = self.con(tycon);
        self.apps(head, args)
    }

    /// A call with exactly the family's arity.
    pub fn call(&mut self, family: Family, args: &[Ty]) -> Ty {
        let args = self.ty_list(args);
        self.intern_in_place(Type::Call(family, args))
    }

    /// `argument -> result`, both of kind `Type`.
    pub fn function(&mut self, argument: Ty, result: Ty) -> Ty {
        self.apps(Store::ARROW, &[argument, result])
    }

    /// `arguments -> result`, curried.
    pub fn functions(&mut self, arguments: &[Ty], result: Ty) -> Ty {
        arguments.iter().rev().fold(result, |result, &argument| self.function(argument, result))
    }

    /// `context => body`, curried.
    pub fn qualified(&mut self, context: &[Ty], body: Ty) -> Ty {
        context.iter().rev().fold(body, |body, &pred| self.intern(Type::Qualified(pred, body)))
    }

    /// `[element]`.
    pub fn list(&mut self, element: Ty) -> Ty {
        self.app(Store::LIST, element)
    }

    /// What an application starts with, looking through solved variables.
    #[inline]
    pub fn head(&self, mut ty: Ty) -> Ty {
        loop {
            ty = match self.get(ty) {
                Type::App(function, _) => function,
                Type::Meta(meta) => match self[meta].value {
                    Some(value) => value,
                    None => return ty,
                },
                _ => return ty,
            };
        }
    }

    /// The head and the arguments of an application, looking through solved variables.
    pub fn spine(&self, ty: Ty) -> (Ty, Args) {
        let mut args = Args::new();
        let mut head = self.resolve(ty);
        while let Type::App(function, argument) = self.get(head) {
            args.push(argument);
            head = self.resolve(function);
        }
        args.reverse();
        (head, args)
    }

    /// The constructor and the arguments of a constructor application.
    pub fn as_con_app(&self, ty: Ty) -> Option<(TyCon, Args)> {
        match self.get(self.head(ty)) {
            Type::Con(tycon) => Some((tycon, self.spine(ty).1)),
            _ => None,
        }
    }

    /// The class and the arguments of a class predicate.
    pub fn as_class(&self, pred: Ty) -> Option<(Class, Args)> {
        let Type::Con(tycon) = self.get(self.head(pred)) else { return None };
        match self[tycon].sort {
            TyConSort::Class(class) => Some((class, self.spine(pred).1)),
            _ => None,
        }
    }

    /// The argument and the result of a function type, of any multiplicity and representations.
    #[inline]
    pub fn as_function(&self, ty: Ty) -> Option<(Ty, Ty)> {
        match self.get(ty) {
            Type::App(partial, result) => match self.get(partial) {
                Type::App(Store::ARROW, argument) => return Some((argument, result)),
                Type::Con(_) => return None,
                _ => {}
            },
            Type::Meta(_) => {}
            _ => return None,
        }
        self.as_fun(ty).map(|function| (function.argument, function.result))
    }
}
