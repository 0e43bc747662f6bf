//! Where Haskell's tools keep a user's files on each system. macOS has the same folders as Linux.

use std::env;
use std::path::PathBuf;

/// One of the XDG base folders.
#[derive(Clone, Copy)]
pub(crate) enum Xdg {
    Cache,
    Configuration,
    Data,
    State,
}

/// The folder that an environment variable names.
pub(crate) fn folder_variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).map(PathBuf::from).filter(|folder| folder.is_absolute())
}

impl Xdg {
    pub(crate) fn folder(self) -> Option<PathBuf> {
        let (variable, in_home, on_windows) = match self {
            Xdg::Cache => ("XDG_CACHE_HOME", ".cache", "LOCALAPPDATA"),
            Xdg::Configuration => ("XDG_CONFIG_HOME", ".config", "APPDATA"),
            Xdg::Data => ("XDG_DATA_HOME", ".local/share", "APPDATA"),
            Xdg::State => ("XDG_STATE_HOME", ".local/state", "LOCALAPPDATA"),
        };
        folder_variable(variable).or_else(|| {
            if cfg!(windows) {
                folder_variable(on_windows)
            } else {
                Some(env::home_dir()?.join(in_home))
            }
        })
    }
}

/// A tool's own folder: `~/.cabal`, or on Windows `%APPDATA%\cabal`.
pub fn tool_folder(tool: &str) -> Option<PathBuf> {
    if cfg!(windows) {
        Some(folder_variable("APPDATA")?.join(tool))
    } else {
        Some(env::home_dir()?.join(format!(".{tool}")))
    }
}
