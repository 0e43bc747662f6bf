//! What the parser says when it cannot go on.

use super::{MAX_NESTING, Parsed, Parser, Stop};
use crate::{Extension, Kind, Problem, ProblemKind};

/// What is expected after a whole top-level declaration.
pub(super) const DECLARATION_END: &str = "the end of the declaration";

/// Checking takes up to a kilobyte for each token of a dense expression, and frees some of that between
/// declarations. These keep it to a few gigabytes.
const MOST_TOKENS_IN_DECLARATION: usize = 1_500_000;
const MOST_TOKENS: usize = 4_000_000;

impl Parser<'_> {
    /// Refuses the declaration that starts at token `first` and has just ended, if it is too long.
    pub(super) fn limit_declaration(&mut self, first: usize) -> Parsed {
        if self.at - first <= MOST_TOKENS_IN_DECLARATION {
            return Ok(());
        }
        let message = format!("this declaration has more than {MOST_TOKENS_IN_DECLARATION} tokens");
        let start = self.tokens[first];
        self.problems.push(Problem::new(ProblemKind::TooLong, start.start..start.end, message));
        Err(Stop)
    }

    /// Refuses all the rest of the text, if the whole is too long.
    pub(super) fn limit_module(&mut self) -> Parsed {
        if self.tokens.len() <= MOST_TOKENS {
            return Ok(());
        }
        let message = format!("this module has more than {MOST_TOKENS} tokens");
        self.problems.push(Problem::new(ProblemKind::TooLong, self.range(), message));
        while self.token().kind != Kind::End {
            self.bump();
        }
        Err(Stop)
    }

    pub(super) fn too_deep(&mut self) -> Parsed {
        let message = format!("this nests more than {MAX_NESTING} levels deep");
        self.problems.push(Problem::new(ProblemKind::TooDeep, self.range(), message));
        Err(Stop)
    }

    pub(super) fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        let token = self.token();
        let (range, message) = match (self.kind, token.kind) {
            // The lexer has said what is wrong with it.
            (Kind::Invalid, _) => return Err(Stop),
            (_, Kind::End) => {
                let end = self.previous().end;
                (end..end, format!("expected {what}, but the input ends"))
            }
            (Kind::Boundary, _) => (
                self.range(),
                format!("expected {what} before this line, whose indentation ends the one above"),
            ),
            (Kind::String, _) => (self.range(), format!("expected {what}, found a string")),
            _ => (self.range(), format!("expected {what}, found `{}`", self.lexeme())),
        };
        self.problems.push(Problem { hint: self.hint(what), ..Problem::syntax(range, message) });
        Err(Stop)
    }

    /// The cure for the mistake that most often leaves the current token where `what` should be.
    fn hint(&self, what: &str) -> Option<&'static str> {
        let before = self.tokens[..self.at].iter().rev();
        let mut near = std::iter::once(&self.tokens[self.at]).chain(before.take(1));
        let is_indented = near.any(|token| token.starts_line && token.column > self.indent);
        let is_surplus = what == DECLARATION_END || what == Kind::RBrace.describe();
        Some(match self.kind {
            Kind::ImportKw => "move it above all the declarations",
            Kind::ForallKw if self.lexeme() == "forall" && !what.contains("type") => {
                "`forall` is a keyword; give a variable another name, such as `forAll`"
            }
            Kind::Boundary if self.token().kind != Kind::End => {
                "finish what is above, or indent this line to continue it"
            }
            Kind::LeftArrow if is_surplus => {
                "`<-` belongs in a `do` block; `mdo` and `rec` need RecursiveDo"
            }
            _ if is_surplus && is_indented && self.kind != Kind::Equals => {
                "if this line starts a new item, align it with the last"
            }
            _ => return None,
        })
    }

    /// Reports that `what`, at the current token, needs `extension`, unless that is on.
    pub(super) fn require(&mut self, extension: Extension, what: &str) {
        if !self.extensions.has(extension) {
            self.problems.push(Problem::needs(self.range(), extension, what));
        }
    }

    /// Notes that the current token starts a use of `extension` that runs code.
    pub(super) fn runs_code(&mut self, extension: Extension) {
        self.problems.push(Problem::unsupported(self.range(), extension));
    }
}
