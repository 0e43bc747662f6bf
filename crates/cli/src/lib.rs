//! The `tyfam` command line: arguments and output. The work is done by [`tyfam_driver`].

mod arguments;
mod cache;
mod output;
mod progress;
mod signals;
mod watch;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use tyfam_driver::{Input, Interrupt, Options, Status, Task};

use arguments::{Arguments, CacheAction, Command, Flags, Style};
use output::{complain, show, to_stdout};

/// Most of a run's memory is small nodes, which this allocates several times faster than glibc's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs a command line, whose first word is the program's name.
pub fn main(words: impl IntoIterator<Item = OsString>) -> ExitCode {
    ExitCode::from(status(words) as u8)
}

/// Runs a command line and ends the process at once. An orderly exit would have the allocator give
/// back its pages piece by piece.
#[doc(hidden)]
pub fn run_and_exit(words: impl IntoIterator<Item = OsString>) -> ! {
    #[cfg(unix)]
    use signal_hook::low_level::exit;
    #[cfg(not(unix))]
    use std::process::exit;
    let code = status(words) as i32;
    // An instrumented build writes its profile on an orderly exit.
    if std::env::var_os("LLVM_PROFILE_FILE").is_some() {
        std::process::exit(code);
    }
    exit(code)
}

/// The grammar of the command line, for manual pages.
#[doc(hidden)]
pub fn command() -> clap::Command {
    Arguments::command()
}

fn status(words: impl IntoIterator<Item = OsString>) -> Status {
    let arguments = Arguments::parse_from(arguments::with_long_warnings(words));
    std::panic::set_hook(Box::new(|panic| {
        complain("bug", &panic.to_string());
        complain(
            "note",
            "this is a bug in tyfam, not in your program; please report it, with the input",
        );
    }));
    std::panic::catch_unwind(|| execute(arguments)).unwrap_or(Status::Bug)
}

fn execute(Arguments { command, flags }: Arguments) -> Status {
    if flags.format.is_for_ci() && !matches!(command, Command::Check { watch: false, .. }) {
        complain("error", "this format is only for `check`, without `--watch`");
        return Status::Unusable;
    }
    let mut options = flags.options();
    if options.run_code {
        let interrupt = options.interrupt.insert(Interrupt::default()).clone();
        signals::forward(interrupt);
    }
    let (task, paths) = match command {
        Command::Check { paths, watch, fix, all_targets } => {
            options.all_targets = all_targets;
            if watch {
                return watch::watch(&paths, options, &flags);
            }
            if fix {
                let inputs = Vec::from_iter(paths.into_iter().map(Input::Path));
                return show(&tyfam_driver::fix(&inputs, &options), &Task::Check, &flags);
            }
            (Task::Check, paths)
        }
        Command::Plan { paths, all_targets } => {
            options.all_targets = all_targets;
            (Task::Plan, paths)
        }
        Command::Core { file } => (Task::Core, vec![file]),
        Command::Lint { file, assumptions, no_assumptions } => {
            options.list_assumptions = assumptions;
            options.refuse_assumptions = no_assumptions;
            (Task::Lint, vec![file])
        }
        Command::Expand { file } => (Task::Expand, vec![file]),
        Command::Types { file } => (Task::Types, vec![file]),
        Command::Entail { file } => (Task::Entail, vec![file]),
        Command::Reduce { file, ty, stats } => {
            options.stats = stats;
            (Task::Reduce(ty), vec![file])
        }
        Command::Lsp { all_targets, .. } => {
            options.all_targets = all_targets;
            options.leak = true;
            return match tyfam_lsp::serve(options, io::stdin(), &mut io::stdout()) {
                tyfam_lsp::Ending::Orderly => Status::Accepted,
                _ => Status::Rejected,
            };
        }
        Command::Explain { code } => return explain(code.as_deref()),
        Command::Cache { action } => return cache::cache(action.unwrap_or(CacheAction::Show)),
        Command::Notices => return to_stdout(tyfam_bundled::NOTICE, Status::Accepted),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "tyfam", &mut script);
            return to_stdout(&String::from_utf8_lossy(&script), Status::Accepted);
        }
    };
    options.leak = true;
    run(&task, &paths, &options, &flags).unwrap_or(Status::Unusable)
}

fn run(task: &Task, paths: &[PathBuf], options: &Options, flags: &Flags) -> Option<Status> {
    let inputs: io::Result<Vec<Input>> = paths.iter().map(|path| input(path)).collect();
    let inputs = inputs
        .map_err(|error| complain("error", &format!("cannot read standard input: {error}")))
        .ok()?;
    let report =
        match *task == Task::Check && flags.format == Style::Human && io::stderr().is_terminal() {
            true => progress::shown(options, |options| tyfam_driver::run(task, &inputs, options)),
            false => tyfam_driver::run(task, &inputs, options),
        };
    Some(show(&report, task, flags))
}

fn input(path: &Path) -> io::Result<Input> {
    if path != Path::new("-") {
        return Ok(Input::Path(path.to_owned()));
    }
    let mut bytes = Vec::new();
    io::stdin().take(tyfam_driver::MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(Input::Bytes { name: "<stdin>".into(), bytes })
}

fn explain(code: Option<&str>) -> Status {
    match tyfam_driver::explain(code) {
        Ok(text) => to_stdout(&text, Status::Accepted),
        Err(message) => {
            complain("error", &message);
            Status::Unusable
        }
    }
}
