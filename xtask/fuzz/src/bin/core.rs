//! The reader of printed core, and lint.

#![no_main]

use tyfam_driver::Task;
use tyfam_fuzz::{file, run};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| run(Task::Lint, file("M.fc", bytes)));
