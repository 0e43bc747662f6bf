//! Standard output has the command's answer; standard error has the rest.

use std::io::{self, ErrorKind, IsTerminal, Write};

use clap::ColorChoice;
use tyfam_driver::{Format, Report, Status, Task, printable, without_commands};

use crate::arguments::{Flags, Style};

/// Writes an answer, and returns `status` unless that fails. A closed pipe is no failure.
pub(crate) fn to_stdout(text: &str, status: Status) -> Status {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            complain("error", &format!("cannot write the output: {error}"));
            Status::Unusable
        }
        _ => status,
    }
}

/// There is nowhere to report a failure of this.
pub(crate) fn to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(crate) fn complain(severity: &str, message: &str) {
    to_stderr(&format!("tyfam: {severity}: {}\n", printable(message)));
}

fn is_coloured(choice: ColorChoice) -> bool {
    let is_refused = || std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    choice == ColorChoice::Always
        || choice == ColorChoice::Auto && io::stderr().is_terminal() && !is_refused()
}

pub(crate) fn show(report: &Report, task: &Task, flags: &Flags) -> Status {
    let mut status = report.status();
    let as_text = |text: &str| {
        if flags.format.is_for_ci() { without_commands(text) } else { printable(text).into_owned() }
    };
    to_stderr(&as_text(report.log()));
    match flags.format {
        Style::Json if matches!(task, Task::Entail | Task::Plan) && !report.output().is_empty() => {
            to_stderr(&report.render(Format::Json))
        }
        Style::Json => status = to_stdout(&report.render(Format::Json), status),
        Style::Github => status = to_stdout(&report.render(Format::Github), status),
        Style::Sarif => status = to_stdout(&report.render(Format::Sarif), status),
        Style::Short => to_stderr(&report.render(Format::Short)),
        Style::Human if is_coloured(flags.color) => to_stderr(&report.render(Format::Coloured)),
        Style::Human => to_stderr(&report.render(Format::Human)),
    }
    if *task == Task::Check
        && (flags.format == Style::Human || flags.format.is_for_ci())
        && !matches!(status, Status::Unusable | Status::Bug)
    {
        to_stderr(&as_text(&format!("{}\n", report.summary())));
    }
    if flags.timings {
        for (phase, time) in report.timings() {
            to_stderr(&format!("{:9.3} ms  {phase}\n", time.as_secs_f64() * 1e3));
        }
        for (what, count) in report.counters() {
            to_stderr(&format!("{count:12}  {what}\n"));
        }
    }
    match io::stdout().is_terminal() {
        true => to_stdout(&printable(report.output()), status),
        false => to_stdout(report.output(), status),
    }
}
