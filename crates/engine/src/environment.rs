//! What an editor needs to know of the packages around a module. No check asks for any of it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tyfam_diagnostics::Span;
use tyfam_interface::{ModuleName, Name};

use crate::graph::HomeId;

/// An installed module that an import could be added for.
#[derive(Clone, Debug)]
pub struct Importable {
    /// Its name in an import.
    pub name: SmolStr,
    /// The module that this means.
    pub identity: ModuleName,
    /// Whether it is in `base`, whose modules are suggested first.
    pub is_in_base: bool,
}

/// The comments of an installed module, in Haddock's markup.
#[derive(Debug, Default)]
pub struct Documentation {
    /// That of the module itself.
    pub header: Option<String>,
    /// That of each entity.
    pub entities: FxHashMap<Name, String>,
    /// Those on the parts of each signature, with their positions.
    pub arguments: FxHashMap<Name, Vec<(u32, String)>>,
}

/// Whether a module can be imported.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    /// It can.
    Granted,
    /// It can once this package is a dependency.
    Needs(String),
    /// It cannot.
    Denied,
}

/// What to look for in the packages that are no dependencies.
#[derive(Clone, Copy, Debug)]
pub enum Sought<'a> {
    /// The modules of this name.
    Module(&'a str),
    /// The modules that export something of this name.
    Export(&'a str),
}

/// The part of a package that a module is in.
#[derive(Clone, Copy, Debug)]
pub struct Component {
    /// Its name in the package's file. For the main library, that is the package's.
    pub heading: Span,
    /// Whether it can expose modules.
    pub is_library: bool,
}

/// The packages around the modules of one home. It may be asked on any thread, and may read files.
pub trait Environment: Send + Sync {
    /// The installed modules that can be imported.
    fn importable(&self) -> &[Importable];

    /// Whether a module of another home can be imported.
    fn access(&self, _home: HomeId, _module: &str) -> Access {
        Access::Granted
    }

    /// The installed modules that could be imported with one more dependency, each with that package.
    fn elsewhere(&self, _sought: Sought<'_>) -> Vec<(Importable, String)> {
        Vec::new()
    }

    /// The home's place in its package, if it has one.
    fn component(&self) -> Option<Component> {
        None
    }

    /// Whether the home's package lists a module for it.
    fn lists(&self, _module: &str) -> bool {
        false
    }

    /// The name and the version of an installed module's package, as in `containers-0.6.7`.
    fn package(&self, _module: ModuleName) -> Option<String> {
        None
    }

    /// The comments of an installed module, if its interface has them.
    fn documentation(&self, _module: ModuleName) -> Option<Arc<Documentation>> {
        None
    }

    /// The source of an installed module, if this machine has it.
    fn source(&self, _module: ModuleName) -> Option<Arc<str>> {
        None
    }
}

/// An environment that knows nothing but which modules there are.
impl Environment for Vec<Importable> {
    fn importable(&self) -> &[Importable] {
        self
    }
}
