//! Adding checked equations to the store, under the conditions that keep families consistent.

use tyfam_context::problem::InstanceProblem;
use tyfam_context::{Cx, Outline};
use tyfam_core::Declaration;
use tyfam_diagnostics::Span;
use tyfam_import::shapes;
use tyfam_solve::are_apart;
use tyfam_types::{Axiom, AxiomDecl, Family, FamilySort, Level, Ty, TyCon, TyVar};

use crate::arrows::NOWHERE;

/// `forall vars. family patterns = rhs`, with its variables rigid.
pub(crate) struct Schema {
    pub family: Family,
    pub vars: Vec<TyVar>,
    pub patterns: Vec<Ty>,
    pub rhs: Ty,
    pub span: Span,
}

/// Whether an equation needs `UndecidableInstances` if reducing by it might not end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Termination {
    /// It does.
    Checked,
    /// It does not, as it is a class's default or a generic representation.
    Unchecked,
}

fn declare(cx: &mut Cx<'_>, schema: &Schema) -> Axiom {
    let patterns = schema.patterns.iter().map(|&ty| cx.store.abstract_over(&schema.vars, ty));
    let patterns: Vec<Ty> = patterns.collect();
    let declaration = AxiomDecl {
        unit: cx.unit(),
        family: schema.family,
        binders: cx.store.telescope(&schema.vars),
        patterns: cx.store.ty_list(&patterns),
        rhs: cx.store.abstract_over(&schema.vars, schema.rhs),
    };
    let axiom = cx.store.declare_axiom(declaration);
    cx.env.axiom_spans.insert(axiom, schema.span);
    axiom
}

fn check(cx: &mut Cx<'_>, axiom: Axiom, span: Span, termination: Termination) {
    let undecidable =
        cx.module.language.undecidable_instances || termination == Termination::Unchecked;
    if let Err(violation) = cx.solver.check_axiom(cx.store, axiom, undecidable) {
        cx.report(span, InstanceProblem::Violation(axiom, violation));
    }
}

/// Adds an instance of an open family. It is compared with imported ones [later](crate::rivals).
pub(crate) fn add(cx: &mut Cx<'_>, schema: &Schema, termination: Termination) {
    let axiom = declare(cx, schema);
    cx.env.declarations.push(Declaration::Axiom(axiom));
    if cx.attempt(|cx| check(cx, axiom, schema.span, termination)).is_none() {
        // It is left out, since reducing by it might not end.
        cx.env.rejected_axioms.insert(axiom);
        cx.log.omit_declaration();
    } else if let Err(conflict) = cx.solver.add_axiom(cx.store, axiom) {
        cx.env.conflicting_axioms.insert(axiom);
        cx.report(schema.span, InstanceProblem::Conflict(Some(axiom), conflict));
    }
}

/// Adds an instance that the source only implies: a default, or a derived one.
pub fn add_equation(
    cx: &mut Cx<'_>,
    family: Family,
    patterns: Vec<Ty>,
    rhs: Ty,
    span: Span,
    termination: Termination,
) {
    let vars = shapes::rigid_vars(cx.store, &patterns);
    let bound = cx.store.determined_variables(&patterns);
    if let Some(&var) = shapes::rigid_vars(cx.store, &[rhs]).iter().find(|var| !bound.contains(var))
    {
        return cx.report(span, InstanceProblem::ImpliedUnbound(family, var));
    }
    add(cx, &Schema { family, vars, patterns, rhs, span }, termination);
}

/// Checks an associated family's default, which is not itself an instance.
pub(crate) fn check_default(cx: &mut Cx<'_>, schema: &Schema) {
    let axiom = declare(cx, schema);
    cx.store[axiom].unit = NOWHERE;
    let undecidable = cx.module.language.undecidable_instances;
    if let Err(violation) = cx.solver.check_axiom(cx.store, axiom, undecidable)
        && !violation.clause.is_injectivity()
    {
        cx.report(schema.span, InstanceProblem::Violation(axiom, violation));
    }
}

/// Gives a closed family its equations.
pub(crate) fn close_family(cx: &mut Cx<'_>, family: Family, equations: &[Schema]) {
    let axioms: Vec<Axiom> = equations.iter().map(|schema| declare(cx, schema)).collect();
    cx.store[family].sort = FamilySort::Closed(axioms.clone());
    let each = |cx: &mut Cx<'_>| {
        axioms
            .iter()
            .zip(equations)
            .for_each(|(&axiom, schema)| check(cx, axiom, schema.span, Termination::Checked))
    };
    if cx.attempt(each).is_none() {
        cx.store[family].sort = FamilySort::Closed(Vec::new());
        cx.log.omit_declaration();
    }
}

/// Reports a data instance whose head could equal that of an earlier one of the module.
pub(crate) fn check_data_overlap(cx: &mut Cx<'_>, family: TyCon, head: Ty, span: Span) {
    let outline = Outline::of(cx.store, head);
    let earlier = cx.env.data_instances.get(&family).into_iter().flatten();
    let alike =
        Vec::from_iter(earlier.filter(|other| !other.outline.clashes_with(&outline)).cloned());
    for other in alike {
        let (_, other_head) = shapes::open(cx.store, other.head, Level::TOP);
        if !are_apart(cx.store, &[head], &[other_head]) {
            return cx.report(
                span,
                InstanceProblem::DataOverlap { head, other_head, other: other.span },
            );
        }
    }
}
