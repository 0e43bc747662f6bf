//! What the last `cabal build` or `stack build` left behind.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::database::read_text;
use crate::ghc::find_program;
use crate::problem::Problem;
use crate::snapshot::Dispute;
use crate::store;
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
    /// The ids of the units that it depends on.
    pub depends: Vec<String>,
    /// Where cabal unpacked it, if it is no package of the project's but is built with them, because it
    /// depends on one.
    pub unpacked: Option<PathBuf>,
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
    /// What stack calls `.stack-work`, if the build is stack's.
    pub(crate) work_folder: Option<PathBuf>,
    /// What stack's snapshots disagree on, if nothing tells which of them is the project's.
    #[doc(hidden)]
    pub dispute: Option<Dispute>,
}

/// The units that an entry of a plan depends on, apart from those of its setup.
fn depends(entry: &Value) -> Vec<String> {
    let components = entry["components"].as_object().into_iter().flatten();
    let components = components.filter(|&(name, _)| name != "setup").map(|(_, part)| part);
    let lists = components.chain([entry]).filter_map(|part| part["depends"].as_array());
    lists.flatten().filter_map(|id| Some(id.as_str()?.to_owned())).collect()
}

pub(crate) fn children(folder: &Path) -> Vec<PathBuf> {
    let mut paths =
        Vec::from_iter(folder.read_dir().into_iter().flatten().flatten().map(|it| it.path()));
    paths.sort();
    paths
}

pub(crate) fn name(path: &Path) -> &str {
    path.file_name().and_then(|it| it.to_str()).unwrap_or_default()
}

impl LastBuild {
    /// That of the cabal project in `root`, if it has been planned. `store` is where the project
    /// says that its store is.
    pub fn of_cabal(root: &Path, store: Option<PathBuf>) -> Result<Option<LastBuild>, Problem> {
        LastBuild::of_output(&root.join("dist-newstyle"), store)
    }

    /// That of which cabal left its records in the folder `output`.
    fn of_output(output: &Path, store: Option<PathBuf>) -> Result<Option<LastBuild>, Problem> {
        let record = output.join("cache/plan.json");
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
        let stored =
            store::recorded(output, &id).or_else(|| store::search(store, &id, abi, &units));
        let in_place = Some(output.join("packagedb").join(&id)).filter(|it| it.is_dir());
        let databases = stored.into_iter().chain(in_place).collect();

        let is_built_here =
            |entry: &&Value| entry["style"] == "local" || entry["style"] == "inplace";
        let packages = entries.iter().filter(is_built_here).filter_map(|entry| {
            let flags = entry["flags"].as_object().into_iter().flatten();
            // The project may have moved since.
            let folder = text(entry, "dist-dir")?;
            let folder = folder
                .rsplit_once("dist-newstyle/")
                .map_or(folder.clone().into(), |(_, inner)| output.join(inner));
            let name = text(entry, "pkg-name")?;
            let version = text(entry, "pkg-version").filter(|_| entry["style"] == "inplace");
            let unpacked = version.map(|it| output.join("src").join(format!("{name}-{it}")));
            Some(PlannedPackage {
                name,
                depends: depends(entry),
                unpacked,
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
            ..LastBuild::default()
        }))
    }

    /// That of a cabal script, which cabal builds in a folder of its own.
    #[doc(hidden)]
    pub fn of_script(real: &Path) -> Result<Option<LastBuild>, Problem> {
        let is_its = |folder: &PathBuf| {
            let location = read_text(&folder.join("scriptlocation"));
            location.is_ok_and(|text| Path::new(text.trim_end()) == real)
        };
        let builds = store::script_builds().into_iter().flat_map(|it| children(&it));
        let Some(folder) = builds.into_iter().find(is_its) else { return Ok(None) };
        let has_plan = folder.join("cache/plan.json").exists();
        let output = if has_plan { folder.clone() } else { folder.join("dist-newstyle") };
        LastBuild::of_output(&output, None)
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
}
