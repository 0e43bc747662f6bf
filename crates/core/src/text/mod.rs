//! Core as text: a certificate that holds every declaration it depends on, and reads back.
//!
//! `docs/core.md` has the grammar.

mod collect;
mod error;
mod lexer;
mod names;
mod print_coercions;
mod print_nodes;
mod print_program;
mod print_proofs;
mod print_terms;
mod read_coercions;
mod read_declarations;
mod read_names;
mod read_terms;
mod read_types;
mod reader;

pub use error::ReadError;
pub use print_program::print;
pub use print_proofs::{Proofs, print_proofs};
pub use read_declarations::read;
pub use reader::{Certificate, Places};
use tyfam_types::{BuiltinClass, BuiltinFamily, Role};

/// The latest version of the format. A certificate's first line has the earliest that suffices.
const VERSION: u32 = 3;

const ROLES: [(&str, Role); 3] =
    [("N", Role::Nominal), ("R", Role::Representational), ("P", Role::Phantom)];

const BUILTIN_CLASSES: [BuiltinClass; 6] = {
    use BuiltinClass::{CallStack, ImplicitParameter, KnownChar, KnownNat, KnownSymbol, Typeable};
    [Typeable, KnownNat, KnownSymbol, KnownChar, CallStack, ImplicitParameter]
};

const BUILTIN_FAMILIES: [BuiltinFamily; 16] = {
    use BuiltinFamily as F;
    [
        F::Add,
        F::Subtract,
        F::Multiply,
        F::Power,
        F::Div,
        F::Mod,
        F::Log2,
        F::CmpNat,
        F::CmpSymbol,
        F::CmpChar,
        F::AppendSymbol,
        F::ConsSymbol,
        F::UnconsSymbol,
        F::CharToNat,
        F::NatToChar,
        F::TypeError,
    ]
};

/// No name is one of these.
const KEYWORDS: [&str; 38] = [
    "axiom",
    "builtin",
    "case",
    "class",
    "closed",
    "coercion",
    "con",
    "data",
    "datafamily",
    "def",
    "dictionary",
    "eta",
    "evidence",
    "extern",
    "fail",
    "family",
    "fix",
    "forall",
    "given",
    "in",
    "instance",
    "kind",
    "kinds",
    "left",
    "let",
    "method",
    "newtype",
    "of",
    "phantom",
    "proof",
    "right",
    "roles",
    "stock",
    "super",
    "sym",
    "try",
    "type",
    "unwrap",
];

fn is_operator_char(c: char) -> bool {
    "!#$%&*+./<=>?@\\^|-~:,".contains(c)
        || !(c.is_ascii() || c.is_alphanumeric() || c.is_whitespace() || c.is_control())
}

fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}
