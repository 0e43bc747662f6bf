//! Mutants of the modules of a package's library, which cabal sets GHC up for.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use super::judges::{Interpreter, Verdict, ask_tyfam_in_package};
use super::{Arguments, Tally, mutate};

/// The name of the package in `folder`, if there is one.
pub(super) fn name(folder: &Path) -> Option<String> {
    let mut files = folder.read_dir().ok()?.filter_map(|it| Some(it.ok()?.path()));
    let description = files.find(|it| it.extension() == Some("cabal".as_ref()))?;
    Some(description.file_stem()?.to_string_lossy().into_owned())
}

pub(crate) fn copy(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in from.read_dir()? {
        let entry = entry?;
        if entry.path().is_file() {
            fs::write(to.join(entry.file_name()), fs::read(entry.path())?)?;
        } else if entry.file_type()?.is_dir() && entry.file_name() != "dist-newstyle" {
            copy(&entry.path(), &to.join(entry.file_name()))?;
        }
    }
    Ok(())
}

/// GHCi with the library loaded, and each of its modules with its file.
pub(super) fn start(
    folder: &Path,
    package: &str,
    arguments: &Arguments,
) -> Result<(Interpreter, Vec<(String, PathBuf)>)> {
    let mut command = Command::new("cabal");
    command.current_dir(folder).args(["repl", "--offline", &format!("lib:{package}")]);
    command.arg("--with-ghc").arg(arguments.ghc.command().get_program());
    // Away from the package, where tyfam would take it for the last build.
    command.arg("--builddir").arg(folder.with_file_name("build"));
    command.args(["-fno-code", "-w", "-ignore-dot-ghci"].map(|it| format!("--repl-options={it}")));
    let mut interpreter = Interpreter::of(command).context("`cabal repl` did not start")?;
    interpreter.say(":set -fno-hide-source-paths");
    let shown = interpreter.say(":show modules").context("GHCi lists no modules")?;
    let modules = shown.iter().filter_map(|line| {
        let (name, rest) = line.split_once('(')?;
        Some((name.trim().to_owned(), folder.join(rest.split(',').next()?.trim())))
    });
    // GHCi cannot be asked to load a boot file.
    let is_own = |(name, file): &(String, PathBuf)| {
        !name.ends_with("[boot]") && file.starts_with(folder) && file.is_file()
    };
    Ok((interpreter, modules.filter(is_own).collect()))
}

/// Both judge a changed module with those that it imports, and not those that import it.
pub(super) fn mutants(
    original: &Path,
    count: usize,
    arguments: &Arguments,
    tally: &mut Tally,
) -> Result<()> {
    let package = name(original).context("there is no package")?;
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path().canonicalize()?.join("package");
    let tyfam = arguments.tyfam()?;
    copy(original, &folder)?;
    let (mut interpreter, mut modules) = start(&folder, &package, arguments)?;
    modules.sort();
    let mut originals = Vec::new();
    for (module, file) in modules {
        if ask_tyfam_in_package(&tyfam, &arguments.ghc, &folder, &file)? == Verdict::Accepts {
            originals.extend(fs::read_to_string(&file).map(|text| (module, file, text)));
        }
    }
    ensure!(!originals.is_empty(), "GHC and tyfam accept no module of `{package}`");
    let mut rng = Rng::with_seed(arguments.seed);
    let mut seen = HashSet::new();
    for _ in 0..count.saturating_mul(20) {
        let (module, file, text) = &originals[rng.usize(..originals.len())];
        let Some(mutant) = mutate::mutate(text, &mut rng) else { continue };
        if !seen.insert(mutant.text.clone()) {
            continue;
        }
        fs::write(file, &mutant.text)?;
        let ours = ask_tyfam_in_package(&tyfam, &arguments.ghc, &folder, file)?;
        let theirs = interpreter.reload(module);
        fs::write(file, text)?;
        if matches!(theirs, Verdict::Fails(_)) {
            interpreter = start(&folder, &package, arguments)?.0;
        }
        let kept =
            arguments.keep.join(format!("{package}-{module}-{}-{}.hs", arguments.seed, seen.len()));
        let origin = format!("{module} of {package}, {}", mutant.change);
        if tally.add([ours, theirs], &kept, Some(&origin)).is_disagreement() {
            fs::write(kept, mutant.text)?;
        }
        if seen.len() == count {
            break;
        }
    }
    Ok(())
}
