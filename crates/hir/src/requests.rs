//! What a module's header says, which is all that the module graph needs.

use std::ops::Range;
use std::sync::Arc;

use tyfam_interface::Interface;
use tyfam_release::PRELUDE;
use tyfam_syntax::{Extension, Kind, Parse, ast};

/// A module that an import asks for.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Request<'a> {
    /// Its name.
    pub module: &'a str,
    /// The package that the import names.
    pub package: Option<&'a str>,
    /// Whether the import has a `SOURCE` pragma.
    pub is_source: bool,
    /// Where the name is written. It is empty for the implicit import of the Prelude.
    pub range: Range<u32>,
}

impl<'a> Request<'a> {
    pub(crate) const PRELUDE: Request<'static> =
        Request { module: PRELUDE, package: None, is_source: false, range: 0..0 };

    pub(crate) fn of(import: ast::Import<'a>) -> Request<'a> {
        let ast::Import { module, package, is_source, .. } = import;
        Request { module: module.text(), package, is_source, range: module.range() }
    }
}

/// Finds the interface that an import asks for.
#[doc(hidden)]
pub type Locate<'f> = dyn Fn(&Request<'_>) -> Option<Arc<Interface>> + 'f;

/// Every import of a module, the implicit one of the Prelude included.
#[doc(hidden)]
pub fn requests(parse: &Parse) -> Vec<Request<'_>> {
    let mut all: Vec<_> =
        parse.root().parts().filter_map(ast::Import::of).map(Request::of).collect();
    if parse.extensions().has(Extension::ImplicitPrelude)
        && all.iter().all(|it| it.module != PRELUDE)
    {
        all.push(Request::PRELUDE);
    }
    all
}

/// The name in a module's header, or else `Main`.
pub fn module_name(parse: &Parse) -> &str {
    let header = parse.root().first();
    if header.kind() == Kind::Header { header.first().text() } else { "Main" }
}

/// The modules that a module imports by name, and where. `SOURCE` imports are left out, and so
/// are those that name a bundled module's package.
pub fn imported_modules(parse: &Parse) -> impl Iterator<Item = (&str, Range<u32>)> {
    let named = requests(parse).into_iter().filter(|it| !it.is_source && !it.range.is_empty());
    named.filter(|it| !it.names_bundled_package()).map(|it| (it.module, it.range))
}

impl Request<'_> {
    pub(crate) fn names_bundled_package(&self) -> bool {
        self.package.is_some() && tyfam_bundled::locate(self.module, self.package).is_some()
    }
}
