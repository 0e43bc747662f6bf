//! Haskell values, as the runner writes and reads them.

use std::fmt::{self, Write};

use smol_str::SmolStr;
use tyfam_syntax::literal;

use crate::deep;

/// How deep a value may nest. A list is one level, however long.
const MAX_DEPTH: usize = 20_000;

/// A value of any type with a `Data` instance.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// A constructor and its fields. That of every tuple is `Tuple`.
    Node(SmolStr, Vec<Value>),
    /// A list, unless it is a string.
    List(Vec<Value>),
    /// An integer in decimal digits, or a character's code.
    Number(SmolStr),
    /// A string, or bytes as the characters with those codes.
    Text(String),
}

impl From<usize> for Value {
    fn from(number: usize) -> Value {
        Value::Number(number.to_string().into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::Text(text.to_owned())
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::atom(if truth { "True" } else { "False" })
    }
}

impl From<Option<Value>> for Value {
    fn from(value: Option<Value>) -> Value {
        value.map_or(Value::atom("Nothing"), |value| Value::node("Just", [value]))
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<Items: IntoIterator<Item = Value>>(items: Items) -> Value {
        Value::List(items.into_iter().collect())
    }
}

impl Value {
    /// A constructor with these fields.
    pub fn node<const N: usize>(name: &'static str, fields: [Value; N]) -> Value {
        Value::Node(SmolStr::new_static(name), fields.into())
    }

    /// A constructor without fields.
    pub fn atom(name: &'static str) -> Value {
        Value::node(name, [])
    }

    /// The first constructor of a type that releases differ in, such as the flag of a binder.
    pub(crate) fn first() -> Value {
        Value::atom("First")
    }

    /// Its constructor and its fields. Any other value has neither.
    pub fn view(&self) -> (&str, &[Value]) {
        match self {
            Value::Node(name, fields) => (name, fields),
            Value::List(_) | Value::Number(_) | Value::Text(_) => ("", &[]),
        }
    }

    /// The name of its constructor.
    pub fn tag(&self) -> &str {
        let (name, _) = self.view();
        name
    }

    /// The fields of its constructor.
    pub fn fields(&self) -> &[Value] {
        let (_, fields) = self.view();
        fields
    }

    /// The elements of a list.
    pub fn items(&self) -> &[Value] {
        if let Value::List(items) = self { items } else { &[] }
    }

    /// The `x` of `Just x`.
    pub(crate) fn just(&self) -> Option<&Value> {
        if let ("Just", [inner]) = self.view() { Some(inner) } else { None }
    }

    /// A string or a number's digits, perhaps in a wrapper such as `ModName`.
    pub fn text(&self) -> &str {
        match (self, self.view()) {
            (Value::Text(text), _) => text,
            (Value::Number(digits), _) => digits,
            (_, (_, [inner])) => inner.text(),
            _ => "",
        }
    }

    /// A count. One that is negative or huge is none.
    pub(crate) fn count(&self) -> Option<usize> {
        self.text().parse::<u16>().ok().map(usize::from)
    }

    /// The value that a line holds, unless it is malformed or nests too deep.
    pub fn read(line: &str) -> Option<Value> {
        let mut reader = Reader { rest: line };
        let value = reader.value(0)?;
        reader.rest.trim().is_empty().then_some(value)
    }
}

struct Reader<'a> {
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn word(&mut self) -> &'a str {
        self.take(
            self.rest.bytes().position(|byte| b" )]".contains(&byte)).unwrap_or(self.rest.len()),
        )
    }

    fn until(&mut self, closer: char, depth: usize) -> Option<Vec<Value>> {
        let mut values = Vec::new();
        loop {
            self.rest = self.rest.trim_start_matches(' ');
            if let Some(rest) = self.rest.strip_prefix(closer) {
                self.rest = rest;
                return Some(values);
            }
            values.push(deep(|| self.value(depth + 1))?);
        }
    }

    fn string(&mut self) -> Option<String> {
        let bytes = self.rest.as_bytes();
        let mut end = 1;
        while *bytes.get(end)? != b'"' {
            end += if bytes[end] == b'\\' { 2 } else { 1 };
        }
        Some(literal::text(self.take(end + 1)))
    }

    fn value(&mut self, depth: usize) -> Option<Value> {
        Some(match self.rest.bytes().next()? {
            _ if depth > MAX_DEPTH => return None,
            b')' | b']' | b' ' => return None,
            b'(' => {
                self.take(1);
                Value::Node(self.word().into(), self.until(')', depth)?)
            }
            b'[' => {
                self.take(1);
                Value::List(self.until(']', depth)?)
            }
            b'"' => Value::Text(self.string()?),
            b'0'..=b'9' | b'-' => {
                let word = self.word();
                let digits = word.strip_prefix('-').unwrap_or(word);
                if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                    return None;
                }
                Value::Number(word.into())
            }
            _ => Value::Node(self.word().into(), Vec::new()),
        })
    }
}

/// Writes a Haskell string literal in which only numeric escapes occur.
pub(crate) fn write_literal(out: &mut impl Write, text: &str) -> fmt::Result {
    out.write_char('"')?;
    for letter in text.chars() {
        if matches!(letter, ' '..='~') && letter != '"' && letter != '\\' {
            out.write_char(letter)?;
        } else {
            write!(out, "\\{}\\&", u32::from(letter))?;
        }
    }
    out.write_char('"')
}

/// It is one line of ASCII.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| match self {
            Value::Node(name, fields) if fields.is_empty() => f.write_str(name),
            Value::Node(name, fields) => {
                write!(f, "({name}")?;
                fields.iter().try_for_each(|field| write!(f, " {field}"))?;
                f.write_char(')')
            }
            Value::List(items) => {
                f.write_char('[')?;
                items.iter().try_for_each(|item| write!(f, "{item} "))?;
                f.write_char(']')
            }
            Value::Number(digits) => f.write_str(digits),
            Value::Text(text) => write_literal(f, text),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_reads_back_and_a_malformed_one_is_refused() {
        let value = Value::read(r#"(Pair [1 -2 None ] "a \"b\"\n\955\&1")"#).unwrap();
        assert_eq!(value.fields()[1].text(), "a \"b\"\nλ1");
        assert_eq!(Value::read(&value.to_string()), Some(value));
        for malformed in
            ["", "(A", "[1", "\"a", "\"\\", "(A) B", "1x", "-", ")", &"[".repeat(100_000)]
        {
            assert_eq!(Value::read(malformed), None);
        }
    }
}
