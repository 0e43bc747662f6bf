//! The conditions that keep the search for instances finite, whether they are global or quantified.

use rustc_hash::FxHashMap;
use tyfam_context::problem::{InstanceProblem, KindProblem};
use tyfam_context::{Cx, predicates};
use tyfam_diagnostics::Span;
use tyfam_import::shapes;
use tyfam_types::{BuiltinClass, Store, Ty, Type};

/// Reports a family call in the arguments of an instance's head.
pub fn no_family(cx: &mut Cx<'_>, args: &[Ty], span: Span) {
    if let Some(call) = shapes::find_call(cx.store, args) {
        cx.report(span, InstanceProblem::FamilyInHead(call));
    }
}

/// A quantified constraint is a local instance, with the same conditions.
pub fn quantified_constraint(cx: &mut Cx<'_>, context: &[Ty], head: Ty, span: Span) {
    let (root, args) = cx.store.spine(head);
    match cx.store.get(root) {
        _ if cx
            .store
            .as_class(head)
            .is_some_and(|(class, _)| cx.store[class].builtin == Some(BuiltinClass::Tuple)) =>
        {
            cx.report(span, KindProblem::QuantifiedTuple);
        }
        Type::Call(..) => {
            cx.report(span, KindProblem::QuantifiedCall(head));
        }
        Type::Con(_) => {
            no_family(cx, &args, span);
            terminates(cx, context, head, span);
        }
        _ => terminates(cx, context, head, span),
    }
}

/// Reports a predicate of `context` that is no smaller than `head`.
pub fn terminates(cx: &mut Cx<'_>, context: &[Ty], head: Ty, span: Span) {
    if cx.module.language.undecidable_instances {
        return;
    }
    if let Some(&pred) = context.iter().find(|&&pred| !is_smaller(cx.store, pred, head)) {
        cx.report(span, InstanceProblem::NotSmaller(pred, head));
    }
}

/// Whether solving `head` by way of `pred` makes progress.
fn is_smaller(store: &Store, pred: Ty, head: Ty) -> bool {
    if let Type::Forall(_, _, body) | Type::Qualified(_, body) = store.view(pred) {
        return is_smaller(store, body, head);
    }
    if store.as_unsatisfiable(pred).is_some() {
        return true;
    }
    match store.as_class(pred).map(|(class, args)| (store[class].builtin, args)) {
        Some((Some(BuiltinClass::Tuple), parts)) => {
            parts.iter().all(|&p| is_smaller(store, p, head))
        }
        Some((
            Some(BuiltinClass::KnownNat | BuiltinClass::KnownSymbol | BuiltinClass::KnownChar),
            _,
        ))
        | Some((None, _))
        | None => match (measure(store, written_parts(store, pred)), measure(store, vec![head])) {
            (Some((size, uses)), Some((limit, allowed))) => {
                let is_allowed = |(var, count)| allowed.get(var).is_some_and(|most| count <= most);
                size == 1 && uses.is_empty() || size < limit && uses.iter().all(is_allowed)
            }
            _ => false,
        },
        Some(_) => true,
    }
}

/// The size of some types, and how often they have each variable. A family call has no size, and
/// nor has a type too large to count. As in GHC, `Type` and `Constraint` count as three.
fn measure(store: &Store, mut stack: Vec<Ty>) -> Option<(usize, FxHashMap<Ty, usize>)> {
    const LARGEST: usize = 100_000;
    let mut size = 0;
    let mut uses = FxHashMap::default();
    while let Some(ty) = stack.pop() {
        let (head, args) = store.spine(ty);
        size += if head == Store::TYPE || head == Store::CONSTRAINT { 3 } else { 1 };
        match store.get(head) {
            _ if size > LARGEST => return None,
            Type::Call(..) if predicates::is_custom_error(store, head) => continue,
            Type::Call(..) => return None,
            Type::Var(_) | Type::Meta(_) => *uses.entry(head).or_insert(0) += 1,
            _ => stack.extend(store.children(head)),
        }
        stack.extend(args);
    }
    Some((size, uses))
}

/// A predicate's head and its written arguments.
fn written_parts(store: &Store, pred: Ty) -> Vec<Ty> {
    let Some((tycon, args)) = store.as_con_app(pred) else { return vec![pred] };
    let hidden = store.hidden_arguments(store[tycon].kind, args.len());
    let written = args.into_iter().zip(hidden).filter(|(_, hidden)| !hidden).map(|(arg, _)| arg);
    written.chain([store.spine(pred).0]).collect()
}
