//! The modules that Cabal writes for a package, with their types and no real values.

use super::Located;
use crate::Input;
use crate::discover::Target;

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

const VERSION: &str = "
import Data.Version
version :: Version
version = makeVersion []
";

/// The module `name`, if it is the package's `Paths_` or `PackageInfo_` module.
pub(super) fn module(name: &str, located: &Located) -> Option<Target> {
    let body = match name.strip_suffix(&located.package.name.replace('-', "_"))? {
        "Paths_" => PATHS,
        "PackageInfo_" => PACKAGE_INFO,
        _ => return None,
    };
    let bytes = format!("module {name} where{VERSION}{body}").into_bytes();
    let input = Input::Bytes { name: located.folder.join(name).with_extension("hs"), bytes };
    Some(Target { input, settings: Default::default() })
}
