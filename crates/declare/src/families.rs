//! Type families, and the left-hand sides of all family instances.

use tyfam_context::origin::Site;
use tyfam_context::problem::{FamilyForm, InstanceProblem, Place};
use tyfam_context::{Cx, Telescope, imported, unsolved};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Equation, Lhs, TypeArg, TypeFamily, TypeKind};
use tyfam_import::{TypeEntity, shapes};
use tyfam_kinds as kinds;
use tyfam_kinds::{Applied, binders, validity};
use tyfam_types::{Family, FamilySort, Ty, TyConSort, TyVar, Visibility};

use crate::axioms;
use crate::axioms::Schema;
use crate::headers::Header;

/// The class instance around an associated instance.
pub(crate) struct Enclosing {
    /// The class's arguments. Empty for the class's own defaults.
    pub args: Vec<Ty>,
}

/// A checked left-hand side.
pub(crate) struct LeftSide {
    pub telescope: Telescope,
    pub args: Vec<Ty>,
    /// The right-hand side, or a data instance's kind.
    pub rest: Ty,
}

/// Which arguments an injectivity annotation covers: those named, and the variables of their kinds.
pub(crate) fn injective_positions(
    cx: &Cx<'_>,
    header: &Header<'_>,
    family: &TypeFamily,
) -> Vec<bool> {
    if family.injective.is_empty() {
        return Vec::new();
    }
    let named = family.injective.iter().filter_map(|&id| cx.names.types.get(id).copied());
    let injective = shapes::rigid_vars(cx.store, &named.collect::<Vec<_>>());
    header.telescope.vars.iter().map(|var| injective.contains(var)).collect()
}

/// Checks a closed family's equations.
pub(crate) fn declaration(cx: &mut Cx<'_>, header: &Header<'_>, written: &TypeFamily) {
    let def = header.declaration.head.def;
    let Some(&TypeEntity::Family(family, _)) = cx.env.types.get(&def) else {
        return;
    };
    let Some(equations) = &written.equations else {
        return;
    };

    let checked = equations.iter().filter_map(|written| equation(cx, family, written, None));
    let checked: Vec<Schema> = checked.collect();
    if checked.len() < equations.len() {
        return cx.log.omit_declaration();
    }
    axioms::close_family(cx, family, &checked);
}

/// Reports an instance of something that has none of that sort.
pub(crate) fn wrong_sort(cx: &mut Cx<'_>, def: DefId, span: Span) {
    if cx.env.broken.contains(&def) {
        return cx.log.fail_quietly(cx.origins.item());
    }
    let is_data_family =
        cx.env.tycon(def).is_some_and(|it| cx.store[it].sort == TyConSort::DataFamily);
    let found = match cx.env.types.get(&def) {
        Some(&TypeEntity::Family(family, _)) if cx.store[family].sort == FamilySort::Open => {
            FamilyForm::Open
        }
        Some(TypeEntity::Family(..)) => FamilyForm::Closed,
        _ if is_data_family => FamilyForm::Data,
        _ => FamilyForm::None,
    };
    cx.report(span, InstanceProblem::WrongSort(def, found));
}

/// The open type family that an equation is for.
pub(crate) fn open_family(cx: &mut Cx<'_>, written: &Equation) -> Option<Family> {
    match cx.env.types.get(&written.lhs.family) {
        Some(&TypeEntity::Family(family, _)) if cx.store[family].sort == FamilySort::Open => {
            return Some(family);
        }
        _ => wrong_sort(cx, written.lhs.family, written.span),
    }
    None
}

/// Checks a `type instance`.
pub(crate) fn instance(cx: &mut Cx<'_>, written: &Equation, enclosing: Option<&Enclosing>) {
    match open_family(cx, written).and_then(|family| equation(cx, family, written, enclosing)) {
        Some(schema) => axioms::add(cx, &schema, axioms::Termination::Checked),
        None => cx.log.omit_declaration(),
    }
}

/// Checks one equation of a type family.
pub(crate) fn equation(
    cx: &mut Cx<'_>,
    family: Family,
    written: &Equation,
    enclosing: Option<&Enclosing>,
) -> Option<Schema> {
    let span = written.span;
    let lhs = left_side(cx, &written.lhs, enclosing, span, |cx, lhs| {
        let stand_in = lhs.saturate(cx);
        if let Some((stand_in, arity)) = stand_in.filter(|&(_, arity)| arity != lhs.args.len()) {
            let visible = |count| shapes::visible_count(cx.store, stand_in, count);
            let declared = visible(arity);
            let given = visible(lhs.args.len());
            cx.report(
                span,
                InstanceProblem::EquationArity { family: written.lhs.family, declared, given },
            );
        }
        kinds::check(cx, written.rhs, lhs.kind)
    })?;
    cx.attempt(|cx| validity::monotype(cx, lhs.rest, span))?;
    Some(Schema { family, vars: lhs.telescope.vars, patterns: lhs.args, rhs: lhs.rest, span })
}

/// Checks a left-hand side together with what `rest` checks, and quantifies over its variables.
pub(crate) fn left_side(
    cx: &mut Cx<'_>,
    written: &Lhs,
    enclosing: Option<&Enclosing>,
    span: Span,
    rest: impl FnOnce(&mut Cx<'_>, &mut Applied) -> Ty,
) -> Option<LeftSide> {
    if let Some(class) = cx.defs[written.family].parent {
        imported::class_members(cx, class);
    }
    let positions = cx.env.associated.get(&written.family).map(|a| a.class_positions.clone());
    if positions.is_some() && enclosing.is_none() {
        cx.report(span, InstanceProblem::OutsideClass(written.family));
        return None;
    }
    let shared = |position: Option<usize>| enclosing?.args.get(position?).copied();
    let shared: Vec<Option<Ty>> = positions.into_iter().flatten().map(shared).collect();

    cx.names.wildcards.clear();
    let outer = cx.enter();
    let checked = cx.attempt(|cx| {
        let mut vars = binders::rigid(cx, &binders::plain(&written.implicit));
        vars.extend(binders::rigid(cx, &written.explicit));
        let mut lhs = kinds::apply_entity(cx, written.family, &written.arguments, span);
        share(cx, &lhs.args, &shared, span);
        let rest = rest(cx, &mut lhs);
        share(cx, &lhs.args, &shared, span);
        (vars, lhs.args, rest)
    });
    cx.simplify();
    let left = cx.leave(outer);
    let (written_vars, args, rest) = checked?;
    unsolved::report(cx, left)?;

    cx.attempt(|cx| {
        let mut roots = cx.vars(&written_vars);
        roots.extend(&args);
        for (wildcard, _) in std::mem::take(&mut cx.names.wildcards) {
            if let Some(meta) = shapes::as_meta(cx.store, wildcard) {
                binders::skolemise(cx, meta, "_");
            }
        }
        let inferred = binders::generalise_all(cx, &roots);
        binders::forbid_open(cx, &[rest], Place::Equation, span);
        binders::check_order(cx, &written_vars[written.implicit.len()..], span);
        let args: Vec<Ty> = args.iter().map(|&arg| cx.store.zonk(arg)).collect();
        let rest = cx.store.zonk(rest);
        check_patterns(cx, &args, span);
        check_shared(cx, written.family, &args, &shared, span);
        let mut vars = bound_variables(cx, written, &written_vars, &args, rest, span);
        // A data instance's constructors take them all as type arguments, the inferred ones first.
        if cx.defs[written.family].sort == tyfam_hir::DefSort::DataFamily {
            vars.sort_by_key(|var| !inferred.contains(var));
            vars = binders::sorted(cx, &vars);
        }
        let visibilities = vec![Visibility::Specified; vars.len()];
        LeftSide { telescope: Telescope { vars, visibilities, scoped: Vec::new() }, args, rest }
    })
}

/// Lets the class instance settle the kinds that an associated instance leaves open. Whether the
/// two agree is checked afterwards, by comparing them.
fn share(cx: &mut Cx<'_>, args: &[Ty], shared: &[Option<Ty>], span: Span) {
    let kept = std::mem::take(&mut cx.wanted);
    for (&arg, shared) in args.iter().zip(shared) {
        if let Some(shared) = *shared {
            cx.unify(arg, shared, span, Site::Signature);
        }
    }
    cx.wanted = kept;
}

fn check_shared(cx: &mut Cx<'_>, family: DefId, args: &[Ty], shared: &[Option<Ty>], span: Span) {
    let mut pairs = args.iter().zip(shared).filter_map(|(&arg, &shared)| Some((arg, shared?)));
    if let Some((arg, shared)) = pairs.find(|(arg, shared)| arg != shared) {
        cx.report(span, InstanceProblem::NotClassInstance { family, arg, shared });
    }
}

fn check_patterns(cx: &mut Cx<'_>, args: &[Ty], span: Span) {
    args.iter().for_each(|&arg| validity::monotype(cx, arg, span));
    if let Some(call) = shapes::find_call(cx.store, args) {
        cx.report(span, InstanceProblem::FamilyInPattern(call));
    }
}

/// The variables that matching the patterns binds. No other may be declared or used.
fn bound_variables(
    cx: &mut Cx<'_>,
    written: &Lhs,
    declared: &[TyVar],
    args: &[Ty],
    rest: Ty,
    span: Span,
) -> Vec<TyVar> {
    let bound = shapes::rigid_vars(cx.store, args);
    let used = shapes::rigid_vars(cx.store, &[rest]);
    // A variable that only a synonym drops has still been mentioned.
    let mut mentioned = Vec::new();
    let arguments = if written.explicit.is_empty() { &[][..] } else { &written.arguments };
    for &(TypeArg::Visible(arg) | TypeArg::Kind(arg)) in arguments {
        cx.module.walk_type(arg, |node| {
            if let TypeKind::Var(id) = node {
                mentioned.push(*id)
            }
        });
    }
    let explicit = declared[written.implicit.len()..].iter().zip(&written.explicit);
    let unused =
        explicit.filter(|&(_, binder)| !mentioned.contains(&binder.var)).map(|(var, _)| var);
    let determined = cx.store.determined_variables(args);
    // A data instance's constructors may use any variable of its head.
    let is_data =
        cx.env.tycon(written.family).is_some_and(|it| cx.store[it].sort == TyConSort::DataFamily);
    let used = used.iter().chain(if is_data { &bound[..] } else { &[] });
    let used = used.chain(if cx.rules().patterns_determine_all { declared } else { &[] });
    let undetermined = used.filter(|var| !determined.contains(var));
    if let Some(&var) = undetermined.chain(unused.filter(|var| !bound.contains(var))).next() {
        cx.report(span, InstanceProblem::Unbound(var));
    }
    let declared = if written.explicit.is_empty() && is_data { &[] } else { declared };
    let first = declared.iter().filter(|var| bound.contains(var));
    let all: Vec<TyVar> =
        first.chain(bound.iter().filter(|var| !declared.contains(var))).copied().collect();
    binders::sorted(cx, &all)
}
