//! A generated monorepo: many local packages of ordinary application code.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use fastrand::Rng;

const SHARED: &str = include_str!("Shared.hs");
/// `OWN` and `OTHER` end the names of its own declarations, and of those of a module that it imports.
const MODULE: &str = include_str!("Module.hs");

const MODULES_IN_PACKAGE: usize = 100;
/// A module imports up to so many of its own package, and so many of others.
const OWN_IMPORTS: usize = 3;
const FOREIGN_IMPORTS: usize = 2;

/// What sets one monorepo apart from the plain one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variety {
    Plain,
    /// All the modules are one library.
    OnePackage,
    /// Every tenth module has an orphan instance of a class.
    Orphans,
    /// Every tenth module has an instance of a family that mentions nothing of its own on the left.
    FamilyInstances,
}

impl Variety {
    pub(crate) const ALL: [Variety; 4] =
        [Variety::Plain, Variety::OnePackage, Variety::Orphans, Variety::FamilyInstances];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Variety::Plain => "monorepo",
            Variety::OnePackage => "monorepo-one-package",
            Variety::Orphans => "monorepo-orphans",
            Variety::FamilyInstances => "monorepo-instances",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Module {
    package: usize,
    number: usize,
}

impl Module {
    fn name(self) -> String {
        format!("Part{}.Orders{}", self.package, self.number)
    }

    fn suffix(self) -> String {
        format!("{}x{}", self.package, self.number)
    }

    fn path(self) -> String {
        format!("part{}/src/{}.hs", self.package, self.name().replace('.', "/"))
    }

    fn imports(self, dependencies: &[usize], random: &mut Rng) -> Vec<Module> {
        let numbers = random.choose_multiple(0..self.number, OWN_IMPORTS);
        let mut imports =
            Vec::from_iter(numbers.into_iter().map(|number| Module { number, ..self }));
        for _ in 0..FOREIGN_IMPORTS {
            let number = random.usize(..MODULES_IN_PACKAGE);
            imports.extend(random.choice(dependencies).map(|&package| Module { package, number }));
        }
        imports.sort_unstable();
        imports.dedup();
        imports
    }

    fn text(self, imports: &[Module], variety: Variety) -> String {
        let port = self.package * MODULES_IN_PACKAGE + self.number;
        let extra = match variety {
            _ if !self.number.is_multiple_of(10) => String::new(),
            Variety::Orphans => {
                format!("instance Handles {port} OrderOTHER where blank _ = emptyOTHER\n")
            }
            Variety::FamilyInstances => format!("type instance Service {port} = OrderOWN\n"),
            Variety::Plain | Variety::OnePackage => String::new(),
        };
        let lines = imports.iter().map(|import| format!("import {}\n", import.name()));
        (MODULE.to_owned() + &extra)
            .replace("OWN_MODULE", &self.name())
            .replace("IMPORTS\n", &String::from_iter(lines))
            .replace("OWN", &self.suffix())
            .replace("OTHER", &imports.first().unwrap_or(&self).suffix())
    }
}

fn manifest(name: &str, folders: &[String], dependencies: &[String], modules: &[String]) -> String {
    let folders = folders.join(" ");
    let dependencies = String::from_iter(dependencies.iter().map(|name| format!(", {name}")));
    let modules = modules.join("\n    ");
    format!(
        "cabal-version: 2.4\nname: {name}\nversion: 0\n\nlibrary\n  hs-source-dirs: {folders}\n  \
         default-language: GHC2021\n  default-extensions: DataKinds, DeriveAnyClass, \
         DerivingStrategies, GADTs, LambdaCase,\n    NoImplicitPrelude, OverloadedStrings, \
         RecordWildCards, TypeFamilies\n  build-depends: base >=4.18 && <5, containers, mtl, \
         text{dependencies}\n  exposed-modules:\n    {modules}\n"
    )
}

/// The files of a monorepo with so many packages, by their paths.
fn files(variety: Variety, packages: usize) -> Vec<(String, String)> {
    let mut random = Rng::with_seed(1);
    let mut files = vec![("shared/src/Shared.hs".to_owned(), SHARED.to_owned())];
    let source_folder = ["src".to_owned()];
    let mut manifests = vec![("shared".to_owned(), Vec::new(), vec!["Shared".to_owned()])];
    for package in 0..packages {
        let mut dependencies = random.choose_multiple(0..package.saturating_sub(1), 2);
        dependencies.extend(package.checked_sub(1));
        let modules = (0..MODULES_IN_PACKAGE).map(|number| Module { package, number });
        for module in modules.clone() {
            let imports = module.imports(&dependencies, &mut random);
            files.push((module.path(), module.text(&imports, variety)));
        }
        let local = dependencies.iter().map(|other| format!("part{other}"));
        let local = local.chain(["shared".to_owned()]).collect();
        manifests.push((format!("part{package}"), local, modules.map(Module::name).collect()));
    }

    let names = Vec::from_iter(manifests.iter().map(|(name, ..)| name.as_str()));
    if variety == Variety::OnePackage {
        let folders = Vec::from_iter(names.iter().map(|name| format!("{name}/src")));
        let modules = Vec::from_iter(manifests.iter().flat_map(|(.., modules)| modules.clone()));
        files.push(("whole.cabal".to_owned(), manifest("whole", &folders, &[], &modules)));
        return files;
    }
    files.push(("cabal.project".to_owned(), format!("packages: {}\n", names.join(" "))));
    for (name, dependencies, modules) in &manifests {
        let text = manifest(name, &source_folder, dependencies, modules);
        files.push((format!("{name}/{name}.cabal"), text));
    }
    files
}

/// Writes a monorepo of so many packages in a new folder under `parent`, and gives that.
pub(crate) fn write(variety: Variety, packages: usize, parent: &Path) -> Result<PathBuf> {
    let folder = parent.join(format!("{}-{packages}", variety.name()));
    for (path, text) in files(variety, packages) {
        let path = folder.join(path);
        fs::create_dir_all(path.with_file_name(""))?;
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(folder)
}

/// A module that no other imports, in the last of so many packages.
pub(crate) fn leaf(packages: usize) -> String {
    Module { package: packages - 1, number: MODULES_IN_PACKAGE - 1 }.path()
}
