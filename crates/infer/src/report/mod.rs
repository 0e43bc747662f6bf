//! Diagnostics for what the solver leaves unsolved.

mod classes;
mod custom;
mod declarations;
mod elision;
mod equalities;
mod holes;
mod log;
mod reasons;
pub(crate) mod runaway;
mod setting;
mod sources;
pub(crate) mod stuck;
mod unsolved;

pub(crate) use custom::{custom_error, custom_error_in, is_custom_error};
pub(crate) use declarations::{check_written_variables, conflict, earlier_in_file, violation};
pub(crate) use holes::{holes, note_hole, note_wildcards};
pub(crate) use log::Log;
pub(crate) use unsolved::{inaccessible, unsolved};
