//! Prints the tree of a Haskell file, or of a small sample, and what is wrong with it.

use tyfam_syntax::{Extensions, Mode, parse};

const SAMPLE: &str = "double :: Int -> Int\ndouble x = x + x\n\nbroken = (1 +\n";

fn main() -> std::io::Result<()> {
    let text = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read_to_string)?;
    let parse = parse(&text, Mode::Module, Extensions::default());
    print!("{}", parse.outline());
    for problem in parse.problems() {
        println!("bytes {:?}: {}", problem.range, problem.message);
    }
    Ok(())
}
