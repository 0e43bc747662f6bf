//! Types as Haskell text, for people. Output is bounded, however large the type is as a tree.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Args, Axiom, Instance, Literal, Notation, Store, Symbol, Ty, TyConSort, Type, Visibility, deep,
};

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

    /// A type as text.
    pub fn print(&mut self, ty: Ty) -> String {
        self.ty(ty, TOP);
        std::mem::take(&mut self.out)
    }

    /// A type as text that can stand as an argument.
    pub fn print_argument(&mut self, ty: Ty) -> String {
        self.ty(ty, ATOM);
        std::mem::take(&mut self.out)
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
        let (store, axiom) = (self.store, &self.store[axiom]);
        let family = &store[axiom.family];
        self.head_under(
            &axiom.binders,
            (family.name, family.notation, family.kind),
            &store[axiom.patterns],
        )
    }

    /// An instance's head.
    pub fn print_instance_head(&mut self, instance: Instance) -> String {
        let (store, instance) = (self.store, &self.store[instance]);
        let class = &store[store[instance.class].tycon];
        self.head_under(
            &instance.binders,
            (class.name, class.notation, class.kind),
            &store[instance.head],
        )
    }

    fn head_under(
        &mut self,
        binders: &[(Symbol, Ty)],
        (name, notation, kind): (Symbol, Notation, Ty),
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
            if let Some((argument, result)) = store.as_function(ty) {
                return self.parenthesised(context > TOP, |this| {
                    this.ty(argument, OPERATOR);
                    this.out.push_str(" -> ");
                    this.ty(result, TOP);
                });
            }
            match store.get(ty) {
                Type::Forall(..) => self.parenthesised(context > TOP, |this| this.forall(ty)),
                Type::Qualified(..) => self.parenthesised(context > TOP, |this| this.qualified(ty)),
                _ => self.spine(ty, context),
            }
        });
    }

    fn spine(&mut self, ty: Ty, context: u8) {
        let store = self.store;
        let (head, args) = store.spine(ty);
        match store.get(head) {
            Type::Con(_) if head == Store::LIST && args.len() == 1 => {
                self.sequence("[", &args, "]")
            }
            Type::Con(tycon) => {
                if let Some(elements) = self.promoted_list(ty) {
                    return self.sequence("'[", &elements, "]");
                }
                let decl = &store[tycon];
                let name = match decl.sort {
                    _ if head == Store::LIST => "[]".to_owned(),
                    TyConSort::Promoted(_) => format!("'{}", &store[decl.name]),
                    _ => store[decl.name].to_owned(),
                };
                self.application(&name, decl.notation, Some(decl.kind), &args, context);
            }
            Type::Call(family, own) => {
                let decl = &store[family];
                let all: Args = store[own].iter().chain(&args).copied().collect();
                self.application(&store[decl.name], decl.notation, Some(decl.kind), &all, context);
            }
            Type::Forall(..) | Type::Qualified(..) | Type::App(..) => self.out.push('?'),
            _ => {
                let name = self.leaf(head);
                let kind =
                    if let Type::Var(var) = store.get(head) { Some(store[var].kind) } else { None };
                self.application(&name, Notation::Prefix, kind, &args, context);
            }
        }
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

    fn application(
        &mut self,
        name: &str,
        notation: Notation,
        kind: Option<Ty>,
        args: &[Ty],
        context: u8,
    ) {
        let hidden = self.store.hidden_arguments(kind.unwrap_or(Store::TYPE), args.len());
        let visible: Args =
            args.iter().zip(&hidden).filter(|(_, h)| !**h).map(|(a, _)| *a).collect();
        let shows_hidden = self.show_kinds && visible.len() < args.len();
        let symbolic = name.trim_start_matches('\'').starts_with(|c: char| {
            !c.is_alphanumeric() && !"_([\"".contains(c) && name.len() > usize::from(c == '?')
        }) && !name
            .ends_with(|c: char| c.is_alphanumeric() || c == '\'' || c == '_');
        match (notation, &visible[..]) {
            (Notation::Tuple(arity), _) if visible.len() == arity as usize => {
                self.sequence(if name.starts_with('\'') { "'(" } else { "(" }, &visible, ")");
            }
            (_, &[lhs, rhs]) if symbolic && !shows_hidden => {
                let (own, left, right) = match notation {
                    Notation::Infix { precedence, left, right } => {
                        (OPERATOR + precedence, left, right)
                    }
                    _ => (OPERATOR + 9, false, false),
                };
                self.parenthesised(context > own, |this| {
                    this.ty(lhs, own + u8::from(!left));
                    let _ = write!(this.out, " {name} ");
                    this.ty(rhs, own + u8::from(!right));
                });
            }
            _ => self.parenthesised(
                context > APPLICATION && (shows_hidden || !visible.is_empty()),
                |this| {
                    this.parenthesised(symbolic, |this| this.out.push_str(name));
                    for (&arg, hidden) in args.iter().zip(hidden) {
                        if !hidden || shows_hidden {
                            this.out.push_str(if hidden { " @" } else { " " });
                            this.ty(arg, ATOM);
                        }
                    }
                },
            ),
        }
    }

    /// The elements of a promoted list that ends in `'[]`, as many as can be shown.
    fn promoted_list(&self, mut ty: Ty) -> Option<Vec<Ty>> {
        let mut elements = Vec::new();
        while elements.len() <= self.limit {
            let (tycon, args) = self.store.as_con_app(ty)?;
            match (self.store[tycon].sort, &args[..]) {
                (TyConSort::Promoted(Store::NIL), [_])
                    if self.show_kinds && elements.is_empty() =>
                {
                    return None;
                }
                (TyConSort::Promoted(Store::NIL), [_]) => break,
                (TyConSort::Promoted(Store::CONS), &[_, head, tail]) => {
                    elements.push(head);
                    ty = tail;
                }
                _ => return None,
            }
        }
        Some(elements)
    }

    fn sequence(&mut self, open: &str, elements: &[Ty], close: &str) {
        self.out.push_str(open);
        let start = self.out.len();
        for (i, &element) in elements.iter().enumerate() {
            self.out.push_str(if i > 0 { ", " } else { "" });
            let is_last = self.out.len() > self.limit;
            self.ty(element, TOP);
            if is_last {
                break;
            }
        }
        // `'['A]` would read as a character literal.
        if open.starts_with('\'') && self.out[start..].starts_with('\'') {
            self.out.insert(start, ' ');
        }
        self.out.push_str(close);
    }

    fn forall(&mut self, mut ty: Ty) {
        let store = self.store;
        let outer = self.bound.len();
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
            let name = self.unused(store.binder_name(ty).map_or("a", |name| &store[name]), false);
            let annotated = store.resolve(kind) != Store::TYPE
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
        self.ty(ty, TOP);
        self.bound.truncate(outer);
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
