//! `cargo xtask`: tyfam's own commands, run in-process, and the developers' tasks.

mod bench;
mod bundle;
mod compare;
mod dist;
mod files;
mod fuzz;
mod ghc;
mod installed;
mod interfaces;
mod kinds;
mod library;
mod mistakes;
mod orders;
mod playground;
mod refactor;
mod shelf;
mod vsix;
mod wired_in;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

/// The developers' tasks. Any other command, such as `check PATH`, is tyfam's own.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Bench(bench::Arguments),
    Bundle(bundle::Arguments),
    CompareGhc(compare::Arguments),
    Dist(dist::Arguments),
    Fuzz(fuzz::Arguments),
    Interfaces(interfaces::Arguments),
    Library(library::Arguments),
    Mistakes(mistakes::Arguments),
    Refactor(refactor::Arguments),
    Vsix(vsix::Arguments),
    Playground(playground::Arguments),
    WiredIn(wired_in::Arguments),
}

fn main() -> ExitCode {
    let is_own = |word: std::ffi::OsString| {
        word == "--help" || Task::command().find_subcommand(word).is_some()
    };
    if !std::env::args_os().nth(1).is_none_or(is_own) {
        return tyfam::main(std::env::args_os());
    }
    let outcome = match Task::parse() {
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Bundle(arguments) => bundle::run(&arguments),
        Task::CompareGhc(arguments) => compare::run(&arguments),
        Task::Dist(arguments) => dist::run(&arguments),
        Task::Fuzz(arguments) => fuzz::run(&arguments),
        Task::Interfaces(arguments) => interfaces::run(&arguments),
        Task::Library(arguments) => library::run(&arguments),
        Task::Mistakes(arguments) => mistakes::run(&arguments),
        Task::Refactor(arguments) => refactor::run(&arguments),
        Task::Vsix(arguments) => vsix::run(&arguments),
        Task::Playground(arguments) => playground::run(&arguments),
        Task::WiredIn(arguments) => wired_in::run(&arguments),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("xtask: error: {error:#}");
        ExitCode::from(2)
    })
}
