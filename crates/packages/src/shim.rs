//! Telling a program that always starts the same tool from a version manager's shim, which chooses one by
//! the folder or the environment.

use std::fs;
use std::path::Path;

const MAX_SCRIPT_SIZE: u64 = 1 << 16;

/// The keywords whose command makes a choice.
const BRANCHES: [&str; 6] = ["if", "elif", "while", "until", "case", "for"];

/// Whether the program at the real path `real`, which has just answered with `version`, always will.
pub(crate) fn is_fixed(real: &Path, version: &str) -> bool {
    if real.to_string_lossy().contains(version) {
        return true;
    }
    let is_small = real.metadata().is_ok_and(|it| it.len() < MAX_SCRIPT_SIZE);
    is_small && fs::read_to_string(real).is_ok_and(|script| is_fixed_script(&script, version))
}

/// Whether a shell script names `version` outside its comments, and depends on nothing but its arguments.
fn is_fixed_script(script: &str, version: &str) -> bool {
    let is_shell = script.lines().next().is_some_and(|first| first.contains("sh"));
    let lines = script.lines().map(|line| line.split(" #").next().unwrap_or_default().trim());
    let code = Vec::from_iter(lines.filter(|line| !line.starts_with('#'))).join("\n");
    let has_substitution = code.contains("$(") || code.contains('`');
    is_shell
        && code.contains(version)
        && !has_substitution
        && !reads_environment(&code)
        && code.split(['\n', ';']).all(tests_only_arguments)
}

/// Whether `code` uses a variable that it has not set, as in `${GHC_VERSION:-9.6.6}`.
fn reads_environment(code: &str) -> bool {
    code.match_indices('$').any(|(at, _)| {
        let rest = code[at + 1..].trim_start_matches('{');
        let name = rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next();
        let Some(name) = name.filter(|it| it.starts_with(|c: char| !c.is_ascii_digit())) else {
            return false;
        };
        let earlier_lines = code[..at].rsplit_once('\n').map_or("", |(earlier, _)| earlier);
        !earlier_lines.contains(&format!("{name}="))
    })
}

/// Whether a command makes no choice, or one like `if [ "$1" = --info ]`.
fn tests_only_arguments(command: &str) -> bool {
    let words = command.split_whitespace().skip_while(|it| ["then", "else", "do"].contains(it));
    let mut words = words.peekable();
    if words.next_if(|it| [".", "source"].contains(it)).is_some() {
        return false;
    }
    let is_branch = words.next_if(|it| BRANCHES.contains(it)).is_some();
    if !is_branch && !command.contains("&&") && !command.contains("||") {
        return true;
    }
    let subject = words.find(|it| !["[", "[[", "test"].contains(it));
    subject.is_some_and(|it| ["$1", "$@", "$*", "$#"].contains(&it.trim_matches('"')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_script_that_cannot_choose_is_fixed() {
        let is_fixed = |body: &str| is_fixed_script(&format!("#!/bin/sh\n{body}\n"), "9.6.6");
        assert!(is_fixed("own=\"/lib/ghc-9.6.6\"\nexec \"$own\" -B/lib ${1+\"$@\"}"));
        assert!(is_fixed("if [ \"$1\" = -V ]; then echo 9.6.6; else exec /ghc \"$@\"; fi"));
        for shim in [
            "# asdf-plugin: ghc 9.6.6\nexec asdf exec ghc \"$@\"",
            "if [ -e .newer ]; then exec ghc-9.10 \"$@\"; fi\nexec ghc-9.6.6 \"$@\"",
            "grep -q new .tool-versions && exec ghc-9.10 \"$@\"\nexec ghc-9.6.6 \"$@\"",
            "exec ghc-${GHC_VERSION:-9.6.6} \"$@\"",
            "v=${v:-9.6.6}\nexec ghc-$v \"$@\"",
            "v=$(cat .version || echo 9.6.6)\nexec ghc-$v \"$@\"",
            "v=9.6.6\n. ./.version\nexec ghc-$v \"$@\"",
        ] {
            assert!(!is_fixed(shim), "{shim}");
        }
    }
}
