//! Arrows and the kinds of values, with representations left out where they say nothing.

use super::{ATOM, OPERATOR, Printer, TOP};
use crate::{Function, Store, Ty, Type, Visibility};

impl Printer<'_> {
    pub(super) fn function(&mut self, function: Function) {
        self.ty(function.argument, OPERATOR);
        if self.store.resolve(function.multiplicity) == Store::ONE {
            self.out.push_str(" %1");
        } else if !self.is_default(function.multiplicity, Store::MANY, "Many") {
            self.out.push_str(" %");
            self.ty(function.multiplicity, ATOM);
        }
        self.out.push_str(" -> ");
        self.ty(function.result, TOP);
    }

    /// What the variable of a binder is shown as, if the binder is left out. No type variable
    /// has such a name.
    pub(super) fn default_for(&self, visibility: Visibility, kind: Ty) -> Option<&'static str> {
        match (visibility, self.store.resolve(kind)) {
            _ if self.show_kinds || self.show_binder_kinds => None,
            (Visibility::Required, _) => None,
            (_, Store::RUNTIME_REP) => Some("LiftedRep"),
            (_, Store::LEVITY) => Some("Lifted"),
            (Visibility::Inferred, Store::MULTIPLICITY) => Some("Many"),
            _ => None,
        }
    }

    /// Whether a type is `default`, or a variable that is shown as `name` or may yet be `default`.
    pub(super) fn is_default(&self, ty: Ty, default: Ty, name: &str) -> bool {
        match self.store.view(ty) {
            Type::Bound(index) => {
                self.bound.iter().rev().nth(index as usize).is_some_and(|it| it == name)
            }
            Type::Meta(_) => !self.show_kinds,
            _ => self.store.resolve(ty) == default,
        }
    }

    /// The usual name of a kind or of a representation.
    pub(super) fn synonym(&self, ty: Ty) -> Option<&'static str> {
        let (function, argument) = self.store.as_app(self.store.resolve(ty))?;
        let is_lifted = || {
            self.is_default(argument, Store::LIFTED_REP, "LiftedRep")
                || self.boxed(argument) == Some("LiftedRep")
        };
        match self.store.resolve(function) {
            Store::TYPE_OF if is_lifted() => Some("Type"),
            Store::TYPE_OF if self.boxed(argument).is_some() => Some("UnliftedType"),
            Store::CONSTRAINT_OF if is_lifted() => Some("Constraint"),
            _ => self.boxed(ty),
        }
    }

    fn boxed(&self, representation: Ty) -> Option<&'static str> {
        let Type::App(function, levity) = self.store.view(representation) else { return None };
        match self.store.resolve(levity) {
            _ if self.store.resolve(function) != Store::BOXED_REP => None,
            Store::UNLIFTED => Some("UnliftedRep"),
            _ => self.is_default(levity, Store::LIFTED, "Lifted").then_some("LiftedRep"),
        }
    }
}
