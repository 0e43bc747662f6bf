//! Checks the modules of a large run on several threads.
//!
//! Each thread has a checker of its own, takes the next module, and first declares those of its
//! imports that it has not met. Threads only say which modules are clean. The others are checked
//! again in order, so that no message depends on how the work fell.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use tyfam_hir::ModuleId;
use tyfam_infer::Checker;

use crate::program::Program;
use crate::{Options, STACK_SIZE, typecheck::solver_options};

/// Each thread repeats the declarations of the library and of shared imports, so it needs this
/// many expressions and types to pay for itself.
const LEAST_SHARE: usize = 8000;
const MOST_THREADS: usize = 8;

/// Which modules a checker has met.
pub(crate) struct Acquaintance<'a> {
    program: &'a Program,
    strangers: FxHashMap<ModuleId, usize>,
}

impl<'a> Acquaintance<'a> {
    pub(crate) fn new(program: &'a Program) -> Acquaintance<'a> {
        let ids = program.units.iter().map(|unit| unit.module.id);
        Acquaintance { program, strangers: ids.zip(0..).collect() }
    }

    /// Declares all that the unit at `index` imports, so that it can be checked next.
    pub(crate) fn prepare(&mut self, checker: &mut Checker<'_>, index: usize) {
        let module = |index: usize| &self.program.units[index].module;
        self.strangers.remove(&module(index).id);
        let (mut needed, mut pending) = (Vec::new(), vec![index]);
        while let Some(importer) = pending.pop() {
            for (id, _) in &module(importer).imports {
                let stranger = self.strangers.remove(id);
                needed.extend(stranger);
                pending.extend(stranger);
            }
        }
        needed.sort_unstable();
        needed.into_iter().for_each(|import| checker.declare(module(import)));
    }
}

/// For each unit, whether it is known to have nothing to report and to pass lint. `None` if the
/// program is too small to share out.
pub(crate) fn clean_units(program: &Program, options: &Options) -> Option<Vec<bool>> {
    let sizes = program.units.iter().map(|it| it.module.exprs.len() + it.module.types.len());
    let beside_largest = sizes.clone().sum::<usize>() - sizes.max()?;
    if beside_largest < LEAST_SHARE {
        return None;
    }
    let threads = (1 + beside_largest / LEAST_SHARE).min(rayon::current_num_threads());
    let next = AtomicUsize::new(0);
    let work = |_| stacker::grow(STACK_SIZE, || work(program, options, &next));
    let found: Vec<usize> =
        (0..threads.min(MOST_THREADS)).into_par_iter().flat_map_iter(work).collect();
    let mut is_clean = vec![false; program.units.len()];
    found.into_iter().for_each(|index| is_clean[index] = true);
    Some(is_clean)
}

/// The clean ones among the units that this thread takes.
fn work(program: &Program, options: &Options, next: &AtomicUsize) -> Vec<usize> {
    let mut checker = Checker::new(&program.definitions, solver_options(options));
    checker.check(&program.library, false);
    let (mut acquaintance, mut clean) = (Acquaintance::new(program), Vec::new());
    loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        let Some(unit) = program.units.get(index) else { break };
        options.announce(&unit.module.name, index, program.units.len());
        acquaintance.prepare(&mut checker, index);
        let checked = checker.check(&unit.module, false);
        if let (Some(core), []) = (checked.core, &checked.diagnostics[..]) {
            let visible = checker.visible(&unit.module);
            clean.extend(tyfam_lint::lint(checker.parts().0, &core, &visible).map(|()| index));
        }
    }
    options.discard(checker);
    clean
}
