//! Text for the user, plain or in Markdown.

/// How a text for the user is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    /// As it is to be shown.
    Plain,
    /// In Markdown, with the program's own text escaped.
    Markdown,
}

/// More backticks than `text` has in a row, and at least `least`.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

impl Markup {
    /// A block of Haskell, in a fence that nothing in it can close.
    pub(crate) fn block(self, text: &str) -> String {
        if self == Markup::Plain {
            return format!("{text}\n");
        }
        let fence = fence(text, 3);
        format!("{fence}haskell\n{text}\n{fence}\n")
    }

    /// Code within a sentence.
    pub(crate) fn code(self, text: &str) -> String {
        let fence = fence(text, 1);
        let padding = if fence.len() > 1 { " " } else { "" };
        format!("{fence}{padding}{text}{padding}{fence}")
    }

    /// Words in which nothing is markup.
    pub(crate) fn words(self, text: &str) -> String {
        let mut escaped = String::with_capacity(text.len());
        for c in text.chars() {
            if self == Markup::Markdown && "\\*_[]<>&#~|`".contains(c) {
                escaped.push('\\');
            }
            escaped.push(c);
        }
        escaped
    }

    /// A sentence in which only what is between backquotes is markup.
    pub(crate) fn prose(self, text: &str) -> String {
        let piece = |(index, piece): (usize, &str)| {
            if index % 2 == 0 { self.words(piece) } else { piece.to_owned() }
        };
        Vec::from_iter(text.split('`').enumerate().map(piece)).join("`")
    }
}
