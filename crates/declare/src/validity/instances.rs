//! The conditions on class instances that keep resolution coherent and finite.

use rustc_hash::FxHashSet;
use tyfam_context::predicates::close_over_dependencies;
use tyfam_context::problem::{FieldFault, InstanceProblem};
use tyfam_context::{Cx, imported};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Known};
use tyfam_import::shapes;
use tyfam_kinds::termination::{no_family, terminates};
use tyfam_kinds::validity::Position;
use tyfam_kinds::{ambiguity, validity as types};
use tyfam_types::{BuiltinClass, Literal, Store, Ty, TyConSort, Type, Visibility};

use crate::heads::InstanceHead;

/// Checks what an instance is for.
pub fn instance_head(cx: &mut Cx<'_>, head: &InstanceHead) {
    let class = &cx.store[head.class];
    if class.builtin.is_some() || cx.imported_as(class.tycon) == Some(cx.defs.of(Known::WithDict)) {
        return cx.report(head.span, InstanceProblem::BuiltInClass(head.class));
    }
    head.args.iter().for_each(|&arg| types::monotype(cx, arg, head.span));
    no_family(cx, &head.args, head.span);
    check_has_field(cx, head);
}

/// Checks an instance's context against its head.
pub fn instance_context(cx: &mut Cx<'_>, head: &InstanceHead) {
    let predicate = head.predicate(cx.store);
    let is_valid = cx.attempt(|cx| {
        head.context
            .iter()
            .for_each(|&pred| types::check(cx, pred, Position::Predicate, head.span));
        no_implicit_parameter(cx, &head.context, head.span);
        terminates(cx, &head.context, predicate, head.span);
        covers(cx, head);
    });
    if is_valid.is_some() && !head.context.is_empty() {
        let body = cx.store.qualified(&head.context, predicate);
        let ty = cx.store.forall(&head.vars, |_| Visibility::Specified, body);
        ambiguity::unambiguous(cx, ty, head.span);
    }
}

/// A dictionary is shared by all its uses, so it cannot hold the implicit parameters of one.
pub(super) fn no_implicit_parameter(cx: &mut Cx<'_>, context: &[Ty], span: Span) {
    let mut preds = context.to_vec();
    while let Some(pred) = preds.pop() {
        match cx.store.as_class(pred).map(|(class, args)| (cx.store[class].builtin, args)) {
            Some((Some(BuiltinClass::Tuple), parts)) => preds.extend(parts),
            Some((Some(BuiltinClass::ImplicitParameter), _)) => {
                return cx.report(span, InstanceProblem::ImplicitParameterInContext(pred));
            }
            _ => {}
        }
    }
}

/// The coverage condition: an instance must itself obey its class's functional dependencies.
fn covers(cx: &mut Cx<'_>, head: &InstanceHead) {
    for fundep in cx.store[head.class].fundeps.clone() {
        let pick = |at: &[u32]| at.iter().map(|&i| head.args[i as usize]).collect::<Vec<_>>();
        let (from, mut to) = (pick(&fundep.from), cx.store.free_variables(&pick(&fundep.to)));
        // A variable comes after those of its kind, and is the better one to name.
        to.reverse();
        let mut fixed: FxHashSet<Ty> = cx.store.free_variables(&from).into_iter().collect();
        let Some(&loose) = to.iter().find(|var| !fixed.contains(var)) else { continue };
        close_over_dependencies(cx.store, &head.context, &mut fixed);
        let still_loose = to.iter().copied().find(|var| !fixed.contains(var));
        if still_loose.is_none() && cx.module.language.undecidable_instances {
            continue;
        }
        let hidden =
            cx.store.hidden_arguments(cx.store[cx.store[head.class].tycon].kind, head.args.len());
        let from = fundep
            .from
            .iter()
            .map(|&at| at as usize)
            .filter(|&at| !hidden[at])
            .map(|at| head.args[at])
            .collect();
        let (loose, is_covered_by_context) = (still_loose.unwrap_or(loose), still_loose.is_none());
        return cx
            .report(head.span, InstanceProblem::Coverage { from, loose, is_covered_by_context });
    }
}

/// Reports a written instance of `HasField` that could overlap one that a field implies.
fn check_has_field(cx: &mut Cx<'_>, head: &InstanceHead) {
    let (true, &[_, label, record, _]) = (
        cx.imported_as(cx.store[head.class].tycon) == Some(cx.defs.of(Known::HasField)),
        &head.args[..],
    ) else {
        return;
    };
    let fault = match cx.store.as_con_app(record) {
        None => FieldFault::NoConstructor,
        Some((tycon, _)) if cx.store[tycon].sort == TyConSort::DataFamily => FieldFault::DataFamily,
        Some((tycon, _)) => {
            let constructors = imported::constructors_of(cx, tycon);
            let infos = constructors.iter().filter_map(|con| cx.env.constructor_info.get(con));
            let mut fields = infos.flat_map(|info| info.labels.iter().flatten());
            if !fields.any(|&field| may_name(cx, label, field)) {
                return;
            }
            FieldFault::Overlaps
        }
    };
    cx.report(head.span, InstanceProblem::HasField(fault));
}

fn may_name(cx: &Cx<'_>, label: Ty, field: DefId) -> bool {
    match cx.store.get(label) {
        Type::Lit(Literal::Symbol(text)) => &cx.store[text] == cx.name(field),
        Type::Var(var) => {
            cx.store[var].kind == Store::SYMBOL
                || shapes::as_var(cx.store, cx.store[var].kind).is_some()
        }
        _ => false,
    }
}
