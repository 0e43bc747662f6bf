//! Which library each dependency means.

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_packages::{Catalog, Chooser, LastBuild, Range, Refusal, Version};

use crate::component::{Component, Kind};
use crate::dependency::{ComponentId, Dependency, Library};
use crate::flags::Cost;
use crate::layout::{ALL, Layout};
use crate::problem::Problem;
use crate::text::Fault;

pub(crate) struct Linker<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) catalog: &'a Catalog,
    pub(crate) chooser: Chooser<'a>,
    /// The name and the version of each local package.
    pub(crate) locals: Vec<(String, Version)>,
    /// Whether a package that is not in the catalog is known not to be installed.
    pub(crate) is_complete: bool,
    pub(crate) build: Option<&'a LastBuild>,
}

/// The error, if the component at `start` depends on itself.
fn cycle(start: usize, all: &[Component]) -> Option<Diagnostic> {
    let local =
        |it: &Dependency| if let Library::Local(id) = it.library { Some(id.0) } else { None };
    let mut is_seen = vec![false; all.len()];
    let closing = all[start].dependencies.iter().find(|dependency| {
        let mut open = Vec::from_iter(local(dependency));
        while let Some(index) = open.pop() {
            if index != start && !std::mem::replace(&mut is_seen[index], true) {
                open.extend(all[index].dependencies.iter().filter_map(local));
            } else if index == start {
                return true;
            }
        }
        false
    })?;
    let problem = Problem::DependencyCycle(all[start].target());
    Some(problem.at(closing.span))
}

impl Linker<'_> {
    /// The dependency after what the project says of its bounds.
    fn adjusted(&self, package: &str, dependency: &Dependency) -> Dependency {
        let mut adjusted = dependency.clone();
        for relaxation in &self.layout.relaxations {
            if [ALL, package].contains(&&*relaxation.package)
                && [ALL, &dependency.package].contains(&&*relaxation.dependency)
            {
                if relaxation.is_newer {
                    adjusted.range.allow_newer()
                } else {
                    adjusted.range.allow_older()
                }
            }
        }
        self.constraints(&dependency.package)
            .for_each(|(_, range, _)| adjusted.range.intersect(range));
        adjusted
    }

    /// What the project says of a package's version. stack's pins bind only what stack has built.
    fn constraints(&self, package: &str) -> impl Iterator<Item = &(String, Range, Span)> {
        let is_local = || self.locals.iter().any(|(local, _)| local == package);
        let is_pinned = self.build.is_some_and(LastBuild::is_stack) && !is_local();
        let pins = if is_pinned { &self.layout.pins[..] } else { &[] };
        self.layout.constraints.iter().chain(pins).filter(move |(other, ..)| other == package)
    }

    /// What an assignment of flags costs, if it gives a package these components. stack solves no flags.
    pub(crate) fn cost(&self, components: &[Component]) -> Cost {
        if self.layout.is_stack {
            return (0, 0);
        }
        let unmet = |is_default| {
            let required = components.iter().filter(|it| self.layout.requires(it));
            required.filter(|it| it.is_default == is_default).map(|it| self.unmet(it)).sum()
        };
        (unmet(true), unmet(false))
    }

    /// The range within which to choose. A build has one version of a package, so if several are
    /// installed, it is one that suits every component, where there is one.
    fn agreed_range(&self, dependency: &Dependency, all: &[Component]) -> Range {
        let Dependency { package, name, range, .. } = dependency;
        let candidates = |range| self.chooser.candidates(package, name.as_deref(), range);
        let has_choice =
            |units: Vec<_>| units.len() > 1 && !units.iter().any(|&it| self.chooser.is_planned(it));
        let mut agreed = range.clone();
        if !candidates(range).is_ok_and(has_choice) {
            return agreed;
        }
        for component in all.iter().filter(|it| self.layout.requires(it)) {
            for other in component.dependencies.iter().filter(|it| it.package == *package) {
                agreed.intersect(&self.adjusted(&component.package, other).range);
            }
        }
        if candidates(&agreed).is_ok() { agreed } else { range.clone() }
    }

    /// How many of a component's dependencies are known to be beyond meeting.
    fn unmet(&self, component: &Component) -> usize {
        let is_unmet = |dependency: &&Dependency| {
            let Dependency { package, name, range, .. } =
                self.adjusted(&component.package, dependency);
            match self.locals.iter().find(|(local, _)| *local == package) {
                Some((_, version)) => !range.admits(version) && package != component.package,
                None => match self.chooser.candidates(&package, name.as_deref(), &range) {
                    Err(Refusal::Absent) => self.is_complete,
                    other => other.is_err(),
                },
            }
        };
        component.dependencies.iter().filter(is_unmet).count()
    }

    /// Resolves every dependency. Those of default components choose first.
    pub(crate) fn link(&mut self, components: &mut [Component]) {
        let mut order: Vec<usize> = (0..components.len()).collect();
        order.sort_by_key(|&it| !components[it].is_default);
        for &index in &order {
            for position in 0..components[index].dependencies.len() {
                let user = &components[index];
                let mut dependency = self.adjusted(&user.package, &user.dependencies[position]);
                let library = self.library(user, &dependency, components);
                dependency.library = library.unwrap_or_else(|problem| {
                    components[index].problems.push(*problem);
                    Library::Unusable
                });
                dependency.version = match dependency.library {
                    Library::Local(it) => Some(components[it.0].version.clone()),
                    Library::Installed(it) => Some(self.catalog[it].version.clone()),
                    _ => None,
                };
                components[index].dependencies[position] = dependency;
            }
        }
        for index in order {
            let problem = self.second_copy(&components[index], components);
            let others =
                [cycle(index, components), self.unknown_mixin(&components[index], components)];
            components[index].problems.extend(others.into_iter().flatten().chain(problem));
        }
    }

    /// A mixin may name only modules that its library exposes.
    fn unknown_mixin(&self, component: &Component, all: &[Component]) -> Option<Diagnostic> {
        component.dependencies.iter().find_map(|dependency| {
            let is_exposed = |module: &str| match dependency.library {
                Library::Installed(unit) => self.catalog[unit].provider(module).is_some(),
                Library::Local(id) => {
                    all[id.0].listed(module).is_some_and(|it| it.is_exposed)
                        || all[id.0].reexports.iter().any(|it| it.name == module)
                }
                _ => true,
            };
            let module = dependency.mixed_in().find(|it| !is_exposed(it))?;
            let problem = Problem::MixinNotExposed {
                module: module.to_string(),
                package: dependency.package.to_string(),
            };
            Some(problem.at(dependency.span))
        })
    }

    fn library(
        &mut self,
        user: &Component,
        dependency: &Dependency,
        all: &[Component],
    ) -> Result<Library, Fault> {
        let Dependency { package, name, range, span, .. } = dependency;
        let find = |package: &str, name: Option<&str>| {
            all.iter().position(|it| {
                it.kind == Kind::Library && it.package == package && it.name.as_deref() == name
            })
        };
        let written = dependency.written();
        let Some((_, version)) = self.locals.iter().find(|(local, _)| *local == *package) else {
            let dispute = self.build.and_then(|it| it.dispute.as_ref());
            if let Some(dispute) = dispute.filter(|it| it.packages.contains(package)) {
                let problem = Problem::UnknownSnapshot {
                    package: package.clone(),
                    other: dispute.other.clone(),
                };
                return Err(problem.at(*span).into());
            }
            let range = self.agreed_range(dependency, all);
            return match self.chooser.choose(package, name.as_deref(), &range) {
                Ok(unit) => Ok(Library::Installed(unit)),
                Err(Refusal::OutOfRange(versions)) => Err(self.out_of_range(dependency, &versions)),
                Err(Refusal::Broken(id)) => {
                    let problem = Problem::BrokenDependency {
                        written: written.to_string(),
                        id: id.to_string(),
                    };
                    Err(problem.at(dependency.span).with_hint(self.layout.install_hint()).into())
                }
                Err(_) => Ok(Library::Absent),
            };
        };
        let invalid = |problem: Problem| Box::new(problem.at(*span));
        match find(package, name.as_deref()) {
            None => Err(invalid(Problem::NoLibrary(written.to_string()))),
            Some(index) if !all[index].is_public && *package != user.package => {
                Err(invalid(Problem::PrivateLibrary(written.to_string())))
            }
            Some(_) if !range.admits(version) && *package != user.package => {
                Err(self.out_of_range(dependency, std::slice::from_ref(version)))
            }
            Some(index) => Ok(Library::Local(ComponentId(index))),
        }
    }

    fn out_of_range(&self, dependency: &Dependency, versions: &[Version]) -> Fault {
        let package = &dependency.package;
        let listed = Vec::from_iter(versions.iter().map(Version::to_string));
        let problem =
            Problem::OutOfBounds { package: package.to_string(), versions: listed.join(" or ") };
        let mut problem = problem.at(dependency.span).with_hint(self.layout.install_hint());
        for (_, range, span) in self.constraints(package) {
            if versions.iter().any(|it| !range.admits(it)) {
                problem = problem.with_label(*span, "this rules it out");
            }
        }
        problem
            .with_hint(
                "or relax the bound, as `allow-newer` and `allow-older` in the project file do",
            )
            .into()
    }

    /// An installed dependency may have been built against another copy of a local package, whose
    /// types are then not the local one's.
    fn second_copy(&self, component: &Component, all: &[Component]) -> Option<Diagnostic> {
        let is_used = |package: &str| {
            component
                .dependencies
                .iter()
                .any(|it| matches!(it.library, Library::Local(id) if all[id.0].package == package))
        };
        if component.dependencies.iter().all(|it| !matches!(it.library, Library::Local(_))) {
            return None;
        }
        component.dependencies.iter().find_map(|dependency| {
            let Library::Installed(unit) = dependency.library else { return None };
            let below = self.catalog.closure([unit]).ok()?;
            let copy = &self.catalog
                [below.into_iter().find(|&it| is_used(&self.catalog[it].package))?]
            .package;
            let problem = Problem::SecondCopy {
                dependency: dependency.package.to_string(),
                copy: copy.to_string(),
            };
            Some(problem.at(dependency.span))
        })
    }
}
