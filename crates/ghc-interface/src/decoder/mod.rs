//! The bytes of an interface file. One decoder reads every series, and asks a [`Format`] wherever they
//! differ.

mod decode;
mod documentation;
mod fields;
mod file;
mod format;
mod known;
mod reader;
mod skip;
mod strings;
mod tuples;

pub(crate) use file::{Contents, File};
pub(crate) use format::{FORMATS, Format};
pub use format::{VERSION, versions};
