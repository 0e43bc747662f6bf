//! From Haddock's markup to Markdown, or to plain text.

use crate::markup::Markup;
use crate::words::{is_symbol, is_word};

/// `text` up to a `closer` that no backslash escapes, and what follows that.
fn until<'a>(text: &'a str, closer: &str) -> Option<(&'a str, &'a str)> {
    let (at, _) = text.match_indices(closer).find(|&(at, _)| !text[..at].ends_with('\\'))?;
    (at > 0).then(|| (&text[..at], &text[at + closer.len()..]))
}

/// The name that follows a `'` or a backtick, if one ends with another, and the rest.
fn identifier(text: &str) -> Option<(&str, &str)> {
    let is_part = |c: char| is_word(c) || is_symbol(c) || "(),`".contains(c);
    let run = &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())];
    let mut ends = run.match_indices(['\'', '`']).map(|(at, _)| at).filter(|&at| at > 0);
    let end = ends.find(|&at| !run[at + 1..].starts_with(['\'', '`']))?;
    Some((&text[..end], &text[end + 1..]))
}

/// Code, without the marks that Haddock reads inside it.
fn bare(code: &str) -> String {
    let mut text = String::new();
    let mut rest = code;
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        let link = if first == '\'' && !text.ends_with(is_word) { identifier(rest) } else { None };
        // `'a'` is more likely a character.
        if let Some((name, after)) =
            link.filter(|(name, _)| name.len() > 1 || name.starts_with(is_symbol))
        {
            text += name;
            rest = after;
        } else if first == '\\' && rest.starts_with(|c: char| c.is_ascii_punctuation()) {
            text += &rest[..1];
            rest = &rest[1..];
        } else {
            text.push(first);
        }
    }
    text
}

fn link(label: &str, address: &str, markup: Markup) -> Option<String> {
    let is_web = ["http://", "https://"].iter().any(|scheme| address.starts_with(scheme));
    if !is_web || address.contains(|c: char| c.is_whitespace() || "<>".contains(c)) {
        return None;
    }
    Some(match markup {
        Markup::Markdown => format!("[{}](<{address}>)", markup.words(label)),
        Markup::Plain if label == address => address.to_owned(),
        Markup::Plain => format!("{label} ({address})"),
    })
}

/// The piece of markup that `text` starts with, rendered, and the rest.
fn marked(text: &str, starts_word: bool, markup: Markup) -> Option<(String, &str)> {
    let emphasis = |inner: &str, mark: &str| {
        let mark = if markup == Markup::Markdown { mark } else { "" };
        format!("{mark}{}{mark}", inline(inner.trim(), markup))
    };
    let after = text.get(1..)?;
    match text.as_bytes()[0] {
        b'\\' if after.starts_with(['(', '[']) => {
            let (formula, rest) =
                until(&after[1..], if after.starts_with('(') { "\\)" } else { "\\]" })?;
            Some((markup.code(&formula.replace("\\mathcal{O}", "O").replace("\\log", "log")), rest))
        }
        b'\\' => {
            let (escaped, rest) = after.split_at_checked(1)?;
            Some((markup.words(escaped), rest))
        }
        b'@' if after.starts_with("since") => Some(("Since".to_owned(), &after["since".len()..])),
        b'@' => until(after, "@")
            .map(|(code, rest)| (markup.code(&bare(code).replace('\n', " ")), rest)),
        b'\'' | b'`' if starts_word => {
            identifier(after).map(|(name, rest)| (markup.code(name), rest))
        }
        b'"' => {
            let (name, rest) = until(after, "\"")?;
            let is_module = name
                .split('.')
                .all(|part| part.starts_with(char::is_uppercase) && part.chars().all(is_word));
            is_module.then(|| (markup.code(name), rest))
        }
        b'/' if starts_word && !after.starts_with(' ') => {
            let (inner, rest) = until(after, "/").filter(|(inner, _)| !inner.contains('\n'))?;
            Some((emphasis(inner, "*"), rest))
        }
        b'_' => {
            until(after.strip_prefix('_')?, "__").map(|(inner, rest)| (emphasis(inner, "**"), rest))
        }
        b'<' => {
            let (inner, rest) = until(after, ">")?;
            let (address, label) = inner.split_once(char::is_whitespace).unwrap_or((inner, inner));
            Some((link(label, address, markup)?, rest))
        }
        b'[' => {
            let (label, rest) = until(after, "]")?;
            let (address, rest) = until(rest.strip_prefix('(')?, ")")?;
            Some((link(label, address, markup)?, rest))
        }
        _ => None,
    }
}

fn inline(text: &str, markup: Markup) -> String {
    let mut rendered = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let starts_word = !text[..text.len() - rest.len()].ends_with(char::is_alphanumeric);
        let (plain, after) = rest.split_at(first.len_utf8());
        let (piece, after) =
            marked(rest, starts_word, markup).unwrap_or_else(|| (markup.words(plain), after));
        rendered += &piece;
        rest = after;
    }
    rendered
}

/// The lines, without the indentation that they share.
fn dedented(lines: &[&str]) -> String {
    let indentation = |line: &&str| line.len() - line.trim_start_matches(' ').len();
    let shared = lines.iter().filter(|line| !line.trim().is_empty()).map(indentation).min();
    let lines = lines.iter().map(|line| line.get(shared.unwrap_or(0)..).unwrap_or("").trim_end());
    Vec::from_iter(lines).join("\n")
}

/// The mark of a list's item in Markdown, and the item.
fn item(line: &str) -> Option<(String, &str)> {
    let (mark, rest) = line.split_once(' ')?;
    let number = mark.strip_suffix('.').or_else(|| mark.strip_prefix('(')?.strip_suffix(')'));
    match number {
        Some(number) if number.parse::<u16>().is_ok() => Some((format!("{number}. "), rest)),
        _ => ["*", "-"].contains(&mark).then(|| ("- ".to_owned(), rest)),
    }
}

/// The block that `lines` start with, and how many of them it takes.
fn block(lines: &[&str], markup: Markup) -> (String, usize) {
    let first = lines[0].trim();
    let count = |goes_on: &dyn Fn(&str) -> bool| {
        1 + lines[1..].iter().take_while(|line| goes_on(line.trim())).count()
    };
    if first == "@" {
        let end = count(&|line| line != "@");
        return (markup.block(&bare(&dedented(&lines[1..end]))), lines.len().min(end + 1));
    }
    if first.starts_with(">>>") || first.starts_with("prop>") {
        let end = count(&|line| !line.is_empty());
        return (markup.block(&dedented(&lines[..end])), end);
    }
    if first.starts_with('>') {
        let end = count(&|line| line.starts_with('>'));
        let code = Vec::from_iter(lines[..end].iter().map(|line| &line.trim_start()[1..]));
        return (markup.block(&dedented(&code)), end);
    }
    if let Some(heading) =
        first.strip_prefix('=').and_then(|rest| rest.trim_start_matches('=').strip_prefix(' '))
    {
        let mark = if markup == Markup::Markdown { "#### " } else { "" };
        return (format!("{mark}{}\n", inline(heading.trim_matches('_'), markup)), 1);
    }
    let listed = item(first);
    let end = count(&|line| {
        !line.is_empty()
            && line != "@"
            && !line.starts_with('>')
            && (listed.is_none() || item(line).is_none())
    });
    let (mark, start) = listed.unwrap_or((String::new(), first));
    let words =
        Vec::from_iter([start].into_iter().chain(lines[1..end].iter().map(|line| line.trim())));
    (format!("{mark}{}\n", inline(&words.join("\n"), markup)), end)
}

/// A documentation comment, without its marks, as text for the user.
pub(crate) fn render(comment: &str, markup: Markup) -> String {
    let lines = Vec::from_iter(comment.lines());
    let mut blocks = Vec::new();
    let mut rest = &lines[..];
    while let Some(start) = rest.iter().position(|line| !line.trim().is_empty()) {
        let (rendered, count) = block(&rest[start..], markup);
        blocks.push(rendered);
        rest = &rest[start + count..];
    }
    blocks.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_becomes_markdown_and_the_rest_stays_text() {
        for (haddock, markdown) in [
            ("Like 'foldl'', but it's @a * 'b2'@.", "Like `foldl'`, but it's `a * b2`.\n"),
            (
                "/O(n)/ and __bold__ in \"Data.Map\", a/b",
                "*O(n)* and **bold** in `Data.Map`, a/b\n",
            ),
            ("<b>[x](command:y) *", "\\<b\\>\\[x\\](command:y) \\*\n"),
            ("See <https://a.b/c this>.", "See [this](<https://a.b/c>).\n"),
            (
                "Try\n\n>>> 1 + 1\n2\n\n@since 1.0",
                "Try\n\n```haskell\n>>> 1 + 1\n2\n```\n\nSince 1.0\n",
            ),
            ("@\n f = 'id'\n@\n> g", "```haskell\nf = id\n```\n\n```haskell\ng\n```\n"),
            ("==== __Examples__\n* one\n  more\n* two", "#### Examples\n\n- one\nmore\n\n- two\n"),
        ] {
            assert_eq!(render(haddock, Markup::Markdown), markdown);
        }
    }
}
