//! All that the engine asks of the world outside it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_digest::Digest;
use tyfam_interface::{Interface, ModuleName};
use tyfam_source::Sources;
use tyfam_splice::Runner;

use crate::environment::{Environment, Importable};
use crate::findings::Findings;
use crate::graph::{HomeId, NodeId};
use crate::library::Library;
use crate::machine::Machine;
use crate::modules::ModuleSet;
use crate::text::{Import, Reading, Text};

/// Files, packages, other programs and a cache.
///
/// The host gives out the ids of files. One that two homes read has two ids, and a file keeps its id
/// from one plan to the next. Only [`Host::read`] may answer differently within one plan.
pub trait Host: Machine + SpliceHost {
    /// Finds the modules that the user asked for.
    fn plan(&mut self) -> Plan;

    /// The home of a file.
    fn home(&self, file: FileId) -> HomeId;

    /// Roughly how many bytes a file has.
    fn size(&self, file: FileId) -> u64;

    /// Decodes and preprocesses a file.
    fn read(&self, file: FileId) -> Reading;

    /// Prepares to find what imports mean, in a graph with these roots.
    fn locator(&self, roots: &[(FileId, &Text)]) -> Box<dyn Locator + '_>;

    /// Whether a module of another home can be imported in `importer`.
    fn can_import(&self, importer: FileId, module: &str) -> bool;

    /// The installed modules that `importer` can import.
    fn importable(&self, importer: FileId) -> Vec<Importable>;

    /// What an editor may ask about the packages around a file. Making it must cost next to nothing.
    fn environment(&self, file: FileId) -> Arc<dyn Environment> {
        Arc::new(self.importable(file))
    }

    /// Gets GHC's verdict on each of `wanted`, which run code. Unless it `may_start` GHC, which takes long,
    /// the verdict can only be that of an earlier build.
    fn delegate(&self, modules: &ModuleSet, wanted: &[NodeId], may_start: bool) -> Delegations;

    /// Says that a module is about to be checked, after `done` of `total`.
    fn announce(&self, _module: &str, _done: usize, _total: usize) {}

    /// Where the results of a file are kept, if anywhere. All the files of a shelf have one release.
    fn shelf(&self, file: FileId) -> Option<ShelfId>;

    /// The bytes that this build last stored on a shelf. The host must make sure that they are intact.
    fn load(&self, shelf: ShelfId) -> Option<Vec<u8>>;

    /// Replaces a shelf's bytes in one step, if it can.
    fn store(&self, shelf: ShelfId, bytes: &[u8]);
}

/// What the splices of a module's file need of the world.
pub trait SpliceHost {
    /// What runs them, unless the user has not let the project's code run. It starts when it is first used.
    fn runner(&self, file: FileId) -> Option<Box<dyn Runner + '_>>;

    /// Where they run.
    fn splice_place(&self, file: FileId) -> SplicePlace;

    /// The digest of a file that one of them has declared that it reads.
    fn declared_file(&self, file: FileId, path: &str) -> Option<Digest>;

    /// The bytes that were last stored for the file. The host must make sure that they are intact, and that
    /// they come from the user's own runs.
    fn load_expansions(&self, file: FileId) -> Option<Vec<u8>>;

    /// Replaces those bytes in one step.
    fn store_expansions(&self, file: FileId, bytes: Vec<u8>);
}

/// Where a module's splices run.
#[derive(Debug)]
pub struct SplicePlace {
    /// The folder.
    pub package_root: String,
    /// The module's file, as named from there.
    pub file_name: String,
}

/// A place in the host's cache for the results of some modules, which are read and written together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShelfId(pub Digest);

/// The modules that the user asked for.
#[derive(Debug, Default)]
pub struct Plan {
    /// Their files. Where one is listed twice, the first counts.
    pub roots: Vec<Root>,
    /// What is wrong with the request or the project files.
    pub findings: Findings,
    /// The texts of the project files.
    pub sources: Sources,
}

/// A file that the user asked for.
#[derive(Clone, Debug)]
pub struct Root {
    /// The file.
    pub file: FileId,
    /// What its package says that it holds.
    pub role: Option<Role>,
}

/// What a package says that a file holds.
#[derive(Clone, Debug)]
pub enum Role {
    /// The module that is listed here.
    Listed(Span, String),
    /// The main module of the program that names it here.
    Main(Span),
}

/// Finds what the imports of one graph mean: first the sources, then each home's library, and then the
/// installed modules.
pub trait Locator {
    /// The file that an import in `importer` means, if it means one.
    fn source(&mut self, importer: FileId, text: &Text, import: &Import) -> Option<FileId>;

    /// The `hs-boot` file beside a file.
    fn boot_file(&mut self, file: FileId) -> Option<FileId>;

    /// Chooses what a home's modules are checked against.
    fn supply(&mut self, home: HomeId, demand: &Demand<'_>) -> Supply;

    /// What an import means that has no [source](Locator::source).
    fn installed(&mut self, importer: FileId, text: &Text, import: &Import) -> Installed;

    /// Says why each [refused](Installed::Refused) import and each unusable home is so.
    fn finish(self: Box<Self>) -> Findings;
}

/// What the modules of one home need of installed packages.
#[derive(Debug, Default)]
pub struct Demand<'a> {
    /// Those modules.
    pub modules: Vec<&'a Text>,
    /// Their imports that mean no source.
    pub imports: Vec<&'a Import>,
    /// Whether any module of the graph runs code.
    pub runs_code: bool,
}

/// What the modules of one home are checked against.
#[derive(Debug)]
pub struct Supply {
    /// The installed modules.
    pub library: Arc<dyn Library>,
    /// The unit that the home's modules are in.
    pub unit: String,
    /// False if none of them can be checked.
    pub is_usable: bool,
}

/// What an import means that has no source.
#[derive(Clone, Copy, Debug)]
pub enum Installed {
    /// A module of the importer's library.
    Found(ModuleName),
    /// Nothing, and the importer is not checked.
    Refused,
    /// Nothing, and the importer is checked without it. Only the implicit Prelude can be so.
    Absent,
}

/// What GHC makes of a module.
#[derive(Clone, Debug, Default)]
pub struct Delegation {
    /// Its interface, with a fingerprint, if GHC accepts it.
    pub interface: Option<(Arc<Interface>, Digest)>,
    /// GHC's errors in it.
    pub errors: Vec<Diagnostic>,
    /// Why GHC has given no verdict.
    pub obstacle: Option<Diagnostic>,
    /// Whether that is something in an imported module, which tyfam may have reported itself.
    pub is_obstacle_below: bool,
}

/// A delegation for each module that was wanted.
pub type Delegations = FxHashMap<NodeId, Delegation>;
