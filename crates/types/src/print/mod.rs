//! Types as Haskell text, for people. Output is bounded, however large the type is as a tree.

mod applications;
mod representations;

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Args, Axiom, Instance, Literal, Notation, Store, Symbol, Ty, Type, Visibility, deep};

/// Precedences: an operator of fixity `n` has `OPERATOR + n`.
const TOP: u8 = 0;
const OPERATOR: u8 = 1;
const APPLICATION: u8 = 11;
const ATOM: u8 = 12;

/// Prints types, giving different variables different names across all its calls.
#[derive(Debug)]
pub struct Printer<'a> {
    store: &'a Store,
    names: FxHashMap<Ty, String>,
    taken: FxHashSet<String>,
    bound: Vec<String>,
    abbreviations: Option<&'a FxHashMap<Ty, (Symbol, Args)>>,
    full_names: Option<&'a FxHashMap<crate::TyCon, String>>,
    show_kinds: bool,
    show_binder_kinds: bool,
    limit: usize,
    out: String,
}

impl Store {
    /// A type as text, with the default [`Printer`].
    pub fn display(&self, ty: Ty) -> String {
        Printer::new(self).print(ty)
    }
}

impl<'a> Printer<'a> {
    /// A printer that hides kinds, and elides what is past a few lines.
    pub fn new(store: &'a Store) -> Self {
        Printer {
            store,
            names: FxHashMap::default(),
            taken: FxHashSet::default(),
            bound: Vec::new(),
            abbreviations: None,
            full_names: None,
            show_kinds: false,
            show_binder_kinds: false,
            limit: 400,
            out: String::new(),
        }
    }

    /// Whether to show hidden arguments, and the kinds of binders that are not `Type`.
    pub fn show_kinds(&mut self, show: bool) -> &mut Self {
        self.show_kinds = show;
        self
    }

    /// Whether to show the kinds of binders that are not `Type`, even without the hidden arguments.
    pub fn show_binder_kinds(&mut self, show: bool) -> &mut Self {
        self.show_binder_kinds = show;
        self
    }

    /// Prints `...` for whatever starts after this many bytes of one type.
    pub fn limit(&mut self, bytes: usize) -> &mut Self {
        self.limit = bytes;
        self
    }

    /// Prints each of these types as a name applied to arguments, such as the synonym it came from.
    pub fn abbreviate(&mut self, table: &'a FxHashMap<Ty, (Symbol, Args)>) -> &mut Self {
        self.abbreviations = Some(table);
        self
    }

    /// Prints each of these constructors by another name, such as a qualified one.
    #[doc(hidden)]
    pub fn rename(&mut self, table: &'a FxHashMap<crate::TyCon, String>) -> &mut Self {
        self.full_names = Some(table);
        self
    }

    /// A type as text.
    pub fn print(&mut self, ty: Ty) -> String {
        self.ty(ty, TOP);
        std::mem::take(&mut self.out)
    }

    /// A type as a signature would have it, without the invisible binders that it starts with.
    #[doc(hidden)]
    pub fn print_signature(&mut self, ty: Ty) -> String {
        let ty = self.store.resolve(ty);
        let is_abbreviated = self.abbreviations.is_some_and(|table| table.contains_key(&ty));
        match self.store.get(ty) {
            Type::Forall(visibility, ..)
                if visibility != Visibility::Required && !is_abbreviated =>
            {
                let outer = self.bound.len();
                let body = self.binders(ty);
                self.out.clear();
                let text = self.print(body);
                self.bound.truncate(outer);
                text
            }
            _ => self.print(ty),
        }
    }

    /// A type that is under binders of these names, such as a side of an axiom.
    pub fn print_under(&mut self, binders: &[(Symbol, Ty)], ty: Ty) -> String {
        self.bound = binders.iter().map(|&(name, _)| self.store[name].to_owned()).collect();
        let text = self.print(ty);
        self.bound.clear();
        text
    }

    /// An axiom's left side.
    pub fn print_axiom_lhs(&mut self, axiom: Axiom) -> String {
        let store = self.store;
        let axiom = &self.store[axiom];
        let family = &store[axiom.family];
        self.head_under(
            &axiom.binders,
            family.name,
            family.notation,
            family.kind,
            &store[axiom.patterns],
        )
    }

    /// An instance's head.
    pub fn print_instance_head(&mut self, instance: Instance) -> String {
        let store = self.store;
        let instance = &self.store[instance];
        let class = &store[store[instance.class].tycon];
        self.head_under(
            &instance.binders,
            class.name,
            class.notation,
            class.kind,
            &store[instance.head],
        )
    }

    fn head_under(
        &mut self,
        binders: &[(Symbol, Ty)],
        name: Symbol,
        notation: Notation,
        kind: Ty,
        args: &[Ty],
    ) -> String {
        let store = self.store;
        self.bound = binders.iter().map(|&(name, _)| store[name].to_owned()).collect();
        self.application(&store[name], notation, Some(kind), args, TOP);
        self.bound.clear();
        std::mem::take(&mut self.out)
    }

    fn ty(&mut self, ty: Ty, context: u8) {
        if self.out.len() > self.limit {
            return self.out.push_str("...");
        }
        let store = self.store;
        let ty = store.resolve(ty);
        if let Some((name, args)) = self.abbreviations.and_then(|table| table.get(&ty)) {
            return self.application(&store[*name], Notation::Prefix, None, args, context);
        }
        deep(|| {
            if let Some(function) = store.as_fun(ty) {
                return self.parenthesised(context > TOP, |this| this.function(function));
            } else if let Some(synonym) = self.synonym(ty) {
                return self.out.push_str(synonym);
            }
            match store.get(ty) {
                Type::Forall(visibility, kind, body) => match self.default_for(visibility, kind) {
                    Some(default) => {
                        self.bound.push(default.to_owned());
                        self.ty(body, context);
                        self.bound.pop();
                    }
                    None => self.parenthesised(context > TOP, |this| this.forall(ty)),
                },
                Type::Qualified(..) => self.parenthesised(context > TOP, |this| this.qualified(ty)),
                _ => self.spine(ty, context),
            }
        });
    }

    fn leaf(&mut self, ty: Ty) -> String {
        let store = self.store;
        let (stem, numbered) = match store.get(ty) {
            Type::Lit(Literal::Natural(n)) => return store[n].to_string(),
            Type::Lit(Literal::Symbol(text)) => return quoted(&store[text], '"'),
            Type::Lit(Literal::Char(c)) => return quoted(c.encode_utf8(&mut [0; 4]), '\''),
            Type::Bound(index) => {
                let name = self.bound.iter().rev().nth(index as usize);
                return name.cloned().unwrap_or_else(|| format!("#{index}"));
            }
            Type::Var(var) => (&store[store[var].name], false),
            Type::Meta(meta) => match store[meta].name.map_or("t", |name| &store[name]) {
                name if name.starts_with('?') => (name, false),
                name => (name, true),
            },
            _ => ("?", false),
        };
        if let Some(name) = self.names.get(&ty) {
            return name.clone();
        }
        let name = self.unused(stem, numbered);
        self.taken.insert(name.clone());
        self.names.insert(ty, name.clone());
        name
    }

    fn unused(&self, stem: &str, numbered: bool) -> String {
        let mut name = if numbered { format!("{stem}0") } else { stem.to_owned() };
        let mut number = 0;
        while self.taken.contains(&name) || self.bound.contains(&name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        name
    }

    fn forall(&mut self, ty: Ty) {
        let outer = self.bound.len();
        let body = self.binders(ty);
        self.ty(body, TOP);
        self.bound.truncate(outer);
    }

    /// Prints `forall a b. `, brings those names into scope, and returns the body.
    fn binders(&mut self, mut ty: Ty) -> Ty {
        let store = self.store;
        // Free variables keep their names; the binders give way.
        for variable in store.free_variables(&[ty]) {
            self.leaf(variable);
        }
        let required = matches!(store.get(ty), Type::Forall(Visibility::Required, ..));
        self.out.push_str("forall");
        while let Type::Forall(visibility, kind, body) = store.get(ty)
            && (visibility == Visibility::Required) == required
            && self.out.len() <= self.limit
        {
            if let Some(default) = self.default_for(visibility, kind) {
                self.bound.push(default.to_owned());
                ty = store.resolve(body);
                continue;
            }
            let name = self.unused(store.binder_name(ty).map_or("a", |name| &store[name]), false);
            let annotated = self.synonym(kind) != Some("Type")
                && (self.show_kinds || self.show_binder_kinds || required);
            let (open, close) = match visibility {
                Visibility::Inferred => ("{", "}"),
                _ if annotated => ("(", ")"),
                _ => ("", ""),
            };
            let _ = write!(self.out, " {open}{name}");
            if annotated {
                self.out.push_str(" :: ");
                self.ty(kind, TOP);
            }
            self.out.push_str(close);
            self.bound.push(name);
            ty = store.resolve(body);
        }
        self.out.push_str(if required { " -> " } else { ". " });
        ty
    }

    fn qualified(&mut self, mut ty: Ty) {
        let mut context = Vec::new();
        while let Type::Qualified(pred, body) = self.store.view(ty) {
            context.push(pred);
            ty = body;
        }
        match context[..] {
            [pred] => self.ty(pred, OPERATOR + 5),
            _ => self.sequence("(", &context, ")"),
        }
        self.out.push_str(" => ");
        self.ty(ty, TOP);
    }

    fn parenthesised(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.out.push_str(if needed { "(" } else { "" });
        inside(self);
        self.out.push_str(if needed { ")" } else { "" });
    }
}

/// A literal with Haskell's escapes, so that no control character is printed raw.
fn quoted(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    let mut after_number = false;
    for c in text.chars() {
        if std::mem::take(&mut after_number) && c.is_ascii_digit() {
            out.push_str("\\&");
        }
        match c {
            '\n' => out.push_str("\\n"),
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if c.is_control() => {
                let _ = write!(out, "\\{}", c as u32);
                after_number = true;
            }
            _ => out.push(c),
        }
    }
    out.push(quote);
    out
}
