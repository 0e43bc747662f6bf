//! What can be read off a type or a declaration without checking it.

use rustc_hash::FxHashSet;
use tyfam_types::{
    Args, Class, DataCon, Flags, Level, Literal, Store, Ty, TyCon, TyConSort, TyVar, Type, deep,
};

/// The kind of a well-kinded type, or `None` if it cannot be worked out. `expose` is asked to
/// reduce a function's kind that shows no arrow.
pub(crate) fn kind_of(
    store: &mut Store,
    ty: Ty,
    expose: &mut dyn FnMut(&mut Store, Ty) -> Ty,
) -> Option<Ty> {
    let (head, mut args) = store.spine(ty);
    let kind = match store.get(head) {
        Type::Con(tycon) => kind_of_constructor(store, tycon),
        Type::Var(var) => store[var].kind,
        Type::Lit(literal) => kind_of_literal(literal),
        Type::Call(family, own) => {
            args.insert_from_slice(0, &store[own]);
            store[family].kind
        }
        Type::Forall(..) => {
            let body = store.open_foralls(head, Level::TOP).1;
            deep(|| kind_of(store, body, expose))?
        }
        Type::Qualified(_, body) => match deep(|| kind_of(store, body, expose))? {
            Store::CONSTRAINT => Store::CONSTRAINT,
            kind => store.representation(kind).map(|_| Store::TYPE)?,
        },
        Type::App(..) | Type::Bound(_) | Type::Meta(_) => return None,
    };
    args.into_iter().try_fold(kind, |kind, arg| {
        result_kind(store, kind, arg).or_else(|| {
            let kind = expose(store, kind);
            result_kind(store, kind, arg)
        })
    })
}

/// A promoted constructor's kind is its type without the context. No evidence is lost by that: a
/// type cannot be matched on to give any.
pub(crate) fn kind_of_constructor(store: &mut Store, tycon: TyCon) -> Ty {
    fn without_context(store: &mut Store, kind: Ty) -> Ty {
        match store.get(kind) {
            Type::Forall(visibility, own, body) => {
                let body = deep(|| without_context(store, body));
                store.intern(Type::Forall(visibility, own, body))
            }
            Type::Qualified(_, body) => deep(|| without_context(store, body)),
            _ => kind,
        }
    }
    match store[tycon].sort {
        TyConSort::Promoted(_) => without_context(store, store[tycon].kind),
        _ => store[tycon].kind,
    }
}

pub(crate) fn kind_of_literal(literal: Literal) -> Ty {
    match literal {
        Literal::Natural(_) => Store::NATURAL,
        Literal::Symbol(_) => Store::SYMBOL,
        Literal::Char(_) => Store::CHAR,
    }
}

fn result_kind(store: &mut Store, kind: Ty, argument: Ty) -> Option<Ty> {
    match store.get(kind) {
        Type::Forall(_, _, body) => Some(store.instantiate(body, &[argument])),
        _ => store.as_function(kind).map(|(_, result)| result),
    }
}

/// A new variable for each parameter of a class, if its kind shows them.
pub(crate) fn open_class(store: &mut Store, class: Class) -> Option<(Vec<TyVar>, Args)> {
    let mut kind = store[store[class].tycon].kind;
    let name = store.symbol("p");
    let mut vars = Vec::new();
    let mut args = Args::new();
    for _ in 0..store[class].arity {
        let own = match store.get(kind) {
            Type::Forall(_, own, _) => own,
            _ => store.as_function(kind)?.0,
        };
        let var = store.fresh_var(name, own, Level::TOP);
        vars.push(var);
        args.push(store.var(var));
        kind = result_kind(store, kind, *args.last()?)?;
    }
    Some((vars, args))
}

/// A constructor's type, taken apart.
pub(crate) struct Signature {
    pub(crate) context: Vec<Ty>,
    pub(crate) fields: Vec<Ty>,
    pub(crate) result: Ty,
    /// Those of the fields and the result, bar the lifted one.
    pub(crate) representations: Vec<Ty>,
}

impl Signature {
    /// Takes apart what stands under a constructor's `forall`s.
    pub(crate) fn of(store: &Store, mut result: Ty) -> Signature {
        let mut context = Vec::new();
        let mut fields = Vec::new();
        while let Type::Qualified(pred, rest) = store.get(result) {
            context.push(pred);
            result = rest;
        }
        let mut representations = Vec::new();
        while let Some((field, rest)) = store.as_function(result) {
            if store.head(result) != Store::ARROW
                && let [_, of_field, of_rest, _, _] = store.spine(result).1[..]
            {
                representations.extend([of_field, of_rest]);
            }
            fields.push(field);
            result = rest;
        }
        Signature { context, fields, result, representations }
    }

    /// A constructor's signature, with its variables as loose bound ones.
    pub(crate) fn unopened(store: &Store, con: DataCon) -> Signature {
        let mut body = store[con].ty;
        while let Type::Forall(_, _, inner) = store.get(body) {
            body = inner;
        }
        Signature::of(store, body)
    }
}

/// The variables that knowing `roots` reveals: those outside every call, and likewise in their
/// kinds. A call reveals nothing, since many arguments can give one result.
pub(crate) fn determined(store: &Store, roots: &[Ty]) -> FxHashSet<TyVar> {
    let mut found = FxHashSet::default();
    let mut seen = FxHashSet::default();
    let mut stack = roots.to_vec();
    while let Some(ty) = stack.pop() {
        match store.get(ty) {
            _ if !store.flags(ty).intersects(Flags::VAR) || !seen.insert(ty) => {}
            Type::Var(var) => {
                found.insert(var);
                stack.push(store[var].kind);
            }
            Type::Call(..) => {}
            _ => stack.extend(store.children(ty)),
        }
    }
    found
}

/// A variable of `roots`, kinds aside, that `test` accepts.
pub(crate) fn find_variable(
    store: &Store,
    roots: &[Ty],
    test: impl Fn(TyVar) -> bool,
) -> Option<Ty> {
    let mut found = None;
    store.walk(roots, |ty| {
        if matches!(store.get(ty), Type::Var(var) if test(var)) {
            found.get_or_insert(ty);
        }
        found.is_none() && store.flags(ty).intersects(Flags::VAR)
    });
    found
}
