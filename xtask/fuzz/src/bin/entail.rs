//! Entailment problems, from parsing to evidence.

#![no_main]

use tyfam_driver::Task;
use tyfam_fuzz::{file, run};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if !text.contains("include") {
        run(Task::Entail, file("M.ent", text.as_bytes()));
    }
});
