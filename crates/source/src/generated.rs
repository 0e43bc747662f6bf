//! The output of a preprocessor, with the lines of its input.

use std::path::{Path, PathBuf};

use crate::sources::Source;

/// The line and the file that `{-# LINE 3 "M.y" #-}` or `# 3 "M.y"` gives to the next line.
fn marker(line: &str) -> Option<(u32, &str)> {
    let rest = line
        .trim_start()
        .strip_prefix("{-# LINE")
        .or_else(|| line.strip_prefix("#line").or_else(|| line.strip_prefix('#')))?;
    let (number, rest) = rest.split_once('"')?;
    Some((number.trim().parse().ok()?, rest.split_once('"')?.0))
}

/// What a program made of the file at `path`. A line that came from elsewhere counts as the last
/// one that came from that file. `is_preprocessed` says that unlit and CPP have run too.
pub fn generated(path: PathBuf, output: &str, is_preprocessed: bool) -> Source {
    let mut text = String::new();
    let mut original_lines = Vec::new();
    let mut next = 1u32;
    let mut is_own = true;
    for line in output.lines() {
        let marker = marker(line);
        original_lines.push(next.max(1));
        match marker {
            Some((number, name)) => {
                is_own = Path::new(name).file_name() == path.file_name();
                next = if is_own { number } else { next };
            }
            None => next = next.saturating_add(is_own.into()),
        }
        text.extend([if marker.is_some() && line.starts_with('#') { "" } else { line }, "\n"]);
    }
    let mut source = Source::new(path, text);
    source.is_altered = vec![true; original_lines.len()];
    source.original_lines = original_lines;
    source.is_preprocessed = is_preprocessed;
    source
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markers_give_the_lines_of_the_input() {
        let output = "top\n{-# LINE 7 \"src/M.x\" #-}\na\nb\n# 1 \"template\"\nc\nd\n";
        let source = generated("M.x".into(), output, false);
        let line = |word| source.position(source.text.rfind(word).unwrap() as u32).line;
        assert_eq!(["top", "a", "b", "c", "d"].map(line), [1, 7, 8, 9, 9]);
    }
}
