//! The C preprocessor.

#![no_main]

use tyfam_driver::Task;
use tyfam_fuzz::{file, may_stray, run};

/// The missing import stops the run before it spends time on types.
const HEADER: &[u8] = b"{-# LANGUAGE CPP #-}\nimport Absent\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !may_stray(bytes) {
        run(Task::Check, file("M.hs", &[HEADER, bytes].concat()));
    }
});
