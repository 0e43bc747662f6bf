//! Literals as tokens.

use num_bigint::BigInt;
use tyfam_syntax::Kind;

use super::{Builder, Built, Level, malformed, unknown};
use crate::value::{Value, write_literal};

/// A fraction that is no finite decimal is shown to this many places. No type depends on its value.
const MOST_PLACES: usize = 400;

fn string(text: &str) -> String {
    let mut literal = String::new();
    let _ = write_literal(&mut literal, text);
    literal.replace("\\10\\&", "\\n").replace("\\34\\&", "\\\"")
}

fn character(code: &Value) -> String {
    match code.text().parse().ok().and_then(char::from_u32) {
        Some(letter @ ' '..='~') if !"'\\".contains(letter) => format!("'{letter}'"),
        _ => format!("'\\{}'", code.text()),
    }
}

fn decimal(ratio: &Value) -> Option<String> {
    let (_, [numerator, denominator]) = ratio.view() else { return None };
    let (sign, digits) = match numerator.text().strip_prefix('-') {
        Some(digits) => ("-", digits),
        None => ("", numerator.text()),
    };
    let numerator: BigInt = digits.parse().ok()?;
    let denominator: BigInt =
        denominator.text().parse().ok().filter(|number| *number > BigInt::ZERO)?;
    let mut text = format!("{sign}{}.", &numerator / &denominator);
    let mut rest = numerator % &denominator;
    for _ in 0..MOST_PLACES {
        rest *= 10;
        text += &(&rest / &denominator).to_string();
        rest %= &denominator;
        if rest == BigInt::ZERO {
            break;
        }
    }
    Some(text)
}

impl Builder<'_, '_> {
    pub(super) fn string(&mut self, kind: Kind, text: &str) {
        self.out.token(kind, &string(text));
    }

    pub(super) fn literal(&mut self, literal: &Value, level: Level) -> Built {
        let (tag, [inner]) = literal.view() else { return unknown(literal, "a literal") };
        let fraction = || decimal(inner).map_or_else(|| malformed("a fraction is malformed"), Ok);
        let (kind, text) = match tag {
            "CharL" | "CharTyLit" => (Kind::Char, character(inner)),
            "StringL" | "StrTyLit" => (Kind::String, string(inner.text())),
            "IntegerL" | "NumTyLit" => (Kind::Integer, inner.text().to_owned()),
            "RationalL" => (Kind::Float, fraction()?),
            "IntPrimL" => (Kind::PrimInt, format!("{}#", inner.text())),
            "WordPrimL" => (Kind::PrimWord, format!("{}##", inner.text())),
            "FloatPrimL" => (Kind::PrimFloat, fraction()? + "#"),
            "DoublePrimL" => (Kind::PrimDouble, fraction()? + "##"),
            "CharPrimL" => (Kind::PrimChar, character(inner) + "#"),
            "BytesPrimL" => (Kind::PrimString, string(inner.text()) + "#"),
            "StringPrimL" => {
                let bytes = inner.items().iter().filter_map(|byte| byte.text().parse::<u8>().ok());
                (Kind::PrimString, string(&String::from_iter(bytes.map(char::from))) + "#")
            }
            _ => return unknown(literal, "a literal"),
        };
        let token = |this: &mut Self| {
            this.out.token(kind, &text);
            Ok(())
        };
        if text.starts_with('-') && level > Level::Loose {
            self.parenthesised(token)
        } else {
            token(self)
        }
    }
}
