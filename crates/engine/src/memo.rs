//! Telling whether a module's check would come out as an earlier one did.

use std::sync::Arc;

use tyfam_digest::{Digest, Digester};
use tyfam_interface::ModuleName;

use crate::graph::{NodeId, Provider};
use crate::host::SpliceHost;
use crate::outcome::{Memo, Outcome};
use crate::world::World;

/// The digest of all that a module gets from others, if it asks for `used`. Its imports must have been
/// published.
pub(crate) fn basis(world: &World, id: NodeId, used: &[ModuleName]) -> Digest {
    let node = world.node(id);
    let names = node.names();
    let mut digester = Digester::default();
    digester.add((names.unit(node.identity), names.module_spelling(node.identity)));
    let imported = node.links.iter().copied().chain([node.boot.map(Provider::Source)]);
    let reached = used.iter().map(|&module| world.provider(id, module));
    for provider in imported.chain(reached) {
        digester.add(provider.and_then(|provider| world.fingerprint(id, provider)));
    }
    digester.digest()
}

/// What a check that has just ended depended on, whose splices ran the code of `called`. There is no memo of
/// a text without a key.
pub(crate) fn record(
    world: &World,
    id: NodeId,
    used: Vec<ModuleName>,
    outcome: &Outcome,
    called: &[NodeId],
) -> Option<Memo> {
    let key = world.modules.text(id).key?;
    let mut files = Vec::from_iter(outcome.spans().map(|span| span.file));
    files.extend(called.iter().map(|&other| world.node(other).file));
    files.retain(|&file| file != world.node(id).file);
    files.sort_unstable();
    files.dedup();
    let quoted = files.into_iter().filter_map(|file| {
        let source = world.modules.source(file)?;
        Some((file, Arc::downgrade(source)))
    });
    Some(Memo {
        key,
        basis: basis(world, id, &used),
        used,
        quoted: quoted.collect(),
        declared: Vec::new(),
    })
}

/// Whether checking a module again would give the outcome that `memo` came with.
pub(crate) fn holds(host: &dyn SpliceHost, world: &World, id: NodeId, memo: &Memo) -> bool {
    let are_quotes_current = memo.quoted.iter().all(|(file, quoted)| {
        world.modules.source(*file).is_some_and(|source| Arc::as_ptr(source) == quoted.as_ptr())
    });
    world.modules.text(id).key == Some(memo.key)
        && are_quotes_current
        && memo
            .declared
            .iter()
            .all(|(path, digest)| host.declared_file(world.node(id).file, path) == *digest)
        && basis(world, id, &memo.used) == memo.basis
}
