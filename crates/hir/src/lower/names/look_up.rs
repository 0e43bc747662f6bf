//! Looking top-level names up.

use tyfam_diagnostics::Span;
use tyfam_interface::Namespace;
use tyfam_release::{Known, Tuple, TuplePart};
use tyfam_syntax::hygiene::{self, Origin};
use tyfam_syntax::{Kind, Name, Node, ast};

use super::NameStage;
use crate::problem::{Misuse, Naming};
use crate::scope::Candidates;
use crate::{Constructor, DefId, Referent, Usage};

impl<'a, T, E> NameStage<'a, T, E> {
    /// The top-level entities that `name` can mean.
    pub(crate) fn candidates(&mut self, namespace: Namespace, name: Name<'a>) -> Candidates {
        let key = (namespace, name.qualifier, name.base);
        if let Some(&def) = self.globals.resolved.get(&key) {
            return smallvec::smallvec![def];
        }
        let mut found = match Origin::of(name.qualifier) {
            Some(origin) => self.defined_at(origin, namespace, name.base),
            None => self.globals.top.candidates(namespace, Some(name.qualifier), name.base),
        };
        if found.is_empty() && key == (Namespace::Type, "", "~") {
            found.push(self.globals.definitions.of(crate::Known::Equal));
        }
        if let [def] = found[..] {
            self.globals.resolved.insert(key, def);
        }
        found
    }

    /// The entities with this label that a module defines, whether or not they are in scope.
    fn defined_at(&self, origin: Origin<'_>, namespace: Namespace, label: &'a str) -> Candidates {
        let modules = self.globals.definitions.modules();
        let names = modules.names();
        let module = names.module(origin.unit, origin.module);
        let selector = origin.constructor.map(|constructor| format!("$sel:{label}:{constructor}"));
        let spelt = names.name(module, namespace, selector.as_deref().unwrap_or(label));
        // Where fields may share a label, a quote spells one as its selector is.
        let label =
            label.strip_prefix("$sel:").and_then(|rest| rest.split(':').next()).unwrap_or(label);
        if module == self.globals.identity {
            let own = self.globals.top.own(namespace, label);
            let is_exact = own.contains(&DefId(spelt));
            return if is_exact {
                smallvec::smallvec![DefId(spelt)]
            } else {
                Candidates::from_slice(own)
            };
        }
        if modules.declaration(spelt).is_some() || names.as_tuple(spelt).is_some() {
            return smallvec::smallvec![DefId(spelt)];
        }
        let Some(interface) = modules.interface(module) else { return Candidates::new() };
        let has_label = |&name: &tyfam_interface::Name| {
            names.namespace(name) == namespace
                && names.spelling(name).contains(label)
                && interface.declaration(name).is_some_and(|found| found.entity.label == label)
        };
        interface.defined().iter().copied().filter(has_label).map(DefId).collect()
    }

    /// What a method's or a field's name can mean. With no qualifier, any will do.
    pub(crate) fn subordinates(&mut self, namespace: Namespace, name: Name<'a>) -> Candidates {
        match name.qualifier {
            "" => self.globals.top.candidates(namespace, None, hygiene::plain(name.base)),
            _ => self.candidates(namespace, name),
        }
    }

    /// The one top-level entity that `node` names, or else an error.
    pub(crate) fn look_up(&mut self, namespace: Namespace, node: Node<'a>) -> Option<DefId> {
        let found = self.candidates(namespace, node.name()?);
        self.only(namespace, node.name()?, self.span(node), &found)
    }

    pub(super) fn only(
        &mut self,
        namespace: Namespace,
        name: Name<'a>,
        span: Span,
        found: &[DefId],
    ) -> Option<DefId> {
        match *found {
            [def] => {
                self.note_name(span, Referent::Def(def), Usage::Use);
                return Some(def);
            }
            [] => self.not_in_scope(namespace, name, span, &[]),
            ref several => self.ambiguous(namespace, name, span, several),
        }
        None
    }

    /// Looks up an entity whose declaration the type checker will need.
    pub(crate) fn resolve(&mut self, namespace: Namespace, node: Node<'a>) -> Option<DefId> {
        let def = self.look_up(namespace, node)?;
        self.note_use(def);
        Some(def)
    }

    /// Notes for the index a name that can only mean what this module declares.
    pub(crate) fn note_own(&mut self, namespace: Namespace, node: Node<'a>, usage: Usage) {
        if self.notes.is_some()
            && let Some(name) = node.name()
        {
            for def in Candidates::from_slice(self.globals.top.own(namespace, name.base)) {
                self.note_name(self.span(node), Referent::Def(def), usage);
            }
        }
    }

    /// Tells the type checker which imported declarations it will need.
    pub(crate) fn note_use(&mut self, def: DefId) {
        if self.globals.used.insert(def) && !self.is_own(def) {
            self.globals.mentioned.push(def);
        }
    }

    /// The one value or constructor among the [candidates](NameStage::candidates) of `name`.
    pub(crate) fn value(
        &mut self,
        name: Name<'a>,
        span: Span,
        mut found: Candidates,
    ) -> Option<DefId> {
        let had_any = !found.is_empty();
        found.retain(|def| !self.globals.definitions[*def].is_only_label);
        if had_any && found.is_empty() {
            self.report_at(span, Naming::NoSelector(name.base.to_string()));
            return None;
        }
        let def = self.only(Namespace::Value, name, span, &found)?;
        self.note_use(def);
        Some(def)
    }

    /// A constructor's name, `(:)`, `[]` or `(,)`. The caller has seen that it is one of them.
    pub(crate) fn constructor(&mut self, node: Node<'a>) -> Option<Constructor> {
        match node.kind() {
            Kind::List => Some(Constructor::Nil),
            Kind::Tuple => Some(Constructor::Tuple(self.tuple_arity(node))),
            Kind::UnboxedTuple => Some(Constructor::Def(self.unboxed(Namespace::Value, node))),
            _ if node.name().is_some_and(|it| (it.qualifier, it.base) == ("", ":")) => {
                Some(Constructor::Cons)
            }
            _ => {
                let found = self.candidates(Namespace::Value, node.name()?);
                self.value(node.name()?, self.span(node), found).map(Constructor::Def)
            }
        }
    }

    /// The arity of a tuple, which is reported if it is too long.
    pub(crate) fn tuple_arity(&mut self, node: Node<'a>) -> u32 {
        let commas = node.children().filter(|child| child.kind() == Kind::Comma).count();
        let arity = commas + usize::from(commas > 0);
        self.check_arity(node, "tuple", "components", arity);
        arity as u32
    }

    fn check_arity(
        &mut self,
        node: Node<'a>,
        what: &'static str,
        parts: &'static str,
        arity: usize,
    ) {
        const LARGEST: usize = 64;
        if arity > LARGEST {
            self.report(node, Misuse::LongTuple { what, parts, arity, most: LARGEST });
            self.completeness = crate::Completeness::Incomplete;
        }
    }

    /// The type constructor or the data constructor of an unboxed tuple or sum.
    pub(crate) fn unboxed(&mut self, namespace: Namespace, node: Node<'a>) -> DefId {
        let (tuple, index) = if node.kind() == Kind::UnboxedSum {
            let ast::UnboxedSum { arity, alternative, .. } = ast::UnboxedSum::of(node);
            self.check_arity(node, "sum", "alternatives", arity);
            (Tuple::Sum(arity as u32), alternative as u32)
        } else {
            match self.tuple_arity(node) {
                0 if node.parts().next().is_some() => (Tuple::Unboxed(1), 0),
                arity => (Tuple::Unboxed(arity), 0),
            }
        };
        let part = match namespace {
            Namespace::Type => TuplePart::Type,
            Namespace::Value => TuplePart::Constructor(index),
        };
        let def = DefId(self.globals.definitions.names().tuple(tuple, part));
        self.note_use(def);
        def
    }

    /// An entity of GHC's own packages that syntax stands for.
    pub(crate) fn known(&mut self, known: Known) -> DefId {
        let def = self.globals.definitions.of(known);
        self.note_use(def);
        def
    }

    /// The method or associated family of `class` that `node` names. It must be in scope, but may
    /// be so under any qualifier.
    pub(crate) fn member(
        &mut self,
        class: DefId,
        namespace: Namespace,
        node: Node<'a>,
    ) -> Option<DefId> {
        let name = node.name()?;
        let candidates = self.subordinates(namespace, name);
        let found =
            candidates.into_iter().find(|&def| self.globals.definitions[def].parent == Some(class));
        let Some(def) = found else {
            self.not_a_member(class, namespace, name, self.span(node));
            return None;
        };
        self.note_use(def);
        self.note_name(self.span(node), Referent::Def(def), Usage::Use);
        Some(def)
    }
}
