//! GHC's strings: UTF-8, but with two bytes for NUL, and with surrogates.

/// The first code point of `bytes`, and the bytes after it.
fn split_first(bytes: &[u8]) -> Option<(u32, &[u8])> {
    let (&first, rest) = bytes.split_first()?;
    let (following, bits) = match first.leading_ones() {
        0 => (0, first),
        ones @ 2..=4 => (ones as usize - 1, first & (0x7f >> ones)),
        _ => return None,
    };
    let (following, rest) = rest.split_at_checked(following)?;
    let mut point = u32::from(bits);
    for &byte in following {
        if byte.leading_ones() != 1 {
            return None;
        }
        point = point << 6 | u32::from(byte & 0x3f);
    }
    (point <= u32::from(char::MAX)).then_some((point, rest))
}

pub(super) fn is_valid(mut bytes: &[u8]) -> bool {
    if bytes.is_ascii() {
        return true;
    }
    while let Some((_, rest)) = split_first(bytes) {
        bytes = rest;
    }
    bytes.is_empty()
}

pub(super) fn code_points(mut bytes: &[u8]) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let (point, rest) = split_first(bytes)?;
        bytes = rest;
        Some(point)
    })
}
