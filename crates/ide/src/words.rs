//! Names and lines in plain text.

pub(crate) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

pub(crate) fn is_symbol(c: char) -> bool {
    "!#$%&*+./<=>?@\\^|-~:".contains(c)
        || !c.is_ascii() && !c.is_alphanumeric() && !c.is_whitespace()
}

pub(crate) fn is_operator(name: &str) -> bool {
    name.starts_with(is_symbol)
}

/// A name as a signature writes it.
pub(crate) fn prefix_form(name: &str) -> String {
    if is_operator(name) { format!("({name})") } else { name.to_owned() }
}

/// Whether `text` may have `name` as a token. It does not if this says so.
pub(crate) fn mentions(text: &str, name: &str) -> bool {
    if is_operator(name) {
        return text.contains(name);
    }
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(name).any(|(at, _)| {
        !text[..at].ends_with(is_letter) && !text[at + name.len()..].starts_with(is_letter)
    })
}

pub(crate) fn line_start(text: &str, offset: u32) -> u32 {
    text[..offset as usize].rfind('\n').map_or(0, |at| at as u32 + 1)
}

/// Where the line ends, before any carriage return.
pub(crate) fn line_end(text: &str, offset: u32) -> u32 {
    let rest = text[offset as usize..].split('\n').next().unwrap_or_default();
    offset + rest.trim_end_matches('\r').len() as u32
}

/// The text from the start of the line to `offset`.
pub(crate) fn line_before(text: &str, offset: u32) -> &str {
    &text[line_start(text, offset) as usize..offset as usize]
}

/// The text from `offset` to the end of the line.
pub(crate) fn line_after(text: &str, offset: u32) -> &str {
    &text[offset as usize..line_end(text, offset) as usize]
}

/// How wide a part of a line is for layout, with tab stops every 8.
pub(crate) fn width(line: &str) -> usize {
    line.chars().fold(0, |width, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 })
}

/// White space that reaches the column of `offset`.
pub(crate) fn indentation(text: &str, offset: u32) -> String {
    let before = line_before(text, offset);
    if before.trim().is_empty() { before.to_owned() } else { " ".repeat(width(before)) }
}

/// The qualifier and the start of the name that `before` ends with. Either may be empty.
pub(crate) fn typed(before: &str) -> (&str, &str) {
    let rest = before.trim_end_matches(is_word);
    let word = before[rest.len()..].trim_start_matches('\'');
    let mut start = rest.len();
    while let Some(inner) = rest[..start].strip_suffix('.') {
        let step = inner.trim_end_matches(is_word).len();
        if !inner[step..].starts_with(char::is_uppercase) {
            break;
        }
        start = step;
    }
    (rest[start..].trim_end_matches('.'), word)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_capitalised_steps_qualify() {
        let typed = ["x = Data.Map.ins", "f.g", "f . M.", "f.M.é", "a = "].map(super::typed);
        assert_eq!(typed, [("Data.Map", "ins"), ("", "g"), ("M", ""), ("M", "é"), ("", "")]);
    }
}
