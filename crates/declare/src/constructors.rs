//! Data constructors: from the signature as written to universals, existentials and equalities.

use std::sync::Arc;

use tyfam_context::origin::Site;
use tyfam_context::problem::{DeclarationProblem, Feature, Holder, NewtypeFault};
use tyfam_context::{ConstructorInfo, Cx, Global, Telescope};
use tyfam_hir::{ConstructorDecl, Extension, TypeId};
use tyfam_import::{Declared, Layout, Signature, notation};
use tyfam_kinds as kinds;
use tyfam_kinds::signature::Unsolved;
use tyfam_kinds::{binders, signature};
use tyfam_types::{DataCon, Store, Ty, TyCon, TyConSort, Type};

use crate::pending::PendingWrapper;

/// A selector may have to match every field, so a record's core can be quadratic in their number.
const MOST_FIELDS: usize = 2000;

/// What the constructors of one declaration build, and how its variables are written.
pub(crate) struct Template {
    pub shape: tyfam_import::Template,
    pub telescope: Telescope,
}

impl Template {
    pub(crate) fn new(tycon: TyCon, telescope: Telescope, head: Ty, is_newtype: bool) -> Template {
        Template {
            shape: tyfam_import::Template { tycon, vars: telescope.vars.clone(), head, is_newtype },
            telescope,
        }
    }
}

/// Checks a constructor and adds it to the store. `shared` is the declaration's own context.
pub(crate) fn declare(
    cx: &mut Cx<'_>,
    template: &Template,
    shared: &[Ty],
    written: &ConstructorDecl,
    is_alone: bool,
    wrappers: &mut Vec<PendingWrapper>,
) -> Option<DataCon> {
    if written.fields.len() > MOST_FIELDS {
        cx.report(written.span, DeclarationProblem::TooManyFields(MOST_FIELDS));
        return None;
    }
    let binders = (&written.implicit[..], &written.explicit[..]);
    let (own, types) = signature::generalised(cx, binders, Unsolved::Report, written.span, |cx| {
        let mut types = kinds::check_all(cx, &written.context, Store::CONSTRAINT);
        let result = written.result.map(|result| result_type(cx, result));
        let own_kind = cx.store.kind_of(result.unwrap_or(template.shape.head));
        for field in &written.fields {
            let kind = match own_kind {
                Some(kind) if template.shape.is_newtype && cx.env.has_unlifted => kind,
                _ => cx.open_kind(),
            };
            types.push(kinds::check(cx, field.ty, kind));
        }
        types.extend(written.fields.iter().map(|field| {
            field.multiplicity.map_or(Store::MANY, |it| kinds::check(cx, it, Store::MULTIPLICITY))
        }));
        types.extend(result);
        result.into_iter().for_each(|result| follow_instance(cx, template, result, written));
        types
    })?;
    let (context, rest) = types.split_at(written.context.len());
    let (fields, rest) = rest.split_at(written.fields.len());
    let (multiplicities, result) = rest.split_at(fields.len());
    let (user, layout) = match result.first() {
        Some(&result) => {
            if cx.module.language.impredicative_types {
                cx.attempt(|cx| tyfam_kinds::validity::monotype(cx, result, written.span))?;
            }
            let layout = Layout::refined(cx.store, &template.shape, &own.vars, result, cx.level);
            if layout.is_none() {
                cx.report(
                    written.span,
                    DeclarationProblem::WrongResult {
                        constructor: written.def,
                        result,
                        head: template.shape.head,
                    },
                );
            }
            (own, layout?)
        }
        None => {
            let mut user = template.telescope.clone();
            user.vars.extend(&own.vars);
            user.visibilities.extend(own.visibilities);
            (user, Layout::plain(cx.store, &template.shape, &own.vars))
        }
    };
    if template.shape.is_newtype {
        cx.attempt(|cx| check_newtype(cx, written, &layout))?;
    } else {
        cx.attempt(|cx| fields.iter().for_each(|&field| check_field(cx, field, written.span)))?;
    }
    if cx.lacks(Extension::GADTs)
        && !(layout.existentials.is_empty() && layout.equalities.is_empty() && context.is_empty())
    {
        cx.require(written.span, Feature::Existential(written.def));
    }
    let required = mentioning(cx.store, shared, fields);
    let result = result.first().copied().unwrap_or(template.shape.head);
    let signature = Signature {
        vars: &user.vars,
        visibilities: &user.visibilities,
        required: &required,
        context,
        fields,
        multiplicities,
        result,
    };
    let name = (cx.symbol(written.def), notation(cx.defs[written.def].fixity));
    let Declared { con: constructor, required, specified } =
        layout.declare(cx.store, &template.shape, name, signature);
    let info = ConstructorInfo {
        def: written.def,
        labels: written.fields.iter().map(|field| field.label).collect(),
        marks: written.fields.iter().map(|field| field.marks).collect(),
        required,
        is_infix: written.is_infix,
        specified,
        is_alone,
    };
    cx.env.constructor_info.insert(constructor, Arc::new(info));
    let user_type = cx.store[cx.store[constructor].promoted].kind;
    if user_type != cx.store[constructor].ty {
        cx.env.values.insert(Global::Value(written.def), user_type);
        wrappers.push(PendingWrapper {
            def: written.def,
            con: constructor,
            vars: user.vars,
            layout,
        });
    }
    Some(constructor)
}

/// As in GHC, a field's representation must be known without reducing any family.
fn check_field(cx: &mut Cx<'_>, field: Ty, span: tyfam_diagnostics::Span) {
    if cx.env.has_unlifted
        && let Some(kind) = cx.store.kind_of(field).map(|it| cx.store.zonk(it))
        && cx.store.flags(kind) != tyfam_types::Flags::default()
    {
        use tyfam_context::problem::{Problem, RepresentationRule};
        cx.report(span, Problem::Representation(field, RepresentationRule::Fixed(Holder::Field)));
    }
}

/// The predicates that share a variable with `fields`.
fn mentioning(store: &Store, preds: &[Ty], fields: &[Ty]) -> Vec<Ty> {
    let shares = |&pred: &Ty| {
        store.free_variables(&[pred]).iter().any(|var| store.free_variables(fields).contains(var))
    };
    preds.iter().copied().filter(shares).collect()
}

/// As in GHC, a result's kind is `Type` itself, and not a family call that reduces to it.
fn result_type(cx: &mut Cx<'_>, written: TypeId) -> Ty {
    let (ty, kind) = kinds::infer(cx, written);
    let span = cx.module.types[written].span;
    if let Type::Call(..) = cx.store.view(kind) {
        cx.report(span, DeclarationProblem::ResultKindIsCall(kind));
    }
    let expected = cx.open_kind();
    kinds::expect_kind(cx, ty, kind, expected, span)
}

/// A data instance's head settles the kinds that a constructor's result leaves open. Whether the
/// two agree is checked afterwards.
fn follow_instance(cx: &mut Cx<'_>, template: &Template, result: Ty, written: &ConstructorDecl) {
    if cx.store[template.shape.tycon].sort == TyConSort::DataFamily {
        let kept = std::mem::take(&mut cx.wanted);
        let shape = binders::loosen(cx, &template.telescope.vars, &[template.shape.head])[0];
        cx.unify(result, shape, written.span, Site::Signature);
        cx.wanted = kept;
    }
}

fn check_newtype(cx: &mut Cx<'_>, written: &ConstructorDecl, layout: &Layout) {
    let fault = match &written.fields[..] {
        _ if !layout.equalities.is_empty() => NewtypeFault::Refines,
        _ if !written.context.is_empty() => NewtypeFault::Context,
        _ if !layout.existentials.is_empty() => NewtypeFault::Existential,
        [field] if field.marks.is_explicit => NewtypeFault::Marked,
        [field] if field.marks.is_unrestricted || field.multiplicity.is_some() => {
            NewtypeFault::Unrestricted
        }
        [_] => return,
        _ => NewtypeFault::FieldCount,
    };
    cx.report(written.span, DeclarationProblem::Newtype(written.def, fault));
}
