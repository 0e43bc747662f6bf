//! What each name is, for colouring.

use tyfam_diagnostics::Span;
use tyfam_hir::{DefSort, Referent, Usage};
use tyfam_syntax::{Kind, ast};

use crate::document::Document;

/// What a name is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// The name of a module, or a qualifier.
    Module,
    /// A top-level entity.
    Entity(DefSort),
    /// A local variable.
    Local,
    /// A type variable.
    TypeVariable,
}

/// One name.
#[derive(Debug)]
pub struct Token {
    /// Where it is, within one line.
    pub span: Span,
    /// What it is.
    pub kind: TokenKind,
    /// Whether it is being defined.
    pub is_binder: bool,
    /// Whether it has a `DEPRECATED` or `WARNING` pragma.
    pub is_deprecated: bool,
}

impl Document<'_> {
    /// The module's names, in order. None overlaps another.
    pub fn tokens(&self) -> Vec<Token> {
        let Some(inspection) = &self.inspection else { return Vec::new() };
        let module =
            |span| Token { span, kind: TokenKind::Module, is_binder: false, is_deprecated: false };
        let root = inspection.tree.written_root();
        let imports = root.parts().filter_map(ast::Import::of);
        let modules = imports.flat_map(|import| [Some(import.module), import.alias]);
        let modules =
            modules.chain([root.child(Kind::Header).map(|header| header.first())]).flatten();
        let mut tokens = Vec::from_iter(modules.map(|node| module(self.span(node))));
        for found in &inspection.index.occurrences {
            let (kind, is_deprecated) = match found.referent {
                Referent::Def(def) => {
                    let definition = &inspection.definitions[def];
                    (TokenKind::Entity(definition.sort), definition.deprecation.is_some())
                }
                Referent::Local(_) => (TokenKind::Local, false),
                Referent::TypeVar(_) => (TokenKind::TypeVariable, false),
            };
            let before = &self.text()[found.span.start as usize..found.name.start as usize];
            let (qualifier, _) = crate::words::typed(before);
            if !qualifier.is_empty() && before.ends_with('.') {
                let end = found.name.start - 1;
                tokens.push(module(Span::new(self.file, end - qualifier.len() as u32, end)));
            }
            let is_binder = matches!(found.usage, Usage::Binder | Usage::Clause);
            tokens.push(Token { span: found.name, kind, is_binder, is_deprecated });
        }
        tokens.retain(|token| token.span.start < token.span.end);
        tokens.sort_by_key(|token| token.span.start);
        tokens.dedup_by_key(|token| token.span.start);
        tokens
    }
}
