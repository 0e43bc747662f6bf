//! Copies declarations from interfaces into a store, and types from a store into an interface.
//!
//! - A declaration is copied when its name is first met, and an instance when a constraint could
//!   match it. A data type comes without its constructors, and a class without its methods, until
//!   those are asked for.
//! - What is copied is trusted. It becomes what the same declaration in source would be.
//! - Nothing here depends on who produced an interface.
//!
//! This crate serves the others of tyfam, and has no supported interface of its own.

// Each module uses only those above it, or in its own paragraph.
#[doc(hidden)]
pub mod shapes;

mod stand_ins;

mod constructors;

mod primitives;

mod entities;
mod members;
mod reader;

mod heads;

mod directory;

mod fields;
mod search;
mod with_dict;

mod implied;
mod imports;

mod writer;

#[doc(hidden)]
pub use {
    constructors::{Declared, Layout, Signature, Template},
    directory::Directory,
    entities::{Entities, notation, widen_dependency},
    imports::{Imports, Session},
    members::{ClassMembers, ImportedConstructor},
    reader::Reader,
    search::{DataInstance, Reach},
    stand_ins::{Saturated, StandIns, TypeEntity},
    writer::Writer,
};
