//! The completed equations, scope by scope, and the index of what would disturb each.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tyfam_rewrite::{Assumption, Reduction, Rewriter};
use tyfam_types::{Args, Flags, Level, Store, Ty, Type};

use crate::{Equation, Standing};

/// When the Skolem rule names a call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Only when it holds the left side of its own equation.
    #[default]
    Lazy,
    /// Always, unless it is the whole left side.
    Flat,
}

#[derive(Clone, Debug)]
struct Entry {
    equation: Equation,
    standing: Standing,
    is_live: bool,
    watched: Args,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scope {
    entries: usize,
    retired: usize,
    premises: usize,
    pub(crate) unrolled: u32,
    flexible: Option<Level>,
    classified: usize,
    /// Whether equations that are not decreasing wait to be admitted.
    pub(crate) withholds: bool,
}

/// The givens of a stack of scopes. It keeps the local rules of one [`Rewriter`] in step with them.
#[derive(Clone, Debug, Default)]
pub struct Completion {
    pub(crate) strategy: Strategy,
    entries: Vec<Entry>,
    /// The entries that are not rules.
    aside: Vec<usize>,
    /// For a type, the entries that a rule for it would disturb.
    watchers: FxHashMap<Ty, SmallVec<[u32; 2]>>,
    retired: Vec<usize>,
    /// The givens as they arrived, and the definitions of the skolems.
    pub(crate) premises: Vec<Equation>,
    pub(crate) scope: Scope,
    outer: Vec<Scope>,
    pub(crate) skolems: u32,
    pub(crate) classified: Vec<(Equation, Assumption)>,
}

impl Completion {
    /// No givens.
    pub fn new(strategy: Strategy) -> Completion {
        Completion { strategy, ..Completion::default() }
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.outer.push(self.scope);
        let entries = self.entries.len();
        let retired = self.retired.len();
        let premises = self.premises.len();
        let classified = self.classified.len();
        self.scope = Scope { entries, retired, premises, classified, ..self.scope };
    }

    /// Forgets everything since the matching [`Completion::push`].
    pub fn pop(&mut self, store: &Store, rewriter: &mut Rewriter) {
        let Some(outer) = self.outer.pop() else { return };
        let scope = std::mem::replace(&mut self.scope, outer);
        for entry in self.entries.drain(scope.entries..).rev() {
            if entry.is_live {
                entry.install(store, rewriter, false);
            }
            for part in &entry.watched {
                self.watchers.get_mut(part).and_then(SmallVec::pop);
            }
        }
        self.premises.truncate(scope.premises);
        self.classified.truncate(scope.classified);
        self.aside.truncate(self.aside.partition_point(|&id| id < scope.entries));
        for id in self.retired.drain(scope.retired..) {
            if let Some(entry) = self.entries.get_mut(id) {
                entry.is_live = true;
                entry.install(store, rewriter, true);
            }
        }
    }

    /// Until the scope is popped, puts unification variables of at least this level on the left
    /// wherever it can, so that their normal forms are their solutions.
    #[doc(hidden)]
    pub fn prefer_metas(&mut self, level: Level) {
        self.scope.flexible = Some(level);
        self.scope.withholds = false;
    }

    /// Until the scope is popped, classifies each normalised given, and withholds those that are
    /// not decreasing.
    #[doc(hidden)]
    pub fn require_decreasing(&mut self) {
        self.scope.withholds = true;
    }

    /// How each normalised given was classified, in order. One that was reconsidered comes again.
    #[doc(hidden)]
    pub fn classified(&self) -> &[(Equation, Assumption)] {
        &self.classified
    }

    /// Closes a scope, but leaves its equations to the one around it.
    pub(crate) fn merge(&mut self) {
        self.scope = self.outer.pop().unwrap_or_default();
    }

    /// The loopy equation, as it is kept, whose right side is `ty`.
    pub(crate) fn loopy_for(&self, ty: Ty) -> Option<Equation> {
        let mut watchers = self.watchers.get(&ty)?.iter().rev();
        watchers.find_map(|&id| match self.entries[id as usize].live()? {
            (equation, Standing::Loopy) if equation.rhs == ty => Some(equation),
            _ => None,
        })
    }

    pub(crate) fn is_live(&self, id: usize) -> bool {
        self.entries[id].is_live
    }

    pub(crate) fn standing(&self, standing: Standing) -> Vec<usize> {
        let has_it =
            |id: &usize| self.entries[*id].is_live && self.entries[*id].standing == standing;
        self.aside.iter().copied().filter(has_it).collect()
    }

    pub(crate) fn flexible(&self) -> Option<Level> {
        self.scope.flexible
    }

    /// The equations that the present scope added, and that still stand.
    #[doc(hidden)]
    pub fn added(&self) -> impl Iterator<Item = (Equation, Standing)> {
        self.entries[self.scope.entries..].iter().filter_map(Entry::live)
    }

    /// The equations of all scopes that are not rules.
    pub fn aside(&self) -> impl Iterator<Item = (Equation, Standing)> {
        self.aside.iter().filter_map(|&id| self.entries[id].live())
    }

    /// The equations of all scopes.
    pub fn equations(&self) -> impl Iterator<Item = (Equation, Standing)> {
        self.entries.iter().filter_map(Entry::live)
    }

    /// Files an equation in normal form, and moves those that it disturbs to `worklist`.
    pub(crate) fn keep(
        &mut self,
        store: &mut Store,
        rewriter: &mut Rewriter,
        equation: Equation,
        standing: Standing,
        worklist: &mut Vec<Equation>,
    ) {
        // Folding `[F a]` to `a` ends, where unfolding would not.
        let equation = match standing {
            Standing::Loopy => equation.flipped(store),
            _ => equation,
        };
        if matches!(standing, Standing::Rule | Standing::Loopy) {
            for id in self.watchers.get(&equation.lhs).cloned().unwrap_or_default() {
                if self.entries[id as usize].is_live {
                    worklist.push(self.retire(store, rewriter, id as usize));
                }
            }
        }
        let id = self.entries.len();
        let entry = Entry {
            equation,
            standing,
            is_live: true,
            watched: watched(store, rewriter, equation, standing),
        };
        for &part in &entry.watched {
            self.watchers.entry(part).or_default().push(id as u32);
        }
        entry.install(store, rewriter, true);
        if standing != Standing::Rule {
            self.aside.push(id);
        }
        self.entries.push(entry);
    }

    pub(crate) fn retire(&mut self, store: &Store, rewriter: &mut Rewriter, id: usize) -> Equation {
        let entry = &mut self.entries[id];
        entry.is_live = false;
        entry.install(store, rewriter, false);
        self.retired.push(id);
        entry.equation
    }
}

impl Entry {
    fn live(&self) -> Option<(Equation, Standing)> {
        self.is_live.then_some((self.equation, self.standing))
    }

    fn install(&self, store: &Store, rewriter: &mut Rewriter, is_present: bool) {
        if matches!(self.standing, Standing::Rule | Standing::Loopy) {
            let Equation { lhs, rhs, evidence, .. } = self.equation;
            rewriter.set_rule(
                store,
                lhs,
                is_present.then_some(Reduction { ty: rhs, co: evidence }),
            );
        }
    }
}

/// The parts of an equation that must stay in normal form: for a rule, those under a call.
fn watched(store: &Store, rewriter: &mut Rewriter, equation: Equation, standing: Standing) -> Args {
    let sides = [equation.lhs, equation.rhs];
    let mut roots = Args::new();
    match standing {
        Standing::Unfinished => {}
        Standing::Rule => store.walk(&sides, |ty| {
            let is_call = matches!(store.get(ty), Type::Call(..));
            if is_call {
                roots.extend(store.children(ty));
            }
            !is_call && store.flags(ty).intersects(Flags::CALL)
        }),
        _ => roots.extend(sides),
    }
    let mut parts = Args::new();
    let mut visited = 0;
    store.walk(&roots, |ty| {
        visited += 1;
        let flags = store.flags(ty);
        if flags.intersects(Flags::CALL) || matches!(store.get(ty), Type::Var(_) | Type::Meta(_)) {
            parts.push(ty);
        }
        flags != Flags::default()
    });
    rewriter.spend_on_parts(visited, equation.lhs);
    parts
}
