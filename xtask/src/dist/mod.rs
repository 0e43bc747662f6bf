//! Makes the archive that users download: a tuned binary for this platform, and all that goes with it.

mod archive;
mod build;
pub(crate) mod notices;
mod training;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

use archive::Archive;
use build::Builder;

/// Each shell that gets completions, and the name that it looks for them under.
const SHELLS: [(&str, &str); 4] = [
    ("bash", "tyfam.bash"),
    ("fish", "tyfam.fish"),
    ("powershell", "tyfam.ps1"),
    ("zsh", "_tyfam"),
];
const DOCUMENTS: [&str; 4] = ["README.md", "LICENSE-APACHE", "LICENSE-MIT", "NOTICE"];

/// Make this platform's archive, with a profile-guided build of tyfam
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Where to put the archive, its checksum, and the folder that it holds
    #[arg(long, value_name = "DIR", default_value = "target/dist")]
    out: PathBuf,
    /// Build without a profile, which needs no llvm-profdata and makes a slower binary
    #[arg(long)]
    no_profile: bool,
}

/// The checkout that this was built in.
pub(crate) fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace")
}

/// What a command prints, if it succeeds.
pub(crate) fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let said = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed: {said}");
    Ok(String::from_utf8(output.stdout)?)
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let builder = Builder::for_this_platform()?;
    let binary =
        if arguments.no_profile { builder.plain()? } else { builder.tuned(training::run)? };

    let mut archive =
        Archive::new(format!("tyfam-{}-{}", env!("CARGO_PKG_VERSION"), builder.target));
    archive.add_program(&binary)?;
    for (shell, name) in SHELLS {
        let script = output_of(Command::new(&binary).args(["completions", shell]))?;
        archive.add(&format!("completions/{name}"), script.into_bytes());
    }
    for (name, page) in manual_pages()? {
        archive.add(&format!("man/{name}"), page);
    }
    for name in DOCUMENTS {
        archive.add(name, std::fs::read(workspace().join(name))?);
    }
    archive.add("THIRD-PARTY", notices::of_dependencies("tyfam", &builder.target)?.into_bytes());
    println!("{}", archive.write(&arguments.out)?.display());
    Ok(ExitCode::SUCCESS)
}

/// The page of `tyfam` and those of its commands, by their file names.
fn manual_pages() -> Result<Vec<(String, Vec<u8>)>> {
    let mut top = tyfam::command().disable_help_subcommand(true);
    top.build();
    let commands = top.get_subcommands().filter(|command| !command.is_hide_set());
    let page = |command: &clap::Command| {
        let man = clap_mangen::Man::new(command.clone());
        let mut text = Vec::new();
        man.render(&mut text)?;
        Ok((man.get_filename(), text))
    };
    std::iter::once(&top).chain(commands).map(page).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_command_has_a_page_with_its_flags() {
        let pages = manual_pages().unwrap();
        assert_eq!(pages[0].0, "tyfam.1");
        let (_, check) = pages.iter().find(|(name, _)| name == "tyfam-check.1").unwrap();
        assert!(String::from_utf8_lossy(check).contains(r"\-\-watch"));
    }
}
