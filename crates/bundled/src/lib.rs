//! The interfaces of `base` and other packages that come with GHC 9.6.6 and 9.10.3, so that a program
//! that uses only those can be checked without GHC.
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
//!   files, so installed packages can refer to them. `cargo xtask bundle` makes each library that way.
//! - **Closed.** Every name that an interface mentions is in a bundled module, exposed or not.
//! - **No start-up cost.** The tables are sorted, and are searched where they lie in the program.

use std::sync::Arc;

use tyfam_interface::{Interface, ModuleName, Names};
use tyfam_packed::Archive;
#[doc(hidden)]
pub use tyfam_packed::{Source, pack};
use tyfam_release::Release;

/// The library of each of [`Release::ALL`], in that order.
static LIBRARIES: [Archive; Release::ALL.len()] = [
    Archive::embedded(include_bytes!("../libraries/9.6.bin")),
    Archive::embedded(include_bytes!("../libraries/9.10.bin")),
];

/// The copyright notices and licences of GHC and of the bundled packages. A program that holds this
/// crate must pass them on.
#[doc(hidden)]
pub const NOTICE: &str = include_str!("../NOTICE");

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

/// The bundled packages of one release.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Library(&'static Archive);

impl Library {
    /// The packages that come with this release.
    pub fn of(release: Release) -> Library {
        let position = Release::ALL.iter().position(|&it| it == release);
        Library(&LIBRARIES[position.expect("every release is listed")])
    }

    /// Its packages, by name.
    pub fn packages(self) -> impl Iterator<Item = Package> {
        self.0.packages().map(|[name, version, unit]| Package { name, version, unit })
    }

    /// As [`locate`].
    pub fn locate(
        self,
        module: &str,
        package: Option<&str>,
    ) -> Option<(&'static str, &'static str)> {
        self.0.locate(module, package)
    }

    /// As [`modules`].
    pub fn modules(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.0.exposed()
    }

    /// The name and the unit of every module, the hidden ones too.
    pub fn all_modules(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.0.modules()
    }
}

/// The bundled packages of GHC 9.6, by name.
pub fn packages() -> impl Iterator<Item = Package> {
    Library::of(Release::GHC_9_6).packages()
}

/// The unit and the module that an import of `module` means under GHC 9.6, from the package with this
/// name or from any. They are another package's if the module is re-exported.
pub fn locate(module: &str, package: Option<&str>) -> Option<(&'static str, &'static str)> {
    Library::of(Release::GHC_9_6).locate(module, package)
}

/// The name of each module that can be imported under GHC 9.6, in order, with that of the package that
/// exposes it.
pub fn modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    Library::of(Release::GHC_9_6).modules()
}

/// The name and the unit of every bundled module of GHC 9.6, the hidden ones too.
#[doc(hidden)]
pub fn all_modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    Library::of(Release::GHC_9_6).all_modules()
}

/// The interface of a bundled module, exposed or not, under the release of `names`.
pub fn interface(names: &Arc<Names>, module: ModuleName) -> Option<Interface> {
    Some(Interface::lazy(module, contents(names, module)?))
}

/// What that interface is read from.
#[doc(hidden)]
pub fn contents(
    names: &Arc<Names>,
    module: ModuleName,
) -> Option<Box<dyn tyfam_interface::Contents>> {
    let Library(archive) = Library::of(names.release());
    tyfam_packed::open_bundled(archive, names, module)
}
