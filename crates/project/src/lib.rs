//! Haskell projects as cabal, stack and hpack see them: which modules there are, with which options
//! and which dependencies.
//!
//! - Nothing here starts a program, fetches or writes.
//! - A field that could change a verdict is followed or reported as unsupported.
//!
//! A [`Layout`] is what the project file says. A [`Project`] is its packages, resolved against what is
//! installed.
//!
//! ```
//! use tyfam_packages::Catalog;
//! use tyfam_project::{Layout, Platform, Project, Surroundings};
//! use tyfam_source::Files;
//!
//! let folder = tempfile::tempdir()?;
//! let manifest = folder.path().join("tiny.cabal");
//! std::fs::write(&manifest, "name: tiny\nlibrary\n  if os(linux)\n    exposed-modules: Tiny\n")?;
//! let platform = &Platform::default();
//! let catalog = &Catalog::default();
//! let mut files = Files::default();
//! let layout = Layout::read(&manifest, platform, &mut files).unwrap();
//! let surroundings = Surroundings { platform, catalog, is_complete: false, build: None };
//! let project = Project::resolve(&layout, surroundings, &mut files);
//! assert!(project.components().all(|(_, it)| it.listed("Tiny").is_some()));
//! # std::io::Result::Ok(())
//! ```

mod cabal_project;
mod codes;
mod component;
mod conditions;
mod dependency;
mod fields;
mod flags;
mod hpack;
mod layout;
mod link;
mod listings;
mod owner;
mod package;
mod problem;
mod project;
mod root;
mod script;
mod stack;
mod stanza;
mod text;
mod yaml;

pub use codes::{CABAL, UNKNOWN_PACKAGE};
#[doc(hidden)]
pub use component::Misspelt;
pub use component::{Component, Kind, Listed, SUFFIXES, module_file};
pub use conditions::Platform;
pub use dependency::{ComponentId, Dependency, Library, Reexport};
#[doc(hidden)]
pub use flags::{Flag, FlagOrigin};
pub use layout::Layout;
#[doc(hidden)]
pub use owner::Claim;
#[doc(hidden)]
pub use problem::SEE_PLAN;
pub use problem::several;
pub use project::{Project, Surroundings};
pub use root::{ancestors, is_manifest, is_project, package_files, project_file, real_path};
#[doc(hidden)]
pub use {root::named_stack_project, script::is_script};
