//! Constraints that a definition or an instance does not need.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_context::Cx;
use tyfam_diagnostics::Span;
use tyfam_hir::{Known, Signature, TypeId, TypeKind};
use tyfam_release::Warning;
use tyfam_types::{EvVar, Ty};

use crate::instances::written;
use crate::outline::Outline;
use crate::sink::{Sink, listed};

/// Past this many superclasses, a constraint is not judged. They need not be finite.
const MOST_SUPERCLASSES: usize = 200;

/// The built-in classes that carry a dictionary and nothing else.
const PLAIN: [Known; 3] = [Known::Typeable, Known::KnownNat, Known::KnownSymbol];

/// A predicate and all that it implies.
struct Closure {
    /// The predicate itself comes first.
    preds: Vec<Ty>,
    /// Whether one could guide inference, as an equality or a functional dependency does. That leaves no
    /// evidence.
    may_guide: bool,
}

fn closure(cx: &mut Cx<'_>, pred: Ty) -> Closure {
    let mut preds = vec![pred];
    let mut may_guide = false;
    for done in 0..MOST_SUPERCLASSES {
        let Some(&next) = preds.get(done) else { return Closure { preds, may_guide } };
        let Some((class, args)) = cx.store.as_class(next) else {
            may_guide = true;
            continue;
        };
        let class = cx.store[class].clone();
        let is_special =
            class.builtin.is_some() && !cx.known_head(next).is_some_and(|it| PLAIN.contains(&it));
        may_guide |= is_special || !class.fundeps.is_empty();
        for superclass in class.superclasses {
            let implied = cx.store.instantiate(superclass, &args);
            if !preds.contains(&implied) {
                preds.push(implied);
            }
        }
    }
    Closure { preds, may_guide: true }
}

/// The constraints before a signature's first `=>`.
fn context<'a>(outline: &Outline<'a>, signature: &Signature) -> &'a [TypeId] {
    match &outline.module.types[signature.body].kind {
        TypeKind::Qualified(context, _) => context,
        _ => &[],
    }
}

/// What a context belongs to.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Value,
    /// At this place. Its superclasses may need a constraint that another implies.
    Instance(Span),
}

struct Judge<'j, 'a> {
    outline: &'j Outline<'a>,
    used: FxHashSet<EvVar>,
    used_predicates: FxHashSet<Ty>,
}

pub(crate) fn redundant(cx: &mut Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::RedundantConstraints) {
        return;
    }
    let used = FxHashSet::from_iter(cx.store.variables_in_holes());
    let used_predicates = used.iter().map(|&given| cx.store.zonk(cx.store[given].pred)).collect();
    let judge = Judge { outline, used, used_predicates };
    let blocks = outline.local_blocks().iter().copied().chain([&outline.module.values]);
    let signatures = blocks.flat_map(|block| &block.signatures).map(|(name, it)| (*name, it));
    let signatures = FxHashMap::from_iter(signatures);
    for (variable, givens) in std::mem::take(&mut cx.env.notes.signatures) {
        if let Some(signature) = signatures.get(&variable) {
            judge.report(cx, signature, &givens, Owner::Value, sink);
        }
    }
    let instances =
        FxHashMap::from_iter(written(outline).map(|instance| (instance.span, instance)));
    for (span, givens) in std::mem::take(&mut cx.env.notes.instance_contexts) {
        if let Some(instance) = instances.get(&span) {
            judge.report(
                cx,
                &instance.signature,
                &givens,
                Owner::Instance(instance.signature.span),
                sink,
            );
        }
    }
}

impl Judge<'_, '_> {
    fn report(
        &self,
        cx: &mut Cx<'_>,
        signature: &Signature,
        givens: &[EvVar],
        owner: Owner,
        sink: &mut Sink,
    ) {
        let context = context(self.outline, signature);
        // Otherwise a synonym stands for several, and cannot be removed in part.
        if context.is_empty() || context.len() != givens.len() {
            return;
        }
        let preds = Vec::from_iter(givens.iter().map(|&given| cx.store.zonk(cx.store[given].pred)));
        let closures = Vec::from_iter(preds.iter().map(|&pred| closure(cx, pred)));
        let has_equality = preds.iter().any(|&pred| cx.store.as_equality(pred).is_some());
        let is_redundant = |&at: &usize| {
            let implies = |(other, closure): (usize, &Closure)| {
                let is_earlier_copy = preds[other] == preds[at] && other < at;
                is_earlier_copy || closure.preds[1..].contains(&preds[at])
            };
            let is_implied = closures.iter().enumerate().any(implies);
            // The solver may have used another given of the same predicate where GHC uses this one.
            let is_idle =
                !self.used.contains(&givens[at]) && !self.used_predicates.contains(&preds[at]);
            // Under an equality, it may also have used a superclass of another given.
            let mut heads =
                closures.iter().flat_map(|other| &other.preds[1..]).map(|&it| cx.store.spine(it).0);
            let has_rival = has_equality && heads.any(|head| head == cx.store.spine(preds[at]).0);
            !closures[at].may_guide
                && if is_implied { owner == Owner::Value } else { is_idle && !has_rival }
        };
        let span_of = |ty: TypeId| self.outline.module.types[ty].span;
        let redundant = (0..givens.len()).filter(is_redundant);
        let redundant = Vec::from_iter(redundant.map(|at| self.outline.text(span_of(context[at]))));
        if redundant.is_empty() {
            return;
        }
        let span = match owner {
            Owner::Instance(span) => span,
            Owner::Value => {
                // The context starts at its parenthesis, and the qualified type with it.
                let last = span_of(context[context.len() - 1]);
                Span { start: span_of(signature.body).start, ..last }
            }
        };
        let verb = if redundant.len() == 1 { "is" } else { "are" };
        sink.warn(
            Warning::RedundantConstraints,
            span,
            format!("{} {verb} not needed", listed(redundant)),
        );
    }
}
