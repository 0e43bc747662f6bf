//! The values of numbers, where they bear on types.

use num_bigint::BigUint;
use tyfam_syntax::literal;

/// The value of an integer literal as it is spelt, perhaps with a `-`, unless it is huge.
pub fn integer_value(text: &str) -> Option<i128> {
    let (sign, unsigned) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let digits = unsigned.replace('_', "").to_ascii_lowercase();
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, &digits[..]),
    };
    i128::from_str_radix(digits, radix).ok().map(|value| sign * value)
}

/// Changing a number's base takes quadratic time.
pub(super) const MOST_DIGITS: usize = 10_000;

/// An integer literal in decimal digits, unless it is negative or too long for a type.
pub fn natural_digits(text: &str) -> Option<crate::Name> {
    if text.len() > MOST_DIGITS {
        return None;
    }
    if !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(text.into());
    }
    let (radix, digits) = literal::integer(text);
    let value = BigUint::parse_bytes(digits.trim_start_matches('_').as_bytes(), radix)?;
    Some(value.to_string().into())
}

/// The integer that a fraction such as `1.5e3` or `0x1.8p1` is, if it is one and its exponent is at
/// most 100.
pub(super) fn whole_number(fraction: &str) -> Option<String> {
    let text = fraction.replace('_', "").to_ascii_lowercase();
    let (sign, text) = text.split_at(usize::from(text.starts_with('-')));
    // A digit after the point is worth `weight` steps of the exponent.
    let (text, radix, base, marker, weight) = match text.strip_prefix("0x") {
        Some(digits) => (digits, 16, 2_u32, 'p', 4),
        None => (text, 10, 10, 'e', 1),
    };
    let (mantissa, exponent) = text.split_once(marker).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = i64::from(exponent.parse::<i32>().ok()?) - weight * fraction.len() as i64;
    if exponent.abs() > 100 || whole.len() > MOST_DIGITS {
        return None;
    }
    let mantissa = BigUint::parse_bytes([whole, fraction].concat().as_bytes(), radix)?;
    let scale = BigUint::from(base).pow(exponent.unsigned_abs() as u32);
    let value = match exponent {
        0.. => mantissa * scale,
        _ if &mantissa % &scale == BigUint::ZERO => mantissa / scale,
        _ => return None,
    };
    Some(format!("{sign}{value}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_fraction_with_no_remainder_is_whole() {
        let found =
            ["1.5e3", "-2_0.0", "0x1.8p1", "1.5", "0x1.8", "1e101"].map(super::whole_number);
        let expected = [Some("1500"), Some("-20"), Some("3"), None, None, None];
        assert_eq!(found.each_ref().map(Option::as_deref), expected);
    }
}
