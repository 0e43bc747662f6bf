//! Variables, constructors, qualified names and keywords.

use super::{Class, Lexer};
use crate::{Extension, Kind};

impl Lexer<'_> {
    pub(super) fn variable(&mut self) -> Kind {
        self.skip(Class::continues_name);
        let stolen_by = match self.lexeme() {
            "mdo" if self.extensions.has(Extension::RecursiveDo) => return Kind::MdoKw,
            "rec" if self.extensions.has(Extension::RecursiveDo) => return Kind::RecKw,
            "proc" => Extension::Arrows,
            "static" => Extension::StaticPointers,
            word => return keyword(word).unwrap_or(Kind::VarId),
        };
        self.uses_unsupported(stolen_by);
        Kind::VarId
    }

    /// A constructor, or any name with a module before it.
    pub(super) fn constructor(&mut self) -> Kind {
        self.skip(Class::continues_name);
        let mut kind = Kind::ConId;
        while self.byte(0) == b'.' {
            self.at += 1;
            let base = self.at;
            match self.class() {
                Class::Upper => {
                    self.skip(Class::continues_name);
                    kind = Kind::QConId;
                }
                Class::Lower => {
                    self.skip(Class::continues_name);
                    if matches!(&self.text[base..self.at], "do" | "mdo") {
                        self.uses_unsupported(Extension::QualifiedDo);
                    }
                    return Kind::QVarId;
                }
                Class::Symbol => {
                    let kind = if self.byte(0) == b':' { Kind::QConSym } else { Kind::QVarSym };
                    self.skip(|class| class == Class::Symbol);
                    return kind;
                }
                _ => {
                    self.at -= 1;
                    break;
                }
            }
        }
        kind
    }
}

fn keyword(word: &str) -> Option<Kind> {
    Some(match word {
        "_" => Kind::Underscore,
        "case" => Kind::CaseKw,
        "class" => Kind::ClassKw,
        "data" => Kind::DataKw,
        "default" => Kind::DefaultKw,
        "deriving" => Kind::DerivingKw,
        "do" => Kind::DoKw,
        "else" => Kind::ElseKw,
        "foreign" => Kind::ForeignKw,
        "if" => Kind::IfKw,
        "import" => Kind::ImportKw,
        "in" => Kind::InKw,
        "infix" => Kind::InfixKw,
        "infixl" => Kind::InfixlKw,
        "infixr" => Kind::InfixrKw,
        "instance" => Kind::InstanceKw,
        "let" => Kind::LetKw,
        "module" => Kind::ModuleKw,
        "newtype" => Kind::NewtypeKw,
        "of" => Kind::OfKw,
        "then" => Kind::ThenKw,
        "type" => Kind::TypeKw,
        "where" => Kind::WhereKw,
        _ => return None,
    })
}
