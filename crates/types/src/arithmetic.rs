//! What the built-in families compute.

use std::cmp::Ordering;

use num_bigint::BigUint;

use crate::{BuiltinFamily, Family, FamilySort, Literal, Store, Ty, Type};

const LARGEST: u64 = Store::LARGEST_LITERAL;

impl Store {
    /// A call whose result would have more than this many bits, or bytes of text, stays stuck.
    pub const LARGEST_LITERAL: u64 = 1 << 22;

    /// Whether a stuck call is stuck only for the size of its result.
    #[doc(hidden)]
    pub fn is_too_large(&self, family: Family, args: &[Ty]) -> bool {
        use BuiltinFamily::{Add, AppendSymbol, ConsSymbol, Multiply, Power};
        matches!(
            self[family].sort,
            FamilySort::Builtin(Add | Multiply | Power | AppendSymbol | ConsSymbol)
        ) && args.iter().all(|&arg| matches!(self.view(arg), Type::Lit(_)))
    }

    /// A number as a type.
    pub fn number(&mut self, value: impl Into<BigUint>) -> Ty {
        let natural = self.natural(value.into());
        self.intern(Type::Lit(Literal::Natural(natural)))
    }

    /// A string as a type.
    pub fn text(&mut self, value: &str) -> Ty {
        let symbol = self.symbol(value);
        self.intern(Type::Lit(Literal::Symbol(symbol)))
    }

    /// The value of a number literal.
    pub fn as_number(&self, ty: Ty) -> Option<&BigUint> {
        match self.view(ty) {
            Type::Lit(Literal::Natural(natural)) => Some(&self[natural]),
            _ => None,
        }
    }

    /// The value of a string literal.
    pub fn as_text(&self, ty: Ty) -> Option<&str> {
        match self.view(ty) {
            Type::Lit(Literal::Symbol(symbol)) => Some(&self[symbol]),
            _ => None,
        }
    }

    /// The value of a character literal.
    pub fn as_char(&self, ty: Ty) -> Option<char> {
        match self.view(ty) {
            Type::Lit(Literal::Char(c)) => Some(c),
            _ => None,
        }
    }

    /// One step of a built-in family, on arguments as they stand: a computation on literals, or a
    /// law such as `a + 0 = a`.
    #[doc(hidden)]
    pub fn evaluate(&mut self, family: Family, args: &[Ty]) -> Option<Ty> {
        let FamilySort::Builtin(builtin) = self[family].sort else { return None };
        match *args {
            [a] => self.unary(family, builtin, a),
            [a, b] => self.binary(family, builtin, a, b).or_else(|| self.law(builtin, a, b)),
            _ => None,
        }
    }

    fn unary(&mut self, family: Family, builtin: BuiltinFamily, a: Ty) -> Option<Ty> {
        match builtin {
            BuiltinFamily::Log2 => Some(self.number(self.as_number(a)?.bits().checked_sub(1)?)),
            BuiltinFamily::CharToNat => Some(self.number(u32::from(self.as_char(a)?))),
            BuiltinFamily::NatToChar => {
                let c = char::from_u32(u32::try_from(self.as_number(a)?).ok()?)?;
                Some(self.intern(Type::Lit(Literal::Char(c))))
            }
            BuiltinFamily::UnconsSymbol => {
                let text = self.as_text(a)?.to_owned();
                let mut rest = text.chars();
                let Some(first) = rest.next() else { return self.result_constructor(family, 0) };
                let first = self.intern(Type::Lit(Literal::Char(first)));
                let rest = self.text(rest.as_str());
                let pair = self.tuple_constructor(2);
                let args = [Store::CHAR, Store::SYMBOL, first, rest];
                let pair = self.con_apps(self[pair].promoted, &args);
                let just = self.result_constructor(family, 1)?;
                Some(self.app(just, pair))
            }
            _ => None,
        }
    }

    fn binary(&mut self, family: Family, builtin: BuiltinFamily, a: Ty, b: Ty) -> Option<Ty> {
        use BuiltinFamily::{AppendSymbol, CmpChar, CmpNat, CmpSymbol, ConsSymbol};
        let ordering = match builtin {
            CmpNat | CmpSymbol | CmpChar if self.zonk(a) == self.zonk(b) => Ordering::Equal,
            CmpNat => self.as_number(a)?.cmp(self.as_number(b)?),
            CmpSymbol => self.as_text(a)?.cmp(self.as_text(b)?),
            CmpChar => self.as_char(a)?.cmp(&self.as_char(b)?),
            AppendSymbol | ConsSymbol => {
                let text = match builtin {
                    AppendSymbol => [self.as_text(a)?, self.as_text(b)?].concat(),
                    _ => format!("{}{}", self.as_char(a)?, self.as_text(b)?),
                };
                return (text.len() as u64 <= LARGEST).then(|| self.text(&text));
            }
            _ => {
                let value = calculate(builtin, self.as_number(a)?, self.as_number(b)?)?;
                return (value.bits() <= LARGEST).then(|| self.number(value));
            }
        };
        self.result_constructor(family, (ordering as i8 + 1) as usize)
    }

    fn law(&mut self, builtin: BuiltinFamily, a: Ty, b: Ty) -> Option<Ty> {
        use BuiltinFamily::{Add, AppendSymbol, Div, Mod, Multiply, Power, Subtract};
        let small = |ty| self.as_number(ty).and_then(|n| u8::try_from(n).ok());
        match (builtin, small(a), small(b)) {
            (Add, Some(0), _) | (Multiply, Some(1), _) | (Multiply, _, Some(0)) => Some(b),
            (Add | Subtract, _, Some(0)) | (Multiply | Power | Div, _, Some(1)) => Some(a),
            (Multiply, Some(0), _) | (Power, Some(1), _) => Some(a),
            (Power, _, Some(0)) => Some(self.number(1u8)),
            (Mod, _, Some(1)) => Some(self.number(0u8)),
            (AppendSymbol, ..) if self.as_text(a) == Some("") => Some(b),
            (AppendSymbol, ..) if self.as_text(b) == Some("") => Some(a),
            _ => None,
        }
    }

    /// The `index`th promoted constructor of a family's result kind, at that kind's arguments.
    fn result_constructor(&mut self, family: Family, index: usize) -> Option<Ty> {
        let mut kind = self[family].kind;
        while let Some((_, result)) = self.as_function(kind) {
            kind = result;
        }
        let (tycon, args) = self.as_con_app(kind)?;
        let con = *self[tycon].constructors.get(index)?;
        Some(self.con_apps(self[con].promoted, &args))
    }
}

fn calculate(builtin: BuiltinFamily, a: &BigUint, b: &BigUint) -> Option<BigUint> {
    match builtin {
        BuiltinFamily::Add => Some(a + b),
        BuiltinFamily::Subtract => (a >= b).then(|| a - b),
        BuiltinFamily::Multiply => (a.bits() + b.bits() <= LARGEST + 1).then(|| a * b),
        BuiltinFamily::Power if a.bits() == 0 && b.bits() > 0 => Some(BigUint::ZERO),
        BuiltinFamily::Power => {
            let exponent = u32::try_from(b).ok()?;
            // This is the least that the result can take, and at least half of the most.
            (a.bits().saturating_sub(1) * u64::from(exponent) < LARGEST).then(|| a.pow(exponent))
        }
        BuiltinFamily::Div => (b.bits() > 0).then(|| a / b),
        BuiltinFamily::Mod => (b.bits() > 0).then(|| a % b),
        _ => None,
    }
}
