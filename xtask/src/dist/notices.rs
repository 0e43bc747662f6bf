//! The licences of the code that is linked into the binary.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use super::{output_of, workspace};
use crate::files::files_where;

const C_LIBRARY: &str = "\
It also holds the GNU C Library, under the GNU Lesser General Public License 2.1 or later
(https://www.gnu.org/software/libc/). To link tyfam with another version, build it from its source.
";

fn cargo(arguments: &[&str]) -> Result<String> {
    output_of(Command::new(env!("CARGO")).args(arguments).arg("--locked").current_dir(workspace()))
}

fn is_licence(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
    ["LICENSE", "LICENCE", "COPYING", "NOTICE"].iter().any(|start| name.starts_with(start))
}

/// Each crate with its licence's name, and then each distinct text with the crates that have it.
pub(crate) fn of_dependencies(package: &str, target: &str) -> Result<String> {
    let tree = cargo(&[
        "tree",
        "-p",
        package,
        "-e",
        "normal,no-proc-macro",
        "--prefix=none",
        "--target",
        target,
    ])?;
    let linked = BTreeSet::from_iter(tree.lines().map(|line| line.trim_end_matches(" (*)")));
    let metadata: Value = serde_json::from_str(&cargo(&[
        "metadata",
        "--format-version=1",
        "--filter-platform",
        target,
    ])?)?;

    let mut notices =
        "tyfam holds Rust's standard library (MIT OR Apache-2.0), and these crates:\n\n".to_owned();
    let mut users = BTreeMap::<String, BTreeSet<String>>::new();
    for package in metadata["packages"].as_array().context("cargo lists no packages")? {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        // A crate of this workspace is listed with its path, and so is left out.
        let title = format!("{} v{}", field("name"), field("version"));
        if !linked.contains(title.as_str()) {
            continue;
        }
        writeln!(notices, "  {title}: {}", field("license"))?;
        for file in files_where(&Path::new(field("manifest_path")).with_file_name(""), &is_licence)?
        {
            let text = String::from_utf8_lossy(&std::fs::read(file)?).into_owned();
            users.entry(text).or_default().insert(title.clone());
        }
    }
    if target.ends_with("-linux-gnu") {
        write!(notices, "\n{C_LIBRARY}")?;
    }
    for (text, titles) in users {
        let titles = Vec::from_iter(titles).join(", ");
        write!(notices, "\n{}\n{titles}\n\n{text}", "=".repeat(80))?;
    }
    Ok(notices)
}
