//! The conditions on class instances that keep resolution coherent and finite.

use crate::declare::fields;
use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_types::{BuiltinClass, Class, Store, Ty, Type, Visibility};

use super::types::{self, Place};
use super::{ambiguity, close_over_dependencies};
use crate::context::Cx;
use crate::declare::instances::InstanceHead;
use crate::{codes, report, shapes};

/// Checks what an instance is for.
pub(crate) fn instance_head(cx: &mut Cx<'_>, head: &InstanceHead) {
    if cx.module.trusted {
        return;
    }
    let class = &cx.store[head.class];
    if class.builtin.is_some() || is_with_dict(cx, head.class) {
        let name = &cx.store[cx.store[class.tycon].name];
        let message = format!("`{name}` is built in, so it cannot be given instances");
        return cx.error(codes::INSTANCE_HEAD, head.span, message);
    }
    head.args.iter().for_each(|&arg| types::monotype(cx, arg, head.span));
    no_family(cx, &head.args, head.span);
    fields::check_written(cx, head);
}

/// Whether a class is `WithDict`, whose rule would need an unchecked cast.
pub(crate) fn is_with_dict(cx: &Cx<'_>, class: Class) -> bool {
    let tycon = cx.store[class].tycon;
    &cx.store[cx.store[tycon].name] == "WithDict" && cx.env.bundled.contains(&tycon)
}

fn no_family(cx: &mut Cx<'_>, args: &[Ty], span: Span) {
    if let Some(call) = shapes::find_call(cx.store, args) {
        let message = format!("an instance cannot match on the family call `{}`", cx.show(call));
        let hint = "use a variable, and equate it with the call in the context";
        cx.advise(codes::INSTANCE_HEAD, span, message, hint);
    }
}

/// Checks an instance's context against its head.
pub(crate) fn instance_context(cx: &mut Cx<'_>, head: &InstanceHead) {
    if cx.module.trusted {
        return;
    }
    let predicate = head.predicate(cx.store);
    let is_valid = cx.attempt(|cx| {
        head.context.iter().for_each(|&pred| types::check(cx, pred, Place::Predicate, head.span));
        no_call_stack(cx, &head.context, head.span);
        terminates(cx, &head.context, predicate, head.span);
        covers(cx, head);
    });
    if is_valid.is_some() && !head.context.is_empty() {
        let body = cx.store.qualified(&head.context, predicate);
        let ty = cx.store.forall(&head.vars, |_| Visibility::Specified, body);
        ambiguity::unambiguous(cx, ty, head.span);
    }
}

/// A dictionary is shared by all its uses, so it cannot hold the call stack of one of them.
pub(super) fn no_call_stack(cx: &mut Cx<'_>, context: &[Ty], span: Span) {
    let mut preds = context.to_vec();
    while let Some(pred) = preds.pop() {
        match cx.store.as_class(pred).map(|(class, args)| (cx.store[class].builtin, args)) {
            Some((Some(BuiltinClass::Tuple), parts)) => preds.extend(parts),
            Some((Some(BuiltinClass::CallStack), _)) => {
                let message =
                    "the context of a class or an instance cannot have `HasCallStack`".to_owned();
                return cx.advise(
                    codes::INSTANCE_HEAD,
                    span,
                    message,
                    "move it to the signatures of the methods",
                );
            }
            _ => {}
        }
    }
}

/// A quantified constraint is a local instance, with the same conditions.
pub(super) fn quantified_constraint(cx: &mut Cx<'_>, context: &[Ty], head: Ty, span: Span) {
    let (root, args) = cx.store.spine(head);
    match cx.store.get(root) {
        _ if cx
            .store
            .as_class(head)
            .is_some_and(|it| cx.store[it.0].builtin == Some(BuiltinClass::Tuple)) =>
        {
            let message =
                "a quantified constraint cannot conclude a tuple of constraints".to_owned();
            cx.advise(codes::INSTANCE_HEAD, span, message, "quantify each of them");
        }
        Type::Call(..) => {
            let message = format!(
                "a quantified constraint cannot conclude `{}`, a family call",
                cx.show(head)
            );
            cx.error(codes::INSTANCE_HEAD, span, message);
        }
        Type::Con(_) => {
            no_family(cx, &args, span);
            terminates(cx, context, head, span);
        }
        _ => terminates(cx, context, head, span),
    }
}

fn terminates(cx: &mut Cx<'_>, context: &[Ty], head: Ty, span: Span) {
    if cx.module.language.undecidable_instances {
        return;
    }
    if let Some(&pred) = context.iter().find(|&&pred| !is_smaller(cx.store, pred, head)) {
        let mut printer = cx.printer();
        let (pred, head) = (printer.print(pred), printer.print(head));
        let message =
            format!("the constraint `{pred}` is no smaller than the instance head `{head}`");
        let error = Diagnostic::error(codes::UNDECIDABLE, span, message)
            .with_note(
                "it must have fewer parts, repeat no variable more often, and call no family",
            )
            .with_hint("turn on `UndecidableInstances`");
        cx.report(error);
    }
}

/// Whether solving `head` by way of `pred` makes progress.
fn is_smaller(store: &Store, pred: Ty, head: Ty) -> bool {
    if let Type::Forall(_, _, body) | Type::Qualified(_, body) = store.view(pred) {
        return is_smaller(store, body, head);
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
    let (mut size, mut uses) = (0, FxHashMap::default());
    while let Some(ty) = stack.pop() {
        let (head, args) = store.spine(ty);
        size += if head == Store::TYPE || head == Store::CONSTRAINT { 3 } else { 1 };
        match store.get(head) {
            _ if size > LARGEST => return None,
            Type::Call(..) if report::is_custom_error(store, head) => continue,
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
        let mut printer = cx.printer();
        let hidden =
            cx.store.hidden_arguments(cx.store[cx.store[head.class].tycon].kind, head.args.len());
        let from = fundep.from.iter().map(|&at| at as usize).filter(|&at| !hidden[at]);
        let from: Vec<String> = from.map(|at| printer.print(head.args[at])).collect();
        let (from, loose) = (from.join("`, `"), printer.print(still_loose.unwrap_or(loose)));
        let message = format!(
            "this instance breaks a functional dependency: `{loose}` is not determined by `{from}`"
        );
        let error = Diagnostic::error(codes::COVERAGE, head.span, message);
        return cx.report(match still_loose {
            Some(_) => error,
            None => error.with_hint("turn on `UndecidableInstances`, so that the context counts"),
        });
    }
}
