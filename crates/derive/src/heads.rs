//! Which instance a `deriving` clause or declaration asks for.

use tyfam_context::origin::Site;
use tyfam_context::problem::{InstanceProblem, Obstacle};
use tyfam_context::{Cx, Telescope, unsolved};
use tyfam_declare::heads::InstanceHead;
use tyfam_declare::{DataType, instances};
use tyfam_hir::{Deriving, Signature, Strategy, TypeKind};
use tyfam_import::shapes;
use tyfam_kinds as kinds;
use tyfam_kinds::signature::Unsolved;
use tyfam_kinds::{binders, signature, validity};
use tyfam_types::{Store, Ty};

use crate::stock;
use crate::stock::Stock;
use crate::subject::{Request, Subject, refuse};

fn via_signature(written: &Deriving) -> Option<&Signature> {
    match &written.strategy {
        Some(Strategy::Via(signature)) => Some(signature),
        _ => None,
    }
}

/// Checks the class, or the instance type, together with the `via` type, whose variables it may
/// use. `class` returns the class and the kind of its last argument, which are followed by the
/// `via` type in the result.
fn with_via(
    cx: &mut Cx<'_>,
    written: &Deriving,
    class: impl FnOnce(&mut Cx<'_>) -> [Ty; 2],
) -> Option<(Telescope, Vec<Ty>)> {
    let signatures = || via_signature(written).into_iter().chain([&written.signature]);
    let implicit: Vec<_> = signatures().flat_map(|signature| signature.implicit.clone()).collect();
    let explicit = via_signature(written).map_or(&[][..], |via| &via.explicit);
    let mut own = Vec::new();
    let span = written.signature.span;
    let explicit = [explicit, &written.signature.explicit].concat();
    let (telescope, types) =
        signature::generalised(cx, (&implicit, &explicit), Unsolved::Report, span, |cx| {
            own.extend(class(cx));
            let via = via_signature(written).map(|via| kinds::check(cx, via.body, own[1]));
            [own, via.into_iter().collect()].concat()
        })?;
    cx.attempt(|cx| types[2..].iter().for_each(|&via| validity::monotype(cx, via, span)))?;
    Some((telescope, types))
}

pub(crate) fn standalone(cx: &mut Cx<'_>, written: &Deriving) -> Option<Request> {
    cx.attempt(|cx| instances::check_class_is_named(cx, written.signature.body))?;
    let mut body = written.signature.body;
    let mut infers_context = false;
    if let TypeKind::Qualified(context, rest) = &cx.module.types[body].kind
        && let [only] = context[..]
        && matches!(cx.module.types[only].kind, TypeKind::Wildcard)
    {
        cx.names.wildcards = vec![(Store::CONSTRAINT, cx.module.types[only].span)];
        cx.note_wildcards();
        body = *rest;
        infers_context = true;
    }
    let (telescope, types) = with_via(cx, written, |cx| {
        let ty = kinds::check(cx, body, Store::CONSTRAINT);
        let (_, head) = shapes::split_context(cx.store, ty);
        let last = cx.store.spine(head).1.last().and_then(|&last| cx.store.kind_of(last));
        [ty, last.unwrap_or(Store::TYPE)]
    })?;
    let head = InstanceHead::of(cx, &telescope, types[0], written.signature.span)?;
    tyfam_declare::validity::instances::written_head(cx, &head, body);
    Some(Request { head, via: types.get(2).copied(), infers_context, is_standalone: true })
}

/// The class's kind decides how many of the type's arguments are dropped, and may specialise the
/// kinds of the others.
pub(crate) fn of_clause(
    cx: &mut Cx<'_>,
    written: &Deriving,
    data_type: &DataType,
) -> Option<Request> {
    let span = written.signature.span;
    let outer = cx.enter();
    let checked = with_via(cx, written, |cx| {
        let kind = cx.meta(Store::TYPE);
        let class_kind = cx.store.function(kind, Store::CONSTRAINT);
        [kinds::check(cx, written.signature.body, class_kind), kind]
    });
    let specialised = checked.and_then(|(own, mut types)| {
        types.push(data_type.head);
        let types = binders::loosen(cx, &[&data_type.vars[..], &own.vars].concat(), &types);
        specialise(cx, &types, data_type, written)
    });
    cx.simplify();
    let left = cx.leave(outer);
    let (types, dropped) = specialised?;
    unsolved::report(cx, left)?;
    for meta in shapes::metas(cx.store, &[&types[..], &dropped].concat()) {
        binders::skolemise(cx, meta, "k");
    }
    let types: Vec<Ty> = types.iter().map(|&ty| cx.store.zonk(ty)).collect();
    let telescope =
        Telescope { vars: shapes::rigid_vars(cx.store, &types), ..Telescope::default() };
    let head = InstanceHead::of(cx, &telescope, types[0], span)?;
    let mut seen = head.vars.clone();
    for ty in dropped {
        match shapes::as_var(cx.store, ty).filter(|var| !seen.contains(var)) {
            Some(var) => seen.push(var),
            None => {
                return refuse(cx, &head, Obstacle::DroppedArguments);
            }
        }
    }
    Some(Request { head, via: types.get(1).copied(), infers_context: true, is_standalone: false })
}

/// From the class, its argument's kind, any `via` type and the data type: the instance's predicate
/// followed by any `via` type, and the arguments dropped.
fn specialise(
    cx: &mut Cx<'_>,
    types: &[Ty],
    data_type: &DataType,
    written: &Deriving,
) -> Option<(Vec<Ty>, Vec<Ty>)> {
    let &[class, kind, ref via @ .., full] = types else { return None };
    let span = written.signature.span;
    let count = shapes::split_parameters(cx.store, kind, usize::MAX).0.len();
    let (root, args) = cx.store.spine(full);
    let Some((kept, dropped)) = args.len().checked_sub(count).map(|kept| args.split_at(kept))
    else {
        cx.report(span, InstanceProblem::DerivedKind { class, kind, data_type: data_type.head });
        return None;
    };
    let ty = cx.store.apps(root, kept);
    let actual = cx.store.kind_of(ty)?;
    cx.unify(actual, kind, span, Site::Type(ty));
    let predicate = cx.store.app(class, ty);
    let stock = cx.store.as_class(predicate).and_then(|(class, _)| Stock::of(cx, class));
    if let Some(stock) =
        stock.filter(|stock| stock.maps() && via.is_empty() && cx.wanted.is_empty())
    {
        let full = cx.store.zonk(full);
        let constructors = data_type.constructors.clone();
        let subject = Subject {
            full,
            dropped: dropped.to_vec(),
            constructors,
            is_newtype: data_type.is_newtype,
        };
        stock::specialise_functors(cx, &subject, stock, span);
    }
    Some(([&[predicate], via].concat(), dropped.to_vec()))
}
