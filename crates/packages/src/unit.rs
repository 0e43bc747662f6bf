//! One installed library, as its database describes it.

use std::path::{Path, PathBuf};

use tyfam_release::Release;

use crate::version::Version;

/// One installed library.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unit {
    /// What tells it from every other build of its package.
    pub id: String,
    /// Its package's name.
    pub package: String,
    /// Its own name, unless it is the package's main library.
    pub library: Option<String>,
    /// Its package's version.
    pub version: Version,
    /// Whether a file outside any package may import from it.
    pub is_exposed: bool,
    /// The ids of the units that it was built against.
    pub depends: Vec<String>,
    /// Where its interface files are.
    pub import_folders: Vec<PathBuf>,
    /// Where its C headers are.
    pub include_folders: Vec<PathBuf>,
    /// ` Name,` for each module and ` Name=unit:Original,` for each re-export. A run looks up few of
    /// a database's thousands of modules, so they are searched as text.
    pub(crate) exposed: String,
    pub(crate) hidden: String,
    /// That of the GHC that reads its database.
    pub(crate) release: Release,
}

/// What interface files call the unit `id` of `package`.
pub(crate) fn key<'a>(release: Release, id: &'a str, package: &'a str) -> &'a str {
    if release.wires_in(package) { package } else { id }
}

/// What follows `module` in its entry of a list.
fn entry<'a>(list: &'a str, module: &str) -> Option<(&'a str, &'a str)> {
    memchr::memmem::find_iter(list.as_bytes(), module).find_map(|at| {
        let (name, rest) = list.get(at..)?.split_at_checked(module.len())?;
        let is_whole = list[..at].ends_with(' ') && rest.starts_with([',', '=']);
        if is_whole { Some((name, rest.split(',').next()?)) } else { None }
    })
}

impl Unit {
    /// An exposed unit with these modules, no files and no dependencies.
    pub fn new<'a>(
        id: &str,
        package: &str,
        version: Version,
        modules: impl IntoIterator<Item = &'a str>,
    ) -> Unit {
        let exposed = modules.into_iter().flat_map(|name| [" ", name, ","]).collect();
        let id = id.to_owned();
        let package = package.to_owned();
        Unit { id, package, version, is_exposed: true, exposed, ..Unit::default() }
    }

    /// The same unit, for a GHC of `release`.
    #[doc(hidden)]
    pub fn under(self, release: Release) -> Unit {
        Unit { release, ..self }
    }

    /// Exposes the module `original` of the unit `id` as `name`.
    pub fn reexport(&mut self, name: &str, id: &str, original: &str) {
        self.exposed.extend([" ", name, "=", id, ":", original, ","]);
    }

    /// What interface files call it.
    pub fn key(&self) -> &str {
        key(self.release, &self.id, &self.package)
    }

    /// The id of the unit that defines what this one exposes as `module`, and its name there.
    pub fn provider(&self, module: &str) -> Option<(&str, &str)> {
        let (name, rest) = entry(&self.exposed, module)?;
        rest.strip_prefix('=').map_or(Some((&self.id, name)), |origin| origin.rsplit_once(':'))
    }

    /// The names of the modules that it exposes.
    pub fn modules(&self) -> impl Iterator<Item = &str> {
        self.exposed.split(' ').skip(1).filter_map(|it| it.split([',', '=']).next())
    }

    /// Whether it has a module of this name for its own use.
    pub fn hides(&self, module: &str) -> bool {
        entry(&self.hidden, module).is_some()
    }

    /// The interface file of one of its modules, or else where that should be.
    pub fn interface_file(&self, module: &str) -> Option<PathBuf> {
        let mut files = self.interface_files(module);
        files.clone().find(|it| it.is_file()).or_else(|| files.next())
    }

    /// Where the interface file of one of its modules may be, the likeliest first.
    #[doc(hidden)]
    pub fn interface_files(&self, module: &str) -> impl Iterator<Item = PathBuf> + Clone {
        let stem = module.replace('.', "/");
        let files = move |folder: &PathBuf| {
            ["hi", "dyn_hi"].map(|suffix| folder.join(format!("{stem}.{suffix}")))
        };
        self.import_folders.iter().flat_map(files)
    }

    /// One line for the cache, or `None` if a path would not survive that.
    pub(crate) fn to_line(&self) -> Option<String> {
        let paths = |paths: &[PathBuf]| {
            Some(paths.iter().map(|it| it.to_str()).collect::<Option<Vec<_>>>()?.join("\0"))
        };
        let fields: [&str; 10] = [
            &self.id,
            &self.package,
            self.library.as_deref().unwrap_or(""),
            &self.version.to_string(),
            if self.is_exposed { "exposed" } else { "" },
            &self.depends.join("\0"),
            &paths(&self.import_folders)?,
            &paths(&self.include_folders)?,
            &self.exposed,
            &self.hidden,
        ];
        fields.iter().all(|it| !it.contains(['\t', '\n'])).then(|| fields.join("\t") + "\n")
    }

    /// The id and the package of the unit in a line.
    pub(crate) fn names_in_line(line: &str) -> (&str, &str) {
        let mut fields = line.split('\t');
        (fields.next().unwrap_or_default(), fields.next().unwrap_or_default())
    }

    pub(crate) fn from_line(line: &str, release: Release) -> Option<Unit> {
        let mut start = 0;
        let ends = memchr::memchr_iter(b'\t', line.as_bytes()).chain([line.len()]);
        let mut fields = ends.map(|end| &line[std::mem::replace(&mut start, end + 1)..end]);
        let paths =
            |field: &str| field.split_terminator('\0').map(|it| Path::new(it).into()).collect();
        Some(Unit {
            id: fields.next()?.to_owned(),
            package: fields.next()?.to_owned(),
            library: Some(fields.next()?.to_owned()).filter(|it| !it.is_empty()),
            version: fields.next()?.parse().ok()?,
            is_exposed: !fields.next()?.is_empty(),
            depends: fields.next()?.split_terminator('\0').map(str::to_owned).collect(),
            import_folders: paths(fields.next()?),
            include_folders: paths(fields.next()?),
            exposed: fields.next()?.to_owned(),
            hidden: fields.next()?.to_owned(),
            release,
        })
    }
}
