//! What the fuzz targets share. `cargo xtask fuzz` builds, seeds and runs them.

use tyfam_driver::{Format, Input, Options, Status, Task};

/// Runs a task, which must not end in a bug, and whose report must render in every format.
pub fn run(task: Task, input: Input) {
    let mut options = Options::default();
    options.fuel = Some(2_000);
    let report = tyfam_driver::run(&task, &[input], &options);
    assert_ne!(report.status(), Status::Bug, "{}", report.render(Format::Short));
    for format in [Format::Human, Format::Short, Format::Json] {
        assert!(!report.render(format).contains('\x1b'));
    }
}

/// A file with these contents, in a folder that does not exist.
pub fn file(name: &str, bytes: &[u8]) -> Input {
    Input::Bytes { name: ["absent", name].iter().collect(), bytes: bytes.to_vec() }
}

/// Whether an input may name a file outside its folder, which would make a run depend on the
/// machine.
pub fn may_stray(bytes: &[u8]) -> bool {
    let is_comment = |at: usize| bytes.get(at + 1) == Some(&b'*') || bytes[..at].ends_with(b"*");
    bytes.contains(&0)
        || bytes.windows(2).any(|pair| pair == b"..")
        || (0..bytes.len()).any(|at| bytes[at] == b'/' && !is_comment(at))
}
