//! The versions of the programs that Cabal looks for in every build.

use std::process::{Command, Stdio};

use crate::cache::Cache;
use crate::ghc::{Ghc, find_program};
use crate::shim::is_fixed;
use crate::stamp::Stamp;
use crate::version::Version;

/// Cabal's name for each tool, its program, and the argument that makes it print its version.
const TOOLS: [(&str, &str, &str); 12] = [
    ("alex", "alex", "--version"),
    ("c2hs", "c2hs", "--numeric-version"),
    ("cpphs", "cpphs", "--version"),
    ("doctest", "doctest", "--version"),
    ("gcc", "gcc", "-dumpversion"),
    ("haddock", "haddock", "--version"),
    ("happy", "happy", "--version"),
    ("hpc", "hpc", "version"),
    ("hsc2hs", "hsc2hs", "--version"),
    ("hscolour", "HsColour", "-version"),
    ("pkg-config", "pkg-config", "--version"),
    ("strip", "strip", "--version"),
];

/// The tools that come with GHC, and so are looked for beside it first.
const WITH_GHC: [&str; 3] = ["haddock", "hpc", "hsc2hs"];

/// The first word that is a version, as in `Alex version 3.4.0.1, (c) 2003`.
fn first_version(answer: &str) -> Option<Version> {
    answer.split([' ', ',', '\n', '\r']).find_map(|word| word.parse().ok())
}

/// The version of a tool that Cabal knows, if the user has it.
pub fn tool_version(tool: &str, ghc: Option<&Ghc>, cache: &Cache) -> Option<Version> {
    let &(_, name, argument) = TOOLS.iter().find(|&&(known, ..)| known == tool)?;
    let beside = ghc.filter(|_| WITH_GHC.contains(&tool)).map(|it| it.program.with_file_name(name));
    let program = beside.filter(|it| it.is_file()).or_else(|| find_program(name))?;
    let real = program.canonicalize().ok()?;
    let state = Stamp::before_reading(&real);
    if let Some(known) = cache.read("tool-1", &real, state) {
        return known.parse().ok();
    }
    let output = Command::new(&program).arg(argument).stdin(Stdio::null()).output().ok()?;
    let version = first_version(&String::from_utf8_lossy(&output.stdout))?;
    if is_fixed(&real, &version.to_string()) {
        cache.write("tool-1", &real, state, &version.to_string());
    }
    Some(version)
}
