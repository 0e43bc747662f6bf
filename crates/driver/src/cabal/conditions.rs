//! Conditions and version ranges, as they come out for GHC 9.6.6 on 64-bit Linux.

use rustc_hash::FxHashMap;

const GHC_VERSION: &str = "9.6.6";
const MAX_DEPTH: usize = 100;

/// The value of each flag, by its name in lower case.
pub(super) type Flags = FxHashMap<String, bool>;

/// Whether a condition holds, or `None` if it is not one.
pub(super) fn holds(condition: &str, flags: &Flags) -> Option<bool> {
    Reader { rest: condition, depth: 0 }.whole(&|reader| reader.test(flags))
}

/// Whether a range such as `>= 4.9 && < 5` has `version`, or `None` if it is not a range.
pub(super) fn admits(range: &str, version: &str) -> Option<bool> {
    let version = components(version)?;
    if range.trim().is_empty() {
        Some(true)
    } else {
        Reader { rest: range, depth: 0 }.whole(&|it| it.bound(&version))
    }
}

fn components(version: &str) -> Option<Vec<u64>> {
    version.split('.').map(|it| it.parse().ok()).collect()
}

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

/// Reads what `&&`, `||` and `!` combine.
type Atom<'f> = dyn Fn(&mut Reader<'_>) -> Option<bool> + 'f;

impl<'a> Reader<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest.trim_start();
        let taken;
        (taken, self.rest) = rest.split_at(rest.find(|c| !wanted(c)).unwrap_or(rest.len()));
        taken
    }

    fn name(&mut self) -> String {
        self.take(|c| c.is_alphanumeric() || c == '-' || c == '_').to_lowercase()
    }

    fn whole(mut self, atom: &Atom<'_>) -> Option<bool> {
        self.formula(atom).filter(|_| self.rest.trim().is_empty())
    }

    fn formula(&mut self, atom: &Atom<'_>) -> Option<bool> {
        let (mut any, mut all) = (false, true);
        loop {
            let is_negated = self.take(|c| c == '!').len() % 2 == 1;
            all &= is_negated != if self.eat("(") { self.enclosed(atom)? } else { atom(self)? };
            if self.eat("||") {
                (any, all) = (any || all, true);
            } else if !self.eat("&&") {
                return Some(any || all);
            }
        }
    }

    /// A formula and its closing parenthesis.
    fn enclosed(&mut self, atom: &Atom<'_>) -> Option<bool> {
        self.depth += 1;
        let value = if self.depth < MAX_DEPTH { self.formula(atom)? } else { return None };
        self.depth -= 1;
        self.eat(")").then_some(value)
    }

    fn test(&mut self, flags: &Flags) -> Option<bool> {
        let function = self.name();
        if !self.eat("(") {
            return function.parse().ok();
        }
        let argument = self.name();
        let value = match function.as_str() {
            "flag" => *flags.get(&argument)?,
            "os" => argument == "linux",
            "arch" => argument == "x86_64" || argument == "amd64",
            "impl" => {
                let version = components(GHC_VERSION)?;
                let is_in_range = self.eat(")") || self.enclosed(&|it| it.bound(&version))?;
                return Some(argument == "ghc" && is_in_range);
            }
            _ => return None,
        };
        self.eat(")").then_some(value)
    }

    fn bound(&mut self, version: &[u64]) -> Option<bool> {
        if let Some((_, value)) =
            [("-any", true), ("-none", false)].into_iter().find(|it| self.eat(it.0))
        {
            return Some(value);
        }
        let operator = self.take(|c| "<=>^".contains(c));
        let is_set = self.eat("{");
        let mut any = false;
        loop {
            let written = self.take(|c| c.is_ascii_digit() || c == '.' || c == '*');
            let bound = &components(written.trim_end_matches(".*"))?[..];
            any |= match operator {
                "==" if written.ends_with('*') => version.starts_with(bound),
                "==" => version == bound,
                "^>=" => version >= bound && version.starts_with(&bound[..bound.len().min(2)]),
                ">=" => version >= bound,
                "<=" => version <= bound,
                ">" => version > bound,
                "<" => version < bound,
                _ => return None,
            };
            if !is_set || !self.eat(",") {
                return (!is_set || self.eat("}")).then_some(any);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conditions_are_for_ghc_9_6_6() {
        let flags = Flags::from_iter([("fast".to_owned(), false)]);
        for (condition, expected) in [
            ("impl(ghc >= 9.2 && < 9.8) && !flag(Fast)", Some(true)),
            ("impl(ghc < 8) || os(windows) && true", Some(false)),
            ("!(impl(ghcjs) || arch(i386)) && impl(ghc == 9.6.*)", Some(true)),
            ("flag(undeclared)", None),
            ("impl(ghc >=", None),
        ] {
            assert_eq!(holds(condition, &flags), expected, "{condition}");
        }
    }

    #[test]
    fn a_caret_stays_within_the_major_version() {
        assert_eq!(admits("^>= { 4.17, 4.18.1 }", "4.18.2"), Some(true));
        assert_eq!(admits("^>= 4.17", "4.18.2"), Some(false));
    }
}
