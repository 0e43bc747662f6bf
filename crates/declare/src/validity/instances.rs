//! The conditions on class instances that keep resolution coherent and finite.

use rustc_hash::FxHashSet;
use tyfam_context::predicates::close_over_dependencies;
use tyfam_context::problem::{Feature, FieldFault, InstanceProblem};
use tyfam_context::{Cx, imported};
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Extension, Known, Module, TypeArg, TypeId, TypeKind};
use tyfam_import::shapes;
use tyfam_kinds::extensions::written_arguments;
use tyfam_kinds::termination::{no_family, terminates};
use tyfam_kinds::validity::Position;
use tyfam_kinds::{ambiguity, validity as types};
use tyfam_types::{BuiltinClass, Literal, Store, Ty, TyConSort, Type, Visibility};

use crate::heads::InstanceHead;

/// Checks what an instance is for.
pub fn instance_head(cx: &mut Cx<'_>, head: &InstanceHead) {
    let class = &cx.store[head.class];
    let known = cx.imported_as(class.tycon).and_then(|def| cx.defs.as_known(def));
    let has_rule = matches!(known, Some(Known::DataToTag | Known::Unsatisfiable | Known::WithDict));
    if class.builtin.is_some() || has_rule {
        return cx.report(head.span, InstanceProblem::BuiltInClass(head.class));
    }
    if !cx.module.is_boot && imported::is_abstract(cx, class.tycon) {
        return cx.report(head.span, InstanceProblem::AbstractClass(head.class));
    }
    head.args.iter().for_each(|&arg| types::monotype(cx, arg, head.span));
    no_family(cx, &head.args, head.span);
    check_has_field(cx, head);
}

/// Checks how many parameters a class or an instance has.
pub(super) fn parameter_count(cx: &mut Cx<'_>, count: usize, span: Span) {
    if count > 1 || count == 0 && cx.lacks(Extension::NullaryTypeClasses) {
        cx.require(span, Feature::Parameters(count));
    }
}

/// The visible arguments of the class in an instance's written type, in order.
fn head_arguments(module: &Module, mut written: TypeId) -> Vec<TypeId> {
    let mut arguments = Vec::new();
    while let TypeKind::Qualified(_, inner)
    | TypeKind::App(inner, _)
    | TypeKind::Annotated(inner, _) = module.types[written].kind
    {
        if let TypeKind::App(_, args) = &module.types[written].kind {
            let visible =
                |it: &TypeArg| if let TypeArg::Visible(ty) = *it { Some(ty) } else { None };
            arguments.splice(..0, args.iter().filter_map(visible));
        }
        written = inner;
    }
    arguments
}

/// Checks the head of an instance that is written out, as `written`, against the module's language.
pub fn written_head(cx: &mut Cx<'_>, head: &InstanceHead, written: TypeId) {
    if !cx.module.language.is_strict() {
        return;
    }
    let types = &cx.module.types;
    let predicate = head.predicate(cx.store);
    let heads = head_arguments(cx.module, written);
    let synonym = |mut ty: TypeId| loop {
        match types[ty].kind {
            TypeKind::App(inner, _) | TypeKind::Annotated(inner, _) => ty = inner,
            TypeKind::Con(def) if cx.defs[def].sort == tyfam_hir::DefSort::Synonym => {
                return Some(def);
            }
            _ => return None,
        }
    };
    let is_simple = |&&arg: &&Ty| {
        let mut parts = written_arguments(cx.store, arg);
        let multiplicity = cx.store.as_fun(arg).map(|it| it.multiplicity);
        parts.extend(multiplicity.filter(|&it| it != Store::MANY));
        let vars: FxHashSet<_> =
            parts.iter().filter_map(|&part| shapes::as_var(cx.store, part)).collect();
        matches!(cx.store.get(cx.store.spine(arg).0), Type::Con(_) | Type::Lit(_))
            && vars.len() == parts.len()
    };
    let args = written_arguments(cx.store, predicate);
    let flexible =
        args.iter().find(|arg| !is_simple(arg)).map(|&arg| Feature::FlexibleInstance(arg));
    let features = [flexible, heads.into_iter().find_map(synonym).map(Feature::SynonymInstance)];
    match features.into_iter().flatten().find(|it| cx.lacks(it.extension())) {
        Some(feature) => cx.require(head.span, feature),
        None => parameter_count(cx, args.len(), head.span),
    }
}

/// Checks an instance's context against its head. `written` is its type, if that is written out.
pub fn instance_context(cx: &mut Cx<'_>, head: &InstanceHead, written: Option<TypeId>) {
    let predicate = head.predicate(cx.store);
    let is_valid = cx.attempt(|cx| {
        head.context
            .iter()
            .for_each(|&pred| types::check(cx, pred, Position::Predicate, head.span));
        no_implicit_parameter(cx, &head.context, head.span);
        terminates(cx, &head.context, predicate, head.span);
        covers(cx, head, written);
    });
    // GHC takes the conditions for termination to rule ambiguity out, though an equality evades them.
    if is_valid.is_some() && !head.context.is_empty() && cx.module.language.undecidable_instances {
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

/// The coverage condition: an instance must itself obey its class's functional dependencies, unless
/// its context is `Unsatisfiable`.
fn covers(cx: &mut Cx<'_>, head: &InstanceHead, written: Option<TypeId>) {
    if head.context.iter().any(|&pred| cx.store.as_unsatisfiable(pred).is_some()) {
        return;
    }
    for fundep in cx.store[head.class].fundeps.clone() {
        let pick = |at: &[u32]| at.iter().map(|&i| head.args[i as usize]).collect::<Vec<_>>();
        let from = pick(&fundep.from);
        let mut to = cx.store.free_variables(&pick(&fundep.to));
        // A variable comes after those of its kind, and is the better one to name.
        to.reverse();
        let mut fixed: FxHashSet<Ty> = cx.store.free_variables(&from).into_iter().collect();
        if to.iter().all(|var| fixed.contains(var)) {
            continue;
        }
        let hidden =
            cx.store.hidden_arguments(cx.store[cx.store[head.class].tycon].kind, head.args.len());
        let visible = (0..head.args.len() as u32).filter(|&at| !hidden[at as usize]);
        let arguments = written.map(|it| head_arguments(cx.module, it)).unwrap_or_default();
        for (_, argument) in
            visible.zip(arguments).filter(|&(position, _)| fundep.from.contains(&position))
        {
            fixed.extend(mentioned_variables(cx, argument));
        }
        let Some(&loose) = to.iter().find(|var| !fixed.contains(var)) else { continue };
        close_over_dependencies(cx.store, &head.context, &mut fixed);
        let still_loose = to.iter().copied().find(|var| !fixed.contains(var));
        if still_loose.is_none() && cx.module.language.undecidable_instances {
            continue;
        }
        let from = fundep
            .from
            .iter()
            .map(|&at| at as usize)
            .filter(|&at| !hidden[at])
            .map(|at| head.args[at])
            .collect();
        let loose = still_loose.unwrap_or(loose);
        let is_covered_by_context = still_loose.is_none();
        return cx
            .report(head.span, InstanceProblem::Coverage { from, loose, is_covered_by_context });
    }
}

/// The variables of a written type, with those that a synonym drops. GHC counts these as determining.
fn mentioned_variables(cx: &mut Cx<'_>, written: TypeId) -> Vec<Ty> {
    let mut mentioned = Vec::new();
    cx.module.walk_type(written, |node| {
        if let TypeKind::Var(var) = node {
            mentioned.extend(cx.names.types.get(*var));
        }
    });
    let mentioned: Vec<Ty> = mentioned.into_iter().map(|ty| cx.store.zonk(ty)).collect();
    cx.store.free_variables(&mentioned).into_iter().collect()
}

/// Reports a written instance of `HasField` that could overlap one that a field implies.
fn check_has_field(cx: &mut Cx<'_>, head: &InstanceHead) {
    if cx.imported_as(cx.store[head.class].tycon) != Some(cx.defs.of(Known::HasField)) {
        return;
    }
    let &[_, label, record, _] = &head.args[..] else {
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
        _ if !cx.rules().labels_of_other_kinds => true,
        Type::Var(var) => {
            cx.store[var].kind == Store::SYMBOL
                || shapes::as_var(cx.store, cx.store[var].kind).is_some()
        }
        _ => false,
    }
}
