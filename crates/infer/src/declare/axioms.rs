//! Adding checked equations to the store, under the conditions that keep families consistent.

use tyfam_core::Declaration;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_solve::are_apart;
use tyfam_types::{Axiom, AxiomDecl, Family, FamilySort, Level, Ty, TyCon, TyVar, Unit};

use crate::context::Cx;
use crate::env::Outline;
use crate::{codes, report, shapes};

/// `forall vars. family patterns = rhs`, with its variables rigid.
pub(super) struct Schema {
    pub family: Family,
    pub vars: Vec<TyVar>,
    pub patterns: Vec<Ty>,
    pub rhs: Ty,
    pub span: Span,
}

/// No module sees this unit, so its axioms prove nothing.
const NOWHERE: Unit = Unit(u32::MAX);

fn declare(cx: &mut Cx<'_>, schema: &Schema) -> Axiom {
    let patterns = schema.patterns.iter().map(|&ty| cx.store.abstract_over(&schema.vars, ty));
    let patterns: Vec<Ty> = patterns.collect();
    let declaration = AxiomDecl {
        unit: Unit(cx.module.id.0),
        family: schema.family,
        binders: cx.store.telescope(&schema.vars),
        patterns: cx.store.ty_list(&patterns),
        rhs: cx.store.abstract_over(&schema.vars, schema.rhs),
    };
    let axiom = cx.store.declare_axiom(declaration);
    if !cx.module.trusted {
        cx.env.axiom_spans.insert(axiom, schema.span);
    }
    axiom
}

fn check(cx: &mut Cx<'_>, axiom: Axiom, span: Span) {
    let undecidable = cx.module.language.undecidable_instances;
    if !cx.module.trusted
        && let Err(violation) = cx.solver.check_axiom(cx.store, axiom, undecidable)
    {
        report::violation(cx, axiom, violation, span);
    }
}

/// Adds an instance of an open family.
pub(super) fn add(cx: &mut Cx<'_>, schema: &Schema) {
    let axiom = declare(cx, schema);
    cx.program.declarations.push(Declaration::Axiom(axiom));
    if cx.module.trusted {
        return cx.solver.trust_axiom(cx.store, axiom);
    }
    if cx.attempt(|cx| check(cx, axiom, schema.span)).is_none() {
        // It is left out, since reducing by it might not end.
        cx.log.lose_declaration();
    } else if let Err(conflict) = cx.solver.add_axiom(cx.store, axiom) {
        report::conflict(cx, Some(axiom), conflict, schema.span);
    }
}

/// Adds an instance that the source only implies: a default, or a derived one.
pub(crate) fn add_equation(
    cx: &mut Cx<'_>,
    family: Family,
    patterns: Vec<Ty>,
    rhs: Ty,
    span: Span,
) {
    let vars = shapes::rigid_vars(cx.store, &patterns);
    let bound = cx.store.determined_variables(&patterns);
    if let Some(&var) = shapes::rigid_vars(cx.store, &[rhs]).iter().find(|var| !bound.contains(var))
    {
        let (family, var) = (&cx.store[cx.store[family].name], &cx.store[cx.store[var].name]);
        let message = format!("the instance of `{family}` that this implies does not bind `{var}`");
        return cx.error(codes::FAMILY_INSTANCE, span, message);
    }
    add(cx, &Schema { family, vars, patterns, rhs, span });
}

/// Checks an associated family's default, which is not itself an instance.
pub(super) fn check_default(cx: &mut Cx<'_>, schema: &Schema) {
    let axiom = declare(cx, schema);
    cx.store[axiom].unit = NOWHERE;
    let undecidable = cx.module.language.undecidable_instances;
    if let Err(violation) = cx.solver.check_axiom(cx.store, axiom, undecidable)
        && !violation.clause.is_injectivity()
        && !cx.module.trusted
    {
        report::violation(cx, axiom, violation, schema.span);
    }
}

/// Gives a closed family its equations.
pub(super) fn close_family(cx: &mut Cx<'_>, family: Family, equations: &[Schema]) {
    let axioms: Vec<Axiom> = equations.iter().map(|schema| declare(cx, schema)).collect();
    cx.store[family].sort = FamilySort::Closed(axioms.clone());
    let each = |cx: &mut Cx<'_>| {
        axioms.iter().zip(equations).for_each(|(&axiom, schema)| check(cx, axiom, schema.span))
    };
    if cx.attempt(each).is_none() {
        cx.store[family].sort = FamilySort::Closed(Vec::new());
        cx.log.lose_declaration();
    }
}

/// Reports a data instance whose head could equal that of a visible one.
pub(super) fn check_data_overlap(cx: &mut Cx<'_>, family: TyCon, head: Ty, span: Span) {
    let earlier = cx.env.data_instances.get(&family).filter(|_| !cx.module.trusted);
    let outline = Outline::of(cx.store, head);
    let similar = earlier.into_iter().flatten().filter(|it| !it.outline.clashes_with(&outline));
    for other in similar.filter(|other| cx.env.sees(cx.module.id, other.module)) {
        let (_, other_head) = shapes::open(cx.store, other.head, Level::TOP);
        if !are_apart(cx.store, &[head], &[other_head]) {
            let message = format!("the data instance `{}` overlaps another", cx.show(head));
            let error = Diagnostic::error(codes::CONFLICTING_EQUATIONS, other.span, message)
                .with_label(other.span, format!("this is for `{}`", cx.show(other_head)))
                .with_label(span, format!("this is for `{}`", cx.show(head)));
            return cx.report(report::earlier_in_file(error, span));
        }
    }
}

/// Reports data instances that overlap, from imported modules of which neither sees the other.
pub(crate) fn check_imported_data(cx: &mut Cx<'_>, span: Span) {
    let (env, here) = (&*cx.env, cx.module.id);
    let mut clashes = Vec::new();
    for instances in env.data_instances.values() {
        let visible: Vec<_> = instances.iter().filter(|it| env.sees(here, it.module)).collect();
        for (i, later) in visible.iter().enumerate() {
            let similar = visible[..i].iter().filter(|it| !it.outline.clashes_with(&later.outline));
            for earlier in similar.filter(|it| !env.sees(later.module, it.module)) {
                let [a, b] =
                    [earlier, later].map(|it| shapes::open(cx.store, it.head, Level::TOP).1);
                clashes.extend((!are_apart(cx.store, &[a], &[b])).then_some((
                    earlier.span,
                    later.span,
                    a,
                    b,
                )));
            }
        }
    }
    if let Some((first, second, a, b)) = clashes.into_iter().min() {
        let message =
            format!("the imported data instances `{}` and `{}` overlap", cx.show(a), cx.show(b));
        let error = Diagnostic::error(codes::CONFLICTING_EQUATIONS, span, message);
        cx.report(error.with_label(first, "one is here").with_label(second, "the other is here"));
    }
}
