//! Which instances other modules must know about, and comparing those of families where two modules
//! first meet.
//!
//! A family instance is *sealed* if it mentions a type of its own module, and has no variable outside
//! such types. An instance from a module that knows nothing of those types can overlap it only by
//! being unsealed itself, so two sealed ones are never compared.

use rustc_hash::FxHashSet;
use tyfam_context::Cx;
use tyfam_context::problem::InstanceProblem;
use tyfam_core::Declaration;
use tyfam_diagnostics::Span;
use tyfam_import::{TypeEntity, shapes};
use tyfam_interface as interface;
use tyfam_interface::{Dependencies, InstanceBody, InstanceKey, ModuleName, Name};
use tyfam_solve::{Solver, are_apart};
use tyfam_types::{Level, Ty, Type, Unit};

/// No module sees this unit, so its axioms prove nothing.
pub const NOWHERE: Unit = Unit(u32::MAX);

/// Whether some patterns mention a constructor of this module, and whether they have a variable
/// outside all such.
fn survey(cx: &Cx<'_>, patterns: &[Ty]) -> (bool, bool) {
    let mut has_own = false;
    let mut has_variable = false;
    cx.store.walk(patterns, |ty| {
        // In full, because the short node for `->` has no name, and would pass for the module's own.
        let is_own = cx.store.full_head(ty).is_some_and(|it| cx.imported_as(it).is_none());
        has_own |= is_own;
        has_variable |= matches!(cx.store.get(ty), Type::Var(_) | Type::Bound(_));
        !is_own
    });
    (has_own, has_variable)
}

/// Whether an instance with these patterns is sealed.
pub fn is_sealed(cx: &Cx<'_>, patterns: &[Ty]) -> bool {
    survey(cx, patterns) == (true, false)
}

/// What is below the module, with the module itself wherever its own instances put it.
pub fn with_own_instances(cx: &mut Cx<'_>, identity: ModuleName) -> Dependencies {
    let mut families: Vec<(bool, Vec<Ty>)> = Vec::new();
    let own_families: FxHashSet<_> = cx
        .env
        .declarations
        .iter()
        .filter_map(|it| match *it {
            Declaration::Family(family) => Some(family),
            _ => None,
        })
        .collect();
    for declared in &cx.env.declarations {
        if let Declaration::Axiom(axiom) = *declared {
            let declaration = &cx.store[axiom];
            families.push((
                own_families.contains(&declaration.family),
                cx.store[declaration.patterns].to_vec(),
            ));
        }
    }
    for instance in cx.env.data_instances.values().flatten() {
        let head = shapes::open(cx.store, instance.head, Level::TOP).1;
        families.push((cx.imported_as(instance.family).is_none(), cx.store.spine(head).1.to_vec()));
    }
    let mut foreign =
        families.iter().filter(|&&(is_own, _)| !is_own).map(|(_, patterns)| &patterns[..]);
    let is_orphan = foreign.clone().any(|it| !survey(cx, it).0)
        || cx.env.instance_spans.keys().any(|&it| is_orphan(cx, it));
    let mut all = cx.below.clone();
    all.orphans.extend(is_orphan.then_some(identity));
    all.with_family_instances.extend((!families.is_empty()).then_some(identity));
    all.with_unsealed_instances.extend(foreign.any(|it| !is_sealed(cx, it)).then_some(identity));
    all
}

/// Whether a class instance can matter to a constraint that names nothing of this module: by matching
/// it, by improving it, or by holding up the choice of a more general instance.
fn is_orphan(cx: &Cx<'_>, instance: tyfam_types::Instance) -> bool {
    let declaration = &cx.store[instance];
    let class = &cx.store[cx.store[instance].class];
    let head = &cx.store[declaration.head];
    let determining =
        |it: &tyfam_types::FunDep| it.from.iter().map(|&at| head[at as usize]).collect::<Vec<_>>();
    cx.imported_as(class.tycon).is_some()
        && (!survey(cx, head).0
            || class.fundeps.iter().any(|it| !survey(cx, &determining(it)).0)
            || cx.solver.has_more_general(cx.store, instance))
}

fn may_overlap(a: &InstanceKey, b: &InstanceKey) -> bool {
    a.heads.iter().zip(&b.heads).all(|(a, b)| a.is_none() || b.is_none() || a == b)
}

/// Compares the family instances of the modules that no one import has both of.
pub fn check_imports(cx: &mut Cx<'_>) {
    let Some(span) = cx.module.imported.iter().rev().find_map(|&(_, span)| span) else { return };
    let modules = cx.imports.lock().entities.modules.clone();
    let imported: Vec<_> = cx
        .module
        .imported
        .iter()
        .filter_map(|&(imported, _)| modules.interface(imported))
        .collect();
    let mut compared = FxHashSet::default();
    for &one in &cx.below.with_unsealed_instances {
        compared.insert(one);
        let closures = imported
            .iter()
            .map(|it| it.dependencies())
            .filter(|it| it.with_unsealed_instances.contains(&one));
        let met: FxHashSet<ModuleName> =
            closures.flat_map(|it| &it.with_family_instances).copied().collect();
        let others = cx
            .below
            .with_family_instances
            .iter()
            .filter(|it| !met.contains(it) && !compared.contains(it));
        let Some(one) = modules.interface(one) else { continue };
        for other in others.filter_map(|&it| modules.interface(it)) {
            for (id, key) in one.instance_keys() {
                let Some(ours) =
                    one.instance(id).filter(|it| !matches!(it.body, InstanceBody::Class(_)))
                else {
                    continue;
                };
                let is_injective = matches!(modules.declaration(key.of).as_deref().map(|it| &it.body), Some(interface::Body::Family(it)) if it.injective.contains(&true));
                for (id, _) in other
                    .instances_of(key.of)
                    .filter(|&(_, theirs)| is_injective || may_overlap(key, theirs))
                {
                    other.instance(id).and_then(|theirs| compare(cx, key.of, [ours, theirs], span));
                }
            }
        }
    }
}

fn compare(
    cx: &mut Cx<'_>,
    family: Name,
    pair: [&interface::Instance; 2],
    span: Span,
) -> Option<()> {
    let mut imports = cx.imports.lock();
    if let TypeEntity::Family(family, _) = imports.entities.type_entity(cx.store, family)? {
        // No module sees these copies, so they are only compared.
        let [first, second] =
            pair.map(|it| imports.entities.family_instance(cx.store, family, it, NOWHERE));
        drop(imports);
        let mut solver = Solver::new(*cx.solver.options());
        solver.trust_axiom(cx.store, first?);
        let conflict = solver.conflict(cx.store, second?)?;
        cx.report(span, InstanceProblem::Conflict(second, conflict));
        return Some(());
    }
    let [first, second] = pair.map(|it| imports.entities.data_instance(cx.store, it));
    drop(imports);
    let [a, b] = [first?, second?].map(|it| shapes::open(cx.store, it.head, Level::TOP).1);
    if !are_apart(cx.store, &[a], &[b]) {
        cx.report(span, InstanceProblem::ImportedDataOverlap([a, b], pair.map(|it| it.span)));
    }
    Some(())
}
