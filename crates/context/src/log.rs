//! What is wrong with a module, and what its failures say about which further ones are worth giving.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_hir::Variable;
use tyfam_types::{Args, Class, EvVar, Symbol, Ty};

use crate::observation::Observation;
use crate::origin::Item;
use crate::problem::Problem;

/// What there is to tell the user.
#[derive(Default)]
pub struct Log {
    /// The problems that have not been put into words yet.
    pub problems: Vec<(Span, Problem)>,
    /// The holes and wildcards, which wait until their types are known.
    pub holes: Vec<(Span, Problem)>,
    /// The synonym applications that the module wrote, by their expansions.
    pub abbreviations: FxHashMap<Ty, (Symbol, Args)>,
    /// The qualified name of each constructor that its plain name would not identify.
    pub full_names: FxHashMap<tyfam_types::TyCon, String>,
    /// The top-level bindings that the monomorphism restriction applies to, with their types.
    pub restricted: Vec<(Ty, Variable)>,
    /// The classes that have two instances for one type.
    pub duplicated: FxHashSet<Class>,
    /// Each value whose representation must obey a rule once it is inferred: its type, then that.
    pub(crate) representations: Vec<(Span, Item, Ty, Ty, crate::problem::RepresentationRule)>,
    /// The type at each place, if someone has asked for that.
    pub observations: Option<Vec<Observation>>,
    failures: usize,
    failed: FxHashSet<Item>,
    has_omitted_declaration: bool,
}

impl Log {
    /// Notes a failure, and its cause.
    pub fn push(&mut self, span: Span, problem: Problem, item: Item) {
        self.fail_quietly(item);
        self.problems.push((span, problem));
    }

    /// Notes the type of the term at `span`.
    pub fn observe(&mut self, span: Span, ty: Ty, givens: &[EvVar]) {
        if let Some(all) = &mut self.observations {
            all.push(Observation { span, ty, is_written: false, givens: givens.to_vec() });
        }
    }

    /// Notes what the type written at `span` is.
    pub fn observe_written(&mut self, span: Span, ty: Ty) {
        if let Some(all) = &mut self.observations {
            all.push(Observation { span, ty, is_written: true, givens: Vec::new() });
        }
    }

    /// Notes a failure whose cause has been reported already.
    pub fn fail_quietly(&mut self, item: Item) {
        self.failures += 1;
        self.failed.insert(item);
    }

    /// Takes back the failures since there were so many. Their problems are still to be told.
    pub(crate) fn forgive_since(&mut self, failures: usize) {
        self.failures = failures;
    }

    /// Notes that a faulty declaration or instance is left out, so that constraints which it might
    /// have proved are not blamed.
    pub fn omit_declaration(&mut self) {
        self.failures += 1;
        self.has_omitted_declaration = true;
    }

    /// Whether a faulty declaration has been left out.
    pub fn has_omitted_declaration(&self) -> bool {
        self.has_omitted_declaration
    }

    /// A count that grows with every failure.
    pub fn failures(&self) -> usize {
        self.failures
    }

    /// Whether anything in a top-level declaration has failed.
    pub fn has_failed(&self, item: Item) -> bool {
        self.failed.contains(&item)
    }
}
