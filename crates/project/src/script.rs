//! Cabal scripts: single files that describe themselves in a `{- cabal:` comment.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use tyfam_source::Files;

use crate::cabal_project;
use crate::conditions::Platform;
use crate::fields::{self, Entry};
use crate::layout::Layout;
use crate::problem::Problem;
use crate::root::folder_of;
use crate::text::{Fault, Text};

const PACKAGE_BLOCK: &str = "{- cabal:";
const PROJECT_BLOCK: &str = "{- project:";
/// How far into a file its block may start.
const HEAD_SIZE: usize = 8192;

/// Whether the file at `path` starts like a cabal script.
pub fn is_script(path: &Path) -> bool {
    let mut head = [0; HEAD_SIZE];
    // Reading a pipe would use it up.
    let file = if path.is_file() { File::open(path).ok() } else { None };
    let length = file.and_then(|mut it| it.read(&mut head).ok()).unwrap_or(0);
    let head = String::from_utf8_lossy(&head[..length]);
    head.contains(PACKAGE_BLOCK) && head.lines().any(|line| line.trim_end() == PACKAGE_BLOCK)
}

/// The line `marker`, and what is between it and the line `-}`.
fn block<'a>(script: Text<'a>, marker: &str) -> Result<Option<(Text<'a>, Text<'a>)>, Fault> {
    let mut lines = script.text.lines().map(|line| script.part(line.trim_end()));
    let Some(start) = lines.find(|line| line.text == marker) else { return Ok(None) };
    let end = lines.find(|line| line.text == "-}");
    let end = end.ok_or_else(|| start.fault(Problem::UnclosedScriptBlock))?;
    let contents = &script.text[start.span.end as usize..end.span.start as usize];
    Ok(Some((start, script.part(contents))))
}

/// The package that cabal makes of the script at `path`, whose text is `script`.
pub(crate) fn entries<'a>(script: Text<'a>, path: &'a Path) -> Result<Vec<Entry<'a>>, Fault> {
    let Some((marker, contents)) = block(script, PACKAGE_BLOCK)? else { return Ok(Vec::new()) };
    let made = |text| Text {
        text,
        span: tyfam_diagnostics::Span { end: marker.span.start, ..marker.span },
    };
    let field = |name: &str, text| Entry::Field(name.to_owned(), vec![made(text)]);
    let name = path.file_name().and_then(|it| it.to_str()).unwrap_or_default();
    let mut fields = vec![field("default-language", "Haskell2010")];
    fields.extend(fields::parse_part(contents)?);
    fields.push(field("main-is", name));
    let executable = Entry::Section("executable".to_owned(), made("script"), fields);
    Ok(vec![field("name", "fake-package"), field("cabal-version", "3.4"), executable])
}

impl Layout {
    /// Takes a cabal script as a project of its own. If that fails, `files` says why.
    #[doc(hidden)]
    pub fn of_script(path: &Path, platform: &Platform, files: &mut Files) -> Option<Layout> {
        let mut layout = Layout {
            folder: folder_of(path).to_owned(),
            packages: vec![path.to_owned()],
            is_script: true,
            ..Layout::default()
        };
        let (file, source) = files.read(path)?;
        let result = block(Text::new(&source.text, file, 0), PROJECT_BLOCK).and_then(|found| {
            let Some((_, contents)) = found else { return Ok(()) };
            cabal_project::read_block(contents, path, &mut layout, platform, files)
        });
        result.map_err(|fault| files.diagnostics.push(*fault)).ok()?;
        Some(layout)
    }
}
