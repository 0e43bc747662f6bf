//! The check of a module with splices, repeated until its expansions are settled.

use tyfam_diagnostics::{Severity, Span};
use tyfam_digest::Digest;
use tyfam_interface::{Interface, Name};
use tyfam_splice::{Scene, print};
use tyfam_syntax::{Grafter, Parse};

use super::inputs::Inputs;
use super::kept::Store;
use super::report::{self, Gaps};
use super::settle::Settler;
use super::sites::{Assembled, Hindrance, Place, Site, State, assemble, sites};
use crate::config::Answer;
use crate::graph::NodeId;
use crate::host::{Host, SplicePlace};
use crate::job::{CheckedModule, Finished, Job};
use crate::outcome::Extent;
use crate::work::Work;
use crate::world::World;

/// All that the check of a module with splices leaves.
#[derive(Default)]
pub(crate) struct Expanded {
    pub(crate) finished: Finished,
    pub(crate) interface: Option<Interface>,
    /// The first splice that has no expansion, though it has not failed, and why if it may run.
    pub(crate) unexpanded: Option<(Span, Option<String>)>,
    /// The project's modules whose code the splices run.
    pub(crate) called: Vec<NodeId>,
    /// The files that they declared.
    pub(crate) declared: Vec<(String, Option<Digest>)>,
}

/// A tree in which the code of each splice is lowered, and nothing stands for what it gives.
pub(crate) fn without_expansions(written: &Parse) -> Parse {
    Grafter::new(written).into_tree()
}

/// One check of the module.
struct Pass {
    assembled: Assembled,
    finished: Finished,
    interface: Option<Interface>,
}

impl Pass {
    fn run(job: &Job<'_>, assembled: Assembled) -> Pass {
        let lowered = job.resolve_tree(assembled.tree.clone(), &assembled.generated);
        let mut interface = None;
        let finished = job.run(*lowered, Some(&mut |built| interface = Some(built)));
        Pass { assembled, finished, interface }
    }

    fn scene<'a>(&'a self, inputs: &'a Inputs<'a>, place: &'a SplicePlace) -> Option<Scene<'a>> {
        let checked = self.finished.checked.as_ref()?;
        Some(Scene {
            module: &checked.module,
            definitions: &checked.definitions,
            interface: self.interface.as_ref()?,
            project: &inputs.project,
            source: &inputs.world.modules.text(inputs.id).reading.source,
            file_name: &place.file_name,
            package_root: &place.package_root,
            splice: None,
        })
    }
}

/// Gives up on every site that is not decided. It returns whether that changes the module's tree.
fn give_up(sites: &mut [Site]) -> bool {
    let mut has_changed = false;
    for site in sites.iter_mut().filter(|site| site.state.is_pending()) {
        has_changed |= site.state.expansion().is_some();
        site.state = State::Stuck(Hindrance::Blocked);
    }
    has_changed
}

/// Checks the module of `job`, and runs the splices that need it and may.
pub(crate) fn expand(host: &dyn Host, world: &World, job: &Job<'_>) -> Expanded {
    let node = world.node(job.id);
    let written = world.modules.text(job.id).take_tree();
    let inputs = Inputs::new(world, job.id);
    let place = host.splice_place(node.file);
    let mut store = Store::load(host, node.file);
    let mut sites = sites(&written, node.file, &store);
    let mut settler = Settler::new(host, &inputs);
    let mut work = Work::default();
    // Each check settles at least the first site that is not, so this ends.
    let mut pass = loop {
        let mut pass =
            Pass::run(job, assemble(&written, &mut sites, node.names(), &inputs.project));
        work.append(std::mem::take(&mut pass.finished.work));
        let errors = &pass.finished.outcome.diagnostics;
        let has_changed = match pass.scene(&inputs, &place) {
            Some(scene) => {
                work.timed(host, "splices", || settler.advance(&mut sites, scene, errors))
            }
            None => give_up(&mut sites),
        };
        store.save(host, sites.iter().filter_map(|site| site.state.expansion().cloned()).collect());
        if !has_changed {
            break pass;
        }
    };
    work.checked = work.checked.min(1);
    pass.finished.work = work;
    let called = pass.scene(&inputs, &place).map_or_else(Vec::new, |scene| {
        inputs.compiled(&scene, &Vec::from_iter(&scene.module.splices))
    });
    if job.answer == Answer::Expansion
        && let Some(checked) = &pass.finished.checked
    {
        pass.finished.outcome.output = printed(host, world, job.id, &pass.assembled.tree, checked);
    }
    let files = sites.iter().filter_map(|site| site.state.expansion()).flat_map(|kept| &kept.files);
    let declared = files.map(|(path, digest)| (path.clone(), digest.map(Digest))).collect();
    let unexpanded = sites.iter().find_map(|site| match &site.state {
        State::Stuck(Hindrance::NeedsGhc(why)) => Some((site.span, Some(why.clone()))),
        State::Stuck(Hindrance::Forbidden) | State::Outdated(_) => Some((site.span, None)),
        _ => None,
    });
    let interface = pass.interface.take();
    Expanded { finished: conclude(pass, &sites), interface, unexpanded, called, declared }
}

/// Puts the last check's outcome in terms of the written module.
fn conclude(pass: Pass, sites: &[Site]) -> Finished {
    let Pass { assembled, mut finished, .. } = pass;
    let outcome = &mut finished.outcome;
    let mut diagnostics = std::mem::take(&mut outcome.diagnostics);
    let is_whole = sites.iter().all(|site| match site.state {
        State::Settled(_) => true,
        State::Open => site.place == Place::Finalizers,
        State::Guessed(_) | State::Outdated(_) | State::Stuck(_) => false,
    });
    if let Some(checked) = &finished.checked {
        let module = &checked.module;
        if !is_whole {
            let gaps = Gaps::of(sites, &assembled.tree, module);
            diagnostics.retain(|diagnostic| !gaps.may_explain(diagnostic, &assembled.generated));
            if gaps.is_open {
                std::sync::Arc::make_mut(outcome.losses.get_or_insert_default()).open();
            }
        }
        let placed =
            diagnostics.into_iter().filter_map(|found| report::place(found, &assembled, module));
        diagnostics = placed.collect();
        // One mistake in a splice's code can be repeated all through what it gives.
        diagnostics.dedup_by(|later, first| {
            later.severity == Severity::Error
                && later.span == first.span
                && later.message == first.message
        });
    }
    diagnostics.extend(report::warnings(sites).chain(sites.iter().filter_map(report::failure)));
    outcome.has_failed = false;
    outcome.add(diagnostics);
    if !is_whole {
        outcome.extent = Extent::Unchecked;
        outcome.lacks_expansion = true;
        outcome.bug = None;
        outcome.unless_explained = None;
        outcome.output.clear();
    }
    finished
}

fn printed(
    host: &dyn Host,
    world: &World,
    id: NodeId,
    tree: &Parse,
    checked: &CheckedModule,
) -> String {
    let node = world.node(id);
    let names = node.names();
    let importable = host.importable(node.file);
    let exporter = |name: Name| {
        let home = names.module_of(name);
        if world.modules.graph().of_module(node.release(), home).is_some() {
            return None;
        }
        let exports = |module| {
            let interface = node.library.interface(module);
            interface.is_some_and(|interface| {
                interface.exports().all().iter().any(|export| export.name == name)
            })
        };
        // Its own module is the likeliest, and then those of its package.
        let mut candidates = Vec::from_iter(&importable);
        candidates.sort_by_key(|one| {
            (one.identity != home, names.unit(one.identity) != names.unit(home), &one.name)
        });
        candidates.into_iter().find(|one| exports(one.identity)).map(|one| one.name.to_string())
    };
    print(tree, &checked.module, &checked.definitions, &exporter)
}
