//! How an expansion spells the names that no program can write.
//!
//! Scopes are keyed by spelling, so a name that is spelt with a character that the lexer refuses can
//! neither clash with one of the program's nor be captured by one.
//!
//! | name | spelling | means |
//! | --- | --- | --- |
//! | fresh | `x·3` | The binder `x·3`. That binder also binds `x`, as in GHC |
//! | outer | `x·0` | The local `x` that is in scope at the splice |
//! | global | `base:GHC.Base.map` | That entity, whether or not it is imported |

const MARK: char = '·';

/// The spelling of the fresh name with this number, which counts from 1.
pub fn fresh(base: &str, number: usize) -> String {
    format!("{base}{MARK}{number}")
}

/// The spelling of the variable that `base` means at the splice.
pub fn outer(base: &str) -> String {
    fresh(base, 0)
}

/// The `x` of `x·0`.
#[inline]
pub fn as_outer(name: &str) -> Option<&str> {
    name.strip_suffix('0')?.strip_suffix(MARK)
}

/// The `x` and the `3` of `x·3`.
#[inline]
pub fn split(name: &str) -> Option<(&str, &str)> {
    if !name.ends_with(|last: char| last.is_ascii_digit()) {
        return None;
    }
    name.split_once(MARK)
}

/// The `x` of `x·3`, or else the name itself.
#[inline]
pub fn plain(name: &str) -> &str {
    split(name).map_or(name, |(base, _)| base)
}

/// Where a global name is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin<'a> {
    /// The unit.
    pub unit: &'a str,
    /// The module.
    pub module: &'a str,
    /// For a record field, its first constructor, if that is known.
    pub constructor: Option<&'a str>,
}

impl<'a> Origin<'a> {
    /// The qualifier that stands for it.
    pub fn qualifier(self) -> String {
        match self.constructor {
            Some(constructor) => format!("{}:{}:{constructor}", self.unit, self.module),
            None => format!("{}:{}", self.unit, self.module),
        }
    }

    /// What a qualifier stands for, unless a program could write it.
    #[inline]
    pub fn of(qualifier: &'a str) -> Option<Origin<'a>> {
        let (unit, rest) = qualifier.split_once(':')?;
        Some(match rest.split_once(':') {
            Some((module, constructor)) => Origin { unit, module, constructor: Some(constructor) },
            None => Origin { unit, module: rest, constructor: None },
        })
    }
}
