//! Types: their scope, their kinds, and when two are the same.

use rustc_hash::FxHashMap;
use tyfam_types::{Args, EvVar, Flags, Level, Role, Store, Symbol, Ty, TyVar, Type, Unit, deep};

use crate::assumptions::{Assumption, Equalities};
use crate::conversion::Conversion;
use crate::error::{Culprit, LintError, Result, ensure};
use crate::matching::erase;
use crate::scope::{Frame, Memo, Scope, Variable};
use crate::shapes::{kind_of_constructor, kind_of_literal};
use crate::theory::Theory;

/// The depth at which a type is taken to be long.
const LONG: u32 = 32;

/// What a coercion proves: `lhs ~ rhs`, at a role. Both sides are well kinded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Proved {
    pub(crate) lhs: Ty,
    pub(crate) rhs: Ty,
    pub(crate) role: Role,
}

/// The scope and the answers so far.
pub(crate) struct Checker<'a> {
    pub(crate) store: &'a mut Store,
    pub(crate) scope: Scope,
    pub(crate) theory: Theory,
    pub(crate) coercions: Memo<Proved>,
    pub(crate) evidence: Memo<Ty>,
    pub(crate) equalities: Equalities,
    /// What the checks so far have had to take on trust.
    pub(crate) trusted: Vec<Assumption>,
    /// The declaration, binding or dictionary that is being checked.
    pub(crate) item: Option<Culprit>,
    kinds: Memo<Ty>,
    /// How many types are being checked, each inside the last.
    depth: u32,
    erased: FxHashMap<Ty, Ty>,
    by_axioms: Conversion,
    /// For one number of givens in one frame.
    by_givens: Option<((Frame, usize), Conversion)>,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(store: &'a mut Store, visible: &[Unit]) -> Self {
        Checker {
            store,
            scope: Scope::new(),
            theory: Theory::new(visible),
            coercions: Memo::new(),
            evidence: Memo::new(),
            equalities: Equalities::default(),
            trusted: Vec::new(),
            item: None,
            kinds: Memo::new(),
            depth: 0,
            erased: FxHashMap::default(),
            by_axioms: Conversion::default(),
            by_givens: None,
        }
    }

    #[cold]
    pub(crate) fn refuse<T>(&self, template: &str, types: &[Ty]) -> Result<T> {
        Err(LintError::about(self.store, template, types))
    }

    /// Runs `inside` with more variables in scope.
    pub(crate) fn under<T>(
        &mut self,
        vars: &[TyVar],
        givens: &[EvVar],
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if vars.is_empty() && givens.is_empty() {
            return inside(self);
        }
        self.scope.open();
        for &var in vars {
            self.has_kind(self.store[var].kind, Store::TYPE)?;
            ensure(self.scope.bind(Variable::Type(var)), "a type variable is bound twice")?;
        }
        for &given in givens {
            self.bind_evidence(given)?;
            self.scope.givens.push(given);
        }
        let answer = inside(self);
        self.scope.close();
        answer
    }

    /// Brings evidence into the innermost frame, without letting kinds be converted by it.
    pub(crate) fn bind_evidence(&mut self, var: EvVar) -> Result<()> {
        self.has_kind(self.store[var].pred, Store::CONSTRAINT)?;
        ensure(self.scope.bind(Variable::Evidence(var)), "an evidence variable is bound twice")
    }

    /// Checks that two types are the same.
    #[inline]
    pub(crate) fn same(&mut self, expected: Ty, found: Ty) -> Result<()> {
        if expected == found || self.erase(expected) == self.erase(found) {
            return Ok(());
        }
        self.refuse("expected {}, but found {}", &[expected, found])
    }

    #[cold]
    fn erase(&mut self, ty: Ty) -> Ty {
        fn go(store: &mut Store, done: &mut FxHashMap<Ty, Ty>, ty: Ty) -> Ty {
            if !store.flags(ty).intersects(Flags::POLY) {
                return ty;
            }
            if let Some(&image) = done.get(&ty) {
                return image;
            }
            let mut image = store.rebuild(ty, |store, child, _| deep(|| go(store, done, child)));
            if let Type::Forall(visibility, kind, body) = store.get(image) {
                image = store.intern(Type::Forall(erase(visibility), kind, body));
            }
            done.insert(ty, image);
            image
        }
        go(self.store, &mut self.erased, ty)
    }

    /// The first form of some kinds that `is_enough` accepts: normalised by the axioms, or else by
    /// the givens too.
    #[cold]
    fn convert<const N: usize>(
        &mut self,
        kinds: [Ty; N],
        is_enough: impl Fn(&Store, [Ty; N]) -> bool,
    ) -> Option<[Ty; N]> {
        let normal = kinds.map(|kind| self.by_axioms.normalise(self.store, &mut self.theory, kind));
        if is_enough(self.store, normal) {
            return Some(normal);
        }
        let key = (self.scope.innermost(), self.scope.givens.len());
        self.scope.rely_on(key.0);
        self.by_givens.take_if(|cached| cached.0 != key);
        let (_, conversion) = self.by_givens.get_or_insert_with(|| {
            let predicates: Vec<Ty> =
                self.scope.givens.iter().map(|&var| self.store[var].pred).collect();
            (key, Conversion::assuming(self.store, &mut self.theory, &predicates))
        });
        let normal = kinds.map(|kind| conversion.normalise(self.store, &mut self.theory, kind));
        is_enough(self.store, normal).then_some(normal)
    }

    #[inline]
    pub(crate) fn kinds_agree(&mut self, a: Ty, b: Ty) -> bool {
        a == b || self.convert([a, b], |_, [a, b]| a == b).is_some()
    }

    #[inline]
    pub(crate) fn has_kind(&mut self, ty: Ty, expected: Ty) -> Result<()> {
        let found = self.kind(ty)?;
        if self.kinds_agree(expected, found) {
            return Ok(());
        }
        self.wrong_kind(ty, found, expected)
    }

    #[cold]
    fn wrong_kind(&self, ty: Ty, found: Ty, expected: Ty) -> Result<()> {
        match self.by_axioms.passed_over {
            Some(call) if [found, expected].iter().any(|&kind| self.store.contains(kind, call)) => {
                self.refuse(
                    "{} has kind {}, not {}: an equation applies to {} only at its binders' kinds",
                    &[ty, found, expected, call],
                )
            }
            _ => self.refuse("{} has kind {}, not {}", &[ty, found, expected]),
        }
    }

    /// Checks that a type has values, and gives their representation.
    #[inline]
    pub(crate) fn representation(&mut self, ty: Ty) -> Result<Ty> {
        let kind = self.kind(ty)?;
        let may_convert = self.store.flags(kind) != Flags::default();
        if kind == Store::TYPE || (may_convert && self.kinds_agree(kind, Store::TYPE)) {
            return Ok(Store::LIFTED_REP);
        }
        let written = self.store.representation(kind).or_else(|| {
            let [kind] = self.convert([kind], |store, [it]| store.representation(it).is_some())?;
            self.store.representation(kind)
        });
        written.map_or_else(|| self.refuse("{} has kind {}, and so no values", &[ty, kind]), Ok)
    }

    /// Like [`Checker::representation`], for a variable's type: its representation must be known.
    pub(crate) fn fixed_representation(&mut self, ty: Ty) -> Result<Ty> {
        let representation = self.representation(ty)?;
        let is_fixed = |store: &Store, [it]: [Ty; 1]| store.flags(it) == Flags::default();
        if is_fixed(self.store, [representation])
            || self.convert([representation], is_fixed).is_some()
        {
            return Ok(representation);
        }
        self.refuse("a variable of type {} has no fixed representation", &[ty])
    }

    /// Checks what a type is applied to, or a variable is instantiated with.
    ///
    /// Only here can a quantified predicate come to stand where an atomic one was written. Without
    /// that, truth is defined by induction on predicates: see "Why no cast is false" in `docs/core.md`.
    #[inline]
    fn argument(&mut self, argument: Ty, expected: Ty) -> Result<()> {
        self.has_kind(argument, expected)?;
        if let Type::Forall(..) | Type::Qualified(..) = self.store.get(argument)
            && self.kind(argument)? == Store::CONSTRAINT
            && self.equalities.may_follow(self.store, argument)
        {
            self.trusted.push(Assumption::ImpredicativePredicate(argument, self.item));
        }
        Ok(())
    }

    /// Checks arguments against a telescope.
    pub(crate) fn arguments(
        &mut self,
        args: &[Ty],
        binders: impl Fn(&Store) -> &[(Symbol, Ty)],
    ) -> Result<()> {
        ensure(args.len() == binders(self.store).len(), "the number of type arguments is wrong")?;
        (0..args.len()).try_for_each(|position| {
            let kind = self.store.instantiate(binders(self.store)[position].1, &args[..position]);
            self.argument(args[position], kind)
        })
    }

    /// The body of leading `forall`s at these arguments, which it checks.
    pub(crate) fn specialise(&mut self, whole: Ty, args: &[Ty]) -> Result<Ty> {
        let mut ty = whole;
        let mut start = 0;
        for (position, &arg) in args.iter().enumerate() {
            // An earlier argument may itself be the next `forall`.
            if let Type::Bound(_) = self.store.get(ty) {
                ty = self
                    .store
                    .instantiate(ty, &args[std::mem::replace(&mut start, position)..position]);
            }
            let Type::Forall(_, kind, body) = self.store.get(ty) else {
                return self.refuse("{} is given too many type arguments", &[whole]);
            };
            let kind = self.store.instantiate(kind, &args[start..position]);
            self.argument(arg, kind)?;
            ty = body;
        }
        Ok(self.store.instantiate(ty, &args[start..]))
    }

    /// Checks a type, and gives its kind.
    #[inline(always)]
    pub(crate) fn kind(&mut self, ty: Ty) -> Result<Ty> {
        self.kinds.get(ty.index(), &mut self.scope).map_or_else(|| self.new_kind(ty), Ok)
    }

    #[inline(never)]
    fn new_kind(&mut self, ty: Ty) -> Result<Ty> {
        let outer = self.scope.begin();
        self.depth += 1;
        let kind = deep(|| self.tails_first(ty).and_then(|()| self.infer_kind(ty)))?;
        self.depth -= 1;
        self.kinds.set(ty.index(), kind, self.scope.end(outer));
        Ok(kind)
    }

    /// Checks a long list or numeral from its end, so that each part finds the next one known. Only
    /// the depth of the recursion depends on this.
    #[inline]
    fn tails_first(&mut self, mut ty: Ty) -> Result<()> {
        let mut tails = Vec::new();
        while self.depth == LONG
            && let Type::App(_, tail) = self.store.get(ty)
            && self.kinds.get(tail.index(), &mut self.scope).is_none()
        {
            tails.push(tail);
            ty = tail;
        }
        tails.into_iter().rev().try_for_each(|tail| self.kind(tail).map(drop))
    }

    fn infer_kind(&mut self, ty: Ty) -> Result<Ty> {
        match self.store.get(ty) {
            Type::Con(tycon) => Ok(kind_of_constructor(self.store, tycon)),
            Type::Lit(literal) => Ok(kind_of_literal(literal)),
            Type::Var(var) if self.scope.mention(Variable::Type(var)) => Ok(self.store[var].kind),
            Type::Var(_) | Type::Bound(_) => {
                self.refuse("the type variable {} is not in scope", &[ty])
            }
            Type::Meta(_) => self.refuse("the unification variable {} is left", &[ty]),
            Type::App(function, argument) => {
                let (kind, arguments) = self.spine(function, argument)?;
                self.apply_all(kind, &arguments)
            }
            Type::Call(family, args) => {
                ensure(
                    self.store[args].len() == self.store[family].arity as usize,
                    "a call is not saturated",
                )?;
                self.apply_all(self.store[family].kind, &Args::from_slice(&self.store[args]))
            }
            Type::Qualified(pred, body) => {
                self.has_kind(pred, Store::CONSTRAINT)?;
                // A value that takes evidence is a function, whatever it gives.
                self.sort(body).map(|it| if it == Store::CONSTRAINT { it } else { Store::TYPE })
            }
            Type::Forall(..) => {
                let (vars, body) = self.store.open_foralls(ty, Level::TOP);
                let vars: Vec<TyVar> = vars.into_iter().map(|(_, var)| var).collect();
                let sort = self.under(&vars, &[], |this| this.sort(body))?;
                // Out here, this fails if the representation mentions one of the variables.
                self.kind(sort).map(|_| sort)
            }
        }
    }

    /// The kind of what stands under a binder: `TYPE r` or `Constraint`.
    fn sort(&mut self, body: Ty) -> Result<Ty> {
        let kind = self.kind(body)?;
        let is_sort = |store: &Store, [kind]: [Ty; 1]| {
            kind == Store::CONSTRAINT || store.representation(kind).is_some()
        };
        match is_sort(self.store, [kind])
            .then_some([kind])
            .or_else(|| self.convert([kind], is_sort))
        {
            Some([sort]) => Ok(sort),
            None => self.refuse("{} is under a binder, but has kind {}", &[body, kind]),
        }
    }

    /// The kind of the longest start of an application that has been checked, or else of its head, and
    /// the arguments that follow.
    fn spine(&mut self, mut function: Ty, last: Ty) -> Result<(Ty, Args)> {
        let mut arguments = Args::new();
        arguments.push(last);
        while let Type::App(earlier, argument) = self.store.get(function)
            && self.kinds.get(function.index(), &mut self.scope).is_none()
        {
            arguments.push(argument);
            function = earlier;
        }
        arguments.reverse();
        Ok((self.kind(function)?, arguments))
    }

    /// What is left of a kind after some arguments, which it checks. Substituting each in turn would copy
    /// the rest of the kind every time, so they wait in `pending`.
    fn apply_all(&mut self, mut kind: Ty, arguments: &[Ty]) -> Result<Ty> {
        let mut pending = Args::new();
        for &argument in arguments {
            if let Some((expected, result)) = self.store.as_function(kind) {
                let expected = self.store.instantiate(expected, &pending);
                self.argument(argument, expected)?;
                kind = result;
            } else if let Type::Forall(_, expected, body) = self.store.get(kind) {
                let expected = self.store.instantiate(expected, &pending);
                self.argument(argument, expected)?;
                pending.push(argument);
                kind = body;
            } else {
                let closed = self.store.instantiate(kind, &std::mem::take(&mut pending));
                kind = self.apply(closed, argument)?;
            }
        }
        Ok(self.store.instantiate(kind, &pending))
    }

    fn apply(&mut self, kind: Ty, argument: Ty) -> Result<Ty> {
        if let Some((expected, result)) = self.store.as_function(kind) {
            self.argument(argument, expected)?;
            return Ok(result);
        }
        if let Type::Forall(..) = self.store.get(kind) {
            return self.specialise(kind, &[argument]);
        }
        let is_function = |store: &Store, [kind]: [Ty; 1]| {
            store.as_function(kind).is_some() || matches!(store.get(kind), Type::Forall(..))
        };
        match self.convert([kind], is_function) {
            Some([kind]) => self.apply(kind, argument),
            None => self.refuse("a type of kind {} is applied to {}", &[kind, argument]),
        }
    }
}
