//! Versions, and Cabal's ranges of them.

use std::fmt;
use std::str::FromStr;

const MAX_DEPTH: usize = 100;

/// Numbers with dots between them. `1.0` is less than `1.0.0`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(Vec<u32>);

impl Version {
    /// Its numbers.
    pub fn numbers(&self) -> &[u32] {
        &self.0
    }

    /// The least version above all that start with its first `length` numbers.
    fn successor(&self, length: usize) -> Version {
        let mut numbers = self.0.clone();
        numbers.resize(length, 0);
        numbers.last_mut().into_iter().for_each(|last| *last = last.saturating_add(1));
        Version(numbers)
    }
}

impl FromStr for Version {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Version, Self::Err> {
        text.split('.').map(str::parse).collect::<Result<_, _>>().map(Version)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.0.iter().map(u32::to_string)).join("."))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Test {
    AtLeast(Version),
    Above(Version),
    AtMost(Version),
    Below(Version),
    All(Vec<Test>),
    Any(Vec<Test>),
}

impl Test {
    fn admits(&self, version: &Version) -> bool {
        match self {
            Test::AtLeast(bound) => version >= bound,
            Test::Above(bound) => version > bound,
            Test::AtMost(bound) => version <= bound,
            Test::Below(bound) => version < bound,
            Test::All(tests) => tests.iter().all(|it| it.admits(version)),
            Test::Any(tests) => tests.iter().any(|it| it.admits(version)),
        }
    }

    fn relax(&mut self, older: bool, newer: bool) {
        match self {
            Test::AtLeast(_) | Test::Above(_) if older => *self = Test::All(Vec::new()),
            Test::AtMost(_) | Test::Below(_) if newer => *self = Test::All(Vec::new()),
            Test::All(tests) | Test::Any(tests) => {
                tests.iter_mut().for_each(|it| it.relax(older, newer))
            }
            _ => {}
        }
    }
}

/// A set of versions, written as in `>= 4.9 && < 5`. The default, and the empty text, admit all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Range(Vec<Test>);

impl Range {
    /// Whether `version` is in it.
    pub fn admits(&self, version: &Version) -> bool {
        self.0.iter().all(|it| it.admits(version))
    }

    /// Keeps only what `other` admits too.
    pub fn intersect(&mut self, other: &Range) {
        self.0.extend_from_slice(&other.0);
    }

    /// Drops the lower bounds, as `allow-older` does.
    pub fn allow_older(&mut self) {
        self.0.iter_mut().for_each(|it| it.relax(true, false));
    }

    /// Drops the upper bounds, as `allow-newer` does.
    pub fn allow_newer(&mut self) {
        self.0.iter_mut().for_each(|it| it.relax(false, true));
    }
}

impl FromStr for Range {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Range, Self::Err> {
        if text.trim().is_empty() {
            return Ok(Range::default());
        }
        let mut reader = Reader(text);
        match reader.union(0) {
            Some(test) if reader.0.trim().is_empty() => Ok(Range(vec![test])),
            _ => Err("this is not a valid range of versions"),
        }
    }
}

struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.0.trim_start().strip_prefix(token).map(|rest| self.0 = rest).is_some()
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.0.trim_start();
        let taken;
        (taken, self.0) = rest.split_at(rest.find(|c| !wanted(c)).unwrap_or(rest.len()));
        taken
    }

    fn separated(
        &mut self,
        separator: &str,
        item: impl Fn(&mut Self) -> Option<Test>,
    ) -> Option<Vec<Test>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Some(items)
    }

    fn union(&mut self, depth: usize) -> Option<Test> {
        let intersection = |it: &mut Self| it.separated("&&", |it| it.atom(depth)).map(Test::All);
        self.separated("||", intersection).map(Test::Any)
    }

    fn atom(&mut self, depth: usize) -> Option<Test> {
        if self.eat("-any") {
            return Some(Test::All(Vec::new()));
        } else if self.eat("-none") {
            return Some(Test::Any(Vec::new()));
        } else if depth < MAX_DEPTH && self.eat("(") {
            let inner = self.union(depth + 1)?;
            return self.eat(")").then_some(inner);
        }
        let operator = self.take(|c| "<=>^".contains(c));
        if !self.eat("{") {
            return self.bound(operator);
        }
        let members = self.separated(",", |it| it.bound(operator))?;
        self.eat("}").then_some(Test::Any(members))
    }

    fn bound(&mut self, operator: &str) -> Option<Test> {
        let written = self.take(|c| c.is_ascii_digit() || c == '.' || c == '*');
        let version: Version = written.trim_end_matches(".*").parse().ok()?;
        let up_to = |end| Test::All(vec![Test::AtLeast(version.clone()), end]);
        Some(match operator {
            "==" if written.ends_with('*') => {
                up_to(Test::Below(version.successor(version.0.len())))
            }
            "==" => up_to(Test::AtMost(version.clone())),
            "^>=" => up_to(Test::Below(version.successor(2))),
            ">=" => Test::AtLeast(version),
            ">" => Test::Above(version),
            "<=" => Test::AtMost(version),
            "<" => Test::Below(version),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_admit_what_cabal_says() {
        let version = "4.18.2".parse().unwrap();
        for (range, expected) in [
            ("^>= { 4.17, 4.18.1 }", Some(true)),
            ("^>= 4.17", Some(false)),
            ("^>= 4", Some(false)),
            ("== 4.18.*", Some(true)),
            ("== 4.18", Some(false)),
            ("(>=3 && <4) || >4.18.1 && <= 4.18.2", Some(true)),
            ("-none", Some(false)),
            (">=", None),
            ("4.18", None),
            (&"(".repeat(100_000), None),
        ] {
            assert_eq!(range.parse::<Range>().ok().map(|it| it.admits(&version)), expected);
        }
    }

    #[test]
    fn relaxing_drops_one_side() {
        let mut range: Range = "== 2.0".parse().unwrap();
        range.allow_newer();
        assert_eq!(["1", "3"].map(|it| range.admits(&it.parse().unwrap())), [false, true]);
    }
}
