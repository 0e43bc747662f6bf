//! Has the language server rename and rewrite at random places of a package, and checks the results.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;

use crate::bench::client::{Server, place, uri};
use crate::bench::packages::Package;
use crate::compare::package::copy;
use crate::files::files_where;
use crate::ghc::Ghc;

/// Most words are keywords, comments or installed names, so this many are tried for each result.
const TRIES: usize = 40;

/// Rename random names in packages, which must still check, and apply random code actions, which must still parse
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Packages that check; they are not changed
    #[arg(value_name = "DIR", required = true)]
    packages: Vec<PathBuf>,
    /// How many names to rename in each
    #[arg(long, value_name = "N", default_value = "20")]
    renames: usize,
    /// How many of those results GHC checks too
    #[arg(long, value_name = "N", default_value = "2")]
    sample: usize,
    /// How many code actions to apply in each
    #[arg(long, value_name = "N", default_value = "20")]
    actions: usize,
    #[arg(long, default_value = "1")]
    seed: u64,
    /// Let tyfam run the packages' splices
    #[arg(long)]
    run_code: bool,
    #[command(flatten)]
    ghc: Ghc,
}

/// Each run of letters in `text` that could be a name, with its offset.
pub(crate) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let words = text.split(|it: char| !it.is_alphanumeric() && !"_'".contains(it));
    let words = words.filter(|it| it.starts_with(char::is_alphabetic));
    words.map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word))
}

/// `text` after the protocol's `edits`.
fn edited(text: &str, edits: &Value) -> Option<String> {
    let offset = |position: &Value| {
        let lines = text.split_inclusive('\n').take(position["line"].as_u64()? as usize);
        Some(lines.map(str::len).sum::<usize>() + position["character"].as_u64()? as usize)
    };
    let mut placed = Vec::new();
    for edit in edits.as_array()? {
        let range = offset(&edit["range"]["start"])?..offset(&edit["range"]["end"])?;
        placed.push((range, edit["newText"].as_str()?));
    }
    placed.sort_by_key(|(range, _)| range.start);
    let mut result = String::new();
    let mut done = 0;
    for (range, new) in placed {
        result += text.get(done..range.start)?;
        result += new;
        done = range.end;
    }
    Some(result + text.get(done..)?)
}

/// A word of a package.
struct Spot {
    line: String,
    /// The names of its file and its line.
    shown: String,
    params: Value,
}

/// The server reads the package where it is, and the edits are made to a copy.
struct Trial<'a> {
    arguments: &'a Arguments,
    original: PathBuf,
    copy: PathBuf,
    /// The copy's library.
    package: Package,
    /// Each file's path inside the package, by its URI in the original.
    paths: BTreeMap<String, PathBuf>,
    server: Server,
    random: Rng,
    faults: usize,
}

impl Arguments {
    fn tyfam(&self, task: &str, folder: &Path) -> Result<Command> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg(task).args(self.ghc.flags()).current_dir(folder);
        command.args(self.run_code.then_some("--run-code"));
        Ok(command)
    }
}

impl Trial<'_> {
    fn spot(&mut self) -> Result<Spot> {
        // What a preprocessor has written lies elsewhere.
        let own = self.package.files.iter().filter_map(|it| it.strip_prefix(&self.copy).ok());
        let path = self.random.choice(Vec::from_iter(own)).context("it has no library")?;
        let text = fs::read_to_string(self.copy.join(path))?;
        let (offset, _) = self.random.choice(Vec::from_iter(words(&text))).unwrap_or_default();
        let params = place(&self.original.join(path), &text, offset);
        let number = text[..offset].matches('\n').count();
        let line = text.lines().nth(number).unwrap_or_default().to_owned();
        Ok(Spot { line, shown: format!("{}:{}", path.display(), number + 1), params })
    }

    fn check(&self) -> Result<Output> {
        let mut command = self.arguments.tyfam("check", &self.copy)?;
        Ok(command.args(["-w", "--format", "json"]).output()?)
    }

    /// Makes `edit` for as long as `judge` takes to give its complaint, if it has one.
    fn judge(
        &mut self,
        title: &str,
        edit: &Value,
        judge: impl Fn(&Self) -> Result<Option<String>>,
    ) -> Result<()> {
        let mut saved = Vec::new();
        for (uri, edits) in edit["changes"].as_object().context("an edit has no changes")? {
            let path = self.paths.get(uri).with_context(|| format!("{title} edits {uri}"))?;
            let path = self.copy.join(path);
            let text = fs::read_to_string(&path)?;
            fs::write(&path, edited(&text, edits).with_context(|| format!("{title}: {edits}"))?)?;
            saved.push((path, text));
        }
        if let Some(complaint) = judge(self)? {
            self.faults += 1;
            println!("{title}\n  {}", String::from_iter(complaint.chars().take(500)));
        }
        saved.into_iter().try_for_each(|(path, text)| Ok(fs::write(path, text)?))
    }

    fn rejection(&self, with_ghc: bool) -> Result<Option<String>> {
        let mut output = self.check()?;
        if output.status.success() && with_ghc {
            output = self.package.ghc_command(&self.arguments.ghc).output()?;
        }
        let said = [output.stdout, output.stderr].concat();
        Ok((!output.status.success()).then(|| String::from_utf8_lossy(&said).into_owned()))
    }

    fn syntax_error(&self) -> Result<Option<String>> {
        let said = String::from_utf8(self.check()?.stdout)?;
        let mut found = said.lines().filter_map(|it| serde_json::from_str::<Value>(it).ok());
        Ok(found.find(|it| it["code"] == "syntax").map(|it| it.to_string()))
    }

    fn rename(&mut self) -> Result<String> {
        let mut done = 0;
        let mut refused = 0;
        for _ in 0..self.arguments.renames * TRIES {
            if done == self.arguments.renames {
                break;
            }
            let Spot { line, shown, mut params } = self.spot()?;
            let prepared = self.server.request("textDocument/prepareRename", params.clone())?;
            let column = |end: &str| Some(prepared["result"][end]["character"].as_u64()? as usize);
            let Some((start, end)) = column("start").zip(column("end")) else { continue };
            let word = line.get(start..end).context(shown.clone())?;
            params["newName"] = format!("{word}Anew").into();
            let response = self.server.request("textDocument/rename", params)?;
            if let Some(reason) = response["error"]["message"].as_str() {
                eprintln!("{shown}: `{word}` is refused: {reason}");
                refused += 1;
                continue;
            }
            let with_ghc = done < self.arguments.sample;
            let title = format!("{shown}: rename `{word}`");
            self.judge(&title, &response["result"], |it| it.rejection(with_ghc))?;
            done += 1;
        }
        Ok(format!("{done} renamed, {refused} refused"))
    }

    fn act(&mut self) -> Result<String> {
        let mut done = 0;
        for _ in 0..self.arguments.actions * TRIES {
            if done == self.arguments.actions {
                break;
            }
            let Spot { shown, params, .. } = self.spot()?;
            let response = self.server.request("textDocument/codeAction", params)?;
            let offered = response["result"].as_array();
            let Some(action) = offered.and_then(|it| self.random.choice(it)) else { continue };
            let title = format!("{shown}: {}", action["title"]);
            self.judge(&title, &action["edit"], Self::syntax_error)?;
            done += 1;
        }
        Ok(format!("{done} actions"))
    }
}

/// Gives the number of faults.
fn try_package(arguments: &Arguments, folder: &Path) -> Result<usize> {
    let original = folder.canonicalize()?;
    let scratch = tempfile::tempdir()?;
    let copied = scratch.path().canonicalize()?.join("package");
    copy(&original, &copied)?;
    let files = files_where(&original, &|_| true)?;
    let inside = |file: &PathBuf| Some((uri(file), file.strip_prefix(&original).ok()?.to_owned()));
    let mut trial = Trial {
        arguments,
        package: Package::read(&copied, &arguments.ghc)?,
        copy: copied,
        paths: files.iter().filter_map(inside).collect(),
        server: Server::start(arguments.tyfam("lsp", &original)?, Some(&original))?,
        original,
        random: Rng::with_seed(arguments.seed),
        faults: 0,
    };
    ensure!(trial.check()?.status.success(), "it does not check as it is");
    let renamed = trial.rename()?;
    let acted = trial.act()?;
    println!("{}: {renamed}, {acted}, {} faults", folder.display(), trial.faults);
    trial.server.close()?;
    Ok(trial.faults)
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let mut faults = 0;
    for folder in &arguments.packages {
        faults += try_package(arguments, folder).context(folder.display().to_string())?;
    }
    Ok(if faults == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
