//! Choosing a type for a variable that only numeric classes constrain.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_context::problem::TermProblem;
use tyfam_context::{imported, residual};
use tyfam_diagnostics::Span;
use tyfam_hir::{Known, Warning};
use tyfam_import::shapes;
use tyfam_kinds::{signature, validity};
use tyfam_solve::{Constraints, Origin, Wanted};
use tyfam_types::{Meta, MetaSort, Store, Ty};

use crate::state::TermCx;

/// The classes that defaulting may see, without `ExtendedDefaultRules`.
const STANDARD: [Known; 23] = [
    Known::Eq,
    Known::Ord,
    Known::Enum,
    Known::Ix,
    Known::Bounded,
    Known::Show,
    Known::Read,
    Known::Functor,
    Known::Monad,
    Known::MonadPlus,
    Known::Semigroup,
    Known::Monoid,
    Known::Foldable,
    Known::Traversable,
    Known::Applicative,
    Known::Alternative,
    Known::Num,
    Known::Real,
    Known::Integral,
    Known::Fractional,
    Known::Floating,
    Known::RealFrac,
    Known::RealFloat,
];
const NUMERIC: [Known; 7] = [
    Known::Num,
    Known::Real,
    Known::Integral,
    Known::Fractional,
    Known::Floating,
    Known::RealFrac,
    Known::RealFloat,
];
const INTERACTIVE: [Known; 5] =
    [Known::Show, Known::Eq, Known::Ord, Known::Foldable, Known::Traversable];

/// The types that defaulting tries, in order.
pub fn candidates(cx: &mut TermCx<'_>) -> Vec<Ty> {
    let language = cx.module.language;
    let Some((written, span)) = &cx.module.default else {
        let mut types = Vec::new();
        if language.extended_default_rules {
            let unit = cx.store.tuple_constructor(0);
            types.extend([cx.store.con(cx.store[unit].parent), Store::LIST]);
        }
        types.push(Store::INTEGER);
        types.extend(imported::known_type(cx, Known::Double));
        if language.overloaded_strings {
            types.push(cx.store.list(Store::CHAR));
        }
        return types;
    };
    let mut types = Vec::new();
    for &id in written {
        let kind = if language.extended_default_rules { cx.meta(Store::TYPE) } else { Store::TYPE };
        let Some(ty) = cx.attempt(|cx| {
            let ty = signature::in_term(cx, &[], id, kind);
            validity::monotype(cx, ty, *span);
            ty
        }) else {
            continue;
        };
        let classes = [Some(Known::Num), language.overloaded_strings.then_some(Known::IsString)];
        let is_member = |class| {
            let pred = imported::known_type(cx, class).map(|class| cx.store.app(class, ty));
            pred.is_some_and(|pred| hold(cx, &[pred]))
        };
        if !language.extended_default_rules && !classes.into_iter().flatten().any(is_member) {
            cx.report(*span, TermProblem::DefaultNotNumeric(ty));
        }
        types.push(ty);
    }
    types
}

fn hold(cx: &mut TermCx<'_>, preds: &[Ty]) -> bool {
    let wanted = |&pred: &Ty| Wanted::holds(pred, cx.store.fresh_ev_hole(), Origin(0));
    let wanted =
        Constraints { simple: preds.iter().map(wanted).collect(), implications: Vec::new() };
    cx.solver.solve(cx.store, cx.level, wanted).is_empty()
}

/// Solves a module's last constraints, defaulting variables for as long as that helps.
pub fn finish(cx: &mut TermCx<'_>, mut left: Constraints, candidates: &[Ty]) -> Constraints {
    let mut verdicts = FxHashMap::default();
    loop {
        left = cx.solver.solve(cx.store, cx.level, left);
        let mut progressed = false;
        if cx.env.has_unlifted || cx.env.has_linear {
            for meta in shapes::metas(cx.store, &residual::types(&left)) {
                progressed |= tyfam_context::representations::default(cx.store, meta);
            }
            if progressed {
                continue;
            }
        }
        let places = places(cx, &left);
        for (meta, classes) in groups(cx, &left) {
            let kind = cx.store.zonk(cx.store[meta].kind);
            let fits = |&candidate: &Ty| {
                cx.store.kind_of(candidate) == Some(kind)
                    && classes.iter().all(|&class| {
                        let pred = cx.store.app(class, candidate);
                        *verdicts.entry(pred).or_insert_with(|| hold(cx, &[pred]))
                    })
            };
            if let Some(choice) = candidates.iter().copied().find(fits) {
                cx.store.bind(meta, choice);
                cx.env.notes.defaulted.extend(places.get(&meta).map(|&span| (span, choice)));
                progressed = true;
            }
        }
        if !progressed {
            return left;
        }
    }
}

/// For `-Wtype-defaults`, where the first constraint on each variable arose.
fn places(cx: &mut TermCx<'_>, left: &Constraints) -> FxHashMap<Meta, Span> {
    let mut places = FxHashMap::<Meta, Span>::default();
    if !cx.env.notes.wanted.has(Warning::TypeDefaults) {
        return places;
    }
    for wanted in residual::all(left) {
        let span = cx.origins.get(wanted.origin).span;
        let pred = wanted.predicate(cx.store);
        let pred = cx.store.zonk(pred);
        for meta in shapes::metas(cx.store, &[pred]) {
            places.entry(meta).and_modify(|first| *first = span.min(*first)).or_insert(span);
        }
    }
    places
}

/// Each variable that may be defaulted, with the classes that it must belong to.
fn groups(cx: &mut TermCx<'_>, left: &Constraints) -> Vec<(Meta, Vec<Ty>)> {
    let mut unary = FxHashMap::<Meta, Vec<Ty>>::default();
    let mut entangled = FxHashSet::default();
    for pred in residual::floating(cx.store, left, true) {
        let pred = cx.store.zonk(pred);
        let single = cx.store.as_class(pred).and_then(|(class, args)| {
            let count = shapes::visible_count(cx.store, cx.store[class].tycon, args.len());
            if count == 1 { shapes::as_meta(cx.store, *args.last()?) } else { None }
        });
        match single.filter(|&meta| cx.store[meta].sort == MetaSort::Monotype) {
            Some(meta) => unary.entry(meta).or_default().push(cx.store.children(pred)[0]),
            None => entangled.extend(shapes::metas(cx.store, &[pred])),
        }
    }
    let language = cx.module.language;
    let is_in = |listed: &[Known], &class: &Ty| match cx.known_head(class) {
        Some(Known::IsString) => language.overloaded_strings,
        known => known.is_some_and(|known| listed.contains(&known)),
    };
    let is_eligible = |(meta, classes): &(Meta, Vec<Ty>)| match language.extended_default_rules {
        true => classes.iter().any(|class| is_in(&NUMERIC, class) || is_in(&INTERACTIVE, class)),
        false => {
            !entangled.contains(meta)
                && classes.iter().all(|class| is_in(&STANDARD, class))
                && classes.iter().any(|class| is_in(&NUMERIC, class))
        }
    };
    let mut groups: Vec<_> = unary.into_iter().filter(is_eligible).collect();
    groups.sort_unstable_by_key(|&(meta, _)| meta);
    groups
}
