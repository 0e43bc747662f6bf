//! The values of literal tokens.

#[rustfmt::skip]
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO",
    "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS",
    "GS", "RS", "US", "SP",
];

/// The radix of an unsigned [`Kind::Integer`](crate::Kind::Integer), and its digits, which may
/// have underscores among them.
pub fn integer(token: &str) -> (u32, &str) {
    match token.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &token[2..]),
        [b'0', b'o' | b'O', ..] => (8, &token[2..]),
        [b'0', b'b' | b'B', ..] => (2, &token[2..]),
        _ => (10, token),
    }
}

/// The characters of a string or character token. A lone surrogate, which Haskell allows and
/// Rust does not, becomes U+FFFD.
pub fn text(token: &str) -> String {
    let mut rest = token.get(1..token.len().saturating_sub(1)).unwrap_or("");
    let mut out = String::with_capacity(rest.len());
    while let Some((plain, after)) = rest.split_once('\\') {
        out.push_str(plain);
        let (value, length) = escape(after).unwrap_or((None, 0));
        out.extend(value);
        rest = &after[length..];
    }
    out + rest
}

/// Reads what follows a backslash: the character, unless it is a gap or `\&`, and its length.
pub(crate) fn escape(text: &str) -> Option<(Option<char>, usize)> {
    let first = text.chars().next()?;
    if let Some(index) = "abfnrtv\\\"'".find(first) {
        return Some((Some(char::from(b"\x07\x08\x0c\n\r\t\x0b\\\"'"[index])), 1));
    }
    let numeric = |skip: usize, radix: u32| {
        let length = text[skip..].chars().take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&text[skip..skip + length], radix).ok()?;
        let value = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        (code <= u32::from(char::MAX)).then_some((Some(value), skip + length))
    };
    match first {
        '&' => Some((None, 1)),
        '^' => match text.as_bytes().get(1)? {
            letter @ b'@'..=b'_' => Some((Some(char::from(letter - b'@')), 2)),
            _ => None,
        },
        'x' | 'X' => numeric(1, 16),
        'o' | 'O' => numeric(1, 8),
        '0'..='9' => numeric(0, 10),
        _ if first.is_whitespace() => {
            let rest = text.trim_start();
            rest.starts_with('\\').then_some((None, text.len() - rest.len() + 1))
        }
        _ if text.starts_with("DEL") => Some((Some('\x7f'), 3)),
        // `SOH` comes before `SO` in the table, so the longer name wins.
        _ => {
            let code = CONTROL_NAMES.iter().position(|name| text.starts_with(name))?;
            Some((Some(char::from(code as u8)), CONTROL_NAMES[code].len()))
        }
    }
}
