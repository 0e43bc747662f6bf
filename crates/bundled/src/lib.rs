//! The interfaces of `base` and other packages that come with GHC 9.6.6, so that a program that uses
//! only those can be checked without GHC.
//!
//! ```
//! use std::sync::Arc;
//! use tyfam_interface::{Names, Namespace};
//!
//! let names = Arc::new(Names::default());
//! let (unit, module) = tyfam_bundled::locate("Data.Maybe", None).expect("`base` exposes it");
//! let interface = tyfam_bundled::interface(&names, names.module(unit, module)).expect("it is located");
//! assert_eq!(interface.exports().named(Namespace::Value, "fromMaybe").count(), 1);
//! ```
//!
//! - **As installed.** Names, units and declarations are those that `tyfam-installed` reads from GHC's
//!   files, so installed packages can refer to them. `cargo xtask bundle` makes `library.bin` that way.
//! - **Closed.** Every name that an interface mentions is in a bundled module, exposed or not.
//! - **No start-up cost.** The tables are sorted, and are searched where they lie in the program.

use std::sync::Arc;

use tyfam_interface::{Interface, ModuleName, Names};
use tyfam_packed::Archive;
#[doc(hidden)]
pub use tyfam_packed::{Source, pack};

static LIBRARY: Archive = Archive::embedded(include_bytes!("library.bin"));

/// A bundled package.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Package {
    /// Its name, such as `containers`.
    pub name: &'static str,
    /// Its version, such as `0.6.7`.
    pub version: &'static str,
    /// The unit of its modules, as [`Names::module`] takes it.
    pub unit: &'static str,
}

/// The bundled packages, by name.
pub fn packages() -> impl Iterator<Item = Package> {
    LIBRARY.packages().map(|[name, version, unit]| Package { name, version, unit })
}

/// The unit and the module that an import of `module` means, from the package with this name or from
/// any. They are another package's if the module is re-exported.
pub fn locate(module: &str, package: Option<&str>) -> Option<(&'static str, &'static str)> {
    LIBRARY.locate(module, package)
}

/// The name of each module that can be imported, in order, with that of the package that exposes it.
pub fn modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    LIBRARY.exposed()
}

/// The name and the unit of every bundled module, the hidden ones too.
#[doc(hidden)]
pub fn all_modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    LIBRARY.modules()
}

/// The interface of a bundled module, exposed or not.
pub fn interface(names: &Arc<Names>, module: ModuleName) -> Option<Interface> {
    Some(Interface::lazy(module, tyfam_packed::open_bundled(&LIBRARY, names, module)?))
}
