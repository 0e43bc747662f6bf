//! A host with its files and its cache in memory, and the bundled library.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, FileId};
use tyfam_digest::Digest;
use tyfam_release::Release;
use tyfam_source::{Packages, Readiness, Settings, Source, prepare, suffix};
use tyfam_splice::Runner;

use crate::codes;
use crate::environment::Importable;
use crate::findings::Findings;
use crate::graph::{HomeId, NodeId};
use crate::host::{
    Delegation, Delegations, Demand, Host, Installed, Locator, Plan, Root, ShelfId, SpliceHost,
    SplicePlace, Supply,
};
use crate::library::{BundledLibrary, Library};
use crate::machine::{Machine, lock};
use crate::modules::ModuleSet;
use crate::text::{Import, Reading, Text};

/// Files such as `Data/Tree.hs`, `Data/Tree.hs-boot` and `config.h`, which form one unit.
#[derive(Debug)]
pub struct MemoryHost {
    /// How each module is read before its own pragmas. Its release must stay the same.
    pub settings: Settings,
    /// The one file to check, with its imports. Without it, every `.hs` file is a root.
    pub root: Option<FileId>,
    /// How many threads may run at once.
    pub threads: usize,
    /// What has been stored. Another host that is given it starts where this one left off.
    pub shelves: Mutex<FxHashMap<ShelfId, Vec<u8>>>,
    /// The same for the expansions of each file.
    pub expansions: Mutex<FxHashMap<String, Vec<u8>>>,
    /// What makes a runner for splices, if they may run.
    pub runners: Option<fn() -> Box<dyn Runner>>,
    /// The name and the text of each file, by id. One that was removed has no text.
    files: Vec<(String, Option<String>)>,
    ids: FxHashMap<String, FileId>,
    library: Arc<BundledLibrary>,
    reads: AtomicUsize,
}

impl Default for MemoryHost {
    fn default() -> MemoryHost {
        MemoryHost::new(Release::default())
    }
}

impl MemoryHost {
    /// One with no files, for the language and the library of a release.
    pub fn new(release: Release) -> MemoryHost {
        MemoryHost {
            settings: Settings::of(release),
            root: None,
            threads: 1,
            shelves: Mutex::default(),
            expansions: Mutex::default(),
            runners: None,
            files: Vec::new(),
            ids: FxHashMap::default(),
            library: Arc::new(BundledLibrary::new(release)),
            reads: AtomicUsize::new(0),
        }
    }

    /// Adds or replaces a file.
    pub fn write(&mut self, name: &str, text: &str) -> FileId {
        let next = FileId(self.files.len() as u32);
        let file = *self.ids.entry(name.to_owned()).or_insert(next);
        if file == next {
            self.files.push((name.to_owned(), None));
        }
        self.files[file.0 as usize] = (name.to_owned(), Some(text.to_owned()));
        file
    }

    /// Removes a file, if there is one.
    pub fn remove(&mut self, name: &str) {
        if let Some(&FileId(index)) = self.ids.get(name) {
            self.files[index as usize] = (name.to_owned(), None);
        }
    }

    /// How many times a module has been read since this was last called.
    pub fn take_reads(&self) -> usize {
        self.reads.swap(0, Ordering::Relaxed)
    }

    fn name(&self, FileId(index): FileId) -> &str {
        let (name, _) = &self.files[index as usize];
        name
    }

    fn text(&self, FileId(index): FileId) -> Option<&str> {
        let (_, text) = &self.files[index as usize];
        text.as_deref()
    }

    fn find(&self, name: &str) -> Option<FileId> {
        self.ids.get(name).copied().filter(|&file| self.text(file).is_some())
    }

    fn bundled(&self) -> tyfam_bundled::Library {
        tyfam_bundled::Library::of(self.settings.release())
    }
}

impl Machine for MemoryHost {
    fn threads(&self) -> usize {
        self.threads
    }
}

impl Packages for MemoryHost {
    fn version(&self, package: &str) -> Option<String> {
        let found = self.bundled().packages().find(|bundled| bundled.name == package)?;
        Some(found.version.to_owned())
    }

    fn header(&self, path: &Path) -> Option<io::Result<Vec<u8>>> {
        Some(Ok(self.text(self.find(path.to_str()?)?)?.into()))
    }
}

impl SpliceHost for MemoryHost {
    fn runner(&self, _: FileId) -> Option<Box<dyn Runner + '_>> {
        Some(self.runners?())
    }

    fn splice_place(&self, file: FileId) -> SplicePlace {
        SplicePlace { package_root: ".".to_owned(), file_name: self.name(file).to_owned() }
    }

    fn declared_file(&self, _: FileId, path: &str) -> Option<Digest> {
        Some(Digest::of(self.text(self.find(path)?)?))
    }

    fn load_expansions(&self, file: FileId) -> Option<Vec<u8>> {
        lock(&self.expansions).get(self.name(file)).cloned()
    }

    fn store_expansions(&self, file: FileId, bytes: Vec<u8>) {
        lock(&self.expansions).insert(self.name(file).to_owned(), bytes);
    }
}

impl Host for MemoryHost {
    fn plan(&mut self) -> Plan {
        let names = self.ids.keys().filter(|name| suffix(Path::new(name)) == "hs");
        let mut files = Vec::from_iter(names.filter_map(|name| self.find(name)));
        files.sort_by_key(|&file| self.name(file));
        let roots = self
            .root
            .map_or(files, |root| vec![root])
            .into_iter()
            .map(|file| Root { file, role: None });
        Plan { roots: roots.collect(), ..Plan::default() }
    }

    fn home(&self, _: FileId) -> HomeId {
        HomeId(0)
    }

    fn size(&self, file: FileId) -> u64 {
        self.text(file).map_or(0, str::len) as u64
    }

    fn read(&self, file: FileId) -> Reading {
        self.reads.fetch_add(1, Ordering::Relaxed);
        let name = self.name(file);
        let Some(text) = self.text(file) else {
            return Reading::failed(Path::new(name), format!("there is no file {name}"));
        };
        let text = match tyfam_source::text(text.into(), file) {
            Ok(text) => text,
            Err(error) => {
                return Reading::refused(Source::new(name.into(), String::new()).into(), *error);
            }
        };
        let mut prepared = prepare(Source::new(name.into(), text), file, &self.settings, self);
        if let Readiness::NeedsProgram(option) = prepared.readiness {
            let message = "a custom preprocessor cannot be run here";
            prepared.diagnostics.push(Diagnostic::unsupported(
                codes::UNSUPPORTED_FEATURE,
                option,
                message,
            ));
        }
        prepared.into()
    }

    fn locator(&self, _: &[(FileId, &Text)]) -> Box<dyn Locator + '_> {
        Box::new(MemoryLocator { host: self, findings: Findings::default() })
    }

    fn can_import(&self, _: FileId, _: &str) -> bool {
        true
    }

    fn importable(&self, _: FileId) -> Vec<Importable> {
        let modules = self.bundled().modules().filter_map(|(name, package)| {
            let (unit, original) = self.bundled().locate(name, Some(package))?;
            let identity = self.library.names().module(unit, original);
            Some(Importable { name: name.into(), identity, is_in_base: package == "base" })
        });
        modules.collect()
    }

    fn delegate(&self, modules: &ModuleSet, wanted: &[NodeId], _: bool) -> Delegations {
        let refusal = |id: NodeId| {
            let text = modules.text(id);
            let message = format!("`{}` runs code, which needs GHC", text.name());
            let span = text.runs_code().unwrap_or_default();
            let obstacle = Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, span, message);
            Delegation { obstacle: Some(obstacle), ..Delegation::default() }
        };
        wanted.iter().map(|&id| (id, refusal(id))).collect()
    }

    fn shelf(&self, _: FileId) -> Option<ShelfId> {
        Some(ShelfId(Digest::of(self.settings.release())))
    }

    fn load(&self, shelf: ShelfId) -> Option<Vec<u8>> {
        lock(&self.shelves).get(&shelf).cloned()
    }

    fn store(&self, shelf: ShelfId, bytes: &[u8]) {
        lock(&self.shelves).insert(shelf, bytes.to_owned());
    }
}

struct MemoryLocator<'a> {
    host: &'a MemoryHost,
    findings: Findings,
}

impl Locator for MemoryLocator<'_> {
    fn source(&mut self, _: FileId, _: &Text, import: &Import) -> Option<FileId> {
        match import.package.as_deref() {
            None | Some("this") => {
                self.host.find(&format!("{}.hs", import.module.replace('.', "/")))
            }
            Some(_) => None,
        }
    }

    fn boot_file(&mut self, file: FileId) -> Option<FileId> {
        self.host.find(&format!("{}-boot", self.host.name(file)))
    }

    fn supply(&mut self, _: HomeId, _: &Demand<'_>) -> Supply {
        Supply { library: self.host.library.clone(), unit: "main".to_owned(), is_usable: true }
    }

    fn installed(&mut self, _: FileId, _: &Text, import: &Import) -> Installed {
        let found = self.host.bundled().locate(&import.module, import.package.as_deref());
        if let Some((unit, module)) = found {
            return Installed::Found(self.host.library.names().module(unit, module));
        }
        let message = format!("the module `{}` is neither bundled nor a file here", import.module);
        let fault = Diagnostic::unsupported(codes::UNKNOWN_MODULE, import.span, message);
        self.findings.diagnostics.push(fault);
        Installed::Refused
    }

    fn finish(self: Box<Self>) -> Findings {
        self.findings
    }
}
