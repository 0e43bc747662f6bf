//! Foreign imports and exports.

use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node, ast, literal};

use crate::Foreign;
use crate::lower::terms::TermStage;
use crate::lower::types::Wildcards;
use crate::problem::Malformed;

/// The string that says what a foreign declaration is called outside Haskell.
fn entity(declaration: Node<'_>) -> Option<Node<'_>> {
    declaration.children().find(|it| it.kind() == Kind::Modifier && it.text().starts_with('"'))
}

fn is_c_name(name: &str) -> bool {
    !name.starts_with(char::is_numeric)
        && name.chars().all(|it| it.is_alphanumeric() || matches!(it, '_' | '.'))
}

/// Reads `dynamic`, `wrapper` or `[static] [header] [& | value] [name]`. The name may be empty.
fn imported<'e>(entity: &'e str, convention: &str) -> Option<(Foreign, &'e str)> {
    let after_word = |text: &'e str, word: &str| {
        let rest = text.strip_prefix(word)?;
        let is_whole = !rest.starts_with(|it: char| it.is_alphanumeric() || it == '_');
        is_whole.then(|| rest.trim_start())
    };
    let target = |text: &'e str| {
        let (sort, name) = match (text.strip_prefix('&'), after_word(text, "value")) {
            (Some(name), _) => (Foreign::Address, name.trim_start()),
            (_, Some(name)) if convention == "capi" => (Foreign::Value, name),
            _ => (Foreign::Static, text),
        };
        (is_c_name(name) && !name.contains('.')).then_some((sort, name))
    };
    match entity.trim() {
        "dynamic" => Some((Foreign::Dynamic, "")),
        "wrapper" => Some((Foreign::Wrapper, "")),
        text => {
            let text = after_word(text, "static").unwrap_or(text);
            let header = text.find(|it: char| it.is_whitespace() || it == '&');
            target(text).or_else(|| target(text[header.unwrap_or(text.len())..].trim_start()))
        }
    }
}

impl<'a> TermStage<'a> {
    pub(crate) fn foreign_import(&mut self, node: Node<'a>) {
        let convention = node.child(Kind::Modifier).map_or("", Node::text);
        let text = entity(node).map(|it| literal::text(it.text())).unwrap_or_default();
        let sort = match imported(&text, convention) {
            _ if convention == "javascript" => {
                self.report(node, Malformed::JavaScriptConvention);
                Foreign::Static
            }
            Some((sort, name)) => {
                if name.is_empty() && matches!(sort, Foreign::Static | Foreign::Value) {
                    self.check_c_name(node.first().name().map_or("", |it| it.base), node.first());
                }
                if convention == "prim" { Foreign::Primitive } else { sort }
            }
            None => {
                self.report(entity(node).unwrap_or(node), Malformed::ForeignEntity);
                Foreign::Static
            }
        };
        let is_safety = |word: &Node<'_>| matches!(word.text(), "unsafe" | "interruptible");
        if convention == "prim"
            && let Some(safety) =
                node.children().filter(|it| it.kind() == Kind::Modifier).find(is_safety)
        {
            self.report(safety, Malformed::PrimitiveSafety);
        }
        self.external(node, sort);
    }

    fn check_c_name(&mut self, name: &str, node: Node<'a>) {
        if !is_c_name(name) {
            self.report(node, Malformed::NotCName(name.to_string()));
        }
    }

    /// Gives each name of `f, g :: t` its type and no definition.
    pub(crate) fn external(&mut self, node: Node<'a>, sort: Foreign) {
        let Some(ast::Typed { names, ty, .. }) = ast::Typed::of(node) else { return };
        for name in names {
            if let Some(def) = self.binder(name) {
                let signature = self.signature(ty, node, Wildcards::Refused);
                self.terms.items.externals.push((def, signature, sort));
            }
        }
    }

    pub(crate) fn foreign_export(&mut self, node: Node<'a>) {
        let Some(ast::Typed { names, ty, .. }) = ast::Typed::of(node) else { return };
        for name in names {
            match entity(node).map(|it| (literal::text(it.text()), it)) {
                Some((text, at)) if !text.is_empty() => self.check_c_name(&text, at),
                _ => self.check_c_name(name.name().map_or("", |it| it.base), name),
            }
            if let Some(def) = self.resolve(Namespace::Value, name) {
                let signature = self.signature(ty, node, Wildcards::Refused);
                self.terms.items.foreign_exports.push((def, signature));
            }
        }
    }
}
