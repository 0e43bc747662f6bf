//! Adding what splices have given to a parsed tree, node by node.
//!
//! Each token's spelling goes after the file's text, so that written positions stay as they are, and a
//! message can show the generated code. That text is never parsed.

use std::ops::Range;
use std::sync::OnceLock;

use crate::lexer::{Token, lex};
use crate::node::{Element, Tree};
use crate::{Extension, Extensions, Kind, Mode, Node, Parse, Problem};

/// Where a node will start.
#[derive(Clone, Copy, Debug)]
pub struct Start(usize);

/// Finished nodes, to be put in the tree.
#[derive(Debug, Default)]
pub struct Generated {
    nodes: Vec<Element>,
    /// The positions of their text.
    pub range: Range<u32>,
}

/// Makes a tree with expansions from one without.
#[derive(Debug)]
pub struct Grafter<'a> {
    parse: &'a Parse,
    text: String,
    elements: Vec<Element>,
    /// The finished children of the nodes that are still open.
    stack: Vec<Element>,
    /// Whether the next token follows the last without a space.
    is_glued: bool,
    /// Where the text of the nodes on the stack starts.
    taken: u32,
    problems: Vec<Problem>,
    /// What each splice inside a declaration gave, by its start.
    nested: Vec<(u32, Element)>,
    /// The declarations to put in the root, by the position that they follow.
    declarations: Vec<(u32, Generated)>,
}

fn is_quote(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, ExprQuote | TypedQuote | PatternQuote | TypeQuote | DeclQuote)
}

fn is_nested_splice(kind: Kind) -> bool {
    matches!(kind, Kind::Splice | Kind::TypedSplice | Kind::QuasiQuote)
}

/// Whether a program could write `spelling` as one unqualified name, given `MagicHash`.
pub fn is_name(spelling: &str) -> bool {
    let extensions = Extensions::default().strict();
    let base = spelling.trim_end_matches('#');
    let text = if base.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        // No keyword ends in `#`.
        if base == spelling { format!(" {base} ") } else { format!(" {base}' ") }
    } else {
        format!(" {spelling} ")
    };
    let (tokens, problems) = lex::<false>(&text, Mode::Module, extensions);
    let is_whole = |token: &Token| token.start == 1 && token.end as usize == text.len() - 1;
    use Kind::{ConId, ConSym, Minus, Underscore, VarId, VarSym};
    problems.is_empty()
        && tokens.first().is_some_and(|token| {
            is_whole(token)
                && matches!(token.kind, VarId | ConId | VarSym | ConSym | Minus | Underscore)
        })
}

impl Parse {
    /// The splices and quasi-quotes that run when the module is compiled, in the order in which they do.
    /// One in the code of another comes before it.
    #[doc(hidden)]
    pub fn splices(&self) -> Vec<Node<'_>> {
        // This visits each node before its children, and from the right, which is the reverse of that order.
        let mut found = Vec::new();
        let mut pending = vec![(self.root(), false)];
        while let Some((mut node, is_quoted)) = pending.pop() {
            let is_splice = is_nested_splice(node.kind()) || node.kind() == Kind::SpliceDeclaration;
            if is_splice && !is_quoted {
                found.push(node);
            }
            if node.kind() == Kind::SpliceDeclaration && is_nested_splice(node.first().kind()) {
                node = node.first();
            }
            let is_quoted = is_quote(node.kind()) || is_quoted && !is_splice;
            if node.kind() != Kind::Error {
                pending.extend(node.children().map(|child| (child, is_quoted)));
            }
        }
        found.reverse();
        found
    }
}

impl<'a> Grafter<'a> {
    /// One that has added nothing yet.
    pub fn new(parse: &'a Parse) -> Grafter<'a> {
        let problems = parse.beside_splices.as_ref().unwrap_or(&parse.problems);
        Grafter {
            parse,
            text: format!("{}\n", parse.tree.text),
            elements: parse.tree.elements.clone(),
            stack: Vec::new(),
            is_glued: true,
            taken: parse.tree.text.len() as u32 + 1,
            problems: problems.clone(),
            nested: Vec::new(),
            declarations: Vec::new(),
        }
    }

    /// The extensions of the module.
    pub fn extensions(&self) -> Extensions {
        self.parse.extensions
    }

    /// Begins a node.
    pub fn start(&self) -> Start {
        Start(self.stack.len())
    }

    /// Shows the next token with no space before it.
    pub fn glue(&mut self) {
        self.is_glued = true;
    }

    /// Shows the next token on a line of its own.
    pub fn break_line(&mut self) {
        self.text.push('\n');
        self.glue();
    }

    /// Adds a token.
    pub fn token(&mut self, kind: Kind, spelling: &str) {
        if !std::mem::take(&mut self.is_glued) {
            self.text.push(' ');
        }
        let start = self.text.len() as u32;
        self.text += spelling;
        self.stack.push(Element {
            kind,
            start,
            end: self.text.len() as u32,
            first_child: 0,
            children: 0,
        });
    }

    /// Adds a qualified name. Its qualifier may hold any character.
    pub fn qualified(&mut self, kind: Kind, qualifier: &str, base: &str) {
        self.token(kind, &format!("{qualifier}.{base}"));
        if let Some(token) = self.stack.last_mut() {
            token.first_child = qualifier.len() as u32;
        }
    }

    /// Makes a node of everything since `start`, unless that is nothing.
    pub fn finish(&mut self, Start(from): Start, kind: Kind) {
        let children = self.stack.split_off(from);
        if let (Some(first), Some(last)) = (children.first(), children.last()) {
            let node = self.node(kind, first.start..last.end, &children);
            self.stack.push(node);
        }
    }

    fn node(&mut self, kind: Kind, range: Range<u32>, children: &[Element]) -> Element {
        let first_child = self.elements.len() as u32;
        self.elements.extend_from_slice(children);
        Element {
            kind,
            start: range.start,
            end: range.end,
            first_child,
            children: children.len() as u32,
        }
    }

    /// Reports that the last node or token needs an extension, unless that is on.
    pub fn require(&mut self, extension: Extension, what: &str) {
        if let (false, Some(last)) = (self.parse.extensions.has(extension), self.stack.last()) {
            self.problems.push(Problem::needs(last.start..last.end, extension, what));
        }
    }

    /// The nodes that have been finished since this was last called.
    pub fn take(&mut self) -> Generated {
        self.break_line();
        let end = self.text.len() as u32;
        let start = std::mem::replace(&mut self.taken, end);
        Generated { nodes: std::mem::take(&mut self.stack), range: start..end }
    }

    /// Makes the first of `generated` the expansion of the splice that starts at `position`. The splices in
    /// its code must have been given theirs.
    pub fn expand(&mut self, position: u32, Generated { nodes, .. }: Generated) {
        self.nested.extend(nodes.first().map(|&node| (position, node)));
    }

    /// Puts declarations at the top level, after all that starts at or before `position`.
    pub fn declare(&mut self, position: u32, declarations: Generated) {
        self.declarations.push((position, declarations));
    }

    /// Wraps the splice at `position`, under the element at `parent`, with its expansion.
    fn wrap(&mut self, mut parent: usize, position: u32, expansion: Element) {
        loop {
            let Element { first_child, children, .. } = self.elements[parent];
            let siblings = &self.elements[first_child as usize..][..children as usize];
            let holder = siblings.partition_point(|sibling| sibling.end <= position);
            let Some(&child) = siblings.get(holder) else { return };
            parent = first_child as usize + holder;
            if is_nested_splice(child.kind) && child.start == position {
                self.elements[parent] =
                    self.node(Kind::Expanded, child.start..child.end, &[expansion, child]);
                return;
            }
            if child.children == 0 {
                return;
            }
        }
    }

    /// The whole tree. Written declarations that start after `cut` are left out.
    pub fn into_tree(mut self, cut: Option<u32>) -> Parse {
        let root = self.parse.tree.elements.len() - 1;
        for (position, expansion) in std::mem::take(&mut self.nested) {
            self.wrap(root, position, expansion);
        }
        // The written root keeps the children that it was parsed with, for the rowan view.
        let written = self.parse.tree.written;
        let written =
            Element { first_child: written.first_child + self.elements.len() as u32, ..written };
        let offset = self.elements.len() as u32;
        let shift = |element: &Element| match element.children {
            0 => *element,
            _ => Element { first_child: element.first_child + offset, ..*element },
        };
        self.elements.extend(self.parse.tree.elements.iter().map(shift));

        self.declarations.sort_by_key(|&(position, _)| position);
        let mut generated = std::mem::take(&mut self.declarations).into_iter().peekable();
        let mut children = Vec::new();
        let old_root = self.parse.root().element();
        for &child in &self.elements[old_root.first_child as usize..][..old_root.children as usize]
        {
            while let Some((_, Generated { nodes, .. })) =
                generated.next_if(|&(position, _)| position < child.start)
            {
                children.extend(nodes);
            }
            if cut.is_none_or(|cut| child.start <= cut) {
                children.push(child);
            }
        }
        children.extend(generated.flat_map(|(_, Generated { nodes, .. })| nodes));
        let root = self.node(Kind::Root, 0..self.text.len() as u32, &children);
        self.elements.push(root);
        Parse {
            tree: Tree { text: self.text.into(), elements: self.elements, written },
            green: OnceLock::new(),
            problems: self.problems,
            beside_splices: None,
            is_grafted: true,
            mode: self.parse.mode,
            extensions: self.parse.extensions,
        }
    }
}
