//! The [`Interface`] of an installed module, from the file that GHC wrote for it.
//!
//! ```
//! use std::sync::Arc;
//! use tyfam_interface::{Names, Namespace, Sort};
//!
//! let names = Arc::new(Names::default());
//! let module = names.module("sample", "Records");
//! let interface = tyfam_installed::open(&names, module, "tests/modules/Records.hi");
//! let width = interface.declaration(names.name(module, Namespace::Value, "width"));
//! assert_eq!(width.map(|it| it.entity.sort), Some(Sort::Field));
//! assert_eq!(interface.damage(), None);
//! ```
//!
//! - **Lazy.** The file is read when a part of the interface is first asked for, and a declaration or
//!   an instance is translated when it is.
//! - **As the source has it.** Casts are erased. A constructor has the signature that was written, and
//!   not equalities. Dictionaries, workers and the types that represent data instances do not show.
//! - **Whole.** What is wired into GHC, such as `Bool`, is in the interface of its module.
//! - **Total.** A file that is missing, damaged or of another release than that of the names gives
//!   [`Interface::damage`].

mod classes;
mod constructors;
mod contents;
mod declarations;
mod failure;
mod instances;
mod integrity;
mod names;
mod summary;
mod types;

use std::path::PathBuf;
use std::sync::Arc;

#[doc(hidden)]
pub use integrity::Inventory;
use tyfam_interface::{Contents, Interface, ModuleName, Names};

/// The interface of `module`, whose `.hi` file is at `path`. `GHC.Prim` has no file, so its path is
/// ignored.
///
/// The unit of `module` is the id that the file gives it: the one in the package database, or the
/// bare name of a package that is wired into GHC, such as `base`.
pub fn open(names: &Arc<Names>, module: ModuleName, path: impl Into<PathBuf>) -> Interface {
    Interface::lazy(module, contents(names, module, path))
}

/// What [`open`] makes its interface of.
#[doc(hidden)]
pub fn contents(
    names: &Arc<Names>,
    module: ModuleName,
    path: impl Into<PathBuf>,
) -> Box<dyn Contents> {
    contents_among(names, module, path.into(), None)
}

/// The same, where the file is damaged if it mentions a module that `inventory` lacks.
#[doc(hidden)]
pub fn contents_among(
    names: &Arc<Names>,
    module: ModuleName,
    path: PathBuf,
    inventory: Option<Arc<dyn Inventory>>,
) -> Box<dyn Contents> {
    Box::new(contents::Installed::new(names.clone(), module, path, inventory))
}
