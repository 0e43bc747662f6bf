//! Asking the solver whether a repair would work, without changing what is known.

use rustc_hash::FxHashMap;
use tyfam_context::Cx;
use tyfam_context::origin::Why;
use tyfam_diagnostics::Span;
use tyfam_import::shapes;
use tyfam_solve::{Constraints, Given, Implication, Wanted};
use tyfam_types::{Level, Store, Ty, Type};

/// Deeper than any variable of the module, so that a trial's own may stand for anything.
const INNERMOST: Level = Level(u32::MAX / 2);

/// Equalities and predicates that must hold together.
#[derive(Default)]
pub(crate) struct Trial {
    /// The stand-in for each of the module's variables that the trial may solve.
    copies: FxHashMap<Ty, Ty>,
    preds: Vec<Ty>,
}

impl Trial {
    /// A type in which the variables that `is_open` accepts are the trial's own.
    fn open(&mut self, store: &mut Store, ty: Ty, is_open: fn(Type) -> bool) -> Ty {
        let ty = store.zonk(ty);
        for var in store.free_variables(&[ty]) {
            if is_open(store.get(var)) && !self.copies.contains_key(&var) {
                let kind = store.kind_of(var).unwrap_or(Store::TYPE);
                let kind = store.zonk(kind);
                let kind = store.map(kind, |_, part, _| self.copies.get(&part).copied());
                self.copies.insert(var, store.fresh_meta(kind, INNERMOST));
            }
        }
        store.map(ty, |_, part, _| self.copies.get(&part).copied())
    }

    /// A type of the module, whose unification variables the trial leaves unsolved.
    pub(crate) fn copy(&mut self, store: &mut Store, ty: Ty) -> Ty {
        self.open(store, ty, |it| matches!(it, Type::Meta(_)))
    }

    /// Like [`Trial::copy`], but the rigid variables may be solved too.
    pub(crate) fn loosen(&mut self, store: &mut Store, ty: Ty) -> Ty {
        self.open(store, ty, |it| matches!(it, Type::Meta(_) | Type::Var(_)))
    }

    /// The parameters and the result of a use of a function of this type, whose context must hold.
    pub(crate) fn call(
        &mut self,
        store: &mut Store,
        ty: Ty,
        arguments: usize,
    ) -> Option<(Vec<Ty>, Ty)> {
        let mut ty = self.copy(store, ty);
        while shapes::is_polymorphic(store, ty) {
            let (_, body) = shapes::open_with(store, ty, |store, _, _, kind| {
                Some(store.fresh_meta(kind, INNERMOST))
            });
            let (context, rest) = shapes::split_context(store, body);
            self.preds.extend(context);
            ty = rest;
        }
        let (parameters, result) = shapes::split_parameters(store, ty, arguments);
        (parameters.len() == arguments).then_some((parameters, result))
    }

    pub(crate) fn equate(&mut self, store: &mut Store, lhs: Ty, rhs: Ty) {
        self.preds.push(store.equality(lhs, rhs));
    }

    pub(crate) fn require(&mut self, pred: Ty) {
        self.preds.push(pred);
    }

    /// Whether all holds under `givens`, but for what waits on a variable that nothing here determines.
    pub(crate) fn succeeds(self, cx: &mut Cx<'_>, givens: &[Given]) -> bool {
        let origin = cx.origins.add(Span::default(), Why::Binders);
        let simple = self
            .preds
            .iter()
            .map(|&pred| Wanted::holds(pred, cx.store.fresh_ev_hole(), origin))
            .collect();
        let wanted = Constraints { simple, implications: Vec::new() };
        let scope = Implication::new(INNERMOST, Vec::new(), givens.to_vec(), wanted, origin);
        let left = cx.solver.solve(
            cx.store,
            cx.level,
            Constraints { simple: Vec::new(), implications: vec![scope] },
        );
        left.implications.iter().flat_map(|it| &it.wanted.simple).all(|wanted| {
            let args = cx.store.spine(wanted.types()[0]).1;
            matches!(wanted.goal, tyfam_solve::Goal::Holds { .. })
                && args.iter().any(|&arg| shapes::as_meta(cx.store, arg).is_some())
        })
    }
}

/// What a type reduces to under the givens, if that is something else.
pub(crate) fn reduct(cx: &mut Cx<'_>, givens: &[Given], ty: Ty) -> Option<Ty> {
    // The solver gives a unification variable the normal form of what it must equal.

    let ty = cx.store.zonk(ty);
    if shapes::has_polytype(cx.store, ty) || shapes::as_meta(cx.store, ty).is_some() {
        return None;
    }
    let kind = cx.store.kind_of(ty)?;
    let normal = cx.store.fresh_meta(kind, INNERMOST);
    let origin = cx.origins.add(Span::default(), Why::Binders);
    let wanted = Wanted::equal(normal, ty, cx.store.fresh_co_hole(), origin);
    let scope = Implication::new(INNERMOST, Vec::new(), givens.to_vec(), wanted.into(), origin);
    let left = cx.solver.solve(
        cx.store,
        cx.level,
        Constraints { simple: Vec::new(), implications: vec![scope] },
    );
    Some(cx.store.zonk(normal)).filter(|&normal| left.is_empty() && normal != ty)
}
