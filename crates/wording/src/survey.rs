//! Finding out more about a stuck call than which equations fail to match it.

use tyfam_context::{Cx, imported, predicates};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Equation, Instance, TypeArg, TypeKind};
use tyfam_import::{TypeEntity, shapes};
use tyfam_solve::{Cause, Stuck};
use tyfam_types::{Axiom, Family, Level, Ty, Type};

use crate::trial::Trial;

/// A stuck call, and what lies behind it.
pub(crate) struct Survey {
    pub stuck: Stuck,
    pub family: Family,
    /// The family's name, if it is declared in another module.
    pub imported: Option<DefId>,
    /// The class instance that would define the call, and whether it exists.
    pub instance: Option<(Ty, bool)>,
    /// An equation of this module that could match, but is not checked yet.
    pub late: Option<Span>,
    /// Whether only an infinite type could make an earlier equation apply.
    pub needs_infinite_type: bool,
}

impl Survey {
    /// Of the first call that is left in a type's normal form.
    pub(crate) fn of(cx: &mut Cx<'_>, ty: Ty) -> Option<Survey> {
        shapes::find_call(cx.store, &[ty])?;
        let mut stuck = cx.solver.why_stuck(cx.store, ty)?;
        // An earlier equation cannot be ruled out while an argument is a call that is stuck itself.
        while let Cause::NotApart { .. } = stuck.cause
            && let Some(&inner) = cx.store.children(stuck.call).iter().find(|&&it| {
                matches!(cx.store.get(it), Type::Call(..))
                    && !predicates::is_custom_error(cx.store, it)
            })
        {
            stuck = cx.solver.why_stuck(cx.store, inner)?;
        }
        Survey::of_call(cx, stuck)
    }

    pub(crate) fn of_call(cx: &mut Cx<'_>, stuck: Stuck) -> Option<Survey> {
        let Type::Call(family, _) = cx.store.get(stuck.call) else { return None };
        let args = cx.store.children(stuck.call);
        let is_it = |def: &&DefId| matches!(cx.env.types.get(def), Some(&TypeEntity::Family(it, _)) if it == family);
        let own = cx.module.defined.iter().find(is_it).copied();
        let def = own.or_else(|| cx.imports.lock().entities.family_name(family).map(DefId));
        let instance = match (&stuck.cause, def) {
            (Cause::NoEquation { .. }, Some(def)) => class_instance(cx, def, &args),
            _ => None,
        };
        let needs_infinite_type = needs_infinite_type(cx, &stuck.cause, &args);
        let late = def.and_then(|def| late_equation(cx, def, family, &args));
        Some(Survey {
            stuck,
            family,
            imported: def.filter(|&def| !cx.is_own(def)),
            instance,
            late,
            needs_infinite_type,
        })
    }
}

/// Whether only an infinite type could make an earlier equation apply: `Same a a` is not apart from the
/// call `Same b [b]`, though no finite `b` makes them equal.
fn needs_infinite_type(cx: &mut Cx<'_>, cause: &Cause, args: &[Ty]) -> bool {
    let Cause::NotApart { earlier, .. } = *cause else { return false };
    !unifies(cx, earlier, args) && !shapes::rigid_vars(cx.store, args).is_empty()
}

fn class_instance(cx: &mut Cx<'_>, family: DefId, args: &[Ty]) -> Option<(Ty, bool)> {
    let parent = cx.defs[family].parent?;
    imported::class_members(cx, parent);
    let class = cx.env.class(cx.store, parent)?;
    let associated = cx.env.associated.get(&family)?;
    let argument = |position| {
        Some(args[associated.class_positions.iter().position(|&it| it == Some(position))?])
    };
    let class_args: Vec<Ty> =
        (0..cx.store[class].arity as usize).map(argument).collect::<Option<_>>()?;
    if class_args.last().is_none_or(|&last| cx.store.as_con_app(last).is_none()) {
        return None;
    }
    let pred = cx.store.con_apps(cx.store[class].tycon, &class_args);
    let mut trial = Trial::default();
    let copy = trial.copy(cx.store, pred);
    trial.require(copy);
    Some((pred, trial.succeeds(cx, &[])))
}

/// Whether some choice of finite types makes an equation apply. A call could be anything.
fn unifies(cx: &mut Cx<'_>, axiom: Axiom, args: &[Ty]) -> bool {
    let declaration = cx.store[axiom].clone();
    let mut vars = Vec::new();
    let mut trial = Trial::default();
    for &(name, kind) in &declaration.binders {
        let kind = cx.store.instantiate(kind, &vars);
        let var = cx.store.fresh_var(name, kind, Level::TOP);
        vars.push(cx.store.var(var));
    }
    for (pattern, &arg) in
        cx.store.instantiate_all(declaration.patterns, &vars).into_iter().zip(args)
    {
        let [pattern, arg] = [pattern, arg].map(|ty| trial.loosen(cx.store, ty));
        trial.equate(cx.store, pattern, arg);
    }
    shapes::find_call(cx.store, args).is_some() || trial.succeeds(cx, &[])
}

/// A written equation that has not been declared, and whose outermost constructors fit `args`.
fn late_equation(cx: &Cx<'_>, def: DefId, family: Family, args: &[Ty]) -> Option<Span> {
    let hidden = cx.store.hidden_arguments(cx.store[family].kind, args.len());
    let visible: Vec<Ty> =
        args.iter().zip(hidden).filter(|(_, is_hidden)| !is_hidden).map(|(&arg, _)| arg).collect();
    let may_match = |(mut pattern, &arg): (tyfam_hir::TypeId, &Ty)| {
        while let TypeKind::App(head, _) = cx.module.types[pattern].kind {
            pattern = head;
        }
        match (&cx.module.types[pattern].kind, cx.store.as_con_app(arg)) {
            (TypeKind::Var(_) | TypeKind::Wildcard, _) => true,
            (TypeKind::Con(def), Some((tycon, _))) => {
                cx.env.tycon(*def).is_none_or(|it| it == tycon)
            }
            (_, head) => head.is_some(),
        }
    };
    let is_late = |it: &&Equation| {
        let patterns = it
            .lhs
            .arguments
            .iter()
            .filter_map(|arg| if let TypeArg::Visible(ty) = *arg { Some(ty) } else { None });
        it.lhs.family == def
            && cx.env.axiom_spans.values().all(|&span| span != it.span)
            && patterns.zip(&visible).all(may_match)
    };
    let instances = cx.module.type_groups.iter().flat_map(|group| &group.instances);
    let mut equations = instances.flat_map(|instance| match instance {
        Instance::Type(equation) => std::slice::from_ref(equation),
        Instance::Class(instance) => &instance.types[..],
        _ => &[],
    });
    equations.find(is_late).map(|it| it.span)
}
