//! Where a module's splices are, how far each has come, and the tree that they make together.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{FileId, Span};
use tyfam_digest::Digest;
use tyfam_hir::{GeneratedRange, SpliceSort};
use tyfam_interface::Names;
use tyfam_splice::{Breakdown, Malformed, Numbering, ProjectModules, Value, graft};
use tyfam_syntax::{Grafter, Kind, Parse};

use super::kept::{Anchor, Kept, Store};

/// Why a splice has no expansion.
#[derive(Debug)]
pub(super) enum Hindrance {
    /// Something else that is wrong with the module keeps it from running.
    Blocked,
    /// The user has not let the project's code run.
    Forbidden,
    /// Only GHC can check the module, for this reason.
    NeedsGhc(String),
    /// It failed, with these messages.
    Failed(Vec<String>),
    /// Its tree stands for no Haskell.
    Malformed(String),
    /// It broke the runner, or a limit.
    Broken(Breakdown),
}

/// How far a splice has come.
#[derive(Debug)]
pub(super) enum State {
    /// Nothing is known of it.
    Open,
    /// This may be its expansion.
    Guessed(Arc<Kept>),
    /// This is its expansion.
    Settled(Arc<Kept>),
    /// It did `IO` when it gave this, and may not run again. That serves to find errors outside it.
    Outdated(Arc<Kept>),
    Stuck(Hindrance),
}

impl State {
    /// What the module is checked with.
    pub(super) fn expansion(&self) -> Option<&Arc<Kept>> {
        match self {
            State::Guessed(kept) | State::Settled(kept) | State::Outdated(kept) => Some(kept),
            State::Open | State::Stuck(_) => None,
        }
    }

    /// Leaves a guess out of the next check. Its site still has it among its versions.
    pub(super) fn drop_guess(&mut self) {
        if let State::Guessed(_) = self {
            *self = State::Open;
        }
    }

    pub(super) fn is_pending(&self) -> bool {
        matches!(self, State::Open | State::Guessed(_))
    }
}

/// What runs at a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// A splice inside a declaration.
    Nested,
    /// One that ends a declaration group.
    TopLevel,
    /// What the others have left for the module's end.
    Finalizers,
}

/// One splice of the module.
#[derive(Debug)]
pub(super) struct Site {
    pub(super) span: Span,
    pub(super) place: Place,
    pub(super) anchor: Anchor,
    /// What it has given before, the likeliest first.
    pub(super) versions: Vec<Arc<Kept>>,
    pub(super) state: State,
    /// How often it has been run before its turn.
    pub(super) early_runs: usize,
}

impl Site {
    fn new(
        span: Span,
        place: Place,
        Digest(bits): Digest,
        versions: &mut FxHashMap<Anchor, Vec<Arc<Kept>>>,
    ) -> Site {
        let anchor = Anchor(bits);
        let versions = versions.remove(&anchor).unwrap_or_default();
        let state = versions.first().cloned().map_or(State::Open, State::Guessed);
        Site { span, place, anchor, versions, state, early_runs: 0 }
    }
}

/// The splices of a tree, in order, each with its likeliest expansion. The last stands for the finalizers.
pub(super) fn sites(tree: &Parse, file: FileId, store: &Store) -> Vec<Site> {
    let mut versions = store.by_anchor();
    let mut twins = FxHashMap::<&str, usize>::default();
    let mut sites = Vec::new();
    for node in tree.splices() {
        let count = twins.entry(node.text()).or_default();
        let anchor = Digest::of((node.text(), *count));
        *count += 1;
        let span = Span::new(file, node.range().start, node.range().end);
        let place =
            if node.kind() == Kind::SpliceDeclaration { Place::TopLevel } else { Place::Nested };
        sites.push(Site::new(span, place, anchor, &mut versions));
    }
    if let Some(last) = sites.last().map(|site| site.span) {
        sites.push(Site::new(last, Place::Finalizers, Digest::of("finalizers"), &mut versions));
    }
    sites
}

/// The sites in the code of the one at `position`, which come just before it.
pub(super) fn inner(sites: &[Site], position: usize) -> &[Site] {
    let outer = &sites[position];
    let is_inside = |site: &&Site| {
        outer.place != Place::Finalizers && outer.span.cover(site.span) == outer.span
    };
    let count = sites[..position].iter().rev().take_while(is_inside).count();
    &sites[position - count..position]
}

/// A module's tree with its expansions.
pub(super) struct Assembled {
    pub(super) tree: Arc<Parse>,
    pub(super) generated: Vec<GeneratedRange>,
}

struct Assembler<'a> {
    out: Grafter<'a>,
    end: u32,
    names: &'a Names,
    project: &'a ProjectModules,
    numbering: Numbering,
    generated: Vec<GeneratedRange>,
}

impl Assembler<'_> {
    fn add(&mut self, site: &Site, line: &str, sort: SpliceSort) -> Result<(), Malformed> {
        let tree = Value::read(line).ok_or_else(|| Malformed("it nests too deep".to_owned()))?;
        graft(&mut self.out, &tree, sort, self.names, self.project, &mut self.numbering)?;
        let nodes = self.out.take();
        self.generated.push(GeneratedRange { range: nodes.range.clone(), splice: site.span });
        match (site.place, sort) {
            (Place::Finalizers, _) => self.out.declare(self.end, nodes),
            (_, SpliceSort::Declarations) => self.out.declare(site.span.start, nodes),
            _ => self.out.expand(site.span.start, nodes),
        }
        Ok(())
    }

    fn site(&mut self, site: &Site) -> Result<(), Malformed> {
        let Some(kept) = site.state.expansion() else { return Ok(()) };
        self.add(site, &kept.tree, kept.sort)?;
        self.add(site, &kept.added, SpliceSort::Declarations)
    }
}

/// Grafts each site's expansion onto the written tree. One that is malformed is taken from its site.
/// Unless the sites end with the finalizers, the tree ends with the last of them.
pub(super) fn assemble(
    written: &Parse,
    sites: &mut [Site],
    names: &Names,
    project: &ProjectModules,
) -> Assembled {
    let cut =
        sites.last().filter(|site| site.place != Place::Finalizers).map(|site| site.span.start);
    loop {
        let mut assembler = Assembler {
            out: Grafter::new(written),
            end: written.written_length(),
            names,
            project,
            numbering: Numbering::default(),
            generated: Vec::new(),
        };
        let refused = sites.iter_mut().find_map(|site| Some((assembler.site(site).err()?, site)));
        let Some((Malformed(why), site)) = refused else {
            return Assembled {
                tree: assembler.out.into_tree(cut).into(),
                generated: assembler.generated,
            };
        };
        site.state = match site.state {
            State::Settled(_) => State::Stuck(Hindrance::Malformed(why)),
            State::Outdated(_) => State::Stuck(Hindrance::Forbidden),
            State::Open | State::Guessed(_) | State::Stuck(_) => State::Open,
        };
    }
}
