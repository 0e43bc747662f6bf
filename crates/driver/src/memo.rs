//! What is kept of a module's check, so that a later run can tell whether to repeat it.

use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::FileId;
use tyfam_interface::ModuleName;
use tyfam_source::{Source, Sources};

use crate::graph::{Graph, Provider, Text};
use crate::job::Outcome;
use crate::toolchain::Toolchain;
use crate::world::{Published, View, World};

/// The last check of each file.
pub(crate) type Memos = FxHashMap<FileId, Memo>;

/// One check, and all that it depended on.
#[derive(Debug)]
pub(crate) struct Memo {
    pub(crate) outcome: Outcome,
    pub(crate) published: Option<Arc<Published>>,
    text: Arc<Text>,
    toolchain: Weak<Toolchain>,
    /// Its own module, and then those that it imports.
    modules: Vec<ModuleName>,
    /// The interfaces of other files that it used.
    used: Vec<(ModuleName, Option<u64>)>,
    /// The files that its diagnostics point into. A fingerprint says nothing of positions.
    quoted: Vec<(FileId, Weak<Source>)>,
}

/// A file of the run at hand.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) world: &'a World,
    pub(crate) sources: &'a Sources,
    pub(crate) index: usize,
}

impl Subject<'_> {
    fn modules(self) -> impl Iterator<Item = ModuleName> {
        let node = &self.graph.nodes[self.index];
        let imported = node.imports.iter().map(move |it| match it.provider {
            Provider::Source(index) => self.graph.nodes[index].identity,
            Provider::Installed(module) => module,
        });
        [node.identity].into_iter().chain(imported).chain(node.boot.map(|_| node.identity))
    }

    fn fingerprint(self, module: ModuleName) -> Option<u64> {
        self.world.seen_from(self.index, module).map(|it| it.fingerprint())
    }
}

impl Memo {
    pub(crate) fn new(subject: Subject<'_>, view: &View, outcome: &Outcome) -> Memo {
        let node = &subject.graph.nodes[subject.index];
        let spans = outcome
            .diagnostics
            .iter()
            .flat_map(|it| it.labels.iter().map(|it| it.span).chain([it.span]));
        let quoted =
            spans.filter_map(|it| Some((it.file, Arc::downgrade(subject.sources.get(it.file)?))));
        Memo {
            outcome: Outcome { timings: Vec::new(), counters: Vec::new(), ..outcome.clone() },
            published: subject.world.published(subject.index).cloned(),
            text: node.text.clone(),
            toolchain: Arc::downgrade(&node.toolchain),
            modules: subject.modules().collect(),
            used: view.used_sources().into_iter().map(|it| (it, subject.fingerprint(it))).collect(),
            quoted: quoted.collect(),
        }
    }

    /// Whether checking the file again would give the same. Its imports must have been published.
    pub(crate) fn holds(&self, subject: Subject<'_>) -> bool {
        let node = &subject.graph.nodes[subject.index];
        let is_same = |(file, source): &(FileId, Weak<Source>)| {
            subject.sources.get(*file).is_some_and(|it| Arc::as_ptr(it) == source.as_ptr())
        };
        Arc::ptr_eq(&self.text, &node.text)
            && self.toolchain.as_ptr() == Arc::as_ptr(&node.toolchain)
            && self.modules.iter().copied().eq(subject.modules())
            && self.quoted.iter().all(is_same)
            && self.used.iter().all(|it| subject.fingerprint(it.0) == it.1)
    }
}
