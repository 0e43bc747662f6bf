//! Interfaces as bytes that are searched in place, so that a check decodes only what it uses.
//!
//! ```
//! use std::sync::Arc;
//! use tyfam_interface::{Export, Exports, Interface, Names, Namespace, Parts};
//!
//! let names = Arc::new(Names::default());
//! let module = names.module("sample", "Front");
//! let area = names.name(names.module("sample", "Shapes"), Namespace::Value, "area");
//! let exports = Exports::new(vec![Export::plain(&names, area, None)], false).into();
//! let interface = Interface::complete(module, Parts { exports, ..Parts::default() });
//!
//! let bytes = tyfam_packed::pack_module(&names, &interface).expect("it is not damaged");
//! let contents = tyfam_packed::open(bytes, &names, module).expect("it is in there");
//! assert_eq!(Interface::lazy(module, contents).exports().all()[0].name, area);
//! ```
//!
//! The format has no version and no checksum: whoever stores the bytes must see to it that the same
//! program gets them back intact. Spans are left out.

// Each module uses only those above it.
mod archive;

mod codec;

mod contents;
mod pack;
mod syntax;

mod flat;

use std::sync::Arc;

use tyfam_interface::{Contents, ModuleName, Names, Rows};

#[doc(hidden)]
pub use {
    archive::Archive,
    flat::Flat,
    pack::{Source, pack},
};

use crate::contents::{Holder, Packed};
pub use crate::pack::pack_module;

/// The contents of `module`, if [`pack_module`] made the bytes of it.
pub fn open(bytes: Vec<u8>, names: &Arc<Names>, module: ModuleName) -> Option<Box<dyn Contents>> {
    let holder = Holder::Own(Archive::new(bytes)?, Rows::default());
    Some(Box::new(Packed::find(holder, names, module)?))
}

/// The contents of a module of the bundled library. `names` must serve no other.
#[doc(hidden)]
pub fn open_bundled(
    library: &'static Archive,
    names: &Arc<Names>,
    module: ModuleName,
) -> Option<Box<dyn Contents>> {
    Some(Box::new(Packed::find(Holder::Bundled(library), names, module)?))
}
