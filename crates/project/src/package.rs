//! A package's description, and its components under an assignment of flags.

use std::path::Path;
use std::sync::Arc;

use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_packages::Version;

use crate::component::{Component, Kind};
use crate::conditions::{Facts, Flags, Platform};
use crate::dependency::{add, dependencies};
use crate::fields::{Entry, field, sections};
use crate::flags::{self, Cost, Flag, FlagOrigin};
use crate::problem::Problem;
use crate::stanza;
use crate::text::{Fault, Text};

/// The latest format whose fields are known.
const LATEST_FORMAT: [u32; 2] = [3, 14];
/// The first format in which each component has its own dependencies.
const SEPARATE_DEPENDENCIES: [u32; 2] = [1, 8];
/// The first format in which a sublibrary is only ever `package:name`.
const QUALIFIED_SUBLIBRARIES: [u32; 2] = [3, 4];

/// The format that `cabal-version` names, as `3.0` or `>= 1.10 && < 2`.
fn format(field: Text<'_>) -> Option<Version> {
    let numbers = field.text.split(|c: char| !c.is_ascii_digit() && c != '.');
    numbers.map(|it| it.trim_end_matches('.')).find_map(|it| it.parse().ok())
}

/// Gives each component the dependencies of the package's library and executables.
fn share_dependencies(all: &mut [Component]) {
    let built = all.iter().filter(|it| it.kind < Kind::Test).flat_map(|it| &it.dependencies);
    let shared = Vec::from_iter(built.cloned());
    for component in all {
        for dependency in shared.iter().filter(|it| it.package != component.package) {
            add(&mut component.dependencies, dependency.clone());
        }
    }
}

pub(crate) struct Package<'a> {
    pub(crate) name: Text<'a>,
    pub(crate) version: Version,
    /// Its `cabal-version`.
    format: Option<Version>,
    folder: &'a Path,
    entries: Vec<Entry<'a>>,
}

impl<'a> Package<'a> {
    pub(crate) fn new(
        entries: Vec<Entry<'a>>,
        file: FileId,
        folder: &'a Path,
    ) -> Result<Package<'a>, Fault> {
        let nameless = || Problem::Nameless.at(Span::new(file, 0, 0));
        let name = field(&entries, "name").and_then(|it| it.words().next()).ok_or_else(nameless)?;
        let version = field(&entries, "version").and_then(|it| it.words().next());
        let version = version.unwrap_or(Text { text: "0", ..name });
        let version = version.text.parse().map_err(|_| version.fault(Problem::InvalidVersion))?;
        if let Some(format) = field(&entries, "cabal-version")
            && format.text.parse::<Version>().is_ok_and(|it| it.numbers() > &LATEST_FORMAT[..])
        {
            return Err(format.fault(Problem::LaterFormat));
        }
        if let Some(old) = field(&entries, "executable") {
            return Err(old.fault(Problem::ExecutableField));
        }
        let format = field(&entries, "cabal-version").and_then(format);
        Ok(Package { name, version, format, folder, entries })
    }

    /// A warning, if the package's build runs code that could change its options.
    pub(crate) fn custom_setup(&self) -> Option<Diagnostic> {
        let kind = field(&self.entries, "build-type").filter(|it| it.text != "Simple")?;
        let problem = Problem::CustomSetup;
        Some(problem.at(kind.span))
    }

    /// The buildable components. Flags in `fixed` are as it says. Any other automatic flag is flipped if
    /// that lessens `cost`.
    pub(crate) fn solve(
        &self,
        platform: &Platform,
        fixed: &[(&str, bool, FlagOrigin)],
        cost: impl Fn(&[Component]) -> Cost,
    ) -> Result<Vec<Component>, Fault> {
        let mut chosen = flags::declared(&self.entries, fixed)?;
        let components = |flags: &Flags| self.components(Facts { platform, flags });
        let mut solved = flags::solve(&self.entries, &mut chosen, components, cost)?;
        let chosen: Arc<[Flag]> = chosen.into();
        solved.iter_mut().for_each(|it| it.flags = chosen.clone());
        Ok(solved)
    }

    /// The names that mean a sublibrary of this package when they stand alone.
    fn internal_names(&self) -> Vec<&'a str> {
        if !self.is_before(QUALIFIED_SUBLIBRARIES) {
            return Vec::new();
        }
        let names = sections(&self.entries, "library").filter_map(|(name, _)| name.words().next());
        names.map(|name| name.text).filter(|&name| name != self.name.text).collect()
    }

    fn is_before(&self, format: [u32; 2]) -> bool {
        self.format.as_ref().is_none_or(|it| it.numbers() < &format[..])
    }

    fn components(&self, facts: Facts<'_>) -> Result<Vec<Component>, Fault> {
        let internal = &self.internal_names();
        let mut all = Vec::new();
        // The oldest format has no sections, and its library's fields are at the top.
        if field(&self.entries, "exposed-modules").is_some()
            && self.entries.iter().all(|it| matches!(it, Entry::Field(..)))
        {
            all.push(self.empty(Kind::Library, Text { text: "", ..self.name }));
            stanza::read(&mut all[0], (&self.entries, &[]), facts, internal)?;
        }
        for (index, entry) in self.entries.iter().enumerate() {
            let Entry::Section(keyword, name, contents) = entry else { continue };
            let Some(&(kind, ..)) = Kind::ALL.iter().find(|&&(_, word, _)| word == keyword) else {
                continue;
            };
            let mut component = self.empty(kind, *name);
            if all.iter().any(|it: &Component| (it.kind, &it.name) == (kind, &component.name)) {
                return Err(name.fault(Problem::RepeatedComponent(component.target())));
            }
            stanza::read(&mut component, (contents, &self.entries[..index]), facts, internal)?;
            all.push(component);
        }
        all.retain(|it| it.is_buildable);
        // A description with neither a format nor dependencies is a sketch, and gets the Prelude.
        if field(&self.entries, "cabal-version").is_none() {
            for component in all.iter_mut().filter(|it| it.dependencies.is_empty()) {
                let base = Text { text: "base", span: component.span };
                component.dependencies = dependencies(&base.word())?;
            }
        }
        // Cabal refuses a package of these formats that depends on itself, so one that does is a sketch.
        let uses_itself =
            |it: &Component| it.dependencies.iter().any(|it| it.package == self.name.text);
        let is_sketch =
            self.format.is_none() && (!internal.is_empty() || all.iter().any(uses_itself));
        if self.is_before(SEPARATE_DEPENDENCIES) && !is_sketch {
            share_dependencies(&mut all);
        }
        let rank = |kind| match kind {
            Kind::Library => 0,
            Kind::ForeignLibrary | Kind::Executable => 1,
            _ => 2,
        };
        let best = all.iter().map(|it| rank(it.kind)).min();
        all.iter_mut().for_each(|it| it.is_default = Some(rank(it.kind)) == best);
        Ok(all)
    }

    fn empty(&self, kind: Kind, heading: Text<'_>) -> Component {
        let name = heading.words().next().map(|it| it.text.to_owned());
        Component {
            package: self.name.text.to_owned(),
            version: self.version.clone(),
            folder: self.folder.to_owned(),
            kind,
            is_public: name.is_none(),
            span: if name.is_some() { heading.span } else { self.name.span },
            name,
            is_default: false,
            misspelt: Vec::new(),
            is_buildable: true,
            source_folders: Vec::new(),
            modules: Vec::new(),
            places: Default::default(),
            real_folders: Default::default(),
            listings: Default::default(),
            main_file: None,
            reexports: Vec::new(),
            extensions: Vec::new(),
            ghc_options: Vec::new(),
            cpp_options: Vec::new(),
            cc_options: Vec::new(),
            include_folders: Vec::new(),
            dependencies: Vec::new(),
            problems: Vec::new(),
            build_folder: None,
            flags: Arc::default(),
            is_fetched: false,
        }
    }
}
