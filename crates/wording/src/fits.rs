//! Which values could stand where a type is expected.

use tyfam_context::origin::Why;
use tyfam_context::{Cx, Global, imported};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, DefSort};
use tyfam_import::shapes;
use tyfam_interface::{Body, Node};
use tyfam_solve::Given;
use tyfam_types::{DataCon, EvVar, Store, Ty, Type};

use crate::trial::Trial;

/// How well a value suits a place. The best is the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It has the type, as `not` has `Bool -> Bool`.
    Exact,
    /// It gives the type once it has so many arguments, as `length` gives `Int` after one.
    Applied(usize),
    /// It has this type among many, as `mempty` has `String`.
    Generic,
    /// It does not, or nobody has looked.
    Unknown,
}

/// What a function gives in the end.
#[derive(Clone, Copy)]
struct Outcome {
    /// After how many arguments.
    arity: usize,
    /// The constructor or rigid variable that it starts with, unless it could be any.
    head: Option<Ty>,
}

impl Outcome {
    fn of(store: &Store, mut ty: Ty) -> Outcome {
        let mut arity = 0;
        loop {
            let (_, body) = shapes::split_context(store, ty);
            ty = match (store.get(body), store.as_function(body)) {
                (Type::Forall(_, _, inner), _) => inner,
                (_, Some((_, result))) => {
                    arity += 1;
                    result
                }
                _ => {
                    let (head, _) = store.spine(body);
                    let is_rigid = matches!(store.get(head), Type::Con(_) | Type::Var(_));
                    return Outcome { arity, head: is_rigid.then_some(head) };
                }
            };
        }
    }
}

/// The type that an imported value gives in the end, if its interface tells that without an import.
fn declared_result(cx: &Cx<'_>, DefId(name): DefId) -> Option<DefId> {
    let declaration = cx.defs.modules().declaration(name)?;
    let mut ty = match &declaration.body {
        Body::Value(ty) => *ty,
        Body::Field(field) => field.selector?,
        Body::Constructor(constructor) => constructor.signature,
        _ => return None,
    };
    loop {
        ty = match declaration.types[ty] {
            Node::Forall(_, _, rest) | Node::Qualified(_, rest) | Node::Function(_, rest, _) => {
                rest
            }
            Node::Named(head, _) => {
                return (cx.defs[DefId(head)].sort == DefSort::Data).then_some(DefId(head));
            }
            _ => return None,
        };
    }
}

/// The type of a top-level value, or of a constructor.
pub fn type_of_value(cx: &mut Cx<'_>, def: DefId) -> Option<Ty> {
    imported::entity(cx, def);
    let constructor = || Some(cx.store[*cx.env.constructors.get(&def)?].ty);
    cx.env.values.get(&Global::Value(def)).copied().or_else(constructor)
}

/// Whether a value of type `ty` could have been built by `con`. No `Tag Bool` is a `Number :: Tag Int`.
pub fn may_build(cx: &mut Cx<'_>, con: DataCon, ty: Ty) -> bool {
    let mut trial = Trial::default();
    let ty = trial.loosen(cx.store, ty);
    // Its kind as a type is its signature as written, with the indices in the result.
    let written = cx.store[cx.store[con].promoted].kind;
    let (_, _, body) = shapes::open_sigma(cx.store, written, cx.level);
    let (_, result) = shapes::split_parameters(cx.store, body, cx.store[con].fields as usize);
    if shapes::find_call(cx.store, &[ty, result]).is_some() {
        return true;
    }
    let result = trial.loosen(cx.store, result);
    trial.equate(cx.store, ty, result);
    trial.succeeds(cx, &[])
}

/// A place that expects a type.
pub struct Expectation {
    ty: Ty,
    givens: Vec<Given>,
    outcome: Outcome,
    /// How many more top-level values whose results say nothing may be put to the solver.
    budget: usize,
}

impl Expectation {
    /// `None` if nothing is known of the type, so that anything would fit.
    pub fn new(cx: &mut Cx<'_>, ty: Ty, givens: &[EvVar], budget: usize) -> Option<Expectation> {
        let origin = cx.origins.add(Span::default(), Why::Binders);
        let given =
            |&var| Given { evidence: cx.store.ev_var(var), predicate: cx.store[var].pred, origin };
        let givens = Vec::from_iter(givens.iter().map(given));
        let ty = cx.store.zonk(ty);
        let (_, _, ty) = shapes::open_sigma(cx.store, ty, cx.level);
        let ty = crate::trial::reduct(cx, &givens, ty).unwrap_or(ty);
        let outcome = Outcome::of(cx.store, ty);
        shapes::as_meta(cx.store, ty).is_none().then_some(Expectation {
            ty,
            givens,
            outcome,
            budget,
        })
    }

    fn accepts(&self, cx: &mut Cx<'_>, ty: Ty, arguments: usize) -> bool {
        let mut trial = Trial::default();
        let expected = trial.copy(cx.store, self.ty);
        let Some((_, result)) = trial.call(cx.store, ty, arguments) else { return false };
        trial.equate(cx.store, result, expected);
        trial.succeeds(cx, &self.givens)
    }

    /// How well a value of this type fits.
    pub fn fit(&self, cx: &mut Cx<'_>, ty: Ty) -> Fit {
        let ty = cx.store.zonk(ty);
        let Outcome { arity, head } = Outcome::of(cx.store, ty);
        let is_constructor = |head: Ty| matches!(cx.store.get(head), Type::Con(_));
        if let Some((own, wanted)) = head.zip(self.outcome.head)
            && own != wanted
            && is_constructor(own)
            && is_constructor(wanted)
        {
            return Fit::Unknown;
        }
        let is_telling = head.is_some() || !shapes::is_polymorphic(cx.store, ty) || arity > 0;
        let is_unsolved = shapes::as_meta(cx.store, ty).is_some();
        if self.accepts(cx, ty, 0) {
            let is_exact =
                is_telling && !is_unsolved && (head.is_some() || arity <= self.outcome.arity);
            return if is_exact { Fit::Exact } else { Fit::Generic };
        }
        let lacking = arity.saturating_sub(self.outcome.arity);
        let is_applied = head.is_some() && lacking > 0 && self.accepts(cx, ty, lacking);
        if is_applied { Fit::Applied(lacking) } else { Fit::Unknown }
    }

    /// How well a top-level value fits.
    pub fn fit_value(&mut self, cx: &mut Cx<'_>, def: DefId) -> Fit {
        let result = if cx.is_own(def) { None } else { declared_result(cx, def) };
        let wanted = self.outcome.head.map(|head| match cx.store.get(head) {
            Type::Con(tycon) => cx.imported_as(tycon),
            _ => None,
        });
        match result.zip(wanted) {
            Some((result, wanted)) if Some(result) != wanted => return Fit::Unknown,
            Some(_) => {}
            None if self.budget == 0 => return Fit::Unknown,
            None => self.budget -= 1,
        }
        type_of_value(cx, def).map_or(Fit::Unknown, |ty| self.fit(cx, ty))
    }
}
