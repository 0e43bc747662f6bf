//! The modules that hpack finds in source folders.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use tyfam_source::suffix;

use crate::component::module_at;
use crate::root::real_path;

/// How deep a folder of modules is searched.
const MAX_DEPTH: usize = 32;

const SUFFIXES: [&str; 7] = ["hs", "lhs", "chs", "hsc", "y", "ly", "x"];

/// The modules under `source`, which is a source folder of the package in `package`.
pub(super) fn under(package: &Path, source: &str) -> BTreeSet<String> {
    let root = Path::new(".").join(package).join(source);
    let mut found = BTreeSet::new();
    // Where the links that were followed lead, so that none leads in a circle.
    let mut followed = BTreeSet::new();
    let mut open = vec![PathBuf::new()];
    while let Some(relative) = open.pop() {
        for entry in root.join(&relative).read_dir().into_iter().flatten().flatten() {
            let path = relative.join(entry.file_name());
            let Some((module, kind)) = module_at(&path).zip(entry.file_type().ok()) else {
                continue;
            };
            if SUFFIXES.contains(&&*suffix(&path)) {
                if kind.is_file() || entry.path().is_file() {
                    found.insert(module);
                }
            } else if path.extension().is_none()
                && path.iter().count() < MAX_DEPTH
                && (kind.is_dir() || kind.is_symlink() && followed.insert(real_path(&entry.path())))
            {
                open.push(path);
            }
        }
    }
    if found.contains("Setup") && real_path(&root) == real_path(package) {
        found.remove("Setup");
    }
    found
}
