//! The modules that hpack finds in source folders, and the lists that it puts them in.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use tyfam_source::suffix;

use super::{Translator, field, has_field};
use crate::component::module_at;
use crate::fields::Entry;
use crate::root::real_path;
use crate::text::{Text, words};

/// How deep a folder of modules is searched.
const MAX_DEPTH: usize = 32;

const SUFFIXES: [&str; 7] = ["hs", "lhs", "chs", "hsc", "y", "ly", "x"];

/// The modules under `source`, which is a source folder of the package in `package`.
fn under(package: &Path, source: &str) -> BTreeSet<String> {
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

/// The source folders of a section, apart from those of its conditionals.
pub(super) fn source_folders<'a>(entries: &[Entry<'a>]) -> impl Iterator<Item = Text<'a>> {
    entries.iter().flat_map(|entry| match entry {
        Entry::Field(name, lines) if name == "hs-source-dirs" => Vec::from_iter(words(lines)),
        _ => Vec::new(),
    })
}

/// The words of the fields with these names, under conditionals too.
fn mentioned<'a>(entries: &[Entry<'a>], names: &[&str]) -> Vec<&'a str> {
    let found = entries.iter().flat_map(|entry| match entry {
        Entry::Field(name, lines) if names.contains(&&**name) => {
            words(lines).map(|it| it.text).collect()
        }
        Entry::Field(..) => Vec::new(),
        Entry::Section(_, _, contents) => mentioned(contents, names),
    });
    found.collect()
}

/// Which section's modules are inferred.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub(super) is_library: bool,
    pub(super) is_conditional: bool,
}

impl<'a> Translator<'a> {
    /// Lists the modules of a section's source folders that neither it nor an `outer` section has.
    pub(super) fn infer(
        &self,
        entries: &mut Vec<Entry<'a>>,
        level: Level,
        place: Text<'a>,
        outer: &BTreeSet<String>,
    ) {
        let lists = [
            "exposed-modules",
            "other-modules",
            "generated-exposed-modules",
            "generated-other-modules",
        ];
        let mut taken = outer.clone();
        taken.extend(mentioned(entries, &lists).into_iter().map(str::to_owned));
        taken.extend(
            mentioned(entries, &["main-is"]).iter().filter_map(|it| module_at(it.as_ref())),
        );
        let folders = source_folders(entries);
        let mut found = BTreeSet::from_iter(folders.flat_map(|it| under(self.folder, it.text)));
        found.retain(|module| !taken.contains(module));

        let lists_exposed = has_field(entries, "exposed-modules");
        let lists_others = has_field(entries, "other-modules");
        let inferred = if level.is_library && !level.is_conditional && !lists_exposed {
            Some("exposed-modules")
        } else if lists_others || level.is_conditional && lists_exposed {
            None
        } else {
            Some("other-modules")
        };
        if let Some(name) = inferred {
            entries.push(field(name, found.iter().map(|it| self.make(it.clone(), place))));
            taken.extend(found);
        }
        let paths_module = self.paths_module.as_ref().filter(|it| !taken.contains(*it));
        if let Some(module) = paths_module.filter(|_| !lists_others && !level.is_conditional) {
            entries.push(field("other-modules", [self.make(module.clone(), place)]));
        }
        let mut above = outer.clone();
        for entry in entries.iter_mut() {
            let Entry::Field(name, lines) = entry else { continue };
            if lists.contains(&&**name) {
                above.extend(words(lines).map(|it| it.text.to_owned()));
            }
            // Until now, these had names of their own, since they do not stop modules from being inferred.
            if let Some(list) = name.strip_prefix("generated-") {
                *name = list.to_owned();
            }
        }
        for entry in entries {
            if let Entry::Section(_, _, contents) = entry {
                self.infer(contents, Level { is_conditional: true, ..level }, place, &above);
            }
        }
    }
}
