//! The syntax that Template Haskell has no way to represent.

use tyfam_syntax::{Extension, Kind, Node};

use super::TermStage;
use crate::lower::views::pragma_keyword;
use crate::problem::Syntax;

impl<'a> TermStage<'a> {
    pub(super) fn refuse_unquotable(&mut self, quote: Node<'a>) {
        let mut pending: Vec<_> = quote.children().collect();
        while let Some(node) = pending.pop() {
            let what = match node.kind() {
                Kind::Splice | Kind::TypedSplice => continue,
                Kind::SpliceDeclaration => "a splice of declarations",
                Kind::Proc => "arrow notation",
                Kind::Transform => "`then` in a comprehension",
                Kind::Comprehension if self.has(Extension::MonadComprehensions) => {
                    "a monad comprehension"
                }
                Kind::Foreign if node.has(Kind::ExportKw) => "a foreign export",
                Kind::Warning => "this pragma",
                Kind::PragmaOpen if matches!(&*pragma_keyword(node), "SCC" | "MINIMAL") => {
                    "this pragma"
                }
                _ => {
                    pending.extend(node.children());
                    continue;
                }
            };
            self.report(node, Syntax::Unquotable(what));
        }
    }
}
