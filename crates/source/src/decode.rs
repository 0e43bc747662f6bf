//! Bytes to text, for every kind of file.

use crate::problem::Problem;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with `\n`.
///
/// What cannot be decoded becomes U+FFFD, which is harmless in a comment and which the lexer
/// reports anywhere else.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String, Problem> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
        char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let mut text: String = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=255, 0, 0, 0, ..]
        | [0, 0, 0, 1..=255, ..] => {
            return Err(Problem::NotText);
        }
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::decode;

    const CLEAN: &str = "module Größe where\nx = '𝒜'\n";

    #[test]
    fn marks_byte_orders_and_line_ends_give_the_clean_text() {
        for text in [CLEAN.to_owned(), CLEAN.replace('\n', "\r\n"), CLEAN.replace('\n', "\r")] {
            for text in [format!("\u{feff}{text}"), text] {
                let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [text.into_bytes(), little, big] {
                    assert_eq!(decode(bytes).as_deref(), Ok(CLEAN));
                }
            }
        }
    }

    #[test]
    fn a_latin_1_byte_keeps_its_column() {
        assert_eq!(decode(b"-- caf\xe9!".to_vec()).as_deref(), Ok("-- caf\u{fffd}!"));
    }

    #[test]
    fn utf_32_is_named() {
        let bytes = CLEAN.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        assert_eq!(decode(bytes), Err(super::Problem::NotText));
    }
}
