//! The databases and packages that plain `ghc` sees: `GHC_PACKAGE_PATH` and environment files.

use std::env;
use std::path::{Path, PathBuf};

use crate::database::read_text;
use crate::folders::{Xdg, tool_folder};
use crate::ghc::Ghc;
use crate::problem::Problem;

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Environment {
    /// The lowest first.
    pub(crate) databases: Vec<PathBuf>,
    /// The ids or names of the only packages that are exposed, if a file lists them.
    pub(crate) exposed: Option<Vec<String>>,
}

/// What GHC keeps for the user under `name`.
fn user_path(ghc: &Ghc, name: &Path) -> Option<PathBuf> {
    let folders = [tool_folder("ghc")?, Xdg::Data.folder()?.join("ghc")];
    folders.into_iter().map(|it| it.join(ghc.platform()).join(name)).find(|it| it.exists())
}

fn user_database(ghc: &Ghc) -> Option<PathBuf> {
    user_path(ghc, Path::new("package.conf.d"))
}

fn file(ghc: &Ghc) -> Option<PathBuf> {
    let named = |name: &Path| user_path(ghc, &Path::new("environments").join(name));
    match env::var_os("GHC_ENVIRONMENT").map(PathBuf::from) {
        Some(name) if name == Path::new("-") => None,
        Some(name) if name.is_file() => Some(name),
        Some(name) => named(&name).or(Some(name)),
        None => {
            let here = env::current_dir().ok()?;
            let home = env::home_dir();
            let name = format!(".ghc.environment.{}", ghc.platform());
            let folders = here.ancestors().take_while(|it| Some(*it) != home.as_deref());
            let local = folders.map(|it| it.join(&name)).find(|it| it.is_file());
            local.or_else(|| named(Path::new("default")))
        }
    }
}

impl Environment {
    /// The global database, and those of `GHC_PACKAGE_PATH`.
    pub(crate) fn of_project(ghc: &Ghc) -> Environment {
        Environment::with_path(vec![ghc.database.clone()])
    }

    /// What a file outside any project sees.
    pub(crate) fn of_user(ghc: &Ghc) -> Result<Environment, Problem> {
        let standard = [ghc.database.clone()].into_iter().chain(user_database(ghc));
        let mut environment = Environment::with_path(standard.collect());
        if let Some(path) = file(ghc) {
            environment.follow(&read_text(&path)?, &path, ghc)?;
        }
        Ok(environment)
    }

    /// The variable lists the highest first, and replaces the rest unless it ends with a separator.
    fn with_path(mut databases: Vec<PathBuf>) -> Environment {
        if let Some(variable) = env::var_os("GHC_PACKAGE_PATH") {
            let listed: Vec<PathBuf> = env::split_paths(&variable).collect();
            if listed.last().is_some_and(|it| !it.as_os_str().is_empty()) {
                databases.clear();
            }
            databases.extend(listed.into_iter().rev().filter(|it| !it.as_os_str().is_empty()));
        }
        Environment { databases, exposed: None }
    }

    fn follow(&mut self, text: &str, path: &Path, ghc: &Ghc) -> Result<(), Problem> {
        let mut exposed = Vec::new();
        for (index, line) in text.lines().map(str::trim).enumerate() {
            match line.split_once(' ').map_or((line, ""), |(word, rest)| (word, rest.trim())) {
                _ if line.is_empty() || line.starts_with("--") => {}
                ("clear-package-db", "") => self.databases.clear(),
                ("global-package-db", "") => self.databases.push(ghc.database.clone()),
                ("user-package-db", "") => self.databases.extend(user_database(ghc)),
                ("no-user-package-db", "") => {
                    self.databases.retain(|it| Some(it) != user_database(ghc).as_ref())
                }
                ("package-db", folder) => self.databases.push(path.with_file_name("").join(folder)),
                ("hide-package", name) => exposed.retain(|it| it != name),
                ("package-id" | "package", id) | (id, "") => exposed.push(id.to_owned()),
                _ => {
                    let why = format!("line {} is not an entry of an environment", index + 1);
                    return Err(Problem::Damaged(path.to_owned(), why));
                }
            }
        }
        self.exposed = Some(exposed);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_names_databases_beside_itself_and_units() {
        let ghc = Ghc {
            program: "ghc".into(),
            version: "9.6.6".parse().unwrap(),
            database: "/g".into(),
            top_folder: None,
            is_fixed: true,
        };
        let mut environment = Environment { databases: vec!["/old".into()], exposed: None };
        let text =
            "-- made\nclear-package-db\nglobal-package-db\npackage-db my db\npackage-id a-1\n";
        environment.follow(text, Path::new("/p/env"), &ghc).unwrap();
        assert_eq!(environment.databases, ["/g", "/p/my db"].map(PathBuf::from));
        assert_eq!(environment.exposed, Some(vec!["a-1".to_owned()]));
        assert!(environment.follow("what is this", Path::new("env"), &ghc).is_err());
    }
}
