//! Proving one equality: TrivS, TopS, LocalS and DecompS.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tyfam_rewrite::{Reduction, Rule};
use tyfam_types::{Co, CoHole, Coercion, Level, Store, Ty, Type, Visibility, deep};

use crate::constraint::Source;
use crate::equalities::Equalities;
use crate::{Constraints, Goal, Implication, Reason};

/// Pairs are remembered only after this many, so that small problems build no table.
const UNSHARED: u32 = 64;

/// How much a [`Unification`] may assume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// The givens are not known yet: nothing is reduced, and only the present level is touchable.
    Eager,
    /// The givens are in place.
    Full,
}

/// The proof of one equality. The parts that it cannot prove go to `residual`.
pub(crate) struct Unification<'a> {
    pub(crate) store: &'a mut Store,
    pub(crate) known: &'a mut Equalities,
    pub(crate) mode: Mode,
    pub(crate) level: Level,
    /// What the residual is derived from.
    pub(crate) parent: Source,
    pub(crate) residual: &'a mut Constraints,
    proved: FxHashMap<(Ty, Ty), Co>,
    pairs: u32,
    /// The pairs whose proofs wait for that of their last arguments. A list or a numeral is long in
    /// that direction, and recursion would need a stack as long.
    path: SmallVec<[Waiting; 8]>,
}

struct Waiting {
    /// The pair, if its proof is to be remembered.
    key: Option<(Ty, Ty)>,
    /// How each side was rewritten.
    sides: [Co; 2],
    /// The proof for all but the last arguments, if the sides are applications.
    function: Option<Co>,
}

/// How far comparing the roots of two types goes.
enum Compared {
    Proved(Co),
    /// The functions are related by this, and the arguments are left.
    Applied(Co, (Ty, Ty)),
}

/// Picks about one type in eight. Remembering only those along a path finds sharing soon enough.
fn is_sampled(ty: Ty) -> bool {
    (ty.index() as u32).wrapping_mul(0x9e37_79b9) < 1 << 29
}

impl<'a> Unification<'a> {
    pub(crate) fn new(
        store: &'a mut Store,
        known: &'a mut Equalities,
        mode: Mode,
        level: Level,
        parent: Source,
        residual: &'a mut Constraints,
    ) -> Self {
        Unification {
            store,
            known,
            mode,
            level,
            parent,
            residual,
            proved: Default::default(),
            pairs: Default::default(),
            path: Default::default(),
        }
    }

    /// A coercion for `lhs ~ rhs`, with a hole for each part left.
    pub(crate) fn unify(&mut self, lhs: Ty, rhs: Ty) -> Co {
        let start = self.path.len();
        let mut co = self.descend((lhs, rhs), start);
        while self.path.len() > start
            && let Some(Waiting { key, sides: [left, right], function }) = self.path.pop()
        {
            let middle = function.map_or(co, |function| self.store.app_co(function, co));
            co = self.store.between(left, middle, right);
            if let Some(key) = key {
                self.proved.insert(key, co);
            }
            self.known.rewriter.ascend();
        }
        co
    }

    /// Follows last arguments as far as they go, and proves the pair that it ends at.
    fn descend(&mut self, mut pair: (Ty, Ty), start: usize) -> Co {
        loop {
            let lhs = self.store.resolve(pair.0);
            let rhs = self.store.resolve(pair.1);
            if lhs == rhs {
                return self.triv(lhs);
            }
            self.pairs += 1;
            let is_kept = self.pairs > UNSHARED && (self.path.len() == start || is_sampled(lhs));
            let key = is_kept.then_some((lhs, rhs));
            if let Some(&co) = key.and_then(|key| self.proved.get(&key)) {
                return co;
            }
            if !self.known.rewriter.descend(lhs) {
                return self.defer(lhs, rhs, Reason::OutOfFuel);
            }
            let [left, right] = self.top_and_local(lhs, rhs);
            let sides = [left.co, right.co];
            match self.compare(left.ty, right.ty) {
                Compared::Proved(co) => {
                    self.path.push(Waiting { key, sides, function: None });
                    return co;
                }
                Compared::Applied(function, arguments) => {
                    self.path.push(Waiting { key, sides, function: Some(function) });
                    pair = arguments;
                }
            }
        }
    }

    fn part(&mut self, lhs: Ty, rhs: Ty) -> Co {
        deep(|| self.unify(lhs, rhs))
    }

    /// TrivS (§5): `t ~ t` by reflexivity.
    fn triv(&mut self, ty: Ty) -> Co {
        if self.mode == Mode::Full {
            self.known.rewriter.trace.record(Rule::Triv, ty, ty);
        }
        Co::refl(ty)
    }

    /// TopS and LocalS (§5): rewrites each side until its root is settled.
    fn top_and_local(&mut self, lhs: Ty, rhs: Ty) -> [Reduction; 2] {
        if self.mode == Mode::Eager {
            return [Reduction::none(lhs), Reduction::none(rhs)];
        }
        if let (Type::Call(f, _), Type::Call(g, _)) = (self.store.get(lhs), self.store.get(rhs))
            && f == g
            && self.store.zonk(lhs) == self.store.zonk(rhs)
        {
            return [Reduction::none(lhs); 2];
        }
        [self.known.rewriter.expose(self.store, lhs), self.known.rewriter.expose(self.store, rhs)]
    }

    fn compare(&mut self, lhs: Ty, rhs: Ty) -> Compared {
        if lhs != rhs
            && let Some(parts @ [(f, g), _]) = self.store.as_apps(lhs, rhs)
            && (f == g || !self.heads_differ(f, g))
        {
            return self.decomp(lhs, rhs, parts);
        }
        Compared::Proved(match (self.store.get(lhs), self.store.get(rhs)) {
            _ if lhs == rhs => self.triv(lhs),
            (Type::Qualified(p, s), Type::Qualified(q, t)) => {
                let pred = self.part(p, q);
                let body = self.part(s, t);
                self.store.qualified_co(pred, body)
            }
            (Type::Forall(v, j, _), Type::Forall(w, k, _))
                if (v == Visibility::Required) == (w == Visibility::Required) =>
            {
                let kind = self.part(j, k);
                let goal = |lhs, rhs, hole| Goal::Equal { lhs, rhs, hole };
                under_forall(
                    self.store,
                    self.level,
                    [lhs, rhs],
                    kind,
                    goal,
                    self.parent,
                    self.residual,
                )
            }
            _ => self.leaves(lhs, rhs),
        })
    }

    /// DecompS (§7.2): `f s ~ g t` from `f ~ g` and `s ~ t`.
    fn decomp(&mut self, lhs: Ty, rhs: Ty, [(f, g), arguments]: [(Ty, Ty); 2]) -> Compared {
        if self.mode == Mode::Full {
            self.known.rewriter.trace.record(Rule::Decomp, lhs, rhs);
        }
        Compared::Applied(if f == g { Co::refl(f) } else { self.part(f, g) }, arguments)
    }

    /// `Maybe a ~ Either b c` is one mistake, and says nothing about `a`.
    fn heads_differ(&self, lhs: Ty, rhs: Ty) -> bool {
        matches!([lhs, rhs].map(|side| self.store.full_head(side)), [Some(a), Some(b)] if a != b)
    }

    /// Two types that do not decompose.
    #[inline(never)]
    fn leaves(&mut self, lhs: Ty, rhs: Ty) -> Co {
        let [left, right] = [lhs, rhs].map(|side| match self.mode {
            Mode::Eager => Reduction::none(self.store.zonk(side)),
            Mode::Full => self.known.rewriter.normalise(self.store, side),
        });
        if self.mode == Mode::Full && self.known.rewriter.exhausted().is_some() {
            return self.defer(lhs, rhs, Reason::OutOfFuel);
        }
        let middle = if left.ty == right.ty {
            self.triv(left.ty)
        } else {
            match self.solve_variable(left.ty, right.ty) {
                Ok(()) => Co::refl(left.ty),
                Err(reason) => (self.known.assumed(self.store, left.ty, right.ty))
                    .unwrap_or_else(|| self.defer(left.ty, right.ty, reason)),
            }
        };
        self.store.between(left.co, middle, right.co)
    }

    fn defer(&mut self, lhs: Ty, rhs: Ty, reason: Reason) -> Co {
        let hole = self.store.fresh_co_hole();
        let reason = if self.mode == Mode::Eager { Reason::Unexamined } else { reason };
        if reason.is_insoluble() && reason != Reason::OutOfFuel {
            self.known.rewriter.trace.record(Rule::Fail, lhs, rhs);
        }
        self.residual
            .simple
            .push(self.parent.derive(Goal::Equal { lhs, rhs, hole }).because(reason));
        self.store.co_hole(hole)
    }
}

/// Relates two `forall`s, whose kinds `kind` equates, by an implication between their bodies.
pub(crate) fn under_forall(
    store: &mut Store,
    level: Level,
    sides: [Ty; 2],
    kind: Co,
    goal: fn(Ty, Ty, CoHole) -> Goal,
    parent: Source,
    residual: &mut Constraints,
) -> Co {
    let [Type::Forall(visibility, binder, lhs), Type::Forall(_, _, rhs)] =
        sides.map(|ty| store.get(ty))
    else {
        unreachable!("both sides start with a binder")
    };
    let name = store.binder_name(sides[0]).unwrap_or_else(|| store.symbol("a"));
    let var = store.fresh_var(name, binder, level.deeper());
    let var_ty = store.var(var);
    let [lhs, rhs] = [lhs, rhs].map(|body| store.instantiate(body, &[var_ty]));
    let hole = store.fresh_co_hole();
    let mut wanted = parent.derive(goal(lhs, rhs, hole));
    wanted.lineage.is_under_binder = true;
    residual.implications.push(Implication::new(
        level.deeper(),
        vec![var],
        Vec::new(),
        wanted.into(),
        parent.origin,
    ));
    let body = store.co_hole(hole);
    store.intern_co(Coercion::Forall(visibility, var, kind, body))
}
