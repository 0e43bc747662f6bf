//! What to say of imports that lead nowhere. Each missing module or package is named once.

use std::collections::{BTreeMap, BTreeSet};

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_engine::Import;
use tyfam_project::{Component, Library, Misspelt, SEE_PLAN, module_file};

use crate::codes;
use crate::plan::{Home, Refusal};
use crate::toolchain::Toolchain;

const MOST_LISTED: usize = 5;

#[derive(Default)]
pub(super) struct Missing {
    diagnostics: Vec<Diagnostic>,
    reported: BTreeSet<String>,
    /// What is said of each absent package, and the missing modules that its dependents import.
    packages: BTreeMap<String, (Diagnostic, BTreeSet<String>)>,
}

/// The most alike of `names`, if it is within a slip of the fingers.
fn nearest<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (wanted.chars().count() / 3).min(3);
    let alike = names.filter(|&it| it != wanted && it.len().abs_diff(wanted.len()) <= allowed);
    let distance = |name: &str| match name.eq_ignore_ascii_case(wanted) {
        true => 0,
        false => strsim::osa_distance(wanted, name),
    };
    let distances = alike.filter(|it| it.len() <= 100).map(|it| (distance(it), it));
    distances.filter(|&(distance, _)| distance <= allowed).min().map(|(_, name)| name)
}

/// The names that an import in `home` could have meant.
fn visible<'a>(home: &'a Home, toolchain: &'a Toolchain) -> Vec<&'a str> {
    let Some((site, component)) = home.site().zip(home.component()) else {
        let installed = toolchain.catalog.units().flat_map(|(_, unit)| unit.modules());
        return installed
            .chain(toolchain.library().modules().map(|(name, _)| -> &str { name }))
            .collect();
    };
    let listed = |it: &'a Component| it.modules.iter().map(|it| it.name.text.as_str());
    let mut names: Vec<&str> = listed(component).collect();
    for dependency in &component.dependencies {
        match dependency.library {
            Library::Local(id) => names.extend(listed(&site.project[id])),
            Library::Installed(unit) => names.extend(toolchain.catalog[unit].modules()),
            _ => {}
        }
    }
    names
}

fn unknown(wanted: &Import, home: &Home, toolchain: &Toolchain) -> Diagnostic {
    let package = wanted.package.as_ref().map_or(String::new(), |it| format!(" of `{it}`"));
    let subject = format!("the module `{}`{package}", wanted.module);
    let (make, message, hint): (fn(_, _, String) -> _, _, _) = match (&home.place, &toolchain.ghc) {
        (Some(_), ghc) => (
            // The bundled packages lack some of their modules.
            if ghc.is_some() { Diagnostic::error } else { Diagnostic::unsupported },
            format!("{subject} is in neither the source folders nor the dependencies"),
            "add the package that has it to `build-depends`",
        ),
        (None, Some(_)) if wanted.package.is_some() => (
            Diagnostic::error,
            format!("{subject} is not installed"),
            "install that package, or correct its name",
        ),
        (None, Some(_)) => (
            Diagnostic::unsupported,
            format!("{subject} is neither installed nor on the search path"),
            "if you have its source, name the folder with `-i`",
        ),
        (None, None) => (
            Diagnostic::unsupported,
            format!("{subject} is neither bundled nor on the search path"),
            "if you have its source, name the folder with `-i`",
        ),
    };
    let similar = nearest(&wanted.module, visible(home, toolchain).into_iter());
    let mut diagnostic = make(codes::UNKNOWN_MODULE, wanted.span, message)
        .with_hint(similar.map_or(hint.to_owned(), |it| format!("did you mean `{it}`?")));
    if similar.is_none() {
        diagnostic.hints.extend(toolchain.without_ghc.as_ref().map(ToString::to_string));
        if home.place.is_some() {
            diagnostic.hints.push(SEE_PLAN.to_owned());
        }
    }
    diagnostic
}

/// The error for a module that a library of the project has, and does not expose.
fn unexposed(wanted: &Import, home: &Home) -> Option<Diagnostic> {
    let (site, component) = home.site().zip(home.component())?;
    let module = &wanted.module;
    let mut libraries =
        component.dependencies.iter().filter_map(|dependency| match dependency.library {
            Library::Local(id) => Some(&site.project[id]),
            _ => None,
        });
    let has_file = |library: &Component| {
        library
            .source_folders
            .iter()
            .any(|folder| module_file(folder, module, &["hs", "lhs", "hsc"]).is_some())
    };
    let library =
        libraries.find(|library| library.listed(module).is_some() || has_file(library))?;
    let package = &library.package;
    let message = format!("`{package}` does not expose its module `{module}`");
    let error = match library.listed(module) {
        Some(listed) => Diagnostic::error(codes::HIDDEN_MODULE, wanted.span, message)
            .with_label(listed.name.span, "it is listed here, for the library's own use"),
        None => Diagnostic::error(codes::UNKNOWN_MODULE, wanted.span, message)
            .with_note("the library has its file, but does not list it"),
    };
    let hint = format!("add `{module}` to `exposed-modules`");
    Some(with_misspelt(error.with_hint(hint), library, &["exposed-modules"]))
}

/// Says first if the component misspells one of `fields`, which may be why a module is not found.
fn with_misspelt(mut error: Diagnostic, component: &Component, fields: &[&str]) -> Diagnostic {
    for Misspelt { written, meant } in &component.misspelt {
        if fields.contains(meant) {
            let hint = format!("the field `{}` is ignored; did you mean `{meant}`?", written.text);
            error.hints.insert(0, hint);
        }
    }
    error
}

impl Missing {
    pub(super) fn refuse(
        &mut self,
        refusal: Refusal,
        wanted: &Import,
        home: &Home,
        toolchain: &Toolchain,
    ) {
        let Import { module, span, .. } = wanted;
        let hidden = |message| Diagnostic::error(codes::HIDDEN_MODULE, *span, message);
        let diagnostic = match refusal {
            Refusal::Absent => return self.absent(module, *span, home),
            Refusal::Fileless if !self.reported.insert(module.to_string()) => return,
            Refusal::Fileless => {
                let message =
                    format!("the module `{module}` is listed, and no source folder has its file");
                Diagnostic::error(codes::UNKNOWN_MODULE, *span, message).with_hint(SEE_PLAN)
            }
            Refusal::Unknown if !self.reported.insert(module.to_string()) => return,
            Refusal::Unknown => {
                unexposed(wanted, home).unwrap_or_else(|| unknown(wanted, home, toolchain))
            }
            Refusal::Hidden(package) => unexposed(wanted, home).unwrap_or_else(|| {
                hidden(format!("`{package}` does not expose its module `{module}`"))
            }),
            Refusal::Unlisted(package) if home.place.is_some() => hidden(format!(
                "the module `{module}` is in `{package}`, which is not a dependency"
            ))
            .with_hint(format!("add `{package}` to `build-depends`"))
            .with_hint(SEE_PLAN),
            Refusal::Unlisted(package) => {
                hidden(format!("the module `{module}` is in `{package}`, which is not exposed"))
                    .with_hint("add that package to GHC's environment file, or to a project")
                    .with_hint(SEE_PLAN)
            }
            Refusal::Ambiguous(one, other) => {
                let message = format!("both `{one}` and `{other}` have a module `{module}`");
                Diagnostic::error(codes::AMBIGUOUS_MODULE, *span, message)
                    .with_hint(format!("with `PackageImports`, write `import \"{one}\" {module}`"))
            }
        };
        self.diagnostics.push(match home.component() {
            Some(component) => {
                with_misspelt(diagnostic, component, &["build-depends", "hs-source-dirs"])
            }
            None => diagnostic,
        });
    }

    /// Puts a missing module down to the dependencies that are not installed.
    fn absent(&mut self, module: &str, span: Span, home: &Home) {
        let Some((site, component)) = home.site().zip(home.component()) else { return };
        let in_use = &site.toolchain.platform.compiler;
        let other_build = site.build.as_ref().filter(|build| build.compiler != *in_use);
        let mut absent =
            component.dependencies.iter().filter(|it| it.library == Library::Absent).peekable();
        if absent.peek().is_none()
            && home.problems.is_empty()
            && self.reported.insert(module.to_owned())
        {
            let message = format!("a local library exposes `{module}`, but that needs a build");
            let fault = Diagnostic::unsupported(codes::UNKNOWN_MODULE, span, message);
            self.diagnostics.push(fault.with_hint(format!("run `{} build`", site.layout.tool())));
        }
        // One cause explains every absent package.
        if let (Some(build), Some(ghc), Some(first)) =
            (other_build, &site.toolchain.ghc, absent.peek())
        {
            let describe = || {
                let message = format!(
                    "the dependencies were built with GHC {}, and {} is GHC {in_use}",
                    build.compiler,
                    ghc.program.display()
                );
                let fault = Diagnostic::unsupported(codes::UNKNOWN_PACKAGE, first.span, message)
                    .with_note(format!("the build is recorded in {}", build.record.display()))
                    .with_hint("name the GHC of that build with `--with-ghc`, or build again with this one").with_hint(SEE_PLAN);
                (fault, BTreeSet::new())
            };
            let cause = build.record.display().to_string();
            let (_, modules) = self.packages.entry(cause).or_insert_with(describe);
            modules.insert(module.to_owned());
            return;
        }
        for dependency in absent {
            let name = &dependency.package;
            let describe = || (Home::absence(site, dependency), BTreeSet::new());
            let (_, modules) = self.packages.entry(name.clone()).or_insert_with(describe);
            modules.insert(module.to_owned());
        }
    }

    pub(super) fn finish(self) -> impl Iterator<Item = Diagnostic> {
        let packages = self.packages.into_values().map(|(diagnostic, modules)| {
            let listed: Vec<&str> = modules.iter().take(MOST_LISTED).map(String::as_str).collect();
            let others = if modules.len() > MOST_LISTED { " and others" } else { "" };
            diagnostic.with_note(format!(
                "modules that import {}{others} are not checked",
                listed.join(", ")
            ))
        });
        self.diagnostics.into_iter().chain(packages)
    }
}
