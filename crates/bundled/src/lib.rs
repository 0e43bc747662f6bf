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

mod codec;
mod contents;
mod pack;
mod syntax;
mod tables;

use std::sync::Arc;

use tyfam_interface::{Interface, ModuleName, Names};

#[doc(hidden)]
pub use pack::{Source, pack};

use crate::tables::{EXPOSED, MODULES, PACKAGES, string};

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
    PACKAGES.rows().map(|row| row.map(string)).map(|[name, version, unit]| Package {
        name,
        version,
        unit,
    })
}

/// The unit and the module that an import of `module` means, from the package with this name or from
/// any. They are another package's if the module is re-exported.
pub fn locate(module: &str, package: Option<&str>) -> Option<(&'static str, &'static str)> {
    let [_, _, target] = EXPOSED
        .rows_from(|[name, ..]| string(name) < module)
        .take_while(|&[name, ..]| string(name) == module)
        .find(|&[_, owner, _]| package.is_none_or(|it| it == string(owner)))?;
    let [name, unit, ..] = MODULES.row(target);
    Some((string(unit), string(name)))
}

/// The name of each module that can be imported, in order, with that of the package that exposes it.
pub fn modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    EXPOSED.rows().map(|[name, package, _]| (string(name), string(package)))
}

/// The name and the unit of every bundled module, the hidden ones too.
#[doc(hidden)]
pub fn all_modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    MODULES.rows().map(|[name, unit, ..]| (string(name), string(unit)))
}

/// The interface of a bundled module, exposed or not.
pub fn interface(names: &Arc<Names>, module: ModuleName) -> Option<Interface> {
    let wanted = (names.module_spelling(module), names.unit(module));
    let spelt = |[name, unit, ..]: [u32; 5]| (string(name), string(unit));
    let index = MODULES.partition_point(|row| spelt(row) < wanted);
    (index < MODULES.len() && spelt(MODULES.row(index)) == wanted).then(|| {
        Interface::lazy(module, Box::new(contents::Bundled { names: names.clone(), module, index }))
    })
}
