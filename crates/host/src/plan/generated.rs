//! The modules that Cabal writes for a package.

use tyfam_project::{Component, real_path};

use crate::options::Input;

/// These undo whatever the package turns on that would change the meaning of the rest.
const PRAGMAS: &str = "{-# LANGUAGE NoRebindableSyntax, NoImplicitPrelude, NoOverloadedLists, PackageImports #-}\n{-# OPTIONS_GHC -w #-}";

/// A mixin may hide the Prelude of `base`, so that is not among them.
const IMPORTS: &str = r#"import "base" Control.Monad (fmap, return)
import "base" Data.List ((++))
import "base" Data.String (String)
import "base" Data.Version
import "base" System.IO (FilePath, IO)"#;

/// A splice may use them, so each gives the package's own folder.
const FOLDERS: [&str; 6] =
    ["getBinDir", "getLibDir", "getDynLibDir", "getDataDir", "getLibexecDir", "getSysconfDir"];

const DATA_FILE: &str = "getDataFileName :: FilePath -> IO FilePath
getDataFileName file = fmap (++ '/' : file) getDataDir
";

fn literal(text: &str) -> String {
    let escaped = |c: char| match c.is_ascii_alphanumeric() || "/-_.".contains(c) {
        true => c.to_string(),
        false => format!("\\{}\\&", u32::from(c)),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(escaped)))
}

/// The module `name`, if it is the package's `Paths_` or `PackageInfo_` module.
pub(super) fn module(name: &str, component: &Component) -> Option<Input> {
    let body = match name.strip_suffix(&component.package.replace('-', "_"))? {
        "Paths_" => {
            let folder = literal(&real_path(&component.folder).to_string_lossy());
            FOLDERS.map(|it| format!("{it} :: IO FilePath\n{it} = return {folder}\n")).concat()
                + DATA_FILE
        }
        "PackageInfo_" => {
            let own = component.package.replace('-', "_");
            let texts = [("name", &*own), ("synopsis", ""), ("copyright", ""), ("homepage", "")];
            texts.map(|(it, text)| format!("{it} :: String\n{it} = {}\n", literal(text))).concat()
        }
        _ => return None,
    };
    let version =
        format!("version :: Version\nversion = makeVersion {:?}", component.version.numbers());
    let bytes =
        format!("{PRAGMAS}\nmodule {name} where\n{IMPORTS}\n{version}\n{body}").into_bytes();
    Some(Input::Bytes { name: component.folder.join(name).with_extension("hs"), bytes })
}
