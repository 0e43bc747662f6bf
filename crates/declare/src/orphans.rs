//! Which of a module's instances its importers could not find by a name in their heads.

use rustc_hash::FxHashSet;
use tyfam_context::Cx;
use tyfam_core::Declaration;
use tyfam_import::shapes;
use tyfam_interface::{ModuleName, Sight};
use tyfam_types::{AxiomDecl, FunDep, Instance, Level, Ty};

/// Whether some patterns mention a constructor of this module.
fn mention_own(cx: &Cx<'_>, patterns: &[Ty]) -> bool {
    let mut has_own = false;
    cx.store.walk(patterns, |ty| {
        // In full, because the short node for `->` has no name, and would pass for the module's own.
        has_own |= cx.store.full_head(ty).is_some_and(|tycon| cx.imported_as(tycon).is_none());
        !has_own
    });
    has_own
}

/// What is below the module, with the module itself wherever its own instances put it.
pub(crate) fn with_own_instances(cx: &mut Cx<'_>, identity: ModuleName) -> Sight {
    let mut own_families = FxHashSet::default();
    let mut has_family_instance = false;
    let mut has_orphan = cx.env.instance_spans.keys().any(|&instance| is_orphan(cx, instance));
    for declared in &cx.env.declarations {
        match *declared {
            Declaration::Family(family) => _ = own_families.insert(family),
            Declaration::Axiom(axiom) => {
                let AxiomDecl { family, patterns, .. } = cx.store[axiom];
                has_family_instance = true;
                has_orphan |=
                    !own_families.contains(&family) && !mention_own(cx, &cx.store[patterns]);
            }
            _ => {}
        }
    }
    for instance in cx.env.data_instances.values().flatten() {
        let (_, head) = shapes::open(cx.store, instance.head, Level::TOP);
        has_family_instance = true;
        has_orphan |= !mention_own(cx, &[head]);
    }
    let mut all = cx.below.clone();
    if has_orphan {
        all.orphans.insert(identity);
    }
    if has_family_instance {
        all.with_family_instances.insert(identity);
    }
    all
}

/// Whether a class instance can matter to a constraint that names nothing of this module: by matching
/// it, by improving it, or by holding up the choice of a more general instance.
fn is_orphan(cx: &Cx<'_>, instance: Instance) -> bool {
    let class = &cx.store[cx.store[instance].class];
    let head = &cx.store[cx.store[instance].head];
    let determining =
        |fundep: &FunDep| Vec::from_iter(fundep.from.iter().map(|&at| head[at as usize]));
    cx.imported_as(class.tycon).is_some()
        && (!mention_own(cx, head)
            || class.fundeps.iter().any(|fundep| !mention_own(cx, &determining(fundep)))
            || cx.solver.has_more_general(cx.store, instance))
}
