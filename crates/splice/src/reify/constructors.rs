//! Data constructors, with the variables of their declaration's head.

use rustc_hash::FxHashMap;
use tyfam_interface::{Body, Constructor, Declaration, Name, Node, Storage, Type, Types, Var};

use super::types::{Scheme, Writer};
use crate::deep;
use crate::scene::{Answer, Refusal};
use crate::value::Value;

/// A constructor's signature, taken apart.
pub(super) struct Shape {
    pub(super) scheme: Scheme,
    pub(super) fields: Vec<Type>,
    pub(super) result: Type,
}

impl Shape {
    pub(super) fn of(types: &Types, constructor: &Constructor) -> Shape {
        let mut scheme = Scheme::of(types, constructor.signature);
        scheme.context.drain(..scheme.context.len().min(constructor.required as usize));
        let mut fields = Vec::new();
        let mut result = scheme.body;
        while let Node::Function(field, rest, _) = types[result] {
            fields.push(field);
            result = rest;
        }
        Shape { scheme, fields, result }
    }
}

/// Finds the variable of a declaration's head that each variable of a constructor's result stands for.
struct Renaming<'a> {
    from: &'a Types,
    to: &'a Types,
    found: FxHashMap<Var, Var>,
}

impl Renaming<'_> {
    /// False if the result is more specific than the head, as in a GADT.
    fn extend(&mut self, result: Type, head: Type) -> bool {
        deep(|| match (&self.from[result], &self.to[head]) {
            (&Node::Var(own), &Node::Var(general)) => {
                *self.found.entry(own).or_insert(general) == general
            }
            (Node::Named(one, these), Node::Named(other, those)) => {
                one == other
                    && these.len() == those.len()
                    && these.iter().zip(those).all(|(&this, &that)| self.extend(this, that))
            }
            (&Node::App(a, b), &Node::App(c, d))
            | (&Node::Function(a, b, _), &Node::Function(c, d, _)) => {
                self.extend(a, c) && self.extend(b, d)
            }
            (literal @ (Node::Natural(_) | Node::Symbol(_) | Node::Char(_)), other) => {
                literal == other
            }
            _ => false,
        })
    }
}

fn bang(storage: Storage) -> Value {
    let packing = match storage.unpack {
        Some(true) => "SourceUnpack",
        Some(false) => "SourceNoUnpack",
        None => "NoSourceUnpackedness",
    };
    let strictness = match storage {
        Storage { is_explicit: false, .. } => "NoSourceStrictness",
        Storage { is_strict: true, .. } => "SourceStrict",
        Storage { is_strict: false, .. } => "SourceLazy",
    };
    Value::node("Bang", [Value::atom(packing), Value::atom(strictness)])
}

impl Writer<'_> {
    /// A constructor of the declaration whose head, among this writer's types, is `head`.
    pub(super) fn constructor(&mut self, name: Name, head: Type) -> Answer {
        let scene = self.scene;
        let declaration = scene.declaration(name);
        let Some(Declaration { entity, types, body: Body::Constructor(constructor) }) =
            declaration.as_deref()
        else {
            return Err(Refusal::Unknown(format!(
                "the constructor `{}`",
                scene.names().spelling(name)
            )));
        };
        let Shape { mut scheme, fields, result } = Shape::of(types, constructor);
        let mut own = Writer::new(scene, types, name);
        let mut renaming = Renaming { from: types, to: self.types, found: FxHashMap::default() };
        let is_plain = renaming.extend(result, head);
        if is_plain {
            for &(_, var) in &scheme.vars {
                if let Some(&general) = renaming.found.get(&var) {
                    own.variables.insert(var, self.variable(general));
                }
            }
            scheme.vars.retain(|(_, var)| !renaming.found.contains_key(var));
        }
        let binders = own.quantifiers(&scheme.vars);
        let context = own.all(&scheme.context);
        let fields = fields.iter().zip(&constructor.fields).enumerate().map(
            |(position, (&ty, &storage))| match entity.fields.get(position) {
                Some(&label) => {
                    Value::node("Tuple", [scene.name_value(label), bang(storage), own.ty(ty)])
                }
                None => Value::node("Tuple", [bang(storage), own.ty(ty)]),
            },
        );
        let fields: Value = fields.collect();
        let name = scene.name_value(name);
        let is_record = !entity.fields.is_empty();
        let bare = match fields.items() {
            _ if !is_plain => {
                let tag = if is_record { "RecGadtC" } else { "GadtC" };
                Value::node(tag, [Value::List(vec![name]), fields, own.ty(result)])
            }
            _ if is_record => Value::node("RecC", [name, fields]),
            [left, right] if constructor.is_infix => {
                Value::node("InfixC", [left.clone(), name, right.clone()])
            }
            _ => Value::node("NormalC", [name, fields]),
        };
        let is_bare = scheme.vars.is_empty() && scheme.context.is_empty();
        Ok(if is_bare { bare } else { Value::node("ForallC", [binders, context, bare]) })
    }

    /// The constructors of a `data` declaration, or the one of a `newtype`.
    pub(super) fn constructors(&mut self, all: &[Name], head: Type, is_newtype: bool) -> Answer {
        match all {
            [only] if is_newtype => self.constructor(*only, head),
            _ => all.iter().map(|&name| self.constructor(name, head)).collect(),
        }
    }
}
