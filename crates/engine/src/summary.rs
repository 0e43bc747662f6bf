//! What a search through the project needs of one module. It is small enough to keep for all of them.

use tyfam_diagnostics::Span;
use tyfam_hir::{Declared, DefId, GeneratedRange, Index, Module, Occurrence, Referent, Usage};
use tyfam_syntax::{Kind, Node, Parse};

/// The clauses of a top-level function, or of a method in a class or an instance.
#[derive(Clone, Copy, Debug)]
pub struct Body {
    /// What they define.
    pub def: DefId,
    /// Its name in the first.
    pub name: Span,
    /// All of them.
    pub span: Span,
}

/// The top-level names of one module.
#[derive(Debug)]
pub struct Summary {
    /// Each that is written, in order.
    pub occurrences: Vec<Occurrence>,
    /// Each field that a `{..}` stands for.
    pub wildcards: Vec<Occurrence>,
    /// What it declares.
    pub declarations: Vec<Declared>,
    /// Its functions and methods, in order.
    pub bodies: Vec<Body>,
    /// The comment before its header.
    pub documentation: Option<String>,
    /// Where the expansions of its splices are.
    pub generated: Vec<GeneratedRange>,
}

fn bodies(root: Node<'_>, occurrences: &[Occurrence]) -> Vec<Body> {
    let with_members = root.parts().flat_map(|declaration| {
        let members = declaration.child(Kind::Decls).into_iter().flat_map(Node::parts);
        members.chain([declaration])
    });
    let mut bodies = Vec::<Body>::new();
    let mut follows_clause = false;
    for clause in with_members {
        let head = clause.first().range();
        let first = occurrences.partition_point(|found| found.span.start < head.start);
        let mut within =
            occurrences[first..].iter().take_while(|found| found.span.start < head.end);
        let defined = within.find(|found| matches!(found.usage, Usage::Binder | Usage::Clause));
        let defined = if clause.kind() == Kind::Binding { defined } else { None };
        let Some(&Occurrence { referent: Referent::Def(def), name, .. }) = defined else {
            follows_clause = false;
            continue;
        };
        let span = Span::new(name.file, clause.range().start, clause.range().end);
        match bodies.last_mut() {
            Some(last) if follows_clause && last.def == def => last.span = last.span.cover(span),
            _ => bodies.push(Body { def, name, span }),
        }
        follows_clause = true;
    }
    bodies
}

impl Summary {
    pub(crate) fn of(tree: &Parse, module: &Module, index: &Index) -> Summary {
        let is_global = |found: &&Occurrence| matches!(found.referent, Referent::Def(_));
        let occurrences = Vec::from_iter(index.occurrences.iter().filter(is_global).copied());
        let text = tree.written_root().text();
        let is_wildcard = |found: &&Occurrence| {
            found.usage == Usage::Use
                && text.get(found.span.start as usize..found.span.end as usize) == Some("..")
        };
        Summary {
            bodies: bodies(tree.written_root(), &occurrences),
            occurrences,
            wildcards: index
                .implied
                .iter()
                .filter(is_global)
                .filter(is_wildcard)
                .copied()
                .collect(),
            declarations: index.declarations.clone(),
            documentation: index.documentation.clone(),
            generated: module.generated.clone(),
        }
    }

    /// Where the module declares `def`, unless a splice does.
    pub fn declaration(&self, def: DefId) -> Option<&Declared> {
        self.declarations.iter().find(|declared| declared.def == def)
    }
}
