//! Variables, constructors, qualified names and keywords.

use super::{Class, Lexer};
use crate::{Extension, Kind};

impl Lexer<'_> {
    pub(super) fn variable(&mut self) -> Kind {
        self.skip(Class::continues_name);
        match self.lexeme() {
            "mdo" if self.has(Extension::RecursiveDo) => Kind::MdoKw,
            "rec" if self.has(Extension::RecursiveDo) || self.has(Extension::Arrows) => Kind::RecKw,
            "proc" if self.has(Extension::Arrows) => Kind::ProcKw,
            "static" if self.has(Extension::StaticPointers) => Kind::StaticKw,
            "by" if self.has(Extension::TransformListComp) => Kind::ByKw,
            "using" if self.has(Extension::TransformListComp) => Kind::UsingKw,
            "forall" if self.extensions.release().rules().forall_is_keyword => Kind::ForallKw,
            "foreign" if !self.has(Extension::ForeignFunctionInterface) && !self.at_foreign() => {
                Kind::VarId
            }
            word => keyword(word).unwrap_or(Kind::VarId),
        }
    }

    /// Whether the rest of a foreign declaration follows, which is then told of its extension.
    fn at_foreign(&self) -> bool {
        let rest = self.rest().trim_start();
        rest.starts_with("import ") || rest.starts_with("export ccall ")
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
                    let kind = match &self.text[base..self.at] {
                        "do" => Kind::DoKw,
                        "mdo" if self.has(Extension::RecursiveDo) => Kind::MdoKw,
                        _ => return Kind::QVarId,
                    };
                    self.require(Extension::QualifiedDo, "a qualified `do`");
                    return kind;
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
