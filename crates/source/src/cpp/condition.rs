//! The arithmetic of `#if`, after macros are expanded.

use super::fault::Fault;
use super::macros::split_word;

const MAX_DEPTH: usize = 500;

/// The binary operators with their precedences, longest first.
#[rustfmt::skip]
const OPERATORS: [(&str, u8); 18] = [
    ("||", 1), ("&&", 2), ("==", 6), ("!=", 6), ("<=", 7), (">=", 7), ("<<", 8), (">>", 8), ("|", 3),
    ("^", 4), ("&", 5), ("<", 7), (">", 7), ("+", 9), ("-", 9), ("*", 10), ("/", 10), ("%", 10),
];

/// `None` is the result of dividing by zero, which matters only if it is looked at.
type Value = Option<i64>;

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

pub(super) fn holds(condition: &str) -> Result<bool, Fault> {
    let mut reader = Reader { rest: condition, depth: 0 };
    let value = reader.expression(0)?;
    if !reader.rest.trim().is_empty() {
        return Err(Fault::NoOperator);
    }
    Ok(value.ok_or(Fault::DivisionByZero)? != 0)
}

fn apply(operator: &str, left: i64, right: Value) -> Value {
    Some(match operator {
        "||" => i64::from(left != 0 || right? != 0),
        "&&" => i64::from(left != 0 && right? != 0),
        "==" => i64::from(left == right?),
        "!=" => i64::from(left != right?),
        "<=" => i64::from(left <= right?),
        ">=" => i64::from(left >= right?),
        "<" => i64::from(left < right?),
        ">" => i64::from(left > right?),
        "<<" => left.wrapping_shl(right? as u32),
        ">>" => left.wrapping_shr(right? as u32),
        "|" => left | right?,
        "^" => left ^ right?,
        "&" => left & right?,
        "+" => left.wrapping_add(right?),
        "-" => left.wrapping_sub(right?),
        "*" => left.wrapping_mul(right?),
        "/" => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}

impl Reader<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), Fault> {
        if self.eat(token) { Ok(()) } else { Err(Fault::Expected(token.to_string())) }
    }

    /// An expression whose operators all have a precedence above `floor`.
    fn expression(&mut self, floor: u8) -> Result<Value, Fault> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Fault::DeepCondition);
        }
        let mut left = self.operand()?;
        while let Some(&(operator, level)) =
            OPERATORS.iter().find(|&&(symbol, _)| self.rest.trim_start().starts_with(symbol))
            && level > floor
        {
            self.eat(operator);
            let right = self.expression(level)?;
            left = left.and_then(|left| apply(operator, left, right));
        }
        if floor == 0 && self.eat("?") {
            let then = self.expression(0)?;
            self.expect(":")?;
            let otherwise = self.expression(0)?;
            left = left.and_then(|test| if test != 0 { then } else { otherwise });
        }
        self.depth -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Result<Value, Fault> {
        type Operation = fn(i64) -> i64;
        let prefixes: [(&str, Operation); 4] = [
            ("!", |it| i64::from(it == 0)),
            ("~", |it| !it),
            ("-", i64::wrapping_neg),
            ("+", |it| it),
        ];
        if let Some((_, operation)) = prefixes.into_iter().find(|(token, _)| self.eat(token)) {
            return Ok(self.expression(u8::MAX)?.map(operation));
        }
        if self.eat("(") {
            let value = self.expression(0)?;
            return self.expect(")").map(|()| value);
        }
        if let [b'\'', byte, b'\'', ..] = *self.rest.as_bytes() {
            self.rest = &self.rest[3..];
            return Ok(Some(byte.into()));
        }
        let word;
        (word, self.rest) = split_word(self.rest);
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            let digits = word.trim_end_matches(['u', 'U', 'l', 'L']);
            let number = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
                Some(digits) => u64::from_str_radix(digits, 16),
                None => u64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }),
            };
            return number
                .map(|it| Some(it as i64))
                .map_err(|_| Fault::NotNumber(word.to_string()));
        }
        match word.strip_prefix("MIN_VERSION_").or(word.strip_prefix("MIN_TOOL_VERSION_")) {
            _ if word.is_empty() => Err(Fault::NoOperand),
            _ if !self.eat("(") => Ok(Some(0)),
            Some(package) => Err(Fault::UnknownPackage(package.to_string())),
            None => Err(Fault::UndefinedMacro(word.to_string())),
        }
    }
}
