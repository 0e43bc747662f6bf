//! The kind of a type that is known to be well kinded.

use crate::{Args, Literal, Role, Store, Ty, TyCon, TyConSort, Type, Visibility};

impl Store {
    /// The kind of a well-kinded type with no loose bound variables. It is `None` only when a
    /// function's kind would have to be reduced, or solved, to show its arrow.
    pub fn kind_of(&mut self, ty: Ty) -> Option<Ty> {
        // Most constructors give a `Type`, whatever they are applied to.
        let mut head = self.resolve(ty);
        let mut count = 0;
        while let Type::App(function, _) = self.get(head) {
            head = self.resolve(function);
            count += 1;
        }
        if let Type::Con(tycon) = self.get(head)
            && let Some(kind) = self.closed_result(self.past_context(self[tycon].kind), count)
        {
            return Some(kind);
        }
        match (self.get(head), count) {
            (Type::Var(var), 0) => return Some(self[var].kind),
            (Type::Meta(meta), 0) => return Some(self[meta].kind),
            _ => {}
        }
        let args = self.spine(ty).1;
        let kind = match self.get(head) {
            Type::Con(tycon) => self.past_context(self[tycon].kind),
            Type::Var(var) => self[var].kind,
            Type::Meta(meta) => self[meta].kind,
            Type::Call(family, own) => {
                let own = Args::from_slice(&self[own]);
                self.result_kind(self[family].kind, &own)?
            }
            Type::Lit(Literal::Natural(_)) => Store::NATURAL,
            Type::Lit(Literal::Symbol(_)) => Store::SYMBOL,
            Type::Lit(Literal::Char(_)) => Store::CHAR,
            Type::Qualified(_, body) => {
                // A value that takes evidence is a function, whatever it gives.
                let kind = crate::deep(|| self.kind_of(body))?;
                self.representation(kind).map_or(kind, |_| Store::TYPE)
            }
            Type::Forall(..) => crate::deep(|| self.kind_under_binders(head))?,
            Type::App(..) | Type::Bound(_) => return None,
        };
        self.result_kind(kind, &args)
    }

    /// The kind of what follows a type's leading `forall`s.
    fn kind_under_binders(&mut self, mut ty: Ty) -> Option<Ty> {
        let mut body = ty;
        while let Type::Forall(_, _, rest) | Type::Qualified(_, rest) = self.get(body) {
            body = rest;
        }
        if self.as_function(body).is_some() {
            return Some(Store::TYPE);
        }
        let mut anything = Args::new();
        while let Type::Forall(_, kind, body) = self.get(ty) {
            let kind = self.instantiate(kind, &anything);
            anything.push(self.call(Store::ANY, &[kind]));
            ty = body;
        }
        let body = self.instantiate(ty, &anything);
        self.kind_of(body)
    }

    /// A kind after the equalities that it starts with, as that of a promoted constructor may. They are
    /// required where it is used, and take no argument.
    #[inline]
    fn past_context(&self, mut kind: Ty) -> Ty {
        while let Type::Qualified(_, body) = self.get(kind) {
            kind = body;
        }
        kind
    }

    /// What is left of a kind after `count` arguments, if it does not depend on them.
    fn closed_result(&self, kind: Ty, count: u32) -> Option<Ty> {
        let rest = (0..count).try_fold(kind, |kind, _| self.after_argument(kind))?;
        (self.loose(rest) == 0).then_some(rest)
    }

    /// What is left of a kind after one argument, perhaps with a loose bound variable for it.
    #[inline]
    fn after_argument(&self, kind: Ty) -> Option<Ty> {
        match self.view(kind) {
            Type::Forall(_, _, body) => Some(self.past_context(body)),
            _ => self.as_function(kind).map(|(_, result)| result),
        }
    }

    /// The kind of something of kind `kind` applied to `args`.
    /// A context that follows the last argument stays.
    pub fn apply_kind(&mut self, kind: Ty, args: &[Ty]) -> Option<Ty> {
        let Some((&last, rest)) = args.split_last() else { return Some(kind) };
        let kind = self.result_kind(kind, rest)?;
        match self.view(kind) {
            Type::Forall(_, _, body) => Some(self.instantiate(body, &[last])),
            _ => self.as_function(kind).map(|(_, result)| result),
        }
    }

    /// Like [`Store::apply_kind`], but past the equalities that follow a `forall`.
    #[doc(hidden)]
    pub fn result_kind(&mut self, mut kind: Ty, args: &[Ty]) -> Option<Ty> {
        let mut pending = Args::new();
        for &arg in args {
            if let Type::Bound(_) = self.get(kind) {
                kind = self.instantiate(kind, &std::mem::take(&mut pending));
            }
            kind = match self.view(kind) {
                Type::Forall(_, _, body) => {
                    pending.push(arg);
                    self.past_context(body)
                }
                _ => self.as_function(kind)?.1,
            };
        }
        Some(self.instantiate(kind, &pending))
    }

    /// The role of a constructor's argument. A promoted constructor's variables are nominal, and
    /// its fields representational.
    pub fn role(&self, tycon: TyCon, position: usize) -> Role {
        let TyConSort::Promoted(_) = self[tycon].sort else {
            return self[tycon].roles.get(position).copied().unwrap_or(Role::Nominal);
        };
        let rest = (0..position).try_fold(self[tycon].kind, |kind, _| self.after_argument(kind));
        rest.and_then(|kind| self.as_function(kind))
            .map_or(Role::Nominal, |_| Role::Representational)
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
