//! The value of each of a package's flags, as cabal's solver would choose it.

use crate::component::Component;
use crate::conditions::Flags;
use crate::fields::{Entry, field, sections};
use crate::text::{Fault, Text};

/// How many automatic flags are tried the other way.
const MAX_FLIPS: usize = 32;
/// Of how many flags at a time every combination is tried.
const GROUP_SIZE: usize = 5;

/// What decided a flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlagOrigin {
    /// The package's own default.
    Default,
    /// The project's files.
    Project,
    /// The plan of the last build.
    LastBuild,
    /// Its default left a dependency unmet.
    Dependencies,
}

/// A flag of a package.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flag {
    /// Its name, in lower case.
    pub name: String,
    /// Its value.
    pub value: bool,
    /// What decided that.
    pub origin: FlagOrigin,
    /// Whether the solver may change it.
    pub(crate) is_automatic: bool,
}

/// How many dependencies cannot be met: of the components that are checked by default, and of the others
/// that a build needs.
pub(crate) type Cost = (usize, usize);

/// The flags that a package declares. `fixed` has those that are decided, the later counting.
pub(crate) fn declared(
    entries: &[Entry<'_>],
    fixed: &[(&str, bool, FlagOrigin)],
) -> Result<Vec<Flag>, Fault> {
    let mut flags = Vec::new();
    for (name, contents) in sections(entries, "flag") {
        let name = name.text.to_lowercase();
        let setting = |name| {
            field(contents, name).and_then(|it| it.words().next()).map(Text::boolean).transpose()
        };
        let decided = fixed.iter().rfind(|&&(other, ..)| other == name);
        let is_automatic = setting("manual")? != Some(true) && decided.is_none();
        let default = (setting("default")?.unwrap_or(true), FlagOrigin::Default);
        let (value, origin) = decided.map_or(default, |&(_, value, origin)| (value, origin));
        flags.push(Flag { name, value, origin, is_automatic });
    }
    Ok(flags)
}

pub(crate) fn values(flags: &[Flag]) -> Flags {
    flags.iter().map(|flag| (flag.name.clone(), flag.value)).collect()
}

fn bears_on_dependencies(entry: &Entry<'_>) -> bool {
    match entry {
        Entry::Field(name, _) => ["build-depends", "buildable", "import"].contains(&&**name),
        Entry::Section(_, _, contents) => contents.iter().any(bears_on_dependencies),
    }
}

/// Adds the conditions that choose between dependencies to `found`, in lower case.
fn deciding_conditions(entries: &[Entry<'_>], found: &mut String) {
    let is_continuation = |entry: &Entry<'_>| matches!(entry, Entry::Section(keyword, ..) if keyword == "elif" || keyword == "else");
    for chain in entries.chunk_by(|_, next| is_continuation(next)) {
        if !chain.iter().any(bears_on_dependencies) {
            continue;
        }
        for entry in chain {
            if let Entry::Section(keyword, condition, contents) = entry {
                if keyword == "if" || keyword == "elif" {
                    found.push_str(&condition.text.to_lowercase());
                }
                deciding_conditions(contents, found);
            }
        }
    }
}

/// The components under the first assignment of the automatic flags that leaves the fewest dependencies
/// unmet. Defaults come first, and the flag that is declared last is the first to be flipped.
pub(crate) fn solve(
    entries: &[Entry<'_>],
    flags: &mut Vec<Flag>,
    components: impl Fn(&Flags) -> Result<Vec<Component>, Fault>,
    cost: impl Fn(&[Component]) -> Cost,
) -> Result<Vec<Component>, Fault> {
    let mut best = components(&values(flags))?;
    if !flags.iter().any(|flag| flag.is_automatic) {
        return Ok(best);
    }
    let mut least = cost(&best);
    if least == (0, 0) {
        return Ok(best);
    }
    let mut conditions = String::new();
    deciding_conditions(entries, &mut conditions);
    let is_free = |flag: &Flag| flag.is_automatic && conditions.contains(&flag.name);
    let free =
        Vec::from_iter((0..flags.len()).rev().filter(|&it| is_free(&flags[it])).take(MAX_FLIPS));
    let defaults = |all: &[Component]| {
        Vec::from_iter(all.iter().filter(|it| it.is_default).map(Component::target))
    };
    let wanted = defaults(&best);
    for group in free.chunks(GROUP_SIZE) {
        let start = flags.clone();
        for combination in 1..1 << group.len() {
            let mut flipped = start.clone();
            for (_, &place) in
                group.iter().enumerate().filter(|&(bit, _)| combination >> bit & 1 == 1)
            {
                flipped[place].value ^= true;
                flipped[place].origin = FlagOrigin::Dependencies;
            }
            let other = components(&values(&flipped))?;
            let other_cost = cost(&other);
            // Leaving out what is to be checked meets no dependency.
            if other_cost < least && wanted.iter().all(|it| defaults(&other).contains(it)) {
                *flags = flipped;
                best = other;
                least = other_cost;
            }
            if least == (0, 0) {
                return Ok(best);
            }
        }
    }
    Ok(best)
}
