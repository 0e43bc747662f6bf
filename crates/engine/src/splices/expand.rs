//! The check of a module with splices, repeated until its expansions are settled.

use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_digest::Digest;
use tyfam_hir::{Definitions, GeneratedRange, Module};
use tyfam_interface::{Interface, Name};
use tyfam_splice::{Scene, print};
use tyfam_syntax::{Grafter, Parse};

use super::inputs::Inputs;
use super::kept::Store;
use super::report::{self, Gaps};
use super::settle::Settler;
use super::sites::{Assembled, Hindrance, Place, Site, State, assemble, sites};
use crate::config::Answer;
use crate::environment::Importable;
use crate::graph::{Graph, NodeId};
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
    Grafter::new(written).into_tree(None)
}

/// One check of the module, or of its first part.
struct Pass {
    assembled: Assembled,
    finished: Finished,
    interface: Option<Interface>,
}

impl Pass {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.finished.outcome.diagnostics
    }

    fn gaps(&self, sites: &[Site]) -> Gaps {
        let splices = self.finished.checked.as_ref().map(|checked| &checked.module.splices[..]);
        Gaps::of(sites, &self.assembled.tree, splices.unwrap_or_default())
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

/// The checks of one module.
struct Expander<'a> {
    host: &'a dyn Host,
    job: &'a Job<'a>,
    inputs: &'a Inputs<'a>,
    place: &'a SplicePlace,
    written: Parse,
    sites: Vec<Site>,
    store: Store,
    settler: Settler<'a>,
    work: Work,
}

impl Expander<'_> {
    /// Checks the module as far as its first `count` sites.
    fn check(&mut self, count: usize) -> Pass {
        let names = self.inputs.world.node(self.job.id).names();
        let assembled =
            assemble(&self.written, &mut self.sites[..count], names, &self.inputs.project);
        let lowered = self.job.resolve_tree(assembled.tree.clone(), &assembled.generated);
        let mut interface = None;
        let mut finished = self.job.run(*lowered, Some(&mut |built| interface = Some(built)));
        self.work.append(std::mem::take(&mut finished.work));
        Pass { assembled, finished, interface }
    }

    /// Settles what it can of the sites that `pass` had, and returns whether their expansions have changed.
    /// It is `None` if the pass has no types to answer questions from.
    fn advance(&mut self, pass: &Pass, count: usize) -> Option<bool> {
        let scene = pass.scene(self.inputs, self.place)?;
        let advance = || self.settler.advance(&mut self.sites[..count], scene, pass.diagnostics());
        let has_changed = self.work.timed(self.host, "splices", advance);
        let current = self.sites.iter().filter_map(|site| site.state.expansion().cloned());
        self.store.save(self.host, current.collect());
        Some(has_changed)
    }

    fn pending(&self) -> usize {
        self.sites.iter().filter(|site| site.state.is_pending()).count()
    }

    /// Some errors keep a module's types from being checked, and a later expansion may cure them. So this
    /// checks only what comes before a top-level splice. It returns whether that has got any further.
    fn advance_in_part(&mut self, whole: &Pass) -> bool {
        let written = |error: &Diagnostic| {
            GeneratedRange::written(&whole.assembled.generated, error.span).start
        };
        let first_error = whole.diagnostics().iter().map(written).min().unwrap_or(0);
        let settled = self.sites.iter().take_while(|site| !site.state.is_pending()).count();
        let ends =
            (settled..self.sites.len()).filter(|&at| self.sites[at].place == Place::TopLevel);
        let ends = Vec::from_iter(ends);
        let Some(&nearest) = ends.first() else { return false };
        let furthest =
            ends.into_iter().take_while(|&at| self.sites[at].span.end <= first_error).last();
        let pending = self.pending();
        for last in furthest.into_iter().chain([nearest]) {
            // The guess may be the very cause.
            self.sites[last].state.drop_guess();
            let pass = self.check(last + 1);
            if self.advance(&pass, last + 1).is_some() && self.pending() < pending {
                return true;
            }
        }
        false
    }

    /// In place of a check that found nothing but what a lacking expansion explains, one of the part before.
    fn before_gap(&mut self, whole: Pass) -> Pass {
        let gaps = whole.gaps(&self.sites);
        let is_explained = |error| gaps.may_explain(error, &whole.assembled.generated);
        let is_gap =
            |site: &Site| site.place == Place::TopLevel && site.state.expansion().is_none();
        match self.sites.iter().position(is_gap) {
            Some(gap) if whole.diagnostics().iter().all(is_explained) => self.check(gap + 1),
            _ => whole,
        }
    }

    /// A check with kept expansions alone, if each holds but for its `IO`. The settler must have no runner.
    fn first_look(&mut self) -> Option<Pass> {
        if self.sites.iter().any(|site| site.place != Place::Finalizers && site.versions.is_empty())
        {
            return None;
        }
        let mut pass = self.last_pass();
        if self.sites.iter().any(|site| matches!(site.state, State::Stuck(_))) {
            self.sites =
                sites(&self.written, self.inputs.world.node(self.job.id).file, &self.store);
            return None;
        }
        for site in &mut self.sites {
            if let State::Outdated(kept) = &site.state {
                site.state = State::Settled(kept.clone());
                pass.finished.outcome.is_provisional = true;
            }
        }
        Some(pass)
    }

    /// The check that stands. Each round decides at least one more site, so this ends.
    fn last_pass(&mut self) -> Pass {
        loop {
            let pass = self.check(self.sites.len());
            match self.advance(&pass, self.sites.len()) {
                Some(false) => return pass,
                Some(true) => {}
                None if self.pending() == 0 => return self.before_gap(pass),
                None if self.advance_in_part(&pass) => {}
                None => {
                    let pending = self.sites.iter_mut().filter(|site| site.state.is_pending());
                    pending.for_each(|site| site.state = State::Stuck(Hindrance::Blocked));
                }
            }
        }
    }
}

/// Checks the module of `job`, and runs the splices that need it and may. If it `postpones_io`, none runs
/// where all would only repeat their `IO`.
pub(crate) fn expand(
    host: &dyn Host,
    world: &World,
    job: &Job<'_>,
    postpones_io: bool,
) -> Expanded {
    let node = world.node(job.id);
    let written = world.modules.text(job.id).take_tree();
    let inputs = Inputs::new(world, job.id);
    let place = host.splice_place(node.file);
    let store = Store::load(host, node.file);
    let runner = host.runner(node.file);
    let postpones_io = postpones_io && runner.is_some();
    let mut expander = Expander {
        host,
        job,
        inputs: &inputs,
        place: &place,
        sites: sites(&written, node.file, &store),
        written,
        store,
        settler: Settler::new(host, &inputs, None),
        work: Work::default(),
    };
    let first_look = if postpones_io { expander.first_look() } else { None };
    let mut pass = first_look.unwrap_or_else(|| {
        expander.settler = Settler::new(host, &inputs, runner);
        expander.last_pass()
    });
    let Expander { sites, work, store, .. } = expander;
    if job.config.is_lasting {
        pass.finished.outcome.expansions = store.encode().map(Arc::from);
    }
    pass.finished.work = Work { checked: work.checked.min(1), ..work };
    let called = pass.scene(&inputs, &place).map_or_else(Vec::new, |scene| {
        inputs.compiled(&scene, &Vec::from_iter(&scene.module.splices))
    });
    if job.answer == Answer::Expansion
        && let Some(checked) = &pass.finished.checked
    {
        let importable = host.importable(node.file);
        let CheckedModule { module, definitions, .. } = &**checked;
        pass.finished.outcome.output =
            printed(world.modules.graph(), &importable, &pass.assembled.tree, module, definitions);
    }
    let files = sites.iter().filter_map(|site| site.state.expansion()).flat_map(|kept| &kept.files);
    let declared = files.map(|(path, digest)| (path.clone(), digest.map(Digest))).collect();
    let interface = pass.interface.take();
    let finished = conclude(pass, &sites);
    let has_reason = finished.outcome.has_failed;
    let unexpanded = sites.iter().find_map(|site| match &site.state {
        State::Stuck(Hindrance::NeedsGhc(why)) => Some((site.span, Some(why.clone()))),
        State::Stuck(Hindrance::Forbidden) | State::Outdated(_) => Some((site.span, None)),
        State::Stuck(Hindrance::Blocked) if !has_reason => {
            Some((site.span, Some("the code around it cannot be checked without it".to_owned())))
        }
        _ => None,
    });
    Expanded { finished, interface, unexpanded, called, declared }
}

/// Puts the last check's outcome in terms of the written module.
fn conclude(pass: Pass, sites: &[Site]) -> Finished {
    let gaps = pass.gaps(sites);
    let Pass { assembled, mut finished, .. } = pass;
    let outcome = &mut finished.outcome;
    let mut found = std::mem::take(&mut outcome.diagnostics);
    let is_whole = sites.iter().all(|site| match site.state {
        State::Settled(_) => true,
        State::Open => site.place == Place::Finalizers,
        State::Guessed(_) | State::Outdated(_) | State::Stuck(_) => false,
    });
    found.retain(|diagnostic| is_whole || !gaps.may_explain(diagnostic, &assembled.generated));
    if gaps.is_open {
        Arc::make_mut(outcome.losses.get_or_insert_default()).open();
    }
    let mut diagnostics =
        Vec::from_iter(found.into_iter().filter_map(|one| report::place(one, &assembled)));
    // One mistake in a splice's code can be repeated all through what it gives.
    diagnostics.dedup_by(|later, first| later.span == first.span && later.message == first.message);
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

/// A module's text, with what each splice gave in its place.
pub(crate) fn printed(
    graph: &Graph,
    importable: &[Importable],
    tree: &Parse,
    module: &Module,
    definitions: &Definitions,
) -> String {
    let Some(id) = graph.of_file(module.file) else { return String::new() };
    let node = &graph[id];
    let names = node.names();
    let exporter = |name: Name| {
        let home = names.module_of(name);
        if graph.of_module(node.release(), home).is_some() {
            return None;
        }
        let exports = |module| {
            let interface = node.library.interface(module);
            interface.is_some_and(|interface| {
                interface.exports().all().iter().any(|export| export.name == name)
            })
        };
        // Its own module is the likeliest, and then those of its package.
        let mut candidates = Vec::from_iter(importable);
        candidates.sort_by_key(|one| {
            (one.identity != home, names.unit(one.identity) != names.unit(home), &one.name)
        });
        candidates.into_iter().find(|one| exports(one.identity)).map(|one| one.name.to_string())
    };
    print(tree, module, definitions, &exporter)
}
