//! A package database: a folder with one `.conf` file for each unit.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use tyfam_release::Release;

use crate::cache::Cache;
use crate::entry::Entry;
use crate::problem::{Problem, reason};
use crate::stamp::Stamp;
use crate::unit::Unit;

const MAX_FILE_SIZE: u64 = 16 << 20;

/// The text of a regular file of a sane size.
pub(crate) fn read_text(path: &Path) -> Result<String, Problem> {
    let damaged = |why| Problem::Damaged(path.to_owned(), why);
    let metadata = path.metadata().map_err(|error| damaged(reason(&error)))?;
    if !metadata.is_file() || metadata.len() > MAX_FILE_SIZE {
        return Err(damaged("it is not a file of at most 16 MiB".to_owned()));
    }
    let bytes = fs::read(path).map_err(|error| damaged(reason(&error)))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// `top` is GHC's own folder, if there is a GHC.
pub(crate) fn read(
    folder: &Path,
    top: Option<&Path>,
    release: Release,
    cache: &Cache,
) -> Result<Vec<Entry>, Problem> {
    let folder = &std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    // GHC sees a change only once `package.cache` is rewritten.
    let state =
        Stamp::before_reading(&folder.join("package.cache")).map(|it| (it, Stamp::of(folder), top));
    if let Some(text) = state.and_then(|state| cache.read("units-1", folder, state)) {
        return Ok(Entry::of_lines(text, release));
    }
    let entries =
        folder.read_dir().map_err(|error| Problem::Damaged(folder.clone(), reason(&error)))?;
    let mut files: Vec<PathBuf> = entries.flatten().map(|it| it.path()).collect();
    files.retain(|it| it.extension().is_some_and(|suffix| suffix == "conf"));
    files.sort();
    let root = folder.parent().unwrap_or(folder);
    let units = files.into_iter().map(|file| {
        parse(&read_text(&file)?, root, top).map_err(|why| Problem::Damaged(file, why))
    });
    let units: Vec<Unit> = units.collect::<Result<_, _>>()?;
    if let (Some(state), Some(text)) =
        (state, units.iter().map(Unit::to_line).collect::<Option<String>>())
    {
        cache.write("units-1", folder, state, &text);
    }
    Ok(units.into_iter().map(|unit| unit.under(release).into()).collect())
}

fn fields(text: &str) -> Result<FxHashMap<String, String>, String> {
    let mut fields: Vec<(String, String)> = Vec::new();
    for (index, line) in text.lines().enumerate() {
        match (fields.last_mut(), line.split_once(':')) {
            _ if line.trim().is_empty() || line.starts_with("--") => {}
            (Some((_, value)), _) if line.starts_with([' ', '\t']) => value.push_str(line),
            (_, Some((name, value))) => fields.push((name.trim().to_lowercase(), value.to_owned())),
            _ => return Err(format!("line {} is not a field", index + 1)),
        }
    }
    Ok(fields.into_iter().collect())
}

/// What is between commas and white space, or in a Haskell string.
pub(crate) fn words(mut text: &str) -> Vec<String> {
    let is_separator = |c: char| c.is_whitespace() || c == ',';
    let mut words = Vec::new();
    loop {
        text = text.trim_start_matches(is_separator);
        let mut word = String::new();
        if let Some(mut rest) = text.strip_prefix('"') {
            while let Some(at) = rest.find(['"', '\\']).filter(|&at| rest[at..].starts_with('\\')) {
                word.push_str(&rest[..at]);
                rest = &rest[at + 1..];
                let digits =
                    rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len();
                match rest[..digits].parse().ok().and_then(char::from_u32) {
                    Some(c) => word.push(c),
                    None => word.extend(rest.chars().next().filter(|&c| c != '&')),
                }
                rest = &rest[digits.max(rest.chars().next().map_or(0, char::len_utf8))..];
            }
            let last;
            (last, text) = rest.split_once('"').unwrap_or((rest, ""));
            word.push_str(last);
        } else if text.is_empty() {
            return words;
        } else {
            let whole;
            (whole, text) = text.split_once(is_separator).unwrap_or((text, ""));
            word.push_str(whole);
        }
        words.push(word);
    }
}

/// `path` under `folder`, if its first step is `variable`.
fn expanded(path: &str, variable: &str, folder: &Path) -> Option<PathBuf> {
    let rest = path.strip_prefix(variable)?;
    let is_whole_step = rest.is_empty() || rest.starts_with(['/', '\\']);
    is_whole_step.then(|| folder.join(rest.trim_start_matches(['/', '\\'])))
}

fn parse(text: &str, root: &Path, top: Option<&Path>) -> Result<Unit, String> {
    let fields = fields(text)?;
    let list = |name: &str| fields.get(name).map_or(Vec::new(), |it| words(it));
    let one = |name: &str| list(name).into_iter().next();
    let required = |name: &str| one(name).ok_or_else(|| format!("it has no `{name}` field"));
    let paths = |name: &str| {
        let path = |word: String| {
            let under_top = || expanded(&word, "$topdir", top?);
            expanded(&word, "${pkgroot}", root).or_else(under_top).unwrap_or_else(|| word.into())
        };
        list(name).into_iter().map(path).collect()
    };
    let mut unit = Unit {
        release: Release::default(),
        package: one("package-name").map_or_else(|| required("name"), Ok)?,
        library: one("lib-name"),
        version: required("version")?.parse().map_err(|_| "its `version` is malformed")?,
        id: required("id")?,
        is_exposed: one("exposed").is_some_and(|it| it.eq_ignore_ascii_case("true")),
        depends: list("depends"),
        import_folders: paths("import-dirs"),
        include_folders: paths("include-dirs"),
        exposed: String::new(),
        hidden: list("hidden-modules").iter().flat_map(|name| [" ", name, ","]).collect(),
    };
    let exposed = list("exposed-modules");
    let mut rest = &exposed[..];
    while let [name, after @ ..] = rest {
        rest = after;
        if let [from, origin, after @ ..] = after
            && from == "from"
        {
            let (id, original) = origin.rsplit_once(':').ok_or("a re-export in it is malformed")?;
            unit.reexport(name, id, original);
            rest = after;
        } else {
            unit.exposed.extend([" ", name, ","]);
        }
    }
    Ok(unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CONF: &str = "name: z-tiny-z-core\npackage-name: tiny\nlib-name: core\nversion: 1.2\n\
        id:\n  tiny-1.2-abc\nexposed-modules:\n  Tiny.Core, Tiny,\n  Map from box-1:Data.Map\n\
        hidden-modules: Tiny.Own\nimport-dirs: ${pkgroot}/lib $topdir/own \"/my caf\\233/a\\\\b\"\n";

    #[test]
    fn a_unit_is_read_and_survives_the_cache() {
        let unit = parse(CONF, Path::new("/root"), Some(Path::new("/top"))).unwrap();
        assert_eq!((&*unit.package, unit.library.as_deref()), ("tiny", Some("core")));
        assert_eq!(
            unit.import_folders,
            ["/root/lib", "/top/own", "/my café/a\\b"].map(PathBuf::from)
        );
        assert_eq!(
            ["Tiny", "Map", "Core", "Data.Map", "Tiny.Own"].map(|it| unit.provider(it)),
            [Some(("tiny-1.2-abc", "Tiny")), Some(("box-1", "Data.Map")), None, None, None]
        );
        assert!(unit.hides("Tiny.Own"));
        let line = unit.to_line().unwrap();
        assert_eq!(Unit::from_line(line.trim_end_matches('\n'), unit.release), Some(unit));
    }

    #[test]
    fn no_prefix_of_a_file_panics_and_a_short_one_is_refused() {
        for end in 0..CONF.len() {
            let result = parse(&CONF[..end], Path::new(""), None);
            assert!(end > 65 || result.is_err(), "{end}");
        }
    }
}
