//! `tyfam cache`.

use std::fmt::Write;

use tyfam_driver::{Status, printable};
use tyfam_host::{Cache, Usage};

use crate::arguments::CacheAction;
use crate::output::{complain, to_stdout};

fn mebibytes(bytes: u64) -> String {
    format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
}

fn total<'a>(kinds: impl Iterator<Item = &'a Usage>) -> String {
    mebibytes(kinds.map(|usage| usage.bytes).sum())
}

pub(crate) fn cache(action: CacheAction) -> Status {
    let cache = Cache::of_user();
    let Some(folder) = cache.folder() else {
        return to_stdout("there is no cache, since there is no home folder\n", Status::Accepted);
    };
    let folder = printable(&folder.display().to_string()).into_owned();
    let kinds = cache.usage();
    let size = total(kinds.values());
    let text = match action {
        CacheAction::Show => {
            let mut text = format!("{folder}: {size} of at most {}\n", mebibytes(cache.limit()));
            for (kind, Usage { entries, bytes }) in &kinds {
                let _ =
                    writeln!(text, "{:>12} {entries:>7}  {}", mebibytes(*bytes), printable(kind));
            }
            text
        }
        CacheAction::Clear => {
            if let Err(error) = cache.clear() {
                complain("error", &format!("cannot clear {folder}: {error}"));
                return Status::Unusable;
            }
            format!("removed {size} from {folder}\n")
        }
    };
    to_stdout(&text, Status::Accepted)
}
