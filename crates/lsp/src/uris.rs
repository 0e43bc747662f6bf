//! Between `file:` URIs and paths. Clients escape them in many ways, not all of them lawful, so a URI is
//! kept as the text that came.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use tyfam_project::real_path;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The file that a URI names, if it names one on this machine.
pub(crate) fn path(uri: &str) -> Option<PathBuf> {
    let (scheme, mut rest) = uri.split_once(':')?;
    if let Some(with_host) = rest.strip_prefix("//") {
        let (host, path) = with_host.split_at(with_host.find('/')?);
        rest = if host.is_empty() || host.eq_ignore_ascii_case("localhost") {
            path
        } else {
            return None;
        };
    }
    let decoded = percent_decode_str(rest).decode_utf8().ok()?;
    let path = Path::new(if cfg!(windows) { decoded.trim_start_matches('/') } else { &decoded });
    (scheme.eq_ignore_ascii_case("file") && path.is_absolute()).then(|| path.components().collect())
}

fn escaped(path: &Path) -> Option<String> {
    let text = path.to_str()?;
    let text = if cfg!(windows) {
        text.trim_start_matches(r"\\?\").replace('\\', "/")
    } else {
        text.to_owned()
    };
    Some(percent_encode(text.as_bytes(), ESCAPED).to_string())
}

/// The URI of an absolute path.
pub(crate) fn uri(path: &Path) -> Option<String> {
    Some(format!("file://{}{}", if cfg!(windows) { "/" } else { "" }, escaped(path)?))
}

/// What is the same for all the ways to write one URI.
pub(crate) fn identity(uri: &str) -> String {
    path(uri).map_or_else(|| uri.to_owned(), |path| path.to_string_lossy().into_owned())
}

/// A folder as the client names it, which may be by way of a link.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Folder {
    uri: String,
    pub(crate) real: PathBuf,
}

impl Folder {
    pub(crate) fn new(uri: &str) -> Option<Folder> {
        Some(Folder { uri: uri.trim_end_matches('/').to_owned(), real: real_path(&path(uri)?) })
    }

    /// The outermost folder above a file that the client reaches by the same steps as its real path does.
    pub(crate) fn above(uri: &str, real: &Path) -> Folder {
        let mut folder = Folder { uri: uri.to_owned(), real: real.to_owned() };
        while let Some((outer, _)) = folder.uri.rsplit_once('/')
            && let Some(outer) = Folder::new(outer)
            && Some(&*outer.real) == folder.real.parent()
            && path(&folder.uri).is_some_and(|own| own.file_name() == folder.real.file_name())
        {
            folder = outer;
        }
        folder
    }

    /// The URI of a real path by way of this folder, if it is under that.
    pub(crate) fn uri_of(&self, real: &Path) -> Option<String> {
        let rest = escaped(real.strip_prefix(&self.real).ok()?)?;
        Some(if rest.is_empty() { self.uri.clone() } else { format!("{}/{rest}", self.uri) })
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_survives_its_uri_and_other_schemes_name_no_file() {
        let odd = Path::new("/my café/100%/#?.hs");
        assert_eq!(path(&uri(odd).unwrap()).as_deref(), Some(odd));
        assert_eq!(["untitled:One", "file://elsewhere/M.hs"].map(path), [None, None]);
        for written in ["file:/a [é]/M.hs", "FILE://localhost/a%20%5b%C3%a9%5D//./M.hs"] {
            assert_eq!(identity(written), "/a [é]/M.hs");
        }
    }
}
