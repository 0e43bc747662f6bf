//! The source of an installed module, wherever a build tool or a distribution has left it.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use tyfam_packages::Unit;
use tyfam_source::MAX_FILE_SIZE;

/// How many folders deep a module's hierarchy may start in its package.
const DEEPEST_ROOT: usize = 3;

/// The text of `module`. `databases` list the unit, and `project` is the folder of the one that uses it.
pub(super) fn find(
    unit: &Unit,
    module: &str,
    databases: &[PathBuf],
    project: Option<&Path>,
) -> Option<String> {
    let file = PathBuf::from(module.replace('.', "/") + ".hs");
    let checked_out = project.and_then(|project| checked_out(unit, &file, project));
    checked_out
        .or_else(|| archives(unit).iter().find_map(|archive| archived(archive, &file)))
        .or_else(|| hyperlinked(unit, module, databases))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let listed = folder.read_dir().into_iter().flatten().flatten();
    let mut entries = Vec::from_iter(listed.map(|entry| entry.path()));
    entries.sort();
    entries
}

fn text(input: impl Read) -> Option<String> {
    let mut bytes = Vec::new();
    input.take(MAX_FILE_SIZE as u64).read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

/// In a `source-repository-package`, which cabal clones into the project's build folder.
fn checked_out(unit: &Unit, file: &Path, project: &Path) -> Option<String> {
    let clones = entries(&project.join("dist-newstyle/src"));
    let mut folders =
        clones.into_iter().flat_map(|clone| [vec![clone.clone()], entries(&clone)].concat());
    let package =
        folders.find(|folder| folder.join(format!("{}.cabal", unit.package)).is_file())?;
    let mut roots = vec![package];
    for _ in 0..DEEPEST_ROOT {
        if let Some(found) = roots.iter().find_map(|root| File::open(root.join(file)).ok()) {
            return text(found);
        }
        roots = roots.iter().flat_map(|root| entries(root)).filter(|root| root.is_dir()).collect();
    }
    None
}

/// Where cabal, or a stack before version 2, would have put the package's download from each repository.
fn archives(unit: &Unit) -> Vec<PathBuf> {
    let under =
        |variable: &str, rest: &str| Some(Path::new(&std::env::var_os(variable)?).join(rest));
    let stores = [
        under("CABAL_DIR", "packages"),
        under("XDG_CACHE_HOME", "cabal/packages"),
        under("HOME", ".cache/cabal/packages"),
        under("HOME", ".cabal/packages"),
        under("APPDATA", "cabal/packages"),
        under("LOCALAPPDATA", "cabal/packages"),
    ];
    let repositories = stores.into_iter().flatten().flat_map(|store| entries(&store));
    let of_stack = under("HOME", ".stack/indices/Hackage/packages");
    let Unit { package, version, .. } = unit;
    let name = format!("{package}/{version}/{package}-{version}.tar.gz");
    repositories.chain(of_stack).map(|repository| repository.join(&name)).collect()
}

/// Nothing is unpacked. Of several files with the name, the least deep is the library's.
fn archived(archive: &Path, file: &Path) -> Option<String> {
    let mut archive = tar::Archive::new(flate2::read::GzDecoder::new(File::open(archive).ok()?));
    let mut found = Vec::new();
    for entry in archive.entries().ok()?.map_while(Result::ok) {
        let path = entry.path().ok()?.into_owned();
        let depth = path.components().count().saturating_sub(file.components().count());
        // `Data/Map.hs` is not `Strict/Data/Map.hs`, whose folder is a part of a module's name.
        let root = path.iter().take(depth).skip(1).last().and_then(|folder| folder.to_str());
        if path.ends_with(file) && !root.is_some_and(|root| root.starts_with(char::is_uppercase)) {
            found.extend(text(entry).map(|text| (depth, text)));
        }
    }
    found.into_iter().min_by_key(|&(depth, _)| depth).map(|(_, text)| text)
}

/// The folder of a unit's documentation, by its entry in a database.
fn documentation_folder(unit: &Unit, database: &Path) -> Option<PathBuf> {
    let stem = format!("{}-{}", unit.package, unit.version);
    let names = [&unit.id, &stem].map(|name| database.join(format!("{name}.conf")));
    let entry = names.iter().find_map(|name| fs::read_to_string(name).ok())?;
    let (_, rest) = entry.split_once("\nhaddock-html:")?;
    let value = rest.trim_start().lines().next()?.trim().trim_matches('"');
    Some(value.replace("${pkgroot}", database.parent()?.to_str()?).into())
}

/// In the pages of source that Haddock writes: those of GHC's own packages, of `stack haddock`, of
/// `cabal --enable-documentation`, and of a distribution's `-doc` packages.
fn hyperlinked(unit: &Unit, module: &str, databases: &[PathBuf]) -> Option<String> {
    let folder =
        databases.iter().rev().find_map(|database| documentation_folder(unit, database))?;
    Some(without_markup(&text(File::open(folder.join(format!("src/{module}.html"))).ok()?)?))
}

/// The text of a page of source. Each name has its type in a span of the class `annottext`, which is dropped.
fn without_markup(page: &str) -> String {
    let mut rest = page.split_once("<pre>").map_or(page, |(_, body)| body);
    let mut source = String::new();
    while let Some((before, after)) = rest.split_once('<') {
        source += before;
        let (tag, after) = after.split_once('>').unwrap_or((after, ""));
        rest = match tag.contains("class=\"annottext\"") {
            true => after
                .split_once("</span")
                .and_then(|(_, end)| end.split_once('>'))
                .map_or("", |(_, next)| next),
            false => after,
        };
    }
    let mut pieces = source.split('&');
    let mut decoded = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (entity, after) = piece.split_once(';').unwrap_or(("", piece));
        let numbered = || char::from_u32(entity.strip_prefix('#')?.parse().ok()?);
        decoded.push(match entity {
            "lt" => '<',
            "gt" => '>',
            "quot" => '"',
            _ => numbered().unwrap_or('&'),
        });
        decoded += after;
    }
    decoded
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_of_source_gives_the_source() {
        let page = "<html><body><pre><span class=\"annot\"><span class=\"annottext\">f :: a -&gt; a\n</span>\
                    <a href=\"#f\">f</a></span> = (&amp;&amp;) &quot;&#955;&lt;&quot;\n</pre></body></html>";
        assert_eq!(without_markup(page), "f = (&&) \"λ<\"\n");
    }

    #[test]
    fn an_archive_gives_the_library_s_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("p-1.tar.gz");
        let zipped =
            flate2::write::GzEncoder::new(File::create(&path).unwrap(), Default::default());
        let mut archive = tar::Builder::new(zipped);
        for name in ["p-1/Old/A/B.hs", "p-1/test/unit/A/B.hs", "p-1/src/A/B.hs"] {
            let mut header = tar::Header::new_gnu();
            header.set_size(name.len() as u64);
            archive.append_data(&mut header, name, name.as_bytes()).unwrap();
        }
        archive.into_inner().unwrap().finish().unwrap();
        assert_eq!(archived(&path, Path::new("A/B.hs")).as_deref(), Some("p-1/src/A/B.hs"));
    }
}
