//! What the last `cabal build` or `stack build` left behind.

use std::env;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::cache::{folder_variable, user_folder};
use crate::database::read_text;
use crate::ghc::find_program;
use crate::problem::Problem;
use crate::stamp::Stamp;
use crate::version::Version;

/// A local package as cabal planned it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlannedPackage {
    /// Its name.
    pub name: String,
    /// The value of each of its flags.
    pub flags: Vec<(String, bool)>,
    /// Where one or all of its components were built.
    pub folder: PathBuf,
    /// Which, as `lib` or `exe:name`, unless it is all.
    pub component: Option<String>,
}

/// A project's last build.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LastBuild {
    /// The file or folder that records it.
    pub record: PathBuf,
    /// The version of its GHC.
    pub compiler: Version,
    /// That GHC, if it is in a place that the user set up.
    pub program: Option<PathBuf>,
    /// Its databases above the global one, the lowest first.
    pub databases: Vec<PathBuf>,
    /// The ids of the units that it used.
    pub units: Vec<String>,
    /// The programs that it built or used, such as preprocessors.
    pub programs: Vec<PathBuf>,
    /// Its local packages, once for each component.
    pub packages: Vec<PlannedPackage>,
}

fn children(folder: &Path) -> Vec<PathBuf> {
    let mut paths =
        Vec::from_iter(folder.read_dir().into_iter().flatten().flatten().map(|it| it.path()));
    paths.sort();
    paths
}

fn name(path: &Path) -> &str {
    path.file_name().and_then(|it| it.to_str()).unwrap_or_default()
}

/// Where cabal may keep its store.
fn stores() -> impl Iterator<Item = PathBuf> {
    let home = folder_variable("CABAL_DIR").or_else(|| Some(env::home_dir()?.join(".cabal")));
    let configurations = [
        folder_variable("CABAL_CONFIG"),
        home.as_ref().map(|it| it.join("config")),
        user_folder("XDG_CONFIG_HOME", ".config").map(|it| it.join("cabal/config")),
    ];
    let configured = configurations.into_iter().flatten().find_map(|it| read_text(&it).ok());
    let configured = configured.and_then(|text| {
        Some(text.lines().find_map(|it| it.strip_prefix("store-dir:"))?.trim().into())
    });
    let state = user_folder("XDG_STATE_HOME", ".local/state").map(|it| it.join("cabal/store"));
    [configured, home.map(|it| it.join("store")), state].into_iter().flatten()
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
        let has = |database: &Path, unit: &str| database.join(format!("{unit}.conf")).is_file();
        databases.sort_by_cached_key(|it| units.iter().filter(|unit| has(it, unit)).count());
    }
    // A name with the ABI sorts after the plain one.
    databases.pop()
}

impl LastBuild {
    /// That of the cabal project in `root`, if it has been planned. `store` is where the project
    /// says that its store is.
    pub fn of_cabal(root: &Path, store: Option<PathBuf>) -> Result<Option<LastBuild>, Problem> {
        let record = root.join("dist-newstyle/cache/plan.json");
        if !record.exists() {
            return Ok(None);
        }
        let damaged = |why: String| Problem::Damaged(record.clone(), why);
        let plan: Value =
            serde_json::from_str(&read_text(&record)?).map_err(|it| damaged(it.to_string()))?;
        let compiler =
            plan["compiler-id"].as_str().and_then(|it| it.strip_prefix("ghc-")?.parse().ok());
        let compiler: Version =
            compiler.ok_or_else(|| damaged("it names no version of GHC".into()))?;
        let id = format!("ghc-{compiler}");
        let entries = plan["install-plan"].as_array().map_or(&[][..], |it| it);
        let text = |entry: &Value, key: &str| entry[key].as_str().map(str::to_owned);
        let units: Vec<String> = entries.iter().filter_map(|it| text(it, "id")).collect();
        let abi = plan["compiler-abi"].as_str();
        let mut stores = store.into_iter().chain(stores());
        let stored = stores.find_map(|store| stored_database(&store, &id, abi, &units));
        let in_place =
            Some(root.join("dist-newstyle/packagedb").join(&id)).filter(|it| it.is_dir());
        let databases = stored.into_iter().chain(in_place).collect();

        let packages = entries.iter().filter(|it| it["style"] == "local").filter_map(|entry| {
            let flags = entry["flags"].as_object().into_iter().flatten();
            // The project may have moved since.
            let folder = text(entry, "dist-dir")?;
            let folder = folder
                .rfind("dist-newstyle")
                .map_or(folder.clone().into(), |at| root.join(&folder[at..]));
            Some(PlannedPackage {
                name: text(entry, "pkg-name")?,
                flags: flags.filter_map(|(name, it)| Some((name.clone(), it.as_bool()?))).collect(),
                folder,
                component: text(entry, "component-name"),
            })
        });
        Ok(Some(LastBuild {
            program: find_program(&id),
            units,
            programs: entries.iter().filter_map(|it| Some(text(it, "bin-file")?.into())).collect(),
            packages: packages.collect(),
            record,
            compiler,
            databases,
        }))
    }

    /// That of the stack project in `root`, if it has been built.
    pub fn of_stack(root: &Path) -> Option<LastBuild> {
        let stack = user_folder("STACK_ROOT", ".stack");
        LastBuild::of_stack_in(root, &stack?)
    }

    /// Where stack last built the package in `folder`.
    pub fn stack_folder(&self, folder: &Path) -> Option<PathBuf> {
        let builds =
            children(&folder.join(".stack-work/dist")).into_iter().flat_map(|it| children(&it));
        builds
            .filter(|it| it.join("build").is_dir() && self.record.ends_with("pkgdb"))
            .max_by_key(|it| Stamp::of(it))
    }

    /// A build's databases are at `PLATFORM/HASH/VERSION/pkgdb`, in the project and in stack's folder.
    fn of_stack_in(root: &Path, stack: &Path) -> Option<LastBuild> {
        let installs = root.join(".stack-work/install");
        let builds = (0..3).fold(vec![installs.clone()], |level, _| {
            level.iter().flat_map(|it| children(it)).collect()
        });
        let build = builds.into_iter().max_by_key(|it| Stamp::of(&it.join("pkgdb")))?;
        let compiler: Version = name(&build).parse().ok()?;
        let snapshot = stack.join("snapshots").join(build.strip_prefix(&installs).ok()?);
        let compilers = children(&stack.join("programs")).into_iter().flat_map(|it| children(&it));
        let own = compilers.filter(|it| {
            name(it).starts_with("ghc-") && name(it).ends_with(&format!("-{compiler}"))
        });
        let program = own
            .map(|it| it.join("bin").join(format!("ghc{}", env::consts::EXE_SUFFIX)))
            .find(|it| it.is_file());
        let databases = [&snapshot, &build].map(|it| it.join("pkgdb"));
        Some(LastBuild {
            program: program.or_else(|| find_program(&format!("ghc-{compiler}"))),
            databases: databases.into_iter().filter(|it| it.is_dir()).collect(),
            record: build.join("pkgdb"),
            compiler,
            ..LastBuild::default()
        })
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn cabal_s_plan_gives_units_flags_and_databases() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        for it in ["dist-newstyle/cache", "store/ghc-9.6.6-ab12/package.db"] {
            fs::create_dir_all(root.join(it)).unwrap();
        }
        let plan = r#"{"compiler-id": "ghc-9.6.6", "compiler-abi": "ab12", "install-plan": [{"id": "a-1-x"},
            {"id": "p-1-inplace", "style": "local", "pkg-name": "p", "flags": {"fast": true},
             "dist-dir": "/old/dist-newstyle/build/p-1"}]}"#;
        let record = root.join("dist-newstyle/cache/plan.json");
        fs::write(&record, plan).unwrap();
        let build = LastBuild::of_cabal(root, Some(root.join("store"))).unwrap().unwrap();
        assert_eq!(build.units, ["a-1-x", "p-1-inplace"]);
        assert_eq!(build.databases, [root.join("store/ghc-9.6.6-ab12/package.db")]);
        assert_eq!(build.packages[0].flags, [("fast".to_owned(), true)]);
        assert_eq!(build.packages[0].folder, root.join("dist-newstyle/build/p-1"));

        // The id becomes a program's name, so it must be no path.
        fs::write(&record, r#"{"compiler-id": "ghc-9/../../run"}"#).unwrap();
        assert!(matches!(LastBuild::of_cabal(root, None), Err(Problem::Damaged(..))));
    }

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
    fn stack_s_snapshot_is_below_the_project_s_database() {
        let folder = tempfile::tempdir().unwrap();
        let databases = ["stack/snapshots", "p/.stack-work/install"]
            .map(|it| folder.path().join(it).join("x86_64-linux/hash/9.6.6/pkgdb"));
        databases.iter().for_each(|it| fs::create_dir_all(it).unwrap());
        let build = LastBuild::of_stack_in(&folder.path().join("p"), &folder.path().join("stack"));
        assert_eq!(build.unwrap().databases, databases);
    }
}
