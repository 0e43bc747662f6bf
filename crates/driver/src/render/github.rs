//! Diagnostics as workflow commands, which GitHub Actions shows as annotations.

use tyfam_diagnostics::{Diagnostic, Severity};
use tyfam_source::Sources;

use super::text::{extent, in_repository, printable, with_remarks};

/// A command is one line, so text that is escaped in this way cannot start another.
fn data(text: &str) -> String {
    printable(text).replace('%', "%25").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

pub(super) fn diagnostic(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let command = if diagnostic.severity == Severity::Warning { "warning" } else { "error" };
    let (path, [start, end]) = extent(sources, diagnostic.span);
    let file = property(&in_repository(path));
    // GitHub refuses columns in an annotation of several lines.
    let columns = if start.line == end.line {
        format!(",col={},endColumn={}", start.column, end.column)
    } else {
        String::new()
    };
    format!(
        "::{command} file={file},line={},endLine={}{columns},title={}::{}\n",
        start.line,
        end.line,
        property(diagnostic.code.0),
        data(&with_remarks(diagnostic)),
    )
}

/// Something that has no place in a file.
pub(super) fn remark(is_fault: bool, message: &str) -> String {
    format!("::{} title=tyfam::{}\n", if is_fault { "error" } else { "notice" }, data(message))
}

/// `text` with nothing that a runner would take for a command: `::` that starts a line, or `##[` anywhere.
pub fn without_commands(text: &str) -> String {
    let mut safe = String::new();
    for line in printable(text).split_inclusive('\n') {
        if line.trim_start().starts_with("::") {
            safe.push('\\');
        }
        safe += &line.replace("##[", "##\\[");
    }
    safe
}
