//! Pattern synonyms: their signatures, matchers and builders.

use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Holder, SynonymFault, TermProblem};
use tyfam_context::views::{View, register};
use tyfam_context::{Global, Shape, Telescope};
use tyfam_core::{Term, TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{PatternSynonym, Signature, TypeId, TypeKind, Variable};
use tyfam_import::shapes;
use tyfam_kinds as kinds;
use tyfam_kinds::signature::Unsolved;
use tyfam_kinds::{signature, validity};
use tyfam_types::{Store, Ty, TyVar, Visibility};

use crate::expect::Expect;
use crate::frames::{Frame, Frames};
use crate::generalise::Annotations;
use crate::patterns::Matcher;
use crate::state::TermCx;
use crate::{build, clauses, generalise, patterns, polymorphism, records};

/// Checks a synonym's pattern. Its builder waits until every value has a type.
pub(crate) fn declare(
    cx: &mut TermCx<'_>,
    written: &PatternSynonym,
    signature: Option<&Signature>,
) {
    let def = written.def;
    let declared = cx.attempt(|cx| match signature {
        Some(signature) => {
            let shape = from_signature(cx, signature, written.parameters.len())?;
            let view = register(cx, def, &shape, &written.fields, written.builder.is_some());
            check_matcher(cx, written, &shape, view);
            Some(())
        }
        None => {
            infer(cx, written);
            Some(())
        }
    });
    if declared.flatten().is_none() {
        cx.env.broken.extend(written.fields.iter().chain([&def]));
    }
    written.fields.iter().for_each(|&field| records::selector(cx, field));
}

fn from_signature(cx: &mut TermCx<'_>, written: &Signature, arity: usize) -> Option<Shape> {
    let types = &cx.module.types;
    let context = |id: TypeId| match &types[id].kind {
        TypeKind::Qualified(context, rest) => (&context[..], *rest),
        _ => (&[][..], id),
    };
    let (required, rest) = context(written.body);
    let (hidden, rest) = match &types[rest].kind {
        TypeKind::Forall(binders, rest) => (&binders[..], *rest),
        _ => (&[][..], rest),
    };
    let (provided, body) = context(rest);
    let explicit = [&written.explicit[..], hidden].concat();
    let (all, checked) = signature::generalised(
        cx,
        (&written.implicit, &explicit),
        Unsolved::Report,
        written.span,
        |cx| {
            let mut checked =
                kinds::check_all(cx, &[required, provided].concat(), Store::CONSTRAINT);
            checked.push(kinds::check_open(cx, body));
            checked
        },
    )?;
    let (required, rest) = checked.split_at(required.len());
    let (&body, provided) = rest.split_last()?;
    let (fields, matched) = shapes::split_parameters(cx.store, body, arity);

    // A variable that is bound implicitly is existential unless a use could determine it.
    let first_explicit = all.vars.len() - explicit.len();
    let first_hidden = all.vars.len() - hidden.len();
    let mut roots = [required, &[matched]].concat();
    roots.extend(cx.vars(&all.vars[first_explicit..first_hidden]));
    let outside = shapes::rigid_vars(cx.store, &roots);
    let mut universals = Telescope::default();
    let mut existentials = Telescope::default();
    for (&var, &visibility) in all.vars.iter().zip(&all.visibilities) {
        if outside.contains(&var) { &mut universals } else { &mut existentials }
            .extend(&[var], visibility);
    }
    universals.name(cx.store, &cx.names.types, all.scoped.iter().map(|&(id, _)| id));
    existentials.name(cx.store, &cx.names.types, all.scoped.iter().map(|&(id, _)| id));
    let fault = if arity != fields.len() {
        SynonymFault::TooFewArguments
    } else if all.vars[first_hidden..].iter().any(|var| outside.contains(var)) {
        SynonymFault::ExistentialResult
    } else if shapes::multiplicities(cx.store, body, arity).iter().any(|&it| it != Store::MANY) {
        SynonymFault::Linear
    } else if shapes::is_polymorphic(cx.store, matched) {
        SynonymFault::PolymorphicResult
    } else {
        let required = required.to_vec();
        let provided = provided.to_vec();
        let shape = Shape { universals, required, existentials, provided, fields, matched };
        cx.require_fixed(matched, written.span, Holder::Scrutinee);
        shape.fields.iter().for_each(|&it| cx.require_fixed(it, written.span, Holder::Field));
        let ty = shape.builder_type(cx.store);
        cx.attempt(|cx| validity::signature(cx, ty, written.span))?;
        return Some(shape);
    };
    cx.report(written.span, TermProblem::SynonymSignature(fault));
    None
}

fn parameters(cx: &TermCx<'_>, written: &PatternSynonym) -> Vec<Var> {
    let var = |&local| cx.stage.variables.get(&Variable::Local(local)).copied();
    written.parameters.iter().filter_map(var).collect()
}

fn check_matcher(cx: &mut TermCx<'_>, written: &PatternSynonym, shape: &Shape, view: View) {
    let global = Global::Matcher(written.def);
    let span = written.span;
    let mut frames = Frames::default();
    let origin = cx.origins.add(span, Why::Signature(Variable::Global(written.def)));
    let rho = polymorphism::skolemise(
        cx,
        &mut frames,
        cx.env.values[&global],
        origin,
        &shape.universals.scoped,
    );
    let (_, matched, result) = polymorphism::as_function(cx, rho, span, Site::Signature);
    let universals = cx.store.spine(result).1;
    let scrutinee = build::fresh(cx, "x", matched);
    frames.push(Frame::Lam(scrutinee));
    frames.push(Frame::Otherwise(build::construct(cx, view.missed, &universals, &[])));
    let mut matcher = Matcher::default();
    matcher.pattern(cx, written.pattern, scrutinee);

    let term = build::construct(cx, view.matched, &universals, &[]);
    let ty = shapes::apply(cx.store, cx.store[view.matched].ty, &universals);
    let (mut term, ty) =
        polymorphism::instantiate(cx, term, ty, span, Why::Constructor(view.matched));
    let (fields, _) = shapes::split_parameters(cx.store, ty, shape.fields.len());
    for (var, field) in parameters(cx, written).into_iter().zip(fields) {
        let value = patterns::adapted(cx, var, field, span);
        term = build::apply(cx, term, &[value]);
    }
    let term = matcher.frames.close(cx, term);
    let term = frames.close(cx, term);
    build::define(cx, global, term);
}

/// Without a signature, a synonym provides everything that its pattern reveals.
fn infer(cx: &mut TermCx<'_>, written: &PatternSynonym) {
    let outer = cx.enter();
    let matched = cx.open_meta();
    cx.require_fixed(matched, written.span, Holder::Scrutinee);
    let scrutinee = build::fresh(cx, "x", matched);
    let mut matcher = Matcher::default();
    matcher.pattern(cx, written.pattern, scrutinee);
    let (hidden, givens) = matcher.frames.revealed();
    let place = build::node(cx, Term::Fail(matched));
    let body = matcher.frames.close(cx, place);
    cx.simplify();
    let wanted = cx.leave(outer);

    let values = parameters(cx, written);
    let fields: Vec<Ty> = values.iter().map(|&var| build::type_of(cx, var)).collect();
    let provided: Vec<Ty> = givens.iter().map(|&given| cx.store[given].pred).collect();
    let origin = cx.origins.add(written.span, Why::Inferred(Variable::Global(written.def)));
    let types = [&[matched][..], &fields, &provided].concat();
    let quantified = generalise::quantify(cx, wanted, &types, &Annotations::default(), origin);
    for &var in &quantified.telescope.vars {
        let kind = cx.store[var].kind;
        tyfam_kinds::binders::check_independent(cx, kind, &hidden, written.span);
    }
    if !givens.is_empty() && !fields.iter().all(|&field| is_kinded_alone(cx, field)) {
        cx.report(written.span, TermProblem::SynonymSignature(SynonymFault::KindedByMatch));
    }
    let mut existentials = Telescope::default();
    existentials.extend(&hidden, Visibility::Inferred);
    let universals = quantified.telescope.clone();
    let required = quantified.context(cx.store);
    let shape = Shape { universals, required, existentials, provided, fields, matched };
    let view = register(cx, written.def, &shape, &written.fields, written.builder.is_some());

    let all: Vec<TyVar> = [&shape.universals.vars[..], &hidden].concat();
    let args = cx.vars(&all);
    let mut term = build::construct(cx, view.matched, &args, &[]);
    for given in givens {
        let evidence = cx.store.ev_var(given);
        term = build::node(cx, Term::EvApp(term, evidence));
    }
    let values: Vec<TermId> = values.into_iter().map(|var| build::var(cx, var)).collect();
    let term = build::apply(cx, term, &values);
    build::move_into(cx, place, term);
    let missed = build::construct(cx, view.missed, &args[..shape.universals.vars.len()], &[]);
    let body = build::first_of(cx, vec![body, missed]);
    let body = build::node(cx, Term::Lam(scrutinee, body));
    let term = quantified.abstraction(cx, body);
    build::define(cx, Global::Matcher(written.def), term);
}

/// Whether each argument in a type has its parameter's kind without the help of any given.
fn is_kinded_alone(cx: &mut TermCx<'_>, ty: Ty) -> bool {
    let mut applications = Vec::new();
    cx.store.walk(&[ty], |ty| {
        if let (tyfam_types::Type::App(function, argument), 0) =
            (cx.store.get(ty), cx.store.loose(ty))
        {
            applications.push([function, argument]);
        }
        true
    });
    applications.into_iter().all(|parts| {
        let [function, argument] = parts.map(|it| {
            cx.store.kind_of(it).and_then(|kind| Some(cx.solver.normalise(cx.store, kind).ok()?.ty))
        });
        function
            .and_then(|it| cx.store.as_function(it))
            .zip(argument)
            .is_none_or(|(function, argument)| function.0 == argument)
    })
}

/// Checks how a synonym builds a value.
pub(crate) fn builder(cx: &mut TermCx<'_>, written: &PatternSynonym) {
    let global = Global::Value(written.def);
    let span: Span = written.span;
    let Some(clauses) = &written.builder else {
        return;
    };
    let Some(scoped) = cx.env.synonyms.get(&written.def).map(Shape::scoped) else {
        return;
    };
    let mut frames = Frames::default();
    let origin = cx.origins.add(span, Why::Signature(Variable::Global(written.def)));
    let rho = polymorphism::skolemise(cx, &mut frames, cx.env.values[&global], origin, &scoped);
    let body = clauses::function(cx, clauses, Expect::Check(rho), span);
    let term = frames.close(cx, body);
    build::define(cx, global, term);
}
