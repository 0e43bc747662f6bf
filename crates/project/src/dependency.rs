//! The items of `build-depends`, `mixins` and `reexported-modules`.

use tyfam_diagnostics::Span;
use tyfam_packages::{Range, UnitId, Version};
use tyfam_source::Word;

use crate::problem::Problem;
use crate::text::{Fault, invalid};

/// A component of a [`Project`](crate::Project).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ComponentId(pub(crate) usize);

impl ComponentId {
    /// Its place among [`Project::components`](crate::Project::components).
    pub fn index(self) -> usize {
        self.0
    }
}

/// What a dependency turned out to mean.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Library {
    /// One of the project's own.
    Local(ComponentId),
    /// An installed one.
    Installed(UnitId),
    /// None: no version of it is installed.
    Absent,
    /// None, and a problem of the component says why.
    Unusable,
}

/// Which modules of a library a component sees, and under which names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mixin {
    /// These, each with its new name.
    Only(Vec<(String, String)>),
    Hiding(Vec<String>),
}

/// A library that a component uses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dependency {
    /// Its package.
    pub package: String,
    /// Its name, unless it is the package's main library.
    pub name: Option<String>,
    /// Where it is first asked for.
    pub span: Span,
    /// What it means.
    pub library: Library,
    /// The version of that.
    pub version: Option<Version>,
    pub(crate) range: Range,
    pub(crate) mixins: Vec<Mixin>,
}

impl Dependency {
    /// Its library as `build-depends` names it, as `base` or `p:core`.
    #[doc(hidden)]
    pub fn written(&self) -> String {
        self.name.as_ref().map_or(self.package.clone(), |name| format!("{}:{name}", self.package))
    }

    /// Its mixins as GHC takes them after a unit's id, if it has any. `exposed` lists the library's modules.
    pub fn renaming<'a>(&self, exposed: impl Fn() -> Vec<&'a str>) -> Option<String> {
        let items = self.mixins.iter().flat_map(|mixin| match mixin {
            Mixin::Only(pairs) => {
                Vec::from_iter(pairs.iter().map(|(old, new)| format!("{old} as {new}")))
            }
            Mixin::Hiding(hidden) => exposed()
                .into_iter()
                .filter(|name| hidden.iter().all(|it| it != name))
                .map(str::to_owned)
                .collect(),
        });
        (!self.mixins.is_empty()).then(|| format!("({})", Vec::from_iter(items).join(", ")))
    }

    /// The library's modules that its mixins bring in by name.
    pub(crate) fn mixed_in(&self) -> impl Iterator<Item = &str> {
        let lists = self
            .mixins
            .iter()
            .filter_map(|it| if let Mixin::Only(pairs) = it { Some(pairs) } else { None });
        lists.flatten().map(|(original, _)| original.as_str())
    }

    /// The library's names for what the component imports as `module`.
    pub fn originals<'a>(&'a self, module: &'a str) -> Vec<&'a str> {
        let mut names = Vec::from_iter(self.mixins.is_empty().then_some(module));
        for mixin in &self.mixins {
            match mixin {
                Mixin::Only(pairs) => names.extend(
                    pairs
                        .iter()
                        .filter(|(_, renamed)| *renamed == module)
                        .map(|(original, _)| original.as_str()),
                ),
                Mixin::Hiding(hidden) if hidden.iter().any(|it| it == module) => {}
                Mixin::Hiding(_) => names.push(module),
            }
        }
        names
    }
}

/// A module that a library exposes without defining it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reexport {
    /// The package that it must come from.
    pub package: Option<String>,
    /// Its name within the library.
    pub original: String,
    /// The name that it is exposed under.
    pub name: String,
    /// Where that is said.
    pub span: Span,
}

/// The name of a package that `text` starts with, and the rest.
pub(crate) fn split_name(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '-').unwrap_or(text.len()))
}

/// The libraries that `package`, `package:name` or `package:{a, b}` means, and the rest.
fn libraries(item: &Word) -> Result<(&str, Vec<Option<String>>, &str), Fault> {
    let (package, rest) = split_name(&item.text);
    let (names, rest) = match rest.strip_prefix(':').map(str::trim_start) {
        None => (package, rest),
        Some(rest) => {
            rest.strip_prefix('{').and_then(|it| it.split_once('}')).unwrap_or(split_name(rest))
        }
    };
    if package.is_empty() || names.is_empty() {
        return Err(invalid(item, Problem::NotPackageName));
    }
    let names = names.split(',').map(str::trim).map(|it| (it != package).then(|| it.to_owned()));
    Ok((package, names.collect(), rest))
}

pub(crate) fn dependencies(item: &Word) -> Result<Vec<Dependency>, Fault> {
    let (package, names, rest) = libraries(item)?;
    let range: Range = rest.parse().map_err(|why| invalid(item, Problem::InvalidRange(why)))?;
    let dependency = |name| Dependency {
        package: package.to_owned(),
        name,
        span: item.span,
        library: Library::Absent,
        version: None,
        range: range.clone(),
        mixins: Vec::new(),
    };
    Ok(names.into_iter().map(dependency).collect())
}

/// Adds a dependency, or narrows the range of one that is there.
pub(crate) fn add(all: &mut Vec<Dependency>, new: Dependency) {
    match all.iter_mut().find(|it| (&it.package, &it.name) == (&new.package, &new.name)) {
        Some(known) => known.range.intersect(&new.range),
        None => all.push(new),
    }
}

/// `A` or `A as B`.
fn renaming(text: &str) -> Option<(String, String)> {
    match text.split_whitespace().collect::<Vec<_>>()[..] {
        [name] => Some((name.to_owned(), name.to_owned())),
        [original, "as", name] => Some((original.to_owned(), name.to_owned())),
        _ => None,
    }
}

/// Adds a mixin to the dependency that it names. Each of `internal` means a sublibrary of the package `own`.
pub(crate) fn mix_in(
    item: &Word,
    own: &str,
    internal: &[&str],
    all: &mut [Dependency],
) -> Result<(), Fault> {
    let (mut package, mut names, rest) = libraries(item)?;
    if names == [None] && internal.contains(&package) {
        names = vec![Some(package.to_owned())];
        package = own;
    }
    if rest.contains("requires") {
        let problem = Problem::Requires;
        return Err(problem.at(item.span).into());
    }
    let pairs = |text: &str| {
        let list = text.trim().strip_prefix('(')?.strip_suffix(')')?;
        list.split(',').filter(|it| !it.trim().is_empty()).map(renaming).collect::<Option<Vec<_>>>()
    };
    let mixin = match rest.trim().strip_prefix("hiding") {
        Some(list) => {
            pairs(list).map(|it| Mixin::Hiding(it.into_iter().map(|(module, _)| module).collect()))
        }
        None if rest.trim().is_empty() => Some(Mixin::Hiding(Vec::new())),
        None => pairs(rest).map(Mixin::Only),
    };
    let mixin = mixin.ok_or_else(|| invalid(item, Problem::InvalidMixin))?;
    let dependency = all.iter_mut().find(|it| it.package == package && names.contains(&it.name));
    let message = || invalid(item, Problem::MixinOfNoDependency(package.to_string()));
    dependency.ok_or_else(message)?.mixins.push(mixin);
    Ok(())
}

pub(crate) fn reexport(item: &Word) -> Result<Reexport, Fault> {
    let (package, rest) = match item.text.split_once(':') {
        Some((package, rest)) => (Some(package.trim().to_owned()), rest),
        None => (None, item.text.as_str()),
    };
    let (original, name) = renaming(rest).ok_or_else(|| invalid(item, Problem::InvalidReexport))?;
    Ok(Reexport { package, original, name, span: item.span })
}
