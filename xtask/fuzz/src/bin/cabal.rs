//! Package descriptions and project files.

#![no_main]

use tyfam_driver::{Input, Task};
use tyfam_fuzz::{may_stray, run};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !may_stray(bytes) {
        let folder = tempfile::tempdir().unwrap();
        let name = if bytes.starts_with(b"packages") { "cabal.project" } else { "m.cabal" };
        std::fs::write(folder.path().join(name), bytes).unwrap();
        run(Task::Check, Input::Path(folder.path().into()));
    }
});
