//! The pragmas that only warnings read: `DEPRECATED`, `WARNING` and `MINIMAL`.

use tyfam_interface::{Deprecation, Minimal, Namespace};
use tyfam_syntax::{Kind, Node, literal};

use crate::DefId;
use crate::lower::terms::TermStage;
use crate::lower::views::{pragma_keyword, specified_names};

/// Each text of a [`Kind::Warning`], with where it ends.
fn texts(pragma: Node<'_>) -> Vec<(u32, Deprecation)> {
    let is_warning = pragma_keyword(pragma) == "WARNING";
    let mut all = Vec::new();
    let mut next = Deprecation { text: Vec::new(), is_warning, category: None };
    let mut previous = Kind::PragmaOpen;
    let mut is_in_list = false;
    for child in pragma.children() {
        let kind = child.kind();
        let is_category = previous == Kind::InKw;
        previous = kind;
        is_in_list |= kind == Kind::LBracket;
        if kind == Kind::PragmaWord && is_category {
            let name = literal::text(child.text());
            next.category = (name != "deprecations").then(|| name.into());
            continue;
        } else if kind == Kind::PragmaWord {
            next.text.push(literal::text(child.text()).into());
        }
        if kind == Kind::RBracket || kind == Kind::PragmaWord && !is_in_list {
            let fresh = Deprecation { text: Vec::new(), is_warning, category: None };
            all.push((child.range().end, std::mem::replace(&mut next, fresh)));
            is_in_list = false;
        }
    }
    all
}

impl<'a> TermStage<'a> {
    /// Gives each entity its pragma, or that of the module. Returns the module's.
    pub(crate) fn deprecations(&mut self, nodes: &[Node<'a>]) -> Option<Deprecation> {
        let header = nodes.first().filter(|node| node.kind() == Kind::Header);
        if let Some(pragma) = header.and_then(|header| header.child(Kind::Warning)) {
            let (_, whole) = texts(pragma).pop()?;
            for &def in &self.globals.defined {
                self.globals.definitions.deprecate(def, &whole);
            }
            return Some(whole);
        }
        for &pragma in nodes.iter().filter(|node| node.kind() == Kind::Warning) {
            let texts = texts(pragma);
            for (node, name, namespaces) in specified_names(pragma) {
                let at = texts.partition_point(|&(end, _)| end <= node.range().start);
                let Some((_, text)) = texts.get(at) else { continue };
                for &def in namespaces.iter().flat_map(|&it| self.globals.top.own(it, name.base)) {
                    self.globals.definitions.deprecate(def, text);
                }
            }
        }
        None
    }

    /// The formula of a `MINIMAL` pragma, in which `,` binds more tightly than `|`.
    pub(crate) fn minimal(&self, class: DefId, pragma: Node<'a>) -> Minimal {
        let close = |alternatives: Vec<Vec<Minimal>>| {
            Minimal::Any(alternatives.into_iter().map(Minimal::All).collect())
        };
        // The alternatives so far, within each open parenthesis.
        let mut outer = Vec::new();
        let mut alternatives = vec![Vec::new()];
        for child in pragma.children() {
            let part = match (child.kind(), child.name()) {
                (_, Some(name)) => {
                    let mut own = self.globals.top.own(Namespace::Value, name.base).iter();
                    let method =
                        own.find(|&&def| self.globals.definitions[def].parent == Some(class));
                    method.map(|&DefId(method)| Minimal::Method(method))
                }
                (Kind::RParen, _) => {
                    outer.pop().map(|around| close(std::mem::replace(&mut alternatives, around)))
                }
                (Kind::LParen, _) => {
                    outer.push(std::mem::replace(&mut alternatives, vec![Vec::new()]));
                    None
                }
                (Kind::Bar, _) => {
                    alternatives.push(Vec::new());
                    None
                }
                _ => None,
            };
            if let Some(last) = alternatives.last_mut() {
                last.extend(part);
            }
        }
        close(alternatives)
    }
}
