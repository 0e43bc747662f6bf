//! Building coercions and evidence. Trivial ones are never built.

use crate::table::append;
use crate::{Args, Co, CoHole, Coercion, Ev, EvHole, EvVar, Evidence, Family, Flags, Store, Type};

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
        #[deny(clippy::wildcard_enum_match_arm)]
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
            C::Refl(_)
            | C::Forall(..)
            | C::Evidence(_)
            | C::Kinds(_)
            | C::Phantom(..)
            | C::Eta(..)
            | C::Hole(_) => Flags::META,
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
    #[doc(hidden)]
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
