//! Representational equality: unwrapping newtypes, and decomposing by roles.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_rewrite::{Reduction, Rewriter};
use tyfam_types::{
    Args, Co, Coercion, DataCon, Level, Role, Store, Ty, TyCon, TyConSort, Type, Visibility, deep,
};

use crate::constraint::Source;
use crate::givens::Representation;
use crate::unify::under_forall;
use crate::{Constraints, Goal, Limit, Reason};

/// How far a given is taken apart. A recursive newtype would go on for ever.
const DEEPEST_GIVEN: u32 = 20;

/// The newtypes and the givens by which a type's representation can be rewritten.
pub(crate) struct Representations<'a> {
    pub(crate) store: &'a mut Store,
    pub(crate) rewriter: &'a mut Rewriter,
    pub(crate) givens: &'a mut Vec<Representation>,
    /// The constructors in scope. `None` is all of them.
    pub(crate) visible: Option<&'a FxHashSet<DataCon>>,
    /// Where to note each constructor that is used.
    pub(crate) unwrapped: Option<&'a mut FxHashSet<DataCon>>,
}

impl Representations<'_> {
    /// One step at the head of a type in normal form.
    fn step(&mut self, ty: Ty) -> Option<Reduction> {
        self.unwrap(ty).or_else(|| self.rewrite_head(ty))
    }

    fn unwrap(&mut self, ty: Ty) -> Option<Reduction> {
        let (tycon, _) = self.store.as_con_app(ty)?;
        if !matches!(self.store[tycon].sort, TyConSort::Newtype | TyConSort::DataFamily) {
            return None;
        }
        let mut constructors = self.store[tycon].constructors.clone();
        constructors.retain(|con| self.visible.is_none_or(|visible| visible.contains(con)));
        if let Some(supply) = self.rewriter.supply() {
            constructors.extend(supply.newtypes(self.store, tycon, ty));
        }
        constructors.into_iter().find_map(|con| {
            let reduction = unwrap_by(self.store, self.rewriter, con, ty)?;
            if let Some(unwrapped) = &mut self.unwrapped {
                unwrapped.insert(con);
            }
            Some(reduction)
        })
    }

    fn rewrite_head(&mut self, ty: Ty) -> Option<Reduction> {
        for given in self.givens.iter().rev().filter(|given| given.is_rule) {
            let lhs = self.rewriter.normalise(self.store, given.lhs);
            if lhs.ty == ty {
                let back = self.store.sym(lhs.co);
                return Some(Reduction { ty: given.rhs, co: self.store.trans(back, given.co) });
            }
        }
        let Type::App(function, argument) = self.store.get(ty) else { return None };
        let head = deep(|| self.rewrite_head(function))?;
        Some(Reduction {
            ty: self.store.app(head.ty, argument),
            co: self.store.app_co(head.co, Co::refl(argument)),
        })
    }

    /// Adds `co : Coercible lhs rhs`. The nominal equalities that follow go to `nominal`.
    pub(crate) fn assume(
        &mut self,
        lhs: Ty,
        rhs: Ty,
        co: Co,
        depth: u32,
        nominal: &mut Vec<(Ty, Ty, Co)>,
    ) {
        let [left, right] = [lhs, rhs].map(|side| self.rewriter.normalise(self.store, side));
        let lhs = left.ty;
        let rhs = right.ty;
        let back = self.store.sym(left.co);
        let flipped = self.store.sym(right.co);
        let co = self.store.between(back, co, flipped);
        if lhs == rhs {
            return;
        }
        if depth < DEEPEST_GIVEN && self.rewriter.spend_step(lhs) {
            if let Some(step) = self.step(lhs) {
                self.givens.push(Representation { lhs, rhs, co, is_rule: false });
                let back = self.store.sym(step.co);
                let co = self.store.trans(back, co);
                return self.assume(step.ty, rhs, co, depth + 1, nominal);
            }
            if let Some(step) = self.step(rhs) {
                self.givens.push(Representation { lhs, rhs, co, is_rule: false });
                let co = self.store.trans(co, step.co);
                return self.assume(lhs, step.ty, co, depth + 1, nominal);
            }
            if let Some((tycon, xs, ys)) = same_constructor(self.store, lhs, rhs)
                && self.store[tycon].sort == TyConSort::Data
            {
                let mut whole = co;
                for position in (0..xs.len()).rev() {
                    let part = self.store.intern_co(Coercion::Right(whole));
                    match self.store.role(tycon, position) {
                        Role::Nominal => nominal.push((xs[position], ys[position], part)),
                        Role::Representational => {
                            self.assume(xs[position], ys[position], part, depth + 1, nominal)
                        }
                        Role::Phantom => {}
                    }
                    whole = self.store.intern_co(Coercion::Left(whole));
                }
                return;
            }
        }
        let store = &mut *self.store;
        let rank = |side, other| match store.get(side) {
            Type::Var(_) | Type::Meta(_) | Type::Call(..) if store.contains(other, side) => None,
            Type::Call(..) => Some(Level(u32::MAX)),
            Type::Var(var) => Some(store[var].level),
            Type::Meta(meta) => Some(store[meta].level),
            _ => None,
        };
        let forward = rank(lhs, rhs);
        let backward = rank(rhs, lhs);
        self.givens.push(match forward >= backward {
            true => Representation { lhs, rhs, co, is_rule: forward.is_some() },
            false => Representation { lhs: rhs, rhs: lhs, co: store.sym(co), is_rule: true },
        });
    }

    fn assumed(&mut self, lhs: Ty, rhs: Ty) -> Option<Co> {
        self.givens.iter().find_map(|given| {
            let [left, right] =
                [given.lhs, given.rhs].map(|side| self.rewriter.normalise(self.store, side));
            if (left.ty, right.ty) != (lhs, rhs) && (right.ty, left.ty) != (lhs, rhs) {
                return None;
            }
            let back = self.store.sym(left.co);
            let flipped = self.store.sym(right.co);
            let co = self.store.between(back, given.co, flipped);
            Some(if left.ty == lhs { co } else { self.store.sym(co) })
        })
    }
}

fn same_constructor(store: &Store, lhs: Ty, rhs: Ty) -> Option<(TyCon, Args, Args)> {
    let split =
        if store.head(lhs) == store.head(rhs) { Store::as_con_app } else { Store::as_full_con_app };
    let (a, xs) = split(store, lhs)?;
    let (b, ys) = split(store, rhs)?;
    (a == b && xs.len() == ys.len()).then_some((a, xs, ys))
}

/// Unwraps `ty` by one constructor.
/// A newtype that lacks arguments unwraps if its field ends in them.
fn unwrap_by(
    store: &mut Store,
    rewriter: &mut Rewriter,
    con: DataCon,
    ty: Ty,
) -> Option<Reduction> {
    let (result, field) = store.newtype_sides(con)?;
    if store.spine(ty).1.len() < store.spine(result).1.len() {
        let kind = store.kind_of(ty)?;
        let kind = store.as_function(kind)?.0;
        let name = store.symbol("x");
        let var = store.fresh_var(name, kind, Level::TOP);
        let argument = store.var(var);
        let applied = store.app(ty, argument);
        let step = unwrap_by(store, rewriter, con, applied)?;
        let (function, last) = store.as_app(step.ty)?;
        return (last == argument && !store.contains(function, argument))
            .then(|| Reduction { ty: function, co: store.intern_co(Coercion::Eta(var, step.co)) });
    }
    let mut binders = Vec::new();
    let mut rest = store[con].ty;
    while let Type::Forall(_, kind, body) = store.view(rest) {
        binders.push((store[con].name, kind));
        rest = body;
    }
    let any = |store: &mut Store, kind| store.call(Store::ANY, &[kind]);
    let (values, _) = rewriter.match_normal(store, &binders, &[result], &[ty], any)?;
    let list = store.ty_list(&values);
    Some(Reduction {
        ty: store.instantiate(field, &values),
        co: store.intern_co(Coercion::Newtype(con, list)),
    })
}

/// The proof of one wanted `Coercible`. Nominal parts go to `residual` unexamined.
pub(crate) struct Coercing<'a> {
    pub(crate) known: Representations<'a>,
    pub(crate) level: Level,
    pub(crate) parent: Source,
    pub(crate) residual: &'a mut Constraints,
    pub(crate) proved: FxHashMap<(Ty, Ty), Co>,
}

impl Coercing<'_> {
    pub(crate) fn coerce(&mut self, lhs: Ty, rhs: Ty, depth: u32) -> Co {
        if let Some(&co) = self.proved.get(&(lhs, rhs)) {
            return co;
        }
        if depth > Limit::NEWTYPES {
            self.known.rewriter.stop_at(lhs, Limit::Newtypes);
        }
        let [left, right] =
            [lhs, rhs].map(|side| self.known.rewriter.normalise(self.known.store, side));
        if !self.known.rewriter.spend_step(lhs) {
            return self.defer(lhs, rhs, Reason::OutOfFuel);
        }
        let middle = deep(|| self.compare(left.ty, right.ty, depth));
        let co = self.known.store.between(left.co, middle, right.co);
        self.proved.insert((lhs, rhs), co);
        co
    }

    fn compare(&mut self, lhs: Ty, rhs: Ty, depth: u32) -> Co {
        if lhs == rhs {
            return Co::refl(lhs);
        }
        if let Some(co) = self.known.assumed(lhs, rhs) {
            return co;
        }
        // Unwrapping a recursive newtype would not end, and with only phantom differences is
        // needless.
        if let Some((tycon, xs, ys)) = same_constructor(self.known.store, lhs, rhs)
            && (0..xs.len())
                .all(|i| xs[i] == ys[i] || self.known.store.role(tycon, i) == Role::Phantom)
        {
            return self.by_roles(tycon, &xs, &ys, depth);
        }
        let steps = [self.known.step(lhs), self.known.step(rhs)];
        if steps != [None, None] {
            let left = steps[0].unwrap_or(Reduction::none(lhs));
            let right = steps[1].unwrap_or(Reduction::none(rhs));
            // One side may unwrap to the other, and that to itself again.
            let middle = match (left.ty == rhs, right.ty == lhs) {
                (true, _) => return left.co,
                (_, true) => return self.known.store.sym(right.co),
                _ => self.coerce(left.ty, right.ty, depth + 1),
            };
            return self.known.store.between(left.co, middle, right.co);
        }
        if let Some((tycon, xs, ys)) = same_constructor(self.known.store, lhs, rhs) {
            // Going by roles is not the only proof when a given did not decompose.
            let store = &*self.known.store;
            let is_rival = |given: &Representation| {
                same_constructor(store, given.lhs, given.rhs)
                    .is_some_and(|(head, ..)| head == tycon)
            };
            if store[tycon].sort != TyConSort::Data && self.known.givens.iter().any(is_rival) {
                return self.defer(lhs, rhs, Reason::Representation);
            }
            return self.by_roles(tycon, &xs, &ys, depth);
        }
        match (self.known.store.get(lhs), self.known.store.get(rhs)) {
            (Type::Qualified(p, s), Type::Qualified(q, t)) => {
                let pred = self.coerce(p, q, depth);
                let body = self.coerce(s, t, depth);
                self.known.store.qualified_co(pred, body)
            }
            (Type::Forall(v, j, _), Type::Forall(w, k, _))
                if (v == Visibility::Required) == (w == Visibility::Required) =>
            {
                let kind = self.nominal(j, k);
                let goal = |lhs, rhs, hole| Goal::Coercible { lhs, rhs, hole };
                under_forall(
                    self.known.store,
                    self.level,
                    [lhs, rhs],
                    kind,
                    goal,
                    self.parent,
                    self.residual,
                )
            }
            _ => self.defer(lhs, rhs, Reason::Representation),
        }
    }

    fn by_roles(&mut self, tycon: TyCon, xs: &[Ty], ys: &[Ty], depth: u32) -> Co {
        let mut co = Co::refl(self.known.store.con(tycon));
        for (position, (&x, &y)) in xs.iter().zip(ys).enumerate() {
            let part = match self.known.store.role(tycon, position) {
                _ if x == y => Co::refl(x),
                Role::Nominal => self.nominal(x, y),
                Role::Representational => self.coerce(x, y, depth),
                Role::Phantom => self.known.store.intern_co(Coercion::Phantom(x, y)),
            };
            co = self.known.store.app_co(co, part);
        }
        co
    }

    fn nominal(&mut self, lhs: Ty, rhs: Ty) -> Co {
        let hole = self.known.store.fresh_co_hole();
        self.residual.simple.push(self.parent.derive(Goal::Equal { lhs, rhs, hole }));
        self.known.store.co_hole(hole)
    }

    fn defer(&mut self, lhs: Ty, rhs: Ty, reason: Reason) -> Co {
        let hole = self.known.store.fresh_co_hole();
        self.residual
            .simple
            .push(self.parent.derive(Goal::Coercible { lhs, rhs, hole }).because(reason));
        self.known.store.co_hole(hole)
    }
}
