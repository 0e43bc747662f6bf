//! The `tyfam` command.

fn main() {
    tyfam::run_and_exit(std::env::args_os())
}
