//! What CPP may ask about the compiler and the packages.

use std::io;
use std::path::{Path, PathBuf};

use tyfam_release::Release;

/// What CPP may ask about the compiler and the packages. It asks only for what a file uses.
pub trait Packages {
    /// The version of a package that the module can see.
    fn version(&self, package: &str) -> Option<String>;

    /// Where those packages have their headers.
    fn include_folders(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The contents of the header at `path`, or `None` if there is no such file.
    #[doc(hidden)]
    fn header(&self, path: &Path) -> Option<io::Result<Vec<u8>>> {
        path.is_file().then(|| crate::read::read_bytes(path))
    }

    /// The version of a program that the build uses.
    fn tool_version(&self, _tool: &str) -> Option<String> {
        None
    }

    /// The version of GHC. If that is of another release than the settings, theirs is used.
    fn compiler(&self) -> String {
        Release::default().bundled_version().to_owned()
    }

    /// GHC's names for the system and the machine.
    fn platform(&self) -> (&str, &str) {
        ("linux", "x86_64")
    }
}

/// GHC on 64-bit Linux, with no packages.
#[derive(Clone, Copy, Debug)]
pub struct NoPackages;

impl Packages for NoPackages {
    fn version(&self, _: &str) -> Option<String> {
        None
    }
}
