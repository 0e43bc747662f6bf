//! Timing whole processes.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// A quick program fills this much of each round, since its times scatter the most.
const TURN: Duration = Duration::from_millis(300);

/// What a run costs.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// From its start to its end.
    pub(crate) milliseconds: f64,
    /// Its peak resident memory.
    pub(crate) megabytes: f64,
}

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    (values[values.len() / 2] + values[(values.len() - 1) / 2]) / 2.0
}

/// The median cost of each command, all of which must succeed. They take turns, so that a change
/// in the machine's speed falls on all alike.
pub(crate) fn costs(commands: &mut [Command], rounds: u32) -> Result<Vec<Cost>> {
    let mut samples = vec![Vec::new(); commands.len()];
    for _ in 0..rounds {
        for (command, own) in commands.iter_mut().zip(&mut samples) {
            let start = Instant::now();
            while start.elapsed() < TURN {
                own.push(once(command).with_context(|| format!("{command:?}"))?);
            }
        }
    }
    let middle = |own: &Vec<Cost>| Cost {
        milliseconds: median(own.iter().map(|cost| cost.milliseconds)),
        megabytes: median(own.iter().map(|cost| cost.megabytes)),
    };
    Ok(samples.iter().map(middle).collect())
}

fn once(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let mut said = Vec::new();
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn()?;
    child.stderr.take().context("no standard error")?.read_to_end(&mut said)?;
    let end = child.wait4()?;
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    ensure!(end.status.success(), "{}: {:.2000}", end.status, String::from_utf8_lossy(&said));
    Ok(Cost { milliseconds, megabytes: end.rusage.maxrss as f64 / 1e6 })
}

/// How many bytes a command prints.
pub(crate) fn output_size(command: &mut Command) -> Result<u64> {
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let mut output = child.stdout.take().context("no standard output")?;
    let size = std::io::copy(&mut output, &mut std::io::sink())?;
    ensure!(child.wait()?.success(), "{command:?} failed");
    Ok(size)
}
