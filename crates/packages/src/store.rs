//! Where cabal keeps what it builds outside a project.

use std::env;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::build::{children, name};
use crate::database::read_text;
use crate::folders::{Xdg, folder_variable, tool_folder};

/// How much of cabal's cached plan is read. It starts with the files that cabal watches.
const HEAD_SIZE: u64 = 4096;

/// The one folder that has all of cabal's files, unless they are spread over the XDG folders.
fn single_folder() -> Option<PathBuf> {
    folder_variable("CABAL_DIR").or_else(|| {
        let has_xdg = xdg_configuration().is_some_and(|it| it.is_file());
        tool_folder("cabal").filter(|it| !has_xdg && it.is_dir())
    })
}

fn xdg_configuration() -> Option<PathBuf> {
    Some(Xdg::Configuration.folder()?.join("cabal/config"))
}

/// Where cabal builds scripts.
pub(crate) fn script_builds() -> Option<PathBuf> {
    let xdg = || Some(Xdg::Cache.folder()?.join("cabal"));
    Some(single_folder().or_else(xdg)?.join("script-builds"))
}

/// The store that today's cabal would use, and then those of other versions.
fn stores() -> impl Iterator<Item = PathBuf> {
    let single = single_folder();
    let configuration = env::var_os("CABAL_CONFIG").map(PathBuf::from);
    let configuration =
        configuration.or_else(|| Some(single.as_ref()?.join("config"))).or_else(xdg_configuration);
    let configured = configuration.and_then(|path| {
        let text = read_text(&path).ok()?;
        Some(text.lines().find_map(|it| it.strip_prefix("store-dir:"))?.trim().into())
    });
    let state = Xdg::State.folder().map(|it| it.join("cabal/store"));
    let oldest = tool_folder("cabal").map(|it| it.join("store"));
    [configured, single.map(|it| it.join("store")), state, oldest].into_iter().flatten()
}

/// The strings in cabal's binary format, where each follows its number of characters in eight bytes.
fn strings(bytes: &[u8]) -> impl Iterator<Item = String> {
    memchr::memchr_iter(b'/', bytes).filter_map(|start| {
        let length = u64::from_be_bytes(*bytes[..start].last_chunk()?);
        let length = usize::try_from(length).ok().filter(|&it| it <= bytes.len())?;
        Some(String::from_utf8_lossy(&bytes[start..]).chars().take(length).collect())
    })
}

/// The store's database for the compiler `id`, as the build in `output` recorded it. Only this record
/// knows of `--store-dir`.
pub(crate) fn recorded(output: &Path, id: &str) -> Option<PathBuf> {
    let record = Some(output.join("cache/improved-plan")).filter(|it| it.is_file())?;
    let mut head = Vec::with_capacity(HEAD_SIZE as usize);
    File::open(record).ok()?.take(HEAD_SIZE).read_to_end(&mut head).ok()?;
    let folders = strings(&head).map(PathBuf::from).filter(|it| name(it).starts_with(id));
    folders.map(|it| it.join("package.db")).find(|it| it.is_dir())
}

fn count_among(database: &Path, units: &[String]) -> usize {
    units.iter().filter(|unit| database.join(format!("{unit}.conf")).is_file()).count()
}

/// The store's database where nothing records it: the likeliest of those that have most of `units`.
/// `own` is the store that the project names.
pub(crate) fn search(
    own: Option<PathBuf>,
    id: &str,
    abi: Option<&str>,
    units: &[String],
) -> Option<PathBuf> {
    let stores = own.into_iter().chain(stores());
    let mut found = Vec::from_iter(stores.filter_map(|it| stored_database(&it, id, abi, units)));
    found.dedup();
    if found.len() > 1 {
        found.sort_by_cached_key(|it| std::cmp::Reverse(count_among(it, units)));
    }
    found.into_iter().next()
}

/// The database that cabal's `store` has for the compiler `id`, such as `ghc-9.10.2`.
///
/// Newer cabals add the compiler's ABI to the folder's name, and only the newest record that in the plan.
/// Without it, the folder is the one that has most of the plan's `units`.
fn stored_database(store: &Path, id: &str, abi: Option<&str>, units: &[String]) -> Option<PathBuf> {
    let is_candidate = |folder: &PathBuf| match name(folder).strip_prefix(id) {
        Some("") => true,
        Some(rest) => rest.strip_prefix('-').is_some_and(|tag| abi.is_none_or(|abi| abi == tag)),
        None => false,
    };
    let folders = children(store).into_iter().filter(is_candidate);
    let mut databases: Vec<PathBuf> = folders.map(|folder| folder.join("package.db")).collect();
    databases.retain(|database| database.is_dir());
    if databases.len() > 1 && abi.is_none() {
        databases.sort_by_cached_key(|it| count_among(it, units));
    }
    // A name with the ABI sorts after the plain one.
    databases.pop()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn without_an_abi_the_store_s_folder_is_that_of_the_plan_s_units() {
        let store = tempfile::tempdir().unwrap();
        let database = |folder: &str| store.path().join(folder).join("package.db");
        for folder in ["ghc-9.10.1", "ghc-9.10.1-2e29", "ghc-9.10.1-ffff", "ghc-9.10.10"] {
            fs::create_dir_all(database(folder)).unwrap();
        }
        fs::write(database("ghc-9.10.1-2e29").join("a-1-x.conf"), "").unwrap();
        let found = stored_database(store.path(), "ghc-9.10.1", None, &["a-1-x".to_owned()]);
        assert_eq!(found, Some(database("ghc-9.10.1-2e29")));
    }

    #[test]
    fn the_cached_plan_names_the_store() {
        let output = tempfile::tempdir().unwrap();
        let folder = output.path().join("störe/ghc-9.6.6");
        fs::create_dir_all(folder.join("package.db")).unwrap();
        fs::create_dir(output.path().join("cache")).unwrap();
        let text = folder.to_str().unwrap();
        let length = (text.chars().count() as u64).to_be_bytes();
        let record = [b"/\x03\x02", &length[..], text.as_bytes(), b"\x05\x01/"].concat();
        fs::write(output.path().join("cache/improved-plan"), record).unwrap();
        assert_eq!(recorded(output.path(), "ghc-9.6.6"), Some(folder.join("package.db")));
        assert_eq!(recorded(output.path(), "ghc-9.10.3"), None);
    }
}
