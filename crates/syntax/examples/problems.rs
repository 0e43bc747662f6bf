//! Parses Haskell files, and lists their problems. An argument `-XName` sets an extension.

use tyfam_syntax::{Extensions, Mode, parse};

fn main() -> std::io::Result<()> {
    let mut extensions = Extensions::default().strict();
    for argument in std::env::args().skip(1) {
        if let Some(changed) = argument.strip_prefix("-X").and_then(|it| extensions.with_flag(it)) {
            extensions = changed;
            continue;
        }
        let text = String::from_utf8_lossy(&std::fs::read(&argument)?).into_owned();
        for problem in parse(&text, Mode::Module, extensions).problems() {
            let line = text[..problem.range.start as usize].matches('\n').count() + 1;
            println!("{argument}:{line}: {}", problem.message);
        }
    }
    Ok(())
}
