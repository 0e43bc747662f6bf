//! Coercions and evidence, and the constructors that keep trivial ones from being built.

use crate::table::append;
use crate::{
    Args, Axiom, Co, CoHole, CoList, DataCon, Ev, EvHole, EvList, EvVar, Family, Flags, Instance,
    Store, Ty, TyList, TyVar, Type, Visibility,
};

/// One node of a coercion. Each rule is written with what its parts prove, then what it proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coercion {
    /// `t ~ t`.
    Refl(Ty),
    /// From `s ~ t`, `t ~ s`.
    Sym(Co),
    /// From `s ~ t` and `t ~ u`, `s ~ u`.
    Trans(Co, Co),
    /// From `f ~ g` and `s ~ t`, `f s ~ g t`.
    App(Co, Co),
    /// From `sᵢ ~ tᵢ`, `F s̄ ~ F t̄`.
    Call(Family, CoList),
    /// From `p ~ q` and `s ~ t`, `(p => s) ~ (q => t)`.
    Qualified(Co, Co),
    /// From `j ~ k` and `s ~ t`, `(forall (a :: j). s) ~ (forall (a :: k). t)`.
    Forall(Visibility, TyVar, Co, Co),
    /// From `f s ~ g t`, `f ~ g`.
    Left(Co),
    /// From `f s ~ g t`, `s ~ t`.
    Right(Co),
    /// An axiom with its schema variables replaced.
    Axiom(Axiom, TyList),
    /// One step of a built-in family: the call equals its result.
    Builtin(Family, TyList),
    /// A newtype at these universals has the representation of its field.
    Newtype(DataCon, TyList),
    /// The equation in evidence for `~`, `~~` or `Coercible`.
    Evidence(Ev),
    /// The equation between the two kinds in evidence for `~~`.
    Kinds(Ev),
    /// From `s ~ t`, the equation between their kinds.
    Kind(Co),
    /// Any two types of one kind, as arguments whose role is phantom.
    Phantom(Ty, Ty),
    /// From `f a ~ g a` for a new variable `a`, `f ~ g`.
    Eta(TyVar, Co),
    /// A wanted's coercion. None is left in finished core.
    Hole(CoHole),
}

/// One node of the evidence for a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Evidence {
    /// A given.
    Var(EvVar),
    /// An instance at these types, with evidence for its context.
    Instance(Instance, TyList, EvList),
    /// A superclass of a class predicate, or a component of a tuple.
    Super(Ev, u32),
    /// This `~`, `~~` or `Coercible` predicate, by a coercion between its two sides.
    Equality(Ty, Co),
    /// This predicate of a built-in class, from evidence for its parts.
    Builtin(Ty, EvList),
    /// From `p` and `p ~ q`, `q`.
    Cast(Ev, Co),
    /// From `p`, `forall a. p`.
    TyLam(Visibility, TyVar, Ev),
    /// From `q` under the assumption `p`, `p => q`.
    Lam(EvVar, Ev),
    /// From `forall as. p`, `p` at these types.
    TyApp(Ev, TyList),
    /// From `p => q` and `p`, `q`.
    App(Ev, Ev),
    /// A dictionary that an instance builds from the dictionary itself.
    Fix(EvVar, Ev),
    /// A wanted's evidence. None is left in finished core.
    Hole(EvHole),
}

impl Store {
    /// The id of a coercion node, as it is.
    pub fn intern_co(&mut self, node: Coercion) -> Co {
        self.intern_co_in_place(node)
    }

    /// Where the sort of node is known, this compiles to much less.
    #[inline(always)]
    fn intern_co_in_place(&mut self, node: Coercion) -> Co {
        if let Coercion::Refl(ty) = node {
            return Co::refl(ty);
        }
        let (index, is_new) = self.coercions.intern(node);
        if is_new {
            let flags = self.summarise_co(node);
            append(&mut self.coercion_flags, flags);
        }
        Co(index)
    }

    #[inline(always)]
    fn summarise_co(&self, node: Coercion) -> Flags {
        use Coercion as C;
        let none = Flags::default();
        match node {
            C::Sym(a) | C::Left(a) | C::Right(a) | C::Kind(a) => self.co_flags(a),
            C::Trans(a, b) | C::App(a, b) | C::Qualified(a, b) => {
                self.co_flags(a) | self.co_flags(b)
            }
            C::Call(_, args) => self[args].iter().fold(none, |all, &co| all | self.co_flags(co)),
            C::Axiom(_, args) | C::Builtin(_, args) | C::Newtype(_, args) => {
                self[args].iter().fold(none, |all, &ty| all | self.flags(ty))
            }
            C::Evidence(ev) if matches!(self.evidence(ev), Evidence::Var(_)) => none,
            // The rest are rare, and are taken to need finishing.
            _ => Flags::META,
        }
    }

    #[inline]
    pub(crate) fn co_flags(&self, co: Co) -> Flags {
        co.as_refl().map_or_else(|| self.coercion_flags[co.0 as usize], |ty| self.flags(ty))
    }

    /// The node of a coercion.
    #[inline]
    pub fn coercion(&self, co: Co) -> Coercion {
        co.as_refl().map_or_else(|| *self.coercions.get(co.0), Coercion::Refl)
    }

    /// Whether an id is within this store's range, as one from another store may not be.
    pub fn holds(&self, co: Co) -> bool {
        match co.as_refl() {
            Some(ty) => ty.index() < self.types.len(),
            None => (co.0 as usize) < self.coercions.len(),
        }
    }

    /// The id of an evidence node, as it is.
    pub fn intern_ev(&mut self, node: Evidence) -> Ev {
        Ev(self.evidence.intern(node).0)
    }

    /// The node of some evidence.
    #[inline]
    pub fn evidence(&self, ev: Ev) -> Evidence {
        *self.evidence.get(ev.0)
    }

    /// From `s ~ t`, `t ~ s`.
    pub fn sym(&mut self, co: Co) -> Co {
        match self.coercion(co) {
            Coercion::Refl(_) => co,
            Coercion::Sym(inner) => inner,
            _ => self.intern_co_in_place(Coercion::Sym(co)),
        }
    }

    /// From `s ~ t` and `t ~ u`, `s ~ u`.
    pub fn trans(&mut self, first: Co, second: Co) -> Co {
        match (first.is_refl(), second.is_refl()) {
            (true, _) => second,
            (_, true) => first,
            _ => self.intern_co_in_place(Coercion::Trans(first, second)),
        }
    }

    /// From `f ~ g` and `s ~ t`, `f s ~ g t`.
    pub fn app_co(&mut self, function: Co, argument: Co) -> Co {
        match (function.as_refl(), argument.as_refl()) {
            (Some(f), Some(a)) => Co::refl(self.app(f, a)),
            _ => self.intern_co_in_place(Coercion::App(function, argument)),
        }
    }

    /// From `sᵢ ~ tᵢ`, `F s̄ ~ F t̄`.
    pub fn call_co(&mut self, family: Family, args: &[Co]) -> Co {
        match args.iter().map(|co| co.as_refl()).collect::<Option<Args>>() {
            Some(args) => Co::refl(self.call(family, &args)),
            None => {
                let args = self.co_list(args);
                self.intern_co(Coercion::Call(family, args))
            }
        }
    }

    /// From `p ~ q` and `s ~ t`, `(p => s) ~ (q => t)`.
    pub fn qualified_co(&mut self, pred: Co, body: Co) -> Co {
        match (pred.as_refl(), body.as_refl()) {
            (Some(pred), Some(body)) => Co::refl(self.intern(Type::Qualified(pred, body))),
            _ => self.intern_co(Coercion::Qualified(pred, body)),
        }
    }

    /// From `s ~ s'`, `s' ~ t'` and `t ~ t'`, `s ~ t`: an equation proved after rewriting its
    /// sides.
    pub fn between(&mut self, left: Co, middle: Co, right: Co) -> Co {
        let back = self.sym(right);
        let rest = self.trans(middle, back);
        self.trans(left, rest)
    }

    /// A hole as a coercion.
    pub fn co_hole(&mut self, hole: CoHole) -> Co {
        self.intern_co(Coercion::Hole(hole))
    }

    /// A hole as evidence.
    pub fn ev_hole(&mut self, hole: EvHole) -> Ev {
        self.intern_ev(Evidence::Hole(hole))
    }

    /// A variable as evidence.
    pub fn ev_var(&mut self, var: EvVar) -> Ev {
        self.intern_ev(Evidence::Var(var))
    }

    /// A wanted equality's proof, once it has one.
    pub(crate) fn filled_co(&self, hole: CoHole) -> Option<Co> {
        self.co_holes[hole.index()]
    }

    /// A wanted predicate's evidence, once it has some.
    pub(crate) fn filled_ev(&self, hole: EvHole) -> Option<Ev> {
        self.ev_holes[hole.index()]
    }

    /// Evidence for `q`, from evidence for `p` and `p ~ q`.
    pub fn cast_ev(&mut self, ev: Ev, co: Co) -> Ev {
        if co.is_refl() { ev } else { self.intern_ev(Evidence::Cast(ev, co)) }
    }

    /// A new place for a coercion.
    pub fn fresh_co_hole(&mut self) -> CoHole {
        self.co_holes.push(None);
        CoHole(self.co_holes.len() as u32 - 1)
    }

    /// A new place for evidence.
    pub fn fresh_ev_hole(&mut self) -> EvHole {
        self.ev_holes.push(None);
        EvHole(self.ev_holes.len() as u32 - 1)
    }

    /// Records a wanted equality's proof.
    pub fn fill_co(&mut self, hole: CoHole, co: Co) {
        self.co_holes[hole.index()] = Some(co);
    }

    /// Records a wanted predicate's evidence.
    pub fn fill_ev(&mut self, hole: EvHole, ev: Ev) {
        self.ev_holes[hole.index()] = Some(ev);
    }
}
