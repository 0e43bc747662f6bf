//! The settings that the client gives. Each that is there takes the place of the command line's.

use std::path::{Path, PathBuf};

use serde_json::Value;
use tyfam_host::Options;

/// Where a client keeps them.
pub(crate) const SECTION: &str = "tyfam";

/// Those that change what is checked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct CheckSettings {
    ghc: Option<PathBuf>,
    run_code: Option<bool>,
    all_targets: Option<bool>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) check: CheckSettings,
    pub(crate) formatter: Option<PathBuf>,
}

impl Settings {
    /// Takes those of `given` that are there and of the right type. A relative path starts at `root`.
    pub(crate) fn update(&mut self, given: &Value, root: Option<&Path>) {
        let given = given.get(SECTION).unwrap_or(given);
        let program = |key: &str, setting: &mut Option<PathBuf>| {
            let Some(name) = given[key].as_str().map(Path::new) else { return };
            *setting = match (name.components().count(), root) {
                (0, _) => None,
                (2.., Some(root)) => Some(root.join(name)),
                _ => Some(name.to_owned()),
            };
        };
        program("ghc", &mut self.check.ghc);
        program("formatter", &mut self.formatter);
        self.check.run_code = given["runCode"].as_bool().or(self.check.run_code);
        self.check.all_targets = given["allTargets"].as_bool().or(self.check.all_targets);
    }

    /// The options of the command line, with these over them.
    pub(crate) fn over(&self, given: &Options) -> Options {
        let mut options = given.clone();
        options.with_ghc = self.check.ghc.clone().or(options.with_ghc);
        options.run_code = self.check.run_code.unwrap_or(options.run_code);
        options.all_targets = self.check.all_targets.unwrap_or(options.all_targets);
        options
    }
}
