//! The heads of class instances, and their associated instances.

use tyfam_diagnostics::Span;
use tyfam_hir::{self as hir, ClassInstance, DefId, TypeId, TypeKind};
use tyfam_types::{Class, Instance, InstanceDecl, Overlap, Store, Ty, TyVar, Type, Unit};

use super::families::{self, Enclosing};
use super::group::lose;
use super::{Pending, PendingInstance, axioms, data, written};
use crate::context::Cx;
use crate::env::TypeEntity;
use crate::kinds::signature::{self, Telescope, Unsolved};
use crate::{codes, report, shapes, validity};

/// `forall vars. context => class args`, with its variables rigid.
#[derive(Clone)]
pub(crate) struct InstanceHead {
    pub vars: Vec<TyVar>,
    pub context: Vec<Ty>,
    pub class: Class,
    pub args: Vec<Ty>,
    pub span: Span,
}

impl InstanceHead {
    /// Splits an instance's type, or reports that it is not for a class.
    pub(crate) fn of(cx: &mut Cx<'_>, telescope: &Telescope, body: Ty, span: Span) -> Option<Self> {
        let (context, head) = shapes::split_context(cx.store, body);
        let Some((class, args)) = cx.store.as_class(head) else {
            let message = format!("`{}` is not a class applied to types", cx.show(head));
            cx.error(codes::INSTANCE_HEAD, span, message);
            return None;
        };
        Some(InstanceHead {
            vars: telescope.vars.clone(),
            context,
            class,
            args: args.to_vec(),
            span,
        })
    }

    /// The predicate that it proves.
    pub(crate) fn predicate(&self, store: &mut Store) -> Ty {
        store.con_apps(store[self.class].tycon, &self.args)
    }

    /// Adds it to the store, and to what the solver may use.
    pub(crate) fn declare(&self, cx: &mut Cx<'_>, overlap: Option<hir::Overlap>) -> Instance {
        let language = cx.module.language;
        let overlap = match overlap {
            Some(hir::Overlap::Overlappable) => Overlap::Overlappable,
            Some(hir::Overlap::Overlapping) => Overlap::Overlapping,
            Some(hir::Overlap::Overlaps) => Overlap::Overlaps,
            Some(hir::Overlap::Incoherent) => Overlap::Incoherent,
            None if language.incoherent_instances => Overlap::Incoherent,
            None if language.overlapping_instances => Overlap::Overlaps,
            None => Overlap::None,
        };
        let declaration = self.declaration(cx, overlap);
        let instance = cx.store.declare_instance(declaration);
        if cx.module.trusted {
            cx.solver.trust_instance(cx.store, instance);
            return instance;
        }
        cx.env.instance_spans.insert(instance, self.span);
        if let Err(conflict) = cx.solver.add_instance(cx.store, instance) {
            report::conflict(cx, None, conflict, self.span);
        }
        instance
    }

    /// It as the store has it.
    pub(super) fn declaration(&self, cx: &mut Cx<'_>, overlap: Overlap) -> InstanceDecl {
        let head = self.close(cx.store, &self.args);
        InstanceDecl {
            unit: Unit(cx.module.id.0),
            class: self.class,
            binders: cx.store.telescope(&self.vars),
            context: self.close(cx.store, &self.context),
            head: cx.store.ty_list(&head),
            overlap,
        }
    }

    /// Types under its binders.
    pub(crate) fn close(&self, store: &mut Store, types: &[Ty]) -> Vec<Ty> {
        types.iter().map(|&ty| store.abstract_over(&self.vars, ty)).collect()
    }
}

/// Checks an instance's head and associated instances, and queues its methods.
pub(super) fn class_instance<'a>(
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
                validity::instance_head(cx, &head)
            })?;
            Some((telescope.scoped, head))
        });
    let Some((scoped, head)) = checked else {
        return lose(cx, written.data.iter().flat_map(|data| written::members(&data.body)));
    };
    let enclosing = Enclosing { args: head.args.clone() };
    let outer = cx.enter();
    written.data.iter().for_each(|data| data::instance(cx, data, Some(&enclosing), pending));
    written.types.iter().for_each(|equation| families::instance(cx, equation, Some(&enclosing)));
    let left = cx.leave(outer);
    report::unsolved(cx, left);
    let given: Vec<DefId> = written.types.iter().map(|equation| equation.lhs.family).collect();
    if !cx.module.trusted {
        associated_defaults(cx, &head, &given);
    }
    validity::instance_context(cx, &head);
    let instance = head.declare(cx, written.overlap);
    pending.instances.push(PendingInstance { instance, scoped, written: Some(written), span });
}

/// Reports an instance's type whose head names its class through a synonym.
pub(crate) fn check_class_is_named(cx: &mut Cx<'_>, mut ty: TypeId) {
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
        let message = format!("`{}` is a synonym, so it cannot have instances", cx.name(def));
        cx.advise(codes::INSTANCE_HEAD, types[ty].span, message, "name the class itself");
    }
}

/// An associated family's arguments in an instance: the class's where they are shared, and
/// otherwise new variables.
pub(crate) fn associated_arguments(
    cx: &mut Cx<'_>,
    def: DefId,
    class_args: &[Ty],
) -> Option<Vec<Ty>> {
    let &TypeEntity::Family(family, _) = cx.env.types.get(&def)? else { return None };
    let (mut kind, mut args) = (cx.store[family].kind, Vec::new());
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
pub(crate) fn associated_defaults(cx: &mut Cx<'_>, head: &InstanceHead, given: &[DefId]) {
    let Some(info) = cx.env.classes.get(&head.class).cloned() else { return };
    for &def in info.families.iter().filter(|def| !given.contains(def)) {
        if let Some(default) = cx.env.associated.get(&def).and_then(|family| family.default)
            && let Some(&TypeEntity::Family(family, _)) = cx.env.types.get(&def)
            && let Some(patterns) = associated_arguments(cx, def, &head.args)
        {
            let rhs = cx.store.instantiate(default, &patterns);
            axioms::add_equation(cx, family, patterns, rhs, head.span);
        }
    }
}
