//! A module, from parsing to lint.

#![no_main]

use tyfam_driver::Task;
use tyfam_fuzz::{file, run};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if !text.contains("include") {
        run(Task::Check, file("M.hs", text.as_bytes()));
    }
});
