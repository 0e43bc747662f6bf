//! Checks the modules of a run, and puts what came of each into the report in one order.

use std::fmt::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use tyfam_diagnostics::FileId;
use tyfam_interface::Names;
use tyfam_solve::Step;
use tyfam_syntax::{Mode, Parse, parse};

use crate::discover::Walk;
use crate::job::{Assignment, Kept, Outcome};
use crate::load::{Graph, load};
use crate::missing::{Mention, Missing};
use crate::schedule::{self, Job};
use crate::sources::Source;
use crate::world::World;
use crate::{Input, Options, Report, Status, Task};

/// Starting a thread pays only if it gets this many bytes of source.
const LEAST_SHARE: u64 = 4000;

/// Checks the modules of `inputs`. Returns the first, if the task has a question for it and all are
/// accepted.
pub(crate) fn check(
    task: &Task,
    inputs: &[Input],
    options: &Options,
    report: &mut Report,
) -> Option<Box<Kept>> {
    let (start, names) = (Instant::now(), Arc::new(Names::default()));
    let mut walk = Walk::new(options, report)?;
    inputs
        .iter()
        .for_each(|it| if *task == Task::Check { walk.any(it) } else { walk.file(it.clone()) });
    let mode = if *task == Task::Entail { Mode::Entailment } else { Mode::Module };
    let mut graph = load(walk.targets, mode, &names, report);
    let query = query(task, &graph, report);
    report.time("parse", start);

    let world = Arc::new(World::new(names, graph.files.iter().map(|it| it.identity)));
    let outcomes = run(&mut graph, &world, (task, query.as_ref()), options, report);
    options.discard(world);
    let kept = gather(&graph, outcomes, task, report);
    if report.status() == Status::Accepted { kept } else { None }
}

/// Reads what the task asks of the first module.
fn query(task: &Task, graph: &Graph, report: &mut Report) -> Option<(FileId, Parse)> {
    let root = graph.files.first()?;
    match (task, root.parse.as_ref()?) {
        (Task::Reduce(text), module) => {
            let file = report.sources.add(Source::new("<type>".into(), text.clone()));
            return Some((file, parse(text, Mode::Type, module.extensions())));
        }
        (Task::Entail, problem) if problem.root().parts().next().is_none() => {
            let path = report.sources[root.file].path.display();
            report.failures.push(format!("there is no entailment problem in {path}"));
        }
        _ => {}
    }
    None
}

fn run(
    graph: &mut Graph,
    world: &Arc<World>,
    (task, query): (&Task, Option<&(FileId, Parse)>),
    options: &Options,
    report: &Report,
) -> Vec<Outcome> {
    // A job takes its module's tree, and frees it once the module is lowered.
    let parses: Vec<_> = graph.files.iter_mut().map(|it| Mutex::new(it.parse.take())).collect();
    let jobs = graph.files.iter().map(|it| Job {
        needs: it.needs().collect(),
        cost: report.sources[it.file].text.len() as u64,
    });
    let jobs: Vec<Job> = jobs.collect();
    let mut is_imported = vec![false; jobs.len()];
    jobs.iter().flat_map(|job| &job.needs).for_each(|&need| is_imported[need] = true);
    let costs = jobs.iter().map(|job| job.cost);
    let threads = match (costs.clone().sum::<u64>() - costs.max().unwrap_or(0)) / LEAST_SHARE {
        0 => 1,
        spare => rayon::current_num_threads().min(1 + spare as usize),
    };
    let started = AtomicUsize::new(0);
    schedule::run(&jobs, &graph.order, threads, |index, ticket| {
        let loaded = &graph.files[index];
        let Some(parse) = parses[index].lock().unwrap_or_else(PoisonError::into_inner).take()
        else {
            return Outcome::default();
        };
        options.announce(
            tyfam_hir::module_name(&parse),
            started.fetch_add(1, Ordering::Relaxed),
            jobs.len(),
        );
        let assignment = Assignment {
            world,
            loaded,
            options,
            task: (index < graph.roots).then_some(task),
            query: if index == 0 { query.map(|(file, parse)| (*file, parse)) } else { None },
            is_imported: is_imported[index],
        };
        assignment.run(parse, ticket)
    })
}

fn gather(
    graph: &Graph,
    mut outcomes: Vec<Outcome>,
    task: &Task,
    report: &mut Report,
) -> Option<Box<Kept>> {
    let (mut missing, mut has_failed) = (Missing::default(), vec![false; outcomes.len()]);
    report.modules = outcomes.len();
    for &index in &graph.order {
        let (loaded, outcome) = (&graph.files[index], &mut outcomes[index]);
        has_failed[index] = outcome.has_failed() || loaded.needs().any(|need| has_failed[need]);
        let text = &report.sources[loaded.file].text;
        outcome
            .diagnostics
            .retain(|it| missing.record(it, text, &loaded.settings) == Mention::First);
        report.diagnostics.append(&mut outcome.diagnostics);
        report.unchecked += usize::from(!outcome.is_checked);
        if !has_failed[index] {
            report.bugs.extend(outcome.bug.take());
            report.output.push_str(&outcome.output);
        }
        report.add_work(&outcome.timings, &outcome.counters);
        if let (Some(kept), Task::Check | Task::Core | Task::Types) = (&outcome.kept, task) {
            trace(kept, &outcome.steps, report);
        }
    }
    report.diagnostics.extend(missing.packages());
    outcomes.into_iter().next()?.kept
}

/// Answers `reduce`.
pub(crate) fn reduce(kept: &mut Kept, options: &Options, report: &mut Report) {
    let reduced = kept.session.reduce(&mut kept.store, (&kept.module, &kept.definitions));
    trace(kept, &reduced.steps, report);
    if options.stats {
        for &(family, count) in &reduced.steps_by_family {
            let _ = writeln!(report.log, "{count:>10}  {}", &kept.store[kept.store[family].name]);
        }
    }
    report.output.extend(reduced.normal_form.map(|text| text + "\n"));
    report.diagnostics.extend(reduced.diagnostics);
}

/// One line for each step, with the place of the equation that it used.
fn trace(kept: &Kept, steps: &[Step], report: &mut Report) {
    for step in steps {
        let place = step.axiom.and_then(|axiom| kept.session.span_of(axiom)).and_then(|span| {
            let source = report.sources.get(span.file)?;
            Some(format!("  -- {}:{}", source.path.display(), source.position(span.start).line))
        });
        let mut printer = tyfam_types::Printer::new(&kept.store);
        let (lhs, rhs) = (printer.print(step.lhs), printer.print(step.rhs));
        let _ = writeln!(
            report.log,
            "{:<8} {lhs} ~ {rhs}{}",
            step.rule.name(),
            place.unwrap_or_default()
        );
    }
}
