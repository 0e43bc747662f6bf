//! The options that switch warnings on and off, and make errors of them.

use crate::release::Release;
use crate::warning::{Tier, Warning, WarningSet};

/// The modules that `-Wcompat-unqualified-imports` is about, since they may gain common names.
pub const GROWING_MODULES: [&str; 1] = ["Data.List"];

/// The flags for extensions that `-Wdeprecated-flags` is about, and what to do instead.
pub const DEPRECATED_EXTENSIONS: [(&str, &str); 9] = [
    ("AutoDeriveTypeable", "remove it, since every type is `Typeable`"),
    ("DatatypeContexts", "put the constraints on the functions that need them"),
    ("DoRec", "use `RecursiveDo`"),
    ("NoRelaxedPolyRec", "remove it, since it has no effect"),
    ("NullaryTypeClasses", "use `MultiParamTypeClasses`"),
    ("OverlappingInstances", "give each instance an overlap pragma"),
    ("PatternSignatures", "use `ScopedTypeVariables`"),
    ("RecordPuns", "use `NamedFieldPuns`"),
    ("TypeInType", "use `DataKinds` and `PolyKinds`"),
];

/// The categories of the `WARNING` pragmas in GHC's own libraries.
pub const LIBRARY_CATEGORIES: [&str; 2] = ["x-data-list-nonempty-unzip", "x-partial"];

/// Flags that do nothing in any release, or that only the optimiser and the linker heed.
const INERT: [&str; 13] = [
    "all-missed-specialisations",
    "all-missed-specializations",
    "auto-orphans",
    "duplicate-constraints",
    "hi-shadowing",
    "implicit-kind-vars",
    "missed-extra-shared-lib",
    "missed-specialisations",
    "missed-specializations",
    "missing-monadfail-instances",
    "missing-space-after-bang",
    "noncanonical-monadfail-instances",
    "unsupported-llvm-version",
];

/// The default of `-fmax-pmcheck-models`.
const USUAL_MODELS: u32 = 30;

/// Some warnings, and some categories of `WARNING` pragmas. [`Warning::Deprecations`] is the category
/// of a pragma that names none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Selection {
    warnings: WarningSet,
    /// Whether it has the categories that `exceptions` does not list.
    has_categories: bool,
    exceptions: Vec<String>,
}

/// What the name in a flag stands for.
enum Named<'a> {
    Warnings(WarningSet),
    /// These, and every category.
    Group(WarningSet),
    Category(&'a str),
}

impl Selection {
    fn set(&mut self, named: &Named<'_>, is_in: bool) {
        match *named {
            Named::Warnings(some) if is_in => self.warnings = self.warnings | some,
            Named::Warnings(some) => self.warnings = self.warnings - some,
            Named::Group(some) => {
                self.set(&Named::Warnings(some), is_in);
                self.has_categories = is_in;
                self.exceptions.clear();
            }
            Named::Category(category) => {
                self.exceptions.retain(|other| other != category);
                if is_in != self.has_categories {
                    self.exceptions.push(category.to_owned());
                }
            }
        }
    }

    fn has_category(&self, category: &str) -> bool {
        self.has_categories != self.exceptions.iter().any(|other| other == category)
    }
}

/// Which warnings are on, and which of them are errors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WarningFlags {
    release: Release,
    on: Selection,
    fatal: Selection,
    most_models: u32,
}

impl Default for WarningFlags {
    fn default() -> WarningFlags {
        WarningFlags::of(Release::default())
    }
}

fn up_to(release: Release, tier: Tier) -> WarningSet {
    let members = Warning::ALL.iter().copied().filter(|warning| warning.tier() <= tier);
    WarningSet::from_iter(members) | release.description().warnings.standard
}

fn meaning(release: Release, name: &str) -> Option<Named<'_>> {
    use Warning::*;
    let groups = &release.description().warnings;
    let has_categories = release.rules().warning_categories;
    let these = |warnings: &[Warning]| Named::Warnings(WarningSet::of(warnings));
    Some(match name {
        "default" => Named::Group(up_to(release, Tier::Standard)),
        "extra" => Named::Group(up_to(release, Tier::Extra)),
        "all" => Named::Group(up_to(release, Tier::All)),
        "everything" => Named::Group(up_to(release, Tier::Everything)),
        "compat" => Named::Warnings(groups.compat),
        "unused-binds" => these(&[UnusedTopBinds, UnusedLocalBinds, UnusedPatternBinds]),
        "warnings-deprecations" => these(&[Deprecations]),
        "missing-exported-sigs" => these(&[MissingExportedSignatures]),
        "missing-local-sigs" => these(&[MissingLocalSignatures]),
        "extended-warnings" if has_categories => Named::Group(WarningSet::of(&[Deprecations])),
        _ if has_categories && name.starts_with("x-") => Named::Category(name),
        _ if INERT.contains(&name) => these(&[]),
        _ => these(&[Warning::named(name).filter(|&warning| !groups.lacks.has(warning))?]),
    })
}

impl WarningFlags {
    /// The defaults of a release.
    pub fn of(release: Release) -> WarningFlags {
        let mut on = Selection::default();
        on.set(&Named::Group(up_to(release, Tier::Standard)), true);
        WarningFlags { release, on, fatal: Selection::default(), most_models: USUAL_MODELS }
    }

    /// Whether an option has the form of one about warnings, known or not.
    pub fn is_flag(option: &str) -> bool {
        let prefixes = ["-W", "-fwarn-", "-fno-warn-", "-fmax-pmcheck-models="];
        option == "-w" || prefixes.iter().any(|prefix| option.starts_with(prefix))
    }

    /// Follows an option, and returns whether the release knows it as one about warnings.
    pub fn follow(&mut self, option: &str) -> bool {
        if let Some(count) = option.strip_prefix("-fmax-pmcheck-models=") {
            return count.parse().map(|count| self.most_models = count).is_ok();
        }
        // Each prefix, and what it makes of being on and of being an error.
        const FORMS: [(&str, Option<bool>, Option<bool>); 7] = [
            ("-Werror=", Some(true), Some(true)),
            ("-Wwarn=", None, Some(false)),
            ("-Wno-error=", None, Some(false)),
            ("-Wno-", Some(false), None),
            ("-W", Some(true), None),
            ("-fwarn-", Some(true), None),
            ("-fno-warn-", Some(false), None),
        ];
        let option = match option {
            "-w" | "-Wnot" => "-Wno-everything",
            "-W" => "-Wextra",
            "-Wwarn" => "-Wwarn=everything",
            "-Werror" => {
                self.fatal.set(&Named::Group(up_to(self.release, Tier::Everything)), true);
                return true;
            }
            other => other,
        };
        let form = FORMS.iter().find(|(prefix, ..)| option.starts_with(prefix));
        let Some(&(prefix, is_on, is_fatal)) = form else { return false };
        let Some(named) = meaning(self.release, &option[prefix.len()..]) else { return false };
        if let Some(is_on) = is_on {
            self.on.set(&named, is_on);
        }
        if let Some(is_fatal) = is_fatal {
            self.fatal.set(&named, is_fatal);
        }
        true
    }

    /// The warnings that are on, of those that the release gives.
    pub fn on(&self) -> WarningSet {
        let groups = &self.release.description().warnings;
        self.on.warnings - groups.lacks - groups.retired
    }

    /// Those of them that are errors.
    pub fn fatal(&self) -> WarningSet {
        self.on() & self.fatal.warnings
    }

    /// Whether a category such as `x-partial` is on.
    pub fn has_category(&self, category: &str) -> bool {
        self.on.has_category(category)
    }

    /// Whether a category's warnings are errors.
    pub fn is_fatal_category(&self, category: &str) -> bool {
        self.fatal.has_category(category)
    }

    /// Whether no warning and no category is on, as after `-w`.
    pub fn is_silent(&self) -> bool {
        self.on().is_empty() && !self.has_some_category()
    }

    /// Whether any category is on.
    pub fn has_some_category(&self) -> bool {
        self.on.has_categories || !self.on.exceptions.is_empty()
    }

    /// How many cases the coverage check keeps apart before it approximates.
    pub fn most_models(&self) -> u32 {
        self.most_models
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Warning::*;

    fn after(release: Release, options: &str) -> WarningFlags {
        let mut flags = WarningFlags::of(release);
        options.split(' ').for_each(|option| assert!(flags.follow(option), "{option}"));
        flags
    }

    #[test]
    fn later_flags_win() {
        let on = |options| after(Release::GHC_9_6, options).on();
        assert!(after(Release::GHC_9_6, "-Wall -w").is_silent());
        assert!(on("-w -Wall").has(MissingMethods) && on("-w -Wall").has(Orphans));
        assert!(on("-W").has(UnusedImports) && !on("-W").has(Orphans));
        assert!(!on("-Wall -fno-warn-unused-binds").has(UnusedLocalBinds));
    }

    #[test]
    fn only_a_warning_that_is_on_is_an_error() {
        let fatal = |options| after(Release::GHC_9_6, options).fatal();
        assert!(fatal("-Werror").has(Tabs) && !fatal("-Werror").has(Orphans));
        assert!(fatal("-Werror -Wall").has(Orphans));
        assert_eq!(fatal("-Werror=orphans"), WarningSet::of(&[Orphans]));
        assert!(!fatal("-Werror -Wno-error=tabs").has(Tabs));
        assert!(fatal("-Werror=all -Wwarn").is_empty());
    }

    #[test]
    fn each_release_has_its_own_flags() {
        assert!(after(Release::GHC_9_6, "-Wall").on().has(ForallIdentifier));
        assert!(!after(Release::GHC_9_10, "-Wforall-identifier").on().has(ForallIdentifier));
        for option in ["-Wmissing-role-annotations", "-Wno-x-partial", "-Wmade-up"] {
            assert!(!WarningFlags::of(Release::GHC_9_6).follow(option));
        }
        let flags = after(Release::GHC_9_10, "-Wno-x-partial -Werror=x-mine");
        assert!(!flags.has_category("x-partial") && flags.has_category("x-other"));
        assert!(flags.is_fatal_category("x-mine") && !flags.is_fatal_category("x-other"));
    }
}
