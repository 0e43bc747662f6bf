//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The file that a URI names, if it names one on this machine.
pub(crate) fn path(uri: &Uri) -> Option<PathBuf> {
    let is_local = uri.authority().is_none_or(|it| ["", "localhost"].contains(&it.as_str()));
    if !is_local || !uri.scheme()?.eq_lowercase("file") {
        return None;
    }
    let decoded = percent_decode_str(uri.path().as_str()).decode_utf8().ok()?;
    let path = Path::new(if cfg!(windows) { decoded.trim_start_matches('/') } else { &decoded });
    path.is_absolute().then(|| path.to_owned())
}

/// The URI of an absolute path.
pub(crate) fn uri(path: &Path) -> Option<Uri> {
    let text = path.to_str()?;
    let text = if cfg!(windows) {
        format!("/{}", text.trim_start_matches(r"\\?\").replace('\\', "/"))
    } else {
        text.to_owned()
    };
    format!("file://{}", percent_encode(text.as_bytes(), ESCAPED)).parse().ok()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_survives_its_uri_and_other_schemes_name_no_file() {
        let odd = Path::new("/my café/100%/#?.hs");
        assert_eq!(path(&uri(odd).unwrap()).as_deref(), Some(odd));
        assert_eq!(
            ["untitled:One", "file://elsewhere/M.hs"].map(|it| path(&it.parse().unwrap())),
            [None, None]
        );
    }
}
