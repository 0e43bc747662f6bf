//! The extensions in force for a module.

use crate::editions::{self, Edition, GLASGOW, LENIENT, STANDARD};
use crate::extension::Extension;
use crate::release::Release;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Bits([u64; 3]);

impl Bits {
    fn get(self, extension: Extension) -> bool {
        self.0[extension as usize / 64] >> (extension as usize % 64) & 1 == 1
    }

    fn set(&mut self, extension: Extension, on: bool) {
        let word = &mut self.0[extension as usize / 64];
        let bit = extension as usize % 64;
        *word = *word & !(1 << bit) | u64::from(on) << bit;
    }
}

/// The extensions in force, and the release that gives them their meaning. The default is GHC 9.6's
/// GHC2021 with the extensions that only permit more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extensions {
    release: Release,
    on: Bits,
    /// Those switched by name, which a later change of edition leaves alone.
    chosen: Bits,
    edition: &'static Edition,
    is_strict: bool,
}

impl Default for Extensions {
    fn default() -> Extensions {
        Extensions::of(Release::default())
    }
}

impl Extensions {
    /// This release's GHC2021, with the extensions that only permit more.
    pub fn of(release: Release) -> Extensions {
        let edition = &editions::GHC_2021;
        let mut extensions = Extensions {
            release,
            on: Bits::default(),
            chosen: Bits::default(),
            edition,
            is_strict: false,
        };
        extensions.set_edition(edition);
        extensions
    }

    /// The release whose language they extend.
    pub fn release(&self) -> Release {
        self.release
    }

    /// Whether `extension` is on.
    pub fn has(&self, extension: Extension) -> bool {
        self.on.get(extension)
    }

    /// These extensions, without those that are on only because they permit more. Each feature then
    /// needs its extension, as in GHC.
    #[must_use]
    pub fn strict(mut self) -> Extensions {
        self.is_strict = true;
        self.set_edition(self.edition);
        self
    }

    /// The extensions that are on although GHC would need to be asked for them.
    #[doc(hidden)]
    pub fn lenient(&self) -> impl Iterator<Item = Extension> {
        LENIENT.iter().copied().filter(|&extension| !self.is_strict && self.has(extension))
    }

    /// Whether they are [strict](Extensions::strict).
    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    /// Those that hold within `[d| … |]`.
    #[doc(hidden)]
    #[must_use]
    pub fn in_quoted_declarations(mut self) -> Extensions {
        for extension in Extension::WAIVED_IN_QUOTES {
            self.on.set(extension, true);
        }
        self
    }

    /// Switches `extension`, and with it those that it implies.
    pub fn set(&mut self, extension: Extension, on: bool) {
        self.on.set(extension, on);
        self.chosen.set(extension, true);
        if !on {
            return;
        }
        for &(implied, on) in extension.implications() {
            self.set(implied, on);
        }
        for &(cause, implied) in self.release.description().implications {
            if cause == extension {
                self.set(implied, true);
            }
        }
    }

    /// These extensions after a flag such as `PolyKinds`, `NoStarIsType`, `Haskell2010` or `-cpp`,
    /// or `None` if their release has no such flag.
    #[must_use]
    pub fn with_flag(mut self, flag: &str) -> Option<Extensions> {
        let editions = self.release.description().editions;
        if let Some(edition) = editions.iter().find(|edition| edition.name == flag) {
            self.set_edition(edition);
            return Some(self);
        }
        match flag {
            "-cpp" => self.set(Extension::CPP, true),
            "-fglasgow-exts" => GLASGOW.iter().for_each(|&extension| self.set(extension, true)),
            "NoSafe" | "NoTrustworthy" | "NoUnsafe" => return None,
            _ => {
                let (extension, on) = self.switch_of(flag)?;
                self.set(extension, on);
            }
        }
        Some(self)
    }

    /// The extension that a flag switches, and whether on.
    fn switch_of(&self, flag: &str) -> Option<(Extension, bool)> {
        if flag.starts_with("-f") {
            return Extension::of_old_flag(flag);
        }
        let (extension, on) = match Extension::named(flag) {
            Some(extension) => (extension, true),
            None => (Extension::named(flag.strip_prefix("No")?)?, false),
        };
        // A loose file may name it under any release: older ones have its patterns without the name.
        let is_tolerated = extension == Extension::TypeAbstractions && !self.is_strict;
        (self.release.has_extension(extension) || is_tolerated).then_some((extension, on))
    }

    fn set_edition(&mut self, edition: &'static Edition) {
        self.edition = edition;
        let lenient = if self.is_strict { &[] } else { LENIENT };
        let mut defaults = Bits::default();
        for &extension in [STANDARD, lenient].iter().chain(edition.groups).copied().flatten() {
            defaults.set(extension, true);
        }
        for &extension in Extension::ALL {
            if !self.chosen.get(extension) {
                self.on.set(extension, defaults.get(extension));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(release: Release, flag: &str) -> Option<Extensions> {
        Extensions::of(release).strict().with_flag(flag)
    }

    #[test]
    fn a_flag_exists_only_in_the_releases_that_have_it() {
        for flag in ["GHC2024", "RequiredTypeArguments", "NoListTuplePuns", "TypeAbstractions"] {
            assert!(after(Release::GHC_9_6, flag).is_none(), "{flag}");
            assert!(after(Release::GHC_9_10, flag).is_some(), "{flag}");
        }
    }

    #[test]
    fn an_implication_may_belong_to_one_release() {
        let implies =
            |release| after(release, "LinearTypes").unwrap().has(Extension::MonoLocalBinds);
        assert!(implies(Release::GHC_9_10) && !implies(Release::GHC_9_6));
    }
}
