//! Applications: prefix, infix, tuples and lists.

use std::fmt::Write;

use super::{APPLICATION, ATOM, OPERATOR, Printer, TOP};
use crate::{Args, BuiltinClass, Notation, Store, Ty, TyConSort, Type};

impl Printer<'_> {
    pub(super) fn spine(&mut self, ty: Ty, context: u8) {
        let store = self.store;
        let (head, args) = store.spine(ty);
        match store.get(head) {
            Type::Con(_) if head == Store::LIST && args.len() == 1 => {
                self.sequence("[", &args, "]")
            }
            Type::Con(_)
                if head == Store::FUN
                    && args.len() >= 3
                    && !self.show_kinds
                    && self.is_default(args[0], Store::MANY, "Many") =>
            {
                self.application("->", Notation::Prefix, None, &args[3..], context)
            }
            Type::Con(tycon)
                if matches!(store[tycon].sort, TyConSort::Class(class)
                    if store[class].builtin == Some(BuiltinClass::ImplicitParameter))
                    && args.len() == 2
                    && store.as_text(args[0]).is_some_and(is_identifier) =>
            {
                self.parenthesised(context > TOP, |this| {
                    let _ = write!(this.out, "?{}::", store.as_text(args[0]).unwrap_or_default());
                    this.ty(args[1], TOP);
                })
            }
            Type::Con(tycon) => {
                if let Some(elements) = self.promoted_list(ty) {
                    return self.sequence("'[", &elements, "]");
                }
                let decl = &store[tycon];
                let name = match decl.sort {
                    _ if head == Store::LIST => "[]".to_owned(),
                    TyConSort::Promoted(_) => format!("'{}", &store[decl.name]),
                    _ => self
                        .full_names
                        .and_then(|it| it.get(&tycon).cloned())
                        .unwrap_or_else(|| store[decl.name].to_owned()),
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

    pub(super) fn application(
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
            !c.is_alphanumeric() && !"_([\"…".contains(c) && name.len() > usize::from(c == '?')
        }) && !name
            .ends_with(|c: char| c.is_alphanumeric() || c == '\'' || c == '_');
        match (notation, &visible[..]) {
            (Notation::Tuple(arity), _) if visible.len() == arity as usize => {
                self.sequence(if name.starts_with('\'') { "'(" } else { "(" }, &visible, ")");
            }
            (Notation::UnboxedTuple(0), []) => self.out.push_str("(# #)"),
            (Notation::UnboxedTuple(arity), _) if visible.len() == arity as usize => {
                self.sequence("(# ", &visible, " #)");
            }
            (Notation::UnboxedSum(arity), _) if visible.len() == arity as usize => {
                self.separated(["(# ", " | ", " #)"], &visible);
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

    pub(super) fn sequence(&mut self, open: &str, elements: &[Ty], close: &str) {
        self.separated([open, ", ", close], elements);
    }

    fn separated(&mut self, [open, separator, close]: [&str; 3], elements: &[Ty]) {
        self.out.push_str(open);
        let start = self.out.len();
        for (i, &element) in elements.iter().enumerate() {
            self.out.push_str(if i > 0 { separator } else { "" });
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
}

fn is_identifier(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'')
}
