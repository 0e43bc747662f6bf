//! Matching a constructor: its existential variables, its givens and its fields.

use tyfam_context::Global;
use tyfam_context::origin::{Site, Why};
use tyfam_context::problem::{Holder, TermProblem};
use tyfam_core::{Case, TermId, Var};
use tyfam_diagnostics::Span;
use tyfam_hir::{Constructor, DefId, DefSort, FieldBinding, PatternId, Signature};
use tyfam_import::shapes;
use tyfam_kinds as kinds;
use tyfam_types::{Args, DataCon, MetaSort, Store, Ty, TyConSort};

use crate::frames::Frame;
use crate::patterns::{Matcher, Timing, instantiated};
use crate::state::TermCx;
use crate::{build, polymorphism, type_arguments};

/// The constructor that a name means. For a pattern synonym, that of its view.
pub(crate) fn resolve(cx: &mut TermCx<'_>, name: Constructor, span: Span) -> Option<DataCon> {
    let def = match name {
        Constructor::Nil => return Some(Store::NIL),
        Constructor::Cons => return Some(Store::CONS),
        Constructor::Tuple(arity) => {
            kinds::check_tuple_length(cx, arity as usize, span);
            return Some(cx.store.tuple_constructor(arity));
        }
        Constructor::Def(def) => def,
    };
    if cx.rules().types_in_terms && type_arguments::is_type(cx, def) {
        cx.report(span, TermProblem::TypeAsTerm);
        return None;
    }
    cx.env.constructors.get(&def).copied()
}

/// Whether every value of a constructor's type is built by it.
pub(crate) fn is_alone(cx: &TermCx<'_>, name: Constructor) -> bool {
    match name {
        Constructor::Nil | Constructor::Cons => false,
        Constructor::Tuple(_) => true,
        Constructor::Def(def) => {
            cx.env.constructors.get(&def).is_none_or(|con| cx.env.constructor_info[con].is_alone)
        }
    }
}

/// Whether building a value consumes its field at this position exactly once.
pub(crate) fn is_linear(cx: &TermCx<'_>, con: DataCon, index: usize) -> bool {
    cx.env.constructor_info.get(&con).is_none_or(|info| {
        cx.defs[info.def].sort != DefSort::PatternSynonym && !info.marks[index].is_unrestricted
    })
}

/// Whether a field's multiplicity is neither `One` nor `Many`, but a type that its signature gives.
pub(crate) fn has_written_multiplicity(cx: &TermCx<'_>, con: DataCon, index: usize) -> bool {
    let mut body = cx.store[con].ty;
    while let tyfam_types::Type::Forall(_, _, rest) | tyfam_types::Type::Qualified(_, rest) =
        cx.store.get(body)
    {
        body = rest;
    }
    shapes::multiplicities(cx.store, body, index + 1)
        .get(index)
        .is_some_and(|&it| it != Store::MANY)
}

/// Where a constructor has a field, or an error.
pub(crate) fn field_index(
    cx: &mut TermCx<'_>,
    con: DataCon,
    field: DefId,
    span: Span,
) -> Option<usize> {
    let info = cx.env.constructor_info.get(&con);
    let index = info.and_then(|info| info.labels.iter().position(|&label| label == Some(field)));
    if index.is_none() {
        cx.report(span, TermProblem::NoSuchField(con, field));
    }
    index
}

impl Matcher {
    pub(crate) fn positional(
        &mut self,
        cx: &mut TermCx<'_>,
        name: Constructor,
        types: &[Signature],
        patterns: &[PatternId],
        scrutinee: Var,
        span: Span,
    ) {
        let Some(con) = resolve(cx, name, span) else {
            return self.recover(cx, patterns.iter().copied());
        };
        let fields = self.constructor(cx, con, types, scrutinee, span);
        if fields.len() != patterns.len() {
            cx.report(span, TermProblem::PatternArity(con, patterns.len()));
            return self.recover(cx, patterns.iter().copied());
        }
        for (index, (&pattern, field)) in patterns.iter().zip(fields).enumerate() {
            self.field(cx, con, index, pattern, field);
        }
    }

    fn field(
        &mut self,
        cx: &mut TermCx<'_>,
        con: DataCon,
        index: usize,
        pattern: PatternId,
        field: Var,
    ) {
        let outer = self.allowed.clone();
        match (&mut self.allowed, self.multiplicities.get(&field)) {
            (Some(allowed), Some(&multiplicity)) => allowed.push(multiplicity),
            (Some(_), None) if !is_linear(cx, con, index) => self.allowed = None,
            _ => {}
        }
        self.pattern(cx, pattern, field);
        self.allowed = outer;
    }

    pub(crate) fn record(
        &mut self,
        cx: &mut TermCx<'_>,
        name: Constructor,
        bindings: &[FieldBinding<PatternId>],
        scrutinee: Var,
        span: Span,
    ) {
        let Some(con) = resolve(cx, name, span) else {
            return self.recover(cx, bindings.iter().map(|binding| binding.value));
        };
        let fields = self.constructor(cx, con, &[], scrutinee, span);
        // As in GHC, a linear field may be left out.
        for binding in bindings {
            match field_index(cx, con, binding.field, binding.span) {
                Some(index) => self.field(cx, con, index, binding.value, fields[index]),
                None => self.recover(cx, [binding.value]),
            }
        }
    }

    /// Matches a constructor, and returns a variable for each field.
    pub(crate) fn constructor(
        &mut self,
        cx: &mut TermCx<'_>,
        con: DataCon,
        types: &[Signature],
        scrutinee: Var,
        span: Span,
    ) -> Vec<Var> {
        let info = cx.env.constructor_info.get(&con);
        let synonym =
            info.map(|info| info.def).filter(|&def| cx.defs[def].sort == DefSort::PatternSynonym);
        self.frames.can_fail |=
            info.map_or(con == Store::NIL || con == Store::CONS, |info| !info.is_alone);
        if synonym.is_some() {
            self.discard(cx, span);
        }
        let value = instantiated(cx, scrutinee, span);
        let (scrutinee, universals) = match synonym {
            Some(def) => through_matcher(cx, def, con, value, span),
            None => as_parent(cx, con, value, span),
        };
        if cx.store[con].is_newtype {
            cx.require_fixed(value.1, span, Holder::Scrutinee);
        }
        for pred in cx.required(con, &universals) {
            cx.want(pred, span, Why::Constructor(con));
        }
        check_type_argument_count(cx, con, types);
        type_arguments(cx, con, types, &universals, 0);
        let declaration = cx.store[con].clone();
        let body = shapes::apply(cx.store, declaration.ty, &universals);
        let outer = (declaration.existentials + declaration.context > 0).then(|| cx.enter());
        let (existentials, body) =
            shapes::open_some(cx.store, body, cx.level, declaration.existentials as usize);
        let (context, body) = shapes::split_context(cx.store, body);
        let givens: Vec<_> = context.into_iter().map(|pred| cx.store.fresh_ev_var(pred)).collect();
        let (field_types, _) =
            shapes::split_parameters(cx.store, body, declaration.fields as usize);
        let fields: Vec<Var> = field_types.iter().map(|&ty| build::fresh(cx, "x", ty)).collect();
        if self.allowed.is_some() {
            let written = shapes::multiplicities(cx.store, body, fields.len())
                .into_iter()
                .zip(&fields)
                .enumerate();
            self.multiplicities.extend(
                written
                    .filter(|&(position, _)| has_written_multiplicity(cx, con, position))
                    .map(|(_, (multiplicity, &field))| (field, multiplicity)),
            );
        }
        if self.timing == Timing::Lazy
            && shapes::rigid_vars(cx.store, &field_types)
                .iter()
                .any(|var| existentials.contains(var))
        {
            cx.report(span, TermProblem::LazyExistential(con));
        }
        self.frames.push(Frame::Case(Box::new(Case {
            scrutinee,
            constructor: con,
            universals: cx.store.ty_list(&universals),
            existentials: existentials.clone(),
            givens: givens.clone(),
            fields: fields.clone(),
            body: scrutinee,
        })));
        let hidden = cx.vars(&existentials);
        if let Some(outer) = outer {
            existentials.iter().for_each(|&var| cx.solver.mark_opaque(var));
            let origin = cx.origins.add(span, Why::Match(con));
            self.frames.assume(cx, outer, existentials, givens, origin);
        }
        type_arguments(cx, con, types, &hidden, universals.len());
        fields
    }
}

/// Matches a pattern's `@` arguments against `variables`, which are the constructor's from position
/// `first` on. Universals come first, and outside the constructor's givens.
fn type_arguments(
    cx: &mut TermCx<'_>,
    con: DataCon,
    types: &[Signature],
    variables: &[Ty],
    first: usize,
) {
    for (index, written) in types.iter().enumerate() {
        let position = match cx.env.constructor_info.get(&con) {
            Some(info) => info.specified.get(index).copied(),
            None => Some(index).filter(|&index| index < cx.store[con].universals as usize),
        };
        let Some(position) = position else { return };
        if let Some(&variable) = position.checked_sub(first).and_then(|i| variables.get(i)) {
            if cx.rules().type_patterns_shadow {
                type_arguments::type_pattern(cx, written, variable);
                continue;
            }
            let kind = cx.store.kind_of(variable).unwrap_or_else(|| cx.meta(Store::TYPE));
            let ty = Matcher::written_type(cx, written, kind);
            cx.unify(ty, variable, written.span, Site::Signature);
        }
    }
}

/// Reports a surplus `@` argument.
fn check_type_argument_count(cx: &mut TermCx<'_>, con: DataCon, types: &[Signature]) {
    let info = cx.env.constructor_info.get(&con);
    let most = info.map_or(cx.store[con].universals as usize, |info| info.specified.len());
    if let Some(surplus) = types.get(most) {
        cx.report(surplus.span, TermProblem::SurplusTypeArgument(con));
    }
}

/// A value at the constructor's result type, and that type's universal arguments.
fn as_parent(
    cx: &mut TermCx<'_>,
    con: DataCon,
    (term, ty): (TermId, Ty),
    span: Span,
) -> (TermId, Args) {
    let declaration = cx.store[con].clone();
    let count = declaration.universals as usize;
    if let Some((tycon, args)) = cx.store.as_con_app(ty)
        && tycon == declaration.parent
        && args.len() == count
        && cx.store[tycon].sort != TyConSort::DataFamily
    {
        return (term, args);
    }
    let mut left = 0..count;
    let (universals, body) =
        cx.open_flexibly(declaration.ty, MetaSort::Monotype, |_| left.next().is_some());
    let (_, body) = shapes::open_some(cx.store, body, cx.level, declaration.existentials as usize);
    let (_, body) = shapes::split_context(cx.store, body);
    let (_, result) = shapes::split_parameters(cx.store, body, declaration.fields as usize);
    (conformed(cx, (term, ty), result, span), universals)
}

fn conformed(cx: &mut TermCx<'_>, (term, ty): (TermId, Ty), matched: Ty, span: Span) -> TermId {
    let co = cx.unify(matched, ty, span, Site::Pattern);
    let co = cx.store.sym(co);
    build::cast(cx, term, co)
}

/// A pattern synonym's view of a value, and the view's universal arguments.
fn through_matcher(
    cx: &mut TermCx<'_>,
    def: DefId,
    view: DataCon,
    value: (TermId, Ty),
    span: Span,
) -> (TermId, Args) {
    let Some(matcher) = build::global(cx, Global::Matcher(def)) else {
        return as_parent(cx, view, value, span);
    };
    let term = build::var(cx, matcher);
    let (term, ty) = polymorphism::instantiate(
        cx,
        term,
        build::type_of(cx, matcher),
        span,
        Why::Constructor(view),
    );
    let (_, matched, result) = polymorphism::as_function(cx, ty, span, Site::Pattern);
    let value = conformed(cx, value, matched, span);
    (build::apply(cx, term, &[value]), cx.store.spine(result).1)
}
