//! The conditions of `if` sections.

use rustc_hash::FxHashMap;
use tyfam_packages::{Range, Version};
use tyfam_release::Release;

use crate::fields::Entry;
use crate::problem::Problem;
use crate::text::{Fault, Text};

const MAX_DEPTH: usize = 100;

/// What a project is built with and for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Platform {
    /// The version of GHC.
    pub compiler: Version,
    /// GHC's name for the system, such as `linux` or `darwin`.
    pub system: &'static str,
    /// GHC's name for the machine, such as `x86_64`.
    pub machine: &'static str,
}

impl Default for Platform {
    /// That of the default release's bundled library.
    fn default() -> Platform {
        Platform::bundled(Release::default())
    }
}

impl Platform {
    /// The GHC that made a release's bundled library, on 64-bit Linux.
    #[doc(hidden)]
    pub fn bundled(release: Release) -> Platform {
        let compiler = release.bundled_version().parse().unwrap_or_default();
        Platform { compiler, system: "linux", machine: "x86_64" }
    }

    /// This GHC on the machine that tyfam runs on.
    pub fn host(compiler: Version) -> Platform {
        Platform {
            compiler,
            system: canonical(std::env::consts::OS),
            machine: canonical(std::env::consts::ARCH),
        }
    }
}

/// GHC's name for a system or a machine that has several.
fn canonical(name: &str) -> &str {
    match name {
        "osx" | "macos" => "darwin",
        "windows" | "win32" | "cygwin32" => "mingw32",
        "amd64" => "x86_64",
        "arm64" => "aarch64",
        "x86" | "i486" | "i586" | "i686" => "i386",
        other => other,
    }
}

/// The value of each flag, by its name in lower case.
pub(crate) type Flags = FxHashMap<String, bool>;

/// What conditions ask about.
#[derive(Clone, Copy)]
pub(crate) struct Facts<'a> {
    pub(crate) platform: &'a Platform,
    pub(crate) flags: &'a Flags,
}

impl Facts<'_> {
    fn holds(self, condition: Text<'_>) -> Result<bool, Fault> {
        let mut reader = Reader { rest: condition.text, facts: self };
        match reader.formula(0) {
            Some(value) if reader.rest.trim().is_empty() => Ok(value),
            _ => Err(condition.fault(Problem::InvalidCondition)),
        }
    }

    /// Whether the contents of `entry` count, if it is an `if`, `elif` or `else`. `chain` says whether
    /// an earlier branch was taken, or is `None` outside a conditional.
    pub(crate) fn takes(
        self,
        entry: &Entry<'_>,
        chain: &mut Option<bool>,
    ) -> Result<Option<bool>, Fault> {
        let (keyword, condition) = match entry {
            Entry::Section(keyword, condition, _)
                if matches!(&**keyword, "if" | "elif" | "else") =>
            {
                (keyword.as_str(), *condition)
            }
            _ => {
                *chain = None;
                return Ok(None);
            }
        };
        let earlier = if keyword == "if" { Some(false) } else { *chain };
        let earlier = earlier
            .ok_or_else(|| condition.fault(Problem::BranchWithoutIf(keyword.to_string())))?;
        if keyword == "else" && !condition.text.is_empty() {
            return Err(condition.fault(Problem::ConditionOnElse));
        }
        let is_taken = (keyword == "else" || self.holds(condition)?) && !earlier;
        *chain = (keyword != "else").then_some(earlier || is_taken);
        Ok(Some(is_taken))
    }
}

struct Reader<'a> {
    rest: &'a str,
    facts: Facts<'a>,
}

impl Reader<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn name(&mut self) -> String {
        let start = self.rest.trim_start();
        self.rest = start.trim_start_matches(|c: char| c.is_alphanumeric() || c == '-' || c == '_');
        start[..start.len() - self.rest.len()].to_lowercase()
    }

    fn formula(&mut self, depth: usize) -> Option<bool> {
        let mut any = false;
        let mut all = true;
        loop {
            let mut is_negated = false;
            while self.eat("!") {
                is_negated = !is_negated;
            }
            all &= is_negated != self.atom(depth)?;
            if self.eat("||") {
                any = any || all;
                all = true;
            } else if !self.eat("&&") {
                return Some(any || all);
            }
        }
    }

    fn atom(&mut self, depth: usize) -> Option<bool> {
        let Facts { platform, flags } = self.facts;
        let function = self.name();
        if !self.eat("(") {
            return function.parse().ok();
        }
        let value = match function.as_str() {
            "" if depth < MAX_DEPTH => self.formula(depth + 1)?,
            "flag" => *flags.get(&self.name())?,
            "os" => canonical(&self.name()) == platform.system,
            "arch" => canonical(&self.name()) == platform.machine,
            "impl" => {
                let is_ghc = self.name() == "ghc";
                let mut open = 1;
                let end = self.rest.find(|c| {
                    open += i32::from(c == '(') - i32::from(c == ')');
                    open == 0
                })?;
                let range;
                (range, self.rest) = self.rest.split_at(end);
                range.parse::<Range>().ok()?.admits(&platform.compiler) && is_ghc
            }
            _ => return None,
        };
        self.eat(")").then_some(value)
    }
}

#[cfg(test)]
mod tests {
    use tyfam_diagnostics::FileId;

    use super::*;

    #[test]
    fn conditions_see_the_platform_and_the_flags() {
        let flags = Flags::from_iter([("fast".to_owned(), false)]);
        let facts = Facts { platform: &Platform::default(), flags: &flags };
        for (condition, expected) in [
            ("impl(ghc >= 9.2 && (< 9.8)) && !flag(Fast)", Some(true)),
            ("impl(ghc < 8) || os(windows) && true", Some(false)),
            ("!(impl(ghcjs) || arch(i386)) && impl(ghc == 9.6.*) && arch(amd64)", Some(true)),
            ("flag(undeclared)", None),
            ("impl(ghc >=", None),
            (&"(".repeat(100_000), None),
        ] {
            assert_eq!(facts.holds(Text::new(condition, FileId(0), 0)).ok(), expected);
        }
    }
}
