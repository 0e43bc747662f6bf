//! The `tyfam` command.

fn main() -> std::process::ExitCode {
    tyfam::main(std::env::args_os())
}
