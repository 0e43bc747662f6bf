//! Pattern synonyms.
//!
//! Each one gets a hidden data type, its view, with a constructor for a match and one for none. Its
//! matcher is a function to that view, so a use is a call followed by an ordinary match.

use std::rc::Rc;

use tyfam_core::{Declaration, Term, TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, PatternSynonym, Signature, TypeId, TypeKind, TypeVarId, Variable};
use tyfam_types::{
    DataCon, DataConDecl, Store, Ty, TyCon, TyConDecl, TyConSort, TyVar, Visibility,
};

use super::expect::Expect;
use super::frames::{Frame, Frames};
use super::generalise::{self, Annotations};
use super::patterns::{self, Matcher};
use super::{build, clauses, polymorphism, records};
use crate::context::Cx;
use crate::env::{ConstructorInfo, Global};
use crate::kinds::signature::{self, Telescope, Unsolved};
use crate::origin::{Site, Why};
use crate::{codes, kinds, shapes, validity};

/// `forall universals. required => forall existentials. provided => fields -> matched`.
struct Shape {
    universals: Telescope,
    required: Vec<Ty>,
    existentials: Telescope,
    provided: Vec<Ty>,
    fields: Vec<Ty>,
    matched: Ty,
}

/// Checks a synonym's pattern. Its builder waits until every value has a type.
pub(super) fn declare(cx: &mut Cx<'_>, written: &PatternSynonym, signature: Option<&Signature>) {
    let def = written.def;
    let declared = cx.attempt(|cx| match signature {
        Some(signature) => {
            let shape = from_signature(cx, signature, Some(written.parameters.len()))?;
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

/// Declares a bundled synonym, which has only a signature.
pub(crate) fn external(cx: &mut Cx<'_>, def: DefId, signature: &Signature) {
    if let Some(shape) = from_signature(cx, signature, None) {
        register(cx, def, &shape, &[], true);
    }
}

fn from_signature(cx: &mut Cx<'_>, written: &Signature, arity: Option<usize>) -> Option<Shape> {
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
            checked.push(kinds::check(cx, body, Store::TYPE));
            checked
        },
    )?;
    let (required, rest) = checked.split_at(required.len());
    let (&body, provided) = rest.split_last()?;
    let (fields, matched) = shapes::split_parameters(cx.store, body, arity.unwrap_or(usize::MAX));

    // A variable that is bound implicitly is existential unless a use could determine it.
    let first_explicit = all.vars.len() - explicit.len();
    let first_hidden = all.vars.len() - hidden.len();
    let mut roots = [required, &[matched]].concat();
    roots.extend(cx.vars(&all.vars[first_explicit..first_hidden]));
    let outside = shapes::rigid_vars(cx.store, &roots);
    let (mut universals, mut existentials) = (Telescope::default(), Telescope::default());
    for (&var, &visibility) in all.vars.iter().zip(&all.visibilities) {
        if outside.contains(&var) { &mut universals } else { &mut existentials }
            .extend(&[var], visibility);
    }
    universals.name(cx, all.scoped.iter().map(|&(id, _)| id));
    existentials.name(cx, all.scoped.iter().map(|&(id, _)| id));
    let fault = if arity.is_some_and(|arity| arity != fields.len()) {
        "this signature has fewer arguments than the synonym has parameters"
    } else if all.vars[first_hidden..].iter().any(|var| outside.contains(var)) {
        "the type that a synonym matches cannot mention its existential variables"
    } else if shapes::is_polymorphic(cx.store, matched) {
        "the type that a synonym matches cannot be polymorphic"
    } else {
        let (required, provided) = (required.to_vec(), provided.to_vec());
        let shape = Shape { universals, required, existentials, provided, fields, matched };
        let ty = shape.builder_type(cx.store);
        cx.attempt(|cx| validity::signature(cx, ty, written.span))?;
        return Some(shape);
    };
    cx.error(codes::PATTERN_SYNONYM, written.span, fault);
    None
}

impl Shape {
    fn close(&self, store: &mut Store, context: &[Ty], result: Ty) -> Ty {
        let body = store.functions(&self.fields, result);
        let body = store.qualified(context, body);
        let body = self.existentials.close(store, body);
        self.universals.close(store, body)
    }

    fn builder_type(&self, store: &mut Store) -> Ty {
        self.close(store, &[&self.required[..], &self.provided].concat(), self.matched)
    }

    /// `forall universals. required => matched -> result`.
    fn consumer_type(&self, store: &mut Store, result: Ty) -> Ty {
        let body = store.function(self.matched, result);
        let body = store.qualified(&self.required, body);
        self.universals.close(store, body)
    }

    fn scoped(&self) -> Vec<(TypeVarId, usize)> {
        let shifted =
            self.existentials.scoped.iter().map(|&(id, i)| (id, i + self.universals.vars.len()));
        self.universals.scoped.iter().copied().chain(shifted).collect()
    }
}

/// The two constructors of a synonym's view.
#[derive(Clone, Copy)]
struct View {
    matched: DataCon,
    missed: DataCon,
}

fn view_constructor(
    cx: &mut Cx<'_>,
    name: &str,
    parent: TyCon,
    ty: Ty,
    counts: [usize; 4],
) -> DataCon {
    let name = cx.store.symbol(name);
    let promoted = cx.store.declare_tycon(TyConDecl::new(name, ty, TyConSort::Data));
    let [universals, existentials, context, fields] = counts.map(|count| count as u32);
    let declaration = DataConDecl {
        name,
        parent,
        ty,
        universals,
        existentials,
        context,
        fields,
        is_newtype: false,
        promoted,
    };
    let con = cx.store.declare_data_con(declaration);
    cx.store[promoted].sort = TyConSort::Promoted(con);
    cx.store[parent].constructors.push(con);
    con
}

/// Declares the view, and the types of the matcher, the builder and the selectors.
fn register(cx: &mut Cx<'_>, def: DefId, shape: &Shape, labels: &[DefId], builds: bool) -> View {
    let (name, universals) = (cx.name(def), &shape.universals.vars);
    let kind = cx.store.forall(universals, |_| Visibility::Required, Store::TYPE);
    let tycon = TyConDecl::new(cx.store.symbol(&format!("View{name}")), kind, TyConSort::Data);
    let tycon = cx.store.declare_tycon(tycon);
    cx.program.declarations.push(Declaration::TyCon(tycon));
    let args = cx.vars(universals);
    let result = cx.store.con_apps(tycon, &args);
    let ty = shape.close(cx.store, &shape.provided, result);
    let counts =
        [args.len(), shape.existentials.vars.len(), shape.provided.len(), shape.fields.len()];
    let matched = view_constructor(cx, name, tycon, ty, counts);
    let ty = shape.universals.close(cx.store, result);
    let missed = view_constructor(cx, &format!("Not{name}"), tycon, ty, [args.len(), 0, 0, 0]);

    let visibilities = shape.universals.visibilities.iter().chain(&shape.existentials.visibilities);
    let specified =
        visibilities.enumerate().filter(|(_, v)| **v == Visibility::Specified).map(|(i, _)| i);
    let info = ConstructorInfo {
        def,
        labels: (0..shape.fields.len()).map(|i| labels.get(i).copied()).collect(),
        strict: vec![false; shape.fields.len()],
        is_infix: false,
        specified: specified.collect(),
        is_alone: false,
    };
    cx.env.constructor_info.insert(matched, Rc::new(info));
    cx.env.constructors.insert(def, matched);
    cx.env.values.insert(Global::Matcher(def), shape.consumer_type(cx.store, result));
    if builds {
        cx.env.values.insert(Global::Value(def), shape.builder_type(cx.store));
        cx.names.builders.insert(def, shape.scoped());
    }
    for (&label, &field) in labels.iter().zip(&shape.fields) {
        cx.env.fields.insert(label, vec![def]);
        if !shapes::rigid_vars(cx.store, &[field])
            .iter()
            .any(|var| shape.existentials.vars.contains(var))
        {
            cx.env.values.insert(Global::Value(label), shape.consumer_type(cx.store, field));
        }
    }
    View { matched, missed }
}

fn parameters(cx: &Cx<'_>, written: &PatternSynonym) -> Vec<Var> {
    let var = |&local| cx.names.terms.get(&Variable::Local(local)).copied();
    written.parameters.iter().filter_map(var).collect()
}

fn check_matcher(cx: &mut Cx<'_>, written: &PatternSynonym, shape: &Shape, view: View) {
    let (global, span) = (Global::Matcher(written.def), written.span);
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
fn infer(cx: &mut Cx<'_>, written: &PatternSynonym) {
    let outer = cx.enter();
    let matched = cx.meta(Store::TYPE);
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
    let mut existentials = Telescope::default();
    existentials.extend(&hidden, Visibility::Inferred);
    let (universals, required) = (quantified.telescope.clone(), quantified.context(cx.store));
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

/// Checks how a synonym builds a value.
pub(super) fn builder(cx: &mut Cx<'_>, written: &PatternSynonym) {
    let (global, span): (_, Span) = (Global::Value(written.def), written.span);
    let (Some(clauses), Some(scoped)) = (&written.builder, cx.names.builders.remove(&written.def))
    else {
        return;
    };
    let mut frames = Frames::default();
    let origin = cx.origins.add(span, Why::Signature(Variable::Global(written.def)));
    let rho = polymorphism::skolemise(cx, &mut frames, cx.env.values[&global], origin, &scoped);
    let body = clauses::function(cx, clauses, Expect::Check(rho), span);
    let term = frames.close(cx, body);
    build::define(cx, global, term);
}
