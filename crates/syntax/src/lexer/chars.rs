//! Haskell's classes of characters.

use unicode_general_category::{GeneralCategory::*, get_general_category};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Lower,
    Upper,
    /// May continue a name but not start one.
    NameTail,
    Symbol,
    Space,
    Other,
}

const ASCII: [Class; 128] = {
    let mut table = [Class::Other; 128];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = match byte {
            b'a'..=b'z' | b'_' => Class::Lower,
            b'A'..=b'Z' => Class::Upper,
            b'0'..=b'9' | b'\'' => Class::NameTail,
            b' ' | b'\t'..=b'\r' => Class::Space,
            b'!' | b'#'..=b'&' | b'*' | b'+' | b'-'..=b'/' | b':' | b'<'..=b'@' => Class::Symbol,
            b'\\' | b'^' | b'|' | b'~' => Class::Symbol,
            _ => Class::Other,
        };
        byte += 1;
    }
    table
};

impl Class {
    #[inline]
    pub(super) fn of(c: char) -> Class {
        ASCII.get(c as usize).copied().unwrap_or_else(|| Class::of_unicode(c))
    }

    fn of_unicode(c: char) -> Class {
        match get_general_category(c) {
            // This stands for a byte that could not be decoded.
            _ if c == char::REPLACEMENT_CHARACTER => Class::Other,
            LowercaseLetter | OtherLetter => Class::Lower,
            UppercaseLetter | TitlecaseLetter => Class::Upper,
            ModifierLetter | NonspacingMark | DecimalNumber | LetterNumber | OtherNumber => {
                Class::NameTail
            }
            ConnectorPunctuation | DashPunctuation | OtherPunctuation | MathSymbol
            | CurrencySymbol | ModifierSymbol | OtherSymbol => Class::Symbol,
            SpaceSeparator => Class::Space,
            _ => Class::Other,
        }
    }

    pub(super) fn continues_name(self) -> bool {
        matches!(self, Class::Lower | Class::Upper | Class::NameTail)
    }
}
