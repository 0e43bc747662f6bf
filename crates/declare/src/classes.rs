//! Class declarations.

use std::sync::Arc;

use tyfam_context::problem::{DeclarationProblem, Place};
use tyfam_context::{Associated, ClassInfo, Cx, Global, Scheme};
use tyfam_hir::{Class as Written, DefId, Equation, Signature, TypeVarId, Variable};
use tyfam_import::shapes;
use tyfam_kinds as kinds;
use tyfam_kinds::signature;
use tyfam_kinds::signature::Unsolved;
use tyfam_types::{Class, FunDep, Method, Store, Ty, Visibility};

use crate::families::Enclosing;
use crate::headers::Header;
use crate::pending::{Pending, PendingDefault};
use crate::{families, synonyms};

/// Checks a class's context and signatures, and queues its default methods.
pub(crate) fn declaration<'a>(
    cx: &mut Cx<'a>,
    header: &Header<'a>,
    written: &'a Written,
    group: &[Header<'a>],
    pending: &mut Pending<'a>,
) {
    let Some(class) = cx.env.class(cx.store, header.declaration.head.def) else { return };
    let vars = &header.telescope.vars;
    let check = |cx: &mut Cx<'_>| kinds::check_all(cx, &written.context, Store::CONSTRAINT);
    match synonyms::settled(cx, Place::ClassContext, header.declaration.span, check) {
        Some(context) => {
            let context = context.into_iter().map(|pred| cx.store.abstract_over(vars, pred));
            cx.store[class].superclasses = context.collect();
        }
        None => cx.log.omit_declaration(),
    }
    let fundeps = written.fundeps.iter().map(|(from, to)| dependency(cx, header, from, to));
    cx.store[class].fundeps = fundeps.collect();

    let parameters =
        header.telescope.visibilities.iter().copied().zip(vars.iter().copied()).collect();
    let mut info =
        ClassInfo { parameters, minimal: written.minimal.clone(), ..ClassInfo::default() };
    for (def, signature) in &written.methods {
        match method(cx, header, class, written, *def, signature, pending) {
            Some(()) => info.methods.push(*def),
            None => cx.mark_failed([*def]),
        }
    }
    for family in &written.families {
        let def = family.head.def;
        info.families.push(def);
        let own = group.iter().filter(|header| header.declaration.head.def == def);
        let own = own.flat_map(|header| &header.telescope.vars);
        let class_positions: Vec<_> = own.map(|var| vars.iter().position(|v| v == var)).collect();
        if !vars.is_empty() && class_positions.iter().all(Option::is_none) {
            cx.report(header.declaration.span, DeclarationProblem::NoClassVariable(def));
        }
        cx.env.associated.insert(def, Associated { class_positions, default: None });
    }
    written.family_defaults.iter().for_each(|equation| family_default(cx, equation));
    cx.env.classes.insert(class, Arc::new(info));
}

fn dependency(
    cx: &mut Cx<'_>,
    header: &Header<'_>,
    from: &[TypeVarId],
    to: &[TypeVarId],
) -> FunDep {
    let parameters = cx.vars(&header.telescope.vars);
    let positions = |ids: &[TypeVarId]| -> Vec<u32> {
        let scoped = header.telescope.scoped.iter();
        scoped.filter(|(id, _)| ids.contains(id)).map(|&(_, position)| position as u32).collect()
    };
    tyfam_import::widen_dependency(cx.store, &parameters, positions(from), positions(to))
}

fn method<'a>(
    cx: &mut Cx<'a>,
    header: &Header<'a>,
    class: Class,
    written: &'a Written,
    def: DefId,
    signature: &Signature,
    pending: &mut Pending<'a>,
) -> Option<()> {
    let scheme = signature::scheme(cx, signature, Unsolved::Report)?;
    let method = Method {
        name: cx.symbol(def),
        ty: cx.store.abstract_over(&header.telescope.vars, scheme.ty),
    };
    cx.env.methods.insert(def, (class, cx.store[class].methods.len() as u32));
    cx.store[class].methods.push(method);
    let ty = overloaded(cx, header, class, scheme.ty);
    cx.env.values.insert(Global::Value(def), ty);

    let function = written.defaults.iter().find(|function| function.name == Variable::Global(def));
    let default: Scheme = match written.default_signatures.iter().find(|(other, _)| *other == def) {
        Some((_, signature)) => signature::scheme(cx, signature, Unsolved::Report)?,
        None if function.is_some() => scheme,
        None => return Some(()),
    };
    let ty = overloaded(cx, header, class, default.ty);
    cx.env.values.insert(Global::Default(def), ty);
    if let Some(function) = function
        && !cx.module.is_boot
    {
        let mut scoped = header.telescope.scoped.clone();
        let shift = header.telescope.vars.len();
        scoped.extend(default.scoped.iter().map(|&(id, position)| (id, position + shift)));
        pending.defaults.push(PendingDefault { method: def, scoped, function });
    }
    Some(())
}

/// `forall parameters. Class parameters => ty`.
fn overloaded(cx: &mut Cx<'_>, header: &Header<'_>, class: Class, ty: Ty) -> Ty {
    let telescope = &header.telescope;
    let args = cx.vars(&telescope.vars);
    let own = cx.store.con_apps(cx.store[class].tycon, &args);
    let body = cx.store.qualified(&[own], ty);
    let visibility = |i: usize| -> Visibility { shapes::in_terms(telescope.visibilities[i]) };
    cx.store.forall(&telescope.vars, visibility, body)
}

/// A default must apply to every instance, so its arguments are distinct variables.
fn family_default(cx: &mut Cx<'_>, written: &Equation) {
    let def = written.lhs.family;
    let span = written.span;
    let enclosing = Enclosing { args: Vec::new() };
    let schema = families::open_family(cx, written)
        .and_then(|family| families::equation(cx, family, written, Some(&enclosing)));
    let Some(schema) = schema else { return cx.log.omit_declaration() };
    let mut vars = Vec::new();
    // Hidden arguments come first, and are seldom the ones to blame.
    for &pattern in schema.patterns.iter().rev() {
        match shapes::as_var(cx.store, pattern).filter(|var| !vars.contains(var)) {
            Some(var) => vars.push(var),
            None => {
                return cx.report(span, DeclarationProblem::DefaultPattern(def, pattern));
            }
        }
    }
    vars.reverse();
    super::axioms::check_default(cx, &schema);
    let rhs = cx.store.abstract_over(&vars, schema.rhs);
    let earlier = cx.env.associated.get_mut(&def).and_then(|family| family.default.replace(rhs));
    if earlier.is_some() {
        cx.report(span, DeclarationProblem::SecondDefault(def));
    }
}
