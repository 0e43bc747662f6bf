//! Printing types, and sharing: a large type, coercion or piece of evidence that is used twice is
//! named once.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use tyfam_types::{
    Co, Coercion, Ev, EvVar, Evidence, Literal, Store, Symbol, Ty, TyList, TyVar, Type, Visibility,
    deep,
};

use super::collect::Node;
use super::names::{Named, Names, bound_stem};

/// A shared node is named if it would print as more than this many.
const LARGEST_REPEATED: u32 = 24;

/// How tightly the surroundings bind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Context {
    Top,
    /// A part of `;` or `|>`.
    Sequence,
    /// A function, or the left of an arrow.
    Head,
    Argument,
}

pub(super) struct NodePrinter<'a> {
    pub(super) store: &'a Store,
    pub(super) names: Names,
    /// The item being printed.
    pub(super) out: String,
    /// The finished text, where the definitions of shared nodes go as they are first needed.
    pub(super) file: String,
    /// Whether it has printed a form that version 2 lacks.
    pub(super) needs_version_3: bool,
    uses: FxHashMap<Node, u32>,
    sizes: FxHashMap<Node, u32>,
    shared: FxHashMap<Node, u32>,
    /// The enclosing binders of the type being printed, each with its stem.
    bound: Vec<(String, String)>,
    stems: FxHashMap<String, u32>,
}

impl<'a> NodePrinter<'a> {
    pub(super) fn new(store: &'a Store, uses: FxHashMap<Node, u32>) -> Self {
        NodePrinter {
            store,
            names: Default::default(),
            out: Default::default(),
            file: Default::default(),
            needs_version_3: false,
            uses,
            sizes: Default::default(),
            shared: Default::default(),
            bound: Default::default(),
            stems: Default::default(),
        }
    }

    pub(super) fn text(&mut self, text: &str) -> &mut Self {
        self.out.push_str(text);
        self
    }

    pub(super) fn name(&mut self, named: Named) -> &mut Self {
        self.out.push_str(self.names.spell(self.store, named, ""));
        self
    }

    pub(super) fn quoted(&mut self, text: &str) -> &mut Self {
        self.out.push('"');
        for c in text.chars() {
            match c {
                _ if c == '"' || c == '\\' || c.is_control() => {
                    _ = write!(self.out, "\\{};", c as u32)
                }
                _ => self.out.push(c),
            }
        }
        self.text("\"")
    }

    pub(super) fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        items: impl IntoIterator<Item = T>,
        mut each: impl FnMut(&mut Self, T),
    ) -> &mut Self {
        self.text(open);
        for (position, item) in items.into_iter().enumerate() {
            each(self.text(if position > 0 { ", " } else { "" }), item);
        }
        self.text(close)
    }

    pub(super) fn types(&mut self, types: TyList) -> &mut Self {
        self.list(["[", "]"], &self.store[types], |this, &ty| _ = this.ty(ty, Context::Top))
    }

    pub(super) fn parts(&mut self, parts: &[Ev]) -> &mut Self {
        self.list(["{", "}"], parts, |this, &ev| _ = this.ev(ev, Context::Top))
    }

    pub(super) fn ty_binder(&mut self, var: TyVar) -> &mut Self {
        let kind = self.store[var].kind;
        self.text("@(").name(Named::TyVar(var)).text(" : ").ty(kind, Context::Top).text(")")
    }

    pub(super) fn ev_binder(&mut self, var: EvVar) -> &mut Self {
        let pred = self.store[var].pred;
        self.text("{").name(Named::EvVar(var)).text(" : ").ty(pred, Context::Top).text("}")
    }

    /// Prints a binder of a type, and brings it into scope until [`NodePrinter::unbind`].
    pub(super) fn bind(&mut self, visibility: Visibility, name: Option<Symbol>, kind: Ty) {
        let stem = bound_stem(name.map_or("a", |name| &self.store[name]));
        let name = match self.stems.get(&stem) {
            None | Some(0) => stem.clone(),
            Some(count) => format!("{stem}_{count}"),
        };
        let [open, close] = brackets(visibility);
        self.text(" ").text(open).text(&name).text(" : ").ty(kind, Context::Top).text(close);
        *self.stems.entry(stem.clone()).or_default() += 1;
        self.bound.push((name, stem));
    }

    pub(super) fn unbind(&mut self, count: usize) {
        for (_, stem) in self.bound.drain(self.bound.len() - count..) {
            self.stems.entry(stem).and_modify(|count| *count -= 1);
        }
    }

    pub(super) fn ty(&mut self, ty: Ty, context: Context) -> &mut Self {
        self.node(Node::Ty(ty), context)
    }

    pub(super) fn co(&mut self, co: Co, context: Context) -> &mut Self {
        self.node(Node::Co(co), context)
    }

    pub(super) fn ev(&mut self, ev: Ev, context: Context) -> &mut Self {
        self.node(Node::Ev(ev), context)
    }

    /// How many nodes print for this one, a named part counting as one.
    fn size(&mut self, node: Node) -> u32 {
        if let Some(&size) = self.sizes.get(&node) {
            return size;
        }
        let mut size = 1u32;
        for child in node.children(self.store) {
            size = size
                .saturating_add(deep(|| if self.is_named(child) { 1 } else { self.size(child) }));
        }
        self.sizes.insert(node, size);
        size
    }

    fn is_named(&mut self, node: Node) -> bool {
        !matches!(node, Node::Co(co) if co.is_refl())
            && self.uses.get(&node).is_some_and(|&uses| uses > 1)
            && self.size(node) > LARGEST_REPEATED
    }

    fn node(&mut self, node: Node, context: Context) -> &mut Self {
        if !self.is_named(node) {
            self.inline(node, context);
            return self;
        }
        if !self.shared.contains_key(&node) {
            let outer = (
                std::mem::take(&mut self.out),
                std::mem::take(&mut self.bound),
                std::mem::take(&mut self.stems),
            );
            self.inline(node, Context::Top);
            let number = self.shared.len() as u32 + 1;
            let keyword = match node {
                Node::Ty(_) => "type",
                Node::Co(_) => "coercion",
                Node::Ev(_) => "evidence",
            };
            let _ = writeln!(self.file, "{keyword} ${number} = {}", self.out);
            self.shared.insert(node, number);
            (self.out, self.bound, self.stems) = outer;
        }
        let _ = write!(self.out, "${}", self.shared[&node]);
        self
    }

    fn inline(&mut self, node: Node, context: Context) {
        let own = self.tightness(node);
        self.text(if context > own { "(" } else { "" });
        deep(|| match node {
            Node::Ty(ty) => self.inline_type(ty),
            Node::Co(co) => self.inline_coercion(co),
            Node::Ev(ev) => self.inline_evidence(ev),
        });
        self.text(if context > own { ")" } else { "" });
    }

    /// The argument and result of a function type whose arrow prints with it.
    fn as_arrow(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let Type::App(partial, result) = self.store.get(ty) else { return None };
        let Type::App(Store::ARROW, argument) = self.store.get(partial) else { return None };
        (!self.is_named(Node::Ty(partial))).then_some((argument, result))
    }

    fn tightness(&mut self, node: Node) -> Context {
        match node {
            Node::Ty(ty) => match self.store.get(ty) {
                Type::App(..) if self.as_arrow(ty).is_none() => Context::Head,
                Type::App(..) | Type::Forall(..) | Type::Qualified(..) => Context::Top,
                _ => Context::Argument,
            },
            Node::Co(co) => match self.store.coercion(co) {
                Coercion::Trans(..) | Coercion::Forall(..) | Coercion::Eta(..) => Context::Top,
                Coercion::Qualified(..) => Context::Sequence,
                Coercion::Refl(_)
                | Coercion::Call(..)
                | Coercion::Axiom(..)
                | Coercion::Hole(_) => Context::Argument,
                _ => Context::Head,
            },
            Node::Ev(ev) => match self.store.evidence(ev) {
                Evidence::TyLam(..) | Evidence::Lam(..) | Evidence::Fix(..) => Context::Top,
                Evidence::Cast(..) => Context::Sequence,
                Evidence::Var(_) | Evidence::Hole(_) | Evidence::Instance(..) => Context::Argument,
                _ => Context::Head,
            },
        }
    }

    fn inline_type(&mut self, mut ty: Ty) {
        use Context::{Argument, Head, Top};
        let store = self.store;
        match store.get(ty) {
            Type::Con(tycon) => self.name(Named::TyCon(tycon)),
            Type::App(function, argument) => match self.as_arrow(ty) {
                Some((argument, result)) => self.ty(argument, Head).text(" -> ").ty(result, Top),
                None => self.ty(function, Head).text(" ").ty(argument, Argument),
            },
            Type::Call(family, args) => self.name(Named::Family(family)).types(args),
            Type::Var(var) => self.name(Named::TyVar(var)),
            Type::Meta(_) => self.text("?"),
            Type::Bound(index) => {
                let binder = self.bound.iter().rev().nth(index as usize);
                let name = binder.map_or_else(|| format!("^{index}"), |binder| binder.0.clone());
                self.text(&name)
            }
            Type::Forall(..) => {
                let outer = self.text("forall").bound.len();
                while let Type::Forall(visibility, kind, body) = store.get(ty)
                    && (self.bound.len() == outer || !self.is_named(Node::Ty(ty)))
                {
                    self.bind(visibility, store.binder_name(ty), kind);
                    ty = body;
                }
                self.text(". ").ty(ty, Top);
                self.unbind(self.bound.len() - outer);
                self
            }
            Type::Qualified(pred, body) => self.ty(pred, Head).text(" => ").ty(body, Top),
            Type::Lit(Literal::Natural(n)) => self.text(&store[n].to_string()),
            Type::Lit(Literal::Symbol(text)) => self.quoted(&store[text]),
            Type::Lit(Literal::Char(c)) => self.text("'").quoted(&c.to_string()),
        };
    }
}

pub(super) fn brackets(visibility: Visibility) -> [&'static str; 2] {
    match visibility {
        Visibility::Inferred => ["{", "}"],
        Visibility::Specified => ["(", ")"],
        Visibility::Required => ["!(", ")"],
    }
}
