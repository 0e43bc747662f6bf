//! Expansions, with all that they depended on, in the form that the host's cache holds.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tyfam_diagnostics::FileId;
use tyfam_hir::SpliceSort;

use crate::host::SpliceHost;

/// How many expansions are kept of one splice. With two, an unsaved edit does not displace the saved one.
const VERSIONS: usize = 2;
/// How many are kept of splices that the module no longer has. A half-typed line may hide some.
const MOST_ORPHANS: usize = 200;

#[derive(Serialize, Deserialize)]
#[serde(remote = "SpliceSort")]
enum StoredSort {
    Expression,
    TypedExpression,
    Pattern,
    Type,
    Declarations,
}

/// What finds a splice again after an edit: the digest of its text, and of how many before it have that text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Anchor(pub(super) u128);

/// What one run of a splice gave.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Kept {
    pub(super) anchor: Anchor,
    #[serde(with = "StoredSort")]
    pub(super) sort: SpliceSort,
    /// The digest of the code that ran.
    pub(super) code: u128,
    /// Each question, with the digest of its answer.
    pub(super) exchanges: Vec<(String, u128)>,
    /// Each file that it declared, with the digest of its contents.
    pub(super) files: Vec<(String, Option<u128>)>,
    /// If it did `IO`, the digest of all that makes GHC compile the module again.
    pub(super) occasion: Option<u128>,
    /// Its tree, and the declarations that it added to the top level, as the runner writes them.
    pub(super) tree: String,
    pub(super) added: String,
    pub(super) warnings: Vec<String>,
    pub(super) has_finalizers: bool,
}

impl Kept {
    /// Whether both give the module the same tree.
    pub(super) fn is_like(&self, other: &Kept) -> bool {
        self.sort == other.sort && self.tree == other.tree && self.added == other.added
    }
}

/// The kept expansions of one file, the latest to be used first.
pub(super) struct Store {
    file: FileId,
    all: Vec<Arc<Kept>>,
}

impl Store {
    pub(super) fn load(host: &dyn SpliceHost, file: FileId) -> Store {
        Store::decode(file, &host.load_expansions(file).unwrap_or_default())
    }

    pub(super) fn decode(file: FileId, bytes: &[u8]) -> Store {
        let all: Vec<Kept> = postcard::from_bytes(bytes).unwrap_or_default();
        Store { file, all: all.into_iter().map(Arc::new).collect() }
    }

    pub(super) fn encode(&self) -> Option<Vec<u8>> {
        postcard::to_stdvec(&Vec::from_iter(self.all.iter().map(Arc::as_ref))).ok()
    }

    /// The expansions of each splice, the likeliest first.
    pub(super) fn by_anchor(&self) -> FxHashMap<Anchor, Vec<Arc<Kept>>> {
        let mut versions = FxHashMap::<Anchor, Vec<Arc<Kept>>>::default();
        for kept in &self.all {
            versions.entry(kept.anchor).or_default().push(kept.clone());
        }
        versions
    }

    /// Puts `current` first, and gives the host the result if that changes anything.
    pub(super) fn save(&mut self, host: &dyn SpliceHost, current: Vec<Arc<Kept>>) {
        let versions = self.by_anchor();
        let is_first = |kept: &Arc<Kept>| {
            versions.get(&kept.anchor).is_some_and(|all| Arc::ptr_eq(&all[0], kept))
        };
        if current.iter().all(is_first) {
            return;
        }
        let most = current.len() * VERSIONS + MOST_ORPHANS;
        let mut taken = FxHashMap::<Anchor, Vec<Arc<Kept>>>::default();
        let mut is_wanted = |kept: &Arc<Kept>| {
            let siblings = taken.entry(kept.anchor).or_default();
            let has_room = siblings.len() < VERSIONS && !siblings.contains(kept);
            siblings.extend(has_room.then(|| kept.clone()));
            has_room
        };
        let all = current.into_iter().chain(std::mem::take(&mut self.all));
        self.all = all.filter(&mut is_wanted).take(most).collect();
        if let Some(bytes) = self.encode() {
            host.store_expansions(self.file, bytes);
        }
    }
}
