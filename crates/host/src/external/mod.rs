//! Starting other programs on a project's files. Only `--run-code` leads here.
//!
//! Arguments go without a shell, and all output goes to the user's cache folder.

// Each module uses only those above it.
mod process;

mod arguments;

mod preprocessors;

pub(crate) use arguments::{database_options, package_arguments, package_option, unit_options};
pub(crate) use preprocessors::{Generated, Generator, SUFFIXES};
pub(crate) use process::{ProcessOutput, absolute, interface_under, modified, run, tool_path};
