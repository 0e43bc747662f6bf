//! The modules that Cabal writes for a package, with their types and no real values.

use tyfam_project::Component;

use crate::options::Input;

const PATHS: &str = "
getBinDir, getLibDir, getDynLibDir, getDataDir, getLibexecDir, getSysconfDir :: IO FilePath
[getBinDir, getLibDir, getDynLibDir, getDataDir, getLibexecDir, getSysconfDir] = []
getDataFileName :: FilePath -> IO FilePath
getDataFileName = pure
";

const PACKAGE_INFO: &str = "
name, synopsis, copyright, homepage :: String
[name, synopsis, copyright, homepage] = []
";

/// These undo whatever the package turns on that would change the meaning of the rest.
const PRAGMAS: &str =
    "{-# LANGUAGE NoRebindableSyntax, NoOverloadedLists, NoStrict, PackageImports #-}\n";

const VERSION: &str = "
import \"base\" Prelude
import \"base\" Data.Version
version :: Version
version = makeVersion []
";

/// The module `name`, if it is the package's `Paths_` or `PackageInfo_` module.
pub(super) fn module(name: &str, component: &Component) -> Option<Input> {
    let body = match name.strip_suffix(&component.package.replace('-', "_"))? {
        "Paths_" => PATHS,
        "PackageInfo_" => PACKAGE_INFO,
        _ => return None,
    };
    let bytes = format!("{PRAGMAS}module {name} where{VERSION}{body}").into_bytes();
    Some(Input::Bytes { name: component.folder.join(name).with_extension("hs"), bytes })
}
