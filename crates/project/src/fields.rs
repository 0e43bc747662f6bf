//! The outline of a `.cabal` or `cabal.project` file: fields and sections, by indentation or
//! braces.

use tyfam_diagnostics::FileId;

use crate::problem::Problem;
use crate::text::{Fault, Text};

const MAX_DEPTH: usize = 100;

#[derive(Clone, Debug)]
pub(crate) enum Entry<'a> {
    /// A name in lower case, and the lines of its value.
    Field(String, Vec<Text<'a>>),
    /// A keyword in lower case, what follows it on its line, and the contents.
    Section(String, Text<'a>, Vec<Entry<'a>>),
}

/// The first line of the value of the field `name`.
pub(crate) fn field<'a>(entries: &[Entry<'a>], name: &str) -> Option<Text<'a>> {
    entries.iter().find_map(|entry| match entry {
        Entry::Field(found, lines) if found == name => lines.first().copied(),
        _ => None,
    })
}

/// The sections with this keyword: what follows it, and their contents.
pub(crate) fn sections<'e, 'a>(
    entries: &'e [Entry<'a>],
    wanted: &'e str,
) -> impl Iterator<Item = (Text<'a>, &'e [Entry<'a>])> {
    entries.iter().filter_map(move |entry| match entry {
        Entry::Section(keyword, argument, contents) if keyword == wanted => {
            Some((*argument, &contents[..]))
        }
        _ => None,
    })
}

/// The column of what follows a brace on its line. No later line continues it.
const INLINE: usize = usize::MAX;

/// The lines that are left, each with its column, last first.
struct Lines<'a>(Vec<(usize, Text<'a>)>);

pub(crate) fn parse(text: &str, file: FileId) -> Result<Vec<Entry<'_>>, Fault> {
    parse_part(Text::new(text, file, 0))
}

/// The same for a part of a file, such as a script's block.
pub(crate) fn parse_part(whole: Text<'_>) -> Result<Vec<Entry<'_>>, Fault> {
    let mut lines = Lines(Vec::new());
    for line in whole.text.lines().rev() {
        let indentation = line.chars().take_while(|c| c.is_whitespace());
        let column = indentation.fold(0, |at, c| if c == '\t' { at / 8 * 8 + 8 } else { at + 1 });
        lines.put_back(column, whole.part(line));
    }
    let entries = lines.entries(0, 0)?;
    lines.0.pop().map_or(Ok(entries), |(_, line)| Err(line.fault(Problem::UnopenedBrace)))
}

impl<'a> Lines<'a> {
    fn put_back(&mut self, column: usize, line: Text<'a>) {
        let line = line.part(line.text.trim());
        if !line.text.is_empty() && !line.text.starts_with("--") {
            self.0.push((column, line));
        }
    }

    /// Takes `brace` if it is next, and leaves the rest of its line at `column`.
    fn brace(&mut self, brace: char, column: usize) -> Option<Text<'a>> {
        let (_, line) = self.0.pop_if(|(_, line)| line.text.starts_with(brace))?;
        let (brace, rest) = line.text.split_at(1);
        self.put_back(column, line.part(rest));
        Some(line.part(brace))
    }

    /// What `line` has before `brace`. The brace and the rest are put back.
    fn cut(&mut self, line: Text<'a>, brace: char) -> Text<'a> {
        let (before, rest) = line.text.split_at(line.text.find(brace).unwrap_or(line.text.len()));
        self.put_back(INLINE, line.part(rest));
        line.part(before.trim())
    }

    /// What `inside` reads between braces, if an opening one is next.
    fn braced<T>(
        &mut self,
        column: usize,
        inside: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        let Some(open) = self.brace('{', INLINE) else { return Ok(None) };
        let contents = inside(self)?;
        self.brace('}', column).ok_or_else(|| open.fault(Problem::UnclosedBrace))?;
        Ok(Some(contents))
    }

    /// The next line if it has at least this column and does not close a brace.
    fn next(&mut self, least: usize) -> Option<(usize, Text<'a>)> {
        self.0.pop_if(|(column, line)| *column >= least && !line.text.starts_with('}'))
    }

    /// The lines indented beyond `column`, or those in braces, however they are indented.
    fn value(&mut self, first: Text<'a>, column: usize) -> Result<Vec<Text<'a>>, Fault> {
        let mut value = Vec::new();
        // In `{a,b}/*.cabal` the braces are part of a pattern.
        let start = if first.text.is_empty() {
            self.0.last().map_or("", |(_, line)| line.text)
        } else {
            first.text
        };
        if start.starts_with('{') && !start.contains("}/") && !start.contains("}*") {
            self.put_back(INLINE, first);
            let braced = self.braced(column, |lines| {
                let next = || lines.next(0).map(|(_, line)| lines.cut(line, '}'));
                Ok(std::iter::from_fn(next).collect())
            });
            if let Some(value) = braced? {
                return Ok(value);
            }
        } else if !first.text.is_empty() {
            value.push(if column == INLINE { self.cut(first, '}') } else { first });
        }
        let later = || self.0.pop_if(|(at, _)| *at > column).map(|(_, line)| line);
        value.extend(std::iter::from_fn(later));
        Ok(value)
    }

    fn entries(&mut self, least: usize, depth: usize) -> Result<Vec<Entry<'a>>, Fault> {
        let mut found = Vec::new();
        while let Some((column, line)) = self.next(least) {
            let is_name = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
            let rest = line.text.trim_start_matches(is_name);
            let name = line.text[..line.text.len() - rest.len()].to_ascii_lowercase();
            if name.is_empty() {
                return Err(line.fault(Problem::NotFieldOrSection));
            } else if depth > MAX_DEPTH {
                return Err(line.fault(Problem::DeepSections));
            }
            found.push(if let Some(value) = rest.trim_start().strip_prefix(':') {
                Entry::Field(name, self.value(line.part(value.trim()), column)?)
            } else {
                let heading = &rest[..rest.find('{').unwrap_or(rest.len())];
                let argument = match heading.split_once(" --").or(heading.split_once("\t--")) {
                    Some((argument, _comment)) => line.part(argument.trim()),
                    None => self.cut(line.part(rest), '{'),
                };
                Entry::Section(name, argument, self.contents(column, depth + 1)?)
            });
        }
        Ok(found)
    }

    /// The entries of a section whose heading is at `column`.
    fn contents(&mut self, column: usize, depth: usize) -> Result<Vec<Entry<'a>>, Fault> {
        match self.braced(column, |lines| lines.entries(0, depth))? {
            Some(entries) => Ok(entries),
            None => self.entries(column.saturating_add(1), depth),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Vec<Entry<'_>>, (u32, u32)> {
        super::parse(text, FileId(0)).map_err(|it| (it.span.start, it.span.end))
    }

    fn outline(entries: &[Entry<'_>]) -> String {
        let shown = entries.iter().map(|entry| match entry {
            Entry::Field(name, lines) => {
                format!("{name}={:?}", Vec::from_iter(lines.iter().map(|it| it.text)))
            }
            Entry::Section(name, argument, contents) => {
                format!("{name} {}({})", argument.text, outline(contents))
            }
        });
        shown.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn braces_and_indentation_say_the_same() {
        for text in [
            "library\n if c -- {why}\n  a: 1\n else\n  a: 2\n b: 3\n  4\n",
            "library\n if c { a: 1 } else { a: 2 }\n b: 3\n  4\n",
            "library\n{\nif c {\na: 1\n} else { -- why\na: 2\n}\nb: {\n3\n4 }\n}\n",
            "library {\n if c\n { a: 1\n }\n else\n  a: 2\n b:\n  3\n  4\n}\n",
        ] {
            let expected = r#"library (if c(a=["1"]) else (a=["2"]) b=["3", "4"])"#;
            assert_eq!(outline(&parse(text).unwrap()), expected, "{text}");
        }
    }

    #[test]
    fn an_unmatched_brace_is_located() {
        assert_eq!(parse("library {\n a: 1\n").unwrap_err(), (8, 9));
        assert_eq!(parse("library\n a: 1\n}").unwrap_err(), (14, 15));
    }
}
