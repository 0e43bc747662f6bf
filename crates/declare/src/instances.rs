//! Class instances, and their associated instances.

use tyfam_context::problem::InstanceProblem;
use tyfam_context::{Cx, unsolved};
use tyfam_hir::{ClassInstance, DefId, Known, TypeId, TypeKind};
use tyfam_import::TypeEntity;
use tyfam_kinds::signature;
use tyfam_kinds::signature::Unsolved;
use tyfam_types::{Store, Ty, Type};

use crate::families::Enclosing;
use crate::heads::InstanceHead;
use crate::pending::{Pending, PendingInstance};
use crate::validity::instances as instance_validity;
use crate::{axioms, data, families, written};

/// Checks an instance's head and associated instances, and queues its methods.
pub(crate) fn class_instance<'a>(
    cx: &mut Cx<'a>,
    written: &'a ClassInstance,
    pending: &mut Pending<'a>,
) {
    let span = written.signature.span;
    let checked = signature::open(cx, &written.signature, Store::CONSTRAINT, Unsolved::Report)
        .and_then(|(telescope, body)| {
            let head = InstanceHead::of(cx, &telescope, body, span)?;
            cx.attempt(|cx| {
                check_class_is_named(cx, written.signature.body);
                instance_validity::instance_head(cx, &head)
            })?;
            Some((telescope.scoped, head))
        });
    let Some((scoped, head)) = checked else {
        return cx.mark_failed(written.data.iter().flat_map(|data| written::members(&data.body)));
    };
    instance_validity::written_head(cx, &head, written.signature.body);
    let is_generic = [Known::Generic, Known::Generic1]
        .into_iter()
        .any(|it| cx.imported_as(cx.store[head.class].tycon) == Some(cx.defs.of(it)));
    if is_generic && !crate::safety::allows_unsafe_feature(cx) {
        cx.report(span, InstanceProblem::UnsafeGeneric);
    }
    let enclosing = Enclosing { args: head.args.clone() };
    let outer = cx.enter();
    written.data.iter().for_each(|data| data::instance(cx, data, Some(&enclosing), pending));
    written.types.iter().for_each(|equation| families::instance(cx, equation, Some(&enclosing)));
    let left = cx.leave(outer);
    unsolved::report(cx, left);
    let given: Vec<DefId> = written.types.iter().map(|equation| equation.lhs.family).collect();
    if !cx.module.is_boot {
        associated_defaults(cx, &head, &given);
    }
    instance_validity::instance_context(cx, &head, Some(written.signature.body));
    let instance = head.declare(cx, written.overlap);
    if !cx.module.is_boot {
        pending.instances.push(PendingInstance { instance, scoped, written: Some(written), span });
    }
}

/// Reports an instance's type whose head names its class through a synonym.
pub fn check_class_is_named(cx: &mut Cx<'_>, mut ty: TypeId) {
    let types = &cx.module.types;
    while let TypeKind::Qualified(_, inner)
    | TypeKind::App(inner, _)
    | TypeKind::Annotated(inner, _) = types[ty].kind
    {
        ty = inner;
    }
    if let TypeKind::Con(def) = types[ty].kind
        && let Some(TypeEntity::Synonym(_)) = cx.env.types.get(&def)
    {
        cx.report(types[ty].span, InstanceProblem::OfSynonym(def));
    }
}

/// An associated family's arguments in an instance: the class's where they are shared, and
/// otherwise new variables.
pub fn associated_arguments(cx: &mut Cx<'_>, def: DefId, class_args: &[Ty]) -> Option<Vec<Ty>> {
    let &TypeEntity::Family(family, _) = cx.env.types.get(&def)? else { return None };
    let mut kind = cx.store[family].kind;
    let mut args = Vec::new();
    for position in cx.env.associated.get(&def)?.class_positions.clone() {
        let (parameter, rest) = match cx.store.get(kind) {
            Type::Forall(_, parameter, rest) => (parameter, rest),
            _ => cx.store.as_function(kind)?,
        };
        let arg = position.map(|position| class_args[position]).unwrap_or_else(|| {
            let name = cx.store.symbol("x");
            let var = cx.store.fresh_var(name, parameter, cx.level.deeper());
            cx.store.var(var)
        });
        args.push(arg);
        kind = cx.store.instantiate(rest, &[arg]);
    }
    Some(args)
}

/// Adds the class's default for each associated family that is not among those `given`.
pub fn associated_defaults(cx: &mut Cx<'_>, head: &InstanceHead, given: &[DefId]) {
    let Some(info) = cx.env.classes.get(&head.class).cloned() else { return };
    for &def in info.families.iter().filter(|def| !given.contains(def)) {
        if let Some(default) = cx.env.associated.get(&def).and_then(|family| family.default)
            && let Some(&TypeEntity::Family(family, _)) = cx.env.types.get(&def)
            && let Some(patterns) = associated_arguments(cx, def, &head.args)
        {
            let rhs = cx.store.instantiate(default, &patterns);
            axioms::add_equation(
                cx,
                family,
                patterns,
                rhs,
                head.span,
                axioms::Termination::Unchecked,
            );
        }
    }
}
