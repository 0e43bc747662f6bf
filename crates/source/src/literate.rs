//! Literate Haskell, in both styles. The code keeps its lines and columns.

use crate::problem::Problem;

/// What is wrong, and on which line, counted from 0.
pub(crate) type Fault = (usize, Problem);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Bird,
    Prose,
    Neutral,
}

/// The code of a `.lhs` file, with the prose blanked out.
pub(crate) fn unliterate(text: &str) -> Result<String, Fault> {
    let mut code = String::with_capacity(text.len());
    let mut block_start = None;
    let mut has_code = false;
    let mut previous = Line::Neutral;
    for (number, line) in text.lines().enumerate() {
        let mut current = Line::Neutral;
        match block_start {
            Some(_) if line.starts_with("\\end{code}") => block_start = None,
            Some(_) => code.push_str(line),
            None if line.trim_start().starts_with("\\begin{code}") => {
                (block_start, has_code) = (Some(number), true)
            }
            None if line.trim_start().starts_with("\\end{code}") => {
                return Err((number, Problem::UnopenedCode));
            }
            None if line.starts_with('>') => {
                code.extend([" ", &line[1..]]);
                current = Line::Bird;
                has_code = true;
            }
            None if line.starts_with("#!") || line.trim().is_empty() => {}
            // For the preprocessor.
            None if line.starts_with('#') => code.push_str(line),
            None => current = Line::Prose,
        }
        if matches!((previous, current), (Line::Bird, Line::Prose) | (Line::Prose, Line::Bird)) {
            return Err((number, Problem::ProseBesideCode));
        }
        previous = current;
        code.push('\n');
    }
    if !has_code {
        return Err((0, Problem::NoCode));
    }
    block_start.map_or(Ok(code), |start| Err((start, Problem::UnclosedCode)))
}
