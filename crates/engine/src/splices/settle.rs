//! Deciding each splice's expansion from one check of its module: a kept one that still holds, or a new run.

use std::collections::BTreeMap;
use std::panic::resume_unwind;
use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_digest::Digest;
use tyfam_hir::{Splice, SpliceSort};
use tyfam_splice::{Batch, Breakdown, Exchange, Expansion, Outcome, Request, Runner, Scene, run};

use super::inputs::Inputs;
use super::kept::{Anchor, Kept};
use super::report::is_warning;
use super::sites::{Hindrance, Place, Site, State, inner};
use crate::host::Host;
use crate::world::Cancelled;

/// Most splices ask nothing about what others give, so one that is run before its turn is mostly right.
const MOST_EARLY_RUNS: usize = 2;
/// The jobs that begin and end a module.
const RESET: &str = "Tyfam.Runner.reset";
const FINALIZERS: &str = "Tyfam.Runner.finalizers";

/// How far a check can be trusted to answer a splice's questions.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Footing {
    /// It had the right expansions in every earlier group.
    Firm,
    /// An earlier expansion has changed since, so there will be another check.
    Shifting,
    /// An earlier top-level splice will get no expansion.
    Lost,
}

/// A site, as one check sees it.
struct Standing<'a> {
    scene: Scene<'a>,
    code: Digest,
    /// What keeps it from running.
    hindrance: Option<Hindrance>,
    /// A kept expansion that it would give again, `IO` aside.
    holding: Option<Arc<Kept>>,
    /// The splices in its code, with their trees.
    inner: Vec<(Span, String)>,
}

/// The splices that one check finds must run. GHC compiles them together, when the first does.
struct Due<'a> {
    splices: Vec<&'a Splice>,
    inner: BTreeMap<Span, String>,
    loaded: Option<Batch>,
}

/// Settles the splices of one module.
pub(super) struct Settler<'a> {
    host: &'a dyn Host,
    inputs: &'a Inputs<'a>,
    /// `None` unless the project's code may run.
    runner: Option<Box<dyn Runner + 'a>>,
    has_begun: bool,
}

/// Where the numbers of a splice's fresh names start. Like GHC's, they have 19 digits.
fn seed(Anchor(bits): Anchor) -> u64 {
    6_000_000_000_000_000_000 + ((bits as u64 >> 28) << 24)
}

fn is_alike(old: Option<&Arc<Kept>>, new: Option<&Arc<Kept>>) -> bool {
    old.zip(new).map_or(old.is_none() && new.is_none(), |(old, new)| old.is_like(new))
}

impl<'a> Settler<'a> {
    pub(super) fn new(
        host: &'a dyn Host,
        inputs: &'a Inputs<'a>,
        runner: Option<Box<dyn Runner + 'a>>,
    ) -> Settler<'a> {
        Settler { host, inputs, runner, has_begun: false }
    }

    fn file_digest(&self, path: &str) -> Option<u128> {
        let file = self.inputs.world.node(self.inputs.id).file;
        self.host.declared_file(file, path).map(|Digest(bits)| bits)
    }

    /// Whether the splice has no cause to do its `IO` again.
    fn is_fresh(&self, kept: &Kept) -> bool {
        kept.occasion.is_none_or(|bits| Digest(bits) == self.inputs.occasion())
    }

    fn holds(&self, kept: &Kept, scene: &Scene<'_>, code: Digest) -> bool {
        let is_answered_alike = |(question, answer): &(String, u128)| {
            Exchange { question: question.clone(), answer: Digest(*answer) }.holds(scene)
        };
        Digest(kept.code) == code
            && kept.files.iter().all(|(path, digest)| self.file_digest(path) == *digest)
            && kept.exchanges.iter().all(is_answered_alike)
    }

    fn standing<'s>(
        &self,
        site: &Site,
        inner_sites: &[Site],
        module: Scene<'s>,
        errors: &[Diagnostic],
    ) -> Standing<'s> {
        let given = |site: &Site| Some((site.span, site.state.expansion()?.tree.clone()));
        let inner = Vec::from_iter(inner_sites.iter().filter_map(given));
        let splices = &module.module.splices;
        let position = splices.binary_search_by_key(&site.span, |splice| splice.span).ok();
        let splice = position.filter(|_| site.place != Place::Finalizers).map(|at| &splices[at]);
        let scene = Scene { splice, ..module };
        let is_inside =
            |error: &Diagnostic| !is_warning(error) && site.span.cover(error.span) == site.span;
        let needs_ghc = |why: &str| Some(Hindrance::NeedsGhc(why.to_owned()));
        let hindrance = match splice {
            _ if site.place == Place::Finalizers => None,
            _ if errors.iter().any(is_inside) => Some(Hindrance::Blocked),
            Some(splice) if splice.is_faulty || inner.len() < inner_sites.len() => {
                Some(Hindrance::Blocked)
            }
            Some(splice) if splice.needs_ghc => {
                needs_ghc("its code cannot be checked apart from its place")
            }
            Some(_) => None,
            None => needs_ghc("tyfam takes no splice in this place"),
        };
        let own_code = splice.map(|splice| self.inputs.code_digest(&scene, splice));
        let code = Digest::of((own_code, Vec::from_iter(inner.iter().map(|(_, tree)| tree))));
        let mut holding = site
            .versions
            .iter()
            .filter(|kept| hindrance.is_none() && self.holds(kept, &scene, code));
        let first = holding.next();
        let holding =
            first.into_iter().chain(holding).find(|kept| self.is_fresh(kept)).or(first).cloned();
        Standing { scene, code, hindrance, holding, inner }
    }

    /// Brings every site as far as one check allows. `errors` are that check's. It returns whether the
    /// module's tree has changed, so that it must be checked again.
    pub(super) fn advance(
        &mut self,
        sites: &mut [Site],
        module: Scene<'_>,
        errors: &[Diagnostic],
    ) -> bool {
        let standing = |(position, site): (usize, &Site)| {
            site.state
                .is_pending()
                .then(|| self.standing(site, inner(sites, position), module, errors))
        };
        let standings = Vec::from_iter(sites.iter().enumerate().map(standing));
        let is_due = |standing: &&Standing<'_>| {
            standing.hindrance.is_none()
                && standing.holding.as_ref().is_none_or(|kept| !self.is_fresh(kept))
        };
        let splices = standings.iter().flatten().filter(is_due).filter_map(|one| one.scene.splice);
        let inner = standings.iter().flatten().filter(is_due).flat_map(|one| one.inner.clone());
        let mut due = Due { splices: splices.collect(), inner: inner.collect(), loaded: None };

        let mut footing = Footing::Firm;
        let mut has_changed = false;
        let mut has_finalizers = false;
        for (site, standing) in sites.iter_mut().zip(standings) {
            if has_changed && site.place != Place::Nested {
                footing = Footing::Shifting;
            }
            let before = site.state.expansion().cloned();
            if site.place == Place::Finalizers && !has_finalizers {
                site.state = State::Open;
            } else if let Some(mut standing) = standing {
                // An earlier splice of the same group may bind the name that this one lacks, or be in its code.
                let is_premature =
                    has_changed && (standing.hindrance.is_some() || !standing.inner.is_empty());
                let footing = if is_premature { Footing::Shifting } else { footing };
                self.step(site, &mut standing, footing, &mut due);
            }
            has_changed |= !is_alike(before.as_ref(), site.state.expansion());
            has_finalizers |= site.state.expansion().is_some_and(|kept| kept.has_finalizers);
            if site.place == Place::TopLevel {
                footing = match site.state {
                    _ if has_changed => Footing::Shifting,
                    State::Stuck(_) => Footing::Lost,
                    _ => footing,
                };
            }
        }
        has_changed
    }

    fn step(
        &mut self,
        site: &mut Site,
        standing: &mut Standing<'_>,
        footing: Footing,
        due: &mut Due<'_>,
    ) {
        let may_run = self.runner.is_some() && standing.hindrance.is_none();
        if footing == Footing::Firm {
            site.state = match (standing.hindrance.take(), standing.holding.take()) {
                (Some(hindrance), _) => State::Stuck(hindrance),
                (None, Some(kept)) if self.is_fresh(&kept) => State::Settled(kept),
                (None, Some(kept)) if !may_run => State::Outdated(kept),
                (None, _) => {
                    self.run(site, standing, due, true).map_or_else(State::Stuck, State::Settled)
                }
            };
            return;
        }
        let mut guess = standing.holding.take();
        if guess.is_none()
            && may_run
            && site.early_runs < MOST_EARLY_RUNS
            && site.place != Place::Finalizers
        {
            site.early_runs += 1;
            match self.run(site, standing, due, false) {
                Ok(kept) => {
                    site.versions.insert(0, kept.clone());
                    guess = Some(kept);
                }
                // It would only break the runner again.
                Err(broken @ Hindrance::Broken(_)) => return site.state = State::Stuck(broken),
                Err(_) => {}
            }
        }
        match guess {
            Some(kept) => site.state = State::Guessed(kept),
            None if footing == Footing::Lost => site.state = State::Stuck(Hindrance::Blocked),
            None => {}
        }
    }

    /// Has GHC compile all the splices that are `due`, unless it has.
    fn load<'b>(
        &mut self,
        scene: &Scene<'_>,
        Due { splices: due, inner, loaded: batch }: &'b mut Due<'_>,
    ) -> Result<(&mut (dyn Runner + 'a), &'b Batch), Breakdown> {
        let unavailable = || Breakdown::Unavailable("the project's code may not run".to_owned());
        let runner = self.runner.as_deref_mut().ok_or_else(unavailable)?;
        let loaded = match batch.take() {
            Some(loaded) => loaded,
            None => {
                let made = Batch::new(
                    scene,
                    due,
                    &self.inputs.providers(&self.inputs.compiled(scene, due), inner.clone()),
                );
                runner.load(&made.modules)?;
                made
            }
        };
        if !std::mem::replace(&mut self.has_begun, true) {
            runner.start(RESET)?;
            runner.receive()?;
        }
        Ok((runner, batch.insert(loaded)))
    }

    fn run(
        &mut self,
        site: &Site,
        standing: &Standing<'_>,
        due: &mut Due<'_>,
        may_do_io: bool,
    ) -> Result<Arc<Kept>, Hindrance> {
        if self.runner.is_none() {
            return Err(Hindrance::Forbidden);
        }
        let scene = &standing.scene;
        let outcome = self.load(scene, due).map_or_else(Outcome::Broken, |(runner, batch)| {
            let job = scene.splice.map_or(FINALIZERS, |splice| &batch.jobs[&splice.span]);
            run(runner, scene, Request { job, seed: seed(site.anchor), may_do_io })
        });
        Err(match outcome {
            Outcome::Expanded(expansion) => return Ok(self.keep(site, standing, *expansion)),
            Outcome::Failed(messages) => Hindrance::Failed(messages),
            Outcome::Unanswerable(what) => Hindrance::NeedsGhc(format!("it asks for {what}")),
            Outcome::NotCompiled(log) => Hindrance::NeedsGhc(format!(
                "GHC cannot compile it apart from its module: {}",
                log.trim()
            )),
            Outcome::Postponed => Hindrance::Blocked,
            Outcome::Broken(Breakdown::Cancelled) => resume_unwind(Box::new(Cancelled)),
            Outcome::Broken(Breakdown::Unavailable(why)) => {
                self.runner = None;
                Hindrance::NeedsGhc(why)
            }
            Outcome::Broken(breakdown) => {
                // The next run starts a new runner, which has nothing loaded.
                due.loaded = None;
                self.has_begun = false;
                Hindrance::Broken(breakdown)
            }
        })
    }

    fn keep(&self, site: &Site, standing: &Standing<'_>, expansion: Expansion) -> Arc<Kept> {
        let bits = |Digest(bits): Digest| bits;
        let exchanges = expansion.exchanges.into_iter().map(|one| (one.question, bits(one.answer)));
        let files = expansion.files.iter().map(|path| (path.clone(), self.file_digest(path)));
        Arc::new(Kept {
            anchor: site.anchor,
            sort: standing.scene.splice.map_or(SpliceSort::Declarations, |splice| splice.sort),
            code: bits(standing.code),
            exchanges: exchanges.collect(),
            files: files.collect(),
            occasion: expansion.is_impure.then(|| bits(self.inputs.occasion())),
            tree: expansion.tree.to_string(),
            added: expansion.added.to_string(),
            warnings: expansion.warnings,
            has_finalizers: expansion.has_finalizers,
        })
    }
}
