//! Preparing the interface of a module that has just been checked, for its importers and for the cache.

use std::sync::Arc;

use tyfam_digest::{Digest, Digester};
use tyfam_interface::{Interface, ModuleName, ModuleNames, Name, Names, Sight};
use tyfam_packed::Flat;

use crate::config::Config;
use crate::graph::{NodeId, Provider};
use crate::published::{InstanceDigests, Published, Summary};
use crate::world::World;

/// In a graph with more modules than this, an interface is held as bytes, which take a fraction of the
/// memory. Importers then decode what they use.
const MOST_DECODED: usize = 500;

/// What a module that has just been checked offers.
pub(crate) fn prepare(
    config: &Config,
    world: &World,
    id: NodeId,
    interface: Interface,
) -> Arc<Published> {
    let names = world.node(id).names().clone();
    let is_compact = world.modules.graph().module_count() > MOST_DECODED;
    let flat = (is_compact || config.remembers()).then(|| Flat::of(&names, &interface));
    let sight = interface.sight().clone();
    let mut summary =
        Summary { sight: sight.clone(), fingerprint: None, instances: InstanceDigests::default() };
    if config.remembers()
        && let Some(flat) = &flat
    {
        summary.instances = instance_digests(world, id, &interface);
        summary.fingerprint = Some(Digest::of((&flat.bytes, summary.instances.sums)));
    }
    match flat {
        Some(flat) if is_compact => {
            let module = interface.module();
            Published::new(summary, config.keeps_results.then(|| flat.clone()), move || {
                Arc::new(flat.open(&names, module, sight).expect("it has just been written"))
            })
        }
        _ => Published::new(summary, flat.filter(|_| config.keeps_results), || Arc::new(interface)),
    }
}

/// Who provides each module that one imports.
fn imports(world: &World, id: NodeId) -> impl Iterator<Item = Provider> {
    world.node(id).links.iter().flatten().filter_map(move |&link| match link {
        // A boot file gives way to the real module if that is below too.
        Provider::Source(imported) => world.provider(id, world.node(imported).identity),
        Provider::Installed(_) => Some(link),
    })
}

/// What a module sees through its imports, which must have been published.
pub(crate) fn sight_below(world: &World, id: NodeId) -> Option<Sight> {
    let mut sight = Sight::default();
    for provider in imports(world, id) {
        match provider {
            Provider::Source(imported) => sight.join(&world.published(imported)?.summary.sight),
            Provider::Installed(module) => {
                sight.join(world.node(id).library.interface(module)?.sight())
            }
        }
    }
    Some(sight)
}

fn sets(sight: &Sight) -> [&ModuleNames; 2] {
    [&sight.orphans, &sight.with_family_instances]
}

fn instance_digests(world: &World, id: NodeId, interface: &Interface) -> InstanceDigests {
    let own = own_digest(world.node(id).names(), interface);
    let of_module = |module: ModuleName| match world.provider(id, module) {
        _ if module == interface.module() => Some(own),
        Some(Provider::Source(other)) => Some(world.published(other)?.summary.instances.own),
        provider => world.fingerprint(id, provider?).map(|Digest(bits)| bits),
    };
    let summaries = imports(world, id).filter_map(|provider| world.published(provider.source()?));
    let summaries = Vec::from_iter(summaries.map(|published| &published.summary));
    // Starting from the import that sees most leaves few modules to add.
    let sum = |part: usize| {
        let summed = summaries.iter().filter_map(|summary| {
            Some((sets(&summary.sight)[part].clone(), summary.instances.sums?[part]))
        });
        let (counted, start) = summed.max_by_key(|(modules, _)| modules.len()).unwrap_or_default();
        let rest = sets(interface.sight())[part].without(&counted);
        rest.filter_map(of_module).fold(start, u128::wrapping_add)
    };
    InstanceDigests { own, sums: Some([sum(0), sum(1)]) }
}

/// The digest of all that tells whether a module's instances bear on one that names nothing of it.
fn own_digest(names: &Names, interface: &Interface) -> u128 {
    let spelt = |name: Name| {
        (names.module_order(names.module_of(name)), names.namespace(name), names.spelling(name))
    };
    let mut digester = Digester::default();
    digester.add((
        names.module_order(interface.module()),
        interface.exports().traits().instances_digest,
    ));
    if interface.sight().orphans.contains(interface.module()) {
        for (_, key) in interface.instance_keys() {
            let heads = Vec::from_iter(key.heads.iter().map(|head| head.map(spelt)));
            digester.add((spelt(key.of), heads));
        }
    }
    let Digest(bits) = digester.digest();
    bits
}
