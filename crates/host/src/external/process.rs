//! Running one program, and collecting what it says.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;

use tyfam_engine::Text;
use tyfam_source::MAX_FILE_SIZE;

use crate::plan::{Home, Homes};

/// What came of a program.
pub(crate) struct ProcessOutput {
    pub(crate) has_succeeded: bool,
    /// Both of its streams.
    pub(crate) text: String,
}

/// `path` in a form that holds in any folder, and that no program takes for an option.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned())
}

pub(crate) fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

/// The file of a module's interface among a build's, if there is one.
pub(crate) fn interface_under(folder: &Path, module: &Text) -> Option<PathBuf> {
    let stem = folder.join(module.name().replace('.', "/"));
    let suffixes = if module.is_boot() { ["hi-boot", "dyn_hi-boot"] } else { ["hi", "dyn_hi"] };
    suffixes.map(|suffix| stem.with_extension(suffix)).into_iter().find(|path| path.is_file())
}

/// `PATH` with the tools of the project's last build, if it has had one.
pub(crate) fn tool_path(home: &Home) -> Option<OsString> {
    let programs = &home.site()?.build.as_ref()?.programs;
    let tools = programs.iter().filter_map(|program| program.parent().map(Path::to_owned));
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::join_paths(tools.chain(std::env::split_paths(&path))).ok()
}

/// Runs a program in the folder of `home`, with the tools of the project's last build on `PATH`.
pub(crate) fn run(
    mut command: Command,
    home: &Home,
    homes: &Homes,
) -> Result<ProcessOutput, String> {
    assert!(homes.options.run_code, "no program may start without --run-code");
    command.current_dir(absolute(&home.settings.folder));
    command.envs(tool_path(home).map(|path| ("PATH", path)));
    // A file, since a program that the first leaves behind would keep a pipe open.
    let mut attempt = |mut log: File| -> io::Result<ProcessOutput> {
        command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
        let status = match &homes.options.interrupt {
            Some(interrupt) => interrupt.run(&mut command)?,
            None => command.status()?,
        };
        let mut bytes = Vec::new();
        log.rewind()?;
        log.take(MAX_FILE_SIZE as u64).read_to_end(&mut bytes)?;
        Ok(ProcessOutput {
            has_succeeded: status.success(),
            text: String::from_utf8_lossy(&bytes).into_owned(),
        })
    };
    tempfile::tempfile().and_then(&mut attempt).map_err(|error| {
        tyfam_source::failure(command.get_program().as_ref(), &error).replacen("read", "run", 1)
    })
}
