//! A package's description, and its components under an assignment of flags.

use std::path::Path;

use tyfam_diagnostics::{Diagnostic, FileId, Span};
use tyfam_packages::Version;

use crate::component::{Component, Kind};
use crate::conditions::{Facts, Flags, Platform};
use crate::dependency::dependencies;
use crate::fields::{Entry, field, sections};
use crate::problem::Problem;
use crate::stanza;
use crate::text::{Fault, Text};

/// The latest format whose fields are known.
const LATEST_FORMAT: [u32; 2] = [3, 14];
/// How many automatic flags are tried the other way.
const MAX_FLIPS: usize = 32;

pub(crate) struct Package<'a> {
    pub(crate) name: Text<'a>,
    pub(crate) version: Version,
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
        Ok(Package { name, version, folder, entries })
    }

    /// A warning, if the package's build runs code that could change its options.
    pub(crate) fn custom_setup(&self) -> Option<Diagnostic> {
        let kind = field(&self.entries, "build-type").filter(|it| it.text != "Simple")?;
        let problem = Problem::CustomSetup;
        Some(problem.at(kind.span))
    }

    /// The buildable components. Flags in `fixed` are as it says. Any other automatic flag is turned
    /// over if that lessens `unmet`, the number of dependencies that cannot be met.
    pub(crate) fn solve(
        &self,
        platform: &Platform,
        fixed: &Flags,
        unmet: impl Fn(&Component) -> usize,
    ) -> Result<Vec<Component>, Fault> {
        let mut flags = Flags::default();
        let mut automatic = Vec::new();
        for (name, contents) in sections(&self.entries, "flag") {
            let name = name.text.to_lowercase();
            let setting = |name| {
                field(contents, name)
                    .and_then(|it| it.words().next())
                    .map(Text::boolean)
                    .transpose()
            };
            if setting("manual")? != Some(true) && !fixed.contains_key(&name) {
                automatic.push(name.clone());
            }
            let value = fixed.get(&name).copied().or(setting("default")?);
            flags.insert(name, value.unwrap_or(true));
        }
        let cost =
            |all: &[Component]| all.iter().filter(|it| it.is_default).map(&unmet).sum::<usize>();
        let defaults = |all: &[Component]| {
            Vec::from_iter(all.iter().filter(|it| it.is_default).map(Component::target))
        };
        let mut best = self.components(Facts { platform, flags: &flags })?;
        for flag in automatic.into_iter().take(MAX_FLIPS) {
            if cost(&best) == 0 {
                break;
            }
            let mut flipped = flags.clone();
            flipped.entry(flag).and_modify(|value| *value = !*value);
            let other = self.components(Facts { platform, flags: &flipped })?;
            // Leaving a component out meets no dependency.
            if cost(&other) < cost(&best)
                && defaults(&best).iter().all(|it| defaults(&other).contains(it))
            {
                flags = flipped;
                best = other;
            }
        }
        Ok(best)
    }

    fn components(&self, facts: Facts<'_>) -> Result<Vec<Component>, Fault> {
        let mut all = Vec::new();
        // The oldest format has no sections, and its library's fields are at the top.
        if field(&self.entries, "exposed-modules").is_some()
            && self.entries.iter().all(|it| matches!(it, Entry::Field(..)))
        {
            all.push(self.empty(Kind::Library, Text { text: "", ..self.name }));
            stanza::read(&mut all[0], (&self.entries, &[]), facts)?;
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
            stanza::read(&mut component, (contents, &self.entries[..index]), facts)?;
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
        }
    }
}
